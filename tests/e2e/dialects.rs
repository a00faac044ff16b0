//! Input as SymPy, Maple, Mathematica and textbooks have it.

use crate::support::{claim, program, rationals, refusal, series};
use genfun::{ErrorKind, Verdict};

/// Each input has the series of a closed form in the strict notation.
fn assert_read_as(cases: &[(&str, &str)]) {
    for (text, closed) in cases {
        assert_eq!(series(text, 6), series(closed, 6), "{text}");
    }
}

#[test]
fn sympy_is_read() {
    assert_eq!(
        series("f(x).diff(x) = x + f(x)**2; f(0) = 1", 4),
        rationals("1, 1, 3/2, 4/3, 17/12")
    );
    assert_eq!(claim("Eq(summation(k, (k, 1, n)), n*(n+1)/2)").verdict(), Verdict::Proved);
    assert_read_as(&[
        ("summation(k**2*2**k, (k, 1, n))", "2 (n^2 - 2n + 3) 2^n - 6"),
        (
            "Eq(y(n), y(n - 1) + 6*y(n - 2) + n); y(0) = 2; y(1) = -1",
            "17/20*3^n + 68/45*(-2)^n - n/6 - 13/36",
        ),
        ("Eq(Derivative(T(t), t), 2 - 3*T(t)); T(0) = 1", "(2 + exp(-3t))/3"),
        (
            "Derivative(y(x), (x, 2)) = -y(x); y(0) = 0; Eq(Subs(Derivative(y(x), x), x, 0), 1)",
            "sin(x)",
        ),
        ("Derivative(y(x), x, x) = y(x); y(0) = 1; y(x).diff(x).subs(x, 0) = 0", "cosh(x)"),
        (
            "from sympy import *\nx = symbols('x')\nf = Function('f')\n\
             eq = Eq(f(x).diff(x, 2) + f(x), 0)\n\
             dsolve(eq, f(x), ics={f(0): 1, f(x).diff(x).subs(x, 0): 2})",
            "cos(x) + 2 sin(x)",
        ),
        (
            "import sympy as sp\nx = sp.Symbol('x')\ny = sp.Function('y')(x)\n\
             sp.dsolve(y.diff(x) - sp.cos(x), ics={y(0): 0})",
            "sin(x)",
        ),
        ("rsolve(y(n+2) - y(n+1) - y(n), y(n), {y(0): 0, y(1): 1})", "z/(1 - z - z^2)"),
        (
            "[Eq(x(t).diff(t), y(t)), Eq(y(t).diff(t), -x(t)), Eq(x(0), 0), Eq(y(0), 1)]; x",
            "sin(t)",
        ),
        ("Sum(k, (k, 1, n)).doit() + S(1)/2 + Rational(1, 3)", "n (n+1)/2 + 5/6"),
        ("RisingFactorial(2, n) + ff(n, 2) + gamma(n+1)**2", "(n+1)! + n (n-1) + n!^2"),
        ("(1/(1-x)).diff(x).subs(x, x**2) + O(x**9, (x, 0))", "1/(1-x^2)^2"),
        ("sin (2*x).diff(x) + x (x**2).diff(x)", "2 cos(2x) + 2x^2"),
        ("f (x).diff(x) = 2*f (x); f(0) = 1", "exp(2x)"),
        ("lowergamma(2, x)", "1 - (1+x) exp(-x)"),
    ]);
}

