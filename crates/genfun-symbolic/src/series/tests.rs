//! Series over expressions against their rational twins, and against identities.

use super::*;
use genfun_series::{Budget, Elementary, Meter, Poly};

const WIDTH: usize = 9;

fn polynomial(coeffs: &[Symbolic]) -> Puiseux {
    Puiseux::new(coeffs.iter().cloned().zip(0..).map(|(c, k)| (Rat::from(k), c)), None)
}

fn assert_same(a: &Puiseux, b: &Puiseux) {
    let difference = a.sub(b).trimmed().unwrap();
    assert!(difference.terms().is_empty(), "{}", difference.terms()[0].1);
    assert!(difference.reaches(&4.into()), "{:?}", difference.precision());
}

#[test]
fn a_function_with_a_parameter_matches_the_rational_series_at_a_value() {
    use Elementary::*;
    let (meter, a) = (Meter::default(), Symbolic::parameter("a"));
    let at_three = |c: &Symbolic| c.substitute(&a.symbols()[0], &3.into());
    let all = [Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Arcsin, Arctan, Arsinh, Artanh, Lambert];
    for function in all {
        let centre = i64::from(function == Log);
        let general = polynomial(&[centre.into(), a.clone(), -&a * &a]);
        let rational = Series::from(Poly::from_small(&[centre, 3, -9]));
        let found = general.apply(function, Window::new(WIDTH, &meter)).unwrap();
        let expected = rational.apply(function, Budget::new(WIDTH, u64::MAX)).unwrap();
        assert_same(&found.map(at_three).unwrap(), &Puiseux::from(&expected));
    }
}

#[test]
fn inverse_operations_undo_each_other_with_roots_and_logarithms() {
    let meter = Meter::default();
    let (window, a) = (Window::new(6, &meter), Symbolic::parameter("a"));
    let root = Puiseux::monomial(2.into(), Rat::new(1, 2));
    let f = root.add(&polynomial(&[0.into(), a.clone(), 1.into()]));
    assert_same(&f.log(window).unwrap().exp(window).unwrap(), &f);
    assert_same(&f.compose(&f.revert(window).unwrap(), window).unwrap(), &Puiseux::variable());
    let power = f.power(&a, window).unwrap().mul(&f.log(window).unwrap(), window).unwrap();
    assert_same(&power.integral().unwrap().derivative().unwrap(), &power);
}

#[test]
fn the_dilogarithm_at_one_obeys_the_reflection_formula() {
    let meter = Meter::default();
    let window = Window::new(WIDTH, &meter);
    let (x, y) = (Puiseux::variable(), polynomial(&[1.into(), (-1).into()]));
    let sum = x.polylog(&[0, 1], window).unwrap().add(&y.polylog(&[0, 1], window).unwrap());
    let logs = x.log(window).unwrap().mul(&y.log(window).unwrap(), window).unwrap();
    assert_same(&sum.add(&logs), &Puiseux::constant(Symbolic::from(1).polylog(&[0, 1]).unwrap()));
}

#[test]
fn a_replay_changes_no_result_when_terms_are_added_or_altered() {
    let (meter, replay) = (Meter::default(), Replay::default());
    let plain = Window::new(WIDTH, &meter);
    let run = |f: &Puiseux, window: Window| {
        let power = f.add(&Puiseux::number(1)).power(&Symbolic::parameter("a"), window)?;
        power.mul(&f.exp(window)?, window)?.mul(f, window)
    };
    for coeffs in [&[0, 0, 1][..], &[0, 0, 1, 5], &[0, 0, 1, 4, 2], &[0, 7, 1, 4, 2], &[0, 7]] {
        let f = polynomial(&coeffs.iter().map(|&c: &i32| c.into()).collect_vec());
        let f = f.truncate(&coeffs.len().into());
        replay.rewind();
        let replayed = run(&f, Window { replay: Some(&replay), ..plain }).unwrap();
        assert_eq!(replayed, run(&f, plain).unwrap());
    }
}
