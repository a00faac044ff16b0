//! Functions of exponential-type series, computed modulo many primes.
//!
//! Call `f` a Hurwitz series if `k! c^k [x^k] f` is an integer for all k and some small scale c.
//! Reciprocals, logarithms, exponentials, powers and the reversion of such a series are Hurwitz
//! series again. So the result's integers can be found modulo primes and recovered by Chinese
//! remaindering. Cauchy's inequality for a majorant says how many primes that takes: there is no
//! early stop that could be wrong.

use super::Function;
use super::rings::Residues;
use crate::modular::crt::{Remainders, residues};
use crate::modular::{Field, primes};
use crate::{Budget, Int, Poly, SeriesError, parallel};
use itertools::Itertools;

/// Beyond this scale the integers are much larger than the coefficients that they stand for.
const LARGEST_SCALE: u64 = 1 << 16;
/// Each prime exceeds 2 to this power.
const PRIME_BITS: f64 = 61.0;
/// The binary logarithm of the radius for a constant series.
const LARGEST_LOG_RADIUS: f64 = 1e15;
/// Coefficients are recovered in this many groups, each with the primes that it needs.
const GROUPS: usize = 16;

/// The first `len` coefficients of `function(f)`, or `None` if `f` is not a Hurwitz series.
pub(super) fn apply(
    function: &Function,
    f: &Poly,
    len: usize,
    budget: Budget,
) -> Result<Option<Poly>, SeriesError> {
    let Some((scale, integers)) = integers(f, function, budget)? else { return Ok(None) };
    if len >= 1 << (primes::TWO_ADICITY - 2) {
        return Ok(None);
    }
    let sizes = result_sizes(function, f, len, scale);
    budget.afford(3.0 * len as f64 * sizes[len - 1])?;
    let needed = |k: usize| (sizes[k] / PRIME_BITS) as usize + 1;
    let fields: Vec<Field> =
        primes::transform_primes().take(needed(len - 1)).map(Field::new).collect();
    let limbs: Vec<_> = integers.iter().map(|c| (c.is_negative(), c.limbs())).collect();
    let images = parallel::map(&fields, 256 * len as u64, |field| {
        budget.check()?;
        let ring = Residues::new(*field, len, budget);
        let mut input = residues(field, &limbs);
        ring.over_weights(&mut input, scale);
        let mut image = function.run(&ring, &input, len)?;
        image.resize(len, 0);
        ring.times_weights(&mut image, scale);
        Ok(image)
    });
    let images: Vec<Vec<u64>> = images.into_iter().try_collect()?;
    let mut integers = Vec::with_capacity(len);
    for group in (0..len).collect_vec().chunks(len.div_ceil(GROUPS)) {
        let last = group[group.len() - 1];
        let remainders = Remainders::new(&fields[..needed(last)]);
        let recover = |&k: &usize| budget.check().map(|()| remainders.recover(|i| images[i][k]));
        for integer in parallel::map(group, 8 * sizes[last] as u64, recover) {
            integers.push(integer?);
        }
    }
    let mut weights = vec![Int::one(); len];
    for k in (1..len).rev() {
        weights[k - 1] = &weights[k] * Int::from(k as u64 * scale);
    }
    let pairs = integers.iter().zip(&weights).collect_vec();
    let weigh = |(c, weight): &(&Int, &Int)| budget.check().map(|()| *c * *weight);
    let nums = parallel::map(&pairs, weights[0].bits(), weigh).into_iter().try_collect()?;
    Ok(Some(Poly::over(nums, weights[0].clone())))
}

/// A scale c that serves for the result too, and the integers `k! c^k [x^k] f`.
fn integers(
    f: &Poly,
    function: &Function,
    budget: Budget,
) -> Result<Option<(u64, Vec<Int>)>, SeriesError> {
    let enlarged = |scale: u64, factor: &Int| {
        scale.checked_mul(factor.to_u64()?).filter(|&scale| scale <= LARGEST_SCALE)
    };
    let mut scale = 1u64;
    let integers = loop {
        match scaled_terms(f, scale, budget)? {
            Scaled::Integers(integers) => break integers,
            Scaled::Lacks(factor) => match enlarged(scale, &factor) {
                Some(larger) => scale = larger,
                None => return Ok(None),
            },
        }
    };
    // k! binomial(a/b, k) has the denominator b^k.
    let Function::Pow(exponent) = function else { return Ok(Some((scale, integers))) };
    let rescaled = integers.into_iter().enumerate().map(|(k, c)| c * exponent.den().pow(k as u64));
    Ok(enlarged(scale, exponent.den()).map(|scale| (scale, rescaled.collect())))
}

/// The numbers `k! c^k [x^k] f`.
enum Scaled {
    Integers(Vec<Int>),
    /// The first that is no integer has this denominator.
    Lacks(Int),
}

fn scaled_terms(f: &Poly, scale: u64, budget: Budget) -> Result<Scaled, SeriesError> {
    let mut integers = Vec::with_capacity(f.length());
    let (mut above, mut below) = (Int::one(), f.den().clone());
    for (k, c) in f.nums().iter().enumerate() {
        budget.check()?;
        if k > 0 {
            let step = Int::from(k as u64 * scale);
            let shared = below.gcd(&step);
            (above, below) = (above * step.div_exact(&shared), below.div_exact(&shared));
        }
        let (quotient, rest) = c.div_mod(&below);
        if !rest.is_zero() {
            return Ok(Scaled::Lacks(below.div_exact(&below.gcd(&rest))));
        }
        integers.push(quotient * &above);
    }
    Ok(Scaled::Integers(integers))
}

/// Increasing bounds on the bits of the result's integers, with room for the sign.
///
/// Let `F(r)` be the sum of `|f_k| r^k` over `k >= 1`. The result's k-th coefficient is at most
/// `M(F(r))/r^k`, where `M` is a majorant of the function.
fn result_sizes(function: &Function, f: &Poly, len: usize, scale: u64) -> Vec<f64> {
    let den = f.den().log2();
    let terms = f.nums().iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero());
    let logs = terms.map(|(k, c)| (k as f64, c.log2() - den)).collect_vec();
    let total = |log_radius: f64| {
        // The bound is rounded outward, and a term that underflows still counts.
        let term = |(k, size): &(f64, f64)| (size + k * log_radius).exp2().max(f64::MIN_POSITIVE);
        logs.iter().map(term).sum::<f64>() * 1.001
    };
    // At this radius no term times 2^gain exceeds 4^-k, so F times 2^gain is at most 1/3.
    let safe = |gain: f64| {
        logs.iter().map(|(k, size)| -(size + gain) / k - 2.0).fold(LARGEST_LOG_RADIUS, f64::min)
    };
    // A high power has a useful bound only on smaller circles.
    let gain = if let Function::Pow(exponent) = function { exponent.log2() } else { 0.0 };
    let starts = [safe(0.0), safe(gain.max(0.0))].into_iter().dedup();
    let radii = starts.flat_map(|start| (0..64).map(move |step| start + f64::from(step) / 8.0));
    let circles = radii.map(|log_radius| (log_radius, total(log_radius))).collect_vec();
    let (mut weight, mut largest) = (0.0, 0.0f64);
    let size = |k: usize| {
        weight += if k == 0 { 0.0 } else { (k as f64 * scale as f64).log2() };
        let bounds = circles
            .iter()
            .map(|(log_radius, total)| function.log2_majorant(*total, k) - k as f64 * log_radius);
        largest = largest.max(weight + bounds.fold(f64::INFINITY, f64::min));
        largest * 1.0001 + 16.0
    };
    (0..len).map(size).collect()
}
