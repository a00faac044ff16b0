//! LaTeX for a page: mathematics in lines that fit it, and text that stays text.

mod atoms;
mod escape;
mod lines;

pub use escape::escape_latex;

use atoms::Size;
use itertools::Itertools;

/// The width of a display in em. A line of the class `article` has 33 or more at each font size.
const DISPLAY_WIDTH: f32 = 32.0;
/// The width of an unbroken part of a formula in a paragraph, or in a column of a table.
const INLINE_WIDTH: f32 = 22.0;
/// Formulas up to this width, such as initial values, stand side by side with a gap.
const SHORT_WIDTH: f32 = 10.0;
const GAP: f32 = 1.0;
/// The most rows that are kept together on one page.
const UNBROKEN_ROWS: usize = 4;
/// The most rows of one `align*`, all of which TeX holds in its memory.
const MAX_ROWS: usize = 500;

/// Mathematics, such as [`Value::latex`](crate::Value::latex), as a display in lines that fit a
/// page. It needs the amsmath package.
///
/// ```
/// assert_eq!(genfun::latex_display("n+1"), r"\[ n+1 \]");
/// assert!(genfun::latex_display(&"9".repeat(100)).starts_with(r"\begin{align*}"));
/// ```
pub fn latex_display(math: &str) -> String {
    display(&[math])
}

/// Mathematics for a paragraph, between dollar signs, in parts that fit a line.
///
/// ```
/// assert_eq!(genfun::latex_inline("n+1"), "$n+1$");
/// ```
pub fn latex_inline(math: &str) -> String {
    let part = |(at, line): (usize, &String)| {
        // After an empty group a sign is spaced as one between two terms.
        format!("${}{line}$", if at > 0 { "{}" } else { "" })
    };
    let lines = lines::broken(math, Size::Text, INLINE_WIDTH);
    lines.iter().enumerate().map(part).join("\\newline\n")
}

/// The rows of a display. Short formulas share one, and the further lines of a long one are indented.
fn rows(formulas: &[impl AsRef<str>]) -> Vec<String> {
    let (mut rows, mut room) = (Vec::<String>::new(), 0.0);
    for formula in formulas.iter().map(AsRef::as_ref) {
        let width = atoms::read(formula, Size::Display).map(|atoms| atoms::width(&atoms) + GAP);
        let short = width.filter(|width| *width <= SHORT_WIDTH);
        if let Some((row, width)) = rows.last_mut().zip(short.filter(|width| *width <= room)) {
            *row += &format!(" \\quad {formula}");
            room -= width;
            continue;
        }
        let mut lines = lines::broken(formula, Size::Display, DISPLAY_WIDTH).into_iter();
        rows.extend(lines.next());
        rows.extend(lines.map(|line| format!("\\quad {line}")));
        room = short.map_or(0.0, |width| DISPLAY_WIDTH - width);
    }
    rows
}

/// Formulas in one display.
pub(crate) fn display(formulas: &[impl AsRef<str>]) -> String {
    let rows = rows(formulas);
    let aligned = |rows: &[String]| {
        format!("\\begin{{align*}}\n& {}\n\\end{{align*}}", rows.join(" \\\\\n& "))
    };
    match &rows[..] {
        [only] if formulas.len() == 1 => format!("\\[ {only} \\]"),
        _ if rows.len() <= UNBROKEN_ROWS => aligned(&rows),
        _ => {
            let displays = rows.chunks(MAX_ROWS).map(aligned).join("\n");
            format!("\\begingroup\\allowdisplaybreaks\n{displays}\n\\endgroup")
        }
    }
}
