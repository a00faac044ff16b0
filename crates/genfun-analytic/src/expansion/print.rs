//! Writes an expansion, the fastest growing term first.

use super::{Expansion, Scale, Wave};
use genfun_expr::{Expr, Result, Syntax};
use genfun_series::Rat;

impl Scale {
    /// The rate of growth as an expression in n.
    pub fn to_expr(&self, digits: Option<usize>) -> Result<Expr> {
        let n = || Expr::name("n");
        let reciprocal =
            self.base.as_rational().filter(|base| base.num().is_one() && !base.is_one());
        let exponential = match reciprocal {
            Some(base) => Expr::number(base.recip()).raised(n()).pow(-1),
            None if digits.is_none()
                && let Some(power) = self.base.single_power(n()) =>
            {
                power
            }
            None => {
                self.base.to_expr(digits.filter(|_| self.base.as_rational().is_none()))?.raised(n())
            }
        };
        let own_power = if self.factorials.is_zero() {
            Expr::number(1)
        } else {
            n().raised(n().times(self.factorials.abs())).pow(self.factorials.num().signum())
        };
        Ok(Expr::product([
            own_power,
            exponential,
            n().pow(self.power.clone()),
            Expr::call("log", [n()]).pow(self.logs),
        ]))
    }
}

impl Expansion {
    /// The expansion as an expression. With `digits`, its constants are decimals.
    pub fn to_expr(&self, digits: Option<usize>) -> Result<Expr> {
        let n = || Expr::name("n");
        // A rounded base must still differ from 1 and from the base of the error term.
        let rivals = self
            .error
            .iter()
            .map(|error| error.base.clone())
            .chain([1.into()])
            .collect::<Vec<crate::Constant>>();
        let gaps = self
            .terms
            .keys()
            .flat_map(|(scale, _)| {
                rivals.iter().map(|rival| (scale.base.ball(128), (&scale.base - rival).ball(128)))
            })
            .filter(|gap| gap.1.is_nonzero());
        let needed = gaps
            .map(|(base, gap)| {
                ((base.magnitude() - gap.magnitude()) * std::f64::consts::LOG10_2) as usize + 3
            })
            .max()
            .unwrap_or(0);
        let base_digits = digits.map(|digits| digits.max(needed));
        let mut terms = Vec::new();
        for (scale, wave, c) in self.terms() {
            let circular = |name: &str, angle: &crate::Constant| {
                angle
                    .to_expr(digits.filter(|_| angle.half_turns().is_none()))
                    .map(|angle| Expr::call(name, [Expr::product([angle, n()])]))
            };
            let wave = match wave {
                Wave::One => Expr::number(1),
                Wave::Sign => Expr::number(-1).raised(n()),
                Wave::Cos(angle) => circular("cos", angle)?,
                Wave::Sin(angle) => circular("sin", angle)?,
            };
            let (c, factor) =
                (c.to_expr(digits)?, Expr::product([wave, scale.to_expr(base_digits)?]));
            let leads_with_minus = matches!(&c.syntax, Syntax::Sum(parts) if is_negative(&parts[0]))
                && factor.as_number().is_none();
            let c = if leads_with_minus {
                Expr::sum(c.into_terms().into_iter().map(|part| part.times(-1))).times(-1)
            } else {
                c
            };
            terms.push(Expr::product([c, factor]));
        }
        if let Some(error) = &self.error {
            terms.push(Expr::call(
                "O",
                [error.to_expr(base_digits.filter(|_| !error.base.is_exact()))?],
            ));
        }
        Ok(Expr::sum(terms))
    }
}

fn is_negative(term: &Expr) -> bool {
    term.as_number()
        .or_else(|| {
            term.children()
                .first()?
                .as_number()
                .filter(|_| matches!(term.syntax, Syntax::Product(_)))
        })
        .is_some_and(Rat::is_negative)
}
