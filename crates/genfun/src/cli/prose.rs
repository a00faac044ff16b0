//! A line of words and mathematics, as text and as LaTeX.

use crate::failure::printable;
use genfun::{Expression, Value, escape_latex, latex_inline};
use std::fmt::Display;

/// A power of the variable, which is a Latin or a Greek letter or the name of one.
pub fn latex_power(variable: &str, exponent: impl Display) -> String {
    let letter = match variable.chars().count() {
        1 => escape_latex(variable).replace('$', ""),
        _ => format!("\\{variable}"),
    };
    match exponent.to_string().as_str() {
        "1" => letter,
        exponent => format!("{letter}^{{{exponent}}}"),
    }
}

#[derive(Clone, Default)]
pub struct Prose {
    pub text: String,
    pub latex: String,
}

impl Prose {
    /// Text that stays text, whatever is in it.
    pub fn words(words: impl Display) -> Prose {
        let text = printable(&words.to_string());
        Prose { latex: escape_latex(&text), text }
    }

    /// The command's own words, with plain mathematics between dollar signs.
    pub fn marked(own: &str) -> Prose {
        let part = |(at, part): (usize, &str)| match at % 2 {
            0 => Prose::words(part),
            _ => Prose::math(part, &part.replace(">=", "\\ge")),
        };
        Prose::join(own.split('$').enumerate().map(part), "")
    }

    /// A message of the library, in which only an index such as `n = 3` is mathematics.
    pub fn message(message: &str) -> Prose {
        let Some((before, rest)) = message.split_once(" n = ") else {
            return Prose::words(message);
        };
        let end = rest.find(|c: char| !c.is_ascii_digit() && c != '-').unwrap_or(rest.len());
        let index = Prose::marked(&format!(" $n = {}$", &rest[..end]));
        Prose::words(before).and(index).and(Prose::words(&rest[end..]))
    }

    pub fn math(text: impl Display, latex: &str) -> Prose {
        Prose { text: text.to_string(), latex: latex_inline(latex) }
    }

    pub fn power(variable: &str, exponent: i64) -> Prose {
        Prose::math(format!("{variable}^{exponent}"), &latex_power(variable, exponent))
    }

    pub fn join(parts: impl IntoIterator<Item = Prose>, separator: &str) -> Prose {
        let joined =
            parts.into_iter().reduce(|all, part| all.and(Prose::words(separator)).and(part));
        joined.unwrap_or_default()
    }

    pub fn and(self, more: impl Into<Prose>) -> Prose {
        let more = more.into();
        Prose { text: self.text + &more.text, latex: self.latex + &more.latex }
    }

    pub fn bold(self) -> Prose {
        Prose { latex: format!("\\textbf{{\\boldmath {}}}", self.latex), ..self }
    }

    /// The LaTeX as a paragraph, which genfun skips when it reads a result back.
    pub fn paragraph(&self) -> String {
        // Fractions and sums on neighbouring lines would touch.
        let is_tall = ["\\frac", "\\sum", "\\int"].iter().any(|tall| self.latex.contains(tall));
        let spacing = if is_tall { "\\openup3pt" } else { "" };
        format!("{{\\raggedright{spacing} {}\\par}}", self.latex)
    }
}

impl From<&'static str> for Prose {
    fn from(own: &'static str) -> Prose {
        Prose::marked(own)
    }
}

impl From<&Expression> for Prose {
    fn from(expression: &Expression) -> Prose {
        Prose::math(expression, expression.latex())
    }
}

impl From<&Value> for Prose {
    fn from(value: &Value) -> Prose {
        Prose::math(value, &value.latex())
    }
}
