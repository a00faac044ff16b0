//! Puts expressions in the place of letters.

use crate::expanded::Expanded;
use crate::{Big, Kernel, Kind, Symbol, Symbolic};
use genfun_expr::Result;
use genfun_series::Rat;
use std::collections::BTreeMap;

/// Letters with their values.
type Point = [(Symbol, Symbolic)];

impl Kernel {
    /// A power of this kernel at a point.
    pub(crate) fn rebuilt(&self, exponent: &Rat, point: &Point) -> Result<Symbolic> {
        let at = |x: &Symbolic| x.substitute_all(point);
        let value = match self.kind() {
            Kind::Symbol(own) if let Some(entry) = point.iter().find(|entry| entry.0 == *own) => {
                entry.1.clone()
            }
            Kind::Integral(integral) => integral.at(point)?,
            Kind::Big(big) => {
                let outside = point.iter().filter(|entry| entry.0 != Symbol::Index).cloned();
                let term = big.term.substitute_all(&outside.collect::<Vec<_>>())?;
                Symbolic::big(Big { term, to: at(&big.to)?, ..*big })?
            }
            _ => return self.with_arguments(exponent, &at),
        };
        value.pow(exponent)
    }

    /// A power of the same function at other arguments. Sums and integrals stay as they are.
    pub fn with_arguments(
        &self,
        exponent: &Rat,
        at: &dyn Fn(&Symbolic) -> Result<Symbolic>,
    ) -> Result<Symbolic> {
        let value = match self.kind() {
            Kind::Symbol(_)
            | Kind::Imaginary
            | Kind::Number(_)
            | Kind::Big(_)
            | Kind::Integral(_) => {
                return Ok(Symbolic::monomial(vec![(self.clone(), exponent.clone())]));
            }
            Kind::Power(base, own) => return at(base)?.power(&at(own)?.scale(exponent)),
            Kind::Radicand(base) => at(base)?,
            Kind::Elementary(function, x) => at(x)?.elementary(*function)?,
            Kind::Polylog(word, x) => at(x)?.polylog(word)?,
            Kind::Harmonic(word, x) => at(x)?.harmonic(word)?,
            Kind::Special(function, arguments) => {
                let arguments: Vec<Symbolic> = arguments.iter().map(at).collect::<Result<_>>()?;
                Symbolic::special(*function, &arguments)?
            }
        };
        value.pow(exponent)
    }
}

impl Symbolic {
    /// A sum in which each power of a chosen kernel is replaced.
    pub(crate) fn rebuild_sum(
        sum: &Expanded,
        is_chosen: &dyn Fn(&Kernel) -> bool,
        replace: &mut dyn FnMut(&Kernel, &Rat) -> Result<Symbolic>,
    ) -> Result<Symbolic> {
        let (mut known, mut pairs) = (BTreeMap::<(Kernel, Rat), Symbolic>::new(), Vec::new());
        for (monomial, coefficient) in sum.collect(is_chosen) {
            let mut product = Symbolic::from(1);
            for power in monomial {
                if !known.contains_key(&power) {
                    known.insert(power.clone(), replace(&power.0, &power.1)?);
                }
                product = product * &known[&power];
            }
            pairs.push((product, Symbolic::whole(coefficient)));
        }
        Ok(Symbolic::sum_of_products(pairs.iter().map(|(a, b)| (a, b))))
    }

    /// The expression in which each power of a chosen kernel is replaced.
    pub fn rebuild(
        &self,
        is_chosen: &dyn Fn(&Kernel) -> bool,
        replace: &mut dyn FnMut(&Kernel, &Rat) -> Result<Symbolic>,
    ) -> Result<Symbolic> {
        if !self.kernels().iter().any(is_chosen) {
            return Ok(self.clone());
        }
        let mut value = Symbolic::rebuild_sum(self.num(), is_chosen, replace)?;
        for (divisor, &count) in self.divisors() {
            let keeps_root = divisor.kernels().any(crate::inverse::is_moved_out);
            let divisor = Symbolic::rebuild_sum(divisor, is_chosen, replace)?;
            value = match keeps_root && divisor.is_real() && divisor.zero_test().is_no() {
                true => value * divisor.flipped_radicand().pow(&count.into())?,
                false => value * divisor.pow(&-Rat::from(count))?,
            };
        }
        Ok(value)
    }

    /// The value where letters have these values, all at once.
    pub fn substitute_all(&self, point: &Point) -> Result<Symbolic> {
        let is_moved = |kernel: &Kernel| point.iter().any(|entry| kernel.has(&entry.0));
        self.rebuild(&is_moved, &mut |kernel, exponent| kernel.rebuilt(exponent, point))
    }

    /// The value where a letter has this value.
    pub fn substitute(&self, symbol: &Symbol, value: &Symbolic) -> Result<Symbolic> {
        self.substitute_all(&[(symbol.clone(), value.clone())])
    }
}
