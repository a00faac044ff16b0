//! Factorials, binomials, the zeta function and rounding.

use super::{Atom, Constant, afford};
use crate::numeric::special::bernoulli;
use genfun_expr::graph::Discrete;
use genfun_expr::{Error, Result, Special};
use genfun_series::{Int, Rat};

/// The largest argument of the zeta function, in size.
const MAX_ZETA: i64 = 1000;
/// The largest lower index of a binomial whose upper one is irrational.
const MAX_LOWER_INDEX: u64 = 200;

/// `start (start + step) ... (start + (count - 1) step)`.
fn rising(start: &Rat, step: i64, count: &Int) -> Result<Rat> {
    let length = count.log2().exp2();
    afford(length * (start.bits() as f64 + count.bits() as f64))?;
    let (count, stride) = (length.round() as u64, start.den() * Int::from(step));
    let factors = (0..count).map(|k| start.num() + &stride * Int::from(k));
    Ok(Rat::new(Int::product(factors), start.den().pow(count)))
}

fn is_pole_of_gamma(x: &Rat) -> bool {
    x.is_integer() && !x.is_positive()
}

fn double_factorial(x: &Rat) -> Result<Constant> {
    if !x.is_integer() || *x < Rat::from(-1) {
        return Err(Error::unsupported(format!("there is no double factorial of {x}")));
    }
    Ok(rising(x, -2, &(x / Rat::from(2)).ceil())?.into())
}

fn zeta_at(x: &Rat) -> Result<Constant> {
    match x.to_i64().filter(|k| k.unsigned_abs() <= MAX_ZETA as u64) {
        Some(1) => Err(Error::no_value("zeta has a pole at 1")),
        Some(k @ 2..) => Ok(Constant::zeta(k as i32)),
        Some(k) => {
            let (order, numbers) = (k.unsigned_abs(), bernoulli((2 - k) as usize));
            Ok((-&numbers[order as usize + 1] * Rat::from(Int::factorial(order))).into())
        }
        None if x.is_integer() => Err(Error::unsupported(format!("zeta({x}) has no exact form"))),
        None => Ok(Constant::atom(Atom::Special(Special::Zeta, vec![x.clone().into()]))),
    }
}

/// A function that has its own method at rational numbers.
fn continued(
    function: Special,
    x: &Constant,
    at: fn(&Rat) -> Result<Constant>,
) -> Result<Constant> {
    let x = x.settled()?;
    match x.as_rational() {
        Some(value) => at(&value),
        None => Ok(Constant::atom(Atom::Special(function, vec![x]))),
    }
}

/// `x (x - 1) ... (x - k + 1)/k!`, which is 0 for `k < 0`.
fn whole_binomial(x: &Constant, k: &Int) -> Result<Constant> {
    if k.is_negative() {
        return Ok(0.into());
    }
    let falling = match (x.as_rational(), k.to_u64()) {
        (Some(x), _) => rising(&x, -1, k)?.into(),
        (None, Some(k @ ..=MAX_LOWER_INDEX)) => (0..k).map(|i| x - Constant::from(i)).product(),
        _ => {
            return Err(Error::fixed_limit(
                "the lower index in a binomial of an irrational number",
                MAX_LOWER_INDEX,
            ));
        }
    };
    Ok(Constant::scale(&falling, &rising(&Rat::one(), 1, k)?.recip()))
}

fn binomial(x: &Constant, k: &Constant) -> Result<Constant> {
    let whole = |value: &Constant| value.as_rational().filter(Rat::is_integer).map(|k| k.floor());
    let (rest, k) = ((x - k).settled()?, &k.settled()?);
    match (whole(k), whole(&rest)) {
        (Some(_), Some(rest))
            if rest.is_negative() && x.sign().is_some_and(|sign| sign.is_ge()) =>
        {
            Ok(0.into())
        }
        (Some(k), Some(rest)) if !rest.is_negative() => whole_binomial(x, &k.min(rest)),
        (Some(k), _) | (None, Some(k)) => whole_binomial(x, &k),
        (None, None) => {
            let factorial = |x: Constant| Constant::discrete(Discrete::Factorial, &[x]);
            let divisor = factorial(k.clone())? * factorial(rest)?;
            Ok(factorial(x.clone())? * divisor.recip()?)
        }
    }
}

