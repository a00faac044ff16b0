//! A root of a polynomial, by name where the language has one for it.

use crate::constant::Atom;
use crate::numeric::number::{Definition, Number};
use crate::numeric::roots::isolate;
use crate::numeric::{Ball, Complex, decimal_above};
use crate::value::Value;
use crate::{Constant, Wave};
use genfun_expr::{Error, Result};
use genfun_series::{Poly, Rat, Truth};
use std::cmp::Ordering;
use std::f64::consts::PI;

/// The highest degree of a polynomial whose roots are searched for.
const MAX_DEGREE: usize = 300;
/// The most terms of a polynomial whose value at a root of unity is written exactly.
const EXACT_TERMS: usize = 6;
/// Up to this degree, a polynomial in a root is kept term by term, so that sums cancel as written.
const TERMWISE_DEGREE: usize = 24;
/// The most bits in a power of a root that is tested for being rational.
const MAX_POWER_HEIGHT: u64 = 4096;

/// A root of an irreducible polynomial. One above the real axis stands for its conjugate too.
pub(super) struct Point {
    /// The place of its polynomial among the factors.
    pub factor: usize,
    pub root: Number,
    pub value: Complex,
    /// The square of its absolute value.
    pub norm: Ball,
    poly: Poly,
    /// Its parts, if the polynomial is linear or quadratic.
    cartesian: Option<Value>,
    /// Its absolute value and its angle, if a power of it is rational.
    polar: Option<(Constant, Constant)>,
    /// Its angle as a float.
    rough_angle: f64,
}

fn too_close() -> Error {
    Error::precision("singularities lie too close together")
}

/// The least m for which `x^m` is a rational number modulo `p`, and that number.
fn rational_power(p: &Poly) -> Option<(usize, Rat)> {
    if let Some(&order) = p.cyclotomic_orders().first() {
        return Some((order as usize, Rat::one()));
    }
    let next = |power: &Poly| Some(power.shift_up(1).div_rem(p).1);
    std::iter::successors(Some(Poly::one()), next)
        .enumerate()
        .skip(1)
        .take(6 * p.degree())
        .take_while(|power| power.1.height() < MAX_POWER_HEIGHT)
        .find_map(|(m, power)| Some((m, power.as_constant()?)))
}

/// The root of a linear or quadratic polynomial that lies in `value`.
fn cartesian(p: &Poly, value: &Complex) -> Option<Value> {
    let [c, b] = [0, 1].map(|k| p.coeff(k) / p.leading());
    if p.degree() != 2 {
        return (p.degree() == 1).then(|| Value::real((-c).into()));
    }
    let centre = -b / Rat::from(2);
    let gap = &centre * &centre - c;
    let offset = Constant::from(gap.abs()).sqrt().ok()?;
    if gap.is_negative() {
        return Some(Value { re: centre.into(), im: offset });
    }
    let side = (&value.re - value.re.like(centre.clone())).sign()?;
    Some(Value::real(offset.scale(&(side as i32).into()) + Constant::from(centre)))
}

impl Point {
    /// The roots of `p` that are not below the real axis.
    pub fn all(p: &Poly, factor: usize, prec: u64) -> Result<Vec<Point>> {
        if p.degree() > MAX_DEGREE {
            let message = format!("an irreducible denominator has a degree above {MAX_DEGREE}");
            return Err(Error::limit(message));
        }
        let rectangles = isolate(p).ok_or_else(|| Error::undecided(too_close().message))?;
        let (power, mut points) = (rational_power(p), Vec::new());
        for rectangle in rectangles.into_iter().filter(|z| z.im.sign() != Some(Ordering::Less)) {
            let root = Number::from(Definition::Root(rectangle, p.coeffs()));
            let value = root.ball(prec);
            let rough_angle = value.angle().ok_or_else(too_close)?;
            let polar = power.as_ref().and_then(|(m, c)| {
                let steps = (rough_angle / PI * *m as f64).round() as i64;
                let size = Constant::from(c.abs()).pow(&Rat::new(1, *m)).ok()?;
                Some((size, Constant::pi().scale(&Rat::new(steps, *m))))
            });
            let (norm, cartesian, poly) = (value.norm(), cartesian(p, &value), p.clone());
            points.push(Point { factor, root, value, norm, poly, cartesian, polar, rough_angle });
        }
        Ok(points)
    }

    pub fn is_real(&self) -> bool {
        self.value.is_real()
    }

    fn is_negative(&self) -> bool {
        self.is_real() && self.rough_angle > 0.0
    }

    /// The reciprocal of the absolute value.
    pub fn growth(&self) -> Result<Constant> {
        let exponent = Rat::new(-1, 2);
        match (&self.polar, &self.cartesian) {
            (Some((size, _)), _) => size.recip(),
            (_, Some(root)) if self.is_negative() => (-&root.re).recip(),
            (_, Some(root)) if self.is_real() => root.re.recip(),
            (_, Some(root)) => root.norm().pow(&exponent),
            (None, None) => {
                let norm = Constant::atom(Atom::Norm(self.root.clone()));
                let is_one = (&norm - Constant::from(1)).zero_test().is_yes();
                if is_one { Ok(1.into()) } else { norm.pow(&exponent) }
            }
        }
    }

    /// A number with this many digits that is above [`Point::growth`].
    pub fn growth_bound(&self, digits: usize) -> Result<Rat> {
        let growth = self.norm.pow(&Rat::new(-1, 2)).upper().ok_or_else(too_close)?;
        Ok(decimal_above(&growth, digits))
    }

