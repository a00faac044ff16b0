//! Cosines and sines of multiples of n.
//!
//! A sequence is kept linear in `cos(angle n)` and `sin(angle n)`. Those two span their own shifts,
//! so linear algebra finds the sums of such sequences and the recurrences that they obey.

use crate::letters::{N, int, n};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Monomial, Symbolic};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The most cosines and sines in a product that is written as a sum.
const MAX_FACTORS: i64 = 12;

/// `cos(angle n + phase)` or `sin(angle n + phase)`.
pub(crate) struct Wave {
    pub is_sine: bool,
    pub angle: Symbolic,
    phase: Symbolic,
}

impl Wave {
    pub fn of(kernel: &Kernel) -> Option<Wave> {
        let Kind::Elementary(function @ (Elementary::Cos | Elementary::Sin), x) = kernel.kind()
        else {
            return None;
        };
        let (angle, phase) = x.as_linear(&N).filter(|line| !line.0.is_zero())?;
        Some(Wave { is_sine: *function == Elementary::Sin, angle, phase })
    }

    /// The value at `start + places`, by the addition formulas.
    fn moved(&self, start: &Symbolic, places: i64) -> Result<Symbolic> {
        let point = on_circle(&(&self.angle * start + &self.phase))? * turn(&self.angle, places)?;
        let (cos, sin) = point.real_and_imaginary()?;
        Ok(if self.is_sine { sin } else { cos })
    }

    /// The two lines x in n, with their weights, of its terms `exp(I x)`.
    fn by_euler(&self) -> Result<Vec<(Symbolic, Symbolic)>> {
        let unit = if self.is_sine { Symbolic::imaginary() } else { int(1) };
        let (x, half) = (&self.angle * n() + &self.phase, Rat::new(1, 2));
        Ok(vec![(-&x, unit.scale(&half)), (x, unit.recip()?.scale(&half))])
    }
}

/// An angle over pi, if that is rational.
fn half_turns(angle: &Symbolic) -> Option<Rat> {
    angle.over(&Symbolic::pi().ok()?).ok()?.as_rational()
}

/// `exp(I angle)`.
fn on_circle(angle: &Symbolic) -> Result<Symbolic> {
    let (cos, sin) = angle.cos_sin()?;
    Ok(cos + sin * Symbolic::imaginary())
}

/// `exp(I angle count)`, in the cosine and the sine of the angle itself.
fn turn(angle: &Symbolic, count: i64) -> Result<Symbolic> {
    if half_turns(angle).is_some() {
        return on_circle(&(angle * int(count)));
    }
    on_circle(&(angle * int(count.signum())))?.pow(&count.abs().into())
}

/// The angles of the waves in an expression.
pub(crate) fn angles(value: &Symbolic) -> Vec<Symbolic> {
    value.kernels().iter().filter_map(Wave::of).map(|wave| wave.angle).sorted().dedup().collect()
}

/// An expression with `1 - cos(x)^2` for `sin(x)^2`, for each of these angles x.
pub(crate) fn without_squared_sines(value: &Symbolic, angles: &[Symbolic]) -> Result<Symbolic> {
    let mut value = value.clone();
    for angle in angles.iter().filter(|angle| half_turns(angle).is_none()) {
        let (cos, sin) = angle.cos_sin()?;
        let is_kernel = |own: &Kernel| Symbolic::monomial(vec![(own.clone(), Rat::one())]) == sin;
        let square = int(1) - &cos * &cos;
        value = value.rebuild(&is_kernel, &mut |_, exponent| {
            let pairs = Rat::from((exponent / Rat::from(2)).floor()).max(Rat::zero());
            Ok(square.pow(&pairs)? * sin.pow(&(exponent - &pairs * Rat::from(2)))?)
        })?;
    }
    Ok(value)
}

/// An expression in n at `start + places`, where the start is n or 0. No new angle appears.
pub(crate) fn moved(value: &Symbolic, start: &Symbolic, places: i64) -> Result<Symbolic> {
    let (index, angles) = (start + int(places), angles(value));
    if angles.is_empty() {
        return value.substitute(&N, &index);
    }
    let mut replace = |kernel: &Kernel, exponent: &Rat| match Wave::of(kernel) {
        Some(wave) => wave.moved(start, places)?.pow(exponent),
        None => Symbolic::monomial(vec![(kernel.clone(), exponent.clone())]).substitute(&N, &index),
    };
    without_squared_sines(&value.rebuild(&|kernel| kernel.has(&N), &mut replace)?, &angles)
}

