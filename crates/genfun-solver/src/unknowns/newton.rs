//! Newton's iteration for equations in z, the unknowns and their derivatives.
//!
//! The linearised equations send `z^s` to `z^s` times a series whose coefficients are polynomials
//! in s, so a few perturbed evaluations give them. Each round nearly doubles the known terms, and
//! terms count as known only once the residual confirms them.

use super::system::{Problem, State};
use crate::failure::optional;
use genfun_algebra::solve;
use genfun_expr::Result;
use genfun_series::{Budget, Poly, Rat, RatFun, Series};
use itertools::Itertools;

/// The factors of `binomial(k, 0)`, `binomial(k, 1)` and so on in the image of the term `z^k` of a
/// correction.
struct Image(Vec<Poly>);

impl Image {
    /// From the images of `z^0`, `z^1` and so on, by forward differences.
    fn from_samples(mut samples: Vec<Poly>) -> Image {
        for round in 1..samples.len() {
            for at in (round..samples.len()).rev() {
                samples[at] = &samples[at] - &samples[at - 1];
            }
        }
        Image(samples)
    }

    /// The first term of the image of `z^k`, as a polynomial in k.
    fn indicial(&self) -> Poly {
        let horner = |sum: Poly, (i, factor): (usize, &Poly)| {
            let next = Poly::from_small(&[-(i as i64), 1]).scale(&Rat::new(1, i + 1));
            sum * next + Poly::constant(factor.coeff(0))
        };
        self.0.iter().enumerate().rev().fold(Poly::zero(), horner)
    }

    /// The first `len` terms of the image of `z^offset correction`, over `z^offset`.
    fn apply(&self, correction: &Poly, offset: usize, len: usize, budget: Budget) -> Result<Poly> {
        let mut image = Poly::zero();
        for (factor, i) in self.0.iter().zip(0..) {
            let weighted =
                correction.multiply_terms(|at| Rat::from(offset + at).binomial(i).floor());
            image += budget.product(&factor.truncate(len), &weighted, len)?;
        }
        Ok(image)
    }
}

/// The linearised equations: an image for each equation and each unknown.
struct Operator {
    images: Vec<Vec<Image>>,
    indicial: Vec<Vec<Poly>>,
}

impl Operator {
    fn new(images: Vec<Vec<Image>>) -> Operator {
        let indicial = images.iter().map(|row| row.iter().map(Image::indicial).collect()).collect();
        Operator { images, indicial }
    }

    /// The offsets at which the equations do not fix the correction's terms, unless that is so at
    /// all. They are the poles of the inverse of the indicial matrix.
    fn singular_offsets(&self) -> Result<Option<Vec<i64>>> {
        let (count, mut offsets) = (self.indicial.len(), Vec::new());
        for column in 0..count {
            let row = |(at, entries): (usize, &Vec<Poly>)| {
                let unit = Poly::constant(i32::from(at == column).into());
                entries.iter().cloned().chain([unit]).map(RatFun::from).collect()
            };
            let Some(inverse) = solve(self.indicial.iter().enumerate().map(row).collect(), count)?
            else {
                return Ok(None);
            };
            offsets.extend(inverse.iter().flat_map(|entry| entry.den().integer_roots()));
        }
        Ok(Some(offsets.into_iter().filter(|&offset| offset >= 0).sorted().dedup().collect()))
    }

    /// The correction's terms at `z^offset`, from the constant terms of the right sides.
    fn solve_one(&self, right: &[Poly], offset: usize) -> Result<Vec<Poly>> {
        let row = |(entries, right): (&Vec<Poly>, &Poly)| {
            entries.iter().map(|entry| entry.eval(&offset.into())).chain([right.coeff(0)]).collect()
        };
        let terms = solve(self.indicial.iter().zip(right).map(row).collect(), right.len())?;
        Ok(terms.into_iter().flatten().map(Poly::constant).collect())
    }

