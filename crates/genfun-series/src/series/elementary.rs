//! Elementary functions and polylogarithms of a series.

use super::{Outcome, Series, kept_powers};
use crate::dense::Function;
use crate::{Budget, Int, Poly, Rat, SeriesError};

/// The functions that the others (`sec`, `coth` and so on) are reciprocals of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Elementary {
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Arcsin,
    Arctan,
    Arsinh,
    Artanh,
    /// The principal branch of Lambert's W.
    Lambert,
}

impl Elementary {
    /// The name in the strict form.
    pub fn name(self) -> &'static str {
        match self {
            Elementary::Exp => "exp",
            Elementary::Log => "log",
            Elementary::Sin => "sin",
            Elementary::Cos => "cos",
            Elementary::Tan => "tan",
            Elementary::Sinh => "sinh",
            Elementary::Cosh => "cosh",
            Elementary::Tanh => "tanh",
            Elementary::Arcsin => "arcsin",
            Elementary::Arctan => "arctan",
            Elementary::Arsinh => "arsinh",
            Elementary::Artanh => "artanh",
            Elementary::Lambert => "LambertW",
        }
    }

    /// The only argument at which the value is rational.
    pub fn centre(self) -> Rat {
        i32::from(self == Elementary::Log).into()
    }

    /// The value at the centre.
    pub fn central_value(self) -> Rat {
        i32::from(matches!(self, Elementary::Exp | Elementary::Cos | Elementary::Cosh)).into()
    }
}

impl Series {
    /// Checks that this series, as the argument of `name`, has the constant term `centre`.
    fn check_argument(&self, name: &str, centre: &Rat) -> Result<(), SeriesError> {
        if self.valuation < 0 && !self.looks_zero() {
            return Err(SeriesError::NoSeries(format!("the argument of {name} has a pole there")));
        }
        match self.constant_term()? {
            value if value == *centre => Ok(()),
            value if value.is_zero() => {
                Err(SeriesError::NoSeries(format!("the argument of {name} vanishes there")))
            }
            value => Err(SeriesError::Irrational(format!("{name}({value})"))),
        }
    }

    /// An elementary function of this series.
    pub fn apply(&self, function: Elementary, budget: Budget) -> Outcome {
        use Elementary::*;
        self.check_argument(function.name(), &function.centre())?;
        let f = &self.sub(&Series::constant(function.centre()), budget);
        if f.valuation >= kept_powers(budget) || f.looks_zero() {
            // Only the constant and linear terms of the function reach the kept powers.
            let linear = if matches!(function, Cos | Cosh) { Series::zero() } else { f.clone() };
            let value = Series::constant(function.central_value()).add(&linear, budget);
            return Ok(if f.is_zero() { value } else { value.truncate(2 * f.valuation) });
        }
        let len = f.valuation as usize + f.known_terms(budget);
        let dense = |kernel: Function, f: &Series| {
            Series::build(0, kernel.apply(&f.to_poly(len), len, budget)?, len as i64)
        };
        let wide = budget.with_terms(len);
        let (one, half) = (Series::one(), Rat::new(1, 2));
        let integral_over = |sign: i32, exponent: Rat| {
            let base = one.add(&f.mul(f, budget)?.scale(&sign.into()), budget);
            f.derivative()?.div(&base.pow(&exponent, budget)?, budget)?.integral()
        };
        match function {
            Exp => dense(Function::Exp, f),
            Log => dense(Function::Log, self),
            Tan => dense(Function::Tan, f),
            Lambert => dense(Function::Lambert, f),
            Sin | Cos if f.poly.length() == 1 => {
                trigonometric_series(function, len.div_ceil(f.valuation as usize), budget)?
                    .compose(f, wide)
            }
            Sin | Cos => {
                let tangent = dense(Function::Tan, &f.scale(&half))?;
                let square = tangent.mul(&tangent, wide)?;
                let numerator =
                    if function == Sin { tangent.scale(&2.into()) } else { one.sub(&square, wide) };
                numerator.div(&one.add(&square, wide), wide)
            }
            Sinh | Cosh => {
                let falling = dense(Function::Exp, &f.negated())?;
                let falling = if function == Sinh { falling.negated() } else { falling };
                Ok(dense(Function::Exp, f)?.add(&falling, wide).scale(&half))
            }
            Tanh => {
                let mean = dense(Function::Exp, &f.scale(&2.into()))?.add(&one, wide).scale(&half);
                Ok(one.sub(&one.div(&mean, wide)?, wide))
            }
            Arcsin => integral_over(-1, half),
            Arsinh => integral_over(1, half),
            Arctan => integral_over(1, Rat::one()),
            Artanh => integral_over(-1, Rat::one()),
        }
    }

    /// The harmonic polylogarithm of a word over 0, 1 and -1 that does not end in 0.
    pub fn polylogarithm(&self, word: &[i8], budget: Budget) -> Outcome {
        self.check_argument("the polylogarithm", &Rat::zero()).map_err(|error| match error {
            SeriesError::Irrational(_) => {
                SeriesError::Irrational(format!("a polylogarithm at {}", self.coeff(0)))
            }
            error => error,
        })?;
        if self.looks_zero() && !word.is_empty() {
            return Ok(self.clone());
        }
        let slope = self.derivative()?;
        word.iter().rev().try_fold(Series::one(), |inner, &letter| {
            let divisor = match letter {
                0 => self.clone(),
                _ => Series::one().sub(&self.scale(&i32::from(letter).into()), budget),
            };
            inner.mul(&slope, budget)?.div(&divisor, budget)?.integral()
        })
    }
}

/// The first `len` terms of the sine or cosine.
fn trigonometric_series(function: Elementary, len: usize, budget: Budget) -> Outcome {
    budget.afford((len as f64).powi(2) * (len as f64).log2() / 4.0)?;
    let mut nums = vec![Int::zero(); len];
    let mut weight = Int::one();
    for k in (0..len).rev() {
        budget.check()?;
        if (k % 2 == 1) == (function == Elementary::Sin) {
            nums[k] = if k % 4 < 2 { weight.clone() } else { -&weight };
        }
        weight *= &k.max(1).into();
    }
    Series::build(0, Poly::over(nums, weight), len as i64)
}
