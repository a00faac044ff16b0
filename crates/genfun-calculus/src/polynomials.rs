//! Polynomials in one letter whose coefficients are expressions.

use crate::letters::{N, at, int, shifted};
use genfun_expr::{Error, Result};
use genfun_series::{Int, Poly, Rat};
use genfun_symbolic::{Kind, Symbol, Symbolic};
use itertools::Itertools;

/// The most integers that are tried as zeros of a polynomial with irrational coefficients.
const MAX_TRIED: f64 = 2000.0;
/// The most integers that are tried for the place where a geometric sequence passes 1.
const MAX_GEOMETRIC_ZERO: usize = 64;

/// The coefficients of a polynomial, the constant one first.
pub fn coefficients(p: &Symbolic, symbol: &Symbol) -> Result<Vec<Symbolic>> {
    let polynomial = p.as_polynomial(symbol);
    Ok(polynomial
        .ok_or_else(|| Error::unsupported("a coefficient is not a rational function"))?
        .coeffs()
        .to_vec())
}

/// The degree, which is -1 for 0.
pub fn degree(p: &Symbolic, symbol: &Symbol) -> Result<i64> {
    Ok(coefficients(p, symbol)?.len() as i64 - 1)
}

/// A rational function, as a factor without the letter times powers of monic polynomials.
pub fn monic_factors(f: &Symbolic, symbol: &Symbol) -> Result<(Symbolic, Vec<(Symbolic, i64)>)> {
    let factored = f.factored();
    let (mut unit, mut factors) = (Symbolic::from(factored.unit), Vec::new());
    let powers = factored.monomial.into_iter().map(|(kernel, exponent)| match exponent.to_i64() {
        Some(count) if kernel.is(symbol) => (Symbolic::symbol(symbol), count),
        _ => (Symbolic::monomial(vec![(kernel, exponent)]), 1),
    });
    for (factor, count) in powers.chain(factored.sums) {
        let lead = coefficients(&factor, symbol)?.pop().expect("a factor is not 0");
        unit = unit * lead.pow(&count.into())?;
        if factor.has(symbol) {
            factors.push((factor.over(&lead)?.without_roots_below(), count));
        }
    }
    Ok((unit, factors))
}

/// The product of the factors of a denominator that have a letter.
pub fn denominator(f: &Symbolic, symbol: &Symbol) -> Result<Symbolic> {
    let powers = f.numerator().collect(|kernel| kernel.is(symbol)).into_iter();
    let pole = powers.flat_map(|part| part.0).map(|power| -power.1).fold(Rat::zero(), Rat::max);
    let sums = f.denominators().filter(|sum| sum.0.has(symbol));
    let sums = sums.map(|(sum, count)| sum.pow(&count.into()));
    sums.chain([Symbolic::symbol(symbol).pow(&pole)]).product()
}

/// The h for which two monic polynomials in n have `g(n) = f(n + h)`.
pub(crate) fn shift_between(f: &Symbolic, g: &Symbolic) -> Result<Option<i64>> {
    let (a, b) = (coefficients(f, &N)?, coefficients(g, &N)?);
    if a.len() != b.len() {
        return Ok(None);
    }
    let second = a.len() - 2;
    let gap = (&b[second] - &a[second]).scale(&Rat::new(1, second + 1));
    let Some(h) = gap.as_rational().and_then(|gap| gap.to_i64()) else { return Ok(None) };
    Ok((shifted(f, h)? - g).is_zero().then_some(h))
}

/// `x (x - 1) ... (x - count + 1)`.
pub fn falling(x: &Symbolic, count: usize) -> Result<Symbolic> {
    (x - int(count as i64 - 1)).rising(count as i64)
}

/// `count!`.
pub fn factorial(count: usize) -> Rat {
    Int::factorial(count as u64).into()
}

/// Integers among which are all zeros of a polynomial with constant coefficients.
fn candidate_zeros(coeffs: &[Symbolic]) -> Result<Vec<i64>> {
    if let Some(numbers) = coeffs.iter().map(Symbolic::as_rational).collect::<Option<Vec<_>>>() {
        return Ok(Poly::from_rats(&numbers).integer_roots());
    }
    // Cauchy's bound, with room for the error of the estimates.
    let (lead, others) = coeffs.split_last().expect("it is not 0");
    let mut bound = 2.0f64;
    for c in others.iter().filter(|c| !c.is_zero()) {
        let size = c.over(lead)?.to_constant()?.estimate().map_or(f64::INFINITY, |size| size.1);
        bound = bound.max(2.0 + 2.0 * 10f64.powf(size));
    }
    if bound > MAX_TRIED {
        return Err(Error::unsupported("the zeros of a divisor are not found"));
    }
    Ok((-bound as i64..=bound as i64).collect())
}

