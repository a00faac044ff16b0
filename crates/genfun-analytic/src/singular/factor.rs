//! A factor that is analytic beyond the dominant singularities, which intervals show.

use crate::numeric::{Ball, Complex};
use genfun_algebra::{Additive, PowerSeries, Ring};
use genfun_series::{Elementary, Rat, RatFun};
use std::collections::VecDeque;

/// The most squares that a disc is covered with.
const MAX_SQUARES: usize = 3000;
/// The least half side of a square, in units of the disc. Floats hold such squares exactly.
const LEAST_HALF_SIDE: f64 = 1.0 / (1u64 << 45) as f64;
/// The binary logarithm of the largest coefficient that is worked with.
const MAX_MAGNITUDE: f64 = 1e6;
/// The argument of a polylogarithm is taken to have at least 2 to this power as its size.
const LEAST_MAGNITUDE: f64 = -1000.0;
/// The bits with which a disc is tested.
const COARSE: u64 = 48;
/// The most terms of a polylogarithm's series.
const MAX_TERMS: f64 = 50_000.0;

/// A function in which every root and logarithm is on its principal branch.
#[derive(Clone, Debug)]
pub enum Analytic {
    /// A rational function.
    Rational(RatFun),
    /// A sum.
    Sum(Vec<Analytic>),
    /// A product.
    Product(Vec<Analytic>),
    /// A power.
    Power(Box<Analytic>, Rat),
    /// An elementary function.
    Apply(Elementary, Box<Analytic>),
    /// The classical polylogarithm of an order.
    Polylog(u32, Box<Analytic>),
}

/// The first terms of a function near any point of a rectangle.
type Jet = PowerSeries<Complex>;

fn finite(f: Jet) -> Option<Jet> {
    f.coeffs().iter().all(|c| c.magnitude() < MAX_MAGNITUDE).then_some(f)
}

fn exp(f: &Jet) -> Jet {
    f.relative_exp().scale(&f.constant_term().exp())
}

/// The principal logarithm, if the value keeps off the negative axis.
fn log(f: &Jet) -> Option<Jet> {
    let value = f.constant_term();
    let is_off_the_cut = value.im.is_nonzero() || value.re.sign().is_some_and(|sign| sign.is_gt());
    is_off_the_cut.then_some(())?;
    Some(f.relative_log().ok()?.with_constant_term(value.log()))
}

fn pow(f: &Jet, exponent: &Rat) -> Option<Jet> {
    let Some(count) = exponent.to_i64() else { return Some(exp(&log(f)?.scaled(exponent))) };
    let one = f.number(&Rat::one());
    let base = if count < 0 { one.over(f).ok()? } else { f.clone() };
    let multiply = |a: &Jet, b: &Jet| finite(a.times(b)).ok_or(());
    finite(genfun_series::power(&base, count.unsigned_abs(), one, multiply).ok()?)
}

fn apply(function: Elementary, f: &Jet) -> Option<Jet> {
    use Elementary::*;
    let (one, two, half) = (f.number(&Rat::one()), Rat::from(2), Rat::new(1, 2));
    let turned = |f: &Jet| f.map(Complex::turned);
    let on_other_axis = |function| Some(turned(&apply(function, &turned(f))?).negated());
    match function {
        Exp => Some(exp(f)),
        Log => log(f),
        Sinh => Some(exp(f).minus(&exp(&f.negated())).scaled(&half)),
        Cosh => Some(exp(f).plus(&exp(&f.negated())).scaled(&half)),
        Tanh => Some(one.minus(&f.number(&two).over(&exp(&f.scaled(&two)).plus(&one)).ok()?)),
        Arsinh => log(&f.plus(&pow(&one.plus(&f.times(f)), &half)?)),
        Artanh => Some(log(&one.plus(f))?.minus(&log(&one.minus(f))?).scaled(&half)),
        Cos => apply(Cosh, &turned(f)),
        Sin => on_other_axis(Sinh),
        Tan => on_other_axis(Tanh),
        Arcsin => on_other_axis(Arsinh),
        Arctan => on_other_axis(Artanh),
        Lambert => None,
    }
}

/// The polylogarithm by its series, inside the unit circle. Sizes are binary logarithms.
fn polylog(order: u32, f: &Jet) -> Option<Jet> {
    let (value, len) = (f.constant_term(), f.coeffs().len());
    let size = (value.norm().magnitude() / 2.0).max(LEAST_MAGNITUDE);
    (size < 0.0).then_some(())?;
    // The sum of x^k over k >= count, where x has this size.
    let geometric = |size: f64, count: f64| count * size - (1.0 - size.exp2()).log2();
    if len == 1 && value.re.precision() == COARSE {
        return Some(Jet::new(vec![value.like(0).widened(geometric(size, 1.0))]));
    }
    // On a circle of this radius the argument stays below size/2, and Cauchy's inequality
    // bounds each coefficient of the tail.
    let spread = f.coeffs()[1..].iter().map(Complex::magnitude).fold(0.0, f64::max) + 1.0;
    let radius = ((size / 2.0).exp2() - size.exp2()).log2() - spread;
    let tail = |count: f64, k: usize| geometric(size / 2.0, count) - radius * k as f64;
    let count = ((tail(0.0, len) + value.re.precision() as f64) / (-size / 2.0)).ceil();
    (count < MAX_TERMS).then_some(())?;
    let mut sum = f.number(&Rat::zero());
    for k in (1..=count as i64).rev() {
        sum = sum.plus(&f.number(&Rat::from(k).pow(-i64::from(order)))).times(f);
    }
    Some(Jet::new(
        sum.coeffs().iter().enumerate().map(|(k, c)| c.widened(tail(count, k))).collect(),
    ))
}

