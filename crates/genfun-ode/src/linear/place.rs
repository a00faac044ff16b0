//! Singular points, with conjugate ones taken together, and the field of values at each.

use super::roots::LETTER;
use genfun_calculus::jet;
use genfun_calculus::polynomials::{coefficients, degree, reduced_modulo};
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The zeros of a monic irreducible polynomial, or infinity.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub x: Symbol,
    /// That polynomial.
    pub factor: Option<Symbolic>,
}

/// The roots of a polynomial in the field of a place.
pub(super) struct FieldRoots {
    pub found: Vec<Symbolic>,
    /// Whether there is certainly no other.
    pub is_complete: bool,
}

/// A square root that needs no new radical, if there is one.
fn plain_square_root(value: &Symbolic) -> Option<Symbolic> {
    let root = value.either_square_root().ok()?;
    let is_whole =
        |term: &(genfun_symbolic::Monomial, Symbolic)| term.0.iter().all(|own| own.1.is_integer());
    let is_old = root.kernels().iter().all(|kernel| value.kernels().contains(kernel));
    (is_old && root.collect(|_| true).iter().all(is_whole)).then_some(root)
}

impl Place {
    /// What vanishes there once.
    pub fn gauge(&self) -> Result<Symbolic> {
        self.factor.clone().map_or_else(|| Symbolic::symbol(&self.x).recip(), Ok)
    }

    /// The value there of a rational function without a pole, as a polynomial of a low degree.
    pub fn value(&self, f: &Symbolic) -> Result<Symbolic> {
        match &self.factor {
            Some(factor) if f.has(&self.x) => reduced_modulo(f, factor, &self.x),
            _ => Ok(f.clone()),
        }
    }

    /// The v and the c with which a polynomial other than 0 starts as `c gauge^v`.
    pub fn lead(&self, p: &Symbolic) -> Result<(i64, Symbolic)> {
        let dense = |p: &Symbolic| coefficients(p, &self.x).map(genfun_algebra::Polynomial::new);
        let mut rest = dense(p)?;
        let Some(factor) = &self.factor else {
            let top = rest.coeffs().last().cloned().unwrap_or_default();
            return Ok((-(rest.degree() as i64), top));
        };
        let factor = dense(factor)?;
        for order in 0..=rest.degree() as i64 {
            let (quotient, remainder) = rest.div_rem(&factor)?;
            let value = Symbolic::symbol(&self.x).put_into(&remainder);
            if !value.zero_test().is_yes() {
                return Ok((order, value));
            }
            rest = quotient;
        }
        Err(Error::undecided("a coefficient cannot be told from 0"))
    }

    /// A square root of `a + b rho`, where `rho^2 = d` is the discriminant of a quadratic place.
    fn square_root(&self, factor: &Symbolic, value: &Symbolic) -> Result<Option<Symbolic>> {
        let rho = factor.derivative(&self.x)?;
        let d = self.value(&(&rho * &rho))?;
        let b = value.derivative(&self.x)?.scale(&Rat::new(1, 2));
        let a = value - &b * &rho;
        if b.is_zero() {
            let across = plain_square_root(&a.over(&d)?).map(|t| t * &rho);
            return Ok(plain_square_root(&a).or(across));
        }
        let Some(norm) = plain_square_root(&(&a * &a - &b * &b * d)) else { return Ok(None) };
        let halves = [&a + &norm, &a - &norm].map(|twice| twice.scale(&Rat::new(1, 2)));
        let s = halves.iter().find_map(plain_square_root);
        s.map(|s| Ok(b.over(&s)?.scale(&Rat::new(1, 2)) * &rho + s)).transpose()
    }

    /// The roots of a polynomial in [`LETTER`]. At one point they may bring in a square root.
    pub fn roots(&self, polynomial: &Symbolic) -> Result<FieldRoots> {
        let coeffs = coefficients(polynomial, &LETTER)?;
        let top = coeffs.last().expect("the polynomial is not 0");
        let coeffs: Vec<_> = coeffs.iter().map(|c| self.value(&c.over(top)?)).try_collect()?;
        let mut rest = coeffs.iter().rfold(Symbolic::default(), |sum, c| sum * jet(0) + c);
        let Some(factor) = self.factor.as_ref().filter(|own| own.as_linear(&self.x).is_none())
        else {
            let found = rest.roots(&LETTER)?.found.into_iter().map(|root| root.0).collect();
            return Ok(FieldRoots { found, is_complete: true });
        };
        let mut found = Vec::new();
        for (sum, _) in genfun_calculus::polynomials::monic_factors(&rest.clone(), &LETTER)?.1 {
            while let Some((_, offset)) = sum.as_linear(&LETTER)
                && rest.substitute(&LETTER, &-&offset)?.is_zero()
            {
                rest = rest.over(&sum)?;
                found.push(-offset);
            }
        }
        let is_complete = match &coefficients(&rest, &LETTER)?[..] {
            [_] => true,
            [c, b, _] if degree(factor, &self.x)? == 2 => {
                let centre = -b.scale(&Rat::new(1, 2));
                let square = self.value(&(&centre * &centre - c))?;
                found.extend(
                    self.square_root(factor, &square)?
                        .iter()
                        .flat_map(|s| [&centre + s, &centre - s]),
                );
                true
            }
            _ => false,
        };
        Ok(FieldRoots { found: found.into_iter().sorted().dedup().collect(), is_complete })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_calculus::testing::read_with;

    #[test]
    fn roots_are_found_in_a_quadratic_field() {
        let x = Symbol::above("x", 0.into());
        let read = |text| read_with(text, &[("x", Symbolic::symbol(&x)), ("s", jet(0))]);
        let place = Place { x: x.clone(), factor: Some(read("x^2 + 1")) };
        for (polynomial, expected) in [
            ("s^2 + 4", vec!["2*x", "-2*x"]),
            ("s^2 - 3 - 4*x", vec!["2 + x", "-2 - x"]),
            ("(s - 1)*(s - x)*(s - 2)", vec!["1", "2", "x"]),
            ("s^2 - 2", vec![]),
        ] {
            let roots = place.roots(&read(polynomial)).unwrap();
            assert_eq!(roots.found, expected.into_iter().map(read).sorted().collect_vec());
            assert!(roots.is_complete);
        }
        assert_eq!(place.lead(&read("(x^2 + 1)^2*x^3")).unwrap(), (2, read("-x")));
    }
}
