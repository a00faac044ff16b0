//! What `series`, `formula` and `holonomic` give.

use crate::{Equations, Expression, Term};
use num_rational::BigRational;

/// The first coefficients of a series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Series {
    pub(crate) first_power: i64,
    pub(crate) coefficients: Vec<BigRational>,
}

impl Series {
    /// The power of the first coefficient: 0, or the lowest negative power.
    ///
    /// ```
    /// assert_eq!(genfun::Program::parse("1/sin(z)")?.series(3)?.first_power(), -1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn first_power(&self) -> i64 {
        self.first_power
    }

    /// The coefficients, from [`Series::first_power`] on.
    ///
    /// ```
    /// let series = genfun::Program::parse("1/sin(z)")?.series(1)?;
    /// assert_eq!(series.coefficients()[2].to_string(), "1/6");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coefficients(&self) -> &[BigRational] {
        &self.coefficients
    }
}

/// The n-th coefficient as an expression in n.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) expression: Expression,
    pub(crate) valid_from: i64,
    pub(crate) earlier_terms: Vec<Term>,
    pub(crate) constants: Vec<String>,
}

impl Formula {
    /// The expression.
    ///
    /// ```
    /// let formula = genfun::Program::parse("-log(1-z)")?.formula()?;
    /// assert_eq!(formula.expression().to_string(), "1/n");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn expression(&self) -> &Expression {
        &self.expression
    }

    /// The least n, from 0 on, from which it holds.
    ///
    /// ```
    /// assert_eq!(genfun::Program::parse("-log(1-z)")?.formula()?.valid_from(), 1);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn valid_from(&self) -> i64 {
        self.valid_from
    }

    /// The terms before [`Formula::valid_from`], exactly. One that is undefined is left out.
    ///
    /// ```
    /// let formula = genfun::Program::parse("quicksort(yaroslavskiy)")?.formula()?;
    /// let values = formula.earlier_terms().iter().map(|term| term.value().to_string());
    /// assert!(values.eq(["0", "0", "1", "10/3"]));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn earlier_terms(&self) -> &[Term] {
        &self.earlier_terms
    }

    /// The names of the constants that a recurrence without all its initial values leaves.
    ///
    /// ```
    /// let formula = genfun::Program::parse("a(n+1) = 2a(n) + 1")?.formula()?;
    /// assert_eq!(formula.expression().to_string(), "C1*2^n - 1");
    /// assert_eq!(formula.constants(), ["C1"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn constants(&self) -> &[String] {
        &self.constants
    }
}

/// A linear differential equation and a linear recurrence, both with polynomial coefficients. Each
/// is a program with all the initial values that it needs.
#[derive(Clone, Debug)]
pub struct Holonomic {
    pub(crate) differential_equation: Equations,
    pub(crate) recurrence: Equations,
}

impl Holonomic {
    /// The equation for the generating function `F`.
    ///
    /// ```
    /// let exp = genfun::Program::parse("exp(z)")?.holonomic()?;
    /// assert_eq!(exp.differential_equation().to_string(), "F' - F = 0; F(0) = 1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn differential_equation(&self) -> &Equations {
        &self.differential_equation
    }

    /// The recurrence for the coefficients `a(n)`. It is empty if the series has a logarithm or a
    /// power that is not whole. A name that a parameter has is replaced, here and in the equation.
    ///
    /// ```
    /// let exp = genfun::Program::parse("exp(z)")?.holonomic()?;
    /// assert_eq!(exp.recurrence().to_string(), "n*a(n) = a(n-1) for n >= 1; a(0) = 1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn recurrence(&self) -> &Equations {
        &self.recurrence
    }
}
