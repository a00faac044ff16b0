//! The generating function of an expression in an index.

use super::{Algebra, Functions, laurent};
use crate::sequences::{
    Axis, Factor, MAX_HEAD, Side, Terms, no_form, past_roots, plain_factors, separate, too_large,
};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::Element;
use genfun_series::{Budget, Poly, Rat, RatFun, Series};

/// The largest shift of a coefficient's index.
const MAX_SHIFT: i64 = 10_000;

/// The generating function of a product's values from `start` on.
pub(super) fn generating_function<A: Algebra>(
    functions: Functions,
    factors: &[Factor],
    axis: Axis,
    start: i64,
) -> Result<A> {
    let (function, from) = A::of_factors(functions, factors, axis)?;
    let end = from.max(start);
    if end.abs().max(end.saturating_sub(start)) > MAX_HEAD {
        return Err(too_large("the number of terms before a formula starts", MAX_HEAD));
    }
    // Below `end` the function's coefficients are replaced by the true values.
    let value = |k: i64| {
        let value = functions.sequences.product_value(factors, axis, k)?;
        value.as_rational().ok_or_else(|| Error::unsupported("its terms are not rational"))
    };
    let head = Series::from_prefix(&(start..end).map(value).collect::<Result<Vec<Rat>>>()?)
        .shift(start)?;
    let correction = head.sub(&function.prefix(functions, end)?, Budget::default());
    if correction.precision() < end {
        return Err(too_large("the number of terms before a formula starts", MAX_HEAD));
    }
    function.add(functions, &A::rational(&laurent(&correction))?)
}

/// The generating function of a sum of `f(k) g(n - k)` from a constant to n plus a constant.
pub(crate) fn convolution<A: Algebra>(functions: Functions, sides: &[Side; 2]) -> Result<A> {
    if sides.iter().any(|side| side.from.moves) {
        return Err(no_form("a convolution with these limits"));
    }
    let of_side = |side: &Side| {
        generating_function::<A>(functions, &side.factors, side.axis, side.from.offset)
    };
    of_side(&sides[0])?.mul(functions, &of_side(&sides[1])?)
}

/// The sequence whose terms, from `from` on, are the coefficients of `element` over `divisor(n)`.
pub(crate) struct Scaled {
    pub element: Element,
    pub divisor: Poly,
    pub from: i64,
}

/// Multiplies the coefficients by a polynomial in n, which acts as `z d/dz`.
fn weigh(functions: Functions, element: &Element, weight: &Poly) -> Result<Element> {
    weight.coeffs().iter().rev().try_fold(Element::default(), |sum, c| {
        let times_n = sum.differentiate(functions)?.mul_rational(functions, &RatFun::x())?;
        times_n.add(functions, &element.scale(c))
    })
}

impl Scaled {
    fn whole(element: Element, from: i64) -> Scaled {
        Scaled { element, divisor: Poly::one(), from }
    }

    fn plus(self, functions: Functions, other: Scaled) -> Result<Scaled> {
        let divisor = self.divisor.lcm(&other.divisor);
        let widen = |own: &Scaled| weigh(functions, &own.element, &divisor.div_exact(&own.divisor));
        let element = widen(&self)?.add(functions, &widen(&other)?)?;
        Ok(Scaled { element, divisor, from: self.from.max(other.from) })
    }

    fn times(self, functions: Functions, factor: &Terms) -> Result<Scaled> {
        let f = factor.as_rational().ok_or_else(unlike_factors)?;
        Ok(Scaled {
            element: weigh(functions, &self.element, f.num())?,
            divisor: self.divisor * f.den(),
            from: self.from.max(factor.from).max(past_roots(&f.den().clone().into())),
        })
    }
}

fn unlike_factors() -> Error {
    no_form("a product of two sequences like these")
}

/// One factor that is no rational function.
fn scaled_factor(functions: Functions, id: Id, axis: Axis) -> Result<Scaled> {
    let (graph, sequences) = (functions.graph(), functions.sequences);
    let mut sum = Scaled::whole(Element::default(), 0);
    match &graph[id].op {
        Op::Sum(terms) => {
            for &term in terms {
                sum = sum.plus(functions, scaled_function(functions, &[(term, 1)], axis)?)?;
            }
            Ok(sum)
        }
        Op::Product(factors) => scaled_function(functions, &plain_factors(factors), axis),
        Op::Coeff(series, index)
            if graph[*series].indices.is_empty()
                && let Some(offset) = sequences.shift_along(*index, axis)
                && offset.abs() < MAX_SHIFT =>
        {
            let element: Element = functions.function(*series)?;
            Ok(Scaled::whole(element.mul_rational(functions, &RatFun::x().pow(-offset))?, 0))
        }
        Op::Big(big) => {
            for product in separate(sequences, big, axis, None)? {
                let inner = Scaled::whole(convolution(functions, &product.sides)?, 0);
                let term =
                    inner.times(functions, &sequences.lower_product(&product.outer, axis)?)?;
                sum = sum.plus(functions, term)?;
            }
            Ok(sum)
        }
        _ => sequences.lower(id, axis).and(Err(no_form("this expression"))),
    }
}

/// A product that is linear in the coefficients of D-finite series.
pub(crate) fn scaled_function(
    functions: Functions,
    factors: &[Factor],
    axis: Axis,
) -> Result<Scaled> {
    let sequences = functions.sequences;
    let lowered = sequences.lower_product(factors, axis);
    if let Ok(Ok((element, from))) =
        lowered.as_ref().map(|terms| Element::of_terms(functions, terms))
    {
        return Ok(Scaled::whole(element, from));
    }
    let is_rational = |factor: &&Factor| {
        sequences.lower_product(&[**factor], axis).is_ok_and(|terms| terms.as_rational().is_some())
    };
    let (rational, others): (Vec<Factor>, Vec<Factor>) = factors.iter().partition(is_rational);
    let [(id, 1)] = others[..] else { return lowered.and(Err(unlike_factors())) };
    scaled_factor(functions, id, axis)?.times(functions, &sequences.lower_product(&rational, axis)?)
}
