//! The conditions on the parameters that a result rests on.

use genfun_expr::print::Style;
use genfun_expr::{Expr, Syntax};
use genfun_series::Rat;
use std::fmt;

/// The functions that have no zero.
const NEVER_ZERO: [&str; 4] = ["exp", "cosh", "Gamma", "factorial"];

/// A condition on the parameters. It displays as `a-1 != 0` or `a > 0`.
///
/// ```
/// let third = genfun::Program::parse("1/(a - z)")?.value(3, genfun::Numbers::Exact)?;
/// assert_eq!(third.assumptions()[0].to_string(), "a != 0");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Assumption(pub(crate) String);

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// That no factor of a denominator is 0, for those that have a parameter and not the variable.
pub(crate) fn of_denominators(expr: &Expr, program: &genfun_expr::Program) -> Vec<Assumption> {
    let mut factors = Vec::new();
    if !program.parameters.is_empty() {
        find_divisors(expr, &mut factors);
    }
    factors.retain(|factor| {
        program.parameters.iter().any(|name| factor.mentions(name))
            && !factor.mentions(program.variable)
    });
    let condition = |factor| Assumption(format!("{} != 0", Style::Text.compact(factor)));
    factors.into_iter().map(condition).collect()
}

fn find_divisors<'e>(expr: &'e Expr, found: &mut Vec<&'e Expr>) {
    match &expr.syntax {
        Syntax::Reciprocal(divisor) => find_factors(divisor, found),
        Syntax::Power(base, exponent) if is_negated(exponent) => find_factors(base, found),
        _ => {}
    }
    expr.children().into_iter().for_each(|child| find_divisors(child, found));
}

/// The factors that can make an expression vanish.
fn find_factors<'e>(expr: &'e Expr, found: &mut Vec<&'e Expr>) {
    match &expr.syntax {
        Syntax::Product(factors) => factors.iter().for_each(|factor| find_factors(factor, found)),
        Syntax::Power(base, _) => find_factors(base, found),
        Syntax::Call(name, _, inner) if name == "sqrt" => find_factors(&inner[0], found),
        Syntax::Call(name, _, inner) if inner.len() == 1 && NEVER_ZERO.contains(&name.as_str()) => {
        }
        Syntax::Reciprocal(_) => {}
        Syntax::Sum(terms) if terms.iter().all(is_square) && terms.iter().any(is_positive) => {}
        _ => found.push(expr),
    }
}

fn is_positive(expr: &Expr) -> bool {
    expr.as_number().is_some_and(Rat::is_positive)
}

/// Whether an expression is written with a minus sign first.
fn is_negated(expr: &Expr) -> bool {
    match &expr.syntax {
        Syntax::Product(parts) | Syntax::Sum(parts) => parts.first().is_some_and(is_negated),
        _ => expr.as_number().is_some_and(Rat::is_negative),
    }
}

/// Whether a term is a positive number times even powers of letters, which are real.
fn is_square(term: &Expr) -> bool {
    match &term.syntax {
        Syntax::Product(factors) => factors.iter().all(is_square),
        Syntax::Power(base, exponent) => {
            let is_even = exponent.as_number().and_then(Rat::to_i64).is_some_and(|k| k % 2 == 0);
            is_even && matches!(&base.syntax, Syntax::Name(name) if name != "I")
        }
        _ => is_positive(term),
    }
}

#[cfg(test)]
mod tests {
    use genfun_expr::{Program, Statement, statements};
    use itertools::Itertools;

    #[test]
    fn only_a_factor_that_can_vanish_is_a_condition() {
        for (text, expected) in [
            ("1/(2 a^3 (a-1))", "a != 0, a-1 != 0"),
            ("z/((1 - a z) sqrt(b))", "b != 0"),
            ("1/((a^2 + 1) exp(a) Gamma(a) 2^a (n+1))", ""),
            ("a^(-n) + log(1/(n+b))", "a != 0, n+b != 0"),
            ("1/(a^2 + b^2)", "a^2+b^2 != 0"),
        ] {
            let [Statement::Expression(expr)] = &statements(text).unwrap()[..] else { panic!() };
            let program = Program::parse(&format!("claim: {text} = 0")).unwrap();
            assert_eq!(super::of_denominators(expr, &program).iter().join(", "), expected);
        }
    }
}
