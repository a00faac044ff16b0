//! Writes an expansion, the fastest growing term first.

use super::{Expansion, Scale, Term, Wave};
use crate::Constant;
use crate::constant::DEFAULT_DIGITS;
use genfun_expr::{Expr, Result, Syntax};
use genfun_series::Rat;
use itertools::Itertools;

/// The digits of a rounded base or angle after the first in which it differs from its neighbours.
const DISTINCT_DIGITS: usize = 3;

fn n() -> Expr {
    Expr::name("n")
}

impl Scale {
    /// The rate as a bound in n. A base that has no exact form is rounded up, to `digits`.
    pub fn to_expr(&self, digits: Option<usize>) -> Result<Expr> {
        match self.base.is_exact() {
            true => self.as_factor(None),
            false => Ok(self.with_exponential(self.base.rounded_up(digits)?.raised(n()))),
        }
    }

    /// The rate as the factor of a term. With `digits`, an irrational base is a decimal.
    fn as_factor(&self, digits: Option<usize>) -> Result<Expr> {
        let exponential = match self.base.as_rational() {
            Some(base) if base.num().is_one() && !base.is_one() => {
                Expr::number(base.recip()).raised(n()).pow(-1)
            }
            Some(_) => self.base.to_expr(None)?.raised(n()),
            None => match self.base.single_power(n()).filter(|_| digits.is_none()) {
                Some(power) => power,
                None => self.base.to_expr(digits)?.raised(n()),
            },
        };
        Ok(self.with_exponential(exponential))
    }

    fn with_exponential(&self, exponential: Expr) -> Expr {
        let own_power = match self.factorials.num().signum() {
            0 => Expr::number(1),
            sign => n().raised(n().times(self.factorials.abs())).pow(sign),
        };
        let logs = Expr::call("log", [n()]).pow(self.logs);
        Expr::product([own_power, exponential, n().pow(self.power.clone()), logs])
    }
}

impl Wave {
    fn angle(&self) -> Option<&Constant> {
        match self {
            Wave::One | Wave::Sign => None,
            Wave::Cos(angle) | Wave::Sin(angle) => Some(angle),
        }
    }

    fn to_expr(&self, digits: Option<usize>) -> Result<Expr> {
        let (name, angle) = match self {
            Wave::One => return Ok(Expr::number(1)),
            Wave::Sign => return Ok(Expr::number(-1).raised(n())),
            Wave::Cos(angle) => ("cos", angle),
            Wave::Sin(angle) => ("sin", angle),
        };
        let angle = angle.to_expr(digits.filter(|_| angle.half_turns().is_none()))?;
        Ok(Expr::call(name, [Expr::product([angle, n()])]))
    }
}

fn is_negative(term: &Expr) -> bool {
    let first = match &term.syntax {
        Syntax::Product(factors) => factors.first(),
        _ => Some(term),
    };
    first.and_then(Expr::as_number).is_some_and(Rat::is_negative)
}

/// A coefficient times a factor in n, with the minus of a sum's first term in front.
fn product(c: Expr, factor: Expr) -> Expr {
    let leads_with_minus = matches!(&c.syntax, Syntax::Sum(parts) if is_negative(&parts[0]));
    if !leads_with_minus || factor.as_number().is_some() {
        return Expr::product([c, factor]);
    }
    let negated = Expr::sum(c.into_terms().into_iter().map(|part| part.times(-1)));
    Expr::product([negated.times(-1), factor])
}

/// The digits with which the first of each pair still differs from the second.
fn distinct_digits<'a>(pairs: impl Iterator<Item = (&'a Constant, &'a Constant)>) -> usize {
    let digits = |(value, rival): (&Constant, &Constant)| {
        let gap = (value - rival).nonzero_estimate()?;
        let shared_digits = value.nonzero_estimate()?.log10 - gap.log10;
        Some(shared_digits as usize + DISTINCT_DIGITS)
    };
    pairs.filter_map(digits).max().unwrap_or(0)
}

impl Expansion {
    /// The digits that keep each base apart from the next, from 1 and from that of the error term.
    fn base_digits(&self) -> usize {
        let one = Constant::from(1);
        let bases = self.terms.iter().map(|term| &term.scale.base).dedup();
        let rivals = self.error.iter().map(|error| &error.base).chain([&one]);
        distinct_digits(bases.clone().cartesian_product(rivals).chain(bases.tuple_windows()))
    }

    /// The digits that keep each rounded angle apart from pi and from the others of its base.
    fn angle_digits(&self) -> usize {
        let pi = Constant::pi();
        let digits = |terms: &[Term]| {
            let angles =
                terms.iter().filter_map(|term| term.wave.angle()).sorted().dedup().collect_vec();
            let rounded = angles.iter().copied().filter(|angle| angle.half_turns().is_none());
            distinct_digits(rounded.cartesian_product(angles.iter().copied().chain([&pi])))
        };
        self.terms.chunk_by(|a, b| a.scale.base == b.scale.base).map(digits).max().unwrap_or(0)
    }

    /// Whether a coefficient that cannot be told from 0 lies below the last digit of a decimal
    /// that grows as fast, as a sine does beside the cosine of a real amplitude.
    pub(super) fn rounds_away(&self, term: &Term, digits: usize) -> bool {
        let mut decimals = self.terms.iter().filter(|other| {
            other.scale == term.scale && !other.coefficient.is_exact() && other.wave != term.wave
        });
        !term.coefficient.is_exact()
            && term.coefficient.sign().is_none()
            && decimals.any(|Term { coefficient, .. }| {
                coefficient.zero_test().is_no()
                    && term.coefficient.is_negligible(coefficient, digits)
            })
    }

    /// The expansion as an expression. With `digits`, its constants are decimals.
    pub fn to_expr(&self, digits: Option<usize>) -> Result<Expr> {
        let shown = digits.unwrap_or(DEFAULT_DIGITS);
        let base_digits = Some(shown.max(self.base_digits()));
        let angle_digits = Some(shown.max(self.angle_digits()));
        let mut terms = Vec::new();
        for term in self.terms.iter().filter(|term| !self.rounds_away(term, shown)) {
            let is_rounded = |value: &Constant| digits.is_some() || !value.is_exact();
            let rate =
                term.scale.as_factor(base_digits.filter(|_| is_rounded(&term.scale.base)))?;
            let has_rounded_angle = term.wave.angle().is_some_and(is_rounded);
            let wave = term.wave.to_expr(angle_digits.filter(|_| has_rounded_angle))?;
            let factor = Expr::product([wave, rate]);
            terms.push(product(term.coefficient.to_expr(digits)?, factor));
        }
        if let Some(error) = &self.error {
            terms.push(Expr::call("O", [error.to_expr(base_digits)?]));
        }
        Ok(Expr::sum(terms))
    }
}
