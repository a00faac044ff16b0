//! Asymptotic expansions in n, with an error term.

mod functions;
mod print;

use crate::Constant;
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// The most pairs of terms in one product.
const MAX_PAIRS: usize = 300_000;

/// The rate of growth `n^(factorials n) base^n n^power log(n)^logs`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale {
    /// The multiple of n in the exponent of n, as factorials bring in.
    pub factorials: Rat,
    /// A positive number.
    pub base: Constant,
    /// The exponent of n.
    pub power: Rat,
    /// The exponent of `log(n)`.
    pub logs: i32,
}

/// A bounded factor that oscillates.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wave {
    /// None.
    One,
    /// `(-1)^n`.
    Sign,
    /// The cosine of n times an angle between 0 and pi.
    Cos(Constant),
    /// The sine of n times an angle between 0 and pi.
    Sin(Constant),
}

impl Scale {
    /// `n^power log(n)^logs`.
    pub fn power(power: impl Into<Rat>, logs: i32) -> Scale {
        Scale { factorials: Rat::zero(), base: 1.into(), power: power.into(), logs }
    }

    /// The same exponential factor with another power of n and of `log(n)`.
    pub fn with_power(&self, power: Rat, logs: i32) -> Scale {
        Scale { power, logs, ..self.clone() }
    }

    /// The product.
    pub fn times(&self, other: &Scale) -> Scale {
        Scale {
            factorials: &self.factorials + &other.factorials,
            base: &self.base * &other.base,
            power: &self.power + &other.power,
            logs: self.logs + other.logs,
        }
    }

    /// Compares the exponential factors. Bases that cannot be told apart count as equal.
    pub fn cmp_rate(&self, other: &Scale) -> Ordering {
        self.factorials.cmp(&other.factorials).then_with(|| {
            if self.base == other.base { None } else { (&self.base - &other.base).sign() }
                .unwrap_or(Ordering::Equal)
        })
    }

    /// Compares the rates of growth.
    pub fn cmp_growth(&self, other: &Scale) -> Ordering {
        self.cmp_rate(other).then_with(|| (&self.power, self.logs).cmp(&(&other.power, other.logs)))
    }
}

/// A sum of terms, of which each grows faster than the error.
#[derive(Clone, Debug, Default)]
pub struct Expansion {
    terms: BTreeMap<(Scale, Wave), Constant>,
    error: Option<Scale>,
}

impl From<Constant> for Expansion {
    fn from(value: Constant) -> Expansion {
        Expansion::term(Scale::power(0, 0), Wave::One, value)
    }
}

impl Expansion {
    /// One term.
    pub fn term(scale: Scale, wave: Wave, coefficient: Constant) -> Expansion {
        let mut result = Expansion::default();
        result.add_term(scale, wave, coefficient);
        result
    }

    /// `O(scale)`.
    pub fn bounded_by(scale: Scale) -> Expansion {
        Expansion { terms: BTreeMap::new(), error: Some(scale) }
    }

    pub(crate) fn add_term(&mut self, scale: Scale, wave: Wave, coefficient: Constant) {
        if self.error.as_ref().is_none_or(|error| scale.cmp_growth(error).is_gt()) {
            let key = (scale, wave);
            let total = self.terms.remove(&key).unwrap_or_default() + coefficient;
            // An interval around 0 is below the last digit of the terms that it was computed from.
            let is_noise = total
                .as_numeric()
                .is_some_and(|ball| !ball.is_nonzero() && ball.magnitude() < f64::INFINITY);
            self.terms.extend((!total.has_no_terms() && !is_noise).then_some((key, total)));
        }
    }

    /// The terms, the fastest growing first.
    pub fn terms(&self) -> Vec<(&Scale, &Wave, &Constant)> {
        let mut terms: Vec<_> =
            self.terms.iter().map(|((scale, wave), c)| (scale, wave, c)).collect();
        terms.sort_by(|a, b| b.0.cmp_growth(a.0).then(a.1.cmp(b.1)));
        terms
    }

    /// The coefficient of a term.
    pub fn coefficient(&self, scale: &Scale, wave: &Wave) -> Constant {
        self.terms.get(&(scale.clone(), wave.clone())).cloned().unwrap_or_default()
    }

