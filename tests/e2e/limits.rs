//! Oversized input is refused, and large input within the limits works.

use crate::support::{int, program, refusal, series};
use genfun::{ErrorKind, Limits};
use itertools::Itertools;

#[test]
fn oversized_input_is_refused() {
    let nested =
        |open: &str, close: &str| format!("{}z{}", open.repeat(100_000), close.repeat(100_000));
    let inputs = [
        "9^9^9^9",
        "(2+z)^(10^18)",
        "(10^12)! z",
        "sum(k, k, 1, 10^15)",
        "sum(sum(j k, j, 1, 10^6), k, 1, 10^6)",
        "z^-1000000000000 + 1/(1-z)",
        "H(10^12)",
        "binomial(10^15, 10^14)",
    ];
    for input in inputs.map(String::from).into_iter().chain([
        nested("(", ")"),
        nested("sin(", ")"),
        nested("2^", ""),
        " ".repeat(9 << 20),
    ]) {
        assert_eq!(refusal(&input).kind(), ErrorKind::Limit, "{}", &input[..input.len().min(40)]);
    }
    for (input, order) in [
        ("1/(1-z)", 1_000_000_000_000),
        ("1/(1-z)", i64::MAX),
        ("tan(z)", 1_000_000),
        ("1/(1-3z)", 5_000_000),
    ] {
        assert_eq!(program(input).series(order).unwrap_err().kind(), ErrorKind::Limit, "{input}");
    }
}

#[test]
fn a_costly_formula_gives_way_to_the_series() {
    let shifted = program("z^700*L2(z)*L2(-z)");
    assert_eq!(shifted.coefficient(710).unwrap(), series("L2(z)*L2(-z)", 10)[10]);
    assert_eq!(shifted.formula().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn limits_can_be_moved() {
    let long = program("sum(k, k, 1, 2000) + 1/(1-z)");
    assert_eq!(long.series(100).unwrap().coefficients()[0], int(2_001_001));
    for limits in
        [Limits::default().steps(1000), Limits::default().order(99), Limits::default().memory(1000)]
    {
        assert_eq!(
            long.clone().with_limits(limits).series(100).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn large_input_within_the_limits_works() {
    assert_eq!(
        series(&(0..100_000).map(|k| format!("{k}*z^{}", k % 7)).join(" + "), 0),
        [int((0..100_000i64).step_by(7).sum::<i64>())]
    );
    let polynomial = (0..100_000).map(|k| format!("{k}*z^{k}")).join(" + ");
    assert_eq!(program(&polynomial).coefficient(99_999).unwrap(), int(99_999));
    assert_eq!(series("(1+z)^1000000000", 5)[2], int(499_999_999_500_000_000i64));
    assert_eq!(
        series(&format!("{}z{}", "(1+".repeat(900), ")".repeat(900)), 1),
        [int(900), int(1)]
    );
    assert_eq!(series("z^(10^30) + quickselect(count, 10^15)", 3), vec![int(0); 4]);
}

#[test]
fn what_the_fuzzer_found_is_refused() {
    let cases = [
        ("c(n) = n - F(n) = n - F", "has a series in it"),
        ("c(n) = c(n) n q", "has a series in it"),
        ("p^-199 = q^2", "initial value"),
        ("8 = 45550^9399 A^-91", "initial value"),
        ("10 A^99 = 2", "rational coefficients"),
        ("A^9604 = 9^88804", "initial value"),
    ];
    for (input, cause) in cases {
        assert!(refusal(input).to_string().contains(cause), "{input}: {}", refusal(input));
    }
    assert_eq!(series("A^99 = 1 + z", 4), series("(1 + z)^(1/99)", 4));
}
