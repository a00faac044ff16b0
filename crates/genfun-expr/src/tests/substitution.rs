//! A call means its definition's right side, with the argument for the parameter.

use super::values::{of_tree, point, resolved};
use crate::graph::{Node, Op};
use crate::{Cause, Program, Statement, statements};
use genfun_series::Rat;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A polynomial in the letters, with sums, products and calls. The letters of its sums are often
/// those of the parameters and of the sums around it.
fn polynomial(random: &mut ChaCha8Rng, letters: &[&str], names: &[&str], depth: u32) -> String {
    let Some(depth) = depth.checked_sub(1) else {
        return [letters, letters, &["2", "z", "n"]].concat().choose(random).unwrap().to_string();
    };
    let index = *["k", "j", "x"].choose(random).unwrap();
    let (kind, name) = (random.random_range(0..6), names.choose(random));
    let mut part = |letters: &[&str]| polynomial(random, letters, names, depth);
    match (kind, name) {
        (0, _) => format!("({} * {})", part(letters), part(letters)),
        (1, _) => format!("sum({}, {index}, 1, 2)", part(&[letters, &[index]].concat())),
        (2, _) => format!("product({}, {index}, 2, 3)", part(&[letters, &[index]].concat())),
        (3 | 4, Some(name)) => format!("{name}({})", part(letters)),
        _ => format!("({} + {})", part(letters), part(letters)),
    }
}

#[test]
fn random_definitions_have_the_values_that_an_interpreter_gives() {
    const NAMES: [&str; 3] = ["f", "g", "h"];
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..400 {
        let definitions = NAMES.iter().enumerate().map(|(at, name)| {
            let letter = *["k", "j", "x", "u"].choose(&mut random).unwrap();
            let body = polynomial(&mut random, &[letter], &NAMES[..at], 2);
            format!("{name}({letter}) = {letter} + {body}")
        });
        let definitions = itertools::join(definitions, "; ");
        let expression = polynomial(&mut random, &[], &NAMES, 3);
        let parsed = statements(&format!("{definitions}; z; {expression}")).unwrap();
        let Some(Statement::Expression(tree)) = parsed.last() else { panic!("{expression}") };
        let expected = of_tree(tree, &parsed, &[]);
        assert_eq!(resolved(&definitions, &expression), expected, "{definitions}; {expression}");
    }
}

#[test]
fn a_definition_inside_itself_keeps_its_indices_apart() {
    // f(n) = 6, and f(6) = 21.
    assert_eq!(resolved("f(m) = sum(k*m/m, k, 1, m)", "f(f(n))"), Rat::from(21));
    let f = |x: Rat| &x + x.pow(2);
    assert_eq!(resolved("F = sum(z^k, k, 1, 2)", "F(F(F))"), f(f(f(point().0))));
}

#[test]
fn the_parameters_n_and_z_are_those_of_the_names_that_are_used() {
    assert_eq!(resolved("P = n^2; a(n) = P + 1", "a(5)"), Rat::from(26));
    assert_eq!(resolved("P = n^2; a(k) = P + k", "a(5)"), Rat::from(14));
    assert_eq!(resolved("P = z^2; F(z) = P + 1", "F(5)"), Rat::from(26));
    assert_eq!(resolved("P = z^2; F(x) = P + x", "F(5)"), point().0.pow(2) + Rat::from(5));
}

#[test]
fn a_strict_limit_need_not_be_an_integer() {
    for (limit, count) in [("n", 3), ("n/2", 2), ("5/2", 3), ("n^2", 9), ("(n+1)/2", 2)] {
        assert_eq!(resolved("", &format!("(Sum_{{0<=k<{limit}}} 1)")), Rat::from(count), "{limit}");
    }
    assert_eq!(resolved("a(n) = Sum_{0<=k<n} 1", "a(n/2)"), Rat::from(2));
}

