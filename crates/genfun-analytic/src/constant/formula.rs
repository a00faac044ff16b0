//! Real functions of one variable, as expressions whose roots are constants.

use super::Constant;
use super::polylog::polylog_ball;
use super::print::polylog_call;
use super::special::{afford_orders, whole_order};
use crate::numeric::newton::{Smooth, lambert};
use crate::numeric::{Ball, Complex, functions};
use genfun_expr::{Error, Expr, Result, Special};
use genfun_series::{Elementary, Poly, Rat};
use itertools::Itertools;
use std::sync::Arc;

/// The most operations of a formula.
const MAX_SIZE: usize = 5000;
/// The most intervals that are looked at to rule out a zero.
const MAX_INTERVALS: usize = 400;
/// The bits with which that is done.
const PRECISION: u64 = 128;
/// The highest degree and the most bits to which a polynomial is multiplied out.
const MAX_POLYNOMIAL: (u64, u64) = (200, 100_000);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Operation {
    Variable,
    Constant(Constant),
    Sum(Formula, Formula),
    Product(Formula, Formula),
    Power(Formula, Formula),
    Elementary(Elementary, Formula),
    Polylog(Vec<i8>, Formula),
    Special(Special, Vec<Constant>, Formula),
}

/// An expression in one real variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Formula {
    size: usize,
    operation: Arc<Operation>,
}

/// The values and the slopes of a function on an interval.
type Jet = (Ball, Ball);

fn elementary_jet(function: Elementary, x: &Ball) -> Jet {
    use Elementary::*;
    let one = x.like(1);
    let hyperbolic = || ((x.exp() + (-x).exp()).doubled(-1), (x.exp() - (-x).exp()).doubled(-1));
    let arctan = |x: Ball| Complex { re: one.clone(), im: x }.log().im;
    let (above, below) = (&one + x * x, (&one - x) * (&one + x));
    match function {
        Exp => (x.exp(), x.exp()),
        Log => (x.if_positive().log(), one / x),
        Sin => (x.cos_sin().1, x.cos_sin().0),
        Cos => (x.cos_sin().0, -x.cos_sin().1),
        Tan => (x.cos_sin().1 / x.cos_sin().0, x.cos_sin().0.pow(&(-2).into())),
        Sinh => (hyperbolic().1, hyperbolic().0),
        Cosh => hyperbolic(),
        Tanh => (hyperbolic().1 / hyperbolic().0, hyperbolic().0.pow(&(-2).into())),
        Arcsin => (arctan(x / below.sqrt()), &one / below.sqrt()),
        Arctan => (arctan(x.clone()), &one / above),
        Arsinh => ((x + above.sqrt()).log(), one / above.sqrt()),
        Artanh => (((&one + x) / (&one - x)).if_positive().log().doubled(-1), one / below),
        Lambert => (lambert(false, x), one / (x + x / lambert(false, x))),
    }
}

impl Formula {
    fn new(operation: Operation, operands: &[&Formula]) -> Result<Formula> {
        let size = 1 + operands.iter().map(|operand| operand.size).sum::<usize>();
        if size > MAX_SIZE {
            return Err(Error::fixed_limit("the number of operations in `RootOf`", MAX_SIZE));
        }
        Ok(Formula { size, operation: Arc::new(operation) })
    }

    /// The variable.
    pub fn variable() -> Formula {
        Formula { size: 1, operation: Arc::new(Operation::Variable) }
    }

    /// A constant function.
    pub fn constant(value: Constant) -> Formula {
        Formula { size: 1, operation: Arc::new(Operation::Constant(value)) }
    }

    /// The sum.
    pub fn plus(&self, other: &Formula) -> Result<Formula> {
        let (a, b) = (self.max(other), self.min(other));
        Formula::new(Operation::Sum(a.clone(), b.clone()), &[a, b])
    }

    /// The product.
    pub fn times(&self, other: &Formula) -> Result<Formula> {
        let (a, b) = (self.min(other), self.max(other));
        Formula::new(Operation::Product(a.clone(), b.clone()), &[a, b])
    }

    /// A real power.
    pub fn power(&self, exponent: &Formula) -> Result<Formula> {
        Formula::new(Operation::Power(self.clone(), exponent.clone()), &[self, exponent])
    }

