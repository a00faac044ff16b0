//! The numbers that constants are polynomials in.

use super::Constant;
use super::polylog::polylog_ball;
use super::root::Root;
use super::solution::Solution;
use super::special::{ball_of, special_ball};
use crate::numeric::number::{Definition, Number};
use crate::numeric::{Ball, Complex, newton, special};
use genfun_expr::Special;
use genfun_polylog::words::Word;
use genfun_series::{Int, Rat};
use std::sync::Arc;

/// A real number that is not taken apart. Its definition is its identity, and gives it to any
/// precision.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Atom {
    /// A prime, or a large number that is left whole, with an exponent between 0 and 1.
    Prime(Int),
    Euler,
    Pi,
    LogPrime(Int),
    Zeta(i32),
    /// `Li(k, 1/2)`.
    HalfPolylog(i32),
    /// The gamma function between 0 and 1.
    Gamma(Rat),
    /// A positive constant, under a power that is not multiplied out.
    Positive(Constant),
    Exp(Constant),
    Log(Constant),
    Cos(Constant),
    Sin(Constant),
    Arctan(Constant),
    /// A harmonic polylogarithm between -1 and 1, or a classical one below 1.
    Polylog(Vec<i8>, Constant),
    /// A special function where it has no closed form.
    Special(Special, Vec<Constant>),
    /// Lambert's W, with whether its lower branch is meant.
    Lambert(bool, Constant),
    Root(Arc<Root>),
    /// The solution of a differential equation at a point. It has no name in the language.
    Solution(Arc<Solution>, Constant),
    /// The end of a solution of a polynomial system. It has no name in the language.
    Flow(Arc<super::flow::End>),
    /// A derivative of `log(Gamma(x))`. It has no name in the language.
    Polygamma(u32, Rat),
    /// The limit of a strictly nested sum. It has no name in the language.
    EulerSum(Word),
    /// The square of the absolute value of a root. Like the next two, it has no name.
    Norm(Number),
    Re(Number),
    Im(Number),
}

impl Atom {
    /// The constants that it is a function of.
    pub(super) fn arguments(&self) -> &[Constant] {
        use Atom::*;
        match self {
            Positive(x) | Exp(x) | Log(x) | Cos(x) | Sin(x) | Arctan(x) => std::slice::from_ref(x),
            Polylog(_, x) | Lambert(_, x) | Solution(_, x) => std::slice::from_ref(x),
            Special(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// Whether it is positive by its definition.
    pub(super) fn is_positive(&self) -> bool {
        use Atom::*;
        matches!(self, Prime(_) | Euler | Pi | LogPrime(_) | Zeta(_) | HalfPolylog(_))
            || matches!(self, Gamma(_) | Positive(_) | Exp(_) | Norm(_))
    }

    /// Whether the language can write it.
    pub(super) fn has_name(&self) -> bool {
        use Atom::*;
        match self {
            Polygamma(..) | EulerSum(_) | Norm(_) | Re(_) | Im(_) | Solution(..) => false,
            Flow(_) => false,
            Root(root) => root.has_name(),
            _ => self.arguments().iter().all(Constant::is_exact),
        }
    }

    /// Whether its value takes as many terms of a series as it has bits.
    pub(super) fn is_costly(&self) -> bool {
        use Atom::*;
        match self {
            Euler | Zeta(_) | HalfPolylog(_) | Gamma(_) | Flow(_) => true,
            Polylog(..) | Polygamma(..) | EulerSum(_) | Special(..) | Solution(..) => true,
            Root(root) => root.polynomial().is_none(),
            Re(x) | Im(x) => matches!(x.definition(), Definition::Coefficient(..)),
            _ => self.arguments().iter().any(Constant::is_costly),
        }
    }

    pub(super) fn ball(&self, prec: u64) -> Ball {
        let integer = |value: &Int| Ball::rational(&value.clone().into(), prec);
        match self {
            Atom::Prime(p) => integer(p),
            Atom::Euler => -special::log_gamma(1, &Rat::one(), prec),
            Atom::Pi => Ball::pi(prec),
            Atom::LogPrime(p) => integer(p).log(),
            Atom::Zeta(k) => special::zeta(*k as u32, prec),
            Atom::HalfPolylog(k) => -special::at_half(&special::integral_letters(&[*k]), prec),
            Atom::Gamma(x) => special::log_gamma(0, x, prec).exp(),
            Atom::Positive(x) => x.ball(prec),
            Atom::Exp(x) => x.ball(prec).exp(),
            Atom::Log(x) => x.ball(prec).log(),
            Atom::Cos(x) => Complex::from(x.ball(prec)).cos_sin().0.re,
            Atom::Sin(x) => Complex::from(x.ball(prec)).cos_sin().1.re,
            Atom::Arctan(x) => Complex { re: integer(&Int::one()), im: x.ball(prec) }.log().im,
            Atom::Polylog(word, _) => {
                ball_of(self.arguments(), prec, |x| polylog_ball(word, &x[0]))
            }
            Atom::Special(function, arguments) => special_ball(*function, arguments, prec),
            Atom::Lambert(is_lower, _) => {
                ball_of(self.arguments(), prec, |x| newton::lambert(*is_lower, &x[0]))
            }
            Atom::Root(root) => root.ball(prec),
            Atom::Solution(solution, x) => solution.ball(x, prec),
            Atom::Flow(flow) => flow.ball(prec),
            Atom::Polygamma(order, x) => special::log_gamma(*order, x, prec),
            Atom::EulerSum(word) => special::euler_sum(word, prec),
            Atom::Norm(x) => x.ball(prec).norm(),
            Atom::Re(x) => x.ball(prec).re,
            Atom::Im(x) => x.ball(prec).im,
        }
    }
}
