//! Reads the equation of an unknown sequence as a recurrence with a fixed number of terms.
//!
//! The letter `jet(MAX_LAG + k)` stands for the term at `n + k`, and `jet(HISTORY)` for a sum over
//! all earlier terms, which one difference removes.

use super::{Forms, Open};
use crate::general::given_values;
use crate::patterns;
use crate::unknowns::group;
use genfun_calculus::{Eventual, Ode, Recurrence, jet, n, open_letters, past_zeros, shifted};
use genfun_expr::graph::{Big, Id, Op};
use genfun_expr::{Error, Result};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The largest distance between n and the index of a term.
const MAX_LAG: i64 = 64;
const HISTORY: u32 = 1000;

fn not_linear() -> Error {
    Error::unsupported(
        "its recurrence is not linear in a fixed number of terms and one sum of them",
    )
}

/// The letter for the term at `n + offset`.
fn letter(offset: i64) -> Result<Symbolic> {
    if offset.abs() <= MAX_LAG { Ok(jet((MAX_LAG + offset) as u32)) } else { Err(not_linear()) }
}

/// An expression in n and in terms, at `n + places`.
fn moved(value: &Symbolic, places: i64) -> Result<Symbolic> {
    let mut point = vec![(Symbol::Index, n() + Symbolic::from(places))];
    for own in open_letters(value) {
        let Symbol::Unknown(place) = own else { continue };
        point.push((own, letter((i64::from(place) - MAX_LAG).saturating_add(places))?));
    }
    value.substitute_all(&point)
}

impl Forms<'_> {
    /// The letter for a term, or for a sum of terms, of the sequence that is being read.
    pub(super) fn open_term(self, id: Id, unknown: usize) -> Result<Symbolic> {
        let graph = self.graph();
        match graph[id].op {
            Op::Big(Big { product: false, .. }) => Ok(jet(HISTORY)),
            Op::Coeff(series, power)
                if graph[series].op == Op::Unknown(unknown) && graph[power].unknowns.is_empty() =>
            {
                let (slope, offset) = self.line(power)?;
                if slope == 1 { letter(offset) } else { Err(not_linear()) }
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

    /// The recurrence of an unknown sequence, from where no given value overrides it.
    pub(super) fn recurrence(self, unknown: usize) -> Result<Recurrence> {
        let program = self.workspace.context.program;
        if group(program, unknown).len() > 1 {
            return Err(not_linear());
        }
        let equation = &program.unknowns[unknown].equation;
        let mut rule = self.evaluate(equation.difference, Open::Sequence(unknown))?;
        let has_history = rule.value.has(&Symbol::Unknown(HISTORY));
        if has_history {
            rule = self.without_history(rule, equation.difference, unknown)?;
        }
        // Its letters stand for shifts, where those of a differential equation are derivatives.
        let Ode { coeffs, right } = Ode::of(&rule.value).ok_or_else(not_linear)?;
        let lead = coeffs.len() as i64 - 1 - MAX_LAG;
        if lead != crate::unknowns::lead(self.workspace.values(), unknown)? {
            return Err(not_linear());
        }
        let coeffs = coeffs.iter().rev().map(|c| shifted(c, -lead)).try_collect()?;
        // A difference needs the equation at two places, and a given value may override either.
        let given =
            given_values(self.general(), unknown)?.pop_last().and_then(|last| last.0.to_i64());
        let past_given = given.map_or(0, |last| last + 1) + i64::from(has_history);
        let from = rule.from.max(equation.from.unwrap_or(0)).saturating_add(lead).max(past_given);
        let recurrence = Recurrence::new(coeffs, shifted(&right, -lead)?, from)?;
        // Each term up to the start must exist, though a formula may not ask for it.
        self.general().term(unknown, recurrence.start())?;
        Ok(recurrence)
    }
}
