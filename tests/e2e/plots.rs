//! The points of plots. Decimals are from mpmath, with 1500 digits.

use crate::support::program;
use genfun::{Magnitude, Plot};

/// The plot that ends at n.
fn up_to(n: u64) -> Plot {
    Plot::new(n - 1..=n).unwrap()
}

fn at(points: Vec<(f64, Magnitude)>, n: u64) -> Option<Magnitude> {
    points.into_iter().find(|point| point.0 == n as f64).map(|point| point.1)
}

fn value(text: &str, n: u64) -> Magnitude {
    let points = up_to(n).coefficients(&program(text));
    at(points.unwrap_or_else(|error| panic!("{text}: {error}")), n).expect(text)
}

fn assert_values(cases: &[(&str, u64, &str)]) {
    for &(text, n, expected) in cases {
        assert_eq!(value(text, n).to_string(), expected, "{text} at {n}");
    }
}

#[test]
fn huge_powers_of_a_base_near_one_keep_their_digits() {
    assert_values(&[
        ("cos(1/2^n)^(4^n)", 30, "0.60653066"),
        ("cos(1/2^n)^(4^n)", 600, "0.60653066"),
        ("(1+pi/2^n)^(2^n)", 30, "23.140693"),
        ("(1+pi/2^n)^(2^n)", 100, "23.140693"),
        ("(1+1/2^n)^(pi 2^n)", 100, "23.140693"),
        ("cos(1/n)^(n^2)", 2000, "0.60653065"),
    ]);
    for (text, log10) in
        [("cos(1/2^n)^(8^n)", -2.7526683033e29), ("sin(1/2^n)^(2^n)", -3.8160085469e31)]
    {
        assert!((value(text, 100).log10().unwrap() / log10 - 1.0).abs() < 1e-10, "{text}");
    }
}

#[test]
fn a_long_exponent_leaves_fewer_digits() {
    assert_values(&[
        ("pi^(2^n)", 30, "1.2822e533810611"),
        ("exp(2^n)", 30, "1.4188e466320149"),
        ("10^n - 1", 9, "1e9"),
    ]);
    let quotient = |n: u64| {
        let plot = up_to(n).with_divisor(&program("pi^(2^n)")).unwrap();
        at(plot.coefficients(&program("31 pi^(2^n)")).unwrap(), n).map(|value| value.to_string())
    };
    assert_eq!([10, 35, 60].map(quotient), [Some("31".into()), Some("31".into()), None]);
}

#[test]
fn a_power_that_is_too_long_to_multiply_out_has_a_value() {
    assert_values(&[
        ("(n sin(1/n))^(n^2)", 2000, "0.84648172"),
        ("(-n sin(1/n))^(n^2)", 2001, "-0.84648172"),
        ("(2^n sin(1/2^n))^(4^n)", 100, "0.84648172"),
        ("(1+1/2^n)^(2^n+1/2)", 100, "2.7182818"),
    ]);
}

#[test]
fn a_power_that_is_too_long_as_a_sum_of_roots_has_a_value() {
    assert_values(&[("(1+sqrt(2)/2^n)^(2^n)", 30, "4.1132504")]);
}

/// These expansions are exact, so the values follow from the definitions.
#[test]
fn the_curve_of_an_expansion_has_no_noise_and_no_underflow() {
    let cases = [
        ("(n-100)^10", 100, "0"),
        ("(n-100)^10", 101, "1"),
        ("(n-100)^10", 102, "1024"),
        ("(n/3-100)^3", 300, "0"),
        ("(n/3-100)^3", 299, "-0.037037037"),
        ("1/(10^400(1-2z))", 3, "8e-400"),
        ("10^400/(1-z)", 3, "1e400"),
        ("1/(1+z^2)", 1001, "0"),
        ("1/(1-4z^2) + 1/(1-z)", 20_001, "1"),
        ("1/(1-2z^3) + 1/(1-z)", 50_000, "1"),
        ("log(n)", 1, "0"),
        ("cos(n)", 10u64.pow(15), "-0.51319374"),
        ("(1+10^-15)^n", 10u64.pow(15), "2.7182818"),
    ];
    for (text, n, expected) in cases {
        let found = at(up_to(n).asymptotics(&program(text), None).unwrap(), n);
        assert_eq!(found.expect(text).to_string(), expected, "{text} at {n}");
    }
}

#[test]
fn a_fraction_that_is_too_long_is_not_called_irrational() {
    let lucas = program("((1+sqrt(5))/2)^n + ((1-sqrt(5))/2)^n");
    let message = lucas.coefficient(10i64.pow(12)).unwrap_err().to_string();
    assert!(message.contains("memory") && !message.contains("irrational"), "{message}");
}
