//! A root of a polynomial, exactly where that is possible.

use crate::numeric::{Ball, Complex, roots::roots};
use crate::value::Value;
use crate::{Constant, Wave};
use genfun_expr::{Error, Result};
use genfun_series::{Poly, Rat};

/// The highest degree of a polynomial whose roots are searched for.
const MAX_DEGREE: usize = 300;
/// The most terms of a polynomial whose value at a root of unity is written exactly.
const EXACT_TERMS: usize = 6;

/// A root of an irreducible polynomial.
pub(super) struct Point {
    /// The place of its polynomial among the factors.
    pub factor: usize,
    pub value: Complex,
    /// The square of its absolute value.
    pub norm: Ball,
    /// Its parts, if the polynomial is linear or quadratic.
    cartesian: Option<Value>,
    /// Its absolute value and its angle, if a power of it is rational.
    polar: Option<(Constant, Constant)>,
}

/// A number with about this many digits that is above a positive one.
pub(super) fn short_above(value: Rat, digits: i64) -> Rat {
    let unit = Rat::from(10).pow((value.log2() * std::f64::consts::LOG10_2).ceil() as i64 - digits);
    (Rat::from((value / &unit).floor()) + Rat::one()) * unit
}

/// The least m for which `x^m` is a rational number modulo `p`, and that number.
fn rational_power(p: &Poly) -> Option<(usize, Rat)> {
    if let Some(&order) = p.cyclotomic_orders().first() {
        return Some((order as usize, Rat::one()));
    }
    let powers =
        std::iter::successors(Some(Poly::one()), |power| Some(power.shift_up(1).div_rem(p).1));
    powers
        .enumerate()
        .skip(1)
        .take(6 * p.degree())
        .take_while(|power| power.1.height() < 4096)
        .find_map(|(m, power)| Some((m, power.as_constant()?)))
}

impl Point {
    /// All roots of `p`.
    pub fn all(p: &Poly, factor: usize, prec: u64) -> Result<Vec<Point>> {
        if p.degree() > MAX_DEGREE {
            return Err(Error::limit(format!(
                "an irreducible denominator has a degree above {MAX_DEGREE}"
            )));
        }
        let power = rational_power(p);
        let point = |value: Complex| {
            let polar = power.as_ref().and_then(|(m, c)| {
                let steps =
                    (value.log().im.to_f64() / std::f64::consts::PI * *m as f64).round() as i64;
                Some((
                    Constant::from(c.abs()).pow(&Rat::new(1, *m)).ok()?,
                    Constant::pi().scale(&Rat::new(steps, *m)),
                ))
            });
            Point { factor, norm: value.norm(), cartesian: cartesian(p, &value), polar, value }
        };
        let found =
            roots(p, prec).ok_or_else(|| Error::precision("roots lie too close together"))?;
        Ok(found.into_iter().map(point).collect())
    }

    fn is_real(&self) -> bool {
        !self.value.im.is_nonzero()
    }

    /// The reciprocal of the absolute value.
    pub fn growth(&self) -> Constant {
        let exact = match (&self.polar, &self.cartesian) {
            (Some((size, _)), _) => size.recip().ok(),
            (_, Some(Value { re, .. })) if self.is_real() => {
                re.scale(&(self.value.re.to_f64().signum() as i64).into()).recip().ok()
            }
            (_, Some(Value { re, im })) => (re * re + im * im).pow(&Rat::new(-1, 2)).ok(),
            _ => None,
        };
        exact.unwrap_or_else(|| Constant::numeric(self.norm.pow(&Rat::new(-1, 2))))
    }

    /// A number with about this many digits that is above [`Point::growth`].
    pub(crate) fn growth_bound(&self, digits: i64) -> Rat {
        short_above(self.norm.pow(&Rat::new(-1, 2)).upper(), digits)
    }

    fn angle(&self) -> Constant {
        let from_parts = |Value { re, im }: &Value| {
            Some(
                (im * re.recip().ok()?).arctan()
                    + if re.sign()?.is_lt() { Constant::pi() } else { Constant::default() },
            )
        };
        let exact = self
            .polar
            .as_ref()
            .map(|polar| polar.1.clone())
            .or_else(|| from_parts(self.cartesian.as_ref()?));
        exact.unwrap_or_else(|| Constant::numeric(self.value.log().im))
    }

    /// The oscillating factors that an amplitude here, and its conjugate at the mirrored point, give.
    pub(crate) fn waves(&self, amplitude: &Value) -> Vec<(Wave, Constant)> {
        if self.is_real() {
            return vec![(
                if self.value.re.sign().is_some_and(|sign| sign.is_lt()) {
                    Wave::Sign
                } else {
                    Wave::One
                },
                amplitude.re.clone(),
            )];
        }
        let (angle, two) = (self.angle(), Rat::from(2));
        vec![
            (Wave::Cos(angle.clone()), amplitude.re.scale(&two)),
            (Wave::Sin(angle), amplitude.im.scale(&two)),
        ]
    }

    /// An interval as a constant, which at a real point is real.
    pub fn numeric(&self, value: Complex) -> Value {
        Value {
            re: Constant::numeric(value.re),
            im: if self.is_real() { Constant::default() } else { Constant::numeric(value.im) },
        }
    }

    /// The value of a polynomial here.
    pub fn substitute(&self, poly: &Poly) -> Value {
        match (poly.as_constant(), &self.cartesian, &self.polar) {
            (Some(value), ..) => Value::real(value.into()),
            (_, Some(root), _) => poly
                .coeffs()
                .into_iter()
                .rev()
                .fold(Value::default(), |sum, c| sum.mul(root).add(&Value::real(c.into()))),
            (_, _, Some((size, angle))) if poly.term_count() <= EXACT_TERMS => {
                poly.terms().fold(Value::default(), |sum, (k, c)| {
                    let (re, im) = angle.scale(&k.into()).cos_sin();
                    sum.add(
                        &Value { re, im }
                            .mul(&Value::real(size.pow(&k.into()).unwrap_or_default().scale(&c))),
                    )
                })
            }
            _ => self.numeric(self.value.substitute(poly)),
        }
    }
}

/// The root of a linear or quadratic polynomial that lies in `value`.
fn cartesian(p: &Poly, value: &Complex) -> Option<Value> {
    let [c, b, a] = [0, 1, 2].map(|k| p.coeff(k) / p.leading());
    if p.degree() != 2 {
        return (p.degree() == 1).then(|| Value::real((-c).into()));
    }
    let centre = -b / (a * Rat::from(2));
    let gap = &centre * &centre - c;
    let offset = if gap.is_negative() {
        value.im.clone()
    } else {
        &value.re - &value.re.like(centre.clone())
    };
    let root = Constant::from(gap.abs()).sqrt().ok()?.scale(&(offset.sign()? as i32).into());
    Some(if gap.is_negative() {
        Value { re: centre.into(), im: root }
    } else {
        Value::real(root + Constant::from(centre))
    })
}
