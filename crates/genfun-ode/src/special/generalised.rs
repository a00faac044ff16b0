//! The generalised hypergeometric equation `P(theta) y = c s^k Q(theta) y`, where `theta = s D` and
//! s is a Moebius map of the variable (16.8.3).

use super::factor::Factor;
use super::iterated;
use super::numbers::{hypergeom, int, upright};
use super::places::Place;
use crate::linear::{Basis, Operator, exp_integral};
use crate::search::attempt;
use genfun_calculus::polynomials::{coefficients, denominator, falling};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// Stands for theta.
const THETA: Symbol = Symbol::Unknown(0);
/// The most points that are tried as the zero and the pole of s.
const MAX_POINTS: usize = 4;

/// The equation, by the roots of the monic P and Q.
pub(super) struct Generalised {
    /// The roots of P, in order.
    pub exponents: Vec<Symbolic>,
    /// The roots of Q.
    pub others: Vec<Symbolic>,
    pub c: Symbolic,
    pub k: Rat,
}

/// The leading coefficient and all roots of a polynomial in theta, if they are found.
fn split(polynomial: &Symbolic) -> Result<Option<(Symbolic, Vec<Symbolic>)>> {
    let (mut coeffs, roots) = (coefficients(polynomial, &THETA)?, polynomial.roots(&THETA)?.found);
    let roots =
        roots.into_iter().flat_map(|(root, count)| vec![root; count]).sorted().collect_vec();
    Ok(coeffs.pop().filter(|_| roots.len() == coeffs.len()).map(|lead| (lead, roots)))
}

impl Generalised {
    /// The two ways to read an operator in s as such an equation, if it has just two powers of s.
    fn of(operator: &Operator) -> Result<Vec<Generalised>> {
        let (s, theta) = (Symbolic::symbol(&operator.x), Symbolic::symbol(&THETA));
        let term =
            |(k, c): (usize, &Symbolic)| Ok(c * falling(&theta, k)? * s.pow(&-Rat::from(k))?);
        let cleared = Symbolic::cleared(&operator.coeffs);
        let symbol = cleared.iter().enumerate().map(term).sum::<Result<Symbolic>>()?;
        let powers = symbol.as_powers(&operator.x).filter(|powers| powers.len() == 2);
        let mut parts = Vec::new();
        for (power, part) in powers.iter().flatten() {
            let Some(factors) = split(part)? else { return Ok(Vec::new()) };
            parts.push((power, factors));
        }
        let orders = parts.iter().zip(parts.iter().rev());
        let read = orders.filter(|(own, _)| own.1.1.len() == operator.order());
        read.map(|((low, (lead, exponents)), (high, (other, others)))| {
            let (exponents, others) = (exponents.clone(), others.clone());
            Ok(Generalised { exponents, others, c: -other.over(lead)?, k: *high - *low })
        })
        .collect()
    }

    /// The series that starts with the exponent at this place, at the argument t (16.8.6).
    fn series(&self, place: usize, t: &Symbolic) -> Result<Symbolic> {
        let gap = |other: &Symbolic| (&self.exponents[place] - other).scale(&self.k.recip());
        let rest = self.exponents.iter().enumerate().filter(|own| own.0 != place);
        let lower = rest.map(|own| gap(own.1) + int(1)).collect_vec();
        hypergeom(&self.others.iter().map(gap).collect_vec(), &lower, t)
    }

    /// The Wronskian in s, by Abel's formula and the leading terms.
    fn wronskian(&self, s: &Symbolic, t: &Symbolic, x: &Symbol) -> Result<Symbolic> {
        let gaps = self.exponents.iter().array_combinations().map(|[a, b]| b - a).collect_vec();
        let [own, other] =
            [&self.exponents, &self.others].map(|row| row.iter().cloned().sum::<Symbolic>());
        let growth = match self.exponents.len() - self.others.len() {
            0 => Factor::power(&(int(1) - t), &(other - &own).scale(&self.k.recip()), x)?,
            1 => Factor::exp(t.clone()),
            _ => Factor::default(),
        };
        let power = Factor::power(s, &(own - Symbolic::from(gaps.len())), x)?;
        Ok((&power * &growth).value()? * gaps.into_iter().product::<Symbolic>())
    }

    /// The solutions at a positive s with their Wronskian in s, if they are series that hold at the
    /// home.
    fn in_series(&self, s: &Symbolic, x: &Symbol) -> Result<Option<Basis>> {
        let order = self.exponents.len();
        let excess = (order - self.others.len()) as i64;
        let t = &self.c * s.pow(&self.k)?.scale(&self.k.pow(-excess));
        let is_cut = excess == 0 && (int(1) - &t).sign().is_some_and(|sign| sign.is_le());
        let repeats = self.exponents.iter().tuple_windows().any(|(a, b)| a == b);
        if is_cut || repeats || t.at_home().is_err() {
            return Ok(None);
        }
        let solution = |place: usize| {
            let power = Factor::power(s, &self.exponents[place], x)?.value()?;
            Ok(power * self.series(place, &t)?)
        };
        let functions = (0..order).map(solution).collect::<Result<Vec<_>>>()?;
        Ok(Some(Basis {
            wronskian: Some(self.wronskian(s, &t, x)?),
            ..Basis::new(functions, "the generalised hypergeometric equation")
        }))
    }

