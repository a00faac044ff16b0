//! What is known about a number for all values of an index from some point on.
//!
//! The bounds are floats, and every operation rounds them outward.

use genfun_series::{Poly, Rat};

/// The highest degree of a polynomial that is kept exactly.
const MAX_DEGREE: usize = 16;
/// The most bits of its coefficients.
const MAX_HEIGHT: u64 = 4096;
/// Bounds beyond this are replaced by weaker ones, so that integers among them are exact.
pub(super) const LARGE: f64 = 1e12;
/// A bound on the relative error of a conversion or of a library function.
const LIBRARY_ERROR: f64 = 1e-12;
/// Below this size, the error of an operation may itself be too small for a float.
const TINY: f64 = 1e-100;

/// Floats below and above a result that is off by `error`, of which only the sign is used.
fn around(value: f64, error: f64) -> (f64, f64) {
    let low = if error < 0.0 { value.next_down() } else { value };
    let high = if error > 0.0 { value.next_up() } else { value };
    (low, high)
}

/// Floats below and above a result with a small relative error.
fn roughly(value: f64) -> (f64, f64) {
    if value.is_infinite() {
        return (value.min(LARGE), value.max(-LARGE));
    }
    let error = value.abs() * LIBRARY_ERROR + TINY;
    (value - error, value + error)
}

/// Encloses a sum. Knuth's two-sum gives its exact error.
fn sum(a: f64, b: f64) -> (f64, f64) {
    let total = a + b;
    let from_b = total - a;
    around(total, (a - (total - from_b)) + (b - from_b))
}

/// Encloses a product of bounds, in which 0 times infinity is 0.
fn product(a: f64, b: f64) -> (f64, f64) {
    let value = a * b;
    if a == 0.0 || b == 0.0 {
        (0.0, 0.0)
    } else if value.abs() < TINY {
        if value.is_sign_positive() { (0.0, 2.0 * TINY) } else { (-2.0 * TINY, 0.0) }
    } else {
        around(value, a.mul_add(b, -value))
    }
}

/// Encloses a power of a bound that is not negative.
fn power(base: f64, exponent: f64) -> (f64, f64) {
    let value = base.powf(exponent);
    if base == 0.0 || base == 1.0 || exponent == 0.0 {
        return (value, value);
    }
    let (low, high) = roughly(value);
    // On which side of 1 the power lies is certain.
    if (base > 1.0) == (exponent > 0.0) {
        (low.max(1.0), high)
    } else {
        (low.max(0.0), high.min(1.0))
    }
}

