//! All solutions of a recurrence: one of them plus the combinations of a basis.

use super::particular::similar_solution;
use super::print::with_whole_arguments;
use super::rational::applied;
use super::sum::{constant_factor, indefinite_sum};
use super::{Eventual, Recurrence, characteristic};
use crate::closure::over_rational_functions;
use crate::letters::{N, at, int, jet, n, shifted};
use crate::polynomials::{past_poles, past_zeros};
use crate::span::match_coefficients;
use crate::waves::{angles, linear_in_waves, without_squared_sines};
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::Itertools;

/// The sequences `particular + C1 basis[0] + C2 basis[1] + ...`.
#[derive(Clone, Debug, Default)]
pub struct Family {
    /// Independent solutions without the right side.
    pub basis: Vec<Symbolic>,
    /// One solution.
    pub particular: Symbolic,
    /// An n from which all of them have values, and obey the recurrence.
    pub from: i64,
}

fn unchecked() -> Error {
    Error::unsupported("the solution that was derived fails its check")
}

impl Family {
    /// The members that have these terms, if there are any, written with `names` for the basis.
    fn fitted(
        &self,
        names: &[Symbolic],
        terms: &[(i64, Symbolic)],
        meter: &Meter,
    ) -> Result<Option<Family>> {
        // A list of values is kept as the coefficients of a polynomial.
        let pack = |sum: Symbolic, value: Symbolic| sum * jet(0) + value;
        let values = |y: &Symbolic| terms.iter().map(|term| at(y, term.0)).fold_ok(int(0), pack);
        let images: Vec<Symbolic> = self.basis.iter().map(values).try_collect()?;
        let wanted = terms.iter().map(|term| term.1.clone()).fold(int(0), pack);
        let target = wanted - values(&self.particular)?;
        let is_place = |kernel: &Kernel| kernel.is(&Symbol::Unknown(0));
        let found = match_coefficients(names, &images, &target, &is_place, meter)?;
        let Some(particular) = found.particular else { return Ok(None) };
        let angles = self.basis.iter().chain([&self.particular]).flat_map(angles).collect_vec();
        let tidy = |y: &Symbolic| without_squared_sines(y, &angles);
        Ok(Some(Family {
            basis: found.homogeneous.iter().map(tidy).try_collect()?,
            particular: tidy(&(particular + &self.particular))?,
            from: self.from,
        }))
    }

    /// The members that have these terms, if there are any.
    pub fn through(&self, terms: &[(i64, Symbolic)], meter: &Meter) -> Result<Option<Family>> {
        self.fitted(&self.basis, terms, meter)
    }

    /// The only member that has these terms.
    pub(super) fn member(&self, terms: &[(i64, Symbolic)], meter: &Meter) -> Result<Symbolic> {
        only_member(self.through(terms, meter)?)
    }

    /// The constants of the only member that has these terms. An n in a term counts as a constant.
    fn constants(&self, terms: &[(i64, Symbolic)], meter: &Meter) -> Result<Vec<Symbolic>> {
        let letters = (1..=self.basis.len() as u32).map(Symbol::Unknown).collect_vec();
        let names = letters.iter().map(Symbolic::symbol).collect_vec();
        let member = only_member(self.fitted(&names, terms, meter)?)?;
        letters.iter().map(|letter| member.derivative(letter)).collect()
    }
}

fn only_member(family: Option<Family>) -> Result<Symbolic> {
    Ok(family.filter(|family| family.basis.is_empty()).ok_or_else(unchecked)?.particular)
}

impl Recurrence {
    pub(super) fn has_constant_coeffs(&self) -> bool {
        self.coeffs.iter().all(|c| !c.has(&N))
    }

    /// The part of a solution that looks like the right side, and the recurrence for the rest.
    fn similar_part(&self, meter: &Meter) -> Result<(Eventual, Recurrence)> {
        let (mut value, mut right) = (Symbolic::default(), self.right.clone());
        for (monomial, c) in over_rational_functions(&self.right, &N).into_iter().flatten() {
            if let Some(y) = similar_solution(&self.coeffs, &c, &monomial, meter)? {
                (value, right) = (value + y, right - c * Symbolic::monomial(monomial));
            }
        }
        let from = past_poles(&value, self.start() - self.order() as i64)?;
        Ok((Eventual { value, from }, Recurrence { right, ..self.clone() }))
    }

