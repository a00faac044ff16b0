//! Which claims a warning concerns, and which errors it explains.

use super::Resolver;
use crate::parse::Input;
use crate::{Error, Span, Statement, Syntax};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

/// An error this many bytes from a warning is at the punctuation next to it.
const NEAR_BYTES: usize = 2;

fn extent(statement: &Statement) -> Span {
    statement.sides().into_iter().map(|side| side.span).reduce(Span::to).unwrap_or_default()
}

fn overlap(a: Span, b: Span) -> bool {
    a.start < b.end && b.start < a.end
}

/// Puts the advice of a warning at the place of an error before its help.
pub(super) fn explain(error: Error, input: &Input) -> Error {
    let Some(span) = error.span else { return error };
    let near = Span { end: span.end + NEAR_BYTES, ..span };
    let remarks =
        input.draft(input.variable).map_or_else(|_| input.remarks.clone(), |own| own.remarks);
    let Some(warning) = remarks.warnings.iter().find(|own| overlap(own.span, near)) else {
        return error;
    };
    let otherwise = error.help.as_ref().map(|help| format!(". Otherwise, {help}"));
    error.help(format!("{}; {}{}", warning.reading, warning.advice, otherwise.unwrap_or_default()))
}

impl<'a> Resolver<'a> {
    /// By the position of a statement, the places among `warnings` of those that stand in it or in
    /// a definition that it uses.
    pub(super) fn concerns(&self, warnings: &[(Span, String)]) -> HashMap<usize, Vec<usize>> {
        let mut concerns = HashMap::<usize, Vec<usize>>::new();
        if warnings.is_empty() {
            return concerns;
        }
        let extents = self.source.statements.iter().map(extent).collect_vec();
        let (defined, users) = (self.names_by_position(), self.users());
        for (place, (span, _)) in warnings.iter().enumerate() {
            let mut pending = extents.iter().positions(|own| overlap(*own, *span)).collect_vec();
            let mut reached: HashSet<usize> = pending.iter().copied().collect();
            while let Some(position) = pending.pop() {
                concerns.entry(position).or_default().push(place);
                let further = defined.get(&position).and_then(|name| users.get(name));
                pending.extend(further.into_iter().flatten().filter(|&&user| reached.insert(user)));
            }
        }
        concerns
    }

    /// The name that each equation and initial value belongs to.
    fn names_by_position(&self) -> HashMap<usize, &'a str> {
        let entries = self.entries.iter().flat_map(|(&name, entry)| {
            entry.sides.iter().chain(&entry.initial).map(move |sides| (sides.position, name))
        });
        entries.collect()
    }

    /// The positions of the statements that have each name.
    fn users(&self) -> HashMap<&'a str, Vec<usize>> {
        let mut users = HashMap::<&str, Vec<usize>>::new();
        for (position, statement) in self.source.statements.iter().enumerate() {
            for side in statement.sides() {
                side.walk(&mut |expr| {
                    if let Syntax::Name(name) | Syntax::Call(name, ..) = &expr.syntax {
                        users.entry(name).or_default().push(position);
                    }
                });
            }
        }
        users
    }
}
