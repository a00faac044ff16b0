//! Inputs on which "cannot tell" could pass for an answer.

use crate::support::{claim, program, rationals, refusal, series, stdout};
use genfun::{ErrorKind, Verdict};

fn assert_verdicts(verdict: Verdict, claims: &[&str]) {
    for text in claims {
        assert_eq!(claim(text).verdict(), verdict, "{text}");
    }
}

/// Each input has no series, and the message says this.
fn assert_refused(cases: &[(&str, &str)]) {
    for (text, reason) in cases {
        let message = refusal(text).to_string();
        assert!(message.contains(reason), "{text}: {message}");
    }
}

fn assert_not_judged(cases: &[(&str, &str)]) {
    for (text, reason) in cases {
        let message = program(text).check().expect_err(text).to_string();
        assert!(message.contains(reason), "{text}: {message}");
    }
}

#[test]
fn constants_are_coefficients_of_normal_forms() {
    assert_verdicts(
        Verdict::Proved,
        &[
            "pi*H(n+1) = pi*H(n) + pi/(n+1)",
            "sum(zeta(3)*H(k), k, 1, n) = zeta(3)*(n+1)*H(n) - zeta(3)*n",
            "n!/sqrt(2) = sqrt(2)/2*n*(n-1)!",
            "(1+pi)^2*H(n) = H(n) + pi*(2+pi)*H(n)",
        ],
    );
    assert_verdicts(
        Verdict::Refuted,
        &[
            "pi*H(n+1) = pi*H(n) + 355/113/(n+1)",
            "sqrt(2+10^-400)*H(n) = sqrt(2)*H(n)",
            "pi*n*(n-1)*(n-2) = 3*n*(n-1)*(n-2)",
        ],
    );
}

#[test]
fn any_constant_can_be_plotted() {
    let last = |text: &str| {
        let points = stdout(&["plot", text, "-n", "10", "--format", "csv"]);
        points.lines().last().unwrap().rsplit(',').next().unwrap().parse::<f64>().unwrap()
    };
    // The values are from Abramowitz and Stegun's tables.
    let cases =
        [("zeta(3)*n", 12.020_569), ("Gamma(1/3)*n", 26.789_385), ("arctan(n)", 1.471_127_7)];
    for (text, expected) in cases {
        assert!((last(text) - expected).abs() < 1e-6, "{text}");
    }
}

#[test]
fn an_error_term_covers_what_it_certainly_reaches_and_no_more() {
    assert_verdicts(
        Verdict::Proved,
        &[
            "claim: 1/(1-z^1500) = 1 + O(z^1500)",
            "claim: exp(z) = exp(z + O(z^3))",
            "claim: 1/sin(z) = 1/z + O(1)",
            "claim: exp(z) = (1+z)/(1 + O(z^2))",
            "claim: exp(z) + O(z^9) = 1 + z + O(z^2)",
        ],
    );
    assert_eq!(claim("claim: Sum_{k>=0} z^(1500k) = 1 + O(z^1501)").first_mismatch(), Some(1500));
    assert_not_judged(&[
        ("claim: cos(z) + z^3 = cos(z + O(z^3))", "whether the error term covers"),
        ("claim: exp(z) + O(z^5) = exp(z)", "on the left"),
    ]);
    assert_eq!(series("Sum_{k>=0} z^(90k)/z^89 - 1/z^89 + O(z^5)", 2), rationals("0, 1, 0"));
}

#[test]
fn an_equation_that_fails_at_a_far_power_has_no_solution_at_any_order() {
    assert_refused(&[
        ("z y' - 500 y = z^500", "z^500 fits"),
        ("z y' - 50000 y = z", "coefficient of z^50000"),
        ("A(z) = z^40 + A(2z)/2^40", "z^40 fits"),
        ("A(z^2) = 1 + z^101", "z^51 fits"),
        ("(y-1)^2 = z^100001", "cannot be told"),
        ("y^2 = z^100 y", "several solutions"),
    ]);
    let far = "(n-500) a(n) = a(n-1) + a(n-2); a(0) = 1; a(1) = 1";
    assert_not_judged(&[(&format!("{far}; claim: (n-498) a(n+2) = a(n+1) + a(n)"), "a(500)")]);
    let unshown = [
        "A(z^2) = 1 + z^100001; claim: A = 1 + O(z^20)",
        "A(2z) = 2^3000 A(z) + z^3000; claim: A = O(z^5)",
    ];
    assert_verdicts(Verdict::Agrees, &unshown);
}

#[test]
fn a_multiple_root_that_is_shown_to_exist_is_solved() {
    assert_eq!(series("y^2 - 2y/(1-z) + 1/(1-z)^2 = 0", 3), rationals("1, 1, 1, 1"));
    assert_eq!(series("(y - exp(z))^2 = 0", 3), rationals("1, 1, 1/2, 1/6"));
    assert_eq!(series("sin(y)^2 + y^4 = 0", 2), rationals("0, 0, 0"));
}

