//! The special functions, and the other built-in names that a definition may hide.

use super::Resolver;
use crate::graph::{Discrete, Id, Op};
use crate::{Expr, Result, Span, Special, Syntax};
use genfun_series::{Elementary, Rat};

/// The highest order of `psi`, and the most factors into which a binomial of a series is expanded.
const MAX_ORDER: i64 = 100;

/// The function with this strict name and number of arguments, if those are its operands as well.
fn plain(function: &str, arity: usize) -> Option<Special> {
    use Special::*;
    let all: &[Special] = match arity {
        1 => &[
            Abs,
            Polygamma(0),
            Erf,
            Erfi,
            Ei,
            Si,
            Ci,
            AiryAi,
            AiryBi,
            AiryAiPrime,
            AiryBiPrime,
            EllipticK,
            EllipticE,
            Arcosh,
            Gamma,
            Zeta,
        ],
        2 => &[UpperGamma, BesselJ, BesselY, BesselI, BesselK],
        3 => &[KummerU, LegendreP, LegendreQ],
        _ => &[],
    };
    all.iter().copied().find(|special| special.name() == function)
}

impl Resolver<'_> {
    /// The call of a special function, unless there is none with this name and these arguments.
    pub(super) fn special(
        &mut self,
        function: &str,
        arguments: &[Expr],
        span: Span,
    ) -> Result<Option<Id>> {
        let op = match (function, arguments) {
            _ if let Some(special) = plain(function, arguments.len()) => {
                self.with_orders(special, arguments.iter())?
            }
            ("uppergamma", [_, _]) => self.with_orders(Special::UpperGamma, arguments.iter())?,
            ("LegendreP" | "LegendreQ", [degree, point]) => {
                let arguments = [degree.clone(), Expr::number(0), point.clone()];
                return self.special(function, &arguments, span);
            }
            ("psi", [order, point]) => {
                let order = self.integer(order, 0..=MAX_ORDER, "the order of psi")?;
                Op::Special(Special::Polygamma(order as u32), vec![self.lower(point)?])
            }
            ("LambertW", [point, branch]) => {
                match self.integer(
                    branch,
                    -1..=0,
                    "the branch of LambertW, its second argument,",
                )? {
                    0 => Op::Elementary(Elementary::Lambert, self.lower(point)?),
                    _ => Op::Special(Special::LowerLambert, vec![self.lower(point)?]),
                }
            }
            ("hypergeom", [upper, lower, point])
                if let (Syntax::List(upper), Syntax::List(lower)) =
                    (&upper.syntax, &lower.syntax) =>
            {
                let arguments = upper.iter().chain(lower).chain([point]);
                self.with_orders(Special::Hypergeometric(upper.len()), arguments)?
            }
            ("Hypergeometric0F1", [_, _])
            | ("KummerM", [_, _, _])
            | ("Hypergeometric2F1", [_, _, _, _]) => {
                self.with_orders(Special::Hypergeometric(arguments.len() - 2), arguments.iter())?
            }
            ("lowergamma", [order, _]) => {
                let upper = self.with_orders(Special::UpperGamma, arguments.iter())?;
                let (order, upper) = (self.lower(order)?, self.node(upper, span)?);
                let whole = self.gamma(order, span)?;
                self.minus(whole, upper, span)?
            }
            ("erfc", [_]) => {
                let error = self.with_orders(Special::Erf, arguments.iter())?;
                let (one, error) = (self.number(1)?, self.node(error, span)?);
                self.minus(one, error, span)?
            }
            ("arccos", [point]) => {
                let arcsine = Op::Elementary(Elementary::Arcsin, self.lower(point)?);
                let (pi, arcsine) = (self.node(Op::Pi, span)?, self.node(arcsine, span)?);
                let right_angle = self.times(Rat::new(1, 2), pi, span)?;
                self.minus(right_angle, arcsine, span)?
            }
            ("Beta", [a, b]) => {
                let (a, b) = (self.lower(a)?, self.lower(b)?);
                let sum = self.node(Op::Sum(vec![a, b]), span)?;
                let below = self.gamma(sum, span)?;
                let below = self.power(below, -1, span)?;
                Op::Product(vec![self.gamma(a, span)?, self.gamma(b, span)?, below])
            }
            ("factorial", [point]) => {
                let point = self.lower(point)?;
                return self.factorial(point, span).map(Some);
            }
            ("log", [point, base]) => {
                let point = Op::Elementary(Elementary::Log, self.lower(point)?);
                let base = Op::Elementary(Elementary::Log, self.lower(base)?);
                let (point, base) = (self.node(point, span)?, self.node(base, span)?);
                Op::Product(vec![point, self.power(base, -1, span)?])
            }
            ("RisingFactorial" | "FallingFactorial", [start, count]) => {
                let (mut greatest, count) = (self.lower(start)?, self.lower(count)?);
                if function == "RisingFactorial" {
                    let terms = vec![greatest, count, self.number(-1)?];
                    greatest = self.node(Op::Sum(terms), span)?;
                }
                let choices = self.binomial(greatest, count, span)?;
                Op::Product(vec![self.node(choices, span)?, self.factorial(count, span)?])
            }
            ("binomial", [above, below]) => {
                let (above, below) = (self.lower(above)?, self.lower(below)?);
                self.binomial(above, below, span)?
            }
            ("RootOf", [equation, letter, near @ ..])
                if let Some(letter) = letter.as_name()
                    && near.len() < 2 =>
            {
                return self.root(equation, letter, near.first(), span).map(Some);
            }
            _ => match self.of_divisors(function, arguments, span)? {
                Some(op) => op,
                None => return Ok(None),
            },
        };
        self.node(op, span).map(Some)
    }

    /// A function of which only the last argument may be a series.
    fn with_orders<'e>(
        &mut self,
        special: Special,
        mut arguments: impl DoubleEndedIterator<Item = &'e Expr>,
    ) -> Result<Op> {
        let point = arguments.next_back();
        let mut operands: Vec<Id> =
            arguments.map(|order| self.scalar(order)).collect::<Result<_>>()?;
        operands.extend(point.map(|point| self.lower(point)).transpose()?);
        Ok(Op::Special(special, operands))
    }

    fn minus(&mut self, left: Id, right: Id, span: Span) -> Result<Op> {
        Ok(Op::Sum(vec![left, self.times(Rat::from(-1), right, span)?]))
    }

    fn gamma(&mut self, point: Id, span: Span) -> Result<Id> {
        self.node(Op::Special(Special::Gamma, vec![point]), span)
    }

    fn shifted(&mut self, id: Id, by: i64, span: Span) -> Result<Id> {
        let by = self.number(by)?;
        self.node(Op::Sum(vec![id, by]), span)
    }

    fn factorial(&mut self, point: Id, span: Span) -> Result<Id> {
        if !self.graph[point].is_series {
            return self.node(Op::Discrete(Discrete::Factorial, vec![point]), span);
        }
        let next = self.shifted(point, 1, span)?;
        self.gamma(next, span)
    }

    fn binomial(&mut self, above: Id, below: Id, span: Span) -> Result<Op> {
        if !self.graph[above].is_series && !self.graph[below].is_series {
            return Ok(Op::Discrete(Discrete::Binomial, vec![above, below]));
        }
        let divisor = self.factorial(below, span)?;
        let mut factors = vec![self.power(divisor, -1, span)?];
        match self.graph.number(below).and_then(Rat::to_i64) {
            Some(..0) => return Ok(Op::Number(Rat::zero())),
            Some(count @ 0..=MAX_ORDER) => {
                for k in 0..count {
                    factors.push(self.shifted(above, -k, span)?);
                }
            }
            _ => {
                let rest = self.minus(above, below, span)?;
                let rest = self.node(rest, span)?;
                let divisor = self.factorial(rest, span)?;
                factors.extend([self.factorial(above, span)?, self.power(divisor, -1, span)?]);
            }
        }
        Ok(Op::Product(factors))
    }
}
