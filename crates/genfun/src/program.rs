//! An input, and the verbs on it.

use crate::limits::check_digits;
use crate::settings::Settings;
use crate::solver::{Solver, on_large_stack};
use crate::{Control, Error, Expression, Formula, Holonomic, Limits};
use crate::{Numbers, Series, Term, Value};
use genfun_expr::Room;
use genfun_series::{Meter, Rat, without_checkpoints};
use num_rational::BigRational;
use std::ops::ControlFlow;

/// The bits that a fraction in a list takes besides its digits.
const FRACTION_OVERHEAD_BITS: u64 = 512;

/// Definitions, equations and claims. The verbs work on its last expression, or the last name
/// defined.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) inner: genfun_expr::Program,
    pub(crate) settings: Settings,
    egf: bool,
}

/// Hands items to a sink until it breaks. No item is handed over after a cancellation.
pub(crate) fn feed<T>(
    items: impl Iterator<Item = T>,
    meter: &Meter,
    mut sink: impl FnMut(T) -> ControlFlow<()>,
) -> genfun_expr::Result<()> {
    for item in items {
        meter.check()?;
        meter.record(1);
        if without_checkpoints(|| sink(item)).is_break() {
            break;
        }
    }
    Ok(())
}

/// Names and the texts of their values.
pub(crate) fn owned(values: &[(&str, &str)]) -> Vec<(String, String)> {
    values.iter().map(|&(name, value)| (name.into(), value.into())).collect()
}

impl Program {
    /// Reads a program.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Program};
    /// assert!(Program::parse(r"\frac{1}{1-z}").is_ok());
    /// assert_eq!(Program::parse("1/(1-z").unwrap_err().kind(), ErrorKind::Syntax);
    /// ```
    pub fn parse(text: &str) -> Result<Program, Error> {
        Program::parse_at(text, &[])
    }

