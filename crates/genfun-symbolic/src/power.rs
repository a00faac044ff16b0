//! Powers and roots.
//!
//! `(x y)^e = x^e y^e` needs a whole e or a positive x, so only factors that are certainly positive
//! are taken out of a root. `sqrt(a^2)` stays as it is.

use crate::{Kernel, Kind, Symbolic};
use genfun_expr::{Error, Result};
use genfun_series::modular::primes::trial_division;
use genfun_series::{Elementary, Int, Rat};
use std::cmp::Ordering;

/// The largest numerator or denominator of an exponent.
const MAX_EXPONENT: f64 = 1e9;
/// The most bits that a power is expected to have.
const MAX_BITS: f64 = 2e8;
/// The most terms that a power of a sum is expected to have.
const MAX_TERMS: f64 = 20_000.0;
/// Primes up to this are split off a base.
const TRIAL_BOUND: u64 = 10_000;

/// Bases with their exponents.
pub(crate) type Pieces = Vec<(Symbolic, Rat)>;

/// A product, as factors that are certainly positive and the others.
pub(crate) struct Signed {
    pub positive: Pieces,
    /// At most one factor, with an exponent that a root or a logarithm may be taken through.
    pub other: Option<(Symbolic, Rat)>,
}

fn too_large(what: &str, most: f64) -> Error {
    Error::fixed_limit(what, most).help("use a smaller exponent or order")
}

pub(crate) fn large_exponent() -> Error {
    too_large("an exponent in an exact expression", MAX_EXPONENT)
}

fn prime_pieces(value: &Rat) -> Pieces {
    let mut pieces = Pieces::new();
    for (part, sign) in [(value.num().abs(), 1), (value.den().clone(), -1)] {
        let (small, rest) = trial_division(&part, TRIAL_BOUND);
        let small = small.into_iter().map(|(p, count)| (Int::from(p), i64::from(count)));
        let all = small.chain((!rest.is_one()).then_some((rest, 1)));
        pieces.extend(all.map(|(p, count)| (p.into(), (sign * count).into())));
    }
    pieces
}

/// A power of a kernel as a base and an exponent.
fn kernel_piece((kernel, exponent): (Kernel, Rat)) -> (Symbolic, Rat) {
    match kernel.kind() {
        Kind::Radicand(base) => (base.clone(), exponent),
        Kind::Power(base, _) if base.sign() != Some(Ordering::Greater) => {
            (Symbolic::monomial(vec![(kernel, exponent)]), Rat::one())
        }
        _ => (Symbolic::monomial(vec![(kernel, Rat::one())]), exponent),
    }
}

impl Symbolic {
    /// Fails if a power with an exponent of this size is past the limits.
    fn afford_power(&self, exponent: &Rat) -> Result<()> {
        let (count, terms) = (exponent.abs().to_f64(), self.term_count() as f64);
        let largest = self.largest_exponent() as f64 * (exponent.bits() as f64 - 2.0).exp2();
        let is_kept_short = |kernel: &Kernel| kernel.relation().is_some() && self.is_constant();
        let letters = self.num().kernels().filter(|kernel| !is_kept_short(kernel)).count() as f64;
        let dimensions = letters.min(terms - 1.0) as i32;
        let expected_terms: f64 = (1..=dimensions).map(|k| 1.0 + count / f64::from(k)).product();
        let digits = count * (self.num().unit().bits() as f64 - 2.0 + terms.log2());
        if largest > MAX_EXPONENT {
            Err(large_exponent())
        } else if count > 2.0 && expected_terms > MAX_TERMS {
            Err(too_large("the number of terms in a power that is multiplied out", MAX_TERMS))
        } else if expected_terms * digits <= MAX_BITS {
            Ok(())
        } else {
            Err(too_large("the length in bits of a power that is multiplied out", MAX_BITS))
        }
    }

