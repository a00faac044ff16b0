//! Whether an equation has a solution that starts with the terms that were found.

use super::Forms;
use crate::failure::optional;
use genfun_calculus::{Ode, open_letters};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Int, Rat};
use genfun_symbolic::{Symbol, Symbolic, with_enough_terms};

impl Forms<'_> {
    /// Whether an unknown is shown to have all its terms. The rational solver answers for its own.
    pub fn is_seen_to_exist(self, unknown: usize) -> Result<bool> {
        let own = &self.workspace.context.program.unknowns[unknown];
        let is_rational = || {
            !self.general().is_symbolic(own.node)
                && self.workspace.values().expand(own.node, 2).is_ok()
        };
        if self.general().is_fixed_elsewhere(unknown) {
            return Ok(optional(self.general().solution_near_zero(unknown))?.is_some());
        } else if own.is_sequence || is_rational() {
            return Ok(true);
        }
        match self.continues(unknown) {
            Err(error) if error.is_out_of_reach() || error.cause == Cause::NoValue => Ok(false),
            shown => shown,
        }
    }

    /// Whether each later term follows from the earlier ones.
    fn continues(self, unknown: usize) -> Result<bool> {
        let (general, id) = (self.general(), self.workspace.context.program.unknowns[unknown].node);
        let equation = general.differential_equation(unknown)?;
        // A divisor may have cancelled from that, so the written equation must have a value.
        let written = self.workspace.context.program.unknowns[unknown].equation.difference;
        general.expand(written, &Rat::zero())?;
        if let Some(ode) = Ode::of(&equation) {
            return general.expand(id, &ode.deciding_power(self.meter())?).map(|_| true);
        }
        let highest =
            open_letters(&equation).pop().ok_or_else(|| Error::unsupported("it is free"))?;
        let slope = equation.derivative(&highest)?;
        if highest == Symbol::Unknown(0) {
            // Hensel's lemma: Newton's iteration converges from past twice the order of the slope.
            let lead = with_enough_terms(self.meter(), &Rat::zero(), false, |width| {
                let y = general.expand(id, &width.into())?;
                let (power, c) = slope.series_at(&highest, &y, general.window(width))?.leading()?;
                Ok(genfun_symbolic::Puiseux::monomial(c, power))
            })?;
            return general
                .expand(id, &(lead.leading()?.0.abs() * Rat::from(2) + Rat::one()))
                .map(|_| true);
        }
        // Cauchy's theorem: the equation can be solved for its highest derivative at the start.
        let mut start = vec![(Symbol::Variable, Symbolic::default())];
        for letter in open_letters(&equation) {
            let Symbol::Unknown(order) = letter else { continue };
            let value = general.coefficient(id, &order.into())?;
            start.push((letter, value.scale(&Int::factorial(order.into()).into())));
        }
        Ok(equation.substitute_all(&start)?.zero_test().is_yes()
            && slope.substitute_all(&start)?.zero_test().is_no())
    }
}
