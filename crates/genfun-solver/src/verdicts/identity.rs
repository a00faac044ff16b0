//! Claims between values or series whose coefficients are not rational.

use super::{Finding, Mismatch, obstacle};
use crate::forms::Forms;
use crate::patterns::split_error_terms;
use genfun_calculus::z;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Equation, Error, Result};
use genfun_series::{Rat, Truth};
use genfun_symbolic::{Kind, Puiseux, Symbol, Symbolic};
use std::ops::ControlFlow::{self, Break, Continue};

/// The power through which the sides are compared first.
const FIRST_POWER: i64 = 6;
/// How far a claim without a proof is compared by default.
const DEFAULT_POWER: i64 = 24;
/// The highest power that a proof may need.
const MAX_DECIDING_POWER: i64 = 2000;

const UNDECIDED: &str = "its constants are not shown to be equal";

/// The verdict on a claim that has neither z nor n.
pub(super) fn check_values(forms: Forms, claim: &Equation) -> Result<Finding> {
    let (left, right) = (forms.general().value(claim.left)?, forms.general().value(claim.right)?);
    let difference = &left - &right;
    Ok(match difference.zero_test() {
        Truth::Yes => Finding::new(Truth::Yes, "equal normal forms"),
        Truth::Unknown if difference.is_constant() => {
            difference.real_and_imaginary()?.0.to_constant()?;
            Finding::unproved(UNDECIDED)
        }
        Truth::Unknown => {
            Finding::unproved("no values of the parameters are found at which the sides differ")
        }
        Truth::No => {
            let (left, right) = (Some(forms.written(&left)?), Some(forms.written(&right)?));
            let mut finding = Finding::refuted(
                Mismatch { at: None, term: None, left, right },
                "different values",
            );
            finding.difference = forms.written(&difference).ok();
            finding
        }
    })
}

/// Whether terms are all 0, or else the first power whose coefficient certainly is not.
fn vanish<'t>(terms: impl Iterator<Item = &'t (Rat, Symbolic)>) -> ControlFlow<Rat, Truth> {
    let mut all = Truth::Yes;
    for (power, c) in terms {
        match c.zero_test() {
            Truth::No => return Break(power.clone()),
            Truth::Unknown => all = Truth::Unknown,
            Truth::Yes => {}
        }
    }
    Continue(all)
}

fn mismatch(forms: Forms, power: &Rat, left: &Symbolic, right: &Symbolic) -> Result<Finding> {
    let at = power.to_i64();
    let term = if at.is_none() { Some(forms.written(&z().pow(power)?)?) } else { None };
    let (left, right) = (Some(forms.written(left)?), Some(forms.written(right)?));
    Ok(Finding::refuted(Mismatch { at, term, left, right }, "different coefficients"))
}

/// Whether a coefficient has a power of z whose exponent is not a product of letters. Such powers
/// may make up a whole one, so that terms cancel which stand at different places.
fn has_obscure_power(c: &Symbolic) -> bool {
    c.kernels().iter().any(|kernel| match kernel.kind() {
        Kind::Power(base, exponent) => {
            base.has(&Symbol::Variable) && !exponent.is_product_of_letters()
        }
        _ => false,
    })
}

/// Compares the sides through a power. That gives a refutation, or whether they are equal so far.
fn compare(forms: Forms, claim: &Equation, last: &Rat) -> Result<ControlFlow<Finding, Truth>> {
    let general = forms.general();
    let difference = general.expand(claim.difference, last)?;
    let power = match vanish(difference.terms().iter().take_while(|term| term.0 <= *last)) {
        Continue(equal) => return Ok(Continue(equal)),
        Break(power) => power,
    };
    let differs = || general.value(claim.difference).is_ok_and(|own| own.zero_test().is_no());
    if difference.terms().iter().any(|term| has_obscure_power(&term.1)) && !differs() {
        return Ok(Continue(Truth::Unknown));
    }
    let (left, right) =
        (general.coefficient(claim.left, &power)?, general.coefficient(claim.right, &power)?);
    let mut finding = mismatch(forms, &power, &left, &right)?;
    let closed_form = |id: Id| forms.written(&general.value(id).ok()?).ok();
    (finding.difference, finding.corrected) =
        (closed_form(claim.difference), closed_form(claim.left));
    Ok(Break(finding))
}

