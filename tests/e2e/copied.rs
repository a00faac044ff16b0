//! Text that is copied from a printed page keeps its value, and brings a warning.

use crate::support::{claim, json, program, rationals, refusal, root, run, series};
use genfun::Verdict;

#[test]
fn a_warning_names_the_other_reading_and_its_place() {
    for (text, place, advice) in [
        ("z(1 − z)3", "line 1, column 2", "(1 − z)^3"),
        ("(1+z)2", "line 1, column 1", "(1+z)^2"),
        ("1 + z 2", "line 1, column 5", "z^2"),
        ("log(1-z)2", "line 1, column 1", "log(1-z)^2"),
        ("log 2(1-z)", "line 1, column 1", "log(1-z)^2"),
        ("log2(1-z)", "line 1, column 1", "log^2"),
        ("(−1)n", "line 1, column 1", "(−1)^n"),
        ("Sum_{k=0..3} (1+z)k", "line 1, column 14", "(1+z)^k"),
        ("(1-z)−2", "line 1, column 1", "(1-z)^(-2)"),
        ("(1 − 4z)−1/2", "line 1, column 1", "(1 − 4z)^(-1/2)"),
        ("(1 − z)−α", "line 1, column 1", "(1 − z)^(-α)"),
        ("(1 − z) −2", "line 1, column 1", "(1 − z)^(-2)"),
        ("(1 − 4z) 1/2", "line 1, column 1", "(1 − 4z)^(1/2)"),
        ("(1 + z)α", "line 1, column 1", "(1 + z)^α"),
        ("(1 + z)m", "line 1, column 1", "(1 + z)^m"),
        ("z(1 − z)(4.1)", "line 1, column 9", "equation number"),
        ("1 + z−1", "line 1, column 5", "z^(-1)"),
        ("e−z", "line 1, column 1", "e^(-z)"),
        ("A = z\r\nB = 1/(1-z)   (4.1)", "line 2, column 15", "equation number"),
        ("z + log(1+z) (12)", "line 1, column 14", "equation number"),
        ("1/(1-z) (A.3)", "line 1, column 9", "equation number"),
        (r"\frac{1}{1-z} \qquad (3a)", "line 1, column 22", "equation number"),
        ("F = 1/(1-z), (2)", "line 1, column 14", "equation number"),
        ("F = 1/(1-z)\n(2.10)\nF", "line 2, column 1", "equation number"),
        ("(7) z = z", "line 1, column 1", "equation number"),
        ("F =\nz\n1 − z", "line 2, column 1", "(z)/(1 − z)"),
        ("1\n1 − z", "line 1, column 1", "(1)/(1 − z)"),
        ("1 + 2z +\n1\n1 − z\n+ 3", "line 2, column 1", "(1)/(1 − z)"),
        ("exp(z\n1 − z)", "line 1, column 5", "fraction"),
        ("√1 − 4z", "line 1, column 1", "brackets"),
        ("1/(1-z) [4-1]", "line 1, column 9", "equation number"),
        ("log[2](n+1)", "line 1, column 1", "log_2(n+1)"),
        ("y = exp(z); D(y)(z)", "line 1, column 13", "y'(z)"),
        ("ode := y' = y; ics := y(0) = 1", "line 1, column 16", "remove `ics :=`"),
    ] {
        let program = program(text);
        let [warning] = program.warnings() else { panic!("{text}: {:?}", program.warnings()) };
        assert!(warning.starts_with(place) && warning.contains(advice), "{text}: {warning}");
    }
}

#[test]
fn input_with_a_warning_keeps_its_value() {
    for (text, terms) in [
        ("z(1 − z)3", "0, 3, -3"),
        ("1/(1-z) (4.1)", "41/10, 41/10, 41/10"),
        ("(1-z)−2", "-1, -1, 0"),
        ("(−1)n", "0, -1, -2"),
        ("y = exp(z); D(y)(z)", "0, 1, 1"),
    ] {
        assert_eq!(series(text, 2), rationals(terms), "{text}");
    }
}

