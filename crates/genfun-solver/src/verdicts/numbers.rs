//! Claims between constants.

use super::{Finding, Mismatch, asymptotic};
use crate::functions::Functions;
use genfun_expr::{Cause, Equation, Expr, Result};

/// The verdict on a claim between rational numbers.
fn check_rational(functions: Functions, claim: &Equation) -> Result<Finding> {
    let (left, right) =
        (functions.values.number(claim.left)?, functions.values.number(claim.right)?);
    let difference = &left - &right;
    if difference.is_zero() {
        return Ok(Finding::new(difference.is_zero().into(), "equal numbers"));
    }
    let (left, right) = (Some(Expr::number(left)), Some(Expr::number(right)));
    let mut finding =
        Finding::refuted(Mismatch { at: None, term: None, left, right }, "different numbers");
    finding.difference = Some(Expr::number(difference));
    Ok(finding)
}

pub(super) fn check(functions: Functions, claim: &Equation) -> Result<Finding> {
    match check_rational(functions, claim) {
        Err(error) if error.cause == Cause::Irrational => {
            functions.values.constant(claim.left)?;
            functions.values.constant(claim.right)?;
            asymptotic::check(functions, claim)
        }
        finding => finding,
    }
}