/// `cos(angle n)` and `sin(angle n)`, where a rational multiple of pi is brought below pi.
fn at_integers(angle: &Symbolic) -> Result<(Symbolic, Symbolic)> {
    let Some(turns) = half_turns(angle) else { return (angle * n()).cos_sin() };
    let whole = Rat::from(((&turns + Rat::one()) / Rat::from(2)).floor());
    let least = turns - whole * Rat::from(2);
    if least.abs().is_one() {
        return Ok((int(-1).power(&n())?, int(0)));
    }
    (Symbolic::pi()?.scale(&least) * n()).cos_sin()
}

/// A product of waves, and perhaps `(-1)^n`, as a sum of waves.
fn product_as_sum(product: Monomial) -> Result<Symbolic> {
    let waves = product.iter().filter_map(|power| Wave::of(&power.0)).collect_vec();
    let is_periodic = waves.iter().all(|wave| half_turns(&wave.angle).is_some());
    let (mut weights, mut kept) = (BTreeMap::from([(int(0), int(1))]), Monomial::new());
    for (kernel, exponent) in product {
        let count = exponent.to_i64().filter(|count| (1..=MAX_FACTORS).contains(count));
        let (factor, count) = match (Wave::of(&kernel), count) {
            (Some(wave), Some(count)) => (wave.by_euler()?, count),
            (None, Some(count)) if is_periodic => (vec![(Symbolic::pi()? * n(), int(1))], count),
            _ => {
                kept.push((kernel, exponent));
                continue;
            }
        };
        for _ in 0..count {
            for ((a, r), (b, s)) in itertools::iproduct!(std::mem::take(&mut weights), &factor) {
                *weights.entry(a + b).or_default() += r * s;
            }
        }
    }
    let real_part = |(x, weight): (Symbolic, Symbolic)| {
        let (angle, phase) = x.as_linear(&N).expect("a sum of lines is one");
        let (re, im) = (weight * on_circle(&phase)?).real_and_imaginary()?;
        let (cos, sin) = at_integers(&angle)?;
        Ok(re * cos - im * sin)
    };
    Ok(weights.into_iter().map(real_part).sum::<Result<Symbolic>>()? * Symbolic::monomial(kept))
}

/// The same sequence, linear in waves that have no phase.
pub fn linear_in_waves(value: &Symbolic) -> Result<Symbolic> {
    if angles(value).is_empty() {
        return Ok(value.clone());
    }
    let sign = int(-1).power(&n())?.kernels();
    let parts = value.collect(|kernel| Wave::of(kernel).is_some() || sign.contains(kernel));
    parts.into_iter().map(|(product, c)| Ok(c * product_as_sum(product)?)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    #[test]
    fn a_shift_keeps_the_angle() {
        let found = moved(&read("2^n sin(a n)"), &n(), -2).unwrap();
        assert_equal(&found, "2^(n-2) sin(a (n-2))");
        assert_eq!(found.kernels().iter().filter_map(Wave::of).count(), 2);
        assert_equal(&moved(&read("cos(a n)"), &int(0), 3).unwrap(), "4 cos(a)^3 - 3 cos(a)");
    }

    #[test]
    fn products_become_sums_with_the_same_values() {
        for text in
            ["sin(a n + b)^2 cos(n)", "(-1)^n cos(pi n/3)^3", "n sin(7 pi n/2)", "cos(pi n)"]
        {
            let (value, sum) = (read(text), linear_in_waves(&read(text)).unwrap());
            let degree = |part: (Monomial, _)| part.0.into_iter().map(|power| power.1).sum::<Rat>();
            let parts = sum.collect(|kernel| Wave::of(kernel).is_some());
            assert!(parts.into_iter().all(|part| degree(part) <= Rat::one()), "{sum}");
            for k in 0..4 {
                let error = (&value - &sum).substitute(&N, &int(k)).unwrap();
                assert!(error.zero_test().is_yes(), "{text} at {k}");
            }
        }
    }
}
