//! Rough values for plots, over a range that floats do not have.

use crate::Engine;
use genfun_expr::graph::{Discrete, Id, Op};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Elementary, Rat};
use std::f64::consts::{LN_10, LOG10_2};
use std::fmt;
use std::ops::RangeInclusive;

/// A number as its sign and the decimal logarithm of its size.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    sign: f64,
    log10: f64,
}

impl Magnitude {
    /// A rational number.
    pub fn of(value: &Rat) -> Magnitude {
        Magnitude { sign: value.num().signum().into(), log10: value.log2() * LOG10_2 }
    }

    /// A float.
    pub fn float(value: f64) -> Magnitude {
        Magnitude {
            sign: if value == 0.0 { 0.0 } else { value.signum() },
            log10: value.abs().log10(),
        }
    }

    /// `10^exponent`.
    pub fn power_of_ten(exponent: f64) -> Magnitude {
        Magnitude { sign: 1.0, log10: exponent }
    }

    /// The quotient.
    pub fn over(self, divisor: Magnitude) -> Magnitude {
        Magnitude { sign: self.sign * divisor.sign, log10: self.log10 - divisor.log10 }
    }

    /// The value, which is infinite if it is too large.
    pub fn to_f64(self) -> f64 {
        self.sign * 10f64.powf(self.log10)
    }

    /// The decimal logarithm of a positive number.
    pub fn log10(self) -> Option<f64> {
        (self.sign > 0.0).then_some(self.log10)
    }

    fn sum(terms: &[Magnitude]) -> Magnitude {
        let unit =
            Magnitude::power_of_ten(terms.iter().map(|term| term.log10).fold(-1e9, f64::max));
        Magnitude::float(terms.iter().map(|term| term.over(unit).to_f64()).sum())
            .over(Magnitude::float(1.0).over(unit))
    }

    fn is_finite(&self) -> bool {
        self.log10 < f64::INFINITY && !self.sign.is_nan()
    }
}

/// Up to eight significant digits.
impl fmt::Display for Magnitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let exponent = if self.sign == 0.0 { 0.0 } else { (self.log10 + 1e-9).floor() };
        let digits = (self.over(Magnitude::power_of_ten(exponent)).to_f64() * 1e7).round();
        if (-4.0..6.0).contains(&exponent) {
            write!(f, "{}", digits / 10f64.powi(7 - exponent as i32))
        } else {
            write!(f, "{}e{exponent}", digits / 1e7)
        }
    }
}

impl Engine<'_> {
    /// The value of an expression in n, which may be irrational.
    fn magnitude(&mut self, id: Id, n: i64) -> Result<Magnitude> {
        let error = match self.value_at(id, n) {
            Err(error) if error.cause == Cause::Irrational => error,
            value => return value.map(|value| Magnitude::of(&value)),
        };
        let op = &self.graph[id].op;
        if !matches!(
            op,
            Op::Pi
                | Op::EulerGamma
                | Op::Sum(_)
                | Op::Product(_)
                | Op::Power(..)
                | Op::Elementary(..)
                | Op::Discrete(Discrete::Floor | Discrete::Ceil, _)
        ) {
            return Err(error);
        }
        let (one, operands) = (
            Magnitude::float(1.0),
            op.operands()
                .into_iter()
                .map(|operand| self.magnitude(operand, n))
                .collect::<Result<Vec<_>>>()?,
        );
        Ok(match (op, &operands[..]) {
            (Op::Pi, _) => Magnitude::float(std::f64::consts::PI),
            (Op::EulerGamma, _) => Magnitude::float(std::f64::consts::EULER_GAMMA),
            (Op::Sum(_), terms) => Magnitude::sum(terms),
            (Op::Product(_), factors) => {
                factors.iter().fold(one, |product, factor| product.over(one.over(*factor)))
            }
            (Op::Power(..), [base, exponent]) => Magnitude {
                sign: base.sign.powf((exponent.to_f64() * 1e6).round() / 1e6),
                log10: base.log10 * exponent.to_f64(),
            },
            (Op::Elementary(Elementary::Exp, _), [x]) => {
                Magnitude::power_of_ten(x.to_f64() / LN_10)
            }
            (Op::Elementary(Elementary::Log, _), [x]) => {
                Magnitude::float(x.log10().map_or(f64::NAN, |log| log * LN_10))
            }
            (Op::Elementary(Elementary::Cos, _), [x]) => Magnitude::float(x.to_f64().cos()),
            (Op::Elementary(Elementary::Sin, _), [x]) => Magnitude::float(x.to_f64().sin()),
            _ => return Err(error),
        })
    }

    fn term_magnitudes(
        &mut self,
        term: Id,
        range: RangeInclusive<i64>,
    ) -> Result<Vec<Option<Magnitude>>> {
        let defined = |value: Result<Magnitude>| {
            value
                .map(|value| Some(value).filter(Magnitude::is_finite))
                .or_else(|error| if error.is_undefined() { Ok(None) } else { Err(error) })
        };
        range.map(|n| defined(self.magnitude(term, n))).collect()
    }

    /// The coefficients of a series, or the values of an expression in n where it is defined.
    pub fn magnitudes(
        &mut self,
        id: Id,
        range: RangeInclusive<i64>,
    ) -> Result<Vec<Option<Magnitude>>> {
        match (self.coefficients(id, *range.end(), false), &self.graph[id].op) {
            (Err(error), Op::Generating(term)) if !error.is_interruption() => {
                self.term_magnitudes(*term, range)
            }
            (found, _) => found.map(|found| {
                found
                    .powers()
                    .zip(found.values())
                    .filter(|entry| range.contains(&entry.0))
                    .map(|entry| Some(Magnitude::of(&entry.1)))
                    .collect()
            }),
        }
    }

    /// The values of an expression in n where it is defined and not 0.
    pub fn divisor_magnitudes(
        &mut self,
        id: Id,
        range: RangeInclusive<i64>,
    ) -> Result<Vec<Option<Magnitude>>> {
        let node = &self.graph[id];
        let values = match node.op {
            Op::Generating(term) => self.term_magnitudes(term, range)?,
            _ if !node.is_series => self.term_magnitudes(id, range)?,
            _ => {
                return Err(Error::unsupported("the divisor must be an expression in n")
                    .at(node.span)
                    .help("write, for example, n log(n) or coeff(F, n)"));
            }
        };
        Ok(values.into_iter().map(|value| value.filter(|value| value.sign != 0.0)).collect())
    }

    /// The values of the asymptotic expansion, from n = 1 on.
    pub fn expansion_magnitudes(
        &mut self,
        id: Id,
        to: Option<&str>,
        range: RangeInclusive<i64>,
    ) -> Result<Vec<Option<Magnitude>>> {
        let value = self.expansion(id, to, None)?.evaluator();
        let terms = |n: i64| {
            value(n as f64)
                .into_iter()
                .map(|(factor, log)| {
                    Magnitude::float(factor).over(Magnitude::power_of_ten(-log / LN_10))
                })
                .collect::<Vec<_>>()
        };
        Ok(range
            .map(|n| Some(Magnitude::sum(&terms(n))).filter(|value| n > 0 && value.is_finite()))
            .collect())
    }
}
