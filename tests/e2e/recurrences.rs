//! Recurrences in and out, and guesses.

use crate::support::random::Random;
use crate::support::{int, json, program, rationals, refusal, run, scratch, series, stdout, twin};
use genfun::{BigRational, ErrorKind, Numbers};
use itertools::Itertools;

const TEXTBOOK: [&str; 5] = [
    "z/(1-z-z^2)",
    "(1-sqrt(1-4z))/(2z)",
    "(1-z-sqrt(1-2z-3z^2))/(2z^2)",
    "1/sqrt(1-6z+z^2)",
    "1/((1-z)(1-z^2)(1-z^5))",
];

#[test]
fn derived_equations_and_recurrences_give_the_series_back() {
    let mut random = Random::new(8);
    let others = [
        "exp(z)/sqrt(1-z)",
        "sin(z)^2 log(1-z)",
        "T = 1 + z T^4",
        "quickselect(count, 2)",
        "z^9 exp(z) + z^2",
        "exp(1 - sqrt(1-4z))",
        "sqrt(2 - sqrt(1-4z))",
        "arcsin(z)^2",
        "(1+z)^7",
        "sqrt(1-4z)/z^2",
        "0",
        "y'' = z y; y(0) = 1; y'(0) = 0",
        "n! + H(n)",
        "(1-sqrt(1-4z))^9",
        "cos(z/(1-z))",
        "revert(z - z^2 - z^3)",
        "Li(2, z^2/(2-z))",
    ];
    for input in TEXTBOOK.into_iter().chain(others).map(String::from).chain((0..6).map(|_| {
        format!("{}*(1 + z*{})^{}", random.rational(), random.rational(), random.fraction())
    })) {
        let (found, expected) = (json(&["recurrence", &input]), series(&input, 60));
        for field in ["program", "differential_equation"] {
            assert_eq!(
                series(found[field].as_str().unwrap(), 60),
                expected,
                "{input}: {}",
                found[field]
            );
        }
    }
    assert_eq!(program("tan(z)").recurrence().unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn recurrences_as_input_give_their_terms() {
    let cases = [
        ("a(n) = a(n-1) + a(n-2); a(1) = 1; a(2) = 1", "0,1,1,2,3,5,8"),
        ("(n+2) a(n+1) = (4n+2) a(n); a(0) = 1", "1,1,2,5,14,42,132"),
        ("a(n) = sum(a(k) a(n-1-k), k, 0, n-1); a(0) = 1", "1,1,2,5,14,42,132"),
        ("a(n) = a(floor(n/2)) + 1; a(1) = 0", "0,0,1,1,2,2,2"),
        ("a(n) = b(n-1); b(n) = a(n) + a(n-1); a(0) = 1; b(0) = 1; a", "1,1,2,3,5,8,13"),
        ("(n-3) a(n) = (n-3) a(n-1); a(0) = 1; a(3) = 5", "1,1,1,5,5,5,5"),
        ("a(n) = 1/n for n >= 1", "0,1,1/2,1/3,1/4,1/5,1/6"),
    ];
    for (input, terms) in cases {
        assert_eq!(series(input, 6), rationals(terms), "{input}");
        assert_eq!(series(input, 260)[..=150], series(input, 150), "{input}");
    }
    let dual = "c(n) = 2n + H(n) + 6/(n(n-1)) sum((n-k-1) c(k), k, 0, n-2); c(0) = 0; c(1) = 0";
    assert_eq!(series(dual, 210), twin::quicksort(&series("2n + H(n)", 210), false));
    assert!(refusal("(n-3) a(n) = (n-3) a(n-1); a(0) = 1").to_string().contains("a(3)"));
    assert!(
        refusal("a(n) = 2a(n-1) for n >= 1; a(0) = 1; a(30) = 5")
            .to_string()
            .contains("contradicts")
    );
}

fn guess(terms: &[BigRational]) -> Option<Vec<BigRational>> {
    genfun::guess(terms)
        .ok()
        .inspect(|guess| assert!(guess.spare_terms() > 20))
        .map(|guess| series(guess.program(), 99))
}

#[test]
fn sixty_terms_predict_the_next_forty() {
    for input in TEXTBOOK.into_iter().chain([
        "d(n) = n d(n-1) + (-1)^n; d(0) = 1",
        "H(n)",
        "n!/2^n",
        "T = 1 + z T^3",
        "sum(binomial(n, k)^2 binomial(n+k, k)^2, k, 0, n)",
    ]) {
        let terms = series(input, 99);
        assert_eq!(guess(&terms[..60]), Some(terms), "{input}");
    }
}

#[test]
fn nothing_is_guessed_where_nothing_is() {
    let primes =
        (2..).filter(|n| (2..*n).all(|d| n % d != 0)).take(60).map(|n: i64| int(n)).collect_vec();
    for terms in [
        primes,
        series("Product_{k>=1} 1/(1-z^k)", 59),
        series("Sum_{k>=0} z^(k^2)", 59),
        series("Sum_{k>=0} z^(2^k)", 59),
    ] {
        assert_eq!(genfun::guess(&terms).unwrap_err().kind(), ErrorKind::Unsupported, "{terms:?}");
    }
    assert_eq!(genfun::guess(&rationals("1,2,4")).unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn a_b_file_keeps_its_offset_and_its_faults_are_named() {
    let path = scratch("b-file").join("b.txt");
    let lines = (1..=20).map(|n| format!("{n} {}\r\n", n * n * n)).join("");
    std::fs::write(&path, format!("# cubes\r\n{lines}")).unwrap();
    assert_eq!(
        series(json(&["guess", "-f", path.to_str().unwrap()])["program"].as_str().unwrap(), 30)[30],
        int(27_000)
    );
    std::fs::write(&path, lines.replace("7 343\r\n", "")).unwrap();
    let (status, _, message) = run(&["guess", "-f", path.to_str().unwrap()]);
    assert!(status == 2 && message.contains("b.txt:7:1"), "{message}");
}

/// Checks the formula for a recurrence against its terms, at values of the parameters.
fn assert_formula(input: &str, values: &[(&str, &str)]) -> String {
    let found = program(input).formula().unwrap_or_else(|error| panic!("{input}: {error}"));
    let text = found.expression().to_string();
    let declared: String = values.iter().map(|own| format!("{} = {}; ", own.0, own.1)).collect();
    for n in found.valid_from()..found.valid_from() + 6 {
        let [own, expected] = [&text[..], input].map(|text| {
            program(&format!("{declared}{text}")).value(n, Numbers::Rounded(20)).expect(text)
        });
        assert_eq!(own.to_string(), expected.to_string(), "{input} gave {text}, at {n}");
    }
    text
}

#[test]
fn formulas_for_recurrences_have_their_terms() {
    for (input, values) in [
        ("a(n+1) = 3a(n) + 2 - n; a(0) = c", &[("c", "1/3")][..]),
        ("y(n) = 2c y(n-1) - y(n-2); y(0) = 1; y(1) = c", &[("c", "3/2")]),
        ("f(n+1) = (n + m) f(n); f(0) = 2", &[("m", "1/3")]),
        ("a(n) = a(n-1) - 2a(n-2) + c^n; a(0) = 1; a(1) = 1", &[("c", "3")]),
        ("a(n) = 2a(n-1) + n sin(n); a(2) = 1", &[]),
        ("a(n+1) = (1 + 2^n) a(n) + 1; a(0) = 1", &[]),
        ("a(n) = H(n) a(n-1) + sin(n); a(0) = 2", &[]),
        ("y(n) = 5y(n-1) - 6y(n-2); y(-1) = 1; y(-2) = 0", &[]),
        (
            "u(n+1) = p u(n) - v(n); v(n+1) = p v(n) - u(n) + n; u(0) = 1; v(0) = 2; v",
            &[("p", "5")],
        ),
        (
            "u(n+1) = v(n); v(n+1) = u(n) + w(n); w(n+1) = u(n); u(0) = 1; v(0) = 2; w(0) = 3; u",
            &[],
        ),
    ] {
        assert_formula(input, values);
    }
    for (input, expected) in [
        ("1/(1 - 2cos(a) z + z^2)", "sin((n+1)*a)/sin(a)"),
        ("a(n+2) = 2a(n+1) - 4a(n); a(0) = 1; a(1) = 1", "2^n*cos(pi*n/3)"),
        ("a(n+1) = 2^n a(n); a(0) = 1", "2^(n^2/2-n/2)"),
        ("f(n) = 1 + f(n+1)/2 + f(n-1)/2; f(0) = 0; f(10) = 0", "-n*(n-10)"),
    ] {
        assert_eq!(json(&["formula", input])["expression"], expected);
    }
}

#[test]
fn missing_initial_values_leave_constants() {
    for (input, expected, count) in [
        ("a(n+3) = 3a(n+2) - 4a(n)", "C1*(-1)^n + (C2+C3*n)*2^n", 3),
        ("a(n+2) = -a(n)", "C1*cos(pi*n/2) + C2*sin(pi*n/2)", 2),
        ("a(n+2) = 4a(n+1) - 4a(n); a(0) = 0", "C1*n*2^n", 1),
        ("(n-1) y(n+2) - (n^2+3n-2) y(n+1) + 2n(n+1) y(n) = 0", "C1*2^n + C2*factorial(n)", 2),
        ("c(n) = n - 1 + 2/n sum(c(k), k, 0, n-1)", "C1*(n+1) + 2*(n+1)*H(n) - 4*n", 1),
        ("u(n+1) = 2u(n) + v(n); v(n+1) = 3v(n); v(0) = 1; u", "C1*2^n + 3^n", 1),
    ] {
        let found = json(&["formula", input]);
        assert_eq!(found["expression"], expected);
        assert_eq!(found["constants"].as_array().unwrap().len(), count, "{input}");
        assert_eq!(refusal(input).kind(), ErrorKind::Undefined);
    }
    assert_eq!(json(&["formula", "param C1; a(n+1) = C1 a(n)"])["expression"], "C2*C1^n");
    assert!(json(&["formula", "a(n+1) = 2a(n); a(0) = 1"]).get("constants").is_none());
    assert!(program("a(n+2) = a(n); a(0) = 0; a(4) = 1").formula().is_err());
}

#[test]
fn a_system_has_a_constant_for_each_free_first_term() {
    let system = "a(n) = a(n-1) + b(n-1); b(n) = a(n-1) + b(n-1); b";
    let found = json(&["formula", system]);
    assert_eq!(found["constants"].as_array().unwrap().len(), 2);
    assert_eq!(program(system).formula().unwrap().valid_from(), 1);
    // From the first terms 3 and 5, both sequences go on with 8, 16 and 32.
    let text = format!("C1 = 3; C2 = 5; {}", found["expression"].as_str().unwrap());
    assert_eq!(series(&text, 3)[1..], rationals("8,16,32"));

    let regular = "a(n) = a(n-1) + b(n-1); b(n) = b(n-1) - a(n-1)";
    assert_eq!(program(regular).formula().unwrap().valid_from(), 0);
}

#[test]
fn a_general_solution_takes_no_term_before_the_start_for_zero() {
    for target in ["b", "a(n+1) - b(n)", "a(0) = 1; b"] {
        let text = stdout(&["formula", &format!("a(n) = b(n-1); b(n) = -a(n-1); {target}")]);
        assert!(text.ends_with("# for n >= 1\n"), "{text}");
    }
}

#[test]
fn a_recurrence_with_the_variable_in_it_says_how_to_make_that_a_parameter() {
    let input = "a(n) = p a(n-1) + q a(n-2); a(0) = 0; a(1) = 1";
    assert!(refusal(input).help().unwrap().contains("`param q;`"));
    let text = json(&["formula", &format!("param q; {input}")])["expression"].clone();
    let text = format!("p = 1; q = 2; {}", text.as_str().unwrap());
    assert_eq!(series(&text, 5), rationals("0,1,1,3,5,11"));
}

#[test]
fn a_general_solution_minds_fixed_terms_and_early_zeros() {
    for text in [
        "a(n) = a(n-1) + a(2) for n >= 3",
        "n a(n) = (n-2) a(n-1) for n >= 1",
        "a(n+1) = n a(n) + 1 for n >= 0",
        "a(n) = 2 a(n-1) for n >= 3; sum(a(k), k, 0, n)",
    ] {
        let (_, printed, _) = crate::support::run(&["formula", text]);
        assert!(!printed.contains("C1"), "{text}: {printed}");
    }
    assert_eq!(
        crate::support::json(&["formula", "a(n) = 2 a(n-1) for n >= 3"])["expression"],
        "C1*2^n"
    );
    let notes = crate::support::run(&["formula", "a(n) = (n-3) a(n-1)"]).2;
    assert!(notes.contains("from the index 3 on"), "{notes}");
}
