//! The terms of a sequence, one by one from its recurrence.

use super::{General, Walk, given_values, jet};
use crate::evaluator::Bindings;
use crate::unknowns::{Place, lead};
use genfun_expr::graph::Op;
use genfun_expr::{Cause, Error, Result};
use genfun_series::Rat;
use genfun_symbolic::{Puiseux, Symbol, Symbolic};
use std::collections::BTreeMap;

/// What is known of a sequence.
pub(super) struct Terms {
    /// The index of the first value, which is negative if a term is given there.
    lowest: i64,
    /// `None` stands before the first term.
    values: Vec<Option<Symbolic>>,
    given: BTreeMap<Rat, Symbolic>,
    /// The equation at n gives the term `n + lead`.
    lead: i64,
    busy: bool,
}

impl General<'_> {
    fn with_terms<T>(self, unknown: usize, read: impl FnOnce(&mut Terms) -> T) -> T {
        read(self.cache.sequences.borrow_mut().get_mut(&unknown).expect("it is prepared"))
    }

    /// One term, unless the sequence starts later.
    pub fn term(self, unknown: usize, index: i64) -> Result<Option<Symbolic>> {
        let own = &self.context().program.unknowns[unknown];
        if !self.cache.sequences.borrow().contains_key(&unknown) {
            let (given, lead) = (given_values(self, unknown)?, lead(self.values, unknown)?);
            let lowest = given.keys().next().and_then(Rat::to_i64).unwrap_or(0).min(0);
            let terms = Terms { lowest, values: Vec::new(), given, lead, busy: false };
            self.cache.sequences.borrow_mut().insert(unknown, terms);
        }
        let (next, is_busy) =
            self.with_terms(unknown, |own| (own.lowest + own.values.len() as i64, own.busy));
        if is_busy && index >= next {
            let message = format!("{0}({next}) is defined through {0}({index})", own.name);
            let help = "let each term depend on earlier ones only";
            return Err(Error::new(Cause::Circular, message).help(help));
        }
        self.meter().check_order(index)?;
        for at in next..=index {
            self.with_terms(unknown, |terms| terms.busy = true);
            let value = self.next_value(unknown, at);
            self.with_terms(unknown, |terms| terms.busy = false);
            let value = value.map_err(|error| error.at(own.equation.span))?;
            let bits = value.as_ref().map_or(0, Symbolic::bits);
            self.meter().budget(0).afford(bits as f64 * index as f64 / 2.0)?;
            self.with_terms(unknown, |terms| terms.values.push(value));
        }
        Ok(self.with_terms(unknown, |terms| {
            terms.values[usize::try_from(index.saturating_sub(terms.lowest)).ok()?].clone()
        }))
    }

    /// The first terms of a sequence as a series.
    pub(super) fn sequence_series(self, unknown: usize, count: i64) -> Result<Puiseux> {
        let term = |n: i64| Ok((n.into(), self.term(unknown, n)?.unwrap_or_default()));
        Ok(Puiseux::new((0..count).map(term).collect::<Result<Vec<_>>>()?, Some(count.into())))
    }

    fn next_value(self, unknown: usize, index: i64) -> Result<Option<Symbolic>> {
        let (n, given, first) = self.with_terms(unknown, |terms| {
            let first = terms.given.keys().next().and_then(Rat::to_i64);
            (index - terms.lead, terms.given.get(&index.into()).cloned(), first)
        });
        let place = Place { context: self.context(), unknown, index, n, first };
        place.value(given, || self.solve_term(unknown, index, n))
    }

    /// The term at `index` that makes the equation at n hold.
    fn solve_term(self, unknown: usize, index: i64, n: i64) -> Result<Symbolic> {
        let own = &self.context().program.unknowns[unknown];
        let mut walk = Walk::new(self, 1, Bindings::at(n));
        (walk.pass.in_recurrence, walk.open_term) = (true, Some((unknown, index)));
        let (left, right) = (walk.exact(own.equation.left)?, walk.exact(own.equation.right)?);
        let letter = Symbol::Unknown(0);
        let is_explicit = matches!(self.graph()[own.equation.left].op, Op::Coeff(..));
        if is_explicit && left == jet(0) && !right.has(&letter) {
            return Ok(right);
        }
        let Some((factor, rest)) = (left - right).as_linear(&letter) else {
            let message = format!("the recurrence is not linear in {}({index})", own.name);
            return Err(Error::unsupported(message).help("solve it for its last term"));
        };
        if factor.zero_test().is_yes() {
            return Err(Error::undefined("the term drops out of it"));
        }
        self.assume_nonzero(&factor)?;
        Ok(-rest.over(&factor)?)
    }
}
