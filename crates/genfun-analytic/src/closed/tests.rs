//! The formulas against the series and the asymptotic expansions of the same functions.

use super::*;
use crate::constant::testing::{number, special};
use crate::numeric::functions::value;
use genfun_expr::Cause;
use itertools::Itertools;

fn numbers(text: &str) -> Vec<Constant> {
    text.split(' ').map(number).collect()
}

/// Checks a formula against the function on intervals. The orders are moved a little, so that no
/// whole one meets a pole on that route.
fn assert_is_value(function: Special, arguments: &str, formula: &Constant) {
    let moved = numbers(arguments).into_iter().zip(1..).map(|(x, place): (Constant, i32)| {
        (x + Constant::from(Rat::from(2).pow(-100) * Rat::from(place * place))).ball(600)
    });
    let moved = moved.collect_vec();
    let (x, orders) = moved.split_last().unwrap();
    let gap = value(function, orders, None, x) - formula.ball(600);
    assert!(gap.magnitude() < -60.0, "{function:?} at {arguments}");
}

#[test]
fn closed_forms_have_the_value_of_their_function() {
    let cases: [(&[Special], &[&str]); 9] = [
        (&[BesselJ, BesselY, BesselI, BesselK], &["7/2 5/3", "-5/2 5/3", "-3 5/3"]),
        (&[AiryAi, AiryBi, AiryAiPrime, AiryBiPrime], &["0"]),
        (&[EllipticK, EllipticE], &["0", "1/2"]),
        (&[UpperGamma], &["4 5/3"]),
        (&[Hypergeometric(1)], &["-3 1/3 5", "1/3 1/3 5", "1/3 -1/2"]),
        (&[Hypergeometric(2)], &["-3 1/3 -5/2 -4", "1/3 1/5 1/3 1/2"]),
        (&[KummerU], &["-3 1/3 5/3", "1/3 10/3 5/3"]),
        (&[LegendreP], &["4 0 1/3", "-5 2 1/3", "2 3 1/3", "3 -2 1/3", "2 1/3 -1/2", "1/3 1/5 0"]),
        (&[LegendreQ], &["3 0 1/3", "1/3 1/5 0"]),
    ];
    for (functions, points) in cases {
        for (&function, arguments) in functions.iter().cartesian_product(points) {
            let formula = closed_form(function, &numbers(arguments)).unwrap().expect(arguments);
            assert_is_value(function, arguments, &formula);
        }
    }
}

#[test]
fn removing_a_shift_keeps_the_value() {
    let cases: [(&[Special], &str, i64); 7] = [
        (&[BesselJ, BesselY, BesselI, BesselK, UpperGamma], "13/3 5/3", 4),
        (&[BesselJ, BesselY, BesselI, BesselK, UpperGamma], "-8/3 5/3", -3),
        (&[LegendreP, LegendreQ], "10/3 1/5 2/7", 3),
        (&[LegendreP, LegendreQ], "-5/3 1/5 2/7", -2),
        (&[UpperGamma], "-2 5/3", -2),
        (&[UpperGamma], "5/2 5/3", 2),
        (&[BesselY, BesselK], "3 5/3", 3),
    ];
    for (functions, arguments, shift) in cases {
        for &function in functions {
            let formula = with_shift_removed(function, &numbers(arguments), shift).unwrap();
            assert_is_value(function, arguments, &formula);
        }
    }
}

#[test]
fn gauss_sum_gives_the_arc_sine_of_1() {
    let gap = special(Hypergeometric(2), "1/2 1/2 3/2 1").unwrap() - half(Constant::pi());
    assert!(gap.zero_test().is_yes());
}

#[test]
fn a_pole_has_no_value_and_a_complex_value_is_refused() {
    let cause = |function, arguments| closed_form(function, &numbers(arguments)).unwrap_err().cause;
    let poles = [
        (Ei, "0"),
        (BesselY, "0 0"),
        (BesselJ, "-1/3 0"),
        (UpperGamma, "-1/2 0"),
        (EllipticK, "1"),
        (Hypergeometric(1), "-3 -2 1"),
        (Hypergeometric(2), "1 1 2 1"),
        (KummerU, "1/3 2 0"),
        (LegendreQ, "-1 0 1/2"),
    ];
    for (function, arguments) in poles {
        assert_eq!(cause(function, arguments), Cause::NoValue, "{function:?}");
    }
    let complex = [
        (Ci, "-1"),
        (BesselK, "0 -1"),
        (BesselJ, "1/3 -1"),
        (UpperGamma, "1/2 -1"),
        (EllipticE, "2"),
        (Hypergeometric(2), "1 1 2 3"),
        (KummerU, "1/3 2 -1"),
        (LegendreP, "1/2 0 2"),
    ];
    for (function, arguments) in complex {
        assert_eq!(cause(function, arguments), Cause::Unsupported, "{function:?}");
    }
}
