//! Antiderivatives in any letter.
//!
//! The methods are heuristics, so a failure does not show that there is no closed form. Each result
//! is checked by differentiation. It is real near the home of the letter.

mod binomial;
mod circular;
mod exponential;
mod hyperexponential;
mod letter;
mod named;
mod norman;
mod parts;
mod quadratic;
mod radicals;
mod rational;
mod rewrite;
mod search;
mod standing;
mod substitution;
#[cfg(test)]
mod tests;
mod zeros;

use crate::letters::Z;
use genfun_expr::{Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use search::Search;
use std::cmp::Ordering;

fn not_found() -> Error {
    Error::unsupported("an integral is not solved")
}

/// Goes on only if a method applies.
fn require(applies: bool) -> Result<()> {
    if applies { Ok(()) } else { Err(not_found()) }
}

/// The outcome of a method. Only an interruption ends the search.
fn attempt<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_interruption() => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

/// The first outcome that is a success.
fn first_success<T>(outcomes: impl IntoIterator<Item = Result<T>>) -> Result<T> {
    let found = outcomes.into_iter().find_map(|outcome| attempt(outcome).transpose());
    found.unwrap_or_else(|| Err(not_found()))
}

/// Whether a constant is negative. Where parameters leave that open, it is so if some term is,
/// which picks the formula that a table of integrals gives.
fn looks_negative(c: &Symbolic) -> bool {
    c.sign().map_or_else(|| c.terms().iter().any(|term| term.0.is_negative()), Ordering::is_lt)
}

/// A function whose derivative in a letter is f. It is real near the home of that letter.
pub fn antiderivative(f: &Symbolic, x: &Symbol, meter: &Meter) -> Result<Symbolic> {
    let search = Search::new(x, meter);
    search.without_constant(&search.find(f)?)
}

/// The same, in which one integral stands for what has no closed form. That starts at the home of
/// the letter, or at a point nearby if the integrand is singular there.
pub fn integrate(f: &Symbolic, x: &Symbol, meter: &Meter) -> Result<Symbolic> {
    standing::integrate(&Search::new(x, meter), f)
}

/// The integral from 0 of a function that has a power series.
pub fn integral(f: &Symbolic, meter: &Meter) -> Result<Symbolic> {
    let found = antiderivative(f, &Z, meter)?;
    Ok(&found - found.series_through(&0.into(), meter)?.coeff(&0.into()))
}
