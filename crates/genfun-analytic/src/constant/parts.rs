//! A constant taken apart, for a field that computes with its atoms.

use super::{Atom, Constant};
use genfun_series::Rat;

/// A factor of a term of a constant.
pub enum Part {
    /// A positive constant that stands under a root or a negative power.
    Base(Constant),
    /// A number that is not taken further apart.
    Atom(Constant),
}

impl Constant {
    /// The terms, each as a rational number and powers of parts.
    pub fn parts(&self) -> Vec<(Rat, Vec<(Part, Rat)>)> {
        let part = |(atom, exponent): (&Atom, &Rat)| {
            let part = match atom {
                Atom::Prime(p) => Part::Base(p.clone().into()),
                Atom::Positive(base) => Part::Base(base.clone()),
                _ => Part::Atom(Constant::atom(atom.clone())),
            };
            (part, exponent.clone())
        };
        self.terms().map(|(powers, c)| (c.clone(), powers.iter().map(part).collect())).collect()
    }
}
