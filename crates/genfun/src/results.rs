//! What the verbs give.

use genfun_expr::Expr;
use genfun_expr::print::Style;
use num_rational::BigRational;
use std::fmt;

/// A result in z or in n. It displays in the strict form, which [`Program::parse`](crate::Program::parse) reads back.
#[derive(Clone, Debug)]
pub struct Expression {
    text: String,
    latex: String,
}

impl Expression {
    pub(crate) fn new(expr: &Expr) -> Expression {
        Expression { text: Style::Text.line(expr), latex: Style::Latex.line(expr) }
    }

    /// LaTeX for math mode, with the amsmath package.
    pub fn latex(&self) -> &str {
        &self.latex
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The first coefficients of a series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Series {
    pub(crate) first_power: i64,
    pub(crate) coefficients: Vec<BigRational>,
}

impl Series {
    /// The power of the first coefficient: 0, or the lowest negative power.
    pub fn first_power(&self) -> i64 {
        self.first_power
    }

    /// The coefficients, from [`Series::first_power`] on.
    pub fn coefficients(&self) -> &[BigRational] {
        &self.coefficients
    }
}

/// The n-th coefficient as an expression in n.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) expression: Expression,
    pub(crate) valid_from: i64,
}

impl Formula {
    /// The expression.
    pub fn expression(&self) -> &Expression {
        &self.expression
    }

    /// The least n, from 0 on, from which it holds.
    pub fn valid_from(&self) -> i64 {
        self.valid_from
    }
}

/// A generating function that fits some terms. Nothing about it is proved.
#[derive(Clone, Debug)]
pub struct Guess {
    pub(crate) program: String,
    pub(crate) spare_terms: usize,
}

impl Guess {
    /// A program whose coefficients are the terms.
    pub fn program(&self) -> &str {
        &self.program
    }

    /// How many terms confirm the guess without having gone into it.
    pub fn spare_terms(&self) -> usize {
        self.spare_terms
    }
}
