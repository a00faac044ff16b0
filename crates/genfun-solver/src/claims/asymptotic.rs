//! Claims with an error term or with irrational constants, by comparing expansions.

use super::{Finding, Mismatch, Verdict};
use crate::Engine;
use crate::asymptotics::{MAX_DEPTH, orders_between, rate_of};
use crate::symbolic::explain;
use genfun_analytic::{Constant, Expansion, Reach, Scale, Wave};
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Equation, Error, Result};
use genfun_series::Rat;

/// The orders of the first comparison.
const FIRST_DEPTH: usize = 4;

fn larger(a: Option<Scale>, b: Option<Scale>) -> Option<Scale> {
    a.into_iter().chain(b).max_by(Scale::cmp_growth)
}

/// Whether two terms that are written differently may still be the same function of n.
fn may_coincide(a: (&Scale, &Wave), b: (&Scale, &Wave)) -> bool {
    let same_wave = match (a.1, b.1) {
        (Wave::Cos(x), Wave::Cos(y)) | (Wave::Sin(x), Wave::Sin(y)) => {
            (x - y).sign().is_none_or(|sign| sign.is_eq())
        }
        (x, y) => x == y,
    };
    a != b && same_wave && a.0.cmp_growth(b.0).is_eq()
}

/// Whether `stated` is a decimal of at least two places, to which an irrational `value` rounds.
fn rounds(value: &Constant, stated: &Constant) -> bool {
    let Some(stated) = stated.as_rational().filter(|_| value.as_rational().is_none()) else {
        return false;
    };
    let mut scales = (0..=100).map(|places| Rat::from(10).pow(places));
    scales.find(|scale| (&stated * scale).is_integer()).is_some_and(|scale| {
        let gap = (value - Constant::from(stated)).scale(&(&scale * Rat::from(2)));
        scale >= 100.into()
            && (&gap * &gap - Constant::from(1)).sign().is_some_and(|sign| sign.is_lt())
    })
}

impl Engine<'_> {
    /// The expansion of a side without its error terms, and the largest of those.
    fn side(&mut self, id: Id, reach: &Reach) -> Result<(Expansion, Option<Scale>)> {
        let node = &self.graph[id];
        match &node.op {
            _ if !node.has_error_term => Ok((self.growth(id, reach)?, None)),
            Op::BigO(size) if !self.graph[*size].has_error_term => Ok((
                Expansion::default(),
                Some(rate_of(&self.growth(*size, reach)?).map_err(|error| error.at(node.span))?),
            )),
            Op::Sum(terms) => {
                terms.iter().try_fold((Expansion::default(), None), |(sum, bound), &term| {
                    let (term, own) = self.side(term, reach)?;
                    Ok((sum.add(&term), larger(bound, own)))
                })
            }
            Op::Product(factors) => factors.iter().try_fold(
                (Expansion::from(Constant::from(1)), None),
                |(product, bound): (Expansion, Option<Scale>), &factor| {
                    let (factor, own) = self.side(factor, reach)?;
                    let times = |bound: &Option<Scale>, other: &Expansion| {
                        bound
                            .as_ref()
                            .filter(|_| other.size().is_some())
                            .map(|bound| rate_of(other).map(|rate| bound.times(&rate)))
                            .transpose()
                    };
                    let both = bound.as_ref().zip(own.as_ref()).map(|(a, b)| a.times(b));
                    Ok((
                        product.mul(&factor)?,
                        larger(larger(times(&bound, &factor)?, times(&own, &product)?), both),
                    ))
                },
            ),
            _ => Err(Error::unsupported(
                "O(...) may only be added to, or multiplied by, other terms",
            )
            .at(node.span)),
        }
    }

    pub(super) fn check_asymptotic(&mut self, claim: &Equation) -> Result<Finding> {
        self.compare_expansions(claim).map_err(|error| {
            explain(
                "the claim cannot be judged",
                error.clone().help(error.help.unwrap_or_else(|| {
                    "state it exactly, or see what `genfun asymptotics` gives".into()
                })),
            )
        })
    }

    fn compare_expansions(&mut self, claim: &Equation) -> Result<Finding> {
        let first = &Reach { depth: FIRST_DEPTH, floor: None, digits: None };
        let (on_left, on_right) =
            (self.side(claim.left, first)?.1, self.side(claim.right, first)?.1);
        if on_left
            .as_ref()
            .zip(on_right.as_ref())
            .is_some_and(|(left, right)| left.cmp_growth(right).is_gt())
        {
            return Err(Error::unsupported(
                "the error term on the left is larger than that on the right",
            ));
        }
        let (bound, mut depth) = (larger(on_left, on_right), FIRST_DEPTH);
        let cut = |expansion: Expansion| {
            bound.as_ref().map_or(expansion.clone(), |bound| expansion.cut(bound))
        };
        loop {
            let reach = &Reach { depth, floor: bound.as_ref(), digits: None };
            let (left, right) = (self.side(claim.left, reach)?.0, self.side(claim.right, reach)?.0);
            let whole = left.add(&right.scale(-1));
            let short = whole
                .error()
                .filter(|error| bound.as_ref().is_none_or(|bound| error.cmp_growth(bound).is_gt()));
            let missing =
                short.zip(bound.as_ref()).map_or(0, |(error, bound)| orders_between(error, bound));
            if missing > 0 && depth + missing <= MAX_DEPTH {
                depth += missing;
                continue;
            }
            let (left, right, difference) = (cut(left), cut(right), cut(whole.clone()));
            let terms = difference.terms();
            let is_certain = |&&(scale, wave, c): &&(&Scale, &Wave, &Constant)| {
                c.sign().is_some()
                    && !terms.iter().any(|other| may_coincide((scale, wave), (other.0, other.1)))
            };
            if let Some(&(scale, wave, _)) = terms.first().filter(is_certain) {
                let [own, stated] =
                    [&left, &right].map(|side| side.coefficient(scale, wave).to_expr(None).ok());
                let is_rounding =
                    rounds(&left.coefficient(scale, wave), &right.coefficient(scale, wave));
                let term = Expansion::term(scale.clone(), wave.clone(), 1.into())
                    .to_expr(None)
                    .ok()
                    .filter(|_| !self.graph[claim.difference].indices.is_empty());
                let mismatch = Some(Mismatch { at: None, term, left: own, right: stated });
                return Ok(Finding {
                    mismatch,
                    difference: difference.to_expr(None).ok(),
                    corrected: left.to_expr(None).ok().filter(|_| !is_rounding),
                    is_rounding,
                    ..Finding::new(Verdict::Refuted, "different expansions")
                });
            } else if short.is_some() && depth < MAX_DEPTH / 4 {
                depth *= 2;
            } else if short.is_some() || terms.iter().any(|term| term.2.sign().is_some()) {
                return Err(Error::unsupported(
                    "the two expansions cannot be compared up to the error term",
                ));
            } else if terms.is_empty()
                && [&left, &right]
                    .iter()
                    .flat_map(|side| side.terms())
                    .all(|term| term.0.base.is_exact() && term.2.is_exact())
            {
                return Ok(Finding::new(
                    Verdict::Proved,
                    if bound.is_some() { "equal expansions" } else { "equal constants" },
                ));
            } else {
                return Ok(Finding::new(
                    Verdict::Agrees,
                    "no proof: the constants of both sides agree to more than 50 digits, and are not shown to be equal",
                ));
            }
        }
    }
}
