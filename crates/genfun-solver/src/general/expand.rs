//! The series of a node, as far as it is asked for.

use super::{General, Walk};
use crate::evaluator::Bindings;
use crate::failure::optional;
use crate::values::undefined_at;
use genfun_expr::Result;
use genfun_expr::graph::{Id, Index, Op};
use genfun_series::Rat;
use genfun_symbolic::{Puiseux, Symbolic, with_enough_terms};

impl General<'_> {
    /// The series of a node, at least through this power.
    pub fn expand(self, id: Id, power: &Rat) -> Result<Puiseux> {
        self.expand_at(id, &Bindings::default(), power)
    }

    /// As [`General::expand`], with values for the indices.
    pub(super) fn expand_at(self, id: Id, bindings: &Bindings, power: &Rat) -> Result<Puiseux> {
        let (node, kept) = (&self.graph()[id], &self.cache.series);
        if let Some(known) = kept.borrow().get(&id).filter(|known| known.knows(power)) {
            return Ok(known.clone());
        }
        let evaluate = |width| Walk::new(self, width, bindings.clone()).series(id);
        let series = with_enough_terms(self.meter(), power, node.has_error_term, evaluate);
        let series = series.map_err(|error| error.at(node.span))?;
        if node.indices.is_empty() {
            kept.borrow_mut().insert(id, series.clone());
        }
        Ok(series)
    }

    /// One coefficient.
    pub fn coefficient(self, id: Id, power: &Rat) -> Result<Symbolic> {
        self.coefficient_at(id, &Bindings::default(), power)
    }

    /// As [`General::coefficient`], with values for the indices.
    pub(super) fn coefficient_at(
        self,
        id: Id,
        bindings: &Bindings,
        power: &Rat,
    ) -> Result<Symbolic> {
        if let Op::Generating(term) = self.graph()[id].op {
            let Some(n @ 0..) = power.to_i64() else { return Ok(0.into()) };
            let value = Walk::new(self, 1, bindings.clone().with(Index::N, n)).exact(term);
            return value.map_err(|error| undefined_at(error, n));
        }
        // Coefficients are often read in turn, so a series that is too short grows by a part.
        let reached =
            self.cache.series.borrow().get(&id).and_then(|kept| kept.precision().cloned());
        if reached.is_some_and(|reached| reached <= *power) && !self.graph()[id].has_error_term {
            optional(self.expand_at(id, bindings, &(power * Rat::new(5, 4))))?;
        }
        Ok(self.expand_at(id, bindings, power)?.coeff(power))
    }
}
