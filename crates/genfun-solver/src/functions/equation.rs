//! Brings an equation into the form of a polynomial in the unknown and its derivatives.

use super::{Algebra, Functions, Place, laurent};
use crate::evaluator::{Domain, Memo, evaluate};
use crate::patterns;
use crate::sequences::linear_recurrence;
use crate::unknowns::group;
use genfun_algebra::Combination;
use genfun_expr::graph::{Graph, Id, Node, Op};
use genfun_expr::{Error, Result};
use genfun_holonomic::{Recurrence, Tower};
use genfun_series::{Budget, Rat};
use itertools::Itertools;

/// The most pairs of terms in a product, and the largest exponent.
const MAX_SIZE: usize = 400;

/// An equation for an unknown y.
pub(super) enum Shape<A> {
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
type Terms<A> = Combination<Vec<Atom>, A>;

/// A polynomial over a product of polynomials.
#[derive(Clone)]
struct Ratio<A> {
    above: Terms<A>,
    below: Vec<Terms<A>>,
}

impl<A: Algebra> Ratio<A> {
    fn term(atoms: Vec<Atom>, c: A) -> Ratio<A> {
        Ratio { above: Terms::single(atoms, c), below: Vec::new() }
    }

    fn atom(atom: Atom) -> Result<Ratio<A>> {
        Ok(Ratio::term(vec![atom], A::from_number(1)?))
    }
}

fn not_polynomial(reason: &str) -> Error {
    Error::unsupported(format!("the equation {reason}"))
}

/// The domain of rational functions of an unknown and its derivatives.
struct Differential<'p, 'a, A> {
    functions: Functions<'a>,
    unknown: usize,
    place: &'p Place,
    memo: Memo<Ratio<A>>,
}

impl<A: Algebra> Differential<'_, '_, A> {
    fn times(&self, a: &Terms<A>, b: &Terms<A>) -> Result<Terms<A>> {
        let mut product = Terms::default();
        for (count, ((first, r), (second, s))) in a.iter().cartesian_product(b.iter()).enumerate() {
            if count.max(first.len() + second.len()) > MAX_SIZE {
                return Err(not_polynomial("has too high a degree"));
            }
            product
                .add_term(first.iter().merge(second).copied().collect(), r.mul(self.functions, s)?);
        }
        Ok(product)
    }
}

impl<'a, A: Algebra> Domain<'a> for Differential<'_, 'a, A> {
    type Value = Ratio<A>;

    fn graph(&self) -> &'a Graph {
        self.functions.graph()
    }

    fn memo(&self) -> &Memo<Ratio<A>> {
        &self.memo
    }

    fn lacks(&self, _: &str) -> Error {
        not_polynomial("is not a polynomial in the unknown and its derivatives")
    }

    fn whole(&mut self, id: Id) -> Option<Result<Ratio<A>>> {
        let node = &self.graph()[id];
        if node.unknowns.contains(&self.unknown) {
            return None;
        }
        let power = patterns::integer_power(self.graph(), id);
        let is_small_power = power.is_some_and(|power| power.1.unsigned_abs() <= MAX_SIZE as u64);
        match self.functions.exact(id, self.place) {
            Err(error) if error.is_out_of_reach() => {
                let has_factors = matches!(node.op, Op::Product(_)) || is_small_power;
                (!has_factors).then(|| Ratio::atom(Atom::Opaque(id)))
            }
            known => Some(known.map(|value| Ratio::term(Vec::new(), value))),
        }
    }

    fn account(&mut self, _: &Node, _: &Ratio<A>) -> Result<()> {
        Ok(self.functions.meter().spend(2000)?)
    }

    fn number(&mut self, value: &Rat) -> Result<Ratio<A>> {
        Ok(Ratio::term(Vec::new(), A::from_number(value.clone())?))
    }

    fn add(&mut self, a: &Ratio<A>, b: &Ratio<A>) -> Result<Ratio<A>> {
        let (mut sum, Ratio { above: mut second, below: mut unmatched }) = (a.clone(), b.clone());
        for factor in &a.below {
            match unmatched.iter().position(|other| other == factor) {
                Some(at) => drop(unmatched.swap_remove(at)),
                None => second = self.times(&second, factor)?,
            }
        }
        for factor in unmatched {
            sum.above = self.times(&sum.above, &factor)?;
            sum.below.push(factor);
        }
        sum.above.extend(second);
        Ok(sum)
    }

