//! The totient, the Möbius function, and sums and products over divisors.

use crate::support::{claim, int, refusal, run, series, stdout};
use genfun::{ErrorKind, Verdict};

fn divisors(n: u64) -> impl Iterator<Item = u64> {
    (1..=n).filter(move |&d| n.is_multiple_of(d))
}

fn assert_terms(text: &str, term: impl Fn(u64) -> u64) {
    let expected: Vec<_> = (0..=12).map(|n| int(term(n))).collect();
    assert_eq!(series(text, 12), expected, "{text}");
}

/// The words of n bits that are least among their rotations, and how many rotations equal each.
fn necklaces(n: u64) -> impl Iterator<Item = usize> {
    let rotations =
        move |word: u64| (0..n).map(move |by| (word >> by | word << (n - by)) & ((1 << n) - 1));
    let least = (0..1 << n).filter(move |&word| rotations(word).min() == Some(word));
    least.map(move |word| rotations(word).filter(|&other| other == word).count())
}

#[test]
fn a_sum_over_divisors_is_read_in_each_notation() {
    for text in [
        "Sum_{d|n} d^2",
        r"\sum_{d \mid n} d^2",
        r"\sum_{d \backslash n} (n/d)^2",
        "sum(d^2, d|n)",
        "sumdiv(n, d, d^2)",
        "add(d^2, d in numtheory:-divisors(n))",
        "Sum[d^2, {d, Divisors[n]}]",
        "DivisorSigma[2, n]",
        "divisor_sigma(n, 2)",
    ] {
        assert_terms(text, |n| divisors(n).map(|d| d * d).sum());
    }
    assert_terms("sigma(n) + numdiv(n)", |n| divisors(n).map(|d| d + 1).sum());
    assert_terms("Product_{d|n} d", |n| divisors(n).product());
}

#[test]
fn necklaces_and_lyndon_words_are_counted() {
    for text in [
        r"\sum_{n \ge 1} \frac{z^n}{n} \sum_{d|n} \varphi(d) 2^{n/d}",
        "Sum_{k>=1} EulerPhi[k]/k log(1/(1 - 2z^k))",
    ] {
        assert_terms(text, |n| necklaces(n).count() as u64);
    }
    for text in ["Sum_{n>=1} z^n/n Sum_{d|n} mu(n/d) 2^d", "-Sum_{k>=1} moebius(k)/k log(1 - 2z^k)"]
    {
        assert_terms(text, |n| necklaces(n).filter(|&fixed| fixed == 1).count() as u64);
    }
}

#[test]
fn a_recurrence_may_sum_over_divisors() {
    let by_divisors = "a(n) = 1/(n-1) Sum_{k=1..n-1} (Sum_{d|k} d a(d)) a(n-k); a(1) = 1";
    assert_eq!(series(by_divisors, 15), series("A(z) = z exp(Sum_{k>=1} A(z^k)/k)", 15));
    assert_eq!(series("Sum_{d|n} a(d) = n; a(0) = 0", 30), series("totient(n)", 30));
}

#[test]
fn a_far_term_tries_no_number_that_is_not_a_divisor() {
    // The divisors of 10^18 are 2^i 5^j.
    let total = (2u128.pow(19) - 1) * (5u128.pow(19) - 1) / 4;
    assert_eq!(stdout(&["coeff", "Sum_{d|n} d", "10^18"]).trim(), total.to_string());
}

#[test]
fn identities_are_compared_and_never_proved() {
    assert_eq!(claim("Sum_{d|n} phi(d) = n").verdict(), Verdict::Agrees);
    assert_eq!(claim("Sum_{k>=1} mu(k) x^k/(1-x^k) = x").verdict(), Verdict::Agrees);
    let false_at_a_square = claim("claim: mu(n)^2 = 1 for n >= 1");
    assert_eq!(false_at_a_square.first_mismatch(), Some(4));
}

#[test]
fn the_greek_names_still_serve_as_unknowns_and_parameters() {
    assert_eq!(series("(n+1) mu(n+1) = mu(n); mu(0) = 1", 8), series("exp(z)", 8));
    assert_eq!(series("1/phi(z) = 1 - z", 8), series("1/(1-z)", 8));
    assert_eq!(series("totient(n) = n^2", 8), series("n^2", 8));
    assert_eq!(stdout(&["coeff", "mu(1-z)", "1"]), "-mu\n");
    let (_, value, note) = run(&["coeff", "mu(n+1)", "5"]);
    assert!(value == "1\n" && note.contains("Möbius function; for a product, write mu*(...)"));
}

#[test]
fn other_arguments_are_refused() {
    assert!(refusal("totient(n/2)").to_string().contains("whole number"));
    assert!(refusal("Sum_{d|n-1} d").to_string().contains("whole number"));
    assert_eq!(refusal("moebius(2^62)").kind(), ErrorKind::Limit);
    assert_eq!(series("moebius(2^62 - 4)", 0), [int(0)]);
}
