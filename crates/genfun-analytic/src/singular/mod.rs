//! Singularity analysis (Flajolet and Odlyzko, "Singularity analysis of generating functions").
//!
//! The candidates are the roots of the denominators and of the polynomials under roots and
//! logarithms. They are taken circle by circle, outwards, up to the first branch point.

mod circles;
mod factor;
mod local;
mod point;
mod transfer;

pub use factor::Analytic;

use crate::constant::DEFAULT_DIGITS;
use crate::numeric::precision_for;
use crate::{Constant, Expansion, Reach};
use circles::Subject;
use genfun_expr::{Error, Result};
use genfun_holonomic::{Element, Kind, Monomial, Tower};
use genfun_series::{Poly, Rat, RatFun};

/// How often a derivative is taken to get rid of integrals.
const MAX_INTEGRALS: i64 = 8;
/// The highest order of a pole.
const MAX_POLE_ORDER: usize = 300;
/// The multiples of the first precision with which singularities are located.
const PRECISION_FACTORS: [u64; 4] = [1, 4, 16, 64];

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

/// Why a polynomial's roots may be singular.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Pole,
    Branch,
    Essential,
}

/// Adds the irreducible factors of a polynomial, but for z.
fn note_factors(found: &mut Vec<Factor>, poly: &Poly, role: Role) -> Result<()> {
    let factors = poly.factors()?;
    for (poly, order) in factors.into_iter().filter(|factor| factor.0.valuation() == 0) {
        let poly = poly.scale(&poly.coeff(0).recip());
        let at = found.iter().position(|factor| factor.poly == poly).unwrap_or(found.len());
        if at == found.len() {
            found.push(Factor { poly, pole_order: 0, branches: false, essential: false });
        }
        match role {
            Role::Pole => found[at].pole_order = found[at].pole_order.max(order),
            Role::Branch => found[at].branches = true,
            Role::Essential => found[at].essential = true,
        }
    }
    Ok(())
}

/// The polynomial at whose roots a generator is singular.
fn singularities(kind: &Kind) -> Result<(Poly, Role)> {
    let reason = match kind {
        Kind::Log(p) => return Ok((p.clone(), Role::Branch)),
        Kind::Radical(base) => match base.as_rational() {
            Some(base) => return Ok((base.num().clone(), Role::Branch)),
            None => "it has a root inside a root",
        },
        Kind::Exp(x) | Kind::Sin(x) | Kind::Cos(x) => match x.as_rational() {
            Some(x) => return Ok((x.den().clone(), Role::Essential)),
            None => "exp, sin or cos has an argument that is not rational",
        },
        Kind::Integral(_) => "it multiplies an integral or a polylogarithm by another function",
        Kind::Root(_) => "it is algebraic of a degree above 2",
        Kind::Solution => "it is known only through a differential equation",
    };
    Err(refusal(reason))
}

fn factors(tower: &Tower, f: &Element) -> Result<Vec<Factor>> {
    let mut found = Vec::new();
    for (_, c) in f.terms() {
        note_factors(&mut found, c.den(), Role::Pole)?;
    }
    for kind in tower.kinds(f) {
        let (poly, role) = singularities(kind)?;
        note_factors(&mut found, &poly, role)?;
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

/// A function without integrals whose coefficients are those of `f` times a polynomial in n, and
/// that polynomial. `z d/dz - m` multiplies them by `n - m`, and takes one integral off `z^m` times
/// integrals.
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
        weight = weight.mul(&Expansion::n().sub(&Constant::from(power).into())?)?;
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
    let subject = Subject { tower, f: &f, analytic, factors: &factors, reach };
    let least = precision_for(reach.digits.unwrap_or(DEFAULT_DIGITS));
    let mut obstacle = String::new();
    for factor in PRECISION_FACTORS {
        match subject.expand(factor * least) {
            Err(error) if error.needs_precision() => obstacle = error.message,
            result => return result?.mul(&divisor.pow(&(-1).into(), reach.depth)?),
        }
    }
    Err(Error::undecided(refusal(&obstacle).message))
}
