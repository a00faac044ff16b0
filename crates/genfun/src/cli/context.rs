//! What every call of the library shares: the limits, and the notes on standard error.

use crate::failure::Failure;
use crate::input::Source;
use genfun::{Analysis, Control, Error, Limits, Program, Terms};
use std::io::{self, Write};
use std::ops::ControlFlow;

pub struct Context {
    limits: Limits,
    control: Control,
}

impl Context {
    pub fn new(limits: Limits) -> Context {
        Context { limits, control: Control::default() }
    }

    pub fn program(&self, source: &Source) -> Result<Program, Failure> {
        let program = Program::parse(&source.text).map_err(|error| source.blame(error))?;
        Ok(program.with_limits(self.limits).with_control(&self.control))
    }

    pub fn terms(&self, source: &Source) -> Result<Terms, Failure> {
        let terms = Terms::parse(&source.text).map_err(|error| source.blame(error))?;
        Ok(terms.with_limits(self.limits).with_control(&self.control))
    }

    pub fn analysis(&self, cost: &Source) -> Analysis {
        Analysis::new(&cost.text).with_limits(self.limits).with_control(&self.control)
    }

    /// Runs a verb on the program of a source.
    pub fn run<T>(
        &self,
        source: &Source,
        verb: impl FnOnce(Program) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        self.conclude(source, verb(self.program(source)?))
    }

    /// Shows the notes of a verb that has run, and lays its error on the source.
    pub fn conclude<T>(&self, source: &Source, result: Result<T, Error>) -> Result<T, Failure> {
        self.show_notes();
        result.map_err(|error| source.blame(error))
    }

    /// Tells on standard error how the input was taken.
    fn show_notes(&self) {
        for note in self.control.take_notes() {
            // If standard error is closed, there is nowhere left to say so.
            let _ = writeln!(io::stderr(), "note: {note}");
        }
    }

    /// Runs a verb whose items `write` writes as they come, after the notes. The verb is stopped
    /// when one cannot be written.
    pub fn stream<T>(
        &self,
        source: &Source,
        verb: impl FnOnce(&mut (dyn FnMut(T) -> ControlFlow<()> + Send)) -> Result<(), Error>,
        mut write: impl FnMut(T) -> io::Result<()> + Send,
    ) -> Result<(), Failure> {
        let (mut is_first, mut written) = (true, Ok(()));
        let result = verb(&mut |item| {
            if std::mem::take(&mut is_first) {
                self.show_notes();
            }
            written = write(item);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.conclude(source, result)?;
        Ok(written?)
    }
}
