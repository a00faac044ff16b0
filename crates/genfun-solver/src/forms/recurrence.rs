//! Reads the equation of an unknown sequence as a recurrence with a fixed number of terms.
//!
//! The letter `jet(MAX_LAG + k)` stands for the term at `n + k`, and `jet(HISTORY)` for a sum over
//! all earlier terms, which one difference removes. In a system, the letters of the other sequences
//! follow in blocks of `BLOCK`, and are eliminated.

use super::{Forms, Open};
use crate::general::given_values;
use crate::patterns;
use crate::unknowns::{group, lead};
use genfun_calculus::{
    Eventual, Ode, Recurrence, jet, linear_in_waves, match_coefficients, n, open_letters,
    past_zeros, shifted,
};
use genfun_expr::graph::{Big, Id, Op};
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// The largest distance between n and the index of a term.
const MAX_LAG: i64 = 64;
const BLOCK: i64 = 2 * MAX_LAG + 1;
const HISTORY: u32 = u32::MAX;
/// The most places by which the equations of a system are moved to eliminate a sequence.
const MAX_MOVES: i64 = 12;

fn not_linear() -> Error {
    Error::unsupported(
        "its recurrence is not linear in a fixed number of terms and one sum of them",
    )
}

/// The letter for the term at `n + offset` of the sequence with this block.
fn letter(block: i64, offset: i64) -> Result<Symbolic> {
    if offset.abs() > MAX_LAG {
        return Err(not_linear());
    }
    Ok(jet((block * BLOCK + MAX_LAG + offset) as u32))
}

/// An expression in n and in terms, at `n + places`.
fn moved(value: &Symbolic, places: i64) -> Result<Symbolic> {
    let mut point = vec![(Symbol::Index, n() + Symbolic::from(places))];
    for own in open_letters(value) {
        let Symbol::Unknown(place) = own else { continue };
        let (block, offset) = (i64::from(place) / BLOCK, i64::from(place) % BLOCK - MAX_LAG);
        point.push((own, letter(block, offset.saturating_add(places))?));
    }
    value.substitute_all(&point)
}

/// The least n at which no term of a rule has a negative index.
fn first_complete(rule: &Symbolic) -> i64 {
    let lag = |letter: Symbol| match letter {
        Symbol::Unknown(place) if place != HISTORY => MAX_LAG - i64::from(place) % BLOCK,
        _ => 0,
    };
    open_letters(rule).into_iter().map(lag).fold(0, i64::max)
}

/// The terms of a linear rule with constant coefficients that belong to the other sequences.
fn in_others(rule: &Symbolic) -> Result<Symbolic> {
    let mut sum = Symbolic::default();
    for letter in open_letters(rule) {
        let (weight, _) = rule.as_linear(&letter).ok_or_else(not_linear)?;
        if weight.has(&Symbol::Index) || !open_letters(&weight).is_empty() {
            return Err(Error::unsupported("its system is not linear with constant coefficients"));
        } else if letter >= Symbol::Unknown(BLOCK as u32) {
            sum += weight * Symbolic::symbol(&letter);
        }
    }
    Ok(sum)
}

/// The first combination of the rules of a system, and of their shifts, that has only one sequence.
fn eliminated(rules: &[Symbolic], meter: &Meter) -> Result<Symbolic> {
    let is_letter = |kernel: &Kernel| matches!(kernel.kind(), Kind::Symbol(Symbol::Unknown(_)));
    let (mut candidates, mut images) = (Vec::new(), Vec::new());
    for (places, rule) in (0..=MAX_MOVES).cartesian_product(rules) {
        images.push(moved(&in_others(rule)?, places)?);
        candidates.push(moved(rule, places)?);
        let mut found = match_coefficients(&candidates, &images, &0.into(), &is_letter, meter)?;
        if let Some(rule) = found.homogeneous.pop() {
            return Ok(rule);
        }
    }
    Err(Error::unsupported("its system leads to no recurrence for one sequence"))
}

/// The recurrence that a rule in one sequence states, and the offset of its last term from n.
fn solved_for_last(rule: &Eventual) -> Result<(Recurrence, i64)> {
    // Its letters stand for shifts, where those of a differential equation are derivatives.
    let Ode { coeffs, right } = Ode::of(&rule.value).ok_or_else(not_linear)?;
    let lead = coeffs.len() as i64 - 1 - MAX_LAG;
    let coeffs = coeffs.iter().rev().map(|c| moved(c, -lead)).try_collect()?;
    let from = rule.from.saturating_add(lead);
    Ok((Recurrence::new(coeffs, shifted(&linear_in_waves(&right)?, -lead)?, from)?, lead))
}

