//! The roots of a polynomial whose coefficients are expressions.

use crate::zero::is_never_zero;
use crate::{Kind, Symbol, Symbolic};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use itertools::Itertools;

/// What the factors of a polynomial give.
#[derive(Default)]
pub struct Roots {
    /// The roots of the linear and quadratic factors and the real ones of the binomial factors,
    /// with their multiplicities. Some may be complex.
    pub found: Vec<(Symbolic, usize)>,
    /// Whether there are other roots, which are not real.
    pub has_complex: bool,
    /// Whether there are other roots, which may be real.
    pub has_others: bool,
}

impl Roots {
    /// Adds the roots of an irreducible polynomial.
    fn add(&mut self, coeffs: &[Symbolic], count: usize) -> Result<()> {
        let roots = match coeffs {
            [] | [_] => Vec::new(),
            [b, a] => vec![-b.over(a)?],
            [c, b, a] => {
                let root = (b * b - (a * c).scale(&4.into())).either_square_root()?;
                let factor = a.scale(&2.into()).recip()?;
                if root.is_zero() {
                    self.found.push((-b * factor, 2 * count));
                    return Ok(());
                }
                vec![(&root - b) * &factor, (-root - b) * factor]
            }
            [b, middle @ .., a] if middle.iter().all(Symbolic::is_zero) => {
                self.has_complex = true;
                let (power, degree) = (-b.over(a)?, coeffs.len() - 1);
                let root = || power.pow(&Rat::new(1, degree));
                match (degree % 2, power.sign()) {
                    (1, _) => vec![root()?],
                    (_, Some(std::cmp::Ordering::Less)) => Vec::new(),
                    _ => vec![root()?, -root()?],
                }
            }
            _ => {
                self.has_others = true;
                Vec::new()
            }
        };
        self.found.extend(roots.into_iter().map(|root| (root, count)));
        Ok(())
    }
}

impl Symbolic {
    /// An expression with the same real roots in a letter, in which `exp(x) - c` has become
    /// `x - log(c)` and `log(x) - c` has become `x - exp(c)`.
    pub fn unwrapped(&self, symbol: &Symbol) -> Result<Symbolic> {
        let mut parts = self.numerator().collect(|kernel| kernel.has(symbol));
        let plain = parts.extract_if(.., |part| part.0.is_empty()).next().unwrap_or_default().1;
        let Ok((monomial, factor)) = parts.into_iter().exactly_one() else {
            return Ok(self.clone());
        };
        let [(kernel, exponent)] = &monomial[..] else { return Ok(self.clone()) };
        let value = -plain.over(&factor)?;
        let may_be_positive =
            || value.zero_test().is_no() && value.sign().is_none_or(|s| s.is_gt());
        match kernel.kind() {
            Kind::Elementary(Elementary::Exp, x) if may_be_positive() => {
                (x.scale(exponent) - value.log()?).unwrapped(symbol)
            }
            Kind::Elementary(Elementary::Log, x) if exponent.is_one() => {
                (x - value.exp()?).unwrapped(symbol)
            }
            _ => Ok(self.clone()),
        }
    }

    /// The values of a letter at which the numerator is 0.
    pub fn roots(&self, symbol: &Symbol) -> Result<Roots> {
        let (factored, mut roots) = (self.numerator().factored(), Roots::default());
        for (kernel, exponent) in factored.monomial.iter().filter(|power| power.0.has(symbol)) {
            match exponent.to_i64() {
                _ if exponent.is_negative() => {}
                Some(count) if kernel.is(symbol) => roots.found.push((0.into(), count as usize)),
                _ if kernel.relation().is_none() && !kernel.is(symbol) && is_never_zero(kernel) => {
                }
                _ => roots.has_others = true,
            }
        }
        for (sum, count) in factored.sums.iter().filter(|sum| sum.0.has(symbol)) {
            match sum.as_polynomial(symbol) {
                Some(polynomial) => roots.add(polynomial.coeffs(), *count as usize)?,
                None => roots.has_others = true,
            }
        }
        Ok(roots)
    }
}
