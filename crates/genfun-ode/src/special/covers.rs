//! Arguments from the differences of exponents, above all for Gauss's equation.
//!
//! Where an argument takes one of the values 0, 1 and infinity n times, the difference of the
//! exponents is n times that of Gauss's equation. So singular places whose differences are in the
//! right ratios are tried as the zeros and the poles. The value 1 is then taken at the other
//! singular places, or where the derivative is 0.

use super::numbers::int;
use super::places::Place;
use super::pullback::Invariant;
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The highest degree of an argument.
pub(super) const MAX_DEGREE: i64 = 12;
/// The most singular places.
const MAX_PLACES: usize = 7;
/// The most choices of zeros and poles that are tried for one degree.
const MAX_CHOICES: usize = 100;

/// A singular place with the square of its difference of exponents.
struct Point {
    place: Place,
    square: Symbolic,
}

impl Point {
    /// Whether it may be a mere critical point of the argument.
    fn may_be_apparent(&self) -> bool {
        let difference = self.square.as_rational().filter(|own| own.is_positive());
        difference.and_then(|own| own.root(2)).is_some_and(|own| own.is_integer() && !own.is_one())
    }
}

/// The points over one value, by their numbers, with their multiplicities.
type Fibre = Vec<(usize, i64)>;

/// The regular singular places of an equation in which conjugate points have the same exponents.
pub(super) struct Covers<'a> {
    x: &'a Symbol,
    points: Vec<Point>,
}

impl<'a> Covers<'a> {
    pub fn of(invariant: &'a Invariant) -> Result<Option<Covers<'a>>> {
        let Invariant { x, r, poles } = invariant;
        let mut points = Vec::new();
        for pole in poles.iter().filter(|pole| !pole.is_irregular()) {
            let Some(square) = pole.squared_difference(r, x)? else { return Ok(None) };
            points.push(Point { place: pole.place.clone(), square });
        }
        Ok((points.len() <= MAX_PLACES).then_some(Covers { x, points }))
    }

    /// The ways to add later points to a fibre, which raise its degree by `missing`.
    fn completions(&self, fibre: Fibre, missing: i64) -> Vec<Fibre> {
        if missing == 0 {
            return vec![fibre];
        }
        let later = fibre.last().map_or(0, |last| last.0 + 1)..self.points.len();
        let degree = |at: usize, count: i64| count * self.points[at].place.degree();
        let fits = |&(at, count): &(usize, i64)| {
            let scaled =
                |at: usize, count: i64| self.points[at].square.scale(&(count * count).into());
            degree(at, count) <= missing
                && fibre.first().is_none_or(|&(first, own)| scaled(first, count) == scaled(at, own))
        };
        let complete = |(at, count): (usize, i64)| {
            self.completions([&fibre[..], &[(at, count)]].concat(), missing - degree(at, count))
        };
        later.cartesian_product(1..=missing).filter(fits).flat_map(complete).collect()
    }

    fn polynomial(&self, fibre: &Fibre) -> Result<Symbolic> {
        let power =
            |&(at, count): &(usize, i64)| self.points[at].place.polynomial().pow(&count.into());
        fibre.iter().map(power).product()
    }

    /// The polynomials of the fibres of a degree.
    pub fn numerators(&self, degree: i64) -> Result<Vec<Symbolic>> {
        let fibres = self.completions(Fibre::new(), degree);
        fibres.iter().take(MAX_CHOICES).map(|fibre| self.polynomial(fibre)).collect()
    }

    /// The function with these zeros and poles, scaled in each way that may be right.
    fn with_fibres(&self, zeros: &Fibre, poles: &Fibre) -> Result<Vec<Symbolic>> {
        let f = self.polynomial(zeros)?.over(&self.polynomial(poles)?)?;
        let is_used = |at: usize| zeros.iter().chain(poles).any(|own| own.0 == at);
        let others = self.points.iter().enumerate().filter(|own| !is_used(own.0));
        let (apparent, certain): (Vec<_>, Vec<_>) =
            others.map(|own| own.1).partition(|point| point.may_be_apparent());
        let is_ordinary = |place: &Place| self.points.iter().all(|point| point.place != *place);
        let value = |place: &Place| place.value(&f, self.x).filter(|value| !value.is_zero());

        let mut ones = certain.iter().map(|point| value(&point.place)).collect_vec();
        if !ones.iter().all_equal() {
            return Ok(Vec::new());
        }
        let critical = Place::critical(&f, self.x)?.into_iter().filter(is_ordinary);
        ones.extend(critical.filter(|place| *place != Place::Infinity).map(|place| value(&place)));
        if ones.is_empty() {
            ones.extend(
                apparent.iter().map(|point| &point.place).chain([&Place::Infinity]).map(value),
            );
        } else if !ones.iter().all_equal() {
            return Ok(Vec::new());
        }
        ones.into_iter().flatten().sorted().dedup().map(|one| f.over(&one)).collect()
    }

    /// The candidates of a degree.
    pub fn of_degree(&self, degree: i64, meter: &Meter) -> Result<Vec<Symbolic>> {
        let fibres = self.completions(Fibre::new(), degree);
        let are_apart = |[a, b]: &[&Fibre; 2]| a.iter().all(|a| b.iter().all(|b| a.0 != b.0));
        let mut found = Vec::new();
        for [zeros, poles] in fibres.iter().array_combinations().filter(are_apart).take(MAX_CHOICES)
        {
            meter.check()?;
            found.extend(self.with_fibres(zeros, poles)?);
        }
        Ok(found)
    }
}

/// The Moebius map that takes the roots of a quadratic to 0 and 1 and a third point to infinity, if
/// these are all the singular places.
pub(super) fn through_conjugates(invariant: &Invariant) -> Result<Option<Symbolic>> {
    let places = invariant.poles.iter().map(|pole| &pole.place);
    let Some((third, pair)) = places.sorted_by_key(|place| place.degree()).collect_tuple() else {
        return Ok(None);
    };
    if (third.degree(), pair.degree()) != (1, 2) {
        return Ok(None);
    }
    let (x, roots) = (&invariant.x, pair.polynomial().roots(&invariant.x)?.found);
    let [(zero, _), (one, _)] = &roots[..] else { return Ok(None) };
    let far = third.parameter(x)?.recip()?;
    let start = far.substitute(x, zero)?;
    let span = (far.substitute(x, one)? - &start).without_roots_below();
    Ok(Some((far - start) * int(1).over(&span)?))
}
