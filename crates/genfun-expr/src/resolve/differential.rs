//! What differential equations change in the reading of an input: `y(1/2) = 1` is a condition,
//! `y(1-y)` is a product, and the s of `y'(s)` is the variable.

use super::names;
use crate::{Expr, Statement, Syntax, letters};
use genfun_series::Rat;
use std::collections::{HashMap, HashSet};

/// The letters that are the variable or an index wherever they stand in the bracket of a left side.
const NEVER_POINTS: [&str; 8] = ["z", "x", "t", "n", "k", "m", "i", "j"];

/// The derivative of a name.
struct Derivative<'a> {
    name: &'a str,
    order: usize,
    /// The letter that it is applied to or taken in.
    letter: Option<&'a str>,
    /// Whether it is written with an argument, as `y'(x)` is and `dy/dx` is not.
    is_applied: bool,
}

/// An expression as a derivative of a name, of order 0 or more.
fn as_derivative(expr: &Expr) -> Option<Derivative<'_>> {
    match &expr.syntax {
        Syntax::Name(name) => Some(Derivative { name, order: 0, letter: None, is_applied: false }),
        Syntax::Prime(inner) => {
            as_derivative(inner).map(|own| Derivative { order: own.order + 1, ..own })
        }
        Syntax::Call(name, 0, arguments) if names::function(name) == Some("diff") => {
            let inner = as_derivative(arguments.first()?)?;
            let by = arguments.get(1).and_then(Expr::as_name);
            let letter = inner.letter.filter(|&letter| by.is_none_or(|by| by == letter));
            Some(Derivative { order: inner.order + 1, letter, ..inner })
        }
        Syntax::Call(name, order, arguments) if names::special(name).is_none() => {
            let [only] = &arguments[..] else { return None };
            Some(Derivative {
                name,
                order: *order,
                letter: only.as_name(),
                is_applied: only.span != expr.span,
            })
        }
        _ => None,
    }
}

/// The two sides of each statement that is neither a claim nor an expression.
fn equations(statements: &[Statement]) -> impl Iterator<Item = (&Expr, &Expr)> {
    statements.iter().filter_map(|statement| match statement {
        Statement::Relation { claim: None, left, right, .. } => Some((left, right)),
        _ => None,
    })
}

/// The name that an equation defines by a formula.
fn defined_name<'a>(left: &'a Expr, right: &Expr) -> Option<&'a str> {
    let Derivative { name, order: 0, letter, .. } = as_derivative(left)? else { return None };
    let is_formula = match letter {
        None => left.as_name().is_some(),
        Some(letter) => NEVER_POINTS.contains(&letter) || right.mentions(letter),
    };
    (is_formula && !right.mentions(name)).then_some(name)
}

/// The differential equations of an input.
pub(super) struct Differential<'a> {
    statements: &'a [Statement],
    /// The derivatives in them of names that no formula defines.
    derivatives: Vec<Derivative<'a>>,
}

impl<'a> Differential<'a> {
    pub fn of(statements: &'a [Statement]) -> Self {
        let defined: HashSet<&str> =
            equations(statements).filter_map(|(left, right)| defined_name(left, right)).collect();
        let mut derivatives = Vec::new();
        for (left, right) in equations(statements) {
            let is_value = matches!(&left.syntax, Syntax::Call(_, _, arguments)
                if matches!(&arguments[..], [point] if point.as_number().is_some()));
            if !is_value && defined_name(left, right).is_none() {
                left.walk(&mut |expr| derivatives.extend(as_derivative(expr)));
                right.walk(&mut |expr| derivatives.extend(as_derivative(expr)));
            }
        }
        derivatives.retain(|own| {
            own.order > 0 && !defined.contains(own.name) && !names::is_reserved(own.name)
        });
        Differential { statements, derivatives }
    }

    /// Whether a differential equation has a derivative of a name.
    pub fn is_unknown(&self, name: &str) -> bool {
        self.derivatives.iter().any(|own| own.name == name)
    }

