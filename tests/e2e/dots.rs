//! Sums and products that are written with dots.

use crate::support::{claim, program, refusal, series};
use genfun::{Control, ErrorKind, Verdict};

#[test]
fn dots_have_the_value_of_the_closed_form() {
    for (dotted, closed) in [
        (r"1^2 + 2^2 + \cdots + n^2", "n(n+1)(2n+1)/6"),
        ("1 + 4 + 9 + ... + n^2", "n(n+1)(2n+1)/6"),
        ("1 + 1/2 + ... + 1/n", "H(n)"),
        (r"1 + 3 + \cdots + (2n-1)", "n^2"),
        (r"1 + 2 + \cdots + 2^n", "2^(n+1) - 1"),
        (r"1 + 2 + \dots + 2n", "n(2n+1)"),
        ("1 + 2 + · · · + n + (n+1)", "(n+1)(n+2)/2"),
        ("n + (n-1) + … + 2 + 1", "n(n+1)/2"),
        ("1 + ... + n", "n(n+1)/2"),
        ("1 + 2 + ... + 100", "5050"),
        ("1 + 2 + 4 + ... + 64", "127"),
        (r"1 \cdot 2 + 2 \cdot 3 + \cdots + n(n+1)", "n(n+1)(n+2)/3"),
        (r"1 - 2^2 + 3^2 - \cdots + (-1)^{n-1} n^2", "(-1)^(n-1) n(n+1)/2"),
        ("1 - 1/2 + 1/3 - ... - 1/(2n)", "H(2n) - H(n)"),
        (r"\frac{1}{n+1} + \frac{1}{n+2} + \cdots + \frac{1}{2n}", "H(2n) - H(n)"),
        (r"\binom{n}{0}^2 + \binom{n}{1}^2 + \cdots + \binom{n}{n}^2", "binomial(2n, n)"),
        (r"1 \cdot 3 \cdots (2n-1)", "(2n)!/(2^n n!)"),
        (r"2 \cdot 4 \cdots 2n", "2^n n!"),
        ("1*2*...*n/2", "n!/2"),
        (r"n(n-1) \cdots 1", "n!"),
        (r"a = 2; a(a+1) \cdots (a+n-1)", "(n+1)!"),
        (r"1 + z + z^2 + \cdots", "1/(1-z)"),
        ("1 + z + ... + z^5", "(1-z^6)/(1-z)"),
        ("1 + 2z + 4z^2 + 8z^3 + ...", "1/(1-2z)"),
        ("1 + z + z^2/2! + ...", "exp(z)"),
        ("1 + z + ... + z^n/n! + ...", "exp(z)"),
        (r"z - \frac{z^3}{3} + \frac{z^5}{5} - \cdots", "arctan(z)"),
        (r"(1+z)(1+z^2)(1+z^4) \cdots", "1/(1-z)"),
        (r"a_n = a_0 + a_1 + \cdots + a_{n-1}; a_0 = 1", "(1-z)/(1-2z)"),
        (r"C_{n+1} = C_0 C_n + C_1 C_{n-1} + \cdots + C_n C_0; C_0 = 1", "binomial(2n, n)/(n+1)"),
    ] {
        assert_eq!(series(dotted, 8), series(closed, 8), "{dotted}");
    }
}

#[test]
fn dots_without_one_pattern_are_refused() {
    for text in [
        r"1 + z + 2z^2 + \cdots",
        "1 + z + z^2/2 + ...",
        "1 + z + ...",
        "1 + z + z^2 - ...",
        "1 + z + z^2 + z^4 + ...",
        "1 + z + z^2 ... + z^9",
        "1 + 2 + 4 + ... + n",
        "1 + 3 + ... + n",
        "1 - 2 + 3 - ... + n",
        "1 + ... + n^2",
        "n + ... + n^2",
        "1 + 2 + ... + 64",
        "1 + 4 + ... + 100",
        "1 + 2 + ... + n + n^2",
        "5 + 1 + 2 + ... + n",
        "1 * 2 ... n 2^n",
        "1/(1 - z/(1 - z/(1 - ...)))",
    ] {
        let error = refusal(text);
        assert_eq!(error.kind(), ErrorKind::Syntax, "{text}");
        assert!(error.to_string().contains("one pattern"), "{text}: {error}");
    }
}

#[test]
fn a_note_gives_the_sum_as_it_is_read() {
    let text = r"1^2 + 2^2 + \cdots + n^2 = \frac{n(n+1)(2n+1)}{6}";
    assert_eq!(claim(text).verdict(), Verdict::Proved);
    let control = Control::default();
    program(text).with_control(&control).check().unwrap();
    assert!(control.take_notes()[0].ends_with("is read as sum(k^2, k, 1, n)"));
}

#[test]
fn the_number_of_dotted_sums_is_limited() {
    let text = |count| vec!["(1 + 2 + ... + n)"; count].join(" + ");
    assert_eq!(series(&text(200), 3), series("100 n (n+1)", 3));
    assert_eq!(refusal(&text(201)).kind(), ErrorKind::Limit);
}

#[test]
fn first_terms_that_only_look_like_a_pattern_bring_a_warning() {
    let bell = claim("exp(exp(z) - 1) = 1 + z + z^2 + ...");
    assert_eq!(bell.verdict(), Verdict::Refuted);
    assert!(bell.warnings()[0].contains("O(z^k)"));
    for text in
        ["1 + z + z^2 + ...", "1/(1-z) = 1 + z + ... + z^n + ...", "F = z (1 + z + z^2 + ...)"]
    {
        assert_eq!(program(text).warnings(), [""; 0], "{text}");
    }
}
