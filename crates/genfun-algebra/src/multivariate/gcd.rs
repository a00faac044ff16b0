//! The heuristic gcd of Char, Geddes and Gonnet: put a large integer in for a variable, and read
//! the gcd from the digits of the gcd of the values.

use super::Multivariate;
use genfun_series::Int;

/// How many integers are tried for each variable.
const ATTEMPTS: u64 = 3;
/// The most bits of a value.
const MAX_BITS: u64 = 1 << 20;

impl Multivariate {
    /// An odd integer that is far above the coefficients, unless the values there are too long.
    pub(super) fn large_point(&self, variable: usize, spare_bits: u64) -> Option<Int> {
        let bits = self.height() + spare_bits;
        let length = bits.saturating_mul(self.highest()[variable] as u64);
        (length <= MAX_BITS).then(|| (&Int::from(37) << bits) + Int::from(2 * spare_bits + 29))
    }

    /// The value at an integer, of a polynomial without negative exponents.
    pub(super) fn at(&self, variable: usize, point: &Int) -> Self {
        Multivariate::new(self.0.iter().map(|(exponents, c)| {
            let mut others = exponents.clone();
            let power = std::mem::take(&mut others[variable]);
            (others, c * point.pow(power as u64))
        }))
    }

    /// The polynomial with the smallest coefficients that has this value at the point.
    pub(super) fn digits(&self, variable: usize, point: &Int) -> Self {
        let (half, mut terms) = (point >> 1, Vec::new());
        for (exponents, c) in &self.0 {
            let (mut rest, mut exponents) = (c.clone(), exponents.clone());
            while !rest.is_zero() {
                let (quotient, shifted_digit) = (rest + &half).div_mod(point);
                terms.push((exponents.clone(), shifted_digit - &half));
                exponents[variable] += 1;
                rest = quotient;
            }
        }
        Multivariate::new(terms)
    }

    /// Whether the quotient by this has no negative exponent.
    fn divides(&self, multiple: &Self) -> bool {
        let quotient = multiple.checked_div(self);
        quotient.is_some_and(|quotient| quotient.lowest().iter().all(|&exponent| exponent >= 0))
    }

    /// The greatest common divisor of polynomials without negative exponents, unless the heuristic
    /// fails. A result is checked by division.
    pub fn gcd(&self, other: &Self) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(self.max(other).clone());
        }
        let [(first, a), (second, b)] = [self, other].map(|p| p.clone().into_primitive());
        let content = first.gcd(&second);
        if a.is_constant() || b.is_constant() {
            return Some(Multivariate::constant(content, a.arity()));
        }
        let variable = a.highest().iter().position(|&degree| degree > 0)?;
        for attempt in 0..ATTEMPTS {
            let point = |p: &Self| p.large_point(variable, 4 + 16 * attempt);
            let point = point(&a)?.max(point(&b)?);
            let common = a.at(variable, &point).gcd(&b.at(variable, &point))?;
            let candidate = common.digits(variable, &point).into_primitive().1;
            if candidate.divides(&a) && candidate.divides(&b) {
                return Some(candidate.scaled(&content));
            }
        }
        None
    }
}
