//! The points of plots.

use crate::solver::{self, Magnitudes};
use crate::{Error, Program};
use genfun_series::Rat;
use std::fmt;
use std::ops::RangeInclusive;

/// The most points of a curve, after the first.
const MAX_POINTS: u64 = 100_000;

/// A rough real number, over a range that floats do not have. It displays with up to eight
/// significant digits, which are for drawing and are not certain. A long exponent leaves fewer.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude(solver::Magnitude);

impl Magnitude {
    /// `10^exponent`.
    ///
    /// ```
    /// assert_eq!(genfun::Magnitude::power_of_ten(500.0).to_string(), "1e500");
    /// ```
    pub fn power_of_ten(exponent: f64) -> Magnitude {
        Magnitude(solver::Magnitude::power_of_ten(exponent))
    }

    /// The value, which is infinite if it is too large.
    ///
    /// ```
    /// # use genfun::Magnitude;
    /// assert!((Magnitude::from(-2.5).to_f64() + 2.5).abs() < 1e-9);
    /// assert!(Magnitude::power_of_ten(500.0).to_f64().is_infinite());
    /// ```
    pub fn to_f64(self) -> f64 {
        self.0.to_f64()
    }

    /// The decimal logarithm, if the value is positive.
    ///
    /// ```
    /// # use genfun::Magnitude;
    /// assert_eq!(Magnitude::power_of_ten(500.0).log10(), Some(500.0));
    /// assert_eq!(Magnitude::from(0.0).log10(), None);
    /// ```
    pub fn log10(self) -> Option<f64> {
        self.0.log10()
    }
}

impl From<f64> for Magnitude {
    fn from(value: f64) -> Magnitude {
        Magnitude(solver::Magnitude::float(value))
    }
}

impl fmt::Display for Magnitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The points (j/n, C(n, j)/n) of a row of n costs.
pub(crate) fn profile(row: &[Rat]) -> Vec<(f64, Magnitude)> {
    let size = solver::Magnitude::of(&row.len().into());
    let point = |(rank, cost): (u32, &Rat)| {
        let relative_cost = solver::Magnitude::of(cost).over(size);
        (f64::from(rank) / row.len() as f64, Magnitude(relative_cost))
    };
    (1..).zip(row).map(point).collect()
}

/// A range of n, and a divisor, for which programs give points to draw. Each program works under
/// its own limits and control.
#[derive(Clone, Debug)]
pub struct Plot {
    range: RangeInclusive<i64>,
    divisors: Option<Magnitudes>,
}

impl Plot {
    /// A plot for these n, of which there are at least 2 and at most about 100,000.
    ///
    /// ```
    /// assert!(genfun::Plot::new(0..=100).is_ok() && genfun::Plot::new(5..=5).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn new(range: RangeInclusive<u64>) -> Result<Plot, Error> {
        let (first, last) = range.into_inner();
        let fits = first < last && last - first <= MAX_POINTS && last < i64::MAX as u64;
        if !fits {
            let error = genfun_expr::Error::limit(format!("a plot has 2 to {MAX_POINTS} points"));
            return Err(Error(error.help("change -n or --from")));
        }
        Ok(Plot { range: first as i64..=last as i64, divisors: None })
    }

    /// The same range, with each value divided by an expression in n, in the place of any earlier
    /// divisor. There is no point where that is undefined or 0.
    ///
    /// ```
    /// # use genfun::{Plot, Program};
    /// let plot = Plot::new(0..=3)?.with_divisor(&Program::parse("2n")?)?;
    /// let points = plot.coefficients(&Program::parse("n^2")?)?;
    /// assert!(points.iter().map(|(n, y)| format!("{n} {y}")).eq(["1 0.5", "2 1", "3 1.5"]));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_divisor(&self, divisor: &Program) -> Result<Plot, Error> {
        let range = self.range.clone();
        let divisors = divisor.solve_ordinary(|solver| solver.divisor_magnitudes(range.clone()))?;
        Ok(Plot { range, divisors: Some(divisors) })
    }

    /// The points (n, a(n)), for the coefficients of a series, or for an expression in n where it
    /// is defined.
    ///
    /// ```
    /// # use genfun::{Plot, Program};
    /// let points = Plot::new(0..=500)?.coefficients(&Program::parse("1/(1-10z)")?)?;
    /// assert_eq!(points[500].1.to_string(), "1e500");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coefficients(&self, program: &Program) -> Result<Vec<(f64, Magnitude)>, Error> {
        let values = program.solve_ordinary(|solver| solver.magnitudes(self.range.clone()))?;
        Ok(self.points(values))
    }

    /// The points of [`Program::asymptotics`] without its error term, from n = 1 on.
    ///
    /// ```
    /// # use genfun::{Plot, Program};
    /// let points = Plot::new(0..=10)?.asymptotics(&Program::parse("H(n)")?, None)?;
    /// assert_eq!((points[0].0, points[0].1.to_string().as_str()), (1.0, "0.57721566"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn asymptotics(
        &self,
        program: &Program,
        to: Option<&str>,
    ) -> Result<Vec<(f64, Magnitude)>, Error> {
        let range = self.range.clone();
        let values = program.solve_ordinary(|solver| solver.expansion_magnitudes(to, range))?;
        Ok(self.points(values))
    }

    fn points(&self, values: Magnitudes) -> Vec<(f64, Magnitude)> {
        let point = |(at, value): (usize, Option<solver::Magnitude>)| {
            let quotient = match &self.divisors {
                Some(divisors) => value?.over(divisors[at]?),
                None => value?,
            };
            let n = self.range.start() + at as i64;
            (!quotient.is_noise()).then_some((n as f64, Magnitude(quotient)))
        };
        values.into_iter().enumerate().filter_map(point).collect()
    }
}
