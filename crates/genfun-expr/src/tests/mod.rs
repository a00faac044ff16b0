//! Tests of the whole way from text to a graph, against an interpreter of the syntax tree.

mod differential;
mod parameters;
mod parsing;
mod printing;
mod substitution;
mod values;
