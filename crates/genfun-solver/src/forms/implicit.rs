//! Closed forms of series that an equation without derivatives defines.
//!
//! A form is taken if it solves the equation exactly and starts as the series does. Two solutions
//! that agree past the order of the equation's slope are equal.

use super::Forms;
use crate::evaluator::Bindings;
use crate::failure::{first_found, optional};
use crate::general::{ClosedForms, Walk};
use crate::patterns;
use crate::unknowns::group;
use genfun_calculus::{
    Eventual, in_hypergeometric_functions, inverted_power, jet, open_letters, z,
};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result, Unknown};
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Kind, Puiseux, Symbol, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// The power through which a form is compared with the series.
const TELLING_POWER: i64 = 6;
const UNKNOWN: Symbol = Symbol::Unknown(0);

fn unsolved() -> Error {
    Error::unsupported(
        "its equation is not solved by roots, inverse functions, Lambert's W or hypergeometric series",
    )
}

/// Closed forms in which a hypergeometric series may stand for the solution of an equation. Its
/// values are known in fewer places than those of the solution, so it is only ever printed.
struct WithSeries<'w>(Forms<'w>);

impl ClosedForms for WithSeries<'_> {
    fn closed_form(&self, id: Id) -> Result<Symbolic> {
        let forms = self.0;
        let found = forms.workspace.closed_form(id);
        if found.is_ok() || optional(forms.relation(id))?.is_none() {
            return found;
        }
        let as_series = || {
            let series = |power: &Rat| forms.general().expand(id, power);
            in_hypergeometric_functions(&forms.coefficients(id)?, &series, forms.meter())
        };
        first_found(Err(unsolved()), as_series)
    }
}

/// `a^q - (-b)^q x^p` for an equation `a + b x^(p/q)` with the unknown in x. It has more solutions.
fn without_root(relation: Symbolic) -> Result<Symbolic> {
    let is_root =
        |kernel: &Kernel| matches!(kernel.kind(), Kind::Radicand(_)) && kernel.has(&UNKNOWN);
    let parts = relation.collect(is_root).into_iter().sorted().collect_vec();
    match &parts[..] {
        [(none, a), (root, b)] if none.is_empty() && root.len() == 1 => {
            let degree = Rat::from(root[0].1.den().clone());
            let other = -b * Symbolic::monomial(root.clone());
            Ok((a.pow(&degree)? - other.pow(&degree)?).numerator())
        }
        _ => Ok(relation),
    }
}

impl Forms<'_> {
    /// The equation of an unknown, in which the others of its system are replaced by their
    /// definitions.
    fn eliminated(self, unknown: usize) -> Result<Symbolic> {
        let program = self.workspace.context.program;
        let (mut pending, mut known) =
            (group(program, unknown), BTreeMap::from([(unknown, jet(0))]));
        pending.retain(|&own| own != unknown);
        let value = |id: Id, known: &BTreeMap<usize, Symbolic>| {
            let mut walk = Walk::new(self.general(), 1, Bindings::default());
            walk.closed_trial = known.clone();
            walk.exact(id)
        };
        while !pending.is_empty() {
            let is_defined = |&own: &usize| {
                let Unknown { equation, node, .. } = &program.unknowns[own];
                let named = &self.graph()[equation.right].unknowns;
                equation.left == *node && !named.iter().any(|other| pending.contains(other))
            };
            let next = pending.remove(pending.iter().position(is_defined).ok_or_else(unsolved)?);
            known.insert(next, value(program.unknowns[next].equation.right, &known)?);
        }
        Ok(value(program.unknowns[unknown].equation.difference, &known)?.numerator())
    }

    /// The equation of an unknown or of an inverse function, in z and `jet(0)` alone.
    pub(super) fn relation(self, id: Id) -> Result<Symbolic> {
        let relation = match self.graph()[id].op {
            Op::Unknown(unknown) if !self.is_sequence(id) => self.eliminated(unknown)?,
            Op::Revert(f) => {
                (self.general().value(f)?.substitute(&Symbol::Variable, &jet(0))? - z()).numerator()
            }
            _ => return Err(unsolved()),
        };
        if open_letters(&relation) == [UNKNOWN] { without_root(relation) } else { Err(unsolved()) }
    }

    /// Whether a form is the solution that starts with these terms.
    fn is_solution(self, form: &Symbolic, relation: &Symbolic, start: &Puiseux) -> Result<bool> {
        let power = Rat::from(TELLING_POWER);
        let gap = form.series_through(&power, self.meter())?.sub(start);
        if !gap.terms().iter().all(|term| term.0 > power || term.1.zero_test().is_yes()) {
            return Ok(false);
        }
        let slope = relation.derivative(&UNKNOWN)?.substitute(&UNKNOWN, form)?;
        Ok(relation.substitute(&UNKNOWN, form)?.zero_test().is_yes()
            && slope.leading_term(self.meter())?.0 * Rat::from(2) <= power)
    }

    /// The closed form of a node, by solving its equation for it.
    pub(super) fn isolated(self, id: Id) -> Result<Symbolic> {
        let relation = self.relation(id)?;
        let start = self.general().expand(id, &TELLING_POWER.into())?;
        let (value, rest) = start.centred()?.ok_or_else(unsolved)?;
        let side = rest.terms().first().and_then(|term| term.1.sign());
        let y = Symbol::local("y", value, side.unwrap_or(Ordering::Equal));
        let near = relation.substitute(&UNKNOWN, &Symbolic::symbol(&y))?;
        for form in genfun_ode::branches(&near, &y, self.meter())? {
            if optional(self.is_solution(&form, &relation, &start))? == Some(true) {
                return Ok(form);
            }
        }
        Err(unsolved())
    }

    /// The coefficients of the solution of an equation, by Lagrange's formula.
    pub(super) fn by_inversion(self, id: Id) -> Result<Eventual> {
        let relation = self.relation(id)?;
        let (value, _) = self.general().expand(id, &1.into())?.centred()?.ok_or_else(unsolved)?;
        inverted_power(&relation, &value)
    }

    /// Whether a node names a series that an equation without derivatives defines.
    pub fn has_relation(self, id: Id) -> bool {
        patterns::below(self.graph(), id, |_| true).any(|id| self.relation(id).is_ok())
    }

    /// The closed form of a node, in which hypergeometric series may stand for such series.
    pub fn with_series(self, id: Id) -> Result<Symbolic> {
        let forms = WithSeries(self);
        Walk::new(self.workspace.general_with(&forms), 1, Bindings::default()).exact(id)
    }
}