    /// Reads a program with constants, such as `1/2` or `sqrt(2)`, in the place of parameters. Each
    /// name must be a parameter of the text.
    ///
    /// ```
    /// let program = genfun::Program::parse_at("a Li(k, z)", &[("a", "1/2"), ("k", "2")])?;
    /// assert_eq!(program.coefficient(3)?.to_string(), "1/18");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse_at(text: &str, values: &[(&str, &str)]) -> Result<Program, Error> {
        Program::parse_within(text, values, Limits::default())
    }

    /// As [`Program::parse_at`], under limits that hold for the reading and for the verbs.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Limits, Program};
    /// let (long, limits) = (vec!["z"; 200_000].join("+"), Limits::default().memory(20 << 20));
    /// assert_eq!(Program::parse_within(&long, &[], limits).unwrap_err().kind(), ErrorKind::Limit);
    /// ```
    pub fn parse_within(
        text: &str,
        values: &[(&str, &str)],
        limits: Limits,
    ) -> Result<Program, Error> {
        let room = Room::new(limits.in_force().metered.memory);
        let read = || genfun_expr::Program::parse_at(text, &owned(values), room);
        let inner = on_large_stack(read).map_err(Error)?;
        Ok(Program { inner, settings: Settings { limits, control: None }, egf: false })
    }

    /// The same program under other limits.
    ///
    /// ```
    /// # use genfun::{Limits, Program};
    /// let small = Program::parse("1/(1-z)")?.with_limits(Limits::default().order(100));
    /// assert!(small.series(100).is_ok() && small.series(101).is_err());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_limits(mut self, limits: Limits) -> Program {
        self.settings.limits = limits;
        self
    }

    /// The same program under a control, which can stop its verbs and gets their notes.
    ///
    /// ```
    /// # use genfun::{Control, ErrorKind, Numbers, Program};
    /// # use std::ops::ControlFlow;
    /// let control = Control::default();
    /// let program = Program::parse("1/sqrt(1-4z)")?.with_control(&control);
    /// let worker = std::thread::spawn(move || {
    ///     program.stream(10_000_000, Numbers::Exact, |_| ControlFlow::Continue(()))
    /// });
    /// control.cancel();
    /// assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_control(mut self, control: &Control) -> Program {
        self.settings.control = Some(control.clone());
        self
    }

    /// The same program, read as an exponential generating function or not. If it is, the n-th
    /// coefficient is multiplied by n! in [`series`](Program::series), [`stream`](Program::stream),
    /// [`coefficient`](Program::coefficient) and [`value`](Program::value). Closed forms and claims
    /// stay as they are, and the other verbs refuse.
    ///
    /// ```
    /// let bell = genfun::Program::parse("exp(exp(z) - 1)")?.with_egf(true);
    /// assert_eq!(bell.coefficient(5)?.to_string(), "52");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_egf(self, egf: bool) -> Program {
        Program { egf, ..self }
    }

    /// The name of the variable.
    ///
    /// ```
    /// assert_eq!(genfun::Program::parse("1/(1-x)")?.variable(), "x");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn variable(&self) -> &str {
        self.inner.variable
    }

    /// The names of the parameters that have no value, in alphabetical order.
    ///
    /// ```
    /// assert_eq!(genfun::Program::parse("b/(1-z)^α")?.parameters(), ["alpha", "b"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parameters(&self) -> Vec<&str> {
        self.inner.free_parameters()
    }

    /// The places that were likely meant in another way than they are read, such as a power that
    /// has lost its superscript. Each names its line, its column and the other reading. The wording
    /// may change between releases.
    ///
    /// ```
    /// let program = genfun::Program::parse("z(1 − z)3")?;
    /// assert!(program.warnings()[0].contains("(1 − z)^3"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.inner.warnings
    }

    pub(crate) fn solve<T: Send>(
        &self,
        verb: impl FnOnce(&mut Solver) -> genfun_expr::Result<T> + Send,
    ) -> Result<T, Error> {
        self.settings.solve(&self.inner, verb)
    }

    /// Runs a verb that speaks of the coefficients, and cannot multiply them by n!.
    pub(crate) fn solve_ordinary<T: Send>(
        &self,
        verb: impl FnOnce(&mut Solver) -> genfun_expr::Result<T> + Send,
    ) -> Result<T, Error> {
        if self.egf {
            let message = "this verb does not take an exponential generating function";
            let error = genfun_expr::Error::unsupported(message);
            return Err(Error(error.help("write the factor out, as in n! coeff(F, n)")));
        }
        self.solve(verb)
    }

    /// The coefficients up to and including the power `order`, as fractions. All are kept, so all
    /// must fit the memory limit; [`Program::stream`] keeps none, and takes any coefficients.
    ///
    /// ```
    /// let catalan = genfun::Program::parse("T = 1 + z T^2")?.series(4)?;
    /// let values = catalan.coefficients().iter().map(ToString::to_string);
    /// assert!(values.eq(["1", "1", "2", "5", "14"]));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn series(&self, order: i64) -> Result<Series, Error> {
        self.solve(|solver| {
            let (powers, values) = solver.rationals(order, self.egf)?;
            let count = (powers.end - powers.start) as f64;
            let mut coefficients = Vec::new();
            for value in values {
                // A budget allows a result an eighth of the memory. This list may take it all.
                let bits = count * (value.bits() + FRACTION_OVERHEAD_BITS) as f64;
                solver.meter.budget(0).afford(bits / 8.0)?;
                solver.meter.record(1);
                coefficients.push(BigRational::from(&value));
            }
            Ok(Series { first_power: powers.start, coefficients })
        })
    }

    /// Hands each term up to and including the power `order` to `sink`, until that breaks. The
    /// first power is 0, or the lowest negative one. If a power is a fraction, the terms that are 0
    /// are left out.
    ///
    /// Where the series has a closed form or a short recurrence, each term is handed over as it is
    /// computed, and the memory is that of a few terms. The sink runs on the verb's own thread, and
    /// a panic in it comes back as an error.
    ///
    /// ```
    /// # use genfun::{Numbers, Program};
    /// # use std::ops::ControlFlow;
    /// let mut lines = Vec::new();
    /// Program::parse("1/sqrt(1-z)")?.stream(1_000_000, Numbers::Text, |term| {
    ///     lines.push(format!("{} {}", term.power(), term.value()));
    ///     if lines.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// })?;
    /// assert_eq!(lines, ["0 1", "1 1/2", "2 3/8"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn stream(
        &self,
        order: i64,
        numbers: Numbers,
        sink: impl FnMut(Term) -> ControlFlow<()> + Send,
    ) -> Result<(), Error> {
        self.solve(|solver| {
            numbers.digits(Limits::MAX_DIGITS)?;
            let terms = solver.terms(order, self.egf, numbers)?;
            solver.pass_notes_on();
            feed(terms, solver.meter, sink)
        })
    }

    /// The power of the error term after the terms up to `order`: `order + 1`, or that of the next
    /// term if it is a lower fraction.
    ///
    /// ```
    /// assert_eq!(genfun::Program::parse("sqrt(z + z^2)")?.next_power(2)?.to_string(), "5/2");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn next_power(&self, order: i64) -> Result<BigRational, Error> {
        self.solve(|solver| Ok(BigRational::from(&solver.next_power(order)?)))
    }

    /// A bound on the terms after those up to `order`, as the variable tends to 0. It has several
    /// terms `O(...)` where parameters decide which is the largest.
    ///
    /// ```
    /// let error = genfun::Program::parse("log(z)^2/(1-z)")?.error_term(2)?;
    /// assert_eq!(error.to_string(), "O(z^3*log(z)^2)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn error_term(&self, order: i64) -> Result<Expression, Error> {
        self.solve(|solver| solver.error_term(order))
    }

    /// The coefficient of one power, as a fraction. [`Program::value`] gives any other.
    ///
    /// ```
    /// let fibonacci = genfun::Program::parse("z/(1-z-z^2)")?;
    /// assert_eq!(fibonacci.coefficient(100)?.to_string(), "354224848179261915075");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn coefficient(&self, power: i64) -> Result<BigRational, Error> {
        self.solve(|solver| Ok(BigRational::from(&solver.rational(power, self.egf)?)))
    }

    /// The coefficient of one power, exact or rounded. In the polylogarithm class a rounded value
    /// is found without the exact one, so the power may be huge.
    ///
    /// ```
    /// # use genfun::{Numbers, Program};
    /// let harmonic = Program::parse("-log(1-z)/(1-z)")?;
    /// assert_eq!(harmonic.value(1_000_000_000, Numbers::Rounded(6))?.to_string(), "21.3005");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn value(&self, power: i64, numbers: Numbers) -> Result<Value, Error> {
        self.value_of_power(&BigRational::from_integer(power.into()), numbers)
    }

    /// As [`Program::value`], for a power that may be a fraction.
    ///
    /// ```
    /// # use genfun::{BigRational, Numbers, Program};
    /// let half = BigRational::new(1.into(), 2.into());
    /// let value = Program::parse("sqrt(2z + z^2)")?.value_of_power(&half, Numbers::Exact)?;
    /// assert_eq!(value.to_string(), "sqrt(2)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn value_of_power(&self, power: &BigRational, numbers: Numbers) -> Result<Value, Error> {
        self.solve(|solver| {
            numbers.digits(Limits::MAX_DIGITS)?;
            if *power.denom() == 0.into() {
                return Err(genfun_expr::Error::undefined("the denominator of the power is 0"));
            }
            solver.value(&Rat::new(power.numer(), power.denom()), self.egf, numbers)
        })
    }

    /// The value of an expression that has neither the variable nor n, exact or rounded.
    ///
    /// ```
    /// # use genfun::{Numbers, Program};
    /// let program = Program::parse("F = 1/(1-z); F(1/2) zeta(2)")?;
    /// assert_eq!(program.constant(Numbers::Exact)?.to_string(), "pi^2/3");
    /// assert_eq!(program.constant(Numbers::Rounded(5))?.to_string(), "3.2899");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn constant(&self, numbers: Numbers) -> Result<Value, Error> {
        self.solve(|solver| {
            numbers.digits(Limits::MAX_DIGITS)?;
            solver.constant(numbers)
        })
    }

    /// The closed form. [`Program::solution`] also gives relations, systems and free constants.
    ///
    /// ```
    /// let integral = genfun::Program::parse("int(1/(1-z))")?;
    /// assert_eq!(integral.closed_form()?.to_string(), "-log(1-z)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn closed_form(&self) -> Result<Expression, Error> {
        self.solve(|solver| solver.closed_form())
    }

    /// The n-th coefficient, exactly.
    ///
    /// ```
    /// let formula = genfun::Program::parse("T = 1 + z T^2")?.formula()?;
    /// assert_eq!(formula.expression().to_string(), "binomial(2*n, n)/(n+1)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn formula(&self) -> Result<Formula, Error> {
        self.solve_ordinary(|solver| solver.formula())
    }

    /// The asymptotic expansion of the n-th coefficient: by default through the constant term, or
    /// with every term that is not `O(to)`, for a rate such as `"1/n^3"`.
    ///
    /// ```
    /// let expansion = genfun::Program::parse("H(n)")?.asymptotics(Some("1/n^2"))?;
    /// assert_eq!(expansion.to_string(), "log(n) + gamma + 1/(2*n) + O(1/n^2)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn asymptotics(&self, to: Option<&str>) -> Result<Expression, Error> {
        self.solve_ordinary(|solver| solver.asymptotics(to, None))
    }

    /// As [`Program::asymptotics`], with the constants correctly rounded to significant digits.
    ///
    /// ```
    /// let expansion = genfun::Program::parse("H(n)")?.rounded_asymptotics(None, 5)?;
    /// assert_eq!(expansion.to_string(), "log(n) + 0.57722 + O(1/n)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn rounded_asymptotics(
        &self,
        to: Option<&str>,
        digits: usize,
    ) -> Result<Expression, Error> {
        self.solve_ordinary(|solver| {
            let digits = check_digits(digits, Limits::MAX_CONSTANT_DIGITS)?;
            solver.asymptotics(to, Some(digits))
        })
    }

    /// A linear differential equation, and a linear recurrence for the coefficients. They are
    /// derived and never guessed, and need not have the least order.
    ///
    /// ```
    /// # use genfun::Program;
    /// let program = Program::parse("exp(z)/sqrt(1-z)")?;
    /// let equation = program.holonomic()?.differential_equation().to_string();
    /// assert_eq!(Program::parse(&equation)?.series(10)?, program.series(10)?);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn holonomic(&self) -> Result<Holonomic, Error> {
        self.solve_ordinary(|solver| solver.holonomic())
    }

    /// The recurrence of [`Program::holonomic`] with its initial values, as a program.
    ///
    /// ```
    /// let recurrence = genfun::Program::parse("exp(z)")?.recurrence()?;
    /// assert_eq!(recurrence, "n*a(n) = a(n-1) for n >= 1; a(0) = 1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn recurrence(&self) -> Result<String, Error> {
        Ok(self.holonomic()?.recurrence.line)
    }
}
