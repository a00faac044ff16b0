//! What the tests of special values share.

use super::Constant;
use genfun_expr::{Result, Special};
use genfun_series::{Rat, Truth};

/// A fraction as a constant.
pub fn number(text: &str) -> Constant {
    Rat::parse(text).expect(text).into()
}

/// A function at fractions with spaces between them.
pub fn special(function: Special, arguments: &str) -> Result<Constant> {
    Constant::special(function, &arguments.split(' ').map(number).collect::<Vec<_>>())
}

/// The first 20 digits.
pub fn digits(value: &Constant) -> String {
    value.to_expr(Some(20)).unwrap().to_string()
}

/// Checks that a constant is shown to be 0, and that one next to it is not.
#[track_caller]
pub fn assert_vanishes(value: Constant) {
    assert_eq!(value.zero_test(), Truth::Yes, "{}", value.exact());
    assert_eq!((value + Constant::from(Rat::from(10).pow(-100))).zero_test(), Truth::No);
}
