//! Factoring polynomials modulo a prime (Cantor and Zassenhaus).

use super::Field;
use crate::{Budget, Int, Poly, SeriesError};

/// Polynomials over a prime field, lowest power first and without leading zeros.
#[derive(Clone, Copy)]
pub(crate) struct Polys(pub Field);

fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    while a.pop_if(|c| *c == 0).is_some() {}
    a
}

impl Polys {
    /// The image of a polynomial with integer coefficients.
    pub fn load(&self, f: &Poly) -> Vec<u64> {
        trimmed(f.nums().iter().map(|c| self.0.load_int(c)).collect())
    }

    pub(crate) fn store(&self, a: &[u64]) -> Poly {
        Poly::from_ints(a.iter().map(|&c| Int::from(self.0.value(c))).collect())
    }

    /// Subtracts `factor x^shift b`.
    fn subtract(&self, a: &mut Vec<u64>, b: &[u64], factor: u64, shift: usize) {
        a.resize(a.len().max(b.len() + shift), 0);
        a[shift..].iter_mut().zip(b).for_each(|(x, &y)| *x = self.0.sub(*x, self.0.mul(y, factor)));
    }

    fn minus_product(&self, mut a: Vec<u64>, b: &[u64], c: &[u64]) -> Vec<u64> {
        c.iter().enumerate().for_each(|(shift, &factor)| self.subtract(&mut a, b, factor, shift));
        trimmed(a)
    }

    fn scale(&self, a: &[u64], factor: u64) -> Vec<u64> {
        a.iter().map(|&c| self.0.mul(c, factor)).collect()
    }

    pub fn div_rem(&self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let leading = b[b.len() - 1];
        let unit = if leading == self.0.one() { leading } else { self.0.inv(leading) };
        let (mut quotient, mut rest) = (vec![0; (a.len() + 1).saturating_sub(b.len())], a.to_vec());
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = self.0.mul(rest[shift + b.len() - 1], unit);
            self.subtract(&mut rest, b, quotient[shift], shift);
        }
        (quotient, trimmed(rest))
    }

    pub(crate) fn mul_mod(&self, a: &[u64], b: &[u64], modulus: &[u64]) -> Vec<u64> {
        self.div_rem(
            &self.minus_product(Vec::new(), a, &self.scale(b, self.0.neg(self.0.one()))),
            modulus,
        )
        .1
    }

    fn pow_mod(&self, a: &Vec<u64>, exponent: u64, modulus: &[u64]) -> Vec<u64> {
        crate::power(a, exponent, vec![self.0.one()], |a, b| {
            Ok::<_, ()>(self.mul_mod(a, b, modulus))
        })
        .unwrap_or_default()
    }

    /// The monic gcd, and the factor of `b` in Bezout's identity for it.
    fn euclid(&self, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let (mut a, mut b, mut u, mut v) = (a.to_vec(), b.to_vec(), Vec::new(), vec![self.0.one()]);
        while !b.is_empty() {
            let (quotient, rest) = self.div_rem(&a, &b);
            let next = self.minus_product(u, &v, &quotient);
            (a, b, u, v) = (b, rest, v, next);
        }
        let unit = self.0.inv(a[a.len() - 1]);
        (self.scale(&a, unit), self.scale(&u, unit))
    }

    pub fn gcd(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.euclid(a, b).0
    }

    pub fn inverse(&self, a: &[u64], modulus: &[u64]) -> Vec<u64> {
        self.euclid(modulus, a).1
    }

    /// The monic irreducible factors of a squarefree polynomial.
    pub fn factor(&self, f: &[u64], budget: Budget) -> Result<Vec<Vec<u64>>, SeriesError> {
        let (one, prime) = (self.0.one(), self.0.modulus());
        let f = &self.gcd(f, &[]);
        let step = self.pow_mod(&vec![0, one], prime, f);
        let mut rows = vec![vec![one]];
        for k in 1..f.len() {
            budget.check()?;
            rows.push(self.mul_mod(&rows[k - 1], &step, f));
        }
        let frobenius = |a: &[u64]| {
            let mut image = Vec::new();
            a.iter()
                .zip(&rows)
                .for_each(|(&c, row)| self.subtract(&mut image, row, self.0.neg(c), 0));
            trimmed(image)
        };
        let (mut factors, mut rest, mut power) = (Vec::new(), f.clone(), vec![0, one]);
        for degree in 1.. {
            if 2 * degree >= rest.len() {
                break;
            }
            power = frobenius(&power);
            let product = self.gcd(&rest, &self.minus_product(power.clone(), &[0, one], &[one]));
            rest = self.div_rem(&rest, &product).0;
            // Factors of one degree are told apart by whether the norm of x + c is a square.
            let mut pending = vec![product];
            for c in 1.. {
                let Some(part) = pending.pop() else { break };
                budget.check()?;
                if part.len() <= degree + 1 {
                    factors.extend((part.len() > 1).then_some(part));
                    continue;
                }
                let conjugates =
                    std::iter::successors(Some(vec![self.0.load(c), one]), |a| Some(frobenius(a)));
                let norm = conjugates
                    .take(degree)
                    .fold(vec![one], |norm, a| self.mul_mod(&norm, &a, &part));
                let half = self.gcd(
                    &part,
                    &self.minus_product(self.pow_mod(&norm, prime / 2, &part), &[one], &[one]),
                );
                pending.extend([self.div_rem(&part, &half).0, half]);
            }
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(factors)
    }
}
