//! Writes a node as a sum of scalars times nodes that the rational routes reach.
//!
//! `quicksort(a n + b)` is `a quicksort(n) + b quicksort(1)`. A scalar has parameters or irrational
//! constants, and neither z nor an index. The new nodes live in a copy of the program.

use crate::general::General;
use crate::unknowns::group;
use crate::workspace::Workspace;
use genfun_expr::graph::{Big, Id, Op};
use genfun_expr::{Equation, Error, InitialValue, Program, Result, Span, Unknown};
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
    general: General<'a>,
    pub program: Program,
    known: HashMap<Id, Parts>,
}

fn mixed() -> Error {
    Error::unsupported("its parameters cannot be taken out")
}

fn whole(id: Id) -> Parts {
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

    fn scaled(&mut self, id: Id, factor: Rat) -> Result<Id> {
        if factor.is_one() {
            return Ok(id);
        }
        let factor = self.add(Op::Number(factor))?;
        self.add(Op::Product(vec![factor, id]))
    }

    /// The sum of scalars times nodes, by the monomials of the scalars.
    fn gathered(&mut self, terms: impl IntoIterator<Item = (Symbolic, Id)>) -> Result<Parts> {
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

    /// A linear equation has one solution for each scalar in its other terms and its initial values.
    fn of_unknown(&mut self, unknown: usize) -> Result<Parts> {
        let program = self.general.context().program;
        let own = &program.unknowns[unknown];
        if !self.general.is_symbolic(own.node) {
            return Ok(whole(own.node));
        } else if group(program, unknown).len() > 1 || !own.branch.is_empty() {
            return Err(mixed());
        }
        let (left, right) =
            (self.side(own.equation.left, unknown)?, self.side(own.equation.right, unknown)?);
        let given: Vec<Parts> =
            own.initial.iter().map(|own| self.parts(own.value)).try_collect()?;
        let all = given.iter().chain([&left.others, &right.others]);
        let mut parts = Parts::new();
        for scalar in all.flat_map(Parts::keys).sorted().dedup() {
            let node = self.add(Op::Unknown(self.program.unknowns.len()))?;
            let [left, right] =
                [&left, &right].map(|side| self.side_for(side, scalar, own.node, node));
            let equation = self.equation(left?, right?, &own.equation)?;
            let mut initial = Vec::new();
            for (value, like) in given.iter().zip(&own.initial) {
                initial.push(InitialValue { value: self.part(value, scalar)?, ..*like });
            }
            self.program.unknowns.push(Unknown { node, equation, initial, ..own.clone() });
            parts.insert(scalar.clone(), node);
        }
        if parts.is_empty() { Err(mixed()) } else { Ok(parts) }
    }

    /// A side of an equation, if it is linear in the unknown with rational coefficients.
    fn side(&mut self, id: Id, unknown: usize) -> Result<Side> {
        let graph = self.general.graph();
        let names = |id: &Id| graph[*id].unknowns.contains(&unknown);
        if !names(&id) {
            return Ok(Side { own: None, others: self.parts(id)? });
        }
        let (op, ids) = (&graph[id].op, graph[id].op.operands());
        if let Op::Sum(_) = op {
            let sides: Vec<Side> = ids.iter().map(|&id| self.side(id, unknown)).try_collect()?;
            let own = self.add(Op::Sum(sides.iter().filter_map(|side| side.own).collect()))?;
            let others = self.gathered(sides.into_iter().flat_map(|side| side.others))?;
            return Ok(Side { own: Some(own), others });
        } else if ids.is_empty() {
            return Ok(Side { own: Some(id), others: Parts::new() });
        }
        let place = ids.iter().positions(names).exactly_one().map_err(|_| mixed())?;
        let is_linear = matches!(op, Op::Product(_)) || (place == 0 && is_linear_in_first(op));
        if !is_linear || ids.iter().any(|id| !names(id) && self.general.is_symbolic(*id)) {
            return Err(mixed());
        }
        let inner = self.side(ids[place], unknown)?;
        let mut image =
            |part: Id| self.add(op.try_map(|id| Ok(if names(&id) { part } else { id }))?);
        let own = inner.own.map(&mut image).transpose()?;
        let others = inner.others.into_iter().map(|(scalar, part)| Ok((scalar, image(part)?)));
        Ok(Side { own, others: others.collect::<Result<_>>()? })
    }

    /// One side of the equation for the new unknown that goes with a scalar.
    fn side_for(&mut self, side: &Side, scalar: &Symbolic, old: Id, new: Id) -> Result<Id> {
        let Some(own) = side.own else { return self.part(&side.others, scalar) };
        let own = self.replaced(own, old, new)?;
        side.others.get(scalar).map_or(Ok(own), |&other| self.add(Op::Sum(vec![own, other])))
    }

    fn replaced(&mut self, id: Id, old: Id, new: Id) -> Result<Id> {
        let (node, unknown) = (&self.program.graph[id], &self.program.graph[old].unknowns[0]);
        if id == old || !node.unknowns.contains(unknown) {
            return Ok(if id == old { new } else { id });
        }
        let op = node.op.clone().try_map(|operand| self.replaced(operand, old, new))?;
        self.add(op)
    }
}

/// One side of a linear equation.
struct Side {
    /// The terms that have the unknown.
    own: Option<Id>,
    others: Parts,
}

fn is_linear_in_first(op: &Op) -> bool {
    use Op::*;
    matches!(
        op,
        Derivative(_) | Integral(_) | Compose(..) | Coeff(..) | Generating(_) | Analysis(..)
    ) || matches!(op, Op::Big(self::Big { product: false, .. }))
}

/// Hands the parts of a node to a verb, in a workspace of their own. It fails if there is no scalar
/// to take out.
pub(crate) fn with_parts<T>(
    workspace: &Workspace,
    id: Id,
    verb: impl FnOnce(&Workspace, &[(Symbolic, Id)]) -> Result<T>,
) -> Result<T> {
    let mut separation = Separation::new(workspace.general());
    let parts = separation.parts(id)?;
    if parts == whole(id) {
        return Err(mixed());
    }
    let is_constant = |part: &(Symbolic, Id)| part.0.is_constant();
    let parts = parts.into_iter().sorted_by_key(is_constant).collect_vec();
    verb(&Workspace::new(&separation.program, workspace.context.meter), &parts)
}
