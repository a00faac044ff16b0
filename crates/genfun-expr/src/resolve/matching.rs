//! Which new name each implicit equation is solved for.

use super::reading::Reading;
use super::{Entry, MAX_UNKNOWNS, Resolver, Sides, names, parameters, several, too_many_unknowns};
use crate::parse::Bracket;
use crate::{Error, Expr, Result, Statement, Syntax, letters};
use itertools::Itertools;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

/// What speaks for a name as an unknown, the strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    InitialValue,
    Derivative,
    /// It is a statement of its own, and so is asked for.
    Target,
    LetterY,
    Argument,
    Capital,
    /// It is f, g, h or w.
    Custom,
    SmallLetter,
    /// It is no letter, so that it is likely misspelt.
    LongName,
    /// It has a meaning as it is.
    BuiltIn,
}

impl<'a> Resolver<'a> {
    /// Gives each equation one of the undefined names in it. Those left over may be parameters.
    pub(super) fn match_equations(
        &mut self,
        equations: &[Sides<'a>],
        initial: &[(&'a str, Sides<'a>)],
    ) -> Result<()> {
        if equations.is_empty() {
            return Ok(());
        }
        let with_values: HashSet<&str> = initial.iter().map(|entry| entry.0).collect();
        let (shown, parameters) = self.shown_roles();
        let evidence = |name: &str| match shown.get(name) {
            _ if with_values.contains(name) => Evidence::InitialValue,
            Some(&evidence) => evidence,
            None => self.evidence_of_spelling(name),
        };
        let candidates = |sides: &Sides<'a>| {
            let mut found = self.candidates(sides, &with_values);
            found.retain(|name| !parameters.contains(name));
            let is_plain = |name: &&str| {
                use Evidence::*;
                matches!(evidence(name), Custom | SmallLetter | BuiltIn)
            };
            if self.reading == Reading::Identity && found.iter().all(is_plain) {
                found.clear();
            }
            found
        };
        let all: Vec<Vec<&str>> = equations.iter().map(candidates).collect();
        let chosen = likeliest(&all, evidence);
        let among_chosen = |names: &Vec<&'a str>| {
            names.iter().copied().filter(|name| chosen.contains(name)).collect()
        };
        let candidates: Vec<Vec<&str>> = all.iter().map(among_chosen).collect();
        let mut owners = BTreeMap::new();
        for (equation, sides) in equations.iter().enumerate() {
            assign(equation, &candidates, &mut owners, &mut HashSet::new());
            if owners.len() > MAX_UNKNOWNS {
                return Err(too_many_unknowns(sides.span()));
            }
        }
        for (&name, &equation) in &owners {
            let is_rival = |other: &&&str| {
                !chosen.contains(**other)
                    && letters::is_letter(other)
                    && evidence(other) == evidence(name)
                    && evidence(name) >= Evidence::Capital
            };
            if let Some(rival) = all[equation].iter().find(is_rival) {
                let message =
                    format!("it is not clear whether this equation is for `{name}` or `{rival}`");
                return Err(Error::syntax(message, equations[equation].span()).help(format!(
                    "declare the parameter, as in `param {rival};`, or put `claim:` before a claim"
                )));
            }
        }
        for (name, equation) in owners {
            let sides = equations[equation];
            let index = (sides.left.mentions("n") || sides.right.mentions("n")).then_some("n");
            let further = several::further_letters(name, sides);
            let entry = Entry { sides: Some(sides), index, further, ..Entry::default() };
            self.entries.insert(name, entry);
        }
        Ok(())
    }

    /// The names that the statements use as functions, and those that they use as parameters.
    fn shown_roles(&self) -> (HashMap<&'a str, Evidence>, HashSet<&'a str>) {
        let mut shown = HashMap::new();
        let mut parameters: HashSet<&str> =
            self.source.parameters.iter().map(String::as_str).collect();
        parameters.extend(self.entries.values().flat_map(|entry| &entry.further));
        for statement in &self.source.statements {
            if let Statement::Expression(expr) = statement
                && let Some(name) = expr.as_name()
            {
                shown.entry(name).or_insert(Evidence::Target);
            }
            for side in statement.sides() {
                side.walk(&mut |expr| {
                    shown.extend(differentiated(expr).map(|name| (name, Evidence::Derivative)));
                    parameters.extend(parameters::operated_letter(expr));
                });
            }
        }
        (shown, parameters)
    }

    fn evidence_of_spelling(&self, name: &str) -> Evidence {
        let bracket = self.source.notes.brackets.get(name);
        let is_applied = bracket.is_some_and(|bracket| *bracket > Bracket::Factor);
        let is_special =
            names::special(name).is_some() && (is_applied || !letters::is_letter(name));
        match name {
            _ if is_special || letters::is_free_constant(name) => Evidence::BuiltIn,
            _ if !letters::is_letter(name) => Evidence::LongName,
            "y" => Evidence::LetterY,
            _ if is_applied => Evidence::Argument,
            "I" => Evidence::BuiltIn,
            _ if letters::is_capital(name) => Evidence::Capital,
            "f" | "g" | "h" | "w" => Evidence::Custom,
            _ => Evidence::SmallLetter,
        }
    }

    /// The names that an equation may be solved for, those with initial values first.
    fn candidates(&self, sides: &Sides<'a>, with_values: &HashSet<&str>) -> Vec<&'a str> {
        let (mut found, both) = (Vec::new(), [sides.left, sides.right]);
        both.into_iter().for_each(|side| self.undefined_names(side, &mut Vec::new(), &mut found));
        // `H`, `S`, `D` and `O` keep their meaning, unless they are used as series.
        found.retain(|name| {
            names::function(name).is_none()
                || both.iter().any(|side| is_bare(side, name, self.variable))
                || with_values.contains(name)
        });
        // A recurrence that is solved for a term belongs to that sequence.
        let is_solved_for = |name: &str| {
            matches!(&sides.left.syntax, Syntax::Call(own, ..) if own == name)
                && sides.left.mentions("n")
        };
        found.sort_by_key(|name| (!is_solved_for(name), !with_values.contains(name)));
        found
    }

    /// The names in an expression that have no meaning yet.
    fn undefined_names(&self, expr: &'a Expr, bound: &mut Vec<&'a str>, found: &mut Vec<&'a str>) {
        let name = match &expr.syntax {
            Syntax::Name(name) => Some(name.as_str())
                .filter(|name| !["n", "e", "E", "all", "random", self.variable].contains(name)),
            Syntax::Call(name, _, arguments) => Some(name.as_str())
                .filter(|_| arguments.len() == 1 || names::special(name).is_none()),
            _ => None,
        };
        let is_new = |name: &&str| {
            !names::is_reserved(name)
                && !self.entries.contains_key(name)
                && !bound.contains(name)
                && !found.contains(name)
        };
        if let Some(name) = name.filter(is_new).filter(|_| found.len() <= MAX_UNKNOWNS) {
            found.push(name);
        }
        bound.extend(expr.binder());
        expr.children().into_iter().for_each(|child| self.undefined_names(child, bound, found));
        bound.truncate(bound.len() - usize::from(expr.binder().is_some()));
    }
}

