//! Real constants, as polynomials in numbers such as pi and log(2).

use crate::numeric::{Ball, Complex, special};
use genfun_polylog::words::Word;
use genfun_series::modular::primes::trial_division;
use genfun_series::{Int, Rat};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg};

/// Primes up to this are split off under roots and logarithms.
const TRIAL_BOUND: u64 = 10_000;
/// The largest exponent that is multiplied out.
const MAX_EXPONENT: i64 = 1000;
/// The precisions at which a sign is sought.
const SIGN_PRECISIONS: [u64; 2] = [128, 1024];

/// A number that is not taken apart. Those up to `Exp` are positive.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Atom {
    /// A prime, or a number without small factors, with an exponent between 0 and 1.
    Prime(Int),
    Euler,
    Pi,
    LogPrime(Int),
    Zeta(i32),
    /// `Li(k, 1/2)`.
    HalfPolylog(i32),
    Gamma(Rat),
    /// A positive sum, with an exponent that is not a natural number.
    Positive(Constant),
    Exp(Constant),
    Log(Constant),
    Cos(Constant),
    Sin(Constant),
    Arctan(Constant),
    /// A derivative of `log(Gamma(x))`. It has no name in the language.
    Polygamma(u32, Rat),
    /// The limit of a strictly nested sum. It has no name in the language.
    EulerSum(Word),
    /// A number that is known only as an interval. It is always the whole constant.
    Numeric(Ball),
}

pub(crate) type Powers = BTreeMap<Atom, Rat>;

/// A real number. Constants that are written differently may be equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Constant(pub(crate) BTreeMap<Powers, Rat>);

impl Atom {
    fn ball(&self, prec: u64) -> Ball {
        let integer = |value: &Int| Ball::rational(&value.clone().into(), prec);
        match self {
            Atom::Prime(p) => integer(p),
            Atom::Euler => -special::log_gamma(1, &Rat::one(), prec),
            Atom::Pi => Ball::pi(prec),
            Atom::LogPrime(p) => integer(p).log(),
            Atom::Zeta(k) => special::euler_sum(&[*k], prec),
            Atom::HalfPolylog(k) => -special::at_half(&special::integral_letters(&[*k]), prec),
            Atom::Gamma(x) => special::log_gamma(0, x, prec).exp(),
            Atom::Positive(x) => x.ball(prec),
            Atom::Exp(x) => x.ball(prec).exp(),
            Atom::Log(x) => x.ball(prec).log(),
            Atom::Cos(x) => Complex::from(x.ball(prec)).cos_sin().0.re,
            Atom::Sin(x) => Complex::from(x.ball(prec)).cos_sin().1.re,
            Atom::Arctan(x) => Complex { re: integer(&Int::one()), im: x.ball(prec) }.log().im,
            Atom::Polygamma(order, x) => special::log_gamma(*order, x, prec),
            Atom::EulerSum(word) => special::euler_sum(word, prec),
            Atom::Numeric(ball) => ball.clone(),
        }
    }

    /// Whether the language can write it.
    fn has_name(&self) -> bool {
        match self {
            Atom::Positive(x)
            | Atom::Exp(x)
            | Atom::Log(x)
            | Atom::Cos(x)
            | Atom::Sin(x)
            | Atom::Arctan(x) => x.is_exact(),
            _ => !matches!(self, Atom::Polygamma(..) | Atom::EulerSum(_) | Atom::Numeric(_)),
        }
    }
}

/// The factors of a positive number, with their exponents.
fn factorise(value: &Rat) -> Vec<(Int, Rat)> {
    let part = |value: &Int, sign: i64| {
        let (small, rest) = trial_division(value, TRIAL_BOUND);
        let root = rest.root(2);
        let rest = if root.pow(2) == rest { (root, 2) } else { (rest, 1) };
        let all = small.into_iter().map(|(p, e)| (Int::from(p), i64::from(e))).chain([rest]);
        all.filter(|factor| !factor.0.is_one()).map(move |(p, e)| (p, Rat::from(sign * e)))
    };
    part(value.num(), 1).chain(part(value.den(), -1)).collect()
}

