//! Functional and differential equations, and infinite sums.

use crate::support::{program, rationals, refusal, run, series};

#[test]
fn equations_give_the_series_of_their_known_solutions() {
    let cases = [
        ("T = 1 + z T^2", "(1 - sqrt(1-4z))/(2z)"),
        ("T = z exp(T)", "-LambertW(-z)"),
        ("log(A) = x A", "-LambertW(-z)/z"),
        ("y' = 1 + y^2; y(0) = 0", "tan(z)"),
        ("y'' + y = 0; y(0) = 0; y'(0) = 1", "sin(z)"),
        ("y' = cos(z) y; y(0) = 2", "2 exp(sin(z))"),
        ("y' = y; y'(0) = 3", "3 exp(z)"),
        ("z y' = 3y + z^4; y'''(0) = 6", "z^3 + z^4"),
        ("u' = v; v' = -u; u(0) = 0; v(0) = 1; u", "sin(z)"),
        ("A + B = exp(z); A - B = exp(-z); A", "cosh(z)"),
        ("A = z + B^2; B = z + A^2; A(0) = 0; B(0) = 0; A", "(1 - sqrt(1-4z))/2"),
        ("A(x) = x + A(x^2); A(0) = 0", "sum(z^(2^k), k, 0, infinity)"),
        ("A^2 = z^2 + z^3; A'(0) = -1", "-z sqrt(1+z)"),
        ("A = 1 + x/A; A(0) = 0", "(1 - sqrt(1+4z))/2"),
        ("y = 1 + int(y^2)", "1/(1-z)"),
        ("(A - exp(z))^2 = 0", "exp(z)"),
    ];
    for (equation, solution) in cases {
        assert_eq!(series(equation, 40), series(solution, 40), "{equation}");
    }
    assert_eq!(series("A = x exp(Sum_{k>=1} A(x^k)/k)", 9), rationals("0,1,1,2,4,9,20,48,115,286"));
    assert_eq!(series("A(x) = 1 + x A(x/(1-x))/(1-x)", 8), rationals("1,1,2,5,15,52,203,877,4140"));
}

#[test]
fn newton_reaches_long_series() {
    assert_eq!(series("T = z exp(T)", 300), series("-LambertW(-z)", 300));
    assert_eq!(series("y' = 1 + y^2; y(0) = 0", 300), series("tan(z)", 300));
    assert_eq!(
        series("A = 1 + z A B; B = 1 + z A B; A", 400),
        series("(1 - sqrt(1-4z))/(2z)", 400)
    );
}

#[test]
fn no_solution_is_picked_in_silence() {
    let cases = [
        ("A^2 = 1 + z", "A(0) = -1 or A(0) = 1"),
        ("A = 1 + x/A", "A(0) = 0 or A(0) = 1"),
        ("A^2 = z^2 + z^3", "A'(0) = -1 or A'(0) = 1"),
        ("A(x) = x + A(x^2)", "does not determine A(0)"),
        ("A = 1 + x Sum_{k>=1} A(x^k)", "converge"),
        ("y'' = y; y(0) = 1", "does not determine y'(0)"),
        ("z y' = 3y", "does not determine y'''(0)"),
        ("y' = y; y(0) = 1; y'(0) = 2", "contradict"),
        ("T = 1 + z T^2; T(0) = 2", "contradict"),
        ("A^2 = z^41", "no power series"),
        ("z y' = 20y + z^20", "no power series"),
        ("z y' = 200y", "does not determine coeff(y, 200)"),
        ("z y' = 1", "no power series"),
        ("A^2 = 2 + z", "rational"),
    ];
    for (equation, message) in cases {
        assert!(
            refusal(equation).to_string().contains(message),
            "{equation}: {}",
            refusal(equation)
        );
    }
}

