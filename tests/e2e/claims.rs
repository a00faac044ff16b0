//! Verdicts.

use crate::support::{claim, example, program, series};
use genfun::{ErrorKind, Verdict};
use itertools::Itertools;

const MISPRINTED: [&str; 16] = [
    "Theorem 4.1",
    "Theorem 4.1, n = 2",
    "Theorem 4.1, n = 3",
    "Corollary 4.2",
    "Theorem 4.3",
    "Theorem 4.3, asymptotic",
    "Proposition 4.4",
    "Proposition 4.4, asymptotic",
    "Proposition 5.5, j = 1 (Corollary 5.4)",
    "Proposition 5.5, j = 2",
    "Proposition 5.5, j = 3",
    "Proposition 5.5, j = 4",
    "Proposition 5.6, asymptotic",
    "Proposition 5.7, asymptotic",
    "Appendix C, j = 3",
    "Appendix C, j = 4",
];

/// The label and the equation of each claim in an example.
fn claims_of(name: &str) -> Vec<(String, String)> {
    let text = example(name).lines().filter(|line| !line.starts_with('#')).join("\n");
    text.split("claim \"")
        .skip(1)
        .map(|claim| claim.split_once("\":").unwrap())
        .map(|(label, equation)| (label.into(), equation.split_whitespace().join(" ")))
        .collect()
}

#[test]
fn the_paper_has_34_true_claims_and_16_false_ones() {
    let printed = program(&example("printed.gf")).check().unwrap();
    let with = |verdict: Verdict| {
        printed
            .iter()
            .filter(|claim| claim.verdict() == verdict)
            .map(|claim| claim.label())
            .collect_vec()
    };
    assert_eq!((with(Verdict::Proved).len(), with(Verdict::Refuted)), (34, MISPRINTED.to_vec()));
    let right = ["corrected.gf", "other-results.gf"]
        .map(|name| program(&example(name)).check().unwrap())
        .concat();
    assert_eq!(right.iter().map(|claim| claim.verdict()).collect_vec(), [Verdict::Proved; 23]);
    let ranges = [
        ("(1.1) exact", 1),
        ("(1.2) exact", 4),
        ("(1.3) exact", 0),
        ("(1.4) exact", 3),
        ("Theorem 4.1", 4),
        ("Theorem 4.3", 4),
        ("Proposition 4.4", 4),
        ("Proposition 5.3", 3),
        ("Proposition 5.6", 3),
        ("Proposition 5.7", 3),
        ("Proposition C.1, j = 2", 4),
        ("Proposition C.1, j = 3", 5),
        ("Proposition C.1, j = 4", 6),
    ];
    for (label, from) in ranges {
        assert_eq!(
            right.iter().chain(&printed).find(|claim| claim.label() == label).unwrap().valid_from(),
            Some(from),
            "{label}"
        );
    }
}

#[test]
fn the_differences_of_appendix_c_are_its_four_misprints() {
    let claims = program(&example("appendix-c.gf")).check().unwrap();
    assert_eq!(
        claims.iter().map(|claim| claim.first_mismatch()).collect_vec(),
        [None, None, None, Some(0), Some(0)]
    );
    let misprints = [
        "(55/72 - 2/3) (1-z)^2 log(1-z) + 2/1440 (1-z)^4 log((1+z)/(1-z)) - 2/135 (1-z)^4",
        "2/720 (1-z)^4",
    ];
    for (claim, misprints) in claims[3..].iter().zip(misprints) {
        assert_eq!(series(&claim.difference().unwrap().to_string(), 20), series(misprints, 20));
    }
    for (_, equation) in
        claims_of("corrected.gf").iter().filter(|claim| claim.0.starts_with("Appendix C"))
    {
        assert!(
            series(&(equation.replace(" = ", " - (") + ") + O(z^1001)"), 1000)
                .iter()
                .all(num_traits::Zero::is_zero)
        );
    }
}

#[test]
fn a_far_term_is_not_overlooked() {
    let (_, equation) = claims_of("appendix-c.gf").swap_remove(2);
    for equation in
        [&equation, "sin(2z) = 2 sin(z) cos(z)", "sqrt(1-z)^2 exp(z) = exp(z) - z exp(z)"]
    {
        let found = claim(&format!("claim \"\": {equation} + z^5000"));
        assert_eq!((found.verdict(), found.first_mismatch()), (Verdict::Refuted, Some(5000)));
    }
    assert_eq!(claim("claim \"\": tan(z) cos(z) = sin(z) + z^5000").verdict(), Verdict::Agrees);
}

