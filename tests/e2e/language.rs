//! Notations and files.

use crate::support::{claim, program, rationals, refusal, run, scratch, series, stdout};
use genfun::{ErrorKind, Program, Verdict};

#[test]
fn notations_mean_what_the_strict_form_does() {
    let cases = [
        ("G.f.: 2x/((1-x)(1-x^2)).", "2*z/((1-z)*(1-z^2))"),
        ("[1+q]{1-q}^2", "(1+z)*(1-z)^2"),
        ("e^x ln(1+x) + arctanh(x) + atanh(x)", "exp(z)*log(1+z) + 2*artanh(z)"),
        ("Series_Reversion(x - x^2)", "revert(z - z^2)"),
        ("Sum_{k>=0} binomial(2k,k) x^k/k!", "sum(binomial(2*k, k)*z^k/factorial(k), k, 0, 20)"),
        ("1\u{a0}− 3·z² + z⁻¹", "1 - 3*z^2 + 1/z"),
        ("(1 - z)**-2 + 0.125*z", "1/(1-z)^2 + z/8"),
        ("-Log[1 - z]^2 + PolyLog[2, z] + polylog(3, -z)", "-log(1-z)^2 + Li(2, z) + Li(3, -z)"),
        ("9/4 z + -z^2 + 2^3^2", "(9/4)*z - (z^2) + 512"),
        (
            r"\newcommand{\f}[2]{#1(#2)} $\frac{\f{\log^2}{1-z}}{12\,(1-z)} - \tfrac16 \f{L_2}{z}$",
            "log(1-z)^2/(12*(1-z)) - L2(z)/6",
        ),
        (
            r"\biggl(1 + z\biggr) \operatorname{artanh}\left(z\right) \\ & + \log\Bigl(\frac{1+z}{1-z}\Bigr)",
            "(3+z)*artanh(z)",
        ),
        ("F = Sum_{k>=0} z^k; F(2z)", "1/(1-2z)"),
        ("F = Sum_{k>=1} H(k) (2z)^k; F(z/(1+2z))", "(1+2z) log(1+2z)"),
        ("F = Product_{k>=0} (1 + z^(2^k)); F(z^2)", "1/(1-z^2)"),
        ("F = Product_{k>=1} (1 + z^k)(1 - z^(2k-1)); A = z*F(A); A(0) = 0", "z"),
        ("A(x) = 1 + x A^2(x)", "T = 1 + z*T^2"),
        ("F = 1/(1-z); F²(z) + F^{(2)} + F^2(1-z)", "1/(1-z)^2 + 2/(1-z)^3 + 1/(1-z)"),
        (
            "y^{(4)} = y; y(0) = 1; y'(0) = 0; y^{(2)}(0) = 0; y^{(3)}(0) = 0",
            "(cos(z) + cosh(z))/2",
        ),
        ("\\[\n\\frac{1}\n{1-z}\n\\log(1-z)\n\\]", "log(1-z)/(1-z)"),
        ("$$\n2\nz$$\n+ $1\nz$", "3*z"),
        ("\\begin{align*}\nA &= 1 + z \\\\ B &= A^2 \\\\\n & z\n\\end{align*}", "(1+z)^2*z"),
        ("[z^2] (1+z)^4 + [z](2z) z + [z^2]*z", "6 + z^3"),
        ("[z^n/n!] exp(2z) - [z^{n+1}] \\frac{1}{1-z}", "2^n - 1"),
        (
            r"\int_0^z \frac{dt}{1-t} + \int_0^z 2 \frac{t\,\mathrm{d}t}{1+t^2}",
            "log((1+z^2)/(1-z))",
        ),
        (r"\sum_{k\ge0} \left\lfloor k/2 \right\rfloor z^k + ⌈3/2⌉", "z^2/((1-z)*(1-z^2)) + 2"),
        (r"y^{\prime\prime} = y^\prime; y(0) = 1; y'(0) = 1", "exp(z)"),
        (
            r"C_N = N - 1 + \frac{2}{N}\sum_{k=0}^{N-1} C_k \quad (N \ge 1); C_0 = 0",
            "quicksort(classical)",
        ),
        ("C(N) = C(N-1) + N; C(0) = 0", "z/(1-z)^3"),
        ("C_k = C_{k-1} + k; C_0 = 0", "z/(1-z)^3"),
        ("a(n) = 3*a(n-1) - 2*a(n-2), n >= 2; a(0)=0, a(1)=1.", "2^n - 1"),
        ("{y'[x] == y[x], y[0] == 1}", "exp(z)"),
        (r"\sum_{k=1}^{n-1} H_k H_{n-k}", "sum(H(k)*H(n-k), k, 1, n-1)"),
    ];
    for (written, strict) in cases {
        assert_eq!(series(written, 12), series(strict, 12), "{written}");
    }
    assert_eq!(
        claim(r#"claim "pasted": coeff(quickselect(classical, 1), n) = 2n - 2H_n"#).verdict(),
        Verdict::Proved
    );
}

#[test]
fn a_parameter_is_neither_n_nor_z() {
    let catalan = "T = 1 + z T^2; T(0) = 1";
    for (text, terms) in [
        ("f(k) = binomial(n, k); sum(f(k), k, 0, n)", "1, 2, 4, 8, 16"),
        ("f(k) = binomial(n, k); a(n) = sum(k f(k), k, 0, n)", "0, 1, 4, 12, 32"),
        ("f(k) = binomial(n, k); g(j) = f(j)^2; sum(g(k), k, 0, n)", "1, 2, 6, 20, 70"),
        ("g(j) = 1/(n+j); sum(g(j), j, 1, n)", "0, 1/2, 7/12, 37/60, 533/840"),
        ("w(k) = n - k; a(n) = sum(w(k) a(k), k, 0, n-1); a(0) = 1", "1, 1, 3, 8, 21"),
        ("f(k) = n + k; f(2n)", "0, 3, 6, 9, 12"),
        ("F(x) = 1/(1-x*z); F(z^2)", "1, 0, 0, 1, 0"),
        ("F(x) = 1/(1-x*z); F(2)", "1, 2, 4, 8, 16"),
        ("F(x) = 1/(1-x*z); coeff(F(n), 2)", "0, 1, 4, 9, 16"),
        ("F(x) = 1/(1-x*z)", "1, 0, 1, 0, 1"),
        ("F(x) = x*z; G(u) = u + F(u^2); G(-z)", "0, -1, 0, 1, 0"),
        ("F(x) = Sum_{k>=0} (x*z)^k; F(z^2)", "1, 0, 0, 1, 0"),
        ("F(x) = 1 + z*x^2; T = F(T); T(0) = 1", "1, 1, 2, 5, 14"),
        ("F(x) = z + int(t, t, 0, x); F(2z^2)", "0, 1, 0, 0, 2"),
        ("G = 1/(1-z); F(x) = x*G; F(z^2)", "0, 0, 1, 1, 1"),
        (&format!("{catalan}; F(x) = x*T; F(z^2)"), "0, 0, 1, 1, 2"),
        (&format!("{catalan}; F(x) = z*T(x); F(z^2)"), "0, 1, 0, 1, 0"),
        ("f(k) = z^k + n; coeff(f(1), 0) + coeff(f(2), 2)", "1, 2, 3, 4, 5"),
        ("p(u) = coeff(1/(1-u*z), 3); p(n)", "0, 1, 8, 27, 64"),
        ("f(m) = rootsum(r^m, r, r^2 - n - 1); f(f(0))", "2, 4, 6, 8, 10"),
        ("f(m) = sum(k, k, 1, m); f(f(n))", "0, 1, 6, 21, 55"),
        ("F = Sum_{k>=1} z^k; F(F)", "0, 1, 2, 4, 8"),
        ("sum(quicksort(k*n), k, 1, 2) - quicksort(3n)", "0, 0, 0, 0, 0"),
    ] {
        assert_eq!(series(text, 4), rationals(terms), "{text}");
    }
}

#[test]
fn a_definition_in_one_letter_is_a_function_of_it() {
    for (text, same) in [
        ("F(x) = 1/(1-x); F", "1/(1-z)"),
        ("a(m) = m^2", "n^2"),
        ("a(n) = 5", "5/(1-z)"),
        ("a(m) = m^2; a'", "diff(z(1+z)/(1-z)^3)"),
        ("a(m) = m^2; a(z)", "z^2"),
        ("a(k) = 2a(k-1); a(0) = 1; a(z^2)", "1/(1-2z^2)"),
        ("F(x) = x^3; F'(z^2) + F''(2)", "3z^4 + 12"),
        ("F(x) = diff(x^3, x) + int(x); F(z^2)", "7/2 z^4"),
        ("G(x) = 1/(1-x); F(x) = x*G; F(z^2)", "z^2/(1-z^2)"),
        ("G = 1/(1-z); F(x) = Sum_{k>=0} coeff(G, k) x^k; F'(z^2)", "1/(1-z^2)^2"),
        ("G = exp(z); F(x) = G^{(2)}(x); F(z^2)", "exp(z^2)"),
        ("y = 1 + int(y, t, 0, z)", "exp(z)"),
        ("F = sin(z)/z; f(m) = F(m); f(0)", "1"),
        ("F = sqrt(z^2); f(m) = F(m); f(-z) + F(-3)", "3 - z"),
        ("P(m) = (1+z)^m; P(3)'", "3(1+z)^2"),
        ("C(n) = coeff(quicksort(n - 1), n)", "quicksort(n - 1)"),
        ("P = n - 1; Sum_{n>=0} coeff(quicksort(P), n) z^n", "quicksort(n - 1)"),
        ("Sum_{0<=k<n/2} 1", "z/((1-z)(1-z^2))"),
        ("z cot(z)", "z/tan(z)"),
    ] {
        assert_eq!(series(text, 8), series(same, 8), "{text}");
    }
}

#[test]
fn claims_about_definitions_are_judged_by_their_true_values() {
    let binomial = "f(k) = binomial(n, k); claim: sum(f(k), k, 0, n)";
    let harmonic = "g(j) = 1/(n+j); claim: sum(g(j), j, 1, n)";
    for (text, mismatch) in [
        (format!("{binomial} = n + 1 for n >= 0"), Some(2)),
        (format!("{binomial} = 2^n for n >= 0"), None),
        (format!("{harmonic} = H(n)/2 for n >= 0"), Some(2)),
        (format!("{harmonic} = H(2n) - H(n) for n >= 0"), None),
        ("f(m) = sum(k*m, k, 1, m); claim: f(f(n)) = f(n)^2 (f(n)+1)/2 for n >= 0".into(), None),
        ("f(k) = z^k; claim: sum(f(k), k, 0, infinity) = 1/(1-z) + z^7".into(), Some(7)),
        ("F(x) = x^2; claim: F'(n) = 2n for n >= 0".into(), None),
    ] {
        let claims = program(&text).check().unwrap_or_else(|error| panic!("{text}: {error}"));
        let found = (claims[0].verdict() == Verdict::Refuted, claims[0].first_mismatch());
        assert_eq!(found, (mismatch.is_some(), mismatch), "{text}");
    }
    for text in ["F(x) = sqrt(x^2); claim: F(-3) = 3", "claim: exp(z) = 1 + z + O[z]^2"] {
        assert_eq!(claim(text).verdict(), Verdict::Proved, "{text}");
    }
}

#[test]
fn a_claim_without_a_clear_value_gets_no_verdict() {
    for (text, reason) in [
        ("f(m) = m^2; claim: f'(3) = 0", "no derivative"),
        ("a(n) = n^2; claim: a'(n) = 2n for n >= 0", "no derivative"),
        ("claim: diff(n^2) = 0", "only an index"),
        ("claim: O(n)^-1 = O(1/n)", "O(...)"),
        ("claim: 1/n = O(n)^-1", "O(...)"),
        ("claim: coeff(O(z^2), 5) - coeff(O(z^2), 5) = 0", "O(...)"),
    ] {
        let error = Program::parse(text).and_then(|program| program.check()).expect_err(text);
        assert!(error.to_string().contains(reason), "{text}: {error}");
    }
}

#[test]
fn a_claim_with_a_misspelt_name_is_not_lost() {
    for line in [
        "sinh(2z) = 3 sinh(z) csoh(z)",
        r"\sum_{0\le k<n} H_k = nH_n + 17",
        "coeff(quicksort(clasical), n) = 5n",
        "coeff(quicksort(classical), n) = 5n logg(n) + O(n)",
        "H(n) = n",
    ] {
        let text = format!("sin(2z) = 2 sin(z) cos(z)\n{line}");
        assert_eq!(run(&["check", &text]).0, 2, "{line}");
        let error = Program::parse(&text).and_then(|program| program.check()).expect_err(line);
        let is_in_line = error.span().is_some_and(|span| span.start >= text.len() - line.len());
        assert!(error.kind() == ErrorKind::Syntax && is_in_line, "{line}: {error}");
    }
    assert_eq!(claim(r"H_n = \ln n + 5 + O(1/n)").verdict(), Verdict::Refuted);
    let used = "A^3 = z A^2 + A^2 - 0*B; B - 1 = z; A(0) = 1; unused = 2; claim: A = B";
    assert_eq!(claim(used).verdict(), Verdict::Proved);
}

#[test]
fn what_has_two_readings_is_refused() {
    assert!(refusal(r"\int \frac{dz}{1-z} (1+z)").to_string().contains("inside the integral"));
    assert!(refusal("y' = y (z + z^2); y(0) = 1").to_string().contains("two ways"));
}

#[test]
fn printed_results_are_valid_input_in_both_notations() {
    for (verb, input) in [
        ("solve", "quickselect(count, 4)"),
        ("solve", "T = 1 + z T^2"),
        ("formula", "H(n)^2/(n+1) + odd(n) Halt(n)"),
        ("recurrence", "exp(z)/sqrt(1-z)"),
        ("recurrence", "quickselect(count, 1)"),
        ("guess", "1,1,2,5,14,42,132,429,1430,4862"),
    ] {
        for format in ["text", "latex"] {
            let printed = stdout(&[verb, input, "--format", format]);
            assert_eq!(
                series(&printed, 15),
                series(if verb == "guess" { "T = 1 + z T^2" } else { input }, 15),
                "{printed}"
            );
        }
    }
}

#[test]
fn a_series_in_latex_reads_back() {
    for (input, flags) in
        [("1/x^2 - tan(x)/3", &[][..]), ("exp(-exp(z) + 1)", &["--egf"]), ("0", &[])]
    {
        assert_eq!(
            series(
                &stdout(&[&["series", input, "-n", "25", "--format", "latex"], flags].concat()),
                25
            ),
            series(input, 25)
        );
    }
}

#[test]
fn files_open_as_they_are_saved() {
    let text =
        "# Aumüller\n\nF = 1/(1-z)\nclaim \"Größe – 1\": F^2 =\n  1 + 2z/(1-z)\n  + z^2/(1-z)^2";
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let windows = text.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect();
    let plain = [
        text.into(),
        format!("\u{feff}{text}\n"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
    ]
    .map(String::into_bytes);
    let path = scratch("encodings").join("claims.gf");
    for bytes in plain.into_iter().chain([
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        windows,
    ]) {
        std::fs::write(&path, &bytes).unwrap();
        assert_eq!(stdout(&["check", path.to_str().unwrap()]), "proved  Größe – 1\n", "{bytes:?}");
    }
    std::fs::write(&path, [0x7f, b'E', b'L', b'F', 0, 0, 0, 1]).unwrap();
    assert_eq!(run(&["check", path.to_str().unwrap()]).0, 2);
}
