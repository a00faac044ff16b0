//! Where the input comes from.

use crate::args::Input;
use crate::failure::{Failure, Fault};
use genfun::Limits;
use std::io::{self, Read};
use std::path::Path;

/// A text and its name in messages.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub is_file: bool,
}

impl Source {
    fn read(name: String, reader: io::Result<impl Read>) -> Result<Source, Failure> {
        let empty = Source { name, text: String::new(), is_file: true };
        // One byte more than the limit is enough to be refused.
        let (most, mut bytes) = (Limits::MAX_FILE_BYTES as u64 + 1, Vec::new());
        if let Err(error) = reader.and_then(|reader| reader.take(most).read_to_end(&mut bytes)) {
            let help = "check the path; an expression is given without -f";
            return Err(empty.blame(Fault::new(format!("it cannot be read: {error}"), help)));
        }
        let text = genfun::decode(&bytes).map_err(|error| empty.blame(error))?;
        Ok(Source { text, ..empty })
    }

    pub fn file(path: &Path) -> Result<Source, Failure> {
        if path == Path::new("-") {
            Source::argument("-")
        } else {
            Source::read(path.display().to_string(), std::fs::File::open(path))
        }
    }

    /// Text from the command line, as it stands.
    pub fn literal(text: &str) -> Source {
        Source { name: "input".into(), text: text.into(), is_file: false }
    }

    /// Text from the command line, where `-` stands for standard input.
    pub fn argument(text: &str) -> Result<Source, Failure> {
        if text == "-" {
            Source::read("stdin".into(), Ok(io::stdin()))
        } else {
            Ok(Source::literal(text))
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

    pub fn blame(&self, fault: impl Into<Fault>) -> Failure {
        Failure::Error(Box::new(fault.into()), Some(self.clone()))
    }
}
