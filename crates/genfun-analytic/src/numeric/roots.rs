//! All complex roots of a polynomial, each in a rectangle that has no other.

use super::{Ball, Complex};
use genfun_series::Poly;
use itertools::Itertools;
use num_complex::Complex64;
use std::ops::{Add, Div, Mul, Sub};

/// The most sweeps in floats, and then at full precision.
const MAX_SWEEPS: [usize; 2] = [400, 40];
/// The bits to which a root is isolated, beyond those that Horner's scheme loses.
const ISOLATION_BITS: u64 = 96;

/// One step of Aberth's iteration for each root. `tidy` may turn a new value down.
fn sweep<C>(coeffs: &[C], roots: &mut [C], [zero, one]: [C; 2], tidy: impl Fn(C) -> Option<C>)
where
    C: Clone + Add<Output = C> + Sub<Output = C> + Mul<Output = C> + Div<Output = C>,
{
    for at in 0..roots.len() {
        let z = roots[at].clone();
        let horner = |(value, slope): (C, C), c: &C| {
            (value.clone() * z.clone() + c.clone(), slope * z.clone() + value)
        };
        let (value, slope) = coeffs.iter().rev().fold((zero.clone(), zero.clone()), horner);
        let others = roots.iter().enumerate().filter(|other| other.0 != at);
        let repulsion = others
            .fold(zero.clone(), |sum, (_, other)| sum + one.clone() / (z.clone() - other.clone()));
        roots[at] = tidy(z.clone() - value.clone() / (slope - value * repulsion)).unwrap_or(z);
    }
}

/// Some root lies within `degree |p/p'|` of any point. Discs that are far apart hold one each, and
/// one that meets an axis of symmetry holds a root on it.
fn certify(p: &Poly, points: &[Complex], prec: u64) -> Option<Vec<Complex>> {
    let slope = p.derivative();
    let radius = |z: &Complex| {
        (z.substitute(p) / z.substitute(&slope)).magnitude() + (p.degree() as f64).log2()
    };
    let discs: Vec<(&Complex, f64)> = points
        .iter()
        .map(|z| Some((z, radius(z))).filter(|disc| disc.1 < z.magnitude() - prec as f64))
        .collect::<Option<_>>()?;
    let apart = discs
        .iter()
        .array_combinations()
        .all(|[a, b]| (a.0 - b.0).widened(a.1.max(b.1) + 4.0).is_nonzero());
    let enclose = |(z, radius): &(&Complex, f64)| {
        let Complex { re, im } = z.widened(*radius);
        if !im.is_nonzero() {
            re.into()
        } else if !re.is_nonzero() && p.stride().is_multiple_of(2) {
            Complex::from(im).turned()
        } else {
            Complex { re, im }
        }
    };
    apart.then(|| discs.iter().map(enclose).collect())
}

/// The bits of arithmetic with which values of `p` near a root keep `prec` bits.
fn working_precision(p: &Poly, prec: u64) -> u64 {
    prec + 2 * (p.degree() as u64 + p.height()) + 64
}

/// The roots of a squarefree `p` with `p(0) != 0`. A real one has the imaginary part 0.
///
/// The same polynomial always gives the same rectangles, so that they can serve as names.
pub fn isolate(p: &Poly) -> Option<Vec<Complex>> {
    let least = ISOLATION_BITS + p.degree() as u64 + 2 * p.height();
    [1, 4, 16].into_iter().find_map(|factor| roots(p, factor * least))
}

/// A smaller rectangle around the root that `rectangle` holds, if possible to `prec` bits.
///
/// With m its midpoint and X the rectangle, the root lies in `m - p(m)/p'(X)`.
pub fn refine(p: &Poly, rectangle: &Complex, prec: u64) -> Complex {
    let (slope, working) = (p.derivative(), working_precision(p, prec));
    let mut best = rectangle.map(|part| part.with_precision(working));
    while best.accuracy() < (working + prec) as f64 / 2.0 {
        let centre = best.centre();
        let next = &centre - centre.substitute(p) / best.substitute(&slope);
        if next.accuracy() < best.accuracy() + 1.0 {
            break;
        }
        best = next;
    }
    best
}

/// The roots to `prec` bits, by Aberth's iteration.
fn roots(p: &Poly, prec: u64) -> Option<Vec<Complex>> {
    let degree = p.degree();
    // The floats work on a scaled polynomial, whose roots have the geometric mean 1 or so.
    let scale = ((p.coeff(0).log2() - p.leading().log2()) / degree as f64).round();
    let size = |(k, c): (usize, genfun_series::Rat)| {
        Complex64::from(
            f64::from(c.num().signum()) * (c.log2() - p.coeff(0).log2() + scale * k as f64).exp2(),
        )
    };
    let coeffs = p.coeffs().into_iter().enumerate().map(size).collect_vec();
    let mut rough = (0..degree)
        .map(|k| Complex64::from_polar(1.0, 0.4 + std::f64::consts::TAU * k as f64 / degree as f64))
        .collect_vec();
    for _ in 0..MAX_SWEEPS[0] {
        let before = rough.clone();
        sweep(&coeffs, &mut rough, [0.0.into(), 1.0.into()], |z| z.is_finite().then_some(z));
        if before.iter().zip(&rough).all(|(a, b)| (a - b).norm() <= 1e-13 * a.norm()) {
            break;
        }
    }
    let working = working_precision(p, prec);
    let lift = |part: f64| Ball::float(part, working).doubled(scale as i64);
    let mut points = rough.iter().map(|z| Complex { re: lift(z.re), im: lift(z.im) }).collect_vec();
    let coeffs = p.coeffs().into_iter().map(|c| points[0].like(c)).collect_vec();
    (0..MAX_SWEEPS[1]).find_map(|_| {
        sweep(&coeffs, &mut points, [0, 1].map(|value| coeffs[0].like(value)), |z| {
            z.magnitude().is_finite().then(|| z.centre())
        });
        certify(p, &points, prec)
    })
}