/// Where both are there, replaces `Gamma(1 - x)` by `pi/(sin(pi x) Gamma(x))`, for x = 1/3, 1/4, 1/6.
fn reflect_gammas(powers: &mut Powers) {
    // With x, the exponents of 2 and 3 in 1/sin(pi x), in halves.
    for (den, twos, threes) in [(3, 2, -1), (4, 1, 0), (6, 2, 0)] {
        let [low, high] = [1, den - 1].map(|num| Atom::Gamma(Rat::new(num, den)));
        if powers.contains_key(&low)
            && let Some(exponent) = powers.remove(&high)
        {
            let [two, three] = [2, 3].map(|p: i32| Atom::Prime(p.into()));
            for (atom, halves) in [(low, -2), (Atom::Pi, 2), (two, twos), (three, threes)] {
                *powers.entry(atom).or_default() += &exponent * Rat::new(halves, 2);
            }
        }
    }
}

impl<T: Into<Rat>> From<T> for Constant {
    fn from(value: T) -> Constant {
        Constant::term(Powers::new(), value.into())
    }
}

impl Constant {
    /// One term, with whole powers of primes moved into its coefficient.
    fn term(mut powers: Powers, mut coefficient: Rat) -> Constant {
        if powers.keys().filter(|atom| matches!(atom, Atom::Gamma(_))).count() > 1 {
            reflect_gammas(&mut powers);
        }
        for (atom, exponent) in &mut powers {
            if let (Atom::Prime(p), Some(whole)) = (atom, exponent.floor().to_i64()) {
                coefficient = coefficient * Rat::from(p.clone()).pow(whole);
                *exponent -= Rat::from(whole);
            }
        }
        powers.retain(|_, exponent| !exponent.is_zero());
        Constant((!coefficient.is_zero()).then_some((powers, coefficient)).into_iter().collect())
    }

    pub(crate) fn atom(atom: Atom) -> Constant {
        Constant::term(Powers::from([(atom, Rat::one())]), Rat::one())
    }

    pub(crate) fn numeric(ball: Ball) -> Constant {
        if ball.sign() == Some(Ordering::Equal) {
            Constant::default()
        } else {
            Constant::atom(Atom::Numeric(ball))
        }
    }

    /// Euler's constant.
    pub fn euler() -> Constant {
        Constant::atom(Atom::Euler)
    }

    /// The number pi.
    pub fn pi() -> Constant {
        Constant::atom(Atom::Pi)
    }

    /// `zeta(k)` for `k >= 2`.
    pub fn zeta(k: i32) -> Constant {
        if k % 2 == 1 {
            return Constant::atom(Atom::Zeta(k));
        }
        let factor = special::bernoulli(k as usize + 1)[k as usize].abs()
            * Rat::from(2).pow(i64::from(k) - 1);
        Constant::term(Powers::from([(Atom::Pi, k.into())]), factor)
    }

    /// `Li(k, 1/2)` for `k >= 4`.
    pub fn half_polylog(k: i32) -> Constant {
        Constant::atom(Atom::HalfPolylog(k))
    }

    /// `Gamma(x)`, unless `x` is a pole or far from 0.
    pub fn gamma(x: &Rat) -> Option<Constant> {
        let steps = (x.ceil() - Int::one())
            .to_i64()
            .filter(|steps| steps.abs() <= MAX_EXPONENT && (*steps >= 0 || !x.is_integer()))?;
        let start = x - Rat::from(steps);
        let factor = (steps.min(0)..steps.max(0))
            .fold(Rat::one(), |product, k| product * (&start + Rat::from(k)))
            .pow(steps.signum());
        let value = if start.is_one() {
            1.into()
        } else if start == Rat::new(1, 2) {
            Constant::pi().pow(&start)?
        } else {
            Constant::atom(Atom::Gamma(start))
        };
        Some(value.scale(&factor))
    }

    /// Whether this is written as 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the language can write it.
    pub fn is_exact(&self) -> bool {
        self.0.keys().flat_map(Powers::keys).all(Atom::has_name)
    }

