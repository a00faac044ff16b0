//! Finds which letters are parameters and which is the variable, and reads the input with them.

use super::differential::Differential;
use super::{Resolver, names, several};
use crate::parse::{Bracket, Input, Source};
use crate::{Error, Expr, Result, Span, Statement, Syntax, letters};
use std::collections::{BTreeSet, HashSet};

/// The most parameters in one input.
const MAX_PARAMETERS: usize = 200;
/// The letters that may be the variable, in the order of preference.
const VARIABLES: [&str; 4] = ["z", "x", "t", "q"];

/// How to take an equation such as `sin(a+z) = ...`, whose new names all look like parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    /// It is solved for one of them.
    Equation,
    /// It is a claim.
    Identity,
    /// It is solved for one of them, and a value at a point that is no integer is a claim.
    Values,
}

/// The statements of an input, read with its parameters. Only one syntax tree is kept at a time.
pub(crate) fn read(input: &Input, reading: Reading) -> Result<Source> {
    let mut draft = input.draft(input.variable)?;
    let named = input.variable.or(Differential::of(&draft.statements).variable());
    if named.is_some_and(|named| named != draft.variable) {
        drop(draft);
        draft = input.draft(named)?;
    }
    let mut free = free_letters(&draft, reading)?;
    // Without parameters the tokens alone decide, as they do between t and q in `t + t^2 = q`.
    let has_choice = !free.all.is_empty() || draft.statements.iter().any(several::is_definition);
    if named.is_none() && has_choice {
        let variable = choose_variable(&draft, input);
        if variable != draft.variable {
            drop(draft);
            draft = input.draft(Some(variable))?;
            free = free_letters(&draft, reading)?;
        }
    }
    if free.parameters.len() > MAX_PARAMETERS {
        return Err(Error::limit(format!("the input has more than {MAX_PARAMETERS} parameters")));
    }
    let products = Differential::of(&draft.statements).products(draft.variable);
    if free.parameters.is_empty() && products.is_empty() && !draft.notes.is_tentative {
        return Ok(draft);
    }
    drop(draft.statements);
    let source = input.read(draft.variable, free.parameters, products)?;
    for statement in &source.statements {
        check_slips(statement, &source.parameters)?;
    }
    Ok(Source { notes: draft.notes, ..source })
}

/// The names of a draft that nothing defines or binds.
struct Free {
    /// Those that are letters, or are declared.
    all: BTreeSet<String>,
    /// Those of them that can only be meant as parameters, and the imaginary unit.
    parameters: BTreeSet<String>,
}

fn free_letters(draft: &Source, reading: Reading) -> Result<Free> {
    let mut resolver = Resolver::new(draft, reading);
    resolver.sort_statements(&draft.statements)?;
    let (mut bare, mut called) = (HashSet::new(), HashSet::new());
    let differential = Differential::of(&draft.statements);
    for statement in &draft.statements {
        let is_condition = differential.condition_on(statement, draft.variable).is_some();
        let mut bound = Vec::from_iter(defining_letter(statement).filter(|_| !is_condition));
        for side in statement.sides() {
            visit_free(side, &mut bound, &mut |name, expr| {
                if expr.as_name().is_some() { &mut bare } else { &mut called }.insert(name);
            });
        }
    }
    let is_free = |name: &&&str| {
        letters::is_letter(name)
            && !resolver.entries.contains_key(**name)
            && !["n", "e", "E", "O", draft.variable].contains(name)
            && (bare.contains(**name) || names::function(name).is_none())
    };
    let is_parameter = |name: &&str| {
        let is_factor = match draft.notes.brackets.get(*name) {
            None => !called.contains(name),
            Some(Bracket::Factor) => true,
            Some(Bracket::Shift) => bare.contains(name),
            Some(Bracket::Argument) => false,
        };
        is_factor && (*name == "I" || resolver.twin(name).is_none())
    };
    let all: BTreeSet<&str> = bare.union(&called).filter(is_free).copied().collect();
    let with_declared = |names: Vec<&str>| {
        names.into_iter().map(String::from).chain(draft.parameters.iter().cloned()).collect()
    };
    let further = resolver.entries.values().flat_map(|entry| entry.further.iter().copied());
    let further = further.filter(|letter| *letter != draft.variable);
    let parameters = all.iter().copied().filter(is_parameter).chain(further).collect();
    Ok(Free { parameters: with_declared(parameters), all: with_declared(Vec::from_iter(all)) })
}

/// The letter that the left side of a definition binds.
fn defining_letter(statement: &Statement) -> Option<&str> {
    let Statement::Relation { claim: None, left, .. } = statement else { return None };
    let Syntax::Call(name, 0, arguments) = &left.syntax else { return None };
    match &arguments[..] {
        _ if names::is_reserved(name) => None,
        [only] => only.as_name().filter(|letter| super::owners::is_argument_letter(letter)),
        _ => several::Signature::of(left).map(|signature| signature.principal),
    }
}

