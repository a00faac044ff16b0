//! Functions of a dense series: picks the algorithm from the shape of the input.

mod hurwitz;
mod newton;
mod rings;

use crate::poly::SPARSE_TERMS;
use crate::{Budget, Int, Poly, Rat, SeriesError};
use newton::Ring;

/// The number of terms from which a series may be computed modulo primes. As many are first
/// computed over the rationals, to see whether factorials turn up in the denominators.
pub(crate) const MULTIMODULAR_LENGTH: usize = 96;

/// A function that is applied to a series with the constant term 0 or 1.
pub(crate) enum Function {
    /// Takes `f(0) = 1`.
    Inverse,
    /// Takes `f(0) = 1`.
    Log,
    /// Takes `f(0) = 1`.
    Pow(Rat),
    /// Takes `f(0) = 1`, and gives the reversion of `x f`, divided by `x`.
    Revert,
    Exp,
    Tan,
    Lambert,
}

impl Function {
    fn run<R: Ring>(&self, ring: &R, f: &R::Poly, len: usize) -> Result<R::Poly, SeriesError> {
        match self {
            Function::Inverse => newton::inverse(ring, f, len),
            Function::Log => newton::log(ring, f, len),
            Function::Pow(exponent) => newton::pow(ring, f, exponent, len),
            Function::Revert => newton::revert(ring, f, len),
            Function::Exp => newton::exp(ring, f, len),
            Function::Tan => newton::tan(ring, f, len),
            Function::Lambert => newton::lambert(ring, f, len),
        }
    }

    /// The binary logarithm of a majorant at `x >= 0`, for the result's k-th coefficient.
    fn log2_majorant(&self, x: f64, k: usize) -> f64 {
        if x >= 1.0 {
            return self.log2_entire_majorant(x);
        }
        // `1 - x` would round a small x away, which a large exponent makes count.
        let pole = -(-x).ln_1p() * std::f64::consts::LOG2_E;
        match self {
            Function::Inverse | Function::Log | Function::Tan => pole,
            Function::Pow(exponent) => pole * exponent.abs().to_f64(),
            Function::Revert => pole * (k + 1) as f64,
            Function::Lambert if x < 0.36 => 0.0,
            Function::Lambert | Function::Exp => self.log2_entire_majorant(x),
        }
    }

    fn log2_entire_majorant(&self, x: f64) -> f64 {
        if matches!(self, Function::Exp) { x * std::f64::consts::LOG2_E } else { f64::INFINITY }
    }

    /// The first `len` coefficients of this function of `f`.
    pub(crate) fn apply(&self, f: &Poly, len: usize, budget: Budget) -> Result<Poly, SeriesError> {
        let f = &f.truncate(len);
        // Reversion does not commute with x -> x^s.
        let stride = if matches!(self, Function::Revert) { 1 } else { f.stride().max(1) };
        let plain = |len: usize| {
            let (f, len) = (f.truncate(len).deflate(stride), len.div_ceil(stride));
            let direct = match self {
                Function::Pow(exponent) if f.term_count() <= SPARSE_TERMS => {
                    first_order(&f, &f.derivative().scale(exponent), len, budget)
                }
                Function::Exp if f.term_count() <= SPARSE_TERMS => {
                    first_order(&Poly::one(), &f.derivative(), len, budget)
                }
                Function::Inverse if f.term_count() <= SPARSE_TERMS => {
                    sparse_quotient(&Poly::one(), &f, len, budget)
                }
                Function::Log if f.term_count() <= SPARSE_TERMS => {
                    sparse_quotient(&f.derivative(), &f, len.saturating_sub(1), budget)
                        .map(|slope| slope.integral())
                }
                _ => self.run(&budget, &f, len),
            };
            direct.map(|result| result.inflate(stride))
        };
        let by_recurrence = f.term_count() <= SPARSE_TERMS
            && !matches!(self, Function::Revert | Function::Tan | Function::Lambert);
        if len > MULTIMODULAR_LENGTH
            && !by_recurrence
            && has_factorials(&plain(MULTIMODULAR_LENGTH)?)
            && let Some(result) = hurwitz::apply(self, f, len, budget)?
        {
            return Ok(result);
        }
        plain(len)
    }
}

fn has_factorials(sample: &Poly) -> bool {
    let factorial = Int::factorial(MULTIMODULAR_LENGTH as u64 - 1);
    sample.den().gcd(&factorial).bits() * 3 >= factorial.bits() * 2
}

/// The first `len` coefficients of `a/b`, for `b(0) != 0`.
pub(crate) fn quotient(
    a: &Poly,
    b: &Poly,
    len: usize,
    budget: Budget,
) -> Result<Poly, SeriesError> {
    let (a, b) = (a.truncate(len), b.truncate(len.max(1)));
    if b.term_count() <= SPARSE_TERMS {
        return sparse_quotient(&a, &b, len, budget);
    }
    let unit = b.coeff(0).recip();
    let inverse = Function::Inverse.apply(&b.scale(&unit), len, budget)?;
    budget.product(&a.scale(&unit), &inverse, len)
}

/// The first `len` coefficients of `outer(f)`, for `f(0) = 0`.
pub(crate) fn compose(
    outer: &Poly,
    f: &Poly,
    len: usize,
    budget: Budget,
) -> Result<Poly, SeriesError> {
    newton::compose(&budget, outer, outer.length(), f, len)
}

