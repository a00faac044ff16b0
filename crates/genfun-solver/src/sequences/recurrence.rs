//! Brings a linear recurrence to finite order with polynomial coefficients.
//!
//! A sum over the whole history is removed as in the textbooks: divide by its factor, and subtract
//! the equation at n - 1.

use super::separate::{Separated, Side, separate};
use super::sums::lower_separated;
use super::{Axis, Factor, Sequences, Terms, past_roots, too_large};
use crate::evaluator::{Domain, Memo, evaluate};
use crate::unknowns::{given, lead};
use genfun_algebra::Combination;
use genfun_expr::graph::{Big, Graph, Id, Node, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::clear_denominators;
use genfun_series::{Int, Poly, Rat, RatFun};

/// The highest order of a recurrence, and the latest n at which it may start.
const MAX_SPAN: i64 = 20_000;
/// The most sums that are removed.
const MAX_SUMS: usize = 24;

/// `factor(n) S(n)`, where `S(n) - S(n - 1) = weight(n) a(n + offset)`.
#[derive(Clone)]
struct History {
    factor: RatFun,
    weight: RatFun,
    offset: i64,
}

/// `sum(shifts[i](n) a(n + i))`, plus sums over the history, plus `rest`, for `n >= rest.from`.
#[derive(Clone, Default)]
struct Linear {
    shifts: Combination<i64, RatFun>,
    sums: Vec<History>,
    rest: Terms,
}

fn not_linear() -> Error {
    Error::unsupported(
        "the recurrence is not linear with rational functions of n as its coefficients",
    )
}

impl From<Terms> for Linear {
    fn from(rest: Terms) -> Linear {
        Linear { rest, ..Linear::default() }
    }
}

impl Linear {
    fn has_terms(&self) -> bool {
        !self.shifts.is_empty() || !self.sums.is_empty()
    }

    fn plus(mut self, other: Linear) -> Linear {
        self.shifts.extend(other.shifts);
        self.sums.extend(other.sums);
        Linear { rest: self.rest.plus(&other.rest), ..self }
    }

    fn starting_at(self, from: i64) -> Linear {
        Linear { rest: self.rest.starting_at(from), ..self }
    }

    fn times(&self, f: &RatFun) -> Result<Linear> {
        let scaled = |sum: &History| History { factor: &sum.factor * f, ..sum.clone() };
        let product = Linear {
            shifts: self.shifts.map(|c| c * f),
            sums: self.sums.iter().map(scaled).collect(),
            rest: self.rest.times(&Terms::rational(f)?)?,
        };
        Ok(product.starting_at(past_roots(f)))
    }

    /// The expression at n less that at n - 1.
    fn difference(&self) -> Result<Linear> {
        let mut shifts = self.shifts.clone();
        shifts.extend(self.shifts.iter().map(|(offset, c)| (offset - 1, -c.translate(-1))));
        let mut sums = Vec::new();
        for sum in &self.sums {
            let earlier = sum.factor.translate(-1);
            let factor = &sum.factor - &earlier;
            sums.extend((!factor.is_zero()).then(|| History { factor, ..sum.clone() }));
            shifts.add_term(sum.offset, earlier * &sum.weight);
        }
        Ok(Linear { shifts, sums, rest: self.rest.shift(-1)?.scale(-1).plus(&self.rest) })
    }

    /// An equation that follows from this one, and has no sums.
    fn without_sums(mut self) -> Result<Linear> {
        self.sums.retain(|sum| !sum.factor.is_zero());
        while let Some(simplest) = self.sums.iter().min_by_key(|sum| sum.factor.num().degree()) {
            if self.sums.len() > MAX_SUMS {
                return Err(too_large("the number of sums in a recurrence", MAX_SUMS));
            }
            self = self.times(&simplest.factor.recip())?.difference()?;
        }
        Ok(self)
    }
}

/// The domain of expressions that are linear in the terms of one sequence.
struct LinearForms<'a> {
    sequences: Sequences<'a>,
    unknown: usize,
    memo: Memo<Linear>,
}

