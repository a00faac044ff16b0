//! From which n on an expression in the letter n is what the input says.
//!
//! An expression forgets what has cancelled, and continues a factorial to where the input has no
//! value. So each operation notes here what it needs of its operands.

use genfun_calculus::{open_letters, past_zeros};
use genfun_expr::graph::Discrete;
use genfun_expr::{Error, Result, Special};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Symbol, Symbolic};

const N: Symbol = Symbol::Index;

/// The least n from which all operations so far have values, for generic parameters.
#[derive(Default)]
pub(crate) struct Range {
    pub from: i64,
    /// Whether an operation needs something of a value that is being solved for.
    pub rests_on_unknown: bool,
}

fn unknown_range(x: &Symbolic) -> Error {
    Error::unsupported(format!("it is not known for which n the functions of {x} have values"))
}

/// An n past which a polynomial with rational coefficients is positive, by Cauchy's bound.
fn positive_from(x: &Symbolic) -> Option<i64> {
    let coeffs: Option<Vec<Rat>> =
        x.as_polynomial(&N)?.coeffs().iter().map(Symbolic::as_rational).collect();
    let coeffs = coeffs?;
    let (lead, others) = coeffs.split_last().filter(|(lead, _)| lead.is_positive())?;
    let bound = match others {
        [offset] => -offset / lead,
        _ if others.iter().all(|c| !c.is_negative()) => Rat::zero(),
        _ => others.iter().map(|c| c.abs() / lead).max()? + Rat::one(),
    };
    bound.floor().to_i64()?.checked_add(1)
}

impl Range {
    fn note_unknown(&mut self, x: &Symbolic) {
        self.rests_on_unknown |= !open_letters(x).is_empty();
    }

    fn nonzero(&mut self, x: &Symbolic) -> Result<()> {
        self.note_unknown(x);
        self.from = past_zeros(x, self.from)?;
        Ok(())
    }

    /// Where a parameter decides the sign, the input is taken to have a value.
    fn positive(&mut self, x: &Symbolic) -> Result<()> {
        self.note_unknown(x);
        if !x.has(&N) || x.sign().is_some_and(|sign| sign.is_gt()) {
            return Ok(());
        } else if x.symbols() != [N] {
            let lead = x.as_polynomial(&N).and_then(|p| p.coeffs().last()?.sign());
            if lead.is_some_and(|sign| sign.is_lt()) {
                return Err(unknown_range(x));
            }
            // The parameters decide nothing at an n where their terms vanish.
            let has_parameter = |kernel: &Kernel| kernel.symbols().iter().any(|own| *own != N);
            let plain = x.collect(has_parameter).into_iter().filter(|part| part.0.is_empty());
            let decisive = x - plain.map(|part| part.1).sum::<Symbolic>();
            return [x, &decisive].into_iter().try_for_each(|own| self.nonzero(own));
        }
        let below = Symbolic::common_denominator(std::slice::from_ref(x));
        let cleared = x * &below * &below * Symbolic::symbol(&N).pow(&2.into())?;
        let from = positive_from(x).or_else(|| positive_from(&cleared));
        self.from = self.from.max(from.ok_or_else(|| unknown_range(x))?);
        self.nonzero(&below)
    }

    /// Keeps an argument of the gamma function away from its poles.
    fn off_poles(&mut self, x: &Symbolic) -> Result<()> {
        let is_whole = |x: &Symbolic| x.as_rational().is_some_and(|x| x.is_integer());
        match x.as_linear(&N) {
            Some((slope, offset)) if is_whole(&slope) && !is_whole(&offset) => Ok(()),
            _ => self.positive(x),
        }
    }

    pub(super) fn of_power(&mut self, base: &Symbolic, exponent: &Symbolic) -> Result<()> {
        if exponent.is_whole() { self.nonzero(base) } else { self.positive(base) }
    }

    pub(super) fn of_elementary(&mut self, function: Elementary, x: &Symbolic) -> Result<()> {
        use Elementary::*;
        self.note_unknown(x);
        match function {
            Exp | Sin | Cos | Sinh | Cosh | Tanh | Arctan | Arsinh => Ok(()),
            Log => self.positive(x),
            Tan | Arcsin | Artanh | Lambert => self.of_other(std::slice::from_ref(x)),
        }
    }

    pub(super) fn of_discrete(&mut self, function: Discrete, arguments: &[Symbolic]) -> Result<()> {
        arguments.iter().for_each(|x| self.note_unknown(x));
        let next = |x: &Symbolic| x + Symbolic::from(1);
        match (function, arguments) {
            (Discrete::Gamma, [x]) => self.off_poles(x),
            (Discrete::Factorial, [x]) => self.off_poles(&next(x)),
            (Discrete::Binomial, [upper, lower]) if lower.has(&N) => {
                [upper, lower, &(upper - lower)]
                    .into_iter()
                    .try_for_each(|x| self.off_poles(&next(x)))
            }
            (Discrete::Binomial, [upper, lower]) if lower.as_rational().is_none() => {
                self.off_poles(&next(upper))
            }
            (Discrete::Zeta, [x]) => self.positive(&(x - Symbolic::from(1))),
            _ => Ok(()),
        }
    }

    /// Any other function. It is not known where that has values, if n is in an argument.
    pub(super) fn of_other(&mut self, arguments: &[Symbolic]) -> Result<()> {
        arguments.iter().for_each(|x| self.note_unknown(x));
        arguments.iter().find(|x| x.has(&N)).map_or(Ok(()), |x| Err(unknown_range(x)))
    }

    pub(super) fn of_special(&mut self, function: Special, arguments: &[Symbolic]) -> Result<()> {
        match function {
            Special::Gamma | Special::Polygamma(_) => self.of_discrete(Discrete::Gamma, arguments),
            _ => self.of_other(arguments),
        }
    }
}
