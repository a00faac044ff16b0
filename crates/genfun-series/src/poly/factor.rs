//! Irreducible factors over the rationals.
//!
//! Cyclotomic factors are divided out first, since they split into many pieces modulo every prime.
//! The rest is Zassenhaus's method: factor modulo a prime, lift, and try products of the pieces.

use crate::modular::primes::{transform_primes, trial_division};
use crate::modular::{Field, polys::Polys};
use crate::{Budget, Int, Poly, SeriesError};
use itertools::Itertools;

/// The highest degree that is searched for cyclotomic factors.
const MAX_CYCLOTOMIC_DEGREE: usize = 3000;
/// The number of primes modulo which a polynomial is factored.
const PRIMES_TRIED: usize = 2;
/// So few pieces are put together faster than another prime is tried.
const FEW_PIECES: usize = 5;
/// The most products of pieces that are tried.
const MAX_TRIALS: usize = 1 << 20;
const TOO_MANY_TRIALS: SeriesError =
    SeriesError::Fixed("the number of trials in a factorisation", MAX_TRIALS as u64);

impl Poly {
    /// The highest degree that is factored, once the cyclotomic factors are out.
    pub const MAX_FACTORED_DEGREE: usize = 400;

    /// The primitive irreducible factors with their multiplicities, in order of degree.
    pub fn factors(&self) -> Result<Vec<(Poly, usize)>, SeriesError> {
        self.factors_within(Budget::default())
    }