    /// The letter that the first of the highest derivatives is applied to.
    pub fn variable(&self) -> Option<&'static str> {
        let highest = self.derivatives.iter().rev().max_by_key(|own| own.order)?;
        // The letter of `F(s) = 1 + s F'(s)` is bound by its left side.
        let binds = |(left, _): (&Expr, &Expr)| {
            as_derivative(left).is_some_and(|own| own.order == 0 && own.letter == highest.letter)
        };
        if equations(self.statements).any(binds) {
            return None;
        }
        let is_free = |letter: &&str| !["n", "e", "E"].contains(letter) && !self.is_unknown(letter);
        letters::interned(highest.letter.filter(is_free)?)
    }

    /// Whether an expression has the variable, n or an unknown.
    fn varies(&self, expr: &Expr, variable: &str) -> bool {
        let unknowns = self.derivatives.iter().map(|own| own.name);
        unknowns.chain([variable, "n"]).any(|name| expr.mentions(name))
    }

    /// The unknown that a statement such as `y'(1/2) = 0` or `y(a) = b` gives a value of.
    pub fn condition_on(&self, statement: &'a Statement, variable: &str) -> Option<&'a str> {
        let Statement::Relation { claim: None, left, right, from: None } = statement else {
            return None;
        };
        let Syntax::Call(name, _, arguments) = &left.syntax else { return None };
        let [point] = &arguments[..] else { return None };
        let is_constant = |expr: &Expr| !self.varies(expr, variable);
        (self.is_unknown(name) && is_constant(point) && is_constant(right)).then_some(name)
    }

    /// Where the contents of the brackets start that multiply an unknown. A series can be applied
    /// only to one that starts at 0. If one sum in brackets does not, they are all factors.
    pub fn products(&self, variable: &str) -> HashSet<usize> {
        // Beside `y'(x)`, the term `y(x-1)` is a delay.
        let has_arguments =
            self.derivatives.iter().any(|own| own.is_applied && own.letter == Some(variable));
        let may_be_factor = |inner: &Expr| {
            self.derivatives.iter().any(|own| inner.mentions(own.name))
                || (!has_arguments && inner.mentions(variable))
        };
        let mut sums = Vec::new();
        for side in equations(self.statements).flat_map(|(left, right)| [left, right]) {
            side.walk(&mut |expr| {
                if let Syntax::Call(name, _, arguments) = &expr.syntax
                    && let [inner @ Expr { syntax: Syntax::Sum(_), .. }] = &arguments[..]
                    && self.is_unknown(name)
                    && may_be_factor(inner)
                {
                    sums.push(inner);
                }
            });
        }
        if sums.is_empty() {
            return HashSet::new();
        }
        let starts = self.values_at_zero(variable);
        let is_factor =
            |sum: &&Expr| start(sum, &starts).is_some_and(|own| own != Some(Rat::zero()));
        let are_factors = sums.iter().any(is_factor);
        sums.iter().filter(|_| are_factors).map(|sum| sum.span.start).collect()
    }

    /// The values at 0 of the variable, and of the names and derivatives for which one is given.
    fn values_at_zero<'s>(&'s self, variable: &'s str) -> HashMap<(&'s str, usize), Start> {
        let mut starts = HashMap::from([((variable, 0), Some(Some(Rat::zero())))]);
        for (left, right) in equations(self.statements) {
            if let Syntax::Call(name, order, arguments) = &left.syntax
                && matches!(&arguments[..], [point] if point.as_number().is_some_and(Rat::is_zero))
            {
                starts.insert((name, *order), start(right, &HashMap::new()));
            } else if let Some(name) = defined_name(left, right) {
                starts.insert((name, 0), start(right, &starts));
            }
        }
        starts
    }
}

/// A value at 0, if the form of an expression shows it: a number, or none if it is generic.
type Start = Option<Option<Rat>>;

fn start(expr: &Expr, known: &HashMap<(&str, usize), Start>) -> Start {
    let all =
        |items: &[Expr]| items.iter().map(|own| start(own, known)).collect::<Option<Vec<_>>>();
    let is_zero = |value: &Option<Rat>| value.as_ref().is_some_and(Rat::is_zero);
    match &expr.syntax {
        Syntax::Number(value) => Some(Some(value.clone())),
        Syntax::Name(name) => known.get(&(name.as_str(), 0)).cloned().unwrap_or(Some(None)),
        // Once a function has a value, its equation may fix its slope.
        Syntax::Prime(inner) => {
            match inner.as_name().map(|name| [0, 1].map(|order| known.get(&(name, order))))? {
                [_, Some(slope)] => slope.clone(),
                [value, None] => value.is_none().then_some(None),
            }
        }
        Syntax::Sum(terms) => Some(all(terms)?.into_iter().sum()),
        Syntax::Product(factors) => match all(factors)? {
            values if values.iter().any(is_zero) => Some(Some(Rat::zero())),
            values => Some(values.into_iter().try_fold(Rat::one(), |a, b| Some(a * b?))),
        },
        Syntax::Reciprocal(inner) => {
            start(inner, known).filter(|own| !is_zero(own)).map(|own| own.map(|own| own.recip()))
        }
        Syntax::Power(base, exponent) => match (start(base, known)?, exponent.as_number()) {
            (Some(base), Some(k)) if base.is_zero() => k.is_positive().then_some(Some(base)),
            (Some(base), Some(k)) => k.to_i64().filter(|k| k.abs() < 9).map(|k| Some(base.pow(k))),
            (base, _) => base.is_none().then_some(None),
        },
        Syntax::Call(name, 0, arguments) => match (names::function(name)?, &all(arguments)?[..]) {
            (_, [None]) => Some(None),
            ("exp" | "cos" | "cosh", [x]) if is_zero(x) => Some(Some(Rat::one())),
            ("sin" | "tan" | "sinh" | "sqrt", [x]) if is_zero(x) => Some(x.clone()),
            _ => None,
        },
        _ => None,
    }
}
