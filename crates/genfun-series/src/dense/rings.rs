//! The two rings that Newton's iteration runs in.

use super::newton::Ring;
use crate::modular::{Field, ntt::Transform};
use crate::{Budget, Int, Poly, Rat, SeriesError};

/// Polynomials over the rationals, within a memory budget.
impl Ring for Budget<'_> {
    type Poly = Poly;

    fn constant(&self, value: &Rat) -> Poly {
        Poly::constant(value.clone())
    }

    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        a + b
    }

    fn scale(&self, a: &Poly, factor: &Rat) -> Poly {
        a.scale(factor)
    }

    fn mul(&self, a: &Poly, b: &Poly, len: usize) -> Result<Poly, SeriesError> {
        self.product(a, b, len)
    }

    fn slice(&self, a: &Poly, start: usize, end: usize) -> Poly {
        a.slice(start..end)
    }

    fn shift_up(&self, a: &Poly, places: usize) -> Poly {
        a.shift_up(places)
    }

    fn derivative(&self, a: &Poly) -> Poly {
        a.derivative()
    }

    fn integral(&self, a: &Poly) -> Poly {
        a.integral()
    }

    fn product_term(&self, a: &Poly, b: &Poly, power: usize) -> Result<Poly, SeriesError> {
        self.check()?;
        let mut sum = Int::zero();
        for (i, c) in a.nums().iter().enumerate().take(power + 1) {
            b.nums().get(power - i).into_iter().for_each(|d| sum.add_mul(c, d));
        }
        Ok(Poly::over(vec![sum], a.den() * b.den()))
    }

    fn assemble(&self, constants: &[Poly]) -> Poly {
        Poly::from_rats(&constants.iter().map(|c| c.coeff(0)).collect::<Vec<_>>())
    }
}

/// Polynomials modulo a transform prime, up to a fixed length.
pub(crate) struct Residues<'a> {
    transform: Transform,
    budget: Budget<'a>,
    /// `reciprocals[k]` is `1/(k + 1)`.
    reciprocals: Vec<u64>,
}

impl<'a> Residues<'a> {
    pub(crate) fn new(field: Field, len: usize, budget: Budget<'a>) -> Self {
        let integers = (1..=len as u64 + 1).map(|k| field.load(k));
        let mut reciprocals = vec![field.one()];
        integers
            .clone()
            .enumerate()
            .for_each(|(i, k)| reciprocals.push(field.mul(reciprocals[i], k)));
        let mut inverse_factorial = field.inv(reciprocals.pop().unwrap_or_default());
        for (factorial, k) in reciprocals.iter_mut().rev().zip(integers.rev()) {
            *factorial = field.mul(*factorial, inverse_factorial);
            inverse_factorial = field.mul(inverse_factorial, k);
        }
        Residues { transform: Transform::new(field, 2 * len), budget, reciprocals }
    }

    fn field(&self) -> &Field {
        &self.transform.field
    }

    /// Multiplies the coefficient of `x^k` by `k! scale^k`.
    pub(crate) fn times_weights(&self, a: &mut [u64], scale: u64) {
        let field = self.field();
        self.weigh(a, |k| field.mul(field.load(k as u64 + 1), field.load(scale)));
    }

    /// Divides the coefficient of `x^k` by `k! scale^k`.
    pub(crate) fn over_weights(&self, a: &mut [u64], scale: u64) {
        let inverse = self.field().inv(self.field().load(scale));
        self.weigh(a, |k| self.field().mul(self.reciprocals[k], inverse));
    }

    fn weigh(&self, a: &mut [u64], ratio: impl Fn(usize) -> u64) {
        let mut weight = self.field().one();
        for (k, c) in a.iter_mut().enumerate() {
            *c = self.field().mul(*c, weight);
            weight = self.field().mul(weight, ratio(k));
        }
    }
}

impl Ring for Residues<'_> {
    type Poly = Vec<u64>;

    fn constant(&self, value: &Rat) -> Vec<u64> {
        vec![self.field().load_rat(value).expect("denominators are smaller than the prime")]
    }

    fn add(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let (mut sum, short) = if a.len() >= b.len() { (a.clone(), b) } else { (b.clone(), a) };
        sum.iter_mut().zip(short).for_each(|(x, &y)| *x = self.field().add(*x, y));
        sum
    }

    fn scale(&self, a: &Vec<u64>, factor: &Rat) -> Vec<u64> {
        let factor = self.constant(factor)[0];
        a.iter().map(|&c| self.field().mul(c, factor)).collect()
    }

    fn mul(&self, a: &Vec<u64>, b: &Vec<u64>, len: usize) -> Result<Vec<u64>, SeriesError> {
        self.budget.check()?;
        Ok(self.transform.product(a, b, len))
    }

    fn slice(&self, a: &Vec<u64>, start: usize, end: usize) -> Vec<u64> {
        a.iter().take(end).skip(start).copied().collect()
    }

    fn shift_up(&self, a: &Vec<u64>, places: usize) -> Vec<u64> {
        [&vec![0; places][..], a].concat()
    }

    fn derivative(&self, a: &Vec<u64>) -> Vec<u64> {
        let field = self.field();
        (1..a.len()).map(|k| field.mul(a[k], field.load(k as u64))).collect()
    }

    fn integral(&self, a: &Vec<u64>) -> Vec<u64> {
        let terms = a.iter().zip(&self.reciprocals).map(|(&c, &r)| self.field().mul(c, r));
        std::iter::once(0).chain(terms).collect()
    }

    fn product_term(
        &self,
        a: &Vec<u64>,
        b: &Vec<u64>,
        power: usize,
    ) -> Result<Vec<u64>, SeriesError> {
        self.budget.check()?;
        let reversed: Vec<u64> =
            (0..=power).rev().map(|k| b.get(k).copied().unwrap_or(0)).collect();
        Ok(vec![self.field().dot(a, &reversed)])
    }

    fn assemble(&self, constants: &[Vec<u64>]) -> Vec<u64> {
        constants.concat()
    }
}
