//! The integrals of `1/S` and `1/((x - p) S)`, where S is the square root of a quadratic.

use super::hyperexponential::{Known, Term};
use super::search::Search;
use super::zeros::zeros;
use super::{looks_negative, not_found, require};
use crate::letters::int;
use crate::polynomials::{coefficients, degree};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::Symbolic;

/// The real zeros of the linear and quadratic factors among the poles of a term.
pub fn real_poles(search: &Search, term: &Term) -> Result<Vec<Symbolic>> {
    let mut points = Vec::new();
    for factor in term.poles.keys() {
        if degree(factor, &search.x)? <= 2 {
            let real = zeros(factor, &search.x)?.into_iter().filter(|zero| zero.im.is_zero());
            points.extend(real.map(|zero| zero.re));
        }
    }
    Ok(points)
}

/// The integrals that the rational multiples of a root reduce to.
pub fn integrals(search: &Search, term: &Term) -> Result<Vec<Known>> {
    require(term.angle.is_zero() && term.monomial.iter().all(|power| power.1 == Rat::new(1, 2)))?;
    let (root, square) = (&term.size, &term.size * &term.size);
    let [c, b, a] = &coefficients(&square, &search.x)?[..] else { return Err(not_found()) };
    let half_slope = search.slope(&square)?.scale(&Rat::new(1, 2));
    let spread = (b * b).scale(&Rat::new(1, 4)) - a * c;
    let mut functions = vec![match (looks_negative(a), spread.sign()) {
        (true, Some(_)) => arc(Elementary::Arcsin, &half_slope, &spread)?,
        (false, Some(sign)) if sign.is_lt() => arc(Elementary::Arsinh, &half_slope, &-spread)?,
        _ => angle_or_log(search, &half_slope, a, root, &int(1))?,
    }];
    for point in real_poles(search, term)? {
        let (height, gap) = (square.substitute(&search.x, &point)?, search.letter() - &point);
        if height.zero_test().is_no() {
            let polar = half_slope.substitute(&search.x, &point)? * &gap + &height;
            functions.push(angle_or_log(search, &polar, &height, root, &gap)?);
        }
    }
    functions.into_iter().map(|f| Ok((f.clone(), search.slope(&f)?))).collect()
}

fn arc(function: Elementary, line: &Symbolic, square: &Symbolic) -> Result<Symbolic> {
    line.over(&square.pow(&Rat::new(1, 2))?)?.elementary(function)
}

/// `log((line + sqrt(c) root)/gap)`, or the arc tangent that takes its place for a negative c.
fn angle_or_log(
    search: &Search,
    line: &Symbolic,
    c: &Symbolic,
    root: &Symbolic,
    gap: &Symbolic,
) -> Result<Symbolic> {
    if looks_negative(c) {
        let height = (-c).either_square_root()? * root;
        let tangent = if line.has(&search.x) { line.over(&height) } else { height.over(line) };
        return tangent?.elementary(Elementary::Arctan);
    }
    Ok(search.log_size(&(line + c.either_square_root()? * root))? - search.log_size(gap)?)
}
