//! Where the variable occurs free, if only through defined names.

use super::{Resolver, names};
use crate::{Expr, Syntax};
use std::collections::HashMap;

/// A search of an expression for the variable.
struct Search<'r, 'a, 'e> {
    resolver: &'r Resolver<'a>,
    /// The letter that the variable must not be confused with.
    other: Option<&'e str>,
    bound: Vec<&'e str>,
    /// Whether the variable itself is found.
    found: bool,
    /// The defined names that bring in the variable if their own equations have it.
    names: Vec<&'e str>,
}

impl<'r, 'a, 'e> Search<'r, 'a, 'e> {
    fn new(resolver: &'r Resolver<'a>, other: Option<&'e str>) -> Self {
        let bound = other.into_iter().collect();
        Search { resolver, other, bound, found: false, names: Vec::new() }
    }

    fn visit(&mut self, expr: &'e Expr) {
        let Resolver { entries, variable, .. } = self.resolver;
        match &expr.syntax {
            Syntax::Name(name) if self.bound.contains(&name.as_str()) => {}
            Syntax::Name(name) if entries.contains_key(name.as_str()) => self.names.push(name),
            Syntax::Name(name) => self.found |= name == variable,
            Syntax::Call(name, _, arguments) if let Some(entry) = entries.get(name.as_str()) => {
                // The argument takes the place of the variable, unless there is a parameter.
                if entry.index.or(entry.parameter).is_some() {
                    self.names.push(name);
                }
                arguments.iter().for_each(|argument| self.visit(argument));
            }
            Syntax::Call(name, _, arguments)
                if names::function(name) == Some("coeff")
                    && let [series, .., power] = &arguments[..]
                    && (arguments.len() == 2
                        || self.resolver.as_parameter(&arguments[1]).is_none())
                    && !self.has_other(series) =>
            {
                self.visit(power);
            }
            Syntax::Call(name, _, arguments) if let Some(letter) = expr.binder() => {
                self.visit_binder(name, letter, arguments);
            }
            _ => expr.children().into_iter().for_each(|child| self.visit(child)),
        }
    }

    fn visit_binder(&mut self, operator: &str, letter: &'e str, arguments: &'e [Expr]) {
        let (body, limits) = (&arguments[0], &arguments[2..]);
        if operator != "rootsum" {
            limits.iter().for_each(|limit| self.visit(limit));
        }
        // An integral in z binds the z of the names in it too.
        if operator == "int" && letter == self.resolver.variable {
            self.found |= self.has_other(body);
            return;
        }
        self.bound.push(letter);
        self.visit(body);
        if operator == "rootsum" {
            self.visit(&limits[0]);
        }
        self.bound.pop();
    }

    /// Whether the other letter occurs where z is bound, and so must be kept apart from that z.
    fn has_other(&self, expr: &Expr) -> bool {
        self.other.is_some_and(|other| expr.mentions(other))
    }
}

impl Resolver<'_> {
    /// Marks each name whose equation has the variable, or uses a name that brings it in.
    pub(super) fn find_variable(&mut self) {
        let (mut pending, mut users) = (Vec::new(), HashMap::<&str, Vec<&str>>::new());
        for (&name, entry) in &self.entries {
            let mut search = Search::new(self, entry.parameter);
            search.bound.extend(entry.index);
            for sides in entry.sides.iter() {
                search.visit(sides.left);
                search.visit(sides.right);
            }
            pending.extend(search.found.then_some(name));
            for used in search.names {
                users.entry(used).or_default().push(name);
            }
        }
        while let Some(name) = pending.pop() {
            self.entries.entry(name).or_default().has_variable = true;
            pending.extend(users.remove(name).unwrap_or_default());
        }
    }

    /// Whether an integrand in `letter` has the variable too. An unknown is taken as a function of
    /// the letter, as in `y = 1 + int(y, t, 0, z)`.
    pub(super) fn integrand_has_variable(&self, integrand: &Expr, letter: &str) -> bool {
        if letter == self.variable {
            return false;
        }
        let mut search = Search::new(self, Some(letter));
        search.visit(integrand);
        let mut used = search.names.iter().map(|&name| &self.entries[name]);
        search.found || used.any(|entry| entry.has_variable && entry.unknown.is_none())
    }
}
