use super::*;
use genfun_expr::Cause;
use genfun_expr::graph::Discrete;
use genfun_series::Elementary::{self, *};
use genfun_series::Truth;

fn number(num: i64, den: i64) -> Constant {
    Rat::new(num, den).into()
}

fn whole(value: i64) -> Constant {
    value.into()
}

fn of(function: Elementary, x: Constant) -> Constant {
    x.elementary(function).unwrap()
}

fn sqrt(x: Constant) -> Constant {
    x.sqrt().unwrap()
}

fn float(x: &Constant) -> f64 {
    let (sign, size) = x.estimate().unwrap();
    sign * 10f64.powf(size)
}

fn assert_close(x: &Constant, expected: f64) {
    assert!((float(x) - expected).abs() <= 1e-10 * expected.abs(), "{x:?} is not {expected}");
}

fn hidden_zeros() -> Vec<Constant> {
    let (pi, root) = (Constant::pi, |p: i64| sqrt(whole(p)));
    let seventh = |k: i64| of(Cos, pi() * number(k, 7));
    let (cos, sin) = whole(1).cos_sin();
    let cube_root = |x: Constant| x.pow(&Rat::new(1, 3)).unwrap();
    let (p, q) = (whole(1_000_003), whole(1_000_033));
    vec![
        sqrt(whole(10) + whole(2) * (root(6) + root(10) + root(15))) - root(2) - root(3) - root(5),
        pi() * (cube_root(whole(2) + root(5)) + cube_root(whole(2) - root(5)) - whole(1)),
        sqrt(&p * &q) - sqrt(p.clone()) * sqrt(q.clone()),
        of(Log, &p * &q) - of(Log, p) - of(Log, q),
        of(Log, root(2) + whole(1)) + of(Log, root(2) - whole(1)),
        seventh(1) - seventh(2) + seventh(3) - number(1, 2),
        &cos * &cos + &sin * &sin - whole(1),
        of(Sin, whole(2)) - whole(2) * &sin * &cos,
        of(Cos, whole(1) + pi()) + &cos,
        of(Tan, whole(1)) * cos - sin,
        whole(16) * number(1, 5).arctan() - whole(4) * number(1, 239).arctan() - pi(),
        (pi() + whole(1)).recip().unwrap() * (pi() * pi() - whole(1)) - pi() + whole(1),
        of(Arctan, of(Sin, pi())),
        of(Arcsin, number(1, 2)) * whole(6) - pi(),
    ]
}

#[test]
fn hidden_zeros_are_seen_and_their_neighbours_are_not_taken_for_them() {
    let tiny = Constant::from(Rat::from(10).pow(-400));
    for zero in hidden_zeros() {
        assert_eq!(zero.zero_test(), Truth::Yes, "{zero:?}");
        assert_eq!(zero.estimate(), Some((0.0, f64::NEG_INFINITY)));
        assert!((&zero + &tiny).sign().unwrap().is_gt(), "{zero:?}");
        assert!((&zero - &tiny).sign().unwrap().is_lt(), "{zero:?}");
    }
}

impl Constant {
    /// Landen's value of the dilogarithm at the golden ratio, which no rule here shows.
    pub(crate) fn unproved_zero() -> Constant {
        let golden = (sqrt(whole(5)) + whole(1)) * number(1, 2);
        let (dilog, log) = (Constant::polylog(&[0, 1], &(whole(2) - &golden)), of(Log, golden));
        dilog.unwrap() + &log * &log - Constant::zeta(2) * number(2, 5)
    }
}

#[test]
fn errors_tell_the_undefined_from_the_undecided_and_the_unsupported() {
    let unknown = Constant::unproved_zero();
    assert_eq!((unknown.zero_test(), unknown.estimate()), (Truth::Unknown, None));
    let cases = [
        (hidden_zeros()[0].recip(), Cause::NoValue),
        (whole(0).log(), Cause::NoValue),
        ((Constant::pi() * number(1, 2)).elementary(Tan), Cause::NoValue),
        (whole(1).elementary(Artanh), Cause::NoValue),
        (Constant::discrete(Discrete::Zeta, &[whole(1)]), Cause::NoValue),
        (Constant::discrete(Discrete::Factorial, &[whole(-1)]), Cause::NoValue),
        (Constant::polylog(&[1, 1], &whole(1)), Cause::NoValue),
        (unknown.recip(), Cause::Undecided),
        (unknown.log(), Cause::Undecided),
        (Constant::discrete(Discrete::Floor, &[unknown]), Cause::Undecided),
        (whole(-1).log(), Cause::Unsupported),
        (whole(-2).sqrt(), Cause::Unsupported),
        (whole(-2).power(&Constant::pi()), Cause::Unsupported),
        (whole(2).elementary(Arcsin), Cause::Unsupported),
        (whole(3).pow(&i64::MAX.into()), Cause::Limit),
        (Constant::gamma(&Rat::new(i64::MAX, 2)), Cause::Limit),
    ];
    for (at, (result, cause)) in cases.into_iter().enumerate() {
        assert_eq!(result.unwrap_err().cause, cause, "case {at}");
    }
}

