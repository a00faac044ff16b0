//! Defined names, on their own and with an argument.
//!
//! A definition is read once. In `F(x) = 1/(1-x)` the parameter is read as the variable, and a call
//! is a composition. In a sequence, and in `F(x) = 1/(1 - x z)`, it is [`Index::PARAMETER`], which
//! is neither n nor z, and a call is a substitution.

use super::{Entry, MAX_UNKNOWNS, Resolver, Scope, too_many_unknowns};
use crate::graph::{Id, Index, Op};
use crate::{Error, Expr, Result, Span};

impl Resolver<'_> {
    /// The node of a defined name: its right side, or the unknown if it is defined through itself.
    pub(super) fn defined(&mut self, name: &str, span: Span) -> Result<Id> {
        let (&name, entry) = self.entries.get_key_value(name).expect("the name is defined");
        if let Some(value) = entry.value {
            return Ok(value);
        }
        let is_formula = entry.explicit && !entry.in_progress && entry.initial.is_empty();
        if let Some(sides) = entry.sides.filter(|sides| is_formula && sides.from.is_none()) {
            self.entries.entry(name).or_default().in_progress = true;
            let value = self.formula(name, sides.right)?;
            // If the right side has used the name, that is an unknown by now.
            return Ok(*self.entries.entry(name).or_default().value.get_or_insert(value));
        }
        if self.unknowns.len() >= MAX_UNKNOWNS {
            return Err(too_many_unknowns(span));
        }
        let value = self.node(Op::Unknown(self.unknowns.len()), span)?;
        let entry = self.entries.entry(name).or_default();
        (entry.unknown, entry.value) = (Some(self.unknowns.len()), Some(value));
        self.unknowns.push(name);
        Ok(value)
    }

    /// The right side of a definition.
    fn formula(&mut self, name: &str, right: &Expr) -> Result<Id> {
        let entry = &self.entries[name];
        let (index, has_two_variables) = (entry.index, entry.has_two_variables());
        let meaning =
            if is_substituted(entry) { Op::Index(Index::PARAMETER) } else { Op::Variable };
        let scope = self.definition_scope(index.or(entry.parameter), meaning)?;
        let scope = Scope { has_two_variables, ..scope };
        let value = self.with_scope(scope, |resolver| resolver.lower(right))?;
        if index != Some("n") {
            return Ok(value);
        }
        // The parameter n is the n of the names that are used: `P = n^2; a(n) = P + 1`.
        let parameter = self.node(Op::Index(Index::PARAMETER), Span::default())?;
        self.graph.substitute(value, Index::N, parameter)
    }

    /// The scope in which only the letter of a left side is bound.
    pub(super) fn definition_scope(&mut self, letter: Option<&str>, meaning: Op) -> Result<Scope> {
        let mut scope = Scope::default();
        if let Some(letter) = letter {
            scope.bound.push((letter.into(), self.node(meaning, Span::default())?));
        }
        Ok(scope)
    }

    pub(super) fn with_scope<T>(
        &mut self,
        scope: Scope,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = read(self);
        self.scope = outer;
        result
    }

    /// A defined name without an argument: `F` is F(z), and a sequence is its generating function.
    pub(super) fn bare(&mut self, name: &str, span: Span) -> Result<Id> {
        let mut value = self.defined(name, span)?;
        let entry = &self.entries[name];
        if is_substituted(entry) {
            let index = entry.index;
            if let Some(letter) = index.filter(|_| self.graph.is_free_in(Index::N, value)) {
                let message = format!("`{name}` depends on both {letter} and n");
                let help = format!("give it an argument, as in {name}(2)");
                return Err(Error::syntax(message, span).help(help));
            }
            let argument = if index.is_some() { Op::Index(Index::N) } else { Op::Variable };
            let argument = self.node(argument, span)?;
            value = self.at_argument(value, argument, span)?;
            if index.is_some() && !self.graph[value].is_series {
                value = self.node(Op::Generating(value), span)?;
            }
        }
        self.check_free_letters(name, value, span)?;
        self.check_parameters(name, value, &[], span)?;
        Ok(value)
    }

    /// Refuses a bare series that may be meant in either variable of a definition that has two.
    pub(super) fn check_variable_is_known(&self, name: &str, value: Id, span: Span) -> Result<()> {
        let entry = &self.entries[name];
        let is_in_variable = entry.has_variable && entry.parameter.is_none();
        if !self.scope.has_two_variables || !self.graph[value].is_series || is_in_variable {
            return Ok(());
        }
        let message = format!("it is not clear which variable `{name}` has here");
        Err(Error::syntax(message, span).help(format!("write {name}({})", self.variable)))
    }

    /// Refuses `P = n^2; sum(P, n, 1, 3)`, in which the sum may or may not bind the n of P.
    fn check_free_letters(&self, name: &str, value: Id, span: Span) -> Result<()> {
        let meaning = |letter| self.scope.letter(letter).map(|id| &self.graph[id].op);
        let is_n = |op: &Op| matches!(op, Op::Index(Index::N | Index::PARAMETER));
        let has_n = self.graph.is_free_in(Index::N, value);
        let has_variable = self.graph[value].is_series && self.entries[name].has_variable;
        let letter = if has_n && meaning("n").is_some_and(|op| !is_n(op)) {
            "n"
        } else if has_variable && meaning(self.variable).is_some_and(|op| *op != Op::Variable) {
            self.variable
        } else {
            return Ok(());
        };
        Err(unclear_letter(letter, name, span))
    }

    /// Likewise refuses `P = k^2; sum(P, k, 1, 3)`. The letters in `given` have arguments.
    pub(super) fn check_parameters(
        &self,
        name: &str,
        value: Id,
        given: &[&str],
        span: Span,
    ) -> Result<()> {
        let is_in_value = |letter: &&str| {
            let parameter = self.parameter(letter).filter(|_| !given.contains(letter));
            parameter.is_some_and(|parameter| self.graph.has_parameter(parameter, value))
        };
        let letter = self.scope.bound.iter().map(|entry| entry.0.as_str()).find(is_in_value);
        letter.map_or(Ok(()), |letter| Err(unclear_letter(letter, name, span)))
    }

    /// The value of a defined name with primes and an argument, which is given as text and as node.
    pub(super) fn call(
        &mut self,
        name: &str,
        mut value: Id,
        primes: usize,
        (written, argument): (&Expr, Id),
        span: Span,
    ) -> Result<Id> {
        let entry = &self.entries[name];
        if is_substituted(entry) {
            if primes > 0 {
                return Err(self.no_derivative(name, span));
            }
            self.check_free_letters(name, value, span)?;
            return self.at_argument(value, argument, span);
        }
        if entry.index.is_some() && !self.graph[argument].is_series {
            if primes > 0 {
                return Err(self.no_derivative(name, span));
            }
            return self.node(Op::Coeff(value, argument), span);
        }
        let n_is_integrated = self.scope.letter("n").is_some_and(|n| self.graph[n].is_series);
        if entry.index.is_some() && n_is_integrated && written.mentions("n") {
            let message =
                format!("`{name}` has values only at integers, so it has no integral in n");
            return Err(Error::unsupported(message).at(span).help("use a sum over n"));
        }
        if !self.graph[value].is_series && entry.further.is_empty() {
            let message = format!("`{name}` is a number, and brackets after it would apply it");
            return Err(
                Error::syntax(message, span).help(format!("write {name}*(...) for a product"))
            );
        }
        if self.graph.is_free_in(Index::N, value) {
            self.check_free_letters(name, value, span)?;
        }
        for _ in 0..primes {
            value = self.node(Op::Derivative(value), span)?;
        }
        self.graph.apply(value, argument, span)
    }

    fn at_argument(&mut self, formula: Id, argument: Id, span: Span) -> Result<Id> {
        self.graph.substitute(formula, Index::PARAMETER, argument).map_err(|error| error.at(span))
    }

    /// The error for a prime on a sequence, or on a function of two variables.
    pub(super) fn no_derivative(&self, name: &str, span: Span) -> Error {
        let variable = self.variable;
        let message = match self.entries[name].parameter {
            Some(letter) => {
                format!("`{name}` has both {letter} and {variable}, so a prime on it is not clear")
            }
            None => format!("`{name}` is a sequence, and has no derivative in its index"),
        };
        Error::unsupported(message).at(span).help(format!(
            "write diff(..., {variable}) for the derivative in {variable}; a function with a \
             derivative is defined as in F(x) = x^2"
        ))
    }
}

fn unclear_letter(letter: &str, name: &str, span: Span) -> Error {
    let message = format!("it is not clear whether the {letter} in `{name}` is the one bound here");
    let help = format!("bind another letter, or write `{name}` out in its place");
    Error::syntax(message, span).help(help)
}

/// Whether a call puts its argument in the place of [`Index::PARAMETER`].
fn is_substituted(entry: &Entry) -> bool {
    entry.unknown.is_none() && (entry.index.is_some() || entry.has_two_variables())
}
