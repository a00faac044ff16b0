//! Singularity analysis (Flajolet and Odlyzko, "Singularity analysis of generating functions").
//!
//! The candidates are the roots of the denominators and of the polynomials under roots and
//! logarithms. They are taken circle by circle, outwards, and no further than the first branch point.

mod factor;
mod local;
mod point;
mod transfer;

pub use factor::Analytic;

use crate::constant::DEFAULT_DIGITS;
use crate::numeric::precision_for;
use crate::value::Value;
use crate::{Constant, Expansion, Scale, Wave};

use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Kind, Monomial, Tower};
use genfun_series::{Poly, Rat, RatFun};
use local::Local;
use point::{Point, short_above};
use std::cmp::Ordering;

/// How often a derivative is taken to get rid of integrals.
const MAX_INTEGRALS: i64 = 8;
/// The highest order of a pole.
const MAX_POLE_ORDER: usize = 300;

/// How far an expansion goes.
pub struct Reach<'a> {
    /// The number of orders at a branch point.
    pub depth: usize,
    /// Circles whose terms are exponentially below this are left to the error term.
    pub floor: Option<&'a Scale>,
    /// The digits of constants that have no exact form.
    pub digits: Option<usize>,
}

/// An irreducible polynomial at whose roots the function may be singular.
struct Factor {
    /// It is 1 at 0.
    poly: Poly,
    pole_order: usize,
    branches: bool,
    essential: bool,
}

fn refusal(reason: &str) -> Error {
    Error::unsupported(format!("singularity analysis does not apply: {reason}"))
}

fn factors(tower: &Tower, f: &Element) -> Result<Vec<Factor>> {
    let mut found: Vec<Factor> = Vec::new();
    let mut note = |poly: &Poly, is_pole: bool, branches: bool| {
        for (poly, order) in poly
            .factors()
            .map_err(|_| Error::limit(format!("a denominator is past the limit for factoring: degree {} without cyclotomic factors", Poly::MAX_FACTORED_DEGREE)))?
            .into_iter()
            .filter(|factor| factor.0.valuation() == 0)
        {
            let poly = poly.scale(&poly.coeff(0).recip());
            let at = found.iter().position(|factor| factor.poly == poly).unwrap_or(found.len());
            found.extend((at == found.len()).then_some(Factor {
                poly,
                pole_order: 0,
                branches: false,
                essential: false,
            }));
            found[at].pole_order = found[at].pole_order.max(if is_pole { order } else { 0 });
            found[at].branches |= branches;
            found[at].essential |= !is_pole && !branches;
        }
        Ok::<_, Error>(())
    };
    f.terms().try_for_each(|(_, c)| note(c.den(), true, false))?;
    for kind in tower.kinds(f) {
        match kind {
            Kind::Log(p) => note(p, false, true)?,
            Kind::Radical(base) => note(
                base.as_rational().ok_or_else(|| refusal("it has a root inside a root"))?.num(),
                false,
                true,
            )?,
            Kind::Exp(x) | Kind::Sin(x) | Kind::Cos(x) => note(
                x.as_rational()
                    .ok_or_else(|| refusal("exp, sin or cos has an argument that is not rational"))?
                    .den(),
                false,
                false,
            )?,
            Kind::Integral(_) => {
                return Err(refusal(
                    "it multiplies an integral or a polylogarithm by another function",
                ));
            }
            Kind::Root(_) => return Err(refusal("it is algebraic of a degree above 2")),
            Kind::Solution => {
                return Err(refusal("it is known only through a differential equation"));
            }
        }
    }
    if found.iter().any(|factor| factor.pole_order > MAX_POLE_ORDER) {
        return Err(Error::limit(format!("a pole has an order above {MAX_POLE_ORDER}")));
    }
    Ok(found)
}

/// Whether the singularities of `f` are among the roots of polynomials that stand in it.
pub fn has_known_singularities(tower: &Tower, f: &Element) -> bool {
    factors(tower, f).is_ok()
}

