//! Which statement defines which name.

use super::{Entry, MAX_UNKNOWNS, Resolver, Sides, names, too_many_unknowns};
use crate::{Error, Expr, Result, Span, Statement, Syntax};
use genfun_series::Rat;
use std::collections::{BTreeMap, HashSet};

/// The name that `f(0)`, `f''(0)`, `a(3)` or `coeff(f, 3)` gives a value of.
fn initial_value_of(left: &Expr) -> Option<&str> {
    match &left.syntax {
        Syntax::Call(name, 0, arguments)
            if name == "coeff"
                && let [series, power] = &arguments[..] =>
        {
            power.as_number().and(series.as_name())
        }
        Syntax::Call(name, _, arguments) if let [point] = &arguments[..] => {
            point.as_number().map(|_| name.as_str())
        }
        _ => None,
    }
}

/// Whether the left side of an initial value is `name(a)` for an `a` other than 0.
fn is_away_from_zero(left: &Expr, name: &str) -> bool {
    let Syntax::Call(own, _, point) = &left.syntax else { return false };
    own == name && !point[0].as_number().is_some_and(Rat::is_zero)
}

impl<'a> Resolver<'a> {
    /// Finds the definition, or the equation, and the initial values of each name.
    pub(super) fn sort_statements(&mut self, statements: &'a [Statement]) -> Result<()> {
        let (mut implicit, mut initial) = (Vec::new(), Vec::new());
        for (position, statement) in statements.iter().enumerate() {
            let Statement::Relation { claim: None, left, right, from } = statement else {
                continue;
            };
            let sides = Sides { left, right, from: *from, position };
            let (name, parameter) = match &left.syntax {
                _ if let Some(name) = initial_value_of(left) => {
                    initial.push((name, sides));
                    continue;
                }
                Syntax::Name(name) if name != self.variable && name != "n" => (name, None),
                // `H(n) = log(n) + O(1)` speaks of the harmonic numbers.
                Syntax::Call(name, 0, _) if name == "H" && right.mentions("O") => continue,
                Syntax::Call(name, 0, arguments)
                    if !names::is_reserved(name)
                        && let [Expr { syntax: Syntax::Name(letter), .. }] = &arguments[..]
                        && letter.chars().all(char::is_lowercase)
                        && letter.len() == 1 =>
                {
                    (name, Some(letter.as_str()))
                }
                _ => {
                    implicit.push(sides);
                    continue;
                }
            };
            if names::is_reserved(name) {
                return Err(Error::syntax(
                    format!("`{name}` is built in and cannot be defined"),
                    left.span,
                )
                .help("choose another name, such as F"));
            }
            let index = parameter.filter(|letter| "nkmij".contains(letter));
            let parameter = parameter.filter(|letter| index.is_none() && *letter != self.variable);
            let entry =
                Entry { sides: Some(sides), explicit: true, index, parameter, ..Entry::default() };
            if self.entries.insert(name, entry).is_some() {
                return Err(Error::syntax(format!("`{name}` is defined twice"), left.span).help(
                    format!(
                        "use another name, or compare the two with: claim \"name\": {name} = ..."
                    ),
                ));
            }
        }
        self.match_equations(&implicit, &initial)?;
        for (name, sides) in initial {
            let Some(entry) = self.entries.get_mut(name) else { continue };
            if entry.index.is_none() && is_away_from_zero(sides.left, name) {
                return Err(Error::unsupported("initial values can be given only at 0")
                    .at(sides.left.span)
                    .help(format!(
                        "write {name}(0) = ... or {name}'(0) = ...; to test a value, write a claim"
                    )));
            }
            entry.initial.push(sides);
        }
        Ok(())
    }

