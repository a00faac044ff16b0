//! Solutions that are given as curves, and the check of their equations.

use super::equation::{Equation, has_pole_of_square_root};
use super::isolate::Sides;
use super::shape::{free_of, is_unit, points_for, value_at_home, vanishes, varies};
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::{Factored, Kernel, Kind, Symbol, Symbolic};

/// The curve on which a first integral of an equation of the first order has some value.
pub(super) struct Curve {
    /// Each of its solutions solves the equation that was given.
    pub equation: Equation,
    pub function: Symbolic,
    pub level: Symbolic,
    pub methods: Vec<&'static str>,
    /// The other slopes on the same levels of the earlier first integrals.
    pub other_slopes: Vec<Symbolic>,
    /// Whether the solution is seen to follow this slope and not another.
    pub is_followed: bool,
}

impl Curve {
    /// The expressions for y that may lie on it.
    pub fn branches(&self, meter: &Meter) -> Result<Vec<Symbolic>> {
        self.equation.solutions_at((&self.function, &self.level), self.equation.y(), meter)
    }

    /// Its equation, if that is checked to give solutions, and at a start to give only the one.
    pub fn relation(&self) -> Result<Option<Sides>> {
        let Curve { equation, function, .. } = self;
        let (in_x, in_y) = (function.derivative(&equation.x)?, function.derivative(equation.y())?);
        let (drift, gap) = (&in_x + &in_y * &equation.f, function - &self.level);
        if !equation.is_anchored {
            return (in_y.zero_test().is_no() && vanishes(&drift))
                .then(|| self.sides())
                .transpose();
        }
        // A drift that is a bounded multiple of the gap keeps a solution on the curve.
        let stays = vanishes(&drift) || value_at_home(&drift.over(&gap)?).is_ok();
        if !stays || !vanishes(&value_at_home(&gap)?) {
            Ok(None)
        } else if is_unit(&in_y) && value_at_home(&in_x).is_ok() {
            self.sides().map(Some)
        } else if vanishes(&drift) && has_pole_of_square_root(&in_y, equation.y()) {
            self.past_turning_point(!in_y.has(&equation.x) && is_unit(&in_x))
        } else {
            Ok(None)
        }
    }

    /// The equation of a solution that starts where two slopes meet, as one at rest does. If it is
    /// not seen which it follows, `F(y) = G(x)` is squared, and then holds for both signs.
    fn past_turning_point(&self, is_separated: bool) -> Result<Option<Sides>> {
        let (left, right) = self.sides()?;
        if self.is_followed {
            return Ok(Some((left, right)));
        } else if !is_separated || !self.other_slopes.contains(&-&self.equation.f) {
            return Ok(None);
        }
        let start = value_at_home(&left)?;
        Ok(Some(((left - &start).pow(&2.into())?, (right - start).pow(&2.into())?)))
    }

    /// Its equation, with the terms in y on the left. A quotient of polynomials is multiplied out.
    fn sides(&self) -> Result<Sides> {
        let (x, y, f) = (&self.equation.x, self.equation.y(), &self.function);
        let is_separated = free_of(&f.derivative(y)?, x)?.is_some();
        let section =
            points_for(x).take_while(|_| is_separated).find_map(|x0| f.substitute(x, &x0).ok());
        let mut left = part_in(section.as_ref().unwrap_or(f), y);
        let mut right = &self.level - (f - &left);
        if !varies(&right) && left.kernels().iter().all(|own| !own.varies() || own.depth() == 0) {
            let below = Symbolic::cleared(&[1.into(), left.clone()]).swap_remove(0);
            if !self.equation.is_anchored || is_unit(&below) {
                (left, right) = (left * &below, right * below);
            }
        }
        let Factored { unit, mut monomial, .. } = left.factored();
        monomial.retain(|power| power.0.symbols().is_empty());
        let size = Symbolic::monomial(monomial).scale(&unit).recip()?;
        let unit = if (&left * &size).to_string().starts_with('-') { -size } else { size };
        Ok((left * &unit, right * unit))
    }
}

/// A sum without the terms that are free of a letter. Over a denominator with that letter, only
/// the terms of different functions are told apart.
fn part_in(f: &Symbolic, y: &Symbol) -> Symbolic {
    let is_below = f.denominators().any(|sum| sum.0.has(y));
    let is_chosen = |own: &Kernel| match own.kind() {
        Kind::Symbol(_) if is_below => false,
        _ => is_below || own.has(y),
    };
    let terms = f.collect(is_chosen).into_iter().map(|(own, c)| Symbolic::monomial(own) * c);
    terms.filter(|term| term.has(y)).sum()
}
