//! Letters that stay near a point, where expressions in them have signs.
//!
//! `sqrt(x^2)` is x near 2 and -x near -2, and `log(x - 1)` is real only near the first. So a
//! variable of a differential equation carries its point, and every rule that needs a sign asks
//! there.

use crate::{Symbol, Symbolic};
use genfun_expr::Result;
use genfun_series::Rat;
use itertools::Itertools;
use std::cmp::Ordering;
use std::sync::Arc;

/// So many derivatives are looked at for the sign of what vanishes at a home.
const TELLING_DERIVATIVES: usize = 4;

/// Where a letter stays.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Home {
    /// The point. It may have parameters.
    pub point: Symbolic,
    /// The sign of the letter minus the point, or `Equal` if it may have either.
    pub side: Ordering,
}

impl Symbol {
    /// A letter with this name and this home.
    pub fn local(name: &str, point: Symbolic, side: Ordering) -> Symbol {
        Symbol::Local(name.into(), Arc::new(Home { point, side }))
    }

    /// A letter just above a point.
    pub fn above(name: &str, point: Symbolic) -> Symbol {
        Symbol::local(name, point, Ordering::Greater)
    }

    /// A letter for the values of an expression in letters that have homes.
    pub fn for_values_of(name: &str, value: &Symbolic) -> Result<Symbol> {
        let point = value.at_home()?;
        let side = (value - &point).sign().unwrap_or(Ordering::Equal);
        Ok(Symbol::local(name, point, side))
    }

    /// Whether it stays near a point.
    pub fn has_home(&self) -> bool {
        matches!(self, Symbol::Variable | Symbol::Local(..) | Symbol::Bound(..))
    }

    /// Where it stays.
    pub fn home(&self) -> Option<Home> {
        match self {
            Symbol::Variable => Some(Home { point: 0.into(), side: Ordering::Greater }),
            Symbol::Local(_, home) | Symbol::Bound(_, home) => Some(Home::clone(home)),
            _ => None,
        }
    }
}

impl Home {
    /// The value at a small distance, on the right side.
    pub(crate) fn nearby(&self, distance: Rat) -> Symbolic {
        &self.point + Symbolic::from(if self.side.is_lt() { -distance } else { distance })
    }
}

impl Symbolic {
    /// The value where each letter with a home is at its point. No limit is taken.
    pub fn at_home(&self) -> Result<Symbolic> {
        let point = |symbol: Symbol| symbol.home().map(|home| (symbol, home.point));
        self.substitute_all(&self.symbols().into_iter().filter_map(point).collect_vec())
    }

    /// The only letter in it that has a home, unless that is z.
    fn only_local(&self) -> Option<Symbol> {
        let symbols = self.symbols().into_iter().filter(Symbol::has_home);
        symbols.exactly_one().ok().filter(|symbol| *symbol != Symbol::Variable)
    }

    /// The sign near the homes, from the value there or else from the first derivative that is
    /// not 0.
    pub(crate) fn sign_near_home(&self) -> Option<Ordering> {
        let mut derivative = self.clone();
        for order in 0..=TELLING_DERIVATIVES {
            let sign = derivative.at_home().ok()?.as_constant()?.ok()?.sign()?;
            if sign.is_ne() && order % 2 == 0 {
                return Some(sign);
            }
            let symbol = self.only_local()?;
            if sign.is_ne() {
                let side = Some(symbol.home()?.side).filter(|side| side.is_ne())?;
                return Some(if side.is_lt() { sign.reverse() } else { sign });
            }
            derivative = derivative.derivative(&symbol).ok()?;
        }
        None
    }

    /// Whether it or one of its first derivatives is certainly not 0 at the homes.
    pub(crate) fn differs_at_home(&self) -> bool {
        let locals = self.symbols().into_iter().filter(|own| matches!(own, Symbol::Local(..)));
        let differs = |f: Symbolic| f.at_home().is_ok_and(|value| value.zero_test().is_no());
        locals.into_iter().any(|symbol| {
            std::iter::successors(Some(self.clone()), |f| f.derivative(&symbol).ok())
                .take(TELLING_DERIVATIVES)
                .any(differs)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn letter(point: i32, side: Ordering) -> Symbolic {
        Symbolic::symbol(&Symbol::local("x", point.into(), side))
    }

    fn size(x: &Symbolic) -> Symbolic {
        (x * x).pow(&Rat::new(1, 2)).unwrap()
    }

    #[test]
    fn a_root_takes_its_sign_at_the_home() {
        let (right, left) = (letter(2, Ordering::Equal), letter(-2, Ordering::Equal));
        assert_eq!(size(&right), right);
        assert_eq!(size(&left), -&left);
        assert!(left.log().is_err());
    }

    #[test]
    fn the_side_decides_what_vanishes_at_the_home() {
        for side in [Ordering::Less, Ordering::Greater] {
            let x = letter(1, side);
            assert_eq!((&x - Symbolic::from(1)).sign(), Some(side));
            assert_eq!(x.log().unwrap().sign(), Some(side));
        }
        let gap = letter(1, Ordering::Equal) - Symbolic::from(1);
        assert_eq!(gap.sign(), None);
        assert_eq!((&gap * &gap).sign(), Some(Ordering::Greater));
        assert_ne!(size(&gap), gap);
    }
}
