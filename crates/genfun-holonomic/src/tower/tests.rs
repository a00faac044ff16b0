use super::*;
use genfun_expr::Cause;
use genfun_series::Elementary::{self, *};

/// More terms than the tower keeps, so that its own series cannot hide a fault.
const LEN: i64 = Tower::TERMS + 30;

fn budget() -> Budget<'static> {
    Budget::default().with_terms(LEN as usize)
}

fn element(p: Poly) -> Element {
    RatFun::from(p).into()
}

fn tower() -> Tower {
    Tower::new(&Meter::default())
}

/// The equation and the recurrence of `f` hold for a series that is found without the tower.
fn assert_solves(tower: &Tower, f: &Element, series: &Series) {
    let ode = tower.ode(f).unwrap();
    let residual = ode.apply(series).unwrap().sub(&ode.right.clone().into(), budget());
    assert!(residual.looks_zero() && residual.precision() > Tower::TERMS, "{ode:?}");
    assert_eq!(tower.series(f).unwrap().coeffs(0..30), series.coeffs(0..30));
    let recurrence = ode.recurrence();
    let start = recurrence.start();
    let window = series.coeffs(start - recurrence.order() as i64..start);
    assert_eq!(recurrence.term(start, &window, LEN - 1, budget()), Ok(series.coeff(LEN - 1)));
}

#[test]
fn functions_of_a_root_solve_their_equations() {
    let radicand = Poly::from_small(&[1, -4]);
    let root = Series::from(radicand.clone()).pow(&Rat::new(1, 2), budget()).unwrap();
    for function in [Exp, Log, Sin, Cos, Sinh, Cosh, Arcsin, Arctan, Arsinh, Artanh] {
        let (mut tower, offset) = (tower(), function.centre() - Rat::one());
        let argument = tower.power(&element(radicand.clone()), &Rat::new(1, 2)).unwrap();
        let argument = tower.add(&argument, &Element::constant(offset.clone())).unwrap();
        let f = tower.apply(function, &argument).unwrap();
        let series = root.add(&Series::constant(offset), budget()).apply(function, budget());
        assert_solves(&tower, &f, &series.unwrap());
    }
}

#[test]
fn polylogarithms_and_roots_of_a_cubic_solve_their_equations() {
    let (mut tower, argument) = (tower(), Poly::from_small(&[0, 2, 1]));
    let f = tower.polylogarithm(&[0, 1, -1], &element(argument.clone())).unwrap();
    assert_solves(
        &tower,
        &f,
        &Series::from(argument).polylogarithm(&[0, 1, -1], budget()).unwrap(),
    );
    // Ternary trees: y = 1 + z y^3.
    let count = |n: i64| Rat::from(3 * n).binomial(n as u64) / Rat::from(2 * n + 1);
    let trees = Series::from_prefix(&(0..LEN).map(count).collect::<Vec<_>>());
    let coeffs = [Poly::one(), -Poly::one(), Poly::zero(), Poly::x()].map(element);
    let y = tower.root(&coeffs, &trees).unwrap();
    assert_solves(&tower, &y, &trees);
    let reciprocal = Series::one().div(&trees, budget()).unwrap();
    assert_solves(&tower, &tower.inverse(&y).unwrap(), &reciprocal);
}

#[test]
fn the_deciding_power_reaches_a_difference_that_the_kept_terms_miss() {
    let mut tower = tower();
    let mut of = |function: Elementary, slope: i64| {
        tower.apply(function, &element(Poly::from_small(&[0, slope]))).unwrap()
    };
    let (double, sin, cos, exp) = (of(Sin, 2), of(Sin, 1), of(Cos, 1), of(Exp, 1));
    let hidden = tower.sub(&double, &tower.mul(&sin, &cos).unwrap().scale(&2.into())).unwrap();
    assert!(!hidden.is_written_zero());
    assert!(tower.ode(&hidden).unwrap().deciding_power() < Tower::TERMS);
    for (power, factor) in [(1000, Element::constant(1)), (100, exp)] {
        let far = tower.mul(&element(Poly::one().shift_up(power)), &factor).unwrap();
        let f = tower.add(&hidden, &far).unwrap();
        assert!(tower.series(&f).unwrap().looks_zero());
        assert!(tower.ode(&f).unwrap().deciding_power() >= power as i64);
    }
}

#[test]
fn generators_that_share_the_kept_terms_stay_apart() {
    let mut tower = tower();
    let near = [Poly::x(), Poly::x() + Poly::x().pow(100)].map(element);
    for function in [Exp, Sin, Arctan] {
        let [a, b] = near.each_ref().map(|argument| tower.apply(function, argument).unwrap());
        let difference = tower.sub(&a, &b).unwrap();
        assert!(!difference.is_written_zero() && tower.series(&difference).unwrap().looks_zero());
    }
}

#[test]
fn a_branch_is_chosen_only_by_a_term_that_is_known() {
    // The roots of (y - 1)^2 = z^200 are 1 + z^100 and 1 - z^100.
    let far = Poly::x().pow(100);
    let coeffs = [Poly::one() - far.pow(2), Poly::from_small(&[-2]), Poly::one()].map(element);
    let series = Series::from(Poly::one() - &far);
    let undecided = tower().root(&coeffs, &series.truncate(Tower::TERMS));
    assert_eq!(undecided.unwrap_err().cause, Cause::Undecided);
    // Nor is a root taken of a function whose first term is not found.
    let mut tower = tower();
    let exp = tower.apply(Exp, &element(far)).unwrap();
    let small = tower.sub(&exp, &Element::constant(1)).unwrap();
    assert_eq!(tower.power(&small, &Rat::new(1, 2)).unwrap_err().cause, Cause::Undecided);
    for sign in [1, -1] {
        let root = Poly::from_small(&[1, 0, 0, sign]);
        let coeffs = [Poly::one() - Poly::x().pow(6), Poly::from_small(&[-2]), Poly::one()];
        assert_eq!(tower.root(&coeffs.map(element), &root.clone().into()).unwrap(), element(root));
    }
}

#[test]
fn a_negative_root_of_zero_has_no_value() {
    let power = |halves| tower().power(&Element::default(), &Rat::new(halves, 2));
    assert_eq!(power(1).unwrap(), Element::default());
    assert_eq!(power(-1).unwrap_err().cause, Cause::NoValue);
}
