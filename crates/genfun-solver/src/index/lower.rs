//! From an expression in an index to its normal form.

use super::terms::too_large;
use super::{Axis, Factors, Terms};
use crate::Engine;
use crate::eval::balanced;
use genfun_expr::graph::{Big, Discrete, Id, Op};
use genfun_expr::{Cause, Error, Result};
use genfun_polylog::Sequence;
use genfun_series::{Poly, Rat, RatFun};

/// The largest constant lower index of a binomial that is multiplied out.
const MAX_BINOMIAL_DEGREE: i64 = 300;

pub(super) fn no_form(what: &str) -> Error {
    Error::unsupported(format!("{what} has no normal form in harmonic sums and factorials"))
}

/// The least n at which `slope n + offset >= 0`, for a positive slope.
fn first_nonnegative(slope: &Rat, offset: &Rat) -> i64 {
    (-offset / slope).ceil().to_i64().unwrap_or(if offset.is_negative() { i64::MAX } else { 0 })
}

/// `x!` over a constant that depends on the fractional part of x only, for `x = slope n + offset`.
fn factorial(slope: i64, offset: &Rat) -> Result<Terms> {
    let terms = if slope < 0 {
        return Err(no_form("the factorial of a falling number"));
    } else {
        Terms::gamma(slope, &(offset + Rat::one()))?
    };
    Ok(terms.starting_at(if slope > 0 { first_nonnegative(&slope.into(), offset) } else { 0 }))
}

/// A binomial whose lower index `k.0 n + k.1` grows.
fn binomial(x: (i64, Rat), k: (i64, i64)) -> Result<Terms> {
    let rest = (x.0 - k.0, &x.1 - Rat::from(k.1));
    let is_empty =
        |(slope, offset): &(i64, Rat)| *slope == 0 && offset.is_integer() && offset.is_negative();
    let from = first_nonnegative(&k.0.into(), &k.1.into());
    if rest.0 < 0 && x.0 <= 0 {
        let reflected = binomial((-rest.0, -rest.1 - Rat::one()), k)?;
        return Ok(reflected
            .times(&Terms::exponential(&Rat::sign_power(k.0)))?
            .scale(Rat::sign_power(k.1)));
    } else if is_empty(&rest) {
        return Ok(Terms::default().starting_at(from.max(first_nonnegative(&x.0.into(), &x.1))));
    }
    factorial(x.0, &x.1)?
        .times(&factorial(k.0, &k.1.into())?.times(&factorial(rest.0, &rest.1)?)?.pow(-1)?)
}

