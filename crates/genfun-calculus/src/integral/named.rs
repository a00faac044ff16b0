//! The integrals of powers times exponentials that have names: erf, Ei, Si, Ci and Gamma.

use super::hyperexponential::{Known, Term};
use super::quadratic::real_poles;
use super::search::Search;
use super::{attempt, looks_negative, not_found, require};
use crate::letters::int;
use genfun_expr::{Result, Special};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Symbolic};

/// The highest power of x in an exponent.
const MAX_POWER: i64 = 12;

/// An exponent or an angle that is `factor gap^power` up to a constant, for a gap `x - p`.
struct Centred {
    factor: Symbolic,
    gap: Symbolic,
    power: i64,
}

impl Centred {
    fn value(&self) -> Result<Symbolic> {
        Ok(&self.factor * self.gap.pow(&self.power.into())?)
    }
}

/// The ways to see a function as a power. A linear one is centred at each pole.
fn centres(search: &Search, g: &Symbolic, term: &Term) -> Result<Vec<Centred>> {
    let slope = search.slope(g)?;
    if !slope.has(&search.x) {
        let rest = &term.growth - search.slope(&exponent_of(term)?)?;
        let branch = rest.recip().ok().and_then(|line| line.as_linear(&search.x));
        let branch = branch.and_then(|(a, b)| (-b).over(&a).ok());
        let points = branch.map_or_else(|| real_poles(search, term), |point| Ok(vec![point]))?;
        let at = |point| Centred { factor: slope.clone(), gap: search.letter() - point, power: 1 };
        return Ok(points.into_iter().map(at).collect());
    }
    let line = slope.over(&search.slope(&slope)?)?;
    let Some((a, _)) = line.as_linear(&search.x) else { return Ok(Vec::new()) };
    let power = (a.recip()? + int(1)).as_rational().and_then(|power| power.to_i64());
    let power = power.filter(|k| (1..=MAX_POWER).contains(&k.abs())).ok_or_else(not_found)?;
    let gap = line.over(&a)?;
    let factor = (slope * gap.pow(&(1 - power).into())?).scale(&Rat::new(1, power));
    Ok(vec![Centred { factor, gap, power }])
}

/// The logarithm of the exponential factors of a term.
fn exponent_of(term: &Term) -> Result<Symbolic> {
    let part = |(kernel, times): &(Kernel, Rat)| match kernel.kind() {
        Kind::Elementary(Elementary::Exp, g) => Ok(g.scale(times)),
        Kind::Power(base, g) if !base.kernels().iter().any(Kernel::varies) => {
            Ok(base.log()? * g.scale(times))
        }
        _ => Ok(int(0)),
    };
    term.monomial.iter().map(part).sum()
}

/// The integrals that the rational multiples of a term reduce to.
pub fn integrals(search: &Search, term: &Term) -> Result<Vec<Known>> {
    if !term.angle.is_zero() {
        require(term.monomial.is_empty())?;
        let pairs = centres(search, &term.angle, term)?.into_iter();
        let pairs = pairs.map(|centred| sine_integrals(search, &term.angle, &centred.value()?));
        return Ok(pairs.collect::<Result<Vec<_>>>()?.concat());
    }
    let g = exponent_of(term)?;
    require(g.has(&search.x))?;
    let (centres, rest) = (centres(search, &g, term)?, &term.growth - search.slope(&g)?);
    let mut functions = Vec::new();
    if centres.is_empty() && search.is_rational(&g) {
        functions.push(Symbolic::special(Special::Ei, &[g])?);
    }
    for centred in centres {
        let order = search.constant(&rest * &centred.gap)?;
        for k in 1..=centred.power.abs() {
            let ratio = (&order + int(k)).scale(&Rat::new(1, centred.power));
            functions.extend(attempt(incomplete_gamma(&ratio, &centred))?);
        }
    }
    functions.into_iter().map(|f| Ok((f.clone(), search.slope(&f)?))).collect()
}

/// A multiple of the integral of `w^(a - 1) exp(w)` in w, for some a that differs from the ratio by
/// an integer.
fn incomplete_gamma(ratio: &Symbolic, centred: &Centred) -> Result<Symbolic> {
    let w = centred.value()?;
    let a = match ratio.as_rational() {
        Some(ratio) => Symbolic::from(&ratio - Rat::from(ratio.floor())),
        None => ratio.clone(),
    };
    let (is_even, half) = (centred.power % 2 == 0, Rat::new(1, 2));
    let is_turned = !is_even && centred.gap.sign().is_some_and(|sign| sign.is_lt());
    let (gap, factor) = match is_turned {
        true => (-&centred.gap, -&centred.factor),
        false => (centred.gap.clone(), centred.factor.clone()),
    };
    let decays = looks_negative(&factor);
    if a.is_zero() {
        return Symbolic::special(Special::Ei, &[w]);
    } else if a == half.clone().into() {
        let size = if decays { -factor } else { factor }.either_square_root()?;
        let root = size * gap.pow(&Rat::new(centred.power, 2))?;
        return Symbolic::special(if decays { Special::Erf } else { Special::Erfi }, &[root]);
    }
    // Gamma has a branch point at 0, even where the integrand has none.
    let order = a.scale(&centred.power.into());
    let is_entire = order.as_rational().is_some_and(|k| k.is_integer() && k.is_positive());
    if decays && !(is_entire && gap.at_home().is_ok_and(|start| start.is_zero())) {
        return Symbolic::special(Special::UpperGamma, &[a, -w]);
    }
    let series = Symbolic::special(Special::Hypergeometric(1), &[a.clone(), a + int(1), w])?;
    Ok(gap.power(&order)? * series)
}

/// The integrals of `cos(angle) w'/w` and `sin(angle) w'/w`, where w is the angle less a constant.
fn sine_integrals(search: &Search, angle: &Symbolic, w: &Symbolic) -> Result<Vec<Known>> {
    let size = if w.sign().map_or_else(|| looks_negative(w), |sign| sign.is_lt()) {
        -w
    } else {
        w.clone()
    };
    let (si, ci) = (
        Symbolic::special(Special::Si, std::slice::from_ref(w))?,
        Symbolic::special(Special::Ci, &[size])?,
    );
    let ((c, s), (cos, sin)) = ((angle - w).cos_sin()?, angle.cos_sin()?);
    let rate = search.slope(w)?.over(w)?;
    Ok(vec![(&c * &ci - &s * &si, cos * &rate), (c * si + s * ci, sin * rate)])
}
