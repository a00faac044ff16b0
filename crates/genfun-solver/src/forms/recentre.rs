//! Takes the constant out of a logarithm or a polylogarithm whose argument starts elsewhere than
//! its series does. So `Li(2, (1-z)/2)` falls into members of the polylogarithm class.

use super::separate::{Parts, Separation, whole};
use crate::failure::optional;
use genfun_expr::Result;
use genfun_expr::graph::{Id, Op};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::Symbolic;

impl Separation<'_> {
    /// The parts of such a function, if it is one.
    pub(super) fn recentred(&mut self, op: &Op) -> Result<Option<Parts>> {
        let (Op::Elementary(Elementary::Log, x) | Op::Polylog(_, x)) = *op else { return Ok(None) };
        let (general, node) = (self.general, &self.general.graph()[x]);
        if !node.is_series || !node.indices.is_empty() || general.is_symbolic(x) {
            return Ok(None);
        }
        let series = optional(general.values.expand(x, 1))?.filter(|own| own.valuation() == 0);
        let Some(start) = series.map(|series| series.coeff(0)) else { return Ok(None) };
        match op {
            Op::Polylog(word, _) if start.abs() < Rat::one() => {
                self.polylog(word, x, &start).map(Some)
            }
            Op::Elementary(..) if start.is_positive() && !start.is_one() => {
                let (one, rest) =
                    (self.add(Op::Number(Rat::one()))?, self.scaled(x, start.recip())?);
                let rest = self.add(Op::Elementary(Elementary::Log, rest))?;
                self.gathered([(Symbolic::from(start).log()?, one), (1.into(), rest)]).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// `HPL(word, x)` as its value at the start plus the integral of its derivative.
    fn polylog(&mut self, word: &[i8], x: Id, start: &Rat) -> Result<Parts> {
        let one = self.add(Op::Number(Rat::one()))?;
        let Some((&letter, inner)) = word.split_first() else { return Ok(whole(one)) };
        let moved = self.scaled(x, i32::from(-letter).into())?;
        let divisor = if letter == 0 { x } else { self.add(Op::Sum(vec![one, moved]))? };
        let minus_one = self.add(Op::Number((-1).into()))?;
        let (slope, weight) =
            (self.add(Op::Derivative(x))?, self.add(Op::Power(divisor, minus_one))?);
        let mut terms = vec![(Symbolic::from(start.clone()).polylog(word)?, one)];
        for (scalar, part) in self.polylog(inner, x, start)? {
            let derivative = self.add(Op::Product(vec![slope, weight, part]))?;
            terms.push((scalar, self.add(Op::Integral(derivative))?));
        }
        self.gathered(terms)
    }
}
