//! The field against rational arithmetic at a point, and the zero test on known cases.

use crate::{Symbol, Symbolic};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat, Truth};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn letters() -> [Symbolic; 2] {
    ["a", "b"].map(Symbolic::parameter)
}

fn int(value: i32) -> Symbolic {
    value.into()
}

fn sqrt(x: &Symbolic) -> Symbolic {
    x.pow(&Rat::new(1, 2)).unwrap()
}

fn point(a: Rat, b: Rat) -> [(Symbol, Symbolic); 2] {
    [("a", a), ("b", b)].map(|(name, value)| (Symbol::Parameter(name.into()), value.into()))
}

/// A random expression in two values. The seed alone fixes its shape.
fn build(random: &mut ChaCha8Rng, values: &[Symbolic; 2], depth: u32) -> Result<Symbolic> {
    if depth == 0 {
        let choice = random.random_range(0..4);
        return Ok(values.get(choice).cloned().unwrap_or(int(random.random_range(1..4))));
    }
    let (x, y) = (build(random, values, depth - 1)?, build(random, values, depth - 1)?);
    match random.random_range(0..12) {
        0..=2 => Ok(x + y),
        3 => Ok(x - y),
        4 | 5 => Ok(x * y),
        6 | 7 => x.over(&y),
        8 => Ok(x.pow(&Rat::new(1, random.random_range(2..4)))? * y),
        9 => Ok(x.log()? + y),
        10 if depth < 3 => x.power(&y),
        _ => Ok(x.scale(&Rat::new(1, 9)).elementary(Elementary::Sin)? + y),
    }
}

#[test]
fn values_put_in_before_and_after_agree_whatever_their_signs() {
    let mut compared = 0;
    for seed in 0..400 {
        let at = point(Rat::new([5, -5][seed % 2], 7), Rat::new([4, 4, -4][seed % 3], 3));
        let run =
            |values: &[Symbolic; 2]| build(&mut ChaCha8Rng::seed_from_u64(seed as u64), values, 3);
        let after = run(&letters()).and_then(|general| general.substitute_all(&at));
        if let (Ok(before), Ok(after)) = (run(&at.clone().map(|entry| entry.1)), after) {
            assert!(!(&before - &after).zero_test().is_no(), "seed {seed}: {before}, {after}");
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_derivative_matches_a_difference_quotient() {
    let (step, mut compared) = (Rat::from(10).pow(-30), 0);
    let [here, there] =
        [Rat::zero(), step.clone()].map(|h| point(Rat::new(5, 7) + h, Rat::new(4, 3)));
    for seed in 0..60 {
        let gap = || -> Result<Symbolic> {
            let f = build(&mut ChaCha8Rng::seed_from_u64(seed), &letters(), 2)?;
            let quotient =
                (f.substitute_all(&there)? - f.substitute_all(&here)?).scale(&step.recip());
            Ok(f.derivative(&here[0].0)?.substitute_all(&here)? - quotient)
        };
        if let Ok(gap) = gap() {
            let room = Symbolic::from(step.clone()) - &gap * &gap;
            assert!(room.sign().is_some_and(|sign| sign.is_gt()), "seed {seed}");
            compared += 1;
        }
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn identities_are_zero_and_what_holds_for_some_signs_only_is_not() {
    let [a, b] = letters();
    let ((ca, sa), (cb, sb)) = (a.cos_sin().unwrap(), b.cos_sin().unwrap());
    let cube_root = int(2).pow(&Rat::new(1, 3)).unwrap();
    let zeros = [
        (&a + &b).cos_sin().unwrap().1 - sa * cb - ca * sb,
        (&a + int(1)).gamma().unwrap() - &a * a.gamma().unwrap(),
        (sqrt(&(int(3) + sqrt(&int(8)))) - sqrt(&int(2)) - int(1)) * &a,
        (&cube_root - int(1)).recip().unwrap() - &cube_root * &cube_root - &cube_root - int(1),
    ];
    for zero in zeros {
        assert_eq!(zero.zero_test(), Truth::Yes, "{zero}");
        assert_eq!((zero + Symbolic::from(Rat::from(10).pow(-400))).zero_test(), Truth::No);
    }
    assert_eq!((sqrt(&(&a * &a)) - &a).zero_test(), Truth::No);
    let logs = (&a * &b).log().unwrap() - a.log().unwrap() - b.log().unwrap();
    assert_eq!(logs.zero_test(), Truth::Unknown);
    assert!(logs.recip().is_err());
}

#[test]
fn planted_roots_are_found_with_their_multiplicities() {
    let ([a, b], x) = (letters(), Symbolic::symbol(&Symbol::Unknown(0)));
    let product = (&x - &a) * (&x - &a) * (&x * &x - &b) * (&b * &x + int(1));
    let mut found = product.roots(&Symbol::Unknown(0)).unwrap().found;
    let mut expected = vec![(a, 2), (sqrt(&b), 1), (-sqrt(&b), 1), (-b.recip().unwrap(), 1)];
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn a_ratio_of_sine_and_cosine_is_written_as_a_tangent() {
    let z = Symbolic::symbol(&Symbol::Variable);
    let (cos, sin) = z.cos_sin().unwrap();
    assert_eq!((sin.over(&cos).unwrap() - &z).to_string(), "tan(z) - z");
    assert_eq!(
        (&sin + &cos).over(&(&cos - &sin)).unwrap().to_string(),
        "-(tan(z) + 1)/(tan(z) - 1)"
    );
    assert_eq!(sin.over(&(&cos * &cos)).unwrap().to_string(), "sin(z)/cos(z)^2");
}

#[test]
fn functions_of_inverse_functions_and_roots_of_identities_are_algebraic() {
    let z = Symbolic::symbol(&Symbol::Variable);
    let of = |function| z.elementary(function).unwrap();
    let (cos, sin) = z.cos_sin().unwrap();
    assert_eq!(of(Elementary::Arctan).elementary(Elementary::Tan).unwrap(), z);
    assert_eq!(of(Elementary::Arsinh).elementary(Elementary::Sinh).unwrap(), z);
    assert_eq!(
        of(Elementary::Arcsin).scale(&2.into()).cos_sin().unwrap().0,
        int(1) - int(2) * &z * &z
    );
    assert_eq!(sqrt(&(int(1) - &sin * &sin)), cos);
}
