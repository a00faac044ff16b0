//! The root of an expression that is nearest to a decimal.

use super::{Atom, Constant, Formula, Powers, afford};
use crate::numeric::newton::{self, Failure, Smooth};
use crate::numeric::number::{Definition, Number};
use crate::numeric::roots::isolate;
use crate::numeric::{Ball, Complex, with_enough_precision};
use genfun_algebra::Combination;
use genfun_expr::{Error, Expr, Result, Syntax};
use genfun_series::{Int, Poly, Rat};
use itertools::Itertools;
use std::sync::Arc;

/// The bits with which roots are told apart, beyond those of the decimal.
const SEARCH_PRECISION: u64 = 192;
/// The most bits of the decimal.
const MAX_DECIMAL_BITS: u64 = 8192;
/// The numbers of decimal places with which a root is written, of which the first that tells it
/// from the others is taken.
const PLACES: [usize; 6] = [6, 12, 24, 48, 96, 192];

/// A number with a fixed count of decimal places.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Decimal {
    value: Rat,
    places: usize,
}

impl Decimal {
    fn near(x: &Ball, places: usize) -> Option<Decimal> {
        let unit = Rat::from(10).pow(-(places as i64));
        let count = (x / x.like(unit.clone())).near_integer()?;
        Some(Decimal { value: Rat::from(count) * unit, places })
    }

    /// An interval around it that reaches at least one unit of its last place to each side.
    fn surroundings(&self, prec: u64) -> Ball {
        let unit = -(self.places as f64) * std::f64::consts::LOG2_10;
        Ball::rational(&self.value, prec + self.value.bits()).widened(unit)
    }

    fn to_expr(&self) -> Expr {
        let digits = (self.value.abs() * Rat::from(10).pow(self.places as i64)).to_string();
        let digits = format!("{digits:0>0$}", self.places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.places);
        let size = Expr::from(Syntax::Decimal(format!("{whole}.{fraction}")));
        size.times(if self.value.is_negative() { -1 } else { 1 })
    }
}

/// A real root, with a decimal to which no other root is as near.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Root {
    /// A root of an irreducible polynomial of degree 3 or more.
    Algebraic(Number, Decimal),
    /// The only root in the surroundings of the decimal.
    Isolated(Formula, Decimal),
}

impl Root {
    pub(super) fn polynomial(&self) -> Option<&[Rat]> {
        let Root::Algebraic(number, _) = self else { return None };
        if let Definition::Root(_, coeffs) = number.definition() { Some(coeffs) } else { None }
    }

    /// Whether the language can write it.
    pub(super) fn has_name(&self) -> bool {
        !matches!(self, Root::Isolated(formula, _) if !formula.is_exact())
    }

    pub(super) fn ball(&self, prec: u64) -> Ball {
        match self {
            Root::Algebraic(number, _) => number.ball(prec).re.with_precision(prec),
            Root::Isolated(formula, near) => with_enough_precision(prec, |working| {
                newton::narrowed(formula, near.surroundings(working))
            }),
        }
    }

    pub(super) fn to_expr(&self) -> Expr {
        let x = Expr::name("x");
        let (expression, near) = match self {
            Root::Algebraic(_, near) => {
                let p = Poly::from_rats(self.polynomial().unwrap_or_default());
                (Expr::polynomial(&p, "x"), near)
            }
            Root::Isolated(formula, near) => (formula.to_expr(&x), near),
        };
        Expr::call("RootOf", [expression, x, near.to_expr()])
    }
}

fn refusal(failure: Failure) -> Error {
    let message = match failure {
        Failure::Tie => "two roots may be equally near to this number",
        Failure::Unclear => "no simple real root is shown to be the nearest to this number",
    };
    Error::undecided(message).help("give a decimal that is closer to the root")
}

/// All roots of an irreducible polynomial.
fn roots_of(p: &Poly) -> Result<Vec<Number>> {
    let rectangles = match p.degree() {
        1 => vec![Ball::rational(&(-p.coeff(0) / p.coeff(1)), SEARCH_PRECISION).into()],
        _ => isolate(p).ok_or_else(|| Error::limit("the roots are too close to tell apart"))?,
    };
    Ok(rectangles.into_iter().map(|own| Definition::Root(own, p.coeffs()).into()).collect())
}

/// The number that is certainly the nearest to a point.
fn nearest<'a>(numbers: &'a [Number], near: &Rat) -> Option<&'a Number> {
    let prec = SEARCH_PRECISION + 2 * near.bits();
    let distance = |x: &Number| (x.ball(prec) - Complex::from(Ball::rational(near, prec))).norm();
    let distances = numbers.iter().map(distance).collect_vec();
    let is_nearest = |&at: &usize| {
        (0..numbers.len())
            .all(|other| other == at || (&distances[other] - &distances[at]).is_positive())
    };
    (0..numbers.len()).find(is_nearest).map(|at| &numbers[at])
}

