//! Nodes as functions of the next coefficients of a solution.
//!
//! The next coefficient is set to t and the later ones to generic numbers. A coefficient of a node
//! that the later ones do not change is a rational function of t.

use super::system::{Problem, State};
use crate::interpolate::{generic, interpolate};
use genfun_algebra::solve;
use genfun_expr::Result;
use genfun_expr::graph::Id;
use genfun_series::{Budget, Poly, Rat, RatFun, Series, SeriesError};
use itertools::Itertools;

/// Nodes at a state.
#[derive(Clone)]
pub(super) struct Probe<'s, 'a> {
    pub problem: Problem<'s, 'a>,
    pub state: &'s State,
    /// The places of the members whose next coefficients are the variables.
    pub varied: &'s [usize],
    pub ids: Vec<Id>,
    /// Taken off each node.
    pub centre: Rat,
    /// The even roots that are taken with the other sign.
    pub flipped: Vec<(Id, Id)>,
    /// The working precision.
    pub terms: i64,
}

/// The value of variable number `at` in a sample.
fn variable(seed: u64, at: usize) -> Rat {
    generic(seed + ((at as u64) << 16))
}

impl Probe<'_, '_> {
    /// A member with the next coefficient that `seed` picks, and with the later ones that `tail`
    /// picks as far as the working precision goes.
    fn trial(&self, place: usize, seed: u64, tail: u64) -> Series {
        let prefix = &self.state.prefixes[place];
        let (len, given) = (prefix.precision(), &self.problem.system.given[place]);
        let varied = self.varied.iter().position(|&varied| varied == place);
        let coefficient = |k: i64| match (given.get(&(len + k)), varied) {
            (Some(given), _) => given.clone(),
            (_, Some(at)) if k == 0 => variable(seed, at),
            _ => generic(tail << 40 | (place as u64) << 28 | k as u64),
        };
        let made_up = Poly::from_rats(&(0..self.terms - len).map(coefficient).collect_vec());
        prefix.known_part().add(&Series::new(len, made_up, None), Budget::default())
    }

    fn evaluate(&self, seed: u64, tail: u64) -> Result<Vec<Series>> {
        let places = 0..self.state.prefixes.len();
        let trial = places.map(|place| self.trial(place, seed, tail)).collect_vec();
        let mut pass = self.problem.made_up_pass(self.state, &trial, self.terms)?;
        if let Some(made_up) = &mut pass.made_up {
            made_up.flipped = self.flipped.clone();
        }
        let centre = Series::constant(self.centre.clone());
        let budget = Budget::default().with_terms(4 * self.terms as usize);
        self.ids.iter().map(|&id| Ok(pass.series(id)?.sub(&centre, budget))).collect()
    }

    /// The nodes at the first seed, up to where the later coefficients begin to matter.
    fn certain_parts(&mut self) -> Result<Vec<Series>> {
        let most = 4 * self.terms + 32;
        let budget = Budget::default().with_terms(most as usize);
        loop {
            match self.evaluate(0, 1).and_then(|first| Ok((first, self.evaluate(0, 2)?))) {
                Ok((first, second)) => {
                    let changes = first.iter().zip(&second).map(|(a, b)| a.sub(b, budget));
                    let pairs = first.iter().zip(changes).collect_vec();
                    let shows_nothing =
                        pairs.iter().any(|(a, change)| a.looks_zero() && change.looks_zero());
                    if !shows_nothing || self.terms >= most {
                        return Ok(pairs
                            .iter()
                            .map(|(a, change)| a.truncate(change.valuation()))
                            .collect());
                    }
                }
                Err(error) if !error.needs_precision() || self.terms >= most => return Err(error),
                Err(_) => {}
            }
            self.terms *= 2;
        }
    }

    /// The coefficient of a power in one node, for the next coefficients that `seed` picks.
    fn sample(&self, seed: u64, at: usize, power: i64) -> Result<Rat> {
        let value = self.evaluate(seed, 1)?.swap_remove(at);
        if power >= value.precision() {
            return Err(SeriesError::Precision.into());
        }
        Ok(value.coeff(power))
    }

    /// The first coefficient that is certain and not 0, if its power is at most `highest`.
    pub fn leading(mut self, highest: i64) -> Result<Option<RatFun>> {
        let parts = self.certain_parts()?;
        let is_low = |part: &&Series| !part.looks_zero() && part.valuation() <= highest;
        let Some((at, part)) = parts.iter().find_position(is_low) else { return Ok(None) };
        interpolate(|seed| match seed {
            0 => Ok(part.leading()?),
            _ => self.sample(seed, at, part.valuation()),
        })
    }

    /// The weights of the variables and the constant, if a coefficient of a node is linear in them.
    fn linear_form(&self, at: usize, power: i64) -> Result<Option<Vec<Rat>>> {
        let count = self.varied.len();
        let point = |seed: u64| (0..count).map(move |at| variable(seed, at)).chain([Rat::one()]);
        let row = |seed: u64| Ok(point(seed).chain([self.sample(seed, at, power)?]).collect_vec());
        let rows = (0..=count as u64).map(row).collect::<Result<_>>()?;
        let Some(weights) = solve(rows, count + 1)? else { return Ok(None) };
        let spare = count as u64 + 1;
        let predicted: Rat = point(spare).zip(&weights).map(|(x, weight)| x * weight).sum();
        Ok((predicted == self.sample(spare, at, power)?).then_some(weights))
    }

    /// The next coefficients of all varied members, if the certain coefficients are linear in them
    /// and fix them.
    pub fn jointly(mut self) -> Result<Option<Vec<Rat>>> {
        let mut rows = Vec::new();
        for (at, part) in self.certain_parts()?.iter().enumerate() {
            if !part.looks_zero() {
                rows.extend(self.linear_form(at, part.valuation())?);
            }
        }
        let negated = solve(rows, self.varied.len())?;
        Ok(negated.map(|values| values.iter().map(|value| -value).collect()))
    }
}
