//! The equations of Bessel and Airy.

use super::factor::Factor;
use super::numbers::{half, hypergeom, int, is_integer, looks_negative, square_root, upright};
use super::pair::{Fit, Pair};
use super::pullback::Invariant;
use genfun_calculus::polynomials::monic_factors;
use genfun_expr::{Result, Special, Special::*};
use genfun_series::Rat;
use genfun_symbolic::{Symbol, Symbolic};

const METHOD: &str = "Bessel's equation";

/// The equation of `0F1(1 + order; h)`, which has `h^2 R(h) = h + (order^2 - 1)/4`.
pub(super) struct Bessel {
    h: Symbolic,
    order: Symbolic,
}

impl Bessel {
    /// The equation in which `f^2 R(f)` has these coefficients, if one of the last two is 0.
    pub fn of(f: &Symbolic, [constant, linear, square]: &[Symbolic; 3]) -> Result<Option<Bessel>> {
        let difference = square_root(&(int(4) * constant + int(1)))?;
        Ok(match (linear.is_zero(), square.is_zero()) {
            (false, true) => Some(Bessel { h: linear * f, order: difference }),
            (true, false) => {
                Some(Bessel { h: half(half(square * f * f)), order: half(difference) })
            }
            _ => None,
        })
    }

    /// Ai and Bi at t, if `h = t^3/9` for a rational function t (9.2.7, 9.6.2).
    fn airy(&self, x: &Symbol) -> Result<Option<Pair>> {
        let third = Rat::new(1, 3);
        if self.order.as_rational().as_ref() != Some(&third) {
            return Ok(None);
        }
        let (unit, factors) = monic_factors(&(int(9) * &self.h), x)?;
        if factors.iter().any(|factor| factor.1 % 3 != 0) {
            return Ok(None);
        }
        let roots = factors.iter().map(|(factor, count)| factor.pow(&(count / 3).into()));
        let t = roots.product::<Result<Symbolic>>()? * unit.pow(&third)?;
        let at = |function: Special| Symbolic::special(function, std::slice::from_ref(&t));
        Ok(Some(Pair {
            method: "Airy's equation",
            fit: Fit::Named,
            functions: [at(AiryAi)?, at(AiryBi)?],
            factors: Default::default(),
            wronskian: (Symbolic::pi()?.recip()?, Factor::default()),
            argument: t,
        }))
    }

    /// J and Y at `2 sqrt(-h)`, or I and K at `2 sqrt(h)` (10.5.2, 10.28.2).
    fn cylinder(&self, x: &Symbol) -> Result<Pair> {
        let (kinds, size, wronskian) = match looks_negative(&self.h) {
            true => ([BesselJ, BesselY], -&self.h, int(2).over(&Symbolic::pi()?)?),
            false => ([BesselI, BesselK], self.h.clone(), int(-1)),
        };
        let t = upright(int(2) * size.either_square_root()?);
        let at = |kind: Special| Symbolic::special(kind, &[self.order.clone(), t.clone()]);
        let root = Factor::power(&t, &half(int(1)), x)?;
        Ok(Pair {
            method: METHOD,
            fit: Fit::Named,
            functions: [at(kinds[0])?, at(kinds[1])?],
            factors: [root.clone(), root],
            wronskian: (wronskian.over(&t)?, Factor::default()),
            argument: t,
        })
    }

    fn series(&self, x: &Symbol) -> Result<Pair> {
        let series = |e: Symbolic| hypergeom(&[], &[e + int(1)], &self.h);
        Pair::frobenius(
            (METHOD, Fit::Centred),
            (&self.h, x),
            &self.order,
            Factor::default(),
            series,
        )
    }

    pub fn pairs(&self, invariant: &Invariant) -> Result<Vec<Pair>> {
        let x = &invariant.x;
        // Bessel functions would branch at an ordinary point where their argument is 0.
        let needs_series =
            !is_integer(&self.order) && !invariant.ordinary_zeros(&self.h)?.is_empty();
        Ok(vec![match self.airy(x)? {
            Some(pair) => pair,
            None if needs_series => self.series(x)?,
            None => self.cylinder(x)?,
        }])
    }
}
