//! What a report says about the analysis of an algorithm.

use crate::evaluator::Bindings;
use crate::scheme::Scheme;
use crate::workspace::Workspace;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Error, Result};

/// The parts of an analysis.
pub struct Analysis {
    /// The partitioning cost P.
    pub cost: Id,
    /// The equation for the expected cost C, in the input language.
    pub equation: String,
    /// Where that equation is from.
    pub source: &'static str,
}

/// The parts of the analysis at a node.
pub fn analysis(workspace: &Workspace, id: Id) -> Result<Analysis> {
    let Op::Analysis(task, cost, pivots) = workspace.context.graph[id].op else {
        return Err(Error::unsupported("this is no analysis of an algorithm"));
    };
    let task = workspace.values().pass(1, Bindings::default()).task(task)?;
    let scheme = Scheme::new(pivots);
    Ok(Analysis { cost, equation: scheme.equation(task), source: scheme.source(task) })
}