    /// An elementary function of it.
    pub fn elementary(&self, function: Elementary) -> Result<Formula> {
        Formula::new(Operation::Elementary(function, self.clone()), &[self])
    }

    /// A harmonic polylogarithm of it.
    pub fn polylog(&self, word: &[i8]) -> Result<Formula> {
        Formula::new(Operation::Polylog(word.to_vec(), self.clone()), &[self])
    }

    /// A special function of it.
    pub fn special(&self, function: Special, orders: Vec<Constant>) -> Result<Formula> {
        afford_orders(&orders)?;
        Formula::new(Operation::Special(function, orders, self.clone()), &[self])
    }

    fn as_rational(&self) -> Option<Rat> {
        if let Operation::Constant(value) = &*self.operation { value.as_rational() } else { None }
    }

    /// The polynomial that it is, if that is small and has rational coefficients.
    pub(super) fn as_polynomial(&self) -> Option<Poly> {
        let is_small = |p: &Poly, times: u64| {
            (p.degree() as u64).saturating_mul(times) <= MAX_POLYNOMIAL.0
                && p.height().saturating_mul(times) <= MAX_POLYNOMIAL.1
        };
        let p = match &*self.operation {
            Operation::Variable => Poly::x(),
            Operation::Sum(a, b) => a.as_polynomial()? + b.as_polynomial()?,
            Operation::Product(a, b) => a.as_polynomial()? * b.as_polynomial()?,
            Operation::Power(base, exponent) => {
                let count = u64::try_from(exponent.as_rational()?.to_i64()?).ok()?;
                base.as_polynomial().filter(|base| is_small(base, count))?.pow(count)
            }
            _ => Poly::constant(self.as_rational()?),
        };
        is_small(&p, 1).then_some(p)
    }

    /// The exact value at a point.
    pub(super) fn at(&self, x: &Constant) -> Result<Constant> {
        match &*self.operation {
            Operation::Variable => Ok(x.clone()),
            Operation::Constant(value) => Ok(value.clone()),
            Operation::Sum(a, b) => Ok(a.at(x)? + b.at(x)?),
            Operation::Product(a, b) => Ok(a.at(x)? * b.at(x)?),
            Operation::Power(base, exponent) => base.at(x)?.power(&exponent.at(x)?),
            Operation::Elementary(function, a) => a.at(x)?.elementary(*function),
            Operation::Polylog(word, a) => Constant::polylog(word, &a.at(x)?),
            Operation::Special(function, orders, a) => {
                Constant::special(*function, &[&orders[..], &[a.at(x)?]].concat())
            }
        }
    }

    /// Whether the language can write it.
    pub(super) fn is_exact(&self) -> bool {
        use Operation::*;
        match &*self.operation {
            Variable => true,
            Constant(value) => value.is_exact(),
            Sum(a, b) | Product(a, b) | Power(a, b) => a.is_exact() && b.is_exact(),
            Elementary(_, a) | Polylog(_, a) => a.is_exact(),
            Special(_, orders, a) => a.is_exact() && orders.iter().all(|order| order.is_exact()),
        }
    }

    /// The expression, with this one for the variable.
    pub(super) fn to_expr(&self, x: &Expr) -> Expr {
        match &*self.operation {
            Operation::Variable => x.clone(),
            Operation::Constant(value) => value.exact(),
            Operation::Sum(a, b) => Expr::sum([a.to_expr(x), b.to_expr(x)]),
            Operation::Product(a, b) => Expr::product([a.to_expr(x), b.to_expr(x)]),
            Operation::Power(base, exponent) => base.to_expr(x).raised(exponent.to_expr(x)),
            Operation::Elementary(function, a) => Expr::call(function.name(), [a.to_expr(x)]),
            Operation::Polylog(word, a) => polylog_call(word, a.to_expr(x)),
            Operation::Special(function, orders, a) => {
                function.call(orders.iter().map(Constant::exact).chain([a.to_expr(x)]).collect())
            }
        }
    }

