//! Errors as the user sees them.

use crate::input::Source;
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, Report};
use std::io::{IsTerminal, Write};
use std::ops::Range;

/// The bytes of a long line that are shown on each side of a place, and of the place itself.
const CONTEXT: usize = 60;

/// An error of the library or of the command.
pub struct Fault {
    pub message: String,
    help: Option<String>,
    span: Option<Range<usize>>,
}

impl Fault {
    pub fn new(message: impl Into<String>, help: &str) -> Fault {
        Fault { message: message.into(), help: Some(help.into()), span: None }
    }
}

impl From<genfun::Error> for Fault {
    fn from(error: genfun::Error) -> Fault {
        Fault { message: error.to_string(), help: error.help().map(Into::into), span: error.span() }
    }
}

pub enum Failure {
    /// An error, with the input that its span is in.
    Error(Box<Fault>, Option<Source>),
    /// The reader of the output has gone, which is no fault.
    ClosedPipe,
}

impl From<genfun::Error> for Failure {
    fn from(error: genfun::Error) -> Failure {
        Failure::Error(Box::new(error.into()), None)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        if error.kind() == std::io::ErrorKind::BrokenPipe {
            return Failure::ClosedPipe;
        }
        let message = format!("the output cannot be written: {error}");
        Failure::Error(Box::new(Fault { message, help: None, span: None }), None)
    }
}

/// Text in which control characters cannot act on a terminal. Each byte keeps its place.
pub fn printable(text: &str) -> String {
    text.chars()
        .flat_map(|c| {
            std::iter::repeat_n(
                if c.is_control() { ' ' } else { c },
                if c.is_control() { c.len_utf8() } else { 1 },
            )
        })
        .collect()
}

/// The line, the column, and the part of the line around a span, with the span's place in it.
fn excerpt(text: &str, span: Range<usize>) -> (usize, usize, String, Range<usize>) {
    let start = text.floor_char_boundary(span.start);
    let line_start = text[..start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let line_end = text[start..].find(['\n', '\r']).map_or(text.len(), |at| start + at);
    let end = text.floor_char_boundary(span.end.clamp(start, line_end.min(start + CONTEXT)));
    let (from, to) = (
        text.floor_char_boundary(start.saturating_sub(CONTEXT).max(line_start)),
        text.floor_char_boundary(line_end.min(end + CONTEXT)),
    );
    let (before, after) =
        (if from > line_start { "..." } else { "" }, if to < line_end { "..." } else { " " });
    let line = text[..start].replace("\r\n", "\n").matches(['\n', '\r']).count() + 1;
    (
        line,
        text[line_start..start].chars().count() + 1,
        format!("{before}{}{after}", printable(&text[from..to])),
        before.len() + start - from..before.len() + end - from,
    )
}

/// One line of an input, which knows where it is from.
#[derive(Debug)]
struct Excerpt {
    name: String,
    text: String,
    line: usize,
    column: usize,
}

impl miette::SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &miette::SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn miette::SpanContents<'a> + 'a>, miette::MietteError> {
        Ok(Box::new(miette::MietteSpanContents::new_named(
            self.name.clone(),
            self.text.as_bytes(),
            (0, self.text.len()).into(),
            self.line - 1,
            self.column - 1,
            1,
        )))
    }
}

impl Source {
    /// Writes warnings about this input to standard error.
    pub fn warn<'w>(&self, warnings: impl IntoIterator<Item = &'w String>) {
        let named = if self.is_file { format!("{}: ", self.name) } else { String::new() };
        for warning in warnings {
            // If standard error is closed, there is nowhere left to say so.
            let _ =
                writeln!(std::io::stderr(), "{}", printable(&format!("warning: {named}{warning}")));
        }
    }
}

impl Failure {
    pub fn plain(message: impl Into<String>, help: &str) -> Failure {
        Failure::Error(Box::new(Fault::new(message, help)), None)
    }

    /// Writes the error to standard error.
    pub fn show(&self) {
        let Failure::Error(error, source) = self else { return };
        let is_terminal = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let mut theme =
            if is_terminal { GraphicalTheme::unicode() } else { GraphicalTheme::none() };
        theme.characters.error = "error:".into();
        let named = source
            .as_ref()
            .filter(|source| source.is_file && error.span.is_none())
            .map_or_else(String::new, |source| format!("{}: ", source.name));
        let shorten = |text: &str| {
            printable(&if text.len() > 600 {
                format!("{} ...", &text[..text.floor_char_boundary(500)])
            } else {
                text.into()
            })
        };
        let diagnostic = MietteDiagnostic {
            help: error.help.as_deref().map(shorten),
            ..MietteDiagnostic::new(shorten(&(named + &error.message)))
        };
        let report = match source.as_ref().zip(error.span.clone()) {
            Some((source, span)) => {
                let (line, column, text, place) = excerpt(&source.text, span);
                Report::new(diagnostic.with_label(LabeledSpan::underline(place)))
                    .with_source_code(Excerpt { name: printable(&source.name), text, line, column })
            }
            None => Report::new(diagnostic),
        };
        let mut text = String::new();
        if GraphicalReportHandler::new_themed(theme)
            .with_wrap_lines(false)
            .render_report(&mut text, report.as_ref())
            .is_err()
        {
            text = format!("error: {report}\n");
        }
        // If standard error is closed too, there is nowhere left to say so.
        let _ = std::io::stderr().write_all(text.trim_start().as_bytes());
    }
}
