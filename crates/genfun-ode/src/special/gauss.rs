//! The hypergeometric equation, and Legendre's.

use super::covers::{Covers, MAX_DEGREE, through_conjugates};
use super::factor::Factor;
use super::numbers::{half, hypergeom, int, is_integer, is_pole, square_root};
use super::pair::{Fit, Pair};
use super::pullback::Invariant;
use crate::linear::Operator;
use genfun_expr::{Result, Special};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;

const METHOD: &str = "Gauss's equation";

/// The equation at an argument t, with the differences of its exponents at 0, 1 and infinity.
#[derive(Clone, PartialEq)]
struct Gauss {
    t: Symbolic,
    differences: [Symbolic; 3],
}

/// Whether a real function is positive near the home for some values of the parameters.
fn may_be_positive(f: &Symbolic) -> bool {
    f.is_real() && f.sign().is_none_or(Ordering::is_gt)
}

impl Gauss {
    /// The equation at t, if the invariant is its pullback. At 0 and 1, and in its leading
    /// coefficient, `4 t^2 (1 - t)^2 R(t)` is the square of a difference less 1.
    fn at(t: Symbolic, invariant: &Invariant, meter: &Meter) -> Result<Option<Gauss>> {
        let weight = int(2) * &t * (int(1) - &t);
        let Some([a, b, c]) = invariant.carried_to(&t, &weight, meter)? else { return Ok(None) };
        let root = |value: &Symbolic| square_root(&(value + int(1)));
        Ok(Some(Gauss { t, differences: [root(&a)?, root(&(&a + b + &c))?, root(&c)?] }))
    }

    /// The same equation at `1 - t`.
    fn reflected(&self) -> Gauss {
        let [zero, one, far] = self.differences.clone();
        Gauss { t: int(1) - &self.t, differences: [one, zero, far] }
    }

    /// The same equation at `1/t`.
    fn inverted(&self) -> Result<Gauss> {
        let [zero, one, far] = self.differences.clone();
        Ok(Gauss { t: self.t.recip()?, differences: [far, one, zero] })
    }

    /// The six orders of the singular points.
    fn orders(&self) -> Result<Vec<Gauss>> {
        let three = [self.clone(), self.inverted()?, self.reflected().inverted()?];
        Ok(three.into_iter().flat_map(|own| [own.clone(), own.reflected()]).collect())
    }

    /// The parameters a, b and c that go with the exponents `(1 + zero)/2` and `(1 + one)/2`.
    fn parameters(&self, zero: &Symbolic, one: &Symbolic) -> [Symbolic; 3] {
        let (sum, far) = (zero + one + int(1), &self.differences[2]);
        [half(&sum - far), half(sum + far), zero + int(1)]
    }

    /// How series in t suit the home, if they are smooth there.
    fn fit(&self) -> Option<Fit> {
        let start = self.t.at_home().ok()?;
        let (re, im) = start.real_and_imaginary().ok()?;
        let is_clear = match self.t.is_real() {
            true => may_be_positive(&(int(1) - &re)),
            false => self.t.real_and_imaginary().ok()?.0 == half(int(1)),
        };
        let converges = || (int(1) - &re * &re - &im * &im).sign() == Some(Ordering::Greater);
        is_clear.then(|| match start.is_zero() {
            true => Fit::Centred,
            false if converges() => Fit::Convergent,
            false => Fit::Continued,
        })
    }

    /// The two series at 0 (15.10.2), for a sign of the difference at 1.
    fn series(&self, one: &Symbolic, fit: Fit, x: &Symbol) -> Result<Pair> {
        let common = Factor::power(&(int(1) - &self.t), &half(one + int(1)), x)?;
        let series = |zero: Symbolic| {
            let [a, b, c] = self.parameters(&zero, one);
            hypergeom(&[a, b], &[c], &self.t)
        };
        Pair::frobenius((METHOD, fit), (&self.t, x), &self.differences[0], common, series)
    }

    /// A series at 0 and one at 1, for a t between them, if they are independent (15.10.21).
    fn at_both_ends(&self, fit: Fit, x: &Symbol) -> Result<Option<Pair>> {
        let (t, rest, [zero, one, _]) = (&self.t, int(1) - &self.t, &self.differences);
        let ([a, b, c], d) = (self.parameters(zero, one), one + int(1));
        if is_pole(&a) || is_pole(&b) || !may_be_positive(t) {
            return Ok(None);
        }
        let power = |at_zero: Symbolic, at_one: Symbolic| {
            Factor::power(t, &at_zero, x)
                .and_then(|own| Ok(&own * &Factor::power(&rest, &at_one, x)?))
        };
        let gamma = |p: &Symbolic| Symbolic::special(Special::Gamma, std::slice::from_ref(p));
        let constant = -(gamma(&c)? * gamma(&d)?).over(&(gamma(&a)? * gamma(&b)?))?;
        let (factor, upper) = (power(half(c.clone()), half(d.clone()))?, [a, b]);
        Ok(Some(Pair {
            method: METHOD,
            fit: fit.max(Fit::Convergent),
            argument: t.clone(),
            wronskian: (constant, power(-&c, -&d)?),
            functions: [hypergeom(&upper, &[c], t)?, hypergeom(&upper, &[d], &rest)?],
            factors: [factor.clone(), factor],
        }))
    }

