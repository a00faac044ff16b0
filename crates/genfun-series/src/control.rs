//! The switch that stops a computation, also in arithmetic that has no way to fail.

use crate::SeriesError;
use crate::meter::raise;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Watches and stops computations from another thread. Clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Control {
    shared: Arc<Signals>,
    /// Whether one run is stopped, and the others go on.
    halted: Arc<AtomicBool>,
}

#[derive(Debug, Default)]
struct Signals {
    cancelled: AtomicBool,
    progress: AtomicU64,
}

thread_local! {
    /// The control that the checkpoints of this thread answer to.
    static HEEDED: RefCell<Option<Control>> = const { RefCell::new(None) };
}

/// What a checkpoint unwinds with.
struct Stopped;

impl Control {
    /// Makes every computation under this control fail at its next check, now and later.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// The same switch for one run, which can also be [halted](Control::halt) by itself.
    pub fn for_one_run(&self) -> Control {
        Control { shared: self.shared.clone(), halted: Arc::default() }
    }

    /// Cancels this run alone.
    pub fn halt(&self) {
        self.halted.store(true, Relaxed);
    }

    /// Whether the computation is to stop.
    pub fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Relaxed) || self.halted.load(Relaxed)
    }

    /// A count that grows while work is done.
    pub fn progress(&self) -> u64 {
        self.shared.progress.load(Relaxed)
    }

    pub(crate) fn advance(&self, work: u64) {
        raise(&self.shared.progress, work);
    }

    /// Runs `work` until it ends, or meets a [`checkpoint`] after a cancellation. Whatever it was
    /// changing then must not be used again.
    pub fn heed<T>(&self, work: impl FnOnce() -> T) -> Result<T, SeriesError> {
        let outer = HEEDED.replace(Some(self.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(work));
        HEEDED.set(outer);
        match outcome {
            Ok(value) => Ok(value),
            Err(payload) if payload.is::<Stopped>() => Err(SeriesError::Cancelled),
            Err(panic) => resume_unwind(panic),
        }
    }
}

/// Counts as progress, and unwinds to [`Control::heed`] if the computation is cancelled. It is for
/// operators, which have no meter and no error to return.
pub fn checkpoint() {
    let is_cancelled = |control: &Control| {
        control.advance(1);
        control.is_cancelled()
    };
    if cfg!(panic = "unwind") && HEEDED.with_borrow(|own| own.as_ref().is_some_and(is_cancelled)) {
        resume_unwind(Box::new(Stopped));
    }
}

/// Runs the caller's own code, which no [`checkpoint`] may unwind through.
pub fn without_checkpoints<T>(work: impl FnOnce() -> T) -> T {
    let heeded = HEEDED.take();
    let value = work();
    HEEDED.set(heeded);
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checkpoint_ends_only_a_cancelled_run() {
        let control = Control::default();
        let run = control.for_one_run();
        assert_eq!(run.heed(checkpoint), Ok(()));
        run.halt();
        assert_eq!(run.heed(checkpoint), Err(SeriesError::Cancelled));
        assert_eq!(run.heed(|| without_checkpoints(checkpoint)), Ok(()));
        assert_eq!((control.heed(checkpoint), control.progress()), (Ok(()), 3));
    }
}
