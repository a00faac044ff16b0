//! Coefficients that are computed as they are read.

use genfun_holonomic::Recurrence;
use genfun_polylog::Sequence;
use genfun_series::stream::{Decimal, Digits, Fraction, Stream};
use genfun_series::{Int, Rat, Series, parallel};
use itertools::Either;
use std::ops::Range;

/// Dense coefficients are reduced and printed in batches of this many.
const BATCH: i64 = 256;

/// What gives the coefficients from some power on.
pub(super) enum Tail {
    Sums(Sequence),
    Recurrence(Recurrence),
}

impl Tail {
    /// The first power that it gives.
    pub fn start(&self) -> i64 {
        match self {
            Tail::Sums(sums) => sums.valid_from(),
            Tail::Recurrence(recurrence) => recurrence.start(),
        }
    }

    /// The coefficients from the start on, given those before it.
    fn stream<D: Digits>(self, head: &Head) -> Option<impl Iterator<Item = Fraction<D>> + use<D>> {
        let start = self.start();
        Some(match self {
            Tail::Sums(sums) => {
                let (system, state) = sums.system()?;
                Either::Left(Stream::new(system, start, &state))
            }
            Tail::Recurrence(recurrence) => {
                let window: Vec<Rat> =
                    (start - recurrence.order() as i64..start).map(|n| head.value(n)).collect();
                Either::Right(Stream::new(recurrence, start - 1, &window).skip(1))
            }
        })
    }
}

/// The coefficients that come from a dense series.
struct Head {
    series: Series,
    times_factorial: bool,
}

impl Head {
    fn value(&self, n: i64) -> Rat {
        let coefficient = self.series.coeff(n);
        if self.times_factorial {
            coefficient * Rat::from(Int::factorial(n as u64))
        } else {
            coefficient
        }
    }
}

/// The coefficients of a range of powers, computed as they are read.
pub struct Coefficients {
    powers: Range<i64>,
    head: Head,
    tail: Option<Tail>,
}

impl Coefficients {
    pub(super) fn new(
        powers: Range<i64>,
        series: Series,
        tail: Option<Tail>,
        times_factorial: bool,
    ) -> Self {
        Coefficients { powers, head: Head { series, times_factorial }, tail }
    }

    /// The powers.
    pub fn powers(&self) -> Range<i64> {
        self.powers.clone()
    }

    fn generate<D: Digits + 'static, T: Send + 'static>(
        self,
        of_exact: impl Fn(Rat) -> T + Send + Sync + 'static,
        of_stream: impl Fn(Fraction<D>) -> T + 'static,
    ) -> impl Iterator<Item = T> {
        let Coefficients { powers, head, tail } = self;
        let start = tail.as_ref().map_or(powers.end, Tail::start);
        let stream = tail.and_then(|tail| tail.stream(&head)).into_iter().flatten();
        let bits = head.series.poly().height().max(head.series.poly().den().bits()) + 64;
        let batch = move |first: i64| {
            let batch: Vec<i64> = (first..start.min(first + BATCH)).collect();
            parallel::map(&batch, 8 * bits, |&n| of_exact(head.value(n)))
        };
        let dense = (powers.start..start).step_by(BATCH as usize).flat_map(batch);
        dense.chain(stream.take((powers.end - start) as usize).map(of_stream))
    }

    /// The values.
    pub fn values(self) -> impl Iterator<Item = Rat> {
        self.generate::<Int, Rat>(|value| value, Rat::from)
    }

    /// The values as text: in lowest terms, or rounded to significant digits.
    pub fn texts(self, digits: Option<usize>) -> Box<dyn Iterator<Item = String>> {
        let Some(digits) = digits else {
            let (exact, streamed) =
                (|value: Rat| value.to_string(), |value: Fraction<Decimal>| value.to_string());
            return Box::new(self.generate(exact, streamed));
        };
        let round = move |value: Rat| value.to_decimal(digits);
        Box::new(self.generate(round, move |fraction: Fraction<Int>| round(fraction.into())))
    }
}
