//! The one place that knows which library does the big-integer work.
//!
//! malachite is several times faster than num-bigint on large products and tens of times faster
//! on gcds, but it is LGPL-3.0. Both backends have the same functions and give the same answers.

#[cfg(feature = "malachite")]
mod malachite;
#[cfg(not(feature = "malachite"))]
mod portable;

#[cfg(feature = "malachite")]
pub(crate) use malachite::*;
#[cfg(not(feature = "malachite"))]
pub(crate) use portable::*;
