//! All roots of a characteristic polynomial, by their real and imaginary parts.

use genfun_calculus::polynomials::{coefficients, monic_factors};
use genfun_calculus::{jet, real_zeros};
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// The letter of the polynomials.
pub(super) const LETTER: Symbol = Symbol::Unknown(0);

/// A real root, or with `im` other than 0 a pair of conjugate ones.
#[derive(Clone, Debug)]
pub(super) struct Root {
    pub re: Symbolic,
    pub im: Symbolic,
}

impl Root {
    fn real(re: Symbolic) -> Root {
        Root { re, im: 0.into() }
    }
}

fn half() -> Rat {
    Rat::new(1, 2)
}

/// Whether an expression is negative, or is so where its parameters are positive.
pub(super) fn looks_negative(value: &Symbolic) -> bool {
    let has_signs =
        |sum: &Symbolic, sign: bool| sum.terms().iter().all(|term| term.0.is_negative() == sign);
    match value.sign() {
        Some(sign) => sign.is_lt(),
        None => has_signs(value, true) && value.denominators().all(|sum| has_signs(&sum.0, false)),
    }
}

/// The two roots `centre ± sqrt(square)`.
fn pair(centre: Symbolic, square: &Symbolic) -> Result<Vec<Root>> {
    if looks_negative(square) {
        return Ok(vec![Root { re: centre, im: (-square).either_square_root()? }]);
    }
    let (re, im) = square.either_square_root()?.real_and_imaginary()?;
    if !im.is_zero() {
        return Ok(vec![Root { re: centre, im }]);
    }
    Ok(vec![Root::real(&centre + &re), Root::real(centre - re)])
}

/// The k-th roots of a number, and of its conjugate if it has one.
fn radicals(of: &Root, k: usize) -> Result<Vec<Root>> {
    let (is_real, pi) = (of.im.is_zero(), Symbolic::pi()?);
    if is_real && k == 2 {
        return pair(0.into(), &of.re);
    }
    let (size, angle) = match is_real {
        true if looks_negative(&of.re) => (-&of.re, pi.clone()),
        true => (of.re.clone(), 0.into()),
        false => {
            let size = (&of.re * &of.re + &of.im * &of.im).pow(&half())?;
            if k == 2 {
                let [re, im] =
                    [&size + &of.re, &size - &of.re].map(|x| x.scale(&half()).pow(&half()));
                let (re, im) = (re?, im?);
                return Ok(vec![Root { re: re.clone(), im: im.clone() }, Root { re: -re, im }]);
            }
            let from_axis = of.re.over(&of.im)?.elementary(genfun_series::Elementary::Arctan)?;
            (size, pi.scale(&half()) - from_axis)
        }
    };
    let radius = size.pow(&Rat::new(1, k))?;
    // Of the roots of a real number, those below the axis are conjugates of those above.
    let count = if is_real { (k - usize::from(!angle.is_zero())) / 2 + 1 } else { k };
    let root = |turn: usize| {
        let (cos, sin) =
            (&angle + pi.scale(&(2 * turn).into())).scale(&Rat::new(1, k)).cos_sin()?;
        Ok(Root { re: &radius * cos, im: &radius * sin })
    };
    (0..count).map(root).collect()
}

/// The greatest real root of a monic polynomial with rational coefficients.
fn real_root(coeffs: &[Symbolic]) -> Result<Symbolic> {
    let is_rational = coeffs.iter().all(|c| c.as_rational().is_some());
    let found = if is_rational { real_zeros(coeffs)?.pop() } else { None };
    found.ok_or_else(|| unsolved(coeffs.len() - 1))
}

fn unsolved(degree: usize) -> Error {
    Error::unsupported(format!(
        "the roots of a characteristic factor of degree {degree} are not found"
    ))
}

/// The roots of `x^4 + p x^2 + q x + r`, from the factors `x^2 ± s x + ...` of Descartes.
fn of_quartic([r, q, p]: [&Symbolic; 3]) -> Result<Vec<Root>> {
    let resolvent = [-(q * q), p * p - r.scale(&4.into()), p.scale(&2.into()), 1.into()];
    let square = real_root(&resolvent)?;
    let s = square.pow(&half())?;
    let side = |s: Symbolic| {
        let spread = -(&square + (p + q.over(&s)?).scale(&2.into())).scale(&Rat::new(1, 4));
        pair(s.scale(&half()), &spread)
    };
    Ok([side(s.clone())?, side(-s)?].concat())
}

