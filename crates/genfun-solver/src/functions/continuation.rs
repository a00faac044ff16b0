//! The value of a D-finite function at a point other than 0.

use super::{Algebra, Functions, MAX_START, too_late};
use crate::failure::optional;
use genfun_analytic::Constant;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::Element;
use genfun_series::{Elementary, Poly, Rat, RatFun};
use std::collections::HashSet;

/// Whether an operation on a rational function meets no branch point between 0 and a point.
/// Of an operation with branch points on any other series, that is not known.
fn misses_branch_points(functions: Functions, op: &Op, point: &Constant) -> Result<bool> {
    use Elementary::*;
    let graph = functions.graph();
    let (argument, branch_points): (Id, &[i32]) = match *op {
        Op::Power(base, exponent) => {
            let is_whole = graph.number(exponent).is_some_and(Rat::is_integer);
            if is_whole || !graph[base].is_series || graph[base].op == Op::Variable {
                return Ok(true);
            }
            (base, &[0])
        }
        Op::Elementary(Log, x) => (x, &[0]),
        Op::Elementary(Arctan | Arsinh, x) => (x, &[]),
        Op::Elementary(Arcsin | Artanh | Lambert, x) | Op::Polylog(_, x) => (x, &[-1, 1]),
        _ => return Ok(!matches!(op, Op::Compose(..))),
    };
    let argument = optional(functions.function::<Element>(argument))?;
    let Some(argument) = argument.and_then(|f| f.as_rational()) else { return Ok(false) };
    let is_positive = point.sign().is_some_and(|sign| sign.is_gt());
    // A function that vanishes at 0, or has a pole there, takes its branch from the positive side.
    let is_missed =
        |p: &Poly| (is_positive || p.valuation() == 0) && point.is_reached_without_root(p);
    let gap = |&c: &i32| argument.num() - argument.den().scale(&c.into());
    Ok(is_missed(argument.den()) && branch_points.iter().map(gap).all(|p| is_missed(&p)))
}

/// Whether all roots, logarithms and inverse functions in a series are analytic on the way to a
/// point. Otherwise their continuation is not their value, as for `sqrt((1-z)^2)` beyond 1.
fn stays_on_its_branches(functions: Functions, id: Id, point: &Constant) -> Result<bool> {
    let (graph, program) = (functions.graph(), functions.values.context.program);
    let (mut pending, mut seen) = (vec![id], HashSet::new());
    while let Some(id) = pending.pop() {
        if !graph[id].is_series || !seen.insert(id) {
            continue;
        } else if !misses_branch_points(functions, &graph[id].op, point)? {
            return Ok(false);
        }
        pending.extend(graph[id].op.operands());
        if let Op::Unknown(unknown) = graph[id].op {
            pending.push(program.unknowns[unknown].equation.difference);
        }
    }
    Ok(true)
}

fn without_equation(reason: Error) -> Error {
    if !reason.is_out_of_reach() {
        return reason;
    }
    let message = "neither a closed form nor a linear differential equation gives this value";
    Error::unsupported(message).help("write the closed form with the number in it")
}

/// The value of a series at a point, to which its differential equation continues it along the
/// real axis.
pub(crate) fn continued_value(functions: Functions, id: Id, point: &Constant) -> Result<Constant> {
    let function: Element = functions.function(id).map_err(without_equation)?;
    if !stays_on_its_branches(functions, id, point)? {
        let message = "a root or a logarithm in the series may have a branch point between 0 and \
                       this point";
        return Err(Error::unsupported(message));
    }
    // The equation is followed for the power series that is left without the pole at 0.
    let pole = -functions.values.expand_known(id, 1)?.valuation().min(0);
    let regular = function.mul_rational(functions, &RatFun::x().pow(pole))?;
    let ode = functions.tower().ode(&regular)?;
    let count = ode.free_powers().into_iter().fold(0, i64::max) + 1;
    if count > MAX_START {
        return Err(too_late());
    }
    let first = functions.values.expand(id, count - pole)?.coeffs(-pole..count - pole);
    Ok(Constant::solution_value(&ode, first, point)? * point.pow(&(-pole).into())?)
}
