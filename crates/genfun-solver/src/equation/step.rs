//! The candidates for one more coefficient.
//!
//! The next coefficient is set to t and the later ones to generic numbers. A coefficient of the
//! residual that the later ones do not change is a rational function of t, which must vanish.

use super::{State, System};
use crate::Engine;
use crate::linear::{generic, interpolate, solve};
use genfun_expr::graph::Id;
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Budget, Poly, Rat, RatFun, Series};
use itertools::Itertools;

/// The number of generic coefficients after t, besides one for each derivative.
const GENERIC_TERMS: i64 = 6;

/// What the equations say about the next coefficients.
pub(super) enum Step {
    /// The possible states after a coefficient of this member; with each, whether an equation has it as a root.
    Choices(usize, Vec<(State, bool)>),
    /// They do not fix the next coefficient of this member.
    Free(usize),
}

fn extended(prefix: &Series, value: &Rat) -> Series {
    prefix
        .known_part()
        .add(&Series::monomial(value.clone(), prefix.precision()), Budget::default())
        .truncate(prefix.precision() + 1)
}

/// Nodes at a state, as functions of some members' next coefficients.
struct Probe<'a> {
    system: &'a System,
    state: &'a State,
    ids: &'a [Id],
    /// Taken off each node.
    centre: Rat,
    varied: &'a [usize],
    terms: i64,
}

impl Probe<'_> {
    /// The nodes for the next coefficients that `seed` picks and the later ones that `tail` picks.
    fn evaluate(&self, engine: &mut Engine, seed: u64, tail: u64) -> Result<Vec<Series>> {
        let trial = |(place, prefix): (usize, &Series)| {
            let len = prefix.precision();
            let coefficient = |k: i64| match (
                self.system.given[place].get(&(len + k)),
                self.varied.iter().position(|&varied| varied == place),
            ) {
                (Some(given), _) => given.clone(),
                (_, Some(at)) if k == 0 => generic(seed + ((at as u64) << 16)),
                _ => generic(tail << 40 | (place as u64) << 28 | k as u64),
            };
            let reach = GENERIC_TERMS
                + self.system.order as i64
                + self.system.given[place].range(len..len + 64).count() as i64;
            prefix.known_part().add(
                &Series::new(
                    len,
                    Poly::from_rats(&(0..=reach).map(coefficient).collect_vec()),
                    None,
                ),
                Budget::default(),
            )
        };
        let values = engine.residuals(
            self.system,
            self.ids,
            &self.state.prefixes.iter().enumerate().map(trial).collect_vec(),
            self.terms,
        )?;
        Ok(values
            .iter()
            .map(|value| {
                value.sub(
                    &Series::constant(self.centre.clone()),
                    Budget::default().with_terms(4 * self.terms as usize),
                )
            })
            .collect())
    }

    /// The nodes at the first seed, up to where the later coefficients begin to matter.
    fn certain_parts(&mut self, engine: &mut Engine) -> Result<Vec<Series>> {
        let most = 4 * self.terms + 32;
        loop {
            match self
                .evaluate(engine, 0, 1)
                .and_then(|first| Ok((first, self.evaluate(engine, 0, 2)?)))
            {
                Ok((first, second)) => {
                    let changes = first
                        .iter()
                        .zip(&second)
                        .map(|(a, b)| a.sub(b, Budget::default().with_terms(most as usize)))
                        .collect_vec();
                    if self.terms >= most
                        || changes
                            .iter()
                            .zip(&first)
                            .all(|(change, value)| !(change.looks_zero() && value.looks_zero()))
                    {
                        return Ok(first
                            .iter()
                            .zip(changes)
                            .map(|(value, change)| value.truncate(change.valuation()))
                            .collect());
                    }
                }
                Err(error) if !error.needs_precision() || self.terms >= most => {
                    return Err(error);
                }
                Err(_) => {}
            }
            self.terms *= 2;
        }
    }

    /// The coefficient of a power in one node, for the next coefficients that `seed` picks.
    fn sample(&self, engine: &mut Engine, seed: u64, at: usize, power: i64) -> Result<Rat> {
        let value = self.evaluate(engine, seed, 1)?.swap_remove(at);
        if power < value.precision() {
            Ok(value.coeff(power))
        } else {
            Err(genfun_series::SeriesError::Precision.into())
        }
    }

    /// The first coefficient that is certain and not 0, if its power is at most `highest`.
    fn leading(&mut self, engine: &mut Engine, highest: i64) -> Result<Option<RatFun>> {
        let parts = self.certain_parts(engine)?;
        let Some((at, part)) =
            parts.iter().find_position(|part| !part.looks_zero() && part.valuation() <= highest)
        else {
            return Ok(None);
        };
        interpolate(|seed| {
            if seed == 0 {
                Ok(part.leading()?)
            } else {
                self.sample(engine, seed, at, part.valuation())
            }
        })
    }

    /// The next coefficients of all varied members, if the certain coefficients are linear in them and fix them.
    fn jointly(&mut self, engine: &mut Engine) -> Result<Option<Vec<Rat>>> {
        let (parts, count) = (self.certain_parts(engine)?, self.varied.len());
        let point = |seed: u64| (0..count as u64).map(move |at| generic(seed + (at << 16)));
        let mut rows = Vec::new();
        for (at, part) in parts.iter().enumerate().filter(|entry| !entry.1.looks_zero()) {
            let samples = (0..count as u64 + 2)
                .map(|seed| {
                    Ok(point(seed)
                        .chain([Rat::one(), self.sample(engine, seed, at, part.valuation())?])
                        .collect_vec())
                })
                .collect::<Result<Vec<_>>>()?;
            let is_linear = |weights: &Vec<Rat>| {
                samples[count + 1].iter().zip(weights).map(|(x, w)| x * w).sum::<Rat>()
                    == samples[count + 1][count + 1]
            };
            rows.extend(solve(samples[..=count].to_vec(), count + 1).filter(is_linear));
        }
        Ok(solve(rows, count).map(|values| values.iter().map(|value| -value).collect()))
    }
}

