//! Functions of an expansion. Each keeps about `depth` orders of 1/n below its leading term.

use super::{Expansion, Scale, Wave};
use crate::Constant;
use crate::numeric::special::bernoulli;
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};

/// The largest natural exponent that is multiplied out.
const EXPANDED_POWER: i64 = 16;

fn out_of_reach(what: &str) -> Error {
    Error::unsupported(format!("{what} has no expansion in powers of n, log(n) and exponentials"))
}

impl Scale {
    fn pow(&self, exponent: &Rat) -> Option<Scale> {
        let logs = i32::try_from(
            (exponent * Rat::from(self.logs)).to_i64().filter(|logs| logs.abs() < 1 << 16)?,
        )
        .ok()?;
        let base =
            if self.base == 1.into() { self.base.clone() } else { self.base.pow(exponent).ok()? };
        Some(Scale {
            factorials: &self.factorials * exponent,
            base,
            power: &self.power * exponent,
            logs,
        })
    }
}

impl Expansion {
    /// The power series with these coefficients, at an expansion that tends to 0.
    fn substitute(&self, depth: usize, coefficient: impl Fn(u64) -> Rat) -> Result<Expansion> {
        let one = Expansion::from(Constant::from(1));
        let Some(size) = self.size() else { return Ok(one.scale(coefficient(0))) };
        if size.cmp_growth(&Scale::power(0, 0)).is_ge() {
            return Err(out_of_reach("a function of terms that oscillate or cancel"));
        }
        let error = size.pow(&(depth + 1).into()).ok_or_else(|| out_of_reach("this function"))?;
        let floor = [error, Scale::power(-(depth as i64) - 1, 0)]
            .into_iter()
            .max_by(Scale::cmp_growth)
            .unwrap_or(size);
        let small = self.cut(&floor);
        (0..=depth as u64).rev().try_fold(Expansion::default(), |sum, k| {
            Ok(sum.mul(&small)?.add(&one.scale(coefficient(k))).cut(&floor))
        })
    }

    /// The leading term, and the rest divided by it.
    fn split(&self) -> Result<(Scale, Wave, Constant, Expansion)> {
        let terms = self.terms();
        let &(scale, wave, c) =
            terms.first().ok_or_else(|| Error::precision("all known terms of a divisor cancel"))?;
        let minus = Rat::from(-1);
        let (inverse, unit) = scale
            .pow(&minus)
            .zip(c.pow(&minus).ok())
            .ok_or_else(|| out_of_reach("a function of a term that may be 0"))?;
        let rest = self.add(&Expansion::term(scale.clone(), wave.clone(), -c));
        if matches!(wave, Wave::Cos(_) | Wave::Sin(_)) {
            return Err(out_of_reach("a function of an oscillating term"));
        }
        Ok((
            scale.clone(),
            wave.clone(),
            c.clone(),
            rest.mul(&Expansion::term(inverse, wave.clone(), unit))?,
        ))
    }

    /// A rational power.
    pub fn pow(&self, exponent: &Rat, depth: usize) -> Result<Expansion> {
        if let Some(count @ 0..=EXPANDED_POWER) = exponent.to_i64() {
            return genfun_series::power(
                self,
                count as u64,
                Constant::from(1).into(),
                Expansion::mul,
            );
        }
        let (scale, wave, c, rest) = self.split()?;
        let wave = Some(wave)
            .filter(|wave| exponent.is_integer() || *wave == Wave::One)
            .map(|wave| if exponent.num().is_odd() { wave } else { Wave::One });
        let c = if c == 1.into() { Some(c) } else { c.pow(exponent).ok() };
        let (Some(scale), Some(wave), Some(c)) = (scale.pow(exponent), wave, c) else {
            return Err(out_of_reach("this power"));
        };
        Expansion::term(scale, wave, c).mul(&rest.substitute(depth, |k| exponent.binomial(k))?)
    }

    /// The logarithm.
    pub fn log(&self, depth: usize) -> Result<Expansion> {
        let (scale, wave, c, rest) = self.split()?;
        let (Wave::One, 0, Some(constant), Some(rate)) =
            (wave, scale.logs, c.log().ok(), scale.base.log().ok())
        else {
            return Err(out_of_reach("this logarithm"));
        };
        let mut sum = rest.substitute(depth, |k| {
            if k == 0 { Rat::zero() } else { Rat::sign_power(k as i64 + 1) / Rat::from(k) }
        })?;
        for (power, logs, c) in [
            (1, 1, scale.factorials.into()),
            (1, 0, rate),
            (0, 1, scale.power.into()),
            (0, 0, constant),
        ] {
            sum.add_term(Scale::power(power, logs), Wave::One, c);
        }
        Ok(sum)
    }

