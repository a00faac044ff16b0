//! Formulas against the terms that a plain loop gives.

use super::*;
use crate::testing::read;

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