/// A function without integrals whose coefficients are those of `f` times a polynomial in n, and that
/// polynomial. `z d/dz - m` multiplies them by `n - m`, and takes one integral off `z^m` times integrals.
fn without_integrals(tower: &Tower, f: &Element) -> Result<(Element, Expansion)> {
    let (mut f, mut weight) = (f.clone(), Expansion::from(Constant::from(1)));
    for _ in 0..MAX_INTEGRALS {
        let last_integral = |monomial: &Monomial| {
            monomial
                .iter()
                .map(|(place, exponent)| (*place, exponent.clone()))
                .rfind(|entry| matches!(tower.kind(entry.0), Kind::Integral(_)))
        };
        let terms = f.terms().filter_map(|(monomial, c)| Some((last_integral(monomial)?, c)));
        let Some((_, c)) = terms.max_by(|a, b| a.0.cmp(&b.0)) else { break };
        let power = Rat::from(c.valuation());
        let slope = tower.mul(&tower.derivative(&f)?, &RatFun::x().into())?;
        f = tower.sub(&slope, &f.scale(&power))?;
        let n = Expansion::term(Scale::power(1, 0), Wave::One, 1.into());
        weight = weight.mul(&n.add(&Constant::from(-power).into()))?;
    }
    Ok((f, weight))
}

/// The expansion of the coefficients of `f`, or of its product with an analytic factor.
pub fn expand_coefficients(
    tower: &Tower,
    f: &Element,
    analytic: Option<&Analytic>,
    reach: &Reach,
) -> Result<Expansion> {
    let (f, divisor) = without_integrals(tower, f)?;
    let factors = factors(tower, &f)?;
    if factors.is_empty() && f.as_rational().is_none() {
        return Err(refusal("the function has no singularity"));
    }
    for scale in [1, 4, 16, 64] {
        match by_circles(
            tower,
            &f,
            analytic,
            &factors,
            reach,
            scale * precision_for(reach.digits.unwrap_or(DEFAULT_DIGITS)),
        ) {
            Err(error) if error.needs_precision() => {}
            result => return result?.mul(&divisor.pow(&(-1).into(), reach.depth)?),
        }
    }
    Err(refusal("it cannot be decided whether a singularity is removable"))
}

fn by_circles(
    tower: &Tower,
    f: &Element,
    analytic: Option<&Analytic>,
    factors: &[Factor],
    reach: &Reach,
    prec: u64,
) -> Result<Expansion> {
    let mut points = Vec::new();
    for (at, factor) in factors.iter().enumerate() {
        points.extend(Point::all(&factor.poly, at, prec)?);
    }
    points.sort_by_cached_key(|point| point.norm.upper());
    let mut locals: Vec<Option<Local>> = factors.iter().map(|_| None).collect();
    let mut sum = Expansion::default();
    let logs = f.terms().map(|(monomial, _)| local::log_count(tower, monomial)).max().unwrap_or(0);
    for circle in points.chunk_by(|a, b| !(&a.norm - &b.norm).is_nonzero()) {
        let on_circle = || circle.iter().map(|point| &factors[point.factor]);
        let (branches, essential) =
            (on_circle().any(|factor| factor.branches), on_circle().any(|factor| factor.essential));
        let order = on_circle().map(|factor| factor.pole_order).max().unwrap_or(0) as i64;
        let base = circle
            .iter()
            .map(Point::growth)
            .min_by_key(|base| !base.is_exact())
            .unwrap_or_default();
        let bound = Scale { base, ..Scale::power(order - 1, if branches { logs } else { 0 }) };
        if let Some(&(last, ..)) = sum.terms().last() {
            let is_rounded = sum.terms().iter().any(|term| !term.0.base.is_exact());
            let is_negligible = reach.floor.map_or_else(
                || is_rounded || bound.cmp_rate(&Scale::power(0, 0)).is_lt(),
                |floor| bound.cmp_rate(floor).is_lt(),
            );
            if essential || is_negligible {
                return Ok(sum.cut(&if essential || !bound.base.is_exact() {
                    between(&circle[0], last, reach.floor)
                } else {
                    bound
                }));
            }
        }
        if essential {
            return Err(refusal(
                "the dominant singularity is essential, which needs the saddle-point method",
            ));
        }
        // Powers of 1 - z/r below this one are expanded.
        let top = if branches { reach.depth as i64 - order } else { 0 };
        sum = if branches { sum.cut(&bound.with_power((-top - 1).into(), logs)) } else { sum };
        for point in circle.iter().filter(|point| point.value.im.sign() != Some(Ordering::Less)) {
            let local = match &mut locals[point.factor] {
                Some(local) => local,
                empty => empty.insert(Local::new(tower, f, &factors[point.factor].poly, top)?),
            };
            let base = Some(point.growth())
                .filter(Constant::is_exact)
                .unwrap_or_else(|| bound.base.clone());
            let terms = local.at(point, &points, factors)?;
            for ((exponent, logs), amplitude) in analytic.map_or(Ok(terms.clone()), |analytic| {
                times_analytic(&terms, analytic, point, top, top + order)
            })? {
                for (scale, weight) in
                    transfer::coefficients(&-exponent, logs, branches.then_some(-top - 1))?
                {
                    point.waves(&amplitude).into_iter().for_each(|(wave, c)| {
                        sum.add_term(
                            Scale { base: base.clone(), ..scale.clone() },
                            wave,
                            c * &weight,
                        )
                    });
                }
            }
        }
        if let Some(analytic) = analytic.filter(|_| sum.size().is_some()) {
            let next = points
                .iter()
                .find(|point| (&point.norm - &circle[0].norm).sign() == Some(Ordering::Greater));
            return beyond(analytic, &circle[0], next).map(|rest| sum.cut(&rest));
        } else if branches {
            break;
        }
        if std::ptr::eq(&circle[circle.len() - 1], &points[points.len() - 1])
            && f.as_rational().is_none()
        {
            // The rest is entire, so its coefficients fall faster than any exponential.
            let base = Constant::from(
                Rat::from(2).pow(circle[0].growth_bound(3).log2().floor().min(0.0) as i64 - 1),
            );
            return sum
                .size()
                .map(|_| sum.cut(&Scale { base, ..Scale::power(0, 0) }))
                .ok_or_else(|| refusal("the function has no singularity"));
        }
    }
    if analytic.is_some() {
        Err(refusal("the singularities of a factor cannot be located"))
    } else {
        Ok(sum)
    }
}

