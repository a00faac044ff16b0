//! Finds that an expression depends on z and on indices only through one power, such as `z^k`.

use super::{Graph, Id, Index, Op};
use crate::Result;
use std::collections::HashMap;

impl Graph {
    /// An expression F and a power p of the variable with `id = F(p)`, such that F has no index but
    /// `kept`.
    pub(crate) fn in_one_power(&mut self, id: Id, kept: Index) -> Result<Option<(Id, Id)>> {
        for power in self.powers_above_variable(id) {
            let found = self.with_variable_for(id, power, &mut HashMap::new())?;
            let is_plain = |own: &Id| self[*own].indices == [kept] && !self.is_free_in(kept, power);
            if let Some(found) = found.filter(is_plain) {
                return Ok(Some((found, power)));
            }
        }
        Ok(None)
    }

    /// The powers `z^j`, `(z^j)^k`, ... around one occurrence of the variable, from the inside out.
    fn powers_above_variable(&self, id: Id) -> Vec<Id> {
        let next = |&id: &Id| match self[id].op {
            Op::Compose(_, inner) => Some(inner),
            ref op => op.operands().into_iter().find(|&operand| self[operand].is_series),
        };
        let path: Vec<Id> = std::iter::successors(Some(id), next).collect();
        let is_power = |id: &Id| matches!(self[*id].op, Op::Power(_, k) if !self[k].is_series);
        path.into_iter().rev().skip(1).take_while(is_power).collect()
    }

    /// `id` with the variable in the place of `part`, unless it has the variable elsewhere too.
    fn with_variable_for(
        &mut self,
        id: Id,
        part: Id,
        done: &mut HashMap<Id, Id>,
    ) -> Result<Option<Id>> {
        let (op, span) = (self[id].op.clone(), self[id].span);
        let operands = match op {
            _ if id == part => return self.add(Op::Variable, span).map(Some),
            _ if !self[id].is_series => return Ok(Some(id)),
            _ if let Some(&result) = done.get(&id) => return Ok(Some(result)),
            Op::Compose(outer, inner) => {
                let inner = self.with_variable_for(inner, part, done)?;
                return inner.map(|inner| self.apply(outer, inner, span)).transpose();
            }
            Op::Sum(_) | Op::Product(_) | Op::Power(..) | Op::Elementary(..) | Op::Big(_) => {
                op.operands()
            }
            _ => return Ok(None),
        };
        for operand in operands {
            let Some(result) = self.with_variable_for(operand, part, done)? else {
                return Ok(None);
            };
            done.insert(operand, result);
        }
        self.add(op.try_map(|operand| Ok(done[&operand]))?, span).map(Some)
    }
}
