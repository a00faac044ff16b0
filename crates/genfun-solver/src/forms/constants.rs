//! Recurrences that lack initial values, and the constants `C1`, `C2`, ... of their solutions.

use super::Forms;
use crate::evaluator::Bindings;
use crate::failure::optional;
use crate::general::{Walk, given_values};
use crate::unknowns::{group, lead, reachable};
use crate::workspace::Workspace;
use genfun_calculus::Family;
use genfun_expr::graph::{Id, Index, Op};
use genfun_expr::{Cause, InitialValue, Program, Result, Span};
use itertools::Itertools;

/// A copy of a program, with constants as further parameters.
pub(crate) struct Extended {
    pub program: Program,
    pub constants: Vec<String>,
}

impl Extended {
    pub fn new(program: &Program) -> Extended {
        Extended { program: program.clone(), constants: Vec::new() }
    }

    /// The node of a constant with the first name that is free.
    pub fn add_constant(&mut self) -> Result<Id> {
        let Program { parameters, unknowns, graph, .. } = &mut self.program;
        let is_free = |name: &String| {
            !parameters.contains(name) && unknowns.iter().all(|own| own.name != *name)
        };
        let name = (1..).map(|k| format!("C{k}")).find(is_free).expect("there are enough names");
        self.constants.push(name.clone());
        parameters.push(name);
        graph.add(Op::Parameter(parameters.len() - 1), Span::default())
    }

    /// Gives a term of a sequence a new constant as its value.
    pub fn give_constant(&mut self, unknown: usize, power: usize) -> Result<()> {
        let value = self.add_constant()?;
        self.program.unknowns[unknown].initial.push(InitialValue {
            power,
            value,
            span: Span::default(),
        });
        Ok(())
    }

    /// Asks something in a workspace of its own, and hands on what that has assumed.
    pub fn ask<T>(
        &self,
        outer: &Workspace,
        ask: impl FnOnce(&Workspace) -> Result<T>,
    ) -> Result<T> {
        let inner = Workspace::new(&self.program, outer.context.meter);
        let answer = ask(&inner)?;
        inner.assumptions().into_iter().for_each(|own| outer.context.assume(own));
        Ok(answer)
    }
}

impl Forms<'_> {
    /// The index after the given values of a sequence, or else of its first term.
    fn first_open_index(self, unknown: usize) -> Result<i64> {
        let from = self.workspace.context.program.unknowns[unknown].equation.from;
        let last =
            given_values(self.general(), unknown)?.pop_last().and_then(|last| last.0.to_i64());
        let lead = lead(self.workspace.values(), unknown)?;
        Ok(last.map_or(from.map_or(0, |from| from + lead), |last| last + 1).max(0))
    }

    /// A sequence below a node that lacks an initial value, with the index of that and whether it
    /// comes right after the given ones.
    pub fn missing_term(self, id: Id) -> Result<Option<(usize, i64, bool)>> {
        let context = &self.workspace.context;
        let all = self.graph()[id].unknowns.iter().flat_map(|&own| reachable(context.program, own));
        for unknown in all.unique().filter(|&own| context.program.unknowns[own].is_sequence) {
            match self.general().term(unknown, self.first_open_index(unknown)?) {
                Err(error) if error.cause == Cause::MissingValue => {
                    let Some((unknown, index)) = context.missing_term.get() else { continue };
                    // A value at the start of a stated range would override the recurrence there.
                    let own = &context.program.unknowns[unknown];
                    let is_free = own.equation.from.is_none() || !own.initial.is_empty();
                    return Ok(Some((
                        unknown,
                        index,
                        is_free && index == self.first_open_index(unknown)?,
                    )));
                }
                found => found?,
            };
        }
        Ok(None)
    }

    /// Whether a term of a sequence is written with terms before the start of an unknown one.
    pub fn reaches_before_start(self, id: Id, index: i64) -> Result<bool> {
        let Op::Generating(term) = self.graph()[id].op else { return Ok(false) };
        let mut walk = Walk::new(self.general(), 1, Bindings::at(index));
        walk.pass.in_recurrence = true;
        Ok(optional(walk.exact(term))?.is_none())
    }

    /// The unknown sequence that a node is, written as `a` or as `a(n)`.
    fn sequence_of(self, id: Id) -> Option<usize> {
        let graph = self.graph();
        match graph[id].op {
            Op::Unknown(unknown) if self.is_sequence(id) => Some(unknown),
            Op::Generating(term)
                if let Op::Coeff(series, index) = graph[term].op
                    && graph[index].op == Op::Index(Index::N) =>
            {
                self.sequence_of(series)
            }
            _ => None,
        }
    }

    /// Whether a recurrence has a term at a fixed index, which then is one of its constants.
    fn names_fixed_term(self, unknown: usize) -> bool {
        let (graph, own) = (self.graph(), &self.workspace.context.program.unknowns[unknown]);
        let has_unknown = |id: Id| !graph[id].unknowns.is_empty();
        crate::patterns::below(graph, own.equation.difference, has_unknown).any(|id| {
            matches!(graph[id].op, Op::Coeff(series, index) if has_unknown(series) && graph[index].indices.is_empty())
        })
    }

    /// The solutions of the recurrence of a node that take its given values, wherever those stand.
    pub fn family(self, id: Id) -> Result<Option<Family>> {
        let (program, meter) = (self.workspace.context.program, self.meter());
        let Some(unknown) = self.sequence_of(id) else { return Ok(None) };
        let has_values = |own: usize| {
            !(program.unknowns[own].initial.is_empty() && program.unknowns[own].branch.is_empty())
        };
        let members = group(program, unknown);
        if members
            .iter()
            .any(|&own| (own != unknown && has_values(own)) || self.names_fixed_term(own))
        {
            return Ok(None);
        }
        let given = given_values(self.general(), unknown)?.into_iter();
        let given = given.filter_map(|(index, value)| Some((index.to_i64()?, value))).collect_vec();
        let first = given.first().map(|first| first.0);
        let family = self.bare_recurrence(unknown)?.general_solution(first.unwrap_or(0), meter)?;
        // A system may have free terms before its family starts, which need constants too.
        let start = first.unwrap_or(self.first_open_index(unknown)?);
        let misses_range = program.unknowns[unknown].equation.from.is_some()
            && first.is_none()
            && (start - family.basis.len() as i64).max(0) < family.from;
        if misses_range || ((first.is_some() || members.len() > 1) && start < family.from) {
            return Ok(None);
        } else if start < family.from {
            self.workspace.context.note(format!(
                "the recurrence is solved among the terms from the index {} on; earlier terms may fix the constants",
                family.from
            ));
        }
        family.through(&given, meter)
    }
}