/// The integers at which a polynomial in n may be 0 for all values of the parameters, in order.
pub(crate) fn integer_zeros(p: &Symbolic) -> Result<Vec<i64>> {
    let (p, parameters) = (p.numerator(), p.symbols().into_iter().filter(|own| *own != N));
    // Each such zero is one at any values of the parameters.
    let parameters = parameters.collect_vec();
    let sampled = [1, 7, -2].into_iter().find_map(|size| {
        let value = |k: i64| Symbolic::from(Rat::new(size * (3 + k * k), 5 + 2 * k));
        let point = parameters.iter().cloned().zip((0..).map(value)).collect_vec();
        coefficients(&p.substitute_all(&point).ok()?, &N).ok().filter(|all| !all.is_empty())
    });
    let sampled = sampled.ok_or_else(|| Error::unsupported("the zeros of a divisor are not found"));
    let mut zeros = candidate_zeros(&sampled?)?;
    zeros.retain(|&k| !at(&p, k).is_ok_and(|value| value.zero_test().is_no()));
    zeros.sort_unstable();
    Ok(zeros)
}

/// The least n, not below `from`, past which a sum with exponentials is not 0, if its terms have
/// one sign or are two with a geometric quotient.
fn past_zeros_of_sum(sum: &Symbolic, from: i64) -> Option<i64> {
    let is_zero_at = |k: i64| !at(sum, k).is_ok_and(|value| value.zero_test().is_no());
    let terms = sum.terms();
    let is_positive = |own: &Symbolic| {
        let power = |kernel| Symbolic::monomial(vec![(kernel, Rat::one())]);
        own.kernels().into_iter().all(|k| k.is(&N) || power(k).sign().is_some_and(|s| s.is_gt()))
    };
    if terms.iter().all(|term| is_positive(&term.1))
        && terms.iter().map(|term| term.0.is_positive()).all_equal()
    {
        return Some(if from >= 0 && !is_zero_at(0) { from } else { from.max(1) });
    }
    let (a, b) = sum.collect(|kernel| kernel.has(&N)).into_iter().collect_tuple()?;
    let quotient = -(Symbolic::monomial(a.0) * a.1).over(&(Symbolic::monomial(b.0) * b.1)).ok()?;
    let (start, rate) = (at(&quotient, 0).ok()?, shifted(&quotient, 1).ok()?.over(&quotient).ok()?);
    if rate.has(&N) || !(&rate * &rate - int(1)).zero_test().is_no() {
        return None;
    }
    // `start rate^k = 1` holds for at most one k, and for none if only one of the two has a letter.
    let place = match start.symbols() == rate.symbols() {
        true => (&start * &start).log().ok()?.over(&(&rate * &rate).log().ok()?).ok()?,
        false => int(0),
    };
    let is_past = |k: &i64| (&place + int(*k)).sign().is_some_and(|sign| sign.is_gt());
    let past = (from..).take(MAX_GEOMETRIC_ZERO).find(is_past)?;
    Some(if past > from && is_zero_at(past - 1) { past } else { from })
}

/// The least n, not below `from`, past which an expression in n is not 0. It fails unless every
/// factor is a polynomial, an exponential, a factorial or a simple sum of exponentials.
pub fn past_zeros(value: &Symbolic, from: i64) -> Result<i64> {
    if !value.has(&N) {
        return Ok(from);
    }
    let (factored, mut from) = (value.factored(), from);
    let mut factors = factored.sums.into_iter().map(|sum| sum.0).collect_vec();
    for (kernel, _) in factored.monomial {
        match kernel.kind() {
            Kind::Radicand(base) | Kind::Power(base, _) => from = past_zeros(base, from)?,
            Kind::Special(genfun_expr::Special::Gamma, _)
            | Kind::Elementary(genfun_series::Elementary::Exp, _) => {}
            Kind::Big(big) if big.product && past_zeros(&big.term, big.from)? == big.from => {}
            _ => factors.push(Symbolic::monomial(vec![(kernel, Rat::one())])),
        }
    }
    for factor in factors.iter().filter(|factor| factor.has(&N)) {
        if factor.as_polynomial(&N).is_none()
            && let Some(past) = past_zeros_of_sum(factor, from)
        {
            from = past;
            continue;
        }
        from = integer_zeros(factor)?.last().map_or(from, |last| from.max(last.saturating_add(1)));
    }
    Ok(from)
}