    fn mul(&mut self, a: &Ratio<A>, b: &Ratio<A>) -> Result<Ratio<A>> {
        if a.below.len() + b.below.len() > MAX_SIZE {
            return Err(not_polynomial("has too high a degree"));
        }
        Ok(Ratio {
            above: self.times(&a.above, &b.above)?,
            below: [&a.below[..], &b.below].concat(),
        })
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Ratio<A>> {
        let count = self.graph().number(exponent).and_then(Rat::to_i64);
        let count = count.filter(|count| count.unsigned_abs() <= MAX_SIZE as u64);
        let count = count.ok_or_else(|| self.lacks("this power"))?;
        let (one, mut base) = (self.number(&Rat::one())?, evaluate(self, base)?);
        if count < 0 {
            let above = base
                .below
                .iter()
                .try_fold(one.above.clone(), |above, own| self.times(&above, own))?;
            base = Ratio { above, below: vec![base.above] };
        }
        (0..count.abs()).try_fold(one, |power, _| self.mul(&power, &base))
    }

    fn derivative(&mut self, f: Ratio<A>) -> Result<Ratio<A>> {
        if !f.below.is_empty() {
            return Err(not_polynomial("differentiates a quotient"));
        }
        let mut sum = Terms::default();
        for (atoms, c) in f.above {
            for (at, atom) in atoms.iter().enumerate() {
                let Atom::Derivative(order) = atom else {
                    return Err(not_polynomial(
                        "differentiates a product that is outside the class",
                    ));
                };
                let mut raised = atoms.clone();
                raised[at] = Atom::Derivative(order + 1);
                raised.sort();
                sum.add_term(raised, c.clone());
            }
            sum.add_term(atoms, c.slope(self.functions, self.place)?);
        }
        Ok(Ratio { above: sum, below: Vec::new() })
    }

    fn unknown(&mut self, _: usize) -> Result<Ratio<A>> {
        Ratio::atom(Atom::Derivative(0))
    }
}

fn is_linear<A>(terms: &Terms<A>) -> bool {
    terms.keys().all(|atoms| matches!(atoms[..], [] | [Atom::Derivative(_)]))
}

/// Takes out the factors of all terms that are seen not to be 0, while the equation is not linear.
fn without_common_factors<A: Algebra>(
    functions: Functions,
    own: Id,
    mut terms: Terms<A>,
) -> Result<Terms<A>> {
    let candidates = terms.keys().next().cloned().unwrap_or_default();
    for atom in candidates.into_iter().rev() {
        if is_linear(&terms) || !terms.keys().all(|atoms| atoms.contains(&atom)) {
            continue;
        }
        let (id, order) = match atom {
            Atom::Opaque(id) => (id, 0),
            Atom::Derivative(order) => (own, order),
        };
        let series = functions.values.expand(id, Tower::TERMS)?;
        if (0..order).try_fold(series, |series, _| series.derivative())?.looks_zero() {
            continue;
        }
        let without_atom = |(mut atoms, c): (Vec<Atom>, A)| {
            atoms.remove(atoms.partition_point(|other| *other < atom));
            (atoms, c)
        };
        terms = terms.into_iter().map(without_atom).collect();
    }
    Ok(terms)
}

/// The equation of an unknown, with the inner function of `place` put into its coefficients.
pub(super) fn shape_of<A: Algebra>(
    functions: Functions,
    unknown: usize,
    place: &Place,
) -> Result<Shape<A>> {
    let program = functions.values.context.program;
    let own = &program.unknowns[unknown];
    if group(program, unknown).len() > 1 {
        return Err(Error::unsupported("it is defined by a system of equations")
            .at(own.equation.span)
            .help("`genfun guess` on its terms may find one equation"));
    } else if own.is_sequence {
        return recurrence_shape(functions, unknown, place);
    }
    let mut domain = Differential::<A> { functions, unknown, place, memo: Memo::default() };
    let ratio = evaluate(&mut domain, own.equation.difference)?;
    let terms = without_common_factors(functions, own.node, ratio.above)?;
    let coefficient =
        |atoms: Vec<Atom>| terms.get(&atoms).cloned().map_or_else(|| A::from_number(0), Ok);
    match terms.keys().flatten().max() {
        Some(Atom::Opaque(id)) => functions
            .exact::<A>(*id, place)
            .and(Err(not_polynomial("has a coefficient without a closed form"))),
        Some(Atom::Derivative(order)) if is_linear(&terms) => {
            let coeffs = (0..=*order).map(|k| coefficient(vec![Atom::Derivative(k)]));
            Ok(Shape::Linear(coeffs.collect::<Result<_>>()?, coefficient(Vec::new())?.negated()))
        }
        Some(Atom::Derivative(0)) => {
            let degree = terms.keys().map(Vec::len).max().unwrap_or(0);
            let coeffs = (0..=degree).map(|i| coefficient(vec![Atom::Derivative(0); i]));
            Ok(Shape::Algebraic(coeffs.collect::<Result<_>>()?))
        }
        _ => Err(not_polynomial("is not linear").at(own.equation.span)),
    }
}

/// The differential equation of a sequence's generating function.
fn recurrence_shape<A: Algebra>(
    functions: Functions,
    unknown: usize,
    place: &Place,
) -> Result<Shape<A>> {
    let (polys, terms) = linear_recurrence(functions.sequences, unknown)?;
    let (operator, (tail, from)) = (Recurrence::operator(&polys), A::of_terms(functions, &terms)?);
    // Below the start of the recurrence, the right side is whatever the first terms make it.
    let (own, count) =
        (functions.values.context.program.unknowns[unknown].node, operator.coeffs.len());
    let image = operator
        .apply(&functions.values.expand(own, from + count as i64)?.truncate(from + count as i64))?;
    let head = image.sub(&tail.prefix(functions, from)?, Budget::default()).truncate(from);
    if head.precision() < from {
        return Err(Error::unsupported("the recurrence starts too late"));
    }
    let mut right = tail.add(functions, &A::rational(&laurent(&head))?)?;
    if !place.is_plain() {
        let reason = "it applies the series of an inhomogeneous recurrence to a function";
        right = A::rational(
            &place.put_in(&right.as_rational().ok_or_else(|| Error::unsupported(reason))?)?,
        )?;
    }
    let coeffs = operator.coeffs.into_iter().map(|p| A::rational(&place.put_in(&p.into())?));
    Ok(Shape::Linear(coeffs.collect::<Result<_>>()?, right))
}