#[test]
fn maple_is_read() {
    assert_read_as(&[
        ("{diff(y(x), x$2) + y(x) = 0, y(0) = 0, D(y)(0) = 1}", "sin(x)"),
        ("(D@@3)(y)(x) = y(x); y(0) = 1; D(y)(0) = 1; (D@@2)(y)(0) = 1", "exp(x)"),
        ("diff(y(x), x, x, x) = y(x); y(0) = 1; D(y)(0) = 1; D(D(y))(0) = 1", "exp(x)"),
        ("ode := diff(y(x), x, x) = 4*y(x); ics := y(0) = 1, D(y)(0) = 2;", "exp(2x)"),
        (
            "restart;\nold := D(y)(x) = 1;\node := D(y)(x) = y(x);\nics := y(0) = 3;\n\
             dsolve({ode, ics}, y(x));",
            "3 exp(x)",
        ),
        ("dsolve({diff(x(t), t) = y(t), diff(y(t), t) = -x(t), x(0) = 0, y(0) = 1}); y", "cos(t)"),
        ("f := x -> 1/(1-x); eval(f(x), x = 2*x) + subs(x = x^2, x)", "1/(1-2x) + x^2"),
    ]);
}

#[test]
fn mathematica_is_read() {
    assert_read_as(&[
        ("DSolve[{y''[x] == -y[x], y[0] == 1, y'[0] == 0}, y[x], x]", "cos(x)"),
        ("y''[x] == -y[x] && y[0] == 0 && y'[0] == 1 (* sine *)", "sin(x)"),
        ("Derivative[2][y][x] == y[x]; y[0] == 1; Derivative[1][y][0] == 0", "cosh(x)"),
        ("D[y[x], {x, 2}] == y[x]; y[0] == 0; y'[0] == 1", "sinh(x)"),
        ("DSolve[{y'[x] == w[x], w'[x] == -y[x], y[0] == 0, w[0] == 1}, y[x], x]", "sin(x)"),
        ("RSolve[{a[n] == 2 a[n-1] + 1, a[0] == 0}, a[n], n]", "2^n - 1"),
        ("a[0] = 1; a[1] = 1; a[n_] := a[n] = a[n-1] + a[n-2]", "1/(1 - z - z^2)"),
        ("f[x_] := 1/(1-x); D[f[x], {x, 2}]", "2/(1-x)^3"),
        ("Sum[k, {k, n}]", "n (n+1)/2"),
    ]);
    assert_eq!(program("{{y[x] -> C[1] Cos[x] + C[2] Sin[x]}}").parameters(), ["C1", "C2"]);
}

#[test]
fn textbooks_are_read() {
    assert_read_as(&[
        ("(n+2) C_{n+1} = (4n+2) C_n; C_0 = 1", "binomial(2n, n)/(n+1)"),
        (r"\frac{a_{n+1}}{2} = a_n; a_0 = 1", "2^n"),
        ("dy/dx = x y; y(0) = 1", "exp(x^2/2)"),
        ("dy/dx = y(1+x); y(0) = 1", "exp(x + x^2/2)"),
        ("d²y/dx² = y; y(0) = 1; dy/dx(0) = 1", "exp(x)"),
        (r"\frac{d^2 y}{dx^2} + y = 0; y(0) = 1; y'(0) = 0", "cos(x)"),
        (r"\frac{\mathrm{d}P}{\mathrm{d}t} = 2 P; P(0) = 1", "exp(2t)"),
        ("d²y/dx² = -y; y(0) = 0; dy/dx(pi) = 1", "-sin(x)"),
        ("y = x^3; dy/dx(2) + x dy/dx(-1/2)", "12 + 3x/4"),
        (r"y'' = -y; y(0) = 0; \frac{dy(0)}{dx} = 1", "sin(x)"),
        ("y = x^3; d/dx y(2) + x dy(1)/dx + d/dx exp(0)", "12 + 3x"),
        ("y = x^3; dy/dx(1+x)", "3x^2 + 3x^3"),
        ("dx/dt = y; dy/dt = -x; x(0) = 0; y(0) = 1; x", "sin(t)"),
        (r"\ddot x + x = 0; x(0) = 0; \dot{x}(0) = 1", "sin(t)"),
        (r"F = 1/(1-z); z \frac{d}{dz} F", "z/(1-z)^2"),
        (r"\frac{d^2}{dz^2} \frac{1}{1-z}", "2/(1-z)^3"),
        ("F^2 = 1 + u z; F(0) = 1; G = dF/du; subs(G, u, 1)", "z/(2 sqrt(1+z))"),
    ]);
}

