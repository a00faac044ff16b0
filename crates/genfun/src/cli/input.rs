//! Where the input comes from.

use crate::args::Input;
use crate::failure::Failure;
use genfun_expr::graph::{Id, Task};
use genfun_expr::{Error, MAX_INPUT_BYTES, Program};
use genfun_solver::{Control, Engine, Limits, Meter};
use std::io::{Read, Write};
use std::path::Path;

/// A text and its name in messages.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub is_file: bool,
}

impl Source {
    fn read(name: String, reader: std::io::Result<impl Read>) -> Result<Source, Failure> {
        let (empty, mut bytes) = (Source { name, text: String::new(), is_file: true }, Vec::new());
        // UTF-16 takes twice the bytes of the text.
        let read = reader
            .and_then(|reader| reader.take(2 * MAX_INPUT_BYTES as u64 + 4).read_to_end(&mut bytes));
        let text = match read {
            Err(error) => Err(Error::undefined(format!("it cannot be read: {error}"))
                .help("check the path; an expression is given without -f")),
            Ok(count) if count > 2 * MAX_INPUT_BYTES + 2 => Err(Error::limit(format!(
                "the input is longer than the limit of {} MiB",
                MAX_INPUT_BYTES >> 20
            ))
            .help("split it into several files")),
            Ok(_) => genfun_expr::decode(&bytes),
        };
        Ok(Source { text: text.map_err(|error| empty.blame(error))?, ..empty })
    }

    pub fn file(path: &Path) -> Result<Source, Failure> {
        if path == Path::new("-") {
            Source::argument("-")
        } else {
            Source::read(path.display().to_string(), std::fs::File::open(path))
        }
    }

    /// Text from the command line, where `-` stands for standard input.
    pub fn argument(text: &str) -> Result<Source, Failure> {
        if text == "-" {
            Source::read("stdin".into(), Ok(std::io::stdin()))
        } else {
            Ok(Source { name: "input".into(), text: text.into(), is_file: false })
        }
    }

    pub fn of(input: &Input) -> Result<Source, Failure> {
        match (&input.file, input.input.as_deref().unwrap_or("-")) {
            (Some(path), _) => Source::file(path),
            (_, text) if text.contains('.') && Path::new(text).is_file() => Err(Failure::plain(
                format!("`{text}` is a file, and this argument is read as text"),
                &format!("write -f {text}"),
            )),
            (_, text) => Source::argument(text),
        }
    }

    pub fn blame(&self, error: Error) -> Failure {
        Failure::Error(error.into(), Some(self.clone()))
    }

    /// Runs a verb on the program's series; with a task, on the analysis that has this text as its cost.
    pub fn run<T>(
        &self,
        task: Option<Task<i64>>,
        limits: Limits,
        verb: impl FnOnce(&mut Engine, Id) -> genfun_expr::Result<T>,
    ) -> Result<T, Failure> {
        let run = || {
            let program = task.map_or_else(
                || Program::parse(&self.text),
                |task| Program::analysis(&self.text, task),
            )?;
            let meter = Meter::new(limits, Control::default());
            let mut engine = Engine::new(&program, &meter);
            let target = engine.target()?;
            let result = verb(&mut engine, target);
            show_notes(&engine);
            result
        };
        run().map_err(|error| self.blame(error))
    }
}

/// Tells on standard error how the input was taken.
pub fn show_notes(engine: &Engine) {
    for note in engine.notes() {
        // If standard error is closed, there is nowhere left to say so.
        let _ = writeln!(std::io::stderr(), "note: {note}");
    }
}
