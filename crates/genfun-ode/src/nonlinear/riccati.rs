//! Riccati's equation `y' = a y^2 + b y + c`.

use super::equation::{Equation, FirstIntegral};
use super::shape::{factor_in, if_possible, is_unit, letter, simplified, vanishes};
use crate::check::value_at;
use crate::linear::{Operator, basis};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::{Itertools, iproduct};

/// The most functions whose multiples are tried as particular solutions.
const MAX_SHAPES: usize = 24;

/// The c, b and a of an equation that has this form.
fn coefficients(equation: &Equation) -> Option<[Symbolic; 3]> {
    equation.f.as_polynomial(equation.y())?.coeffs().to_vec().try_into().ok()
}

/// Functions at which two terms of the equation may balance.
fn shapes([c, b, a]: &[Symbolic; 3], x: &Symbol) -> Result<Vec<Symbolic>> {
    let parts = |f: &Symbolic| {
        let terms = f.collect(Kernel::varies).into_iter();
        let terms = terms.map(|(monomial, rest)| Symbolic::monomial(monomial) * rest);
        [f.clone()].into_iter().chain(terms).filter(|own| !own.is_zero()).collect_vec()
    };
    let shape = |above: &Symbolic, below: &Symbolic| factor_in(&above.over(below).ok()?, x).ok();
    let root = |square: Symbolic| factor_in(&square.either_square_root().ok()?, x).ok();
    let roots = iproduct!(parts(c), parts(a)).filter_map(|(c, a)| root(shape(&c, &a)?));
    let pairs = iproduct!(parts(b), parts(a)).chain(iproduct!(parts(c), parts(b)));
    let pairs = pairs.chain(iproduct!(parts(&a.derivative(x)?), [a * a]));
    let mut all = vec![1.into()];
    for own in roots.interleave(pairs.filter_map(|(above, below)| shape(&above, &below))) {
        all.extend((!all.contains(&own)).then_some(own));
        if all.len() == MAX_SHAPES {
            break;
        }
    }
    Ok(all)
}

/// A solution that is a constant multiple of a function.
fn multiple_of(
    shape: &Symbolic,
    [c, b, a]: &[Symbolic; 3],
    x: &Symbol,
) -> Result<Option<Symbolic>> {
    let (weight, t) = (Symbol::Unknown(0), letter(&Symbol::Unknown(0)));
    let y = &t * shape;
    let residual = (a * &y + b) * &y + c - y.derivative(x)?;
    let conditions = simplified(&residual).numerator().collect(Kernel::varies);
    let Some((_, first)) = conditions.first() else { return Ok(None) };
    let solves = |k: &Symbolic| residual.substitute(&weight, k).is_ok_and(|own| vanishes(&own));
    let mut weights = first.roots(&weight)?.found.into_iter().map(|root| root.0);
    Ok(weights.find(|k| k.is_real() && solves(k)).map(|k| k * shape))
}

/// A solution that shows in the coefficients, also after the shift that removes b.
fn particular_solution(own: &[Symbolic; 3], x: &Symbol, meter: &Meter) -> Result<Option<Symbolic>> {
    let [c, b, a] = own;
    let vertex = -b.over(a)?.scale(&Rat::new(1, 2));
    let shifted = [(a * &vertex + b) * &vertex + c - vertex.derivative(x)?, 0.into(), a.clone()];
    for (shift, coefficients) in [(&0.into(), own), (&vertex, &shifted)].into_iter().dedup() {
        for shape in shapes(coefficients, x)? {
            meter.spend(shape.product_work(c) + shape.product_work(a))?;
            if let Some(found) = if_possible(multiple_of(&shape, coefficients, x))?.flatten() {
                return Ok(Some(found + shift));
            }
        }
    }
    Ok(None)
}

/// The reciprocal of the distance from a particular solution obeys a linear equation.
pub(super) fn by_particular_solution(
    equation: &Equation,
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    let Some(own) = coefficients(equation) else { return Ok(None) };
    let Some(known) = particular_solution(&own, &equation.x, meter)? else { return Ok(None) };
    let ([_, b, a], gap) = (&own, letter(equation.y()) - &known);
    let function = match gap.at_home() {
        Ok(start) if equation.is_anchored && vanishes(&start) => gap,
        _ => {
            let rate = -(a * known).scale(&2.into()) - b;
            equation.linear_integral(&gap.recip()?, [&rate, &-a], meter)?
        }
    };
    Ok(Some(FirstIntegral::new(function, "Riccati's equation with a particular solution")))
}

/// `y = -u'/(a u)` for a solution of `u'' - (a'/a + b) u' + a c u = 0`. If only that has a regular
/// point at the start, the equation for `1/y` is used.
pub(super) fn by_linear_equation(
    equation: &Equation,
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    let Some([c, b, a]) = coefficients(equation) else { return Ok(None) };
    let (x, y) = (&equation.x, letter(equation.y()));
    let (y, c, b, a) = match !is_unit(&a) && is_unit(&c) {
        true => ([1.into(), y], -a, -b, -c),
        false => ([y, 1.into()], c, b, a),
    };
    let friction = -a.derivative(x)?.over(&a)? - b;
    let found = basis(&Operator::new(x, &[&a * c, friction, 1.into()])?, meter)?;
    // Where a is 0, `u'/a` still has a limit, since its derivative is `b u'/a - c u`.
    let scale = if is_unit(&a) { 1.into() } else { a.recip()? };
    let side = |u: &Symbolic| Ok((&a * &y[0] * u + &y[1] * u.derivative(x)?) * &scale);
    let sides = found.functions.iter().map(side).collect::<Result<Vec<_>>>()?;
    let function = match equation.is_anchored {
        true => through_start(equation, &sides, meter)?,
        false => sides[0].over_as_written(&sides[1])?,
    };
    let methods = [vec!["Riccati's equation"], found.methods].concat();
    Ok(Some(FirstIntegral { function, is_fitted: equation.is_anchored, methods }))
}

/// The combination of two functions that is 0 at the start, where they may have only limits.
fn through_start(equation: &Equation, pair: &[Symbolic], meter: &Meter) -> Result<Symbolic> {
    let (x, y) = (&equation.x, equation.y());
    let (x0, y0) = (letter(x).at_home()?, letter(y).at_home()?);
    let start = |f: &Symbolic| value_at(&f.substitute(y, &y0)?, x, &x0, meter);
    let weights = Symbolic::cleared(&[start(&pair[1])?, -start(&pair[0])?]);
    Ok(Symbolic::sum_of_products(weights.iter().zip(pair)))
}
