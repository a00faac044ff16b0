//! The functions that add generators. Their arguments have been checked on the series.

use super::{Element, Generator, Kind, Monomial, Tower, limit_of_tower, too_large};
use genfun_algebra::Additive;
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Budget, Elementary, Poly, Rat, RatFun, Series, SeriesError};

/// The highest degree of an algebraic equation.
const MAX_ROOT_DEGREE: usize = 24;

/// The irreducible factors of a rational function that are 1 at 0, with their exponents.
fn unit_factors(f: &RatFun, budget: Budget) -> Result<Vec<(Poly, Rat)>> {
    let mut factors = Vec::new();
    for (poly, sign) in [(f.num(), 1), (f.den(), -1)] {
        let found = poly.factors_within(budget).map_err(limit_of_tower)?;
        for (p, count) in found.into_iter().filter(|(p, _)| p.valuation() == 0) {
            factors.push((p.scale(&p.coeff(0).recip()), Rat::from(sign * count as i64)));
        }
    }
    Ok(factors)
}

impl Tower {
    /// The place of a generator, which is added with what `make` gives unless it is there.
    fn place(
        &mut self,
        kind: Kind,
        make: impl FnOnce(&Tower) -> Result<(Element, Series)>,
    ) -> Result<usize> {
        if let Some(place) = self.generators.iter().position(|generator| generator.kind == kind) {
            return Ok(place);
        }
        let (slope, series) = make(self)?;
        self.generators.push(Generator { kind, slope, series });
        Ok(self.generators.len() - 1)
    }

    /// `f'/f`.
    fn logarithmic_derivative(&self, f: &Element) -> Result<Element> {
        self.mul(&self.derivative(f)?, &self.inverse(f)?)
    }

    fn radical(&mut self, base: Element, exponent: Rat) -> Result<Element> {
        let place = self.place(Kind::Radical(base.clone()), |tower| {
            Ok((tower.logarithmic_derivative(&base)?, tower.series(&base)?))
        })?;
        self.reduce(Monomial::single(place, exponent), RatFun::one())
    }