    /// Whether intervals show that it has a value other than 0 from 0 up to a point.
    pub fn has_no_zero_up_to(&self, point: &Constant) -> bool {
        let end = point.ball(PRECISION);
        // Each part of the way has its middle and the logarithm of its radius, as shares of it.
        let mut pending = vec![(end.like(1).doubled(-1), -1)];
        for _ in 0..MAX_INTERVALS {
            let Some((middle, size)) = pending.pop() else { return true };
            if !self.value(&(middle.widened((size - 1) as f64) * &end)).is_nonzero() {
                let quarter = end.like(1).doubled(size - 1);
                pending.extend([&middle - &quarter, middle + quarter].map(|x| (x, size - 1)));
            }
        }
        false
    }

    fn jet(&self, x: &Ball) -> Jet {
        let chained = |inner: &Formula, outer: &dyn Fn(&Ball) -> Jet| {
            let (point, inner_slope) = inner.jet(x);
            let (value, slope) =
                if point.is_bounded() { outer(&point) } else { (point, x.like(0)) };
            (value, slope * inner_slope)
        };
        let (value, slope) = match &*self.operation {
            Operation::Variable => (x.clone(), x.like(1)),
            Operation::Constant(value) => (value.ball(x.precision()), x.like(0)),
            Operation::Sum(a, b) => {
                let (a, b) = (a.jet(x), b.jet(x));
                (a.0 + b.0, a.1 + b.1)
            }
            Operation::Product(a, b) => {
                let (a, b) = (a.jet(x), b.jet(x));
                (&a.0 * &b.0, a.0 * b.1 + a.1 * b.0)
            }
            Operation::Power(base, k) if let Some(k) = k.as_rational().filter(Rat::is_integer) => {
                chained(base, &|y| (y.pow(&k), y.pow(&(&k - Rat::one())) * y.like(k.clone())))
            }
            Operation::Power(base, exponent) => {
                let (y, p) = (base.jet(x), exponent.jet(x));
                let value = y.0.power(&p.0);
                (value.clone(), value * (p.1 * y.0.log() + p.0 * y.1 / y.0))
            }
            Operation::Elementary(function, a) => chained(a, &|y| elementary_jet(*function, y)),
            Operation::Polylog(word, a) => chained(a, &|y| {
                let divisor = if word[0] == 0 {
                    y.clone()
                } else {
                    y.like(1) - y * y.like(i32::from(word[0]))
                };
                (polylog_ball(word, y), polylog_ball(&word[1..], y) / divisor)
            }),
            Operation::Special(function, orders, a) => chained(a, &|y| {
                let balls = orders.iter().map(|order| order.ball(x.precision())).collect_vec();
                let at =
                    |f: fn(_, &_, _, &_) -> Ball| f(*function, &balls[..], whole_order(orders), y);
                (at(functions::value), at(functions::slope))
            }),
        };
        if value.is_bounded() { (value, slope) } else { (value.clone(), value) }
    }
}

impl Smooth for Formula {
    fn value(&self, x: &Ball) -> Ball {
        self.jet(x).0
    }

    fn slope(&self, x: &Ball) -> Ball {
        self.jet(x).1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constant::testing::number;

    #[test]
    fn values_and_slopes_on_intervals_match_the_exact_values() {
        use Elementary::*;
        let x = Formula::variable();
        let square = x.times(&x).unwrap();
        let all =
            [Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Arcsin, Arctan, Arsinh, Artanh, Lambert];
        let others = [
            x.power(&x),
            square.polylog(&[0, 1]),
            square.polylog(&[-1, 1]),
            square.special(Special::Erf, Vec::new()),
        ];
        let (here, step) = (number("2/3"), Constant::from(Rat::from(2).pow(-100)));
        for formula in all.map(|f| square.elementary(f)).into_iter().chain(others) {
            let formula = formula.and_then(|f| f.plus(&x)).unwrap();
            let exact = |x: &Constant| formula.at(x).unwrap().ball(300);
            let (value, slope) = formula.jet(&here.ball(300));
            let quotient = (exact(&(&here + &step)) - exact(&here)).doubled(100);
            assert!((value - exact(&here)).magnitude() < -200.0, "{formula:?}");
            assert!((slope - quotient).magnitude() < -80.0, "{formula:?}");
        }
    }

    #[test]
    fn outside_the_domain_there_is_no_slope() {
        let log = Formula::variable().elementary(Elementary::Log).unwrap();
        assert!(!log.slope(&number("-1").ball(100)).is_bounded());
    }
}
