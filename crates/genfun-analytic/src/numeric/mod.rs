//! Numbers with error bounds: every result encloses the true value.

mod ball;
mod complex;
pub mod roots;
pub mod special;

pub use ball::Ball;
pub use complex::Complex;

/// The bits of working precision for this many decimal digits, with room for cancellation.
pub(crate) fn precision_for(digits: usize) -> u64 {
    4 * digits as u64 + 256
}
