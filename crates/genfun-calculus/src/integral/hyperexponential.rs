//! Rational multiples of a function whose logarithmic derivative is rational, such as a root or an
//! exponential, and of its products with a sine and a cosine.
//!
//! The integral is another such multiple, plus constant multiples of some known integrals. The
//! constants come from a linear system.

use super::exponential::without_wave;
use super::search::Search;
use super::{attempt, named, not_found, quadratic, require};
use crate::closure::over_rational_functions;
use crate::letters::int;
use crate::polynomials::{degree, denominator, monic_factors};
use crate::span::match_coefficients;
use genfun_expr::Result;
use genfun_symbolic::{Monomial, Symbolic};
use std::collections::BTreeMap;

/// The highest degree of the numerator of the rational multiple.
const MAX_DEGREE: i64 = 100;

/// A function and its derivative.
pub type Known = (Symbolic, Symbolic);

/// What is known of an integrand `size (r cos(angle) + s sin(angle))`.
pub struct Term {
    pub monomial: Monomial,
    pub size: Symbolic,
    /// The logarithmic derivative of the size.
    pub growth: Symbolic,
    pub angle: Symbolic,
    /// The monic factors of the denominators of r and s, with their multiplicities.
    pub poles: BTreeMap<Symbolic, i64>,
}

/// The integral of a sum of such terms.
pub fn reduced(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let f = f.product_to_sum(|kernel| search.varies(kernel))?;
    let mut groups = BTreeMap::<(Monomial, Symbolic), Vec<(Symbolic, Symbolic)>>::new();
    for (monomial, r) in over_rational_functions(&f, &search.x)? {
        let (others, function, angle) = without_wave(monomial)?;
        let wave = angle.elementary(function)?;
        groups.entry((others, angle)).or_default().push((r, wave));
    }
    let group = |((monomial, angle), parts): ((Monomial, Symbolic), Vec<_>)| match &parts[..] {
        [(r, _)] if monomial.is_empty() && angle.is_zero() => search.find(r),
        _ => of_group(search, monomial, angle, &parts),
    };
    groups.into_iter().map(group).sum()
}

/// The integral of the sum of rational functions times waves, times a monomial.
fn of_group(
    search: &Search,
    monomial: Monomial,
    angle: Symbolic,
    parts: &[(Symbolic, Symbolic)],
) -> Result<Symbolic> {
    let (x, size) = (&search.x, Symbolic::monomial(monomial.clone()));
    let growth = search.growth(&monomial)?;
    require(search.is_rational(&growth) && search.is_rational(&search.slope(&angle)?))?;
    let (mut poles, mut highest) = (BTreeMap::new(), 0);
    for (r, _) in parts {
        let below = denominator(r, x)?;
        highest = highest.max(degree(&(r * &below), x)? - degree(&below, x)? + 1);
        for (factor, count) in monic_factors(&below, x)?.1 {
            let most = poles.entry(factor).or_insert(count);
            *most = count.max(*most);
        }
    }
    let term = Term { monomial, size, growth, angle, poles };
    let mut known = multiples(search, &term, highest)?;
    for family in [quadratic::integrals, named::integrals] {
        known.extend(attempt(family(search, &term))?.into_iter().flatten());
    }
    let target = Symbolic::sum_of_products(parts.iter().map(|(r, wave)| (r, wave))) * &term.size;
    let (candidates, images): (Vec<_>, Vec<_>) = known.into_iter().unzip();
    let varies = |kernel: &_| search.varies(kernel);
    let found = match_coefficients(&candidates, &images, &target, &varies, search.meter)?;
    found.particular.ok_or_else(not_found)
}

/// A basis of the rational multiples that have lower poles than the integrand, up to a degree.
fn multiples(search: &Search, term: &Term, highest: i64) -> Result<Vec<Known>> {
    let (mut fraction, mut highest) = (int(1), highest);
    for (factor, count) in &term.poles {
        fraction = fraction * factor.pow(&(1 - count).into())?;
        highest += (count - 1) * degree(factor, &search.x)?;
    }
    require(highest <= MAX_DEGREE)?;
    let (cos, sin) = term.angle.cos_sin()?;
    let mut known = Vec::new();
    for wave in [cos, sin].into_iter().filter(|wave| !wave.is_zero()) {
        let first = wave * &fraction;
        let slope = (search.slope(&first)? + &first * &term.growth) * &term.size;
        let next = |(f, slope): &Known| Some((f * search.letter(), slope * search.letter() + f));
        let all = std::iter::successors(Some((first * &term.size, slope)), next);
        known.extend(all.take(highest as usize + 1));
    }
    Ok(known)
}
