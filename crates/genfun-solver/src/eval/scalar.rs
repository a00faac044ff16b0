//! Nodes whose value is a number.

use super::{Pass, balanced};
use crate::Engine;
use genfun_expr::graph::{Discrete, Id, Index, Op};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Budget, Int, Rat, Series, SeriesError};

/// Harmonic sums and coefficients up to this index are kept in a table.
const TABULATED: i64 = 4000;

fn irrational(what: impl Into<String>) -> Error {
    SeriesError::Irrational(what.into()).into()
}

/// A value that must be an integer.
pub(crate) fn integer(value: &Rat, what: &str) -> Result<i64> {
    if !value.is_integer() {
        return Err(Error::undefined(format!("{what} must be an integer, and it is {value}"))
            .help("round it with floor(...)"));
    }
    value
        .to_i64()
        .filter(|value| value.unsigned_abs() < 1 << 62)
        .ok_or_else(|| Error::limit(format!("{what} is too large")).help("use a number below 2^62"))
}

/// The product of `count` numbers that fall from `top` by `step`.
fn falling(top: i64, step: i64, count: i64, budget: Budget) -> Result<Rat> {
    budget.afford_number(count as f64 * (top.max(1) as f64).log2())?;
    Ok(Int::product((0..count).map(|k| Int::from(top - k * step))).into())
}

fn discrete(function: Discrete, arguments: &[Rat], budget: Budget) -> Result<Rat> {
    let x = &arguments[0];
    let at_least = |least: i64, x: &Rat| {
        let undefined = || {
            Error::undefined(format!("the factorial of {x} is not defined"))
                .help("start the sum later, or use binomial(n, k), which is 0 for k < 0")
        };
        Some(integer(x, "the argument of a factorial")?)
            .filter(|n| *n >= least)
            .ok_or_else(undefined)
    };
    match function {
        Discrete::Factorial | Discrete::Gamma if !x.is_integer() => {
            Err(irrational("the gamma function at a fraction"))
        }
        Discrete::Factorial => at_least(0, x).and_then(|n| falling(n, 1, n, budget)),
        Discrete::Gamma => discrete(Discrete::Factorial, &[x - Rat::one()], budget),
        Discrete::DoubleFactorial => {
            at_least(-1, x).and_then(|n| falling(n, 2, (n + 1) / 2, budget))
        }
        Discrete::Binomial => {
            let (k, rest) = (&arguments[1], x - &arguments[1]);
            if k.is_integer()
                && (k.is_negative() || (x.is_integer() && !x.is_negative() && rest.is_negative()))
            {
                return Ok(Rat::zero());
            }
            let least = [k, &rest].into_iter().filter(|k| k.is_integer() && !k.is_negative()).min();
            let k = integer(
                least.ok_or_else(|| irrational(format!("binomial({x}, {k})")))?,
                "the lower index of a binomial",
            )?;
            budget.afford_number(k as f64 * (x.bits() as f64 + (k.max(1) as f64).log2()))?;
            Ok(x.binomial(k as u64))
        }
        Discrete::Floor => Ok(x.floor().into()),
        Discrete::Ceil => Ok(x.ceil().into()),
        Discrete::Odd | Discrete::Even => {
            Ok(i32::from(x.is_integer() && x.num().is_odd() == (function == Discrete::Odd)).into())
        }
        Discrete::Zeta => Err(irrational(format!("zeta({x})"))),
    }
}

