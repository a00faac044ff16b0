//! A piece of the text between separators, and what it looks like.

use crate::numeral::{Numeral, is_digits};
use genfun_expr::{Cause, Error, Span};
use itertools::Itertools;

/// The most characters of a cell that a message shows.
const SHOWN_CHARACTERS: usize = 40;
/// What programs and people write for a value that they do not have.
const PLACEHOLDERS: [&str; 15] = [
    "na",
    "n/a",
    "n.a.",
    "nan",
    "inf",
    "infinity",
    "null",
    "none",
    "missing",
    "indeterminate",
    "undefined",
    "?",
    "-",
    "\u{2013}",
    "\u{221e}",
];
/// The translations of `#N/A` that have no mark of an error.
const NOT_AVAILABLE: [&str; 6] =
    ["NV", "NB", "YOK", "HI\u{c1}NYZIK", "NEDOSTUPN\u{dd}", "NEN\u{cd}_K_DISPOZICI"];
/// The names of a column of indices.
const INDEX_NAMES: [&str; 6] = ["n", "k", "i", "index", "idx", "power"];
/// The names of a column that only numbers the rows.
const ROW_NAMES: [&str; 6] = ["id", "row", "no", "no.", "nr", "nr."];
/// The names of a column of terms.
const VALUE_NAMES: [&str; 7] = ["value", "values", "a(n)", "a[n]", "a_n", "coefficient", "coeff"];
/// The words that begin a row which sums up a table.
const TOTALS: [&str; 7] = ["total", "totals", "sum", "summe", "gesamt", "average", "mean"];

pub type Row<'t> = Vec<Cell<'t>>;

#[derive(Clone, Copy)]
pub struct Cell<'t> {
    /// The content, without spaces and quotes around it.
    pub text: &'t str,
    pub start: usize,
    pub is_number: bool,
}

/// Where a slice of a text begins in it.
pub fn offset_in(whole: &str, part: &str) -> usize {
    part.as_ptr() as usize - whole.as_ptr() as usize
}

/// Whether a word is an error of a spreadsheet, such as `#N/A`, `#DIV/0!` or the German `#NV`.
pub fn is_spreadsheet_error(word: &str) -> bool {
    let Some(name) = word.strip_prefix('#') else {
        return word.strip_prefix("Err:").is_some_and(is_digits);
    };
    let is_capitals = name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
    let is_missing = name.chars().nth(1) == Some('/') || NOT_AVAILABLE.contains(&name);
    (is_capitals && (name.ends_with(['!', '?']) || is_missing)) || name == "n/a"
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Whether a word is the number of a sequence in the OEIS.
pub fn is_oeis_name(word: &str) -> bool {
    word.len() == 7 && word.strip_prefix('A').is_some_and(is_digits)
}

/// The cells that are not blank.
pub fn filled<'r, 't>(row: &'r [Cell<'t>]) -> impl DoubleEndedIterator<Item = &'r Cell<'t>> {
    row.iter().filter(|cell| !cell.is_blank())
}

pub fn count_numbers(row: &[Cell]) -> usize {
    row.iter().filter(|cell| cell.is_number).count()
}

/// The cell of a row in a column. Past the end of the row it is blank.
pub fn cell_at<'t>(row: &[Cell<'t>], column: usize) -> Cell<'t> {
    let end = row.last().map_or(0, |last| last.span().end);
    row.get(column).copied().unwrap_or(Cell { text: "", start: end, is_number: false })
}

/// The start of a row, for a message.
pub fn shown_row(row: &[Cell]) -> String {
    shown(&filled(row).take(SHOWN_CHARACTERS).map(|cell| cell.text).join(" "))
}

/// The start of a text in backticks, on one line.
pub fn shown(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(SHOWN_CHARACTERS).collect();
    format!("`{start}{}`", if characters.next().is_some() { "..." } else { "" })
}

