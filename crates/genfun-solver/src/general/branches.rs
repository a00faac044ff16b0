//! The real branches at 0 of an algebraic equation, by Newton's polygon.

use super::{General, jet};
use genfun_algebra::{Field, Polynomial};
use genfun_calculus::real_zeros;
use genfun_expr::{Error, Result};
use genfun_series::{Poly, Rat, SeriesError};
use genfun_symbolic::with_enough_terms;
use genfun_symbolic::{Puiseux, Symbol, Symbolic, Term, Window};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::ops::RangeBounds;

/// The highest degree of an equation.
const MAX_DEGREE: usize = 24;
/// The most terms that two branches may share.
const MAX_SHARED: usize = 24;

/// Coefficients by their powers.
pub(crate) type Given = BTreeMap<Rat, Symbolic>;

/// The coefficients of `p(y + offset)`, by Horner's scheme.
fn translated(p: &[Puiseux], offset: &Puiseux, window: Window) -> Result<Vec<Puiseux>> {
    let mut p = p.to_vec();
    for done in 0..p.len() {
        for k in (done + 1..p.len()).rev() {
            p[k - 1] = p[k - 1].add(&p[k].mul(offset, window)?);
        }
    }
    Ok(p)
}

/// For each edge of the polygon, the power with which its roots start and the polynomial whose
/// roots their coefficients are. The polygon has the points (k, lowest power of `p[k]`).
fn edges(general: General, p: &[Puiseux]) -> Result<Vec<(Rat, Symbolic)>> {
    let mut points = Vec::new();
    for (k, c) in p.iter().enumerate() {
        let c = c.trimmed()?;
        points.extend(
            c.order().map(|order| (Rat::from(k), order.clone(), c.terms().first().cloned())),
        );
    }
    let (mut edges, mut rest) = (Vec::new(), &points[..]);
    while let [(from, height, _), later @ ..] = rest
        && let Some(power) = later.iter().map(|(k, order, _)| (height - order) / (k - from)).max()
    {
        let is_on_edge = |(k, order, _): &(Rat, Rat, _)| height - order == &power * (k - from);
        let mut characteristic = Symbolic::default();
        for (k, _, first) in rest.iter().filter(|point| is_on_edge(point)) {
            let (_, c) = first.as_ref().ok_or(SeriesError::Precision)?;
            if k == from
                || Some(k) == rest.iter().rfind(|point| is_on_edge(point)).map(|end| &end.0)
            {
                general.assume_nonzero(c)?;
            }
            characteristic += c * jet(0).pow(&(k - from))?;
        }
        rest = &rest[rest.iter().rposition(is_on_edge).unwrap_or(0)..];
        edges.push((power, characteristic));
    }
    Ok(edges)
}

/// Whether a value is 0, for a choice between branches.
fn is_zero(value: &Symbolic) -> Result<bool> {
    let undecided = |_| Error::undecided("it is not shown whether a branch has a given value");
    value.decide_zero().map_err(undecided)
}

/// The real roots of an expression in [`jet`]`(0)` with their multiplicities, if all are found.
pub(super) fn real_roots(f: &Symbolic) -> Result<Option<Vec<(Symbolic, usize)>>> {
    let letter = Symbol::Unknown(0);
    let mut roots = f.roots(&letter)?;
    if !roots.has_others {
        roots.found.retain(|root| root.0.is_real());
        return Ok(Some(roots.found));
    }
    let coeffs = |p: Polynomial<Symbolic>| p.coeffs().iter().map(Symbolic::as_rational).collect();
    let Some::<Vec<Rat>>(coeffs) = f.as_polynomial(&letter).and_then(coeffs) else {
        return Ok(None);
    };
    let mut found = Vec::new();
    for (factor, count) in Poly::from_rats(&coeffs).factors()? {
        let monic =
            factor.coeffs().into_iter().map(|c| (c / factor.leading()).into()).collect_vec();
        found.extend(real_zeros(&monic)?.into_iter().map(|zero| (zero, count)));
    }
    Ok(Some(found))
}

struct Search<'a> {
    general: General<'a>,
    p: Vec<Puiseux>,
    given: &'a Given,
    window: Window<'a>,
}

