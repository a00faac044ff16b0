//! Newton's iteration for equations in z, the unknowns and their derivatives.
//!
//! The linearised equations send `z^s` to `z^s` times a series whose coefficients are polynomials in
//! s, so a few perturbed evaluations give them. Each round nearly doubles the known terms, and
//! terms count as known only once the residual confirms them.

use super::System;
use crate::Engine;
use crate::linear::solve;
use genfun_expr::Result;
use genfun_series::{Budget, Poly, Rat, Series};
use itertools::Itertools;

/// Up to this power, singular linear equations are looked for whatever order is asked for.
const LOOKAHEAD: i64 = 300;

/// For each equation and each unknown, the factors of `binomial(k, 0)`, `binomial(k, 1)` and so on
/// in the image of the correction's term `z^k`.
struct Operator(Vec<Vec<Vec<Poly>>>);

impl Operator {
    /// The correction's terms at `z^offset`, from the constant terms of the right sides.
    fn solve_one(&self, right: &[Poly], offset: usize) -> Option<Vec<Rat>> {
        let entry = |factors: &Vec<Poly>| {
            factors
                .iter()
                .zip(0..)
                .map(|(factor, k)| factor.coeff(0) * Rat::from(offset).binomial(k))
                .sum()
        };
        solve(
            self.0
                .iter()
                .zip(right)
                .map(|(row, right)| row.iter().map(entry).chain([right.coeff(0)]).collect())
                .collect(),
            right.len(),
        )
    }

    /// The `len` terms of the correction from `z^offset` on, half by half.
    fn solve(
        &self,
        right: &[Poly],
        offset: usize,
        len: usize,
        budget: Budget,
    ) -> Result<Vec<Poly>> {
        if let ([row], [right]) = (&self.0[..], right)
            && let [factor] = &row[0][..]
        {
            return Ok(vec![
                Series::from(right.clone())
                    .div(&factor.clone().into(), budget.with_terms(len))?
                    .to_poly(len),
            ]);
        } else if len == 1 {
            return Ok(self
                .solve_one(right, offset)
                .into_iter()
                .flatten()
                .map(Poly::constant)
                .collect());
        }
        let half = len / 2;
        let low = self.solve(
            &right.iter().map(|p| p.truncate(half)).collect_vec(),
            offset,
            half,
            budget,
        )?;
        let mut rest = right.to_vec();
        for (rest, row) in rest.iter_mut().zip(&self.0) {
            for (correction, (factor, k)) in
                low.iter().zip(row).flat_map(|(correction, factors)| {
                    std::iter::repeat(correction).zip(factors.iter().zip(0..))
                })
            {
                *rest -= budget.product(
                    &factor.truncate(len),
                    &correction.multiply_terms(|at| Rat::from(offset + at).binomial(k).floor()),
                    len,
                )?;
            }
            *rest = rest.slice(half..len);
        }
        Ok(low
            .into_iter()
            .zip(self.solve(&rest, offset + half, len - half, budget)?)
            .map(|(low, high)| low + high.shift_up(half))
            .collect())
    }
}