/// The text with one of its numbers raised by 1, for each number. The 2 of `L2` is no number.
fn with_a_number_changed(text: &str) -> Vec<String> {
    let runs = text.char_indices().chunk_by(|(_, c)| c.is_ascii_digit());
    let numbers = runs.into_iter().filter(|run| run.0).map(|run| run.1.collect_vec());
    let places = numbers.map(|digits| (digits[0].0, digits[0].0 + digits.len()));
    let changed = |(start, end): (usize, usize)| {
        let raised = text[start..end].parse::<u64>().unwrap() + 1;
        format!("{}{raised}{}", &text[..start], &text[end..])
    };
    places.filter(|place| !text[..place.0].ends_with('L')).map(changed).collect()
}

/// Whether the sides agree in some early coefficients, which takes no normal form.
fn agree_early(sides: &str) -> Result<bool, genfun::Error> {
    let difference = program(&(sides.replace(" = ", " - (") + ")"));
    let first = if sides.contains("n)") { 8 } else { 0 };
    let values: Vec<_> = (first..16).map(|n| difference.coefficient(n)).try_collect()?;
    Ok(values.iter().all(num_traits::Zero::is_zero))
}

#[test]
fn each_change_to_a_number_in_a_true_claim_is_refuted() {
    let printed =
        claims_of("printed.gf").into_iter().filter(|claim| !MISPRINTED.contains(&claim.0.as_str()));
    let claims = printed.chain(claims_of("corrected.gf")).chain(claims_of("other-results.gf"));
    let mut refuted = 0;
    for (label, equation) in claims.filter(|claim| !claim.1.contains("O(")) {
        let (sides, range) = equation.split_at(equation.find(" for ").unwrap_or(equation.len()));
        for changed in with_a_number_changed(sides) {
            let text = format!("claim \"{label}\": {changed}{range}");
            match agree_early(&changed) {
                Ok(false) => {
                    assert_eq!(claim(&text).verdict(), Verdict::Refuted, "{text}");
                    refuted += 1;
                }
                // A sum may start one term later if that term is 0.
                Ok(true) => assert_eq!(claim(&text).verdict(), Verdict::Proved, "{text}"),
                // Only log(2 - z) and a division by zero leave a side without rational values.
                Err(fault) => {
                    let reason = fault.to_string();
                    let causes = ["log(2)", "log(1/2)", "division by zero"];
                    assert!(causes.iter().any(|own| reason.contains(own)), "{text}: {fault}");
                    match program(&text).check() {
                        Ok(claims) => assert_eq!(claims[0].verdict(), Verdict::Refuted, "{text}"),
                        Err(error) => assert_eq!(error.kind(), fault.kind(), "{text}: {error}"),
                    }
                }
            }
        }
    }
    assert!(refuted > 800, "{refuted}");
}

