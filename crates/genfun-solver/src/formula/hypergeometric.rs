//! Formulas in factorials, and sums of those.

use super::{Parts, first_found};
use crate::Engine;
use crate::index::{Terms, substitute};
use crate::symbolic::Algebra;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Expr, Result};
use genfun_holonomic::{Element, Recurrence, Tower, guess};
use genfun_polylog::Form;
use genfun_series::{Poly, Rat, RatFun};
use itertools::Itertools;

fn not_found() -> Error {
    Error::unsupported("its coefficients follow no first-order recurrence")
}

/// Whether the sequences with `a(n) = ratio(n) a(n - stride)` satisfy a recurrence for large n.
fn implies(ratio: &RatFun, stride: usize, recurrence: &Recurrence) -> bool {
    (0..stride).all(|class| {
        let lags = recurrence.coeffs().iter().enumerate().skip(class).step_by(stride);
        lags.fold(RatFun::zero(), |sum, (lag, p)| {
            sum * ratio.translate(stride as i64 - lag as i64) + RatFun::from(p.clone())
        })
        .is_zero()
    })
}

/// The sequence with `a(n + 1) = ratio(n) a(n)` that has these values from `from` on.
fn fit(ratio: &RatFun, values: &[Rat], from: usize) -> Result<Terms> {
    let terms = Terms::with_ratio(ratio)?.starting_at(from as i64);
    let value = values.get(terms.from as usize).ok_or_else(not_found)?;
    Ok(extend_down(terms.scale(value / terms.value(terms.from)?), values))
}

/// Lets a form start as early as the values allow.
fn extend_down(mut terms: Terms, values: &[Rat]) -> Terms {
    while terms.from > 0
        && terms
            .value(terms.from - 1)
            .is_ok_and(|value| values.get(terms.from as usize - 1) == Some(&value))
    {
        terms.from -= 1;
    }
    terms
}

/// `outer(n) (c + sum(term(k), k, term.from, n))`, where c gives it these values.
fn summed(outer: &Terms, term: &Terms, values: &[Rat]) -> Result<Parts> {
    let n = outer.from.max(term.from);
    let value = values.get(n as usize).ok_or_else(not_found)? / outer.value(n)?;
    if let Some(sum) = term
        .as_sequence()
        .and_then(|sequence| sequence.starting_at(n).partial_sums(|_| Ok(Rat::zero())).ok())
        .map(Terms::from)
    {
        return Ok(Terms::constant(value - sum.value(n)?)
            .plus(&sum)
            .times(outer)?
            .starting_at(n)
            .into());
    }
    // The sum starts where no constant is left over, if there is such a place.
    let starts = (0..=n)
        .rev()
        .scan(value, |rest, k| {
            term.value(k).ok().map(|own| *rest -= own).map(|()| (k, rest.clone()))
        })
        .collect_vec();
    let (first, constant) = starts
        .iter()
        .rfind(|start| start.1.is_zero())
        .or(starts.last())
        .ok_or_else(not_found)?
        .clone();
    let sum = Expr::call(
        "sum",
        [
            substitute(&term.to_expr()?, &Expr::name("k")),
            Expr::name("k"),
            Expr::number(first),
            Expr::name("n"),
        ],
    );
    Ok(Parts::other(Expr::product([outer.to_expr()?, Expr::sum([Expr::number(constant), sum])]), n))
}

