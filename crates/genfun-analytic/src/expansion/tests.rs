use super::*;
use genfun_expr::Cause;
use genfun_series::Int;

const DEPTH: usize = 6;

fn power(c: impl Into<Constant>, power: i32) -> Expansion {
    Expansion::term(Scale::power(power, 0), Wave::One, c.into())
}

fn exponential(base: Constant) -> Expansion {
    Expansion::term(Scale::exponential(base), Wave::One, 1.into())
}

fn sum(terms: &[Expansion]) -> Expansion {
    terms.iter().fold(Expansion::default(), |sum, term| sum.add(term).unwrap())
}

fn tiny() -> Constant {
    Rat::from(10).pow(-400).into()
}

fn proved_zero() -> Constant {
    let (cos, sin) = Constant::from(1).cos_sin();
    &cos * &cos + &sin * &sin - Constant::from(1)
}

fn verdict(left: impl Into<Side>, right: Side) -> Result<Comparison> {
    let left = left.into();
    compare(|_| Ok([left.clone(), right.clone()]))
}

fn big_o(size: &Expansion) -> Side {
    Side::big_o(size).unwrap()
}

#[test]
fn functions_agree_with_floats_and_miss_what_their_error_term_says() {
    let n = 50f64;
    let x = sum(&[power(2, 1), power(3, 0), power(-1, -1)]);
    let (value, index) = (2.0 * n + 3.0 - 1.0 / n, sum(&[power(2, 1), power(3, 0)]));
    let (cos, sin) = x.cos_sin(DEPTH).unwrap();
    let cases = [
        (x.pow(&Rat::new(-5, 3), DEPTH), value.powf(-5.0 / 3.0)),
        (x.scale(-1).pow(&17.into(), DEPTH + 4), -value.powi(17)),
        (x.log(DEPTH), value.ln()),
        (x.exp(DEPTH), value.exp()),
        (Ok(cos), value.cos()),
        (Ok(sin), value.sin()),
        (index.factorial(DEPTH), Int::factorial(103).log2().exp2()),
        (index.harmonic_number(DEPTH), (1..=103).map(|k| 1.0 / f64::from(k)).sum()),
    ];
    for (at, (expansion, expected)) in cases.into_iter().enumerate() {
        let expansion = expansion.unwrap();
        let at_n = |expansion: &Expansion| -> f64 {
            let (sign, log10) = expansion.evaluator()(n as i64).unwrap();
            sign * 10f64.powf(log10)
        };
        let (error, lead) = (expansion.error().unwrap(), &expansion.terms[0].scale);
        assert!(error.cmp_rate(lead).unwrap().is_eq() && &lead.power - &error.power >= 5.into());
        assert!((at_n(&expansion) / expected - 1.0).abs() < 1e-9, "case {at}");
    }
}

#[test]
fn bases_are_merged_only_if_they_are_shown_to_be_equal() {
    let two = || Constant::from(2);
    let less_two_to_n = |base: Constant| exponential(base).sub(&exponential(two()));
    assert!(less_two_to_n(two() + proved_zero()).unwrap().has_no_terms());
    assert_eq!(less_two_to_n(two() + tiny()).unwrap().terms.len(), 2);
    let undecided = exponential(two() + Constant::unproved_zero());
    assert_eq!(undecided.sub(&exponential(two())).unwrap_err().cause, Cause::Undecided);
    assert_eq!(undecided.cut(&Scale::exponential(two())).unwrap_err().cause, Cause::Undecided);
}

#[test]
fn frequencies_are_merged_only_if_they_are_shown_to_be_equal() {
    let cos = |offset: Constant| {
        Expansion::term(Scale::one(), Wave::Cos(offset + Constant::from(1)), 1.into())
    };
    let less_cos = |offset: Constant| cos(offset).sub(&cos(0.into()));
    assert!(less_cos(proved_zero()).unwrap().has_no_terms());
    assert_eq!(less_cos(tiny()).unwrap().terms.len(), 2);
    assert_eq!(less_cos(Constant::unproved_zero()).unwrap_err().cause, Cause::Undecided);
}