    /// The `len` terms of the correction from `z^offset` on, half by half. No offset is singular.
    fn solve(
        &self,
        right: &[Poly],
        offset: usize,
        len: usize,
        budget: Budget,
    ) -> Result<Vec<Poly>> {
        if let ([row], [right]) = (&self.images[..], right)
            && let [factor] = &row[0].0[..]
        {
            let quotient =
                Series::from(right.clone()).div(&factor.clone().into(), budget.with_terms(len))?;
            return Ok(vec![quotient.to_poly(len)]);
        } else if len == 1 {
            return self.solve_one(right, offset);
        }
        let half = len / 2;
        let low = self.solve(
            &right.iter().map(|p| p.truncate(half)).collect_vec(),
            offset,
            half,
            budget,
        )?;
        let mut rest = right.to_vec();
        for (rest, row) in rest.iter_mut().zip(&self.images) {
            for (image, correction) in row.iter().zip(&low) {
                *rest -= image.apply(correction, offset, len, budget)?;
            }
            *rest = rest.slice(half..len);
        }
        let high = self.solve(&rest, offset + half, len - half, budget)?;
        Ok(low.into_iter().zip(high).map(|(low, high)| low + high.shift_up(half)).collect())
    }
}

/// The equations near the known terms.
struct Linearisation {
    /// The terms that are known of every member, as polynomials.
    known: Vec<Series>,
    residuals: Vec<Series>,
    /// By how much each equation raises the lowest power of a correction.
    delays: Vec<i64>,
    /// For how many terms of a correction the operator is known.
    width: usize,
    operator: Operator,
}

impl Linearisation {
    /// Linearises for corrections up to the power `end`, working with `terms` terms. There is no
    /// result if that is too few, or if the known terms leave a residual that none can cancel.
    fn new(problem: Problem, state: &State, end: i64, terms: i64) -> Result<Option<Self>> {
        let (len, whole) = (state.len(), Budget::default());
        let known =
            state.prefixes.iter().map(|prefix| prefix.truncate(len).known_part()).collect_vec();
        let residuals = problem.residuals(state, &known, terms)?;
        // By equation, by member and by power: what that power changes, divided by the power.
        let mut changes = vec![vec![Vec::<Series>::new(); known.len()]; known.len()];
        let powers = len..=len + problem.system.order as i64;
        for (place, power) in itertools::iproduct!(0..known.len(), powers) {
            let mut trial = known.clone();
            trial[place] = trial[place].add(&Series::monomial(Rat::one(), power), whole);
            for (at, moved) in problem.residuals(state, &trial, terms)?.iter().enumerate() {
                changes[at][place].push(moved.sub(&residuals[at], whole).shift(-power)?);
            }
        }
        let (mut delays, mut width) = (Vec::new(), end - len);
        for (row, residual) in changes.iter().zip(&residuals) {
            let delay = row.iter().flatten().map(Series::valuation).min().unwrap_or(0);
            let room = row.iter().flatten().map(|change| change.precision().saturating_sub(delay));
            width = room.fold(width, i64::min);
            if width <= 0 || residual.valuation() < len.saturating_add(delay) {
                return Ok(None);
            }
            delays.push(delay);
        }
        let width = width as usize;
        let image = |changes: &Vec<Series>, delay: i64| {
            let samples = changes.iter().map(|change| Ok(change.shift(-delay)?.to_poly(width)));
            samples.collect::<Result<_>>().map(Image::from_samples)
        };
        let row = |(row, &delay): (&Vec<Vec<Series>>, &i64)| {
            row.iter().map(|own| image(own, delay)).collect()
        };
        let operator = Operator::new(changes.iter().zip(&delays).map(row).collect::<Result<_>>()?);
        Ok(Some(Linearisation { known, residuals, delays, width, operator }))
    }
}

/// The working precisions to try for corrections up to the power `end`.
fn precisions(problem: Problem, state: &State, end: i64) -> [i64; 2] {
    [end + 2 * problem.system.order as i64 + 2, end + state.len() + 16]
}

/// The later powers at which a solution may fail to exist or to be unique, if they can be listed.
pub(super) fn singular_powers(problem: Problem, state: &State) -> Result<Option<Vec<i64>>> {
    let (len, end) = (state.len(), state.len() + 1);
    for terms in precisions(problem, state, end) {
        if let Some(linear) = optional(Linearisation::new(problem, state, end, terms))?.flatten() {
            let offsets = linear.operator.singular_offsets()?;
            return Ok(
                offsets.map(|offsets| offsets.iter().map(|k| k.saturating_add(len)).collect())
            );
        }
    }
    Ok(None)
}

