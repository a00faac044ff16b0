//! Formulas against the terms that a plain loop gives.

use super::*;
use crate::letters::{int, n};
use crate::testing::read;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const CHECKED: i64 = 4;

fn by_loop(coeffs: &[Symbolic], right: &Symbolic, first: &[&str], index: i64) -> Result<Symbolic> {
    let mut terms = first.iter().map(|text| read(text)).collect_vec();
    for k in terms.len() as i64..=index {
        let earlier = coeffs[1..].iter().zip(terms.iter().rev()).map(|(c, x)| Ok(at(c, k)? * x));
        terms.push((at(right, k)? - earlier.sum::<Result<Symbolic>>()?).over(&at(&coeffs[0], k)?)?);
    }
    Ok(terms[index as usize].clone())
}

/// The printed solution, which has been compared with the loop.
fn solved(coeffs: &[&str], right: &str, first: &[&str]) -> String {
    let (coeffs, right) = (coeffs.iter().map(|text| read(text)).collect_vec(), read(right));
    let recurrence = Recurrence::new(coeffs.clone(), right.clone(), first.len() as i64).unwrap();
    let terms = |index| by_loop(&coeffs, &right, first, index);
    let found = recurrence.solve_by_remainders(&terms, &Meter::default()).unwrap();
    let stride = found.0.len() as i64;
    for (part, remainder) in found.0.iter().zip(0..) {
        for k in part.from..part.from + CHECKED {
            let error = at(&part.value, k).unwrap() - terms(stride * k + remainder).unwrap();
            assert!(error.zero_test().is_yes(), "{} at {k}", part.value);
        }
    }
    found.to_expr().unwrap().to_string()
}

#[test]
fn products_are_written_with_binomials_and_factorials() {
    assert_eq!(solved(&["n", "1-n-a"], "0", &["1"]), "binomial(n+a-1, n)");
    assert_eq!(solved(&["n", "n-1-a"], "0", &["1"]), "binomial(a, n)");
    assert_eq!(solved(&["n", "-a"], "0", &["1"]), "a^n/factorial(n)");
    assert_eq!(solved(&["1", "n-4"], "0", &["a"]), "0");
}

#[test]
fn sums_are_closed_where_they_can_be() {
    for (coeffs, right, first) in [
        (&["1", "-a"][..], "b n^2 + 3^n", &["c"][..]),
        (&["1", "-1"], "n H(n) + a H(n)^2", &["0"]),
        (&["1", "-1"], "(-1)^n (n + a/(n + 1)^2)", &["0"]),
        (&["1", "-1"], "binomial(n + a, n)", &["1"]),
        (&["1", "-1"], "1/((n + a)(n + a + 2))", &["0"]),
        (&["1", "-2a", "a^2"], "n", &["p", "r"]),
        (&["1", "-1", "-a"], "0", &["1", "1"]),
        (&["1", "-3", "0", "4"], "0", &["p", "r", "s"]),
        (&["n(n-1)", "0", "a"], "0", &["1", "b"]),
        (&["1", "0", "0", "-a"], "1", &["1", "0", "0"]),
    ] {
        assert!(!solved(coeffs, right, first).contains("sum"), "{coeffs:?} = {right}");
    }
}

#[test]
fn what_has_no_closed_form_stays_a_sum_or_a_product() {
    assert!(solved(&["n", "-n-a", "a"], "0", &["1", "1+a"]).contains("sum("));
    assert!(solved(&["1", "-n^2-a"], "0", &["1"]).contains("product("));
}

#[test]
fn a_generating_function_solves_the_equation_of_its_recurrence() {
    let recurrence = Recurrence::new(vec![read("n"), read("1-n-a")], 0.into(), 3).unwrap();
    let f = read("(1-z)^(-a) + b z");
    let series = f.series_through(&4.into(), &Meter::default()).unwrap();
    let ode = recurrence.to_ode(&|k| Ok(series.coeff(&k.into())), &0.into()).unwrap();
    assert_eq!(ode.apply(&f).unwrap(), ode.right);
}

