//! Watching and stopping computations.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Watches and stops computations, from any thread. Clones are the same control.
///
/// It is attached with [`Program::with_control`](crate::Program::with_control), and in the same
/// way to an [`Analysis`](crate::Analysis) and to [`Terms`](crate::Terms).
#[derive(Clone, Debug, Default)]
pub struct Control {
    pub(crate) switch: genfun_series::Control,
    notes: Arc<Mutex<Vec<String>>>,
}

impl Control {
    /// Makes every computation under this control, now and later, fail with
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled). One that is running stops at its next
    /// check, so a step that has begun, such as a product of long series, is finished first.
    ///
    /// ```
    /// # use genfun::{Control, ErrorKind, Program};
    /// let control = Control::default();
    /// let program = Program::parse("exp(z)")?.with_control(&control);
    /// control.cancel();
    /// assert_eq!(program.series(5).unwrap_err().kind(), ErrorKind::Cancelled);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn cancel(&self) {
        self.switch.cancel();
    }

    /// A count that grows while work is done. It has no unit and no known end.
    ///
    /// ```
    /// # use genfun::{Control, Program};
    /// let control = Control::default();
    /// Program::parse("exp(z)")?.with_control(&control).series(50)?;
    /// assert!(control.progress() > 0);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn progress(&self) -> u64 {
        self.switch.progress()
    }

    /// Removes and gives the notes so far, which tell how an input was taken. A verb leaves its
    /// notes also when it fails, and a stream leaves them before its first item. The wording may
    /// change between releases.
    ///
    /// ```
    /// # use genfun::{Control, Program};
    /// let control = Control::default();
    /// Program::parse("sin(z); cos(z)")?.with_control(&control).series(3)?;
    /// assert!(control.take_notes()[0].contains("not used"));
    /// assert!(control.take_notes().is_empty());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn take_notes(&self) -> Vec<String> {
        std::mem::take(&mut self.notes())
    }

    /// A control with the same switch, whose notes are kept apart.
    pub(crate) fn without_notes(&self) -> Control {
        Control { switch: self.switch.clone(), notes: Arc::default() }
    }

    /// Leaves a note, unless the same one is still waiting.
    pub(crate) fn note(&self, note: String) {
        let mut notes = self.notes();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    fn notes(&self) -> MutexGuard<'_, Vec<String>> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
