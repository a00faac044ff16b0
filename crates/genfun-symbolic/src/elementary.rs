//! The exponential, the logarithm, the circular and hyperbolic functions, and polylogarithms.

use crate::power::Signed;
use crate::trigonometry::{MAX_MULTIPLE, Turn, added, multiplied};
use crate::{Kernel, Kind, Symbolic};
use genfun_analytic::Constant;
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};
use itertools::Itertools;

/// The number whose logarithm a kernel is.
fn antilogarithm(kernel: &Kernel) -> Option<Symbolic> {
    match kernel.kind() {
        Kind::Elementary(Elementary::Log, x) => Some(x.clone()),
        Kind::Number(atom) => atom.exp().ok()?.as_rational().map(Symbolic::from),
        _ => None,
    }
}

/// `sqrt(1 + x^2)`.
fn hypotenuse(x: &Symbolic) -> Result<Symbolic> {
    (Symbolic::from(1) + x * x).pow(&Rat::new(1, 2))
}

/// The cosine and the sine of one term of an angle, if they are algebraic in its parts.
fn algebraic_turn(c: &Rat, rest: &Symbolic) -> Result<Option<Turn>> {
    let is_whole = c.to_i64().is_some_and(|count| count.abs() <= MAX_MULTIPLE);
    let turn = match rest.as_function().filter(|_| is_whole) {
        Some((Elementary::Arctan, x)) => {
            hypotenuse(&x)?.recip().map(|cos| (cos.clone(), cos * x))?
        }
        Some((Elementary::Arcsin, x)) => ((Symbolic::from(1) - &x * &x).pow(&Rat::new(1, 2))?, x),
        _ if *rest == Symbolic::pi()? => {
            return rest.scale(c).cos_sin().map(Some);
        }
        _ => return Ok(None),
    };
    multiplied(turn, c).map(Some)
}

impl Symbolic {
    /// The function and its argument, if it is the kernel of an elementary function.
    fn as_function(&self) -> Option<(Elementary, Symbolic)> {
        let (monomial, _) = self.as_term().filter(|term| term.1.is_one())?;
        let (kernel, exponent) = monomial.into_iter().exactly_one().ok()?;
        match kernel.kind() {
            Kind::Elementary(function, x) if exponent.is_one() => Some((*function, x.clone())),
            _ => None,
        }
    }

    fn function(&self, function: Elementary) -> Symbolic {
        Symbolic::kernel(Kind::Elementary(function, self.clone()))
    }

    /// An odd function, with the sign of its argument taken out.
    fn odd_function(&self, function: Elementary) -> Symbolic {
        match self.num().unit().is_negative() {
            true => -(-self).function(function),
            false => self.function(function),
        }
    }

    /// An elementary function.
    pub fn elementary(&self, function: Elementary) -> Result<Symbolic> {
        use Elementary::*;
        if let Some(value) = self.as_constant() {
            return Symbolic::constant(&value?.elementary(function)?);
        }
        let (one, half) = (Symbolic::from(1), Rat::new(1, 2));
        match function {
            Exp => self.exp(),
            Log => self.log(),
            Cos => Ok(self.cos_sin()?.0),
            Sin => Ok(self.cos_sin()?.1),
            Tan => self.cos_sin().and_then(|(cos, sin)| sin.over(&cos)),
            Cosh => Ok((self.exp()? + (-self).exp()?).scale(&half)),
            Sinh => Ok((self.exp()? - (-self).exp()?).scale(&half)),
            Tanh => self.elementary(Sinh)?.over(&self.elementary(Cosh)?),
            _ if !self.is_real() => {
                Err(Error::unsupported(format!("the argument of {} is not real", function.name())))
            }
            Artanh => Ok(((&one + self).log()? - (&one - self).log()?).scale(&half)),
            Arctan | Arcsin | Arsinh => Ok(self.odd_function(function)),
            Lambert => Ok(self.function(function)),
        }
    }

    /// The exponential, as the product over the terms of the partial fractions.
    pub fn exp(&self) -> Result<Symbolic> {
        let (re, im) = self.real_and_imaginary()?;
        let size: Symbolic = re
            .summands()
            .into_iter()
            .map(|(c, rest)| rest.exp_of_term(&c))
            .product::<Result<_>>()?;
        if im.is_zero() {
            return Ok(size);
        }
        let (cos, sin) = im.cos_sin()?;
        Ok(size * (cos + sin * Symbolic::imaginary()))
    }

