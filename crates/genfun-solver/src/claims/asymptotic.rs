//! Claims with an error term or with irrational constants, by comparing expansions.

use super::{Finding, Mismatch, Verdict};
use crate::Engine;
use crate::symbolic::explain;
use genfun_analytic::{Comparison, Constant, Difference, Expansion, Reach, Side, compare};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Equation, Error, Result};

/// The finding for sides that differ. A claim about constants has no term to name.
fn refutation(found: &Difference, has_index: bool) -> Finding {
    let [left, right] = [&found.left, &found.right].map(|value| value.to_expr(None).ok());
    let term = found.term.to_expr(None).ok().filter(|_| has_index);
    let is_rounding = found.is_rounding();
    Finding {
        mismatch: Some(Mismatch { at: None, term, left, right }),
        difference: found.difference.to_expr(None).ok(),
        corrected: found.corrected.to_expr(None).ok().filter(|_| !is_rounding),
        is_rounding,
        ..Finding::new(Verdict::Refuted, "different expansions")
    }
}

impl Engine<'_> {
    /// The expansion of a side, with the error terms that it states kept apart.
    fn side(&mut self, id: Id, reach: &Reach) -> Result<Side> {
        let node = &self.graph[id];
        match &node.op {
            _ if !node.has_error_term => Ok(self.growth(id, reach)?.into()),
            Op::BigO(size) if !self.graph[*size].has_error_term => {
                Side::big_o(&self.growth(*size, reach)?).map_err(|error| error.at(node.span))
            }
            Op::Sum(terms) => terms
                .iter()
                .try_fold(Side::default(), |sum, &term| sum.add(&self.side(term, reach)?)),
            Op::Product(factors) => {
                let one = Side::from(Expansion::from(Constant::from(1)));
                factors
                    .iter()
                    .try_fold(one, |product, &factor| product.mul(&self.side(factor, reach)?))
            }
            _ => {
                let message = "O(...) may only be added to, or multiplied by, other terms";
                Err(Error::unsupported(message).at(node.span))
            }
        }
    }

    pub(super) fn check_asymptotic(&mut self, claim: &Equation) -> Result<Finding> {
        let node = &self.graph[claim.difference];
        let sides =
            |reach: &Reach| Ok([self.side(claim.left, reach)?, self.side(claim.right, reach)?]);
        let comparison = compare(sides).map_err(|mut error| {
            let help = "state it exactly, or see what `genfun asymptotics` gives";
            error.help.get_or_insert_with(|| help.into());
            explain("the claim cannot be judged", error)
        })?;
        Ok(match comparison {
            Comparison::Equal if node.has_error_term => {
                Finding::new(Verdict::Proved, "equal expansions")
            }
            Comparison::Equal => Finding::new(Verdict::Proved, "equal constants"),
            Comparison::Close => Finding::new(
                Verdict::Agrees,
                "no proof: the constants of both sides agree to more than 50 digits, and are not \
                 shown to be equal",
            ),
            Comparison::Different(found) => refutation(&found, !node.indices.is_empty()),
        })
    }
}
