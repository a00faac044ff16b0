//! Derivatives.

use crate::expanded::Expanded;
use crate::quotient::Divisors;
use crate::{Big, Kernel, Kind, Symbol, Symbolic, special};
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};

/// The derivative at x of a function that is a kernel there.
fn elementary_slope(function: Elementary, x: &Symbolic) -> Result<Symbolic> {
    use Elementary::*;
    let (one, inverse_root) = (Symbolic::from(1), Rat::new(-1, 2));
    match function {
        Exp => x.exp(),
        Log => x.recip(),
        Sin => x.elementary(Cos),
        Cos => Ok(-x.elementary(Sin)?),
        Arctan => (one + x * x).recip(),
        Arcsin => (one - x * x).pow(&inverse_root),
        Arsinh => (one + x * x).pow(&inverse_root),
        Lambert => x.elementary(Lambert).and_then(|w| w.over(&(x * (one + &w)))),
        Tan | Sinh | Cosh | Tanh | Artanh => unreachable!("these are written in other functions"),
    }
}

/// The derivative of `HPL(word, x)` in x.
fn polylog_slope(word: &[i8], x: &Symbolic) -> Result<Symbolic> {
    let divisor = match word[0] {
        0 => x.clone(),
        letter => Symbolic::from(1) - x.scale(&i32::from(letter).into()),
    };
    x.polylog(&word[1..])?.over(&divisor)
}

impl Kernel {
    /// The derivative of the logarithm of a kernel.
    fn logarithmic_derivative(&self, symbol: &Symbol) -> Result<Symbolic> {
        let slope = match self.kind() {
            Kind::Symbol(_) => 1.into(),
            Kind::Radicand(base) => return Ok(base.derivative(symbol)? * base.flipped_radicand()),
            Kind::Elementary(Elementary::Exp, x) => return x.derivative(symbol),
            Kind::Power(base, exponent) => {
                let of_base = exponent * base.derivative(symbol)? * base.flipped();
                let moved = exponent.derivative(symbol)?;
                return Ok(if moved.is_zero() { of_base } else { of_base + moved * base.log()? });
            }
            Kind::Elementary(f, x) => elementary_slope(*f, x)? * x.derivative(symbol)?,
            Kind::Polylog(word, x) => polylog_slope(word, x)? * x.derivative(symbol)?,
            Kind::Special(function, arguments) => {
                special::derivative(*function, arguments, symbol)?
            }
            Kind::Integral(integral) => integral.derivative(symbol)?,
            Kind::Big(big) if !big.to.has(symbol) => {
                let slope = big.term.derivative(symbol)?;
                if big.product {
                    let term = slope.over(&big.term)?;
                    return Symbolic::big(Big { product: false, term, ..big.clone() });
                }
                Symbolic::big(Big { term: slope, ..big.clone() })?
            }
            Kind::Harmonic(..) | Kind::Big(_) => {
                return Err(Error::unsupported("a sum has no derivative in its limit"));
            }
            Kind::Imaginary | Kind::Number(_) => 0.into(),
        };
        Ok(slope * Symbolic::monomial(vec![(self.clone(), (-1).into())]))
    }
}

/// The chain rule. `k d/dk` multiplies each term by its exponent of the kernel k.
fn of_sum(sum: &Expanded, symbol: &Symbol) -> Result<Symbolic> {
    let through = |kernel: &Kernel| {
        let weighted = sum.terms().filter_map(|(monomial, c)| {
            let weight = c * &monomial.iter().find(|power| power.0 == *kernel)?.1;
            Some((monomial, weight))
        });
        let weighted = Symbolic::whole(Expanded::from_terms(&weighted.collect::<Vec<_>>()));
        Ok(weighted * kernel.logarithmic_derivative(symbol)?)
    };
    sum.kernels().filter(|kernel| kernel.has(symbol)).map(through).sum()
}

impl Symbolic {
    /// The derivative in a letter.
    pub fn derivative(&self, symbol: &Symbol) -> Result<Symbolic> {
        let over = |divisors: Divisors| Symbolic::unchanged(Rat::one().into(), divisors);
        let mut terms = vec![of_sum(self.num(), symbol)? * over(self.divisors().clone())];
        for (divisor, &count) in self.divisors() {
            let slope = of_sum(divisor, symbol)?.scale(&-Rat::from(count));
            terms.push(self * (slope * over([(divisor.clone(), 1)].into())));
        }
        Ok(terms.into_iter().sum())
    }
}
