//! Derivatives and series against values at numbers, and against the differential equations.

use super::*;
use crate::{Puiseux, Window};
use genfun_series::{Meter, Truth};
use itertools::Itertools;

/// Functions with their orders, of which `a` and `b` are parameters.
const CASES: [(&[Special], &[&str]); 8] = [
    (&[Gamma, Polygamma(0), Polygamma(2), Erf, Erfi, Ei, Si, Ci, Abs, EllipticK, EllipticE], &[""]),
    (&[AiryAi, AiryBi, AiryAiPrime, AiryBiPrime], &[""]),
    (&[BesselJ, BesselY, BesselI, BesselK, UpperGamma], &["0", "-1", "3", "-4/3", "3/2", "a"]),
    (&[KummerU], &["1/3 1", "4/3 3", "1/3 -1", "a b"]),
    (&[Hypergeometric(0)], &["2/3"]),
    (&[Hypergeometric(2)], &["1/2 1/2 1", "1/3 4/3 2/3", "1/3 1/3 8/3", "a b 1/2"]),
    (&[LegendreP], &["1/3 0", "4/3 2", "a b"]),
    (&[LegendreQ], &["1/3 0", "2 1", "2 -1", "1/3 2/3", "a b"]),
];

fn cases() -> impl Iterator<Item = (Special, Vec<Symbolic>)> {
    let pairs = CASES.into_iter().flat_map(|(all, orders)| all.iter().cartesian_product(orders));
    pairs.map(|(&function, orders)| (function, orders.split_whitespace().map(read).collect()))
}

fn read(text: &str) -> Symbolic {
    Rat::parse(text).map_or_else(|| Symbolic::parameter(text), Symbolic::from)
}

fn z() -> Symbolic {
    Symbolic::symbol(&Symbol::Variable)
}

fn slope(f: &Symbolic) -> Symbolic {
    f.derivative(&Symbol::Variable).unwrap()
}

fn tiny() -> Symbolic {
    Rat::from(10).pow(-6).into()
}

/// Whether an expression is below a bound in size, at a point and at fixed values of a and b.
fn is_small(f: &Symbolic, z: Symbolic, bound: Symbolic) -> bool {
    let parameter = |name: &str, value| (Symbol::Parameter(name.into()), read(value));
    let point = [(Symbol::Variable, z), parameter("a", "3/11"), parameter("b", "2/13")];
    let value = f.substitute_all(&point).unwrap().to_constant().unwrap();
    let bound = bound.to_constant().unwrap();
    (&bound - &value).sign() == Some(Ordering::Greater)
        && (bound + value).sign() == Some(Ordering::Greater)
}

#[test]
fn each_derivative_matches_a_difference_quotient() {
    for (function, orders) in cases() {
        let (f, step) = (|x: Symbolic| at(function, &orders, &x).unwrap(), tiny());
        let quotient =
            (f(read("5/7") + &step) - f(read("5/7") - &step)).over(&(&step + &step)).unwrap();
        assert!(is_small(&(slope(&f(z())) - quotient), read("5/7"), tiny()), "{}", f(z()));
    }
}

/// The coefficients of f, f' and f'' in the equation of a function.
fn equation(function: Special, orders: &[Symbolic]) -> Option<[Symbolic; 3]> {
    let (square, one) = (z() * z(), read("1"));
    Some(match (function, orders) {
        (Erf, _) => [read("0"), z() + z(), one],
        (Ei, _) => [read("0"), one - z(), z()],
        (AiryAi | AiryBi, _) => [-z(), read("0"), one],
        (UpperGamma, [a]) => [read("0"), z() + one - a, z()],
        (BesselJ | BesselY, [nu]) => [&square - nu * nu, z(), square],
        (BesselI | BesselK, [nu]) => [-&square - nu * nu, z(), square],
        (KummerU, [a, b]) => [-a, b - z(), z()],
        (Hypergeometric(0), [b]) => [-one, b.clone(), z()],
        (Hypergeometric(2), [a, b, c]) => [-(a * b), c - (a + b + one) * z(), z() - square],
        (EllipticK, _) => [read("-1/4"), one - z() - z(), z() - square],
        (EllipticE, _) => [read("1/4"), one - z(), z() - square],
        (LegendreP | LegendreQ, [nu, mu]) => {
            let rest = &one - square;
            [nu * (nu + one) - (mu * mu).over(&rest).unwrap(), -z() - z(), rest]
        }
        _ => return None,
    })
}

