//! What the two kinds of exact function share.

use super::{Functions, Memos, Place};
use crate::sequences::{Axis, Factor, Terms};
use genfun_algebra::Additive;
use genfun_expr::graph::Id;
use genfun_expr::{Error, Result};
use genfun_polylog::Form;
use genfun_series::{Elementary, Rat, RatFun, Series};

/// A kind of exact function.
pub(crate) trait Algebra: Additive + PartialEq + 'static {
    fn memos<'a>(functions: Functions<'a>) -> &'a Memos<Self>;
    fn rational(f: &RatFun) -> Result<Self>;
    fn as_rational(&self) -> Option<RatFun>;
    /// The series, with the powers below `precision` if that many are known.
    fn prefix(&self, functions: Functions, precision: i64) -> Result<Series>;
    fn add(&self, functions: Functions, other: &Self) -> Result<Self>;
    fn mul(&self, functions: Functions, other: &Self) -> Result<Self>;
    fn div(&self, functions: Functions, other: &Self) -> Result<Self>;
    fn power(&self, functions: Functions, exponent: &Rat) -> Result<Self>;
    fn differentiate(&self, functions: Functions) -> Result<Self>;
    fn integrate(&self, functions: Functions) -> Result<Self>;
    fn apply(&self, functions: Functions, function: Elementary) -> Result<Self>;
    fn polylog(&self, functions: Functions, word: &[i32]) -> Result<Self>;
    /// The function at `inner`, which vanishes at 0.
    fn at(&self, functions: Functions, inner: &RatFun) -> Result<Self>;
    /// A member of the class, at `inner`.
    fn embed(functions: Functions, form: &Form, inner: &RatFun) -> Result<Self>;
    /// A function whose coefficients are the terms from some n on, and that n.
    fn of_terms(functions: Functions, terms: &Terms) -> Result<(Self, i64)>;
    /// The same for a product of expressions in an index.
    fn of_factors(functions: Functions, factors: &[Factor], axis: Axis) -> Result<(Self, i64)>;
    /// A node that is no arithmetic on its operands, or whose arithmetic has failed.
    fn otherwise(functions: Functions, id: Id, place: &Place, reason: Error) -> Result<Self>;

    fn from_number(value: impl Into<Rat>) -> Result<Self> {
        Self::rational(&RatFun::constant(value.into()))
    }

    fn mul_rational(&self, functions: Functions, factor: &RatFun) -> Result<Self> {
        self.mul(functions, &Self::rational(factor)?)
    }

    /// The derivative in the variable that `place.inner` stands for.
    fn slope(&self, functions: Functions, place: &Place) -> Result<Self> {
        self.differentiate(functions)?.mul_rational(functions, &place.inner.derivative().recip())
    }
}

/// The known terms of a series as a rational function.
pub(crate) fn laurent(series: &Series) -> RatFun {
    if series.looks_zero() {
        return RatFun::zero();
    }
    RatFun::from(series.poly().clone()) * RatFun::x().pow(series.valuation())
}
