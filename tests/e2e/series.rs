//! Coefficients.

use crate::support::random::Random;
use crate::support::{int, program, rationals, series, stdout};
use itertools::Itertools;

#[test]
fn hard_inputs_have_the_values_of_pari() {
    for row in include_str!("../data/hard-inputs.tsv").lines().skip(1) {
        let (_, input, order, first, values) = row.split('\t').collect_tuple().unwrap();
        let found = program(input).series(order.parse().unwrap()).unwrap();
        assert_eq!(
            (found.first_power(), found.coefficients()),
            (first.parse().unwrap(), &rationals(values)[..]),
            "{input}"
        );
    }
}

#[test]
fn a_lower_order_gives_a_prefix() {
    let mut random = Random::new(2);
    for _ in 0..60 {
        let (a, b) = (random.small(2), random.small(1));
        let input = format!("({a} - sin({a}))/{b}^{} + 1/{b}", random.below(5));
        let (short, long) = (series(&input, random.below(8) as i64), series(&input, 30));
        assert_eq!(short, long[..short.len()], "{input}");
    }
}

#[test]
fn ring_and_function_identities_hold() {
    let identities = [
        ("(A + B)*C", "A*C + B*C"),
        ("(A*B)*C", "A*(B*C)"),
        ("A/B*B", "A"),
        ("exp(A + B)", "exp(A)*exp(B)"),
        ("log(exp(A))", "A"),
        ("sin(A)^2 + cos(A)^2", "1"),
        ("tan(arctan(A))", "A"),
        ("sinh(arsinh(A)) + sin(arcsin(B))", "A + B"),
        ("tanh(artanh(A))", "A"),
        ("((1 + A)^(2/3))^3", "(1 + A)^2"),
        ("(1 + A)^(B + 2)", "(1 + A)^B*(1 + A)^2"),
        ("LambertW(A)*exp(LambertW(A))", "A"),
        ("(A*B)'", "A'*B + A*B'"),
        ("int(A')", "A"),
        ("G(R)", "z"),
        ("Li(2, A) + Li(2, -A)", "Li(2, A^2)/2"),
    ];
    let mut random = Random::new(3);
    for _ in 0..6 {
        let names = format!(
            "A = {}; B = {}; C = {}; G = 2z + z*A; R = revert(G)",
            random.small(1),
            random.small(1),
            random.rational()
        );
        for (left, right) in identities {
            assert_eq!(
                series(&format!("{names}; {left}"), 14),
                series(&format!("{names}; {right}"), 14),
                "{names}; {left}"
            );
        }
    }
}

/// An error term hides the structure, so that the series is expanded the plain way.
#[test]
fn each_fast_route_equals_the_plain_one() {
    let mut random = Random::new(4);
    let fixed = [
        "quickselect(count, 6)",
        "sqrt(1-4z)",
        "(1-3z/7)^(-5/3)/z^2",
        "exp(z)/sqrt(1-z)",
        "exp(-z^2/3)*cos(z)",
        "1/((1-z)(1-z^2)(1-z^5))",
        "z^150/(1-z-z^2) + z^3",
        "log(1-2z)/(1+z)",
        "arcsin(z)^2",
        "revert(z - z^3)",
        "(1-z)^(1/2)/(1-z/1000003)",
        "artanh(z)^2",
        "(1-sqrt(1-4z))^7",
        "1/(1-z^70-z^71)",
    ];
    let randoms = (0..12).map(|at| {
        if at % 2 == 0 {
            random.member(3)
        } else {
            format!("{}*(1 + z*{})^(1/2)", random.rational(), random.rational())
        }
    });
    for input in fixed.map(String::from).into_iter().chain(randoms) {
        let plain = format!("{input} + O(z^261)");
        for flags in [
            &["-n", "260"][..],
            &["-n", "200", "--digits", "12"],
            &["-n", "199"],
            &["-n", "230", "--egf"],
        ]
        .into_iter()
        .take(if input.contains("/z") { 3 } else { 4 })
        {
            assert_eq!(
                stdout(&[&["series", &input], flags].concat()),
                stdout(&[&["series", &plain], flags].concat()),
                "{input}"
            );
        }
        let values = series(&plain, 260);
        assert_eq!(series(&input, 260), values, "{input}");
        assert_eq!(
            [259, 260].map(|n| program(&input).coefficient(n).unwrap()),
            values[values.len() - 2..],
            "{input}"
        );
    }
}

#[test]
fn dense_series_have_their_combinatorial_values() {
    // Bell's triangle, and Lagrange's n^(n-1)/n!.
    let mut row = vec![int(1)];
    for _ in 0..150 {
        row = std::iter::once(int(0))
            .chain(row.clone())
            .scan(row[row.len() - 1].clone(), |sum, entry| {
                Some(std::mem::replace(sum, &*sum + &entry) + entry)
            })
            .collect();
    }
    assert_eq!(stdout(&["coeff", "exp(exp(z) - 1)", "150", "--egf"]).trim(), row[0].to_string());
    assert_eq!(
        stdout(&["coeff", "revert(z*exp(-z))", "130", "--egf"]).trim(),
        int(130).pow(129).to_string()
    );
    assert_eq!(series("Product_{k>=1} 1/(1-z^k)", 100)[100], int(190_569_292));
}

#[test]
fn decimals_from_the_expansion_are_those_of_the_exact_value() {
    for (input, n) in ["quickselect(count, 2)", "Li(3, -z)*log(1-z)/(1+z)", "artanh(z)^2"]
        .into_iter()
        .cartesian_product(["19999", "20000", "20001"])
    {
        let exact = stdout(&["coeff", input, n]);
        assert_eq!(
            stdout(&["coeff", input, n, "--digits", "45"]),
            stdout(&["coeff", "-f", &written(&exact), "0", "--digits", "45"]),
            "{input}, {n}"
        );
    }
    // log(n) + gamma + 1/(2n) - 1/(12n^2), by mpmath.
    assert_eq!(
        stdout(&["coeff", "-log(1-z)/(1-z)", "10^12", "--digits", "30"]),
        "28.2082367808305810688224094630\n"
    );
}

#[test]
fn a_high_power_of_a_late_term_is_its_own_next_lower_power_times_the_base() {
    let base = "F = exp(z) - sum(z^k/k!, k, 1, 29)";
    let product = series(&format!("{base}; F*F^(3^200 - 1)"), 120);
    assert_eq!(series(&format!("{base}; F^(3^200)"), 120), product);
}

#[test]
fn a_pole_beyond_the_range_of_floats_hides_no_nearer_singularity() {
    let claim = "claim: coeff(1/(1 - z/10^400)/(1 + arctan(z)^2), n) = O(1/2^n)";
    let (status, printed, message) = crate::support::run(&["check", claim]);
    assert!(status != 0 && !printed.contains("proved"), "{printed}");
    assert!((printed + &message).contains("analytic"), "{message}");
}

fn written(text: &str) -> String {
    let path = crate::support::scratch("exact-value").join("value.gf");
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().into()
}
