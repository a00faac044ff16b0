//! Powers, elementary functions and polylogarithms of a series.

use super::{Puiseux, Window, no_series, z};
use crate::{Symbol, Symbolic};
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Elementary, Rat, SeriesError};

/// Up to this exponent, a natural power is found by squaring, which divides by no coefficient.
const SQUARED_POWER: i64 = 64;

impl Puiseux {
    /// The first term `c z^v`, and the h with which the series is `c z^v (1 + h)`.
    fn relative(&self) -> Result<(Rat, Symbolic, Puiseux)> {
        let (power, c) = self.leading()?;
        let later = self.terms.iter().filter(|term| term.0 > power).cloned();
        let h = Puiseux::new(later, self.precision.clone())
            .ending_like(self)
            .shift(&-&power)
            .scale(&c.recip()?);
        Ok((power, c, h))
    }

    /// The quotient.
    pub fn div(&self, divisor: &Puiseux, window: Window) -> Result<Puiseux> {
        self.mul(&divisor.power(&(-1).into(), window)?, window)
    }

    /// The power with an exponent that does not depend on z.
    pub fn power(&self, exponent: &Symbolic, window: Window) -> Result<Puiseux> {
        if let Some(value) = self.as_constant() {
            return Ok(Puiseux::constant(value.power(exponent)?));
        }
        let rational = exponent.as_rational();
        if let Some(count @ 0..=SQUARED_POWER) = rational.as_ref().and_then(Rat::to_i64) {
            let multiply = |a: &Puiseux, b: &Puiseux| a.mul(b, window);
            return genfun_series::power(self, count as u64, Puiseux::number(1), multiply);
        }
        if let (Some(exponent), [], Some(order)) = (&rational, self.terms(), self.precision())
            && exponent.is_positive()
        {
            return Ok(Puiseux::unknown(order * exponent));
        }
        let (power, c, h) = self.relative()?;
        let whole = exponent.scale(&power);
        let shift = whole.rational_summand();
        let factor = c.power(exponent)? * z().power(&(whole - Symbolic::from(shift.clone())))?;
        Ok(h.small_power(exponent, window)?.scale(&factor).shift(&shift))
    }

    /// The power with a series as its exponent.
    pub fn raised(&self, exponent: &Puiseux, window: Window) -> Result<Puiseux> {
        match exponent.as_constant() {
            Some(exponent) => self.power(&exponent, window),
            None => self.log(window)?.mul(exponent, window)?.exp(window),
        }
    }

    /// The constant term and the rest, for a function that has no series at infinity.
    pub fn around(&self, function: &str) -> Result<(Symbolic, Puiseux)> {
        self.check_ordered()?;
        match self.centred()? {
            Some((centre, h)) if !centre.has(&Symbol::Variable) => Ok((centre, h)),
            _ => Err(no_series(&format!("the argument of {function} tends to infinity"))),
        }
    }

    /// The exponential. That of a multiple of `log(z)` is a power of z.
    pub fn exp(&self, window: Window) -> Result<Puiseux> {
        let refusal = || no_series("the argument of exp tends to infinity");
        self.check_ordered()?;
        let (centre, h) = self.centred()?.ok_or_else(refusal)?;
        let power = centre.derivative(&Symbol::Variable)? * z();
        if power.has(&Symbol::Variable) {
            return Err(refusal());
        }
        let shift = power.rational_summand();
        let factor = (centre - z().log()?.scale(&shift)).exp()?;
        Ok(h.small_exp(window)?.scale(&factor).shift(&shift))
    }

    /// The logarithm.
    pub fn log(&self, window: Window) -> Result<Puiseux> {
        if self.order().is_none() {
            return Err(Error::no_value("the logarithm of 0 is not defined"));
        }
        let (power, c, h) = self.relative()?;
        let start = Puiseux::constant(c.log()? + z().log()?.scale(&power));
        let slope = h.derivative()?.mul(&h.small_power(&(-1).into(), window)?, window)?;
        Ok(start.add(&slope.integral()?))
    }

    /// The cosine and the sine, by Euler's formula.
    pub fn cos_sin(&self, window: Window) -> Result<(Puiseux, Puiseux)> {
        self.check_ordered()?;
        let refusal = || no_series("the argument of sin or cos tends to infinity");
        let (centre, h) = self.centred()?.ok_or_else(refusal)?;
        let (i, half) = (Symbolic::imaginary(), Rat::new(1, 2));
        let (up, down) = (h.scale(&i).small_exp(window)?, h.scale(&-&i).small_exp(window)?);
        let (cos, sin) =
            (up.add(&down).scale(&half.clone().into()), down.sub(&up).scale(&i.scale(&half)));
        let (c, s) = centre.cos_sin()?;
        Ok((cos.scale(&c).sub(&sin.scale(&s)), sin.scale(&c).add(&cos.scale(&s))))
    }