/// Made-up values can fail where the true ones do not. Only a limit ends the work.
fn lenient<T>(result: Result<Option<T>>) -> Result<Option<T>> {
    result.or_else(|error: Error| if error.is_interruption() { Err(error) } else { Ok(None) })
}

impl Engine<'_> {
    pub(super) fn step(&mut self, system: &System, state: &State) -> Result<Step> {
        let len = |place: usize| state.prefixes[place].precision();
        let with = |place: usize, value: &Rat, linear_steps: usize| {
            let mut prefixes = state.prefixes.clone();
            prefixes[place] = extended(&prefixes[place], value);
            State { prefixes, linear_steps }
        };
        let places = (0..system.members.len())
            .sorted_by_key(|&place| len(place))
            .filter(|&place| len(place) <= state.len() + system.order as i64 + 8)
            .collect_vec();
        let terms =
            places.iter().map(|&place| len(place)).max().unwrap_or(0) + system.order as i64 + 4;
        let probe = |ids, centre: &Rat, varied| Probe {
            system,
            state,
            ids,
            centre: centre.clone(),
            varied,
            terms,
        };
        if let Some((place, given)) =
            places.iter().find_map(|&place| Some((place, system.given[place].get(&len(place))?)))
        {
            return Ok(Step::Choices(place, vec![(with(place, given, 0), true)]));
        }
        for varied in places.chunks(1) {
            let (place, zero) = (varied[0], &Rat::zero());
            let mut condition = None;
            for (argument, centre) in system.arguments.iter().filter(|_| !state.is_regular()) {
                condition = condition.or(lenient(
                    probe(std::slice::from_ref(argument), centre, varied).leading(self, 0),
                )?
                .filter(|f| f.as_constant().is_none()));
            }
            let is_forced = condition.is_some();
            let Some(condition) = condition.map_or_else(
                || lenient(probe(&system.equations, zero, varied).leading(self, i64::MAX)),
                |f| Ok(Some(f)),
            )?
            else {
                continue;
            };
            let roots = condition.num().rational_roots();
            // Where the leading term of a divisor vanishes, the residual has another shape.
            let mut special = Vec::new();
            for divisor in system.divisors.iter().filter(|_| !state.is_regular() && !is_forced) {
                special.extend(
                    lenient(
                        probe(std::slice::from_ref(divisor), zero, varied).leading(self, i64::MAX),
                    )?
                    .iter()
                    .flat_map(|f| f.num().rational_roots()),
                );
            }
            let is_linear = !is_forced
                && special.is_empty()
                && condition.as_poly().is_some_and(|p| p.degree() == 1);
            let choice = |value: &Rat| {
                (
                    with(place, value, if is_linear { state.linear_steps + 1 } else { 0 }),
                    roots.contains(value),
                )
            };
            if roots.is_empty() && special.is_empty() && condition.num().degree() > 0 {
                let name = self.value_name(system.members[place], len(place));
                let equation = genfun_expr::Expr::polynomial(&condition.num().primitive(), "r");
                return Err(Error::new(Cause::Irrational, format!("no solution has rational coefficients: {name} would come from a root of {equation}")).help("scale the unknown or the variable so that the root is rational"));
            }
            return Ok(Step::Choices(
                place,
                roots.iter().chain(&special).sorted().dedup().map(choice).collect(),
            ));
        }
        let shortest =
            places.iter().copied().filter(|&place| len(place) == state.len()).collect_vec();
        for varied in [&shortest, &places].into_iter().dedup().filter(|varied| varied.len() > 1) {
            if let Some(values) =
                lenient(probe(&system.equations, &Rat::zero(), varied).jointly(self))?
            {
                let mut next =
                    State { linear_steps: state.linear_steps + varied.len(), ..state.clone() };
                varied.iter().zip(values).for_each(|(&place, value)| {
                    next.prefixes[place] = extended(&state.prefixes[place], &value)
                });
                return Ok(Step::Choices(varied[0], vec![(next, true)]));
            }
        }
        // A fault that does not depend on the made-up values shows with the known ones alone.
        let mut pass = self.trial_pass(system, &state.prefixes, terms);
        for &equation in &system.equations {
            self.series(equation, &mut pass)
                .map(drop)
                .or_else(|error| if error.needs_precision() { Ok(()) } else { Err(error) })?;
        }
        Ok(Step::Free(places[0]))
    }
}