impl Search<'_> {
    /// Whether a series has the given coefficients of the powers in a range.
    fn fits(&self, series: &Puiseux, powers: impl RangeBounds<Rat>) -> Result<bool> {
        for (power, value) in self.given.range(powers) {
            if !is_zero(&(series.coeff(power) - value))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The real branches that go on from a start and have the given coefficients.
    fn branches(&self, start: &[Term]) -> Result<Vec<Puiseux>> {
        if start.len() > MAX_SHARED {
            return Err(Error::unsupported("two branches of the equation share too many terms"));
        }
        let head = Puiseux::new(start.to_vec(), None);
        let (p, mut found) = (translated(&self.p, &head, self.window)?, Vec::new());
        if p[0].trimmed()?.order().is_none() && self.fits(&head, ..)? {
            found.push(head.clone());
        }
        // A value at 0 rules out a pole, unless a term of the pole is given too.
        let is_finite = self.given.keys().next().is_some_and(Rat::is_zero);
        for (power, characteristic) in edges(self.general, &p)? {
            let is_later = start.last().is_none_or(|last| power > last.0);
            if !is_later || (is_finite && power.is_negative()) || !self.fits(&head, ..&power)? {
                continue;
            }
            for (c, count) in self.coefficients(&power, &characteristic)? {
                let longer = [start, &[(power.clone(), c)]].concat();
                if count > 1 {
                    found.extend(self.branches(&longer)?);
                    continue;
                }
                let whole = self.refined(Puiseux::new(longer, None))?;
                if self.given.keys().any(|power| !whole.knows(power)) {
                    return Err(SeriesError::Precision.into());
                }
                found.extend(self.fits(&whole, ..)?.then_some(whole));
            }
        }
        Ok(found)
    }

    /// The real roots of an edge's polynomial, or just the given one, with their multiplicities.
    fn coefficients(&self, power: &Rat, polynomial: &Symbolic) -> Result<Vec<(Symbolic, usize)>> {
        let letter = Symbol::Unknown(0);
        if let Some(value) = self.given.get(power) {
            let has_root = |f: &Symbolic| is_zero(&f.substitute(&letter, value)?);
            if !has_root(polynomial)? {
                return Ok(Vec::new());
            }
            let is_multiple = has_root(&polynomial.derivative(&letter)?)?;
            return Ok(vec![(value.clone(), 1 + usize::from(is_multiple))]);
        }
        real_roots(polynomial)?.ok_or_else(|| {
            let message =
                format!("the coefficient of the power {power} may be a root that is not found");
            let help = "give it as an initial value: with RootOf, or as 0 for another branch";
            Error::unsupported(message).help(help)
        })
    }

    /// The branch whose start no other has, by Newton's iteration.
    fn refined(&self, mut y: Puiseux) -> Result<Puiseux> {
        let end = self.window.end(y.order().expect("a start has a term"));
        loop {
            let (mut value, mut slope) = (Puiseux::default(), Puiseux::default());
            for c in self.p.iter().rev() {
                slope = slope.mul(&y, self.window)?.add(&value);
                value = value.mul(&y, self.window)?.add(c);
            }
            let correction = value.div(&slope, self.window)?.trimmed()?;
            let Some(first) = correction.order() else { return Ok(y) };
            if correction.terms().is_empty() || *first >= end {
                return Ok(y.truncate(first));
            }
            // About twice as many terms are right after each step.
            let reach = first + (first - y.order().expect("a start has a term"));
            y = y.sub(&correction.truncate(&reach.min(end.clone()))).known_part();
        }
    }
}

/// Whether a branch is the mirror image of another: its first even root is certainly negative.
fn is_mirrored(branch: &Puiseux) -> bool {
    let first_even = branch.terms().iter().find(|term| !term.0.den().is_odd());
    first_even.is_some_and(|term| term.1.sign().is_some_and(|sign| sign.is_lt()))
}

/// How to ask for each of several branches: by the first coefficient in which they differ.
fn choices(general: General, name: &str, branches: &[Puiseux]) -> String {
    let choice = |branch: &Puiseux| {
        let is_own =
            |term: &&Term| branches.iter().filter(|b| b.coeff(&term.0) == term.1).count() == 1;
        let (power, c) = branch.terms().iter().find(is_own)?;
        let place =
            if power.is_zero() { format!("{name}(0)") } else { format!("coeff({name}, {power})") };
        Some(format!("{place} = {}", general.show(c)))
    };
    branches.iter().filter_map(choice).join(" or ")
}

/// An equation as a polynomial in the unknown with each factor once, so that its branches part at
/// some power.
pub(super) fn squarefree_polynomial(equation: &Symbolic) -> Option<Polynomial<Symbolic>> {
    let (letter, factored) = (Symbol::Unknown(0), equation.factored());
    let has_zero =
        factored.monomial.iter().any(|(kernel, power)| kernel.is(&letter) && power.is_positive());
    let factors = factored.sums.into_iter().map(|sum| sum.0).filter(|sum| sum.has(&letter));
    let polynomial =
        factors.chain(has_zero.then(|| jet(0))).product::<Symbolic>().as_polynomial(&letter);
    polynomial.filter(|p| (1..=MAX_DEGREE).contains(&p.degree()))
}

/// The real branches of such a polynomial that have the given coefficients.
pub(super) fn real_branches(
    general: General,
    polynomial: &Polynomial<Symbolic>,
    given: &Given,
    width: usize,
) -> Result<Vec<Puiseux>> {
    let window = general.window(width);
    let p = polynomial.coeffs().iter().map(|c| c.series(window)).try_collect()?;
    Search { general, p, given, window }.branches(&[])
}

/// The one real branch that has the given coefficients, if the equation is a polynomial.
pub(super) fn solve(
    general: General,
    name: &str,
    equation: &Symbolic,
    given: &Given,
    width: usize,
) -> Result<Option<Puiseux>> {
    let Some(polynomial) = squarefree_polynomial(equation) else { return Ok(None) };
    let only_branch = |width: usize| {
        let mut found = real_branches(general, &polynomial, given, width)?;
        if found.len() > 1 && found.iter().filter(|branch| !is_mirrored(branch)).count() == 1 {
            let all = choices(general, name, &found);
            general.context().note(format!("the positive root is taken; to choose, add {all}"));
            found.retain(|branch| !is_mirrored(branch));
        }
        match found.len() {
            0 => Err(Error::undefined("the equation has no real branch at 0 with these values")
                .help("check the equation and its initial values")),
            1 => Ok(found.swap_remove(0)),
            _ => {
                let all = choices(general, name, &found);
                let error = Error::undefined(format!("the equation has several solutions: {all}"));
                Err(error.help("add one of these as an initial value"))
            }
        }
    };
    with_enough_terms(general.meter(), &(width - 1).into(), false, only_branch).map(Some)
}