    /// Fails if an exponent has grown so large that further products could overflow it.
    pub fn check_exponents(&self) -> Result<()> {
        if self.largest_exponent() as f64 <= MAX_EXPONENT { Ok(()) } else { Err(large_exponent()) }
    }

    /// A power of an expression that is not 0, with no thought of its sign or its factors.
    pub(crate) fn formal_power(&self, exponent: &Rat) -> Result<Symbolic> {
        if exponent.is_zero() {
            return Ok(1.into());
        } else if let Some(count) = exponent.to_i64() {
            let base = if count < 0 { self.flipped() } else { self.clone() };
            base.afford_power(exponent)?;
            return Ok(base.natural_power(count.unsigned_abs()));
        }
        self.afford_power(exponent)?;
        if exponent.den().log2() > MAX_EXPONENT.log2() {
            return Err(large_exponent());
        }
        let is_whole_power = |kernel: &Kernel| match kernel.kind() {
            Kind::Power(base, _) => base.sign() == Some(Ordering::Greater),
            _ => true,
        };
        let kernel = match &self.as_term() {
            Some((monomial, c))
                if let [(kernel, own)] = &monomial[..]
                    && (c.is_one() && own.is_one() && is_whole_power(kernel)) =>
            {
                kernel.clone()
            }
            _ => Kernel::new(Kind::Radicand(self.clone())),
        };
        Ok(Symbolic::monomial(vec![(kernel, exponent.clone())]))
    }

    /// The factors of a real expression that is not 0, and whether -1 is one of them.
    fn pieces(&self) -> (Pieces, bool) {
        let factored = self.factored();
        let mut pieces = prime_pieces(&factored.unit);
        pieces.extend(factored.monomial.into_iter().map(kernel_piece));
        pieces.extend(factored.sums.into_iter().map(|(sum, count)| (sum, count.into())));
        let mut is_negative = factored.unit.is_negative();
        for (base, exponent) in &mut pieces {
            if exponent.den().is_odd() && base.sign() == Some(Ordering::Less) {
                *base = -&*base;
                is_negative ^= exponent.num().is_odd();
            }
        }
        (pieces, is_negative)
    }

    /// The factors of a real expression that is not 0, by their signs.
    pub(crate) fn signed(&self) -> Result<Signed> {
        let has_sums = self.as_term().is_none();
        let (pieces, is_negative) =
            if has_sums { self.trig_simplified()?.pieces() } else { self.pieces() };
        // What stands under an even root is positive wherever that root is real.
        let is_positive = |(base, exponent): &(Symbolic, Rat)| {
            !exponent.den().is_odd() || base.sign() == Some(Ordering::Greater)
        };
        let (positive, others): (Pieces, Pieces) = pieces.into_iter().partition(is_positive);
        let sign = Rat::sign_power(is_negative.into());
        let other = match &others[..] {
            [] => is_negative.then(|| (sign.into(), Rat::one())),
            [(base, exponent)] if exponent.num().is_odd() => {
                Some((base.scale(&sign), exponent.clone()))
            }
            _ => {
                let powers = others.iter().map(|(base, exponent)| base.formal_power(exponent));
                Some((powers.product::<Result<Symbolic>>()?.scale(&sign), Rat::one()))
            }
        };
        Ok(Signed { positive, other })
    }

    /// A real power with a rational exponent. An odd root of a negative number is negative.
    pub fn pow(&self, exponent: &Rat) -> Result<Symbolic> {
        if exponent.is_integer() {
            let base = if exponent.is_negative() { self.recip()? } else { self.clone() };
            return base.formal_power(&exponent.abs());
        } else if let Some(value) = self.as_constant() {
            return Symbolic::constant(&value?.pow(exponent)?);
        } else if self.is_certain_zero("the base of a root")? {
            return self.pow(&exponent.num().signum().into());
        }
        let Signed { positive, other } = self.signed()?;
        let root = |(base, own): (Symbolic, Rat)| match base.as_constant() {
            Some(value) => Symbolic::constant(&value?.pow(&(own * exponent))?),
            None => base.formal_power(&(own * exponent)),
        };
        positive.into_iter().chain(other).map(root).product()
    }

