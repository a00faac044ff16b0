//! What every call of the library shares: the limits, the values of parameters, and the notes on
//! standard error.

use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::words::Assignments;
use genfun::{Analysis, Control, Error, Limits, Program, Terms};
use std::io::{self, Write};
use std::ops::ControlFlow;

#[derive(Clone)]
pub struct Context {
    limits: Limits,
    control: Control,
    values: Assignments,
    /// Whether there are several inputs, each of which takes the values of its own parameters.
    is_shared: bool,
}

/// Whether a text has this parameter. One that cannot be read yet may have any of its words.
fn takes(text: &str, (name, value): (&str, &str), limits: Limits) -> bool {
    let words = text.split(|c: char| !c.is_alphanumeric());
    let has_word =
        || words.map(|word| word.trim_start_matches(char::is_numeric)).any(|word| word == name);
    Program::parse_within(text, &[(name, value)], limits).is_ok()
        || (Program::parse_within(text, &[], limits).is_err() && has_word())
}

impl Context {
    pub fn new(limits: Limits, values: Assignments) -> Context {
        Context { limits, control: Control::default(), values, is_shared: false }
    }

    /// The context for several inputs. If a value suits none of them, the first is blamed.
    pub fn shared_among(&self, sources: &[&Source]) -> Context {
        let is_taken = |pair| sources.iter().any(|source| takes(&source.text, pair, self.limits));
        Context { is_shared: sources.len() > 1 && self.all_values().all(is_taken), ..self.clone() }
    }

    fn all_values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    fn values(&self, source: &Source) -> Vec<(&str, &str)> {
        self.all_values()
            .filter(|&pair| !self.is_shared || takes(&source.text, pair, self.limits))
            .collect()
    }

    /// The program of a source, whose warnings go to standard error.
    pub fn program(&self, source: &Source) -> Result<Program, Failure> {
        self.quiet_program(source).inspect(|program| source.warn(program.warnings()))
    }

    pub fn quiet_program(&self, source: &Source) -> Result<Program, Failure> {
        let program = Program::parse_within(&source.text, &self.values(source), self.limits);
        let program = program.map_err(|error| source.blame(error))?;
        Ok(program.with_control(&self.control))
    }

    pub fn terms(&self, source: &Source, column: Option<&str>) -> Result<Terms, Failure> {
        let terms = Terms::parse_within(&source.text, column, self.limits);
        let terms = terms.map_err(|error| source.blame(error))?;
        Ok(terms.with_control(&self.control))
    }

    pub fn analysis(&self, cost: &Source) -> Analysis {
        // A cost that cannot be read is refused by the verb.
        let _ = self.program(cost);
        let analysis = Analysis::new(&cost.text).at(&self.values(cost));
        analysis.with_limits(self.limits).with_control(&self.control)
    }

    /// Runs a verb on the program of a source, whose parameters go with the output.
    pub fn run<T>(
        &self,
        source: &Source,
        out: &mut Output,
        verb: impl FnOnce(Program) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let program = self.program(source)?;
        out.provisos.add_program(&program);
        self.conclude(source, verb(program))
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