impl Analytic {
    /// The function of a series, if it is analytic in the whole rectangle of the constant term.
    fn at(&self, z: &Jet) -> Option<Jet> {
        finite(match self {
            Analytic::Rational(f) => z.put_into(f.num()).over(&z.put_into(f.den())).ok(),
            Analytic::Sum(terms) => {
                let zero = z.number(&Rat::zero());
                terms.iter().try_fold(zero, |sum, term| Some(sum.plus(&term.at(z)?)))
            }
            Analytic::Product(factors) => {
                let one = z.number(&Rat::one());
                factors.iter().try_fold(one, |product, factor| Some(product.times(&factor.at(z)?)))
            }
            Analytic::Power(base, exponent) => pow(&base.at(z)?, exponent),
            Analytic::Apply(function, argument) => apply(*function, &argument.at(z)?),
            Analytic::Polylog(order, argument) => polylog(*order, &argument.at(z)?),
        }?)
    }

    /// The first terms in `u = 1 - z/point`, at least one, if the function is analytic there.
    pub(super) fn expand_at(&self, point: &Complex, len: usize) -> Option<Vec<Complex>> {
        let z = Jet::padded(vec![point.clone(), -point], len.max(1));
        Some(self.at(&z)?.coeffs().to_vec())
    }

    /// Whether squares on which it is analytic cover the closed disc. The lower half mirrors the
    /// upper. Floats count in units of a power of 2, since the radius may be beyond their range.
    pub(super) fn is_analytic_within(&self, radius: &Rat) -> bool {
        const OUTWARD: f64 = 1.000_001;
        let unit = (radius.log2() + OUTWARD.log2()).ceil() as i64;
        let reach = (radius / Rat::from(2).pow(unit)).to_f64() * OUTWARD;
        let mut squares = VecDeque::<(f64, f64, f64)>::from([(-0.5, 0.5, 0.5), (0.5, 0.5, 0.5)]);
        for _ in 0..MAX_SQUARES {
            let Some((x, y, half)) = squares.pop_front() else { return true };
            let [re, im] = [x, y].map(|part| Ball::float(part, COARSE).doubled(unit));
            let square = Complex { re, im }.widened(half.log2() - 1.0 + unit as f64);
            let meets_disc = (x.abs() - half).hypot(y - half) <= reach;
            if !meets_disc || self.at(&Jet::new(vec![square])).is_some() {
                continue;
            } else if half <= LEAST_HALF_SIDE {
                return false;
            }
            for (right, up) in itertools::iproduct!([-0.5, 0.5], [-0.5, 0.5]) {
                squares.push_back((x + right * half, y + up * half, half / 2.0));
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::{Budget, Poly, Series};

    fn linear(constant: i32, slope: Rat) -> Box<Analytic> {
        Analytic::Rational(Poly::from_rats(&[constant.into(), slope]).into()).into()
    }

    fn assert_encloses(found: &[Complex], expected: &[Rat]) {
        assert_eq!(found.len(), expected.len());
        for (ball, value) in found.iter().zip(expected) {
            let error = ball - ball.like(value.clone());
            assert!(!error.is_nonzero() && error.magnitude() < -60.0, "{value}");
        }
    }

    #[test]
    fn jets_enclose_the_exact_series() {
        use Elementary::*;
        let (one, budget) =
            (Complex::from(Ball::rational(&Rat::one(), 128)), Budget::new(8, 1 << 30));
        // At the point 1, 1 - z is u.
        let u = Series::from(Poly::x());
        for function in [Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Arcsin, Arctan, Arsinh, Artanh]
        {
            let f = Analytic::Apply(function, linear(1 + i32::from(function == Log), (-1).into()));
            let series =
                u.add(&Series::constant(function.centre()), budget).apply(function, budget);
            assert_encloses(&f.expand_at(&one, 8).unwrap(), &series.unwrap().coeffs(0..8));
        }
        // A steep argument that vanishes at the point leaves only a tiny circle for the tail.
        let one = Complex::from(Ball::rational(&Rat::one(), 3200));
        for slope in [Rat::one(), Rat::from(2).pow(2000)] {
            let argument = Poly::from_small(&[1, -1]).scale(&slope);
            let f = Analytic::Polylog(2, Analytic::Rational(argument.into()).into());
            let found = f.expand_at(&one, 8).unwrap();
            let relative = (1..8).map(|k| found[k].scaled(&slope.pow(-(k as i64))));
            let expected = u.polylogarithm(&[0, 1], budget).unwrap().coeffs(1..8);
            assert_encloses(&relative.collect::<Vec<_>>(), &expected);
        }
    }

    #[test]
    fn a_disc_is_free_of_singularities_only_below_the_nearest_one_at_any_scale() {
        for scale in [0, 400, -400].map(|digits| Rat::from(10).pow(digits)) {
            // arctan(z/scale) is singular at i scale.
            let f = Analytic::Apply(Elementary::Arctan, linear(0, scale.recip()));
            assert!(f.is_analytic_within(&(&scale * Rat::new(9, 10))));
            assert!(!f.is_analytic_within(&scale));
        }
        let f = Analytic::Apply(Elementary::Arctan, linear(0, Rat::one()));
        assert!(!f.is_analytic_within(&Rat::from(10).pow(400)));
    }
}
