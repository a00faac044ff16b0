//! The two notations for parity: the sign `(-1)^n`, and the brackets `odd(n)` and `even(n)`.

use super::term::{Factor, Term};
use genfun_expr::{Expr, Syntax};
use genfun_series::Rat;
use std::collections::HashMap;

const SIGN: &str = "(-1)^n";
const BRACKETS: [&str; 2] = ["even(n)", "odd(n)"];

fn sign() -> Expr {
    Expr::number(-1).raised(Expr::name("n"))
}

pub(super) fn is_sign(expr: &Expr) -> bool {
    matches!(&expr.syntax, Syntax::Power(base, exponent)
        if base.as_number() == Some(&(-1).into()) && exponent.as_name() == Some("n"))
}

pub(super) fn is_bracket(expr: &Expr) -> bool {
    matches!(&expr.syntax, Syntax::Call(name, ..) if name == "odd" || name == "even")
}

fn is_parity(factor: &Factor) -> bool {
    factor.key == SIGN || BRACKETS.contains(&factor.key.as_str())
}

/// Terms that differ only in their numbers and in how they depend on parity.
struct Like {
    /// Their other factors.
    rest: Term,
    /// The number before that at even n and at odd n.
    values: [Rat; 2],
    members: Vec<Term>,
}

fn gathered(terms: Vec<Term>) -> Vec<Like> {
    let (mut groups, mut places) = (Vec::<Like>::new(), HashMap::new());
    for term in terms {
        let at = *places.entry(term.shape(|own| !is_parity(own))).or_insert_with(|| {
            let rest = term.keeping(|own| !is_parity(own));
            groups.push(Like { rest, values: Default::default(), members: Vec::new() });
            groups.len() - 1
        });
        for (n, value) in groups[at].values.iter_mut().enumerate() {
            if term.exponent(BRACKETS[1 - n]) == 0 {
                *value += &term.coefficient * Rat::sign_power(n as i64 * term.exponent(SIGN));
            }
        }
        groups[at].members.push(term);
    }
    groups
}

impl Like {
    fn has_sign(&self) -> bool {
        self.members.iter().any(|term| term.exponent(SIGN) != 0)
    }

    fn term(&self, number: &Rat, factor: Expr) -> Term {
        let constants = self.rest.keeping(|own| !own.base.mentions("n"));
        let mut term = Term { coefficient: number.clone(), ..constants }.times(&factor, 1);
        term.factors.extend(self.rest.keeping(|own| own.base.mentions("n")).factors);
        term
    }

    fn in_brackets(self) -> Vec<Term> {
        let bracket = |name| Expr::call(name, [Expr::name("n")]);
        let [even, odd] = &self.values;
        let is_polynomial =
            self.rest.factors.iter().all(|own| own.is_rational() && own.exponent > 0);
        let mut terms = if !self.has_sign() {
            self.members
        } else if even == odd || (is_polynomial && !odd.is_zero()) {
            vec![self.term(even, Expr::number(1)), self.term(&(odd - even), bracket("odd"))]
        } else {
            vec![self.term(even, bracket("even")), self.term(odd, bracket("odd"))]
        };
        terms.retain(|term| !term.coefficient.is_zero());
        terms
    }

    fn paired(self) -> Vec<Term> {
        let (number, sign) = match &self.values {
            _ if !self.has_sign() => return self.members,
            [even, odd] if odd.is_zero() => (even, sign()),
            [even, odd] if even.is_zero() => (odd, sign().times(-1)),
            _ => return self.members,
        };
        vec![self.term(&(number * Rat::new(1, 2)), Expr::sum([Expr::number(1), sign]))]
    }
}

/// The same sum without a factor `(-1)^n`.
pub(super) fn in_brackets(terms: Vec<Term>) -> Vec<Term> {
    gathered(terms).into_iter().flat_map(Like::in_brackets).collect()
}

/// The same sum, with one multiple of `1 ± (-1)^n` for two terms that cancel at every other n.
pub(super) fn paired(terms: Vec<Term>) -> Vec<Term> {
    gathered(terms).into_iter().flat_map(Like::paired).collect()
}