#[test]
fn each_function_is_seen_to_solve_its_equation_and_no_other() {
    for (function, orders) in cases() {
        let Some([p, q, r]) = equation(function, &orders) else { continue };
        let f = at(function, &orders, &z()).unwrap();
        let residual = p * &f + q * slope(&f) + r * slope(&slope(&f));
        assert_eq!(residual.zero_test(), Truth::Yes, "{f}");
        assert_eq!((residual + &f).zero_test(), Truth::No, "{f}");
    }
}

#[test]
fn an_order_with_a_denominator_stays_in_its_group() {
    let order = plus(&read("a"), 2).recip().unwrap();
    for function in [BesselJ, Hypergeometric(0)] {
        let orders = std::slice::from_ref(&order);
        let ([p, q, r], f) =
            (equation(function, orders).unwrap(), at(function, orders, &z()).unwrap());
        assert!((p * &f + q * slope(&f) + r * slope(&slope(&f))).is_zero());
    }
}

#[test]
fn a_function_differs_from_0_where_its_values_are_out_of_reach() {
    let far = z().pow(&(-40).into()).unwrap();
    assert_eq!(
        at(Hypergeometric(1), &[read("1/3"), read("2")], &far).unwrap().zero_test(),
        Truth::No
    );
}

#[test]
fn whole_shifts_leave_gamma_and_psi() {
    let (a, of) = (read("a"), |function, x: Symbolic| at(function, &[], &x).unwrap());
    assert_eq!(of(Gamma, plus(&a, 2)), &a * plus(&a, 1) * of(Gamma, a.clone()));
    assert_eq!(of(Polygamma(0), plus(&a, 1)) - of(Polygamma(0), a.clone()), a.recip().unwrap());
    let step = of(Polygamma(1), plus(&a, -1)) - of(Polygamma(1), a.clone());
    assert_eq!(step, plus(&a, -1).pow(&(-2).into()).unwrap());
}

#[test]
fn recurrences_in_an_order_are_seen() {
    let of = |function, shift| at(function, &[plus(&read("a"), shift)], &z()).unwrap();
    let bessel =
        z() * (of(BesselK, 3) - of(BesselK, 1)) - plus(&read("a"), 2) * read("2") * of(BesselK, 2);
    assert_eq!(bessel.zero_test(), Truth::Yes);
    let term = z().power(&read("a")).unwrap() * (-z()).exp().unwrap();
    let gamma = of(UpperGamma, 1) - read("a") * of(UpperGamma, 0) - term;
    assert_eq!(gamma.zero_test(), Truth::Yes);
}

/// Checks the series of a function at `x(z)` against its value at a small z.
fn assert_expands(function: Special, orders: &[Symbolic], x: &Symbolic) {
    let (meter, f) = (Meter::default(), at(function, orders, x).unwrap());
    let series: Puiseux = f.series(Window::new(8, &meter)).unwrap_or_else(|e| panic!("{f}: {e}"));
    assert!(series.reaches(&3.into()), "{f}");
    let term = |(power, c): &(Rat, Symbolic)| c * z().pow(power).unwrap();
    let sum: Symbolic = series.terms().iter().map(term).sum();
    assert!(is_small(&(sum - &f), read("1/10000"), tiny() * read("1/100")), "{f}");
}

#[test]
fn series_at_0_and_at_an_ordinary_point_match_the_values() {
    for (function, orders) in cases() {
        assert_expands(function, &orders, &(z() + z() * z()));
        assert_expands(function, &orders, &(read("1/2") - z()));
    }
}

#[test]
fn series_at_other_singular_points_match_the_values() {
    let is_singular = |f: &Special| {
        matches!(f, Hypergeometric(2) | LegendreP | LegendreQ | EllipticK | EllipticE)
    };
    for (function, orders) in cases().filter(|case| is_singular(&case.0)) {
        assert_expands(function, &orders, &(read("1") - z()));
    }
    assert_expands(Gamma, &[], &plus(&z(), -2));
    assert_expands(Polygamma(1), &[], &plus(&z(), -2));
    assert_expands(Arcosh, &[], &plus(&z(), 1));
    assert_expands(LowerLambert, &[], &(z() - read("-1").exp().unwrap()));
    assert_expands(LowerLambert, &[], &(z() - read("1/5")));
}