/// Division by the linear recurrence: one pass over the result for each term of `b`.
fn sparse_quotient(a: &Poly, b: &Poly, len: usize, budget: Budget) -> Result<Poly, SeriesError> {
    if b.length() == 1 {
        return Ok(a.truncate(len).scale(&b.coeff(0).recip()));
    }
    let primitive = b.primitive();
    let first = &primitive.nums()[0];
    let terms: Vec<_> = primitive.terms().skip(1).map(|(i, c)| (i, -c.num())).collect();
    budget.afford(len as f64 * (64.0 + len as f64 * first.log2()))?;
    let scale = first.pow(len as u64);
    let mut nums: Vec<Int> = Vec::with_capacity(len);
    for n in 0..len {
        let mut sum = a.nums().get(n).map_or_else(Int::zero, |c| c * &scale);
        terms.iter().take_while(|(i, _)| *i <= n).for_each(|(i, c)| sum.add_mul(c, &nums[n - i]));
        budget.afford(len as f64 * sum.bits() as f64)?;
        nums.push(sum.div_exact(first));
    }
    Ok(Poly::over(nums, scale * a.den()).scale(&(primitive.leading() / b.leading())))
}

/// The series with `p y' = q y` and `y(0) = 1`, for sparse `p` and `q` with `p(0) = 1`.
fn first_order(p: &Poly, q: &Poly, len: usize, budget: Budget) -> Result<Poly, SeriesError> {
    let q = q.shift_up(1);
    let steps = (1..p.length().max(q.length())).map(|i| (i, p.coeff(i), q.coeff(i)));
    let steps: Vec<_> = steps.filter(|(_, p, q)| !(p.is_zero() && q.is_zero())).collect();
    let mut y = vec![Rat::one()];
    for n in 1..if steps.is_empty() { 0 } else { len } {
        let terms = steps.iter().take_while(|step| step.0 <= n);
        let sum: Rat = terms.map(|(i, p, q)| (q - p * Rat::from(n - i)) * &y[n - i]).sum();
        budget.afford(len as f64 * sum.bits() as f64)?;
        y.push(sum / Rat::from(n));
    }
    Ok(Poly::from_rats(&y).truncate(len))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn a_huge_power_of_a_late_term_gets_enough_primes() {
        let (budget, len) = (Budget::default(), 100);
        let term = |k: u64| Rat::new(i32::from(k == 0 || k >= 30), Int::factorial(k));
        let f = Poly::from_rats(&(0..len as u64).map(term).collect::<Vec<_>>());
        let power = Function::Pow(Rat::from(3).pow(200));
        let expected = power.run(&budget, &f, len).unwrap();
        assert_eq!(hurwitz::apply(&power, &f, len, budget), Ok(Some(expected)));
    }

    #[test]
    fn every_route_can_be_cancelled() {
        let control = crate::Control::default();
        let budget = Budget::default().watched_by(&control);
        let field =
            crate::modular::Field::new(crate::modular::primes::transform_primes().next().unwrap());
        let (residues, dense) =
            (rings::Residues::new(field, 40, budget), Poly::from_small(&[1; 40]));
        control.cancel();
        for function in
            [Function::Inverse, Function::Log, Function::Revert, Function::Pow(3.into())]
        {
            for f in [&dense, &dense.truncate(2)] {
                assert_eq!(function.apply(f, 40, budget), Err(SeriesError::Cancelled));
            }
            assert_eq!(
                function.run(&residues, &vec![field.one(); 40], 40),
                Err(SeriesError::Cancelled)
            );
        }
        assert_eq!(compose(&dense, &dense.shift_up(1), 40, budget), Err(SeriesError::Cancelled));
    }

    #[test]
    fn every_route_agrees_with_newton_over_the_rationals() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let budget = Budget::default();
        let shapes = [(SPARSE_TERMS - 1, 1), (SPARSE_TERMS + 2, 1), (200, 1), (200, 2)];
        for (len, (count, stride)) in itertools::iproduct!([MULTIMODULAR_LENGTH, 131], shapes) {
            let mut coefficient = |k: usize| {
                let present = k > 0 && k.is_multiple_of(stride);
                Rat::new(
                    rng.random_range(1..9) * (1 - 2 * rng.random_range(0..2)) * i64::from(present),
                    Int::factorial(k as u64) * Int::from(2),
                )
            };
            let f = Poly::from_rats(&(0..count).map(&mut coefficient).collect::<Vec<_>>());
            let unit = &f + Poly::one();
            let cases = [
                (Function::Inverse, &unit),
                (Function::Log, &unit),
                (Function::Pow(Rat::new(-7, 3)), &unit),
                (Function::Revert, &unit),
                (Function::Exp, &f),
                (Function::Tan, &f),
                (Function::Lambert, &f),
            ];
            for (function, f) in cases {
                let expected = function.run(&budget, &f.truncate(len), len).unwrap();
                assert_eq!(function.apply(f, len, budget).unwrap(), expected);
                let modular = hurwitz::apply(&function, &f.truncate(len), len, budget).unwrap();
                assert_eq!(modular, Some(expected));
            }
        }
    }
}
