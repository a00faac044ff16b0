//! Functions of an expansion. Each keeps about `depth` orders of 1/n below its leading term.

use super::{Expansion, Scale, Term, Wave, out_of_reach};
use crate::Constant;
use crate::numeric::special::bernoulli;
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};

/// The largest natural exponent that is multiplied out.
const EXPANDED_POWER: i64 = 16;
/// The exponents of n and of `log(n)` in the terms that an exponential turns into a rate.
const RATE_TERMS: [(i32, i32); 4] = [(1, 1), (1, 0), (0, 1), (0, 0)];

/// The cosine and the sine of one angle.
type Turn = (Expansion, Expansion);

/// The addition theorems.
fn add_angles(a: Turn, b: Turn) -> Result<Turn> {
    let cos = a.0.mul(&b.0)?.sub(&a.1.mul(&b.1)?)?;
    let sin = a.0.mul(&b.1)?.add(&a.1.mul(&b.0)?)?;
    Ok((cos, sin))
}

/// The cosine and the sine of n times an angle.
fn waves(angle: Constant) -> Result<Turn> {
    let wave = |wave: Wave, c: i32| Expansion::term(Scale::one(), wave, c.into());
    let both =
        |angle: Constant, sign| (wave(Wave::Cos(angle.clone()), 1), wave(Wave::Sin(angle), sign));
    let Some(turns) = angle.half_turns() else {
        let is_positive = |gap: &Constant| gap.sign().is_some_and(|sign| sign.is_gt());
        let in_range = is_positive(&angle) && is_positive(&(Constant::pi() - &angle));
        return in_range.then(|| both(angle, 1)).ok_or_else(|| out_of_reach("this sine or cosine"));
    };
    // A multiple of pi is brought between -pi and pi.
    let whole_turns = ((&turns + Rat::one()) / Rat::from(2)).floor();
    let turns = turns - Rat::from(whole_turns * Int::from(2));
    Ok(match turns.to_i64() {
        Some(0) => (wave(Wave::One, 1), Expansion::default()),
        Some(_) => (wave(Wave::Sign, 1), Expansion::default()),
        None => both(Constant::pi().scale(&turns.abs()), turns.num().signum()),
    })
}

impl Expansion {
    /// The power series with these coefficients, at an expansion that tends to 0. An error calls
    /// the function `what`.
    fn substitute(
        &self,
        what: &str,
        depth: usize,
        coefficient: impl Fn(u64) -> Rat,
    ) -> Result<Expansion> {
        let constant = |k: u64| Expansion::from(Constant::from(coefficient(k)));
        let small = self.pruned();
        let Some(size) = small.size() else { return Ok(constant(0)) };
        if size.cmp_growth(&Scale::one())?.is_ge() {
            return Err(out_of_reach(what));
        }
        let (omitted, last) =
            (size.pow(&(depth + 1).into())?, Scale::power(-(depth as i64) - 1, 0));
        let floor = if omitted.cmp_growth(&last)?.is_gt() { omitted } else { last };
        let (small, mut sum) = (small.cut(&floor)?, Expansion::default());
        for k in (0..=depth as u64).rev() {
            sum = sum.mul(&small)?.add(&constant(k))?.cut(&floor)?;
        }
        Ok(sum)
    }

    /// The leading term, which is not 0 at any n, and the rest divided by it.
    fn split(&self) -> Result<(Term, Expansion)> {
        let Some((lead, rest)) = self.leading()? else {
            return Err(match self.error {
                Some(_) => Error::precision("all known terms of a divisor cancel"),
                None => Error::no_value("a divisor or the argument of a logarithm is 0"),
            });
        };
        if !lead.wave.is_unit() {
            return Err(out_of_reach("a function of an oscillating term"));
        }
        let (scale, unit) = (lead.scale.pow(&(-1).into())?, lead.coefficient.recip()?);
        Ok((lead.clone(), rest.mul(&Expansion::term(scale, lead.wave.clone(), unit))?))
    }

    /// A rational power.
    pub fn pow(&self, exponent: &Rat, depth: usize) -> Result<Expansion> {
        if let Some(count @ 0..=EXPANDED_POWER) = exponent.to_i64() {
            let one = Constant::from(1).into();
            return genfun_series::power(self, count as u64, one, Expansion::mul);
        }
        if exponent.is_positive() && self.error.is_none() && self.leading()?.is_none() {
            return Ok(Expansion::default());
        }
        let (Term { scale, wave, coefficient }, rest) = self.split()?;
        if !exponent.is_integer() && wave != Wave::One {
            return Err(out_of_reach("this power"));
        }
        let wave = if exponent.num().is_odd() { wave } else { Wave::One };
        let lead = Expansion::term(scale.pow(exponent)?, wave, coefficient.pow(exponent)?);
        let what = "a power of terms that oscillate or cancel";
        lead.mul(&rest.substitute(what, depth, |k| exponent.binomial(k))?)
    }