    /// The exponential of c times one real term.
    fn exp_of_term(&self, c: &Rat) -> Result<Symbolic> {
        if let Some(value) = self.as_constant() {
            return Symbolic::constant(&value?.scale(c).exp()?);
        } else if let Some((Elementary::Arsinh, x)) = self.as_function()
            && c.is_integer()
        {
            return (hypotenuse(&x)? + x).pow(c);
        }
        let powers = self.num().terms().flat_map(|term| term.0).filter(|power| power.1.is_one());
        let logarithms = powers.filter_map(|power| Some((antilogarithm(&power.0)?, power.0)));
        // Of two logarithms, that with letters gives the base.
        match logarithms.max_by_key(|(base, _)| base.symbols().len()) {
            Some((base, log)) => {
                base.power(&(self * Symbolic::monomial(vec![(log, (-1).into())])).scale(c))
            }
            None => self.function(Elementary::Exp).formal_power(c),
        }
    }

    /// The logarithm, as the sum over the positive factors and the rest.
    pub fn log(&self) -> Result<Symbolic> {
        if let Some(value) = self.as_constant() {
            return Symbolic::constant(&value?.log()?);
        } else if self.is_certain_zero("the argument of a logarithm")? {
            return Err(Error::no_value("the logarithm of 0 is not defined"));
        }
        let Signed { positive, other } = self.signed()?;
        let of_positive =
            |(base, exponent): (Symbolic, Rat)| Ok(base.log_of_positive_factor()?.scale(&exponent));
        let rest = match other {
            Some((base, _)) if base.is_constant() => base.log()?,
            Some((base, exponent)) => base.function(Elementary::Log).scale(&exponent),
            None => 0.into(),
        };
        Ok(positive.into_iter().map(of_positive).sum::<Result<Symbolic>>()? + rest)
    }

    fn log_of_positive_factor(&self) -> Result<Symbolic> {
        let single = self.as_term().filter(|term| term.1.is_one());
        let single = single.and_then(|term| term.0.into_iter().exactly_one().ok());
        match single.as_ref().map(|(kernel, exponent)| (kernel.kind(), exponent)) {
            _ if self.is_constant() => self.log(),
            Some((Kind::Elementary(Elementary::Exp, x), times)) => Ok(x.scale(times)),
            Some((Kind::Power(base, x), times)) => Ok(base.log()? * x.scale(times)),
            _ => Ok(self.function(Elementary::Log)),
        }
    }

    /// The cosine and the sine.
    pub fn cos_sin(&self) -> Result<(Symbolic, Symbolic)> {
        if let Some(value) = self.as_constant() {
            let (cos, sin) = value?.cos_sin();
            return Ok((Symbolic::constant(&cos)?, Symbolic::constant(&sin)?));
        } else if !self.is_real() {
            let (turned, half) = (self * Symbolic::imaginary(), Rat::new(1, 2));
            let (up, down) = (turned.exp()?.scale(&half), (-turned).exp()?.scale(&half));
            return Ok((&up + &down, (down - up) * Symbolic::imaginary()));
        }
        for (c, rest) in self.terms() {
            if let Some(turn) = algebraic_turn(&c, &rest)? {
                return Ok(added(&turn, &(self - rest.scale(&c)).cos_sin()?));
            }
        }
        let size = if self.num().unit().is_negative() { -self } else { self.clone() };
        Ok((size.function(Elementary::Cos), self.odd_function(Elementary::Sin)))
    }

    /// `HPL(word, self)`, for a word that does not end in 0.
    pub fn polylog(&self, word: &[i8]) -> Result<Symbolic> {
        if let Some(value) = self.as_constant() {
            return Symbolic::constant(&Constant::polylog(word, &value?)?);
        }
        match word {
            _ if !self.is_real() => Err(Error::unsupported("this polylogarithm is not real")),
            [] => Ok(1.into()),
            &[letter] => {
                let letter = Rat::from(i32::from(letter));
                Ok((Symbolic::from(1) - self.scale(&letter)).log()?.scale(&-letter))
            }
            _ => Ok(Symbolic::kernel(Kind::Polylog(word.to_vec(), self.clone()))),
        }
    }
}
