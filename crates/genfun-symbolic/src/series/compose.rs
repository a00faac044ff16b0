//! Composition and its inverse, and the series of an expression.

use super::product::common_step;
use super::{Puiseux, Window, no_series};
use crate::expanded::Expanded;
use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_expr::{Error, Result};
use genfun_series::{Rat, SeriesError};
use std::collections::BTreeMap;

/// Puts a series in the place of a letter, and the variable in the place of z if that is another.
struct Expansion<'a> {
    symbol: &'a Symbol,
    value: &'a Puiseux,
    window: Window<'a>,
    powers: BTreeMap<(Kernel, Rat), Puiseux>,
}

impl Expansion<'_> {
    fn moves(&self, kernel: &Kernel) -> bool {
        kernel.has(self.symbol) || kernel.has(&Symbol::Variable)
    }

    fn expression(&mut self, x: &Symbolic) -> Result<Puiseux> {
        let mut series = self.sum(x.num())?;
        for (divisor, &count) in x.divisors() {
            let factor = self.sum(divisor)?.power(&(-Rat::from(count)).into(), self.window)?;
            series = series.mul(&factor, self.window)?;
        }
        Ok(series)
    }

    fn sum(&mut self, sum: &Expanded) -> Result<Puiseux> {
        let (mut terms, mut ends) = (Vec::new(), Puiseux::default());
        for (monomial, coefficient) in sum.collect(|kernel| self.moves(kernel)) {
            let mut product = Puiseux::constant(Symbolic::whole(coefficient));
            for power in monomial {
                if !self.powers.contains_key(&power) {
                    let series = self.power(&power.0, &power.1)?;
                    self.powers.insert(power.clone(), series);
                }
                product = product.mul(&self.powers[&power], self.window)?;
            }
            terms.extend_from_slice(product.terms());
            ends = ends.add(&Puiseux::new([], product.precision.clone()).with_tail(product.tail));
        }
        Ok(Puiseux::new(terms, None).add(&ends))
    }

    fn power(&mut self, kernel: &Kernel, exponent: &Rat) -> Result<Puiseux> {
        let (window, exponent) = (self.window, Symbolic::from(exponent.clone()));
        let arguments = kernel.kind().arguments().into_iter().map(|x| self.expression(x));
        let arguments: Vec<Puiseux> = arguments.collect::<Result<_>>()?;
        let series = match kernel.kind() {
            Kind::Symbol(own) if own == self.symbol => self.value.clone(),
            Kind::Symbol(_) => Puiseux::variable(),
            Kind::Radicand(_) => arguments[0].clone(),
            Kind::Power(..) => return arguments[0].raised(&arguments[1].scale(&exponent), window),
            Kind::Elementary(genfun_series::Elementary::Exp, _) => {
                return arguments[0].scale(&exponent).exp(window);
            }
            Kind::Elementary(function, _) => arguments[0].apply(*function, window)?,
            Kind::Polylog(word, _) => arguments[0].polylog(word, window)?,
            Kind::Special(function, _) => Puiseux::special(*function, &arguments, window)?,
            Kind::Integral(_) => return Err(Error::unsupported("an integral is not expanded")),
            Kind::Harmonic(..) | Kind::Big(_) | Kind::Imaginary | Kind::Number(_) => {
                return Err(Error::unsupported("a sum has no series in its limit"));
            }
        };
        series.power(&exponent, window)
    }
}

impl Symbolic {
    /// The series of an expression in z.
    pub fn series(&self, window: Window) -> Result<Puiseux> {
        self.series_at(&Symbol::Variable, &Puiseux::variable(), window)
    }

    /// The series of an expression in which a letter is replaced by a series.
    pub fn series_at(&self, symbol: &Symbol, value: &Puiseux, window: Window) -> Result<Puiseux> {
        Expansion { symbol, value, window, powers: BTreeMap::new() }.expression(self)
    }
}

impl Puiseux {
    /// This series at another, which tends to 0 unless this one has finitely many terms.
    pub fn compose(&self, inner: &Puiseux, window: Window) -> Result<Puiseux> {
        let precision = match (self.precision(), inner.order()) {
            (None, _) => None,
            (Some(precision), _) => {
                inner.check_ordered()?;
                match inner.centred()? {
                    Some((centre, h)) if centre.zero_test().is_yes() => {
                        let order = if precision.is_negative() {
                            Some(h.leading()?.0)
                        } else {
                            h.order().cloned()
                        };
                        order.map(|order| order * precision)
                    }
                    _ => return Err(no_series("the inner series does not tend to 0")),
                }
            }
        };
        let Some((lowest, _)) = self.terms.first() else {
            return Ok(Puiseux::new([], precision));
        };
        let step = common_step(self.terms.iter().map(|term| &term.0));
        let raise = |exponent: &Rat| inner.power(&exponent.clone().into(), window);
        let (stride, mut power, mut reached) = (raise(&step)?, raise(lowest)?, lowest.clone());
        let end = power.order().map(|order| window.end(order));
        let mut sum = Puiseux::new([], precision).ending_like(self);
        for (exponent, c) in self.terms() {
            let factor = stride.power(&((exponent - &reached) / &step).into(), window)?;
            power = power.mul(&factor, window)?.cut(sum.precision.clone());
            reached = exponent.clone();
            if inner.order().is_some_and(Rat::is_positive) && power.order() >= end.as_ref() {
                return Ok(sum.cut(power.order().cloned()));
            }
            sum = sum.add(&power.mul(&c.series_at(&Symbol::Variable, inner, window)?, window)?);
        }
        Ok(sum)
    }

    /// The compositional inverse, by Lagrange's formula. Takes a cubic number of products.
    pub fn revert(&self, window: Window) -> Result<Puiseux> {
        let (order, _) = self.leading()?;
        if !order.is_positive() || self.has_logarithm() {
            return Err(no_series("only a series that tends to 0 like a power has an inverse")
                .help("subtract its constant term, as in revert(exp(z) - 1)"));
        } else if !order.is_one() {
            let root = Symbolic::from(order.recip());
            let inner = Puiseux::variable().power(&root, window)?;
            return self.power(&root, window)?.revert(window)?.compose(&inner, window);
        }
        // With f = z/q, the term z^e of the inverse has the coefficient [z^(e-1)] q^e / e.
        let q = self.trimmed()?.shift(&(-1).into()).truncate(&window.end(&Rat::zero()));
        let step = common_step(q.terms.iter().map(|term| &term.0));
        let end = q.precision().ok_or(SeriesError::Precision)?;
        let mut terms = Vec::new();
        for power in (0..).map(|k: i64| &step * Rat::from(k)).take_while(|power| power < end) {
            let exponent = &power + Rat::one();
            let raised = q.truncate(&(&power + &step)).power(&(-&exponent).into(), window)?;
            terms.push((exponent.clone(), raised.coeff(&power).scale(&exponent.recip())));
        }
        Ok(Puiseux::new(terms, Some(end + Rat::one())))
    }
}
