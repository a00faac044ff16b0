//! Kovacic's third case, in which all solutions are algebraic.
//!
//! By F. Klein's theorem such an equation is a pullback of the hypergeometric equation of the
//! octahedron or the icosahedron. The form f of the vertices, its Hessian H and their Jacobian T
//! obey `a H^3 + b T^2 = f^k`, and the new variable is `a H^3/f^k`. See M. van Hoeij and J.-A. Weil,
//! "Solving second order linear differential equations with Klein's theorem".

use super::kovacic::{may_be_finite, radical_forms};
use super::operator::{Basis, Operator};
use genfun_calculus::match_coefficients;
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Symbol, Symbolic};

/// The vertices of each solid, and the edges at a vertex.
const SOLIDS: [(i64, i64); 2] = [(6, 4), (12, 5)];

/// Klein's variable, for a form with the vertices of a solid.
fn variable(
    operator: &Operator,
    f: &Symbolic,
    (m, k): (i64, i64),
    meter: &Meter,
) -> Result<Option<Symbolic>> {
    let (x, times) = (&operator.x, |f: Symbolic, count: i64| f.scale(&count.into()));
    let slope = f.derivative(x)?;
    let hessian = times(f * slope.derivative(x)?, m)
        - times(&slope * &slope, m - 1)
        - times(operator.invariant()? * f * f, m * m);
    let jacobian = times(f * hessian.derivative(x)?, m) - times(slope * &hessian, 2 * m - 4);
    let (cube, power) = (hessian.pow(&3.into())?, f.pow(&k.into())?);
    let candidates = [cube.over(&power)?, 0.into()];
    let found = match_coefficients(
        &candidates,
        &[cube, &jacobian * &jacobian],
        &power,
        &|own| own.has(x),
        meter,
    )?;
    Ok(found.particular.filter(|t| t.has(x)))
}

/// The normal form whose exponents differ by 1/3 at 0, by 1/2 at 1 and by 1/k at infinity.
fn standard(letter: &Symbol, k: i64) -> Result<Operator> {
    let t = Symbolic::symbol(letter);
    let u = Symbolic::from(1) - &t;
    let [a, b, c] = [3, 2, k].map(|own| Symbolic::from(Rat::new(own * own - 1, 4 * own * own)));
    let p = a.over(&(&t * &t))? + b.over(&(&u * &u))? + (&a + &b - c).over(&(t * u))?;
    Operator::new(letter, &[p, 0.into(), 1.into()])
}

/// A basis of hypergeometric functions for an equation with a finite primitive group.
pub(super) fn basis(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    if !may_be_finite(operator, meter)? {
        return Ok(None);
    }
    for solid in SOLIDS {
        for f in radical_forms(operator, solid.0 as usize, meter)?.functions {
            let Some(t) = variable(operator, &f, solid, meter)? else { continue };
            let letter = super::change::letter_for(&t, &operator.x)?;
            let Some(mut found) = crate::special::basis(&standard(&letter, solid.1)?, meter)?
            else {
                continue;
            };
            found.methods.insert(0, "Kovacic's algorithm");
            let rate = operator.normal_rate(&t.derivative(&operator.x)?)?;
            return found.pulled_back(&letter, &t, &rate, &operator.x, meter).map(Some);
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::testing::operator;

    #[test]
    fn an_equation_of_the_tetrahedron_in_a_cubic_is_solved() {
        // The exponents differ by 1/3, 1/2 and 1/3 in t, and `t = x^3 + x + 1/2`.
        let x = operator("y'' = y").x;
        let t = crate::testing::near("0", "x^3 + x + 1/2").1;
        let inner = standard(&x, 3).unwrap().coeffs[0].substitute(&x, &t).unwrap();
        let slope = t.derivative(&x).unwrap();
        let bend = slope.derivative(&x).unwrap().over(&slope).unwrap();
        let pulled = Operator::new(&x, &[inner * &slope * &slope, -bend, 1.into()]).unwrap();
        let found = basis(&pulled, &Meter::default()).unwrap().unwrap().functions;
        assert_eq!(found.len(), 2);
        assert!(found.iter().all(|y| pulled.apply(y).unwrap().zero_test().is_yes()));
    }
}
