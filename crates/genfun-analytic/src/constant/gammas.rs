//! The multiplicative relations between values of Gamma at fractions.

use super::{Atom, Constant, Powers};
use genfun_series::{Int, Rat};

/// The largest common denominator of the arguments of Gamma between which relations are sought.
const MAX_DENOMINATOR: i64 = 120;

/// The powers of a product that is 1, from a positive constant that equals a product of values of
/// Gamma.
fn relation(points: impl Iterator<Item = (Rat, i32)>, value: Constant) -> Option<Powers> {
    let (powers, c) = value.as_product()?;
    let mut product = super::power::positive_factors(powers, c).scaled(&(-1).into());
    for (x, times) in points {
        let gamma = Constant::gamma(&x).ok()?;
        product = product.plus(&gamma.as_product()?.0.scaled(&times.into()));
    }
    Some(product)
}

/// The reflection formulas and then Gauss's formulas between the values at multiples of `1/den`.
fn gamma_relations(den: i64) -> impl Iterator<Item = Powers> {
    let reflections = (1..=(den - 1) / 2).filter_map(move |k| {
        let sine = Constant::pi().scale(&Rat::new(k, den)).cos_sin().1;
        let inverse = match sine.as_product() {
            Some(_) => sine.recip().ok()?,
            None => sine.unexpanded_power(&(-1).into()),
        };
        relation([k, den - k].into_iter().map(|k| (Rat::new(k, den), 1)), Constant::pi() * inverse)
    });
    let factors = (2..=den).filter(move |m| den % m == 0);
    let pairs = factors.flat_map(move |m| (1..=den / m).map(move |k| (m, Rat::new(k, den))));
    reflections.chain(pairs.filter_map(|(m, x)| {
        let multiple = &x * Rat::from(m);
        let turn = Constant::pi().scale(&2.into()).pow(&Rat::new(m - 1, 2)).ok()?;
        let value = turn * Constant::from(m).pow(&(Rat::new(1, 2) - &multiple)).ok()?;
        relation((0..m).map(|k| (&x + Rat::new(k, m), 1)).chain([(multiple, -1)]), value)
    }))
}

impl Constant {
    /// The constant in values of Gamma at fractions between which no formula of reflection or
    /// multiplication holds, by elimination on the exponents.
    pub(super) fn in_independent_gammas(&self) -> Option<Constant> {
        let is_gamma = |atom: &&Atom| matches!(atom, Atom::Gamma(_));
        let den = self.factors().fold(Int::one(), |den, (atom, _)| match atom {
            Atom::Gamma(x) => den.lcm(x.den()),
            _ => den,
        });
        let den = den.to_i64().filter(|den| (2..=MAX_DENOMINATOR).contains(den))?;
        let eliminated = |powers: Powers, basis: &[(Atom, Powers)]| {
            basis.iter().fold(powers, |powers, (pivot, row)| match powers.get(pivot) {
                Some(exponent) => powers.plus(&row.scaled(&-exponent)),
                None => powers,
            })
        };
        let mut basis: Vec<(Atom, Powers)> = Vec::new();
        for row in gamma_relations(den) {
            let row = eliminated(row, &basis);
            if let Some(pivot) = row.keys().rfind(is_gamma) {
                basis.push((pivot.clone(), row.scaled(&row.get(pivot)?.recip())));
            }
        }
        let term = |(powers, c): (&Powers, &Rat)| {
            Constant::term(eliminated(powers.clone(), &basis), c.clone())
        };
        Some(self.terms().map(term).sum()).filter(|new| new != self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constant::testing::assert_vanishes;

    fn gamma(num: i64, den: i64) -> Constant {
        Constant::gamma(&Rat::new(num, den)).unwrap()
    }

    #[test]
    fn rewriting_keeps_the_value() {
        for (num, den) in [(4, 5), (5, 6), (7, 8), (11, 12), (13, 15)] {
            let value = gamma(num, den) + gamma(1, den);
            let gap = value.in_independent_gammas().unwrap().ball(200) - value.ball(200);
            assert!(gap.magnitude() < -150.0, "{num}/{den}");
        }
    }

    #[test]
    fn reflection_and_duplication_are_seen() {
        let sine = Constant::pi().scale(&Rat::new(1, 5)).cos_sin().1;
        assert_vanishes(gamma(1, 5) * gamma(4, 5) * sine - Constant::pi());
        let factor = Constant::from(2).pow(&Rat::new(5, 7)).unwrap() * gamma(1, 2);
        assert_vanishes(gamma(1, 7) * gamma(9, 14) - factor * gamma(2, 7));
    }
}
