//! Shortens an expression by `sin^2 + cos^2 = 1`.

use crate::expanded::Expanded;
use crate::{Kernel, Symbolic};
use genfun_expr::Result;
use genfun_series::Rat;
use itertools::Itertools;

/// A denominator with more terms, counted with their multiplicities, is not searched for factors.
const MAX_DIVISOR_TERMS: u64 = 16;

/// The relation `dropped^2 = 1 - kept^2` between a sine and its cosine, in one direction.
struct Pythagoras {
    dropped: Kernel,
    kept: Symbolic,
}

impl Pythagoras {
    fn square(&self) -> Symbolic {
        Symbolic::from(1) - &self.kept * &self.kept
    }

    fn power(&self, exponent: Rat) -> Symbolic {
        Symbolic::monomial(vec![(self.dropped.clone(), exponent)])
    }

    /// A sum without the powers from the second on.
    fn lowered_sum(&self, sum: &Expanded) -> Result<Symbolic> {
        Symbolic::rebuild_sum(sum, &|kernel| *kernel == self.dropped, &mut |_, exponent| {
            let pairs = Rat::from((exponent / Rat::from(2)).floor()).max(Rat::zero());
            Ok(self.power(exponent - &pairs - &pairs) * self.square().formal_power(&pairs)?)
        })
    }

    /// The expression with each of its sums lowered.
    fn lowered(&self, f: &Symbolic) -> Result<Symbolic> {
        let (monomial, sum) = f.num().split_monomial();
        let mut value =
            self.lowered_sum(&sum)? * Symbolic::monomial(monomial).scale(f.num().unit());
        for (divisor, &count) in f.divisors() {
            value = value * self.lowered_sum(divisor)?.flipped().natural_power(count);
        }
        Ok(value)
    }

    /// A lowered expression in lowest terms: the dropped function leaves the denominator, so that
    /// all common factors cancel, and then takes back the factors `1 - kept^2`.
    fn cancelled(&self, f: &Symbolic) -> Result<Symbolic> {
        let lowest = f.num().ranges().find(|range| *range.0 == self.dropped).map(|range| range.1);
        let pairs = Rat::from((-lowest.unwrap_or_default() / Rat::from(2)).ceil()).max(Rat::zero());
        let mut above = f.numerator() * self.power(&pairs + &pairs);
        let mut below = self.square().formal_power(&-pairs)?;
        for (sum, count) in f.denominators() {
            let even = sum.powers_of(&self.dropped)?.remove(&Rat::zero()).unwrap_or_default();
            let conjugate = if even == sum { 1.into() } else { &even + &even - &sum };
            let norm = self.lowered_sum((sum * &conjugate).num())?;
            above = above * conjugate.natural_power(count);
            below = below * norm.formal_power(&-Rat::from(count))?;
        }
        let value = self.lowered_sum(above.num())? * below;
        let count = |shift: i32| {
            value.divisors().get((&self.kept + Symbolic::from(shift)).num()).copied().unwrap_or(0)
        };
        let pairs = count(1).min(count(-1));
        Ok(value
            * self.square().natural_power(pairs)
            * self.power(Rat::from(pairs) * Rat::from(-2)))
    }
}

impl Symbolic {
    /// The shortest of the forms that `sin^2 + cos^2 = 1` gives, for one angle after another.
    pub(crate) fn by_pythagoras(self) -> Result<Symbolic> {
        self.angles().iter().try_fold(self, |f, angle| {
            let (cos, sin) = angle.cos_sin()?;
            let mut forms = vec![f.clone()];
            for (dropped, kept) in [(&sin, &cos), (&cos, &sin)] {
                let Ok(dropped) = dropped.kernels().into_iter().exactly_one() else { continue };
                let relation = Pythagoras { dropped, kept: kept.clone() };
                let lowered = relation.lowered(&f)?;
                if lowered.is_zero() {
                    return Ok(lowered);
                }
                let is_whole = |sum: &Expanded| sum.root_of(&relation.dropped) == 1;
                let size: u64 =
                    lowered.divisors().iter().map(|(sum, count)| sum.len() as u64 * count).sum();
                let may_cancel =
                    size <= MAX_DIVISOR_TERMS && lowered.divisors().keys().all(is_whole);
                let cancelled = may_cancel.then(|| relation.cancelled(&lowered)).transpose()?;
                forms.extend([lowered].into_iter().chain(cancelled));
            }
            Ok(forms.into_iter().min_by_key(Symbolic::length).expect("there is a form"))
        })
    }
}