impl Forms<'_> {
    /// A sequence, and then those that are solved together with it.
    fn members(self, unknown: usize) -> Vec<usize> {
        let mut members = group(self.workspace.context.program, unknown);
        members.sort_by_key(|&own| own != unknown);
        members
    }

    /// The letter for a term, or for a sum of terms, of the sequence that is being read.
    pub(super) fn open_term(self, id: Id, unknown: usize) -> Result<Symbolic> {
        let graph = self.graph();
        match graph[id].op {
            Op::Big(Big { product: false, .. }) => Ok(jet(HISTORY)),
            Op::Coeff(series, power) if graph[power].unknowns.is_empty() => {
                let is_named = |&own: &usize| graph[series].op == Op::Unknown(own);
                let block = self.members(unknown).iter().position(is_named);
                let (block, (slope, offset)) = (block.ok_or_else(not_linear)?, self.line(power)?);
                if slope == 1 { letter(block as i64, offset) } else { Err(not_linear()) }
            }
            _ => Err(not_linear()),
        }
    }

    /// A rule that has `jet(HISTORY)` for the one sum in an equation, without that letter.
    fn without_history(self, rule: Eventual, equation: Id, unknown: usize) -> Result<Eventual> {
        let graph = self.graph();
        let names = |id: Id| graph[id].unknowns.contains(&unknown);
        let sums = patterns::below(graph, equation, names).filter_map(|id| match graph[id].op {
            Op::Big(big) if names(id) => Some(big),
            _ => None,
        });
        let sum = sums.exactly_one().map_err(|_| not_linear())?;
        let to = sum.to.filter(|&to| !names(to) && graph[sum.body].indices == [sum.index]);
        let (slope, last) = self.line(to.ok_or_else(not_linear)?)?;
        let first = graph.number(sum.from).and_then(|first| first.to_i64()).filter(|_| slope == 1);
        let first = first.ok_or_else(not_linear)?;

        let linear = rule.value.as_linear(&Symbol::Unknown(HISTORY));
        let (weight, rest) =
            linear.filter(|own| open_letters(&own.0).is_empty()).ok_or_else(not_linear)?;
        let (opposite, term) =
            (rest.over(&weight)?, self.evaluate(sum.body, Open::Sequence(unknown))?);
        let value = &opposite - moved(&opposite, -1)? + moved(&term.value, last)?;
        let start = self.workspace.context.program.unknowns[unknown].equation.from.unwrap_or(0);
        let from = past_zeros(&weight, rule.from.max(start))?.saturating_add(1);
        Ok(Eventual { value, from: from.max(term.from.max(first).saturating_sub(last)) })
    }

    /// The equation of one member of a system, in letters, from where it is said to hold.
    fn rule(self, member: usize, unknown: usize) -> Result<Eventual> {
        let own = &self.workspace.context.program.unknowns[member];
        if !own.is_sequence {
            return Err(not_linear());
        }
        let rule = self.evaluate(own.equation.difference, Open::Sequence(unknown))?;
        Ok(Eventual { from: rule.from.max(own.equation.from.unwrap_or(0)), ..rule })
    }

    /// The least n from which the equation of a sequence gives a term that no value overrides.
    fn past_given(self, unknown: usize) -> Result<i64> {
        let last = given_values(self.general(), unknown)?.pop_last();
        let past = last.and_then(|last| last.0.to_i64()).map_or(0, |last| last + 1);
        Ok(past - lead(self.workspace.values(), unknown)?)
    }

    /// The recurrence of a sequence, from the n on that `start` gives for each equation at least.
    fn recurrence_from(
        self,
        unknown: usize,
        start: impl Fn(usize) -> Result<i64>,
        may_have_history: bool,
    ) -> Result<Recurrence> {
        let members = self.members(unknown);
        let mut rules: Vec<_> = members.iter().map(|&own| self.rule(own, unknown)).try_collect()?;
        let mut from = members.iter().map(|&own| start(own)).fold_ok(i64::MIN, i64::max)?;
        if rules.iter().any(|rule| rule.value.has(&Symbol::Unknown(HISTORY))) {
            let rule = rules.pop().filter(|_| may_have_history && rules.is_empty());
            let equation = self.workspace.context.program.unknowns[unknown].equation.difference;
            rules.push(self.without_history(rule.ok_or_else(not_linear)?, equation, unknown)?);
            // A difference needs the equation at two places, and a given value may override either.
            from += 1;
        }
        let from = rules.iter().map(|rule| rule.from).fold(from, i64::max);
        let rules = rules.into_iter().map(|rule| rule.value).collect_vec();
        let [value] = &rules[..] else {
            // The earliest terms may cancel in the elimination, which needs them all the same.
            let from = rules.iter().map(first_complete).fold(from, i64::max);
            return Ok(solved_for_last(&Eventual {
                value: eliminated(&rules, self.meter())?,
                from,
            })?
            .0);
        };
        let (recurrence, last) = solved_for_last(&Eventual { value: value.clone(), from })?;
        if last == lead(self.workspace.values(), unknown)? {
            Ok(recurrence)
        } else {
            Err(not_linear())
        }
    }

    /// The recurrence of an unknown sequence, from where no given value overrides it.
    pub fn recurrence(self, unknown: usize) -> Result<Recurrence> {
        let recurrence = self.recurrence_from(unknown, |own| self.past_given(own), true)?;
        // Each term up to the start must exist, though a formula may not ask for it.
        self.general().term(unknown, recurrence.start())?;
        Ok(recurrence)
    }

    /// The recurrence of an unknown sequence without regard to given values. A sum of all earlier
    /// terms is refused, since its difference has more solutions.
    pub(super) fn bare_recurrence(self, unknown: usize) -> Result<Recurrence> {
        self.recurrence_from(unknown, |_| Ok(0), false)
    }
}
