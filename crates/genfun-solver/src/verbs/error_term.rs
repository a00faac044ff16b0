//! A bound on the terms of a series that are not listed.
//!
//! A coefficient may hold `log(z)` and powers such as `z^a`. Terms that share such a power form a
//! family, whose first term bounds all its others, whatever logarithms they have.

use crate::failure::optional;
use crate::general::General;
use crate::patterns;
use crate::workspace::Workspace;
use genfun_expr::graph::Id;
use genfun_expr::{Expr, Result};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Puiseux, Symbol, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;

/// How far a part of the input is expanded to find its first term.
const PROBED_POWER: i64 = 4;

/// The size `z^exponent log(z)^logs`.
struct Size {
    exponent: Symbolic,
    logs: Rat,
}

fn z() -> Symbolic {
    Symbolic::symbol(&Symbol::Variable)
}

fn is_power(kernel: &Kernel) -> bool {
    matches!(kernel.kind(), Kind::Power(base, _) if *base == z())
}

fn is_logarithm(kernel: &Kernel) -> bool {
    matches!(kernel.kind(), Kind::Elementary(Elementary::Log, argument) if *argument == z())
}

impl Size {
    fn new(family: &Symbolic, power: &Rat, logs: Rat) -> Result<Size> {
        let own = (family.derivative(&Symbol::Variable)? * z()).over(family)?;
        Ok(Size { exponent: own + Symbolic::from(power.clone()), logs })
    }

    /// Whether it is certainly at least as large as another, near 0.
    fn covers(&self, other: &Size) -> bool {
        match (&self.exponent - &other.exponent).sign() {
            Some(Ordering::Equal) => self.logs >= other.logs,
            Some(Ordering::Less) => (&self.exponent - &other.exponent).is_constant(),
            _ => false,
        }
    }

    fn to_expr(&self, variable: &str) -> Result<Expr> {
        let z = Expr::name(variable);
        let power = match self.exponent.as_rational() {
            Some(power) if power.is_zero() || power.is_one() => z.clone().pow(power),
            _ => z.clone().raised(self.exponent.to_expr(variable)?),
        };
        let logs = Expr::call("log", [z]).pow(self.logs.clone());
        Ok(Expr::call("O", [Expr::product([power, logs])]))
    }
}

/// The degree of a coefficient in `log(z)`, if it is a polynomial in that.
fn logarithms(coefficient: &Symbolic) -> Option<Rat> {
    coefficient.collect(is_logarithm).into_iter().try_fold(Rat::zero(), |most, (powers, rest)| {
        let degree = powers.first().map(|power| power.1.clone()).unwrap_or_default();
        (!rest.has(&Symbol::Variable)).then(|| most.max(degree))
    })
}

/// The first coefficients of the input's own error terms and of what stands beside them, where
/// they hold the variable. A series does not remember the logarithms in its `O(...)`.
fn beside_error_terms(general: General, id: Id) -> Result<Vec<Symbolic>> {
    let (graph, mut found) = (general.graph(), Vec::new());
    for node in patterns::below(graph, id, |own| graph[own].has_error_term) {
        if graph[id].has_error_term && graph[node].is_series && !graph[node].has_error_term {
            let first = general.expand(node, &PROBED_POWER.into()).and_then(|own| own.leading());
            found.extend(optional(first)?.map(|term| term.1).filter(|c| c.has(&Symbol::Variable)));
        }
    }
    Ok(found)
}

/// The series through the power after `order`, or as far as an error term of the input allows.
pub(super) fn past(general: General, id: Id, order: &Rat) -> Result<Puiseux> {
    let further = optional(general.expand(id, &(order + Rat::one())))?;
    further.map_or_else(|| general.expand(id, order), Ok)
}

fn sizes(general: General, id: Id, order: &Rat) -> Result<Vec<Size>> {
    let (series, next) = (past(general, id, order)?, order + Rat::one());
    // A power between that of the last term and a later one leaves room for any logarithms.
    let short_of = |power: &Rat| (order + power) * Rat::new(1, 2);
    let (mut sizes, mut bounded) = (Vec::new(), Vec::new());
    for (power, coefficient) in series.terms().iter().filter(|term| term.0 > *order) {
        for (family, rest) in coefficient.collect(is_power) {
            let family = Symbolic::monomial(family);
            sizes.push(match logarithms(&rest) {
                _ if family.is_number(1) && *power > next => {
                    Size::new(&family, &next, Rat::zero())?
                }
                Some(logs) => Size::new(&family, power, logs)?,
                None => Size::new(&family, &short_of(power), Rat::zero())?,
            });
            bounded.push(family);
        }
    }
    let hidden = beside_error_terms(general, id)?;
    let power = match series.precision() {
        Some(precision) if *precision <= next && hidden.is_empty() => precision.clone(),
        Some(precision) if *precision <= next => short_of(precision),
        _ => next,
    };
    let powers = hidden.iter().flat_map(|c| c.collect(is_power));
    let mut families = series.tail_factors().cloned().collect_vec();
    if families.is_empty() && (sizes.is_empty() || series.precision().is_some()) {
        families.push(1.into());
    }
    families.extend(powers.map(|part| Symbolic::monomial(part.0)));
    for family in families.iter().filter(|family| !bounded.contains(family)) {
        sizes.push(Size::new(family, &power, Rat::zero())?);
    }
    Ok(sizes)
}

/// The sum of terms `O(...)` that bounds what a series has above the power `order`.
pub fn error_term(workspace: &Workspace, id: Id, order: i64) -> Result<Expr> {
    let mut largest: Vec<Size> = Vec::new();
    for size in sizes(workspace.general(), id, &order.into())? {
        if !largest.iter().any(|own| own.covers(&size)) {
            largest.retain(|own| !size.covers(own));
            largest.push(size);
        }
    }
    let terms = largest.iter().map(|size| size.to_expr(workspace.context.program.variable));
    Ok(Expr::sum(terms.collect::<Result<Vec<_>>>()?))
}
