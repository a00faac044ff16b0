//! Equations in the wrapping of other systems: `Eq(a, b)`, lists, names for equations, and calls of
//! a solver.

use super::edit::{bracket, extent, number, parts, symbol};
use super::{Dialect, is_condition};
use crate::parse::remarks::quote;
use crate::parse::tokens::Token;
use crate::{Error, Result};
use std::collections::HashMap;

const SOLVERS: [&str; 6] = ["dsolve", "rsolve", "DSolve", "RSolve", "DSolveValue", "RSolveValue"];

/// How deep names of equations may stand in the lists that other names stand for.
const MAX_NAME_DEPTH: usize = 3;

type Lines = Vec<Vec<Token>>;

/// The name and the body of `name = body`.
fn named(line: &[Token]) -> Option<(&str, &[Token])> {
    let [name, equals, body @ ..] = line else { return None };
    name.name().filter(|_| equals.is("=") && !body.is_empty()).map(|name| (name, body))
}

/// Whether a token joins the sides of an equation, a rule or an entry of a dictionary.
fn is_relation(token: &Token) -> bool {
    token.is("=") || token.is("->") || token.is(":")
}

fn items(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let is_separator = |token: &Token| token.is(",") || token.name() == Some("and");
    tokens.split(is_separator).filter(|item| !item.is_empty())
}

/// Whether tokens are `x`, `y(x)` or a list of such.
fn are_unknowns(tokens: &[Token]) -> bool {
    match tokens {
        [list] if let Some(inner) = list.group() => items(inner).all(are_unknowns),
        [name] => name.name().is_some(),
        [name, bracket] => name.name().is_some() && bracket.group().is_some_and(are_unknowns),
        _ => false,
    }
}

/// The y of a solver that is asked for `y(x)` alone.
fn only_unknown(call: &Token) -> Option<&Token> {
    let asked = *parts(call)?.get(1)?;
    asked.first().filter(|_| asked.len() == 2 && are_unknowns(asked))
}

/// `f := x -> body` and `f[n] := f[n] = body` as plain definitions.
fn plain_definition(line: &[Token]) -> Option<Vec<Token>> {
    match line {
        [name, equals, letters, arrow, body @ ..] if equals.is("=") && arrow.is("->") => {
            let inner = letters.group().unwrap_or(std::slice::from_ref(letters));
            Some([&[name.clone(), bracket(&[inner], letters.span), equals.clone()], body].concat())
        }
        [name, first, equals, again, second, other, ..] if equals.is("=") && other.is("=") => {
            let is_same = name.name()? == again.name()? && first.group().is_some();
            (is_same && first.subscript()? == second.subscript()?).then(|| line[3..].to_vec())
        }
        _ => None,
    }
}

/// A list in which each item that is a name gives way to its body, which is taken out of `bodies`.
fn with_bodies(
    list: &[Token],
    bodies: &mut HashMap<String, Vec<Token>>,
    depth: usize,
) -> Vec<Token> {
    let items = items(list).map(|item| match item {
        [own] if let Some(inner) = own.group() => with_bodies(inner, bodies, depth),
        [own]
            if depth > 0
                && let Some(body) = own.name().and_then(|name| bodies.remove(name)) =>
        {
            with_bodies(&body, bodies, depth - 1)
        }
        _ => item.to_vec(),
    });
    items.collect::<Vec<_>>().join(&symbol(",", extent(list)))
}

