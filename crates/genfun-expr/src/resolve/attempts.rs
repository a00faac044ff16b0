//! Tries the ways to take an input whose equations may be definitions or claims.

use super::{Reading, names, resolve, warnings};
use crate::parse::{Input, Logarithms};
use crate::{Error, Program, Result, Room, Unknown, letters};

/// The program of a text, with values for some of its parameters.
pub(crate) fn program(
    text: &str,
    variable: Option<&'static str>,
    assignments: &[(String, String)],
    room: Room,
) -> Result<Program> {
    let read = |logarithms| {
        let mut input = Input::with(text, logarithms, room)?;
        input.variable = variable;
        Ok::<_, Error>((likeliest(&input, text, assignments), input.has_logarithm))
    };
    let (built_in, has_logarithm) = read(Logarithms::BuiltIn)?;
    if !has_logarithm || built_in.as_ref().is_err_and(Error::is_interruption) {
        return built_in;
    }
    // An equation may be solved for `lg`, and is still a claim about logarithms for `check`.
    let Ok((Ok(own), _)) = read(Logarithms::Own) else { return built_in };
    let identities = built_in.ok().map(|other| match other.as_identities {
        Some(identities) => identities,
        None => Box::new(other),
    });
    let identities = identities.filter(|other| other.claims.len() > own.claims.len());
    Ok(Program { as_identities: identities.or(own.as_identities), ..own })
}

/// The program in the first reading that has one, with those that `check` may prefer.
fn likeliest(input: &Input, text: &str, assignments: &[(String, String)]) -> Result<Program> {
    let attempt = |reading| resolve(input, reading, text, assignments);
    let identities = || {
        let program = attempt(Reading::Identity).ok()?;
        let claims = &program.claims;
        (!claims.is_empty() && claims.iter().all(|claim| !claim.declared)).then_some(program)
    };
    match attempt(Reading::Equation) {
        Ok(program) if may_claim_values(&program) => {
            let other = attempt(Reading::Values).ok();
            let other = other.filter(|other| other.claims.len() > program.claims.len());
            Ok(Program { with_values_claimed: other.map(Box::new), ..program })
        }
        Ok(program) if program.unknowns.iter().all(|unknown| !may_be_parameter(unknown)) => {
            Ok(program)
        }
        Ok(program) => {
            let other = identities().filter(|other| other.claims.len() > program.claims.len());
            Ok(Program { as_identities: other.map(Box::new), ..program })
        }
        Err(error) if error.is_interruption() => Err(error),
        Err(error) => match identities() {
            Some(program) => Ok(Program { target: None, no_target: Some(error), ..program }),
            None => Err(warnings::explain(error, input)),
        },
    }
}

/// Whether values away from 0 are given, and nothing else is there to check or they are not needed.
fn may_claim_values(program: &Program) -> bool {
    let is_fixed = |(place, unknown): (usize, &Unknown)| {
        unknown.initial.len() >= program.order_in(unknown.equation.difference, place)
    };
    let mut given = program.unknowns.iter().enumerate();
    let is_given = |(_, own): &(usize, &Unknown)| !own.elsewhere.is_empty() && !own.name.is_empty();
    given.clone().any(|own| is_given(&own))
        && (program.claims.is_empty() || given.all(|own| !is_given(&own) || is_fixed(own)))
}

fn may_be_parameter(unknown: &Unknown) -> bool {
    let name = unknown.name.as_str();
    let is_letter = letters::is_letter(name) && !letters::is_capital(name) && name != "y";
    unknown.initial.is_empty()
        && unknown.elsewhere.is_empty()
        && (is_letter || names::special(name).is_some())
}