    /// The logarithm of an expansion that is positive for large n.
    pub fn log(&self, depth: usize) -> Result<Expansion> {
        let (Term { scale, wave, coefficient }, rest) = self.split()?;
        if wave != Wave::One || scale.logs != 0 {
            return Err(out_of_reach("this logarithm"));
        }
        let mut sum = rest.substitute("this logarithm", depth, |k| match k {
            0 => Rat::zero(),
            _ => Rat::sign_power(k as i64 + 1) / Rat::from(k),
        })?;
        let parts =
            [scale.factorials.into(), scale.base.log()?, scale.power.into(), coefficient.log()?];
        for ((power, logs), c) in RATE_TERMS.into_iter().zip(parts) {
            sum.add_term(Scale::power(power, logs), Wave::One, c)?;
        }
        Ok(sum)
    }

    /// The coefficients of `n log(n)`, n, `log(n)` and 1, and the other terms.
    fn split_exponent(&self) -> Result<([Constant; 4], Expansion)> {
        let (mut parts, mut rest) = (<[Constant; 4]>::default(), self.pruned());
        for ((power, logs), part) in RATE_TERMS.into_iter().zip(&mut parts) {
            if let Some(at) = rest.find(rest.places(&Scale::power(power, logs))?, &Wave::One)? {
                *part = rest.terms.remove(at).coefficient;
            }
        }
        Ok((parts, rest))
    }

    /// The exponential.
    pub fn exp(&self, depth: usize) -> Result<Expansion> {
        let what = "this exponential";
        let ([factorials, rate, power, constant], rest) = self.split_exponent()?;
        let (Some(factorials), Some(power)) = (factorials.as_rational(), power.as_rational())
        else {
            return Err(out_of_reach(what));
        };
        let small = rest.substitute(what, depth, |k| Rat::new(1, Int::factorial(k)))?;
        let scale = Scale { factorials, base: rate.exp()?, power, logs: 0 };
        Expansion::term(scale, Wave::One, constant.exp()?).mul(&small)
    }

    /// The cosine and the sine, of a multiple of n plus a constant plus terms that tend to 0.
    pub fn cos_sin(&self, depth: usize) -> Result<(Expansion, Expansion)> {
        let what = "this sine or cosine";
        let ([factorials, angle, logs, phase], rest) = self.split_exponent()?;
        if !(factorials.has_no_terms() && logs.has_no_terms()) {
            return Err(out_of_reach(what));
        }
        let series = |parity: u64| {
            rest.substitute(what, depth, |k| match k % 2 == parity {
                true => Rat::sign_power(k as i64 / 2) / Rat::from(Int::factorial(k)),
                false => Rat::zero(),
            })
        };
        let (cos, sin) = phase.cos_sin();
        let large = add_angles(waves(angle)?, (cos.into(), sin.into()))?;
        add_angles(large, (series(0)?, series(1)?))
    }

    /// The logarithm of an expansion x that tends to infinity, and the sum of `weight(k)/x^k`
    /// over `k >= 1`.
    fn large(&self, depth: usize, weight: impl Fn(u64) -> Rat) -> Result<(Expansion, Expansion)> {
        let what = "a function of an index that does not tend to infinity";
        let (lead, _) = self.split()?;
        let is_positive = lead.coefficient.sign().is_some_and(|sign| sign.is_gt());
        if !is_positive || lead.wave != Wave::One || lead.scale.cmp_growth(&Scale::one())?.is_le() {
            return Err(out_of_reach(what));
        }
        let coefficient = |k: u64| if k == 0 { Rat::zero() } else { weight(k) };
        let series = self.pow(&(-1).into(), depth)?.substitute(what, depth, coefficient)?;
        Ok((self.log(depth)?, series))
    }

    /// The factorial, by Stirling's series.
    pub fn factorial(&self, depth: usize) -> Result<Expansion> {
        let numbers = bernoulli(depth + 3);
        let weight = |k: u64| &numbers[k as usize + 1] * Rat::from(Int::factorial(k - 1));
        let (log, tail) = self.large(depth + 1, weight)?;
        let half = Constant::from(Rat::new(1, 2));
        let exponent = self.add(&half.into())?.mul(&log)?.sub(self)?.add(&tail)?;
        exponent.exp(depth)?.mul(&Constant::pi().scale(&2.into()).sqrt()?.into())
    }

    /// The harmonic number `H(x)`.
    pub fn harmonic_number(&self, depth: usize) -> Result<Expansion> {
        let numbers = bernoulli(depth + 1);
        let weight = |k: u64| {
            &numbers[k as usize] * Rat::sign_power(k as i64 + 1) * Rat::from(Int::factorial(k - 1))
        };
        let (log, tail) = self.large(depth, weight)?;
        log.add(&Constant::euler().into())?.add(&tail)
    }
}