fn enclose(value: &Rat) -> (f64, f64) {
    match value.to_i64().map(|integer| integer as f64) {
        Some(exact) if exact.abs() <= LARGE => (exact, exact),
        _ => roughly(value.to_f64()),
    }
}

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
        let low = if low >= -LARGE { low.min(LARGE) } else { f64::NEG_INFINITY };
        let high = if high <= LARGE { high.max(-LARGE) } else { f64::INFINITY };
        Range { low, high, nonzero: low > 0.0 || high < 0.0, poly: None }
    }

    pub fn any() -> Range {
        Range::between(f64::NEG_INFINITY, f64::INFINITY)
    }

    pub fn at_least(low: f64) -> Range {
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
        let start = poly.coeff(0);
        let signs = || poly.nums().iter().skip(1).map(|c| c.signum());
        let (rises, falls) = (signs().all(|sign| sign >= 0), signs().all(|sign| sign <= 0));
        let (low, high) = enclose(&start);
        let low = if rises { low } else { f64::NEG_INFINITY };
        let high = if falls { high } else { f64::INFINITY };
        Range {
            nonzero: (rises && start.is_positive()) || (falls && start.is_negative()),
            poly: (poly.degree() <= MAX_DEGREE && poly.height() < MAX_HEIGHT).then_some(poly),
            ..Range::between(low, high)
        }
    }

    /// The range of a function that has its extremes at the corners.
    fn at_corners(&self, other: &Range, enclose: fn(f64, f64) -> (f64, f64)) -> Range {
        let corners = itertools::iproduct!([self.low, self.high], [other.low, other.high]);
        let widest = |all: (f64, f64), own: (f64, f64)| (all.0.min(own.0), all.1.max(own.1));
        let (low, high) =
            corners.map(|(a, b)| enclose(a, b)).fold((f64::INFINITY, f64::NEG_INFINITY), widest);
        Range::between(low, high)
    }

    pub fn with_nonzero(self, nonzero: bool) -> Range {
        Range { nonzero: self.nonzero || nonzero, ..self }
    }

    pub fn as_constant(&self) -> Option<Rat> {
        self.poly.as_ref()?.as_constant()
    }

    /// Whether the number is certainly this one.
    pub fn is(&self, value: i32) -> bool {
        self.as_constant() == Some(value.into())
    }

    /// Whether the number is known to be 0 at some value of the index.
    pub fn has_a_root(&self) -> bool {
        let roots = self.poly.iter().filter(|_| !self.nonzero).flat_map(Poly::integer_roots);
        roots.max().is_some_and(|root| root >= 0)
    }

    /// A lower bound on a number that is an integer.
    pub fn least(&self) -> f64 {
        self.low.ceil()
    }

    pub fn add(&self, other: &Range) -> Range {
        match (&self.poly, &other.poly) {
            (Some(a), Some(b)) => Range::polynomial(a + b),
            _ => Range::between(sum(self.low, other.low).0, sum(self.high, other.high).1),
        }
    }

    pub fn sub(&self, other: &Range) -> Range {
        self.add(&other.mul(&Range::constant(-1)))
    }

    pub fn mul(&self, other: &Range) -> Range {
        let range = match (&self.poly, &other.poly) {
            _ if self.is(0) || other.is(0) => Range::constant(0),
            (Some(a), Some(b)) => Range::polynomial(a * b),
            _ => self.at_corners(other, product),
        };
        range.with_nonzero(self.nonzero && other.nonzero)
    }

    pub fn pow(&self, exponent: &Range) -> Range {
        let whole = exponent.as_constant().and_then(|exponent| exponent.to_i64());
        let small = whole.filter(|whole| whole.unsigned_abs() <= MAX_DEGREE as u64);
        let range = match (small, self.as_constant()) {
            _ if self.is(1) => self.clone(),
            (Some(small), Some(base)) if !base.is_zero() => Range::constant(base.pow(small)),
            (Some(small @ 0..), _) => {
                (0..small).fold(Range::constant(1), |power, _| power.mul(self))
            }
            _ if self.is(-1) => Range::between(-1.0, 1.0),
            _ if self.low > 0.0 || (self.low == 0.0 && exponent.low > 0.0) => {
                self.at_corners(exponent, power)
            }
            _ => Range::any(),
        };
        range.with_nonzero(self.nonzero)
    }

    pub fn floor(&self) -> Range {
        Range::between(self.low.floor(), self.high.floor())
    }

    pub fn ceil(&self) -> Range {
        Range::between(self.low.ceil(), self.high.ceil())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::Int;

    /// A finite float as the rational number that it is.
    fn exact(value: f64) -> Rat {
        let (bits, sign) = (value.to_bits(), Rat::from(value.signum() as i32));
        let (biased, fraction) = ((bits >> 52 & 0x7ff) as i64, bits & ((1 << 52) - 1));
        let mantissa = Int::from(if biased == 0 { fraction << 1 } else { fraction | 1 << 52 });
        sign * Rat::from(mantissa) * Rat::from(2).pow(biased - 1075)
    }

    fn contains(range: &Range, value: &Rat) -> bool {
        (range.low.is_infinite() || exact(range.low) <= *value)
            && (range.high.is_infinite() || *value <= exact(range.high))
            && !(range.nonzero && value.is_zero())
    }

    /// The bounds of a number, without the number.
    fn bounds(value: &Rat) -> Range {
        Range { poly: None, ..Range::constant(value.clone()) }
    }

    #[test]
    fn every_operation_encloses_the_exact_result() {
        let tiny = |digits: i64| Rat::from(10).pow(-digits);
        let sizes = [tiny(400), tiny(20), Rat::new(1, 3), Rat::one() - tiny(20), Rat::one()];
        let sizes =
            sizes.into_iter().chain([Rat::one() + tiny(17), 7.into(), tiny(-15), tiny(-400)]);
        let numbers: Vec<Rat> = sizes.flat_map(|x| [-&x, x]).chain([Rat::zero()]).collect();
        for (a, b) in itertools::iproduct!(&numbers, &numbers) {
            let (x, y) = (bounds(a), bounds(b));
            assert!(contains(&x.add(&y), &(a + b)) && contains(&x.sub(&y), &(a - b)), "{a} {b}");
            assert!(contains(&x.mul(&y), &(a * b)), "{a} {b}");
            assert!(contains(&x.add(&y).floor(), &(a + b).floor().into()), "{a} {b}");
            assert!(contains(&x.mul(&y).ceil(), &(a * b).ceil().into()), "{a} {b}");
        }
        for (a, k) in itertools::iproduct!(&numbers[..numbers.len() - 1], [-40, -1, 0, 1, 3, 40]) {
            assert!(contains(&bounds(a).pow(&bounds(&k.into())), &a.pow(k)), "{a} {k}");
            assert!(contains(&bounds(a).pow(&Range::index(k)), &a.pow(k + 30)), "{a} {k}");
        }
    }

    #[test]
    fn integers_lose_nothing() {
        let k = Range::index(5);
        assert_eq!(k.mul(&k).sub(&k).least(), 20.0);
        assert_eq!(Range::constant(2).pow(&k).least(), 32.0);
        assert_eq!(k.mul(&Range::constant(Rat::new(1, 2))).floor().least(), 2.0);
    }
}