fn of_polynomial(p: &Poly, near: &Rat) -> Result<Constant> {
    if p.degree() == 0 {
        return Err(Error::undefined("RootOf needs an expression that depends on its variable"));
    }
    let factors = p.factors()?.into_iter().map(|(factor, _)| factor.primitive());
    let factors = factors.map(|p| if p.leading().is_negative() { -p } else { p });
    let roots: Vec<Number> = factors.map(|factor| roots_of(&factor)).flatten_ok().try_collect()?;
    let root = nearest(&roots, near).ok_or_else(|| {
        let message = "the nearest root is not real, or two roots are equally near";
        Error::unsupported(message).help("give a decimal that is closer to a real root")
    })?;
    // A root that is not real is exactly as near as its conjugate.
    let Definition::Root(rectangle, coeffs) = root.definition() else { unreachable!() };
    match &coeffs[..] {
        [b, a] => return Ok((-b / a).into()),
        [c, b, a] => {
            let (middle, square) = (-b / (a + a), (b * b / (a * a * Rat::from(4))) - c / a);
            let side = (&rectangle.re - rectangle.re.like(middle.clone())).sign();
            let side = side.ok_or_else(|| refusal(Failure::Tie))? as i32;
            return Ok(Constant::from(middle) + Constant::from(square).sqrt()?.scale(&side.into()));
        }
        _ => {}
    }
    let is_conjugate =
        |other: &&Number| matches!(other.definition(), Definition::Root(_, p) if p == coeffs);
    let conjugates = roots.iter().filter(is_conjugate).cloned().collect_vec();
    let size = rectangle.magnitude().max(0.0) as u64;
    let written =
        |places: usize| Decimal::near(&root.ball(size + 4 * places as u64 + 64).re, places);
    let mut decimals = PLACES.into_iter().filter_map(written);
    let decimal = decimals.find(|decimal| nearest(&conjugates, &decimal.value) == Some(root));
    let decimal = decimal.ok_or_else(|| refusal(Failure::Tie))?;
    Ok(Constant::atom(Atom::Root(Arc::new(Root::Algebraic(root.clone(), decimal)))))
}

fn of_formula(formula: &Formula, near: &Rat) -> Result<Constant> {
    let prec = SEARCH_PRECISION + near.bits();
    let root = newton::nearest_root(formula, &Ball::rational(near, prec)).map_err(refusal)?;
    let isolates = |decimal: &Decimal| formula.slope(&decimal.surroundings(prec)).is_nonzero();
    let decimal =
        PLACES.into_iter().filter_map(|places| Decimal::near(&root, places)).find(isolates);
    let decimal = decimal.ok_or_else(|| refusal(Failure::Unclear))?;
    let plain = Constant::from(decimal.value.clone());
    if !(&root - plain.ball(prec)).is_nonzero()
        && formula.at(&plain).is_ok_and(|value| value.zero_test().is_yes())
    {
        return Ok(plain);
    }
    Ok(Constant::atom(Atom::Root(Arc::new(Root::Isolated(formula.clone(), decimal)))))
}

/// The minimal polynomial of an atom, if it is an algebraic root.
fn polynomial_of(atom: &Atom) -> Option<&[Rat]> {
    if let Atom::Root(root) = atom { root.polynomial() } else { None }
}

/// A natural power modulo a polynomial.
fn power_modulo(base: &Poly, count: u64, modulus: &Poly) -> Result<Poly> {
    genfun_series::power(base, count, Poly::one(), |a, b| {
        afford((a.bits() + b.bits()) as f64).map(|()| (a * b).div_rem(modulus).1)
    })
}

/// A term in which the power of an algebraic root is lowered, if it reaches the degree.
pub(super) fn lowered(powers: &Powers, c: &Rat) -> Option<Constant> {
    let (atom, coeffs, count) = powers.iter().find_map(|(atom, exponent)| {
        let (coeffs, count) = (polynomial_of(atom)?, exponent.num().to_u64()?);
        (count as usize + 1 >= coeffs.len()).then_some((atom, coeffs, count))
    })?;
    let remainder = power_modulo(&Poly::x(), count, &Poly::from_rats(coeffs)).ok()?;
    let term = |(k, weight): (usize, Rat)| {
        let shift = Combination::single(atom.clone(), Rat::from(k) - Rat::from(count));
        Constant::term(powers.plus(&shift), c * weight)
    };
    Some(remainder.terms().map(term).sum())
}

