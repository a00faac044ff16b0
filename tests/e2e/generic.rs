//! Closed forms, formulas, expansions, recurrences and verdicts that hold for generic parameters.
//!
//! The independent route gives the parameters values first, which leaves rational input.

use crate::support::random::Random;
use crate::support::{claim, example, json, program};
use genfun::{BigRational, Numbers, Program, Verdict};

const ORDER: i64 = 9;
/// No sum, difference or multiple of these is an integer, so none is a special value.
const FOR_A: [&str; 4] = ["2/7", "9/7", "-3/7", "17/7"];
const FOR_B: [&str; 4] = ["3/11", "-5/11", "14/11", "25/11"];

/// Inputs that every verb answers.
const INPUTS: [&str; 16] = [
    "quickselect(a n + b, 3)",
    "quicksort(a n + b H(n))",
    "quicksort(b/(1-z)^a)",
    "C(n) = a n + 2/n sum(C(k), k, 0, n-1) for n >= 1; C(0) = b",
    "C(n) = n + a/n sum(C(k), k, 0, n-1) for n >= 1; C(0) = b",
    "G(n) = (a + n - 1)/n G(n-1); G(0) = b",
    "f(n) = a f(n-1) + n; f(0) = b",
    "(1 + b z)/(1-z)^a",
    "(1 + b z)^a/z",
    "log(1 - b z)^2 + a",
    "log(1/(1-z))/(1-z)^a",
    "1/((1 - a z)(1 - b z)^2)",
    "T = 1 + a b z T^2",
    "y' = a y/(1-z) + b; y(0) = 1",
    "a^n H(n) + b n",
    "subs(diff(a/(1 - b z)^u, u), u, 1)",
];

struct Point([(&'static str, &'static str); 2]);

impl Point {
    fn new(random: &mut Random) -> Point {
        Point([("a", random.pick(&FOR_A)), ("b", random.pick(&FOR_B))])
    }

    fn program(&self, text: &str) -> Program {
        let text = format!("param a, b; {text}");
        let free = program(&text);
        let values: Vec<_> =
            self.0.into_iter().filter(|own| free.parameters().contains(&own.0)).collect();
        Program::parse_at(&text, &values).unwrap_or_else(|error| panic!("{text}: {error}"))
    }

    fn coefficient(&self, text: &str, n: i64) -> BigRational {
        let value = self.program(text).value(n, Numbers::Exact);
        value.unwrap_or_else(|error| panic!("{text} at {n}: {error}")).to_rational().expect(text)
    }

    fn assert_same(&self, input: &str, result: &str, from: i64) {
        for n in from..from + ORDER {
            let (before, after) = (self.coefficient(input, n), self.coefficient(result, n));
            assert_eq!(before, after, "{input} gave {result}, at {n} and {:?}", self.0);
        }
    }
}

/// Runs a test on each input at two seeded points.
fn for_each_input(seed: u64, test: impl Fn(&str, &Program, &Point) -> Result<(), genfun::Error>) {
    let mut random = Random::new(seed);
    for input in INPUTS.into_iter().chain(INPUTS) {
        let outcome = test(input, &program(input), &Point::new(&mut random));
        outcome.unwrap_or_else(|error| panic!("{input}: {error}"));
    }
}

#[test]
fn closed_forms_commute_with_substitution() {
    for_each_input(1, |input, generic, point| {
        point.assert_same(input, &generic.closed_form()?.to_string(), -1);
        Ok(())
    });
}

#[test]
fn formulas_commute_with_substitution() {
    for_each_input(2, |input, generic, point| {
        let formula = generic.formula()?;
        let term = format!("{} + 0 n", formula.expression());
        point.assert_same(input, &term, formula.valid_from());
        for term in formula.earlier_terms() {
            let expected = point.coefficient(input, term.power().to_i64().unwrap());
            assert_eq!(point.coefficient(&term.value().to_string(), 0), expected, "{input}");
        }
        Ok(())
    });
}

#[test]
fn equations_and_recurrences_commute_with_substitution() {
    for_each_input(3, |input, generic, point| {
        let found = generic.holonomic()?;
        point.assert_same(input, &found.differential_equation().to_string(), -1);
        point.assert_same(input, &found.recurrence().to_string(), -1);
        Ok(())
    });
}

#[test]
fn expansions_hold_after_substitution() {
    for_each_input(4, |_, generic, point| {
        let expansion = generic.asymptotics(None)?;
        let text = format!("claim: {} = {expansion}", generic.formula()?.expression());
        let found = point.program(&text).check()?.remove(0);
        assert_eq!(found.verdict(), Verdict::Proved, "{text} at {:?}", point.0);
        Ok(())
    });
}

