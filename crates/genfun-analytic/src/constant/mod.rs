//! Real constants, as polynomials in numbers such as pi and log(2).

mod atom;
mod discrete;
mod elementary;
mod evaluate;
mod flow;
mod formula;
mod gammas;
mod identities;
mod parts;
mod polylog;
mod power;
mod print;
mod relations;
mod root;
mod separation;
mod sign;
mod solution;
mod special;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use atom::Atom;
pub use flow::Flow;
pub use formula::Formula;
pub use parts::Part;
pub(crate) use print::DEFAULT_DIGITS;

use genfun_algebra::Combination;
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use itertools::Itertools;
use std::ops::{Add, Mul, Neg};

/// The most bits of a rational number that a power or a factorial makes.
const MAX_BITS: f64 = 3e7;

/// A product of atoms, each with its exponent.
pub(crate) type Powers = Combination<Atom, Rat>;

/// A real number. `==` compares how two constants are written; [`Constant::zero_test`] of their
/// difference compares their values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Constant(Combination<Powers, Rat>);

/// Fails if a number of this many bits is past the limit.
fn afford(bits: f64) -> Result<()> {
    if bits <= MAX_BITS {
        Ok(())
    } else {
        Err(Error::fixed_limit("the length in bits of a number in an exact constant", MAX_BITS))
    }
}

/// Where both are there, replaces `Gamma(1 - x)` by `pi/(sin(pi x) Gamma(x))`, for x = 1/3, 1/4
/// and 1/6.
fn reflect_gammas(powers: &mut Powers) {
    // With x, the exponents of 2 and 3 in 1/sin(pi x), in halves.
    for (den, twos, threes) in [(3, 2, -1), (4, 1, 0), (6, 2, 0)] {
        let [low, high] = [1, den - 1].map(|num| Atom::Gamma(Rat::new(num, den)));
        if powers.get(&low).is_some()
            && let Some(exponent) = powers.remove(&high)
        {
            let [two, three] = [2, 3].map(|p: i32| Atom::Prime(p.into()));
            for (atom, halves) in [(low, -2), (Atom::Pi, 2), (two, twos), (three, threes)] {
                powers.add_term(atom, &exponent * Rat::new(halves, 2));
            }
        }
    }
}

impl<T: Into<Rat>> From<T> for Constant {
    fn from(value: T) -> Constant {
        Constant::term(Powers::default(), value.into())
    }
}

impl Constant {
    /// One term, with whole powers of primes moved into its coefficient, and those of algebraic
    /// roots lowered.
    fn term(mut powers: Powers, mut coefficient: Rat) -> Constant {
        if let Some(sum) = root::lowered(&powers, &coefficient) {
            return sum;
        }
        if powers.keys().filter(|atom| matches!(atom, Atom::Gamma(_))).count() > 1 {
            reflect_gammas(&mut powers);
        }
        let whole_part = |(atom, exponent): (&Atom, &Rat)| match (atom, exponent.floor().to_i64()) {
            (Atom::Prime(p), Some(whole)) if whole != 0 => Some((p.clone(), whole)),
            _ => None,
        };
        for (p, whole) in powers.iter().filter_map(whole_part).collect_vec() {
            coefficient = coefficient * Rat::from(p.clone()).pow(whole);
            powers.add_term(Atom::Prime(p), (-whole).into());
        }
        Constant(Combination::single(powers, coefficient))
    }

    fn terms(&self) -> impl ExactSizeIterator<Item = (&Powers, &Rat)> + Clone {
        self.0.iter()
    }

    /// The atoms of all terms, with their exponents.
    fn factors(&self) -> impl Iterator<Item = (&Atom, &Rat)> {
        self.terms().flat_map(|(powers, _)| powers)
    }

    pub(crate) fn atom(atom: Atom) -> Constant {
        Constant::atom_power(atom, Rat::one())
    }

    /// A power of an atom. Unless the exponent is a natural number, the atom is positive.
    pub(crate) fn atom_power(atom: Atom, exponent: Rat) -> Constant {
        Constant::term(Powers::single(atom, exponent), Rat::one())
    }

    /// Euler's constant.
    pub fn euler() -> Constant {
        Constant::atom(Atom::Euler)
    }

    /// The number pi.
    pub fn pi() -> Constant {
        Constant::atom(Atom::Pi)
    }

    /// Whether no term is left. A constant with terms may still be 0: see [`Constant::zero_test`].
    pub fn has_no_terms(&self) -> bool {
        self.0.is_empty()
    }

    /// The terms, each as a monomial with the coefficient 1 and its rational factor.
    ///
    /// The monomials need not be linearly independent.
    pub fn monomials(&self) -> impl Iterator<Item = (Constant, Rat)> {
        self.terms().map(|(powers, c)| (Constant::term(powers.clone(), Rat::one()), c.clone()))
    }

    /// Whether the language can write it.
    pub fn is_exact(&self) -> bool {
        self.factors().all(|(atom, _)| atom.has_name())
    }

    /// The value, if it is written as a rational number.
    pub fn as_rational(&self) -> Option<Rat> {
        match self.terms().at_most_one().ok()? {
            Some((powers, c)) => powers.is_empty().then(|| c.clone()),
            None => Some(Rat::zero()),
        }
    }

    /// The only term, if all its atoms are positive.
    fn as_product(&self) -> Option<(&Powers, &Rat)> {
        self.terms().exactly_one().ok().filter(|(powers, _)| powers.keys().all(Atom::is_positive))
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Constant {
        Constant(self.0.scaled(factor))
    }
}

/// The atom that a monomial is, if it is one.
fn single_atom(powers: &Powers) -> Option<&Atom> {
    let (atom, exponent) = powers.iter().exactly_one().ok()?;
    exponent.is_one().then_some(atom)
}

impl Add for &Constant {
    type Output = Constant;
    fn add(self, other: &Constant) -> Constant {
        Constant(self.0.plus(&other.0))
    }
}

impl Mul for &Constant {
    type Output = Constant;
    fn mul(self, other: &Constant) -> Constant {
        let pairs = itertools::iproduct!(self.terms(), other.terms());
        Constant(pairs.flat_map(|((a, r), (b, s))| Constant::term(a.plus(b), r * s).0).collect())
    }
}

impl Neg for &Constant {
    type Output = Constant;
    fn neg(self) -> Constant {
        self.scale(&(-1).into())
    }
}

genfun_series::ring_ops!(Constant);

impl std::iter::Sum for Constant {
    fn sum<I: Iterator<Item = Constant>>(terms: I) -> Constant {
        terms.reduce(|sum, term| sum + term).unwrap_or_else(|| 0.into())
    }
}

impl std::iter::Product for Constant {
    fn product<I: Iterator<Item = Constant>>(factors: I) -> Constant {
        factors.reduce(|product, factor| product * factor).unwrap_or_else(|| 1.into())
    }
}

#[cfg(test)]
mod tests;
