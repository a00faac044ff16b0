//! Brings an equation into the form of a polynomial in the unknown and its derivatives.

use super::{Algebra, Place, laurent};
use crate::Engine;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Recurrence, Tower};
use genfun_series::RatFun;
use itertools::Itertools;
use std::collections::BTreeMap;

/// The most pairs of terms in a product, and the largest exponent.
const MAX_SIZE: usize = 400;

/// An equation for an unknown y.
pub(crate) enum Shape<A> {
    /// The coefficient of each derivative of y, and the right side.
    Linear(Vec<A>, A),
    /// The coefficient of each power of y.
    Algebraic(Vec<A>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Derivative(usize),
    /// A known series that has no exact form. It may be a factor of the whole equation.
    Opaque(Id),
}

/// Coefficients by sorted lists of atoms.
type Polynomial<A> = BTreeMap<Vec<Atom>, A>;

/// A polynomial over a product of polynomials.
#[derive(Clone)]
struct Ratio<A>(Polynomial<A>, Vec<Polynomial<A>>);

fn not_polynomial(reason: &str) -> Error {
    Error::unsupported(format!("the equation {reason}"))
}

impl Engine<'_> {
    fn add_term<A: Algebra>(
        &mut self,
        sum: &mut Polynomial<A>,
        atoms: Vec<Atom>,
        c: A,
    ) -> Result<()> {
        let total = sum.remove(&atoms).map_or(Ok(c.clone()), |old| old.add(self, &c))?;
        sum.extend((total != A::constant(0)?).then_some((atoms, total)));
        Ok(())
    }

    fn polynomial_product<A: Algebra>(
        &mut self,
        a: &Polynomial<A>,
        b: &Polynomial<A>,
    ) -> Result<Polynomial<A>> {
        let mut product = Polynomial::new();
        for (count, ((first, r), (second, s))) in itertools::iproduct!(a, b).enumerate() {
            if count.max(first.len() + second.len()) > MAX_SIZE {
                return Err(not_polynomial("has too high a degree"));
            }
            let c = r.mul(self, s)?;
            self.add_term(&mut product, first.iter().merge(second).copied().collect(), c)?;
        }
        Ok(product)
    }

    fn ratio_sum<A: Algebra>(&mut self, a: Ratio<A>, b: Ratio<A>) -> Result<Ratio<A>> {
        let (Ratio(mut first, mut below), Ratio(mut second, mut unmatched)) = (a, b);
        for factor in &below {
            match unmatched.iter().position(|other| other == factor) {
                Some(at) => drop(unmatched.swap_remove(at)),
                None => second = self.polynomial_product(&second, factor)?,
            }
        }
        for factor in unmatched {
            first = self.polynomial_product(&first, &factor)?;
            below.push(factor);
        }
        second.into_iter().try_for_each(|(atoms, c)| self.add_term(&mut first, atoms, c))?;
        Ok(Ratio(first, below))
    }

    fn ratio<A: Algebra>(&mut self, unknown: usize, id: Id, place: &Place) -> Result<Ratio<A>> {
        self.meter.spend(2000)?;
        let node = &self.graph[id];
        let single =
            |atoms: Vec<Atom>| Ok(Ratio(Polynomial::from([(atoms, A::constant(1)?)]), Vec::new()));
        let is_known = !node.unknowns.contains(&unknown);
        match is_known.then(|| self.exact::<A>(id, place)) {
            Some(Ok(value)) => {
                return Ok(Ratio(
                    (value != A::constant(0)?).then_some((Vec::new(), value)).into_iter().collect(),
                    Vec::new(),
                ));
            }
            Some(Err(error)) if !error.is_out_of_reach() => return Err(error),
            _ => {}
        }
        match &node.op {
            Op::Unknown(own) if *own == unknown => single(vec![Atom::Derivative(0)]),
            Op::Sum(terms) if !is_known => {
                terms.iter().try_fold(Ratio(Polynomial::new(), Vec::new()), |sum, &term| {
                    let term = self.ratio(unknown, term, place)?;
                    self.ratio_sum(sum, term)
                })
            }
            Op::Product(factors) => {
                factors.iter().try_fold(single(Vec::new())?, |product: Ratio<A>, &factor| {
                    let Ratio(above, below) = self.ratio(unknown, factor, place)?;
                    Ok(Ratio(
                        self.polynomial_product(&product.0, &above)?,
                        [product.1, below].concat(),
                    ))
                })
            }
            Op::Power(base, exponent)
                if let Some(exponent) = self
                    .graph
                    .number(*exponent)
                    .and_then(|exponent| exponent.to_i64())
                    .filter(|exponent| exponent.unsigned_abs() <= MAX_SIZE as u64) =>
            {
                let Ratio(above, below) = self.ratio::<A>(unknown, *base, place)?;
                let (above, below) =
                    if exponent < 0 { (below, vec![above]) } else { (vec![above], below) };
                let repeated = |factors: Vec<Polynomial<A>>| {
                    std::iter::repeat_n(factors, exponent.unsigned_abs() as usize).flatten()
                };
                let above = repeated(above)
                    .try_fold(single(Vec::new())?.0, |product, factor| {
                        self.polynomial_product(&product, &factor)
                    })?;
                Some(Ratio(above, repeated(below).take(MAX_SIZE + 1).collect()))
                    .filter(|ratio| ratio.1.len() <= MAX_SIZE)
                    .ok_or_else(|| not_polynomial("has too high a degree"))
            }
            _ if is_known => single(vec![Atom::Opaque(id)]),
            Op::Derivative(inner) => {
                let (Ratio(above, below), mut sum) =
                    (self.ratio::<A>(unknown, *inner, place)?, Polynomial::new());
                for (atoms, c) in above {
                    for (at, atom) in atoms.iter().enumerate() {
                        let (Atom::Derivative(order), true) = (atom, below.is_empty()) else {
                            return Err(not_polynomial(
                                "differentiates a quotient or a product that is outside the class",
                            ));
                        };
                        self.add_term(
                            &mut sum,
                            atoms[..at]
                                .iter()
                                .chain(&atoms[at + 1..])
                                .copied()
                                .chain([Atom::Derivative(order + 1)])
                                .sorted()
                                .collect(),
                            c.clone(),
                        )?;
                    }
                    let slope = c.slope(self, place)?;
                    self.add_term(&mut sum, atoms, slope)?;
                }
                Some(Ratio(sum, Vec::new()))
                    .filter(|_| below.is_empty())
                    .ok_or_else(|| not_polynomial("differentiates a quotient"))
            }
            _ => Err(not_polynomial("is not a polynomial in the unknown and its derivatives")
                .at(node.span)),
        }
    }

