//! Writes a node as a sum of scalars times nodes that the rational routes reach.
//!
//! `quicksort(a n + b)` is `a quicksort(n) + b quicksort(1)`. A scalar has parameters or irrational
//! constants, and neither z nor an index. The new nodes live in a copy of the program.

use crate::general::General;
use crate::workspace::Workspace;
use genfun_expr::graph::{Big, Id, Op};
use genfun_expr::{Equation, Error, Program, Result, Span};
use genfun_series::Rat;
use genfun_symbolic::Symbolic;
use itertools::Itertools;
use std::collections::{BTreeMap, HashMap};

/// The most parts of one node.
const MAX_PARTS: usize = 64;
/// The highest power of a sum that is multiplied out.
const MAX_POWER: i64 = 8;

/// The node that goes with each scalar.
pub(crate) type Parts = BTreeMap<Symbolic, Id>;

pub(crate) struct Separation<'a> {
    pub(super) general: General<'a>,
    pub program: Program,
    known: HashMap<Id, Parts>,
}

pub(super) fn mixed() -> Error {
    Error::unsupported("its parameters cannot be taken out")
}

pub(super) fn whole(id: Id) -> Parts {
    [(1.into(), id)].into()
}

impl<'a> Separation<'a> {
    pub fn new(general: General<'a>) -> Self {
        Separation { general, program: general.context().program.clone(), known: HashMap::new() }
    }

    pub fn add(&mut self, op: Op) -> Result<Id> {
        self.general.meter().take_steps(1)?;
        self.program.graph.add(op, Span::default())
    }

    /// The node that goes with one scalar.
    pub fn part(&mut self, parts: &Parts, scalar: &Symbolic) -> Result<Id> {
        parts.get(scalar).copied().map_or_else(|| self.add(Op::Number(Rat::zero())), Ok)
    }

    /// An equation between two new nodes, with the range and the place of another.
    pub fn equation(&mut self, left: Id, right: Id, like: &Equation) -> Result<Equation> {
        let opposite = self.scaled(right, (-1).into())?;
        Ok(Equation { left, right, difference: self.add(Op::Sum(vec![left, opposite]))?, ..*like })
    }

    pub(super) fn scaled(&mut self, id: Id, factor: Rat) -> Result<Id> {
        if factor.is_one() {
            return Ok(id);
        }
        let factor = self.add(Op::Number(factor))?;
        self.add(Op::Product(vec![factor, id]))
    }

    /// The sum of scalars times nodes, by the monomials of the scalars.
    pub(super) fn gathered(
        &mut self,
        terms: impl IntoIterator<Item = (Symbolic, Id)>,
    ) -> Result<Parts> {
        let mut groups = BTreeMap::<Symbolic, Vec<Id>>::new();
        for (scalar, id) in terms {
            // A node that is multiplied by 0 must still have a value.
            let terms =
                if scalar.is_zero() { vec![(Rat::zero(), 1.into())] } else { scalar.terms() };
            for (factor, monomial) in terms {
                let term = self.scaled(id, factor)?;
                groups.entry(monomial).or_default().push(term);
            }
        }
        if groups.len() > MAX_PARTS {
            return Err(mixed());
        }
        let sum = |(scalar, ids): (Symbolic, Vec<Id>)| match ids[..] {
            [only] => Ok((scalar, only)),
            _ => Ok((scalar, self.add(Op::Sum(ids))?)),
        };
        groups.into_iter().map(sum).collect()
    }

    fn product(&mut self, factors: &[Parts]) -> Result<Parts> {
        if factors.iter().try_fold(MAX_PARTS * MAX_PARTS, |room, own| room.checked_div(own.len()))
            < Some(1)
        {
            return Err(mixed());
        }
        let mut terms = Vec::new();
        for choice in factors.iter().map(Parts::iter).multi_cartesian_product() {
            let mut ids = choice.iter().map(|part| *part.1).collect_vec();
            ids.retain(|&id| !self.program.graph.number(id).is_some_and(Rat::is_one));
            let id = if let [only] = ids[..] { only } else { self.add(Op::Product(ids))? };
            terms.push((choice.iter().map(|part| part.0.clone()).product(), id));
        }
        self.gathered(terms)
    }

