//! From first integrals to curves: each is set to its value at the start or to a constant, and the
//! equation that results has a lower order.

use super::equation::{Equation, FirstIntegral, has_pole_of_square_root, is_on_side};
use super::first_order::{self, ALL};
use super::gather::{exponentiated, tangent};
use super::higher_order;
use super::isolate::Sides;
use super::shape::{free_of, if_possible, is_unit, letter, points_for, terms_in};
use super::shape::{value_at_home, vanishes};
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::{Kernel, Kind, Symbolic};

/// The curve on which a first integral of an equation of the first order has some value.
pub(super) struct Curve {
    /// Each of its solutions solves the equation that was given.
    pub equation: Equation,
    pub function: Symbolic,
    pub level: Symbolic,
    pub methods: Vec<&'static str>,
    /// Whether a derivative had other branches, which were not followed.
    pub has_other_branches: bool,
}

/// A function of a first integral that has a value at the start, if there are initial values.
pub(super) fn with_value(equation: &Equation, found: FirstIntegral) -> Option<FirstIntegral> {
    let is_finite = |f: &Symbolic| !equation.is_anchored || value_at_home(f).is_ok();
    let function = match found.is_fitted || is_finite(&found.function) {
        true => found.function,
        false => {
            let plain = gathered(equation, &found.function).unwrap_or(found.function);
            [Ok(plain.clone()), plain.recip()].into_iter().flatten().find(is_finite)?
        }
    };
    Some(FirstIntegral { function, ..found })
}

/// A function of a first integral without its logarithms or its arc tangents.
fn gathered(equation: &Equation, f: &Symbolic) -> Option<Symbolic> {
    let last = &equation.jets[equation.order() - 1];
    exponentiated(f, last).ok().flatten().or_else(|| tangent(f).ok()?)
}

/// A first integral, scaled if its value is free, and that value.
fn levelled(
    equation: &Equation,
    mut found: FirstIntegral,
    constants: &[String],
) -> Result<Option<(FirstIntegral, Symbolic)>> {
    if found.is_fitted {
        return Ok(Some((found, 0.into())));
    }
    found.function = gathered(equation, &found.function).unwrap_or(found.function);
    let Some(mut found) = with_value(equation, found) else { return Ok(None) };
    if equation.is_anchored {
        let level = value_at_home(&found.function)?;
        return Ok(Some((found, level)));
    }
    let own = terms_in(&found.function, &equation.jets[equation.order() - 1]);
    found.function = found.function.scale(&own.factored().unit.recip());
    Ok(Some((found, Symbolic::parameter(&constants[constants.len() - equation.order()]))))
}

/// What `finish` makes of the first curve that it can use. Without initial values, there is a
/// constant for each order.
pub(super) fn descend<T>(
    equation: &Equation,
    constants: &[String],
    meter: &Meter,
    finish: &dyn Fn(Curve) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let go_on = |found| {
        let Some((FirstIntegral { function, methods, .. }, level)) =
            levelled(equation, found, constants)?
        else {
            return Ok(None);
        };
        if equation.order() == 1 {
            let equation = equation.clone();
            return finish(Curve { equation, function, level, methods, has_other_branches: false });
        }
        let all = lowered(equation, &(function - level), meter)?;
        let Some(lower) = all.first() else { return Ok(None) };
        descend(lower, constants, meter, &|mut curve| {
            curve.methods.splice(..0, methods.iter().copied());
            curve.has_other_branches |= all.len() > 1 && !equation.is_anchored;
            finish(curve)
        })
    };
    match equation.order() {
        1 => first_order::search(equation, &ALL, meter, &go_on),
        _ => higher_order::search(equation, meter, &go_on),
    }
}

