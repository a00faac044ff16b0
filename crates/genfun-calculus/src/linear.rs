//! Solutions in closed form of linear equations of the first order, with constant coefficients, or
//! of Cauchy and Euler's kind.

use crate::equation::Ode;
use crate::integral::antiderivative;
use crate::letters::{Z, int, jet, z};
use crate::polynomials::{falling, monic_factors};
use crate::span::match_coefficients;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Puiseux, Symbol, Symbolic};
use itertools::Itertools;

fn unsolved() -> Error {
    Error::unsupported("its differential equation is not solved")
}

/// The real and imaginary parts of `t^k exp(root t)`, for the roots of a polynomial in `jet(0)`.
fn exponentials(characteristic: &Symbolic, t: &Symbolic) -> Result<Vec<Symbolic>> {
    let mut basis = Vec::new();
    for (root, count) in characteristic.roots(&Symbol::Unknown(0))?.found {
        let (re, im) = (root * t).exp()?.real_and_imaginary()?;
        for (part, k) in [re, im].iter().filter(|part| !part.is_zero()).cartesian_product(0..count)
        {
            let solution = part * t.pow(&k.into())?;
            if !basis.contains(&solution) && !basis.contains(&-&solution) {
                basis.push(solution);
            }
        }
    }
    Ok(basis)
}

fn determinant(columns: &[Vec<Symbolic>], row: usize) -> Symbolic {
    if columns.is_empty() {
        return int(1);
    }
    let term = |place: usize| {
        let others = [&columns[..place], &columns[place + 1..]].concat();
        (&columns[place][row] * determinant(&others, row + 1)).scale(&Rat::sign_power(place as i64))
    };
    (0..columns.len()).map(term).sum()
}

/// The terms of a series up to a power, as an expression.
fn start_of(series: &Puiseux, power: &Rat) -> Result<Symbolic> {
    let terms = series.terms().iter().take_while(|term| term.0 <= *power);
    Puiseux::new(terms.cloned(), None).to_sum()
}

impl Ode {
    /// The highest order at which constants are varied, which takes `order!` products.
    const MAX_VARIED: usize = 5;

    /// The coefficients over the last.
    fn monic(&self) -> Result<Vec<Symbolic>> {
        self.coeffs.iter().map(|p| p.over(&self.coeffs[self.order()])).collect()
    }

    /// The solutions that are powers of a linear factor, if the equation is of Cauchy and Euler.
    fn euler_basis(&self, monic: &[Symbolic]) -> Result<Vec<Symbolic>> {
        let pole = monic.iter().find(|p| p.has(&Z)).ok_or_else(unsolved)?;
        let (factor, _) = monic_factors(pole, &Z)?.1.pop().ok_or_else(unsolved)?;
        let (_, offset) = factor.as_linear(&Z).ok_or_else(unsolved)?;
        let mut indicial = Symbolic::default();
        for (k, p) in monic.iter().enumerate() {
            indicial += p * factor.pow(&(self.order() - k).into())? * falling(&jet(0), k)?;
        }
        if indicial.has(&Z) {
            return Err(unsolved());
        }
        exponentials(
            &indicial,
            &if offset.is_zero() { factor } else { factor.over(&offset)? }.log()?,
        )
    }

    /// A basis of the solutions of the homogeneous equation.
    fn basis(&self, meter: &Meter) -> Result<Vec<Symbolic>> {
        let monic = self.monic()?;
        let basis = match &monic[..] {
            [p, _] => vec![antiderivative(&-p, &Z, meter)?.exp()?],
            _ if monic.iter().all(|p| !p.has(&Z)) => {
                exponentials(&monic.iter().rfold(int(0), |sum, p| sum * jet(0) + p), &z())?
            }
            _ => self.euler_basis(&monic)?,
        };
        if basis.len() == self.order() { Ok(basis) } else { Err(unsolved()) }
    }

    /// One solution, by variation of the constants.
    fn particular(&self, basis: &[Symbolic], meter: &Meter) -> Result<Symbolic> {
        let (order, right) = (self.order(), self.right.over(&self.coeffs[self.order()])?);
        if order == 0 || right.is_zero() {
            return Ok(right);
        } else if order > Ode::MAX_VARIED {
            return Err(unsolved());
        }
        let mut columns = basis.iter().map(|y| vec![y.clone()]).collect_vec();
        for (k, place) in (1..order).cartesian_product(0..order) {
            let next = columns[place][k - 1].derivative(&Z)?;
            columns[place].push(next);
        }
        // By Abel's identity the Wronskian is a constant times this, which has no sines in it.
        let shape = antiderivative(&-&self.monic()?[order - 1], &Z, meter)?.exp()?;
        let constant = determinant(&columns, 0).over(&shape)?.leading_term(meter)?.1;
        let right = right.over(&(constant * shape))?;
        let mut sum = Symbolic::default();
        for (place, y) in basis.iter().enumerate() {
            let minor = determinant(&[&columns[..place], &columns[place + 1..]].concat(), 0);
            let sign = Rat::sign_power((order - 1 + place) as i64);
            sum += y * antiderivative(&(minor * &right).scale(&sign), &Z, meter)?;
        }
        Ok(sum)
    }

    /// The closed form of a solution, whose series through any power is given.
    pub fn solution_like(
        &self,
        series: &dyn Fn(&Rat) -> Result<Puiseux>,
        meter: &Meter,
    ) -> Result<Symbolic> {
        let basis = self.basis(meter)?;
        self.fit(&basis, self.particular(&basis, meter)?, series, meter)
    }

    /// The solution with a given series, from a basis and a particular solution.
    pub fn fit(
        &self,
        basis: &[Symbolic],
        particular: Symbolic,
        series: &dyn Fn(&Rat) -> Result<Puiseux>,
        meter: &Meter,
    ) -> Result<Symbolic> {
        // Two solutions that agree through this power are equal.
        let power = Ode { right: int(0), ..self.clone() }.deciding_power(meter)?;
        let start = |y: &Symbolic| start_of(&y.series_through(&power, meter)?, &power);
        let starts: Vec<_> = basis.iter().map(start).try_collect()?;
        let wanted = start_of(&series(&power)?, &power)? - start(&particular)?;
        let fitted = match_coefficients(basis, &starts, &wanted, &|kernel| kernel.has(&Z), meter)?;
        let solution = particular + fitted.particular.ok_or_else(unsolved)?;
        let holds = (self.apply(&solution)? - &self.right).zero_test().is_yes();
        if holds { Ok(solution) } else { Err(unsolved()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    #[test]
    fn a_function_is_found_again_from_its_equation_and_its_series() {
        let meter = Meter::default();
        for (coeffs, text) in [
            (&["-a", "1"][..], "b exp(a z) + z^2"),
            (&["-a", "1-z"], "(1-z)^(-a) + 1/(1-z)"),
            (&["a^2", "0", "1"], "b cos(a z) + z sin(a z)"),
            (&["a^2", "-2a", "1"], "(1 + b z) exp(a z) + 1"),
            (&["-6", "0", "(1-z)^2"], "a (1-z)^3 + log(1-z)/(1-z)^2"),
            (&["0", "1"], "log(1 - a z) + b"),
        ] {
            let (y, coeffs) = (read(text), coeffs.iter().map(|p| read(p)).collect());
            let mut ode = Ode { coeffs, right: int(0) };
            ode.right = ode.apply(&y).unwrap();
            let found = ode.solution_like(&|power| y.series_through(power, &meter), &meter);
            assert_equal(&found.expect(text), text);
        }
    }
}
