//! Exact claims in n.

use super::{DEFAULT_COMPARISON, Finding, Mismatch, Verdict};
use crate::Engine;
use crate::index::{Axis, Terms};
use genfun_analytic::Constant;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Equation, Error, Result};
use genfun_series::Poly;
use std::collections::HashSet;

/// The most values that are tested one by one to finish a decision.
const MAX_TESTED: i64 = 20_000;
/// The fewest values that a comparison covers.
const LEAST_COMPARED: i64 = 40;

/// Whether a difference is 0 from some n on. If it is not, it is not 0 for infinitely many n.
struct Decision {
    holds: bool,
    from: i64,
    method: &'static str,
    form: Option<Terms>,
}

impl Engine<'_> {
    /// A value, or `None` where it is undefined.
    fn defined_value(&mut self, id: Id, n: i64) -> Result<Option<Constant>> {
        self.take_steps(1)?;
        self.constant_at(id, n)
            .map(Some)
            .or_else(|error| if error.is_undefined() { Ok(None) } else { Err(error) })
    }

    /// Whether a value is defined and cannot be told from 0.
    fn vanishes_at(&mut self, id: Id, n: i64) -> Result<bool> {
        Ok(self
            .defined_value(id, n)?
            .is_some_and(|value| value.sign().is_none_or(|sign| sign.is_eq())))
    }

    /// The least n, not below `floor`, for which `holds` is true from there up to `from`.
    fn extend_down(
        &mut self,
        mut from: i64,
        floor: i64,
        holds: impl Fn(&mut Self, i64) -> Result<bool>,
    ) -> Result<i64> {
        while from > floor
            && holds(self, from - 1)
                .or_else(|error| if error.is_interruption() { Err(error) } else { Ok(false) })?
        {
            from -= 1;
        }
        Ok(from)
    }

    fn decide(&mut self, id: Id) -> Result<Decision> {
        let obstacle = match self.lower(id, Axis::N) {
            Ok(terms) => {
                return Ok(Decision {
                    holds: terms.is_zero(),
                    from: terms.from,
                    method: "normal forms",
                    form: Some(terms),
                });
            }
            Err(error) => error,
        };
        let by_recurrence = self
            .constant_order(id, Axis::N)
            .filter(|bound| bound.0 <= 2000)
            .map(|(order, from)| (order as i64, from))
            .or_else(|| {
                let scaled = self.scaled_function(&[(id, 1)], Axis::N).ok()?;
                let recurrence = self.symbolic.tower.ode(&scaled.element).ok()?.recurrence();
                // Past these roots the recurrence runs both ways.
                let roots = [&recurrence.coeffs()[recurrence.order()], &scaled.divisor]
                    .into_iter()
                    .flat_map(Poly::integer_roots);
                Some((
                    recurrence.order() as i64,
                    roots
                        .map(|root| root.saturating_add(1))
                        .fold(recurrence.start().max(scaled.from), i64::max),
                ))
            });
        let (order, from) = by_recurrence.filter(|found| found.1 <= MAX_TESTED).ok_or(obstacle)?;
        let signs = (from..from + order)
            .map(|n| {
                self.constant_at(id, n)?
                    .sign()
                    .ok_or_else(|| Error::unsupported("its constants are not shown to be equal"))
            })
            .collect::<Result<Vec<_>>>()?;
        Ok(Decision {
            holds: signs.iter().all(|sign| sign.is_eq()),
            from,
            method: "a linear recurrence for the difference",
            form: None,
        })
    }

    pub(super) fn check_sequence(
        &mut self,
        claim: &Equation,
        order: Option<i64>,
    ) -> Result<Finding> {
        let id = claim.difference;
        self.check_operands(id, &mut Default::default())?;
        let floor = claim.from.unwrap_or(0).min(0);
        let decision = match self.decide(id) {
            Ok(decision) if decision.from.saturating_sub(floor) <= MAX_TESTED => decision,
            Ok(_) => return self.compare_sequence(claim, order, "it starts too late to decide"),
            Err(error) if error.is_interruption() => {
                return self.compare_sequence(claim, order, "it is too large to decide");
            }
            Err(error) => return self.compare_sequence(claim, order, &error.message),
        };
        let Decision { holds, from, method, form } = decision;
        if holds {
            let valid_from = self.extend_down(from, floor, |engine, n| {
                Ok(engine.defined_value(id, n)?.is_some_and(|value| value.zero_test().is_yes()))
            })?;
            return Ok(match claim.from.filter(|stated| *stated < valid_from) {
                Some(stated) => Finding {
                    valid_from: Some(valid_from),
                    ..self.refute_sequence(
                        claim,
                        stated,
                        format!("it holds only from n = {valid_from} on"),
                    )?
                },
                None => Finding {
                    valid_from: Some(valid_from),
                    ..Finding::new(
                        Verdict::Proved,
                        if form.is_some() { "equal normal forms" } else { method },
                    )
                },
            });
        }
        // Without a range, a mismatch counts only where the difference follows its form.
        let follows = |engine: &mut Self, n: i64| {
            Ok(form
                .as_ref()
                .and_then(|form| form.value(n).ok())
                .is_some_and(|value| engine.value_at(id, n).is_ok_and(|own| own == value)))
        };
        let start = claim.from.map_or_else(|| self.extend_down(from, 0, follows), Ok)?;
        let finding = self.refute_sequence(
            claim,
            start,
            if form.is_some() { "different normal forms".into() } else { method.into() },
        )?;
        let corrected = self.lower(claim.left, Axis::N).and_then(|terms| terms.to_expr()).ok();
        Ok(Finding { difference: form.and_then(|form| form.to_expr().ok()), corrected, ..finding })
    }

    /// Fails if a series in an expression does not exist, which is bad input and no mismatch.
    fn check_operands(&mut self, id: Id, seen: &mut HashSet<Id>) -> Result<()> {
        let node = &self.graph[id];
        if node.is_series && node.indices.is_empty() && !matches!(node.op, Op::Generating(_)) {
            return self.expand_known(id, &[], 12).map(drop);
        } else if node.indices.is_empty() && !node.is_series {
            return self.value(id, &[]).map(drop).or_else(|error| {
                if error.cause == Cause::Irrational { Ok(()) } else { Err(error) }
            });
        }
        node.op.operands().into_iter().try_for_each(|operand| {
            if seen.insert(operand) { self.check_operands(operand, seen) } else { Ok(()) }
        })
    }

    /// The refutation by the first mismatch from `start` on.
    fn refute_sequence(&mut self, claim: &Equation, start: i64, reason: String) -> Result<Finding> {
        for n in start..start.saturating_add(2 * MAX_TESTED) {
            if !self.vanishes_at(claim.difference, n)? {
                let [left, right] = [claim.left, claim.right].map(|side| {
                    self.defined_value(side, n)
                        .map(|value| value.and_then(|value| value.to_expr(None).ok()))
                });
                return Ok(Finding {
                    mismatch: Some(Mismatch {
                        at: Some(n),
                        term: None,
                        left: left?,
                        right: right?,
                    }),
                    ..Finding::new(Verdict::Refuted, reason)
                });
            }
        }
        Err(Error::limit("the sides differ, but not within the values that can be tested")
            .help("state the claim for a range that starts later"))
    }

    /// Compares values. Without a range only large n count, so a mismatch refutes nothing by itself.
    fn compare_sequence(
        &mut self,
        claim: &Equation,
        order: Option<i64>,
        obstacle: &str,
    ) -> Result<Finding> {
        let (id, start, before) = (claim.difference, claim.from.unwrap_or(0), self.meter.work());
        let end = order
            .unwrap_or(DEFAULT_COMPARISON.0)
            .max(start.saturating_add(if order.is_some() { 0 } else { LEAST_COMPARED }));
        let (mut last, mut mismatches, mut undefined) = (start, Vec::new(), None);
        for n in start..=end {
            if order.is_none()
                && n > start + LEAST_COMPARED
                && self.meter.work() - before > DEFAULT_COMPARISON.1
            {
                break;
            } else if !self.vanishes_at(id, n)? {
                if claim.from.is_some() {
                    return self.refute_sequence(claim, n, "different values".into());
                }
                mismatches.push(n);
                undefined = self.constant_at(id, n).err();
            }
            last = n;
        }
        let valid_from =
            self.extend_down(mismatches.last().map_or(start, |last| last + 1), 0, |engine, n| {
                engine.vanishes_at(id, n)
            })?;
        if claim.from.is_some() || 2 * valid_from <= last + 1 {
            return Ok(Finding {
                valid_from: Some(valid_from),
                compared_to: Some(last),
                ..Finding::new(Verdict::Agrees, format!("no proof: {obstacle}"))
            });
        } else if let Some(error) = undefined {
            return Err(error);
        }
        let first =
            mismatches.into_iter().find(|&n| self.constant_at(id, n).is_ok()).unwrap_or(last);
        match self
            .check_asymptotic(claim)
            .ok()
            .filter(|finding| finding.verdict == Verdict::Refuted)
        {
            Some(finding) => self.refute_sequence(claim, first, finding.reason),
            None => {
                let [left, right] = [claim.left, claim.right].map(|side| {
                    self.constant_at(side, first)
                        .and_then(|value| value.to_expr(None))
                        .map_or_else(|_| "undefined".into(), |value| value.to_string())
                });
                let message = format!(
                    "the sides differ at n = {first} ({left} against {right}) and still at n = {}, but it is not decided whether they do for all large n",
                    valid_from - 1
                );
                Err(Error::unsupported(message).help(
                    "state the range of the claim, as in `for n >= 0`, and a mismatch refutes it",
                ))
            }
        }
    }
}
