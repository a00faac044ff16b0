//! Division, greatest common divisors and squarefree parts.

use crate::{Int, Poly, Rat};

impl Poly {
    /// The quotient and remainder by a polynomial other than 0.
    pub fn div_rem(&self, divisor: &Poly) -> (Poly, Poly) {
        if self.length() < divisor.length() {
            return (Poly::zero(), self.clone());
        }
        let primitive = divisor.primitive();
        let steps = self.length() - divisor.degree();
        let scale = primitive.nums[divisor.degree()].pow(steps as u64);
        let mut rest: Vec<Int> = self.nums.iter().map(|c| c * &scale).collect();
        let quotient = long_division(&mut rest, &primitive.nums).expect("the scale is enough");
        let den = scale * &self.den;
        let unit = primitive.leading() / divisor.leading();
        (Poly::over(quotient, den.clone()).scale(&unit), Poly::over(rest, den))
    }

    /// The quotient, if the division leaves no remainder.
    pub fn checked_div(&self, divisor: &Poly) -> Option<Poly> {
        if self.is_zero() {
            return Some(Poly::zero());
        }
        // By Gauss's lemma the quotient by a primitive divisor has integer coefficients.
        let primitive = divisor.primitive();
        let mut rest = self.nums.clone();
        let quotient = long_division(&mut rest, &primitive.nums)?;
        let unit = primitive.leading() / divisor.leading();
        rest.iter().all(Int::is_zero).then(|| Poly::over(quotient, self.den.clone()).scale(&unit))
    }

    /// The quotient by a divisor.
    pub fn div_exact(&self, divisor: &Poly) -> Poly {
        self.checked_div(divisor).expect("the divisor divides")
    }

    /// The multiple with coprime integer coefficients and a positive leading one.
    pub fn primitive(&self) -> Poly {
        let Some(leading) = self.nums.last() else { return Poly::zero() };
        let content =
            self.nums.iter().fold(leading.abs(), |g, c| if g.is_one() { g } else { g.gcd(c) });
        let unit = content * Int::from(leading.signum());
        Poly::from_ints(self.nums.iter().map(|c| c.div_exact(&unit)).collect())
    }

    /// The primitive greatest common divisor.
    ///
    /// The heuristic of Char, Geddes and Gonnet: read the divisor off the gcd of two values at a
    /// power of 2 above twice the coefficients. A candidate that divides both is the gcd.
    pub fn gcd(&self, other: &Poly) -> Poly {
        if self.is_zero() || other.is_zero() {
            return (self + other).primitive();
        }
        if self.length() == 1 || other.length() == 1 {
            return Poly::one();
        }
        let (a, b) = (self.primitive(), other.primitive());
        let mut width = a.height().max(b.height()) + 16;
        loop {
            let value = Int::pack(&a.nums, width).gcd(&Int::pack(&b.nums, width));
            let candidate = Poly::from_ints(value.unpack(width)).primitive();
            let divides = |p: &Poly| p.checked_div(&candidate).is_some();
            if candidate.length() == 1 || (divides(&a) && divides(&b)) {
                return candidate;
            }
            width *= 2;
        }
    }

    /// A least common multiple.
    pub fn lcm(&self, other: &Poly) -> Poly {
        self * other.div_exact(&self.gcd(other))
    }

    /// The inverse modulo a polynomial, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &Poly) -> Option<Poly> {
        let (mut a, mut b) = (modulus.clone(), self.div_rem(modulus).1);
        let (mut u, mut v) = (Poly::zero(), Poly::one());
        while !b.is_zero() {
            let unit = b.leading().recip();
            (b, v) = (b.scale(&unit), v.scale(&unit));
            let (quotient, rest) = a.div_rem(&b);
            (a, b, u, v) = (b, rest, v.clone(), u - quotient * v);
        }
        a.as_constant().map(|c| u.scale(&c.recip()))
    }

    /// The coprime primitive squarefree factors with their multiplicities (Musser's method).
    pub fn squarefree_factors(&self) -> Vec<(Poly, usize)> {
        let mut factors = Vec::new();
        let mut repeated = self.gcd(&self.derivative());
        if self.degree() == 0 {
            return factors;
        }
        let mut distinct = self.div_exact(&repeated).primitive();
        for multiplicity in 1.. {
            let again = distinct.gcd(&repeated);
            if again.degree() < distinct.degree() {
                factors.push((distinct.div_exact(&again), multiplicity));
            }
            if again.degree() == 0 {
                break;
            }
            repeated = repeated.div_exact(&again);
            distinct = again;
        }
        factors
    }

    /// The primitive polynomial with the same roots, each once.
    pub fn squarefree_part(&self) -> Poly {
        if self.is_zero() {
            Poly::zero()
        } else {
            self.div_exact(&self.gcd(&self.derivative())).primitive()
        }
    }

    /// How often `factor`, which is not constant, divides this, and what is left.
    pub fn remove_factor(&self, factor: &Poly) -> (usize, Poly) {
        let (mut count, mut rest) = (0, self.clone());
        while let Some(quotient) = rest.checked_div(factor).filter(|q| !q.is_zero()) {
            (count, rest) = (count + 1, quotient);
        }
        (count, rest)
    }

    /// The sum of the values at the roots of `modulus`, counted with multiplicity.
    pub fn trace(&self, modulus: &Poly) -> Rat {
        let product = (self * modulus.derivative()).div_rem(modulus).1;
        product.coeff(modulus.degree().saturating_sub(1)) / modulus.leading()
    }
}

/// Leaves the remainder in `rest`; gives up when a quotient coefficient is not an integer.
fn long_division(rest: &mut [Int], divisor: &[Int]) -> Option<Vec<Int>> {
    let leading = divisor.last()?;
    let mut quotient = vec![Int::zero(); (rest.len() + 1).checked_sub(divisor.len())?];
    let terms: Vec<_> = divisor.iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
    for k in (0..quotient.len()).rev() {
        quotient[k] = rest[k + divisor.len() - 1].checked_div(leading)?;
        let negated = -&quotient[k];
        terms.iter().for_each(|(i, c)| rest[k + i].add_mul(c, &negated));
    }
    Some(quotient)
}
