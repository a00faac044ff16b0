//! The coefficients of a rational function, as polynomials in n times powers of roots.

use super::Parts;
use crate::sequences::Terms;
use genfun_calculus::{Eventual, Interlaced, complex_power, n};
use genfun_expr::{Error, Expr, Result};
use genfun_series::modular::primes::trial_division;
use genfun_series::{Budget, Int, Poly, Rat, RatFun, SeriesError};
use genfun_symbolic::Symbolic;

/// The highest degree of a denominator.
const MAX_DEGREE: usize = 1200;
/// The most that the degree of a denominator, times the square of the order of a pole, may be.
const MAX_POLE_WORK: usize = 1_200_000;
/// Squares of primes up to this are taken out of a root.
const TRIAL_BOUND: u64 = 10_000;

/// For the roots r of `q`, the polynomials `c[j]` for which the sum of `c[j](r) n^j r^n` is what
/// the poles at `1/r` give to the coefficient.
fn amplitudes(f: &RatFun, q: &Poly, order: usize) -> Option<Vec<Poly>> {
    let (mut rest, mut found) = (f.clone(), vec![Poly::zero(); order]);
    let reduce = |p: Poly| p.div_rem(q).1;
    for j in (0..order).rev() {
        // With z = 1/x, the factor 1 - r z is (x - r)/x.
        let mirrored = rest.compose(&RatFun::x().recip())?;
        let (count, cofactor) = mirrored.den().remove_factor(q);
        if count <= j {
            continue;
        }
        let slope = q.derivative().shift_up(1);
        let below = (0..count).fold(reduce(cofactor), |product, _| reduce(product * &slope));
        let residue = reduce(below.inverse_mod(q)? * mirrored.num());
        found[j] = residue.scale(&Rat::new(1, Int::factorial(j as u64)));
        if j > 0 {
            // The generating function of this term is taken off, which lowers the pole.
            let traces: Vec<Rat> =
                (0..q.degree()).map(|n| reduce(found[j].shift_up(n)).trace(q)).collect();
            let above = Poly::from_rats(&traces).mul_truncated(&q.reversed(), q.degree());
            let plain = RatFun::new(above, q.reversed());
            rest -= (0..j).fold(plain, |weighted, _| weighted.derivative() * RatFun::x());
        }
    }
    Some(found)
}

/// The polynomial in n whose coefficients `pick` takes from the amplitudes.
fn in_n(amplitudes: &[Poly], pick: impl Fn(&Poly) -> Rat) -> Poly {
    Poly::from_rats(&amplitudes.iter().map(pick).collect::<Vec<_>>())
}

/// `plain + radical root`, over one denominator.
fn with_root(plain: &Poly, radical: &Poly, root: &Expr) -> Expr {
    let den = Rat::from(plain.den().lcm(radical.den()));
    let mut terms = vec![Expr::polynomial(&plain.scale(&den), "n")];
    if !radical.is_zero() {
        terms.push(Expr::product([Expr::factored(&radical.scale(&den).into(), "n"), root.clone()]));
    }
    Expr::sum(terms).times(den.recip())
}

/// The sum over the roots `re ± I im` of `(plain ± I im radical)` times their n-th powers.
fn over_conjugates(re: Rat, im: &Symbolic, plain: &Poly, radical: &Poly) -> Result<Expr> {
    let [cos, sin] = complex_power(&re.into(), im)?;
    let horner = |sum: Symbolic, p: &Poly, k: usize| sum * n() + Symbolic::from(p.coeff(k));
    let in_n = |p: &Poly| (0..=p.degree()).rfold(Symbolic::default(), |sum, k| horner(sum, p, k));
    let value = (in_n(plain) * cos - in_n(radical) * im * sin).scale(&2.into());
    Interlaced(vec![Eventual { value, from: 0 }]).to_expr()
}

