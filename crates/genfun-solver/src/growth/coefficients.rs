//! The expansion of the coefficients of a series, by the first method that applies.

use super::{analytic, of_expression, of_terms};
use crate::formulas;
use crate::functions::{Algebra, Functions};
use crate::sequences::Axis;
use genfun_analytic::{Expansion, Reach, expand_coefficients, expand_sequence};
use genfun_expr::graph::{Id, Index, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::Element;
use genfun_polylog::Form;
use genfun_series::RatFun;

/// The expansion of an expression in n, from the singularities of its generating function.
pub(super) fn by_generating_function(
    functions: Functions,
    term: Id,
    reach: &Reach,
) -> Result<Expansion> {
    if functions.graph()[term].indices != [Index::N] {
        return Err(Error::unsupported("a number that has no exact form cannot be expanded"));
    }
    let (f, _) = Element::of_factors(functions, &[(term, 1)], Axis::N)?;
    expand_coefficients(&functions.tower(), &f, None, reach)
}

/// A member of the class whose poles elsewhere than at 1 and -1 can be split off.
fn with_other_poles(functions: Functions, form: &Form, reach: &Reach) -> Option<Result<Expansion>> {
    let (class, rational) = form.split_other_poles();
    let sums = functions.sums_of(&class).ok()?;
    let poles = expand_coefficients(&functions.tower(), &rational.into(), None, reach);
    Some(poles.and_then(|poles| expand_sequence(&sums, reach.depth)?.add(&poles)))
}

/// The expansion of the coefficient of `z^(n + offset)`.
pub(crate) fn of_coefficients(
    functions: Functions,
    id: Id,
    offset: i64,
    reach: &Reach,
) -> Result<Expansion> {
    if let (Op::Generating(term), 0) = (&functions.graph()[id].op, offset) {
        let by_series =
            |reason| by_generating_function(functions, *term, reach).map_err(|_| reason);
        return of_expression(functions, *term, reach).or_else(by_series);
    }
    functions.values.expand_known(id, 1)?;
    let form = functions.function::<Form>(id).ok();
    if let Some(sums) = form.as_ref().and_then(|form| functions.sums_of(form).ok()) {
        return expand_sequence(&sums.shift(offset)?, reach.depth);
    }
    let shift = RatFun::x().pow(-offset);
    let element = functions.function::<Element>(id).and_then(|f| f.mul_rational(functions, &shift));
    let has_closed_form = element.is_ok();
    let reason =
        match element.and_then(|f| expand_coefficients(&functions.tower(), &f, None, reach)) {
            Ok(expansion) => return Ok(expansion),
            Err(reason) => reason,
        };
    if let (Some(form), 0) = (form, offset)
        && let Some(expansion) = with_other_poles(functions, &form, reach)
    {
        return expansion;
    } else if let Ok(terms) = formulas::parts(functions, id).and_then(formulas::Parts::into_terms) {
        return of_terms(&terms.shift(offset)?, reach.depth);
    } else if offset != 0 || !reason.is_out_of_reach() {
        return Err(reason);
    }
    let termwise = |terms: &[Id]| {
        let add = |sum: Expansion, &term| sum.add(&of_coefficients(functions, term, 0, reach)?);
        terms.iter().try_fold(Expansion::default(), add)
    };
    let expansion = match &functions.graph()[id].op {
        Op::Sum(terms) => termwise(terms),
        _ => analytic::with_analytic_factor(functions, id, reach),
    };
    // Singularity analysis of the closed form gives the better reason.
    expansion
        .map_err(|other| if has_closed_form && !other.is_interruption() { reason } else { other })
}
