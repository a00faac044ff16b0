//! Hypergeometric series, and the combinations of two of them that the functions of the second
//! kind are.

use super::relations::is_fractional;
use super::{as_integer, at, plus, shifted};
use crate::series::z;
use crate::{Puiseux, Symbolic, Window};
use genfun_expr::Special::Polygamma;
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};

/// The largest whole difference between the exponents of two series that are combined.
const MAX_GAP: u64 = 1000;

/// `1/Gamma(x)`, which has no poles.
pub(super) fn reciprocal_gamma(x: &Symbolic) -> Result<Symbolic> {
    if as_integer(x).is_some_and(|k| k <= 0) { Ok(0.into()) } else { x.gamma()?.recip() }
}

/// The power series with these first coefficients.
pub(super) fn from_coefficients(coeffs: Vec<Symbolic>) -> Puiseux {
    let count = coeffs.len();
    Puiseux::new((0..count).map(Rat::from).zip(coeffs), Some(count.into()))
}

/// The function pFq at z, or at -z.
pub(super) struct Hypergeometric {
    pub upper: Vec<Symbolic>,
    pub lower: Vec<Symbolic>,
    pub alternates: bool,
}

impl Hypergeometric {
    fn coefficients(&self, count: usize, window: Window) -> Result<Vec<Symbolic>> {
        let mut coeffs = vec![Symbolic::from(1)];
        for k in 0..count as i64 - 1 {
            let above = self.upper.iter().map(|a| Ok(plus(a, k)));
            let below = self.lower.iter().map(|b| plus(b, k).recip());
            let ratio = above.chain(below).product::<Result<Symbolic>>()?;
            let ratio = ratio.scale(&Rat::new(if self.alternates { -1 } else { 1 }, k + 1));
            coeffs.push(window.dot(&[(&coeffs[k as usize], &ratio)], count)?);
        }
        coeffs.truncate(count);
        Ok(coeffs)
    }

    pub fn series(&self, window: Window) -> Result<Puiseux> {
        self.coefficients(window.width, window).map(from_coefficients)
    }

    /// The series with each term times `log(z) + psi(upper + k) - psi(lower + k) - psi(1 + k)`.
    fn logarithmic(&self, window: Window) -> Result<Puiseux> {
        let lower = [&self.lower[..], &[1.into()]].concat();
        let difference = |f: &dyn Fn(&Symbolic) -> Result<Symbolic>| {
            let sum = |row: &[Symbolic]| row.iter().map(f).sum::<Result<Symbolic>>();
            Ok::<_, Error>(sum(&self.upper)? - sum(&lower)?)
        };
        let mut weight = z().log()? + difference(&|p| at(Polygamma(0), &[], p))?;
        let mut coeffs = self.coefficients(window.width, window)?;
        for (c, k) in coeffs.iter_mut().zip(0..) {
            *c = window.dot(&[(&*c, &weight)], window.width)?;
            weight += difference(&|p| plus(p, k).recip())?;
        }
        Ok(from_coefficients(coeffs))
    }
}

/// The real part of
///
/// ```text
/// Gamma(m)/Gamma(a + m) F(a; 1 - m; t) + t^m Gamma(-m)/Gamma(a) F(a + m; 1 + m; t)
/// ```
///
/// at `t = z` or `t = -z`, or its limit where m is an integer. With no, one and two parameters a it
/// gives Y and K, Kummer's U, and Gauss's function around 1 (10.27.4, 13.2.42, 15.8.4).
pub(super) fn second_kind(
    a: &[Symbolic],
    m: &Symbolic,
    alternates: bool,
    window: Window,
) -> Result<Puiseux> {
    let raised = shifted(a, m);
    let over_gammas =
        |row: &[Symbolic]| row.iter().map(reciprocal_gamma).product::<Result<Symbolic>>();
    let first = Hypergeometric { upper: a.to_vec(), lower: vec![plus(&-m, 1)], alternates };
    let second = Hypergeometric { upper: raised.clone(), lower: vec![plus(m, 1)], alternates };
    let turn = if alternates { (Symbolic::pi()? * m).cos_sin()?.0 } else { 1.into() };
    let power = Puiseux::variable().power(m, window)?.scale(&turn);
    match as_integer(m).filter(|m| m.unsigned_abs() <= MAX_GAP) {
        Some(..0) => second_kind(&raised, &-m, alternates, window)?.mul(&power, window),
        Some(gap) => {
            let factorial = |k: i64| Rat::from(Int::factorial(k.max(0) as u64));
            let finite = from_coefficients(first.coefficients(gap as usize, window)?).known_part();
            let finite = finite.scale(&over_gammas(&raised)?.scale(&factorial(gap - 1)));
            let weight = over_gammas(a)?.scale(&(Rat::sign_power(gap + 1) / factorial(gap)));
            if weight.is_zero() {
                return Ok(finite);
            }
            Ok(finite.add(&second.logarithmic(window)?.mul(&power.scale(&weight), window)?))
        }
        None if is_fractional(m) => {
            let first = first.series(window)?.scale(&(m.gamma()? * over_gammas(&raised)?));
            let second = second.series(window)?.scale(&((-m).gamma()? * over_gammas(a)?));
            Ok(first.add(&second.mul(&power, window)?))
        }
        None if as_integer(m).is_some() => {
            Err(Error::limit(format!("a series with logarithms needs orders up to {MAX_GAP}")))
        }
        None => Err(Error::unsupported("this series depends on the value of a whole order")),
    }
}
