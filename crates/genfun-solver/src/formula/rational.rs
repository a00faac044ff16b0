//! The coefficients of a rational function, as polynomials in n times powers of roots.

use super::Parts;
use crate::index::Terms;
use genfun_expr::{Error, Expr, Result};
use genfun_series::modular::primes::trial_division;
use genfun_series::{Int, Poly, Rat, RatFun};

/// The highest degree of a denominator.
const MAX_DEGREE: usize = 1200;

/// For the roots r of `q`, the polynomials `c[j]` for which the sum of `c[j](r) n^j r^n` is what the
/// poles at `1/r` give to the coefficient.
fn amplitudes(f: &RatFun, q: &Poly, order: usize) -> Vec<Poly> {
    let (mut rest, mut found) = (f.clone(), vec![Poly::zero(); order]);
    let reduce = |p: Poly| p.div_rem(q).1;
    for j in (0..order).rev() {
        // With z = 1/x, the factor 1 - r z is (x - r)/x.
        let mirrored = rest.compose(&RatFun::x().recip()).unwrap_or_default();
        let (count, cofactor) = mirrored.den().remove_factor(q);
        if count <= j {
            continue;
        }
        let below = (0..count)
            .fold(reduce(cofactor), |product, _| reduce(product * q.derivative().shift_up(1)));
        found[j] = reduce(below.inverse_mod(q).unwrap_or_default() * mirrored.num())
            .scale(&Rat::new(1, Int::factorial(j as u64)));
        if j > 0 {
            let traces: Vec<Rat> =
                (0..q.degree()).map(|n| reduce(found[j].shift_up(n)).trace(q)).collect();
            let plain = RatFun::new(
                Poly::from_rats(&traces).mul_truncated(&q.reversed(), q.degree()),
                q.reversed(),
            );
            rest -= (0..j).fold(plain, |weighted, _| weighted.derivative() * RatFun::x());
        }
    }
    found
}

/// The sum over the two roots of `q`, written with a square root.
fn over_two_roots(q: &Poly, amplitudes: &[Poly]) -> Expr {
    let centre = -q.coeff(1) / (q.coeff(2) * Rat::from(2));
    let gap = &centre * &centre - q.coeff(0) / q.coeff(2);
    let (squares, _) = trial_division(&(gap.num() * gap.den()).abs(), 10_000);
    let outside =
        Int::product(squares.into_iter().map(|(p, count)| Int::from(p).pow((count / 2).into())));
    let (root, step) = (
        Expr::number((gap.num() * gap.den()).div_exact(&outside.pow(2))).pow(Rat::new(1, 2)),
        Rat::new(outside, gap.den().clone()),
    );
    // A sum of polynomials in n times 1 and the root, over one denominator.
    let surd = |plain: Poly, radical: Poly| {
        let den = Rat::from(plain.den().lcm(radical.den()));
        let radical = if radical.is_zero() {
            Expr::number(0)
        } else {
            Expr::product([Expr::factored(&radical.scale(&den).into(), "n"), root.clone()])
        };
        Expr::sum([Expr::polynomial(&plain.scale(&den), "n"), radical]).times(den.recip())
    };
    let plain = Poly::from_rats(&amplitudes.iter().map(|c| c.eval(&centre)).collect::<Vec<_>>());
    let radical = Poly::from_rats(&amplitudes.iter().map(|c| c.coeff(1)).collect::<Vec<_>>());
    Expr::sum([step.clone(), -step].map(|step| {
        Expr::product([
            surd(plain.clone(), radical.scale(&step)),
            surd(Poly::constant(centre.clone()), Poly::constant(step)).raised(Expr::name("n")),
        ])
    }))
}

/// The coefficients of a proper fraction without a pole at 0.
pub(super) fn coefficients(f: &RatFun) -> Result<Parts> {
    let too_large = || {
        Error::limit(format!("the denominator is past the limit for factoring: degree {MAX_DEGREE}, or {} without cyclotomic factors", Poly::MAX_FACTORED_DEGREE))
            .help("`genfun recurrence` needs no factors")
    };
    let factors = if f.degree() <= MAX_DEGREE {
        f.den().factors().map_err(|_| too_large())?
    } else {
        return Err(too_large());
    };
    let mut sum = Parts::default();
    for (factor, order) in factors {
        let q = factor.reversed().primitive();
        let amplitudes = if order * order * f.degree() <= 1000 * MAX_DEGREE {
            amplitudes(f, &q, order)
        } else {
            return Err(too_large());
        };
        let n = || Expr::name("n");
        sum = sum.plus(match q.degree() {
            1 => Terms::rational(
                &Poly::from_rats(&amplitudes.iter().map(|c| c.coeff(0)).collect::<Vec<_>>()).into(),
            )?
            .times(&Terms::exponential(&(-q.coeff(0) / q.coeff(1))))?
            .into(),
            2 => Parts::other(over_two_roots(&q, &amplitudes), 0),
            _ => {
                let den = Rat::from(amplitudes.iter().fold(Int::one(), |den, c| den.lcm(c.den())));
                let weight = Expr::sum(amplitudes.iter().enumerate().rev().map(|(j, c)| {
                    Expr::product([Expr::polynomial(&c.scale(&den), "r"), n().pow(j)])
                }));
                Parts::other(
                    Expr::call(
                        "rootsum",
                        [
                            Expr::product([weight, Expr::name("r").raised(n())]),
                            Expr::name("r"),
                            Expr::polynomial(&q, "r"),
                        ],
                    )
                    .times(den.recip()),
                    0,
                )
            }
        });
    }
    Ok(sum)
}
