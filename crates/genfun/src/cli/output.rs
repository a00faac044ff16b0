//! Standard output, and progress on a terminal.

use crate::args::Format;
use crate::prose::Prose;
use crate::provisos::Provisos;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::Duration;

/// How long work goes on before progress is shown.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Output {
    pub format: Format,
    /// The exit status, unless there is an error.
    pub status: u8,
    pub is_terminal: bool,
    pub provisos: Provisos,
    writer: BufWriter<Stdout>,
    progress: Option<ProgressBar>,
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

impl Output {
    pub fn new(format: Format) -> Output {
        let progress = io::stderr().is_terminal().then(|| {
            let bar = ProgressBar::hidden().with_style(style("{spinner} working {elapsed}"));
            let shown = bar.clone();
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                if !shown.is_finished() {
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                    shown.enable_steady_tick(PATIENCE / 4);
                }
            });
            bar
        });
        Output {
            format,
            status: 0,
            provisos: Provisos::default(),
            is_terminal: io::stdout().is_terminal(),
            writer: BufWriter::with_capacity(1 << 16, io::stdout()),
            progress,
        }
    }

    pub fn end_progress(&mut self) {
        self.progress.take().inspect(|bar| bar.finish_and_clear());
    }

    /// What to call for each of this many items. The first turns the spinner into a bar.
    pub fn expect(&self, count: u64) -> impl FnMut() + use<> {
        let (progress, mut is_first) = (self.progress.clone(), true);
        move || {
            let Some(bar) = &progress else { return };
            if std::mem::take(&mut is_first) {
                bar.set_style(style("{bar:30} {pos}/{len} {elapsed}"));
                bar.set_length(count);
            }
            bar.inc(1);
        }
    }

    /// Writes an object, with the provisos.
    pub fn json(&mut self, mut object: serde_json::Value) -> io::Result<()> {
        self.provisos.fields().for_each(|(key, value)| object[key] = value);
        writeln!(self, "{object:#}")
    }

    /// Writes a comment, or a note in a format that has none.
    fn comment(&mut self, comment: &Prose) -> io::Result<()> {
        match self.format {
            Format::Json => Ok(()),
            Format::Text => writeln!(self, "# {}", comment.text),
            Format::Latex => writeln!(self, "{}", comment.paragraph()),
            Format::Csv => self.note(comment),
        }
    }

    fn note(&mut self, note: &Prose) -> io::Result<()> {
        self.flush()?;
        writeln!(io::stderr(), "note: {}", note.text)
    }

    /// Ends a result with what it assumes, and with its legend.
    pub fn end_result(&mut self) -> io::Result<()> {
        let mut comments = self.provisos.remark().into_iter().chain(self.provisos.legend());
        comments.try_for_each(|comment| self.comment(&comment))
    }

    /// Likewise for lines of numbers. Programs read their text, so there the legend is a note.
    pub fn end_numbers(&mut self) -> io::Result<()> {
        if self.format != Format::Text {
            return self.end_result();
        }
        self.provisos.remark().iter().try_for_each(|remark| self.comment(remark))?;
        self.provisos.legend().iter().try_for_each(|line| self.note(line))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            // Results and progress would mix on one screen.
            self.end_progress();
            return io::stdout().write(bytes);
        }
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
