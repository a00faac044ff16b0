//! The polylogarithm class, and differential equations in it.

use crate::support::random::Random;
use crate::support::{claim, program, series};
use genfun::Verdict;

fn solve(text: &str) -> String {
    program(text).closed_form().unwrap_or_else(|error| panic!("{text}: {error}")).to_string()
}

#[test]
fn random_members_read_back_and_agree_with_their_series() {
    let mut random = Random::new(5);
    for _ in 0..40 {
        let member = random.member(4);
        let form = program(&member).closed_form().unwrap();
        assert_eq!(solve(&form.to_string()), form.to_string());
        assert_eq!(solve(form.latex()), form.to_string());
        assert_eq!(solve(&format!("diff(int({member}))")), form.to_string());
        for input in [
            format!("int({member})"),
            format!("F = {member}; G = Li(2, z)*log(1-z)/(1-z); G(z^2) + F(-z)*log(1-z)"),
        ] {
            assert_eq!(series(&solve(&input), 20), series(&input, 20), "{input}");
        }
    }
}

#[test]
fn closed_forms_of_quickselect_expand_to_the_series() {
    let counts = (1..=50).map(|j| ("count", j));
    for (cost, j) in counts.chain(itertools::iproduct!(
        ["Li(3,z)/(1-z)^2", "log(1-z)^2*artanh(z)/(1+z)", "classical"],
        [1, 2, 7, 20]
    )) {
        let input = format!("quickselect({cost}, {j})");
        assert_eq!(series(&solve(&input), j + 15), series(&input, j + 15), "{input}");
    }
}

#[test]
fn members_are_recognised_however_they_are_written() {
    let cases = [
        ("log((1+z)/(1-z))", "2*artanh(z)"),
        ("log(1-z^2) - log(1+z)", "log(1-z)"),
        ("log(1/(1-z))", "-log(1-z)"),
        ("int(log(1+z)/(1-z))", "-L2(z)"),
        ("log(sqrt(1-z)^3)", "3/2*log(1-z)"),
        ("artanh(2z/(1+z^2))", "2*artanh(z)"),
        ("exp(-2log(1-z))", "1/(1-z)^2"),
        ("log(1-z^2)/(log(1-z) + log(1+z))", "1"),
    ];
    for (input, form) in cases {
        assert_eq!(solve(input), form);
    }
}

#[test]
fn infinite_sums_of_powers_are_summed() {
    let cases = [
        ("sum((2n - 3) z^n, n, 2, infinity)", "z^2 (1+z)/(1-z)^2"),
        ("Sum_{k>=1} H(k) z^k", "-log(1-z)/(1-z)"),
        ("Sum_{k>=0} z^(2k+1)/(2k+1)", "artanh(z)"),
        ("Sum_{k>=-2} k z^k/(1+z)^(k+1)", "-2(1+z)/z^2 - 1/z + z"),
        ("Sum_{k>=1} (z^k/k^2 + 3 (-z)^k log(1-z))", "Li(2, z) - 3z log(1-z)/(1+z)"),
        ("Sum_{k>=0} (-1)^k z^(2k+1)/(2k+1)!", "sin(z)"),
        ("Sum_{k>=0} binomial(2k, k) (z/(1-z))^k", "sqrt((1-z)/(1-5z))"),
        ("Sum_{k>=40} z^k/k!", "exp(z) - Sum_{k=0..39} z^k/k!"),
    ];
    for (sum, form) in cases {
        assert_eq!(
            claim(&format!("claim \"\": {sum} = {form}")).verdict(),
            Verdict::Proved,
            "{sum}"
        );
        let wrong = claim(&format!("claim \"\": {sum} = {form} + z^700"));
        assert_eq!(wrong.first_mismatch(), Some(700), "{sum}");
    }
}

#[test]
fn cauchy_euler_equations_solve() {
    let cases = [
        ("(1-z)^2 y'' = 6y; y(0)=1; y'(0)=0", Some("2/5 (1-z)^3 + 3/5 (1-z)^-2")),
        ("exp(z) y''/y = 6 exp(z)/(z-1)^2; y(0)=1; y'(0)=0", Some("2/5 (1-z)^3 + 3/5 (1-z)^-2")),
        ("(1-z)^2 y'' - 2y = artanh(z)/(1-z); y(0)=0; y'(0)=0", None),
        ("(1-z)^2 y'' - (1-z) y' = 1; y(0)=0; y'(0)=0", Some("log(1-z)^2/2")),
        ("((1-z) y')' = 1/(1-z); y(0)=0; y'(0)=0", Some("log(1-z)^2/2")),
        ("C' = 2C/(1-z) + 2z/(1-z)^3; C(0)=0", Some("quicksort(classical)")),
        ("C''' = 12/(1-z)^2*C' + 24/(1-z)^5; C(0)=0; C'(0)=0; C''(0)=0", None),
        ("(1-z)^3 y''' - 2(1-z) y' = L2(z) + (1-z)^3; y(0)=1/2; y'(0)=-3; y''(0)=7", None),
    ];
    for (equation, known) in cases {
        let form = solve(equation);
        assert_eq!(series(&form, 30), series(equation, 30), "{equation}");
        assert!(
            known.is_none_or(|known| claim(&format!("claim \"\": {form} = {known}")).verdict()
                == Verdict::Proved),
            "{equation}"
        );
    }
    let irrational = "(1-z)^2 y'' = y; y(0)=1; y'(0)=0";
    let form = program(irrational).closed_form().unwrap().to_string();
    assert_eq!(program(&form).value(3, genfun::Numbers::Exact).unwrap().to_string(), "1/3");
    assert_eq!(series(irrational, 3), crate::support::rationals("1, 0, 1/2, 1/3"));
}
