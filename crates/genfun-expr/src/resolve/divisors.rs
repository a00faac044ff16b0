//! The totient, the Möbius function, and sums and products over divisors.

use super::Resolver;
use crate::graph::{Big, Discrete, Id, Op};
use crate::syntax::{DIVISOR_PRODUCT, DIVISOR_SUM};
use crate::{Arithmetic, Expr, Result, Span, letters};

fn arithmetic(function: Arithmetic, arguments: Vec<Id>) -> Op {
    Op::Discrete(Discrete::Arithmetic(function), arguments)
}

impl Resolver<'_> {
    /// Says so where a Greek letter is read as one of these functions, and not as a factor.
    pub(super) fn note_greek_function(&mut self, name: &str, function: &str) {
        let meaning = match function {
            _ if !letters::is_greek(name) => return,
            "totient" => "Euler's totient",
            "moebius" => "the Möbius function",
            "sigma" => "the sum of the divisors",
            _ => return,
        };
        self.notes.insert(format!("{name}(...) is {meaning}; for a product, write {name}*(...)"));
    }

    /// The call of one of these functions, unless there is none with this name and these arguments.
    pub(super) fn of_divisors(
        &mut self,
        function: &str,
        arguments: &[Expr],
        span: Span,
    ) -> Result<Option<Op>> {
        Ok(Some(match (function, arguments) {
            ("totient", [n]) => arithmetic(Arithmetic::Totient, vec![self.scalar(n)?]),
            ("moebius", [n]) => arithmetic(Arithmetic::Moebius, vec![self.scalar(n)?]),
            ("numdiv", [n]) => arithmetic(Arithmetic::DivisorCount, vec![self.scalar(n)?]),
            ("sigma", [n]) => self.over_divisors(false, n, span, |_, divisor| Ok(divisor))?,
            ("divisor_sigma", [n, power]) | ("DivisorSigma", [power, n]) => {
                let power = self.scalar(power)?;
                let term = |own: &mut Self, divisor| own.node(Op::Power(divisor, power), span);
                self.over_divisors(false, n, span, term)?
            }
            (DIVISOR_SUM | DIVISOR_PRODUCT, [body, letter, n])
                if let Some(letter) = letter.as_name() =>
            {
                let term = |own: &mut Self, divisor| {
                    own.with_bound(letter, divisor, |own| own.lower(body))
                };
                self.over_divisors(function == DIVISOR_PRODUCT, n, span, term)?
            }
            _ => return Ok(None),
        }))
    }

    /// A sum or product whose index counts the divisors of `n`, so that no other number is tried.
    fn over_divisors(
        &mut self,
        product: bool,
        n: &Expr,
        span: Span,
        term: impl FnOnce(&mut Self, Id) -> Result<Id>,
    ) -> Result<Op> {
        let (n, index) = (self.scalar(n)?, self.graph.counting_index());
        let place = self.node(Op::Index(index), span)?;
        let divisor = self.node(arithmetic(Arithmetic::Divisor, vec![n, place]), span)?;
        let count = self.node(arithmetic(Arithmetic::DivisorCount, vec![n]), span)?;
        let (from, body) = (self.number(1)?, term(self, divisor)?);
        Ok(Op::Big(Big { product, index, from, to: Some(count), body }))
    }
}
