//! Exact arguments that a constant is 0. Each may fail to see a zero, and none sees a false one.

use super::sign::FIRST_PRECISION;
use super::{Atom, Constant, Powers, single_atom};
use crate::value::Value;
use genfun_algebra::Combination;
use genfun_series::{Int, Rat};

/// The most terms of a rewritten constant.
const MAX_TERMS: usize = 2000;
/// How often one argument may hand a constant on to the others.
const MAX_ROUNDS: u32 = 12;
/// The highest power that is taken of a cosine, a sine or the argument of an arc tangent.
const MAX_POWER: u64 = 128;

/// A sum of complex constants times `exp(i angle)`, by angle.
type Exponentials = Combination<Constant, Value>;

/// A cosine or a sine by Euler's formula, unless its angle is a rational multiple of pi.
fn euler_formula(atom: &Atom) -> Option<Exponentials> {
    let half = Constant::from(Rat::new(1, 2));
    let (angle, weight) = match atom {
        Atom::Cos(angle) => (angle, Value::real(half)),
        Atom::Sin(angle) => (angle, Value { re: 0.into(), im: -half }),
        _ => return None,
    };
    let is_turn = |(monomial, _): &(Constant, Rat)| *monomial == Constant::pi();
    let turn = Constant::pi().scale(&angle.monomials().filter(is_turn).map(|term| term.1).sum());
    let (rest, weight) = (angle - &turn, weight.mul(&Value::on_unit_circle(&turn)));
    (!rest.has_no_terms()).then(|| [(-&rest, weight.conjugate()), (rest, weight)].into())
}

/// One term with its cosines and sines multiplied out as exponentials.
fn term_as_exponentials(powers: &Powers, c: &Rat) -> Option<Exponentials> {
    let mut others = powers.clone();
    others.retain(|atom, _| euler_formula(atom).is_none());
    let mut product =
        Exponentials::from([(0.into(), Value::real(Constant::term(others, c.clone())))]);
    for (atom, exponent) in powers {
        let Some(factor) = euler_formula(atom) else { continue };
        for _ in 0..exponent.num().to_u64().filter(|count| *count <= MAX_POWER)? {
            for ((a, r), (b, s)) in itertools::iproduct!(std::mem::take(&mut product), &factor) {
                product.add_term(a + b, r.mul(s));
            }
            if product.len() > MAX_TERMS {
                return None;
            }
        }
    }
    Some(product)
}

impl Constant {
    /// Whether an exact argument shows that the value is 0.
    pub(super) fn vanishes_by_identities(&self) -> bool {
        self.vanishes_within(MAX_ROUNDS)
    }

    fn vanishes_within(&self, rounds: u32) -> bool {
        if self.has_no_terms() {
            return true;
        }
        if rounds == 0 || self.ball(FIRST_PRECISION).is_nonzero() {
            return false;
        }
        let vanishes = |part: &Constant| part.vanishes_within(rounds - 1);
        if self.is_equation_of_root() {
            return true;
        }
        // What is rewritten once is not rewritten again, which bounds the search.
        if rounds == MAX_ROUNDS
            && self
                .by_functional_equations()
                .chain(self.in_independent_gammas())
                .any(|new| vanishes(&new))
        {
            return true;
        }
        if let Some(cleared) = self.without_denominator() {
            return vanishes(&cleared) || self.algebraic_parts_vanish();
        }
        if let Some(weights) = self.weights_of_exponentials() {
            return weights.values().all(|weight| vanishes(&weight.re) && vanishes(&weight.im));
        }
        self.algebraic_parts_vanish()
            || self.product_of_logarithms().is_some_and(|gap| vanishes(&gap))
            || self.tangent_of_angles().is_some_and(|tangent| vanishes(&tangent))
    }

    /// A positive multiple, in which the whole powers of one positive sum are multiplied out.
    fn without_denominator(&self) -> Option<Constant> {
        let (atom, base) = self.factors().find_map(|(atom, exponent)| match atom {
            Atom::Positive(base) if !exponent.floor().is_zero() => Some((atom, base)),
            _ => None,
        })?;
        let whole = |powers: &Powers| powers.get(atom).map_or_else(Int::zero, Rat::floor);
        let least = self.terms().map(|(powers, _)| whole(powers)).min()?;
        let mut sum = Constant::default();
        for (powers, c) in self.terms() {
            let mut rest = powers.clone();
            rest.add_term(atom.clone(), (-whole(powers)).into());
            let power = base.multiplied_out((whole(powers) - &least).to_u64()?)?;
            sum += Constant::term(rest, c.clone()) * power;
            if sum.terms().len() > MAX_TERMS {
                return None;
            }
        }
        Some(sum)
    }

    /// The weights of the `exp(i angle)`, if there are cosines or sines to be written in them.
    fn weights_of_exponentials(&self) -> Option<Exponentials> {
        self.factors().find_map(|(atom, _)| euler_formula(atom))?;
        let mut sum = Exponentials::default();
        for (powers, c) in self.terms() {
            sum.extend(term_as_exponentials(powers, c)?);
        }
        Some(sum)
    }

    /// A multiple with whole coefficients as atoms and their counts, if each term is one atom.
    fn counted_atoms(&self) -> Option<Vec<(&Atom, Rat)>> {
        let unit = Rat::from(self.common_denominator());
        self.terms().map(|(powers, c)| Some((single_atom(powers)?, c * &unit))).collect()
    }

    pub(super) fn common_denominator(&self) -> Int {
        self.terms().fold(Int::one(), |multiple, (_, c)| multiple.lcm(c.den()))
    }

    /// For a sum of logarithms, the numerator of its exponential less the denominator.
    fn product_of_logarithms(&self) -> Option<Constant> {
        let mut sides = [Constant::from(1), Constant::from(1)];
        for (atom, count) in self.counted_atoms()? {
            let argument = match atom {
                Atom::LogPrime(p) => p.clone().into(),
                Atom::Log(x) => x.clone(),
                _ => return None,
            };
            let side = &mut sides[usize::from(count.is_negative())];
            *side = &*side * argument.multiplied_out(count.num().abs().to_u64()?)?;
        }
        Some(&sides[0] - &sides[1])
    }

    /// For a small sum of arc tangents and pi, a multiple of its sine, as in Machin's formula.
    fn tangent_of_angles(&self) -> Option<Constant> {
        let mut product = Value::real(1.into());
        for (atom, count) in self.counted_atoms()? {
            match atom {
                Atom::Pi => {}
                Atom::Arctan(x) => {
                    let im = if count.is_negative() { -x } else { x.clone() };
                    let times = count.num().abs().to_u64().filter(|times| *times <= MAX_POWER)?;
                    product = product.mul(&Value { re: 1.into(), im }.pow(times));
                }
                _ => return None,
            }
        }
        // The only multiple of pi that is below 1 is 0.
        let angle = self.scale(&self.common_denominator().into());
        (angle.ball(FIRST_PRECISION).magnitude() < 0.0).then_some(product.im)
    }
}