#[test]
fn ordinary_input_brings_no_warning() {
    let examples = std::fs::read_dir(root().join("examples")).unwrap();
    let examples = examples.map(|entry| entry.unwrap().path());
    let examples = examples.filter(|path| path.extension().is_some_and(|own| own == "gf"));
    let typed = [
        "2n + (n+1)n + (n+1)2^n + n! 2^n + log (2) + (n−1)(n−2) + log2(n+1)",
        "(1-z)z + z 1/(1-z) + (1-z)-2 + (1 − z) − 2 + z*(2) + sin 2z + z (0.5)",
        r"\frac{z}{2} 3 + \sum_{k=1}^3 2 k + \log 2 (1-z) \tag{4.1}",
        "F = 1/(1-z)\nF^2",
        "F = 1 - z\nG = 1 + z\nF G",
        "a(n) = a(n-1) + 1\na(0) = (2)",
        "(12)",
    ];
    let files = examples.map(|path| std::fs::read_to_string(path).unwrap());
    for text in files.chain(typed.map(String::from)) {
        assert_eq!(program(&text).warnings(), [""; 0], "{text}");
    }
}

#[test]
fn a_claim_has_the_warnings_of_the_definitions_that_it_uses() {
    let text = "A = (1-z)2; B = z A; C = z; y' = y; y(0) = 1 (5)
        claim: B = z (1-z)^2; claim: C = z; claim: y = exp(z); claim: C^2 = z 2";
    let claims = program(text).check().unwrap();
    let found = claims.iter().map(|claim| (claim.verdict(), claim.warnings().concat()));
    let expected = [
        (Verdict::Refuted, "(1-z)^2"),
        (Verdict::Proved, ""),
        (Verdict::Refuted, "`(5)`"),
        (Verdict::Refuted, "z^2"),
    ];
    for ((verdict, warnings), (wanted, words)) in found.zip(expected) {
        assert_eq!((verdict, warnings.is_empty()), (wanted, words.is_empty()), "{warnings}");
        assert!(warnings.contains(words), "{warnings}");
    }
    assert!(claim("n + 1 = n(n + 1)\nn").warnings()[0].contains("fraction"));
}

#[test]
fn the_command_shows_warnings_in_every_format() {
    let text = "sin(2z) = 2 sin(z) cos(z) (4.1)";
    for format in ["text", "latex", "json", "csv"] {
        let (status, out, err) = run(&["check", text, "--format", format]);
        let (shown, other) = if format == "csv" { (err, out) } else { (out, err) };
        assert!(status == 1 && shown.contains("equation number"), "{format}: {shown}");
        assert!(!other.contains("equation number"), "{format}: {other}");
    }
    assert!(json(&["check", text])["claims"][0]["warnings"][0].is_string());
    assert!(json(&["series", "(1+z)2"])["warnings"][0].is_string());
    for verb in ["series", "solve", "formula", "recurrence", "quicksort"] {
        let flag = (verb == "quicksort").then_some("--cost");
        let arguments: Vec<&str> =
            [Some(verb), flag, Some("(1+z)2")].into_iter().flatten().collect();
        assert_eq!(run(&arguments).2.matches("warning: line 1, column 1").count(), 1, "{verb}");
    }
}

#[test]
fn a_refusal_names_the_likely_reading() {
    for (text, advice) in [
        ("1 + z2", "z^2"),
        ("n2", "n^2"),
        ("Hn", "H_n"),
        ("ez", "e^z"),
        ("sin2(z)", "sin^2"),
        ("𝑧2", "z^2"),
        ("1/(1 − z)2", "1/(1 − z)^2"),
        ("1/(1-z). (4.1)", "equation number"),
        ("1/(1-z) (A1)", "equation number"),
        ("(1 + z)n", "(1 + z)^n"),
        ("1/(1-z) (2.3.1)", "equation number"),
        ("1 \u{AD} z", "minus sign"),
    ] {
        let error = refusal(text);
        assert!(error.help().is_some_and(|help| help.contains(advice)), "{text}: {error:?}");
    }
}

#[test]
fn typefaces_ligatures_and_subscripts_are_read_as_what_they_show() {
    for (text, terms) in [
        ("𝑧/(1 − 𝑧)²", "0, 1, 2, 3"),
        ("ﬂoor(𝑛/2)", "0, 0, 1, 1"),
        ("bino\u{AD}mial(2n, n)", "1, 2, 6, 20"),
        ("aₙ = 2aₙ₋₁; a₀ = 1", "1, 2, 4, 8"),
        ("Hₙ", "0, 1, 3/2, 11/6"),
    ] {
        assert_eq!(series(text, 3), rationals(terms), "{text}");
    }
}