/// The sum over the two roots of `q`, written with a square root, or with a cosine and a sine.
fn over_two_roots(q: &Poly, amplitudes: &[Poly]) -> Result<Expr> {
    let centre = -q.coeff(1) / (q.coeff(2) * Rat::from(2));
    let gap = &centre * &centre - q.coeff(0) / q.coeff(2);
    let (plain, radical) =
        (in_n(amplitudes, |c| c.eval(&centre)), in_n(amplitudes, |c| c.coeff(1)));
    if gap.is_negative() {
        let im = Symbolic::from(-gap).pow(&Rat::new(1, 2))?;
        return over_conjugates(centre, &im, &plain, &radical);
    }
    let square = gap.num() * gap.den();
    let (primes, _) = trial_division(&square, TRIAL_BOUND);
    let outside =
        Int::product(primes.into_iter().map(|(p, count)| Int::from(p).pow((count / 2).into())));
    let root = Expr::number(square.div_exact(&outside.pow(2))).pow(Rat::new(1, 2));
    // The roots are centre ± step root.
    let step = Rat::new(outside, gap.den().clone());
    Ok(Expr::sum([step.clone(), -step].map(|step| {
        let amplitude = with_root(&plain, &radical.scale(&step), &root);
        let base = with_root(&Poly::constant(centre.clone()), &Poly::constant(step), &root);
        Expr::product([amplitude, base.raised(Expr::name("n"))])
    })))
}

/// The sum over the roots of `q`, written with `rootsum`.
fn over_all_roots(q: &Poly, amplitudes: &[Poly]) -> Expr {
    let (n, r) = (Expr::name("n"), Expr::name("r"));
    let den = Rat::from(amplitudes.iter().fold(Int::one(), |den, c| den.lcm(c.den())));
    let term = |(j, c): (usize, &Poly)| {
        Expr::product([Expr::polynomial(&c.scale(&den), "r"), n.clone().pow(j)])
    };
    let weight = Expr::sum(amplitudes.iter().enumerate().rev().map(term));
    let summand = Expr::product([weight, r.clone().raised(n)]);
    Expr::call("rootsum", [summand, r, Expr::polynomial(q, "r")]).times(den.recip())
}

fn too_large(what: &str, most: usize) -> Error {
    Error::fixed_limit(what, most).help("`genfun recurrence` needs no factors")
}

/// The coefficients of a proper fraction without a pole at 0.
pub(super) fn coefficients(f: &RatFun, budget: Budget) -> Result<Parts> {
    if f.degree() > MAX_DEGREE {
        return Err(too_large("the degree of a denominator", MAX_DEGREE));
    }
    let mut sum = Parts::default();
    for (factor, order) in f.den().factors_within(budget)? {
        if order * order * f.degree() > MAX_POLE_WORK {
            return Err(too_large(
                "the degree of a denominator times the squared order of a pole",
                MAX_POLE_WORK,
            ));
        }
        let q = factor.reversed().primitive();
        let amplitudes = amplitudes(f, &q, order).ok_or(SeriesError::DivisionByZero)?;
        sum = sum.plus(match q.degree() {
            1 => {
                let amplitude = Terms::rational(&in_n(&amplitudes, |c| c.coeff(0)).into())?;
                amplitude.times(&Terms::exponential(&(-q.coeff(0) / q.coeff(1))))?.into()
            }
            2 => Parts::other(over_two_roots(&q, &amplitudes)?, 0),
            _ => Parts::other(over_all_roots(&q, &amplitudes), 0),
        });
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_series::Series;

    #[test]
    fn the_traces_of_the_amplitudes_are_the_coefficients() {
        let factor = Poly::from_small(&[1, -1, 0, -2]);
        let f = RatFun::new(Poly::from_small(&[3, 0, -1, 5]), factor.pow(3));
        let (q, series) =
            (factor.reversed(), Series::from_ratfun(&f, Budget::default().with_terms(20)));
        let found = amplitudes(&f, &q, 3).unwrap();
        for n in 0..20 {
            let term =
                |(c, j): (&Poly, i64)| c.shift_up(n).div_rem(&q).1.trace(&q) * Rat::from(n).pow(j);
            assert_eq!(
                found.iter().zip(0..).map(term).sum::<Rat>(),
                series.as_ref().unwrap().coeff(n as i64)
            );
        }
    }
}
