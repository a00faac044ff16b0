//! Values of the special functions and of Lambert's W.

use super::{Atom, Constant};
use crate::closed::{Exact, closed_form, infinite, not_real, polygamma_steps};
use crate::numeric::{Ball, functions, with_enough_precision};
use genfun_expr::graph::Discrete;
use genfun_expr::{Error, Result, Special};
use genfun_series::{Elementary, Int, Rat};
use itertools::Itertools;
use std::cmp::Ordering;

/// The largest order of a function that is no finite sum, in size.
const MAX_ORDER: i64 = 20_000;
/// The highest derivative of `psi`.
const MAX_DERIVATIVE: u32 = 999;
/// The largest whole shift that is taken out of the argument of `psi`.
const MAX_SHIFT: u64 = 10_000;
/// W is sought among the multiples of a logarithm with a factor up to this.
const MAX_MULTIPLE: i32 = 16;
/// The most bits that are added to a precision for the length of the arguments.
const MAX_ARGUMENT_BITS: u64 = 4096;

impl Exact for Constant {
    fn real(value: Constant) -> Result<Constant> {
        Ok(value)
    }

    fn function(function: Special, arguments: &[Constant]) -> Result<Constant> {
        Constant::special(function, arguments)
    }

    fn mapped(&self, function: Elementary) -> Result<Constant> {
        self.elementary(function)
    }

    fn raised(&self, exponent: &Constant) -> Result<Constant> {
        self.power(exponent)
    }

    fn rational(&self) -> Option<Rat> {
        self.as_rational()
    }

    fn known_sign(&self) -> Option<Ordering> {
        self.sign()
    }
}

/// The derivative of this order of `psi` above 0 and up to 1, where it is known (DLMF 5.4, 5.15).
fn known_polygamma(order: u32, x: &Rat) -> Result<Option<Constant>> {
    let log =
        |p: i32, halves: i32| Constant::atom(Atom::LogPrime(p.into())).scale(&Rat::new(halves, 2));
    let logs = match (order, x.den().to_i64()) {
        (1.., Some(den @ (1 | 2))) => {
            let odd_terms = Rat::from(den).pow(i64::from(order) + 1) - Rat::from(den - 1);
            let factor = Rat::from(Int::factorial(order.into())) * Rat::sign_power(order.into());
            return Ok(Some(Constant::zeta(order as i32 + 1).scale(&-(factor * odd_terms))));
        }
        (0, Some(1)) => return Ok(Some(-Constant::euler())),
        (0, Some(2)) => log(2, 4),
        (0, Some(3)) => log(3, 3),
        (0, Some(4)) => log(2, 6),
        (0, Some(6)) => log(2, 4) + log(3, 3),
        _ => return Ok(None),
    };
    let (cos, sin) = Constant::pi().scale(x).cos_sin();
    let cotangent = Constant::pi().scale(&Rat::new(1, 2)) * cos * sin.recip()?;
    Ok(Some(-(Constant::euler() + logs + cotangent)))
}

fn polygamma(order: u32, x: &Constant) -> Result<Constant> {
    let function = Special::Polygamma(order);
    let atom = |x: Constant| Constant::atom(Atom::Special(function, vec![x]));
    if order > MAX_DERIVATIVE {
        return Err(Error::limit(format!("psi has at most {MAX_DERIVATIVE} derivatives")));
    }
    let Some(value) = x.as_rational() else { return Ok(atom(x.clone())) };
    if value.is_integer() && !value.is_positive() {
        return Err(infinite(function));
    }
    let is_short = |shift: &i64| shift.unsigned_abs() <= MAX_SHIFT / (u64::from(order) + 1);
    let Some(shift) = (value.ceil() - Int::one()).to_i64().filter(is_short) else {
        return Ok(atom(x.clone()));
    };
    let start = value - Rat::from(shift);
    let known = known_polygamma(order, &start)?.unwrap_or_else(|| atom(start.clone().into()));
    Ok(known + polygamma_steps(order, &Constant::from(start), shift)?)
}

