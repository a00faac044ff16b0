//! Gives names their meaning: from statements to a [`Program`].

mod attempts;
mod builtins;
mod definitions;
mod differential;
mod divisors;
mod lower;
mod matching;
pub(crate) mod names;
mod owners;
mod parameters;
mod reading;
mod roots;
mod several;
mod specials;
mod unknowns;
mod variable;
mod warnings;

pub(crate) use attempts::program;
pub(crate) use reading::{Reading, read};

use crate::graph::{Graph, Id, Op};
use crate::parse::{Input, Source};
use crate::{
    Claim, Equation, Error, Expr, Program, Result, Root, Span, Statement, Unknown, letters,
};
use genfun_series::Rat;
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// The most unknowns in one input.
const MAX_UNKNOWNS: usize = 200;

/// The two sides of a statement.
#[derive(Clone, Copy)]
struct Sides<'a> {
    left: &'a Expr,
    right: &'a Expr,
    from: Option<i64>,
    /// The place among the statements.
    position: usize,
}

impl Sides<'_> {
    fn span(&self) -> Span {
        self.left.span.to(self.right.span)
    }
}

/// What the statements say about a name.
#[derive(Clone, Default)]
struct Entry<'a> {
    /// Its equation.
    sides: Option<Sides<'a>>,
    /// Whether the left side is just the name, so that the right side can take its place.
    explicit: bool,
    /// The letter that stands for the index, if the name is a sequence.
    index: Option<&'a str>,
    /// The letter `y` of a series `f(y) = ...`, unless it is the variable.
    parameter: Option<&'a str>,
    /// The letters besides that one, as the u of `F(z, u)`.
    further: Vec<&'a str>,
    /// The place of the index or the variable among its arguments.
    place: usize,
    /// Whether its equation has the variable, if only through other names.
    has_variable: bool,
    initial: Vec<Sides<'a>>,
    /// Whether a differential equation has a derivative of it.
    is_differentiated: bool,
    in_progress: bool,
    /// Its place among the unknowns, once it is found to be one.
    unknown: Option<usize>,
    value: Option<Id>,
}

impl Entry<'_> {
    /// Whether it has a parameter and the variable too, as `F(x) = 1/(1 - x z)`.
    fn has_two_variables(&self) -> bool {
        self.parameter.is_some() && self.has_variable
    }
}

/// The letters that have a meaning at one place of the input.
#[derive(Default)]
struct Scope {
    /// The bound letters, innermost last.
    bound: Vec<(String, Id)>,
    /// Whether the place is in a definition that has two variables.
    has_two_variables: bool,
}

impl Scope {
    fn letter(&self, name: &str) -> Option<Id> {
        self.bound.iter().rev().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
}

/// What the verbs other than `check` work on.
#[derive(Clone, Copy)]
enum Target<'a> {
    Expression(Id),
    Definition(&'a str),
}

struct Resolver<'a> {
    source: &'a Source,
    reading: Reading,
    /// The names of the parameters, by their places.
    parameters: Vec<String>,
    /// The values that take the place of parameters.
    values: HashMap<usize, Id>,
    graph: Graph,
    variable: &'static str,
    entries: BTreeMap<&'a str, Entry<'a>>,
    unknowns: Vec<&'a str>,
    /// The unknowns that are integrals or roots, by their places.
    unnamed: BTreeMap<usize, Unknown>,
    /// The roots, each with its expression in [`Index::ROOT`](crate::graph::Index::ROOT).
    roots: Vec<(Id, Root)>,
    /// How names with more than one usual meaning are read.
    notes: BTreeSet<String>,
    scope: Scope,
    depth: usize,
    /// The place of every node, while a built-in definition is read.
    fixed_span: Option<Span>,
}

impl<'a> Resolver<'a> {
    fn new(source: &'a Source, reading: Reading) -> Self {
        let names = source.parameters.iter().map(|name| letters::spelled(name).to_string());
        // By length too, so that C2 comes before C10.
        let key = |name: &String| (name.trim_end_matches(char::is_numeric).to_string(), name.len());
        Resolver {
            source,
            reading,
            parameters: names.sorted().dedup().sorted_by_key(key).collect(),
            values: HashMap::new(),
            graph: Graph::default(),
            variable: source.variable,
            entries: BTreeMap::new(),
            unknowns: Vec::new(),
            unnamed: BTreeMap::new(),
            roots: Vec::new(),
            notes: BTreeSet::new(),
            scope: Scope::default(),
            depth: 0,
            fixed_span: None,
        }
    }
}

