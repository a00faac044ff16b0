//! LaTeX: what is on the page, that it fits, and that it reads back. `just latex` compiles it.

use crate::support::random::Random;
use crate::support::{program, series, stdout};
use genfun::Numbers;

fn latex(arguments: &[&str]) -> String {
    stdout(&[arguments, &["--format", "latex"]].concat())
}

/// The most digits on one line of the page.
fn most_digits(latex: &str) -> usize {
    let side_by_side = |line: &str| line.bytes().filter(u8::is_ascii_digit).count();
    latex.lines().map(side_by_side).max().unwrap()
}

#[test]
fn nothing_about_a_result_is_hidden_in_a_comment() {
    let cases: [(&[&str], &[&str]); 6] = [
        (&["formula", "quicksort(yaroslavskiy)"], &[r"for $n \ge 4$", r"$a(3) = \frac{10}{3}$"]),
        (&["formula", "1/((1-alpha z)(1-z))"], &[r"assuming $\alpha-1 \ne 0$"]),
        (&["guess", "1,1,2,5,14,42,132,429,1430,4862"], &["A guess, not a proof", r"\sqrt{1-4 z}"]),
        (&["check", "exp(z) = 1/(1-z)"], &[r"at $z^{2}$: $\frac{1}{2}$ on the left, $1$ on the"]),
        (
            &["quicksort", "--cost", "count"],
            &["of $C(z)$", r"$a(3) = \frac{8}{3}$", "mathrm{alt}}_n ="],
        ),
        (&["simulate", "--cost", "count", "--sort", "-n", "3"], &[r"$\frac{8}{3}$", "tabular"]),
    ];
    for (arguments, shown) in cases {
        let page = latex(arguments);
        assert!(!page.contains('%') && shown.iter().all(|own| page.contains(own)), "{page}");
    }
}

#[test]
fn a_label_keeps_its_accents_and_its_signs() {
    let page = latex(&["check", "claim \"Erdős, π ≤ 4\": z = z"]);
    assert!(page.contains(r"Erd\H{o}s, $\pi$ $\le$ 4") && page.is_ascii(), "{page}");
}

#[test]
fn a_long_value_is_broken_and_reads_back() {
    for input in [
        "3^1000",
        "-3^300/7^200",
        "3^40000",
        "(a + b + pi)^9/(7 a - 1)",
        "1/(3^150 a + 5^100 b + 1)",
        "sqrt(3^200 + pi) log(5^150 + a)",
        "a^(1/(3^200 b + 1))",
        "(3^200 a + 1)^b 3^200/7^100",
    ] {
        let page = latex(&["value", input]);
        let value = |text: &str| program(text).constant(Numbers::Text).unwrap().to_string();
        assert!(most_digits(&page) < 70, "{page}");
        assert_eq!(value(&page), value(input), "{page}");
    }
    let digits = stdout(&["value", "pi", "--digits", "200"]);
    assert_eq!(series(&latex(&["value", "pi", "--digits", "200"]), 0), series(&digits, 0));
}

#[test]
fn a_whole_output_reads_back_however_it_is_broken() {
    let mut random = Random::new(14);
    for _ in 0..6 {
        let input = format!("3^{} ({}) + 7^90/(1 - z/7)", 30 * random.below(6), random.rational());
        for verb in [&["solve"][..], &["recurrence"], &["series", "-n", "12"]] {
            let page = latex(&[verb, &[&input]].concat());
            assert_eq!(series(&page, 12), series(&input, 12), "{page}");
        }
    }
    let long = latex(&["series", "1/(1 - 9z)", "-n", "500"]);
    assert!(long.matches(r"\allowdisplaybreaks").count() > 1);
    assert_eq!(series(&long, 500), series("1/(1 - 9z)", 500));
}

#[test]
fn constants_and_integrals_read_back() {
    for input in ["y'' + y = 0", "y' = d exp(sin(z))", "y'' = exp(z^3 + sin(z))", "y'' = z y"] {
        let terms = |format| {
            let printed = stdout(&["solve", input, "--format", format]);
            stdout(&["series", &printed, "-n", "4"])
        };
        assert_eq!(terms("latex"), terms("text"), "{input}");
    }
}

#[test]
fn a_long_table_may_break_across_pages() {
    let page = latex(&["table", "--cost", "3^150 n", "-n", "6"]);
    assert!(page.matches(r"\begin{tabular}").count() > 1 && most_digits(&page) < 60, "{page}");
}

#[test]
fn the_error_term_bounds_logarithms_and_irrational_powers() {
    for (input, expected) in [
        ("exp(z)", "O(z^3)"),
        ("sqrt(z + z^2)", "O(z^(5/2))"),
        ("Li(2, 1-z)", "O(z^3*log(z))"),
        ("z^z", "O(z^3*log(z)^3)"),
        ("1 + z^5 log(z)", "O(z^3)"),
        ("z^sqrt(2)/(1-z)", "O(z^(sqrt(2) + 3))"),
        ("exp(z) + z^(-pi)/(1-z)", "O(z^(-pi+3))"),
        ("exp(z) + z^pi/(1-z)", "O(z^3)"),
        ("exp(z) + z^a log(z)/(1-z)", "O(z^(a+3)*log(z)) + O(z^3)"),
        ("1/((1-z) sin(log(z)))", "O(z^(5/2))"),
        ("1 + a z + O(z^3)", "O(z^3)"),
        ("1 + z + O(z^3 log(z))", "O(z^(5/2))"),
    ] {
        assert_eq!(program(input).error_term(2).unwrap().to_string(), expected, "{input}");
    }
    assert!(latex(&["series", "Li(2, 1-z)", "-n", "1"]).contains(r"O(z^{2} \log(z))"));
}
