//! Which letters are parameters, which is the variable, and which are unknowns.

use crate::graph::Op;
use crate::print::Style;
use crate::{Program, Special, statements};
use itertools::Itertools;

fn parsed(text: &str) -> Program {
    Program::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The variable, the unknowns and the parameters.
fn roles(program: &Program) -> String {
    let unknowns = program.unknowns.iter().map(|unknown| &unknown.name).sorted().join(" ");
    format!("{}; {unknowns}; {}", program.variable, program.free_parameters().join(" "))
}

#[test]
fn each_letter_gets_its_role() {
    for (text, expected) in [
        ("1/(1-z)^a", "z; ; a"),
        (r"α + \alpha z + \lambda + Δ", "z; ; Delta alpha lambda"),
        ("param cutoff, w; w z^cutoff", "z; ; cutoff w"),
        ("C10 + C2 cos(z) + C1 (1+z)", "z; ; C1 C2 C10"),
        ("exp(I z) + I(1+z)", "z; ; "),
        ("1/(1 - q t)", "t; ; q"),
        ("1/(1 - x - z)", "z; ; x"),
        ("param x; 1/(1 - x t)", "t; ; x"),
        ("t + t^2 = q; t", "q; t; "),
        ("int(x^2, x, 0, t)", "t; ; "),
        ("1/(1 - q RootOf(x^2 - 2, x, 1))", "q; ; "),
        ("A(x) = 1 + t x A(x)^2", "x; A; t"),
        ("F(x) = 1/(1-x); F(t)", "t; ; "),
        ("a y' = y; y(0) = 1", "z; y; a"),
        ("y^2 = a + z", "z; y; a"),
        ("z y'' + (c-z) y' - a y = 0", "z; y; a c"),
        ("G(n) = (u+n-1)/n G(n-1); G(0) = 1", "z; G; u"),
        ("(n+a) b(n) = b(n-1)", "z; b; a"),
        ("A + B = 1; A^2 = c + z", "z; A B; c"),
        ("y' = a(1-y) + erf(z); y(0) = b", "z; y; a b"),
        ("Si(z)^2 + Si(z) = z", "z; Si; "),
        ("P(n, x) = x P(n-1, x); P(0, x) = 1", "z; P; x"),
        ("(n+1) G(n+1, u) = (n+u) G(n, u); G(0, u) = 1", "z; G; u"),
        ("F(z, u) = 1 + z u F(z u, u); F(z, 1)", "z; F; "),
        ("f(n, k) = binomial(n, k); sum(f(n, k), k, 0, n)", "z; ; "),
        ("subs(diff(1/(1 - u z - v), u), u, 1)", "z; ; v"),
        ("[z^n u^2] 1/(1 - z - u z)", "z; ; "),
    ] {
        assert_eq!(roles(&parsed(text)), expected, "{text}");
    }
}

#[test]
fn a_bracket_after_a_parameter_is_a_factor() {
    for (text, strict) in [
        ("a(1-z)^2", "a*(1-z)^2"),
        ("a (n+1)", "a*(n+1)"),
        ("exp(u(exp(z)-1))", "exp(u*(exp(z) - 1))"),
        ("M(M-1)", "M*(M-1)"),
        ("(1-z)^a(1+z)", "(1-z)^a*(1+z)"),
        ("a^2(b+z)", "a^2*(b+z)"),
        ("sin 2a", "sin(2*a)"),
        ("[u^2] exp(u z)", "coeff(exp(u*z), u, 2)"),
        ("hyper((a, b), (c,), z)", "hyper([a, b], [c], z)"),
        ("HypergeometricPFQ[{}, {1}, z]", "HypergeometricPFQ([], [1], z)"),
    ] {
        assert_eq!(Style::Text.program(&statements(text).unwrap()), strict);
    }
}

#[test]
fn a_likely_slip_is_no_parameter() {
    for (text, faulty) in [
        ("cutoff z", "cutoff"),
        ("f(z) + 1", "f(z)"),
        ("f(1-z)", "f(1-z)"),
        ("a(n) = F(n-1)", "F(n-1)"),
        ("a(n) = b(n-1) + 1", "b(n-1)"),
        ("a^2(z)", "a"),
        ("F = 1/(1-z); f + 1", "f"),
        ("1/(1-Z)", "Z"),
        ("sum(1, k, 0, n) + k", "k"),
        ("u^2 = 1 + sinn(z)", "sinn(z)"),
        (r"\frac{d}{d z}", r"\frac{d}{d z}"),
        ("A^2 = B + z", "A^2 = B + z"),
        ("P = k^2; sum(P, k, 1, 3)", "P"),
        ("G(n, k) = G(n-1, k-1); G(0, 0) = 1", "G(0, 0)"),
        ("param n", "n"),
    ] {
        let span = Program::parse(text).expect_err(text).span.expect(text);
        assert_eq!(&text[span.start..span.end], faulty, "{text}");
    }
}

#[test]
fn an_equation_in_plain_letters_is_also_read_as_a_claim() {
    for text in [
        "sin(a+z) = sin(a) cos(z) + cos(a) sin(z)",
        "(a+b)^2 = a^2 + 2 a b + b^2",
        "sum(a^k, k, 0, n) = (a^(n+1) - 1)/(a - 1)",
        "exp(I z) = cos(z) + I sin(z)",
        "erf(z) + erf(-z) = 0",
    ] {
        let program = parsed(text);
        let program = program.as_identities.as_deref().unwrap_or(&program);
        assert_eq!((program.claims.len(), program.unknowns.len()), (1, 0), "{text}");
    }
    assert!(parsed("y^2 = a + z").as_identities.is_none());
}

#[test]
fn values_make_an_input_rational() {
    let at = |text, name: &str, value: &str| {
        Program::parse_at(text, &[(name.into(), value.into())], Default::default())
    };
    for (text, name) in [("Li(k, z)", "k"), ("sum(z^k, k, 0, M)", "M"), ("y' = α y", "alpha")] {
        let program = at(text, name, "2").unwrap();
        assert!(!program.is_symbolic(program.target.unwrap()), "{text}");
    }
    let program = at("diff(u^2 z, u)", "u", "pi").unwrap();
    assert!(matches!(program.graph[program.target.unwrap()].op, Op::Substitute(..)));
    for (text, name, value) in
        [("a z", "b", "1"), ("a z", "a", "z"), ("a z", "a", "b"), ("subs(a z, a, 1)", "a", "1")]
    {
        assert!(at(text, name, value).is_err(), "{text} at {name} = {value}");
    }
}

#[test]
fn special_functions_are_known_by_their_spellings() {
    for (text, expected) in [
        ("Erf[z]", Special::Erf),
        ("besselj(0, z)", Special::BesselJ),
        ("hypergeom([a], [], z)", Special::Hypergeometric(1)),
        ("Hypergeometric2F1[1, 2, 3, z]", Special::Hypergeometric(2)),
        ("ProductLog[-1, z]", Special::LowerLambert),
        ("psi(2, 1+z)", Special::Polygamma(2)),
        ("z!", Special::Gamma),
        ("Gamma(2, z)", Special::UpperGamma),
        ("zeta(2+z)", Special::Zeta),
    ] {
        let program = parsed(text);
        let op = &program.graph[program.target.unwrap()].op;
        assert!(matches!(op, Op::Special(own, _) if *own == expected), "{text}: {op:?}");
    }
}

#[test]
fn fractional_and_negative_powers_choose_a_branch() {
    let program = parsed("y^2 = z + z^2; coeff(y, 1/2) = 1; coeff(y, -1) = 0; y(0) = 0");
    let powers = program.unknowns[0].branch.iter().map(|given| &given.0).join(" ");
    assert_eq!((powers.as_str(), program.unknowns[0].initial.len()), ("1/2 -1", 1));
}
