//! Picks the cheapest route to coefficients, from the structure of the expression.
//!
//! Harmonic sums and short recurrences give each coefficient in time linear in its length, and in
//! constant memory besides. Everything else is expanded as a dense series.

use crate::Engine;
use crate::index::Axis;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Recurrence, rational_coefficient};
use genfun_polylog::{Form, Sequence};
use genfun_series::stream::{Decimal, Digits, Fraction, Stream};
use genfun_series::{Int, Rat, Series, parallel};
use itertools::Either;
use std::collections::HashSet;
use std::ops::Range;

/// Below this order, a dense series costs less than looking for structure.
pub(crate) const STRUCTURED_ORDER: i64 = 200;
/// The highest order of a recurrence that is run, and that is split in binary.
const MAX_RECURRENCE_ORDER: [usize; 2] = [64, 12];
/// From this index on, a decimal is taken from the asymptotic expansion.
const ASYMPTOTIC_INDEX: i64 = 20_000;
/// Dense coefficients are reduced and printed in batches of this many.
const BATCH: i64 = 256;

/// What gives the coefficients from some index on.
enum Tail {
    Sums(Sequence),
    /// A recurrence, and the terms before its start.
    Recurrence(Recurrence, Vec<Rat>),
}

/// The coefficients of a range of powers, computed as they are read.
pub struct Coefficients {
    head: Series,
    powers: Range<i64>,
    /// The first power that the tail gives.
    start: i64,
    tail: Option<Tail>,
    times_factorial: bool,
}

impl Coefficients {
    /// The powers.
    pub fn powers(&self) -> Range<i64> {
        self.powers.clone()
    }

    fn generate<D: Digits + 'static, T: Send + 'static>(
        self,
        of_exact: impl Fn(Rat) -> T + Send + Sync + 'static,
        of_stream: impl Fn(Fraction<D>) -> T + 'static,
    ) -> impl Iterator<Item = T> {
        let Coefficients { head, powers, start, tail, times_factorial } = self;
        let stream = tail.and_then(|tail| match tail {
            Tail::Sums(sequence) => sequence
                .system()
                .map(|(system, state)| Either::Left(Stream::<D>::new(system, start, &state))),
            Tail::Recurrence(recurrence, window) => {
                Some(Either::Right(Stream::new(recurrence, start - 1, &window).skip(1)))
            }
        });
        let batch = move |first: i64| {
            let bits = head.poly().height().max(head.poly().den().bits()) + 64;
            let value = |&n: &i64| {
                of_exact(if times_factorial {
                    head.coeff(n) * Rat::from(Int::factorial(n as u64))
                } else {
                    head.coeff(n)
                })
            };
            parallel::map(&(first..start.min(first + BATCH)).collect::<Vec<_>>(), 8 * bits, value)
        };
        (powers.start..start)
            .step_by(BATCH as usize)
            .flat_map(batch)
            .chain(stream.into_iter().flatten().take((powers.end - start) as usize).map(of_stream))
    }

    /// The values.
    pub fn values(self) -> impl Iterator<Item = Rat> {
        self.generate::<Int, Rat>(|value| value, Rat::from)
    }

    /// The values as text: in lowest terms, or rounded to significant digits.
    pub fn texts(self, digits: Option<usize>) -> Box<dyn Iterator<Item = String>> {
        match digits {
            Some(digits) => Box::new(self.generate::<Int, String>(
                move |value| value.to_decimal(digits),
                move |fraction| Rat::from(fraction).to_decimal(digits),
            )),
            None => Box::new(self.generate::<Decimal, String>(
                |value| value.to_string(),
                |fraction| fraction.to_string(),
            )),
        }
    }
}