    /// The names in an expression that have no meaning yet, with their places.
    fn undefined_names(
        &self,
        expr: &'a Expr,
        bound: &mut Vec<&'a str>,
        found: &mut Vec<(&'a str, Span)>,
    ) {
        let name = match &expr.syntax {
            Syntax::Name(name) => Some(name).filter(|name| {
                !["n", "e", "E", self.variable].contains(&name.as_str())
                    && !["all", "random"].contains(&name.as_str())
            }),
            Syntax::Call(name, ..) => Some(name),
            _ => None,
        };
        let is_new = |name: &&String| {
            !names::is_reserved(name)
                && !self.entries.contains_key(name.as_str())
                && !bound.contains(&name.as_str())
                && found.iter().all(|entry| entry.0 != *name)
        };
        if let Some(name) = name.filter(is_new).filter(|_| found.len() <= MAX_UNKNOWNS) {
            found.push((name, expr.span));
        }
        bound.extend(expr.binder());
        expr.children().into_iter().for_each(|child| self.undefined_names(child, bound, found));
        bound.truncate(bound.len() - usize::from(expr.binder().is_some()));
    }

    /// Gives each undefined name one of the equations that it occurs in.
    fn match_equations(
        &mut self,
        equations: &[Sides<'a>],
        initial: &[(&'a str, Sides<'a>)],
    ) -> Result<()> {
        let candidates = |sides: &Sides<'a>| {
            let mut found = Vec::new();
            [sides.left, sides.right]
                .into_iter()
                .for_each(|side| self.undefined_names(side, &mut Vec::new(), &mut found));
            // `H`, `S`, `D` and `O` keep their meaning, unless they are used as series.
            let used_bare = |name: &str| {
                is_bare(sides.left, name, self.variable)
                    || is_bare(sides.right, name, self.variable)
            };
            let has_values = |name: &str| initial.iter().any(|entry| entry.0 == name);
            found.retain(|(name, _)| {
                names::function(name).is_none() || used_bare(name) || has_values(name)
            });
            found.sort_by_key(|(name, _)| !has_values(name));
            found.into_iter().map(|entry| entry.0).collect()
        };
        let candidates: Vec<Vec<&str>> = equations.iter().map(candidates).collect();
        let mut owners = BTreeMap::new();
        for (equation, sides) in equations.iter().enumerate() {
            assign(equation, &candidates, &mut owners, &mut HashSet::new());
            if owners.len() > MAX_UNKNOWNS {
                return Err(too_many_unknowns(sides.span()));
            }
        }
        for (name, equation) in owners {
            let sides = equations[equation];
            let index = (sides.left.mentions("n") || sides.right.mentions("n")).then_some("n");
            self.entries.insert(name, Entry { sides: Some(sides), index, ..Entry::default() });
        }
        Ok(())
    }

    /// An equation that is likely a claim with a misspelt name: it is read as a definition, though
    /// it does not look like a new one, and no claim uses the name.
    pub(super) fn idle_equation(&self, mut pending: Vec<&'a Expr>) -> Option<Error> {
        let mut used = HashSet::new();
        while let Some(expr) = pending.pop() {
            pending.extend(expr.children());
            if let Syntax::Name(name) | Syntax::Call(name, ..) = &expr.syntax
                && let Some(entry) = self.entries.get(name.as_str())
                && used.insert(name.as_str())
            {
                let statements = entry.sides.iter().chain(&entry.initial);
                pending.extend(statements.flat_map(|sides| [sides.left, sides.right]));
            }
        }
        self.entries.iter().find_map(|(&name, entry)| {
            let sides = entry.sides.filter(|_| entry.initial.is_empty() && !used.contains(name))?;
            let message =
                format!("this equation is read as defining `{name}`, which no claim uses");
            match (entry.explicit, entry.index.and(names::function(name))) {
                (true, None) => None,
                (true, Some(_)) => Some(
                    Error::syntax(message, sides.span())
                        .help("to have it checked, put `claim:` before it"),
                ),
                (false, _) => {
                    let others = self.entries.keys().copied().filter(|other| *other != name);
                    let error = names::unknown(name, sides.span(), self.variable, others);
                    Some(Error { message: format!("{}: {message}", error.message), ..error })
                }
            }
        })
    }
}

/// Whether a name is used as a series: on its own, or applied to the variable.
fn is_bare(expr: &Expr, name: &str, variable: &str) -> bool {
    match &expr.syntax {
        Syntax::Name(own) => own == name,
        Syntax::Call(own, _, arguments)
            if own == name
                && name != "O"
                && matches!(&arguments[..], [only] if only.as_name() == Some(variable)) =>
        {
            true
        }
        _ => expr.children().into_iter().any(|child| is_bare(child, name, variable)),
    }
}

/// Finds a name for an equation along an augmenting path of the matching.
fn assign<'a>(
    equation: usize,
    candidates: &[Vec<&'a str>],
    owners: &mut BTreeMap<&'a str, usize>,
    seen: &mut HashSet<&'a str>,
) -> bool {
    let free = candidates[equation].iter().find(|name| !owners.contains_key(*name));
    let found = free.or_else(|| {
        candidates[equation]
            .iter()
            .find(|name| seen.insert(name) && assign(owners[**name], candidates, owners, seen))
    });
    found.map(|name| owners.insert(name, equation)).is_some()
}
