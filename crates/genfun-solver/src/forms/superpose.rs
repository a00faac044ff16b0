//! Takes scalars out of the solution of a linear equation, by the principle of superposition.

use super::separate::{Parts, Separation, is_linear_in_first, mixed, whole};
use crate::unknowns::group;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{InitialValue, Result, Unknown};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

impl Separation<'_> {
    /// A linear equation has one solution for each scalar in its other terms and its initial values.
    pub(super) fn of_unknown(&mut self, unknown: usize) -> Result<Parts> {
        let program = self.general.context().program;
        let own = &program.unknowns[unknown];
        if !self.general.is_symbolic(own.node) {
            return Ok(whole(own.node));
        } else if group(program, unknown).len() > 1
            || !own.branch.is_empty()
            || self.general.is_fixed_elsewhere(unknown)
        {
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
