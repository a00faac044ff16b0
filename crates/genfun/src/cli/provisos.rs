//! What goes with every result: the parameters, and what is assumed of them.

use genfun::Assumption;
use itertools::Itertools;
use serde_json::Value;

/// The letters that may name the terms of a sequence, in the order of preference.
const SEQUENCE_NAMES: [&str; 5] = ["a", "c", "f", "g", "s"];

#[derive(Default)]
pub struct Provisos {
    parameters: Vec<String>,
    assumptions: Vec<String>,
}

impl Provisos {
    pub fn add_parameters(&mut self, names: &[impl ToString]) {
        self.parameters.extend(names.iter().map(ToString::to_string));
    }

    pub fn assume<'a>(&mut self, assumptions: impl IntoIterator<Item = &'a Assumption>) {
        self.assumptions.extend(assumptions.into_iter().map(ToString::to_string));
    }

    /// The fields of JSON that are not empty.
    pub fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let lists = [("parameters", &self.parameters), ("assuming", &self.assumptions)];
        let filled = lists.into_iter().filter(|(_, list)| !list.is_empty());
        filled.map(|(key, list)| (key, list.iter().unique().cloned().collect()))
    }

    /// The assumptions in words, if there are any.
    pub fn remark(&self) -> Option<String> {
        let listed = self.assumptions.iter().unique().join(", ");
        (!listed.is_empty()).then(|| format!("assuming {listed}"))
    }

    /// A name for the terms of a sequence that is not a parameter's.
    pub fn sequence_name(&self) -> &'static str {
        let is_free = |name: &&str| self.parameters.iter().all(|own| own != name);
        SEQUENCE_NAMES.into_iter().find(is_free).unwrap_or("term")
    }
}
