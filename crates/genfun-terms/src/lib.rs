//! Reads the terms of a sequence from a list or a table, as people and programs write them.
//!
//! The text is cleaned, split into rows of cells, and arranged as a list or a table. Only then are
//! the cells of the terms read as numbers. A choice on the way leaves a note, and where none is
//! safe there is an error.
//!
//! This crate is internal to `genfun`, and its interface may change in any release.

mod cell;
mod clean;
mod columns;
mod frame;
mod indices;
mod notes;
mod numeral;
mod printed;
mod rounding;
mod separated;
mod values;

/// The highest index of a first term.
pub const MAX_OFFSET: usize = 100;
