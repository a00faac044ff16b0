//! A whole input, with its names resolved.

use crate::graph::{Graph, Id, Op, Task};
use crate::{Error, Result, Room, Span, Strategy};
use genfun_series::Rat;
use std::collections::HashSet;

/// Definitions, equations and claims over one graph.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The operations.
    pub graph: Graph,
    /// The series and sequences that equations define.
    pub unknowns: Vec<Unknown>,
    /// The unknowns that stand for a `RootOf`, inner ones first. Their branches are not chosen yet.
    pub roots: Vec<Root>,
    /// The claims, in order.
    pub claims: Vec<Claim>,
    /// The last expression, or the last name defined, as a series.
    pub target: Option<Id>,
    /// Whether the target is an expression that stands on its own.
    pub is_target_written: bool,
    /// Whether an expression stands on its own and is not the target.
    pub has_unused: bool,
    /// An equation that was likely meant as a claim, and is read as a definition.
    pub(crate) idle_equation: Option<Error>,
    /// The letter of the variable.
    pub variable: &'static str,
    /// The names of the parameters, by their places. See also [`Program::free_parameters`].
    pub parameters: Vec<String>,
    /// The other reading of an input such as `sin(a+z) = ...`, in which its equations are claims
    /// about parameters.
    pub as_identities: Option<Box<Program>>,
    /// The reading for `check` of an input in which `y(1/2) = 1` is a claim and no condition.
    pub with_values_claimed: Option<Box<Program>>,
    /// Why there is no target, if the input can only be read as claims.
    pub no_target: Option<Error>,
    /// How notations with a convention in them are read.
    pub notes: Vec<String>,
    /// The places that were likely meant in another way than they are read, in words.
    pub warnings: Vec<String>,
}

impl Program {
    /// Reads a program.
    pub fn parse(text: &str) -> Result<Program> {
        Program::parse_at(text, &[], Room::default())
    }

    /// Reads a program, and puts constants in for parameters. Each is given as a name and a text.
    pub fn parse_at(text: &str, assignments: &[(String, String)], room: Room) -> Result<Program> {
        crate::resolve::program(text, None, assignments, room)
    }

    /// Reads a program whose variable is known.
    pub fn parse_in(text: &str, variable: &'static str) -> Result<Program> {
        crate::resolve::program(text, Some(variable), &[], Room::default())
    }

    /// The parameters that the target or a claim depends on.
    pub fn free_parameters(&self) -> Vec<&str> {
        let claims = self.claims.iter().map(|claim| claim.equation.difference);
        let roots: Vec<Id> = claims.chain(self.target).collect();
        let sources = |unknown: usize| {
            let Unknown { equation, initial, branch, elsewhere, .. } = &self.unknowns[unknown];
            let values = initial.iter().map(|own| own.value).chain(branch.iter().map(|own| own.1));
            let others = elsewhere.iter().flat_map(|own| [own.point, own.value]);
            values.chain(others).chain([equation.difference]).collect()
        };
        let places = 0..self.parameters.len();
        let free = places.filter(|&place| self.graph.reaches(place, roots.clone(), sources));
        free.map(|place| self.parameters[place].as_str()).collect()
    }

    /// Whether a node is symbolic, or the equation of an unknown that it leads to is.
    pub fn is_symbolic(&self, id: Id) -> bool {
        let (mut pending, mut seen) = (vec![id], HashSet::new());
        while let Some(id) = pending.pop() {
            let node = &self.graph[id];
            let new = node.unknowns.iter().filter(|&&unknown| seen.insert(unknown));
            for unknown in new.map(|&unknown| &self.unknowns[unknown]) {
                if !unknown.branch.is_empty() || !unknown.elsewhere.is_empty() {
                    return true;
                }
                pending.push(unknown.equation.difference);
                pending.extend(unknown.initial.iter().map(|initial| initial.value));
            }
            if node.is_symbolic {
                return true;
            }
        }
        false
    }

    /// The most derivatives that a node takes of an unknown.
    pub fn order_in(&self, id: Id, unknown: usize) -> usize {
        let (mut pending, mut seen, mut highest) = (vec![(id, 0)], HashSet::new(), 0);
        while let Some((id, order)) = pending.pop() {
            let node = &self.graph[id];
            if node.unknowns.contains(&unknown) && seen.insert((id, order)) {
                let order = order + usize::from(matches!(node.op, Op::Derivative(_)));
                highest = highest.max(order);
                pending.extend(node.op.operands().into_iter().map(|own| (own, order)));
            }
        }
        highest
    }

