//! Blanks out what surrounds the terms. Every byte keeps its place, so that spans stay true.

use crate::cell::{is_oeis_name, is_spreadsheet_error, offset_in};
use crate::numeral::is_digits;
use std::ops::Range;

/// No spreadsheet's error has a longer name.
const MAX_ERROR_BYTES: usize = 32;
/// The calls in which Python and Mathematica print a number.
const CONSTRUCTORS: [&str; 7] =
    ["Fraction(", "Rational(", "Rational[", "Integer(", "mpz(", "np.int64(", "np.float64("];

/// The text as it is, and the bytes that it becomes.
struct Draft<'t> {
    text: &'t str,
    bytes: Vec<u8>,
}

/// Whether the `#` at a place begins a cell between two others, as in `5,###,13`.
fn is_inner_cell(line: &str, at: usize) -> bool {
    const MARKS: [char; 3] = [',', ';', '\t'];
    let after = line[at..].trim_start_matches(|c: char| c == '#' || c.is_uppercase());
    line[..at].trim_end_matches(' ').ends_with(MARKS)
        && !line[..at].trim_end().is_empty()
        && after.starts_with(MARKS)
}

/// Where the comment of a line begins: at a `#` outside quotes that is no spreadsheet's error.
fn comment_start(line: &str) -> Option<usize> {
    let mut is_quoted = false;
    let is_error = |rest: &str| {
        let start = &rest[..rest.floor_char_boundary(MAX_ERROR_BYTES)];
        let word = start.split(|c: char| c.is_whitespace() || ",;|\"".contains(c)).next();
        word.is_some_and(is_spreadsheet_error)
    };
    let found = line.char_indices().find(|&(at, c)| {
        is_quoted ^= c == '"';
        let is_first = c == '#' && !is_quoted && !line[..at].ends_with('#');
        is_first && !is_error(&line[at..]) && !is_inner_cell(line, at)
    });
    found.map(|(at, _)| at)
}

/// Whether a line is a fence or a rule of Markdown, or a rule of a printed table.
fn is_rule(line: &str) -> bool {
    line.starts_with("```")
        || (line.contains("--") || line.contains("=="))
            && line.chars().all(|c| "-=+|: ".contains(c))
}

/// The length of what R and the OEIS put before each line of a list: `[12] ` or `%S A000108`.
fn margin(line: &str) -> usize {
    if let Some((position, rest)) = line.strip_prefix('[').and_then(|rest| rest.split_once("] ")) {
        return if is_digits(position) { line.len() - rest.len() } else { 0 };
    }
    let is_data = ["%S ", "%T ", "%U "].iter().any(|tag| line.starts_with(tag));
    if is_data && line.get(3..10).is_some_and(is_oeis_name) { 10 } else { 0 }
}

/// The words in brackets after a line of numbers, such as the links after a list in the OEIS.
fn remark(line: &str) -> &str {
    let is_remark = |(numbers, words): &(&str, &str)| {
        let is_closed = words.ends_with(')') && words.starts_with(char::is_alphabetic);
        is_closed
            && numbers.starts_with(|c: char| c.is_ascii_digit())
            && !numbers.contains(char::is_alphabetic)
    };
    &line[line.split_once(" (").filter(is_remark).map_or(line.len(), |own| own.0.len())..]
}

impl Draft<'_> {
    fn range(&self, part: &str) -> Range<usize> {
        let start = offset_in(self.text, part);
        start..start + part.len()
    }

    fn fill(&mut self, part: &str, byte: u8) {
        let range = self.range(part);
        self.bytes[range].fill(byte);
    }

    fn clean_line(&mut self, line: &str) {
        let (content, comment) = line.split_at(comment_start(line).unwrap_or(line.len()));
        self.fill(comment, b' ');
        let content = content.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if is_rule(content) {
            return self.fill(content, b' ');
        }
        self.fill(&content[..margin(content)], b' ');
        self.fill(remark(content), b' ');
        // The edges of a table in Markdown or in LaTeX.
        if content.len() > 1 && content.starts_with('|') && content.ends_with('|') {
            self.fill(&content[..1], b' ');
        }
        if content.contains('&') || content.starts_with('$') && content.ends_with('$') {
            let marks = ["\\\\", "\\hline", "$"].iter().flat_map(|mark| content.matches(mark));
            marks.for_each(|mark| self.fill(mark, b' '));
        }
        for call in CONSTRUCTORS.iter().flat_map(|name| content.matches(name)) {
            self.unwrap_call(call, &content[offset_in(content, call) + call.len()..]);
        }
    }

    /// Turns `Fraction(1, 2)` into `1/2`.
    fn unwrap_call(&mut self, opening: &str, rest: &str) {
        let length = rest.find(|c: char| !c.is_ascii_digit() && !"-., ".contains(c));
        let Some(length) = length.filter(|&at| rest[at..].starts_with([')', ']'])) else { return };
        let number = rest[..length].replace(' ', "").replace(',', "/");
        let start = self.range(opening).start;
        self.bytes[start..=start + opening.len() + length].fill(b' ');
        self.bytes[start..start + number.len()].copy_from_slice(number.as_bytes());
    }

    /// Blanks the dots after the last term, and brackets there that close nothing.
    fn drop_final_dots(&mut self) {
        let has_brackets = self.bytes.iter().any(|byte| b"([{".contains(byte));
        let mut end = self.bytes.len();
        while let Some(last) = self.bytes[..end].last() {
            if self.bytes[..end].ends_with("\u{2026}".as_bytes()) {
                self.bytes[end - 3..end].fill(b' ');
            } else if *last == b'.' || (!has_brackets && b")]}".contains(last)) {
                self.bytes[end - 1] = b' ';
            } else if !last.is_ascii_whitespace() && !b")]},;".contains(last) {
                break;
            }
            end -= 1;
        }
    }
}

/// Joins the lines that Maple and Mathematica break with a backslash, even inside a number.
fn join_broken_lines(text: &str) -> String {
    let (mut joined, mut owed) = (String::with_capacity(text.len()), 0);
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        if let Some(after) = rest.strip_prefix("\\\n").or_else(|| rest.strip_prefix("\\\r\n")) {
            owed += rest.len() - after.len();
            rest = after;
            continue;
        }
        if !c.is_ascii_digit() && c != '/' {
            joined.extend(std::iter::repeat_n(' ', std::mem::take(&mut owed)));
        }
        joined.push(c);
        rest = &rest[c.len_utf8()..];
    }
    joined + &" ".repeat(owed)
}

/// The text without comments, rules, margins and final dots.
pub fn clean(text: &str) -> String {
    let mut draft = Draft { text, bytes: text.into() };
    text.split(['\n', '\r']).for_each(|line| draft.clean_line(line));
    text.matches('\u{feff}').for_each(|mark| draft.fill(mark, b'\n'));
    draft.drop_final_dots();
    join_broken_lines(&String::from_utf8(draft.bytes).expect("whole characters are replaced"))
}

#[cfg(test)]
mod tests {
    use super::clean;

    #[test]
    fn what_is_left_keeps_its_place() {
        let cases = [
            ("1 2 # two", "1 2      "),
            ("1,#N/A # \u{e9}", "1,#N/A     "),
            ("\"no. #1\",2", "\"no. #1\",2"),
            ("[Fraction(-1, 2), 3, ...]", "[-1/2           , 3,    ]"),
            ("12\\\n34, 5", "1234  , 5"),
            ("[7] 1 2\u{2026}", "    1 2   "),
        ];
        for (text, cleaned) in cases {
            assert_eq!(clean(text), cleaned);
        }
    }
}
