//! Which of a given value and a recurrence fixes a term.
//!
//! A given value takes the place of the recurrence, unless `for n >= a` says that both hold. The
//! sequence starts at its lowest given index, and counts as 0 below it.

use super::names::value_name;
use crate::context::Context;
use genfun_algebra::Field;
use genfun_expr::graph::Op;
use genfun_expr::{Cause, Error, Result};
use std::fmt::Display;

/// One term of a sequence.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub context: &'a Context<'a>,
    pub unknown: usize,
    pub index: i64,
    /// The n at which the recurrence gives the term.
    pub n: i64,
    /// The lowest index that has a given value.
    pub first: Option<i64>,
}

impl Place<'_> {
    /// The term, unless the sequence starts later. `solve` finds it from the recurrence.
    pub fn value<V: Field + Display>(
        self,
        given: Option<V>,
        solve: impl FnOnce() -> Result<V>,
    ) -> Result<Option<V>> {
        let Place { context, unknown, index, n, first } = self;
        let own = &context.program.unknowns[unknown];
        let differ = |given: &V, found: &V| !given.minus(found).vanishes().is_yes();
        let applies = own.equation.from.map(|from| n >= from);
        let is_recursive = !context.graph[own.equation.right].unknowns.is_empty()
            || !matches!(context.graph[own.equation.left].op, Op::Coeff(..));
        let is_before_start = match first {
            Some(first) => index < first && applies.map_or(is_recursive, |applies| !applies),
            None => applies == Some(false),
        };
        if is_before_start {
            return Ok(None);
        }
        let found = match applies {
            Some(false) => Err(Error::undefined("it does not apply there")),
            _ => solve(),
        };
        let name = || value_name(own, index);
        match (given, found) {
            (_, Err(error)) if error.is_interruption() => Err(error),
            (Some(given), Ok(found)) if differ(&given, &found) && applies.is_some() => {
                let name = name();
                let message = format!(
                    "the initial value {name} = {given} contradicts the recurrence, which \
                     gives {found}"
                );
                Err(Error::undefined(message)
                    .help("change the value, or let the recurrence start later"))
            }
            (Some(given), Ok(found))
                if differ(&given, &found) && is_recursive && first != Some(index) =>
            {
                let name = name();
                context.note(format!(
                    "{name} = {given} is taken as given; the recurrence would make it {found}"
                ));
                Ok(Some(given))
            }
            (Some(given), _) => Ok(Some(given)),
            (None, Err(error)) if error.is_undefined() && error.cause != Cause::MissingValue => {
                context.missing_term.set(Some((unknown, index)));
                let (name, reason) = (name(), &error.message);
                let message = format!(
                    "an initial value is missing: the recurrence does not give {name} ({reason})"
                );
                let missing = Error { cause: Cause::MissingValue, message, ..error };
                Err(missing.help(format!("add it, as in `; {name} = 1`")))
            }
            (None, found) => found.map(Some),
        }
    }
}
