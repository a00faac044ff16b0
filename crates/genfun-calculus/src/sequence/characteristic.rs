//! The real solutions of a recurrence with constant coefficients, from its characteristic roots.

use crate::letters::{int, jet, n};
use crate::polynomials::{coefficients, monic_factors};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;

const ROOT: Symbol = Symbol::Unknown(0);
/// An angle is recognised if it is a multiple of pi over one of these.
const PARTS_OF_PI: [i64; 5] = [12, 10, 7, 8, 9];
/// The degrees m at which the roots of `x^m - c` are written, since their cosines and sines are short.
const BINOMIAL_DEGREES: [i64; 3] = [3, 4, 6];

fn square_root(x: &Symbolic) -> Result<Symbolic> {
    x.pow(&Rat::new(1, 2))
}

/// An angle with this cosine, if the cosine shows it.
fn written_angle(cosine: &Symbolic) -> Result<Option<Symbolic>> {
    let has_cosine = |angle: &Symbolic| angle.cos_sin().is_ok_and(|own| own.0 == *cosine);
    let pi = Symbolic::pi()?;
    let waves = cosine.kernels().into_iter().filter_map(|kernel| kernel.as_wave());
    let candidates = waves.map(|(function, x)| match function {
        Elementary::Cos => x,
        _ => pi.scale(&Rat::new(1, 2)) - x,
    });
    let parts = PARTS_OF_PI.into_iter().flat_map(|m| (1..m).map(move |k| Rat::new(k, m)));
    Ok(candidates.chain(parts.map(|part| pi.scale(&part))).find(has_cosine))
}

/// A rate, of either sign, and an angle, for which `rate exp(I angle)` is `re ± I im`.
fn polar(re: &Symbolic, im: &Symbolic, norm: &Symbolic) -> Result<(Symbolic, Symbolic)> {
    let size = norm.either_square_root()?;
    for rate in [size.clone(), -&size] {
        if let Some(angle) = written_angle(&re.over(&rate)?)? {
            return Ok((rate, angle));
        }
    }
    let arctan = |x: Symbolic| x.elementary(Elementary::Arctan);
    Ok(match re.sign() {
        Some(Ordering::Greater) => (square_root(norm)?, arctan(im.over(re)?)?),
        Some(Ordering::Less) => (-square_root(norm)?, arctan(im.over(&-re)?)?),
        // The tangent of half the angle serves in every quadrant.
        _ => (size.clone(), arctan(im.over(&(size + re))?)? * int(2)),
    })
}

/// `rate^n cos(angle n)` and `rate^n sin(angle n)`.
fn oscillations(rate: &Symbolic, angle: &Symbolic) -> Result<[Symbolic; 2]> {
    let (power, (cos, sin)) = (rate.power(&n())?, (angle * n()).cos_sin()?);
    Ok([&power * cos, power * sin])
}

/// The real and the imaginary part of `(re + I im)^n`, for constants.
pub fn complex_power(re: &Symbolic, im: &Symbolic) -> Result<[Symbolic; 2]> {
    let (rate, angle) = polar(re, im, &(re * re + im * im))?;
    let [cos, sin] = oscillations(&rate, &angle)?;
    match (rate * angle.cos_sin()?.1 * im).sign() {
        Some(Ordering::Greater) => Ok([cos, sin]),
        Some(Ordering::Less) => Ok([cos, -sin]),
        _ => Err(Error::undecided("a root cannot be told from a real one")),
    }
}

/// Whether an expression is nowhere negative by its form: it is made of squares and sums of such.
fn is_made_of_squares(x: &Symbolic) -> bool {
    let is_square = |(kernel, exponent): &(Kernel, Rat)| {
        let power = Symbolic::monomial(vec![(kernel.clone(), exponent.clone())]);
        !exponent.num().is_odd() || power.sign() == Some(Ordering::Greater)
    };
    let is_positive = |term: (Rat, Symbolic)| {
        term.0.is_positive() && term.1.as_term().is_some_and(|own| own.0.iter().all(is_square))
    };
    let factored = x.factored();
    let is_fine =
        |(sum, count): &(Symbolic, i64)| count % 2 == 0 || sum.terms().into_iter().all(is_positive);
    factored.unit.is_positive()
        && factored.monomial.iter().all(is_square)
        && factored.sums.iter().all(is_fine)
}

/// The expression, and the same with each square of a cosine or a sine written in the other.
fn forms_by_pythagoras(x: &Symbolic) -> Result<Vec<Symbolic>> {
    let mut forms = vec![x.clone()];
    for kernel in x.kernels() {
        let own = Symbolic::monomial(vec![(kernel.clone(), Rat::one())]);
        let Some(angle) = written_angle(&own)? else { continue };
        let square = int(1) - angle.cos_sin()?.1.pow(&2.into())?;
        let mut replace = |_: &Kernel, exponent: &Rat| match exponent.to_i64() {
            Some(2) => Ok(square.clone()),
            _ => own.pow(exponent),
        };
        forms.push(x.rebuild(&|other| *other == kernel, &mut replace)?);
    }
    Ok(forms.into_iter().sorted_by_key(Symbolic::term_count).collect())
}

