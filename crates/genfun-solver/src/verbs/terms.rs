//! Reads the terms of a sequence: a list, or lines `n value` as in a b-file.

use genfun_expr::{Error, Result, Span};
use genfun_series::{Int, Rat};
use itertools::Itertools;

/// The highest index of a first term.
pub const MAX_OFFSET: i64 = 100;
/// The most characters of a word that a message shows.
const SHOWN_CHARACTERS: usize = 40;

/// A text, of which all words are slices.
#[derive(Clone, Copy)]
struct Reader<'t>(&'t str);

impl<'t> Reader<'t> {
    fn span(self, word: &str) -> Span {
        let start = word.as_ptr() as usize - self.0.as_ptr() as usize;
        Span { start, end: start + word.len() }
    }

    /// The lines that have something in them, without comments.
    fn lines(self) -> Vec<&'t str> {
        let content = |line: &'t str| {
            let before_comment = line.split('#').next().unwrap_or(line);
            before_comment.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
        };
        self.0.split(['\n', '\r']).map(content).filter(|line| !line.is_empty()).collect()
    }

    fn number(self, word: &str) -> Result<Rat> {
        let plain = word.replace('\u{2212}', "-");
        let unsigned = plain.strip_prefix('+').unwrap_or(&plain);
        let (num, den) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        if let (Some(num), Some(den)) =
            (Int::parse(num), Int::parse(den).filter(|den| !den.is_zero()))
        {
            return Ok(Rat::new(num, den));
        }
        let shown: String = word.chars().take(SHOWN_CHARACTERS).collect();
        Err(Error::syntax(format!("`{shown}` is not an integer or a fraction"), self.span(word))
            .help("give integers or fractions, as in 1, 1, 2, 5, 14, or lines `n value`"))
    }

    fn list(self, lines: &[&str]) -> Result<Vec<Rat>> {
        let mut words = Vec::new();
        for line in lines {
            let line = line.trim_start_matches(['[', '(', '{']);
            let line = line.trim_end_matches([']', ')', '}', '.', '\u{2026}', ',', ';', ' ']);
            for field in line.split([',', ';']).filter(|_| !line.is_empty()) {
                if field.trim().is_empty() {
                    let error =
                        Error::syntax("a term is missing between two commas", self.span(field));
                    return Err(error.help("give every term, in order"));
                }
                words.extend(field.split_whitespace());
            }
        }
        words.into_iter().map(|word| self.number(word)).collect()
    }

    fn indexed(self, lines: &[&str], is_csv: bool) -> Result<(usize, Vec<Rat>)> {
        let (mut offset, mut terms) = (None, Vec::new());
        for line in lines {
            let words = line.split(|c: char| c.is_whitespace() || (is_csv && c == ','));
            let Some((index, value)) = words.filter(|word| !word.is_empty()).collect_tuple() else {
                let error =
                    Error::syntax("this line is not of the form `n value`", self.span(line));
                return Err(error.help("give each line of a b-file one index and one value"));
            };
            let own = self.number(index)?.to_i64();
            let first = *offset.get_or_insert(own.unwrap_or(-1));
            if !(0..=MAX_OFFSET).contains(&first) || own != Some(first + terms.len() as i64) {
                let message = format!(
                    "the indices must start between 0 and {MAX_OFFSET} and go up in steps of 1"
                );
                return Err(
                    Error::syntax(message, self.span(index)).help("give every term, in order")
                );
            }
            terms.push(self.number(value)?);
        }
        Ok((offset.unwrap_or(0) as usize, terms))
    }
}

/// The index of the first term and the terms.
pub fn read_terms(text: &str) -> Result<(usize, Vec<Rat>)> {
    let (reader, lines) = (Reader(text), Reader(text).lines());
    let is_pair = |line: &str| !line.contains([',', ';']) && line.split_whitespace().count() == 2;
    match lines[..] {
        // What `genfun series --format csv` writes.
        ["n,value", ..] => reader.indexed(&lines[1..], true),
        [first, _, ..] if is_pair(first) => reader.indexed(&lines, false),
        _ => Ok((0, reader.list(&lines)?)),
    }
}