#[test]
fn elementary_functions_are_those_of_floats() {
    type Float = fn(f64) -> f64;
    let functions: [(Elementary, Float); 11] = [
        (Exp, f64::exp),
        (Sin, f64::sin),
        (Cos, f64::cos),
        (Tan, f64::tan),
        (Sinh, f64::sinh),
        (Cosh, f64::cosh),
        (Tanh, f64::tanh),
        (Arcsin, f64::asin),
        (Arctan, f64::atan),
        (Arsinh, f64::asinh),
        (Artanh, f64::atanh),
    ];
    for ((function, expected), k) in itertools::iproduct!(functions, [-6, -1, 0, 2, 5]) {
        assert_close(&of(function, number(k, 7)), expected(k as f64 / 7.0));
    }
    let exponent = sqrt(whole(2));
    assert_close(&Constant::pi().power(&exponent).unwrap(), std::f64::consts::PI.powf(2f64.sqrt()));
}

#[test]
fn large_angles_keep_their_digits() {
    for exponent in [22, 24, 70, 900] {
        let (cos, sin) = Constant::from(Rat::from(2).pow(exponent)).cos_sin();
        let angle = 2f64.powi(exponent as i32);
        assert_close(&cos, angle.cos());
        assert_close(&sin, angle.sin());
    }
}

#[test]
fn large_powers_have_the_logarithm_of_their_base_times_the_exponent() {
    let half_root = sqrt(whole(5)) * number(1, 2);
    let bases = [
        Constant::pi(),
        of(Exp, whole(1)),
        number(1, 2) + &half_root,
        number(1, 2) - half_root,
        Constant::pi() + whole(1),
        sqrt(whole(5001)),
    ];
    for (base, count) in itertools::iproduct!(bases, [5001, -5001]) {
        let (sign, size) = base.power(&whole(count)).unwrap().estimate().unwrap();
        assert_eq!(sign, float(&base).signum());
        assert!((size - float(&base).abs().log10() * count as f64).abs() < 1e-7, "{base:?}");
    }
}

/// The values are from Abramowitz and Stegun's tables, or follow from the definitions.
#[test]
fn discrete_functions_have_their_known_values() {
    use Discrete::*;
    let pi = std::f64::consts::PI;
    let cases = [
        (Gamma, vec![number(1, 3)], 2.678_938_534_707_748),
        (Factorial, vec![number(-5, 2)], 4.0 * pi.sqrt() / 3.0),
        (DoubleFactorial, vec![whole(7)], 105.0),
        (DoubleFactorial, vec![whole(-1)], 1.0),
        (Binomial, vec![whole(1), number(1, 2)], 4.0 / pi),
        (Binomial, vec![number(7, 2), number(3, 2)], 35.0 / 8.0),
        (Binomial, vec![whole(-2), whole(3)], -4.0),
        (Binomial, vec![whole(2), whole(3)], 0.0),
        (Binomial, vec![Constant::pi(), whole(2)], pi * (pi - 1.0) / 2.0),
        (Zeta, vec![whole(7)], 1.008_349_277_381_923),
        (Zeta, vec![whole(0)], -0.5),
        (Zeta, vec![whole(-3)], 1.0 / 120.0),
        (Floor, vec![-Constant::pi()], -4.0),
        (Ceil, vec![hidden_zeros()[0].clone() + whole(3)], 3.0),
        (Odd, vec![hidden_zeros()[0].clone() + whole(3)], 1.0),
        (Even, vec![Constant::pi()], 0.0),
    ];
    for (function, arguments, expected) in cases {
        assert_close(&Constant::discrete(function, &arguments).unwrap(), expected);
    }
}

#[test]
fn polylogarithms_are_the_sums_of_their_series() {
    let series = |k: i32, x: f64| (1..9000).map(|n| x.powi(n) / f64::from(n).powi(k)).sum::<f64>();
    for (k, tenths) in itertools::iproduct!(1..=5, [-9, -5, 3, 5]) {
        let word = [vec![0; k - 1], vec![1]].concat();
        let value = Constant::polylog(&word, &number(tenths, 10)).unwrap();
        assert_close(&value, series(k as i32, tenths as f64 / 10.0));
    }
    let (log, pi) = (2f64.ln(), std::f64::consts::PI);
    let at = |word: &[i8], x: Constant| Constant::polylog(word, &x).unwrap();
    assert_close(&at(&[0, 1], whole(-1)), -pi * pi / 12.0);
    assert_close(&at(&[0, -1], whole(1)), pi * pi / 12.0);
    assert_close(&at(&[-1, -1], whole(1)), log * log / 2.0);
    assert_close(&at(&[1, 1, 1], whole(-1)), -log.powi(3) / 6.0);
    assert_close(&at(&[-1, 1], whole(1)), series(2, 0.5));
    assert_close(&(at(&[-1, 1], number(1, 3)) + at(&[1, -1], number(1, 3))), {
        1.5f64.ln() * (4.0f64 / 3.0).ln()
    });
}

#[test]
fn an_inverse_function_gives_back_an_angle_in_its_range() {
    let (two, pi) = (Constant::from(2), Constant::pi());
    let (cos, sin) = two.cos_sin();
    assert_eq!(sin.elementary(Arcsin).unwrap(), &pi - &two);
    assert_eq!(cos.elementary(Arcsin).unwrap(), pi.scale(&Rat::new(1, 2)) - &two);
    assert_eq!((&sin * cos.recip().unwrap()).arctan(), two - pi);
    assert_eq!((sin * (cos + Constant::from(1)).recip().unwrap()).arctan(), 1.into());
}
