//! A recurrence that is not solved for its last term, as a rational function of that term.

use crate::evaluator::{Domain, Key, Memo, Operator, combine, evaluate, natural_power};
use crate::values::{Pass, each_term};
use genfun_expr::graph::{Big, Discrete, Graph, Id, Node, Op};
use genfun_expr::{Cause, Error, Result, Unknown};
use genfun_series::{Poly, Rat, RatFun, SeriesError};

/// The highest degree in the last term.
const MAX_DEGREE: usize = 256;

/// The domain of rational functions of one term of a sequence.
struct InLastTerm<'a> {
    pass: Pass<'a>,
    sequence: &'a Unknown,
    index: i64,
    /// The term must not be a root of these, even if they cancel.
    divisors: Vec<Poly>,
    memo: Memo<RatFun>,
}

/// The only rational term at `index` for which a sequence's equation holds at n.
pub(super) fn solve_for_term<'a>(
    pass: Pass<'a>,
    sequence: &'a Unknown,
    index: i64,
    n: i64,
) -> Result<Rat> {
    let mut domain =
        InLastTerm { pass, sequence, index, divisors: Vec::new(), memo: Memo::default() };
    let condition = evaluate(&mut domain, sequence.equation.difference)?;
    let mut roots = condition.num().rational_roots();
    roots.retain(|root| domain.divisors.iter().all(|divisor| !divisor.eval(root).is_zero()));
    match &roots[..] {
        [only] => Ok(only.clone()),
        [] if condition.is_zero() => Err(Error::undefined("any value fits")),
        [] => {
            let name = &sequence.name;
            let message =
                format!("no rational value of {name}({index}) fits the recurrence at n = {n}");
            Err(Error::unsupported(message).help("check the initial values, or give this one too"))
        }
        several => Err(Error::undefined(format!("{} all fit", itertools::join(several, " and ")))),
    }
}

impl InLastTerm<'_> {
    fn is_last_term(&mut self, id: Id) -> bool {
        let Op::Coeff(series, index) = self.graph()[id].op else { return false };
        series == self.sequence.node
            && self.pass.number(index).is_ok_and(|at| at == self.index.into())
    }

    /// An exponent or a lower index, which must be an integer that does not depend on the term.
    fn count(&mut self, id: Id, operation: &str) -> Result<i64> {
        let count = evaluate(self, id)?.as_constant().and_then(|count| count.to_i64());
        count.ok_or_else(|| self.lacks(operation))
    }
}

impl<'a> AsMut<Pass<'a>> for InLastTerm<'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        &mut self.pass
    }
}

impl<'a> Domain<'a> for InLastTerm<'a> {
    type Value = RatFun;

    fn graph(&self) -> &'a Graph {
        self.pass.graph()
    }

    fn memo(&self) -> &Memo<RatFun> {
        &self.memo
    }

    fn lacks(&self, operation: &str) -> Error {
        let (name, index) = (&self.sequence.name, self.index);
        let message = format!(
            "the recurrence cannot be solved for {name}({index}), which is inside {operation}"
        );
        Error::unsupported(message)
            .help(format!("write it as {name}(n) = ..., with earlier terms on the right"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        self.pass.bindings.key_if_reused(node)
    }

    fn whole(&mut self, id: Id) -> Option<Result<RatFun>> {
        if self.is_last_term(id) {
            return Some(Ok(RatFun::x()));
        }
        let is_a_term = matches!(self.graph()[id].op, Op::Coeff(..));
        match self.pass.number(id) {
            Err(error) if error.cause == Cause::Circular && !is_a_term => None,
            number => Some(number.map(RatFun::constant)),
        }
    }

    fn number(&mut self, value: &Rat) -> Result<RatFun> {
        Ok(RatFun::constant(value.clone()))
    }

    fn add(&mut self, a: &RatFun, b: &RatFun) -> Result<RatFun> {
        Ok(a + b)
    }

    fn mul(&mut self, a: &RatFun, b: &RatFun) -> Result<RatFun> {
        let degree = a.degree() + b.degree();
        if degree > MAX_DEGREE {
            return Err(self.lacks(&format!("a power above {MAX_DEGREE}")));
        }
        self.pass.budget.afford_number((degree + 1) as f64 * (a.height() + b.height()) as f64)?;
        Ok(a * b)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<RatFun> {
        let exponent = self.count(exponent, "a root or an exponent")?;
        let mut base = evaluate(self, base)?;
        if exponent < 0 {
            if base.is_zero() {
                return Err(SeriesError::DivisionByZero.into());
            }
            self.divisors.push(base.num().clone());
            base = base.recip();
        }
        natural_power(self, &base, exponent.unsigned_abs())
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<RatFun> {
        let operation = "a function that is not rational";
        let (Discrete::Binomial, &[top, count]) = (function, arguments) else {
            return Err(self.lacks(operation));
        };
        let (count, top) = (self.count(count, operation)?, evaluate(self, top)?);
        if count < 0 {
            return Ok(RatFun::zero());
        } else if count > MAX_DEGREE as i64 {
            return Err(self.lacks(operation));
        }
        let factor = |j: i64| (&top - RatFun::constant(j.into())).scale(&Rat::new(1, j + 1));
        combine(self, Operator::Mul, 0..count, |_, j| Ok(factor(j)))
    }

    fn big(&mut self, big: &Big) -> Result<RatFun> {
        let range = self.pass.finite_range(big)?;
        each_term(self, big, range)
    }
}
