//! The conditions on the parameters under which an expression divides by no 0.

use crate::print::Style;
use crate::{Expr, Program, Syntax};
use genfun_series::Rat;

/// The functions that have no zero.
const NEVER_ZERO: [&str; 4] = ["exp", "cosh", "Gamma", "factorial"];

impl Program {
    /// That no factor of a denominator is 0, for those that have a parameter and not the variable.
    pub fn conditions(&self, expr: &Expr) -> Vec<String> {
        let mut factors = Vec::new();
        if !self.parameters.is_empty() {
            find_divisors(expr, &mut factors);
        }
        factors.retain(|factor| {
            self.parameters.iter().any(|name| factor.mentions(name))
                && !factor.mentions(self.variable)
        });
        factors.into_iter().map(|factor| format!("{} != 0", Style::Text.compact(factor))).collect()
    }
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
    use crate::{Program, Statement, statements};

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
            assert_eq!(program.conditions(expr).join(", "), expected);
        }
    }
}
