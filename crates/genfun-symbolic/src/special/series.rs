//! Special functions of a series.

use super::hypergeometric::from_coefficients;
use super::{as_integer, at, gamma, half, not_real, plus, singular};
use crate::series::z;
use crate::{Puiseux, Symbol, Symbolic, Window};
use genfun_analytic::closed_form;
use genfun_expr::Special::{self, *};
use genfun_expr::{Error, Result};
use genfun_series::{Rat, SeriesError};

/// Stands for the point of a function.
pub(super) const LETTER: Symbol = Symbol::Unknown(u32::MAX - 1);

pub(super) fn letter() -> Symbolic {
    Symbolic::symbol(&LETTER)
}

/// An expression in [`LETTER`] at a series.
pub(super) fn put_in(f: &Symbolic, x: &Puiseux, window: Window) -> Result<Puiseux> {
    f.series_at(&LETTER, x, window)
}

/// The function at `centre + z`, from its derivatives.
fn taylor(
    function: Special,
    orders: &[Symbolic],
    centre: &Symbolic,
    window: Window,
) -> Result<Puiseux> {
    let (mut f, mut coeffs) =
        (at(function, orders, &letter())?, vec![at(function, orders, centre)?]);
    for k in 1..window.width {
        f = window.dot(&[(&f.derivative(&LETTER)?, &Rat::new(1, k).into())], window.width)?;
        window.meter.take_steps(f.term_count() as u64)?;
        coeffs.push(f.substitute(&LETTER, centre)?);
    }
    Ok(from_coefficients(coeffs))
}

/// The same number, written as an integer if it is one.
fn settled(x: Symbolic) -> Result<Symbolic> {
    match x.as_constant() {
        Some(value) if x.as_rational().is_none() => Symbolic::constant(&value?.settled()?),
        None if x.zero_test().is_yes() => Ok(0.into()),
        _ => Ok(x),
    }
}

fn order_of(function: Special, order: &Puiseux) -> Result<Symbolic> {
    match order.as_constant() {
        Some(order) => settled(order),
        None if order.known_part().as_constant().is_some() => Err(SeriesError::Precision.into()),
        None => Err(Error::unsupported(format!("{} has no series in an order", function.name()))),
    }
}

/// What has the sign of a polynomial in `log(z)`, for z just above 0.
fn at_large_logarithm(c: &Symbolic) -> Result<Symbolic> {
    if !c.has(&Symbol::Variable) {
        return Ok(c.clone());
    }
    let powers = c.powers_of(&z().log()?.kernels()[0])?;
    let is_plain = powers.iter().all(|(k, own)| k.is_integer() && !own.has(&Symbol::Variable));
    match powers.last_key_value() {
        Some((k, own)) if is_plain && own.zero_test().is_no() => {
            Ok(if k.num().is_odd() { -own } else { own.clone() })
        }
        _ => Err(Error::unsupported("the sign of this function of the logarithm is not known")),
    }
}

impl Puiseux {
    /// A special function, with as many arguments as it takes. All but the last are constant.
    pub fn special(function: Special, arguments: &[Puiseux], window: Window) -> Result<Puiseux> {
        let (x, orders) = arguments.split_last().expect("a function has a point");
        let orders =
            orders.iter().map(|order| order_of(function, order)).collect::<Result<Vec<_>>>()?;
        if let Some(point) = x.as_constant() {
            return at(function, &orders, &point).map(Puiseux::constant);
        }
        let is_real =
            orders.iter().chain(x.terms().iter().map(|own| &own.1)).all(Symbolic::is_real);
        if !is_real && !matches!(function, Hypergeometric(_)) {
            return Err(not_real(function));
        } else if let Some(simpler) = closed_form(function, &[&orders[..], &[letter()]].concat())? {
            return put_in(&simpler, x, window);
        }
        match function {
            Abs => x.abs(),
            Arcosh => x.arcosh(window),
            EllipticK | EllipticE => {
                let first = if function == EllipticK { half() } else { -half() };
                let [a, b, c] = [first, half(), 1.into()].map(Puiseux::constant);
                if x.around(function.name())?
                    .0
                    .as_rational()
                    .is_none_or(|m| !m.is_zero() && !m.is_one())
                {
                    return x.by_local_series(function, &orders, window);
                }
                // 19.5.1 and 19.5.2.
                let series = Puiseux::special(Hypergeometric(2), &[a, b, c, x.clone()], window)?;
                Ok(series.scale(&(Symbolic::pi()? * half())))
            }
            _ => x.by_local_series(function, &orders, window),
        }
    }

    /// The function, from its series at the constant term.
    fn by_local_series(
        &self,
        function: Special,
        orders: &[Symbolic],
        window: Window,
    ) -> Result<Puiseux> {
        let (centre, h) = self.around(function.name())?;
        let centre = settled(centre)?;
        if centre.is_zero()
            && let Some(series) = singular::at_zero(function, orders, &h, window)?
        {
            return Ok(series);
        }
        let local = match (function, as_integer(&centre)) {
            (Gamma, _) => gamma::gamma(&centre, window)?,
            (Polygamma(order), _) => gamma::polygamma(order, &centre, window)?,
            (LowerLambert, _) => return h.lambert_branch(&centre, true, window),
            (Hypergeometric(upper), Some(1)) if 2 * upper == orders.len() + 1 => {
                return singular::at_one(orders, &h.scale(&(-1).into()), window);
            }
            (LegendreP | LegendreQ, Some(1 | -1)) => {
                let x = h.add(&Puiseux::constant(centre));
                return singular::legendre(function, &orders[0], &orders[1], &x, window);
            }
            _ => taylor(function, orders, &centre, window)?,
        };
        local.compose(&h, window)
    }

    /// The absolute value.
    pub(super) fn abs(&self) -> Result<Puiseux> {
        self.check_ordered()?;
        let trimmed = self.trimmed()?;
        let Some((_, first)) = trimmed.terms().first() else { return Ok(trimmed) };
        let size = at_large_logarithm(first)?;
        Ok(trimmed.scale(&at(Abs, &[], &size)?.over(&size)?))
    }

    fn arcosh(&self, window: Window) -> Result<Puiseux> {
        let root = || self.mul(self, window)?.sub(&Puiseux::number(1)).power(&half(), window);
        if self.centred()?.is_none() {
            return self.add(&root()?).log(window);
        }
        let start = at(Arcosh, &[], &self.around("arcosh")?.0)?;
        self.by_slope(start, &Puiseux::number(1).div(&root()?, window)?, window)
    }

    /// The principal or the lower branch of Lambert's W at `centre + self`.
    pub(crate) fn lambert_branch(
        &self,
        centre: &Symbolic,
        is_lower: bool,
        window: Window,
    ) -> Result<Puiseux> {
        let w = match is_lower {
            true => at(LowerLambert, &[], centre)?,
            false => centre.elementary(genfun_series::Elementary::Lambert)?,
        };
        if !plus(&w, 1).is_zero() {
            return self.lambert(centre, &w, window);
        }
        // With W = u - 1, the distance from -1/e is (1 + (u - 1) exp(u))/e. The branch fixes the sign of u.
        let (one, sign) = (Puiseux::number(1), Symbolic::from(Rat::sign_power(is_lower.into())));
        let u = Puiseux::variable().scale(&sign);
        let image = u.sub(&one).mul(&u.exp(window)?, window)?.add(&one);
        let size = image.revert(window)?.compose(&self.scale(&Symbolic::from(1).exp()?), window)?;
        Ok(size.scale(&sign).sub(&one))
    }
}
