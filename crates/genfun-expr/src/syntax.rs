//! The syntax tree that all notations are read into and all results are printed from.

use crate::Span;
use genfun_series::{Poly, Rat, RatFun};

/// The names of a sum and a product over divisors, whose arguments are a term, its index and a
/// number. No input can spell them.
pub(crate) const DIVISOR_SUM: &str = "a sum over divisors";
pub(crate) const DIVISOR_PRODUCT: &str = "a product over divisors";

/// An expression and its place in the input.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it is.
    pub syntax: Syntax,
    /// Where it stands; empty in a computed result.
    pub span: Span,
}

/// The kinds of expression.
#[derive(Clone, Debug)]
pub enum Syntax {
    /// A number.
    Number(Rat),
    /// A rounded number, as it is printed. Only results have these.
    Decimal(String),
    /// A name.
    Name(String),
    /// Terms that are added.
    Sum(Vec<Expr>),
    /// Factors that are multiplied.
    Product(Vec<Expr>),
    /// A reciprocal.
    Reciprocal(Box<Expr>),
    /// A base and an exponent.
    Power(Box<Expr>, Box<Expr>),
    /// A name, a number of primes and arguments: `f''(a, b)`.
    Call(String, usize, Vec<Expr>),
    /// A derivative written with a prime.
    Prime(Box<Expr>),
    /// A list in square brackets.
    List(Vec<Expr>),
}

/// One statement of a program.
#[derive(Clone, Debug)]
pub enum Statement {
    /// An expression on its own.
    Expression(Expr),
    /// A definition, an equation, an initial value or a claim.
    Relation {
        /// The label of a claim, which is empty if the claim has none.
        claim: Option<String>,
        /// The left side.
        left: Expr,
        /// The right side.
        right: Expr,
        /// The `a` of `for n >= a`.
        from: Option<i64>,
    },
}

impl From<Syntax> for Expr {
    fn from(syntax: Syntax) -> Expr {
        Expr { syntax, span: Span::default() }
    }
}

impl Syntax {
    pub(crate) fn at(self, span: Span) -> Expr {
        Expr { syntax: self, span }
    }
}

impl Statement {
    /// An equation.
    pub fn equation(left: Expr, right: Expr) -> Statement {
        Statement::Relation { claim: None, left, right, from: None }
    }

    /// The expression, or the two sides.
    pub fn sides(&self) -> Vec<&Expr> {
        match self {
            Statement::Expression(expr) => vec![expr],
            Statement::Relation { left, right, .. } => vec![left, right],
        }
    }
}

/// Constructors for results. They drop zero terms and unit factors and gather numeric factors.
impl Expr {
    /// A number.
    pub fn number(value: impl Into<Rat>) -> Expr {
        Syntax::Number(value.into()).into()
    }

    /// A name.
    pub fn name(name: &str) -> Expr {
        Syntax::Name(name.into()).into()
    }

