//! Newton's iteration for functions of a series, written once for the rationals and for residues.
//!
//! Each function takes a constant number of products of the full length (Brent and Kung, "Fast
//! algorithms for manipulating formal power series"); composition and reversion take about
//! `2 sqrt(len)` of them.

use crate::{Rat, SeriesError};

type Outcome<T> = Result<T, SeriesError>;

/// Polynomials over a field in which the integers up to the length are invertible.
pub(crate) trait Ring {
    type Poly: Clone;
    fn constant(&self, value: &Rat) -> Self::Poly;
    fn add(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    fn scale(&self, a: &Self::Poly, factor: &Rat) -> Self::Poly;
    /// The terms of the product below `x^len`.
    fn mul(&self, a: &Self::Poly, b: &Self::Poly, len: usize) -> Outcome<Self::Poly>;
    /// The terms with powers from `start` and below `end`, divided by `x^start`.
    fn slice(&self, a: &Self::Poly, start: usize, end: usize) -> Self::Poly;
    fn shift_up(&self, a: &Self::Poly, places: usize) -> Self::Poly;
    fn derivative(&self, a: &Self::Poly) -> Self::Poly;
    fn integral(&self, a: &Self::Poly) -> Self::Poly;
    /// The coefficient of `x^power` in a product, as a constant polynomial.
    fn product_term(&self, a: &Self::Poly, b: &Self::Poly, power: usize) -> Outcome<Self::Poly>;
    /// The polynomial with these constants as its coefficients.
    fn assemble(&self, constants: &[Self::Poly]) -> Self::Poly;

    fn sub(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly {
        self.add(a, &self.scale(b, &(-1).into()))
    }

    fn plus_one(&self, a: &Self::Poly) -> Self::Poly {
        self.add(a, &self.constant(&Rat::one()))
    }
}

/// The steps `(known, wanted)` by which the precision doubles from 1 to `len`.
fn doublings(len: usize) -> impl Iterator<Item = (usize, usize)> {
    let sizes: Vec<usize> =
        std::iter::successors(Some(len), |&n| Some(n.div_ceil(2))).take_while(|&n| n > 1).collect();
    sizes.into_iter().rev().map(|n| (n.div_ceil(2), n))
}

/// `y - error * slope` below `x^n`, where `error` vanishes below `x^m`.
fn correct<R: Ring>(
    ring: &R,
    y: &R::Poly,
    error: &R::Poly,
    slope: &R::Poly,
    (m, n): (usize, usize),
) -> Outcome<R::Poly> {
    Ok(ring.sub(y, &ring.shift_up(&ring.mul(&ring.slice(error, m, n), slope, n - m)?, m)))
}

/// `1/f`, for `f(0) = 1`.
pub(crate) fn inverse<R: Ring>(ring: &R, f: &R::Poly, len: usize) -> Outcome<R::Poly> {
    doublings(len).try_fold(ring.constant(&Rat::one()), |y, step| {
        let product = ring.mul(&ring.slice(f, 0, step.1), &y, step.1)?;
        correct(ring, &y, &product, &y, step)
    })
}

/// `a/f`, for `f(0) = 1`, with the last Newton step merged into the product (Karp and Markstein).
pub(crate) fn quotient<R: Ring>(
    ring: &R,
    a: &R::Poly,
    f: &R::Poly,
    len: usize,
) -> Outcome<R::Poly> {
    let half = len.div_ceil(2);
    let reciprocal = inverse(ring, f, half)?;
    let y = ring.mul(&ring.slice(a, 0, half), &reciprocal, half)?;
    let error = ring.sub(&ring.mul(f, &y, len)?, a);
    correct(ring, &y, &error, &reciprocal, (half, len))
}

/// `log(f)`, for `f(0) = 1`.
pub(crate) fn log<R: Ring>(ring: &R, f: &R::Poly, len: usize) -> Outcome<R::Poly> {
    Ok(ring.integral(&quotient(ring, &ring.derivative(f), f, len.saturating_sub(1))?))
}

/// `exp(f)`, for `f(0) = 0`. The reciprocal is carried along, so no logarithm is taken afresh.
pub(crate) fn exp<R: Ring>(ring: &R, f: &R::Poly, len: usize) -> Outcome<R::Poly> {
    let mut y = ring.constant(&Rat::one());
    let (mut reciprocal, mut known) = (y.clone(), 1);
    for (m, n) in doublings(len) {
        if known < m {
            let product = ring.mul(&y, &reciprocal, m)?;
            (reciprocal, known) =
                (correct(ring, &reciprocal, &product, &reciprocal, (known, m))?, m);
        }
        // (log(y) - f)' = (y' - f' y)/y, and y' has no term from x^(m-1) on.
        let slope = ring.derivative(&ring.slice(f, 0, n));
        let defect = ring.slice(&ring.mul(&slope, &y, n - 1)?, m - 1, n - 1);
        let excess = ring.integral(&ring.shift_up(&ring.mul(&defect, &reciprocal, n - m)?, m - 1));
        y = correct(ring, &y, &ring.scale(&excess, &(-1).into()), &y, (m, n))?;
    }
    Ok(y)
}

/// `f^exponent`, for `f(0) = 1`.
pub(crate) fn pow<R: Ring>(ring: &R, f: &R::Poly, exponent: &Rat, len: usize) -> Outcome<R::Poly> {
    exp(ring, &ring.scale(&log(ring, f, len)?, exponent), len)
}

/// `tan(f)`, for `f(0) = 0`.
pub(crate) fn tan<R: Ring>(ring: &R, f: &R::Poly, len: usize) -> Outcome<R::Poly> {
    doublings(len).try_fold(ring.constant(&Rat::zero()), |y, (m, n)| {
        let slope = ring.plus_one(&ring.mul(&y, &y, n)?);
        let arctan = ring.integral(&quotient(ring, &ring.derivative(&y), &slope, n - 1)?);
        correct(ring, &y, &ring.sub(&arctan, &ring.slice(f, 0, n)), &slope, (m, n))
    })
}

/// The series `w` with `w exp(w) = f`, for `f(0) = 0`.
pub(crate) fn lambert<R: Ring>(ring: &R, f: &R::Poly, len: usize) -> Outcome<R::Poly> {
    doublings(len).try_fold(ring.constant(&Rat::zero()), |y, (m, n)| {
        let damping = exp(ring, &ring.scale(&y, &(-1).into()), n)?;
        let error = ring.sub(&y, &ring.mul(f, &damping, n)?);
        correct(ring, &y, &error, &inverse(ring, &ring.plus_one(&y), n - m)?, (m, n))
    })
}

/// `f^0` to `f^count`.
fn powers<R: Ring>(ring: &R, f: &R::Poly, count: usize, len: usize) -> Outcome<Vec<R::Poly>> {
    let mut powers = vec![ring.constant(&Rat::one())];
    for k in 0..count {
        powers.push(ring.mul(&powers[k], f, len)?);
    }
    Ok(powers)
}

/// `outer(f)`, for `f(0) = 0` and `outer` with `count` coefficients, by baby and giant steps.
pub(crate) fn compose<R: Ring>(
    ring: &R,
    outer: &R::Poly,
    count: usize,
    f: &R::Poly,
    len: usize,
) -> Outcome<R::Poly> {
    let block = count.isqrt().max(1);
    let powers = powers(ring, f, block, len)?;
    let mut sum = ring.constant(&Rat::zero());
    for start in (0..count.min(len)).step_by(block).rev() {
        sum = ring.mul(&sum, &powers[block], len - start)?;
        for (k, power) in powers[..block].iter().enumerate() {
            let coefficient = ring.slice(outer, start + k, start + k + 1);
            sum = ring.add(&sum, &ring.mul(&coefficient, power, len - start)?);
        }
    }
    Ok(sum)
}

/// `g/x`, where `g` is the compositional inverse of `x f` and `f(0) = 1`.
///
/// Lagrange's formula `n [x^n] g = [x^(n-1)] f^(-n)`, with the powers split into baby and giant
/// steps (Johansson, "A fast algorithm for reversion of power series").
pub(crate) fn revert<R: Ring>(ring: &R, f: &R::Poly, len: usize) -> Outcome<R::Poly> {
    let block = len.isqrt().max(1);
    let powers = powers(ring, &inverse(ring, f, len)?, block, len)?;
    let mut giant = powers[0].clone();
    let mut terms = Vec::with_capacity(len);
    for n in 1..=len {
        if n % block == 0 {
            giant = ring.mul(&giant, &powers[block], len)?;
        }
        terms.push(ring.product_term(&giant, &powers[n % block], n - 1)?);
    }
    Ok(ring.slice(&ring.integral(&ring.assemble(&terms)), 1, len + 1))
}
