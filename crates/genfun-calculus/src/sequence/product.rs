//! Indefinite products: in powers and factorials as far as they reach, and else left standing.

use super::rational::polynomial_solutions;
use super::{Eventual, checked_start};
use crate::letters::{N, at, int, n};
use crate::polynomials::{degree, monic_factors, past_zeros, shift_between};
use genfun_expr::Result;
use genfun_series::{Elementary, Meter, Rat};
use genfun_symbolic::{Big, Kernel, Kind, Symbolic};
use std::cmp::Ordering;

/// A term whose quotient is a monic polynomial without a zero from `from` on. `seen` has the
/// factors that have a product of their own, which serves for their shifts too.
fn of_polynomial(factor: &Symbolic, from: i64, seen: &mut Vec<Symbolic>) -> Result<Symbolic> {
    let is_linear = degree(factor, &N)? == 1;
    let product = |term: &Symbolic, past: i64| match is_linear {
        true => Ok((term + int(1)).gamma()? * (term + int(1)).rising(past)?),
        false => {
            Symbolic::big(Big { product: true, term: term.clone(), from, to: n() + int(past) })
        }
    };
    for earlier in seen.iter() {
        if let Some(h) = shift_between(earlier, factor)? {
            return product(earlier, h);
        }
    }
    seen.push(factor.clone());
    product(factor, 0)
}

/// A term whose quotient is a rational function.
fn of_rational(quotient: &Symbolic, from: i64) -> Result<Symbolic> {
    let ((unit, factors), mut seen) = (monic_factors(quotient, &N)?, Vec::new());
    let mut value = unit.power(&n())?;
    for (factor, count) in factors {
        value = value * of_polynomial(&factor, from, &mut seen)?.pow(&count.into())?;
    }
    Ok(value)
}

fn is_rational(value: &Symbolic) -> bool {
    monic_factors(value, &N).is_ok()
}

/// A term whose quotient is a power of a kernel, if that is a constant to a polynomial power or a
/// rational function to a constant power.
fn of_power(kernel: &Kernel, times: &Rat, from: i64, meter: &Meter) -> Result<Option<Symbolic>> {
    let (base, exponent) = match kernel.kind() {
        Kind::Power(base, x) => (base.clone(), x.scale(times)),
        Kind::Elementary(Elementary::Exp, x) => (int(1).exp()?, x.scale(times)),
        Kind::Radicand(base) => (base.clone(), times.clone().into()),
        Kind::Symbol(_) => (n(), times.clone().into()),
        _ => return Ok(None),
    };
    if !exponent.has(&N) && base.symbols() == [N] && is_rational(&base) {
        return of_rational(&base, from)?.power(&exponent).map(Some);
    }
    let is_plain = !base.has(&N) && base.sign() != Some(Ordering::Less);
    if !is_plain || exponent.as_polynomial(&N).is_none() {
        return Ok(None);
    }
    let sum = polynomial_solutions(&[int(1), int(-1)], &exponent, meter)?.particular;
    sum.map(|sum| base.power(&sum)).transpose()
}

/// A term whose quotient is this from `from` on.
fn indefinite_product(quotient: &Symbolic, from: i64, meter: &Meter) -> Result<Symbolic> {
    let factored = quotient.factored();
    let (mut closed, mut standing) = (int(1), int(1));
    let is_negative = factored.unit.is_negative();
    let mut rational = Symbolic::from(factored.unit);
    for (kernel, times) in factored.monomial {
        let power = Symbolic::monomial(vec![(kernel.clone(), times.clone())]);
        if is_rational(&power) {
            rational = rational * power;
        } else if let Some(product) = of_power(&kernel, &times, from, meter)? {
            closed = closed * product;
        } else {
            standing = standing * power;
        }
    }
    for (sum, count) in factored.sums {
        let part = if is_rational(&sum) { &mut rational } else { &mut standing };
        *part = &*part * sum.pow(&count.into())?;
    }
    // The sign stays with a difference, as in `1 - a^n`.
    if is_negative && standing.term_count() > 1 {
        (rational, standing) = (-rational, -standing);
    }
    let standing = Symbolic::big(Big { product: true, term: standing, from, to: n() })?;
    Ok(of_rational(&rational, from)? * closed * standing)
}

/// A term with this quotient, and an n from which it is neither 0 nor infinite.
pub(super) fn term_with_quotient(
    quotient: &Symbolic,
    from: i64,
    meter: &Meter,
) -> Result<Eventual> {
    let from = checked_start(past_zeros(quotient, from + 1)?)?;
    let value = indefinite_product(quotient, from, meter)?;
    // Taking shifts out of the factorials may have brought in zeros that cancel their poles.
    Ok(Eventual { from: past_zeros(&value, from - 1)?.max(1), value })
}

/// The product of a term over the indices from `from` to n.
pub fn partial_product(term: &Symbolic, from: i64, meter: &Meter) -> Result<Eventual> {
    let Eventual { value, from: start } = match term_with_quotient(term, from, meter) {
        Err(error) if error.is_out_of_reach() && !is_rational(term) => {
            let big = Big { product: true, term: term.clone(), from, to: n() };
            return Ok(Eventual { value: Symbolic::big(big)?, from });
        }
        found => found?,
    };
    let first: Symbolic = (from..=start).map(|k| at(term, k)).product::<Result<_>>()?;
    Ok(Eventual { value: (first * &value).over(&at(&value, start)?)?, from: start })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::read;

    #[test]
    fn a_product_stands_only_for_the_factors_that_need_it() {
        for (text, stands) in [
            ("2^n (n + a)", false),
            ("a^(2n-1) exp(n^2)", false),
            ("sqrt(n)", false),
            ("n (1 + 2^n)", true),
            ("n!", true),
            ("2 + sin(n)", true),
        ] {
            let (term, mut expected) = (read(text), int(1));
            let found = partial_product(&term, 1, &Meter::default()).unwrap();
            assert_eq!(found.value.to_string().contains("product"), stands, "{text}");
            for k in 1..5 {
                expected = expected * at(&term, k).unwrap();
                let error = at(&found.value, k).unwrap() - &expected;
                assert!(k < found.from || error.zero_test().is_yes(), "{text} at {k}");
            }
        }
    }
}