    /// [`Poly::factors`], unless the budget is cancelled.
    pub fn factors_within(&self, budget: Budget) -> Result<Vec<(Poly, usize)>, SeriesError> {
        if self.degree() > MAX_CYCLOTOMIC_DEGREE {
            return Err(SeriesError::Fixed(
                "the degree of a polynomial that is factored",
                MAX_CYCLOTOMIC_DEGREE as u64,
            ));
        }
        let mut factors = Vec::new();
        for (mut part, multiplicity) in self.squarefree_factors() {
            for order in part.cyclotomic_orders() {
                budget.check()?;
                let factor = Poly::cyclotomic(order);
                part = part.div_exact(&factor);
                factors.push((factor, multiplicity));
            }
            if part.valuation() > 0 {
                part = part.slice(1..usize::MAX);
                factors.push((Poly::x(), multiplicity));
            }
            let others = zassenhaus(part, budget)?;
            factors.extend(others.into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by_key(|(factor, _)| factor.degree());
        Ok(factors)
    }

    /// The polynomial whose roots are the primitive roots of unity of this order.
    pub(crate) fn cyclotomic(order: u64) -> Poly {
        let primes = trial_division(&order.into(), u64::MAX)
            .0
            .into_iter()
            .map(|factor| factor.0)
            .collect_vec();
        let radical = primes
            .iter()
            .fold(Poly::from_small(&[-1, 1]), |f, &p| f.inflate(p as usize).div_exact(&f));
        radical.inflate((order / primes.iter().product::<u64>()) as usize)
    }

    /// The orders of the roots of unity that are roots of this polynomial.
    pub fn cyclotomic_orders(&self) -> Vec<u64> {
        // An order m has phi(m) > m/6 in this range. The value at 2 is a quick first test.
        let value = self.primitive().eval_numerator(&2.into());
        let divides = |&order: &u64| {
            let primes = trial_division(&order.into(), u64::MAX).0;
            let degree = primes.iter().fold(order, |phi, (p, _)| phi / p * (p - 1));
            let at_two = || {
                let part = |odd: bool| {
                    let subsets =
                        primes.iter().powerset().filter(|subset| (subset.len() % 2 == 1) == odd);
                    Int::product(subsets.map(|subset| {
                        (&Int::one() << subset.iter().fold(order, |m, (p, _)| m / p)) - Int::one()
                    }))
                };
                part(false).div_exact(&part(true))
            };
            degree as usize <= self.degree()
                && value.checked_div(&at_two()).is_some()
                && self.checked_div(&Poly::cyclotomic(order)).is_some()
        };
        (1..=6 * self.degree() as u64).filter(divides).collect()
    }
}

/// The factors of a primitive squarefree polynomial with `f(0) != 0`.
fn zassenhaus(mut f: Poly, budget: Budget) -> Result<Vec<Poly>, SeriesError> {
    match f.degree() {
        0 => return Ok(Vec::new()),
        1 => return Ok(vec![f]),
        degree if degree > Poly::MAX_FACTORED_DEGREE => {
            return Err(SeriesError::Fixed(
                "the degree of a polynomial that is factored, without its cyclotomic factors,",
                Poly::MAX_FACTORED_DEGREE as u64,
            ));
        }
        _ => {}
    }
    let (ring, pieces) = modular_factors(&f, budget)?;
    let (mut pieces, modulus) = lift(&f, ring, &pieces, budget)?;
    let (mut factors, mut size, mut trials) = (Vec::new(), 1, 0);
    'search: while 2 * size <= pieces.len() {
        for subset in (0..pieces.len()).combinations(size) {
            budget.check()?;
            trials += 1;
            if trials > MAX_TRIALS {
                return Err(TOO_MANY_TRIALS);
            }
            if let Some((factor, rest)) =
                divisor(&f, subset.iter().map(|&at| &pieces[at]), &modulus)
            {
                subset.into_iter().rev().for_each(|at| drop(pieces.remove(at)));
                factors.push(factor);
                f = rest;
                continue 'search;
            }
        }
        size += 1;
    }
    factors.push(f);
    Ok(factors)
}

/// The factors modulo the one of a few primes that gives the fewest.
fn modular_factors(f: &Poly, budget: Budget) -> Result<(Polys, Vec<Vec<u64>>), SeriesError> {
    let stays_squarefree = |ring: &Polys| {
        let image = ring.load(f);
        image.len() == f.length() && ring.gcd(&image, &ring.load(&f.derivative())).len() == 1
    };
    let rings = transform_primes().map(|prime| Polys(Field::new(prime))).filter(stays_squarefree);
    let factored = |ring: Polys| Ok((ring, ring.factor(&ring.load(f), budget)?));
    let is_hard =
        |found: &Result<(_, Vec<_>), _>| found.as_ref().is_ok_and(|f| f.1.len() > FEW_PIECES);
    let tried = rings.take(PRIMES_TRIED).map(factored).take_while_inclusive(is_hard);
    let found: Vec<_> = tried.collect::<Result<_, SeriesError>>()?;
    found.into_iter().min_by_key(|(_, pieces)| pieces.len()).ok_or(TOO_MANY_TRIALS)
}

/// The factor of `f` that is a multiple of the product of these pieces, and its cofactor.
fn divisor<'a>(
    f: &Poly,
    pieces: impl Iterator<Item = &'a Poly> + Clone,
    modulus: &Int,
) -> Option<(Poly, Poly)> {
    let (leading, half) = (f.nums().last()?, modulus >> 1);
    let balanced = |c: &Int| (c + &half).div_mod(modulus).1 - &half;
    // The constant term alone rules out nearly all products.
    let constant =
        pieces.clone().fold(leading.clone(), |c, piece| balanced(&(c * &piece.nums()[0])));
    if constant.is_zero() || (leading * &f.nums()[0]).checked_div(&constant).is_none() {
        return None;
    }
    let product =
        pieces.fold(Poly::from_ints(vec![leading.clone()]), |product, piece| product * piece);
    let candidate = Poly::from_ints(product.nums().iter().map(balanced).collect()).primitive();
    f.checked_div(&candidate).map(|rest| (candidate, rest))
}

/// Hensel's lifting of monic pieces, past Mignotte's bound on the coefficients of a factor.
fn lift(
    f: &Poly,
    ring: Polys,
    pieces: &[Vec<u64>],
    budget: Budget,
) -> Result<(Vec<Poly>, Int), SeriesError> {
    let image = ring.load(f);
    let inverses = pieces
        .iter()
        .map(|piece| ring.inverse(&ring.div_rem(&image, piece).0, piece))
        .collect_vec();
    let mut lifted = pieces.iter().map(|piece| ring.store(piece)).collect_vec();
    let mut modulus = Int::from(ring.0.modulus());
    while modulus.bits() < 2 * f.height() + 2 * f.degree() as u64 + 4 {
        budget.check()?;
        let product =
            lifted.iter().fold(Poly::constant(f.leading()), |product, piece| product * piece);
        let error = ring.load(&Poly::from_ints(
            (f - product).nums().iter().map(|c| c.div_exact(&modulus)).collect(),
        ));
        for ((piece, inverse), lifted) in pieces.iter().zip(&inverses).zip(&mut lifted) {
            *lifted +=
                ring.store(&ring.mul_mod(&error, inverse, piece)).scale(&modulus.clone().into());
        }
        modulus *= &ring.0.modulus().into();
    }
    Ok((lifted, modulus))
}
