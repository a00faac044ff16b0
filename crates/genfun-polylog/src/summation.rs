//! Partial sums of sequences, by parts.

use crate::sequence::{MAX_SHIFT, SHIFT, step};
use crate::{Sequence, Summand};
use genfun_expr::{Error, Result};
use genfun_series::{Fractions, Poly, Rat};

/// The highest degree of a polynomial that is summed.
pub(crate) const MAX_DEGREE: usize = 300;

impl Sequence {
    /// The sequence `T` with `T(n) - T(n-1) = self(n)`, whose value at a point of its choice is
    /// what `value` gives there.
    pub fn partial_sums(&self, value: impl FnOnce(i64) -> Result<Rat>) -> Result<Sequence> {
        let (mut pending, mut sum) = (self.terms.clone(), Sequence::default());
        while let Some((summand, coefficient)) = pending.iter().max_by_key(|term| term.0.word.len())
        {
            let Summand { word, alternating } = summand;
            let (telescoping, at_zero) = reduce(coefficient, *alternating)?;
            let mut guess = Sequence::term(word, *alternating, telescoping);
            for (order, c) in at_zero.terms() {
                let letter = if *alternating { -(order as i32) } else { order as i32 };
                guess.terms.add_term(
                    Summand { word: [&[letter], &word[..]].concat(), alternating: false },
                    Fractions::constant(c),
                );
            }
            // What the guess's differences leave over has shorter words only.
            pending = pending.plus(&(-&guess).terms).plus(&step(&guess.terms, -1));
            sum = &sum + &guess;
        }
        let sum = sum.starting_at(self.from);
        let constant = value(sum.from)? - sum.value(sum.from)?;
        Ok(&sum + &Sequence::constant(constant))
    }
}

/// Writes `s^n r(n)` as the difference of `s^n g(n)`, plus `s^n p(1/n)`, and gives `g` and `p`.
fn reduce(r: &Fractions, alternating: bool) -> Result<(Fractions, Poly)> {
    if !r.rest().is_zero() {
        return Err(Error::unsupported("a summand has a pole that is not an integer"));
    }
    if r.poly().degree() > MAX_DEGREE {
        return Err(crate::too_large("the degree in n of a term that is summed", MAX_DEGREE));
    } else if r.poles().any(|pole| pole.0.abs() > MAX_SHIFT) {
        return Err(crate::too_large(SHIFT, MAX_SHIFT));
    }
    let sign = |power: i64| Rat::sign_power(if alternating { power } else { 0 });
    let (mut rest, mut poly) = (r.poly().clone(), Poly::zero());
    while !rest.is_zero() {
        let degree = rest.degree() + usize::from(!alternating);
        let monomial = Poly::one().shift_up(degree);
        let difference = &monomial - Poly::from_small(&[-1, 1]).pow(degree as u64).scale(&sign(1));
        let factor = rest.leading() / difference.leading();
        rest -= difference.scale(&factor);
        poly += monomial.scale(&factor);
    }
    // A pole at a differs from the same pole at 0 by a telescoping sum over the points between.
    let (mut telescoping, mut at_zero) = (Fractions::from(poly), Poly::zero());
    for (at, part) in r.poles() {
        let part = part.scale(&sign(at));
        for between in at.min(0)..at.max(0) {
            telescoping.add_pole(between, part.scale(&(sign(between) * Rat::from(-at.signum()))));
        }
        at_zero += part;
    }
    Ok((telescoping, at_zero))
}
