use super::Elementary::*;
use super::*;
use crate::testing::{dense, seeded};
use rand::RngExt;

const FUNCTIONS: [Elementary; 13] =
    [Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Arcsin, Arctan, Arsinh, Artanh, Lambert];

fn budget(terms: usize) -> Budget<'static> {
    Budget::default().with_terms(terms)
}

/// The coefficient of `x^k` at the centre, from its formula.
fn taylor(function: Elementary, k: i64) -> Option<Rat> {
    let over_factorial = Rat::new(1, Int::factorial(k as u64));
    let (odd, even, sign) = (Rat::from(k % 2), Rat::from(1 - k % 2), Rat::sign_power(k / 2));
    let over_k = if k == 0 { Rat::zero() } else { Rat::new(1, k) };
    Some(match function {
        Exp => over_factorial,
        Log => -Rat::sign_power(k) * over_k,
        Sinh | Sin => odd * over_factorial * if function == Sin { sign } else { Rat::one() },
        Cosh | Cos => even * over_factorial * if function == Cos { sign } else { Rat::one() },
        Artanh => odd * over_k,
        Arctan => odd * over_k * sign,
        Arsinh => odd * over_k * Rat::new(-1, 2).binomial(k as u64 / 2),
        Arcsin => taylor(Arsinh, k)? * sign,
        Lambert if k == 0 => Rat::zero(),
        Lambert => Rat::from(-k).pow(k - 1) * over_factorial,
        Tan | Tanh => return None,
    })
}

#[test]
fn newton_and_composition_agree_with_horner_on_the_taylor_series() {
    const LEN: usize = 18;
    for (mut random, degree) in seeded(3).zip([0, 2, 16]) {
        let f = dense(&mut random, degree).shift_up(1);
        let of = |function: Elementary| {
            let argument = Series::from(&f + Poly::constant(function.centre()));
            argument.apply(function, budget(LEN)).unwrap().truncate(LEN as i64)
        };
        for function in FUNCTIONS {
            let outer: Option<Vec<Rat>> = (0..LEN as i64).map(|k| taylor(function, k)).collect();
            let Some(outer) = outer else { continue };
            let horner =
                |sum: Poly, c: &Rat| sum.mul_truncated(&f, LEN) + Poly::constant(c.clone());
            let expected = outer.iter().rev().fold(Poly::zero(), horner);
            assert_eq!(of(function).to_poly(LEN), expected, "{function:?}");
            let composed = Series::from_prefix(&outer).compose(&f.clone().into(), budget(LEN));
            assert_eq!(composed.unwrap().to_poly(LEN), expected);
        }
        for (quotient, above, below) in [(Tan, Sin, Cos), (Tanh, Sinh, Cosh)] {
            let product = of(quotient).to_poly(LEN).mul_truncated(&of(below).to_poly(LEN), LEN);
            assert_eq!(product, of(above).to_poly(LEN));
        }
        let inverse = Series::from(f.clone()).revert(budget(LEN)).unwrap();
        assert_eq!(inverse.compose(&f.into(), budget(LEN)).unwrap().to_poly(LEN), Poly::x());
    }
}

/// Whatever follows the known terms of the operands, the known terms of a result stay the same.
#[test]
fn no_operation_claims_a_term_that_it_cannot_know() {
    let operations = |a: &Series, b: &Series, budget: Budget| {
        let mut results = vec![Ok(a.sub(b, budget)), a.mul(b, budget), a.div(b, budget)];
        results.extend([a.compose(b, budget), a.revert(budget), a.derivative(), a.integral()]);
        results
            .extend([3.into(), (-2).into(), 70.into(), Rat::new(1, 2)].map(|e| a.pow(&e, budget)));
        results.push(a.polylogarithm(&[0, 1, -1], budget));
        let at_centre =
            |f: Elementary| a.add(&Series::constant(f.centre()), budget).apply(f, budget);
        results.extend(FUNCTIONS.map(at_centre));
        results
    };
    let mut compared = 0;
    for mut random in seeded(60) {
        let [(a, short_a), (b, short_b)] = [(); 2].map(|()| {
            let unit = Poly::one() + dense(&mut random, 3).shift_up(random.random_range(1..4));
            let exact = Series::new(random.random_range(-1..4), unit, None);
            let known = exact.truncate(random.random_range(0..9));
            (exact, known)
        });
        let short = operations(&short_a, &short_b, budget(random.random_range(1..7)));
        for (k, (short, long)) in short.into_iter().zip(operations(&a, &b, budget(16))).enumerate()
        {
            let Ok(short) = short else { continue };
            let long = long.unwrap_or_else(|error| panic!("operation {k}: {error:?}"));
            let known = short.precision().min(long.precision());
            assert_eq!(short.truncate(known), long.truncate(known), "operation {k}");
            compared += 1;
        }
    }
    assert!(compared > 900, "{compared}");
}

#[test]
fn a_term_beyond_the_budget_is_unknown_and_not_zero() {
    let far = Series::one().add(&Series::monomial(Rat::one(), 1 << 40), budget(64));
    let difference = far.sub(&Series::one(), budget(64));
    assert!(difference.looks_zero() && !difference.is_zero());
    assert_eq!(difference.leading(), Err(SeriesError::Precision));
    assert_eq!(far.apply(Log, budget(64)), Ok(Series::unknown(64)));
}