    /// The one term of `f`, if its generators are radicals and exponentials.
    fn as_product<'a>(&self, f: &'a Element) -> Option<(&'a Monomial, &'a RatFun)> {
        f.0.iter().next().filter(|_| {
            f.0.len() == 1
                && self.kinds(f).all(|kind| matches!(kind, Kind::Radical(_) | Kind::Exp(_)))
        })
    }

    /// A rational power, on the branch that series take.
    pub fn power(&mut self, f: &Element, exponent: &Rat) -> Result<Element> {
        if exponent.is_integer() {
            return self.integer_power(f, exponent);
        } else if f.is_written_zero() && exponent.is_negative() {
            return Err(SeriesError::DivisionByZero.into());
        } else if f.is_written_zero() {
            return Ok(Element::default());
        }
        let (c, valuation, unit) = self.normalise(f)?;
        let shift = (exponent * Rat::from(valuation))
            .to_i64()
            .filter(|shift| shift.unsigned_abs() <= super::MAX_DEGREE as u64)
            .ok_or_else(too_large)?;
        let mut result =
            Element::from(RatFun::x().pow(shift).scale(&self.budget().power(&c, exponent)?));
        let Some((monomial, coefficient)) = self.as_product(&unit) else {
            if !self.is_algebraic(&unit) {
                return Err(Error::unsupported(
                    "it takes a root of a function that is not algebraic",
                ));
            }
            let root = self.radical(unit, exponent.clone())?;
            return self.mul(&result, &root);
        };
        for (factor, count) in unit_factors(coefficient, self.budget())? {
            let root = self.radical(RatFun::from(factor).into(), count * exponent)?;
            result = self.mul(&result, &root)?;
        }
        self.mul(&result, &self.reduce(monomial.scaled(exponent), RatFun::one())?)
    }

    /// The integral from 0.
    pub fn integral(&mut self, f: &Element) -> Result<Element> {
        let Some(rational) = f.as_rational() else { return self.new_integral(f) };
        let (poly, rest) = rational.num().div_rem(rational.den());
        let (primitive, mut rest) = RatFun::new(rest, rational.den().clone()).hermite();
        let primitive = Element::from(primitive + RatFun::from(poly.integral()));
        let mut sum =
            self.sub(&primitive, &Element::constant(self.series(&primitive)?.constant_term()?))?;
        for (factor, _) in unit_factors(&rest.den().clone().into(), self.budget())? {
            // A residue that is the same at all roots of a factor belongs to its logarithm.
            let below = rest.den().div_exact(&factor) * factor.derivative();
            let residue = below
                .inverse_mod(&factor)
                .and_then(|inverse| (inverse * rest.num()).div_rem(&factor).1.as_constant());
            if let Some(residue) = residue {
                rest -= RatFun::new(factor.derivative().scale(&residue), factor.clone());
                let logarithm = self.log_of_factor(factor)?;
                sum = self.add(&sum, &logarithm.scale(&residue))?;
            }
        }
        let rest = self.new_integral(&rest.into())?;
        self.add(&sum, &rest)
    }

    fn new_integral(&mut self, f: &Element) -> Result<Element> {
        let Some(scale) = f.0.values().next().map(|c| c.num().leading()) else {
            return Ok(Element::default());
        };
        let f = f.scale(&scale.recip());
        let place = self.place(Kind::Integral(f.clone()), |tower| {
            Ok((f.clone(), tower.series(&f)?.integral()?))
        })?;
        Ok(Element::generator(place, Rat::one()).scale(&scale))
    }

    fn log_of_factor(&mut self, p: Poly) -> Result<Element> {
        let make = |tower: &Tower| {
            Ok((
                RatFun::new(p.derivative(), p.clone()).into(),
                Series::from(p.clone()).apply(Elementary::Log, tower.budget())?,
            ))
        };
        Ok(Element::generator(self.place(Kind::Log(p.clone()), make)?, Rat::one()))
    }

    fn exp(&mut self, f: &Element) -> Result<Element> {
        let (mut result, mut rest) = (Element::constant(1), f.clone());
        for (monomial, c) in &f.0 {
            if let (Some((&place, exponent)), 1, Some(c)) =
                (monomial.iter().next(), monomial.len(), c.as_constant())
                && let (Kind::Log(p), true) = (self.kind(place), exponent.is_one())
            {
                let power = self.radical(RatFun::from(p.clone()).into(), c)?;
                result = self.mul(&result, &power)?;
                rest.0.remove(monomial);
            }
        }
        let Some(scale) = rest.0.values().next().map(|c| c.num().leading()) else {
            return Ok(result);
        };
        let argument = rest.scale(&scale.recip());
        let slope = self.algebraic_slope(&argument, "exp")?;
        let place = self.place(Kind::Exp(argument.clone()), |tower| {
            Ok((slope, tower.series(&argument)?.apply(Elementary::Exp, tower.budget())?))
        })?;
        self.mul(&result, &Element::generator(place, scale))
    }

    /// The derivative of an argument, which must be algebraic for the function to be D-finite.
    fn algebraic_slope(&self, argument: &Element, function: &str) -> Result<Element> {
        let slope = self.derivative(argument)?;
        if self.is_algebraic(&slope) {
            Ok(slope)
        } else {
            Err(Error::unsupported(format!(
                "it applies {function} to a function that is not algebraic"
            )))
        }
    }

    /// The place of the sine, which the cosine follows.
    fn sine(&mut self, argument: &Element) -> Result<usize> {
        let (slope, series, next) = (
            self.algebraic_slope(argument, "sin or cos")?,
            self.series(argument)?,
            self.generators.len(),
        );
        let times = |place: usize| {
            let generator = Monomial::single(place, Rat::one());
            Element(slope.terms().map(|(own, c)| (own.plus(&generator), c.clone())).collect())
        };
        let (sine, cosine) = (
            series.apply(Elementary::Sin, self.budget())?,
            series.apply(Elementary::Cos, self.budget())?,
        );
        let place = self.place(Kind::Sin(argument.clone()), |_| Ok((times(next + 1), sine)))?;
        self.place(Kind::Cos(argument.clone()), |_| Ok((times(next).negated(), cosine)))?;
        Ok(place)
    }

    /// An elementary function.
    pub fn apply(&mut self, function: Elementary, f: &Element) -> Result<Element> {
        use Elementary::*;
        let half = Rat::new(1, 2);
        let mut integral_over = |sign: i32, exponent: Rat| {
            let base = self.add(&Element::constant(1), &self.mul(f, f)?.scale(&sign.into()))?;
            let weight = self.power(&base, &-exponent)?;
            self.integral(&self.mul(&weight, &self.derivative(f)?)?)
        };
        match function {
            _ if f.is_written_zero() && function != Log => {
                Ok(Element::constant(function.central_value()))
            }
            Arcsin => integral_over(-1, half),
            Arsinh => integral_over(1, half),
            Arctan => integral_over(1, Rat::one()),
            Artanh => integral_over(-1, Rat::one()),
            Exp => self.exp(f),
            Log => self.integral(&self.logarithmic_derivative(f)?),
            Sin | Cos => {
                Ok(Element::generator(self.sine(f)? + usize::from(function == Cos), Rat::one()))
            }
            Sinh | Cosh => {
                let (rising, falling) = (self.exp(f)?, self.exp(&f.negated())?);
                Ok(if function == Sinh {
                    self.sub(&rising, &falling)
                } else {
                    self.add(&rising, &falling)
                }?
                .scale(&half))
            }
            Tan | Tanh | Lambert => Err(Error::unsupported(format!(
                "{} satisfies no linear differential equation",
                function.name()
            ))),
        }
    }

    /// The harmonic polylogarithm of a word at an algebraic argument.
    pub fn polylogarithm(&mut self, word: &[i32], argument: &Element) -> Result<Element> {
        let slope = self.derivative(argument)?;
        word.iter().rev().try_fold(Element::constant(1), |inner, &letter| {
            let divisor = if letter == 0 {
                argument.clone()
            } else {
                self.sub(&Element::constant(1), &argument.scale(&letter.into()))?
            };
            self.integral(&self.mul(&self.mul(&inner, &slope)?, &self.inverse(&divisor)?)?)
        })
    }

    /// The root of `y^2 = constant + linear y` that has this series.
    fn quadratic_root(
        &mut self,
        constant: &Element,
        linear: &Element,
        series: &Series,
    ) -> Result<Element> {
        let centre = linear.scale(&Rat::new(1, 2));
        let square = self.add(&self.mul(&centre, &centre)?, constant)?;
        if square.is_written_zero() {
            return Ok(centre);
        }
        // The square root starts with a positive term, so the first term of the offset decides.
        let root = self.power(&square, &Rat::new(1, 2))?;
        let offset = series.sub(&self.series(&centre)?, self.budget());
        let first = offset.leading().map_err(|_| {
            Error::undecided("the two roots of its equation agree in too many terms")
        })?;
        if first.is_negative() { self.sub(&centre, &root) } else { self.add(&centre, &root) }
    }

    /// The root of `sum(coeffs[i] y^i) = 0` that has this series.
    pub fn root(&mut self, coeffs: &[Element], series: &Series) -> Result<Element> {
        let (leading, lower) =
            coeffs.split_last().filter(|parts| parts.1.len() <= MAX_ROOT_DEGREE).ok_or_else(
                || Error::fixed_limit("the degree of an algebraic equation", MAX_ROOT_DEGREE),
            )?;
        let unit = self.inverse(leading)?.negated();
        let lower: Vec<Element> =
            lower.iter().map(|c| self.mul(c, &unit)).collect::<Result<_>>()?;
        match &lower[..] {
            [value] => return Ok(value.clone()),
            [constant, linear] => return self.quadratic_root(constant, linear, series),
            _ if !lower.iter().all(|c| self.is_algebraic(c)) => {
                return Err(Error::unsupported(
                    "its equation has coefficients that are not algebraic",
                ));
            }
            _ => {}
        }
        let (place, degree) = (self.generators.len(), lower.len());
        self.generators.push(Generator {
            kind: Kind::Root(lower.clone()),
            slope: Element::default(),
            series: series.clone(),
        });
        // Implicit differentiation: y' = sum(c[i]' y^i)/(d y^(d-1) - sum(i c[i] y^(i-1))).
        let power = |exponent: usize| Element::generator(place, exponent.into());
        let (mut above, mut below) = (Element::default(), power(degree - 1).scale(&degree.into()));
        for (i, c) in lower.iter().enumerate() {
            self.add_to(&mut above, &self.mul(&self.derivative(c)?, &power(i))?)?;
            let weight = c.scale(&-Rat::from(i));
            self.add_to(&mut below, &self.mul(&weight, &power(i.saturating_sub(1)))?)?;
        }
        self.generators[place].slope = self.mul(&above, &self.inverse(&below)?)?;
        Ok(Element::generator(place, Rat::one()))
    }

    /// The solution `y(inner)` of `sum(coeffs[k] y^(k)) = right` that has this series. The
    /// coefficients and the right side have `inner` put in already.
    pub fn solution(
        &mut self,
        coeffs: &[Element],
        right: &Element,
        inner: &RatFun,
        series: &Series,
    ) -> Result<Element> {
        let (leading, lower) = coeffs.split_last().ok_or_else(too_large)?;
        let (unit, chain) = (self.inverse(leading)?, Element::from(inner.derivative()));
        let lower: Vec<Element> =
            lower.iter().map(|c| self.mul(c, &unit)).collect::<Result<_>>()?;
        let mut top = self.mul(right, &unit)?;
        if lower.is_empty() {
            return Ok(top);
        } else if !lower.iter().all(|c| self.is_algebraic(c)) {
            return Err(Error::unsupported("its equation has coefficients that are not algebraic"));
        } else if let ([c], true) = (&lower[..], top.is_written_zero()) {
            // Without this closed form, a generator of its own serves as well.
            match self.hyperexponential(&self.mul(c, &chain)?.negated(), series) {
                Err(error) if error.cause != Cause::Cancelled => {}
                found => return found,
            }
        }
        let (first, mut series) = (self.generators.len(), series.clone());
        for _ in &lower {
            let next = series.derivative()?.div(&self.series(&chain)?, self.budget())?;
            self.generators.push(Generator {
                kind: Kind::Solution,
                slope: Element::default(),
                series: std::mem::replace(&mut series, next),
            });
        }
        let derivative = |k: usize| Element::generator(first + k, Rat::one());
        for (k, c) in lower.iter().enumerate() {
            top = self.sub(&top, &self.mul(c, &derivative(k))?)?;
        }
        for k in 0..lower.len() {
            self.generators[first + k].slope = self
                .mul(&if k + 1 < lower.len() { derivative(k + 1) } else { top.clone() }, &chain)?;
        }
        Ok(derivative(0))
    }

    /// The function with this logarithmic derivative that starts as the series does.
    fn hyperexponential(&mut self, slope: &Element, series: &Series) -> Result<Element> {
        let (c, valuation) = (series.leading()?, series.valuation());
        let exponent =
            self.integral(&self.sub(slope, &RatFun::x().recip().scale(&valuation.into()).into())?)?;
        let unit = self.exp(&exponent)?;
        self.mul(&unit, &RatFun::x().pow(valuation).scale(&c).into())
    }
}
