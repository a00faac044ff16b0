//! The memory that reading an input may take.

use crate::{Error, Result};
use genfun_series::Limits;

/// An input may always take this much, which is about what the process takes by itself.
const LEAST_BYTES: u64 = 16 << 20;

/// What is left of the memory limit for the tokens, the syntax tree and the graph of one input.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    limit: u64,
    used: u64,
}

impl Default for Room {
    fn default() -> Room {
        Room::new(Limits::default().memory)
    }
}

impl Room {
    /// The room under a limit in bytes.
    pub fn new(limit: u64) -> Room {
        Room { limit, used: 0 }
    }

    /// Counts bytes that are about to be taken.
    pub fn take(&mut self, bytes: usize) -> Result<()> {
        self.used = self.used.saturating_add(bytes as u64);
        if self.used > self.limit.max(LEAST_BYTES) {
            return Err(Error::past_memory("reading this input", self.limit));
        }
        Ok(())
    }
}

/// The bytes that an allocator takes for a block of this length.
pub(crate) fn block(length: usize) -> usize {
    (length + 8).next_multiple_of(16).max(32)
}
