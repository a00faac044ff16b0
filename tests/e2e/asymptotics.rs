//! Expansions against exact coefficients.

use crate::support::strict::Tree;
use crate::support::{claim, program, run, stdout};
use genfun::{ErrorKind, Verdict};
use num_traits::ToPrimitive;

fn expansion(input: &str, to: Option<&str>) -> String {
    program(input).asymptotics(to).unwrap_or_else(|error| panic!("{input}: {error}")).to_string()
}

/// The error, in units of the O-term, must not grow from n to 4n. A missing term of the order
/// before would make it four times as large.
fn assert_true(input: &str, to: Option<&str>, n: i64) {
    let text = expansion(input, to);
    let (tree, program) = (Tree::parse(&text), program(input));
    let bound = Tree::parse(&text[text.rfind("O(").unwrap()..]);
    let largest = |first: i64| {
        let exact: Vec<f64> =
            (first..first + 6).map(|n| program.coefficient(n).unwrap().to_f64().unwrap()).collect();
        let rounding = 1e-12 * exact.iter().fold(1e-2, |size, value| value.abs().max(size));
        let ratio = |(n, exact): (i64, &f64)| {
            ((exact - tree.float(n as f64, 0.0)).abs() - rounding) / bound.float(n as f64, 1.0)
        };
        (first..).zip(&exact).map(ratio).fold(0.0, f64::max)
    };
    assert!(
        largest(4 * n) <= 2.0 * largest(n) + 1e-3,
        "{input}: {text}: {} then {}",
        largest(n),
        largest(4 * n)
    );
}

#[test]
fn errors_in_the_class_shrink_as_stated() {
    for input in crate::formulas::subjects() {
        assert_true(&input, None, 400);
        assert_true(&input, Some("1/n^2"), 400);
    }
}

#[test]
fn errors_at_other_singularities_shrink_as_stated() {
    let inputs = [
        "z/(1-z-z^2)",
        "T = 1 + z T^2",
        "M = 1 + z M + z^2 M^2",
        "1/sqrt(1-6z+z^2)",
        "1/((1-z)(1-z^2)(1-z^5))",
        "1/(1-z-z^2-z^3)",
        "1/(1-2z^3)",
        "1/(1-z^3-z^6-z^9)",
        "1/((1-z-z^2-z^3)(1+z-z^2+z^3))",
        "1/(1-z-z^2-z^3)^3",
        "1/(2+z+z^2+z^3+2z^4)",
        "1/(1-z-z^30)",
        "1/(cos(z^3)*(1-z^3))",
        "1/(1-z+2z^2)^2",
        "exp(z)*log(1/(1-2z))^2/sqrt(1-2z)",
        "1/sqrt(1-z+z^2)",
        "sqrt(1-z^3)",
        "1/(4-3sqrt(1-8z))",
        "1/(2+sqrt(1-8z))",
        "cos(z)/(1+z^2)",
        "arctan(z)",
        "sqrt(1-z)*log(1+z)",
        "arctan(z/2)/(1-z)",
        "arcsin(z/2)/sqrt(1-z)",
        "Li(2, z/2)*log(1-z)/(1+z)",
        "exp(exp(z)-1)/(1-z)^2",
        "1/(cos(z)*(1+z^2))",
        "tan(z)/sqrt(1-z) + 1/(1-z)",
        "sum(2^k/k, k, 1, n)",
        "binomial(3n, n)",
        "z^3*arctan(z)",
        "(1 + z)*arcsin(z)/z",
        "z*Li(2, 2z)",
        "1/(sqrt(1+z^2)+3z+sqrt(1-z^3))",
        "binomial(4n, n)",
        "binomial(6n, n)",
        "(1-z)^(-2/3)",
        "log(1-z)^2/(1-z) + 1/(1-z/2)",
    ];
    for input in inputs {
        assert_true(input, None, 60);
    }
}

#[test]
fn expansions_are_those_of_the_literature() {
    let cases = [
        ("1/sqrt(1-z)", None, "(1 - 1/(8n) + 1/(128n^2) + 5/(1024n^3))/sqrt(pi n)", "1/n^(9/2)"),
        ("H(n)", Some("1/n^4"), "log(n) + gamma + 1/(2n) - 1/(12n^2)", "1/n^4"),
        ("Halt(n)", Some("1/n^2"), "-log(2) + (-1)^n/(2n)", "1/n^2"),
        ("S([2, 1], n)", None, "2 zeta(3)", "log(n)/n"),
        ("S([-2, 1], n)", None, "-5/8 zeta(3)", "log(n)/n^2"),
        ("S([3, 1], n)", None, "pi^4/72", "log(n)/n^2"),
        ("n!", Some("1/n"), "sqrt(2 pi n) (n/e)^n (1 + 1/(12n))", "n^n*exp(-n)/n"),
    ];
    for (input, to, known, error) in cases {
        let text = expansion(input, to);
        let main = text.strip_suffix(&format!(" + O({error})")).unwrap_or_else(|| panic!("{text}"));
        assert_eq!(
            claim(&format!("claim \"\": {main} = {known} + O({error}/n^9)")).verdict(),
            Verdict::Proved,
            "{text}"
        );
    }
}