#[test]
fn verdicts_commute_with_substitution() {
    let mut random = Random::new(5);
    for (left, right, disturbances) in [
        ("(1+z)^a (1+z)^b", "(1+z)^(a+b)", ["a z^40/10^400", "b exp(z) - b"]),
        ("sin(a z + b z)", "sin(a z) cos(b z) + cos(a z) sin(b z)", ["z^3", "a b z^30"]),
        ("(1 + b z)^a", "1 + a b z + O(z^2)", ["a z", "b/z"]),
        (
            "quickselect(a n + b, 2)",
            "a quickselect(n, 2) + b quickselect(1/(1-z), 2)",
            ["a z^9", "b"],
        ),
        ("coeff(1/(1 - b z)^a, n)", "binomial(n + a - 1, n) b^n", ["a/n!", "1/10^400"]),
        ("sum(k a^k, k, 0, n)", "a (1 - (n+1) a^n + n a^(n+1))/(1-a)^2", ["b", "(-1)^n"]),
        ("coeff(quicksort(a n + b), n)", "6/5 a n log(n) + O(n)", ["b n log(n)", "n^2"]),
        ("(a + b)^2", "a^2 + 2a b + b^2", ["a/10^400", "1"]),
    ] {
        let disturbed = disturbances.map(|extra| (format!("{right} + {extra}"), Verdict::Refuted));
        for (right, expected) in [(right.to_string(), Verdict::Proved)].into_iter().chain(disturbed)
        {
            let text = format!("claim: {left} = {right}");
            assert_eq!(claim(&text).verdict(), expected, "{text}");
            let after = Point::new(&mut random).program(&text).check().unwrap().remove(0);
            assert_eq!(after.verdict(), expected, "{text} with numbers");
        }
    }
}

#[test]
fn what_cannot_be_told_gets_no_wrong_verdict() {
    for text in [
        "claim: a^n = O(1)",
        "claim: n^a = O(n)",
        "(y-1)^2 = -(1 + a^2) z^200; claim: y = 1 + O(z^9)",
        "claim: sum(binomial(n, k) a^k, k, 0, n) = (1+a)^n + binomial(n, 500)",
        "claim: binomial(n + a, n) (900 - n)!/(900 - n)! = binomial(n + a, n)",
    ] {
        let verdict = program(text).check().map(|claims| claims[0].verdict());
        assert!(!matches!(verdict, Ok(Verdict::Proved)), "{text}");
    }
    let hidden = claim("claim: z^(a/(a+1)) z^(1/(a+1)) = z");
    assert_ne!(hidden.verdict(), Verdict::Refuted);
}

#[test]
fn a_power_past_the_known_terms_or_a_missing_value_gives_no_proof() {
    for text in [
        "claim: exp(z) + z^(4-pi) = 1 + O(z)",
        "claim: 1/(exp(z) + z^(40-13pi)) = 1 + O(z)",
        "claim: exp(1/(n+1) + n^(a-10)) = O(1)",
        "claim: int((1-x)^(-sqrt(2)), x, 0, 1) = -1 - sqrt(2)",
        "claim: int(1/x^2, x, 0, 1) = -1",
        "claim: int(x^(-3/2), x, 0, 1) = -2",
        "F = z^(1-sqrt(2)); claim: F(0) = 0",
        "claim: subs(abs(u)/u, u, 0) = 1",
        "c(n) = exp(log(c(n-1))) - pi; c(0) = 30; claim: c(n) = 30 - n pi for n >= 0",
        "claim: a^n Li(2, n/10) = Li(2, n/10) a^n for n >= 0",
        "y' = a y y/y; y(0) = 0; claim: y = 0",
        "claim: sqrt(a-n)^2 = a - n for n >= 0",
        "claim: Gamma(a*(n-9)) = (a*(n-9) - 1) Gamma(a*(n-9) - 1) for n >= 0",
        "claim: n = O((abs(a) + a) n + 1)",
    ] {
        let verdict = program(text).check().map(|claims| claims[0].verdict());
        assert!(!matches!(verdict, Ok(Verdict::Proved)), "{text}");
    }
    for text in ["claim: z/log(z) = O(z)", "claim: sin(log(z)) = O(1)"] {
        let verdict = program(text).check().map(|claims| claims[0].verdict());
        assert!(!matches!(verdict, Ok(Verdict::Refuted)), "{text}");
    }
}

#[test]
fn a_limit_is_one_sided_where_only_one_side_is_real() {
    assert_eq!(claim("claim: subs(u log(u), u, 0) = 0").verdict(), Verdict::Proved);
}

