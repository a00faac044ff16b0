//! Point symmetries with polynomial coefficients (Olver, "Applications of Lie Groups to
//! Differential Equations", chapter 2).

use super::equation::Equation;
use super::shape::{letter, vanishes};
use genfun_calculus::{antiderivative, match_coefficients};
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::Itertools;

/// A term of a vector field: whether it moves x or else y, and its exponents of x and y.
pub(super) type Term = (bool, i32, i32);

/// The terms of translations, scalings and projective maps, which keep x apart from y and are
/// linear in y.
pub(super) const LINEAR_TERMS: [Term; 12] = [
    (false, 0, 0),
    (true, 0, 0),
    (false, 0, 1),
    (true, 1, 0),
    (false, 1, 0),
    (true, 2, 0),
    (false, 1, 1),
    (false, 2, 0),
    (false, -1, 0),
    (true, -1, 0),
    (false, -1, 1),
    (false, -2, 1),
];

/// The vector field `xi d/dx + eta d/dy`.
#[derive(PartialEq)]
pub(super) struct Symmetry {
    pub xi: Symbolic,
    pub eta: Symbolic,
}

impl Symmetry {
    pub fn of_term(equation: &Equation, (moves_x, i, j): Term) -> Result<Symmetry> {
        let size = letter(&equation.x).pow(&i.into())? * letter(equation.y()).pow(&j.into())?;
        let (xi, eta) = if moves_x { (size, 0.into()) } else { (0.into(), size) };
        Ok(Symmetry { xi, eta })
    }

    /// `eta - xi y'`, the speed at which it moves a solution.
    pub fn characteristic(&self, equation: &Equation) -> Result<Symbolic> {
        Ok(&self.eta - &self.xi * equation.flow(&letter(equation.y()))?)
    }

    /// The linearised equation at the characteristic, which is 0 for a symmetry.
    fn defect(&self, equation: &Equation, meter: &Meter) -> Result<Symbolic> {
        let (mut derivative, mut sum) = (self.characteristic(equation)?, Symbolic::default());
        for jet in &equation.jets {
            meter.spend(derivative.product_work(&equation.f))?;
            sum += equation.f.derivative(jet)? * &derivative;
            derivative = equation.flow(&derivative)?;
        }
        Ok(derivative - sum)
    }

    pub fn holds(&self, equation: &Equation, meter: &Meter) -> Result<bool> {
        Ok(vanishes(&self.defect(equation, meter)?))
    }

    /// A function of x and y that it leaves unchanged, for `xi(x)` and an eta that is linear in y.
    pub fn invariant(&self, equation: &Equation, meter: &Meter) -> Result<Symbolic> {
        let (x, y) = (&equation.x, equation.y());
        if self.xi.is_zero() {
            return Ok(letter(x));
        }
        let slope = self.eta.over(&self.xi)?;
        let (a, b) = (slope.derivative(y)?, slope.substitute(y, &0.into())?);
        let factor = (-antiderivative(&a, x, meter)?).exp()?;
        Ok(letter(y) * &factor - antiderivative(&(b * &factor), x, meter)?)
    }
}

/// A basis of the symmetries that are made of these terms. The first use the earliest terms.
pub(super) fn symmetries(
    equation: &Equation,
    terms: &[Term],
    meter: &Meter,
) -> Result<Vec<Symmetry>> {
    let marker = Symbol::Unknown(0);
    let fields: Vec<_> = terms.iter().map(|&own| Symmetry::of_term(equation, own)).try_collect()?;
    let marked = fields.iter().map(|own| &own.xi * letter(&marker) + &own.eta).collect_vec();
    let defects: Vec<_> = fields.iter().map(|own| own.defect(equation, meter)).try_collect()?;
    let found = match_coefficients(&marked, &defects, &0.into(), &Kernel::varies, meter)?;
    let parts = found.homogeneous.iter().filter_map(|sum| sum.as_linear(&marker));
    Ok(parts.map(|(xi, eta)| Symmetry { xi, eta }).collect())
}

#[cfg(test)]
mod tests {
    use super::super::start::Scalar;
    use super::*;
    use crate::testing::problem;

    fn count(text: &str) -> usize {
        let (problem, meter) = (problem(text), Meter::default());
        let equation = Scalar::of(&problem).unwrap().free(&meter).unwrap().remove(0);
        symmetries(&equation, &LINEAR_TERMS, &meter).unwrap().len()
    }

    #[test]
    fn known_equations_have_algebras_of_their_dimensions() {
        assert_eq!(count("y''*y^3 = 1"), 3, "Ermakov's equation has sl(2)");
        assert_eq!(count("y'' = y^2"), 2, "a translation and a scaling");
        assert_eq!(count("y'' = 6*y^2 + x"), 0, "Painlevé's first equation has none");
    }
}
