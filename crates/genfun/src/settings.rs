//! How every verb is run: on a large stack, on its threads, and under one meter.

use crate::solver::Solver;
use crate::{Control, Error, Limits, caps};
use genfun_expr::{Cause, Program, Result};
use genfun_series::Meter;
use genfun_solver::on_large_stack_watched;
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::thread;

/// The limits and the control of an input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub limits: Limits,
    pub control: Option<Control>,
}

impl Settings {
    /// Runs a verb. Once it is cancelled, nothing that it gives is passed on.
    pub fn run<T: Send>(
        &self,
        verb: impl FnOnce(&Meter) -> Result<T> + Send,
    ) -> std::result::Result<T, Error> {
        let limits = self.limits.in_force();
        let switch = self.control.as_ref().map(|control| control.switch.for_one_run());
        let switch = switch.unwrap_or_default();
        let metered = || {
            let meter = Meter::new(limits.metered, switch.clone());
            meter.check()?;
            let result = switch.heed(|| verb(&meter))?;
            meter.check()?;
            result
        };
        let work = || match limits.threads {
            None => metered(),
            Some(threads) => in_own_pool(threads, metered),
        };
        let (memory, mut is_past_memory) = (limits.metered.memory, false);
        let result = on_large_stack_watched(work, || {
            if limits.is_measured && caps::is_exceeded(memory) {
                is_past_memory = true;
                switch.halt();
            }
        });
        result.map_err(|error| match error.cause {
            Cause::Cancelled if is_past_memory => {
                Error(genfun_expr::Error::past_memory("this computation", memory))
            }
            _ => Error(error),
        })
    }

    /// Runs a verb of the solver, and leaves its notes with the control.
    pub fn solve<T: Send>(
        &self,
        program: &Program,
        verb: impl FnOnce(&mut Solver) -> Result<T> + Send,
    ) -> std::result::Result<T, Error> {
        self.run(|meter| Solver::with(program, meter, self.control.as_ref(), verb))
    }
}

fn no_threads(reason: impl std::fmt::Display) -> genfun_expr::Error {
    genfun_expr::Error::limit(format!("the threads cannot be started: {reason}"))
        .help("ask for fewer with --threads")
}

/// Runs `work` on this thread, which has the large stack, as the first thread of a new pool.
///
/// Rayon's `use_current_thread` does the same, but leaks the pool.
fn in_own_pool<T: Send>(
    threads: NonZeroUsize,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let mut first_worker = None;
    let start = |worker: rayon::ThreadBuilder| {
        if worker.index() == 0 {
            first_worker = Some(worker);
            return Ok(());
        }
        thread::Builder::new().spawn(|| worker.run()).map(drop)
    };
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
    let pool = builder.spawn_handler(start).build().map_err(no_threads)?;

    // Only a broadcast reaches a chosen worker. Dropping the pool afterwards ends all workers.
    let work = Mutex::new(Some(work));
    let hand_over = move || {
        let results = pool.broadcast(|worker| {
            let work = if worker.index() == 0 { work.lock().ok()?.take() } else { None };
            work.map(|work| work())
        });
        results.into_iter().flatten().next().expect("the first worker has done the work")
    };
    thread::scope(|scope| {
        let waiting = thread::Builder::new().spawn_scoped(scope, hand_over).map_err(no_threads)?;
        first_worker.expect("a pool has a first worker").run();
        waiting.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_verb_has_the_threads_that_are_asked_for() {
        for threads in [1, 3] {
            let settings = Settings { limits: Limits::default().threads(threads), control: None };
            let seen =
                |_: &Meter| Ok((rayon::current_num_threads(), rayon::current_thread_index()));
            assert_eq!(settings.run(seen).unwrap(), (threads, Some(0)));
        }
    }

    #[test]
    fn a_panic_comes_back_as_an_error() {
        for threads in [0, 2] {
            let settings = Settings { limits: Limits::default().threads(threads), control: None };
            let error = settings.run::<()>(|_| panic!("a fault")).unwrap_err();
            assert!(error.to_string().contains("internal error"));
        }
    }

    #[test]
    fn a_verb_that_misses_its_cancellation_gives_neither_its_result_nor_its_error() {
        for outcome in [Ok(()), Err(genfun_expr::Error::unsupported("nothing found"))] {
            let control = Control::default();
            let settings = Settings { limits: Limits::default(), control: Some(control.clone()) };
            let result = settings.run(|_| {
                control.cancel();
                outcome
            });
            assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
        }
    }
}
