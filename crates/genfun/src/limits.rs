//! What a computation may take.

use crate::caps::Caps;
use std::num::NonZeroUsize;

/// What a computation may take. Input past a limit gives an error of the kind
/// [`Limit`](crate::ErrorKind::Limit).
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub(crate) metered: genfun_series::Limits,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) is_measured: bool,
}

impl Limits {
    /// The most bytes that [`decode`](crate::decode) takes. A later release may raise it.
    // UTF-16 takes twice the bytes of the text, and two for its mark.
    pub const MAX_FILE_BYTES: usize = 2 * genfun_expr::MAX_INPUT_BYTES + 2;
    /// The most digits of a rounded coefficient. A later release may raise it.
    pub const MAX_DIGITS: usize = 1_000_000;
    /// The most digits of a constant or of a table's entry. A later release may raise it.
    pub const MAX_CONSTANT_DIGITS: usize = genfun_analytic::MAX_DIGITS;

    /// Sets the expected memory, in bytes. A cap that the system puts on the process lowers it.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Limits, Program};
    /// let power = Program::parse("3^100000")?.with_limits(Limits::default().memory(10_000));
    /// assert_eq!(power.coefficient(0).unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn memory(mut self, bytes: u64) -> Limits {
        self.metered.memory = bytes;
        self
    }

    /// Also stops a verb once the whole process is seen to be past the memory limit, which catches
    /// what no estimate foresaw. It is for a process that does nothing else, and works on Linux.
    ///
    /// ```
    /// # use genfun::{Limits, Program};
    /// let exp = Program::parse("exp(z)")?.with_limits(Limits::default().measured());
    /// assert!(exp.series(100).is_ok());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn measured(self) -> Limits {
        Limits { is_measured: true, ..self }
    }

    /// Sets the highest power of a series that is listed.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Limits, Program};
    /// let exp = Program::parse("exp(z)")?.with_limits(Limits::default().order(100));
    /// assert_eq!(exp.series(101).unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn order(mut self, order: u64) -> Limits {
        self.metered.order = order;
        self
    }

    /// Sets how many terms of sums, products and recurrences may be evaluated one by one.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Limits, Program};
    /// let sum = Program::parse("sum(k, k, 1, 2000)")?.with_limits(Limits::default().steps(1000));
    /// assert_eq!(sum.series(0).unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn steps(mut self, steps: u64) -> Limits {
        self.metered.steps = steps;
        self
    }

    /// Multiplies the work that a search for an exact form may take, which by default is that of
    /// some seconds.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Limits, Program};
    /// let idle = Program::parse("quickselect(count, 3)")?.with_limits(Limits::default().work(0));
    /// assert_eq!(idle.closed_form().unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn work(mut self, factor: u64) -> Limits {
        self.metered.work = factor;
        self
    }

    /// Gives each computation this many threads of its own. With 0, the default, all computations
    /// share one thread for each core. No result depends on the number.
    ///
    /// ```
    /// # use genfun::{Limits, Program};
    /// let tan = Program::parse("tan(z)")?;
    /// assert_eq!(tan.series(50)?, tan.with_limits(Limits::default().threads(1)).series(50)?);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn threads(self, threads: usize) -> Limits {
        Limits { threads: NonZeroUsize::new(threads), ..self }
    }

    /// These limits, as far as the system's caps on the process allow them.
    pub(crate) fn in_force(mut self) -> Limits {
        let caps = Caps::of_process();
        let Some(most) = caps.most_threads() else {
            return self.memory(self.metered.memory.min(caps.memory(0)));
        };
        let wanted = self.threads.or_else(|| std::thread::available_parallelism().ok());
        let wanted = wanted.map_or(1, NonZeroUsize::get);
        if wanted > most {
            self = self.threads(most);
        }
        self.memory(self.metered.memory.min(caps.memory(wanted.min(most))))
    }
}

/// Checks a number of significant digits that the caller asks for.
pub(crate) fn check_digits(digits: usize, most: usize) -> genfun_expr::Result<usize> {
    if (1..=most).contains(&digits) {
        return Ok(digits);
    }
    let error = genfun_expr::Error::limit(format!("this is rounded to 1 to {most} digits"));
    Err(error.help("ask for a number of digits in that range"))
}