#[test]
fn made_up_coefficients_hide_no_solution_and_no_dependence() {
    assert_refused(&[
        ("sqrt((y - 10^9)^2) = 1 + z", "y(0) = 999999999 or y(0) = 1000000001"),
        ("A = 1 + z*(A - sum(coeff(A,k)*z^k, k, 0, 29))/z^30 + z^30", "A'(0)"),
        ("A = 1 + z*A(1)/2", "out of reach"),
    ]);
    assert_eq!(series("sqrt(y^2) = 1 + z; y(0) = -1", 2), rationals("-1, -1, 0"));
    assert_eq!(
        series("A = z + sum(odd(coeff(A,k))*z^(k+1), k, 1, inf)", 3),
        rationals("0, 1, 1, 1")
    );
}

#[test]
fn an_implicit_term_solves_its_recurrence_as_it_is_written() {
    let doubling = "a(n)^2 = 4 a(n-1) a(n) - 4 a(n-1)^2; a(0) = 1";
    assert_eq!(series(doubling, 3), rationals("1, 2, 4, 8"));
    // The only root of the cancelled quotient makes its divisor 0.
    let cancelled = "(a(n)^2 - a(n-1)^2)/(a(n) - a(n-1)) = 2 a(n-1); a(0) = 1";
    assert_refused(&[(cancelled, "no rational value of a(1)")]);
}

#[test]
fn only_a_side_that_certainly_has_no_value_refutes() {
    assert_verdicts(Verdict::Refuted, &["claim: log(n) = log(n) for n >= 0", "n/n = 1 for n >= 0"]);
    assert_not_judged(&[
        ("claim: H(n/2) = H(n/2) for n >= 0", "must be an integer"),
        ("claim: 1/(n-1)! = n/n! for n >= 0", "factorial of -1"),
        ("claim: arccot(n) = pi/2 - arctan(n) for n >= 0", "division by zero"),
    ]);
    assert_eq!(claim("claim: 1/(n-1)! = 1/n! for n >= 0").first_mismatch(), Some(2));
    let integral = program("claim: int(exp(n x), x, 0, 1) = (exp(n) - 1)/n for n >= 1").check();
    assert_eq!(integral.unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_power_of_zero_counts_from_where_its_exponent_is_positive() {
    for (text, from) in [("0^(n-30)*pi = 0", 31), ("rootsum(r^(n-5), r, r^2-r) = 1", 6)] {
        let found = claim(text);
        assert_eq!((found.verdict(), found.valid_from()), (Verdict::Proved, Some(from)), "{text}");
    }
}

#[test]
fn a_derivative_or_a_named_coefficient_may_bring_in_a_second_solution() {
    assert_refused(&[
        ("y = 1 + z^3*y'''^2", "several solutions"),
        ("y = 1/(1-z) - z^6/360*sqrt(diff(y,z,6)^2)", "several solutions"),
        ("A = 1 + z^3*B'''^2; B = A + z", "several solutions"),
        ("y = 1 + z^40*coeff(y,40)^2", "several solutions"),
        ("y = 1 + z^40*(coeff(y,40) + 1)", "z^40 fits"),
    ]);
}

#[test]
fn every_part_of_an_equation_has_a_series_at_its_solution() {
    assert_refused(&[
        ("y = 1 + z + z^100*sqrt(y-1)", "fractional power"),
        ("y = 1 + z + z^100*sqrt(y+1)", "irrational"),
        ("y = 1 + z + z^100*Sum_{k>=0} y^k", "does not converge"),
        ("(y^2-z^2)/(y-z) = 2z", "divisor"),
        ("y^2/y = 0", "divisor"),
    ]);
}

#[test]
fn a_sum_is_not_cut_off_before_a_term_that_divides_by_zero() {
    let sums = ["Sum_{k>=0} z^(k^2)/(k-100)", "sum(z^k/(k-100), k, 0, 200)"];
    assert_refused(&sums.map(|sum| (sum, "with the index 100")));
    assert_eq!(series("Sum_{k>=0} odd(k) z^k/(k-100)", 1), rationals("0, -1/99"));
}

#[test]
fn a_zero_bracket_is_strong_through_sums_and_powers() {
    assert_verdicts(
        Verdict::Proved,
        &[
            "claim: sum((n odd(k) + k odd(k))/k, k, 0, n) = n sum(odd(k)/k, k, 0, n) + ceil(n/2)",
            "claim: sum((n odd(k))^2/k, k, 0, n) = n^2 sum(odd(k)/k, k, 1, n) for n >= 5",
        ],
    );
    // The term with k = 0 is 1/0.
    let undefined = "claim: sum((odd(k) + 1 - 1)/k, k, 0, n) = sum(odd(k)/k, k, 1, n) for n >= 5";
    assert_verdicts(Verdict::Refuted, &[undefined]);
    assert_eq!(series("a(n) = (even(n)^2 + n even(n))/(n-3)", 4), rationals("-1/3, 0, -3, 0, 5"));
}
