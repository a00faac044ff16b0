//! Precedence, notations, and the places of errors.

use super::values::resolved;
use crate::print::Style;
use crate::{Cause, statements};
use genfun_series::Rat;

#[test]
fn operators_bind_as_in_print() {
    for (text, above, below) in [
        ("-2^2", -4, 1),
        ("2^3^2", 512, 1),
        ("2^-2", 1, 4),
        ("2**3*2", 16, 1),
        ("8/2/2", 2, 1),
        ("8-2-2", 4, 1),
        ("9/4 n", 27, 4),
        ("2n^2", 18, 1),
        ("(1+n)(2+n)", 20, 1),
        ("1 - -n", 4, 1),
        ("0.125 + 1e1", 81, 8),
        ("n² − 2·n⁻¹", 25, 3),
        (r"\frac12 n + \tfrac{n}{n+1}", 9, 4),
        ("Sum_{k=1..n} k + k^2 + 1", 21, 1),
        ("Sum_{k=1..n} k + Sum_{k=1..2} k", 9, 1),
        (r"\prod_{k=1}^{n} (k+1) - 1", 23, 1),
    ] {
        assert_eq!(resolved("", text), Rat::new(above, below), "{text}");
    }
}

#[test]
fn other_notations_are_read_into_the_strict_form() {
    for (text, strict) in [
        ("Sum[z^k, {k, 0, n}]", "sum(z^k, k, 0, n)"),
        ("add(z^k, k=0..n)", "sum(z^k, k, 0, n)"),
        ("prod(k=1, n, k)", "product(k, k, 1, n)"),
        ("Sum_{k>=1} z^k", "sum(z^k, k, 1, infinity)"),
        (r"\int_0^z \frac{dt}{1-t}", "int(1/(1-t), t, 0, z)"),
        (r"\binom{2n}{n} H_n^{(2)}", "binomial(2*n, n)*H(n, 2)"),
        (r"\log^2(1-z)", "log(1-z)^2"),
        ("[z^n] F", "coeff(F, n)"),
        ("n! [n odd]", "factorial(n)*odd(n)"),
        ("y^{(2)} = y^{(1)}(z)", "y'' = y'(z)"),
        ("a_n = a_{n-1}, n > 1", "a(n) = a(n-1) for n >= 2"),
        ("A = 1 +\n z\n - z^2\nB = 2 # two", "A = 1 + z - z^2; B = 2"),
    ] {
        assert_eq!(Style::Text.program(&statements(text).unwrap()), strict);
    }
}

#[test]
fn an_error_marks_the_faulty_text() {
    for (text, faulty) in [
        ("1/(1-z", "("),
        ("1 + * z", "*"),
        ("1/2z + 1", "2z"),
        ("z + 2 3", "2 3"),
        ("1 + F (1-z)", "F (1-z)"),
        ("Product_{k=1..n} k z", "z"),
        ("n = n for n >= z", "for n >= z"),
    ] {
        let error = statements(text).expect_err(text);
        let span = error.span.unwrap();
        assert_eq!((error.cause, &text[span.start..span.end]), (Cause::Syntax, faulty), "{text}");
    }
}
