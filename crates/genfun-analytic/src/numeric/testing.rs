//! What the tests of the special functions share.

use super::Ball;
use genfun_series::Rat;

/// The working precision of the tests, and the bits that a result has to keep of it.
const BITS: (u64, f64) = (400, 130.0);

/// A fraction as an interval.
pub fn ball(text: &str) -> Ball {
    Ball::rational(&Rat::parse(text).expect(text), BITS.0)
}

/// Fractions with spaces between them.
pub fn balls(text: &str) -> Vec<Ball> {
    text.split_whitespace().map(ball).collect()
}

/// Checks that two intervals are narrow, and meet.
#[track_caller]
pub fn assert_agree(found: &Ball, expected: &Ball) {
    let shown = [found, expected].map(|value| value.to_decimal(20));
    assert!(found.accuracy() > BITS.1 && expected.accuracy() > BITS.1, "too wide: {shown:?}");
    assert!(!(found - expected).is_nonzero(), "{shown:?}");
}

/// Checks 20 digits, which come from mpmath 1.3.
#[track_caller]
pub fn assert_digits(found: &Ball, expected: &str) {
    assert_eq!(found.to_decimal(20).as_deref(), Some(expected));
}