/// The verdict on a claim whose right side ends in `O(z^p)`.
fn check_start(forms: Forms, claim: &Equation) -> Result<Finding> {
    let (general, (plain, errors)) = (forms.general(), split_error_terms(forms.graph(), claim)?);
    let refusal =
        || Error::unsupported("the claim cannot be judged: it needs one error term O(z^p)");
    let [Op::BigO(size)] =
        errors.iter().map(|&id| forms.graph()[id].op.clone()).collect::<Vec<_>>()[..]
    else {
        return Err(refusal());
    };
    let (end, size) = general.value(size)?.leading_term(forms.meter())?;
    let left = general.expand(claim.left, &end)?;
    let add = |sum: Puiseux, &id: &Id| general.expand(id, &end).map(|own| sum.add(&own));
    let right = plain.iter().try_fold(Puiseux::default(), add)?;
    let difference = left.sub(&right);
    // A power such as z^a in any later term could be larger than the error term.
    difference.check_ordered()?;
    let last = difference.coeff(&end);
    // Other functions of the logarithm, such as 1/log(z), may be bounded.
    let log = z().log()?.kernels();
    let is_polynomial = last.collect(|kernel| log.contains(kernel)).iter().all(|(logs, c)| {
        !c.has(&Symbol::Variable) && logs.iter().all(|power| power.1.is_positive())
    });
    if size.has(&Symbol::Variable) || !is_polynomial || !size.has_few_zeros() {
        return Err(refusal());
    }
    // Only a logarithm takes the term at the end past the error term.
    let excess = (end.clone(), last.derivative(&Symbol::Variable)?);
    match vanish(difference.terms().iter().take_while(|term| term.0 < end).chain([&excess])) {
        Continue(Truth::Yes) => {
            Ok(Finding::new(Truth::Yes, "equal coefficients below the error term"))
        }
        Continue(_) => Ok(Finding::unproved(UNDECIDED)),
        Break(power) => mismatch(forms, &power, &left.coeff(&power), &right.coeff(&power)),
    }
}

/// The verdict on a claim between series.
pub(super) fn check(forms: Forms, claim: &Equation, order: Option<i64>) -> Result<Finding> {
    if forms.graph()[claim.difference].has_error_term {
        return check_start(forms, claim);
    }
    let is_written_zero =
        || forms.general().value(claim.difference).is_ok_and(|own| own.zero_test().is_yes());
    match compare(forms, claim, &FIRST_POWER.into()) {
        Ok(Break(refutation)) => return Ok(refutation),
        Err(error) if error.cause != Cause::NoSeries && !error.is_out_of_reach() => {
            return Err(error);
        }
        _ if is_written_zero() => return Ok(Finding::new(Truth::Yes, "equal normal forms")),
        Err(error) => return Err(error),
        Ok(Continue(_)) => {}
    }
    let deciding =
        forms.equation(claim.difference).and_then(|ode| ode.deciding_power(forms.meter()));
    let obstacle = match deciding {
        Ok(power) if power > MAX_DECIDING_POWER.into() => "it starts too late to decide".into(),
        Ok(power) => match compare(forms, claim, &power)? {
            Continue(Truth::Yes) => {
                let reason =
                    "the difference solves a linear differential equation that forces it to be 0";
                return Ok(Finding::new(Truth::Yes, reason));
            }
            Continue(_) => UNDECIDED.into(),
            Break(refutation) => return Ok(refutation),
        },
        Err(error) => obstacle(forms.meter(), error)?,
    };
    let last = order.unwrap_or(DEFAULT_POWER);
    Ok(compare(forms, claim, &last.into())?.break_value().unwrap_or_else(|| {
        let mut finding = Finding::unproved(&obstacle);
        finding.compared_to = Some(last);
        finding
    }))
}