impl Engine<'_> {
    /// Longer prefixes, up to `goal`, unless the method does not apply here. The goal moves past a
    /// later power at which a solution may fail to exist or to be unique.
    pub(super) fn newton(
        &mut self,
        system: &System,
        prefixes: &[Series],
        goal: &mut i64,
    ) -> Result<Option<Vec<Series>>> {
        let len = prefixes.iter().map(Series::precision).min().unwrap_or(0);
        let known = prefixes.iter().map(|prefix| prefix.truncate(len).known_part()).collect_vec();
        // The round after this one should not be a short one.
        let wanted = std::iter::successors(Some(*goal), |&end| {
            Some((end + 1) / 2 + 2 + system.order as i64).filter(|&next| next < end)
        })
        .find(|&end| end <= 2 * len);
        for padding in [2 * system.order as i64 + 2, len + 16] {
            match self.newton_round(
                system,
                &known,
                len,
                wanted.filter(|&end| end > len).unwrap_or(len + 2),
                padding,
                goal,
            ) {
                Err(error) if error.is_interruption() => return Err(error),
                Ok(Some(better)) => return Ok(Some(better)),
                _ => {}
            }
        }
        Ok(None)
    }

    fn newton_round(
        &mut self,
        system: &System,
        known: &[Series],
        len: i64,
        end: i64,
        padding: i64,
        goal: &mut i64,
    ) -> Result<Option<Vec<Series>>> {
        let (terms, whole) = (end + padding, Budget::default());
        let residuals = self.residuals(system, &system.equations, known, terms)?;
        let mut images = vec![vec![Vec::<Series>::new(); known.len()]; known.len()];
        for (place, power) in itertools::iproduct!(0..known.len(), len..=len + system.order as i64)
        {
            let mut trial = known.to_vec();
            trial[place] = trial[place].add(&Series::monomial(Rat::one(), power), whole);
            for (at, moved) in
                self.residuals(system, &system.equations, &trial, terms)?.iter().enumerate()
            {
                images[at][place].push(moved.sub(&residuals[at], whole).shift(-power)?);
            }
        }
        let delays = images
            .iter()
            .map(|row| row.iter().flatten().map(Series::valuation).min().unwrap_or(0))
            .collect_vec();
        let room = |(row, delay): (&Vec<Vec<Series>>, &i64)| {
            row.iter()
                .flatten()
                .map(|image| image.precision().saturating_sub(*delay))
                .min()
                .unwrap_or(0)
        };
        let width = images.iter().zip(&delays).map(room).fold(end - len, i64::min).max(0) as usize;
        if residuals
            .iter()
            .zip(&delays)
            .any(|(residual, delay)| residual.valuation() < len.saturating_add(*delay))
        {
            return Ok(None);
        }
        let differences = |images: &Vec<Series>, delay: i64| {
            let mut polys = images
                .iter()
                .map(|image| Ok(image.shift(-delay)?.to_poly(width)))
                .collect::<Result<Vec<Poly>>>()?;
            (1..polys.len())
                .flat_map(|round| (round..images.len()).rev())
                .for_each(|at| polys[at] = &polys[at] - &polys[at - 1]);
            Ok(polys)
        };
        let operator = Operator(
            images
                .iter()
                .zip(&delays)
                .map(|(row, &delay)| row.iter().map(|images| differences(images, delay)).collect())
                .collect::<Result<_>>()?,
        );
        let right = residuals
            .iter()
            .zip(&delays)
            .map(|(residual, delay)| Ok(-residual.shift(-len - delay)?.to_poly(width)))
            .collect::<Result<Vec<Poly>>>()?;
        // A power at which the linear equations are singular is left to the search.
        let zeros = vec![Poly::zero(); known.len()];
        let ahead =
            if system.order > 0 && width > 0 { (LOOKAHEAD - len).max(0) as usize } else { 0 };
        *goal = (0..ahead)
            .find(|&offset| operator.solve_one(&zeros, offset).is_none())
            .map_or(*goal, |offset| (*goal).max(len + offset as i64 + 2));
        let Some(width) = (0..width)
            .take_while(|&offset| operator.solve_one(&zeros, offset).is_some())
            .last()
            .map(|last| last + 1)
        else {
            return Ok(None);
        };
        let corrections = operator.solve(
            &right.iter().map(|p| p.truncate(width)).collect_vec(),
            0,
            width,
            self.budget(0),
        )?;
        let better = known
            .iter()
            .zip(corrections)
            .map(|(known, correction)| known.add(&Series::new(len, correction, None), whole))
            .collect_vec();
        let residuals = self.residuals(system, &system.equations, &better, terms)?;
        let confirmed = residuals
            .iter()
            .zip(&delays)
            .map(|(residual, delay)| residual.valuation().saturating_sub(*delay))
            .fold(len + width as i64, i64::min);
        Ok((confirmed > len)
            .then(|| better.iter().map(|series| series.truncate(confirmed)).collect()))
    }
}