impl Engine<'_> {
    /// Whether structure can pay at this order. It cannot if the input spells out a good part of the terms.
    fn is_worth_searching(&self, id: Id, order: i64) -> bool {
        let (mut pending, mut seen) = (vec![id], HashSet::new());
        while let Some(id) = pending.pop().filter(|_| order >= STRUCTURED_ORDER) {
            let operands = self.graph[id].op.operands();
            if matches!(self.graph[id].op, Op::Sum(_))
                && operands.len() as i64 > order / 4
                && operands.iter().all(|&term| self.monomial(term).is_some())
            {
                return false;
            }
            pending.extend(operands.into_iter().filter(|&operand| seen.insert(operand)));
        }
        order >= STRUCTURED_ORDER && !self.graph[id].has_error_term
    }

    /// Runs a search for structure with an allowance that is small beside the dense work for `order`.
    fn search_for<T>(
        &mut self,
        order: i64,
        search: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Option<T> {
        let full = crate::Meter::FULL_ALLOWANCE;
        let allowance = (order as u64).saturating_pow(2).saturating_mul(30).clamp(full / 200, full);
        self.meter.with_allowance(allowance, || search(self).ok())
    }

    /// The coefficients as harmonic sums.
    fn harmonic_sums(&mut self, id: Id, order: i64) -> Option<Sequence> {
        self.search_for(order, |engine| match engine.graph[id].op {
            Op::Generating(term) => engine
                .lower(term, Axis::N)?
                .as_sequence()
                .ok_or_else(|| Error::unsupported("it has other factors")),
            _ => engine.checked::<Form>(id).and_then(|form| engine.sums_of(&form)),
        })
    }

    /// The coefficients up to the power `order`, from 0 or from the lowest negative power.
    pub fn coefficients(
        &mut self,
        id: Id,
        order: i64,
        times_factorial: bool,
    ) -> Result<Coefficients> {
        self.check_order(order)?;
        let first = self.expand(id, (order + 1).min(STRUCTURED_ORDER / 8))?;
        let lowest = first.valuation().min(0);
        self.check_order(order.saturating_sub(lowest))?;
        if times_factorial && lowest < 0 {
            return Err(Error::undefined("a series with a pole has no exponential coefficients")
                .at(self.graph[id].span)
                .help("leave out --egf"));
        }
        let (powers, is_structured) =
            (lowest..order + 1, !first.is_exact() && self.is_worth_searching(id, order));
        let sums =
            if is_structured && !times_factorial { self.harmonic_sums(id, order) } else { None };
        if let Some(sequence) =
            sums.filter(|sequence| sequence.valid_from() <= order && sequence.system().is_some())
        {
            let start = sequence.valid_from();
            return Ok(Coefficients {
                head: self.expand(id, start)?,
                powers,
                start,
                tail: Some(Tail::Sums(sequence)),
                times_factorial,
            });
        }
        let recurrence =
            if is_structured { self.search_for(order, |engine| engine.ode(id)) } else { None }
                .map(|ode| ode.recurrence());
        let recurrence = recurrence
            .filter(|found| (1..=MAX_RECURRENCE_ORDER[0]).contains(&found.order()))
            .map(|found| if times_factorial { found.times_factorial() } else { found });
        if let Some((start, recurrence)) =
            recurrence.map(|found| (found.start(), found)).filter(|found| found.0 <= order)
        {
            let head = self.expand(id, start)?;
            let weighted = |n: i64| {
                head.coeff(n)
                    * Rat::from(if times_factorial { Int::factorial(n as u64) } else { Int::one() })
            };
            let window = (start - recurrence.order() as i64..start).map(weighted).collect();
            return Ok(Coefficients {
                head,
                powers,
                start,
                tail: Some(Tail::Recurrence(recurrence, window)),
                times_factorial,
            });
        }
        Ok(Coefficients {
            head: self.expand(id, order + 1)?,
            start: powers.end,
            powers,
            tail: None,
            times_factorial,
        })
    }

    /// The value of harmonic sums at n, if it fits the memory.
    pub(crate) fn sequence_value(&mut self, sequence: &Sequence, n: i64) -> Result<Rat> {
        let words = sequence.terms().map(|term| term.0.word.len()).sum::<usize>().max(1);
        self.budget(0)
            .afford_number(3.0 * n as f64 * sequence.weight() as f64 * (words as f64).sqrt())
            .map_err(|error| {
                Error::from(error)
                    .help("use --digits for a decimal, or raise the limit with --max-memory")
            })?;
        sequence.value(n)
    }

    /// One coefficient.
    pub fn coefficient(&mut self, id: Id, n: i64) -> Result<Rat> {
        let is_far = self.is_worth_searching(id, n);
        if let Some(sequence) = if is_far { self.harmonic_sums(id, n) } else { None }
            .filter(|sequence| sequence.valid_from() <= n)
        {
            return self.sequence_value(&sequence, n);
        } else if let Op::Generating(term) = self.graph[id].op {
            return if n < 0 {
                Ok(Rat::zero())
            } else {
                self.value_at(term, n).map_err(|error| crate::eval::undefined_at(error, n))
            };
        }
        let first = self.expand(id, n.saturating_add(1).min(STRUCTURED_ORDER / 8))?;
        if n < first.precision() {
            return Ok(first.coeff(n));
        }
        let element =
            if is_far { self.search_for(n, |engine| engine.checked::<Element>(id)) } else { None };
        if let Some(f) = element.as_ref().and_then(Element::as_rational) {
            return Ok(rational_coefficient(&f, n, self.budget(0))?);
        }
        let recurrence = element
            .and_then(|element| self.search_for(n, |engine| engine.symbolic.tower.ode(&element)))
            .map(|ode| ode.recurrence());
        match recurrence.filter(|found| found.start() <= n).map(|found| (found.start(), found)) {
            Some((start, recurrence)) if recurrence.order() <= MAX_RECURRENCE_ORDER[1] => {
                let window =
                    self.expand(id, start)?.coeffs(start - recurrence.order() as i64..start);
                Ok(recurrence.term(start, &window, n, self.budget(0))?)
            }
            Some(_) => Ok(self.coefficients(id, n, false)?.values().last().unwrap_or_default()),
            None => Ok(self.expand(id, n.saturating_add(1))?.coeff(n)),
        }
    }

    /// One coefficient, times n! or not, as an exact number.
    pub fn weighted_coefficient(&mut self, id: Id, n: i64, times_factorial: bool) -> Result<Rat> {
        if !times_factorial {
            return self.coefficient(id, n);
        }
        let count = u64::try_from(n).map_err(|_| {
            Error::undefined("a negative power has no exponential coefficient")
                .help("leave out --egf")
        })?;
        self.budget(0).afford_number(n as f64 * (n as f64 + 1.0).log2())?;
        Ok(self.coefficient(id, n)? * Rat::from(Int::factorial(count)))
    }

    /// One coefficient, correctly rounded. In the polylogarithm class the exact value is not formed.
    pub fn decimal_coefficient(&mut self, id: Id, n: i64, digits: usize) -> Result<String> {
        let is_far = n >= ASYMPTOTIC_INDEX && digits <= genfun_analytic::MAX_DIGITS;
        let sums = if is_far { self.harmonic_sums(id, n) } else { None }
            .filter(|sequence| sequence.valid_from() <= n);
        match sums.map(|sequence| genfun_analytic::decimal_value(&sequence, n, digits)) {
            Some(Ok(text)) => Ok(text),
            Some(Err(error)) => self
                .coefficient(id, n)
                .map(|value| value.to_decimal(digits))
                .map_err(|other| if other.is_interruption() { error } else { other }),
            None => Ok(self.coefficient(id, n)?.to_decimal(digits)),
        }
    }
}
