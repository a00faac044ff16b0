//! The zero test for algebraic numbers, by Liouville's inequality.
//!
//! Let `x = a/b` with algebraic integers whose conjugates are at most A and B in size, in a field
//! of degree D. Unless a is 0, the product of its conjugates is at least 1 in size, and so
//! `|x| >= 1/(A^(D - 1) B)`. An interval below that bound proves that x is 0.

use super::root::Root;
use super::{Atom, Constant, Powers};
use crate::numeric::number::{Definition, Number};
use genfun_series::{Int, Poly, Rat};
use std::collections::{BTreeMap, BTreeSet};

/// The most bits with which the bound is reached for.
const MAX_PRECISION: f64 = 40_000.0;
/// The same with cosines, whose digits cost far more than those of roots.
const MAX_CIRCULAR_PRECISION: f64 = 4000.0;

/// The binary logarithms of A and B. Neither is negative.
#[derive(Clone, Copy, Default)]
struct Sizes {
    num: f64,
    den: f64,
}

impl Sizes {
    /// The k-th root of `a/b` is that of `a b^(k - 1)`, over b.
    fn pow(self, exponent: &Rat) -> Sizes {
        let base =
            if exponent.is_negative() { Sizes { num: self.den, den: self.num } } else { self };
        let (size, whole) = (exponent.abs().to_f64(), Rat::from(exponent.abs().ceil()).to_f64());
        Sizes { num: base.num * size + base.den * (whole - size).max(0.0), den: base.den * whole }
    }
}

/// What generates a field that holds all numbers that were met.
#[derive(Default)]
struct Generators<'a> {
    /// The degree of the root that is taken of each atom.
    radicals: BTreeMap<&'a Atom, Int>,
    /// The cosines are those of multiples of pi over this.
    divisions: Option<Int>,
    /// The roots of each polynomial, each with whether its conjugate is meant.
    roots: BTreeMap<&'a [Rat], BTreeSet<(&'a Number, bool)>>,
    has_imaginary_unit: bool,
}

impl<'a> Generators<'a> {
    fn degree(&self) -> f64 {
        let degrees = self.radicals.values().chain(&self.divisions);
        let mut degree: f64 = degrees.map(|degree| degree.log2().exp2()).product();
        for (coeffs, roots) in &self.roots {
            // Each root leaves a polynomial of one degree less for the next.
            degree *= (1..coeffs.len()).rev().take(roots.len()).map(|d| d as f64).product::<f64>();
        }
        if self.has_imaginary_unit { 2.0 * degree } else { degree }
    }

    /// The sizes of a number and of its conjugate, which share a rational integer as denominator.
    fn number(&mut self, number: &'a Number) -> Option<Sizes> {
        match number.definition() {
            Definition::Root(rectangle, coeffs) => {
                let known = self.roots.entry(coeffs).or_default();
                known.extend([(number, false), (number, !rectangle.is_real())]);
                // Cauchy's bound: a root times the leading coefficient is at most twice the height.
                let p = Poly::from_rats(coeffs).primitive();
                Some(Sizes { num: p.height() as f64 + 1.0, den: p.leading().log2() })
            }
            Definition::Polynomial(root, coeffs) => {
                let (root, p) = (self.number(root)?, Poly::from_rats(coeffs));
                let (degree, length) = (p.degree() as f64, p.length().max(1) as f64);
                let num = p.height() as f64 + length.log2() + degree * root.num.max(root.den);
                Some(Sizes { num, den: p.den().log2() + degree * root.den })
            }
            _ => None,
        }
    }

    fn atom(&mut self, atom: &'a Atom) -> Option<Sizes> {
        match atom {
            Atom::Prime(p) => Some(Sizes { num: p.log2(), den: 0.0 }),
            Atom::Positive(x) => self.sum(x),
            Atom::Cos(angle) => {
                let parts = angle.half_turns()?.den().clone();
                self.divisions =
                    Some(self.divisions.as_ref().map_or(parts.clone(), |d| d.lcm(&parts)));
                // Twice the cosine is a sum of two roots of unity.
                Some(Sizes { num: 1.0, den: 1.0 })
            }
            Atom::Root(root) if let Root::Algebraic(number, _) = &**root => self.number(number),
            Atom::Norm(x) => Some(self.number(x)?.pow(&2.into())),
            Atom::Re(x) | Atom::Im(x) => {
                self.has_imaginary_unit |= matches!(atom, Atom::Im(_));
                self.number(x).map(|sizes| Sizes { num: sizes.num + 1.0, den: sizes.den + 1.0 })
            }
            _ => None,
        }
    }

    fn monomial(&mut self, powers: &'a Powers) -> Option<Sizes> {
        let mut product = Sizes::default();
        for (atom, exponent) in powers {
            let factor = self.atom(atom)?.pow(exponent);
            product = Sizes { num: product.num + factor.num, den: product.den + factor.den };
            let degree = self.radicals.entry(atom).or_insert_with(Int::one);
            *degree = degree.lcm(exponent.den());
        }
        Some(product)
    }

    /// The sizes of a sum, over the product of the denominators of its monomials.
    fn sum(&mut self, constant: &'a Constant) -> Option<Sizes> {
        let (mut den, mut largest) = (constant.common_denominator().log2(), f64::NEG_INFINITY);
        for (powers, c) in constant.terms() {
            let term = self.monomial(powers)?;
            den += term.den;
            largest = largest.max(c.log2() + term.num - term.den);
        }
        let count = constant.terms().len() as f64;
        Some(Sizes { num: (den + largest + count.log2()).max(0.0), den })
    }
}

impl Constant {
    /// Whether this is an algebraic number that is below Liouville's bound.
    fn is_algebraic_zero(&self) -> bool {
        let mut field = Generators::default();
        let Some(sizes) = field.sum(self) else { return false };
        // The margin covers the rounding of the floats.
        let bits = 1.001 * ((field.degree() - 1.0) * sizes.num + sizes.den) + 8.0;
        let precision = bits + 2.0 * sizes.num + 128.0;
        let most = if field.divisions.is_some() { MAX_CIRCULAR_PRECISION } else { MAX_PRECISION };
        precision <= most && self.ball((precision as u64).next_power_of_two()).magnitude() < -bits
    }

    /// Whether the algebraic coefficient of each product of other atoms is shown to be 0.
    pub(super) fn algebraic_parts_vanish(&self) -> bool {
        let mut parts = BTreeMap::<Powers, Constant>::new();
        for (powers, c) in self.terms() {
            let is_algebraic = |(atom, _): &(Atom, Rat)| Generators::default().atom(atom).is_some();
            let (algebraic, others) = powers.clone().into_iter().partition(is_algebraic);
            parts.entry(others).or_default().0.add_term(algebraic, c.clone());
        }
        parts.values().all(Constant::is_algebraic_zero)
    }
}