impl Constant {
    /// A function of whole numbers or its continuation, with as many arguments as it takes.
    pub fn discrete(function: Discrete, arguments: &[Constant]) -> Result<Constant> {
        let x = &arguments[0];
        let rational = || {
            let refusal = || Error::unsupported("this function needs a rational argument");
            x.as_rational().ok_or_else(refusal)
        };
        match function {
            Discrete::Gamma => continued(Special::Gamma, x, Constant::gamma),
            Discrete::Factorial => {
                continued(Special::Gamma, &(x + Constant::from(1)), Constant::gamma)
            }
            Discrete::DoubleFactorial => double_factorial(&rational()?),
            Discrete::Zeta => continued(Special::Zeta, x, zeta_at),
            Discrete::Binomial => binomial(x, &arguments[1]),
            Discrete::Arithmetic(function) => {
                let rest = arguments[1..].iter().filter_map(Constant::as_rational);
                Ok(function
                    .apply(&itertools::chain([rational()?], rest).collect::<Vec<_>>())?
                    .into())
            }
            Discrete::Floor => Ok(x.floor()?.into()),
            Discrete::Ceil => Ok((-(-x).floor()?).into()),
            Discrete::Odd | Discrete::Even => {
                let is_odd = x.whole_value()?.map(|whole| whole.is_odd());
                Ok(i32::from(is_odd == Some(function == Discrete::Odd)).into())
            }
        }
    }

    /// The greatest integer that is not above it.
    pub(super) fn floor(&self) -> Result<Int> {
        if let Some(value) = self.as_rational() {
            return Ok(value.floor());
        }
        let nearest = self.precisions().find_map(|prec| self.ball(prec).near_integer());
        let nearest = nearest.ok_or_else(|| Error::limit("a constant is too large to round"))?;
        let gap = self - Constant::from(nearest.clone());
        let is_below = gap.certain_sign("the distance of a constant from an integer")?.is_lt();
        Ok(nearest - Int::from(i32::from(is_below)))
    }

    /// The integer that it equals, or `None` if it certainly is no integer.
    pub(super) fn whole_value(&self) -> Result<Option<Int>> {
        let floor = self.floor()?;
        let fraction = self - Constant::from(floor.clone());
        Ok(fraction.certain_sign("the fractional part of a constant")?.is_eq().then_some(floor))
    }

    /// `zeta(k)` for `k >= 2`.
    pub(crate) fn zeta(k: i32) -> Constant {
        if k % 2 == 1 {
            return Constant::atom(Atom::Zeta(k));
        }
        let factor = bernoulli(k as usize + 1)[k as usize].abs() * Rat::from(2).pow((k - 1).into());
        Constant::atom_power(Atom::Pi, k.into()).scale(&factor)
    }

    /// The gamma function.
    pub fn gamma(x: &Rat) -> Result<Constant> {
        if is_pole_of_gamma(x) {
            return Err(Error::no_value(format!("the gamma function has a pole at {x}")));
        }
        let steps = x.ceil() - Int::one();
        let start = x - Rat::from(steps.clone());
        let factor = match steps.is_negative() {
            true => rising(x, 1, &-steps)?.recip(),
            false => rising(&start, 1, &steps)?,
        };
        let value = if start.is_one() {
            1.into()
        } else if start == Rat::new(1, 2) {
            Constant::atom_power(Atom::Pi, start)
        } else {
            Constant::atom(Atom::Gamma(start))
        };
        Ok(value.scale(&factor))
    }
}