    /// The equation of an unknown, with the inner function of `place` put into its coefficients.
    pub(crate) fn shape_of<A: Algebra>(
        &mut self,
        unknown: usize,
        place: &Place,
    ) -> Result<Shape<A>> {
        let own = &self.program.unknowns[unknown];
        if self.group(unknown).len() > 1 {
            return Err(Error::unsupported("it is defined by a system of equations")
                .at(own.equation.span)
                .help("`genfun guess` on its terms may find one equation"));
        } else if own.is_sequence {
            return self.recurrence_shape(unknown, place);
        }
        let Ratio(mut terms, _) = self.ratio::<A>(unknown, own.equation.difference, place)?;
        let is_linear = |terms: &Polynomial<A>| {
            terms.keys().all(|atoms| matches!(atoms[..], [] | [Atom::Derivative(_)]))
        };
        // A factor of all terms can go, if it is not 0.
        for atom in terms.keys().next().cloned().unwrap_or_default().into_iter().rev() {
            let is_zero = match atom {
                _ if is_linear(&terms) || !terms.keys().all(|atoms| atoms.contains(&atom)) => {
                    continue;
                }
                Atom::Opaque(id) => self.expand(id, Tower::TERMS)?.looks_zero(),
                Atom::Derivative(order) => (0..order)
                    .try_fold(self.solution(unknown, Tower::TERMS as usize)?, |series, _| {
                        series.derivative()
                    })?
                    .looks_zero(),
            };
            let without = |mut atoms: Vec<Atom>| {
                atoms
                    .iter()
                    .position(|other| *other == atom)
                    .map(|at| atoms.remove(at))
                    .map_or_else(Vec::new, |_| atoms)
            };
            terms = terms
                .into_iter()
                .map(|(atoms, c)| (if is_zero { atoms } else { without(atoms) }, c))
                .collect();
        }
        let all = || terms.keys().flatten();
        let coefficient =
            |atoms: Vec<Atom>| terms.get(&atoms).cloned().map_or_else(|| A::constant(0), Ok);
        match all().max() {
            Some(Atom::Opaque(id)) => self
                .exact::<A>(*id, place)
                .and(Err(not_polynomial("has a coefficient without a closed form"))),
            Some(Atom::Derivative(order)) if is_linear(&terms) => {
                let right = coefficient(Vec::new())?.times(self, &RatFun::constant((-1).into()))?;
                Ok(Shape::Linear(
                    (0..=*order)
                        .map(|k| coefficient(vec![Atom::Derivative(k)]))
                        .collect::<Result<_>>()?,
                    right,
                ))
            }
            Some(Atom::Derivative(0)) => Ok(Shape::Algebraic(
                (0..=terms.keys().map(Vec::len).max().unwrap_or(0))
                    .map(|i| coefficient(vec![Atom::Derivative(0); i]))
                    .collect::<Result<_>>()?,
            )),
            _ => Err(not_polynomial("is not linear").at(own.equation.span)),
        }
    }

    /// The differential equation of a sequence's generating function.
    fn recurrence_shape<A: Algebra>(&mut self, unknown: usize, place: &Place) -> Result<Shape<A>> {
        let (polys, terms) = self.linear_recurrence(unknown)?;
        let (operator, (tail, from)) = (Recurrence::operator(&polys), A::of_terms(self, &terms)?);
        // Below the start of the recurrence, the right side is whatever the first terms make it.
        let head = operator
            .apply(&self.solution(unknown, from as usize + operator.coeffs.len())?)?
            .sub(&tail.prefix(self, from)?, Default::default())
            .truncate(from);
        if head.precision() < from {
            return Err(Error::unsupported("the recurrence starts too late"));
        }
        let right = tail.add(self, &A::rational(&laurent(&head))?)?;
        let right = if place.inner == RatFun::x() {
            right
        } else {
            A::rational(&place.put_in(&right.as_rational().ok_or_else(|| {
                Error::unsupported(
                    "it applies the series of an inhomogeneous recurrence to a function",
                )
            })?))?
        };
        Ok(Shape::Linear(
            operator
                .coeffs
                .into_iter()
                .map(|p| A::rational(&place.put_in(&p.into())))
                .collect::<Result<_>>()?,
            right,
        ))
    }
}
