//! Complex constants.

use crate::Constant;
use crate::numeric::Complex;
use genfun_algebra::Additive;
use genfun_series::Rat;
use std::convert::Infallible;

/// A complex constant.
#[derive(Clone, Default)]
pub(crate) struct Value {
    pub re: Constant,
    pub im: Constant,
}

impl Additive for Value {
    fn plus(&self, other: &Value) -> Value {
        self.add(other)
    }

    fn negated(&self) -> Value {
        Value { re: -&self.re, im: -&self.im }
    }

    fn is_written_zero(&self) -> bool {
        self.re.has_no_terms() && self.im.has_no_terms()
    }
}

impl Value {
    pub fn real(re: Constant) -> Value {
        Value { re, im: Constant::default() }
    }

    /// `exp(i angle)`.
    pub fn on_unit_circle(angle: &Constant) -> Value {
        let (re, im) = angle.cos_sin();
        Value { re, im }
    }

    pub fn conjugate(&self) -> Value {
        Value { re: self.re.clone(), im: -&self.im }
    }

    pub fn add(&self, other: &Value) -> Value {
        Value { re: &self.re + &other.re, im: &self.im + &other.im }
    }

    pub fn mul(&self, other: &Value) -> Value {
        Value {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }

    pub fn pow(&self, count: u64) -> Value {
        let multiply = |a: &Value, b: &Value| Ok::<_, Infallible>(a.mul(b));
        let Ok(power) = genfun_series::power(self, count, Value::real(1.into()), multiply);
        power
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Constant {
        &self.re * &self.re + &self.im * &self.im
    }

    /// A power, if the argument, which is about `angle`, is a multiple of pi/12.
    pub fn polar_power(&self, angle: f64, exponent: &Rat) -> Option<Value> {
        if !(self.re.is_exact() && self.im.is_exact() && self.pow(12).im.has_no_terms()) {
            return None;
        }
        let turns = Rat::new((angle * 12.0 / std::f64::consts::PI).round() as i64, 12);
        let size = self.norm().pow(&(exponent / Rat::from(2))).ok()?;
        let direction = Value::on_unit_circle(&Constant::pi().scale(&(turns * exponent)));
        Some(direction.mul(&Value::real(size)))
    }

    pub fn ball(&self, prec: u64) -> Complex {
        Complex { re: self.re.ball(prec), im: self.im.ball(prec) }
    }
}