/// Longer prefixes, up to `goal`, unless the method does not apply here.
pub(super) fn newton(problem: Problem, state: &State, goal: i64) -> Result<Option<Vec<Series>>> {
    let len = state.len();
    // The ends of the rounds are counted down from the goal, so that the last is not a short one.
    let earlier =
        |&end: &i64| Some((end + 1) / 2 + 2 + problem.system.order as i64).filter(|&e| e < end);
    let end = std::iter::successors(Some(goal), earlier).find(|&end| end <= 2 * len);
    let end = end.filter(|&end| end > len).unwrap_or(len + 2);
    for terms in precisions(problem, state, end) {
        if let Some(better) = optional(round(problem, state, end, terms))?.flatten() {
            return Ok(Some(better));
        }
    }
    Ok(None)
}

fn round(problem: Problem, state: &State, end: i64, terms: i64) -> Result<Option<Vec<Series>>> {
    let Some(linear) = Linearisation::new(problem, state, end, terms)? else { return Ok(None) };
    let Linearisation { known, residuals, delays, width, operator } = linear;
    // A power at which the linear equations are singular is left to the search.
    let Some(singular) = operator.singular_offsets()? else { return Ok(None) };
    let width = singular.first().map_or(width, |&offset| offset.min(width as i64) as usize);
    if width == 0 {
        return Ok(None);
    }
    let len = state.len();
    let right =
        |(residual, delay): (&Series, &i64)| Ok(-residual.shift(-len - delay)?.to_poly(width));
    let right = residuals.iter().zip(&delays).map(right).collect::<Result<Vec<Poly>>>()?;
    let corrections = operator.solve(&right, 0, width, problem.values.context.meter.budget(0))?;
    let correct = |(known, correction): (&Series, Poly)| {
        known.add(&Series::new(len, correction, None), Budget::default())
    };
    let better = known.iter().zip(corrections).map(correct).collect_vec();
    // The solution is substituted back.
    let residuals = problem.residuals(state, &better, terms)?;
    let vanishing =
        residuals.iter().zip(&delays).map(|(left, &delay)| left.valuation().saturating_sub(delay));
    let confirmed = vanishing.fold(len + width as i64, i64::min);
    Ok((confirmed > len).then(|| better.iter().map(|series| series.truncate(confirmed)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The image under `z y' - c y`, which sends `z^k` to `(k - c) z^k`.
    fn euler(c: i64) -> Image {
        Image::from_samples([0, 1].map(|k| Poly::from_small(&[k - c])).into())
    }

    #[test]
    fn singular_offsets_are_the_roots_of_the_determinant() {
        let zero = || Image(vec![Poly::zero()]);
        let offsets = |images| Operator::new(images).singular_offsets().unwrap();
        assert_eq!(offsets(vec![vec![euler(500)]]), Some(vec![500]));
        assert_eq!(offsets(vec![vec![euler(-1)]]), Some(vec![]));
        assert_eq!(
            offsets(vec![vec![euler(7), euler(1)], vec![zero(), euler(3)]]),
            Some(vec![3, 7])
        );
        assert_eq!(offsets(vec![vec![euler(1), euler(2)], vec![euler(1), euler(2)]]), None);
    }

    #[test]
    fn a_correction_is_sent_to_the_right_side() {
        let samples = [&[2, 1, -3][..], &[3, 0, 5], &[6, 4, 4]].map(Poly::from_small);
        let operator = Operator::new(vec![vec![Image::from_samples(samples.into())]]);
        let right = Poly::from_small(&[1, -2, 0, 7, 1, 1, 3]);
        let correction =
            operator.solve(std::slice::from_ref(&right), 0, 7, Budget::default()).unwrap();
        let image = operator.images[0][0].apply(&correction[0], 0, 7, Budget::default()).unwrap();
        assert_eq!(image, right);
    }
}
