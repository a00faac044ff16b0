//! Where the input comes from.

use crate::args::{Cost, GuessArgs, Input};
use crate::failure::{Failure, Fault};
use genfun::Limits;
use same_file::Handle;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

/// A text and its name in messages.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
    pub is_file: bool,
    /// The ordinary file that the text is from.
    origin: Option<Arc<Handle>>,
}

/// A handle, if it is that of an ordinary file. A terminal or a pipe has nothing to lose.
pub fn ordinary(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|own| own.is_file()))
}

impl Source {
    fn named(name: String, origin: Option<Handle>) -> Source {
        Source { name, text: String::new(), is_file: true, origin: origin.map(Arc::new) }
    }

    fn unreadable(&self, error: &io::Error) -> Failure {
        let help = crate::examples::hint(&self.name)
            .unwrap_or_else(|| "check the path; an expression is given without -f".into());
        self.blame(Fault::new(format!("it cannot be read: {error}"), &help))
    }

    fn filled(self, reader: impl Read) -> Result<Source, Failure> {
        if ordinary(Handle::stdout()).is_some_and(|output| self.is_from(&output)) {
            let help = "send the output to another file";
            return Err(self.blame(Fault::new("it is both the input and the output", help)));
        }
        // One byte more than the limit is enough to be refused.
        let (most, mut bytes) = (Limits::MAX_FILE_BYTES as u64 + 1, Vec::new());
        reader.take(most).read_to_end(&mut bytes).map_err(|error| self.unreadable(&error))?;
        let text = genfun::decode(&bytes).map_err(|error| self.blame(error))?;
        Ok(Source { text, ..self })
    }

    pub fn file(path: &Path) -> Result<Source, Failure> {
        if path == Path::new("-") {
            return Source::named("stdin".into(), ordinary(Handle::stdin())).filled(io::stdin());
        }
        let name = path.display().to_string();
        let unreadable = |error| Source::named(name.clone(), None).unreadable(&error);
        let file = File::open(path).map_err(unreadable)?;
        Source::named(name, ordinary(file.try_clone().and_then(Handle::from_file))).filled(file)
    }

    /// Text from the command line, where `-` stands for standard input.
    pub fn argument(text: &str) -> Result<Source, Failure> {
        match text {
            "-" => Source::file(Path::new(text)),
            _ if text.contains('.') && Path::new(text).is_file() => Err(Failure::plain(
                format!("`{text}` is a file, and this argument is read as text"),
                &format!("write -f {text}"),
            )),
            _ => {
                Ok(Source { name: "input".into(), text: text.into(), is_file: false, origin: None })
            }
        }
    }

    fn file_or_argument(file: Option<&Path>, text: Option<&str>) -> Result<Source, Failure> {
        file.map_or_else(|| Source::argument(text.unwrap_or("-")), Source::file)
    }

    pub fn of(input: &Input) -> Result<Source, Failure> {
        Source::file_or_argument(input.file.as_deref(), input.input.as_deref())
    }

    pub fn of_cost(cost: &Cost) -> Result<Source, Failure> {
        let text = cost.cost.as_ref().or(cost.input.as_ref());
        Source::file_or_argument(cost.file.as_deref(), text.map(String::as_str))
    }

    /// The terms of `guess`. A word with letters is no term, so it may name a file without `-f`.
    pub fn of_terms(args: &GuessArgs) -> Result<Source, Failure> {
        let text = args.terms.join(" ");
        let path = Some(Path::new(&text));
        let named = path.filter(|path| text.contains(char::is_alphabetic) && path.is_file());
        Source::file_or_argument(args.file.as_deref().or(named), Some(&text))
    }

    /// Whether the text was read from this file, under whatever name.
    pub fn is_from(&self, file: &Handle) -> bool {
        self.origin.as_deref() == Some(file)
    }

    pub fn blame(&self, fault: impl Into<Fault>) -> Failure {
        Failure::Error(Box::new(fault.into()), Some(self.clone()))
    }
}
