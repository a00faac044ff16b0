//! Results that are mathematics in print. They are printed at once, on the verb's large stack.

use crate::latex::display;
use crate::notation::legend;
use crate::{Assumption, Notation};
use genfun_expr::print::Style;
use genfun_expr::{Expr, Statement, Syntax};
use genfun_series::Rat;
use itertools::Itertools;
use num_rational::BigRational;
use std::fmt;

/// What stands between the lines of one expression or statement, in text.
const TEXT_BREAK: &str = "\n  ";

fn has_decimal(expr: &Expr) -> bool {
    matches!(expr.syntax, Syntax::Decimal(_)) || expr.children().into_iter().any(has_decimal)
}

/// A result in z or in n. It displays on one line in the strict form, which
/// [`Program::parse`](crate::Program::parse) reads back.
#[derive(Clone, Debug)]
pub struct Expression {
    lines: Vec<String>,
    latex: String,
    latex_display: String,
    number: Option<Rat>,
    is_exact: bool,
    legend: Vec<Notation>,
    assumptions: Vec<Assumption>,
}

impl Expression {
    pub(crate) fn new(expr: &Expr) -> Expression {
        let latex = Style::Latex.line(expr);
        Expression {
            lines: Style::Text.lines(expr),
            latex_display: display(&[&latex]),
            latex,
            legend: legend([expr]),
            number: expr.as_number().cloned(),
            is_exact: !has_decimal(expr),
            assumptions: Vec::new(),
        }
    }

    pub(crate) fn assuming(self, assumptions: Vec<Assumption>) -> Expression {
        Expression { assumptions, ..self }
    }

    /// The conditions on the parameters under which it holds.
    ///
    /// ```
    /// assert!(genfun::Program::parse("z/(1-z)")?.closed_form()?.assumptions().is_empty());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// Those of its functions that need a definition.
    pub fn legend(&self) -> &[Notation] {
        &self.legend
    }

    /// The strict form in lines that fit a page. It reads back too.
    ///
    /// ```
    /// # use genfun::Program;
    /// let text = Program::parse("quickselect(count, 1)")?.closed_form()?.wrapped();
    /// assert!(text.lines().count() > 1 && text.lines().all(|line| line.len() < 100));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn wrapped(&self) -> String {
        self.lines.join(TEXT_BREAK)
    }

    /// LaTeX for math mode, with the amsmath package.
    ///
    /// ```
    /// let formula = genfun::Program::parse("quicksort(classical)")?.formula()?;
    /// assert_eq!(formula.expression().latex(), "2 (n+1) H_{n} - 4 n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn latex(&self) -> &str {
        &self.latex
    }

    /// LaTeX for text mode: a display, in lines that fit a page.
    ///
    /// ```
    /// let formula = genfun::Program::parse("quicksort(classical)")?.formula()?;
    /// assert_eq!(formula.expression().latex_display(), r"\[ 2 (n+1) H_{n} - 4 n \]");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn latex_display(&self) -> &str {
        &self.latex_display
    }

    /// The value, if the expression is written as a fraction.
    ///
    /// ```
    /// # use genfun::{BigRational, Program};
    /// let claims = Program::parse("2^3 = 3^2")?.check()?;
    /// let difference = claims[0].difference().unwrap();
    /// assert_eq!(difference.to_rational(), Some(BigRational::from_integer((-1).into())));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn to_rational(&self) -> Option<BigRational> {
        self.number.as_ref().map(BigRational::from)
    }

    /// Whether no constant in it is rounded to a decimal.
    ///
    /// ```
    /// let harmonic = genfun::Program::parse("H(n)")?;
    /// assert!(harmonic.asymptotics(None)?.is_exact());
    /// assert!(!harmonic.rounded_asymptotics(None, 5)?.is_exact());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines.join(" "))
    }
}

/// Equations with their initial values. They display on one line, in the input language.
#[derive(Clone, Debug)]
pub struct Equations {
    pub(crate) line: String,
    wrapped: String,
    latex_display: String,
    legend: Vec<Notation>,
    assumptions: Vec<Assumption>,
}

impl Equations {
    pub(crate) fn new(statements: &[Statement]) -> Equations {
        let text = statements.iter().map(|each| Style::Text.statement_lines(each)).collect_vec();
        let latex = |each| Style::Latex.statement_lines(each).join(" ") + ";";
        Equations {
            line: text.iter().map(|lines| lines.join(" ")).join("; "),
            wrapped: text.iter().map(|lines| lines.join(TEXT_BREAK)).join("\n"),
            latex_display: display(&statements.iter().map(latex).collect_vec()),
            legend: legend(statements.iter().flat_map(Statement::sides)),
            assumptions: Vec::new(),
        }
    }

    /// One equation, whose LaTeX needs no separator.
    pub(crate) fn single(statement: Statement) -> Equations {
        let latex_display = display(&[Style::Latex.statement_lines(&statement).join(" ")]);
        Equations { latex_display, ..Equations::new(&[statement]) }
    }

    pub(crate) fn assuming(self, assumptions: Vec<Assumption>) -> Equations {
        Equations { assumptions, ..self }
    }

    /// The conditions on the parameters under which they hold.
    ///
    /// ```
    /// let exp = genfun::Program::parse("exp(z)")?.holonomic()?;
    /// assert!(exp.recurrence().assumptions().is_empty());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// Those of their functions that need a definition.
    pub fn legend(&self) -> &[Notation] {
        &self.legend
    }

    /// Equations that display as they are typed here.
    pub(crate) fn typed(line: String) -> genfun_expr::Result<Equations> {
        let printed = Equations::new(&genfun_expr::statements(&line)?);
        Ok(Equations { line, ..printed })
    }

    /// The strict form, with each statement on lines of its own that fit a page.
    ///
    /// ```
    /// let exp = genfun::Program::parse("exp(z)")?.holonomic()?;
    /// assert_eq!(exp.differential_equation().wrapped(), "F' - F = 0\nF(0) = 1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn wrapped(&self) -> String {
        self.wrapped.clone()
    }

    /// LaTeX for text mode, with the amsmath package: a display, in lines that fit a page.
    ///
    /// ```
    /// let exp = genfun::Program::parse("exp(z)")?.holonomic()?;
    /// assert!(exp.recurrence().latex_display().starts_with(r"\begin{align*}"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn latex_display(&self) -> &str {
        &self.latex_display
    }
}

impl fmt::Display for Equations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.line)
    }
}