impl Constant {
    /// The root of a formula that is nearest to a number. For a polynomial with rational
    /// coefficients all roots count, and for any other formula the real ones.
    pub fn nearest_root(formula: &Formula, near: &Rat) -> Result<Constant> {
        if near.bits() > MAX_DECIMAL_BITS {
            return Err(Error::fixed_limit(
                "the length in bits of the decimal in `RootOf`",
                MAX_DECIMAL_BITS,
            ));
        }
        match formula.as_polynomial() {
            Some(p) => of_polynomial(&p, near),
            None => of_formula(formula, near),
        }
    }

    /// The coefficients of its minimal polynomial, if it is the atom of an algebraic root.
    pub fn minimal_polynomial(&self) -> Option<&[Rat]> {
        let (powers, _) = self.terms().exactly_one().ok().filter(|term| term.1.is_one())?;
        polynomial_of(super::single_atom(powers)?)
    }

    /// A whole power of a polynomial in one algebraic root, as another such polynomial.
    pub(super) fn power_in_number_field(&self, exponent: &Int) -> Option<Result<Constant>> {
        let (atom, _) = self.factors().next()?;
        let modulus = Poly::from_rats(polynomial_of(atom)?);
        let mut base = Poly::zero();
        for (powers, c) in self.terms() {
            powers.keys().all(|other| other == atom).then_some(())?;
            let degree = powers.get(atom).map_or(Some(0), Rat::to_i64)?;
            base += Poly::constant(c.clone()).shift_up(degree as usize);
        }
        let base = if exponent.is_negative() { base.inverse_mod(&modulus)? } else { base };
        let term = |(k, c): (usize, Rat)| Constant::term(Powers::single(atom.clone(), k.into()), c);
        let power = power_modulo(&base, exponent.abs().to_u64()?, &modulus);
        Some(power.map(|power| power.terms().map(term).sum()))
    }

    /// Whether it is a multiple of the expression that defines one of its roots, at that root.
    pub(super) fn is_equation_of_root(&self) -> bool {
        let is_multiple = |zero: Constant| {
            let Some((first, c)) = zero.terms().next() else { return false };
            let unit = Constant::term(first.clone(), c.clone());
            let is_factor = |(powers, c): (&Powers, &Rat)| {
                (self * &unit - &zero * Constant::term(powers.clone(), c.clone())).has_no_terms()
            };
            zero.terms().len() == self.terms().len()
                && unit.zero_test().is_no()
                && self.terms().any(is_factor)
        };
        self.nested_atoms().into_iter().any(|atom| match atom {
            Atom::Root(root) if let Root::Isolated(formula, _) = &**root => {
                formula.at(&Constant::atom(atom.clone())).is_ok_and(is_multiple)
            }
            _ => false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constant::testing::{assert_vanishes, digits, number};
    use genfun_series::Elementary;

    fn of_coefficients(coeffs: &[i64], near: &str) -> Result<Constant> {
        of_polynomial(&Poly::from_small(coeffs), &Rat::parse(near).unwrap())
    }

    #[test]
    fn roots_of_low_degree_are_written_out() {
        assert_eq!(of_coefficients(&[1, -2, 1], "0").unwrap(), number("1"));
        assert_vanishes(
            of_coefficients(&[0, -2, 0, 1], "-1").unwrap() + number("2").sqrt().unwrap(),
        );
    }

    #[test]
    fn an_algebraic_root_computes_modulo_its_polynomial() {
        // The roots of x^3 - 3x + 1 are 2 cos(2 pi k/9) for k = 1, 2, 4.
        let roots = ["2", "0", "-2"].map(|near| of_coefficients(&[1, -3, 0, 1], near).unwrap());
        assert_eq!(digits(&roots[1]), "0.34729635533386069770");
        assert_eq!(roots[0].recip().unwrap(), number("3") - &roots[0] * &roots[0]);
        assert_vanishes(roots.into_iter().sum());
    }

    #[test]
    fn a_tie_and_a_nearer_complex_root_are_refused() {
        assert!(of_coefficients(&[-1, 0, 1], "0").is_err());
        assert!(of_coefficients(&[-1, -1, 0, 1], "-1").is_err());
    }

    #[test]
    fn a_transcendental_root_solves_its_equation() {
        let (x, minus) = (Formula::variable(), Formula::constant(number("-1")));
        let formula =
            x.elementary(Elementary::Cos).unwrap().plus(&minus.times(&x).unwrap()).unwrap();
        let root = Constant::nearest_root(&formula, &Rat::one()).unwrap();
        assert_eq!(digits(&root), "0.73908513321516064166");
        assert_vanishes(root.cos_sin().0 - root);
    }
}