impl Engine<'_> {
    /// The solution of `p(n) a(n) + q(n) a(n - 1) = g(n)`.
    pub(super) fn first_order_parts(&mut self, id: Id) -> Result<Parts> {
        let Op::Unknown(unknown) = self.graph[id].op else { return Err(not_found()) };
        let is_alone = self.program.unknowns[unknown].is_sequence && self.group(unknown).len() == 1;
        let (polys, right) =
            if is_alone { self.linear_recurrence(unknown)? } else { return Err(not_found()) };
        let term = right.times(&Terms::rational(&RatFun::from(polys[0].clone()).recip())?)?;
        let outer = match &polys[..] {
            [_] => return Ok(term.into()),
            [p, q] => match (
                Terms::with_ratio(&RatFun::new(-q, p.clone()).translate(1)),
                (term.from - 1).max(0),
            ) {
                (Err(_), first) if term.is_zero() => {
                    let (k, ratio) = (Expr::name("k"), RatFun::new(-q, p.clone()));
                    let product = Expr::call(
                        "product",
                        [Expr::factored(&ratio, "k"), k, Expr::number(first + 1), Expr::name("n")],
                    );
                    return Ok(Parts::other(product.times(self.coefficient(id, first)?), first));
                }
                (outer, _) => outer?,
            },
            _ => return Err(not_found()),
        };
        let term = term.times(&outer.pow(-1)?)?;
        let end = Some(term.from.max(outer.from) + 1)
            .filter(|end| *end < 10_000)
            .ok_or_else(not_found)?;
        let values = self.expand(id, end)?.coeffs(0..end);
        summed(&outer, &term, &values)
    }

    /// The coefficients of a D-finite function. `depth` derivatives or differences may be taken.
    pub(super) fn element_parts(&mut self, f: &Element, depth: u32) -> Result<Parts> {
        if let Some(rational) = f.as_rational() {
            return self.form_parts(&Form::rational(&rational)?, &Rat::one());
        }
        let series = f.prefix(self, 2 * Tower::TERMS)?;
        let values = series.coeffs(0..series.precision().max(0));
        let mut found = self.two_term_parts(f, &values);
        if f.terms().count() > 1 {
            found = first_found(found, || {
                f.summands().try_fold(Parts::default(), |sum, term| {
                    Ok(sum.plus(self.element_parts(&term, depth)?))
                })
            });
        }
        let Some(depth) = depth.checked_sub(1) else { return found };
        found = first_found(found, || {
            let weighted = f.derivative(self)?.times(self, &RatFun::x())?;
            let is_simpler = weighted.as_rational().is_some()
                || self.symbolic.tower.kinds(&weighted).count()
                    < self.symbolic.tower.kinds(f).count();
            if is_simpler {
                self.element_parts(&weighted, depth)?.times(&RatFun::x().recip())
            } else {
                Err(not_found())
            }
        });
        for pole in f
            .terms()
            .flat_map(|term| term.1.den().rational_roots())
            .filter(|pole| !pole.is_zero())
            .unique()
            .take(4)
        {
            found = first_found(found, || {
                let (rate, differences) = (
                    pole.recip(),
                    f.times(self, &Poly::from_rats(&[Rat::one(), -pole.recip()]).into())?,
                );
                let term = self
                    .element_parts(&differences, depth)?
                    .into_terms()?
                    .times(&Terms::exponential(&pole))?;
                summed(&Terms::exponential(&rate), &term, &values)
            });
        }
        found
    }

    /// A rational ratio of terms one or two apart is guessed, and then proved: it implies the
    /// function's recurrence, and enough terms agree.
    fn two_term_parts(&mut self, f: &Element, values: &[Rat]) -> Result<Parts> {
        let recurrence = self.symbolic.tower.ode(f)?.recurrence();
        let from = usize::try_from(recurrence.start()).map_err(|_| not_found())?.saturating_add(2);
        for stride in [1, 2] {
            let Some(guessed) =
                guess::recurrence(values, &[0, stride], from).map(|guess| guess.found)
            else {
                continue;
            };
            let ratio = RatFun::new(-&guessed.coeffs()[stride], guessed.coeffs()[0].clone());
            let last_root = [ratio.num(), ratio.den()]
                .into_iter()
                .flat_map(Poly::integer_roots)
                .fold(guessed.start(), i64::max);
            if last_root.saturating_add(2 * recurrence.order() as i64 + 2) >= values.len() as i64
                || !implies(&ratio, stride, &recurrence)
            {
                continue;
            }
            let mut sum = Parts::default();
            for class in 0..stride {
                let own = ratio
                    .compose(&Poly::from_small(&[(class + stride) as i64, stride as i64]).into())
                    .unwrap_or_default();
                let terms = fit(
                    &own,
                    &values.iter().skip(class).step_by(stride).cloned().collect_vec(),
                    (last_root as usize).div_ceil(stride),
                )?;
                if stride == 1 {
                    return Ok(terms.into());
                }
                let half = terms
                    .to_expr_at(&Poly::over(vec![(-(class as i64)).into(), 1.into()], 2.into()))?;
                sum = sum.plus(Parts::other(
                    Expr::product([Expr::call(["even", "odd"][class], [Expr::name("n")]), half]),
                    2 * terms.from + class as i64,
                ));
            }
            return Ok(sum);
        }
        Err(not_found())
    }
}