#[test]
fn complex_roots_and_waves_are_written_really() {
    assert_eq!(solved(&["1", "-2 cos(a)", "1"], "0", &["1", "2 cos(a)"]), "sin((n+1)*a)/sin(a)");
    assert_eq!(solved(&["1", "0", "1"], "cos(pi n/2)", &["0", "0"]), "1/2*n*cos(pi*n/2)");
    for (coeffs, right, first) in [
        (&["1", "-1", "2"][..], "c^n", &["0", "1"][..]),
        (&["1", "-2"], "n sin(a n + 1)", &["0"]),
        (&["1", "0", "0", "-2"], "n", &["1", "0", "0"]),
    ] {
        let text = solved(coeffs, right, first);
        assert!(!text.contains("sum") && !text.contains('I'), "{text}");
    }
    assert!(solved(&["1", "-1", "1"], "1/n", &["0", "1"]).contains("sum("));
}

#[test]
fn the_first_order_takes_any_coefficient() {
    assert_eq!(solved(&["1", "-2^n"], "0", &["1"]), "2^(n^2/2+n/2)");
    assert_eq!(solved(&["1", "p - 1"], "0", &["1"]), "(1-p)^n");
    assert_eq!(solved(&["1", "-1"], "log(n)", &["0"]), "log(factorial(n))");
    assert!(solved(&["1", "-1 - 2^n"], "n", &["1"]).contains("product("));
    assert!(solved(&["1", "-2 - sin(n)"], "0", &["1"]).contains("product("));
}

fn general_solution(coeffs: &[&str], right: &str) -> (String, i64) {
    let coeffs = coeffs.iter().map(|text| read(text)).collect();
    let recurrence = Recurrence::new(coeffs, read(right), 0).unwrap();
    let family = recurrence.general_solution(0, &Meter::default()).unwrap();
    let names = (1..=family.basis.len()).map(|k| format!("C{k}")).collect_vec();
    (family.to_expr(&names).unwrap().to_string(), family.from)
}

#[test]
fn a_general_solution_starts_past_the_singular_points() {
    let found = general_solution(&["1", "-3", "0", "4"], "0");
    assert_eq!(found, ("C1*(-1)^n + (C2+C3*n)*2^n".into(), 0));
    // Petkovšek, Wilf and Zeilberger, "A = B", chapter 8.
    let found = general_solution(&["n-3", "-(n^2-n-4)", "2(n-2)(n-1)"], "0");
    assert_eq!(found, ("C1*2^n + C2*factorial(n)".into(), 2));
}

#[test]
fn random_sequences_are_found_again_from_their_recurrences() {
    let kinds = [
        &["1", "2^n", "(-3)^n", "a^n", "cos(pi n/3)", "2^n sin(pi n/2)", "sin(a n)"][..],
        &["1", "2^n", "n!", "(-1)^n/n!", "H(n)", "binomial(2n, n)", "1/(n+1)"],
    ];
    let (mut random, meter) = (ChaCha8Rng::seed_from_u64(13), Meter::default());
    for (kinds, _) in kinds.into_iter().cartesian_product(0..8) {
        let mut term = || int(random.random_range(1..4)) * read(kinds.choose(&mut random).unwrap());
        let (known, forcing) = (term() + term(), term() * n());
        // The recurrence of one part has what it makes of the other as its right side.
        let Recurrence { coeffs, from, .. } = Recurrence::for_sequence(&known, 1, &meter).unwrap();
        let right = rational::applied(&coeffs, &forcing).unwrap();
        let (recurrence, whole) = (Recurrence::new(coeffs, right, from).unwrap(), known + forcing);
        let found = recurrence.solve(&|k| at(&whole, k), &meter);
        let found = found.unwrap_or_else(|error| panic!("{whole}: {error}"));
        for k in found.from..found.from + recurrence.order() as i64 + 2 {
            let error = at(&found.value, k).unwrap() - at(&whole, k).unwrap();
            assert!(error.zero_test().is_yes(), "{whole} is not {}", found.value);
        }
    }
}
