//! The terms of a sequence, one by one from its recurrence.
//!
//! A given value takes the place of the recurrence, unless `for n >= a` says that both hold. The
//! sequence starts at its lowest given index, and counts as 0 below it.

use crate::Engine;
use crate::eval::Pass;
use crate::linear::{generic, interpolate};
use genfun_expr::graph::{Id, Index, Op};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Rat, Series};
use std::collections::BTreeMap;

/// An n that is large enough to show which term of a recurrence is the last.
const SAMPLE: i64 = 10_000;

/// What is known of a sequence.
#[derive(Default)]
pub(crate) struct Sequence {
    /// `None` stands before the first term.
    values: Vec<Option<Rat>>,
    given: BTreeMap<i64, Rat>,
    /// The equation at n gives the term `n + lead`.
    lead: i64,
    bits: u64,
    pub busy: bool,
}

impl Engine<'_> {
    /// The highest index of a sequence below a node.
    fn last_index(&mut self, unknown: usize, id: Id, pass: &mut Pass) -> Result<Option<Rat>> {
        self.take_steps(1)?;
        let node = &self.graph[id];
        let mut last = None;
        match &node.op {
            _ if !node.unknowns.contains(&unknown) => {}
            // An index that depends on the sequence cannot be foreseen.
            Op::Coeff(_, index) if !self.graph[*index].unknowns.is_empty() => {}
            Op::Coeff(_, index) => last = Some(self.scalar(*index, pass)?),
            Op::Big(big) => {
                let (from, to) = self.limits_of(big, pass)?;
                for end in [from].into_iter().chain(to) {
                    last = last.max(pass.with_index(big.index, end.into(), |pass| {
                        self.last_index(unknown, big.body, pass)
                    })?);
                }
            }
            op => {
                for operand in op.operands() {
                    last = last.max(self.last_index(unknown, operand, pass)?);
                }
            }
        }
        Ok(last)
    }

    /// The s for which the equation at n gives the term `n + s`.
    pub(crate) fn lead(&mut self, unknown: usize) -> Result<i64> {
        let own = &self.program.unknowns[unknown];
        let mut at = |n: i64| {
            Ok::<_, Error>(
                self.last_index(
                    unknown,
                    own.equation.difference,
                    &mut Pass::new(self.budget(1), &[(Index::N, n.into())]),
                )?
                .and_then(|last| (last - Rat::from(n)).to_i64()),
            )
        };
        match (at(SAMPLE)?, at(SAMPLE + 1)?) {
            (Some(first), Some(second)) if first == second && first.abs() < SAMPLE => Ok(first),
            _ => Err(Error::unsupported(format!(
                "the last term of this recurrence is not of the form {}(n + c)",
                own.name
            ))
            .at(own.equation.span)
            .help(format!(
                "write it as {0}(n) = ..., with earlier terms such as {0}(n-1) or {0}(floor(n/2))",
                own.name
            ))),
        }
    }

    pub(super) fn sequence_series(&mut self, unknown: usize, terms: usize) -> Result<Series> {
        self.extend_sequence(unknown, terms as i64 - 1)?;
        let sequence = &self.sequences[&unknown];
        let values: Vec<Rat> = sequence
            .values
            .iter()
            .take(terms)
            .map(|value| value.clone().unwrap_or_default())
            .collect();
        Ok(Series::from_prefix(&values))
    }

    /// One term.
    pub(crate) fn term(&mut self, unknown: usize, index: i64, pass: &mut Pass) -> Result<Rat> {
        let known = self.sequences.get(&unknown).map_or(0, |sequence| sequence.values.len()) as i64;
        if let Some((_, value)) =
            pass.next_term.as_ref().filter(|next| next.0 == unknown && index == known)
        {
            return Ok(value.clone());
        }
        self.extend_sequence(unknown, index)?;
        let value = usize::try_from(index)
            .ok()
            .and_then(|index| self.sequences[&unknown].values[index].clone());
        let name = &self.program.unknowns[unknown].name;
        value.or_else(|| (!pass.in_recurrence).then(Rat::zero)).ok_or_else(|| {
            Error::undefined(format!("it needs {name}({index}), which has no value"))
        })
    }

    fn extend_sequence(&mut self, unknown: usize, last: i64) -> Result<()> {
        let own = &self.program.unknowns[unknown];
        if !self.sequences.contains_key(&unknown) {
            self.sequences.insert(unknown, Sequence { busy: true, ..Sequence::default() });
            let start = self.given(unknown).and_then(|given| {
                Ok(Sequence { given, lead: self.lead(unknown)?, ..Sequence::default() })
            });
            self.sequences.remove(&unknown);
            self.sequences.insert(unknown, start?);
        }
        let sequence = &self.sequences[&unknown];
        let next = sequence.values.len() as i64;
        if last >= next && sequence.busy {
            return Err(Error::new(
                Cause::Unsupported,
                format!("{0}({next}) is defined through {0}({last})", own.name),
            )
            .help("let each term depend on earlier ones only"));
        }
        // Given values are tested against the recurrence whatever is asked for.
        let last =
            if own.equation.from.is_some() && self.group(unknown).len() == 1 && !sequence.busy {
                last.max(sequence.given.keys().next_back().copied().unwrap_or(0))
            } else {
                last
            };
        self.check_order(last)?;
        for index in next..=last {
            self.take_steps(1)?;
            self.sequences.entry(unknown).or_default().busy = true;
            let value = self.next_value(unknown, index);
            let budget = self.budget(0);
            let sequence = self.sequences.entry(unknown).or_default();
            sequence.busy = false;
            let value = value.map_err(|error| error.at(own.equation.span))?;
            let bits = value.as_ref().map_or(0, Rat::bits) + 512;
            sequence.bits += bits;
            budget.afford((sequence.bits as f64 + bits as f64 * (last - index) as f64) / 2.0)?;
            sequence.values.push(value);
        }
        Ok(())
    }

    fn next_value(&mut self, unknown: usize, index: i64) -> Result<Option<Rat>> {
        let (own, sequence) = (&self.program.unknowns[unknown], &self.sequences[&unknown]);
        let (n, given, first) = (
            index - sequence.lead,
            sequence.given.get(&index).cloned(),
            sequence.given.keys().next().copied(),
        );
        let applies = own.equation.from.map(|from| n >= from);
        let is_recursive = !self.graph[own.equation.right].unknowns.is_empty()
            || !matches!(self.graph[own.equation.left].op, Op::Coeff(..));
        if given.is_none()
            && first.map_or(applies == Some(false), |first| {
                index < first && applies.map_or(is_recursive, |applies| !applies)
            })
        {
            return Ok(None);
        }
        let found = if applies == Some(false) {
            Err(Error::undefined("it does not apply there"))
        } else {
            self.solve_term(unknown, index, n)
        };
        let name = self.value_name(unknown, index);
        match (given, found) {
            (_, Err(error)) if error.is_interruption() => Err(error),
            (Some(given), Ok(found)) if given != found && applies.is_some() => {
                Err(Error::undefined(format!("the initial value {name} = {given} contradicts the recurrence, which gives {found}")).help("change the value, or let the recurrence start later"))
            }
            (Some(given), found) => {
                if let Some(found) = found.ok().filter(|found| *found != given && is_recursive && first != Some(index)) {
                    self.note(format!("{name} = {given} is taken as given; the recurrence would make it {found}"));
                }
                Ok(Some(given))
            }
            (None, Err(error)) if error.is_undefined() && !error.message.starts_with("an initial value") => {
                let message = format!("an initial value is missing: the recurrence does not give {name} ({})", error.message);
                Err(Error { message, ..error }.help(format!("add it, as in `; {name} = 1`")))
            }
            (None, found) => found.map(Some),
        }
    }

    /// The term that makes the equation at n hold.
    fn solve_term(&mut self, unknown: usize, index: i64, n: i64) -> Result<Rat> {
        let own = &self.program.unknowns[unknown];
        let evaluate = |engine: &mut Self, id: Id, next: Option<Rat>| {
            let mut pass = Pass::new(engine.budget(1), &[(Index::N, n.into())]);
            (pass.in_recurrence, pass.next_term) = (true, next.map(|next| (unknown, next)));
            engine.scalar(id, &mut pass)
        };
        if let Op::Coeff(series, at) = self.graph[own.equation.left].op
            && series == own.node
            && evaluate(self, at, None)? == index.into()
        {
            match evaluate(self, own.equation.right, None) {
                Err(error) if error.is_out_of_reach() => {}
                result => return result,
            }
        }
        let condition =
            interpolate(|seed| evaluate(self, own.equation.difference, Some(generic(seed))))?
                .unwrap_or_default();
        match &condition.num().rational_roots()[..] {
            [only] => Ok(only.clone()),
            [] if condition.is_zero() => Err(Error::undefined("any value fits")),
            [] => Err(Error::unsupported(format!(
                "no rational value of {}({index}) fits the recurrence at n = {n}",
                own.name
            ))
            .help("check the initial values, or give this one too")),
            several => {
                Err(Error::undefined(format!("{} all fit", itertools::join(several, " and "))))
            }
        }
    }
}