    /// With the polynomial `q(x^k)` for the greatest k: k, q, and the root of q that this gives.
    fn deflated(&self) -> (usize, Poly, Complex) {
        let stride = self.poly.stride();
        let coeffs: Vec<Rat> = self.poly.coeffs().into_iter().step_by(stride).collect();
        (stride, Poly::from_rats(&coeffs), self.value.substitute(&Poly::one().shift_up(stride)))
    }

    /// Whether the same power of both points is one number, up to its sign and conjugation.
    ///
    /// Both powers are roots of q, and a convex set on which `q'` keeps off 0 has only one.
    fn is_rotation_of(&self, other: &Point) -> bool {
        let ((stride, q, a), (other_stride, other_q, b)) = (self.deflated(), other.deflated());
        let is_same_root = |b: Complex| {
            let hull = a.widened((&a - &b).magnitude());
            hull.substitute(&q.derivative()).is_nonzero()
        };
        let matches = |b: Complex| is_same_root(b.conjugate()) || is_same_root(b);
        let mirrored = other_q.dilate(&(-1).into());
        stride == other_stride && ((q == mirrored && matches(-&b)) || (q == other_q && matches(b)))
    }

    /// Whether the two have the same absolute value.
    pub fn shares_circle(&self, other: &Point) -> Result<Truth> {
        let squared = |point: &Point| point.growth()?.pow(&(-2).into());
        let gap = squared(self)? - squared(other)?;
        let is_plain = gap.has_no_terms() || self.is_rotation_of(other);
        Ok(if is_plain { Truth::Yes } else { gap.zero_test() })
    }

    fn angle(&self) -> Result<Constant> {
        match (&self.polar, &self.cartesian) {
            (Some((_, angle)), _) => Ok(angle.clone()),
            (_, Some(Value { re, im })) => {
                let is_left = re.certain_sign("the real part of a singularity")?.is_lt();
                Ok((im * re.recip()?).arctan() + Constant::pi().scale(&i32::from(is_left).into()))
            }
            (None, None) => Ok(Constant::atom(Atom::Im(self.root.log(self.rough_angle)))),
        }
    }

    /// The angle here of the product of `1 - z/r` over the other roots r, continued from 0.
    ///
    /// Along the ray from 0, each factor keeps to the principal branch.
    pub fn continued_angle<'a>(&self, roots: impl Iterator<Item = &'a Point>) -> Result<f64> {
        let mut sum = 0.0;
        for other in roots {
            let above = (!std::ptr::eq(other, self)).then(|| other.value.clone());
            let below = (!other.is_real()).then(|| other.value.conjugate());
            for root in above.into_iter().chain(below) {
                sum += (root.like(1) - &self.value / &root).angle().ok_or_else(too_close)?;
            }
        }
        Ok(sum)
    }

    /// The oscillating factors that an amplitude here, and its conjugate below, give.
    pub fn waves(&self, amplitude: &Value) -> Result<Vec<(Wave, Constant)>> {
        if self.is_real() {
            let wave = if self.is_negative() { Wave::Sign } else { Wave::One };
            return Ok(vec![(wave, amplitude.re.clone())]);
        }
        let (angle, two) = (self.angle()?, Rat::from(2));
        Ok(vec![
            (Wave::Cos(angle.clone()), amplitude.re.scale(&two)),
            (Wave::Sin(angle), amplitude.im.scale(&two)),
        ])
    }

    /// The value here of a function that is real on the real axis, as a constant.
    pub fn parts(&self, number: impl Into<Number>) -> Value {
        let number = number.into();
        let ball = number.ball(self.norm.precision());
        let part =
            |atom: Atom, is_zero: bool| if is_zero { 0.into() } else { Constant::atom(atom) };
        Value {
            re: part(Atom::Re(number.clone()), ball.re.is_exact_zero()),
            im: part(Atom::Im(number), ball.is_real() || self.is_real()),
        }
    }

    /// The value of a polynomial here, as a number without a name.
    pub fn number(&self, poly: &Poly) -> Number {
        Definition::Polynomial(self.root.clone(), poly.coeffs()).into()
    }

    /// The value of a polynomial here.
    pub fn substitute(&self, poly: &Poly) -> Result<Value> {
        let polar = self.polar.as_ref().filter(|_| poly.term_count() <= EXACT_TERMS);
        let is_termwise = polar.is_some() || self.poly.degree() <= TERMWISE_DEGREE;
        if !is_termwise && poly.degree() > 0 {
            let primitive = poly.primitive();
            let content = poly.leading() / primitive.leading();
            return Ok(self.parts(self.number(&primitive)).mul(&Value::real(content.into())));
        }
        let mut sum = Value::default();
        for (k, c) in poly.terms() {
            let power = match (&self.cartesian, polar) {
                _ if k == 0 => Value::real(1.into()),
                (Some(root), _) => root.pow(k as u64),
                (_, Some((size, angle))) => {
                    let direction = Value::on_unit_circle(&angle.scale(&k.into()));
                    direction.mul(&Value::real(size.pow(&k.into())?))
                }
                _ if self.is_real() => self.parts(self.root.clone()).pow(k as u64),
                _ => self.parts(self.number(&Poly::one().shift_up(k))),
            };
            sum = sum.add(&power.mul(&Value::real(c.into())));
        }
        Ok(sum)
    }
}
