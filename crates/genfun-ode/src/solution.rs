//! What is found.

use genfun_symbolic::Symbolic;

/// How a solution is given.
#[derive(Clone, Debug)]
pub enum Form {
    /// An expression in the variable for each unknown.
    Explicit(Vec<Symbolic>),
    /// Two sides that are equal. The unknown is a [`genfun_symbolic::Symbol::Local`] of its name.
    Relation(Symbolic, Symbolic),
}

/// A checked solution.
#[derive(Clone, Debug)]
pub struct Solution {
    /// The solution.
    pub form: Form,
    /// The names of the parameters in it that are its free constants.
    pub constants: Vec<String>,
    /// The steps that led to it, such as "separation of variables".
    pub methods: Vec<&'static str>,
    /// What the user should know, such as solutions that no value of the constants gives.
    pub notes: Vec<String>,
}