    fn power(&mut self, base: Parts, exponent: Id) -> Result<Parts> {
        let count = self.program.graph.number(exponent).and_then(Rat::to_i64).ok_or_else(mixed)?;
        match base.iter().exactly_one() {
            Ok((scalar, &id)) => {
                let power = self.add(Op::Power(id, exponent))?;
                self.gathered([(scalar.pow(&count.into())?, power)])
            }
            _ if (1..=MAX_POWER).contains(&count) => {
                self.product(&vec![base.clone(); count as usize])
            }
            _ => Err(mixed()),
        }
    }

    /// The parts of a sum of nodes.
    pub fn sum(&mut self, ids: &[Id]) -> Result<Parts> {
        let terms: Vec<Parts> = ids.iter().map(|&id| self.parts(id)).try_collect()?;
        self.gathered(terms.into_iter().flatten())
    }

    /// The parts of a node.
    pub fn parts(&mut self, id: Id) -> Result<Parts> {
        if let Some(parts) = self.known.get(&id) {
            return Ok(parts.clone());
        }
        let parts = match self.find(id) {
            Err(error) if !error.is_interruption() && !self.general.is_symbolic(id) => whole(id),
            found => found?,
        };
        self.known.insert(id, parts.clone());
        Ok(parts)
    }

    fn find(&mut self, id: Id) -> Result<Parts> {
        let node = &self.general.graph()[id];
        let is_scalar = !node.is_series && node.indices.is_empty() && !node.has_error_term;
        if is_scalar && self.general.graph().number(id).is_none() {
            let one = self.add(Op::Number(Rat::one()))?;
            return self.gathered([(self.general.value(id)?, one)]);
        } else if let Op::Unknown(unknown) = node.op {
            return self.of_unknown(unknown);
        } else if let Some(parts) = self.recentred(&node.op)? {
            return Ok(parts);
        }
        let ids = node.op.operands();
        let operands: Vec<Parts> = ids.iter().map(|&id| self.parts(id)).try_collect()?;
        let is_plain = |place: usize| operands[place].keys().all(|scalar| scalar.is_number(1));
        let first = |parts: &Parts| parts.values().next().copied().ok_or_else(mixed);
        let with_first = |own: &mut Self, part: Id| {
            let mut new = [Ok(part)].into_iter().chain(operands[1..].iter().map(first));
            own.add(node.op.try_map(|_| new.next().expect("there are as many operands"))?)
        };
        match node.op {
            _ if !self.general.is_symbolic(id) && (0..ids.len()).all(is_plain) => Ok(whole(id)),
            Op::Sum(_) => self.sum(&ids),
            Op::Product(_) => self.product(&operands),
            Op::Power(_, exponent) if !is_plain(0) => self.power(operands[0].clone(), exponent),
            _ if is_linear_in_first(&node.op) && (1..ids.len()).all(is_plain) => {
                let image = |(scalar, &part): (&Symbolic, &Id)| {
                    Ok((scalar.clone(), with_first(self, part)?))
                };
                operands[0].iter().map(image).collect()
            }
            _ => Err(mixed()),
        }
    }
}

pub(super) fn is_linear_in_first(op: &Op) -> bool {
    use Op::*;
    matches!(
        op,
        Derivative(_) | Integral(_) | Compose(..) | Coeff(..) | Generating(_) | Analysis(..)
    ) || matches!(op, Op::Big(self::Big { product: false, .. }))
}

/// What a verb makes of scalars and their parts, in the workspace of those.
pub(crate) type OnParts<'v, T> = &'v dyn Fn(&Workspace, &[(Symbolic, Id)]) -> Result<T>;

/// Hands the parts of a node to a verb. Unless it `may_be_whole`, there must be a scalar.
pub(super) fn with_parts<T>(
    workspace: &Workspace,
    id: Id,
    may_be_whole: bool,
    verb: OnParts<T>,
) -> Result<T> {
    let mut separation = Separation::new(workspace.general());
    let parts = separation.parts(id)?;
    if parts == whole(id) && !may_be_whole {
        return Err(mixed());
    }
    let is_constant = |part: &(Symbolic, Id)| part.0.is_constant();
    let parts = parts.into_iter().sorted_by_key(is_constant).collect_vec();
    verb(&Workspace::new(&separation.program, workspace.context.meter), &parts)
}