#[test]
fn what_would_be_captured_or_has_no_derivative_is_refused() {
    use Cause::{Syntax, Unsupported};
    for (text, cause) in [
        ("f(m) = coeff(1/(1-m*z), 2); f(z)", Unsupported),
        ("f(m) = diff(m*z); f(z)", Unsupported),
        ("f(m) = int(m*t, t, 0, 1); f(z)", Unsupported),
        ("f(m) = binomial(m, 2); f(z)", Unsupported),
        ("f(m) = sum(k, k, 1, m); f(z)", Unsupported),
        ("f(m) = coeff(quicksort(m*n), 5); f(n)", Unsupported),
        ("F(x) = coeff(1/(1-x*z), 2); F(z^2)", Unsupported),
        ("F(x) = z*diff(x^2); F(2)", Syntax),
        ("F(x) = x*z; F'(z)", Unsupported),
        ("F(x) = x*z; F'", Unsupported),
        ("F(x) = x*z; int(F(t), t, 0, 1)", Unsupported),
        ("G = 1/(1-z); int(t*G, t, 0, z)", Unsupported),
        ("G(x) = 1/(1-x); F(x) = z*G; F(z^2)", Syntax),
        ("A(x) = 1 + z*A(x^2)", Unsupported),
        ("a(k) = a(k-1) + n; a(0) = 0", Unsupported),
        ("f(k) = n + k", Syntax),
        ("P = n^2; sum(P, n, 1, 3)", Syntax),
        ("P = z^2; sum(P, z, 1, 3)", Syntax),
        ("f(m) = m^2; f'(3)", Unsupported),
        ("f(m) = m^2; f(3)'", Unsupported),
        ("f(m) = m^2*z; f'(3)", Unsupported),
        ("a(n) = 2a(n-1); a(0) = 1; a'(n)", Unsupported),
        ("a(n) = 2a(n-1); a(0) = 1; int(a(n), n, 0, 1)", Unsupported),
        ("(n^2)'", Unsupported),
        ("diff(n^2)", Unsupported),
        ("diff(n^2, n)", Syntax),
        ("int(n^2, n)", Syntax),
        ("sum(diff(k^2), k, 1, 3)", Unsupported),
        ("sum(diff(z^2, z), z, 1, 3)", Syntax),
    ] {
        let error = Program::parse(text).expect_err(text);
        assert_eq!(error.cause, cause, "{text}: {error}");
        assert!(error.span.is_some() && error.help.is_some(), "{text}");
    }
}

/// The node of the left side of a claim.
fn node(expression: &str) -> Node {
    let program = Program::parse(&format!("claim: {expression} = 0")).unwrap();
    program.graph[program.claims[0].equation.left].clone()
}

#[test]
fn only_a_natural_power_moves_into_an_error_term() {
    for (power, moves) in [("5", true), ("0", true), ("-1", false), ("1/2", false), ("n", false)] {
        let node = node(&format!("O(z)^({power})"));
        assert_eq!((matches!(node.op, Op::BigO(_)), node.has_error_term), (moves, true), "{power}");
    }
}

#[test]
fn equal_parts_are_one_node_unless_they_are_error_terms() {
    for (text, is_shared) in [("exp(z) + exp(z)", true), ("O(z) + O(z)", false)] {
        let terms = node(text).op.operands();
        assert_eq!(terms[0] == terms[1], is_shared, "{text}");
    }
}

#[test]
fn an_undefined_number_is_not_folded_away() {
    for text in ["0*(1/0)", "(1/0)^0", "1/0 - 1/0", "0*sqrt(-1)"] {
        assert!(!matches!(node(text).op, Op::Number(_)), "{text}");
    }
}

#[test]
fn a_node_knows_what_it_depends_on() {
    // Whether it is a series, has an error term, has a bracket, and has a free index.
    for (text, expected) in [
        ("coeff(z + O(z^9), 1)", [false, false, false, false]),
        ("coeff(z, O(1))", [false, true, false, false]),
        ("sum(z^k + O(z^9), k, 0, n)", [true, true, false, true]),
        ("sum(n, n, 0, 3)", [false, false, false, false]),
        ("int(t, t, 0, n)", [false, false, false, true]),
        ("rootsum(r^2, r, r^2 - 2)", [false, false, false, false]),
        ("quicksort(2n)", [true, false, false, false]),
        ("sum(quicksort(k*n), k, 1, 2)", [true, false, false, false]),
        ("2 (odd(n)/n)", [false, false, true, true]),
        ("odd(n) + 1", [false, false, false, true]),
    ] {
        let Node { is_series, has_error_term, has_bracket, indices, .. } = node(text);
        assert_eq!(
            [is_series, has_error_term, has_bracket, !indices.is_empty()],
            expected,
            "{text}"
        );
    }
}