/// Fails if an order is too large to compute with.
pub(super) fn afford_orders(orders: &[Constant]) -> Result<()> {
    if orders.iter().all(|order| order.ball(64).magnitude() <= (MAX_ORDER as f64).log2() + 1e-5) {
        return Ok(());
    }
    Err(Error::limit(format!("an order of a special function is above {MAX_ORDER} in size")))
}

/// The last order, if it is an integer.
pub(super) fn whole_order(orders: &[Constant]) -> Option<i64> {
    orders.last()?.as_rational()?.to_i64()
}

/// A function of constants, with the working precision that it needs.
pub(super) fn ball_of(arguments: &[Constant], prec: u64, f: impl Fn(&[Ball]) -> Ball) -> Ball {
    // A long argument may be that close to a singular point.
    let longest = arguments.iter().map(Constant::height).max().unwrap_or(0);
    let extra = longest.min(MAX_ARGUMENT_BITS) / 64 * 64;
    with_enough_precision(prec, |working| {
        f(&arguments.iter().map(|x| x.ball(working + extra)).collect_vec())
    })
}

/// The value of the atom of a special function.
pub(super) fn special_ball(function: Special, arguments: &[Constant], prec: u64) -> Ball {
    let last = arguments.len() - 1;
    let whole = whole_order(&arguments[..last]);
    ball_of(arguments, prec, |all| functions::value(function, &all[..last], whole, &all[last]))
}

impl Constant {
    /// Whether a value of a special function is one of its atoms.
    pub(super) fn has_special_value(&self) -> bool {
        self.factors().any(|(atom, _)| matches!(atom, Atom::Special(..)))
    }

    /// The same number, written as an integer if it is one.
    pub fn settled(&self) -> Result<Constant> {
        let nearest = || self.precisions().find_map(|prec| self.ball(prec).near_integer());
        let nearest = if self.as_rational().is_some() { None } else { nearest() };
        let Some(nearest) = nearest.map(Constant::from) else { return Ok(self.clone()) };
        let gap = (self - &nearest).certain_sign("the distance of an argument from an integer")?;
        Ok(if gap.is_eq() { nearest } else { self.clone() })
    }

    /// A special function, with as many arguments as it takes.
    ///
    /// ```
    /// use genfun_analytic::Constant;
    /// use genfun_expr::Special;
    ///
    /// let value = Constant::special(Special::BesselJ, &[0.into(), 1000.into()])?;
    /// assert_eq!(value.to_expr(Some(10))?.to_string(), "0.02478668615");
    /// # Ok::<(), genfun_expr::Error>(())
    /// ```
    pub fn special(function: Special, arguments: &[Constant]) -> Result<Constant> {
        use Special::*;
        let arguments: Vec<Constant> = arguments.iter().map(Constant::settled).try_collect()?;
        if let Some(value) = closed_form(function, &arguments)? {
            return Ok(value);
        }
        let (x, orders) = arguments.split_last().expect("a function has a point");
        let side = |of: i32| (x - Constant::from(of)).certain_sign("the argument of a function");
        let atom = |x: Constant| Constant::atom(Atom::Special(function, [orders, &[x]].concat()));
        afford_orders(orders)?;
        match function {
            Abs => Ok(x.scale(&(side(0)? as i32).into())),
            Arcosh if side(1)?.is_lt() => Err(not_real(function)),
            Arcosh => (x + (x * x - Constant::from(1)).sqrt()?).log(),
            LowerLambert => x.lambert(true),
            Gamma => Constant::discrete(Discrete::Gamma, &arguments),
            Zeta => Constant::discrete(Discrete::Zeta, &arguments),
            Polygamma(order) => polygamma(order, x),
            Erf | Erfi | Si if side(0)?.is_lt() => Ok(-atom(-x)),
            Hypergeometric(upper) if 2 * upper > orders.len() + 1 => {
                Err(Error::unsupported("this hypergeometric series diverges"))
            }
            Hypergeometric(upper) if 2 * upper > orders.len() && side(1)?.is_eq() => {
                Err(Error::unsupported("the value of this hypergeom at 1 is out of reach"))
            }
            _ => Ok(atom(x.clone())),
        }
    }