    /// The coefficients of `n log(n)`, n, `log(n)` and 1, and the other terms.
    fn split_exponent(&self) -> ([Constant; 4], Expansion) {
        let mut rest = self.clone();
        (
            [(1, 1), (1, 0), (0, 1), (0, 0)].map(|(power, logs)| {
                rest.terms.remove(&(Scale::power(power, logs), Wave::One)).unwrap_or_default()
            }),
            rest,
        )
    }

    /// The exponential.
    pub fn exp(&self, depth: usize) -> Result<Expansion> {
        let ([factorials, rate, power, constant], rest) = self.split_exponent();
        let (Some(factorials), Some(base), Some(power), Some(c)) =
            (factorials.as_rational(), rate.exp().ok(), power.as_rational(), constant.exp().ok())
        else {
            return Err(out_of_reach("this exponential"));
        };
        let small = rest
            .substitute(depth, |k| Rat::new(1, Int::factorial(k)))
            .map_err(|_| out_of_reach("this exponential"))?;
        Expansion::term(Scale { factorials, base, power, logs: 0 }, Wave::One, c).mul(&small)
    }

    /// The cosine and the sine, of a multiple of n plus a constant plus terms that tend to 0.
    pub fn cos_sin(&self, depth: usize) -> Result<(Expansion, Expansion)> {
        let ([factorials, angle, logs, phase], rest) = self.split_exponent();
        let turns = angle.half_turns();
        let in_range = turns.is_some()
            || [&angle, &(Constant::pi() - &angle)]
                .iter()
                .all(|gap| gap.sign().is_some_and(|sign| sign.is_gt()));
        if !(factorials.has_no_terms() && logs.has_no_terms() && in_range) {
            return Err(out_of_reach("this sine or cosine"));
        }
        // A multiple of pi is brought between -pi and pi.
        let turns = turns.map(|turns| {
            &turns - Rat::from(2) * Rat::from(((&turns + Rat::one()) / Rat::from(2)).floor())
        });
        let (angle, sign) = turns
            .as_ref()
            .map_or((angle, 1), |turns| (Constant::pi().scale(&turns.abs()), turns.num().signum()));
        let wave = |wave: Wave, c: i32| Expansion::term(Scale::power(0, 0), wave, c.into());
        let fast = match turns.and_then(|turns| turns.to_i64()) {
            Some(turns) => {
                (wave(if turns == 0 { Wave::One } else { Wave::Sign }, 1), Expansion::default())
            }
            None => (wave(Wave::Cos(angle.clone()), 1), wave(Wave::Sin(angle), sign)),
        };
        let series = |parity: u64| {
            rest.substitute(depth, |k| {
                if k % 2 == parity {
                    Rat::sign_power(k as i64 / 2) / Rat::from(Int::factorial(k))
                } else {
                    Rat::zero()
                }
            })
        };
        let turn = |a: (Expansion, Expansion), b: (Expansion, Expansion)| {
            Ok::<_, Error>((
                a.0.mul(&b.0)?.add(&a.1.mul(&b.1)?.scale(-1)),
                a.0.mul(&b.1)?.add(&a.1.mul(&b.0)?),
            ))
        };
        let (cos, sin) = phase.cos_sin();
        turn(turn(fast, (cos.into(), sin.into()))?, (series(0)?, series(1)?))
    }

    /// The reciprocal of an expansion that tends to infinity, and its logarithm.
    fn large(&self, depth: usize) -> Result<(Expansion, Expansion)> {
        self.size()
            .filter(|size| size.cmp_growth(&Scale::power(0, 0)).is_gt())
            .ok_or_else(|| out_of_reach("a function of a bounded index"))?;
        Ok((self.pow(&(-1).into(), depth)?, self.log(depth)?))
    }

    /// The factorial, by Stirling's series.
    pub fn factorial(&self, depth: usize) -> Result<Expansion> {
        let ((small, log), numbers, half) =
            (self.large(depth + 1)?, bernoulli(depth + 2), Rat::new(1, 2));
        let tail = small.substitute(depth, |k| {
            if k == 0 {
                Rat::zero()
            } else {
                &numbers[k as usize + 1] * Rat::from(Int::factorial(k - 1))
            }
        })?;
        let exponent = self
            .add(&Constant::from(half.clone()).into())
            .mul(&log)?
            .add(&self.scale(-1))
            .add(&tail);
        exponent.exp(depth)?.mul(&Constant::pi().scale(&2.into()).sqrt()?.into())
    }

    /// The harmonic number `H(x)`.
    pub fn harmonic_number(&self, depth: usize) -> Result<Expansion> {
        let ((small, log), numbers) = (self.large(depth)?, bernoulli(depth + 1));
        let tail = small.substitute(depth, |k| {
            if k == 0 {
                Rat::zero()
            } else {
                &numbers[k as usize]
                    * Rat::sign_power(k as i64 + 1)
                    * Rat::from(Int::factorial(k - 1))
            }
        })?;
        Ok(log.add(&Constant::euler().into()).add(&tail))
    }
}