/// The solutions for `x^2 + p x + q`. Roots that are complex only for some values of the
/// parameters are taken to be real.
fn of_quadratic(p: &Symbolic, q: &Symbolic) -> Result<Vec<Symbolic>> {
    let re = p.scale(&Rat::new(-1, 2));
    let gap = q - &re * &re;
    if gap.zero_test().is_yes() {
        return Ok(vec![re.power(&n())?, re.power(&n())? * n()]);
    }
    let is_positive =
        |x: &Symbolic| x.sign().map_or_else(|| is_made_of_squares(x), Ordering::is_gt);
    if let Some(square) = forms_by_pythagoras(&gap)?.into_iter().find(is_positive) {
        let (rate, angle) = polar(&re, &square.either_square_root()?, q)?;
        return Ok(oscillations(&rate, &angle)?.into());
    }
    let root = (-gap).either_square_root()?;
    [&re + &root, re - root].iter().map(|rate| rate.power(&n())).collect()
}

/// The solutions for `x^degree - c`, where c has a sign.
fn of_binomial(degree: i64, c: &Symbolic, is_negative: bool) -> Result<Vec<Symbolic>> {
    let size = if is_negative { -c } else { c.clone() }.pow(&Rat::new(1, degree))?;
    let mut basis = Vec::new();
    for k in (i64::from(is_negative)..=degree).step_by(2) {
        match k {
            0 => basis.push(size.power(&n())?),
            _ if k == degree => basis.push((-&size).power(&n())?),
            _ => basis.extend(oscillations(&size, &Symbolic::pi()?.scale(&Rat::new(k, degree)))?),
        }
    }
    Ok(basis)
}

/// The solutions for a monic factor of the characteristic polynomial.
fn of_factor(factor: &Symbolic) -> Result<Vec<Symbolic>> {
    match &coefficients(factor, &ROOT)?[..] {
        [c, _] => Ok(vec![(-c).power(&n())?]),
        [q, p, _] => of_quadratic(p, q),
        [c, middle @ .., _]
            if middle.iter().all(Symbolic::is_zero)
                && BINOMIAL_DEGREES.contains(&(middle.len() as i64 + 1))
                && let Some(sign) = c.sign() =>
        {
            of_binomial(middle.len() as i64 + 1, &-c, sign.is_gt())
        }
        _ => Err(Error::unsupported("the roots of its characteristic polynomial are not found")),
    }
}

/// A real basis of the solutions of `sum(coeffs[i] x(n - i)) = 0`. Simple roots come first.
pub(super) fn basis(coeffs: &[Symbolic]) -> Result<Vec<Symbolic>> {
    let characteristic = coeffs.iter().fold(int(0), |sum, c| sum * jet(0) + c);
    let mut groups = Vec::new();
    for (factor, count) in monic_factors(&characteristic, &ROOT)?.1 {
        let simple = of_factor(&factor)?;
        let step = if simple.get(1) == Some(&(&simple[0] * n())) { 2 } else { 1 };
        let repeated = simple.iter().cartesian_product(0..count);
        let group = repeated.map(|(y, k)| Ok(y * n().pow(&(step * k).into())?));
        groups.push(group.collect::<Result<Vec<_>>>()?);
    }
    Ok(groups.into_iter().sorted_by_key(|group| (group.len(), group[0].bits())).concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    #[test]
    fn complex_roots_give_cosines_and_sines() {
        for (p, q, first) in [
            ("-1", "1", "cos(pi n/3)"),
            ("2", "4", "2^n cos(2 pi n/3)"),
            ("-2 r cos(a)", "r^2", "r^n cos(a n)"),
            ("-2 cos(1/2)", "1", "cos(n/2)"),
            ("-2 cos(pi/7)", "1", "cos(pi n/7)"),
            ("-a", "a^2", "a^n cos(pi n/3)"),
            ("-1", "2", "2^(n/2) cos(n arctan(sqrt(7)))"),
            ("-2", "1 + a^2", "(1 + a^2)^(n/2) cos(n arctan(a))"),
        ] {
            assert_equal(&basis(&[int(1), read(p), read(q)]).unwrap()[0], first);
        }
    }

    #[test]
    fn a_complex_power_has_the_parts_of_a_product() {
        for (re, im) in [("1", "-1"), ("-1", "2"), ("-3", "-sqrt(2)"), ("0", "3"), ("2", "1/3")] {
            let cube = (read(re) + read(im) * Symbolic::imaginary()).pow(&3.into()).unwrap();
            let [cos, sin] = complex_power(&read(re), &read(im)).unwrap();
            let found = (cos + sin * Symbolic::imaginary()).substitute(&Symbol::Index, &int(3));
            assert!((found.unwrap() - cube).zero_test().is_yes(), "{re}, {im}");
        }
    }
}
