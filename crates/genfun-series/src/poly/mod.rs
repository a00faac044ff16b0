//! Polynomials over the rationals.

mod factor;
mod gcd;
mod roots;

use crate::{Int, Rat, backend, parallel};
use std::convert::Infallible;
use std::ops::{Add, Mul, Neg};

/// A factor with at most this many terms is multiplied or divided term by term.
pub(crate) const SPARSE_TERMS: usize = 12;

/// A polynomial, stored as integer coefficients over their least common denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly {
    nums: Vec<Int>,
    den: Int,
}

impl Default for Poly {
    fn default() -> Poly {
        Poly { nums: Vec::new(), den: Int::one() }
    }
}

impl Poly {
    /// The zero polynomial.
    pub fn zero() -> Poly {
        Poly::default()
    }

    /// The constant 1.
    pub fn one() -> Poly {
        Poly::constant(Rat::one())
    }

    /// The variable.
    pub fn x() -> Poly {
        Poly::from_small(&[0, 1])
    }

    /// A constant.
    pub fn constant(value: Rat) -> Poly {
        Poly::lowest(vec![value.num().clone()], value.den().clone())
    }

    /// From small coefficients, lowest power first.
    pub fn from_small(coefficients: &[i64]) -> Poly {
        Poly::from_ints(coefficients.iter().map(|&c| c.into()).collect())
    }

    /// From integer coefficients, lowest power first.
    pub fn from_ints(nums: Vec<Int>) -> Poly {
        Poly::lowest(nums, Int::one())
    }

    /// From coefficients, lowest power first.
    pub fn from_rats(coefficients: &[Rat]) -> Poly {
        let den = coefficients.iter().rev().fold(Int::one(), |den, c| den.lcm(c.den()));
        let nums = parallel::map(coefficients, den.bits(), |c| c.num() * den.div_exact(c.den()));
        Poly::lowest(nums, den)
    }

    /// From numerators over a positive denominator that has no factor common to them all.
    fn lowest(mut nums: Vec<Int>, den: Int) -> Poly {
        while nums.last().is_some_and(Int::is_zero) {
            nums.pop();
        }
        if nums.is_empty() { Poly::zero() } else { Poly { nums, den } }
    }

    /// From numerators over any denominator other than 0.
    pub fn over(nums: Vec<Int>, den: Int) -> Poly {
        if den.is_negative() {
            return Poly::over(nums.into_iter().map(Neg::neg).collect(), -den);
        }
        let Poly { nums, den } = Poly::lowest(nums, den);
        // The highest terms tend to need the whole denominator, so they give a good first guess.
        let guess = nums
            .iter()
            .rev()
            .take(4)
            .fold(den.clone(), |g, c| if g.is_one() { g } else { g.gcd(c) });
        if guess.is_one() {
            return Poly { nums, den };
        }
        let parts = parallel::map(&nums, guess.bits(), |c| c.div_mod(&guess));
        let common = parts.iter().fold(guess.clone(), |g, (_, rest)| g.gcd(rest));
        let excess = guess.div_exact(&common);
        let nums = parts.into_iter().map(|(q, rest)| q * &excess + rest.div_exact(&common));
        Poly { nums: nums.collect(), den: den.div_exact(&common) }
    }

    /// The numerators over [`Poly::den`], lowest power first.
    pub fn nums(&self) -> &[Int] {
        &self.nums
    }

    /// The least common denominator.
    pub fn den(&self) -> &Int {
        &self.den
    }

    /// The degree plus one, and 0 for the zero polynomial.
    pub fn length(&self) -> usize {
        self.nums.len()
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.length().saturating_sub(1)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.nums.is_empty()
    }

    /// The value, if this is a constant.
    pub fn as_constant(&self) -> Option<Rat> {
        (self.length() <= 1).then(|| self.coeff(0))
    }

    /// The lowest power that occurs, and 0 for the zero polynomial.
    pub fn valuation(&self) -> usize {
        self.nums.iter().position(|c| !c.is_zero()).unwrap_or(0)
    }

    /// The number of terms other than 0.
    pub fn term_count(&self) -> usize {
        self.nums.iter().filter(|c| !c.is_zero()).count()
    }

    /// The bits of the largest numerator.
    pub fn height(&self) -> u64 {
        self.nums.iter().map(Int::bits).max().unwrap_or(0)
    }

