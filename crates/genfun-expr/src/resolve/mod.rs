//! Gives names their meaning: from statements to a [`Program`].

mod builtins;
mod lower;
pub(crate) mod names;
mod owners;

use crate::graph::{Graph, Id, Index, Op};
use crate::parse::Source;
use crate::{
    Claim, Equation, Error, Expr, InitialValue, Program, Result, Span, Statement, Syntax, Unknown,
};
use genfun_series::{Int, Rat};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The most unknowns in one input.
const MAX_UNKNOWNS: usize = 200;
/// The highest power at which an initial value may be given.
const MAX_INITIAL_POWER: i64 = 1_000_000;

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
    /// The letter that stands for the variable on the right side of `f(y) = ...`.
    parameter: Option<&'a str>,
    initial: Vec<Sides<'a>>,
    in_progress: bool,
    /// Its place among the unknowns, once it is found to be one.
    unknown: Option<usize>,
    value: Option<Id>,
}

struct Resolver<'a> {
    graph: Graph,
    variable: &'static str,
    entries: BTreeMap<&'a str, Entry<'a>>,
    unknowns: Vec<&'a str>,
    /// The bound letters, innermost last.
    bound: Vec<(String, Id)>,
    indices: u32,
    depth: usize,
    /// The place of every node, while a built-in definition is read.
    fixed_span: Option<Span>,
}

pub(crate) fn resolve(source: &Source, text: &str) -> Result<Program> {
    let mut resolver = Resolver {
        graph: Graph::default(),
        variable: source.variable,
        entries: BTreeMap::new(),
        unknowns: Vec::new(),
        bound: Vec::new(),
        indices: 0,
        depth: 0,
        fixed_span: None,
    };
    resolver.sort_statements(&source.statements)?;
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
    for (position, statement) in source.statements.iter().enumerate() {
        match statement {
            Statement::Expression(expr) => {
                expressions.push(expr.span);
                target = Some((resolver.lower(expr)?, expr.span));
            }
            Statement::Relation { left, .. } if let Some(name) = owners.get(&position) => {
                target = Some((resolver.defined(name, left.span)?, left.span))
            }
            Statement::Relation { .. } if initial.contains(&position) => {}
            Statement::Relation { claim, left, right, from } => {
                let equation = resolver.equation(Sides { left, right, from: *from, position })?;
                let own_text = || {
                    itertools::join(
                        text.get(equation.span.start..equation.span.end)
                            .unwrap_or_default()
                            .split_whitespace(),
                        " ",
                    )
                };
                let label =
                    claim.clone().filter(|label| !label.is_empty()).unwrap_or_else(own_text);
                claimed.extend([left, right]);
                claims.push(Claim { label, declared: claim.is_some(), equation });
            }
        }
    }
    let has_unused = expressions.iter().any(|span| target.is_some_and(|target| target.1 != *span));
    let target = target.map(|(id, span)| resolver.generating(id, span)).transpose()?;
    let mut unknowns = Vec::new();
    while let Some(&name) = resolver.unknowns.get(unknowns.len()) {
        unknowns.push(resolver.unknown(name, unknowns.len())?);
    }
    Ok(Program {
        idle_equation: resolver.idle_equation(claimed),
        graph: resolver.graph,
        unknowns,
        claims,
        target,
        has_unused,
        variable: source.variable,
    })
}

impl<'a> Resolver<'a> {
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

    /// The node of a defined name: its right side, or the unknown if it is defined through itself.
    fn defined(&mut self, name: &str, span: Span) -> Result<Id> {
        let (&name, entry) = self.entries.get_key_value(name).expect("the name is defined");
        if let Some(value) = entry.value {
            return Ok(value);
        }
        let Entry { sides, explicit, index, parameter, in_progress, .. } = *entry;
        let inline = sides.filter(|sides| {
            explicit && !in_progress && entry.initial.is_empty() && sides.from.is_none()
        });
        if let Some(sides) = inline {
            self.entries.entry(name).or_default().in_progress = true;
            let value =
                self.with_letters(index, parameter, |resolver| resolver.lower(sides.right))?;
            let entry = self.entries.entry(name).or_default();
            return Ok(*entry.value.get_or_insert(value));
        }
        if self.unknowns.len() >= MAX_UNKNOWNS {
            return Err(too_many_unknowns(span));
        }
        let value = self.node(Op::Unknown(self.unknowns.len()), span)?;
        let entry = self.entries.entry(name).or_default();
        (entry.unknown, entry.value) = (Some(self.unknowns.len()), Some(value));
        self.unknowns.push(name);
        Ok(value)
    }

    /// Runs `read` with only the letters of a definition's left side bound.
    fn with_letters<T>(
        &mut self,
        index: Option<&str>,
        parameter: Option<&str>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut letters = Vec::new();
        for (letter, op) in [(index, Op::Index(Index::N)), (parameter, Op::Variable)] {
            if let Some(letter) = letter {
                letters.push((letter.to_owned(), self.node(op, Span::default())?));
            }
        }
        let outer = std::mem::replace(&mut self.bound, letters);
        let result = read(self);
        self.bound = outer;
        result
    }

    fn unknown(&mut self, name: &'a str, place: usize) -> Result<Unknown> {
        let entry = self.entries[name].clone();
        let sides = entry.sides.expect("an entry has an equation");
        let equation =
            self.with_letters(entry.index, entry.parameter, |resolver| resolver.equation(sides))?;
        if entry.index.is_none()
            && (sides.from.is_some() || !self.graph[equation.difference].indices.is_empty())
        {
            return Err(Error::syntax(
                format!("the equation of the series `{name}` uses n"),
                equation.span,
            )
            .help(format!("write a recurrence as {name}(n) = ...")));
        }
        if entry.index.is_some() && self.graph[equation.difference].is_series {
            let message = format!("the recurrence of `{name}` has a series in it");
            return Err(Error::syntax(message, equation.span).help(format!(
                "write a term of a sequence as {name}(n-1), and one of a series as coeff(F, n)"
            )));
        }
        let mut initial = Vec::new();
        for sides in &entry.initial {
            let Syntax::Call(_, primes, arguments) = &sides.left.syntax else { continue };
            let point = arguments[arguments.len() - 1].as_number().and_then(Rat::to_i64);
            let power = point.filter(|point| {
                (0..=MAX_INITIAL_POWER).contains(point) && (*primes == 0 || entry.index.is_none())
            });
            let out_of_range = || {
                Error::unsupported(format!(
                    "initial values have an index from 0 to {MAX_INITIAL_POWER}"
                ))
                .at(sides.left.span)
                .help(format!("write them as {name}(0) = ..., {name}(1) = ..."))
            };
            let power = power.ok_or_else(out_of_range)? as usize + primes;
            let given = self.lower(sides.right)?;
            if self.graph[given].is_series
                || !self.graph[given].indices.is_empty()
                || self.graph[given].unknowns.contains(&place)
            {
                return Err(Error::syntax("an initial value must be a number", sides.right.span)
                    .help(format!("write, for example, {name}(0) = 1")));
            }
            let value =
                self.times(Rat::new(1, Int::factorial(*primes as u64)), given, sides.right.span)?;
            initial.push(InitialValue { power, value, span: sides.span() });
        }
        let node = self.node(Op::Unknown(place), equation.span)?;
        Ok(Unknown {
            name: name.into(),
            node,
            is_sequence: entry.index.is_some(),
            equation,
            initial,
        })
    }

    /// A series stays as it is; an expression in n becomes its generating function.
    fn generating(&mut self, id: Id, span: Span) -> Result<Id> {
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