type Terms = Vec<((Rat, u32), Value)>;

/// The singular terms below `u^top` of a product, from `len` terms of the analytic factor.
fn times_analytic(
    terms: &Terms,
    analytic: &Analytic,
    point: &Point,
    top: i64,
    len: i64,
) -> Result<Terms> {
    let series = analytic
        .expand_at(&point.value, len.max(1) as usize)
        .filter(|series| series[0].is_nonzero())
        .ok_or_else(|| {
            refusal("a factor is singular, or may vanish, at the dominant singularity")
        })?;
    let products = itertools::iproduct!(terms, series.into_iter().zip(0..)).map(
        |(((exponent, logs), amplitude), (c, k))| {
            ((exponent + Rat::from(k), *logs), amplitude.mul(&point.numeric(c)))
        },
    );
    Ok(products
        .filter(|((exponent, logs), _)| {
            *exponent < top.into()
                && (exponent.is_negative() || !exponent.is_integer() || *logs > 0)
        })
        .collect())
}

/// The rate that a circle between two points gives, if the factor is analytic up to it.
fn beyond(analytic: &Analytic, point: &Point, next: Option<&Point>) -> Result<Scale> {
    let bases = [(2, 1), (8, 7), (32, 31), (256, 255)].into_iter().map(|(above, below)| {
        short_above(
            point.growth_bound(8) * Rat::new(below, above),
            (above as f64).log10().ceil() as i64 + 1,
        )
    });
    let mut bases = bases.filter(|base| next.is_none_or(|next| next.growth_bound(8) < *base));
    let base = bases.find(|base| analytic.is_analytic_within(&base.recip())).ok_or_else(|| {
        refusal("a factor is not shown to be analytic beyond the dominant singularity")
    })?;
    Ok(Scale { base: base.into(), ..Scale::power(0, 0) })
}

/// An exponential with a short base, above the growth that a point brings and below `last`.
fn between(point: &Point, last: &Scale, floor: Option<&Scale>) -> Scale {
    let with_digits =
        |digits: i64| Scale { base: point.growth_bound(digits).into(), ..Scale::power(0, 0) };
    let is_below = |scale: &Scale| {
        scale.cmp_rate(last).is_lt() && floor.is_none_or(|floor| scale.cmp_rate(floor).is_lt())
    };
    (2..40).map(with_digits).find(is_below).unwrap_or_else(|| with_digits(40))
}
