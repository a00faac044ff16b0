//! The zeros of an irreducible polynomial, in real terms.

use super::rational::tidied;
use super::{attempt, looks_negative, not_found, require};
use crate::letters::int;
use crate::polynomials::{coefficients, reduced_modulo};
use crate::real_zeros;
use genfun_analytic::Constant;
use genfun_expr::Result;
use genfun_series::Rat;
use genfun_symbolic::{Symbol, Symbolic};

/// The degrees of the binomials whose zeros are in square roots, apart from their size.
const BINOMIALS: [usize; 6] = [3, 5, 6, 8, 10, 12];

/// A real zero, or one of a conjugate pair.
pub struct Zero {
    pub re: Symbolic,
    pub im: Symbolic,
    /// `re^2 + im^2`.
    pub norm: Symbolic,
}

impl Zero {
    fn new(re: Symbolic, im: Symbolic) -> Zero {
        Zero { norm: tidied(&re * &re + &im * &im), re, im }
    }
}

/// The zeros of a monic polynomial, in radicals.
pub fn zeros(p: &Symbolic, x: &Symbol) -> Result<Vec<Zero>> {
    let coeffs = coefficients(p, x)?;
    match &coeffs[..] {
        [c, _] => return Ok(vec![Zero::new(-c, int(0))]),
        [c, b, _] => return of_quadratic(b, c),
        _ => {}
    }
    let degree = coeffs.len() - 1;
    let centre = coeffs[degree - 1].scale(&Rat::new(-1, degree));
    let depressed = p.substitute(x, &(Symbolic::symbol(x) + &centre))?;
    let moved = |zeros: Vec<Zero>| match centre.is_zero() {
        true => zeros,
        false => zeros.into_iter().map(|zero| Zero::new(zero.re + &centre, zero.im)).collect(),
    };
    if let [c, b, a, _, _] = &coefficients(&depressed, x)?[..] {
        return of_quartic(a, b, c, x).map(moved);
    } else if let Some(zeros) = attempt(of_binomial_factor(&depressed, x))? {
        return Ok(moved(zeros));
    }
    of_binomial_factor(p, x)
}

/// The zeros of a monic cubic with rational coefficients, in its real zeros as algebraic numbers.
pub fn zeros_of_cubic(p: &Symbolic, x: &Symbol) -> Result<Vec<Zero>> {
    let coeffs = coefficients(p, x)?;
    require(coeffs.len() == 4)?;
    let real = real_zeros(&coeffs)?;
    let pair = match &real[..] {
        [zero] => {
            let b = &coeffs[2] + zero;
            of_quadratic(&b, &tidied(&coeffs[1] + &b * zero))?
        }
        _ => Vec::new(),
    };
    Ok(real.into_iter().map(|zero| Zero::new(zero, int(0))).chain(pair).collect())
}

/// The zeros of `x^2 + b x + c`.
fn of_quadratic(b: &Symbolic, c: &Symbolic) -> Result<Vec<Zero>> {
    let middle = b.scale(&Rat::new(-1, 2));
    let square = tidied(&middle * &middle - c);
    if looks_negative(&square) {
        return Ok(vec![Zero { re: middle, im: (-square).either_square_root()?, norm: c.clone() }]);
    }
    let root = square.either_square_root()?;
    Ok([&middle + &root, middle - root].map(|zero| Zero::new(zero, int(0))).into())
}

/// The zeros of `x^4 + a x^2 + b x + c`, from Descartes's two quadratic factors.
fn of_quartic(a: &Symbolic, b: &Symbolic, c: &Symbolic, x: &Symbol) -> Result<Vec<Zero>> {
    let (half, discriminant) = (Rat::new(1, 2), a * a - int(4) * c);
    // The factors are x^2 + s x + (a + s^2 - gap)/2 and its mirror image.
    let (s, gap) = if b.is_zero() && !looks_negative(&discriminant) {
        (int(0), discriminant.either_square_root()?)
    } else if b.is_zero() {
        ((int(2) * c.pow(&half)? - a).either_square_root()?, int(0))
    } else {
        let y = Symbolic::symbol(x);
        let resolvent = ((&y + int(2) * a) * &y + discriminant) * &y - b * b;
        let mut roots = resolvent.roots(x)?.found.into_iter().map(|root| root.0);
        let square = roots.find(|root| root.is_real() && !looks_negative(root));
        let s = square.ok_or_else(not_found)?.either_square_root()?;
        (s.clone(), b.over(&s)?)
    };
    let last = |gap: &Symbolic| (a + &s * &s - gap).scale(&half);
    let both = [of_quadratic(&s, &last(&gap))?, of_quadratic(&-&s, &last(&-&gap))?];
    Ok(both.into_iter().flatten().collect())
}

/// The zeros of a factor of `x^n - c`.
fn of_binomial_factor(p: &Symbolic, x: &Symbol) -> Result<Vec<Zero>> {
    let (coeffs, letter) = (coefficients(p, x)?, Symbolic::symbol(x));
    let remainder = |n: usize| Some((n, reduced_modulo(&letter.pow(&n.into()).ok()?, p, x).ok()?));
    let mut remainders = BINOMIALS.into_iter().filter_map(remainder);
    let (n, c) = remainders.find(|own| !own.1.has(x)).ok_or_else(not_found)?;
    let is_negative = looks_negative(&c);
    let radius = if is_negative { -c } else { c }.pow(&Rat::new(1, n))?;
    // The check cannot afford a high root on top of nested square roots.
    require(6 % n == 0 || radius.as_rational().is_some())?;
    let mut zeros = Vec::new();
    for k in (usize::from(is_negative)..=n).step_by(2) {
        let (cos, sin) = Symbolic::constant(&Constant::pi().scale(&Rat::new(k, n)))?.cos_sin()?;
        let sin = if n % 5 == 0 { (int(1) - &cos * &cos).pow(&Rat::new(1, 2))? } else { sin };
        let zero = Zero { re: &radius * cos, im: &radius * sin, norm: &radius * &radius };
        let value = || p.substitute(x, &(&zero.re + &zero.im * Symbolic::imaginary()));
        if n + 1 == coeffs.len() || !value()?.zero_test().is_no() {
            zeros.push(zero);
        }
    }
    Ok(zeros)
}
