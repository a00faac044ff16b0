//! Room for the recursion that deeply nested input needs.

use genfun_expr::{Error, Result};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Enough for the deepest input that is accepted. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 256 << 20;

/// The time between two calls of a watch.
const WATCH_PERIOD: Duration = Duration::from_millis(10);

/// Runs `work` on a thread with a large stack. A fault in genfun itself comes back as an error.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    on_large_stack_watched(work, || ())
}

/// The same, and this thread calls `watch` now and then while it waits.
pub fn on_large_stack_watched<T: Send>(
    work: impl FnOnce() -> Result<T> + Send,
    mut watch: impl FnMut(),
) -> Result<T> {
    let (running, ended) = mpsc::channel::<()>();
    let work = move || {
        let _running = running;
        work()
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| {
            Error::limit(format!("there is too little memory to start: {error}"))
                .help("allow the process 512 MiB of address space, as with `ulimit -v 524288`")
        })?;
        while ended.recv_timeout(WATCH_PERIOD) == Err(RecvTimeoutError::Timeout) {
            watch();
        }
        thread.join().unwrap_or_else(|_| {
            Err(Error::unsupported("an internal error stopped the computation")
                .help("this is a fault in genfun; please report the input"))
        })
    })
}
