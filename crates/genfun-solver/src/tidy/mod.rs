//! Rewrites a formula in n as a person would print it.
//!
//! Each rewriting has the value of the formula at every n where that has one.

mod factoring;
mod parity;
mod term;

use genfun_expr::{Expr, Syntax};
use term::{Term, length, sum, terms};

/// A formula of more characters is not searched for a shorter form.
const MAX_LENGTH: usize = 50_000;
/// `odd(n)` and `even(n)` replace `(-1)^n` if that leaves at most this share of a formula.
const BRACKETS_SHARE: f64 = 0.87;
/// An expansion shows its terms one by one, unless a common factor leaves at most this share.
const FACTORED_SHARE: f64 = 0.7;

#[derive(Clone, Copy)]
struct Rewriting {
    /// Whether `(-1)^n` gives way to `odd(n)` and `even(n)`.
    to_brackets: bool,
    shortens: bool,
}

impl Rewriting {
    fn apply(self, expr: &Expr, is_inner: bool) -> Expr {
        let inside = |term: Term| term.with_sums(|inner| self.apply(inner, true));
        let mut terms: Vec<Term> =
            terms(expr).into_iter().map(inside).flat_map(Term::opened).collect();
        if self.to_brackets {
            terms = parity::in_brackets(terms);
        }
        sum(&if self.shortens { factoring::shortened(terms, is_inner) } else { terms })
    }
}

fn is_within(share: f64, new: &Expr, old: &Expr) -> bool {
    length(new) as f64 <= share * length(old) as f64
}

fn has(expr: &Expr, is_wanted: fn(&Expr) -> bool) -> bool {
    is_wanted(expr) || expr.children().into_iter().any(|child| has(child, is_wanted))
}

/// A formula with one notation for parity, and with its common factors taken out.
///
/// Where it has both notations the brackets stay, since their 0 may cancel a pole.
pub(crate) fn formula(expr: &Expr) -> Expr {
    let shortens = length(expr) <= MAX_LENGTH;
    let rewritten = |to_brackets| Rewriting { to_brackets, shortens }.apply(expr, false);
    if !has(expr, parity::is_sign) {
        return rewritten(false);
    }
    let with_brackets = rewritten(true);
    if has(expr, parity::is_bracket) {
        return with_brackets;
    }
    let with_signs = rewritten(false);
    if is_within(BRACKETS_SHARE, &with_brackets, &with_signs) { with_brackets } else { with_signs }
}

/// An asymptotic expansion, with a long factor of all its terms taken out. Their order stays.
pub(crate) fn expansion(expr: Expr) -> Expr {
    let is_error = |term: &Expr| matches!(&term.syntax, Syntax::Call(name, ..) if name == "O");
    let (errors, known): (Vec<_>, Vec<_>) =
        expr.clone().into_terms().into_iter().partition(is_error);
    let known = Expr::sum(known);
    let paired = parity::paired(terms(&known));
    let factored = factoring::with_scale_outside(&paired).map_or(sum(&paired), |own| own.to_expr());
    match is_within(FACTORED_SHARE, &factored, &known) {
        true => Expr::sum([factored].into_iter().chain(errors)),
        false => expr,
    }
}