#[test]
fn the_coefficient_of_log_n_for_count_is_linear_in_the_rank() {
    for j in 1..=50 {
        let expansion = |offset: i32| {
            format!(
                "claim \"\": coeff(quickselect(count, {j}), n) = 9/4 n + log(n)^2/12 \
                 + ((gamma + log(2))/6 + 3*{j}/2 - {offset}/9) log(n) + O(1)"
            )
        };
        assert_eq!(claim(&expansion(35)).verdict(), Verdict::Proved, "{j}");
        assert!(j > 3 || claim(&expansion(34)).verdict() == Verdict::Refuted);
    }
}

#[test]
fn what_cannot_be_justified_is_refused_with_its_reason() {
    let cases = [
        ("exp(z/(1-z))", "the dominant singularity is essential"),
        ("tan(z)", "no asymptotic expansion"),
        ("tan(2z)/(1-z)", "no asymptotic expansion"),
        ("arctan(z)*exp(z)/(1-z)", "it multiplies an integral"),
        ("exp(exp(z)-1)/(1-z) + tan(2z)", "no asymptotic expansion"),
        ("Product_{k>=1} 1/(1-z^k)", "no asymptotic expansion"),
        ("exp(2^n)", "this exponential has no expansion"),
    ];
    for (input, reason) in cases {
        let error = program(input).asymptotics(None).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{input}: {error}");
        assert!(error.to_string().contains(reason), "{input}: {error}");
    }
}

/// Tribonacci numbers, and other sequences whose constants the language cannot write.
const NAMELESS: &str = "F = 1/(1-z-z^2-z^3); G = (1+10^-200)/(1-z-z^2-z^3); M = 1/(1+z-z^2+z^3); \
                        K = 1/(1-z+2z^3); D = z*(1+2z+3z^2)/(1-z-z^2-z^3)^2; \
                        E = exp(exp(z)-1)/(1-z)^2";
/// Landen's value of the dilogarithm at the golden ratio, which is 0 and is not shown to be.
const UNPROVED: &str = "(Li(2, (3-sqrt(5))/2) + log((1+sqrt(5))/2)^2 - pi^2/15)";

fn assert_verdicts(verdict: Verdict, claims: &[&str]) {
    for text in claims {
        let text = text.replace('?', UNPROVED);
        assert_eq!(claim(&format!("{NAMELESS}; claim: {text}")).verdict(), verdict, "{text}");
    }
}

#[test]
fn equalities_that_are_not_written_out_are_proved() {
    let claims = [
        "arctan(sin(pi)) = 0",
        "H(n) = log(n) + gamma + arctan(pi-pi) + O(1/n)",
        "sqrt(5 + 2 sqrt(6))^n = (sqrt(2) + sqrt(3))^n + O(1)",
        "(sin(1)^2 + cos(1)^2 + 1)^n = 2^n + O(1)",
        "1/((sin(1)^2 + cos(1)^2 - 1) n^2 + n) = 1/n + O(1/n^5)",
        "exp(-n/10^400) = O(1/n)",
        "n + O(1) = O(n)",
        "coeff(F,n) - coeff(F,n) = O(1)",
        "coeff(F,n+3) = coeff(F,n+2) + coeff(F,n+1) + coeff(F,n) + O(1)",
        "coeff(K,n+3) = coeff(K,n+2) - 2 coeff(K,n) + O(1)",
        "coeff(G,n) = (1+10^-200) coeff(F,n) + O(1)",
        "coeff(D,n) = n coeff(F,n) + O(1)",
        "coeff(M,n) = (-1)^n coeff(F,n) + O(1)",
        "coeff(F,n) = O(1.84^n)",
        "coeff(E,n) = coeff(E,n) + O(1)",
    ];
    assert_verdicts(Verdict::Proved, &claims);
}