    /// Numbers w for which `w exp(w)` may be this constant, by how it is written.
    fn lambert_candidates(&self) -> Vec<Constant> {
        let mut candidates = Vec::new();
        if let Some((powers, _)) = self.terms().next() {
            let exponent = |(atom, times): (&Atom, &Rat)| match atom {
                Atom::Exp(x) => x.scale(times),
                _ => 0.into(),
            };
            candidates.push(powers.iter().map(exponent).sum());
        }
        let is_log = |atom: &&Atom| matches!(atom, Atom::LogPrime(_) | Atom::Log(_));
        if let Some((powers, c)) = self.terms().find(|term| term.0.keys().any(|atom| is_log(&atom)))
        {
            let count = powers.keys().filter(is_log).count();
            let unit = if count == 1 { self.scale(&c.recip()) } else { 0.into() };
            candidates.extend((-MAX_MULTIPLE..=MAX_MULTIPLE).map(|k| unit.scale(&k.into())));
        }
        candidates
    }

    /// Lambert's W on its principal or its lower branch.
    pub(super) fn lambert(&self, is_lower: bool) -> Result<Constant> {
        let branch_point = -Constant::from(-1).exp()?;
        let gap = (self - branch_point).certain_sign("the distance of W's argument from -1/e")?;
        match (gap, self.certain_sign("the argument of Lambert's W")?) {
            (Ordering::Equal, _) => return Ok((-1).into()),
            (Ordering::Less, _) => return Err(not_real(Special::LowerLambert)),
            (_, Ordering::Greater) if is_lower => return Err(not_real(Special::LowerLambert)),
            (_, Ordering::Equal) => return Ok(0.into()),
            _ => {}
        }
        let atom = Constant::atom(Atom::Lambert(is_lower, self.clone()));
        let is_value = |w: &Constant| {
            let side = if is_lower { Ordering::Less } else { Ordering::Greater };
            !(w - &atom).ball(64).is_nonzero()
                && (w + Constant::from(1)).sign() == Some(side)
                && w.exp().is_ok_and(|power| (w * power - self).zero_test().is_yes())
        };
        Ok(self.lambert_candidates().into_iter().find(is_value).unwrap_or(atom))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constant::testing::{assert_vanishes, digits, number, special};
    use genfun_expr::Cause;
    use genfun_expr::Special::*;

    #[test]
    fn psi_at_fractions_has_the_value_of_stirlings_series() {
        let points = ["1", "7/2", "-5/3", "3/4", "13/6", "2/5"];
        for (order, x) in (0..3).cartesian_product(points) {
            let series = functions::value(Polygamma(order), &[], None, &number(x).ball(200));
            let gap = special(Polygamma(order), x).unwrap().ball(200) - series;
            assert!(gap.magnitude() < -150.0, "{order} {x}");
        }
    }

    #[test]
    fn the_precision_rises_until_cancellation_is_made_up_for() {
        assert_eq!(digits(&special(BesselJ, "1000 1001").unwrap()), "0.048812603750263179940");
        assert_eq!(digits(&special(BesselK, "0 120").unwrap()), "8.7635680998255777221e-54");
    }

    #[test]
    fn a_hidden_integer_is_seen_to_be_a_pole() {
        let (cos, sin) = number("1").cos_sin();
        let hidden = -(&cos * &cos + &sin * &sin);
        for function in [Gamma, Polygamma(0)] {
            let error = Constant::special(function, std::slice::from_ref(&hidden)).unwrap_err();
            assert_eq!(error.cause, Cause::NoValue);
        }
    }

    #[test]
    fn a_zero_without_a_proof_stays_unknown() {
        // This is a multiple of cos(pi/2), by DLMF 14.5.14.
        assert_eq!(special(LegendreQ, "1 -1/2 1/2").unwrap().sign(), None);
    }

    #[test]
    fn lamberts_function_is_exact_where_its_argument_shows_the_value() {
        let log = number("2").log().unwrap();
        let point = log.scale(&Rat::new(-1, 2));
        assert_vanishes(point.lambert(false).unwrap() + &log);
        assert_vanishes(point.lambert(true).unwrap() + log.scale(&2.into()));
        assert_eq!((number("3") * number("3").exp().unwrap()).lambert(false).unwrap(), number("3"));
        assert!(number("-1").lambert(false).is_err() && number("1").lambert(true).is_err());
    }
}
