//! Each algorithm against the definitions: nested loops, and series integrated term by term.

use crate::words::{Word, Words, lyndon_factors, quasi_shuffle, shuffle};
use crate::{Form, Sequence};
use genfun_expr::Cause;
use genfun_series::stream::{Decimal, Stream};
use genfun_series::{Budget, Control, Fractions, Int, Limits, Meter, Poly, Rat, RatFun, Series};
use itertools::{Itertools, iproduct};

const SUMS: [&[i32]; 6] = [&[], &[1], &[-1], &[2, -1], &[-1, 1], &[1, -2, 1]];
const INTEGRALS: [&[i32]; 7] = [&[], &[1], &[-1], &[0, 1], &[1, -1], &[-1, 0, 1], &[0, -1, -1]];
const TERMS: i64 = 24;

/// The values at 0 to `last` of a nested sum, whose indices fall by at least `gap`, 0 or 1.
fn nested(word: &[i32], gap: usize, last: usize) -> Vec<Rat> {
    let Some((&letter, inner)) = word.split_first() else { return vec![Rat::one(); last + 1] };
    let (inner, mut sums) = (nested(inner, gap, last), vec![Rat::zero()]);
    for k in 1..=last {
        let term = Rat::from(letter.signum()).pow(k as i64) / Rat::from(k).pow(letter.abs().into());
        sums.push(&sums[k - 1] + term * &inner[k - gap]);
    }
    sums
}

/// The first terms of an iterated integral.
fn iterated(word: &[i32]) -> Poly {
    word.iter().rev().fold(Poly::one(), |inner, &letter| {
        let kernel = Poly::from_small(&[1; 2 * TERMS as usize]).dilate(&letter.into());
        let integrand = if letter == 0 { inner.slice(1..usize::MAX) } else { inner * kernel };
        integrand.integral().truncate(TERMS as usize)
    })
}

fn form(word: &[i32], coefficient: Fractions) -> Form {
    Form::polylogarithm(word, &RatFun::x()).unwrap().times(&coefficient.into()).unwrap()
}

/// Members of the class with polynomial parts, and poles at 0, 1 and -1.
fn forms() -> impl Iterator<Item = Form> {
    let factors = [(0, 0), (0, 3), (0, -2), (1, -3), (-1, -2)];
    iproduct!(INTEGRALS, factors).map(|(word, (at, power))| form(word, Fractions::power(at, power)))
}

/// Sequences with polynomial factors, poles on both sides of 0, and signs.
fn sequences() -> impl Iterator<Item = Sequence> {
    let factors = [(0, 2), (3, -1), (-2, -2)];
    iproduct!(SUMS, [false, true], factors).map(|(word, signed, (at, power))| {
        Sequence::term(word, signed, Fractions::power(at, power))
    })
}

fn values(sequence: &Sequence, from: i64) -> Vec<Rat> {
    (from..TERMS).map(|n| sequence.value(n).unwrap()).collect()
}

#[test]
fn shuffles_multiply_iterated_integrals() {
    for (a, b) in iproduct!(INTEGRALS, INTEGRALS) {
        let add = |sum: Poly, (word, count): (Word, Rat)| sum + iterated(&word).scale(&count);
        let found = shuffle(a, b).unwrap().into_iter().fold(Poly::zero(), add);
        assert_eq!(found, iterated(a).mul_truncated(&iterated(b), TERMS as usize));
    }
}

#[test]
fn quasi_shuffles_multiply_nested_sums() {
    let at_9 = |word: &[i32]| nested(word, 1, 9).swap_remove(9);
    for (a, b) in iproduct!(SUMS, SUMS) {
        let words: Words = quasi_shuffle(a, b).unwrap();
        assert_eq!(
            words.iter().map(|(word, count)| at_9(word) * count).sum::<Rat>(),
            at_9(a) * at_9(b)
        );
    }
}

#[test]
fn lyndon_factors_fall_and_precede_their_suffixes() {
    for word in std::iter::repeat_n([-1, 0, 1], 6).multi_cartesian_product() {
        let factors = lyndon_factors(&word, |letter| letter);
        assert!(factors.concat() == word && factors.is_sorted_by(|a, b| a >= b));
        assert!(factors.iter().all(|factor| (1..factor.len()).all(|k| factor[..] < factor[k..])));
    }
}

#[test]
fn binary_splitting_agrees_with_nested_loops() {
    for word in SUMS {
        let (sequence, expected) = (Sequence::harmonic(word).unwrap(), nested(word, 0, 150));
        for n in [0, 1, 32, 33, 150] {
            assert_eq!(sequence.value(n as i64).unwrap(), expected[n]);
        }
    }
}