impl LinearForms<'_> {
    fn has_term(&self, id: Id) -> bool {
        self.graph()[id].unknowns.contains(&self.unknown)
    }

    /// The offset of a term of the sequence along an axis.
    fn term_offset(&self, id: Id, axis: Axis) -> Option<i64> {
        let Op::Coeff(series, index) = self.graph()[id].op else { return None };
        let own = self.sequences.values.context.program.unknowns[self.unknown].node;
        self.sequences.shift_along(index, axis).filter(|_| series == own)
    }

    /// A product as a rational function, and an n from which that is its value.
    fn rational_factor(&self, factors: &[Factor], axis: Axis) -> Result<(RatFun, i64)> {
        let terms = self.sequences.lower_product(factors, axis)?;
        Ok((terms.as_rational().ok_or_else(not_linear)?, terms.from))
    }

    /// The sum of `weight(v) a(v + c)` on one side, times a polynomial on the other.
    fn history(&self, outer: &[Factor], side: &Side, other: &Side) -> Result<Linear> {
        let (terms, weights): (Vec<Factor>, Vec<Factor>) =
            side.factors.iter().partition(|factor| self.has_term(factor.0));
        let ([(term, 1)], false, true) = (&terms[..], side.from.moves, side.to.moves) else {
            return Err(not_linear());
        };
        let (first, reach) = (side.from.offset, side.to.offset);
        let offset = reach + self.term_offset(*term, side.axis).ok_or_else(not_linear)?;
        let (weight, weight_from) = self.rational_factor(&weights, side.axis)?;
        let (kernel, kernel_from) = self.rational_factor(&other.factors, other.axis)?;
        let (outer, outer_from) = self.rational_factor(outer, Axis::N)?;
        let holds_throughout = kernel_from == 0 && other.from.offset >= 0;
        let is_plain = other.factors.iter().all(|factor| self.is_polynomial(factor, other.axis));
        let kernel =
            kernel.as_poly().filter(|_| holds_throughout || is_plain).ok_or_else(not_linear)?;
        // The polynomial g(n - v) is the sum of g^(j)(n) (-v)^j/j!.
        let derivatives = std::iter::successors(Some(kernel.clone()), |g| Some(g.derivative()));
        let sum = |(j, derivative): (i64, Poly)| {
            let scale = Rat::sign_power(j) / Rat::from(Int::factorial(j as u64));
            let weight = (RatFun::x().pow(j).scale(&scale) * &weight).translate(reach);
            History { factor: &outer * RatFun::from(derivative), weight, offset }
        };
        let sums = (0..kernel.length() as i64).zip(derivatives).map(sum).collect();
        let from = outer_from.max(first.max(weight_from) - reach);
        Ok(Linear { sums, ..Linear::default() }.starting_at(from))
    }

    /// Whether a factor is a natural power of a linear one, and so a polynomial at negative numbers
    /// too.
    fn is_polynomial(&self, &(id, exponent): &Factor, axis: Axis) -> bool {
        let (base, own) = crate::patterns::integer_power(self.graph(), id).unwrap_or((id, 1));
        exponent >= 0 && own >= 0 && self.sequences.along(base, axis).is_some()
    }

    fn separated(&self, product: &Separated) -> Result<Linear> {
        let has_term = |factors: &[Factor]| factors.iter().any(|factor| self.has_term(factor.0));
        let [own, mirrored] = &product.sides;
        match (has_term(&product.outer), has_term(&own.factors), has_term(&mirrored.factors)) {
            (false, false, false) => Ok(lower_separated(self.sequences, product, Axis::N)?.into()),
            (false, true, false) => self.history(&product.outer, own, mirrored),
            (false, false, true) => self.history(&product.outer, mirrored, own),
            _ => Err(not_linear()),
        }
    }
}

