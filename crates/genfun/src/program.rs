//! An input, and the verbs on it.

use crate::{Claim, Error, Expression, Formula, Guess, Series};
use genfun_expr::graph::Id;
use genfun_expr::print::Style;
use genfun_series::{Int, Rat};
use genfun_solver::{Control, Engine, Meter, on_large_stack};
use num_rational::BigRational;

/// What a computation may take. Input past a limit gives an error of the kind [`Limit`](crate::ErrorKind::Limit).
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits(genfun_solver::Limits);

impl Limits {
    /// Sets the expected memory, in bytes.
    pub fn memory(self, bytes: u64) -> Limits {
        Limits(genfun_solver::Limits { memory: bytes, ..self.0 })
    }

    /// Sets the highest power of a series that is listed.
    pub fn order(self, order: u64) -> Limits {
        Limits(genfun_solver::Limits { order, ..self.0 })
    }

    /// Sets how many terms of sums, products and recurrences may be evaluated one by one.
    pub fn steps(self, steps: u64) -> Limits {
        Limits(genfun_solver::Limits { steps, ..self.0 })
    }
}

/// Definitions, equations and claims. The verbs work on its last expression, or the last name defined.
#[derive(Clone, Debug)]
pub struct Program {
    inner: genfun_expr::Program,
    limits: Limits,
}

impl Program {
    /// Reads a program.
    pub fn parse(text: &str) -> Result<Program, Error> {
        Ok(Program {
            inner: on_large_stack(|| genfun_expr::Program::parse(text)).map_err(Error)?,
            limits: Limits::default(),
        })
    }

    /// The same program under other limits.
    pub fn with_limits(self, limits: Limits) -> Program {
        Program { limits, ..self }
    }

    fn run<T: Send>(
        &self,
        verb: impl FnOnce(&mut Engine, Id) -> genfun_expr::Result<T> + Send,
    ) -> Result<T, Error> {
        let run = || {
            let meter = Meter::new(self.limits.0, Control::default());
            let mut engine = Engine::new(&self.inner, &meter);
            let target = engine.target()?;
            verb(&mut engine, target)
        };
        on_large_stack(run).map_err(Error)
    }

    /// The coefficients up to and including the power `order`.
    pub fn series(&self, order: i64) -> Result<Series, Error> {
        self.run(|engine, id| {
            let (coefficients, budget) = (
                engine.coefficients(id, order, false)?,
                genfun_series::Budget::new(0, self.limits.0.memory),
            );
            let powers = coefficients.powers();
            // All values are kept, so they must fit even where they could be streamed.
            let keep = |value: Rat| {
                Ok(budget
                    .afford((powers.end - powers.start) as f64 * (value.bits() + 512) as f64 / 8.0)
                    .map(|()| BigRational::from(&value))?)
            };
            Ok(Series {
                first_power: powers.start,
                coefficients: coefficients
                    .values()
                    .map(keep)
                    .collect::<genfun_expr::Result<_>>()?,
            })
        })
    }

    /// The coefficient of one power.
    pub fn coefficient(&self, power: i64) -> Result<BigRational, Error> {
        self.run(|engine, id| Ok(BigRational::from(&engine.coefficient(id, power)?)))
    }

    /// The closed form.
    pub fn closed_form(&self) -> Result<Expression, Error> {
        self.run(|engine, id| Ok(Expression::new(&engine.closed_form(id)?)))
    }

    /// The n-th coefficient, exactly.
    pub fn formula(&self) -> Result<Formula, Error> {
        self.run(|engine, id| {
            engine.formula(id).map(|formula| Formula {
                expression: Expression::new(&formula.expression),
                valid_from: formula.valid_from,
            })
        })
    }

    /// The asymptotic expansion of the n-th coefficient: by default through the constant term, or
    /// with every term that is not `O(to)`, for a rate such as `"1/n^3"`.
    pub fn asymptotics(&self, to: Option<&str>) -> Result<Expression, Error> {
        self.run(|engine, id| Ok(Expression::new(&engine.asymptotics(id, to, None)?)))
    }

    /// A linear recurrence for the coefficients with its initial values, as a program.
    pub fn recurrence(&self) -> Result<String, Error> {
        self.run(|engine, id| Ok(Style::Text.program(&engine.derive_recurrence(id)?.recurrence)))
    }

    /// The verdict on each claim, in order.
    pub fn check(&self) -> Result<Vec<Claim>, Error> {
        let check = || {
            let meter = Meter::new(self.limits.0, Control::default());
            let mut engine = Engine::new(&self.inner, &meter);
            self.inner
                .claims_to_check()?
                .iter()
                .map(|claim| Ok(Claim::new(&claim.label, engine.check(&claim.equation, None)?)))
                .collect()
        };
        on_large_stack(check).map_err(Error)
    }
}

/// Guesses a rational, algebraic or D-finite generating function for terms that start at the index 0.
pub fn guess(terms: &[BigRational]) -> Result<Guess, Error> {
    let convert = |term: &BigRational| {
        Some(Int::from(term.denom()))
            .filter(|den| !den.is_zero())
            .map(|den| Rat::new(Int::from(term.numer()), den))
    };
    let terms: Vec<Rat> = terms
        .iter()
        .map(convert)
        .collect::<Option<_>>()
        .ok_or_else(|| Error(genfun_series::SeriesError::DivisionByZero.into()))?;
    let guess = || {
        genfun_solver::guess(0, &terms, false, &Meter::default()).map(|found| Guess {
            program: Style::Text.program(&found.program),
            spare_terms: found.spare,
        })
    };
    on_large_stack(guess).map_err(Error)
}