    /// The value, if it is written as a rational number.
    pub fn as_rational(&self) -> Option<Rat> {
        self.0
            .keys()
            .all(Powers::is_empty)
            .then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    pub(crate) fn as_numeric(&self) -> Option<&Ball> {
        if let Atom::Numeric(ball) = self.0.keys().next()?.keys().next()? {
            Some(ball)
        } else {
            None
        }
    }

    /// The only term, if it is positive as written.
    fn as_positive_term(&self) -> Option<(&Powers, &Rat)> {
        let is_positive = |atom: &Atom| *atom < Atom::Log(Constant::default());
        self.0.first_key_value().filter(|(powers, c)| {
            self.0.len() == 1 && c.is_positive() && powers.keys().all(is_positive)
        })
    }

    pub(crate) fn ball(&self, prec: u64) -> Ball {
        self.ball_with(prec, &mut BTreeMap::new())
    }

    /// The value, given those of some atoms at this precision.
    pub(crate) fn ball_with(&self, prec: u64, known: &mut BTreeMap<Atom, Ball>) -> Ball {
        self.0.iter().fold(Ball::rational(&Rat::zero(), prec), |sum, (powers, c)| {
            let factors = powers.iter().map(|(atom, exponent)| {
                known.entry(atom.clone()).or_insert_with(|| atom.ball(prec)).pow(exponent)
            });
            sum + factors.fold(Ball::rational(c, prec), |product, factor| product * factor)
        })
    }

    /// The sign, unless the constant is too close to 0 to tell and is not written as 0.
    pub fn sign(&self) -> Option<Ordering> {
        match self.as_rational() {
            Some(value) => Some(value.cmp(&Rat::zero())),
            None => SIGN_PRECISIONS.iter().find_map(|&prec| self.ball(prec).sign()),
        }
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Constant {
        self * &Constant::from(factor.clone())
    }

    /// A power, if it is a real number that can be told from 0.
    pub fn pow(&self, exponent: &Rat) -> Option<Constant> {
        let whole = exponent.to_i64();
        if exponent.abs() > MAX_EXPONENT.into() {
            return None;
        } else if let Some(count @ 0..) = whole {
            return genfun_series::power(self, count as u64, 1.into(), |a, b| {
                Some(a * b).filter(|power| power.0.len() <= MAX_EXPONENT as usize).ok_or(())
            })
            .ok();
        }
        match self.sign()? {
            Ordering::Equal => return exponent.is_positive().then(Constant::default),
            Ordering::Less => {
                return Some(self.neg().pow(exponent)?.scale(&Rat::sign_power(whole?)));
            }
            Ordering::Greater if let Some(ball) = self.as_numeric() => {
                return Some(Constant::numeric(ball.pow(exponent)));
            }
            Ordering::Greater => {}
        }
        if let Some((powers, c)) = self.as_positive_term() {
            let raise = |(atom, own): (Atom, Rat)| {
                Constant::term(Powers::from([(atom, own * exponent)]), Rat::one())
            };
            let primes = factorise(c).into_iter().map(|(p, count)| (Atom::Prime(p), count));
            return Some(
                powers
                    .clone()
                    .into_iter()
                    .chain(primes)
                    .map(raise)
                    .fold(1.into(), |product: Constant, factor| product * factor),
            );
        }
        self.surd_power(exponent).or_else(|| {
            Some(Constant::term(
                Powers::from([(Atom::Positive(self.clone()), exponent.clone())]),
                Rat::one(),
            ))
        })
    }

    /// A negative power of `a + b sqrt(d)`, or a square root of it that needs no nesting.
    fn surd_power(&self, exponent: &Rat) -> Option<Constant> {
        let a = self.0.get(&Powers::new())?;
        let conjugate = Constant::from(a * Rat::from(2)) - self;
        let norm = (self * &conjugate).as_rational()?;
        if exponent.is_negative() {
            return conjugate.scale(&norm.recip()).pow(&-exponent);
        }
        let (gap, half) = (norm.root(2).filter(|_| *exponent.den() == 2.into())?, Rat::new(1, 2));
        let [large, small] =
            [a + &gap, a - &gap].map(|part| Constant::from(part * &half).pow(&half));
        let root =
            if (self - &conjugate).sign()?.is_gt() { large? + small? } else { large? - small? };
        root.pow(&exponent.num().clone().into())
    }

    /// The logarithm of a positive constant.
    pub fn log(&self) -> Option<Constant> {
        self.sign().filter(|sign| sign.is_gt())?;
        let Some((powers, c)) = self.as_positive_term() else { return Some(self.apply(Atom::Log)) };
        let primes = factorise(c).into_iter().map(|(p, count)| (Atom::Prime(p), count));
        let log = |(atom, exponent): (Atom, Rat)| match atom {
            Atom::Prime(p) => Constant::atom(Atom::LogPrime(p)).scale(&exponent),
            Atom::Exp(x) => x.scale(&exponent),
            Atom::Positive(x) => x.apply(Atom::Log).scale(&exponent),
            atom => Constant::atom(atom).apply(Atom::Log).scale(&exponent),
        };
        Some(
            powers
                .clone()
                .into_iter()
                .chain(primes)
                .map(log)
                .fold(Constant::default(), |sum, term| sum + term),
        )
    }

    /// The exponential.
    pub fn exp(&self) -> Option<Constant> {
        self.0.iter().try_fold(Constant::from(1), |product, (powers, c)| {
            let base = match powers
                .first_key_value()
                .filter(|(_, exponent)| powers.len() == 1 && exponent.is_one())
            {
                Some((Atom::LogPrime(p), _)) => p.clone().into(),
                Some((Atom::Log(x), _)) => x.clone(),
                _ => Constant::term(powers.clone(), Rat::one()).apply(Atom::Exp),
            };
            Some(product * base.pow(c)?)
        })
    }

    /// A function of this constant, as a new atom or as an interval.
    pub(crate) fn apply(&self, function: fn(Constant) -> Atom) -> Constant {
        let atom = function(self.clone());
        self.as_numeric().map_or_else(
            || Constant::atom(atom.clone()),
            |ball| Constant::numeric(atom.ball(ball.precision())),
        )
    }

    /// The arc tangent.
    pub fn arctan(&self) -> Constant {
        self.apply(Atom::Arctan)
    }

    /// `self/pi`, if that is rational.
    pub(crate) fn half_turns(&self) -> Option<Rat> {
        (self * &Constant::term(Powers::from([(Atom::Pi, (-1).into())]), Rat::one())).as_rational()
    }

    /// The cosine and the sine.
    pub fn cos_sin(&self) -> (Constant, Constant) {
        match self.half_turns() {
            Some(turns) => (cos_pi(&turns), cos_pi(&(Rat::new(1, 2) - turns))),
            None => (self.apply(Atom::Cos), self.apply(Atom::Sin)),
        }
    }
}

/// `cos(pi x)`.
fn cos_pi(x: &Rat) -> Constant {
    let whole = (x + Rat::new(1, 2)).floor();
    let x = (x - Rat::from(whole.clone())).abs();
    let root = |p: i32, over: i32| {
        Constant::term(Powers::from([(Atom::Prime(p.into()), Rat::new(1, 2))]), Rat::new(1, over))
    };
    let value = match (x.num().to_i64(), x.den().to_i64()) {
        (_, Some(1)) => 1.into(),
        (_, Some(2)) => 0.into(),
        (_, Some(3)) => Rat::new(1, 2).into(),
        (_, Some(4)) => root(2, 2),
        (Some(fifths), Some(5)) => root(5, 4) + Constant::from(Rat::new(3 - 2 * fifths, 4)),
        (_, Some(6)) => root(3, 2),
        (Some(twelfths), Some(12)) => {
            root(2, 4) * (root(3, 1) + Constant::from(if twelfths == 1 { 1 } else { -1 }))
        }
        _ => Constant::pi().scale(&x).apply(Atom::Cos),
    };
    if whole.is_odd() { -value } else { value }
}

impl Add for &Constant {
    type Output = Constant;
    fn add(self, other: &Constant) -> Constant {
        if let Some(prec) = self.as_numeric().or(other.as_numeric()).map(Ball::precision) {
            return Constant::numeric(self.ball(prec) + other.ball(prec));
        }
        let mut sum = self.clone();
        for (powers, c) in &other.0 {
            let total = sum.0.remove(powers).unwrap_or_default() + c;
            sum.0.extend((!total.is_zero()).then(|| (powers.clone(), total)));
        }
        sum
    }
}

impl Mul for &Constant {
    type Output = Constant;
    fn mul(self, other: &Constant) -> Constant {
        if let Some(prec) = self.as_numeric().or(other.as_numeric()).map(Ball::precision) {
            return Constant::numeric(self.ball(prec) * other.ball(prec));
        }
        let mut product = BTreeMap::<Powers, Rat>::new();
        for ((a, r), (b, s)) in itertools::iproduct!(&self.0, &other.0) {
            let mut powers = a.clone();
            b.iter().for_each(|(atom, exponent)| {
                *powers.entry(atom.clone()).or_default() += exponent.clone()
            });
            Constant::term(powers, r * s)
                .0
                .into_iter()
                .for_each(|(powers, c)| *product.entry(powers).or_default() += c);
        }
        product.retain(|_, c| !c.is_zero());
        Constant(product)
    }
}

impl Neg for &Constant {
    type Output = Constant;
    fn neg(self) -> Constant {
        self.scale(&(-1).into())
    }
}

genfun_series::ring_ops!(Constant);
