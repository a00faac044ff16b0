//! What `solution` gives.

use crate::{Equations, Error, Expression, Program};

/// The solution of differential equations, or the closed form of any other input. It has either an
/// expression or a relation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    pub(crate) expression: Option<Expression>,
    pub(crate) relation: Option<Equations>,
    pub(crate) equations: Option<Equations>,
    pub(crate) solutions: Vec<(String, Expression)>,
    pub(crate) constants: Vec<String>,
    pub(crate) method: String,
}

impl Program {
    /// Solves differential equations, with values at any points or without them. For any other
    /// input it gives the [closed form](Program::closed_form).
    ///
    /// ```
    /// let solution = genfun::Program::parse("y' = 2x; y(1) = 1")?.solution()?;
    /// assert_eq!(solution.expression().unwrap().to_string(), "x^2");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn solution(&self) -> Result<Solution, Error> {
        self.solve(|solver| solver.solution())
    }
}

impl Solution {
    /// The last expression of the input, or its last unknown, unless that cannot be isolated.
    pub fn expression(&self) -> Option<&Expression> {
        self.expression.as_ref()
    }

    /// An equation in the variable and the bare unknown, if that cannot be isolated.
    ///
    /// ```
    /// let solution = genfun::Program::parse("(2 + cos(y)) y' = 1; y(0) = 0")?.solution()?;
    /// assert!(solution.expression().is_none() && solution.relation().is_some());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn relation(&self) -> Option<&Equations> {
        self.relation.as_ref()
    }

    /// The names of the unknowns of a system, with their expressions. Without a system it is empty.
    ///
    /// ```
    /// let solution = genfun::Program::parse("u' = v; v' = -u; u(0) = 0; v(0) = 1")?.solution()?;
    /// let (name, expression) = &solution.solutions()[0];
    /// assert_eq!(format!("{name} = {expression}"), "u = sin(z)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn solutions(&self) -> &[(String, Expression)] {
        &self.solutions
    }

    /// The same as definitions, if the input asks for a whole system and not for one expression.
    pub fn equations(&self) -> Option<&Equations> {
        self.equations.as_ref()
    }

    /// The free constants, which stand for the values that are not given.
    ///
    /// ```
    /// assert_eq!(genfun::Program::parse("y'' + y = 0")?.solution()?.constants(), ["C1", "C2"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn constants(&self) -> &[String] {
        &self.constants
    }

    /// The route that led to it, in words that may change.
    pub fn method(&self) -> &str {
        &self.method
    }
}
