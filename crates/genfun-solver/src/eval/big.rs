//! Sums and products over an index.

use super::scalar::integer;
use super::{Pass, balanced};
use crate::Engine;
use genfun_expr::graph::{Big, Op};
use genfun_expr::{Error, Result};
use genfun_series::{Rat, Series};

/// Adds the value of the index to an error in a term.
fn in_term(error: Error, index: i64) -> Error {
    if error.is_undefined() && !error.message.contains("with the index") {
        Error { message: format!("{} in the term with the index {index}", error.message), ..error }
    } else {
        error
    }
}

impl Engine<'_> {
    /// Runs a loop of `count` steps, unless the loops around it take that past the limit.
    pub(super) fn repeat<T>(
        &mut self,
        count: f64,
        pass: &mut Pass,
        run: impl FnOnce(&mut Self, &mut Pass) -> Result<T>,
    ) -> Result<T> {
        // Inner loops often shrink as the outer ones go on.
        self.expect_steps(
            count * (pass.repeats - 2.0).exp2().max(1.0)
                - self.meter.limits().steps as f64 * f64::from(pass.repeats > 0.0),
        )?;
        self.take_steps(count as u64)?;
        let outer = pass.repeats;
        pass.repeats += count.max(1.0).log2();
        let result = run(self, pass);
        pass.repeats = outer;
        result
    }

    /// The first and the last value of the index.
    pub(crate) fn limits_of(&mut self, big: &Big, pass: &mut Pass) -> Result<(i64, Option<i64>)> {
        let from = integer(&self.scalar(big.from, pass)?, "the lower limit")?;
        let to = big
            .to
            .map(|to| integer(&self.scalar(to, pass)?.floor().into(), "the upper limit"))
            .transpose()?;
        Ok((from, to))
    }

    pub(super) fn big_number(&mut self, big: &Big, pass: &mut Pass) -> Result<Rat> {
        let (from, Some(to)) = self.limits_of(big, pass)? else {
            return Err(Error::unsupported(
                "an infinite sum or product of numbers has no formal value",
            )
            .help(format!(
                "give it an upper limit, or terms with growing powers of {}",
                self.program.variable
            )));
        };
        let budget = pass.budget;
        let combine = |a: &Rat, b: &Rat| {
            budget.afford_number((a.bits() + b.bits()) as f64)?;
            Ok(if big.product { a * b } else { a + b })
        };
        let value = self.repeat((to - from + 1).max(0) as f64, pass, |engine, pass| {
            balanced(
                (from..=to).map(|k| {
                    pass.with_index(big.index, k.into(), |pass| engine.scalar(big.body, pass))
                        .map_err(|error| in_term(error, k))
                }),
                combine,
            )
        })?;
        Ok(value.unwrap_or_else(|| i32::from(big.product).into()))
    }

    pub(super) fn big_series(&mut self, big: &Big, pass: &mut Pass) -> Result<Series> {
        let (budget, (from, to)) = (pass.budget, self.limits_of(big, pass)?);
        let is_short = to.is_some_and(|to| to - from <= 2 * budget.terms as i64 + 16);
        let (end, tail) = match (if is_short { None } else { self.cut_off(big, from, pass)? }, to) {
            (Some((end, order)), _) if to.is_none_or(|to| end <= to) => {
                (end, Series::unknown(order))
            }
            (_, Some(to)) => (to + 1, Series::zero()),
            // Whether it converges may depend on a constant term that is not known yet.
            (_, None) if pass.trial.values().any(|trial| trial.precision() <= 0) => {
                return Err(genfun_series::SeriesError::Precision.into());
            }
            // At the true values it may converge, and then to a power series.
            (_, None) if pass.made_up && self.has_no_pole(big, from, pass)? => {
                pass.diverged = true;
                return Ok(Series::unknown(0));
            }
            (_, None) => {
                let (what, limit) = if big.product {
                    ("product", "its factors do not visibly tend to 1")
                } else {
                    ("sum", "its terms do not visibly tend to 0")
                };
                let error = Error::undefined(format!(
                    "this infinite {what} does not converge formally: {limit}"
                ));
                return Err(error.help(format!("each power of {0} may come from finitely many terms only, as in Sum_{{k>=1}} {0}^k/(1-{0}^k)", self.program.variable)));
            }
        };
        self.repeat((end - from).max(0) as f64, pass, |engine, pass| {
            if !big.product {
                let terms = (from..end).map(|k| {
                    pass.with_index(big.index, k.into(), |pass| engine.series(big.body, pass))
                        .map_err(|error| in_term(error, k))
                });
                return Ok(balanced(terms, |a, b| Ok(a.add(b, budget)))?
                    .map_or(tail.clone(), |sum| sum.add(&tail, budget)));
            }
            let factors = match &engine.graph[big.body] {
                node if let Op::Product(factors) = &node.op
                    && !node.has_bracket
                    && node.is_series =>
                {
                    factors
                }
                _ => std::slice::from_ref(&big.body),
            };
            // The late factors come first, since they keep the coefficients small.
            (from..end).rev().try_fold(Series::one().add(&tail, budget), |product, k| {
                engine.take_steps(product.poly().length() as u64 >> 8)?;
                pass.with_index(big.index, k.into(), |pass| engine.multiply(product, factors, pass))
                    .map_err(|error| in_term(error, k))
            })
        })
    }
}