    /// `F(self)`, from the value of F at the constant term and the series of `F'(self)`.
    pub fn by_slope(&self, start: Symbolic, slope: &Puiseux, window: Window) -> Result<Puiseux> {
        Ok(Puiseux::constant(start).add(&slope.mul(&self.derivative()?, window)?.integral()?))
    }

    /// An elementary function.
    pub fn apply(&self, function: Elementary, window: Window) -> Result<Puiseux> {
        use Elementary::*;
        if let Some(value) = self.as_constant() {
            return Ok(Puiseux::constant(value.elementary(function)?));
        }
        let (one, half) = (Puiseux::number(1), Symbolic::from(Rat::new(1, 2)));
        let negated = || self.scale(&(-1).into());
        match function {
            Exp => self.exp(window),
            Log => self.log(window),
            Cos => Ok(self.cos_sin(window)?.0),
            Sin => Ok(self.cos_sin(window)?.1),
            Tan => self.cos_sin(window).and_then(|(cos, sin)| sin.div(&cos, window)),
            Cosh => Ok(self.exp(window)?.add(&negated().exp(window)?).scale(&half)),
            Sinh => Ok(self.exp(window)?.sub(&negated().exp(window)?).scale(&half)),
            Tanh => self.apply(Sinh, window)?.div(&self.apply(Cosh, window)?, window),
            Artanh => Ok(one.add(self).log(window)?.sub(&one.sub(self).log(window)?).scale(&half)),
            Arctan | Arsinh if self.centred()?.is_none() => self.at_infinity(function, window),
            Arctan | Arcsin | Arsinh => {
                let (centre, square) = (self.around(function.name())?.0, self.mul(self, window)?);
                let base = if function == Arcsin { one.sub(&square) } else { one.add(&square) };
                let exponent = if function == Arctan { (-1).into() } else { -half };
                self.by_slope(centre.elementary(function)?, &base.power(&exponent, window)?, window)
            }
            Lambert => {
                let (centre, h) = self.around("LambertW")?;
                h.lambert_branch(&centre, false, window)
            }
        }
    }

    /// The arc tangent or the area sine of a series with a pole.
    fn at_infinity(&self, function: Elementary, window: Window) -> Result<Puiseux> {
        let sign = self.leading()?.1.sign().ok_or_else(|| {
            Error::unsupported(format!("{} depends on the sign of a parameter", function.name()))
        })?;
        let sign = Symbolic::from(sign as i32);
        let size = self.scale(&sign);
        let value = if function == Elementary::Arctan {
            let right_angle = Symbolic::pi()?.scale(&Rat::new(1, 2));
            let reciprocal = size.power(&(-1).into(), window)?;
            Puiseux::constant(right_angle).sub(&reciprocal.apply(function, window)?)
        } else {
            let square = size.mul(&size, window)?.add(&Puiseux::number(1));
            size.add(&square.power(&Rat::new(1, 2).into(), window)?).log(window)?
        };
        Ok(value.scale(&sign))
    }

    /// The branch of Lambert's W at `centre + self` that has the value w at the centre, which is
    /// not the branch point. It inverts `(w + u) exp(w + u) - centre`.
    pub fn lambert(&self, centre: &Symbolic, w: &Symbolic, window: Window) -> Result<Puiseux> {
        if (w + Symbolic::from(1)).is_certain_zero("the distance from the branch point")? {
            return Err(Error::unsupported("LambertW has a branch point there"));
        }
        let exp_w = if w.is_zero() { 1.into() } else { centre.over(w)? };
        let (start, u) = (Puiseux::constant(w.clone()), Puiseux::variable());
        let image = start.add(&u).mul(&u.exp(window)?, window)?.sub(&start).scale(&exp_w);
        Ok(start.add(&image.revert(window)?.compose(self, window)?))
    }

    /// `HPL(word, self)`, as an iterated integral from the constant term.
    pub fn polylog(&self, word: &[i8], window: Window) -> Result<Puiseux> {
        let (one, Some((&letter, inner))) = (Puiseux::number(1), word.split_first()) else {
            return Ok(Puiseux::number(1));
        };
        let sign = Symbolic::from(i32::from(letter));
        let divisor = if letter == 0 { self.clone() } else { one.sub(&self.scale(&sign)) };
        if inner.is_empty() {
            return Ok(divisor.log(window)?.scale(&-sign));
        }
        let (centre, h) = self.around("a polylogarithm")?;
        let start = centre.polylog(word).map_err(|error| match error.cause {
            Cause::NoValue => Error::unsupported("this polylogarithm is infinite there"),
            _ => error,
        })?;
        match h.order() {
            None => Ok(Puiseux::constant(start)),
            Some(_) if h.terms.is_empty() => Err(SeriesError::Precision.into()),
            Some(_) => {
                self.by_slope(start, &self.polylog(inner, window)?.div(&divisor, window)?, window)
            }
        }
    }
}
