use super::*;
use crate::testing::{dense, fraction, linear, seeded};
use crate::{Budget, Control, SeriesError};
use itertools::Itertools;
use rand::RngExt;

fn product(factors: impl IntoIterator<Item = Poly>) -> Poly {
    factors.into_iter().fold(Poly::one(), Mul::mul)
}

#[test]
fn products_and_substitutions_commute_with_evaluation() {
    for (mut random, terms) in
        seeded(30).zip([2, SPARSE_TERMS, SPARSE_TERMS + 1].into_iter().cycle())
    {
        let (a, b, x) =
            (dense(&mut random, terms - 1), dense(&mut random, 20), fraction(&mut random));
        assert_eq!((&a * &b).eval(&x), a.eval(&x) * b.eval(&x));
        assert_eq!(a.mul_truncated(&b, 9), (&a * &b).truncate(9));
        assert_eq!(b.translate(-3).eval(&x), b.eval(&(&x - Rat::from(3))));
        assert_eq!(b.dilate(&x).eval(&x), b.eval(&(&x * &x)));
        assert_eq!(a.compose(&b).eval(&x), a.eval(&b.eval(&x)));
        let (quotient, rest) = b.div_rem(&a);
        assert!(rest.length() < a.length() && quotient * a + rest == b);
    }
}

#[test]
fn the_gcd_has_each_shared_root_as_often_as_both_do() {
    for mut random in seeded(40) {
        let roots = (0..5).map(|_| fraction(&mut random)).unique().collect_vec();
        let counts: [[u64; 5]; 2] = [(); 2].map(|()| [(); 5].map(|()| random.random_range(0..4)));
        let with = |count: &dyn Fn(usize) -> u64| {
            product(roots.iter().enumerate().map(|(i, root)| linear(root).pow(count(i))))
        };
        let (a, b) = (with(&|i| counts[0][i]), with(&|i| counts[1][i]));
        assert_eq!(a.gcd(&b), with(&|i| counts[0][i].min(counts[1][i])).primitive());
        for (part, count) in a.squarefree_factors() {
            assert_eq!(part, with(&|i| u64::from(counts[0][i] == count as u64)).primitive());
        }
        let modulus = Poly::from_small(&[2, 0, 0, 1]);
        assert_eq!((a.inverse_mod(&modulus).unwrap() * a).div_rem(&modulus).1, Poly::one());
    }
}

#[test]
fn rational_roots_are_those_put_in_however_close_or_large() {
    let (huge, no_roots) = (Rat::from(10).pow(40), Poly::from_small(&[-2, 0, 1]));
    for mut random in seeded(20) {
        let mut roots = (0..6).map(|_| fraction(&mut random)).collect_vec();
        roots.extend([&roots[0] + huge.recip(), huge.clone(), Rat::zero()]);
        let f = product(roots.iter().map(linear)) * &no_roots;
        assert_eq!(f.rational_roots(), roots.into_iter().sorted().dedup().collect_vec());
        assert_eq!(f.integer_roots().last(), Some(&i64::MAX));
    }
}

#[test]
fn products_of_eisenstein_polynomials_come_apart() {
    for mut random in seeded(20) {
        let mut irreducible = |degree: usize| {
            let lower =
                (0..degree).map(|k| 3 * if k == 0 { 2 } else { random.random_range(-999..999) });
            Poly::from_small(&lower.chain([7]).collect_vec())
        };
        let factors =
            [(irreducible(2), 1), (irreducible(3), 2), (irreducible(5), 1), (irreducible(9), 1)];
        let f = product(factors.iter().map(|(p, count)| p.pow(*count as u64)));
        assert_eq!(f.factors(), Ok(factors.to_vec()));
    }
}

#[test]
fn what_splits_modulo_every_prime_need_not_split() {
    // The minimal polynomial of sqrt(2) + sqrt(3) + sqrt(5).
    let f = Poly::from_small(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
    assert_eq!(f.factors(), Ok(vec![(f.clone(), 1)]));
    let control = Control::default();
    control.cancel();
    assert_eq!(
        f.factors_within(Budget::default().watched_by(&control)),
        Err(SeriesError::Cancelled)
    );
}

#[test]
fn the_roots_of_unity_of_an_order_have_its_divisors_as_orders() {
    for n in [1, 12, 105] {
        let f = Poly::x().pow(n) - Poly::one();
        let divisors = (1..=n).filter(|d| n % d == 0).collect_vec();
        assert_eq!(f.cyclotomic_orders(), divisors);
        let factors = f.factors().unwrap();
        assert_eq!(factors.len(), divisors.len());
        assert_eq!(product(factors.into_iter().map(|(p, _)| p)), f);
    }
}

#[test]
fn the_trace_is_the_sum_over_the_roots() {
    for mut random in seeded(10) {
        let (p, roots) = (dense(&mut random, 7), [(); 4].map(|()| fraction(&mut random)));
        let expected: Rat = roots.iter().map(|root| p.eval(root)).sum();
        assert_eq!(p.trace(&product(roots.iter().map(linear))), expected);
    }
}