impl<'t> Cell<'t> {
    /// The cell for a slice of the whole text.
    pub fn new(whole: &'t str, part: &'t str) -> Cell<'t> {
        let part = part.trim();
        let unquoted =
            |quote| part.strip_prefix('=').unwrap_or(part).strip_prefix(quote)?.strip_suffix(quote);
        // Written as `'123` or `="123"`, a number keeps all its digits in a spreadsheet.
        let text = unquoted('"').or_else(|| unquoted('\'')).or_else(|| part.strip_prefix('\''));
        let text = text.unwrap_or(part).trim();
        let is_number = is_digits(text) || Numeral::parse_any(text).is_some();
        Cell { text, start: offset_in(whole, text), is_number }
    }

    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() }
    }

    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Error {
        // A blank first cell has the span that elsewhere means no place.
        Error { span: Some(self.span()), ..Error::new(Cause::Syntax, message).help(help) }
    }

    /// A blank cell at the same place.
    pub fn blanked(&self) -> Cell<'t> {
        Cell { text: "", start: self.start, is_number: false }
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    pub fn is_text(&self) -> bool {
        !self.is_number && !self.is_blank()
    }

    fn is_one_of(&self, words: &[&str]) -> bool {
        words.iter().any(|word| word.eq_ignore_ascii_case(self.text.trim_end_matches(':')))
    }

    pub fn names_indices(&self) -> bool {
        self.is_one_of(&INDEX_NAMES)
    }

    pub fn names_rows(&self) -> bool {
        self.is_one_of(&ROW_NAMES)
    }

    pub fn names_values(&self) -> bool {
        self.is_one_of(&VALUE_NAMES)
    }

    pub fn names_total(&self) -> bool {
        self.text.split_whitespace().any(|text| Cell { text, ..*self }.is_one_of(&TOTALS))
    }

    pub fn is_ellipsis(&self) -> bool {
        let is_dots =
            !self.is_blank() && self.text.chars().all(|c| ".\u{2026}\u{22ef}".contains(c));
        is_dots || self.is_one_of(&["\\dots", "\\ldots", "\\cdots", "etc", "etc."])
    }

    /// Whether the cell stands for a value that is not known.
    pub fn is_placeholder(&self) -> bool {
        let text = self.text.strip_prefix('-').filter(|rest| !rest.is_empty()).unwrap_or(self.text);
        is_spreadsheet_error(text) || Cell { text, ..*self }.is_one_of(&PLACEHOLDERS)
    }

    /// Whether the cell is like `2 1/3`, which is how a spreadsheet shows 7/3.
    pub fn is_mixed_number(&self) -> bool {
        let proper = || {
            let (whole, fraction) = self.text.trim_start_matches('-').split_once(' ')?;
            let (above, below) = fraction.trim_start().split_once('/')?;
            let is_proper = above.parse::<u64>().ok()? < below.parse::<u64>().ok()?;
            Some(is_digits(whole) && is_proper)
        };
        proper() == Some(true)
    }

    /// The value, if it is an integer that can be an index.
    pub fn small_integer(&self) -> Option<i32> {
        let is_short = self.text.len() <= SHOWN_CHARACTERS;
        let spelled = || Numeral::parse_any(self.text)?.value().to_i64()?.try_into().ok();
        (self.is_number && is_short).then(|| self.text.parse().ok().or_else(spelled)).flatten()
    }

    /// The index that the cell is, or that it has after one letter, as `a(3)` and `n=3` do.
    pub fn index(&self) -> Option<i32> {
        let labelled = || {
            let rest = self.text.strip_prefix(char::is_alphabetic)?;
            let digits = rest.trim_matches(|c| "([{_= }]):".contains(c));
            // `B3` is the name of a spreadsheet's cell.
            let is_label = digits != rest || self.text.starts_with(char::is_lowercase);
            digits.parse().ok().filter(|_| is_label && is_digits(digits))
        };
        self.small_integer().or_else(labelled)
    }
}