    /// The claims, unless one may have been lost to a misspelt name.
    pub fn claims_to_check(&self) -> Result<&[Claim]> {
        self.idle_equation.clone().map_or(Ok(&self.claims), Err)
    }

    /// The analysis of a task for a cost: the name of a strategy, or a program that gives P(z).
    pub fn analysis(cost: &str, task: Task<i64>) -> Result<Program> {
        Program::analysis_at(cost, task, &[], Room::default())
    }

    /// The analysis of a task, with values for parameters of the cost.
    pub fn analysis_at(
        cost: &str,
        task: Task<i64>,
        assignments: &[(String, String)],
        room: Room,
    ) -> Result<Program> {
        let strategy = Strategy::named(cost.trim());
        let mut program = Program::parse_at(
            strategy.map_or(cost, |strategy| strategy.cost()),
            assignments,
            room,
        )?;
        let cost = program.target.ok_or_else(|| {
            Error::undefined("the cost has no expression")
                .help("give a strategy, such as count, or P(z), such as z^2/(1-z)^2")
        })?;
        let span = if strategy.is_some() { Span::default() } else { program.graph[cost].span };
        let task = match task {
            Task::Rank(rank) => {
                Task::Rank(program.graph.add(Op::Number(rank.into()), Span::default())?)
            }
            Task::AllRanks => Task::AllRanks,
            Task::RandomRank => Task::RandomRank,
            Task::Sort => Task::Sort,
        };
        program.target = Some(program.graph.add(
            Op::Analysis(task, cost, if strategy == Some(Strategy::Classical) { 1 } else { 2 }),
            span,
        )?);
        Ok(program)
    }
}

/// A series or a sequence that an equation defines.
#[derive(Clone, Debug)]
pub struct Unknown {
    /// Its name. It is empty for an integral from a point other than 0.
    pub name: String,
    /// Its node, which for a sequence is the generating function.
    pub node: Id,
    /// Whether its equation is a recurrence.
    pub is_sequence: bool,
    /// The equation that belongs to it. In a system, that may name other unknowns too.
    pub equation: Equation,
    /// The coefficients that are given.
    pub initial: Vec<InitialValue>,
    /// The given coefficients of negative and fractional powers, which choose a branch. For a
    /// sequence, the given terms before the index 0.
    pub branch: Vec<(Rat, Id)>,
    /// The values that are given at points other than 0. No route through series alone sees them.
    pub elsewhere: Vec<PointValue>,
}

/// A root of an equation that has no name and no initial value.
#[derive(Clone, Debug)]
pub struct Root {
    /// Its place among the unknowns.
    pub unknown: usize,
    /// A number that its value at 0 is nearer to than that of any other branch.
    pub near: Option<Rat>,
    /// Whether the equation is free of the variable.
    pub is_number: bool,
}

/// The given value of a derivative of an unknown at a point.
#[derive(Clone, Copy, Debug)]
pub struct PointValue {
    /// The order of the derivative.
    pub order: usize,
    /// The point.
    pub point: Id,
    /// The value.
    pub value: Id,
}

/// Two sides that are said to be equal.
#[derive(Clone, Copy, Debug)]
pub struct Equation {
    /// The left side.
    pub left: Id,
    /// The right side.
    pub right: Id,
    /// Left minus right.
    pub difference: Id,
    /// The `a` of `for n >= a`.
    pub from: Option<i64>,
    /// The place in the input.
    pub span: Span,
}

/// A given coefficient of an unknown.
#[derive(Clone, Copy, Debug)]
pub struct InitialValue {
    /// The power.
    pub power: usize,
    /// The coefficient, which for `y''(0) = a` is `a/2`.
    pub value: Id,
    /// The place in the input.
    pub span: Span,
}

/// An equation that is to be checked.
#[derive(Clone, Debug)]
pub struct Claim {
    /// Its label, or its text if it has none.
    pub label: String,
    /// Whether it is written with `claim`, and not as an equation with nothing to solve for.
    pub declared: bool,
    /// What it says.
    pub equation: Equation,
    /// The places among the program's warnings of those in it and in the definitions that it uses.
    pub warnings: Vec<usize>,
}
