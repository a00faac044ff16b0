//! The domain of expansions for large n.

use super::coefficients::{by_generating_function, of_coefficients};
use super::of_terms;
use crate::evaluator::{Domain, Memo, evaluate, evaluate_all};
use crate::functions::Functions;
use crate::sequences::Axis;
use genfun_analytic::{Constant, Expansion, Reach, Scale, Wave};
use genfun_expr::graph::{Discrete, Graph, Id, Node, Op};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Elementary, Rat};

/// The largest shift of a coefficient's index.
const MAX_SHIFT: i64 = 1000;

struct Growth<'r, 'a> {
    functions: Functions<'a>,
    reach: &'r Reach<'r>,
    memo: Memo<Expansion>,
}

/// The expansion of an expression in n.
pub(crate) fn of_expression(functions: Functions, id: Id, reach: &Reach) -> Result<Expansion> {
    evaluate(&mut Growth { functions, reach, memo: Memo::default() }, id)
}

impl Growth<'_, '_> {
    fn quotient(&self, above: &Expansion, below: &Expansion) -> Result<Expansion> {
        above.mul(&below.pow(&(-1).into(), self.reach.depth)?)
    }

    fn factorial(&self, x: &Expansion) -> Result<Expansion> {
        match x.as_constant() {
            Some(x) => Constant::discrete(Discrete::Factorial, &[x]).map(Expansion::from),
            None => x.factorial(self.reach.depth),
        }
    }

    fn binomial(&self, x: &Expansion, k: &Expansion) -> Result<Expansion> {
        let below = self.factorial(k)?.mul(&self.factorial(&x.sub(k)?)?)?;
        self.quotient(&self.factorial(x)?, &below)
    }

    /// The sign of a negative constant to an exponent that is a multiple of n plus an integer.
    fn sign_of_power(&self, base: &Expansion, exponent: Id) -> Option<Expansion> {
        let (slope, offset) = self.functions.sequences.steps_along(exponent, Axis::N)?;
        let is_negative = base.as_constant()?.sign()?.is_lt();
        let wave = if slope % 2 == 0 { Wave::One } else { Wave::Sign };
        is_negative.then(|| Expansion::term(Scale::one(), wave, Rat::sign_power(offset).into()))
    }
}

impl<'a> Domain<'a> for Growth<'_, 'a> {
    type Value = Expansion;

    fn graph(&self) -> &'a Graph {
        self.functions.graph()
    }

    fn memo(&self) -> &Memo<Expansion> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("{operation} cannot be expanded for large n"))
    }

    fn whole(&mut self, id: Id) -> Option<Result<Expansion>> {
        let (functions, reach, node) = (self.functions, self.reach, &self.graph()[id]);
        if node.is_series {
            return Some(Err(self.lacks("a series")));
        } else if node.indices.is_empty() && !node.has_error_term {
            return Some(match functions.values.constant(id) {
                Err(error) if error.cause == Cause::Irrational => {
                    Err(self.lacks("a number without an exact form"))
                }
                value => value.map(Expansion::from),
            });
        } else if let Op::Coeff(series, index) = node.op
            && self.graph()[series].indices.is_empty()
            && let Some(offset) = functions.sequences.shift_along(index, Axis::N)
            && offset.abs() < MAX_SHIFT
        {
            return Some(of_coefficients(functions, series, offset, reach));
        }
        let reason = match functions.sequences.lower(id, Axis::N) {
            Ok(terms) => return Some(of_terms(&terms, reach.depth)),
            Err(reason) => reason,
        };
        let is_opaque =
            matches!(node.op, Op::Big(_) | Op::RootSum(..) | Op::Coeff(..) | Op::Compose(..));
        is_opaque.then(|| by_generating_function(functions, id, reach).map_err(|_| reason))
    }

    fn account(&mut self, _: &Node, _: &Expansion) -> Result<()> {
        Ok(self.functions.meter().spend(20_000)?)
    }

    fn number(&mut self, value: &Rat) -> Result<Expansion> {
        Ok(Constant::from(value.clone()).into())
    }

    fn add(&mut self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        a.add(b)
    }

    fn mul(&mut self, a: &Expansion, b: &Expansion) -> Result<Expansion> {
        a.mul(b)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Expansion> {
        let (depth, x, y) = (self.reach.depth, evaluate(self, base)?, evaluate(self, exponent)?);
        if let (Some(x), Some(y)) = (x.as_constant(), y.as_constant()) {
            return Ok(x.power(&y)?.into());
        } else if let Some(y) = y.as_constant().and_then(|y| y.as_rational()) {
            return x.pow(&y, depth);
        }
        let by_logarithm = |x: &Expansion| x.log(depth + 1)?.mul(&y)?.exp(depth);
        match self.sign_of_power(&x, exponent) {
            Some(sign) => by_logarithm(&x.scale(-1))?.mul(&sign),
            None => by_logarithm(&x),
        }
    }

    fn elementary(&mut self, function: Elementary, x: Expansion) -> Result<Expansion> {
        if let Some(x) = x.as_constant() {
            return Ok(x.elementary(function)?.into());
        }
        let (depth, one) = (self.reach.depth, self.number(&Rat::one())?);
        match function {
            Elementary::Log => x.log(depth),
            Elementary::Exp => x.exp(depth),
            Elementary::Cos => Ok(x.cos_sin(depth)?.0),
            Elementary::Sin => Ok(x.cos_sin(depth)?.1),
            Elementary::Tan => x.cos_sin(depth).and_then(|(cos, sin)| self.quotient(&sin, &cos)),
            Elementary::Artanh => {
                let (rising, falling) = (one.add(&x)?.log(depth)?, one.sub(&x)?.log(depth)?);
                Ok(rising.sub(&falling)?.scale(Rat::new(1, 2)))
            }
            _ => Err(self.lacks("this function")),
        }
    }

    fn harmonic(&mut self, word: &[i32], argument: Id) -> Result<Expansion> {
        if word != [1] || self.functions.sequences.steps_along(argument, Axis::N).is_none() {
            return Err(self.lacks("this harmonic sum"));
        }
        evaluate(self, argument)?.harmonic_number(self.reach.depth)
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Expansion> {
        let arguments = evaluate_all(self, arguments)?;
        if let Some(constants) =
            arguments.iter().map(Expansion::as_constant).collect::<Option<Vec<_>>>()
        {
            return Ok(Constant::discrete(function, &constants)?.into());
        }
        match (function, &arguments[..]) {
            (Discrete::Factorial, [x]) => self.factorial(x),
            (Discrete::Gamma, [x]) => self.factorial(&x.sub(&Constant::from(1).into())?),
            (Discrete::Binomial, [x, k]) => match self.binomial(x, k) {
                // A binomial has a value where one of its factorials has none.
                Err(error) if error.is_undefined() => Err(self.lacks("this binomial")),
                binomial => binomial,
            },
            _ => Err(self.lacks("this function")),
        }
    }

    fn error_term(&mut self, size: Id) -> Result<Expansion> {
        Ok(Expansion::bounded_by(evaluate(self, size)?.rate()?))
    }
}