/// The equations of the next lower order on which a function is 0. It is checked that their
/// solutions solve this one, with its initial values. Those on the side of the start come first.
fn lowered(equation: &Equation, gap: &Symbolic, meter: &Meter) -> Result<Vec<Equation>> {
    let (last, jets) = equation.jets.split_last().expect("an equation has an order");
    let holds = |lower: &Equation| {
        meter.spend(lower.f.product_work(&lower.f))?;
        let starts_right = || {
            Ok::<_, genfun_expr::Error>(vanishes(
                &(value_at_home(&lower.f)? - letter(last).at_home()?),
            ))
        };
        let residual = lower.flow(&lower.f)? - equation.f.substitute(last, &lower.f)?;
        Ok(vanishes(&residual) && (!equation.is_anchored || starts_right()?))
    };
    let mut all = Vec::new();
    for f in equation.solutions_for(gap, last, meter)? {
        let lower = Equation { jets: jets.to_vec(), f, weight: 1.into(), ..equation.clone() };
        if if_possible(holds(&lower))? == Some(true) {
            all.push(lower);
        }
    }
    all.sort_by_cached_key(|lower| !is_on_side(&lower.f, last));
    Ok(all)
}

impl Curve {
    /// The expressions for y that may lie on it.
    pub fn branches(&self, meter: &Meter) -> Result<Vec<Symbolic>> {
        self.equation.solutions_for(&(&self.function - &self.level), self.equation.y(), meter)
    }

    /// Whether it is checked to be the graph of a solution, and of the one from the start.
    pub fn is_solution(&self) -> Result<bool> {
        let Curve { equation, function, .. } = self;
        let in_y = function.derivative(equation.y())?;
        if !equation.is_anchored {
            return Ok(in_y.zero_test().is_no() && vanishes(&equation.flow(function)?));
        }
        let gap = function - &self.level;
        let drift = equation.flow(function)?;
        // A drift that is a bounded multiple of the gap keeps a solution on the curve.
        let stays = vanishes(&drift) || value_at_home(&drift.over(&gap)?).is_ok();
        let is_graph = is_unit(&in_y) && value_at_home(&function.derivative(&equation.x)?).is_ok();
        Ok(stays
            && vanishes(&value_at_home(&gap)?)
            && (is_graph || self.leaves_turning_point(&in_y)?))
    }

    /// Whether it is `F(y) = G(x)` with `F'` like `1/sqrt(y - y0)`, on the side to which the
    /// solution moves. So it is where an autonomous equation starts at rest.
    fn leaves_turning_point(&self, in_y: &Symbolic) -> Result<bool> {
        let Equation { x, f, .. } = &self.equation;
        let (y, in_x) = (self.equation.y(), self.function.derivative(x)?);
        Ok(!in_y.has(x)
            && has_pole_of_square_root(in_y, y)
            && is_unit(&in_x)
            && y.home().is_some_and(|home| f.sign() == Some(home.side)))
    }

    /// Its equation, with the terms in y on the left and no y in a denominator of a quotient.
    pub fn sides(&self) -> Result<Sides> {
        let (x, y) = (&self.equation.x, self.equation.y());
        let mut left = self.function.clone();
        let is_separated = free_of(&left.derivative(y)?, x)?.is_some();
        let section = points_for(x).find_map(|point| left.substitute(x, &point).ok());
        if let Some(section) = section.filter(|_| is_separated) {
            left = section;
        }
        let mut left = without_terms_free_of_y(&left, self);
        let mut right = &self.level - (&self.function - &left);
        if !is_separated && !super::shape::varies(&right) {
            let [cleared, below] = &Symbolic::cleared(&[left.clone(), 1.into()])[..] else {
                unreachable!("each expression is cleared")
            };
            let is_algebraic = left.kernels().iter().all(|own| own.depth() == 0);
            if is_algebraic && (!self.equation.is_anchored || is_unit(below)) {
                (left, right) = (cleared.clone(), right * below);
            }
        }
        let size = left.factored().unit.abs().recip();
        let unit = if left.to_string().starts_with('-') { -size } else { size };
        Ok((left.scale(&unit), right.scale(&unit)))
    }
}

/// A sum without its terms that are free of y.
fn without_terms_free_of_y(f: &Symbolic, curve: &Curve) -> Symbolic {
    let y = curve.equation.y();
    let is_below = f.denominators().any(|sum| sum.0.has(y));
    let is_chosen =
        |own: &Kernel| if is_below { !matches!(own.kind(), Kind::Symbol(_)) } else { own.has(y) };
    let terms = f.collect(is_chosen).into_iter().map(|(own, c)| Symbolic::monomial(own) * c);
    terms.filter(|term| term.has(y)).sum()
}
