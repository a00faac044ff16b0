//! Powers such as `z^a`, whose place among the rational powers is not known.
//!
//! `z^(4 - pi)` is kept as a term at the power 4, though it is larger than z. So a series remembers
//! such factors of the terms that it leaves out.

use super::{Puiseux, Term, z};
use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_expr::{Error, Result};
use itertools::Itertools;
use std::collections::BTreeSet;

/// Products of such powers. The empty product stands for the terms that have none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Families(BTreeSet<Symbolic>);

fn is_power(kernel: &Kernel) -> bool {
    matches!(kernel.kind(), Kind::Power(base, _) if *base == z())
}

impl Families {
    pub fn of(terms: &[Term]) -> Families {
        let (varying, plain): (Vec<_>, Vec<_>) =
            terms.iter().partition(|term| term.1.has(&Symbol::Variable));
        let parts = varying.into_iter().flat_map(|term| term.1.collect(is_power));
        let factors = parts.map(|part| Symbolic::monomial(part.0));
        Families(factors.chain(plain.first().map(|_| 1.into())).collect())
    }

    /// Those of a product. A series of which nothing is known counts as having no such power.
    pub fn times(&self, other: &Families) -> Families {
        if self.0.is_empty() || other.0.is_empty() {
            return Families(&self.0 | &other.0);
        }
        Families(self.0.iter().cartesian_product(&other.0).map(|(a, b)| a * b).collect())
    }
}

impl Puiseux {
    /// The families of all terms, known or not.
    pub(super) fn families(&self) -> Families {
        Families(&Families::of(&self.terms).0 | &self.tail.0)
    }

    /// The products of powers such as `z^a`, or 1, that the unknown terms may have as factors.
    pub fn tail_factors(&self) -> impl Iterator<Item = &Symbolic> {
        self.tail.0.iter()
    }

    /// The same series, whose unknown terms may also be of these families.
    pub(super) fn with_tail(mut self, tail: Families) -> Puiseux {
        if self.precision.is_some() {
            self.tail.0.extend(tail.0);
        }
        self
    }

    /// The same series, whose unknown terms may also be like those of another.
    pub(super) fn ending_like(self, other: &Puiseux) -> Puiseux {
        self.with_tail(other.tail.clone())
    }

    /// Fails if a term may have a power such as `z^a`, and so be larger than earlier ones.
    pub fn check_ordered(&self) -> Result<()> {
        let varying = self.terms.iter().map(|term| &term.1).filter(|c| c.has(&Symbol::Variable));
        if varying.chain(&self.tail.0).flat_map(Symbolic::kernels).any(|own| is_power(&own)) {
            let message = "the order of the terms depends on an exponent that is not rational";
            return Err(Error::unsupported(message).help("give it a value, as in --at a=1/2"));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Window;
    use genfun_series::Meter;

    #[test]
    fn a_power_that_is_cut_off_is_remembered_until_it_cancels() {
        let (meter, power) = (Meter::default(), z().power(&Symbolic::parameter("a")).unwrap());
        let window = Window::new(4, &meter);
        let endless = Puiseux::variable().exp(window).unwrap();
        let mixed = endless.add(&Puiseux::monomial(power.clone(), 40.into()));
        assert!(mixed.mul(&endless, window).unwrap().check_ordered().is_err());
        let restored = endless.scale(&power).scale(&power.recip().unwrap());
        assert!(restored.check_ordered().is_ok());
    }
}
