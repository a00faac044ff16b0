//! Linear equations for expressions in a function that is known only by its own equation.

use crate::equation::Ode;
use crate::letters::{Z, open_letters, total_derivative};
use crate::polynomials::reduced_modulo;
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};

const FUNCTION: Symbol = Symbol::Unknown(0);

/// How one derivative of a function follows from the lower ones.
struct Rule {
    order: u32,
    value: Symbolic,
    /// The polynomial whose root the function is, if it is algebraic.
    modulus: Option<Symbolic>,
}

fn highest_order(value: &Symbolic) -> Option<u32> {
    open_letters(value).pop().and_then(|letter| match letter {
        Symbol::Unknown(order) => Some(order),
        _ => None,
    })
}

impl Rule {
    fn of(equation: &Symbolic) -> Result<Rule> {
        let refusal = || Error::unsupported("its equation is neither algebraic nor linear");
        let order = highest_order(equation).ok_or_else(refusal)?;
        match equation.as_linear(&Symbol::Unknown(order)) {
            Some((lead, rest)) if open_letters(&lead).is_empty() => {
                Ok(Rule { order, value: -rest.over(&lead)?, modulus: None })
            }
            _ if order == 0 && equation.as_polynomial(&FUNCTION).is_some() => {
                let slope = -equation.derivative(&Z)?.over(&equation.derivative(&FUNCTION)?)?;
                let value = reduced_modulo(&slope, equation, &FUNCTION)?;
                Ok(Rule { order: 1, value, modulus: Some(equation.clone()) })
            }
            _ => Err(refusal()),
        }
    }

    /// An expression without the derivatives and powers that follow from lower ones.
    fn reduce(&self, mut f: Symbolic) -> Result<Symbolic> {
        while let Some(order) = highest_order(&f).filter(|&order| order >= self.order) {
            let value =
                (self.order..order).try_fold(self.value.clone(), |x, _| total_derivative(&x))?;
            f = f.substitute(&Symbol::Unknown(order), &value)?;
        }
        match &self.modulus {
            Some(modulus) if f.has(&FUNCTION) => reduced_modulo(&f, modulus, &FUNCTION),
            _ => Ok(f),
        }
    }
}

impl Ode {
    /// A polynomial equation for an expression in [`crate::jet`]s, whose function makes `equation` 0.
    pub fn for_solution(f: &Symbolic, equation: &Symbolic, meter: &Meter) -> Result<Ode> {
        let rule = Rule::of(equation)?;
        Ode::by_derivatives(&rule.reduce(f.clone())?, &|f| rule.reduce(total_derivative(f)?), meter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::letters::jet;
    use crate::testing::{assert_equal, read};

    #[test]
    fn the_equation_holds_for_a_solution_in_closed_form() {
        let (y, meter) = (jet(0), Meter::default());
        for (equation, solution) in [
            (read("a z") * &y * &y - &y + read("1"), "(1 - sqrt(1 - 4a z))/(2a z)"),
            (jet(2) + read("a^2") * &y - read("z"), "sin(a z) + z/a^2"),
        ] {
            let ode = Ode::for_solution(&(&y * &y + jet(1)), &equation, &meter).unwrap();
            let y = read(solution);
            let value = &y * &y + y.derivative(&Z).unwrap();
            assert_equal(&(ode.apply(&value).unwrap() - ode.right), "0");
        }
    }
}