impl Dialect<'_> {
    /// One statement for each equation.
    pub(super) fn equations(&mut self, lines: Lines) -> Result<Lines> {
        let mut calls = lines.iter().filter_map(|line| self.solver_call(line));
        match (calls.next().cloned(), calls.next()) {
            (_, Some(second)) => Err(Error::syntax("a solver is called twice", second.span)
                .help("give one problem at a time")),
            (Some(call), None) => self.problem(lines, &call),
            (None, None) => {
                self.suspect_named_condition(&lines);
                let mut found = Vec::with_capacity(lines.len());
                lines.into_iter().for_each(|line| self.unwrap(line, &mut found));
                Ok(found)
            }
        }
    }

    /// The bracket of `dsolve(...)` or `sol = dsolve(...)`.
    fn solver_call<'t>(&self, line: &'t [Token]) -> Option<&'t Token> {
        let [solver, call] = named(line).map_or(line, |(_, body)| body) else { return None };
        (SOLVERS.contains(&self.word(solver)?) && call.group().is_some()).then_some(call)
    }

    /// `Eq(a, b)` as `a = b`.
    fn sympy_equation(&self, tokens: &[Token]) -> Option<Vec<Token>> {
        let [eq, call] = tokens else { return None };
        let [left, right] = self.word(eq).filter(|name| *name == "Eq").and(parts(call))?[..] else {
            return None;
        };
        // With the place of the whole call, the label of a claim is its text.
        Some([left, &[symbol("=", call.span), bracket(&[right], extent(tokens))]].concat())
    }

    /// Whether tokens are an `Eq` or a list of equations.
    fn is_wrapped(&self, tokens: &[Token]) -> bool {
        let is_equation = |item: &[Token]| item.iter().any(is_relation) || self.is_wrapped(item);
        match tokens {
            [list] => list.group().is_some_and(|inner| items(inner).any(is_equation)),
            _ => self.sympy_equation(tokens).is_some(),
        }
    }

    /// The name and the body of `ode := a = b`.
    fn named_equation<'t>(&self, line: &'t [Token]) -> Option<(&'t str, &'t [Token])> {
        named(line).filter(|(_, body)| {
            quote(self.text, line[1].span) == ":=" && body.iter().any(|token| token.is("="))
        })
    }

    fn unwrap(&self, line: Vec<Token>, found: &mut Lines) {
        let body = named(&line).map_or(&line[..], |(_, body)| body);
        let colon = line.iter().take(3).position(|token| token.is(":"));
        if self.is_wrapped(body) {
            self.gather(body, found);
        } else if let Some((_, body)) = self.named_equation(&line).filter(|_| self.is_maple) {
            found.push(body.to_vec());
        } else if let Some((label, claim)) = colon.map(|at| line.split_at(at + 1))
            && let Some(equation) = self.sympy_equation(claim)
        {
            found.push([label, &equation].concat());
        } else {
            found.push(plain_definition(&line).unwrap_or(line));
        }
    }

    /// The equations in a list. An expression is equal to 0.
    fn gather(&self, tokens: &[Token], found: &mut Lines) {
        for item in items(tokens) {
            match item {
                [list] if let Some(inner) = list.group() => self.gather(inner, found),
                _ => found.push(self.sympy_equation(item).unwrap_or_else(|| as_equation(item))),
            }
        }
    }

    /// The statements of an input that calls a solver. Its equations take the place of the call,
    /// and those that have a name and are not asked for are left out.
    fn problem(&mut self, lines: Lines, call: &Token) -> Result<Lines> {
        self.is_maple = true;
        let definitions = lines.iter().filter_map(|line| named(line));
        let mut bodies: HashMap<String, Vec<Token>> =
            definitions.map(|(name, body)| (name.into(), body.to_vec())).collect();
        let mut equations = Vec::new();
        for (place, argument) in parts(call).unwrap_or_default().into_iter().enumerate() {
            let argument =
                named(argument).filter(|own| own.0 == "ics").map_or(argument, |own| own.1);
            let is_name =
                matches!(argument, [own] if own.name().is_some_and(|own| bodies.contains_key(own)));
            if place == 0 || is_name || self.is_wrapped(argument) {
                self.gather(&with_bodies(argument, &mut bodies, MAX_NAME_DEPTH), &mut equations);
            } else if !are_unknowns(argument) {
                let help = "give the equations and conditions alone, as in y' = y; y(0) = 1";
                let error =
                    Error::syntax("this argument of a solver is not understood", extent(argument));
                return Err(error.help(help));
            }
        }
        if lines.last().is_some_and(|last| self.solver_call(last).is_some()) {
            equations.extend(only_unknown(call).map(|name| vec![name.clone()]));
        }
        let mut found = Vec::new();
        for line in lines {
            let is_used_up = named(&line)
                .is_some_and(|(name, body)| !bodies.contains_key(name) || self.is_wrapped(body));
            if self.solver_call(&line).is_some() {
                found.append(&mut equations);
            } else if !is_used_up && self.named_equation(&line).is_none() {
                self.unwrap(line, &mut found);
            }
        }
        Ok(found)
    }

    /// Warns of a last statement `ics := y(0) = 1`, which makes `ics` the name that a verb works on.
    fn suspect_named_condition(&mut self, lines: &Lines) {
        let Some(last) = lines.iter().rfind(|line| !is_condition(line)) else { return };
        let found = self.named_equation(last).filter(|own| is_condition(own.1) && !self.is_maple);
        if let Some((name, _)) = found {
            let reading = format!("`{name}` is read as a number, and a verb works on it");
            let advice = format!("for the solution of the equation, remove `{name} :=`");
            self.remarks.warn(last[0].span, reading, advice);
        }
    }
}

fn as_equation(item: &[Token]) -> Vec<Token> {
    let (mut equation, span) = (item.to_vec(), extent(item));
    match equation.iter_mut().find(|token| is_relation(token)) {
        Some(relation) => *relation = symbol("=", relation.span),
        None => equation.extend([symbol("=", span), number(0, span)]),
    }
    equation
}
