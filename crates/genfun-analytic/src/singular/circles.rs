//! The walk over the circles on which singularities lie, outwards.

use super::local::{Local, log_count};
use super::point::Point;
use super::{Analytic, Factor, refusal, transfer};
use crate::numeric::number::{Definition, Taylor};
use crate::numeric::{Complex, decimal_above};
use crate::value::Value;
use crate::{Constant, Expansion, Reach, Scale};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Tower};
use genfun_series::{Rat, Truth};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// The most digits of the base of an error term that lies between two circles.
const MAX_BASE_DIGITS: usize = 40;
/// The digits of a circle's growth from which a smaller base is chosen.
const ROUGH_DIGITS: usize = 8;

/// Amplitudes, by the exponents of u and `log(1/u)`.
type Terms = Vec<((Rat, u32), Value)>;

/// Points that intervals do not tell apart by size. All later points are certainly further out
/// than the first of them.
struct Circle<'a> {
    points: &'a [Point],
    branches: bool,
    essential: bool,
    /// The highest order of a pole.
    order: i64,
}

impl<'a> Circle<'a> {
    /// The innermost circle of points that are sorted by size.
    fn first(points: &'a [Point], factors: &[Factor]) -> Option<Circle<'a>> {
        let nearest = &points.first()?.norm;
        let is_beyond =
            |point: &Point| (&point.norm - nearest).sign().is_some_and(|gap| gap.is_gt());
        let points = &points[..=points.iter().rposition(|point| !is_beyond(point))?];
        let factors = || points.iter().map(|point| &factors[point.factor]);
        Some(Circle {
            points,
            branches: factors().any(|factor| factor.branches),
            essential: factors().any(|factor| factor.essential),
            order: factors().map(|factor| factor.pole_order as i64).max()?,
        })
    }

    /// The reciprocal of the radius, once all points are shown to have it. The simplest point
    /// names it, so that two expansions name it alike.
    fn growth(&self) -> Result<Constant> {
        let mut names = Vec::new();
        for point in self.points {
            let growth = point.growth()?;
            names.push(((!growth.is_exact(), !point.is_real(), growth), point));
        }
        names.sort_by(|a, b| a.0.cmp(&b.0));
        let ((.., growth), simplest) = names.swap_remove(0);
        for (_, point) in names {
            match simplest.shares_circle(point)? {
                Truth::Yes => {}
                Truth::No => return Err(Error::precision("two circles lie too close together")),
                Truth::Unknown => {
                    let message = "it cannot be told which of two singularities is nearer to 0";
                    return Err(Error::undecided(message));
                }
            }
        }
        Ok(growth)
    }

    /// A number with this many digits that is above the growth that any of the points brings.
    fn growth_bound(&self, digits: usize) -> Result<Rat> {
        let larger = |bound: Rat, point: &Point| Ok(bound.max(point.growth_bound(digits)?));
        self.points.iter().try_fold(Rat::zero(), larger)
    }

    /// Whether what it brings is exponentially below a rate.
    fn is_below(&self, rate: &Scale) -> Result<bool> {
        for point in self.points {
            if Scale::exponential(point.growth()?).cmp_rate(rate)?.is_ge() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An exponential with a short base, above what it brings and if possible below some rates.
    fn short_bound(&self, rates: &[&Scale]) -> Result<Scale> {
        let with_digits = |digits| Ok(Scale::exponential(self.growth_bound(digits)?.into()));
        for digits in 2..MAX_BASE_DIGITS {
            let bound: Scale = with_digits(digits)?;
            if rates.iter().all(|rate| bound.cmp_rate(rate).is_ok_and(|order| order.is_lt())) {
                return Ok(bound);
            }
        }
        with_digits(MAX_BASE_DIGITS)
    }
}

/// A function whose coefficients are wanted: `f`, times a factor that is analytic further out.
pub(super) struct Subject<'a> {
    pub tower: &'a Tower,
    pub f: &'a Element,
    pub analytic: Option<&'a Analytic>,
    pub factors: &'a [Factor],
    pub reach: &'a Reach<'a>,
}

impl Subject<'_> {
    /// The expansion, with the singularities located to `prec` bits.
    pub fn expand(&self, prec: u64) -> Result<Expansion> {
        let mut points = Vec::new();
        for (at, factor) in self.factors.iter().enumerate() {
            points.extend(Point::all(&factor.poly, at, prec)?);
        }
        points.sort_by_cached_key(|point| point.norm.upper());
        let (mut sum, mut locals, mut rest) = (Expansion::default(), BTreeMap::new(), &points[..]);
        while let Some(circle) = Circle::first(rest, self.factors) {
            rest = &rest[circle.points.len()..];
            if let Some(error) = self.remainder(&circle, &sum)? {
                return sum.cut(&error);
            }
            sum = self.add_circle(sum, &circle, &points, &mut locals)?;
            let has_singularity = !sum.has_no_terms();
            if let Some(analytic) = self.analytic.filter(|_| has_singularity) {
                return sum.cut(&beyond(analytic, &circle, Circle::first(rest, self.factors))?);
            }
            if circle.branches {
                return Ok(sum);
            }
            if rest.is_empty() && self.f.as_rational().is_none() {
                if !has_singularity {
                    return Err(refusal("the function has no singularity"));
                }
                // The rest is entire, so its coefficients fall faster than any exponential.
                let halvings = circle.growth_bound(3)?.log2().floor().min(0.0) as i64 - 1;
                return sum.cut(&Scale::exponential(Rat::from(2).pow(halvings).into()));
            }
        }
        match self.analytic {
            Some(_) => Err(refusal("the singularities of a factor cannot be located")),
            None => Ok(sum),
        }
    }

    /// The most logarithms that a term at the circle can have.
    fn logs(&self, circle: &Circle) -> i32 {
        let counts = self.f.terms().map(|(monomial, _)| log_count(self.tower, monomial));
        counts.max().filter(|_| circle.branches).unwrap_or(0)
    }

    /// A bound on this circle and all beyond it, if they are left to the error term.
    fn remainder(&self, circle: &Circle, sum: &Expansion) -> Result<Option<Scale>> {
        let terms = sum.terms();
        let Some(&(last, ..)) = terms.last() else { return Ok(None) };
        let is_rounded = terms.iter().any(|term| !term.0.base.is_exact());
        let is_left_out = circle.essential
            || match self.reach.floor {
                Some(floor) => circle.is_below(floor)?,
                None => is_rounded || circle.is_below(&Scale::one())?,
            };
        if !is_left_out {
            return Ok(None);
        }
        let has_name = |point: &Point| point.growth().is_ok_and(|growth| growth.is_exact());
        if !circle.essential
            && circle.points.iter().any(has_name)
            && let Ok(base) = circle.growth()
        {
            return Ok(Some(Scale { base, ..Scale::power(circle.order - 1, self.logs(circle)) }));
        }
        let rates: Vec<&Scale> = std::iter::once(last).chain(self.reach.floor).collect();
        circle.short_bound(&rates).map(Some)
    }

    /// Adds what the points of a circle bring. `locals` has the local expansions, by factor.
    fn add_circle(
        &self,
        mut sum: Expansion,
        circle: &Circle,
        points: &[Point],
        locals: &mut BTreeMap<usize, Local>,
    ) -> Result<Expansion> {
        if circle.essential {
            let reason =
                "the dominant singularity is essential, which needs the saddle-point method";
            return Err(refusal(reason));
        }
        let rate = Scale::exponential(circle.growth()?);
        // Powers of 1 - z/r below this one are expanded.
        let top = if circle.branches { self.reach.depth as i64 - circle.order } else { 0 };
        let floor = circle.branches.then_some(-top - 1);
        if let Some(floor) = floor {
            sum = sum.cut(&rate.with_power(floor.into(), self.logs(circle)))?;
        }
        for point in circle.points {
            let poly = &self.factors[point.factor].poly;
            let local = match locals.entry(point.factor) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => slot.insert(Local::new(self.tower, self.f, poly, top)?),
            };
            let mut terms = local.at(point, points, self.factors)?;
            if let Some(analytic) = self.analytic {
                let series = taylor_series(analytic, point, (top + circle.order).max(1) as usize)?;
                terms = singular_products(&terms, &series, top);
            }
            for ((exponent, logs), amplitude) in terms {
                let waves = point.waves(&amplitude)?;
                let transferred = transfer::coefficients(&-exponent, logs, floor)?;
                for ((scale, weight), (wave, c)) in itertools::iproduct!(&transferred, &waves) {
                    sum.add_term(rate.times(scale), wave.clone(), c * weight)?;
                }
            }
        }
        Ok(sum)
    }
}

