use super::*;
use crate::testing::seeded;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

fn sparse(random: &mut ChaCha8Rng, exponents: std::ops::Range<i64>) -> Multivariate {
    let term = |_| {
        let exponents = (0..3).map(|_| random.random_range(exponents.clone())).collect();
        (exponents, Int::from(random.random_range(1..=9) * [1, -1][random.random_range(0..2)]))
    };
    Multivariate::new((0..4).map(term))
}

/// `x p + 1` for a p without x, which is irreducible.
fn irreducible(random: &mut ChaCha8Rng) -> Multivariate {
    let variable = random.random_range(0..3);
    let mut terms = sparse(random, 0..3).0;
    terms.iter_mut().for_each(|term| term.0[variable] = 1);
    terms.push((vec![0; 3], Int::one()));
    Multivariate::new(terms).into_primitive().1
}

#[test]
fn packed_products_match_the_sum_over_all_pairs_and_divide_back() {
    // Dense tables, hashed ones, and exponents that do not fit a word.
    for (mut random, reach) in seeded(90).zip([1, 50, 1 << 30].into_iter().cycle()) {
        let [a, b] = [(); 2].map(|()| sparse(&mut random, -reach..reach));
        let pairs = itertools::iproduct!(a.terms(), b.terms());
        let expected = Multivariate::new(pairs.map(|(s, t)| (sum(&s.0, &t.0), &s.1 * &t.1)));
        assert_eq!(a.times(&b), expected);
        assert_eq!(expected.checked_div(&b), Some(a));
        if b.0.len() > 1 {
            let disturbed = expected.0.into_iter().chain([(vec![0; 3], Int::one())]);
            assert_eq!(Multivariate::new(disturbed).checked_div(&b), None);
        }
    }
}

#[test]
fn a_planted_common_factor_is_the_gcd() {
    for mut random in seeded(40) {
        let [a, b, common] = [(); 3].map(|()| irreducible(&mut random));
        assert_eq!(a.times(&common).gcd(&b.times(&common)), Some(common));
    }
}

#[test]
fn planted_factors_are_found_with_their_multiplicities() {
    for mut random in seeded(25) {
        let [a, b, c] = [(); 3].map(|()| irreducible(&mut random));
        let product = a.times(&a).times(&b).times(&c);
        let mut expected = vec![(a, 2), (b, 1), (c, 1)];
        expected.sort();
        assert_eq!(product.factors(), expected);
    }
}

#[test]
fn a_homogeneous_polynomial_has_its_planted_factors() {
    let form = |terms: &[([i64; 3], i32)]| {
        Multivariate::new(terms.iter().map(|(exponents, c)| (exponents.to_vec(), (*c).into())))
    };
    let a = form(&[([1, 0, 0], 1), ([0, 1, 0], -2)]);
    let b = form(&[([0, 1, 0], 3), ([0, 0, 1], -1)]);
    let c = form(&[([2, 0, 0], 1), ([0, 1, 1], -5), ([0, 0, 2], 1)]);
    let product = a.times(&a).times(&b).times(&c);
    let mut expected = vec![(a, 2), (b, 1), (c, 1)];
    expected.sort();
    assert_eq!(product.factors(), expected);
}