    /// The family for constant coefficients. Its particular solution is the sum of
    /// `g(n - k) right(k)`, where g is the response to one impulse.
    fn by_characteristic_roots(&self, meter: &Meter) -> Result<Family> {
        let order = self.order() as i64;
        let basis = characteristic::basis(&self.coeffs)?;
        let mut family = Family { basis, particular: int(0), from: self.start() - order };
        if self.right.is_zero() {
            return Ok(family);
        }
        let impulse = (1 - order..=0).map(|k| (k, int((k == 0).into()))).collect_vec();
        let mirrored = family.member(&impulse, meter)?.substitute(&N, &-n())?;
        let response = (0..order).map(|t| Ok((t, shifted(&mirrored, -t)?)));
        // As a sequence in t, `g(t - n)` is a solution whose constants depend on n.
        let weights = family.constants(&response.collect::<Result<Vec<_>>>()?, meter)?;
        for (y, weight) in family.basis.iter().zip(weights) {
            let term = (weight * &self.right).over(&self.coeffs[0])?;
            let sum = indefinite_sum(&term, self.start(), meter)?;
            family.particular += y * sum.value;
            family.from = family.from.max(sum.from);
        }
        Ok(Family { particular: linear_in_waves(&family.particular)?, ..family })
    }

    /// The family of d'Alembertian solutions.
    fn by_splitting(&self, meter: &Meter) -> Result<Family> {
        if self.order() == 0 {
            let particular = self.right.over(&self.coeffs[0])?;
            return Ok(Family { basis: Vec::new(), particular, from: self.start() });
        }
        let (_, h, lower) = self.split(meter)?;
        let lower = lower.unchecked_family(meter)?;
        let mut from = lower.from.max(h.from);
        let mut lifted = |y: &Symbolic| {
            let summand = y.over(&h.value)?;
            let start = past_poles(&summand, lower.from.max(h.from + 1))?;
            let sum = indefinite_sum(&summand, start, meter)?;
            from = from.max(sum.from);
            Ok::<_, Error>(sum.value * &h.value)
        };
        let others: Vec<Symbolic> = lower.basis.iter().map(&mut lifted).try_collect()?;
        let particular = lifted(&lower.particular)?;
        Ok(Family { basis: [vec![h.value], others].concat(), particular, from })
    }

    fn unchecked_family(&self, meter: &Meter) -> Result<Family> {
        let (similar, rest) = self.similar_part(meter)?;
        let family = match self.order() > 0 && self.has_constant_coeffs() {
            true => rest.by_characteristic_roots(meter)?,
            false => rest.by_splitting(meter)?,
        };
        let (particular, from) = (family.particular + similar.value, family.from.max(similar.from));
        Ok(Family { basis: family.basis, particular, from })
    }

    /// Each expression of a family, with the right side that it answers to.
    fn right_sides<'a>(&self, family: &'a Family) -> Vec<(&'a Symbolic, Symbolic)> {
        let basis = family.basis.iter().map(|y| (y, int(0)));
        basis.chain([(&family.particular, self.right.clone())]).collect()
    }

    /// A family of solutions with as many constants as the order, checked by substitution.
    pub(super) fn family(&self, meter: &Meter) -> Result<Family> {
        let family = self.unchecked_family(meter)?;
        for (y, right) in self.right_sides(&family) {
            if !linear_in_waves(&(applied(&self.coeffs, y)? - right))?.zero_test().is_yes() {
                return Err(unchecked());
            }
        }
        Ok(family)
    }

    /// Whether all members of a family have values that obey the recurrence at one index.
    fn is_obeyed_at(&self, family: &Family, index: i64) -> bool {
        let error = |y: &Symbolic, right: &Symbolic| {
            let term = |(c, lag): (&Symbolic, i64)| Ok(at(c, index)? * at(y, index - lag)?);
            let left = self.coeffs.iter().zip(0..).map(term).sum::<Result<Symbolic>>()?;
            Ok::<_, Error>(left - at(right, index)?)
        };
        let sides = self.right_sides(family);
        sides.iter().all(|(y, right)| error(y, right).is_ok_and(|own| own.zero_test().is_yes()))
    }

    /// All solutions, from the least index, not below `lowest`, from which the family has them all.
    pub fn general_solution(&self, lowest: i64, meter: &Meter) -> Result<Family> {
        let (order, mut family) = (self.order() as i64, self.family(meter)?);
        // Where the last coefficient vanishes, a term does not follow from the later ones.
        let regular = past_zeros(&self.coeffs[self.order()], self.from)?;
        let lowest = super::checked_start(lowest.max(regular - order))?;
        family.from = family.from.max(lowest);
        // The basis is independent if its first terms fix the constants.
        let window = (family.from..family.from + order).map(|k| (k, int(0))).collect_vec();
        Family { particular: int(0), ..family.clone() }.member(&window, meter)?;
        while family.from > lowest && self.is_obeyed_at(&family, family.from - 1 + order) {
            family.from -= 1;
        }
        let plain = |y: &Symbolic| y.over(&constant_factor(&with_whole_arguments(y.clone())?)?);
        Ok(Family { basis: family.basis.iter().map(plain).try_collect()?, ..family })
    }
}
