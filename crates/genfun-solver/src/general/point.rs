//! The value of a function at a point other than 0.
//!
//! The closed form of an integral or of a solution holds near 0. It gives the value at a point only
//! if no singularity lies on the way: `z/(1-z)` is not the integral of `1/(1-z)^2` up to 2.

use super::exact::Exact;
use crate::evaluator::Domain;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Error, Result, Special};
use genfun_series::{Elementary, Meter, Rat, Truth};
use genfun_symbolic::{Kind, Symbol, Symbolic};
use std::collections::HashSet;

fn not_smooth() -> Error {
    Error::unsupported("this function may have a singular point between 0 and this point")
}

fn may_be_negative(point: &Symbolic) -> bool {
    point.sign().is_none_or(|sign| sign.is_lt())
}

/// A value, unless it has no parameter and still no digits, as with complex orders.
pub(super) fn checked(value: Symbolic) -> Result<Symbolic> {
    let has_digits = |part: &Symbolic| part.to_constant().is_ok();
    let is_number =
        || value.real_and_imaginary().is_ok_and(|(re, im)| has_digits(&re) && has_digits(&im));
    if value.has_integral() || (value.is_constant() && !is_number()) {
        return Err(Error::unsupported("its closed form has no value in known constants"));
    }
    Ok(value)
}

/// Whether a function in a form touches a branch point at 0 and turns back, as in `arcsin(1 - z^2)`.
/// The series then goes on along another branch.
fn turns_at_zero(form: &Symbolic, meter: &Meter) -> Result<bool> {
    for kernel in form.kernels().iter().filter(|kernel| kernel.has(&Symbol::Variable)) {
        let has_two_sheets = matches!(
            kernel.kind(),
            Kind::Radicand(_)
                | Kind::Elementary(Elementary::Arcsin | Elementary::Lambert, _)
                | Kind::Special(Special::Arcosh | Special::LowerLambert, _)
        );
        for gap in kernel.singularities()?.iter().filter(|_| has_two_sheets) {
            let order = gap.leading_term(meter)?.0;
            if order.is_positive() && !order.num().is_odd() {
                return Ok(true);
            }
        }
        for argument in kernel.kind().arguments() {
            if turns_at_zero(argument, meter)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

impl Exact<'_, '_> {
    /// The series in a node that take a closed form, and all series that those are made of.
    fn continued_parts(&self, id: Id) -> Vec<Id> {
        let (graph, program) = (self.graph(), self.0.general.context().program);
        let (mut pending, mut seen, mut parts) = (vec![(id, false)], HashSet::new(), Vec::new());
        while let Some((id, is_inside)) = pending.pop() {
            let is_inside = is_inside || self.needs_closed_form(id);
            if !graph[id].is_series || !seen.insert((id, is_inside)) {
                continue;
            }
            parts.extend(is_inside.then_some(id));
            pending.extend(graph[id].op.operands().into_iter().map(|own| (own, is_inside)));
            if let Op::Unknown(unknown) = graph[id].op {
                pending.push((program.unknowns[unknown].equation.difference, true));
            }
        }
        parts
    }

    /// What vanishes where a root or an absolute value of a node may turn.
    fn sign_changes(&mut self, base: Id, point: &Symbolic) -> Result<Vec<Symbolic>> {
        // What vanishes at 0 takes its sign from the positive side.
        let base = self.explicit(base)?;
        let start = base.substitute(&Symbol::Variable, &0.into());
        if may_be_negative(point) && !start.is_ok_and(|start| start.zero_test().is_no()) {
            return Err(not_smooth());
        }
        Ok([base.singular_factors()?, base.recip()?.singular_factors()?].concat())
    }

    /// What vanishes where a part may be singular. The poles of an integrand show in its integral,
    /// but its branch points may not.
    fn singular_factors(&mut self, id: Id, point: &Symbolic) -> Result<Vec<Symbolic>> {
        let graph = self.graph();
        let is_whole = |exponent: Id| graph.number(exponent).is_some_and(Rat::is_integer);
        match graph[id].op {
            _ if !self.0.is_bound(id) => Ok(Vec::new()),
            Op::Power(base, exponent) if !is_whole(exponent) && graph[base].op != Op::Variable => {
                self.sign_changes(base, point)
            }
            Op::Special(Special::Abs, ref arguments) => self.sign_changes(arguments[0], point),
            Op::Compose(..) => Err(not_smooth()),
            Op::Elementary(..) | Op::Polylog(..) | Op::Special(..) => {
                self.explicit(id)?.singular_factors()
            }
            _ if self.needs_closed_form(id) => {
                let form = self.explicit(id)?;
                if may_be_negative(point) && turns_at_zero(&form, self.0.general.meter())? {
                    return Err(not_smooth());
                }
                form.singular_factors()
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Fails unless a factor has no zero on the way to a point. With parameters that is assumed.
    fn check_way(&self, factor: &Symbolic, point: &Symbolic) -> Result<()> {
        let general = self.0.general;
        match super::reach::is_clear(factor, point) {
            Truth::Yes => return Ok(()),
            Truth::No if !point.has(&Symbol::Index) && !factor.has(&Symbol::Index) => {
                return Err(not_smooth());
            }
            _ => {}
        }
        let [factor, point] = [factor, point].map(|value| general.show(value));
        general
            .context()
            .note(format!("{factor} is assumed to have no zero between 0 and {point}"));
        Ok(())
    }

    fn by_closed_form(&mut self, function: Id, point: &Symbolic) -> Result<Symbolic> {
        let (general, z) = (self.0.general, Symbol::Variable);
        let (form, parts) = (self.explicit(function)?, self.continued_parts(function));
        if parts.is_empty() || point.has(&z) {
            return general.limit(&form, &z, point);
        }
        if form.has_integral() {
            return checked(form);
        }
        for part in parts {
            for factor in self.singular_factors(part, point)? {
                self.check_way(&factor, point)?;
            }
        }
        match form.substitute(&z, point) {
            // A limit is taken from the side of 0.
            Err(error) if error.cause == Cause::NoValue => {
                let approach = point - point * Symbolic::symbol(&z);
                general.limit(&form.substitute(&z, &approach)?, &z, &0.into())
            }
            value => checked(value?),
        }
    }

    /// A function at a point, by its closed form or else along its differential equation.
    pub(super) fn value_at(&mut self, function: Id, point: &Symbolic) -> Result<Symbolic> {
        let general = self.0.general;
        let is_free = self.graph()[function].indices.is_empty() && !self.0.is_on_trial(function);
        let is_point = is_free && !point.symbols().iter().any(Symbol::has_home);
        let members = general.members(function);
        if is_point && !general.is_linear_from_zero(&members) {
            return general.solution_at(&members, function, point);
        } else if let Op::Integral(_) = self.graph()[function].op {
            let start = general.expand_at(function, &self.0.pass.bindings, &Rat::zero())?;
            start.check_ordered()?;
            if start.centred()?.is_none() {
                return Err(Error::undefined("this integral diverges at 0"));
            }
        }
        let value = match self.by_closed_form(function, point) {
            Err(error) if error.is_out_of_reach() && is_free && point.is_constant() => {
                match self.0.may_be_rational(function) {
                    true => general.values.continued_value(function, &point.to_constant()?),
                    false => Err(error),
                }
            }
            value => return value,
        };
        general.or_by_steps(
            value.and_then(|own| Symbolic::constant(&own)),
            &members,
            function,
            point,
        )
    }
}
