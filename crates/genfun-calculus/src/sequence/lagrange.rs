//! Coefficients by Lagrange's inversion formula: if `u = z phi(u)`, the coefficient of `z^n` in u is
//! that of `u^(n - 1)` in `phi(u)^n/n`.

use super::Eventual;
use crate::letters::{N, Z, int, jet, n, z};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

const U: Symbol = Symbol::Unknown(0);

fn not_inverted() -> Error {
    Error::unsupported("Lagrange's formula gives no single term for it")
}

/// The coefficients of the solution `start + u` of an equation in z and `jet(0)`, if that says
/// `u = c z (1 + b u)^k`.
pub fn inverted_power(equation: &Symbolic, start: &Symbolic) -> Result<Eventual> {
    let (slope, rest) =
        equation.substitute(&U, &(start + jet(0)))?.as_linear(&Z).ok_or_else(not_inverted)?;
    let phi = -(jet(0) * slope).over(&rest)?;
    let growth = phi.derivative(&U)?.over(&phi)?;
    // The reciprocal of the logarithmic derivative is `u/k + 1/(b k)`.
    let line = if growth.is_zero() { None } else { growth.recip()?.as_linear(&U) };
    let (a, d) = line.filter(|(a, d)| !a.is_zero() && !d.is_zero()).ok_or_else(not_inverted)?;
    let (k, b, below) = (a.recip()?, a.over(&d)?, n() - int(1));
    // Each form keeps the gamma function away from its poles.
    let weight = match k.as_rational() {
        Some(k) if k.is_negative() => {
            (-b).power(&below)? * (&below - n().scale(&k) - int(1)).binomial(&below)?
        }
        Some(k) if k <= Rat::one() => return Err(not_inverted()),
        _ => b.power(&below)? * (k * n()).binomial(&below)?,
    };
    let value = (phi.substitute(&U, &int(0))?.power(&n())? * weight).over(&n())?;
    Ok(Eventual { value, from: 1 })
}

/// The coefficients of a sum of terms `z^s T^j/(1 - T)`, where T is `-LambertW(-b z)`. That of
/// `(b z)^n` in `T^j/(1 - T)` is `n^(n - j)/(n - j)!`.
pub(super) fn of_tree_function(f: &Symbolic) -> Result<Option<Eventual>> {
    let is_lambert = |kernel: &Kernel| {
        matches!(kernel.kind(), Kind::Elementary(Elementary::Lambert, _)) && kernel.has(&Z)
    };
    let Ok(kernel) = f.kernels().into_iter().filter(is_lambert).exactly_one() else {
        return Ok(None);
    };
    let rate = -kernel.kind().arguments()[0].over(&z())?;
    let in_tree = f.rebuild(&is_lambert, &mut |_, exponent| (-jet(0)).pow(exponent))?;
    let powers = (in_tree * (int(1) - jet(0))).as_powers(&U);
    let mut terms = Vec::new();
    for (j, c) in powers.filter(|_| !rate.has(&Z)).ok_or_else(not_inverted)? {
        for (s, weight) in c.as_powers(&Z).ok_or_else(not_inverted)? {
            let (j, s) = j.to_i64().zip(s.to_i64()).ok_or_else(not_inverted)?;
            let rest = n() - int(j);
            let value = (rate.power(&n())? * n().power(&rest)?).over(&(rest + int(1)).gamma()?)?;
            let value = weight * value.substitute(&N, &(n() - int(s)))?;
            terms.push(Eventual { value, from: s + 1 });
        }
    }
    Ok(Some(terms.into_iter().sum()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::letters::at;
    use crate::testing::{assert_equal, read, read_with};
    use genfun_series::Meter;

    #[test]
    fn powers_are_inverted() {
        let inverted = |text: &str, start: i64| {
            inverted_power(&read_with(text, &[("y", jet(0))]), &int(start)).unwrap().value
        };
        assert_equal(&inverted("y - 1 - z y^3", 1), "binomial(3n, n)/(2n+1)");
        assert_equal(&inverted("y (1-y) - a z", 0), "a^n binomial(2n-2, n-1)/n");
        assert_equal(&at(&inverted("y - 1 - z y^a", 1), 3).unwrap(), "a (3a - 1)/2");
    }

    #[test]
    fn functions_of_the_tree_function_have_the_terms_of_their_series() {
        for text in ["LambertW(a z)", "LambertW(-z)^2/z^3", "z/(1 + LambertW(-z))", "1/LambertW(z)"]
        {
            let (f, meter) = (read(text), Meter::default());
            let (found, series) = (of_tree_function(&f), f.series_through(&6.into(), &meter));
            let (found, series) = (found.unwrap().unwrap(), series.unwrap());
            for k in found.from..6 {
                assert_eq!(at(&found.value, k).unwrap(), series.coeff(&k.into()), "{text} at {k}");
            }
        }
    }
}
