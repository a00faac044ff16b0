//! Room for the recursion that deeply nested input needs.

use genfun_expr::{Error, Result};

/// Enough for the deepest input that is accepted. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a thread with a large stack. A fault in genfun itself comes back as an error.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| {
            Error::limit(format!("there is too little memory to start: {error}"))
        })?;
        thread.join().unwrap_or_else(|_| {
            Err(Error::unsupported("an internal error stopped the computation")
                .help("this is a fault in genfun; please report the input"))
        })
    })
}
