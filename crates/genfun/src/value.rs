//! Coefficients, one at a time.

use crate::limits::check_digits;
use crate::notation::legend;
use crate::solver::on_large_stack;
use crate::{Assumption, Notation};
use genfun_expr::print::Style;
use genfun_expr::{Expr, Statement};
use genfun_series::Rat;
use num_rational::BigRational;
use std::fmt;

/// How a verb gives its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// Exactly, to compute with: [`Value::to_rational`] is a copy.
    Exact,
    /// Exactly, to be printed. The values are the same, but a stream works in decimal where it can,
    /// so that displaying a long number is a copy, and [`Value::to_rational`] and [`Value::latex`]
    /// are slow.
    Text,
    /// Correctly rounded to this many significant digits. A value with a parameter stays exact.
    Rounded(usize),
}

impl Numbers {
    /// The digits to round to, if there are at most `most`.
    pub(crate) fn digits(self, most: usize) -> genfun_expr::Result<Option<usize>> {
        match self {
            Numbers::Exact | Numbers::Text => Ok(None),
            Numbers::Rounded(digits) => check_digits(digits, most).map(Some),
        }
    }
}

/// A number or an expression in constants, parameters and log(z), exact or rounded. It displays
/// without spaces, as `-8/3`, `2.667`, `1.2e30` or `a*sqrt(2)/4`.
#[derive(Clone, Debug)]
pub struct Value {
    kind: Kind,
    assumptions: Vec<Assumption>,
}

#[derive(Clone, Debug)]
enum Kind {
    Exact(Rat),
    /// A fraction in lowest terms.
    Printed(String),
    Rounded(String),
    General {
        text: String,
        /// Without it, the LaTeX is made from the text when it is asked for.
        latex: Option<String>,
        legend: Vec<Notation>,
    },
}

impl Value {
    fn new(kind: Kind) -> Value {
        Value { kind, assumptions: Vec::new() }
    }

    pub(crate) fn exact(value: Rat) -> Value {
        Value::new(Kind::Exact(value))
    }

    pub(crate) fn printed(fraction: String) -> Value {
        Value::new(Kind::Printed(fraction))
    }

    pub(crate) fn rounded(decimal: String) -> Value {
        Value::new(Kind::Rounded(decimal))
    }

    pub(crate) fn general(expr: &Expr, numbers: Numbers) -> Value {
        Value::new(Kind::General {
            text: Style::Text.compact(expr),
            latex: (numbers != Numbers::Text).then(|| Style::Latex.compact(expr)),
            legend: legend([expr]),
        })
    }

    pub(crate) fn assuming(self, assumptions: Vec<Assumption>) -> Value {
        Value { assumptions, ..self }
    }

    /// The conditions on the parameters under which it holds.
    ///
    /// ```
    /// let first = genfun::Program::parse("log(a + z)")?.value(1, genfun::Numbers::Exact)?;
    /// assert!(first.assumptions().iter().any(|condition| condition.to_string() == "a != 0"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// Those of its functions that need a definition.
    pub fn legend(&self) -> &[Notation] {
        if let Kind::General { legend, .. } = &self.kind { legend } else { &[] }
    }

    /// LaTeX for math mode, with the amsmath package.
    ///
    /// ```
    /// let first = genfun::Program::parse("sqrt(2+z)")?.value(1, genfun::Numbers::Exact)?;
    /// assert_eq!(first.latex(), r"\frac{1}{4} \sqrt{2}");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn latex(&self) -> String {
        if let Kind::General { text, latex, .. } = &self.kind {
            return latex.clone().or_else(|| typeset(text)).unwrap_or_else(|| text.clone());
        }
        let number = self.to_string();
        let size = number.trim_start_matches('-');
        let sign = &number[..number.len() - size.len()];
        match (size.split_once('/'), size.split_once('e')) {
            (Some((num, den)), _) => format!("{sign}\\frac{{{num}}}{{{den}}}"),
            (_, Some((digits, exponent))) => format!("{sign}{digits} \\cdot 10^{{{exponent}}}"),
            _ => number,
        }
    }

    /// The value, if it is exact and a fraction.
    ///
    /// ```
    /// # use genfun::{BigRational, Numbers, Program};
    /// let exp = Program::parse("exp(z)")?;
    /// let sixth = BigRational::new(1.into(), 6.into());
    /// assert_eq!(exp.value(3, Numbers::Exact)?.to_rational(), Some(sixth));
    /// assert_eq!(exp.value(3, Numbers::Rounded(4))?.to_rational(), None);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn to_rational(&self) -> Option<BigRational> {
        match &self.kind {
            Kind::Exact(value) => Some(value.into()),
            Kind::Printed(fraction) => Rat::parse(fraction).as_ref().map(BigRational::from),
            Kind::Rounded(_) | Kind::General { .. } => None,
        }
    }

    /// The value, if it is exact and an integer that fits.
    ///
    /// ```
    /// # use genfun::{Numbers, Program};
    /// let powers = Program::parse("1/(1-2z)")?;
    /// assert_eq!(powers.value(10, Numbers::Exact)?.to_i64(), Some(1024));
    /// assert_eq!(powers.value(63, Numbers::Exact)?.to_i64(), None);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn to_i64(&self) -> Option<i64> {
        match &self.kind {
            Kind::Exact(value) => value.to_i64(),
            Kind::Printed(fraction) => fraction.parse().ok(),
            Kind::Rounded(_) | Kind::General { .. } => None,
        }
    }
}

/// The LaTeX of an expression in the strict form, unless it is past the limits of an input.
pub(crate) fn typeset(text: &str) -> Option<String> {
    let read = || match &genfun_expr::statements(text)?[..] {
        [Statement::Expression(expr)] => Ok(Some(Style::Latex.compact(expr))),
        _ => Ok(None),
    };
    on_large_stack(read).ok()?
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Exact(value) => value.fmt(f),
            Kind::Printed(text) | Kind::Rounded(text) | Kind::General { text, .. } => {
                f.write_str(text)
            }
        }
    }
}

/// A power and its coefficient.
#[derive(Clone, Debug)]
pub struct Term {
    power: Value,
    value: Value,
}

impl Term {
    pub(crate) fn new(power: impl Into<Rat>, value: Value) -> Term {
        Term { power: Value::exact(power.into()), value }
    }

    /// The power, which is an integer or a fraction.
    ///
    /// ```
    /// let formula = genfun::Program::parse("1/(1-z) + 5")?.formula()?;
    /// assert_eq!(formula.earlier_terms()[0].power().to_i64(), Some(0));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn power(&self) -> &Value {
        &self.power
    }

    /// The coefficient.
    ///
    /// ```
    /// let formula = genfun::Program::parse("1/(1-z) + 5")?.formula()?;
    /// assert_eq!(formula.earlier_terms()[0].value().to_string(), "6");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn value(&self) -> &Value {
        &self.value
    }
}