#[test]
fn differences_are_found_however_small_or_hidden() {
    let claims = [
        "coeff(F,n) - coeff(G,n) = O(1)",
        "exp(n/10^400) = O(1)",
        "sqrt(4+10^-400)^n = O(2^n)",
        "n = O((sin(1)^2+cos(1)^2-1) n + 1)",
        "1 = (sin(1)^2+cos(1)^2-1) O(n)",
        "cos(n) = cos((1+10^-400) n) + O(1/n)",
        "H(n) = log(n) + gamma + 10^-400 + O(1/n)",
        "coeff(F,n) = O(1.839^n)",
        "coeff(1/(1-z-z^2-z^3) - 1/(1-z-z^2-(1+10^-200) z^3), n) = O(1)",
        "? n^2 + n = O(1)",
    ];
    assert_verdicts(Verdict::Refuted, &claims);
}

#[test]
fn what_cannot_be_decided_only_agrees_or_is_refused() {
    assert_verdicts(Verdict::Agrees, &["? = 0", "? n = O(1)"]);
    let cases = [
        ("n = O((arctan(1)-pi/4) n)", "no plain rate"),
        ("n + O(n^2) = 5", "on the left only"),
        ("n + O(n^2) = 5 + O(1)", "on the left is larger"),
        ("1 = cos(n) O(1)", "no plain rate"),
        ("n = O(? n + 1)", "cannot be told from 0"),
        ("(2 + ?)^n = O(2^n)", "which of two exponentials"),
        ("cos((1 + ?) n) = cos(n) + O(1/n)", "two frequencies"),
    ];
    for (text, reason) in cases {
        let error =
            program(&format!("claim: {}", text.replace('?', UNPROVED))).check().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{text}: {error}");
        assert!(error.to_string().contains(reason), "{text}: {error}");
    }
}

#[test]
fn the_base_of_an_error_term_is_rounded_up() {
    let text = stdout(&["asymptotics", "1/sqrt(1-z-z^2-z^3)", "--digits", "4", "--to", "1"]);
    assert_eq!(text.trim(), "O(1.840^n)");
}

#[test]
fn powers_are_compared_whether_or_not_they_are_multiplied_out() {
    for k in [1000, 1_000_001] {
        let product = format!("(2pi)^{k} = 2^{k} pi^{k}");
        let logarithm = format!("log((2pi)^{k}) = {k} (log(2) + log(pi))");
        assert_verdicts(Verdict::Proved, &[&product, &logarithm]);
        assert_verdicts(Verdict::Refuted, &[&format!("(-2pi)^{k} = 3^{k} pi^{k}")]);
    }
}

#[test]
fn a_pole_beside_imaginary_roots_is_a_missing_value() {
    // The sum of the n-th powers of the two roots of 1 + z + z^2 is 2 cos(2 pi n/3).
    let powers = "(((-1+sqrt(-3))/2)^n + ((-1-sqrt(-3))/2)^n)";
    let found = claim(&format!("claim: coeff(-log(1+z+z^2), n) = {powers}/n"));
    assert_eq!(found.valid_from(), Some(1));
    assert_verdicts(Verdict::Refuted, &[&format!("{powers}/n = {powers}/n + 1 for n >= 0")]);
    // The reciprocal of a pole is not certainly without a value.
    let beyond = program("claim: 1/(sqrt(-3) + 1/(sqrt(2)^2 - 2)) = 0").check();
    assert!(beyond.is_err());
}

#[test]
fn rounding_keeps_bases_and_angles_apart() {
    let root = 2f64.sqrt();
    let cases = [
        ("sqrt(2)^n - (1.41421)^n", 32.0 - (14.1421f64 / 10.0).powi(10)),
        ("cos(3.1415 n) - cos(3.1414 n)", 31.415f64.cos() - 31.414f64.cos()),
        ("sin(sqrt(2) n) - sin(1.41421 n)", (10.0 * root).sin() - 14.1421f64.sin()),
        ("sin(3.14159 n)", 31.4159f64.sin()),
    ];
    for (input, at_ten) in cases {
        let text = stdout(&["asymptotics", input, "--digits", "3"]);
        let found = Tree::parse(text.trim()).float(10.0, 0.0);
        assert!((found / at_ten - 1.0).abs() < 0.05, "{input}: {text}");
    }
}

#[test]
fn terms_that_all_cancel_leave_an_error_term() {
    assert!(expansion("binomial(n,1/3) - binomial(n,1/3)", None).starts_with("O(1/n^"));
}

#[test]
fn a_range_beside_an_error_term_gets_a_note() {
    // The left side has a pole at n = 5.
    let text = "claim: 1/(n-5) = O(1/n) for n >= 1";
    assert!(claim(text).reason().contains("large n only"));
    assert!(run(&["check", text]).2.contains("`for n >= 1` is not checked"));
    assert!(!claim("claim: 1/(n-5) = O(1/n)").reason().contains("large n only"));
}