#[test]
fn a_sequence_needs_no_generating_function() {
    let formula = program("c(n) = a c(n-1)/n^2; c(0) = 1").formula().unwrap();
    assert_eq!(formula.expression().to_string(), "a^n/factorial(n)^2");
    assert!(program("c(n) = c(n-1) + a c(floor(n/2)); c(0) = 1").closed_form().is_err());
}

#[test]
fn the_value_of_a_solution_is_judged() {
    let verdict = |right| claim(&format!("T = 1 + z T^2; claim: T(1/8) = {right}")).verdict();
    assert_eq!(
        [verdict("4 - 2 sqrt(2)"), verdict("4 + 2 sqrt(2)")],
        [Verdict::Proved, Verdict::Refuted]
    );
}

#[test]
fn a_range_counts_the_terms_that_cancel() {
    let found = claim(
        "claim: binomial(n + a, 2) a^n (n - 12)/(n - 12) = binomial(n + a, 2) a^n for n >= 0",
    );
    assert_eq!((found.verdict(), found.first_mismatch()), (Verdict::Refuted, Some(12)));
}

#[test]
fn a_solution_assumes_what_makes_it_real_near_its_conditions() {
    for (input, expected) in [
        ("y'' = -y'/x - a^2 y; y(1) = 1; y'(1) = 0", &["a > 0"][..]),
        ("y' = cos(a x)/x; y(1) = 0", &["a > 0"]),
        ("y'' = exp(y); y(0) = 0; y'(0) = a", &["-(a^2-2) > 0"]),
        ("y' = 1/(x + a); y(0) = 0", &[]),
        ("y'' = (a^2 + 1) y; y(0) = 1; y'(0) = 0", &[]),
    ] {
        let found = json(&["solve", input]);
        let all = found["assuming"].as_array().into_iter().flatten();
        let signs = all.filter_map(|own| own.as_str()).filter(|own| own.contains('>'));
        assert_eq!(signs.collect::<Vec<_>>(), expected, "{input}");
    }
    for input in ["y'(x) = 1/sqrt(x^2-1); y(a) = 0", "y'(x) = 1/sqrt(x^3-1); y(a) = 0"] {
        let found = json(&["solve", input]).to_string();
        assert!(!found.contains("sqrt(1-"), "{found}");
    }
}

#[test]
fn a_result_says_what_it_assumes() {
    let found = json(&["formula", "y(n) = 2c y(n-1) - y(n-2); y(0) = 1; y(1) = c"]);
    assert_eq!(found["assuming"][0], "(c-1)*(c+1) > 0");
    assert_eq!(json(&["solve", "int(1/(1 - a z))"])["assuming"][0], "a != 0");
    let refusal = program("T = 1 + a z T + b z T^2").asymptotics(None).unwrap_err();
    assert!(refusal.help().unwrap().contains("--at"));
}

#[test]
fn polylogarithms_about_other_points_are_in_the_class() {
    for input in ["Li(2, (1-z)/2)", "int(Li(3, (1+z)/2)/(1+z))", "quickselect(log(2+2z)/(1-z), 2)"]
    {
        let (form, formula) =
            (program(input).closed_form().unwrap(), program(input).formula().unwrap());
        let n = formula.valid_from() + 3;
        let expected = program(input).value(n, Numbers::Rounded(30)).unwrap().to_string();
        for result in [form.to_string(), formula.expression().to_string()] {
            assert!(!result.contains("/2)") && !result.contains("sum"), "{result}");
            let found = program(&result).value(n, Numbers::Rounded(30)).unwrap();
            assert_eq!(found.to_string(), expected, "{result}");
        }
    }
}

#[test]
fn a_part_without_terms_does_not_hide_one_that_decays() {
    let found = program("a + log(1/(1-z))").asymptotics(None).unwrap();
    assert_eq!(found.to_string(), "1/n + O(1/n^5)");
}

/// The number of level steps in all Motzkin paths of length n is n times the Motzkin number before.
#[test]
fn a_moment_takes_the_rational_routes() {
    let moment = program("M = 1 + u z M + z^2 M^2; subs(diff(M, u), u, 1)");
    let expansion = moment.asymptotics(None).unwrap();
    let text = format!("M = 1 + z M + z^2 M^2; claim: n coeff(M, n-1) = {expansion}");
    assert_eq!(claim(&text).verdict(), Verdict::Proved);
}

#[test]
fn the_identities_of_appendix_b_are_proved() {
    let claims = program(&example("appendix-b.gf")).check().unwrap();
    assert_eq!(
        claims.iter().map(|claim| claim.verdict()).collect::<Vec<_>>(),
        [Verdict::Proved; 5]
    );
}
