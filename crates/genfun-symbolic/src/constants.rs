//! To and from the real constants, which know the values of functions and their signs.

use crate::expanded::Expanded;
use crate::{Kernel, Kind, Symbolic};
use genfun_analytic::{Constant, Enclosure, Part};
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use std::collections::BTreeMap;

fn out_of_reach() -> Error {
    Error::unsupported("a value with complex parameters is out of reach")
}

fn power_of_kernel((kernel, exponent): &(Kernel, Rat)) -> Result<Constant> {
    match kernel.kind() {
        Kind::Number(atom) => atom.pow(exponent),
        Kind::Radicand(base) => base.to_constant()?.pow(exponent),
        Kind::Imaginary => Err(Error::unsupported("this value is not real")),
        _ if kernel.symbols().is_empty() => Err(out_of_reach()),
        _ => Err(Error::unsupported("this value has a parameter")
            .help("give each parameter a value, as in --at a=1/2")),
    }
}

fn of_sum(sum: &Expanded) -> Result<Constant> {
    let term = |(monomial, c): (Vec<_>, Rat)| {
        Ok(monomial.iter().map(power_of_kernel).product::<Result<Constant>>()?.scale(&c))
    };
    sum.terms().map(term).sum()
}

fn enclose_power((kernel, exponent): &(Kernel, Rat)) -> Option<Enclosure> {
    let base = match kernel.kind() {
        Kind::Imaginary => Enclosure::imaginary(),
        Kind::Special(function, arguments) => {
            let whole =
                arguments.iter().nth_back(1).and_then(|order| order.as_rational()?.to_i64());
            let arguments = arguments.iter().map(Symbolic::enclosure);
            Enclosure::special(*function, &arguments.collect::<Option<Vec<_>>>()?, whole)?
        }
        _ => return None,
    };
    Some(base.pow(exponent.to_i64()?))
}

/// A rectangle around a sum without letters.
pub(crate) fn enclose(sum: &Expanded) -> Option<Enclosure> {
    let (mut known, mut total) = (BTreeMap::new(), Enclosure::real(&0.into()));
    for (monomial, coefficient) in sum.collect(|kernel| !kernel.is_real()) {
        let mut term = Enclosure::real(&of_sum(&coefficient).ok()?);
        for power in monomial {
            term = term * known.entry(power).or_insert_with_key(enclose_power).clone()?;
        }
        total = total + term;
    }
    Some(total)
}

impl Symbolic {
    /// The number pi.
    pub fn pi() -> Result<Symbolic> {
        Symbolic::constant(&Constant::pi())
    }

    /// A rectangle around an expression without letters, if one is found.
    pub fn enclosure(&self) -> Option<Enclosure> {
        self.divisors().iter().try_fold(enclose(self.num())?, |value, (divisor, &count)| {
            Some(value * enclose(divisor)?.pow(-(count as i64)))
        })
    }

    /// A real constant.
    pub fn constant(value: &Constant) -> Result<Symbolic> {
        let power = |(part, exponent): (Part, Rat)| match part {
            Part::Base(base) => Symbolic::constant(&base)?.formal_power(&exponent),
            Part::Atom(atom) => Symbolic::kernel(Kind::Number(atom)).formal_power(&exponent),
        };
        let term = |(c, parts): (Rat, Vec<_>)| {
            Ok(parts.into_iter().map(power).product::<Result<Symbolic>>()?.scale(&c))
        };
        value.parts().into_iter().map(term).sum()
    }

    /// The real constant that it is. It fails if it has a letter or the imaginary unit.
    pub fn to_constant(&self) -> Result<Constant> {
        let mut value = of_sum(self.num())?;
        for (divisor, &count) in self.divisors() {
            value = value * of_sum(divisor)?.pow(&-Rat::from(count))?;
        }
        Ok(value)
    }

    /// The real constant that it is, if it is one.
    pub(crate) fn as_constant(&self) -> Option<Result<Constant>> {
        (self.is_constant() && self.is_real()).then(|| self.to_constant())
    }

    /// The real and the imaginary part, unless the imaginary unit is in a denominator or in a
    /// function.
    pub fn real_and_imaginary(&self) -> Result<(Symbolic, Symbolic)> {
        if self.kernels().iter().any(Kernel::is_opaque) {
            return Err(out_of_reach());
        }
        let mut parts = self.powers_of(&Kernel::new(Kind::Imaginary))?;
        let [re, im] = [0, 1].map(|power| parts.remove(&power.into()).unwrap_or_default());
        Ok((re, im))
    }
}