    /// The bits of all numerators and the denominator.
    pub fn bits(&self) -> u64 {
        self.nums.iter().map(Int::bits).sum::<u64>() + self.den.bits()
    }

    /// A coefficient.
    pub fn coeff(&self, power: usize) -> Rat {
        self.nums.get(power).map_or_else(Rat::zero, |c| Rat::new(c.clone(), self.den.clone()))
    }

    /// All coefficients, lowest power first.
    pub fn coeffs(&self) -> Vec<Rat> {
        parallel::map(&self.nums, 8 * self.den.bits(), |c| Rat::new(c.clone(), self.den.clone()))
    }

    /// The powers that occur with their coefficients, lowest first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, Rat)> + '_ {
        (0..self.length()).filter(|&k| !self.nums[k].is_zero()).map(|k| (k, self.coeff(k)))
    }

    /// The coefficient of the highest power.
    pub fn leading(&self) -> Rat {
        self.coeff(self.degree())
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Poly {
        if factor.is_one() {
            return self.clone();
        }
        let shared = factor.num().gcd(&self.den);
        let multiplier = factor.num().div_exact(&shared);
        let nums = self.nums.iter().map(|c| c * &multiplier).collect();
        let Poly { nums, den } = Poly::over(nums, factor.den().clone());
        Poly::lowest(nums, den * self.den.div_exact(&shared))
    }

    /// The product with `x^places`.
    pub fn shift_up(&self, places: usize) -> Poly {
        let zeros = std::iter::repeat_n(Int::zero(), places);
        Poly::lowest(zeros.chain(self.nums.iter().cloned()).collect(), self.den.clone())
    }

    /// The terms with powers in `range`, divided by the lowest power of the range.
    pub fn slice(&self, range: std::ops::Range<usize>) -> Poly {
        let end = range.end.min(self.length());
        let nums = self.nums[range.start.min(end)..end].to_vec();
        if end == self.length() && range.start <= self.valuation() {
            Poly::lowest(nums, self.den.clone())
        } else {
            Poly::over(nums, self.den.clone())
        }
    }

    /// The terms below `x^len`.
    pub fn truncate(&self, len: usize) -> Poly {
        self.slice(0..len)
    }

    /// The terms of the product below `x^len`.
    pub fn mul_truncated(&self, other: &Poly, len: usize) -> Poly {
        crate::checkpoint();
        if self.is_zero() || other.is_zero() {
            return Poly::zero();
        }
        let len = len.min(self.length() + other.length() - 1);
        let mut a = &self.nums[..len.min(self.length())];
        let mut b = &other.nums[..len.min(other.length())];
        let count = |p: &[Int]| p.iter().filter(|c| !c.is_zero()).count();
        if count(a) > count(b) {
            std::mem::swap(&mut a, &mut b);
        }
        let nums = if count(a) <= SPARSE_TERMS {
            let mut nums = vec![Int::zero(); len];
            for (i, c) in a.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                nums[i..].iter_mut().zip(b).for_each(|(sum, d)| sum.add_mul(c, d));
            }
            nums
        } else {
            backend::convolve(a, b, len)
        };
        Poly::over(nums, &self.den * &other.den)
    }

    /// A power. The caller checks its size.
    pub fn pow(&self, exponent: u64) -> Poly {
        let Ok(power) =
            crate::power(self, exponent, Poly::one(), |a, b| Ok::<_, Infallible>(a * b));
        power
    }

    /// The derivative.
    pub fn derivative(&self) -> Poly {
        let nums = self.nums.iter().enumerate().skip(1).map(|(k, c)| c * Int::from(k));
        Poly::over(nums.collect(), self.den.clone())
    }

    /// The integral from 0.
    pub fn integral(&self) -> Poly {
        self.divide_terms(|k| k as i64 + 1).shift_up(1)
    }

    /// Divides the coefficient of `x^k` by `divisor(k)`, which may be 0 only where that is 0.
    pub fn divide_terms(&self, divisor: impl Fn(usize) -> i64) -> Poly {
        let parts: Vec<Rat> = (self.nums.iter().enumerate())
            .map(|(k, c)| if c.is_zero() { Rat::zero() } else { Rat::new(c.clone(), divisor(k)) })
            .collect();
        let Poly { nums, den } = Poly::from_rats(&parts);
        Poly::over(nums, den * &self.den)
    }

    /// Multiplies the coefficient of `x^k` by `factor(k)`.
    pub fn multiply_terms(&self, mut factor: impl FnMut(usize) -> Int) -> Poly {
        let nums = self.nums.iter().enumerate().map(|(k, c)| c * factor(k));
        Poly::over(nums.collect(), self.den.clone())
    }

    /// The value at a point.
    pub fn eval(&self, x: &Rat) -> Rat {
        let (mut num, mut scale) = (Int::zero(), Int::one());
        for c in self.nums.iter().rev() {
            scale *= x.den();
            num *= x.num();
            num.add_mul(c, &scale);
        }
        Rat::new(num, scale * &self.den)
    }

    /// The value of the numerators' polynomial at an integer.
    pub fn eval_numerator(&self, x: &Int) -> Int {
        self.nums.iter().rev().fold(Int::zero(), |value, c| value * x + c)
    }

    /// `p(x + offset)`. Takes a number of additions quadratic in the degree.
    pub fn translate(&self, offset: i64) -> Poly {
        let mut nums = self.nums.clone();
        if offset != 0 {
            let offset = Int::from(offset);
            for start in 0..self.degree() {
                for k in (start..self.degree()).rev() {
                    let (low, high) = nums.split_at_mut(k + 1);
                    low[k].add_mul(&high[0], &offset);
                }
            }
        }
        Poly { nums, den: self.den.clone() }
    }

    /// `p(factor x)`.
    pub fn dilate(&self, factor: &Rat) -> Poly {
        let scale = factor.den().pow(self.degree() as u64);
        let mut weight = scale.clone();
        let mut nums = Vec::with_capacity(self.length());
        for (k, c) in self.nums.iter().enumerate() {
            if k > 0 {
                weight = weight.div_exact(factor.den()) * factor.num();
            }
            nums.push(c * &weight);
        }
        Poly::over(nums, scale * &self.den)
    }

    /// `p(inner)`.
    pub fn compose(&self, inner: &Poly) -> Poly {
        self.coeffs().into_iter().rev().fold(Poly::zero(), |sum, c| sum * inner + Poly::constant(c))
    }

    /// The coefficients in reverse order: `x^degree p(1/x)`.
    pub fn reversed(&self) -> Poly {
        Poly::lowest(self.nums.iter().rev().cloned().collect(), self.den.clone())
    }

    /// The largest `s` such that this is a polynomial in `x^s`, and 0 for a constant.
    pub fn stride(&self) -> usize {
        let powers = (0..self.length()).filter(|&k| !self.nums[k].is_zero());
        powers.fold(0, num_integer::gcd)
    }

    /// `p(x^stride)`.
    pub(crate) fn inflate(&self, stride: usize) -> Poly {
        let mut nums = vec![Int::zero(); self.degree() * stride + 1];
        nums.iter_mut().step_by(stride).zip(&self.nums).for_each(|(slot, c)| *slot = c.clone());
        Poly::lowest(nums, self.den.clone())
    }

    /// The inverse of [`Poly::inflate`].
    pub(crate) fn deflate(&self, stride: usize) -> Poly {
        Poly::lowest(self.nums.iter().step_by(stride).cloned().collect(), self.den.clone())
    }

    /// The polynomial of least degree that takes these values at these distinct points.
    pub fn interpolate(points: &[(Rat, Rat)]) -> Poly {
        let (mut result, mut basis) = (Poly::zero(), Poly::one());
        for (x, y) in points {
            result += basis.scale(&((y - result.eval(x)) / basis.eval(x)));
            basis = basis * Poly::from_rats(&[-x, Rat::one()]);
        }
        result
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        let (long, short) =
            if self.length() >= other.length() { (self, other) } else { (other, self) };
        let shared = long.den.gcd(&short.den);
        let (long_scale, short_scale) = (short.den.div_exact(&shared), long.den.div_exact(&shared));
        let mut nums = parallel::map(&long.nums, long_scale.bits(), |c| c * &long_scale);
        nums.iter_mut().zip(&short.nums).for_each(|(sum, c)| sum.add_mul(c, &short_scale));
        let Poly { nums, den } = Poly::over(nums, shared);
        Poly::lowest(nums, den * long_scale * short_scale)
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        self.mul_truncated(other, usize::MAX)
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly { nums: self.nums.iter().map(Neg::neg).collect(), den: self.den.clone() }
    }
}

crate::ring_ops!(Poly);

#[cfg(test)]
mod tests;
