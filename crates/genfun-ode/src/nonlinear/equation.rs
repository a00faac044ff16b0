//! An equation that is solved for its highest derivative, and changes of its variables.

use super::isolate::branches;
use super::shape::{free_of, if_possible, is_unit, letter, value_at_home, vanishes};
use genfun_calculus::{antiderivative, integrate};
use genfun_expr::{Cause, Error, Result};
use genfun_series::Meter;
use genfun_symbolic::{Kind, Symbol, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering::{self, Equal, Greater};

/// So many derivatives along the solution are looked at for the side to which a value moves.
const TELLING_DERIVATIVES: usize = 3;
/// The exact algebra after which an integral is left standing.
const INTEGRAL_ALLOWANCE: u64 = Meter::FULL_ALLOWANCE / 150;
/// Without an initial value, a letter stays above the first of these at which all is real.
pub(super) const FREE_HOMES: [i64; 5] = [0, 1, 2, 10, -10];

/// `y^(n) = f(x, y, ..., y^(n-1))`, in letters that have homes.
#[derive(Clone, Debug)]
pub(super) struct Equation {
    pub x: Symbol,
    /// The letters for y and its derivatives below the order.
    pub jets: Vec<Symbol>,
    pub f: Symbolic,
    /// The coefficient that the highest derivative had, which may make the equation exact.
    pub weight: Symbolic,
    /// Whether the homes are the initial values. Otherwise they only choose signs.
    pub is_anchored: bool,
}

/// A function of the letters of an equation that is constant on every solution, or at least on
/// the one through the initial values.
#[derive(Clone, Debug)]
pub(super) struct FirstIntegral {
    pub function: Symbolic,
    /// Whether it is made to be 0 on that solution, even if it has only a limit at the start.
    pub is_fitted: bool,
    pub methods: Vec<&'static str>,
}

impl FirstIntegral {
    pub fn new(function: Symbolic, method: &'static str) -> FirstIntegral {
        FirstIntegral { function, is_fitted: false, methods: vec![method] }
    }
}

/// An equation in new letters.
pub(super) struct Change {
    pub equation: Equation,
    /// The new letters in terms of the old.
    meanings: Vec<(Symbol, Symbolic)>,
}

impl Change {
    /// A first integral of the old equation from one of the new.
    pub fn undo(&self, found: FirstIntegral, method: &'static str) -> Result<FirstIntegral> {
        let function = found.function.substitute_all(&self.meanings)?;
        let methods = [vec![method], found.methods].concat();
        Ok(FirstIntegral { function, methods, ..found })
    }
}

impl Equation {
    pub fn order(&self) -> usize {
        self.jets.len()
    }

    pub fn y(&self) -> &Symbol {
        &self.jets[0]
    }

    /// The variable and the jets.
    pub fn letters(&self) -> impl DoubleEndedIterator<Item = &Symbol> {
        [&self.x].into_iter().chain(&self.jets)
    }

    /// The derivative of a function along the solutions.
    pub fn flow(&self, g: &Symbolic) -> Result<Symbolic> {
        let speeds = [1.into()].into_iter().chain(self.jets[1..].iter().map(letter));
        let speeds = speeds.chain([self.f.clone()]).collect_vec();
        let slopes: Vec<_> = self.letters().map(|own| g.derivative(own)).try_collect()?;
        Ok(Symbolic::sum_of_products(slopes.iter().zip(&speeds)))
    }

    /// Whether f and its derivatives in the jets have values at the homes. Then exactly one
    /// solution passes through them, by the theorem of Picard and Lindelöf.
    pub fn is_regular(&self) -> bool {
        let is_smooth = |jet| self.f.derivative(jet).and_then(|own| value_at_home(&own)).is_ok();
        value_at_home(&self.f).is_ok() && self.jets.iter().all(is_smooth)
    }

    /// The side to which a function moves along the solution, or `Equal` if that is not seen.
    pub fn side_of(&self, g: &Symbolic) -> Ordering {
        let direction = self.x.home().map_or(Equal, |home| home.side);
        let derivatives = std::iter::successors(self.flow(g).ok(), |own| self.flow(own).ok());
        let signs = derivatives.map(|own| value_at_home(&own).ok()?.sign());
        match signs.take(TELLING_DERIVATIVES).find_position(|sign| *sign != Some(Equal)) {
            Some((place, Some(sign))) if place % 2 == 1 || direction.is_gt() => sign,
            Some((_, Some(sign))) if direction.is_lt() => sign.reverse(),
            _ => Equal,
        }
    }

    /// An antiderivative of a function of one letter. With initial values, an integral stands in
    /// it only if that exists from the home on.
    pub fn integral(&self, g: &Symbolic, t: &Symbol, meter: &Meter) -> Result<Symbolic> {
        let is_bounded = value_at_home(g).is_ok();
        let method = if is_bounded || !self.is_anchored { integrate } else { antiderivative };
        match meter.with_allowance(INTEGRAL_ALLOWANCE, || method(g, t, meter)) {
            Err(error)
                if error.cause != Cause::Cancelled
                    && (is_bounded || has_pole_of_square_root(g, t)) =>
            {
                g.standing_integral(t, letter(t).at_home()?)
            }
            found => found,
        }
    }

    /// A first integral of `u' = a(x) u + b(x)`, for a function u of the letters.
    pub fn linear_integral(
        &self,
        u: &Symbolic,
        [a, b]: [&Symbolic; 2],
        meter: &Meter,
    ) -> Result<Symbolic> {
        let factor = (-self.integral(a, &self.x, meter)?).exp()?;
        Ok(u * &factor - self.integral(&(b * &factor), &self.x, meter)?)
    }

    /// The expressions for a letter with which a function is 0. If there are initial values, those
    /// that are seen to miss the home of the letter are left out.
    pub fn solutions_for(&self, g: &Symbolic, t: &Symbol, meter: &Meter) -> Result<Vec<Symbolic>> {
        let mut all = branches(g, t, meter)?;
        if self.is_anchored {
            all.retain(|own| !is_unit(&(own - letter(t))));
        }
        Ok(all)
    }

    /// The same for a function that has a value. An irrational value is put in last, since it
    /// would hide factors.
    pub fn solutions_at(
        &self,
        (g, value): (&Symbolic, &Symbolic),
        t: &Symbol,
        meter: &Meter,
    ) -> Result<Vec<Symbolic>> {
        let level = Symbol::local("~", value.clone(), Equal);
        let at = |f: &Symbolic| f.substitute(&level, value);
        let put_in = |f: &Symbolic| {
            let divide = |quotient: Symbolic, (sum, count): (Symbolic, u64)| {
                Ok(quotient * Symbolic::from(1).over_as_written(&at(&sum)?)?.pow(&count.into())?)
            };
            f.denominators().try_fold(at(&f.numerator())?, divide)
        };
        if value.is_constant()
            && value.kernels().iter().any(|own| matches!(own.kind(), Kind::Radicand(_)))
        {
            let all = self.solutions_for(&(g - letter(&level)), t, meter)?;
            match all.iter().map(put_in).collect::<Result<Vec<_>>>() {
                Ok(all) if !all.is_empty() => return Ok(all),
                _ => {}
            }
        }
        self.solutions_for(&(g - value), t, meter)
    }

    /// A letter for the values of a function, to take the place of an old one.
    pub fn letter_for(&self, g: &Symbolic, old: &Symbol, free_home: i64) -> Result<Symbol> {
        let name = format!("{}~", letter(old));
        match value_at_home(g) {
            point if self.is_anchored => Ok(Symbol::local(&name, point?, self.side_of(g))),
            Ok(point) if free_home == 0 => {
                let side = (g - &point).sign().unwrap_or(Greater);
                Ok(Symbol::local(&name, point, side))
            }
            _ => Ok(Symbol::above(&name, free_home.into())),
        }
    }

    /// The equation of this order for s as a function of r, if it can be written without the old
    /// letters.
    pub fn changed(
        &self,
        [r, s]: [&Symbolic; 2],
        order: usize,
        meter: &Meter,
    ) -> Result<Option<Change>> {
        let (mut values, speed) = (vec![r.clone(), s.clone()], self.flow(r)?);
        for place in 1..=order {
            meter.spend(values[place].product_work(&self.f))?;
            values.push(self.flow(&values[place])?.over(&speed)?);
        }
        for home in FREE_HOMES.into_iter().take(if self.is_anchored { 1 } else { usize::MAX }) {
            if let Some(change) = if_possible(self.in_letters_for(&values, home, meter))? {
                return Ok(change);
            }
        }
        Ok(None)
    }

    /// The equation that gives the last of some values in terms of the others.
    fn in_letters_for(
        &self,
        values: &[Symbolic],
        free_home: i64,
        meter: &Meter,
    ) -> Result<Option<Change>> {
        let (mut left, mut rewritten) = (self.letters().cloned().collect_vec(), values.to_vec());
        let mut meanings = Vec::new();
        for (place, meaning) in values[..values.len() - 1].iter().enumerate() {
            let value = rewritten[place].clone();
            let Some(old) = left.iter().rposition(|own| value.has(own)) else { return Ok(None) };
            let old = left.remove(old);
            if value == letter(&old) {
                meanings.push((old, value));
                continue;
            }
            let new = self.letter_for(meaning, &old, free_home)?;
            let inverse = self.inverse(&value, &old, &new, meter)?;
            for later in &mut rewritten[place + 1..] {
                meter.spend(later.product_work(&inverse))?;
                *later = later.substitute(&old, &inverse)?;
            }
            meanings.push((new, meaning.clone()));
        }
        let mut f = rewritten.pop().expect("there is a last value");
        for old in &left {
            let Some(free) = free_of(&f, old)? else { return Ok(None) };
            f = free;
        }
        let mut jets = meanings.iter().map(|own| own.0.clone()).collect_vec();
        let (x, is_anchored) = (jets.remove(0), self.is_anchored);
        let equation = Equation { x, jets, f, weight: 1.into(), is_anchored };
        Ok(Some(Change { equation, meanings }))
    }

    /// An old letter in terms of a new one, which stands for this value.
    pub fn inverse(
        &self,
        value: &Symbolic,
        old: &Symbol,
        new: &Symbol,
        meter: &Meter,
    ) -> Result<Symbolic> {
        let all = self.solutions_for(&(value - letter(new)), old, meter)?;
        let best = all.iter().find_or_first(|own| is_on_side(own, old));
        best.cloned().ok_or_else(|| Error::unsupported("a substitution has no inverse"))
    }
}

/// Whether an expression is certainly on that side of its home where a letter stays.
fn is_on_side(g: &Symbolic, t: &Symbol) -> bool {
    t.home().is_some_and(|home| (g - home.point).sign() == Some(home.side))
}

/// Whether a function grows like `1/sqrt(t - t0)` at the home of a letter, so that its integral
/// from there exists.
pub(super) fn has_pole_of_square_root(g: &Symbolic, t: &Symbol) -> bool {
    let has_simple_zero = |square: Symbolic| {
        value_at_home(&square).is_ok_and(|value| vanishes(&value))
            && square.derivative(t).is_ok_and(|slope| is_unit(&slope))
    };
    g.pow(&(-2).into()).is_ok_and(has_simple_zero)
}