/// The roots of an irreducible monic polynomial whose roots add up to 0.
fn of_centred(coeffs: &[Symbolic]) -> Result<Vec<Root>> {
    let degree = coeffs.len() - 1;
    let is_stride =
        |k: &usize| coeffs.iter().positions(|c| !c.is_zero()).all(|power| power % k == 0);
    if let Some(stride) = (2..=degree).rev().find(is_stride) {
        let inner = of_irreducible(&coeffs.iter().step_by(stride).cloned().collect_vec())?;
        return inner.iter().map(|root| radicals(root, stride)).flatten_ok().collect();
    }
    match coeffs {
        [_, _] => Ok(vec![Root::real(0.into())]),
        [r, q, p, _, _] => of_quartic([r, q, p]),
        _ => Err(unsolved(degree)),
    }
}

/// The roots of a cubic: a real one, and those of the quadratic that it leaves.
fn of_cubic(coeffs: &[Symbolic]) -> Result<Vec<Root>> {
    let first = real_root(coeffs)?;
    let centre = -(&coeffs[2] + &first).scale(&half());
    let square = &centre * &centre - &coeffs[1] - &first * (&coeffs[2] + &first);
    Ok([vec![Root::real(first)], pair(centre, &square)?].concat())
}

fn of_irreducible(coeffs: &[Symbolic]) -> Result<Vec<Root>> {
    let degree = coeffs.len() - 1;
    let mean = -coeffs[degree - 1].scale(&Rat::new(1, degree));
    let shifted = jet(0) + &mean;
    let centred = coeffs.iter().rfold(Symbolic::default(), |sum, c| sum * &shifted + c);
    let centred = coefficients(&centred, &LETTER)?;
    if degree == 3 && !centred[1].is_zero() {
        return of_cubic(coeffs);
    }
    let moved = |root: Root| Root { re: root.re + &mean, ..root };
    Ok(of_centred(&centred)?.into_iter().map(moved).collect())
}

/// The roots of a real polynomial in [`LETTER`], with their multiplicities.
pub(super) fn roots(polynomial: &Symbolic) -> Result<Vec<(Root, usize)>> {
    let mut all = Vec::new();
    for (factor, count) in monic_factors(polynomial, &LETTER)?.1 {
        let own = of_irreducible(&coefficients(&factor, &LETTER)?)?;
        all.extend(own.into_iter().map(|root| (root, count as usize)));
    }
    // Factors over the rationals may share a root once their constants are known.
    let mut merged: Vec<(Root, usize)> = Vec::new();
    for (root, count) in all {
        match merged.iter_mut().find(|own| own.0.re == root.re && own.0.im == root.im) {
            Some(same) => same.1 += count,
            None => merged.push((root, count)),
        }
    }
    Ok(merged)
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_calculus::testing::read_with;

    #[test]
    fn the_roots_multiply_back_to_the_polynomial() {
        let cases = [
            "s^2 + a",
            "(s^2 + 2*s + 5)^2*(s - a)",
            "s^3 - 2",
            "s^4 + 1",
            "s^4 - 3",
            "s^6 + s^3 + 1",
            "s^4 + s^2 + 3",
            "(s - 1)^4 + 5*(s - 1)^2 + 5",
            "s^5 + 2",
            "s^3 + s + 1",
            "s^3 - 3*s + 1",
            "s^4 + s + 1",
            "s^2 - 2*sqrt(2)*s + 2",
        ];
        for case in cases {
            let polynomial = read_with(case, &[("s", jet(0))]);
            let factor = |(Root { re, im }, count): (Root, usize)| {
                let gap = jet(0) - re;
                if im.is_zero() { gap } else { &gap * &gap + &im * &im }.pow(&count.into()).unwrap()
            };
            let product: Symbolic = roots(&polynomial).unwrap().into_iter().map(factor).product();
            assert!((product - polynomial).zero_test().is_yes(), "{case}");
        }
    }
}
