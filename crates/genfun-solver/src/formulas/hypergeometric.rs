//! Formulas in factorials, and sums of those.

use super::{Parts, of_form};
use crate::failure::first_found;
use crate::functions::{Algebra, Functions};
use crate::sequences::{Terms, linear_recurrence, substitute};
use crate::unknowns::group;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Expr, Result};
use genfun_holonomic::{Element, Recurrence, Tower, guess};
use genfun_polylog::Form;
use genfun_series::{Poly, Rat, RatFun};
use itertools::Itertools;

/// The latest n at which the solution of a first-order recurrence may start.
const MAX_START: i64 = 10_000;
/// The most poles that are tried as the rate of a geometric factor.
const MAX_POLES: usize = 4;

fn not_found() -> Error {
    Error::unsupported("its coefficients follow no first-order recurrence")
}

/// Whether the sequences with `a(n) = ratio(n) a(n - stride)` satisfy a recurrence for large n.
fn implies(ratio: &RatFun, stride: usize, recurrence: &Recurrence) -> bool {
    let horner = |sum: RatFun, (lag, p): (usize, &Poly)| {
        sum * ratio.translate(stride as i64 - lag as i64) + RatFun::from(p.clone())
    };
    (0..stride).all(|class| {
        let lags = recurrence.coeffs().iter().enumerate().skip(class).step_by(stride);
        lags.fold(RatFun::zero(), horner).is_zero()
    })
}

/// The sequence with `a(n + 1) = ratio(n) a(n)` that has these values from `from` on. It starts as
/// early as the values allow.
fn fit(ratio: &RatFun, values: &[Rat], from: usize) -> Result<Terms> {
    let unscaled = Terms::with_ratio(ratio)?.starting_at(from as i64);
    let value = values.get(unscaled.from as usize).ok_or_else(not_found)?;
    let mut terms = unscaled.scale(value / unscaled.value(unscaled.from)?);
    while terms.from > 0
        && terms.value(terms.from - 1).is_ok_and(|own| own == values[terms.from as usize - 1])
    {
        terms.from -= 1;
    }
    Ok(terms)
}

/// A start and a constant, with which the sum of `term` up to n has this value. The start is one at
/// which no constant is left over, if there is such a place.
fn start_of_sum(term: &Terms, n: i64, mut rest: Rat) -> Option<(i64, Rat)> {
    let mut starts = Vec::new();
    for k in (0..=n).rev() {
        let Ok(value) = term.value(k) else { break };
        rest -= value;
        starts.push((k, rest.clone()));
    }
    starts.iter().rfind(|start| start.1.is_zero()).or(starts.last()).cloned()
}

/// `outer(n) (c + sum(term(k), k, term.from, n))`, where c gives it these values.
fn summed(outer: &Terms, term: &Terms, values: &[Rat]) -> Result<Parts> {
    let n = outer.from.max(term.from);
    let value = values.get(n as usize).ok_or_else(not_found)? / outer.value(n)?;
    if let Ok(Some(sum)) = term.clone().starting_at(n).primitive() {
        let inner = Terms::constant(value - sum.value(n)?).plus(&sum);
        return Ok(inner.times(outer)?.starting_at(n).into());
    }
    let (first, constant) = start_of_sum(term, n, value).ok_or_else(not_found)?;
    let (k, last) = (Expr::name("k"), Expr::name("n"));
    let sum = Expr::call("sum", [substitute(&term.to_expr()?, &k), k, Expr::number(first), last]);
    let inner = Expr::sum([Expr::number(constant), sum]);
    Ok(Parts::other(Expr::product([outer.to_expr()?, inner]), n))
}

/// The solution of `p(n) a(n) + q(n) a(n - 1) = g(n)`.
pub(super) fn first_order(functions: Functions, id: Id) -> Result<Parts> {
    let (program, values) = (functions.values.context.program, functions.values);
    let Op::Unknown(unknown) = program.graph[id].op else { return Err(not_found()) };
    if !program.unknowns[unknown].is_sequence || group(program, unknown).len() > 1 {
        return Err(not_found());
    }
    let (polys, right) = linear_recurrence(functions.sequences, unknown)?;
    let term = right.times(&Terms::rational(&RatFun::from(polys[0].clone()).recip())?)?;
    let ratio = match &polys[..] {
        [_] => return Ok(term.into()),
        [p, q] => RatFun::new(-q, p.clone()),
        _ => return Err(not_found()),
    };
    let outer = match Terms::with_ratio(&ratio.translate(1)) {
        Err(_) if term.zero_test().is_yes() && term.from < MAX_START => {
            let (first, k) = ((term.from - 1).max(0), Expr::name("k"));
            let arguments =
                [Expr::factored(&ratio, "k"), k, Expr::number(first + 1), Expr::name("n")];
            let start = values.expand(id, first + 1)?.coeff(first);
            return Ok(Parts::other(Expr::call("product", arguments).times(start), first));
        }
        outer => outer?,
    };
    let term = term.times(&outer.pow(-1)?)?;
    let start = term.from.max(outer.from);
    if start >= MAX_START {
        return Err(not_found());
    }
    summed(&outer, &term, &values.expand(id, start + 1)?.coeffs(0..start + 1))
}

