//! The methods for `y' = f(x, y)`. Each looks for a first integral.

use super::equation::{Equation, FirstIntegral};
use super::shape::{factor_in, free_of, letter, separated, simplified, vanishes};
use super::{exact, level, riccati, substitution};
use crate::search::attempt;
use genfun_calculus::antiderivative;
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::Symbolic;

/// A recogniser with its reduction.
pub(super) type Method = fn(&Equation, &Meter) -> Result<Option<FirstIntegral>>;

/// The methods that end in integrals of the coefficients. Where one applies, no other does better.
const DIRECT: [Method; 4] = [equilibrium, separable, linearised, linearised_for_x];

/// The methods that are tried after a substitution, too.
pub(super) const SIMPLE: [Method; 3] =
    [exact::as_written, riccati::by_particular_solution, riccati::by_linear_equation];

/// The other methods, the cheap ones and those with short answers first.
pub(super) const ALL: [Method; 12] = [
    exact::as_written,
    substitution::by_symmetry,
    riccati::by_particular_solution,
    substitution::by_constant_invariant,
    riccati::by_linear_equation,
    exact::by_product,
    |own, meter| for_x(own, substitution::by_symmetry, meter),
    exact::by_function,
    substitution::by_argument,
    |own, meter| for_x(own, riccati::by_particular_solution, meter),
    |own, meter| for_x(own, riccati::by_linear_equation, meter),
    exact::by_symmetry,
];

/// What `finish` makes of the first integral that the direct methods or else these find. One with
/// a standing integral waits until no method is left.
pub(super) fn search<T>(
    equation: &Equation,
    methods: &[Method],
    meter: &Meter,
    finish: &dyn Fn(FirstIntegral) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let mut waiting = Vec::new();
    for (place, method) in DIRECT.iter().chain(methods).enumerate() {
        let Some(found) = attempt(meter, || method(equation, meter))? else { continue };
        if place >= DIRECT.len() && found.function.has_integral() {
            waiting.push(found);
        } else if let Some(result) = attempt(meter, || finish(found))? {
            return Ok(Some(result));
        }
    }
    waiting.into_iter().find_map(|found| attempt(meter, || finish(found)).transpose()).transpose()
}

/// A first integral that has a value at the initial point, if there is one.
pub(super) fn first_integral(
    equation: &Equation,
    methods: &[Method],
    meter: &Meter,
) -> Result<Option<FirstIntegral>> {
    search(equation, methods, meter, &|found| Ok(level::with_value(equation, found)))
}

/// A method applied to the equation for x as a function of y.
fn for_x(equation: &Equation, method: Method, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let exchanged = [&letter(equation.y()), &letter(&equation.x)];
    let Some(change) = equation.changed(exchanged, 1, meter)? else { return Ok(None) };
    let found = method(&change.equation, meter)?;
    found.map(|found| change.undo(found, "exchange of the variables")).transpose()
}

/// An initial value at which the slope is 0 for all x.
fn equilibrium(equation: &Equation, _: &Meter) -> Result<Option<FirstIntegral>> {
    let y = equation.y();
    let home = y.home().filter(|home| equation.is_anchored && home.side.is_eq());
    let rests = |point: &Symbolic| equation.f.substitute(y, point).is_ok_and(|f| vanishes(&f));
    let point = home.map(|home| home.point).filter(rests);
    Ok(point.map(|point| FirstIntegral::new(letter(y) - point, "equilibrium")))
}

/// `y' = g(x) h(y)`.
fn separable(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let (x, y) = (&equation.x, equation.y());
    if equation.f.is_zero() {
        return Ok(Some(FirstIntegral::new(letter(y), "integration")));
    }
    let Some([g, h]) = separated(&equation.f, x, y)? else { return Ok(None) };
    let function = equation.integral(&h.recip()?, y, meter)? - equation.integral(&g, x, meter)?;
    let method = if h.has(y) { "separation of variables" } else { "integration" };
    Ok(Some(FirstIntegral::new(function, method)))
}

/// An equation that is linear in some `u(y)`, as Bernoulli's is in a power.
///
/// Then f is `(a(x) u + b(x))/u'`, so the Wronskian of two of its parts in y is a multiple of `1/u'`.
fn linearised(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    let (f, x, y) = (&equation.f, &equation.x, equation.y());
    let is_mixed = |own: &Symbolic| own.has(x) && own.has(y);
    if f.denominators().any(|sum| is_mixed(&sum.0))
        || f.kernels().iter().any(|kernel| kernel.has(x) && kernel.has(y))
    {
        return Ok(None);
    }
    let parts = f.collect(|kernel| kernel.has(x));
    let wronskian = |(a, b): (&Symbolic, &Symbolic)| {
        Some(simplified(&(a * b.derivative(y).ok()? - b * a.derivative(y).ok()?)))
    };
    let mut wronskians = parts.iter().skip(1).filter_map(|own| wronskian((&parts[0].1, &own.1)));
    let Some(h) = wronskians.find(|own| own.zero_test().is_no()) else { return Ok(None) };
    let h = factor_in(&h, y)?;
    let speed = f.over(&h)?;
    let Some(a) = free_of(&(speed.derivative(y)? * &h), y)? else { return Ok(None) };
    let u = antiderivative(&h.recip()?, y, meter)?;
    let Some(b) = free_of(&(speed - &a * &u), y)? else { return Ok(None) };
    let method = match u.as_powers(y) {
        _ if u.as_linear(y).is_some() => "linear equation",
        Some(_) => "Bernoulli's equation",
        None => "substitution to a linear equation",
    };
    Ok(Some(FirstIntegral::new(equation.linear_integral(&u, [&a, &b], meter)?, method)))
}

fn linearised_for_x(equation: &Equation, meter: &Meter) -> Result<Option<FirstIntegral>> {
    for_x(equation, linearised, meter)
}