#[test]
fn a_leading_term_has_a_coefficient_that_is_certainly_not_zero() {
    let after = |c: Constant| sum(&[power(c, 2), power(1, 1)]);
    assert_eq!(after(proved_zero()).rate().unwrap(), Scale::power(1, 0));
    assert_eq!(after(tiny()).rate().unwrap(), Scale::power(2, 0));
    assert_eq!(
        after(proved_zero()).pow(&(-1).into(), DEPTH).unwrap().rate().unwrap().power,
        (-1).into()
    );
    let undecided = after(Constant::unproved_zero());
    assert_eq!(undecided.rate().unwrap_err().cause, Cause::Undecided);
    assert_eq!(undecided.log(DEPTH).unwrap_err().cause, Cause::Undecided);
    assert_eq!(undecided.factorial(DEPTH).unwrap_err().cause, Cause::Undecided);
    assert_eq!(power(proved_zero(), 1).pow(&(-1).into(), DEPTH).unwrap_err().cause, Cause::NoValue);
    assert_eq!(power(-1, 1).factorial(DEPTH).unwrap_err().cause, Cause::Unsupported);
}

#[test]
fn only_equal_coefficients_are_equal_and_only_different_ones_differ() {
    let against_one = |terms: &[Expansion]| verdict(sum(terms), big_o(&power(1, 0))).unwrap();
    let unknown = power(Constant::unproved_zero(), 2);
    assert!(matches!(against_one(&[power(proved_zero(), 2), power(5, 0)]), Comparison::Equal));
    assert!(matches!(against_one(std::slice::from_ref(&unknown)), Comparison::Close));
    let Comparison::Different(found) = against_one(&[unknown, power(tiny(), 1)]) else { panic!() };
    assert_eq!((found.left, found.right), (tiny(), 0.into()));
    // This coefficient cannot be told from 0, and is not known to be small either.
    let vague = Constant::unproved_zero() * Constant::from(9999).exp().unwrap();
    let refusal = verdict(power(vague, 1), big_o(&power(1, 0))).unwrap_err();
    assert_eq!(refusal.cause, Cause::Undecided);
}

#[test]
fn an_error_term_allows_no_more_than_it_states() {
    let (one, n) = (power(1, 0), Expansion::n());
    let refused = [
        verdict(big_o(&n), one.clone().into()).map(drop),
        verdict(big_o(&n), big_o(&one)).map(drop),
        big_o(&one).mul(&n.cos_sin(DEPTH).unwrap().0.into()).map(drop),
        Side::big_o(&sum(&[one.clone(), Expansion::term(Scale::one(), Wave::Sign, 1.into())]))
            .map(drop),
    ];
    assert!(refused.into_iter().all(|result| result.unwrap_err().cause == Cause::Unsupported));
    let vanished = big_o(&n).mul(&power(proved_zero(), 0).into()).unwrap();
    assert!(matches!(verdict(one.clone(), vanished), Ok(Comparison::Different(_))));
    assert!(matches!(verdict(big_o(&one), big_o(&n)), Ok(Comparison::Equal)));
    let unknown_terms = Expansion::bounded_by(Scale::power(1, 0));
    assert_eq!(verdict(unknown_terms, big_o(&one)).unwrap_err().cause, Cause::Undecided);
}

#[test]
fn truncation_goes_as_deep_as_it_is_asked_to() {
    let geometric =
        |reach: &Reach| sum(&[power(1, 0), power(-1, -1)]).pow(&(-1).into(), reach.depth);
    for orders in [1, 40] {
        let to = Scale::power(-orders, 0);
        let found = truncate(Some(&to), None, geometric).unwrap().expansion;
        assert_eq!((found.terms.len(), found.error()), (orders as usize, Some(&to)));
        assert!(found.terms.iter().all(|term| term.coefficient == 1.into()));
    }
    let too_far = truncate(Some(&Scale::power(-200, 0)), None, geometric);
    assert_eq!(too_far.map(drop).unwrap_err().cause, Cause::Limit);
}

#[test]
fn the_search_for_a_term_that_does_not_cancel_ends() {
    let with_term_at = |order: usize| {
        move |reach: &Reach| {
            assert!(reach.depth <= SEARCH_DEPTH);
            power(1, -(order as i32)).cut(&Scale::power(-(reach.depth as i64) - 1, 0))
        }
    };
    let found = |order| truncate(None, None, with_term_at(order)).unwrap().expansion;
    let beyond = found(SEARCH_DEPTH + 1);
    assert!(beyond.terms.is_empty() && beyond.error.is_some());
    assert_eq!(found(SEARCH_DEPTH - 8).terms.len(), 1);
    let exponential = Scale::exponential(Rat::new(1, 2).into());
    let refusal = truncate(Some(&exponential), None, with_term_at(1)).map(drop).unwrap_err();
    assert_eq!(refusal.cause, Cause::Limit);
}