/// The name that an expression is a derivative of, unless that is a special function.
fn differentiated(expr: &Expr) -> Option<&str> {
    let operand = match &expr.syntax {
        Syntax::Call(name, 1.., _) => return Some(name),
        Syntax::Prime(inner) => inner,
        Syntax::Call(name, _, arguments) if names::function(name) == Some("diff") => {
            arguments.first()?
        }
        _ => return None,
    };
    match &operand.syntax {
        Syntax::Call(name, ..) if names::special(name).is_none() => Some(name),
        _ => operand.as_name(),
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

/// The best set of names that can each have an equation. Such sets form a matroid, so it is enough
/// to try the names in order.
fn likeliest<'a>(
    candidates: &[Vec<&'a str>],
    evidence: impl Fn(&str) -> Evidence,
) -> HashSet<&'a str> {
    let names = candidates.iter().flatten().copied().unique();
    let names: Vec<&str> = names.sorted_by_cached_key(|name| evidence(name)).collect();
    let places = candidates.iter().enumerate();
    let mut places = places
        .flat_map(|(place, names)| names.iter().map(move |name| (*name, place)))
        .into_group_map();
    let equations: Vec<Vec<usize>> = names.iter().filter_map(|name| places.remove(name)).collect();
    let mut owners = BTreeMap::new();
    let chosen =
        (0..names.len()).filter(|&name| assign(name, &equations, &mut owners, &mut HashSet::new()));
    chosen.take(MAX_UNKNOWNS + 1).map(|name| names[name]).collect()
}

/// Finds a partner for `item` along an augmenting path of the matching.
fn assign<T: Copy + Ord + Hash>(
    item: usize,
    partners: &[Vec<T>],
    owners: &mut BTreeMap<T, usize>,
    seen: &mut HashSet<T>,
) -> bool {
    let free = partners[item].iter().find(|partner| !owners.contains_key(*partner));
    let found = free.or_else(|| {
        partners[item].iter().find(|partner| {
            seen.insert(**partner) && assign(owners[*partner], partners, owners, seen)
        })
    });
    found.map(|partner| owners.insert(*partner, item)).is_some()
}