    /// A function applied to arguments.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Syntax::Call(name.into(), 0, arguments.into_iter().collect()).into()
    }

    /// A list of integers.
    pub fn list(entries: impl IntoIterator<Item = i64>) -> Expr {
        Syntax::List(entries.into_iter().map(Expr::number).collect()).into()
    }

    /// The value, if this is a number.
    pub fn as_number(&self) -> Option<&Rat> {
        if let Syntax::Number(value) = &self.syntax { Some(value) } else { None }
    }

    /// The name, if this is one.
    pub fn as_name(&self) -> Option<&str> {
        if let Syntax::Name(name) = &self.syntax { Some(name) } else { None }
    }

    /// The terms of a sum; of anything else but 0, the expression itself.
    pub fn into_terms(self) -> Vec<Expr> {
        match self.syntax {
            Syntax::Sum(terms) => terms,
            Syntax::Number(value) if value.is_zero() => Vec::new(),
            _ => vec![self],
        }
    }

    /// A sum.
    pub fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
        let mut terms: Vec<Expr> = terms.into_iter().flat_map(Expr::into_terms).collect();
        if terms.len() > 1 {
            Syntax::Sum(terms).into()
        } else {
            terms.pop().unwrap_or_else(|| Expr::number(0))
        }
    }

    /// A product.
    pub fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
        let (mut coefficient, mut rest) = (Rat::one(), Vec::new());
        for factor in factors {
            let (several, only) = match factor.syntax {
                Syntax::Product(parts) => (parts, None),
                _ => (Vec::new(), Some(factor)),
            };
            for part in several.into_iter().chain(only) {
                match part.syntax {
                    Syntax::Number(value) if coefficient.is_one() => coefficient = value,
                    Syntax::Number(value) => coefficient = coefficient * value,
                    _ => rest.push(part),
                }
            }
        }
        if rest.is_empty() || coefficient.is_zero() {
            return Expr::number(coefficient);
        }
        if !coefficient.is_one() {
            rest.insert(0, Expr::number(coefficient));
        }
        if rest.len() > 1 { Syntax::Product(rest).into() } else { rest.swap_remove(0) }
    }

    /// The product with a number.
    pub fn times(self, factor: impl Into<Rat>) -> Expr {
        Expr::product([Expr::number(factor), self])
    }

    /// A power with any exponent.
    pub fn raised(self, exponent: Expr) -> Expr {
        if self.as_number().is_some_and(Rat::is_one) {
            self
        } else {
            Syntax::Power(self.into(), exponent.into()).into()
        }
    }

    /// A rational power, written as a reciprocal or a square root where it is one.
    pub fn pow(self, exponent: impl Into<Rat>) -> Expr {
        let exponent: Rat = exponent.into();
        match (self.as_number(), exponent.to_i64()) {
            (_, Some(0)) => Expr::number(1),
            (_, Some(1)) => self,
            (Some(base), Some(exponent)) => Expr::number(base.pow(exponent)),
            _ if exponent.is_negative() => Syntax::Reciprocal(self.pow(-exponent).into()).into(),
            _ if exponent == Rat::new(1, 2) => Expr::call("sqrt", [self]),
            _ => self.raised(Expr::number(exponent)),
        }
    }

    /// `variable + offset`.
    pub fn shifted(variable: &str, offset: i64) -> Expr {
        Expr::sum([Expr::name(variable), Expr::number(offset)])
    }

    /// A polynomial: in rising powers, or in falling ones if the variable is an index.
    pub fn polynomial(poly: &Poly, variable: &str) -> Expr {
        let mut terms: Vec<Expr> =
            poly.terms().map(|(k, c)| Expr::name(variable).pow(k).times(c)).collect();
        if is_index(variable) {
            terms.reverse();
        }
        Expr::sum(terms)
    }

    /// A rational function, with rational roots and repeated factors taken out.
    pub fn factored(f: &RatFun, variable: &str) -> Expr {
        let mut factors = Vec::new();
        for (poly, sign) in [(f.num(), 1), (f.den(), -1)] {
            let mut unit = poly.leading();
            let mut parts = Vec::new();
            for (mut part, multiplicity) in poly.squarefree_factors() {
                // A numerator in z stays expanded, unless it splits completely.
                let roots = part.rational_roots();
                let split = sign < 0 || is_index(variable) || roots.len() == part.degree();
                for root in roots.iter().rev().filter(|root| split || root.is_zero()) {
                    let linear = Poly::from_rats(&[-root, Rat::one()]).primitive();
                    part = part.div_exact(&linear);
                    parts.push((linear, multiplicity));
                }
                parts.extend((part.degree() > 0).then_some((part, multiplicity)));
            }
            parts.sort_by_key(|(part, _)| (part.term_count() > 1, part.degree()));
            for (part, multiplicity) in parts {
                let part =
                    if !is_index(variable) && part.coeff(0).is_negative() { -part } else { part };
                unit = unit / part.leading().pow(multiplicity as i64);
                factors.push(Expr::polynomial(&part, variable).pow(sign * multiplicity as i64));
            }
            factors.push(Expr::number(unit.pow(sign)));
        }
        Expr::product(factors)
    }

    /// The expressions directly inside this one.
    pub fn children(&self) -> Vec<&Expr> {
        match &self.syntax {
            Syntax::Number(_) | Syntax::Decimal(_) | Syntax::Name(_) => Vec::new(),
            Syntax::Sum(items)
            | Syntax::Product(items)
            | Syntax::List(items)
            | Syntax::Call(_, _, items) => items.iter().collect(),
            Syntax::Reciprocal(inner) | Syntax::Prime(inner) => vec![inner],
            Syntax::Power(base, exponent) => vec![base, exponent],
        }
    }

    /// Calls `visit` on this expression and on each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }

    /// The name that a sum, product or integral binds in its first argument.
    pub(crate) fn binder(&self) -> Option<&str> {
        match &self.syntax {
            Syntax::Call(name, _, arguments)
                if matches!(
                    (name.as_str(), arguments.len()),
                    ("sum" | "product" | "int", 4)
                        | ("rootsum" | DIVISOR_SUM | DIVISOR_PRODUCT, 3)
                        | ("RootOf", 2 | 3)
                ) =>
            {
                arguments[1].as_name()
            }
            _ => None,
        }
    }

    /// Whether a name occurs in this expression other than bound.
    pub fn mentions(&self, name: &str) -> bool {
        match &self.syntax {
            Syntax::Name(own) => own == name,
            Syntax::Call(own, ..) if own == name => true,
            Syntax::Call(own, _, arguments) if self.binder() == Some(name) => {
                own != "rootsum" && arguments[2..].iter().any(|bound| bound.mentions(name))
            }
            _ => self.children().into_iter().any(|child| child.mentions(name)),
        }
    }
}

fn is_index(variable: &str) -> bool {
    matches!(variable, "n" | "k" | "r")
}