#[test]
fn claims_get_their_verdicts_and_ranges() {
    use Verdict::*;
    let fibonacci = "F = z/(1-z-z^2); claim \"\":";
    let catalan = "T = 1 + z T^2; T(0) = 1; claim \"\":";
    let cases = [
        ("sin(2z) = 2 sin(z) cos(z)".into(), Proved, None, None),
        (format!("{catalan} T = (1 - sqrt(1-4z))/(2z)"), Proved, None, None),
        (format!("{catalan} T = (1 + sqrt(1-4z))/(2z)"), Refuted, None, Some(-1)),
        (format!("{catalan} coeff(T, n) = binomial(2n, n)/(n+1)"), Proved, Some(0), None),
        (
            format!("{catalan} sum(coeff(T, k) coeff(T, n-k), k, 0, n) = coeff(T, n+1)"),
            Proved,
            Some(0),
            None,
        ),
        (
            format!("{fibonacci} coeff(F, n+1) coeff(F, n-1) - coeff(F, n)^2 = (-1)^n"),
            Proved,
            Some(1),
            None,
        ),
        (
            format!("{fibonacci} coeff(F, n) = (((1+sqrt(5))/2)^n - ((1-sqrt(5))/2)^n)/sqrt(5)"),
            Proved,
            Some(0),
            None,
        ),
        ("exp(z) = 1 + z + O(z^2)".into(), Proved, None, None),
        ("exp(z) = 1 + z + O(z^3)".into(), Refuted, None, Some(2)),
        ("(n-700)/(n-700) = 1".into(), Proved, Some(701), None),
        ("(n-700)/(n-700) = 1 for n >= 0".into(), Refuted, Some(701), Some(700)),
        ("even(n)/(n-3) = (1 + (-1)^n)/(2(n-3))".into(), Proved, Some(4), None),
        ("coeff(z^3000, n) = 0 for n >= 5".into(), Refuted, Some(3001), Some(3000)),
        ("floor(n/2) + ceil(n/2) = n".into(), Proved, Some(0), None),
        ("sum(1/k, k, n-2, n+1) = H(n+1) - H(n-3)".into(), Proved, Some(3), None),
        ("sum(k 2^k, k, 0, n) = (n-1) 2^(n+1) + 2".into(), Proved, Some(0), None),
        ("H(2n) - H(n) = -Halt(2n) for n >= 0".into(), Agrees, Some(0), None),
        ("H(2n) - H(n) = Halt(2n) for n >= 0".into(), Refuted, None, Some(1)),
        ("H(2n) = H(n) + log(2)".into(), Refuted, None, Some(0)),
        ("cos(pi n) = (-1)^n + binomial(3, n) for n >= 1".into(), Refuted, None, Some(1)),
        ("coeff(1/(1+z^2), n) = cos(pi n/2)".into(), Proved, Some(0), None),
        (
            format!("{fibonacci} coeff(F, n) = ((1+sqrt(5))/2)^n/sqrt(5) for n >= 0"),
            Refuted,
            None,
            Some(0),
        ),
        ("H(n) = log(n) + gamma + O(1/n)".into(), Proved, None, None),
        ("H(n) = log(n) + gamma + O(1/n^2)".into(), Refuted, None, None),
        (
            "H(n) = log(n) + 0.5772156649015328606065120900824024 + O(1/n)".into(),
            Refuted,
            None,
            None,
        ),
        ("Halt(n) = -log(2) + 1/(2n) + O(1/n^2)".into(), Refuted, None, None),
        ("binomial(2n, n) = 4^n/sqrt(pi n) (1 + O(1/n))".into(), Proved, None, None),
    ];
    for (text, verdict, from, mismatch) in cases {
        let found = claim(&if text.contains("claim") {
            text.clone()
        } else {
            format!("claim \"\": {text}")
        });
        assert_eq!(
            (found.verdict(), found.valid_from(), found.first_mismatch()),
            (verdict, from, mismatch),
            "{text}"
        );
    }
}

#[test]
fn a_comparison_refutes_no_claim_about_large_n() {
    // Each is false at the first value, and true from the second on.
    for (text, false_at, true_from) in [
        ("sum(1/k, k, 2n, 2100) = 0", 1, 1051),
        ("sqrt((n-3000)^2) = n - 3000", 0, 3000),
        ("sum(1, k, 200000, n) = n - 199999", 0, 199_999),
    ] {
        // Without a range it may be left undecided. With one it must be answered.
        match program(text).check() {
            Ok(claims) => assert_eq!(claims[0].valid_from(), Some(true_from), "{text}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Unsupported, "{text}: {error}"),
        }
        let early = claim(&format!("{text} for n >= {false_at}"));
        assert_eq!((early.verdict(), early.first_mismatch()), (Verdict::Refuted, Some(false_at)));
        assert_ne!(claim(&format!("{text} for n >= {true_from}")).verdict(), Verdict::Refuted);
    }
}

#[test]
fn the_growth_of_a_partial_sum_is_decided_from_its_generating_function() {
    // The last term 2^n/n and those before it, each about half the next, add up to twice that.
    for (factor, verdict) in [(2, Verdict::Proved), (1, Verdict::Refuted)] {
        let text = format!("sum(2^k/k, k, 1, n) = {factor}*2^n/n + O(2^n/n^2)");
        assert_eq!(claim(&text).verdict(), verdict);
    }
}