    /// The solutions in x, each times a factor. If s is 0 at an ordinary point, only series hold on
    /// both sides of it.
    fn basis(&self, s: &Symbolic, factor: &Symbolic, operator: &Operator) -> Result<Option<Basis>> {
        let (x, order) = (&operator.x, operator.order());
        let is_ordinary =
            |point: &Symbolic| operator.coeffs.iter().all(|c| c.substitute(x, point).is_ok());
        let is_hidden = s.roots(x)?.found.iter().any(|zero| is_ordinary(&zero.0));
        let named = if is_hidden { None } else { iterated::basis(self, s, x)? };
        let Some(mut found) = named.map_or_else(|| self.in_series(s, x), |own| Ok(Some(own)))?
        else {
            return Ok(None);
        };
        let stretch = s.derivative(x)?.pow(&(order * (order - 1) / 2).into())?;
        let scale = stretch * factor.pow(&order.into())?;
        found.functions = found.functions.iter().map(|y| y * factor).collect();
        found.wronskian = found.wronskian.map(|own| own * scale);
        Ok(Some(found))
    }
}

/// The points that may be the zero or the pole of s: the rational poles of the coefficients, the
/// mean of the zeros of a polynomial coefficient, and 0.
fn points(operator: &Operator) -> Result<Vec<Symbolic>> {
    let (x, letter) = (&operator.x, Symbolic::symbol(&operator.x));
    let mut points = Vec::new();
    for c in operator.coeffs.iter().filter(|c| c.has(x)) {
        let poles = Place::zeros_of(&denominator(c, x)?, x)?.into_iter().map(|pole| pole.0);
        points
            .extend(poles.filter(|pole| pole.degree() == 1).map(|own| &letter - own.polynomial()));
        if let Some(polynomial) = c.as_polynomial(x)
            && let [.., next, lead] = polynomial.coeffs()
        {
            points.push(-next.over(&lead.scale(&polynomial.degree().into()))?);
        }
    }
    Ok(points.into_iter().chain([int(0)]).sorted().dedup().take(MAX_POINTS).collect())
}

/// The logarithmic derivatives of the factors that are tried: none, the one that removes the
/// second coefficient, and the exponentials that the operator has at infinity.
fn rates(operator: &Operator) -> Result<Vec<Symbolic>> {
    let mut rates = vec![int(0), operator.normal_rate(&int(1))?];
    let limit = |c: &Symbolic| Place::Infinity.value(c, &operator.x);
    if let Some(limits) = operator.coeffs.iter().map(limit).collect::<Option<Vec<_>>>() {
        let polynomial =
            Symbolic::symbol(&THETA).put_into(&genfun_algebra::Polynomial::new(limits));
        let roots = polynomial.roots(&THETA)?.found.into_iter().map(|root| root.0);
        rates.extend(roots.filter(|root| root.is_real() && !root.is_zero()));
    }
    Ok(rates.into_iter().dedup().collect())
}

/// The basis at `s = (x - zero)/(x - pole)` or at its negative. Without a pole, s is linear.
fn through(
    operator: &Operator,
    (zero, pole): (&Symbolic, Option<&Symbolic>),
    meter: &Meter,
) -> Result<Option<Basis>> {
    let (x, letter) = (&operator.x, Symbolic::symbol(&operator.x));
    let map = (&letter - zero).over(&pole.map_or(int(1), |pole| &letter - pole))?;
    let s = upright(map.clone());
    // The letter x stands for s in the moved operator.
    let back = if s == map { letter } else { -letter };
    let inverse = match pole {
        Some(pole) => (pole * &back - zero).over(&(back - int(1)))?,
        None => back + zero,
    };
    let coeffs = operator.transformed(&s.derivative(x)?, &int(0))?;
    let coeffs = coeffs.iter().map(|c| c.substitute(x, &inverse)).try_collect()?;
    let moved = Operator { x: x.clone(), coeffs };
    for rate in rates(&moved)? {
        meter.spend(moved.coeffs.iter().map(|c| c.product_work(&rate)).sum())?;
        for equation in Generalised::of(&moved.divided(&rate)?)? {
            let factor = exp_integral(&(rate.substitute(x, &s)? * s.derivative(x)?), x, meter)?;
            if let Some(basis) = attempt(meter, || equation.basis(&s, &factor, operator))? {
                return Ok(Some(basis));
            }
        }
    }
    Ok(None)
}

/// A basis of series if no solution has a logarithm, or else one of Bessel functions.
pub(super) fn basis(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    let points = points(operator)?;
    let linear = points.iter().map(|zero| (zero, None));
    let others = points.iter().array_combinations().map(|[zero, pole]| (zero, Some(pole)));
    linear.chain(others).find_map(|ends| through(operator, ends, meter).transpose()).transpose()
}