/// Through `z f'`, if that is simpler.
fn by_derivative(functions: Functions, f: &Element, depth: u32) -> Result<Parts> {
    let weighted = f.differentiate(functions)?.mul_rational(functions, &RatFun::x())?;
    let generators = |f: &Element| functions.tower().kinds(f).count();
    if weighted.as_rational().is_none() && generators(&weighted) >= generators(f) {
        return Err(not_found());
    }
    of_element(functions, &weighted, depth)?.times(&RatFun::x().recip())
}

/// Through `(1 - z/pole) f`, whose coefficients are differences.
fn by_differences(
    functions: Functions,
    f: &Element,
    pole: &Rat,
    values: &[Rat],
    depth: u32,
) -> Result<Parts> {
    let rate = pole.recip();
    let differences = f.mul_rational(functions, &Poly::from_rats(&[Rat::one(), -&rate]).into())?;
    let term = of_element(functions, &differences, depth)?.into_terms()?;
    summed(&Terms::exponential(&rate), &term.times(&Terms::exponential(pole))?, values)
}

/// The coefficients of a D-finite function. `depth` derivatives or differences may be taken.
pub(super) fn of_element(functions: Functions, f: &Element, depth: u32) -> Result<Parts> {
    if let Some(rational) = f.as_rational() {
        return of_form(functions, &Form::rational(&rational)?, &Rat::one());
    }
    let series = f.prefix(functions, 2 * Tower::TERMS)?;
    let values = series.coeffs(0..series.precision().max(0));
    let recurrence = functions.tower().ode(f).map(|ode| ode.recurrence());
    let mut found = recurrence.and_then(|recurrence| two_term(&recurrence, &values));
    if f.terms().count() > 1 {
        let add = |sum: Parts, term: Element| Ok(sum.plus(of_element(functions, &term, depth)?));
        found = first_found(found, || f.summands().try_fold(Parts::default(), add));
    }
    let Some(depth) = depth.checked_sub(1) else { return found };
    found = first_found(found, || by_derivative(functions, f, depth));
    let poles = f.terms().flat_map(|term| term.1.den().rational_roots());
    for pole in poles.filter(|pole| !pole.is_zero()).unique().take(MAX_POLES) {
        found = first_found(found, || by_differences(functions, f, &pole, &values, depth));
    }
    found
}

/// The ratio of terms that are `stride` apart, and an n from which it holds. It is guessed, and
/// then proved: it implies the recurrence, and enough terms agree.
fn proved_ratio(recurrence: &Recurrence, values: &[Rat], stride: usize) -> Option<(RatFun, usize)> {
    let from = usize::try_from(recurrence.start()).ok()?.saturating_add(2);
    let guessed = guess::recurrence(values, &[0, stride], from)?.found;
    let ratio = RatFun::new(-guessed.coeffs().get(stride)?.clone(), guessed.coeffs()[0].clone());
    let roots = [ratio.num(), ratio.den()].into_iter().flat_map(Poly::integer_roots);
    let last_root = roots.fold(guessed.start(), i64::max);
    let has_enough =
        last_root.saturating_add(2 * recurrence.order() as i64 + 2) < values.len() as i64;
    (has_enough && implies(&ratio, stride, recurrence)).then_some((ratio, last_root as usize))
}

/// A sequence with a rational ratio of terms that are one or two apart.
fn two_term(recurrence: &Recurrence, values: &[Rat]) -> Result<Parts> {
    if let Some((ratio, from)) = proved_ratio(recurrence, values, 1) {
        return Ok(fit(&ratio.translate(1), values, from)?.into());
    }
    let (ratio, from) = proved_ratio(recurrence, values, 2).ok_or_else(not_found)?;
    let mut sum = Parts::default();
    for (parity, bracket) in [(0, "even"), (1, "odd")] {
        // The terms a(2 m + parity) are a sequence in m.
        let own_ratio = ratio.translate(parity + 2).dilate(&2.into());
        let own_values = values.iter().skip(parity as usize).step_by(2).cloned().collect_vec();
        let terms = fit(&own_ratio, &own_values, from.div_ceil(2))?;
        let at_half = terms.to_expr_at(&Poly::from_small(&[-parity, 1]).scale(&Rat::new(1, 2)))?;
        let term = Expr::product([Expr::call(bracket, [Expr::name("n")]), at_half]);
        sum = sum.plus(Parts::other(term, 2 * terms.from + parity));
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `(n + 1) a(n) = (4 n - 2) a(n - 1)`, and the Catalan numbers from their binomials.
    fn catalan() -> (Recurrence, Vec<Rat>) {
        let recurrence =
            Recurrence::new(vec![Poly::from_small(&[1, 1]), Poly::from_small(&[2, -4])], 1);
        let values = (0..40).map(|n| Rat::from(2 * n).binomial(n) / Rat::from(n + 1)).collect();
        (recurrence, values)
    }

    #[test]
    fn a_ratio_gives_values_beyond_those_it_was_guessed_from() {
        let (recurrence, values) = catalan();
        let terms = two_term(&recurrence, &values).unwrap().into_terms().unwrap();
        assert_eq!(terms.from, 0);
        assert_eq!(terms.value(100).unwrap(), Rat::from(200).binomial(100) / Rat::from(101));
    }

    #[test]
    fn a_guess_that_does_not_imply_the_recurrence_is_refused() {
        let (recurrence, _) = catalan();
        assert!(two_term(&recurrence, &vec![Rat::one(); 40]).is_err());
    }
}