impl Engine<'_> {
    /// The normal form of a node that depends on the variable only.
    pub(crate) fn lower(&mut self, id: Id, axis: Axis) -> Result<Terms> {
        if let Some(known) = self.lowered.get(&(id, axis)) {
            return known.clone();
        }
        let result = self.lower_node(id, axis).map_err(|error| error.at(self.graph[id].span));
        let size =
            result.iter().flat_map(Terms::parts).map(|part| part.1.size() as u64 + 20).sum::<u64>();
        self.meter.spend(200 * size)?;
        if !result.as_ref().is_err_and(|error| error.is_interruption()) {
            self.lowered.insert((id, axis), result.clone());
        }
        result
    }

    pub(crate) fn lower_product(&mut self, factors: &Factors, axis: Axis) -> Result<Terms> {
        factors.iter().try_fold(Terms::constant(1), |product, &(id, exponent)| {
            product.times(&self.lower(id, axis)?.pow(exponent)?)
        })
    }

    fn lower_node(&mut self, id: Id, axis: Axis) -> Result<Terms> {
        let node = &self.graph[id];
        if let Some((slope, offset)) = self.along(id, axis) {
            return Terms::rational(&Poly::from_rats(&[offset, slope]).into());
        }
        match &node.op {
            _ if node.is_series || node.has_error_term => Err(no_form("a series or an error term")),
            _ if node.indices.is_empty() => {
                self.value(id, &[]).map(Terms::constant).map_err(|error| {
                    if error.cause == Cause::Irrational {
                        no_form("an irrational number")
                    } else {
                        error
                    }
                })
            }
            Op::Sum(terms) => {
                Ok(balanced(terms.iter().map(|&term| self.lower(term, axis)), |a, b| {
                    Ok(a.clone().plus(b))
                })?
                .unwrap_or_default())
            }
            Op::Product(factors) => self.lower_product(
                &factors.iter().map(|&factor| (factor, 1)).collect::<Vec<_>>(),
                axis,
            ),
            Op::Power(base, exponent) => self.lower_power(*base, *exponent, axis),
            Op::Harmonic(word, argument)
                if let Some((1, offset)) = self.steps_along(*argument, axis) =>
            {
                Ok(Sequence::harmonic(word)?.shift(offset)?.into())
            }
            Op::Coeff(series, index)
                if self.graph[*series].indices.is_empty()
                    && let Some((1, offset)) = self.steps_along(*index, axis) =>
            {
                self.coefficient_terms(*series)?.shift(offset)
            }
            Op::Discrete(function, arguments) => self.lower_discrete(*function, arguments, axis),
            Op::Big(big) if big.product => self.lower_big_product(big, axis),
            Op::Big(big) => self.lower_sum(big, axis),
            _ => Err(no_form("this expression")),
        }
    }

    fn lower_power(&mut self, base: Id, exponent: Id, axis: Axis) -> Result<Terms> {
        let (slope, offset) = self.along(exponent, axis).ok_or_else(|| no_form("this exponent"))?;
        let base = self.lower(base, axis)?;
        if slope.is_zero() {
            return base.pow(offset.to_i64().ok_or_else(|| no_form("a root"))?);
        }
        let (budget, from) = (genfun_series::Budget::new(1, 1 << 24), base.from);
        match base
            .as_rational()
            .and_then(|base| base.as_constant())
            .ok_or_else(|| no_form("this power"))?
        {
            base if base.is_zero() && slope.is_positive() => Ok(Terms::default()
                .starting_at(first_nonnegative(&slope, &offset).saturating_add(1).max(from))),
            base => {
                let [step, start] = [slope, offset].map(|exponent| {
                    budget.power(&base, &exponent).map_err(|_| no_form("this power"))
                });
                Ok(Terms::exponential(&step?).scale(start?).starting_at(from))
            }
        }
    }

    fn lower_discrete(
        &mut self,
        function: Discrete,
        arguments: &[Id],
        axis: Axis,
    ) -> Result<Terms> {
        let line = self.along(arguments[0], axis).ok_or_else(|| no_form("this argument"));
        let steps = self.steps_along(arguments[0], axis).ok_or_else(|| no_form("this argument"));
        let by_parity = |even: Rat, odd: Rat| {
            Terms::constant(&even + &odd)
                .plus(&Terms::exponential(&(-1).into()).scale(even - odd))
                .scale(Rat::new(1, 2))
        };
        match function {
            Discrete::Odd | Discrete::Even => {
                let (slope, offset) = steps?;
                let at = |n: i64| {
                    i32::from(((slope * n + offset) % 2 != 0) == (function == Discrete::Odd)).into()
                };
                Ok(by_parity(at(0), at(1)))
            }
            Discrete::Floor | Discrete::Ceil => {
                let (slope, offset) = line
                    .ok()
                    .filter(|line| (&line.0 * Rat::from(2)).is_integer())
                    .ok_or_else(|| no_form("this rounding"))?;
                let excess = |x: Rat| {
                    Rat::from(if function == Discrete::Floor { x.floor() } else { x.ceil() }) - x
                };
                Ok(self
                    .lower(arguments[0], axis)?
                    .plus(&by_parity(excess(offset.clone()), excess(slope + offset))))
            }
            Discrete::Factorial | Discrete::Gamma => steps.and_then(|(slope, offset)| {
                factorial(slope, &(offset - i64::from(function == Discrete::Gamma)).into())
            }),
            Discrete::DoubleFactorial => {
                let (slope, offset) = steps
                    .ok()
                    .filter(|steps| steps.0 % 2 == 0 && steps.1.abs() < MAX_BINOMIAL_DEGREE)
                    .ok_or_else(|| no_form("this double factorial"))?;
                let power =
                    Terms::exponential(&Rat::from(2).pow((slope / 2).min(MAX_BINOMIAL_DEGREE)))
                        .scale(Rat::from(2).pow((offset + 1).div_euclid(2)));
                factorial(slope / 2, &Rat::new(offset, 2))?.times(&power)
            }
            Discrete::Binomial => match self
                .steps_along(arguments[1], axis)
                .ok_or_else(|| no_form("this binomial"))?
            {
                (0, count) if count <= MAX_BINOMIAL_DEGREE => {
                    let top = self.lower(arguments[0], axis)?;
                    (0..count).try_fold(
                        Terms::constant(i32::from(count >= 0)).starting_at(top.from),
                        |product, j| {
                            Ok(product
                                .times(&top.clone().plus(&Terms::constant(-j)))?
                                .scale(Rat::new(1, j + 1)))
                        },
                    )
                }
                k @ (1.., _) => line.and_then(|(slope, offset)| {
                    binomial(
                        (
                            slope
                                .to_i64()
                                .filter(|slope| slope.abs() <= MAX_BINOMIAL_DEGREE)
                                .ok_or_else(|| no_form("this binomial"))?,
                            offset,
                        ),
                        k,
                    )
                }),
                _ => Err(no_form("this binomial")),
            },
            Discrete::Zeta => Err(no_form("zeta")),
        }
    }

    fn lower_big_product(&mut self, big: &Big, axis: Axis) -> Result<Terms> {
        let (Some((0, first)), Some((1, offset))) =
            (self.steps_along(big.from, axis), big.to.and_then(|to| self.steps_along(to, axis)))
        else {
            return Err(no_form("this product"));
        };
        let factor = self.lower(big.body, Axis::of(big.index))?;
        let ratio: RatFun =
            factor.as_rational().filter(|f| !f.is_zero()).ok_or_else(|| no_form("this product"))?;
        let terms = Terms::with_ratio(&ratio.translate(1))?.starting_at(first.max(factor.from));
        let last = Some(terms.from).filter(|last| last - first < 10_000).ok_or_else(too_large)?;
        let value = (first..=last).try_fold(Rat::one(), |product, k| {
            Ok::<_, Error>(product * self.product_value(&[(big.body, 1)], Axis::of(big.index), k)?)
        })?;
        terms.scale(value / terms.value(last)?).shift(offset)
    }
}
