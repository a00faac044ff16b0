//! Closed forms in n: of coefficients, of sums and products, and of the solutions of recurrences.

use super::{Forms, reader};
use crate::evaluator::Bindings;
use crate::failure::first_found;
use crate::formulas;
use crate::general::Walk;
use crate::workspace::Workspace;
use genfun_calculus::{Eventual, Interlaced, coefficients_of, n, partial_product, partial_sum};
use genfun_expr::graph::{Big, Id, Op};
use genfun_expr::{Error, Result};
use genfun_series::Rat;
use genfun_symbolic::{Symbol, Symbolic};

/// The most terms of a sum that are taken one by one.
const MAX_FIRST_TERMS: i64 = 500;

fn open_ended() -> Error {
    Error::unsupported("a limit of this sum or product is not an integer")
}

fn by_rational_route(workspace: &Workspace, id: Id) -> Result<Eventual> {
    let parts = formulas::parts(workspace.functions(), id)?;
    let start = parts.start();
    let formula = reader::expression_of(workspace, &parts.into_expr()?)?;
    Ok(Eventual { from: formula.from.max(start), ..formula })
}

impl Forms<'_> {
    /// The slope, which is a positive integer, and the whole offset of an index.
    pub(super) fn line(self, id: Id) -> Result<(i64, i64)> {
        let index = self.sequence(id)?;
        let whole = |x: Symbolic| x.as_rational()?.to_i64();
        let line = index.value.as_linear(&Symbol::Index).filter(|_| index.from == 0);
        let line = line.and_then(|(slope, offset)| whole(slope).zip(whole(offset)));
        line.filter(|line| line.0 > 0)
            .ok_or_else(|| Error::unsupported("an index is not a multiple of n plus an integer"))
    }

    /// A sequence at an index that is a line in n.
    fn at_index(self, terms: Eventual, index: Id) -> Result<Eventual> {
        let (slope, offset) = self.line(index)?;
        let index = n().scale(&slope.into()) + Symbolic::from(offset);
        let from = ((Rat::from(terms.from) - Rat::from(offset)) / Rat::from(slope)).ceil().to_i64();
        Ok(Eventual {
            value: terms.value.substitute(&Symbol::Index, &index)?,
            from: from.unwrap_or(i64::MAX),
        })
    }

    pub(super) fn coefficient(self, series: Id, power: Id) -> Result<Eventual> {
        self.at_index(self.coefficients_as_one(series)?, power)
    }

    /// The term of a sum or a product from some index on, and the terms before that.
    pub(super) fn terms_of(self, big: &Big) -> Result<(Eventual, Vec<Symbolic>)> {
        let graph = self.graph();
        if !graph[big.from].indices.is_empty()
            || graph[big.body].indices.iter().any(|&own| own != big.index)
        {
            return Err(Error::unsupported(
                "a sum or product has n elsewhere than in its upper limit",
            ));
        }
        let first = self.general().value(big.from)?.as_rational().and_then(|first| first.to_i64());
        let (first, terms) = (first.ok_or_else(open_ended)?, self.sequence(big.body)?);
        let from = terms.from.max(first);
        if from.saturating_sub(first) > MAX_FIRST_TERMS {
            return Err(Error::unsupported("the terms of a sum follow their rule too late"));
        }
        let term = |k: i64| {
            Walk::new(self.general(), 1, Bindings::default().with(big.index, k)).exact(big.body)
        };
        Ok((Eventual { from, ..terms }, (first..from).map(term).collect::<Result<_>>()?))
    }

    /// A sum or a product whose upper limit is a line in n.
    pub(super) fn finite(self, big: &Big) -> Result<Eventual> {
        let (terms, first) = self.terms_of(big)?;
        let whole = if big.product {
            let later = partial_product(&terms.value, terms.from, self.meter())?;
            Eventual { value: first.into_iter().product::<Symbolic>() * later.value, ..later }
        } else {
            let later = partial_sum(&terms.value, terms.from, self.meter())?;
            Eventual { value: first.into_iter().sum::<Symbolic>() + later.value, ..later }
        };
        self.at_index(whole, big.to.ok_or_else(open_ended)?)
    }

    /// The coefficients of a series from the calculus, as a sum.
    pub fn coefficients(self, id: Id) -> Result<Vec<Interlaced>> {
        let (general, meter) = (self.general(), self.meter());
        let by_equation = || {
            Ok(vec![self.equation(id)?.coefficients(&|power| general.expand(id, power), meter)?])
        };
        match self.graph()[id].op {
            Op::Generating(term) => Ok(vec![Interlaced(vec![self.sequence(term)?])]),
            Op::Unknown(unknown) if general.context().program.unknowns[unknown].is_sequence => {
                let terms = |index| Ok(general.term(unknown, index)?.unwrap_or_default());
                Ok(vec![self.recurrence(unknown)?.solve_by_remainders(&terms, meter)?])
            }
            _ => {
                let by_closed_form = general.value(id).and_then(|f| coefficients_of(&f, meter));
                let by_inversion = || Ok(vec![Interlaced(vec![self.by_inversion(id)?])]);
                first_found(first_found(by_closed_form, by_inversion), by_equation)
            }
        }
    }

    /// The coefficients of a series, as one expression.
    pub fn coefficients_as_one(self, id: Id) -> Result<Eventual> {
        let by_parts = |workspace: &Workspace, parts: &[(Symbolic, Id)]| {
            let part = |(scalar, id): &(Symbolic, Id)| {
                let terms = by_rational_route(workspace, *id)?;
                Ok(Eventual { value: scalar * terms.value, ..terms })
            };
            parts.iter().map(part).sum()
        };
        let general = || {
            let only = |Interlaced(mut parts)| match parts.len() {
                1 => Ok(parts.remove(0)),
                _ => Err(Error::unsupported("its terms depend on the remainder of n")),
            };
            self.coefficients(id)?.into_iter().map(only).sum()
        };
        self.by_any_route(id, || by_rational_route(self.workspace, id), &by_parts, general)
    }
}
