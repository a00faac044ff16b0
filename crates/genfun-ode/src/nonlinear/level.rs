//! From first integrals to curves: each is set to its value at the start or to a constant, and the
//! equation that results has a lower order.

use super::curve::Curve;
use super::equation::{Equation, FirstIntegral};
use super::first_order::{self, ALL};
use super::gather::{exponentiated, tangent};
use super::higher_order;
use super::shape::{if_possible, letter, terms_in, value_at_home, vanishes};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;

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
        let Some((found, level)) = levelled(equation, found, constants)? else { return Ok(None) };
        let FirstIntegral { function, methods, .. } = found;
        if equation.order() == 1 {
            let (equation, other_slopes) = (equation.clone(), Vec::new());
            return finish(Curve {
                equation,
                function,
                level,
                methods,
                other_slopes,
                is_followed: false,
            });
        }
        let mut all = lowered(equation, (&function, &level), meter)?;
        let followed = followed_branch(equation, &all);
        let lower = match followed {
            Some(place) => all.remove(place),
            // Only the check of a curve can make up for a wrong choice.
            None if all.len() > 1 && equation.is_anchored && equation.order() > 2 => {
                return Ok(None);
            }
            None if all.is_empty() => return Ok(None),
            None => all.remove(0),
        };
        descend(&lower, constants, meter, &|mut curve| {
            curve.methods.splice(..0, methods.iter().copied());
            if lower.order() == 1 {
                curve.other_slopes = all.iter().map(|other| other.f.clone()).collect();
                curve.is_followed = followed.is_some();
            }
            finish(curve)
        })
    };
    match equation.order() {
        1 => first_order::search(equation, &ALL, meter, &go_on),
        _ => higher_order::search(equation, meter, &go_on),
    }
}

/// The equations of the next lower order on which a function has a value. It is checked that their
/// solutions solve this one, with its initial values.
fn lowered(
    equation: &Equation,
    level: (&Symbolic, &Symbolic),
    meter: &Meter,
) -> Result<Vec<Equation>> {
    let (last, jets) = equation.jets.split_last().expect("an equation has an order");
    let holds = |lower: &Equation| {
        if equation.is_anchored && !vanishes(&(value_at_home(&lower.f)? - letter(last).at_home()?))
        {
            return Ok(false);
        }
        meter.spend(lower.f.product_work(&lower.f))?;
        Ok(vanishes(&(lower.flow(&lower.f)? - equation.f.substitute(last, &lower.f)?)))
    };
    let mut all = Vec::new();
    for f in equation.solutions_at(level, last, meter)? {
        let lower = Equation { jets: jets.to_vec(), f, weight: 1.into(), ..equation.clone() };
        if if_possible(holds(&lower))? == Some(true) {
            all.push(lower);
        }
    }
    Ok(all)
}

/// Of two branches that meet at the start, the one on that side of their mean to which the
/// solution moves.
fn followed_branch(equation: &Equation, branches: &[Equation]) -> Option<usize> {
    let ([a, b], true) = (branches, equation.is_anchored) else { return None };
    let mean = (&a.f + &b.f).scale(&Rat::new(1, 2));
    let side = equation.side_of(&(letter(equation.jets.last()?) - &mean));
    branches.iter().position(|own| (&own.f - &mean).sign() == Some(side))
}
