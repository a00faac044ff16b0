//! Coefficients and constants, rational or not.

use super::{Lazy, Solver};
use crate::limits::check_digits;
use crate::{Expression, Limits, Numbers, Term, Value};
use genfun_expr::{Cause, Error, Expr, Result};
use genfun_series::Rat;
use genfun_solver::{self as verbs, Listing};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use std::ops::Range;

/// The order to which a series is expanded, to see whether it takes the rational routes.
const PROBED_ORDER: i64 = 16;

/// The error of a method that gives only fractions.
fn pointing_on(error: Error) -> Error {
    match error.cause {
        Cause::Irrational | Cause::NoSeries => error.help(
            "`Program::series` and `Program::coefficient` give fractions; \
             `Program::stream` and `Program::value` give any coefficients",
        ),
        _ => error,
    }
}

fn as_fraction(value: &Symbolic) -> Result<Rat> {
    let refusal = || Error::new(Cause::Irrational, "a coefficient is not a fraction");
    value.as_rational().ok_or_else(refusal).map_err(pointing_on)
}

impl Solver<'_> {
    /// The powers up to `order`, and their coefficients.
    pub fn rationals(&mut self, order: i64, egf: bool) -> Result<(Range<i64>, Lazy<Rat>)> {
        let target = self.target()?;
        let listing = if self.program.is_symbolic(target) {
            verbs::listing(&self.workspace, target, order, egf)?
        } else {
            let found = verbs::coefficients(&self.workspace, target, order, egf);
            Listing::Rational(found.map_err(pointing_on)?)
        };
        let terms = match listing {
            Listing::Rational(found) => return Ok((found.powers(), Box::new(found.values()))),
            Listing::General(terms) => terms,
        };
        let first = terms.first().and_then(|term| term.0.to_i64()).unwrap_or(0).min(0);
        let powers = first..order.saturating_add(1).max(first);
        if !terms.iter().map(|term| term.0.to_i64()).eq(powers.clone().map(Some)) {
            return Err(pointing_on(Error::new(Cause::NoSeries, "a power is not an integer")));
        }
        let values = terms.iter().map(|term| as_fraction(&term.1)).collect::<Result<Vec<_>>>()?;
        Ok((powers, Box::new(values.into_iter())))
    }

    pub fn rational(&mut self, power: i64, egf: bool) -> Result<Rat> {
        let target = self.target()?;
        if !self.program.is_symbolic(target) {
            return verbs::coefficient(&self.workspace, target, power, egf).map_err(pointing_on);
        }
        as_fraction(&verbs::general_coefficient(&self.workspace, target, &power.into(), egf)?)
    }

    pub fn terms(&mut self, order: i64, egf: bool, numbers: Numbers) -> Result<Lazy<Term>> {
        let coefficients = match verbs::listing(&self.workspace, self.target()?, order, egf)? {
            Listing::Rational(coefficients) => coefficients,
            Listing::General(terms) => {
                let term = |(power, value)| Ok(Term::new(power, self.written(&value, numbers)?));
                let terms = terms.into_iter().map(term).collect::<Result<Vec<_>>>()?;
                return Ok(Box::new(terms.into_iter()));
            }
        };
        let powers = coefficients.powers();
        let values: Lazy<Value> = match numbers {
            Numbers::Exact => Box::new(coefficients.values().map(Value::exact)),
            Numbers::Text => Box::new(coefficients.texts(None).map(Value::printed)),
            Numbers::Rounded(digits) => {
                Box::new(coefficients.texts(Some(digits)).map(Value::rounded))
            }
        };
        Ok(Box::new(powers.zip(values).map(|(power, value)| Term::new(power, value))))
    }

    /// A power above `order` below which the series has no further term.
    pub fn next_power(&mut self, order: i64) -> Result<Rat> {
        let target = self.target()?;
        match verbs::listing(&self.workspace, target, order.min(PROBED_ORDER), false)? {
            Listing::Rational(_) => Ok(order.saturating_add(1).into()),
            Listing::General(_) => verbs::next_power(&self.workspace, target, order),
        }
    }

    /// A bound on the terms after those up to `order`.
    pub fn error_term(&mut self, order: i64) -> Result<Expression> {
        let target = self.target()?;
        let error = match verbs::listing(&self.workspace, target, order.min(PROBED_ORDER), false)? {
            Listing::Rational(_) => {
                Expr::call("O", [Expr::name(self.program.variable).pow(order.saturating_add(1))])
            }
            Listing::General(_) => verbs::error_term(&self.workspace, target, order)?,
        };
        Ok(Expression::new(&error))
    }

    pub fn value(&mut self, power: &Rat, egf: bool, numbers: Numbers) -> Result<Value> {
        let target = self.target()?;
        if let (Numbers::Rounded(digits), Some(n)) = (numbers, power.to_i64())
            && !egf
            && !self.program.is_symbolic(target)
        {
            match verbs::decimal_coefficient(&self.workspace, target, n, digits) {
                Err(error) if error.is_undefined() || error.cause == Cause::Irrational => {}
                decimal => return decimal.map(Value::rounded),
            }
        }
        self.written(&verbs::general_coefficient(&self.workspace, target, power, egf)?, numbers)
    }

    pub fn constant(&mut self, numbers: Numbers) -> Result<Value> {
        self.written(&verbs::value(&self.workspace, self.target()?)?, numbers)
    }

    /// A value in print. One with a parameter is never rounded.
    pub(super) fn written(&self, value: &Symbolic, numbers: Numbers) -> Result<Value> {
        self.meter.check()?;
        let has_parameter = || value.symbols().iter().any(|symbol| *symbol != Symbol::Variable);
        let expr = match (value.as_rational(), numbers) {
            (Some(value), Numbers::Rounded(digits)) => {
                return Ok(Value::rounded(value.to_decimal(digits)).assuming(self.assumptions([])));
            }
            (Some(value), _) => return Ok(Value::exact(value).assuming(self.assumptions([]))),
            (None, Numbers::Rounded(digits)) if !has_parameter() => self.rounded(value, digits)?,
            (None, _) => value.to_expr(self.program.variable)?,
        };
        Ok(Value::general(&expr, numbers).assuming(self.assumptions([&expr])))
    }

    /// A constant as a decimal, or a polynomial in I and log(z) with decimal coefficients.
    fn rounded(&self, value: &Symbolic, digits: usize) -> Result<Expr> {
        let (digits, variable) =
            (check_digits(digits, Limits::MAX_CONSTANT_DIGITS)?, self.program.variable);
        let stays =
            |kernel: &Kernel| *kernel.kind() == Kind::Imaginary || !kernel.symbols().is_empty();
        let mut terms = Vec::new();
        for (monomial, coefficient) in value.collect(stays).into_iter().rev() {
            if !coefficient.is_constant() {
                return value.to_expr(variable);
            }
            let decimal = coefficient.to_constant()?.to_expr(Some(digits))?;
            terms.push(Expr::product([decimal, Symbolic::monomial(monomial).to_expr(variable)?]));
        }
        // The real part comes first.
        terms.sort_by_key(|term| (term.mentions(variable), term.mentions("I")));
        Ok(Expr::sum(terms))
    }
}
