//! Definitions in several letters, such as `F(z, u)` and `G(n, u)`. One letter is the variable or
//! the index, and the further ones are parameters.

use super::{Resolver, Sides, names};
use crate::graph::{Id, Op};
use crate::{Error, Expr, Result, Span, Statement, Syntax, letters};
use itertools::Itertools;

/// The letters of a call whose arguments are two or more distinct letters.
pub(super) struct Signature<'a> {
    /// The variable or the index.
    pub principal: &'a str,
    /// Its place among the arguments.
    pub place: usize,
    pub further: Vec<&'a str>,
}

impl<'a> Signature<'a> {
    pub fn of(call: &'a Expr) -> Option<Signature<'a>> {
        let Syntax::Call(name, 0, arguments) = &call.syntax else { return None };
        let mut further: Vec<&str> = arguments.iter().map(Expr::as_name).collect::<Option<_>>()?;
        let is_known = names::is_reserved(name) || name == "D";
        let are_letters = further.iter().all(|name| letters::is_letter(name));
        if is_known || further.len() < 2 || !are_letters || !further.iter().all_unique() {
            return None;
        }
        let place_of = |letter| further.iter().position(|own| *own == letter);
        let place = ["n", "z", "x", "t", "q"].into_iter().find_map(place_of).unwrap_or(0);
        Some(Signature { principal: further.remove(place), place, further })
    }
}

/// Whether a statement defines a name in several letters.
pub(super) fn is_definition(statement: &Statement) -> bool {
    matches!(statement, Statement::Relation { claim: None, left, .. } if Signature::of(left).is_some())
}

/// The letters that a statement makes parameters. The z of a formula `f(n, z)` is none.
pub(super) fn parameters_of(statement: &Statement) -> Vec<&str> {
    let Statement::Relation { claim: None, left, right, .. } = statement else { return Vec::new() };
    match (&left.syntax, Signature::of(left)) {
        (Syntax::Call(name, ..), Some(signature))
            if signature.principal != "n" || right.mentions(name) =>
        {
            signature.further
        }
        _ => Vec::new(),
    }
}

/// The further letters of the unknown of an implicit equation, from the first call that has any.
pub(super) fn further_letters<'a>(name: &str, sides: Sides<'a>) -> Vec<&'a str> {
    let mut found = None;
    for side in [sides.left, sides.right] {
        side.walk(&mut |expr| {
            if let Syntax::Call(own, _, arguments) = &expr.syntax
                && own == name
                && found.is_none()
            {
                let letter = |expr: &'a Expr| {
                    expr.as_name().filter(|name| letters::is_letter(name) && *name != "n")
                };
                found = arguments.iter().skip(1).map(letter).collect();
            }
        });
    }
    found.unwrap_or_default()
}

impl Resolver<'_> {
    /// A defined name with its arguments, which are all put in at once.
    pub(super) fn call_with(
        &mut self,
        name: &str,
        primes: usize,
        arguments: &[Expr],
        span: Span,
    ) -> Result<Id> {
        let entry = self.entries[name].clone();
        if arguments.len() != entry.further.len() + 1 {
            return Err(wrong_count(name, entry.further.len() + 1, span));
        }
        let mut others: Vec<&Expr> = arguments.iter().collect();
        let written = others.remove(entry.place);
        let mut value = self.defined(name, span)?;
        self.check_parameters(name, value, &entry.further, span)?;
        let argument = self.lower(written)?;
        let (mut changes, mut point) = (Vec::new(), None);
        for (letter, other) in entry.further.iter().zip(others) {
            let given = self.lower(other)?;
            match self.parameter(letter) {
                Some(parameter) if self.graph[given].op == Op::Parameter(parameter) => {}
                Some(parameter) => changes.push((parameter, given)),
                None => point = Some(given),
            }
        }
        // A parameter that stands for a whole number may be a limit of a sum.
        let is_literal = self.entries[name].unknown.is_none()
            && (entry.index.is_some()
                || entry.further.iter().any(|letter| "kmij".contains(letter)));
        let put = |resolver: &mut Self, id, parameter, given| {
            if is_literal {
                resolver.graph.put(id, parameter, given, span)
            } else {
                resolver.node(Op::Substitute(id, parameter, given), span)
            }
        };
        let mut later = Vec::new();
        for (place, &(parameter, given)) in changes.iter().enumerate() {
            let others = changes.iter().enumerate().filter(|other| other.0 != place);
            let node = &self.graph[given];
            let is_closed = !node.is_series
                && node.indices.is_empty()
                && others.clone().all(|(_, other)| !self.graph.may_have(other.0, given));
            let mut rest = others.map(|(_, other)| other.1).chain([argument]).chain(point);
            let is_captured = rest.any(|id| self.graph.may_have(parameter, id));
            if is_closed && (entry.index.is_none() || is_captured) {
                value = put(self, value, parameter, given)?;
            } else if is_captured {
                let spare = self.spare_parameter(parameter);
                let letter = self.node(Op::Parameter(spare), span)?;
                value = put(self, value, parameter, letter)?;
                later.push((spare, given));
            } else {
                later.push((parameter, given));
            }
        }
        value = self.call(name, value, primes, (written, argument), span)?;
        if let Some(point) = point {
            if self.graph[argument].is_series {
                let message = format!("the index of `{name}` cannot be a series");
                return Err(Error::unsupported(message).at(written.span));
            }
            value = self.graph.apply(value, point, span)?;
        }
        later.into_iter().try_fold(value, |id, (parameter, given)| put(self, id, parameter, given))
    }
}

fn wrong_count(name: &str, count: usize, span: Span) -> Error {
    if count > 1 {
        return Error::syntax(format!("`{name}` takes {count} arguments"), span)
            .help("give one for each letter of its definition");
    }
    Error::syntax(format!("`{name}` takes one argument"), span)
        .help(format!("define it with a parameter, as in {name}(z, u) = ... or {name}(n, u) = ..."))
}