fn resolve(
    input: &Input,
    reading: Reading,
    text: &str,
    assignments: &[(String, String)],
) -> Result<Program> {
    let source = &read(input, reading)?;
    if source.parameters.contains(source.variable) {
        return Err(Error::undefined(
            "z, x, t and q are all taken, so no letter is left for the variable",
        )
        .help("give one of them another name"));
    }
    let mut resolver = Resolver::new(source, reading);
    resolver.graph = Graph::within(input.room);
    resolver.parameters.retain(|name| name != "I" || input.declared.contains("I"));
    resolver.sort_statements(&source.statements)?;
    resolver.find_variable();
    let late_values = resolver.assign(assignments)?;
    let owners: HashMap<usize, &str> = resolver
        .entries
        .iter()
        .filter_map(|(name, entry)| Some((entry.sides?.position, *name)))
        .collect();
    let initial: HashSet<usize> = resolver
        .entries
        .values()
        .flat_map(|entry| entry.initial.iter().map(|sides| sides.position))
        .collect();
    let (mut target, mut claims, mut expressions) = (None, Vec::new(), Vec::new());
    let mut claimed = Vec::new();
    let warnings = source.remarks.placed_warnings(text);
    let mut concerns = resolver.concerns(&warnings);
    for (position, statement) in source.statements.iter().enumerate() {
        match statement {
            Statement::Expression(expr) => {
                expressions.push(expr.span);
                target = Some((Target::Expression(resolver.lower(expr)?), expr.span));
            }
            Statement::Relation { left, .. } if let Some(name) = owners.get(&position) => {
                resolver.defined(name, left.span)?;
                target = Some((Target::Definition(name), left.span));
            }
            Statement::Relation { .. } if initial.contains(&position) => {}
            Statement::Relation { claim, left, right, from } => {
                let equation = resolver.equation(Sides { left, right, from: *from, position })?;
                let label = claim.clone().filter(|label| !label.is_empty());
                let label = label.unwrap_or_else(|| on_one_line(text, equation.span));
                claimed.extend([left, right]);
                let warnings = concerns.remove(&position).unwrap_or_default();
                claims.push(Claim { label, declared: claim.is_some(), equation, warnings });
            }
        }
    }
    let has_unused = expressions.iter().any(|span| target.is_some_and(|target| target.1 != *span));
    let is_target_written = matches!(target, Some((Target::Expression(_), _)));
    let target = match target.map(|(target, span)| (target, resolver.target(target, span))) {
        // A definition that is there for the claims need not be a series.
        Some((Target::Definition(_), Err(error)))
            if !claims.is_empty() && !error.is_interruption() =>
        {
            None
        }
        found => found.map(|(_, series)| series).transpose()?,
    };
    let mut unknowns = Vec::new();
    while let Some(&name) = resolver.unknowns.get(unknowns.len()) {
        let unnamed = resolver.unnamed.get(&unknowns.len()).cloned();
        unknowns.push(unnamed.map_or_else(|| resolver.unknown(name, unknowns.len()), Ok)?);
    }
    let mut program = Program {
        idle_equation: resolver.idle_equation(claimed),
        graph: resolver.graph,
        unknowns,
        roots: resolver.roots.into_iter().map(|(_, root)| root).collect(),
        claims,
        target,
        is_target_written,
        has_unused,
        variable: source.variable,
        parameters: resolver.parameters,
        as_identities: None,
        with_values_claimed: None,
        no_target: None,
        notes: source.remarks.notes.iter().cloned().chain(resolver.notes).collect(),
        warnings: warnings.into_iter().map(|(_, words)| words).collect(),
    };
    for (parameter, value) in late_values {
        program.put(parameter, value)?;
    }
    Ok(program)
}

fn on_one_line(text: &str, span: Span) -> String {
    itertools::join(text.get(span.start..span.end).unwrap_or_default().split_whitespace(), " ")
}

impl Resolver<'_> {
    fn equation(&mut self, sides: Sides) -> Result<Equation> {
        let (left, right, span) = (self.lower(sides.left)?, self.lower(sides.right)?, sides.span());
        self.equate(left, right, sides.from, span)
    }

    fn equate(&mut self, left: Id, right: Id, from: Option<i64>, span: Span) -> Result<Equation> {
        let negated = self.times(Rat::from(-1), right, span)?;
        Ok(Equation {
            left,
            right,
            difference: self.node(Op::Sum(vec![left, negated]), span)?,
            from,
            span,
        })
    }

    /// A series stays as it is; an expression in n becomes its generating function.
    fn target(&mut self, target: Target, span: Span) -> Result<Id> {
        let id = match target {
            Target::Expression(id) => id,
            Target::Definition(name) => self.bare(name, span)?,
        };
        if self.graph[id].indices.is_empty() {
            return Ok(id);
        }
        if self.graph[id].is_series {
            let variable = self.variable;
            return Err(Error::syntax(format!("this expression has both {variable} and n"), span)
                .help(format!(
                    "sum over n, as in Sum_{{n>=0}} {variable}^n/n!, or give n a value"
                )));
        }
        self.node(Op::Generating(id), span)
    }
}

fn too_many_unknowns(span: Span) -> Error {
    Error::limit(format!("the input has more than {MAX_UNKNOWNS} unknowns")).at(span)
}