    /// Whether a real expression is 0, for a step that needs to know.
    pub(crate) fn is_certain_zero(&self, what: &str) -> Result<bool> {
        if !self.is_real() {
            return Err(Error::unsupported(format!("{what} is not real")));
        }
        match self.zero_test() {
            genfun_series::Truth::Unknown => {
                Err(Error::undecided(format!("{what} cannot be told from 0")))
            }
            answer => Ok(answer.is_yes()),
        }
    }

    /// One of the two square roots, with every square taken out. It is imaginary for an expression
    /// that is certainly negative.
    pub fn either_square_root(&self) -> Result<Symbolic> {
        if self.is_certain_zero("a discriminant")? {
            return Ok(0.into());
        }
        let mut outside = Symbolic::from(1);
        for (base, exponent) in self.pieces().0 {
            outside = outside * base.formal_power(&(exponent / Rat::from(2)).floor().into())?;
        }
        let inside = self * outside.flipped().natural_power(2);
        if inside.sign() == Some(Ordering::Less) {
            return Ok(outside * Symbolic::imaginary() * (-inside).pow(&Rat::new(1, 2))?);
        }
        Ok(outside * inside.pow(&Rat::new(1, 2))?)
    }

    /// A power with any exponent.
    pub fn power(&self, exponent: &Symbolic) -> Result<Symbolic> {
        if let Some(exponent) = exponent.as_rational() {
            return self.pow(&exponent);
        } else if let (Some(base), Some(exponent)) = (self.as_constant(), exponent.as_constant()) {
            return Symbolic::constant(&base?.power(&exponent?)?);
        } else if !exponent.is_real() {
            return (self.log()? * exponent).exp();
        } else if self.is_certain_zero("the base of a power")? {
            return Err(Error::unsupported("a power of 0 depends on the sign of its exponent"));
        }
        let mut product = Symbolic::from(1);
        for (c, rest) in exponent.summands() {
            product = product
                * if rest.is_number(1) { self.pow(&c)? } else { self.term_power(&c, &rest)? };
        }
        Ok(product)
    }

    /// The power with the exponent `c rest`, where `rest` is one term without a number.
    fn term_power(&self, c: &Rat, rest: &Symbolic) -> Result<Symbolic> {
        let pieces: Pieces = if c.is_integer() && rest.is_whole() {
            let (pieces, is_negative) = self.pieces();
            pieces.into_iter().chain(is_negative.then(|| ((-1).into(), Rat::one()))).collect()
        } else {
            let Signed { positive, other } = self.signed()?;
            positive.into_iter().chain(other).collect()
        };
        let power = |(base, own): (Symbolic, Rat)| base.piece_power(&(own * c), rest);
        pieces.into_iter().map(power).product()
    }

    /// The same for a base that is not taken further apart.
    fn piece_power(&self, c: &Rat, rest: &Symbolic) -> Result<Symbolic> {
        if c.bits() as f64 > MAX_EXPONENT.log2() {
            return Err(large_exponent());
        } else if self.is_constant() && rest.is_constant() {
            return self.power(&rest.scale(c));
        }
        let is_positive = self.sign() == Some(Ordering::Greater);
        let kinds: Vec<Kind> = match self.as_term() {
            Some((monomial, _)) => monomial.iter().map(|power| power.0.kind().clone()).collect(),
            None => Vec::new(),
        };
        let is_exponential = match &kinds[..] {
            [Kind::Elementary(Elementary::Exp, _) | Kind::Power(..)] => is_positive,
            [Kind::Number(_)] => is_positive && self.log()?.as_rational().is_some(),
            _ => false,
        };
        if is_exponential {
            return (self.log()? * rest.scale(c)).exp();
        }
        let kernel = Kernel::new(Kind::Power(self.clone(), rest.clone()));
        Ok(Symbolic::monomial(vec![(kernel, c.clone())]))
    }
}