#[test]
fn streams_give_the_values_in_lowest_terms() {
    for sequence in sequences() {
        let (from, count) = (sequence.valid_from(), 120);
        let ((binary, state), (decimal, _)) =
            (sequence.system().unwrap(), sequence.system().unwrap());
        let streams = Stream::<Int>::new(binary, from, &state)
            .zip(Stream::<Decimal>::new(decimal, from, &state));
        for (n, (binary, decimal)) in (from..count).zip(streams) {
            let expected = sequence.value(n).unwrap();
            assert_eq!((decimal.to_string(), Rat::from(binary)), (expected.to_string(), expected));
        }
    }
}

#[test]
fn shifts_and_partial_sums_hold_from_where_they_claim() {
    for sequence in sequences() {
        let from = sequence.valid_from();
        for offset in [-3, 2] {
            let shifted = sequence.shift(offset).unwrap();
            let start = shifted.valid_from();
            let expected = (start..TERMS).map(|n| sequence.value(n + offset).unwrap());
            assert_eq!(values(&shifted, start), expected.collect_vec());
        }
        let partial = |n: i64| (from..=n).map(|k| sequence.value(k).unwrap()).sum::<Rat>();
        let sums = sequence.partial_sums(|n| Ok(partial(n))).unwrap();
        let start = sums.valid_from();
        assert_eq!(values(&sums, start), (start..TERMS).map(partial).collect_vec());
    }
}

#[test]
fn a_reciprocal_starts_after_the_last_zero() {
    let divisor = &(&Sequence::index() + &Sequence::sign()) - &Sequence::constant(1001.into());
    let reciprocal = divisor.reciprocal().unwrap();
    assert!(divisor.value(1000).unwrap().is_zero() && reciprocal.valid_from() > 1000);
    assert_eq!(reciprocal.value(2001).unwrap(), Rat::new(1, 999));
}

#[test]
fn a_pole_of_the_form_does_not_show_that_there_is_no_value() {
    // The coefficient of z^0 in log(1/(1 - z)) is 0, and the form is 1/n.
    let coefficients = form(&[1], Fractions::one()).coefficients().unwrap();
    assert_eq!(coefficients.value(0).unwrap_err().cause, Cause::IllPosed);
}

#[test]
fn coefficients_of_forms_are_those_of_their_series() {
    for word in INTEGRALS {
        let series = form(word, Fractions::one()).series(TERMS).unwrap();
        assert_eq!(series.to_poly(TERMS as usize), iterated(word));
    }
    for form in forms() {
        let sequence = form.coefficients().unwrap();
        let from = sequence.valid_from();
        assert_eq!(values(&sequence, from), form.series(TERMS).unwrap().coeffs(from..TERMS));
    }
}

#[test]
fn generating_functions_have_the_values_as_coefficients() {
    for sequence in sequences() {
        let from = sequence.valid_from();
        let series = sequence.generating_function(from).unwrap().series(TERMS).unwrap();
        assert!(series.valuation() >= from);
        assert_eq!(series.coeffs(from..TERMS), values(&sequence, from));
    }
}

#[test]
fn calculus_on_forms_is_that_on_series() {
    let budget = Budget::default().with_terms(2 * TERMS as usize);
    let inner = RatFun::new(Poly::from_small(&[0, 0, 1]), Poly::one());
    for form in forms() {
        let series = form.series(TERMS + 1).unwrap();
        assert_eq!(form.derivative().series(TERMS).unwrap(), series.derivative().unwrap());
        match series.integral() {
            Ok(expected) => {
                assert_eq!(form.integral().unwrap().series(TERMS + 2).unwrap(), expected)
            }
            Err(_) => assert_eq!(form.integral().unwrap_err().cause, Cause::Unsupported),
        }
        if form.terms().all(|(word, _)| !word.contains(&-1)) {
            let expected = series.compose(&Series::monomial(Rat::one(), 2), budget).unwrap();
            assert_eq!(
                form.compose(&inner).unwrap().series(TERMS).unwrap(),
                expected.truncate(TERMS)
            );
        }
    }
}

#[test]
fn far_values_and_long_series_can_be_cancelled() {
    let control = Control::default();
    let meter = Meter::new(Limits::default(), control.clone());
    control.cancel();
    let value = Sequence::harmonic(&[1]).unwrap().value_within(1 << 30, meter.budget(0));
    let series = form(&[1, 1], Fractions::one()).series_within(1 << 20, meter.budget(0));
    assert_eq!([value.unwrap_err().cause, series.unwrap_err().cause], [Cause::Cancelled; 2]);
}
