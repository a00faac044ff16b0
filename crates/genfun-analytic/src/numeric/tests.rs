use super::number::{Definition, Number};
use super::roots::{isolate, refine};
use super::special::{bernoulli, euler_sum, zeta};
use super::*;
use dashu_float::DBig;
use genfun_series::{Int, Poly};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn random_rational(rng: &mut ChaCha8Rng) -> Rat {
    let fraction = Rat::new(rng.random_range(-99_999..100_000), rng.random_range(1..100_000));
    fraction * Rat::from(3).pow(rng.random_range(-60..60))
}

fn holds(ball: &Ball, value: &Rat) -> bool {
    -(-ball).upper().unwrap() <= *value && *value <= ball.upper().unwrap()
}

fn holds_both(z: &Complex, re: &Rat, im: &Rat) -> bool {
    holds(&z.re, re) && holds(&z.im, im)
}

fn complex(re: &Rat, im: &Rat, prec: u64) -> Complex {
    Complex { re: Ball::rational(re, prec), im: Ball::rational(im, prec) }
}

#[test]
fn chains_of_operations_hold_the_exact_result() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for prec in [24, 53, 200].repeat(100) {
        let mut exact = random_rational(&mut rng);
        let mut ball = Ball::rational(&exact, prec);
        for _ in 0..8 {
            let value = random_rational(&mut rng);
            let other = Ball::rational(&value, prec);
            (exact, ball) = match rng.random_range(0..4) {
                0 => (exact + value, ball + other),
                1 => (exact - value, ball - other),
                2 => (exact * value, ball * other),
                _ => (exact / value, ball / other),
            };
            assert!(holds(&ball, &exact), "{ball:?} lacks {exact}");
            assert!(ball.sign().is_none_or(|sign| sign == exact.cmp(&Rat::zero())));
            assert!(exact.log2() <= ball.magnitude());
        }
    }
}

#[test]
fn what_cannot_be_bounded_has_no_sign_and_no_digits() {
    let third = Ball::rational(&Rat::new(1, 3), 64);
    let around_zero = &third - &third;
    let huge = third.like(3).pow(&i64::MAX.into());
    let tiny = third.pow(&i64::MAX.into());
    for ball in [&third / &around_zero, around_zero.log(), around_zero, huge, tiny] {
        assert_eq!((ball.sign(), ball.to_decimal(3)), (None, None));
    }
}

#[test]
fn roots_of_powers_hold_the_base() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for degree in (2..16).flat_map(|degree| [degree; 10]) {
        let base = random_rational(&mut rng).abs();
        let root = Ball::rational(&base.pow(degree), 200).pow(&Rat::new(1, degree));
        assert!(holds(&root, &base) && root.accuracy() > 130.0, "{base} {degree}");
    }
}

#[test]
fn exponentials_and_logarithms_hold_those_of_another_library() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let as_rational = |x: DBig| {
        let digits = Int::parse(&x.repr().significand().to_string().replace('-', "")).unwrap();
        let sign = if x < DBig::ZERO { -1 } else { 1 };
        Rat::from(digits * Int::from(sign)) * Rat::from(10).pow(x.repr().exponent() as i64)
    };
    for prec in [64, 300].repeat(30) {
        let text = format!("{}e{}", rng.random_range(1..1_000_000), rng.random_range(-12..-2));
        let x = text.parse::<DBig>().unwrap().with_precision(130).value();
        let ball = Ball::rational(&as_rational(x.clone()), prec);
        for (own, other) in
            [(ball.exp(), x.exp()), ((-&ball).exp(), (-&x).exp()), (ball.log(), x.ln())]
        {
            assert!(holds(&own, &as_rational(other)), "{text}");
            assert!(own.accuracy() > prec as f64 - 45.0, "{text}");
        }
    }
}

