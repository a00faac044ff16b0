//! What is known about a number for all values of an index from some point on.

use genfun_series::{Poly, Rat};

/// The highest degree of a polynomial that is kept exactly.
const MAX_DEGREE: usize = 16;
/// Bounds beyond this are replaced by weaker ones, so that floats hold them well.
const LARGE: f64 = 1e12;

/// Bounds on a number, and the number itself where it is a polynomial in the index.
#[derive(Clone, Debug)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
    pub nonzero: bool,
    /// In the distance of the index from its first value.
    poly: Option<Poly>,
}

impl Range {
    pub fn between(low: f64, high: f64) -> Range {
        let (low, high) = (
            if low >= -LARGE { low.min(LARGE) } else { f64::NEG_INFINITY },
            if high <= LARGE { high.max(-LARGE) } else { f64::INFINITY },
        );
        Range { low, high, nonzero: low > 1e-6 || high < -1e-6, poly: None }
    }

    pub fn any() -> Range {
        Range::between(f64::NEG_INFINITY, f64::INFINITY)
    }

    pub(crate) fn at_least(low: f64) -> Range {
        Range::between(low, f64::INFINITY)
    }

    pub fn constant(value: impl Into<Rat>) -> Range {
        Range::polynomial(Poly::constant(value.into()))
    }

    /// The index itself.
    pub fn index(first: i64) -> Range {
        Range::polynomial(Poly::from_small(&[first, 1]))
    }

    fn polynomial(poly: Poly) -> Range {
        let (start, signs) = (poly.coeff(0), || poly.nums().iter().skip(1).map(|c| c.signum()));
        let value = if start.is_integer() {
            start.to_i64().map_or(start.to_f64(), |value| value as f64)
        } else {
            start.to_f64()
        };
        let (rises, falls) = (signs().all(|sign| sign >= 0), signs().all(|sign| sign <= 0));
        let bounds = Range::between(
            if rises { value } else { f64::NEG_INFINITY },
            if falls { value } else { f64::INFINITY },
        );
        Range {
            nonzero: (rises && start.is_positive()) || (falls && start.is_negative()),
            poly: (poly.degree() <= MAX_DEGREE && poly.height() < 4096).then_some(poly),
            ..bounds
        }
    }

    pub(crate) fn with_nonzero(self, nonzero: bool) -> Range {
        Range { nonzero: self.nonzero || nonzero, ..self }
    }

    pub fn as_constant(&self) -> Option<Rat> {
        self.poly.as_ref()?.as_constant()
    }

    pub fn is(&self, value: i32) -> bool {
        self.as_constant() == Some(value.into())
    }

    /// A lower bound on a number that is an integer.
    pub fn least(&self) -> f64 {
        (self.low - 1e-3).ceil()
    }

    pub fn add(&self, other: &Range) -> Range {
        self.poly.as_ref().zip(other.poly.as_ref()).map_or_else(
            || Range::between(self.low + other.low, self.high + other.high),
            |(a, b)| Range::polynomial(a + b),
        )
    }

    pub fn sub(&self, other: &Range) -> Range {
        self.add(&other.mul(&Range::constant(-1)))
    }

    pub fn mul(&self, other: &Range) -> Range {
        if self.is(0) || other.is(0) {
            return Range::constant(0);
        }
        let corners = itertools::iproduct!([self.low, self.high], [other.low, other.high])
            .map(|(a, b)| if a == 0.0 || b == 0.0 { 0.0 } else { a * b });
        let bounds = Range::between(
            corners.clone().fold(f64::INFINITY, f64::min),
            corners.fold(f64::NEG_INFINITY, f64::max),
        );
        self.poly
            .as_ref()
            .zip(other.poly.as_ref())
            .map_or(bounds, |(a, b)| Range::polynomial(a * b))
            .with_nonzero(self.nonzero && other.nonzero)
    }

    pub fn pow(&self, exponent: &Range) -> Range {
        let whole = exponent
            .as_constant()
            .and_then(|exponent| exponent.to_i64())
            .filter(|whole| whole.unsigned_abs() <= MAX_DEGREE as u64);
        let result = match (whole, self.as_constant()) {
            _ if self.is(1) => self.clone(),
            (Some(whole), Some(base)) if !base.is_zero() => Range::constant(base.pow(whole)),
            (Some(whole @ 0..), _) => {
                (0..whole).fold(Range::constant(1), |power, _| power.mul(self))
            }
            _ if self.is(-1) => Range::between(-1.0, 1.0),
            _ if self.low > 0.0 || (self.low == 0.0 && exponent.low > 0.0) => {
                let corners =
                    itertools::iproduct!([self.low, self.high], [exponent.low, exponent.high])
                        .map(|(base, exponent)| base.powf(exponent));
                Range::between(
                    corners.clone().fold(f64::INFINITY, f64::min),
                    corners.fold(0.0, f64::max),
                )
            }
            _ => Range::any(),
        };
        result.with_nonzero(self.nonzero)
    }
}