impl<'a> Domain<'a> for LinearForms<'a> {
    type Value = Linear;

    fn graph(&self) -> &'a Graph {
        self.sequences.graph()
    }

    fn memo(&self) -> &Memo<Linear> {
        &self.memo
    }

    fn lacks(&self, _: &str) -> Error {
        not_linear()
    }

    fn whole(&mut self, id: Id) -> Option<Result<Linear>> {
        // A fixed term, such as a(0), is a number.
        if !self.has_term(id) || self.graph()[id].indices.is_empty() {
            return Some(self.sequences.lower(id, Axis::N).map(Linear::from));
        }
        let shifts = Combination::single(self.term_offset(id, Axis::N)?, RatFun::one());
        Some(Ok(Linear { shifts, ..Linear::default() }))
    }

    fn account(&mut self, _: &Node, _: &Linear) -> Result<()> {
        Ok(self.sequences.values.context.meter.spend(2000)?)
    }

    fn number(&mut self, value: &Rat) -> Result<Linear> {
        Ok(Terms::constant(value.clone()).into())
    }

    fn add(&mut self, a: &Linear, b: &Linear) -> Result<Linear> {
        Ok(a.clone().plus(b.clone()))
    }

    fn mul(&mut self, a: &Linear, b: &Linear) -> Result<Linear> {
        let (linear, factor) = match (a.has_terms(), b.has_terms()) {
            (false, false) => return Ok(a.rest.times(&b.rest)?.into()),
            (true, false) => (a, &b.rest),
            (false, true) => (b, &a.rest),
            (true, true) => return Err(not_linear()),
        };
        Ok(linear.times(&factor.as_rational().ok_or_else(not_linear)?)?.starting_at(factor.from))
    }

    /// The factors without a term go first, since only their product needs to be rational.
    fn product(&mut self, factors: &[Id]) -> Result<Linear> {
        let mut product = Linear::from(Terms::constant(1));
        let (with_term, others): (Vec<Id>, Vec<Id>) =
            factors.iter().partition(|&&id| self.has_term(id));
        for factor in others.into_iter().chain(with_term) {
            let factor = evaluate(self, factor)?;
            product = self.mul(&product, &factor)?;
        }
        Ok(product)
    }

    fn power(&mut self, _: Id, _: Id) -> Result<Linear> {
        Err(not_linear())
    }

    fn big(&mut self, big: &Big) -> Result<Linear> {
        let products = separate(self.sequences, big, Axis::N, Some(self.unknown))?;
        products
            .iter()
            .try_fold(Linear::default(), |sum, product| Ok(sum.plus(self.separated(product)?)))
    }
}

/// Polynomials and a right side with `sum(p[i](n) a(n - i)) = right(n)` for `n >= right.from`.
pub(crate) fn linear_recurrence(
    sequences: Sequences,
    unknown: usize,
) -> Result<(Vec<Poly>, Terms)> {
    let values = sequences.values;
    let equation = values.context.program.unknowns[unknown].equation;
    let lead = lead(values, unknown)?;
    let past_given = given(values, unknown)?.keys().next_back().map_or(0, |last| last + 1) - lead;
    let mut domain = LinearForms { sequences, unknown, memo: Memo::default() };
    let written =
        evaluate(&mut domain, equation.difference).map_err(|error| error.at(equation.span))?;
    let linear = written.starting_at(past_given.max(equation.from.unwrap_or(0))).without_sums()?;
    // If the last term cancels, the equation does not give it, and the earlier ones are given.
    let (Some(&low), Some(leading)) = (linear.shifts.keys().next(), linear.shifts.get(&lead))
    else {
        return Err(not_linear());
    };
    if linear.shifts.keys().next_back() != Some(&lead) {
        return Err(not_linear());
    } else if (lead - low).max(linear.rest.from.saturating_add(lead)) > MAX_SPAN {
        return Err(too_large("the order or the start of a recurrence", MAX_SPAN));
    }
    let coefficient = |offset: i64| linear.shifts.get(&offset).cloned().unwrap_or_default();
    let mut polys = clear_denominators(&(low..=lead).map(coefficient).collect::<Vec<_>>());
    polys.reverse();
    let factor = RatFun::from(polys[0].clone()) / leading;
    let right = linear.times(&factor)?.rest.scale(-1).shift(-lead)?.starting_at(lead - low);
    let polys: Vec<Poly> = polys.iter().map(|p| p.translate(-lead)).collect();
    // Whether a term exists where its factor is 0 shows only in the terms themselves.
    let right = right.starting_at(past_roots(&polys[0].clone().into()));
    if right.from > MAX_SPAN {
        return Err(too_large("the order or the start of a recurrence", MAX_SPAN));
    }
    Ok((polys, right))
}