#[test]
fn complex_operations_hold_the_exact_result() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for _ in 0..100 {
        let [a, b, c, d] = [(); 4].map(|_| Rat::new(rng.random_range(1..999) * 2 - 999, 77));
        let (z, w) = (complex(&a, &b, 80), complex(&c, &d, 80));
        let (re, im) = (&a * &c - &b * &d, &a * &d + &b * &c);
        assert!(holds_both(&(&z * &w), &re, &im));
        assert!(holds_both(&(complex(&re, &im, 80) / &w), &a, &b));
        assert!(holds_both(&z.log().exp(), &a, &b));
        let (angle, (cos, sin)) = (b.to_f64().atan2(a.to_f64()), z.cos_sin());
        assert!((z.log().im.to_f64() - angle).abs() < 1e-12);
        assert!((z.angle().unwrap() - angle).abs() < 1e-12);
        assert!((sin.re.to_f64() / (a.to_f64().sin() * b.to_f64().cosh()) - 1.0).abs() < 1e-9);
        assert!(holds_both(&(&cos * &cos + &sin * &sin), &Rat::one(), &Rat::zero()));
    }
}

#[test]
fn a_rectangle_across_the_cut_has_no_angle() {
    let minus_one = complex(&(-1).into(), &Rat::zero(), 200);
    assert_eq!(minus_one.angle(), Some(std::f64::consts::PI));
    assert_eq!(minus_one.widened(-150.0).angle(), None);
}

#[test]
fn each_known_root_lies_in_one_rectangle_however_far_it_is_refined() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for count in 1..=8 {
        let (mut p, mut known) = (Poly::one(), Vec::new());
        for k in 0..count {
            let re = Rat::new(rng.random_range(1..50) * 8 + k, 97) * Rat::sign_power(k);
            let im = Rat::new(rng.random_range(0..3), 7);
            let linear = Poly::from_rats(&[-&re, Rat::one()]);
            let quadratic = &linear * &linear + Poly::constant(&im * &im);
            p = p * if im.is_zero() { linear } else { quadratic };
            known.extend([(re.clone(), -&im), (re, im)]);
        }
        let rectangles = isolate(&p).unwrap();
        assert_eq!(rectangles.len(), p.degree());
        for (re, im) in &known {
            let around: Vec<_> = rectangles.iter().filter(|z| holds_both(z, re, im)).collect();
            assert_eq!((around.len(), around[0].is_real()), (1, im.is_zero()));
            let refined = refine(&p, around[0], 3000);
            assert!(holds_both(&refined, re, im) && refined.accuracy() >= 3000.0);
        }
    }
}

#[test]
fn a_logarithm_keeps_to_the_branch_that_it_was_given() {
    // The roots of x^2 + 2x + 2 have the angle 3 pi/4, and its negative.
    let p = Poly::from_small(&[2, 2, 1]);
    let above = isolate(&p).unwrap().into_iter().find(|z| z.im.to_f64() > 0.0).unwrap();
    let root = Number::from(Definition::Root(above, p.coeffs()));
    for eighths in [-13, -5, 3, 11] {
        let log = root.log(f64::from(eighths) * std::f64::consts::FRAC_PI_4).ball(200);
        let quotient = log.im / Ball::pi(200);
        assert!(holds(&quotient, &Rat::new(eighths, 4)) && quotient.accuracy() > 150.0);
    }
}

#[test]
fn bernoulli_numbers_invert_their_series() {
    let numbers = bernoulli(41);
    for n in 0..41 {
        let weight = |k: usize| Rat::sign_power(k as i64) / Rat::from(Int::factorial(k as u64 + 1));
        let product: Rat = (0..=n).map(|k| &numbers[n - k] * weight(k)).sum();
        assert_eq!(product, Rat::from(i32::from(n == 0)));
    }
}

#[test]
fn zeta_by_stirling_equals_the_iterated_integral() {
    for k in [2, 3, 7, 20] {
        let gap = zeta(k, 400) - euler_sum(&[k as i32], 400);
        assert!(!gap.is_nonzero() && gap.magnitude() < -370.0, "{k}");
    }
}

#[test]
fn decimals_above_a_number_are_above_it() {
    let cases = [("1.83928", "1.840"), ("9.9995", "10.00"), ("0.01", "0.01001"), ("1000", "1001")];
    for (value, expected) in cases {
        assert_eq!(decimal_above(&Rat::parse(value).unwrap(), 4).to_decimal(4), expected);
    }
}
