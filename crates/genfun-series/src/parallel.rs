//! Spreads work over threads once it is large enough to pay for starting them.

use rayon::prelude::*;

/// The total size, in bits, from which a map is worth threads.
const PARALLEL_BITS: u64 = 1 << 21;

/// Maps over `items`, each of which takes work on numbers of about `bits` bits.
pub fn map<T: Sync, U: Send>(items: &[T], bits: u64, f: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    if bits > 256 && bits.saturating_mul(items.len() as u64) >= PARALLEL_BITS {
        items.par_iter().with_max_len(items.len().div_ceil(64)).map(f).collect()
    } else {
        items.iter().map(f).collect()
    }
}

/// Runs two tasks that each take work on numbers of about `bits` bits.
pub fn join<A: Send, B: Send>(
    bits: u64,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if bits >= PARALLEL_BITS / 16 { rayon::join(a, b) } else { (a(), b()) }
}
