use super::Field;
use super::crt::{Remainders, residues};
use super::ntt::{CLASSICAL_LENGTH, Transform};
use super::primes::{is_prime, sieve, transform_primes, trial_division};
use crate::Int;
use crate::testing::seeded;
use itertools::Itertools;
use rand::RngExt;

#[test]
fn montgomery_arithmetic_agrees_with_remainders() {
    for (mut random, p) in seeded(300).zip([3, 1_000_003, (1 << 63) - 25].into_iter().cycle()) {
        let (field, [a, b]) = (Field::new(p), random.random::<[u64; 2]>());
        let (x, y) = (field.load(a), field.load(b));
        let expected =
            [Int::from(a) + Int::from(b), Int::from(a) - Int::from(b), Int::from(a) * Int::from(b)];
        let found = [field.add(x, y), field.sub(x, y), field.mul(x, y)];
        assert_eq!(found.map(|x| field.value(x)), expected.map(|x| x.residue(p)));
        assert!(x == 0 || field.mul(x, field.inv(x)) == field.one());
    }
}

#[test]
fn transforms_agree_with_the_schoolbook_product() {
    let field = Field::new(transform_primes().next().unwrap());
    let transform = Transform::new(field, 256);
    let lengths = [1, CLASSICAL_LENGTH, CLASSICAL_LENGTH + 1, 64, 65, 128];
    for (mut random, (m, n)) in seeded(36).zip(itertools::iproduct!(lengths, lengths)) {
        let [a, b] = [m, n].map(|len| (0..len).map(|_| field.load(random.random())).collect_vec());
        let mut expected = vec![0; m + n - 1];
        for (i, j) in itertools::iproduct!(0..m, 0..n) {
            expected[i + j] = field.add(expected[i + j], field.mul(a[i], b[j]));
        }
        assert_eq!(transform.product(&a, &b, 256), expected);
        assert_eq!(transform.product(&a, &b, m), expected[..m]);
    }
}

#[test]
fn integers_come_back_from_their_residues_up_to_half_the_modulus() {
    for count in [1, 2, 7] {
        let fields = transform_primes().take(count).map(Field::new).collect_vec();
        let half = &Int::product(fields.iter().map(|field| field.modulus().into())) >> 1;
        let values = [Int::zero(), (-1).into(), Int::from(3).pow(35 * count as u64), -&half, half];
        let limbs = values.iter().map(|value| (value.is_negative(), value.limbs())).collect_vec();
        let images = fields.iter().map(|field| residues(field, &limbs)).collect_vec();
        let remainders = Remainders::new(&fields);
        for (k, value) in values.iter().enumerate() {
            assert_eq!(remainders.recover(|i| images[i][k]), *value);
        }
    }
}

#[test]
fn the_three_tests_for_primes_agree() {
    let primes = sieve(5000);
    assert_eq!((0..=5000).filter(|&n| is_prime(n)).collect_vec(), primes);
    for n in 1..=5000u64 {
        let (factors, rest) = trial_division(&n.into(), 100);
        assert!(rest.is_one() && factors.iter().all(|(p, _)| primes.contains(p)));
        assert_eq!(factors.iter().map(|(p, count)| p.pow(*count)).product::<u64>(), n);
    }
    // It passes the test to each of the bases 2, 3, 5 and 7.
    assert!(!is_prime(151 * 751 * 28351));
}
