//! A constant taken apart, for a field that computes with its atoms.

use super::{Atom, Constant};
use genfun_series::Rat;

/// The most bits of the degree of a root that is taken apart: of an atom, and of a base. A higher
/// root, such as the exponential of a long decimal, is left whole.
const MAX_DEGREE_BITS: [u64; 2] = [10, 29];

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
            let is_base = matches!(atom, Atom::Prime(_) | Atom::Positive(_));
            let part = match atom {
                _ if exponent.den().bits() > MAX_DEGREE_BITS[usize::from(is_base)] => {
                    let power = Constant::atom_power(atom.clone(), exponent.clone());
                    return (Part::Atom(power), Rat::one());
                }
                Atom::Prime(p) => Part::Base(p.clone().into()),
                Atom::Positive(base) => Part::Base(base.clone()),
                _ => Part::Atom(Constant::atom(atom.clone())),
            };
            (part, exponent.clone())
        };
        self.terms().map(|(powers, c)| (c.clone(), powers.iter().map(part).collect())).collect()
    }
}
