//! What goes with every result: the parameters, what is assumed of them, the legend and
//! the warnings.

use crate::prose::Prose;
use genfun::{Assumption, Equations, Expression, Notation, Program};
use itertools::Itertools;
use serde_json::Value;
use std::collections::BTreeSet;

/// The letters that may name the terms of a sequence, in the order of preference.
const SEQUENCE_NAMES: [&str; 5] = ["a", "c", "f", "g", "s"];

#[derive(Default)]
pub struct Provisos {
    parameters: Vec<String>,
    assumptions: Vec<Assumption>,
    legend: BTreeSet<Notation>,
    warnings: Vec<String>,
}

impl Provisos {
    pub fn add_program(&mut self, program: &Program) {
        self.add_parameters(&program.parameters());
        self.warnings.extend_from_slice(program.warnings());
    }

    pub fn add_parameters(&mut self, names: &[impl ToString]) {
        self.parameters.extend(names.iter().map(ToString::to_string));
    }

    pub fn assume<'a>(&mut self, assumptions: impl IntoIterator<Item = &'a Assumption>) {
        self.assumptions.extend(assumptions.into_iter().cloned());
    }

    pub fn add_expression(&mut self, expression: &Expression) {
        self.assume(expression.assumptions());
        self.explain(expression.legend());
    }

    pub fn add_equations(&mut self, equations: &Equations) {
        self.assume(equations.assumptions());
        self.explain(equations.legend());
    }

    pub fn add_value(&mut self, value: &genfun::Value) {
        self.assume(value.assumptions());
        self.explain(value.legend());
    }

    pub fn explain(&mut self, legend: &[Notation]) {
        self.legend.extend(legend);
    }

    /// The fields of JSON that are not empty.
    pub fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let lists = [
            ("parameters", self.parameters.clone()),
            ("assuming", self.assumptions.iter().map(ToString::to_string).collect()),
            ("warnings", self.warnings.clone()),
            ("legend", self.legend.iter().map(ToString::to_string).collect()),
        ];
        let filled = lists.into_iter().filter(|(_, list)| !list.is_empty());
        filled.map(|(key, list)| (key, list.into_iter().unique().collect()))
    }

    /// The assumptions in words, if there are any.
    pub fn remark(&self) -> Option<Prose> {
        let listed = self.assumptions.iter().unique().map(|own| Prose::math(own, &own.latex()));
        let remark = Prose::from("assuming ").and(Prose::join(listed, ", "));
        (!self.assumptions.is_empty()).then_some(remark)
    }

    /// A line for each function that needs a definition.
    pub fn legend(&self) -> Vec<Prose> {
        let line = |own: &Notation| Prose { text: own.to_string(), latex: own.latex().into() };
        self.legend.iter().map(line).collect()
    }

    /// A name for the terms of a sequence that is not a parameter's.
    pub fn sequence_name(&self) -> &'static str {
        let is_free = |name: &&str| self.parameters.iter().all(|own| own != name);
        SEQUENCE_NAMES.into_iter().find(is_free).unwrap_or("term")
    }
}