/// The least n, not below `from`, past which no denominator of an expression is 0.
pub(crate) fn past_poles(value: &Symbolic, from: i64) -> Result<i64> {
    past_zeros(&denominator(value, &N)?, from)
}

/// The poles of a rational function.
pub struct Pole {
    /// A monic factor of the denominator.
    pub factor: Symbolic,
    /// The polynomial, of a lower degree than the factor, over each power of it from the first on.
    pub numerators: Vec<Symbolic>,
}

/// A rational function, as a polynomial and its partial fractions.
pub fn partial_fractions(f: &Symbolic, symbol: &Symbol) -> Result<(Symbolic, Vec<Pole>)> {
    let (x, mut rest, mut poles) = (Symbolic::symbol(symbol), f.clone(), Vec::new());
    for (factor, count) in monic_factors(&denominator(f, symbol)?, symbol)?.1 {
        let mut numerators = vec![Symbolic::default(); count as usize];
        for k in (1..=count).rev() {
            let power = factor.pow(&k.into())?;
            let top = residue_modulo(&(&rest * &power), &factor, symbol)?;
            numerators[k as usize - 1] = x.put_into(&top);
            rest -= numerators[k as usize - 1].over(&power)?;
        }
        poles.push(Pole { factor, numerators });
    }
    coefficients(&rest, symbol)?;
    Ok((rest, poles))
}

type Dense = genfun_algebra::Polynomial<Symbolic>;

/// A rational function modulo a polynomial that is prime to its denominator.
pub(crate) fn residue_modulo(f: &Symbolic, modulus: &Symbolic, symbol: &Symbol) -> Result<Dense> {
    use genfun_algebra::Additive;
    let dense = |p: &Symbolic| coefficients(p, symbol).map(Dense::new);
    let (den, modulus) = (denominator(f, symbol)?, dense(modulus)?);
    let reduced = |p: &Dense| Ok::<_, Error>(p.div_rem(&modulus)?.1);
    // Euclid's algorithm. Each remainder is its weight times the denominator.
    let mut earlier = (modulus.clone(), Dense::default());
    let mut later = (reduced(&dense(&den)?)?, Dense::constant(1.into()));
    while later.0.degree() > 0 {
        let (quotient, remainder) = earlier.0.div_rem(&later.0)?;
        let next = (remainder, earlier.1.minus(&quotient.times(&later.1)));
        earlier = std::mem::replace(&mut later, next);
    }
    let shared = || Error::unsupported("two factors of a denominator share a zero");
    let inverse = later.1.scale(&later.0.coeffs().first().ok_or_else(shared)?.recip()?);
    reduced(&reduced(&dense(&(f * den))?)?.times(&inverse))
}

/// The polynomial of the least degree in a letter that equals a rational function at the zeros of
/// another.
pub fn reduced_modulo(f: &Symbolic, modulus: &Symbolic, symbol: &Symbol) -> Result<Symbolic> {
    Ok(Symbolic::symbol(symbol).put_into(&residue_modulo(f, modulus, symbol)?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::letters::Z;
    use crate::testing::read;

    #[test]
    fn only_zeros_for_all_values_of_the_parameters_count() {
        for (text, expected) in [
            ("(n - 5)(n - a)(n + 2)", 6),
            ("(5n - 3)(n - 9a)", 0),
            ("(n - 7)(sqrt(2) n^2 - pi) 2^n", 8),
            ("a^n n! sqrt(n - 3)", 4),
            ("(n + 2^n)(3^n - 81)", 5),
            ("(1 - a^n)(1 - b a^n)", 1),
        ] {
            assert_eq!(past_zeros(&read(text), 0).unwrap(), expected, "{text}");
        }
        for text in ["2^n - n^2", "1 + (-1)^n"] {
            assert!(past_zeros(&read(text), 0).is_err(), "{text}");
        }
    }

    #[test]
    fn partial_fractions_add_up() {
        let f = read("(z^7 + b)/(z^2 (z - a)^2 (2z^2 + a)(a + 1))");
        let (mut sum, poles) = partial_fractions(&f, &Z).unwrap();
        for Pole { factor, numerators } in &poles {
            for (top, k) in numerators.iter().zip(1..) {
                assert!(degree(top, &Z).unwrap() < degree(factor, &Z).unwrap());
                sum += top * factor.pow(&Rat::from(-k)).unwrap();
            }
        }
        assert_eq!((poles.len(), sum), (3, f));
    }
}