/// Calls `found` on each name and call that no binder accounts for. The letter that a derivative,
/// a substitution or a coefficient is taken in does not count.
fn visit_free<'a>(
    expr: &'a Expr,
    bound: &mut Vec<&'a str>,
    found: &mut impl FnMut(&'a str, &'a Expr),
) {
    if let Syntax::Name(name) | Syntax::Call(name, ..) = &expr.syntax
        && !bound.contains(&name.as_str())
    {
        found(name, expr);
    }
    let is_root_sum = matches!(&expr.syntax, Syntax::Call(name, ..) if name == "rootsum");
    for (place, child) in expr.children().into_iter().enumerate() {
        if place == 1 && super::parameters::operated_letter(expr).is_some() {
            continue;
        }
        let letter = expr.binder().filter(|_| place < 2 || is_root_sum);
        bound.extend(letter);
        visit_free(child, bound, found);
        bound.truncate(bound.len() - usize::from(letter.is_some()));
    }
}

/// The first of z, x, t and q that is free, and is neither a parameter nor a function.
fn choose_variable(draft: &Source, input: &Input) -> &'static str {
    let (mut in_definitions, mut elsewhere) = (HashSet::new(), HashSet::new());
    let mut arguments = HashSet::new();
    let mut taken: HashSet<&str> = draft.parameters.iter().map(String::as_str).collect();
    for statement in &draft.statements {
        let letter = defining_letter(statement);
        arguments.extend(letter);
        taken.extend(several::parameters_of(statement));
        let free = if letter.is_some() { &mut in_definitions } else { &mut elsewhere };
        for side in statement.sides() {
            visit_free(side, &mut Vec::from_iter(letter), &mut |name, _| free.extend([name]));
            side.walk(&mut |expr| {
                if let Syntax::Prime(inner) = &expr.syntax {
                    taken.extend(inner.as_name().filter(|name| *name != "z"));
                }
            });
        }
    }
    let (defined, equated, unknowns) = input.left_sides();
    taken.extend(unknowns);
    let available = || {
        let is_available = |name: &&str| *name == "z" || !defined.contains(name);
        VARIABLES.into_iter().filter(is_available).filter(|name| !taken.contains(name))
    };
    // The x of `F(x) = 1/(1 - t x)` is the variable, and that of `F(x) = 1/(1-x); F(t)` is not.
    let is_applied =
        available().any(|name| elsewhere.contains(name) && !in_definitions.contains(name));
    let is_free = |name: &&str| {
        elsewhere.contains(name)
            || in_definitions.contains(name)
            || (arguments.contains(name) && !is_applied)
    };
    let free =
        available().filter(is_free).min_by_key(|name| *name != "z" && equated.contains(name));
    free.or(available().next()).unwrap_or("z")
}

/// Refuses a parameter that is likely an index outside its sum, or the d of a derivative.
fn check_slips(statement: &Statement, parameters: &BTreeSet<String>) -> Result<()> {
    let (mut indices, mut quotient) = (HashSet::new(), None);
    let mut free: Vec<(&str, Span)> = Vec::new();
    for side in statement.sides() {
        side.walk(&mut |expr| match &expr.syntax {
            Syntax::Call(name, ..) if name != "int" && name != "RootOf" => {
                indices.extend(expr.binder());
            }
            Syntax::Product(factors) if is_differential_quotient(factors) => {
                quotient = Some(expr.span);
            }
            _ => {}
        });
        let mut bound = Vec::from_iter(defining_letter(statement));
        visit_free(side, &mut bound, &mut |name, expr| {
            free.extend(parameters.contains(name).then_some((name, expr.span)));
        });
    }
    if let Some(span) = quotient.filter(|_| free.iter().any(|entry| entry.0 == "d")) {
        return Err(Error::syntax("unknown name `d`", span)
            .help("write a derivative as y' or diff(y), and an integral as int(f)"));
    }
    match free.into_iter().find(|entry| indices.contains(entry.0)) {
        Some((name, span)) => {
            let message = format!("unknown name `{name}`: it stands outside the sum that binds it");
            let help = "put brackets around the terms of the sum, or use another letter";
            Err(Error::syntax(message, span).help(help))
        }
        None => Ok(()),
    }
}

fn is_differential_quotient(factors: &[Expr]) -> bool {
    fn starts_with_d(expr: &Expr) -> bool {
        match &expr.syntax {
            Syntax::Product(factors) => starts_with_d(&factors[0]),
            Syntax::Power(base, _) => starts_with_d(base),
            _ => expr.as_name() == Some("d"),
        }
    }
    let divides =
        |expr: &Expr| matches!(&expr.syntax, Syntax::Reciprocal(below) if starts_with_d(below));
    factors.iter().any(starts_with_d) && factors.iter().any(divides)
}