    /// P and Q at `1 - 2t`, if that is the variable, and they are real and independent (14.2.4).
    fn legendre(&self, x: &Symbol) -> Result<Option<Pair>> {
        let (z, [order, other, far]) = (int(1) - int(2) * &self.t, &self.differences);
        let (degree, rest) = (half(far - int(1)), int(1) - &z * &z);
        let [above, below] = [&degree + order + int(1), &degree - order + int(1)];
        let is_plain = degree.as_rational().is_some() || !degree.is_constant();
        let applies = z == Symbolic::symbol(x) && order == other && may_be_positive(&rest);
        let are_independent = [&above, &below].iter().all(|own| own.is_real() && !is_pole(own));
        if !(applies && is_plain && are_independent) {
            return Ok(None);
        }
        let at =
            |kind: Special| Symbolic::special(kind, &[degree.clone(), order.clone(), z.clone()]);
        let root = Factor::power(&rest, &half(int(1)), x)?;
        Ok(Some(Pair {
            method: "Legendre's equation",
            fit: Fit::Named,
            functions: [at(Special::LegendreP)?, at(Special::LegendreQ)?],
            factors: [root.clone(), root],
            wronskian: (above.gamma()?.over(&(below.gamma()? * rest))?, Factor::default()),
            argument: z,
        }))
    }

    /// Whether t is 1 or infinite at an ordinary point ahead, where its series would branch.
    fn is_interrupted(&self, invariant: &Invariant) -> Result<bool> {
        if !self.t.is_real() {
            return Ok(false);
        }
        let ends = [int(1) - &self.t, self.t.recip()?];
        let places = ends.iter().map(|f| invariant.ordinary_zeros(f)).flatten_ok();
        places.map(|place| place?.is_ahead(&invariant.x)).fold_ok(false, |any, own| any || own)
    }

    fn pairs(&self, invariant: &Invariant) -> Result<Vec<Pair>> {
        let (x, Some(fit)) = (&invariant.x, self.fit()) else { return Ok(Vec::new()) };
        let fit = if self.is_interrupted(invariant)? { Fit::Interrupted } else { fit };
        let [zero, one, _] = &self.differences;
        if is_integer(zero) {
            return Ok(Vec::from_iter(self.at_both_ends(fit, x)?));
        }
        [-one, one.clone()].iter().dedup().map(|one| self.series(one, fit, x)).collect()
    }
}

/// The forms of the equation with the least degree, and the quadratic ones beside linear ones.
fn recognised(invariant: &Invariant, meter: &Meter) -> Result<Vec<Gauss>> {
    let Some(covers) = Covers::of(invariant)? else {
        let Some(t) = through_conjugates(invariant)? else { return Ok(Vec::new()) };
        return Gauss::at(t, invariant, meter)?.map_or(Ok(Vec::new()), |own| own.orders());
    };
    let mut found: Vec<Gauss> = Vec::new();
    for degree in 1..=MAX_DEGREE {
        for t in covers.of_degree(degree, meter)? {
            if found.iter().all(|own| own.t != t)
                && let Some(equation) = Gauss::at(t, invariant, meter)?
            {
                found.extend(equation.orders()?);
            }
        }
        if degree >= 2 && !found.is_empty() {
            break;
        }
    }
    Ok(found)
}

/// Whether the coefficient of y' is that of Legendre's equation.
pub(super) fn has_legendres_slope(operator: &Operator) -> bool {
    let x = Symbolic::symbol(&operator.x);
    &operator.coeffs[1] * (&x * &x - int(1)) == int(2) * x
}

/// The pairs for `u'' = r u` without an irregular place. Legendre's functions are among them if
/// `is_legendre` says that they need no factor.
pub(super) fn pairs(invariant: &Invariant, is_legendre: bool, meter: &Meter) -> Result<Vec<Pair>> {
    let (x, mut pairs) = (&invariant.x, Vec::new());
    for equation in recognised(invariant, meter)? {
        pairs.extend(equation.pairs(invariant)?);
        if is_legendre {
            pairs.extend(equation.legendre(x)?);
        }
    }
    Ok(pairs)
}
