//! Factorials, binomials and products of rational functions, as normal forms.

use super::hyper::{Hyper, MAX_OFFSET, far_factorial, past_roots, rising_factors};
use super::{Terms, no_form};
use genfun_algebra::Combination;
use genfun_expr::{Error, Result};
use genfun_polylog::Sequence;
use genfun_series::{Int, Poly, Rat, RatFun};

/// The number `slope n + offset`.
#[derive(Clone)]
pub(super) struct Line {
    pub slope: i64,
    pub offset: Rat,
}

/// The least n at which `slope n + offset >= 0`, for a positive slope.
pub(super) fn first_nonnegative(slope: &Rat, offset: &Rat) -> i64 {
    let beyond_reach = if offset.is_negative() { i64::MAX } else { 0 };
    (-offset / slope).ceil().to_i64().unwrap_or(beyond_reach)
}

impl Line {
    pub fn new(slope: i64, offset: impl Into<Rat>) -> Line {
        Line { slope, offset: offset.into() }
    }

    fn first_nonnegative(&self) -> i64 {
        if self.slope > 0 { first_nonnegative(&self.slope.into(), &self.offset) } else { 0 }
    }

    /// The factorial, over a constant that depends on the fractional part of the offset only.
    pub fn factorial(&self) -> Result<Terms> {
        if self.slope < 0 {
            return Err(no_form("the factorial of a falling number"));
        }
        let gamma = Terms::gamma(self.slope, &(&self.offset + Rat::one()))?;
        Ok(gamma.starting_at(self.first_nonnegative()))
    }

    /// The binomial with a lower index that grows and is an integer.
    pub fn binomial(&self, k: &Line) -> Result<Terms> {
        let rest = Line::new(self.slope - k.slope, &self.offset - &k.offset);
        if rest.slope < 0 && self.slope <= 0 {
            // binomial(x, k) = (-1)^k binomial(k - x - 1, k)
            let reflected = Line::new(-rest.slope, -rest.offset - Rat::one()).binomial(k)?;
            let sign = Terms::exponential(&Rat::sign_power(k.slope));
            return Ok(reflected.times(&sign)?.scale(if k.offset.num().is_odd() { -1 } else { 1 }));
        } else if rest.slope == 0 && rest.offset.is_integer() && rest.offset.is_negative() {
            return Ok(
                Terms::default().starting_at(k.first_nonnegative().max(self.first_nonnegative()))
            );
        }
        let below = k.factorial()?.times(&rest.factorial()?)?;
        self.factorial()?.times(&below.pow(-1)?)
    }
}

/// A monic polynomial as `q(n + distance)`, where q is the same for all its integer shifts.
fn unshifted(factor: &Poly) -> Result<(Poly, i64)> {
    let mean = factor.coeff(factor.degree() - 1) / Rat::from(factor.degree());
    let distance = mean.floor().to_i64().filter(|distance| distance.abs() <= MAX_OFFSET);
    let distance = distance.ok_or_else(far_factorial)?;
    Ok((factor.translate(-distance), distance))
}

impl Terms {
    /// `Gamma(slope n + offset)/Gamma(a)`, where a lies in (0, 1] and differs from `offset` by an
    /// integer.
    pub(super) fn gamma(slope: i64, offset: &Rat) -> Result<Terms> {
        let steps = (offset.ceil() - Int::one()).to_i64();
        let steps =
            steps.filter(|_| (0..=MAX_OFFSET).contains(&slope)).ok_or_else(far_factorial)?;
        let start = offset - Rat::from(steps);
        // Gauss's multiplication formula.
        let rising = (0..slope).map(|j| ((&start + Rat::from(j)) / Rat::from(slope), 1)).collect();
        let factor = Hyper { rising, ..Hyper::exponential(Rat::from(slope.max(1)).pow(slope)) };
        Ok(Terms::single(factor, Sequence::rational(&rising_factors(slope, &start, steps)?)?))
    }

    /// A sequence whose term at `n + 1` is `ratio(n)` times that at n, if factorials can write it.
    pub fn with_ratio(ratio: &RatFun) -> Result<Terms> {
        let base = ratio.num().leading() / ratio.den().leading();
        let mut product = Terms::exponential(&base).starting_at(past_roots(ratio));
        // The factors of higher degree, by their coefficients. They must cancel.
        let mut left_over = Combination::<Vec<Rat>, Rat>::default();
        for (poly, sign) in [(ratio.num(), 1), (ratio.den(), -1)] {
            for (factor, count) in poly.factors()? {
                let (factor, exponent) =
                    (factor.scale(&factor.leading().recip()), sign * count as i64);
                if factor.degree() == 1 {
                    product = product.times(&Terms::gamma(1, &factor.coeff(0))?.pow(exponent)?)?;
                    continue;
                }
                // q(n + d) is q(n) times the ratio of the polynomial q(n) q(n+1) ... q(n+d-1).
                let (q, distance) = unshifted(&factor)?;
                let shifts = (distance.min(0)..distance.max(0)).map(|k| q.translate(k));
                let between = RatFun::from(shifts.fold(Poly::one(), |between, q| between * q));
                product =
                    product.times(&Terms::rational(&between.pow(distance.signum() * exponent))?)?;
                left_over.add_term(q.coeffs(), exponent.into());
            }
        }
        if !left_over.is_empty() {
            return Err(Error::unsupported(
                "the ratio of its terms has factors that no factorial gives",
            ));
        }
        Ok(product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binomials_have_their_values_from_their_start_on() {
        let offsets = [Rat::from(-3), Rat::zero(), Rat::new(1, 2), Rat::from(4)];
        for (slope, offset, k) in itertools::iproduct!([-2, 0, 2, 3], offsets, [(1, -2), (2, 1)]) {
            let form = Line::new(slope, offset.clone()).binomial(&Line::new(k.0, k.1)).unwrap();
            for n in form.from..form.from + 6 {
                let expected = (Rat::from(slope * n) + &offset).binomial((k.0 * n + k.1) as u64);
                assert_eq!(form.value(n).unwrap(), expected, "{slope} {offset} {k:?} {n}");
            }
        }
    }

    #[test]
    fn a_product_has_its_ratio() {
        let q = Poly::from_small(&[1, 0, 1]);
        let ratio = RatFun::new(
            q.translate(2) * Poly::from_small(&[-3, 2]),
            q * Poly::from_small(&[4, -3]),
        );
        let form = Terms::with_ratio(&ratio).unwrap();
        for n in form.from..form.from + 6 {
            assert_eq!(
                form.value(n + 1).unwrap() / form.value(n).unwrap(),
                ratio.eval(&n.into()).unwrap()
            );
        }
        assert!(Terms::with_ratio(&Poly::from_small(&[1, 0, 1]).into()).is_err());
    }
}