    /// The error's rate of growth, unless the expansion is exact.
    pub fn error(&self) -> Option<&Scale> {
        self.error.as_ref()
    }

    /// A bound on the growth of the whole, unless it is exactly 0.
    pub fn size(&self) -> Option<Scale> {
        self.terms
            .keys()
            .map(|key| &key.0)
            .chain(&self.error)
            .max_by(|a, b| a.cmp_growth(b))
            .cloned()
    }

    /// The value, if this is exactly a constant.
    pub fn as_constant(&self) -> Option<Constant> {
        let value = self.coefficient(&Scale::power(0, 0), &Wave::One);
        (self.error.is_none() && self.terms.len() == usize::from(!value.has_no_terms()))
            .then_some(value)
    }

    /// A function that gives the terms at n as floats: each a factor, and the logarithm of another.
    pub fn evaluator(&self) -> impl Fn(f64) -> Vec<(f64, f64)> + use<> {
        let float = |value: &Constant| value.ball(128).to_f64();
        let prepare = |((scale, wave), c): (&(Scale, Wave), &Constant)| {
            let (angle, phase) = match wave {
                Wave::One => (0.0, 0.0),
                Wave::Sign => (std::f64::consts::PI, 0.0),
                Wave::Cos(angle) => (float(angle), 0.0),
                Wave::Sin(angle) => (float(angle), std::f64::consts::FRAC_PI_2),
            };
            (
                float(c),
                angle,
                phase,
                scale.logs,
                float(&scale.base).ln(),
                scale.factorials.to_f64(),
                scale.power.to_f64(),
            )
        };
        let terms: Vec<_> = self.terms.iter().map(prepare).collect();
        move |n| {
            terms
                .iter()
                .map(|&(c, angle, phase, logs, rate, factorials, power)| {
                    (
                        c * (angle * n - phase).cos() * n.ln().powi(logs),
                        rate * n + (factorials * n + power) * n.ln(),
                    )
                })
                .collect()
        }
    }

    /// The expansion with `O(scale)` added.
    pub fn cut(&self, scale: &Scale) -> Expansion {
        self.add(&Expansion::bounded_by(scale.clone()))
    }

    /// The sum.
    pub fn add(&self, other: &Expansion) -> Expansion {
        let mut sum = Expansion {
            terms: BTreeMap::new(),
            error: self.error.iter().chain(&other.error).max_by(|a, b| a.cmp_growth(b)).cloned(),
        };
        self.terms
            .iter()
            .chain(&other.terms)
            .for_each(|((scale, wave), c)| sum.add_term(scale.clone(), wave.clone(), c.clone()));
        sum
    }

    /// The product with a number.
    pub fn scale(&self, factor: impl Into<Rat>) -> Expansion {
        let factor = factor.into();
        let terms = self
            .terms
            .iter()
            .filter(|_| !factor.is_zero())
            .map(|(key, c)| (key.clone(), c.scale(&factor)));
        Expansion {
            terms: terms.collect(),
            error: self.error.clone().filter(|_| !factor.is_zero()),
        }
    }

    /// The product.
    pub fn mul(&self, other: &Expansion) -> Result<Expansion> {
        if self.terms.len() * other.terms.len() > MAX_PAIRS {
            return Err(
                Error::limit("the expansion has too many terms").help("ask for fewer with --to")
            );
        }
        let errors = [(self, other), (other, self)]
            .into_iter()
            .filter_map(|(a, b)| Some(a.error.as_ref()?.times(&b.size()?)));
        let mut product =
            Expansion { terms: BTreeMap::new(), error: errors.max_by(Scale::cmp_growth) };
        for (((a, first), r), ((b, second), s)) in itertools::iproduct!(&self.terms, &other.terms) {
            let wave = match (first, second) {
                (Wave::One, wave) | (wave, Wave::One) => wave.clone(),
                (Wave::Sign, Wave::Sign) => Wave::One,
                _ => return Err(Error::unsupported("it multiplies two oscillating factors")),
            };
            product.add_term(a.times(b), wave, r * s);
        }
        Ok(product)
    }
}
