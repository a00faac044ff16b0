//! The Liouvillian solutions of an irreducible equation of the second order.
//!
//! These are the cases of J. Kovacic, "An algorithm for solving second order linear homogeneous
//! differential equations", reached through symmetric powers as in F. Ulmer and J.-A. Weil, "Note on
//! Kovacic's algorithm". That needs no arithmetic in the singular points.

use super::exponential::{Found, Wanted, choices, solutions};
use super::operator::{Basis, Operator, exp_integral};
use super::roots::looks_negative;
use genfun_calculus::{integrate, jet, total_derivative_in};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Kind, Symbolic};

/// Each exponent of an equation with a finite primitive group is a multiple of one over this.
const FINITE_DENOMINATOR: i64 = 120;
/// Each group with Liouvillian solutions and no fixed line leaves a form of this degree unchanged.
const COMMON_DEGREE: usize = 12;

/// The operator of the products of so many solutions of `u'' = r u`.
fn symmetric_power(operator: &Operator, count: usize) -> Result<Operator> {
    let (r, mut pair) = (operator.invariant()?, (jet(0), jet(1)));
    for k in 1..=count {
        let next = total_derivative_in(&pair.1, &operator.x)?
            - (&r * pair.0).scale(&(k * (count - k + 1)).into());
        pair = (pair.1, next);
    }
    Operator::of_jets(&operator.x, &pair.1, count + 1)
}

/// The forms of this degree in the solutions of `u'' = r u` whose squares are rational.
pub(super) fn radical_forms(operator: &Operator, degree: usize, meter: &Meter) -> Result<Found> {
    solutions(&symmetric_power(operator, degree)?, Wanted::Radical(2), meter)
}

/// A function with the square roots among its factors multiplied out, if that leaves fewer. Those
/// of conjugate factors of f cancel against that of f.
fn with_roots_joined(y: Symbolic) -> Result<Symbolic> {
    // Conjugate divisors meet in their norm.
    let below = y.denominators().map(|(sum, count)| sum.pow(&-Rat::from(count)));
    let y = y.numerator() * below.product::<Result<Symbolic>>()?;
    let (half, mut roots) = (Rat::new(1, 2), y.factored().monomial);
    roots.retain(|(own, power)| {
        matches!(own.kind(), Kind::Radicand(_)) && own.varies() && *power == half
    });
    let (count, apart) = (roots.len(), Symbolic::monomial(roots));
    let joined = (&apart * &apart).pow(&half)?;
    if joined.factored().monomial.len() < count { Ok(y.over(&apart)? * joined) } else { Ok(y) }
}

/// Two solutions whose product is f, up to the factor of the normal form: `sqrt(f) exp(±c int(1/f))`
/// with a constant c. They are conjugate, and span a real space.
fn with_product(operator: &Operator, f: &Symbolic, meter: &Meter) -> Result<Option<Vec<Symbolic>>> {
    let (x, half) = (&operator.x, Rat::new(1, 2));
    let f = if looks_negative(f) { -f } else { f.clone() };
    let slope = f.derivative(x)?.scale(&half);
    let square = operator.invariant()? * &f * &f - &f * slope.derivative(x)? + &slope * &slope;
    if square.has(x) || square.is_zero() {
        return Ok(None);
    }
    let size = exp_integral(&(operator.normal_rate(&1.into())? + slope.over(&f)?), x, meter)?;
    let is_wave = looks_negative(&square);
    let c = if is_wave { -square } else { square }.either_square_root()?;
    let phase = integrate(&c.over(&f)?, x, meter)?;
    let pair = if is_wave { phase.cos_sin()? } else { (phase.exp()?, (-phase).exp()?) };
    [pair.0, pair.1]
        .iter()
        .map(|own| with_roots_joined(&size * own))
        .collect::<Result<_>>()
        .map(Some)
}

/// Kovacic's second case, and his first where the two solutions are conjugate.
pub(super) fn by_product(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    let mut products = radical_forms(operator, 2, meter)?.functions;
    products.sort_by_cached_key(|f| (!f.at_home().is_ok_and(|value| !value.is_zero()), f.bits()));
    for f in products {
        if let Some(functions) = with_product(operator, &f, meter)? {
            return Ok(Some(Basis::new(functions, "Kovacic's algorithm")));
        }
    }
    Ok(None)
}

/// Whether all exponents of the normal form allow a finite group.
pub(super) fn may_be_finite(operator: &Operator, meter: &Meter) -> Result<bool> {
    let normal = symmetric_power(operator, 1)?;
    for place in normal.places()? {
        if choices(&normal, &place, Wanted::Radical(FINITE_DENOMINATOR), meter)?.0.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether it is shown that no solution is Liouvillian, for generic parameters.
pub(super) fn rules_out(operator: &Operator, meter: &Meter) -> Result<bool> {
    // With other constants, the singular points may fall apart further than is seen.
    let kernels = operator.coeffs.iter().flat_map(Symbolic::kernels);
    let is_plain = kernels.into_iter().all(|own| matches!(own.kind(), Kind::Symbol(_)));
    let has_none = |found: Found| found.is_complete && found.functions.is_empty();
    Ok(is_plain
        && has_none(solutions(operator, Wanted::Any, meter)?)
        && has_none(radical_forms(operator, 2, meter)?)
        && (!may_be_finite(operator, meter)?
            || has_none(radical_forms(operator, COMMON_DEGREE, meter)?)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::testing::{assert_basis, operator};

    /// Gauss's equation with these differences of exponents at 0, 1 and infinity.
    fn triangle(a: &str, b: &str, c: &str) -> Operator {
        operator(&format!(
            "4*y'' + ((1 - ({a})^2)/x^2 + (1 - ({b})^2)/(1 - x)^2 + (1 - ({a})^2 - ({b})^2 + ({c})^2)/(x*(1 - x)))*y = 0"
        ))
    }

    #[test]
    fn conjugate_solutions_come_from_their_product() {
        let found =
            |text| by_product(&operator(text), &Meter::default()).unwrap().unwrap().functions;
        assert_basis(&found("4*x*y'' + 2*y' - y = 0"), &["exp(sqrt(x))", "exp(-sqrt(x))"]);
        let wave = ["sqrt(1 + x^2)*cos(sqrt(2)*arctan(x))", "sqrt(1 + x^2)*sin(sqrt(2)*arctan(x))"];
        assert_basis(&found("(1 + x^2)^2*y'' + y = 0"), &wave);
        let pair = found("(1 + x^2)^2*y'' + 2*x*(1 + x^2)*y' = (15/2 + 6*x^2)*y");
        assert!(pair.iter().all(|y| !y.to_string().contains("x^4")));
    }

    #[test]
    fn the_decision_follows_schwarzs_list() {
        let is_ruled_out = |operator| rules_out(&operator, &Meter::default()).unwrap();
        assert!(is_ruled_out(operator("y'' = x*y")));
        assert!(is_ruled_out(triangle("1/2", "1/3", "1/7")));
        assert!(is_ruled_out(triangle("1/2", "1/4", "1/5")));
        for last in ["1/2", "1/3", "1/4", "1/5", "1/6"] {
            assert!(!is_ruled_out(triangle("1/2", "1/3", last)), "{last}");
        }
    }
}
