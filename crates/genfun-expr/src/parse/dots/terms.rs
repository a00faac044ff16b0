//! Operations on the syntax of terms.

use crate::{Expr, Span, Syntax};
use genfun_series::Rat;

/// A copy in which `change` replaces some parts. It sees them from the left, the outer ones first.
pub(super) fn replaced(expr: &Expr, change: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
    if let Some(new) = change(expr) {
        return new;
    }
    let mut parts: Vec<Expr> =
        expr.children().into_iter().map(|own| replaced(own, change)).collect();
    let syntax = match &expr.syntax {
        Syntax::Sum(_) => Expr::sum(parts).syntax,
        Syntax::Product(_) => Syntax::Product(parts),
        Syntax::Call(name, primes, _) => Syntax::Call(name.clone(), *primes, parts),
        Syntax::Reciprocal(_) => Syntax::Reciprocal(parts.remove(0).into()),
        Syntax::Power(..) => Syntax::Power(parts.remove(0).into(), parts.remove(0).into()),
        other => other.clone(),
    };
    syntax.at(expr.span)
}

/// A copy in which each part that the reader has made up has a place in the input.
pub(super) fn placed(expr: &Expr, span: Span) -> Expr {
    let mut is_outermost = true;
    let mut inner = |own: &Expr| (!std::mem::take(&mut is_outermost)).then(|| placed(own, span));
    let copy = replaced(expr, &mut inner);
    Expr { span: if copy.span == Span::default() { span } else { copy.span }, ..copy }
}

/// The number, unless it is the -1 that stands for a sign.
pub(super) fn written_number(expr: &Expr) -> Option<&Rat> {
    expr.as_number().filter(|_| expr.span != Span::default())
}

/// The numbers that are written in an expression, from the left.
pub(super) fn numbers(expr: &Expr) -> Vec<&Rat> {
    let mut found = Vec::new();
    expr.walk(&mut |own| found.extend(written_number(own)));
    found
}

/// Whether a term starts with a minus sign, and the term without it.
pub(super) fn without_sign(term: &Expr) -> (bool, Expr) {
    match &term.syntax {
        Syntax::Number(value) => (value.is_negative(), Syntax::Number(value.abs()).at(term.span)),
        Syntax::Product(factors) => {
            let (is_negative, first) = without_sign(&factors[0]);
            let is_sign = factors[0].as_number().is_some() && written_number(&factors[0]).is_none();
            match &factors[1..] {
                [only] if is_sign => (is_negative, only.clone()),
                rest => {
                    let factors = std::iter::once(first).chain(rest.iter().cloned()).collect();
                    (is_negative, Syntax::Product(factors).at(term.span))
                }
            }
        }
        _ => (false, term.clone()),
    }
}

/// The parts of a template that have the index, each with the part of a term in the same place.
pub(super) fn counterparts<'e>(
    template: &'e Expr,
    term: &'e Expr,
    index: &str,
) -> Vec<(&'e Expr, &'e Expr)> {
    if !template.mentions(index) {
        return Vec::new();
    }
    let (own, others) = (template.children(), term.children());
    let is_alike = std::mem::discriminant(&template.syntax) == std::mem::discriminant(&term.syntax)
        && own.len() == others.len();
    let pairs = own.into_iter().zip(others).filter(|_| is_alike);
    pairs
        .flat_map(|(own, other)| counterparts(own, other, index))
        .chain([(template, term)])
        .collect()
}

/// A number plus multiples of expressions.
#[derive(Default)]
pub(super) struct Linear {
    multiples: Vec<(Expr, Rat)>,
    constant: Option<Rat>,
}

impl Linear {
    /// Adds a multiple of an expression.
    pub fn plus(mut self, factor: &Rat, expr: &Expr) -> Linear {
        match &expr.syntax {
            Syntax::Number(value) => {
                self.constant = Some(self.constant.into_iter().sum::<Rat>() + factor * value);
            }
            Syntax::Sum(terms) => return terms.iter().fold(self, |sum, own| sum.plus(factor, own)),
            Syntax::Product(factors)
                if let [first, rest] = &factors[..]
                    && let Some(first) = first.as_number() =>
            {
                return self.plus(&(factor * first), rest);
            }
            _ => {
                let is_same =
                    |own: &Expr| own.as_name().is_some() && own.as_name() == expr.as_name();
                match self.multiples.iter_mut().find(|own| is_same(&own.0)) {
                    Some(own) => own.1 = &own.1 + factor,
                    None => self.multiples.push((expr.clone(), factor.clone())),
                }
            }
        }
        self
    }

    /// Takes out the multiple of a name, and gives its factor if nothing else has the name.
    pub fn take(&mut self, name: &str) -> Option<Rat> {
        let place = self.multiples.iter().position(|own| own.0.as_name() == Some(name))?;
        let (_, factor) = self.multiples.remove(place);
        let is_linear = !factor.is_zero() && self.multiples.iter().all(|own| !own.0.mentions(name));
        is_linear.then_some(factor)
    }

    /// Whether it is a number, or grows with one of its expressions.
    pub fn may_be_large(&self) -> bool {
        let factors = || self.multiples.iter().map(|own| &own.1);
        factors().all(Rat::is_zero) || factors().any(Rat::is_positive)
    }

    pub fn expr(self) -> Expr {
        let multiples = self.multiples.into_iter().map(|(expr, factor)| expr.times(factor));
        Expr::sum(multiples.chain(self.constant.map(Expr::number)))
    }
}
