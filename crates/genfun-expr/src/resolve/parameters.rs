//! Parameters: their values, and the operations that work in one.

use super::{Resolver, names};
use crate::graph::{Id, Op};
use crate::{Error, Expr, Program, Result, Span, Statement, Syntax, letters};
use itertools::Itertools;
use std::collections::HashSet;

/// The letter u of `diff(F, u)`, `subs(F, u, v)` or `coeff(F, u, k)`.
pub(super) fn operated_letter(expr: &Expr) -> Option<&str> {
    let Syntax::Call(name, _, arguments) = &expr.syntax else { return None };
    match (names::function(name).or_else(|| names::special(name))?, arguments.len()) {
        ("diff", 2..) | ("subs" | "coeff", 3) => arguments[1].as_name(),
        _ => None,
    }
}

/// Whether a letter stands for the order of a derivative, as in `diff(F, z, k)`.
fn is_order(letter: &str) -> bool {
    matches!(letter, "i" | "j" | "k" | "l" | "m" | "r" | "N")
}

impl<'a> Resolver<'a> {
    /// The place of the parameter that a name stands for here.
    pub(super) fn parameter(&self, name: &str) -> Option<usize> {
        let place = self.parameters.iter().position(|own| own == letters::spelled(name));
        place.filter(|_| self.source.parameters.contains(name))
    }

    /// The parameter that an argument names.
    pub(super) fn as_parameter(&self, expr: &Expr) -> Option<usize> {
        self.parameter(expr.as_name().filter(|name| self.scope.letter(name).is_none())?)
    }

    /// Whether an argument names a parameter that a derivative may be taken in.
    pub(super) fn is_operated(&self, expr: &Expr) -> bool {
        self.as_parameter(expr).is_some_and(|parameter| !is_order(&self.parameters[parameter]))
    }

    /// A parameter that the input does not have.
    pub(super) fn spare_parameter(&mut self, like: usize) -> usize {
        self.parameters.push(format!("{}__{}", self.parameters[like], self.parameters.len()));
        self.parameters.len() - 1
    }

    /// The defined name, or the variable, that differs from a letter only in case or in spelling.
    pub(super) fn twin(&self, name: &str) -> Option<&'a str> {
        let is_twin =
            |other: &&str| letters::spelled(other).eq_ignore_ascii_case(letters::spelled(name));
        self.entries.keys().copied().chain([self.variable]).find(is_twin)
    }

    /// Reads the values of parameters. Each takes the place of its name from the start, except
    /// where an operation works in that parameter: those are returned, to be put in last.
    pub(super) fn assign(&mut self, assignments: &[(String, String)]) -> Result<Vec<(usize, Id)>> {
        let mut late = Vec::new();
        if assignments.is_empty() {
            return Ok(late);
        }
        let (operated, mut seen) = (self.operated_parameters(), HashSet::new());
        for (name, text) in assignments {
            let spelled = letters::spelled(name.trim().trim_start_matches('\\'));
            let Some(parameter) = self.parameters.iter().position(|own| own == spelled) else {
                return Err(no_parameter(spelled, &self.parameters));
            };
            if !seen.insert(parameter) {
                return Err(Error::undefined(format!("`{spelled}` is given two values")));
            }
            let value = self.constant(text).map_err(|error| Error {
                message: format!("in the value of `{spelled}`: {}", error.message),
                span: None,
                ..error
            })?;
            if operated.contains(&parameter) {
                late.push((parameter, value));
            } else {
                self.values.insert(parameter, value);
            }
        }
        Ok(late)
    }

    fn operated_parameters(&self) -> HashSet<usize> {
        let mut letters: Vec<&str> = Vec::new();
        letters.extend(self.entries.values().flat_map(|entry| &entry.further));
        for side in self.source.statements.iter().flat_map(Statement::sides) {
            side.walk(&mut |expr| {
                letters.extend(operated_letter(expr));
                if let Syntax::Call(name, _, arguments) = &expr.syntax
                    && names::function(name) == Some("diff")
                    && arguments.iter().skip(1).all(|argument| argument.as_name().is_some())
                {
                    let names = arguments.iter().skip(2).filter_map(Expr::as_name);
                    letters.extend(names.filter(|name| arguments.len() > 3 || !is_order(name)));
                }
            });
        }
        letters.into_iter().filter_map(|letter| self.parameter(letter)).collect()
    }

    /// The node of a text that has no letters, read apart from the names of the input.
    fn constant(&mut self, text: &str) -> Result<Id> {
        let refusal = || {
            Error::syntax("this is not a constant", Span::default())
                .help("give a number or a constant, such as 1/2, -3, pi or sqrt(2)")
        };
        let source = super::reading::read(
            &crate::parse::Input::new(text, Default::default())?,
            self.reading,
        )?;
        let [Statement::Expression(expr)] = &source.statements[..] else { return Err(refusal()) };
        let mut reader = Resolver::new(&source, self.reading);
        reader.parameters.retain(|name| name != "I");
        (reader.graph, reader.fixed_span) =
            (std::mem::take(&mut self.graph), Some(Span::default()));
        let value = reader.lower(expr);
        self.graph = reader.graph;
        let value = value?;
        let node = &self.graph[value];
        if node.is_series
            || node.has_error_term
            || !node.indices.is_empty()
            || !reader.parameters.is_empty()
        {
            return Err(refusal());
        }
        Ok(value)
    }

    /// The derivative in the variable, or in the parameter that `by` names.
    pub(super) fn derivative_by(&mut self, id: Id, by: &Expr, span: Span) -> Result<Id> {
        let op = self.as_parameter(by).map_or(Op::Derivative(id), |by| Op::Partial(id, by));
        self.node(op, span)
    }
}

impl Program {
    /// Puts a value in for a parameter in the target and in the claims.
    pub(super) fn put(&mut self, parameter: usize, value: Id) -> Result<()> {
        let (free, name) = (self.free_parameters(), self.parameters[parameter].as_str());
        if !free.contains(&name) {
            return Err(no_parameter(name, &free));
        }
        let sides = self.claims.iter_mut().map(|claim| &mut claim.equation);
        let sides =
            sides.flat_map(|sides| [&mut sides.left, &mut sides.right, &mut sides.difference]);
        for id in self.target.iter_mut().chain(sides) {
            *id = self.graph.put(*id, parameter, value, self.graph[*id].span)?;
        }
        Ok(())
    }
}

fn no_parameter(name: &str, parameters: &[impl std::fmt::Display]) -> Error {
    let short: String = name.chars().take(40).collect();
    let help = match parameters {
        [] => "it has none".into(),
        _ => format!("its parameters are: {}", parameters.iter().join(", ")),
    };
    Error::undefined(format!("`{short}` is not a parameter of the input")).help(help)
}
