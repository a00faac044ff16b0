//! The terms of a sequence, one by one from its recurrence.

use super::implicit::solve_for_term;
use super::place::Place;
use super::{Unknowns, given, group};
use crate::evaluator::Bindings;
use crate::values::{Pass, Values};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Error, Result, Unknown};
use genfun_series::{Rat, Series};
use std::cell::RefMut;
use std::collections::BTreeMap;

/// An n that is large enough to show which term of a recurrence is the last.
const SAMPLE: i64 = 10_000;
/// The memory that a term takes besides its digits, in bits.
const TERM_OVERHEAD: u64 = 512;

/// What is known of a sequence.
#[derive(Default)]
pub(super) struct Terms {
    /// `None` stands before the first term.
    values: Vec<Option<Rat>>,
    given: BTreeMap<i64, Rat>,
    /// The equation at n gives the term `n + lead`.
    lead: i64,
    bits: u64,
    pub busy: bool,
}

/// The highest index of a sequence below a node.
fn last_index(pass: &mut Pass, unknown: usize, id: Id) -> Result<Option<Rat>> {
    pass.meter().take_steps(1)?;
    let (graph, mut last) = (pass.graph(), None);
    match &graph[id].op {
        _ if !graph[id].unknowns.contains(&unknown) => {}
        // An index that depends on the sequence cannot be foreseen.
        Op::Coeff(_, index) if !graph[*index].unknowns.is_empty() => {}
        Op::Coeff(_, index) => last = Some(pass.number(*index)?),
        Op::Big(big) => {
            let (from, to) = pass.limits(big)?;
            for end in [from].into_iter().chain(to) {
                pass.bindings.push(big.index, end);
                last = last.max(last_index(pass, unknown, big.body)?);
                pass.bindings.pop();
            }
        }
        op => {
            for operand in op.operands() {
                last = last.max(last_index(pass, unknown, operand)?);
            }
        }
    }
    Ok(last)
}

/// The s for which the equation at n gives the term `n + s`.
pub(crate) fn lead(values: Values, unknown: usize) -> Result<i64> {
    let Unknown { name, equation, .. } = &values.context.program.unknowns[unknown];
    let lead_at = |n: i64| -> Result<Option<i64>> {
        let last = last_index(&mut values.pass(1, Bindings::at(n)), unknown, equation.difference)?;
        Ok(last.and_then(|last| (last - Rat::from(n)).to_i64()))
    };
    match (lead_at(SAMPLE)?, lead_at(SAMPLE + 1)?) {
        (Some(first), Some(second)) if first == second && first.abs() < SAMPLE => Ok(first),
        _ => {
            let message =
                format!("the last term of this recurrence is not of the form {name}(n + c)");
            let help = format!(
                "write it as {name}(n) = ..., with earlier terms such as {name}(n-1) or \
                 {name}(floor(n/2))"
            );
            Err(Error::unsupported(message).at(equation.span).help(help))
        }
    }
}

/// The term at `index` that makes the equation at n hold.
fn solve_term(values: Values, unknown: usize, index: i64, n: i64) -> Result<Rat> {
    let own = &values.context.program.unknowns[unknown];
    let mut pass = values.pass(1, Bindings::at(n));
    pass.in_recurrence = true;
    if let Op::Coeff(series, at) = pass.graph()[own.equation.left].op
        && series == own.node
        && pass.number(at)? == index.into()
    {
        match pass.number(own.equation.right) {
            Err(error) if error.cause == Cause::Circular => {}
            explicit => return explicit,
        }
    }
    solve_for_term(pass, own, index, n)
}

impl<'a> Unknowns<'a> {
    /// The first terms of a sequence as a series.
    pub(super) fn sequence_series(self, unknown: usize, count: usize) -> Result<Series> {
        self.extend_sequence(unknown, count as i64 - 1)?;
        let terms = self.terms(unknown);
        let values = terms.values.iter().take(count).map(|value| value.clone().unwrap_or_default());
        Ok(Series::from_prefix(&values.collect::<Vec<Rat>>()))
    }

    /// One term, unless the sequence starts later.
    pub fn term(self, unknown: usize, index: i64) -> Result<Option<Rat>> {
        self.extend_sequence(unknown, index)?;
        Ok(usize::try_from(index).ok().and_then(|index| self.terms(unknown).values[index].clone()))
    }

    fn terms(self, unknown: usize) -> RefMut<'a, Terms> {
        RefMut::map(self.cache.sequences.borrow_mut(), |all| all.entry(unknown).or_default())
    }

    /// Reads the given values and the form of the recurrence.
    fn prepare_sequence(self, unknown: usize) -> Result<()> {
        self.terms(unknown).busy = true;
        let start =
            given(self.values, unknown).and_then(|given| Ok((given, lead(self.values, unknown)?)));
        self.cache.sequences.borrow_mut().remove(&unknown);
        let (given, lead) = start?;
        *self.terms(unknown) = Terms { given, lead, ..Terms::default() };
        Ok(())
    }

    fn extend_sequence(self, unknown: usize, mut last: i64) -> Result<()> {
        let context = self.values.context;
        let own = &context.program.unknowns[unknown];
        if !self.cache.sequences.borrow().contains_key(&unknown) {
            self.prepare_sequence(unknown)?;
        }
        let (next, is_busy, last_given) = {
            let terms = self.terms(unknown);
            (terms.values.len() as i64, terms.busy, terms.given.keys().next_back().copied())
        };
        if is_busy && last >= next {
            let message = format!("{0}({next}) is defined through {0}({last})", own.name);
            let help = "let each term depend on earlier ones only";
            return Err(Error::new(Cause::Circular, message).help(help));
        } else if is_busy {
            return Ok(());
        }
        // Given values are tested against the recurrence whatever is asked for.
        if let Some(last_given) =
            last_given.filter(|&given| given >= next && own.equation.from.is_some())
            && group(context.program, unknown).len() == 1
        {
            last = last.max(last_given);
        }
        context.meter.check_order(last)?;
        for index in next..=last {
            context.meter.take_steps(1)?;
            self.terms(unknown).busy = true;
            let value = self.next_value(unknown, index);
            let mut terms = self.terms(unknown);
            terms.busy = false;
            let value = value.map_err(|error| error.at(own.equation.span))?;
            let bits = value.as_ref().map_or(0, Rat::bits) + TERM_OVERHEAD;
            terms.bits += bits;
            let expected = terms.bits as f64 + bits as f64 * (last - index) as f64;
            context.meter.budget(0).afford(expected / 2.0)?;
            terms.values.push(value);
        }
        Ok(())
    }

    fn next_value(self, unknown: usize, index: i64) -> Result<Option<Rat>> {
        let terms = self.terms(unknown);
        let (n, first) = (index - terms.lead, terms.given.keys().next().copied());
        let given = terms.given.get(&index).cloned();
        drop(terms);
        let place = Place { context: self.values.context, unknown, index, n, first };
        place.value(given, || solve_term(self.values, unknown, index, n))
    }
}