#[test]
fn infinite_sums_are_cut_off_on_sound_grounds_only() {
    // The powers fall before they rise, or rise late.
    for term in [
        "z^((k-40)^2)",
        "z^(k^2 - 60k + 903)",
        "z^floor(k/7)",
        "k! z^k/(1 - k z)^k",
        "(exp(k z) - 1)^k",
        "z^(2k)/z^k",
        "product(z/(1 - j z), j, 1, k)",
    ] {
        let finite =
            (0..=90).map(|k| format!("sum({term}, k, {k}, {k})")).collect::<Vec<_>>().join(" + ");
        assert_eq!(
            series(&format!("sum({term}, k, 0, infinity)"), 10),
            series(&finite, 10),
            "{term}"
        );
    }
    assert_eq!(
        series("Product_{k>=1} (1 - x^k)", 60),
        series("sum((-1)^k x^(k(3k-1)/2), k, -infinity, infinity)", 60)
    );
    for input in [
        "Sum_{k>=0} z/2^k",
        "Sum_{k>=0} exp(k z)",
        "Product_{k>=1} (1 + z/k^2)",
        "Sum_{k>=0} z^(1000 - k)",
        "Sum_{k>=1} z^(k (1 + (-1)^k))",
        "Sum_{k>=0} z^(k (2000 - k))",
    ] {
        assert!(refusal(input).to_string().contains("converge"), "{input}");
    }
}

fn solved(input: &str) -> String {
    program(input).closed_form().unwrap_or_else(|error| panic!("{input}: {error}")).to_string()
}

#[test]
fn functional_equations_have_the_closed_forms_of_the_literature() {
    for (input, expected) in [
        ("T = z exp(T)", "-LambertW(-z)"),
        ("T = z exp(a T)", "-LambertW(-a*z)/a"),
        ("revert(z exp(-z))", "-LambertW(-z)"),
        ("T log(T) = z; T(0) = 1", "z/LambertW(z)"),
        ("sin(T) = z; T(0) = 0", "arcsin(z)"),
        ("T = 1 + z T^3", "hypergeom([1/3, 2/3], [3/2], 27*z/4)"),
        ("T = z exp(T); S = T exp(S)", "-LambertW(LambertW(-z))"),
    ] {
        assert_eq!(solved(input), expected);
    }
    let formula = program("T = z exp(T)").formula().unwrap();
    assert_eq!(formula.expression().to_string(), "n^(n-1)/factorial(n)");
}

#[test]
fn the_closed_form_of_an_equation_is_on_the_branch_of_its_series() {
    for input in [
        "2T = z - 1 + exp(T)",
        "T = z exp(T^2)",
        "T exp(T^2) + z = 0",
        "exp(T) = 1 + z exp(2T)",
        "T - 2 log(1+T) = z; T(0) = 0",
        "T = z sqrt(1+T)",
        "T = z (1+T)^3",
        "T = z (1+T)^(3/2)",
        "T = z + T^5; T(0) = 0",
        "revert(z + z^3)",
        "T^4 + T^2 = 2 + z; T(0) = -1",
        "T = z exp(T); S = 1 + T S^2",
        "A = 1 + z B; B = A^2 + z; A",
    ] {
        let terms = |text: &str| run(&["series", "-n", "9", "--", text]).1;
        let form = solved(input);
        assert!(!terms(input).is_empty() && terms(&form) == terms(input), "{input}: {form}");
    }
}

#[test]
fn an_equation_without_a_closed_form_points_to_its_series() {
    let (status, _, message) = run(&["solve", "T = z cos(T)"]);
    assert!(status != 0 && message.contains("no closed form") && message.contains("genfun series"));
}

#[test]
fn a_form_that_turns_back_at_0_gives_no_value_on_the_other_side() {
    let value = |point: &str| {
        let input = format!("cos(T) = 1 - z^2; T(0) = 0; T'(0) = sqrt(2); T({point})");
        run(&["value", &input, "--digits", "5"]).1
    };
    // The solution is 2 arcsin(z/sqrt(2)).
    assert_eq!(value("1/2"), "0.72273\n");
    assert!(["", "-0.72273\n"].contains(&&value("-1/2")[..]));
}
