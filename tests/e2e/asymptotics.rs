//! Expansions against exact coefficients.

use crate::support::strict::Tree;
use crate::support::{claim, program};
use genfun::Verdict;
use num_traits::ToPrimitive;

fn expansion(input: &str, to: Option<&str>) -> String {
    program(input).asymptotics(to).unwrap_or_else(|error| panic!("{input}: {error}")).to_string()
}

/// The error, in units of the O-term, must not grow from n to 4n. A missing term of the order before
/// would make it four times as large.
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
                "claim \"\": coeff(quickselect(count, {j}), n) = 9/4 n + log(n)^2/12 + ((gamma + log(2))/6 + 3*{j}/2 - {offset}/9) log(n) + O(1)"
            )
        };
        assert_eq!(claim(&expansion(35)).verdict(), Verdict::Proved, "{j}");
        assert!(j > 3 || claim(&expansion(34)).verdict() == Verdict::Refuted);
    }
}

#[test]
fn what_cannot_be_justified_is_refused() {
    for input in [
        "exp(z/(1-z))",
        "tan(z)",
        "tan(2z)/(1-z)",
        "arctan(z)*exp(z)/(1-z)",
        "exp(exp(z)-1)/(1-z) + tan(2z)",
        "Product_{k>=1} 1/(1-z^k)",
        "exp(sqrt(n))",
    ] {
        assert!(program(input).asymptotics(None).is_err(), "{input}");
    }
}