#[test]
fn a_logarithm_may_have_a_base() {
    for text in [
        "log(8, 2) + Log[3, 9] = 5",
        r"\log_2 8 + log_3(9) + lg(4) + log10(1000) + \log_{2}^2 4 = 14",
        r"H_n \log_2 n = \log(n)^2/\log(2) + gamma \log(n)/\log(2) + O(1)",
    ] {
        assert_eq!(claim(text).verdict(), Verdict::Proved, "{text}");
    }
}

#[test]
fn a_defined_name_hides_a_foreign_one() {
    assert_read_as(&[
        ("dy = z^2; dx = z; dy/dx", "z"),
        ("d = 2; y = z; d y/d z", "z^2"),
        ("lg(z) = 1/(1-z); lg(2z)", "1/(1-2z)"),
        ("log_2(z) = z; log_2(3z)", "3z"),
        (r"\log_{2}(z) = z; \log_2(3z)", "3z"),
        ("(1-z) S = 1; z S(0)", "z"),
        ("C(n) = n^2; z C[2]", "4z"),
        ("D(z) = z^2; D(z)(1+z)", "z^2 + z^3"),
        ("summation(z) = z; summation(z^2)", "z^2"),
    ]);
}

#[test]
fn an_unknown_or_an_index_hides_a_foreign_name() {
    for name in ["lg", "ld", "log2", "log10", "log_2", "summation", "dot", "sumdiv"] {
        for text in [
            "z = W(z) - W(z)^2; W(0) = 0",
            "z W^2 + 1 = W",
            "z = W(z) + W(z^2)",
            "2 W(n) = W(n-1); W(0) = 1",
            "sum(W z^W, W, 0, 3)",
        ] {
            assert_read_as(&[(&text.replace('W', name), text)]);
        }
    }
    for (text, verdict) in [
        ("2 lg(1+z) = lg((1+z)^2)", Verdict::Proved),
        ("3 lg(1+z) = lg((1+z)^2)", Verdict::Refuted),
        ("lg(1+z)/log10(1+z) = lg(10)", Verdict::Proved),
        ("lg(8) + 1 = 4", Verdict::Proved),
        ("lg(8) = 3", Verdict::Proved),
        ("z = lg(z) - lg(z)^2; lg(0) = 0; claim: lg(z) = (1 - sqrt(1-4z))/2", Verdict::Proved),
    ] {
        assert_eq!(claim(text).verdict(), verdict, "{text}");
    }
}

#[test]
fn what_is_not_read_is_refused_with_advice() {
    for (text, advice) in [
        ("d/dz z exp(z)", "brackets"),
        ("exp(x).series(x, 0, 4)", "genfun series"),
        ("Series[Exp[x], {x, 0, 4}]", "genfun series"),
        ("rsolve(y(n+1) - 2*y(n), y(n), [1])", "y(0) = 1"),
        ("dsolve(y' = y); dsolve(y' = 1)", "one problem"),
    ] {
        let error = refusal(text);
        assert!(error.help().is_some_and(|help| help.contains(advice)), "{text}: {error:?}");
    }
    assert_eq!(refusal(&format!("z{}", ".diff()".repeat(5000))).kind(), ErrorKind::Limit);
}

#[test]
fn a_power_of_a_number_may_follow_a_power() {
    assert_read_as(&[
        ("sum(k^2 2^k, k, 1, n)", "2 (n^2 - 2n + 3) 2^n - 6"),
        ("-n^2 3^n + 1/2^2 2^n", "-n*n*3^n + 2^n/4"),
    ]);
    for text in ["n^2 2", "3 2^n", "n^1 000"] {
        assert!(refusal(text).to_string().contains("side by side"), "{text}");
    }
}