impl Engine<'_> {
    /// The value of a node at n.
    pub(crate) fn value_at(&mut self, id: Id, n: i64) -> Result<Rat> {
        self.value(id, &[(Index::N, n.into())])
    }

    /// The value of a node for these values of its indices.
    pub(crate) fn value(&mut self, id: Id, indices: &[(Index, Rat)]) -> Result<Rat> {
        self.scalar(id, &mut Pass::new(self.budget(1), indices))
    }

    /// The value of a node that does not depend on z. Square roots may occur if they cancel.
    pub(crate) fn scalar(&mut self, id: Id, pass: &mut Pass) -> Result<Rat> {
        match self.rational(id, pass) {
            Err(error) if error.cause == Cause::Irrational => {
                self.surd_value(id, pass).ok_or(error)
            }
            result => result,
        }
    }

    pub(super) fn rational(&mut self, id: Id, pass: &mut Pass) -> Result<Rat> {
        let node = &self.graph[id];
        match &node.op {
            Op::Number(value) => return Ok(value.clone()),
            Op::Index(index) => return pass.index(*index).map_err(|error| error.at(node.span)),
            _ => {}
        }
        let key = pass.key(node)?;
        if let Some(value) = pass.recall(id, &key).and_then(Series::as_constant) {
            return Ok(value);
        }
        let value = self.compute(id, pass).map_err(|error| error.at(node.span))?;
        pass.budget
            .afford_number(value.bits() as f64)
            .map_err(|error| Error::from(error).at(node.span))?;
        // A factorial or a binomial is a product of many numbers.
        let effort = if matches!(node.op, Op::Discrete(..)) { 32 } else { 1 };
        self.meter.record(effort * value.bits() + 1024);
        self.take_steps(value.bits() >> 14)?;
        if let Some(key) = key {
            pass.memo.insert(id, (key, Series::constant(value.clone())));
        }
        Ok(value)
    }

    fn compute(&mut self, id: Id, pass: &mut Pass) -> Result<Rat> {
        let budget = pass.budget;
        match &self.graph[id].op {
            Op::EulerGamma => Err(irrational("gamma")),
            Op::Pi => Err(irrational("pi")),
            Op::Sum(terms) => {
                Ok(balanced(terms.iter().map(|&term| self.rational(term, pass)), |a, b| Ok(a + b))?
                    .unwrap_or_default())
            }
            Op::Product(_) if self.has_zero_bracket(id, pass) => Ok(Rat::zero()),
            Op::Product(factors) => {
                Ok(balanced(factors.iter().map(|&factor| self.rational(factor, pass)), |a, b| {
                    Ok(a * b)
                })?
                .unwrap_or_else(Rat::one))
            }
            Op::Power(base, exponent) => {
                Ok(budget.power(&self.rational(*base, pass)?, &self.rational(*exponent, pass)?)?)
            }
            Op::Elementary(function, argument) => {
                Ok(Series::constant(self.scalar(*argument, pass)?)
                    .apply(*function, budget)?
                    .constant_term()?)
            }
            Op::Polylog(word, argument) => Ok(Series::constant(self.scalar(*argument, pass)?)
                .polylogarithm(word, budget)?
                .constant_term()?),
            Op::Derivative(inner) => self.scalar(*inner, pass).map(|_| Rat::zero()),
            Op::Revert(_) => Err(Error::undefined("a constant has no compositional inverse")
                .help("revert a series that starts with z, such as z - z^2")),
            Op::Compose(outer, point) => {
                let point = Series::constant(self.scalar(*point, pass)?);
                Ok(self
                    .operand(*outer, 1, pass)?
                    .compose(&point, self.budget(1 << 16))?
                    .constant_term()?)
            }
            Op::Coeff(series, power) => {
                let power = integer(&self.scalar(*power, pass)?, "the index of a coefficient")?;
                self.coefficient_in(*series, power, pass)
            }
            Op::Harmonic(word, argument) => {
                let n = integer(&self.scalar(*argument, pass)?, "the argument of a harmonic sum")?;
                self.harmonic_sum(word, n)
            }
            Op::Discrete(function, arguments) => discrete(
                *function,
                &arguments
                    .iter()
                    .map(|&argument| self.scalar(argument, pass))
                    .collect::<Result<Vec<Rat>>>()?,
                budget,
            ),
            Op::Big(big) => self.big_number(big, pass),
            Op::RootSum(index, term, polynomial) => self.root_sum(*index, *term, *polynomial, pass),
            Op::BigO(_) => Err(Error::undefined("O(...) has no value")
                .help("use it in a claim about large n, or as O(z^k) in a series")),
            _ => Err(Error::unsupported("a series stands where a number is needed")
                .help("take a coefficient, as in coeff(F, n)")),
        }
    }

    /// A series inside a number, with at least the powers below `precision`.
    fn operand(&mut self, id: Id, precision: i64, pass: &mut Pass) -> Result<Series> {
        if !self.graph[id].unknowns.iter().any(|unknown| pass.trial.contains_key(unknown)) {
            return self.expand_at(id, &pass.indices, precision);
        }
        let series = self.series(id, pass)?;
        // A made-up trial is a polynomial.
        let series = if pass.made_up && matches!(self.graph[id].op, Op::Unknown(_)) {
            series.known_part()
        } else {
            series
        };
        if series.precision() >= precision {
            Ok(series)
        } else {
            Err(SeriesError::Precision.into())
        }
    }

    fn coefficient_in(&mut self, series: Id, power: i64, pass: &mut Pass) -> Result<Rat> {
        let node = &self.graph[series];
        match node.op {
            Op::Unknown(unknown) if self.program.unknowns[unknown].is_sequence => {
                return self.term(unknown, power, pass);
            }
            _ if !node.indices.is_empty()
                || node.unknowns.iter().any(|unknown| pass.trial.contains_key(unknown)) =>
            {
                return Ok(self.operand(series, power + 1, pass)?.coeff(power));
            }
            _ => {}
        }
        let known = self.expanded.get(&series).map_or(0, Series::precision);
        if power >= known && power > TABULATED.max(2 * known) {
            return self.coefficient(series, power);
        } else if power >= known {
            // Coefficients are mostly asked for in turn, so the series is kept and doubled.
            self.expand(
                series,
                if node.has_error_term || node.unknowns.iter().any(|unknown| self.is_busy(*unknown))
                {
                    power + 1
                } else {
                    (power + 1).max(2 * known)
                },
            )?;
        }
        self.expanded
            .get(&series)
            .map(|known| known.coeff(power))
            .map_or_else(|| Ok(self.expand(series, power + 1)?.coeff(power)), Ok)
    }

    /// The harmonic sum S. For `n <= 0` it is an empty sum.
    fn harmonic_sum(&mut self, word: &[i32], n: i64) -> Result<Rat> {
        let Some((&first, inner)) = word.split_first() else { return Ok(Rat::one()) };
        let weight: i32 = word.iter().map(|letter| letter.abs()).sum();
        if n * i64::from(n > 0) > TABULATED / i64::from(weight) {
            return self.sequence_value(&genfun_polylog::Sequence::harmonic(word)?, n);
        }
        for k in self.harmonic.get(word).map_or(0, Vec::len) as i64..=n.max(0) {
            let term = if k == 0 {
                Rat::zero()
            } else {
                self.harmonic_sum(inner, k)? * Rat::sign_power(if first < 0 { k } else { 0 })
                    / Rat::from(k).pow(first.abs().into())
            };
            let table = self.harmonic.entry(word.to_vec()).or_default();
            table.push(table.last().cloned().unwrap_or_default() + term);
        }
        Ok(self.harmonic[word][n.max(0) as usize].clone())
    }
}