/// The first coefficients of an analytic factor at a point r, in powers of `u = 1 - z/r`.
fn taylor_series(analytic: &Analytic, point: &Point, len: usize) -> Result<Vec<Value>> {
    let function = analytic.clone();
    let expand = move |r: &Complex| function.expand_at(r, len);
    let series = Taylor::new(format!("{analytic:?}"), point.root.clone(), expand);
    let coefficient = |k: usize| point.parts(Definition::Coefficient(k, series.clone()));
    if !coefficient(0).ball(point.norm.precision()).is_nonzero() {
        return Err(refusal("a factor is singular, or may vanish, at the dominant singularity"));
    }
    Ok((0..len).map(coefficient).collect())
}

/// The singular terms below `u^top` of a product with a power series.
fn singular_products(terms: &Terms, series: &[Value], top: i64) -> Terms {
    let mut products = Terms::new();
    for (((exponent, logs), amplitude), (k, c)) in
        itertools::iproduct!(terms, series.iter().enumerate())
    {
        let exponent = exponent + Rat::from(k);
        let is_singular = exponent.is_negative() || !exponent.is_integer() || *logs > 0;
        if is_singular && exponent < top.into() {
            products.push(((exponent, *logs), amplitude.mul(c)));
        }
    }
    products
}

/// The rate that a circle between two others gives, if the factor is analytic up to it.
fn beyond(analytic: &Analytic, circle: &Circle, next: Option<Circle>) -> Result<Scale> {
    let growth = circle.growth_bound(ROUGH_DIGITS)?;
    let least = next.map_or(Ok(Rat::zero()), |next| next.growth_bound(ROUGH_DIGITS))?;
    // The base is this much smaller than the growth, and has these digits.
    for (part, digits) in [(2, 2), (8, 2), (32, 3), (256, 4)] {
        let base = decimal_above(&(&growth * Rat::new(part - 1, part)), digits);
        if base > least && analytic.is_analytic_within(&base.recip()) {
            return Ok(Scale::exponential(base.into()));
        }
    }
    Err(refusal("a factor is not shown to be analytic beyond the dominant singularity"))
}
