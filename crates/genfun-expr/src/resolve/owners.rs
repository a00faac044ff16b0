//! Which statement defines which name.

use super::differential::Differential;
use super::reading::Reading;
use super::several::Signature;
use super::{Entry, Resolver, Sides, names};
use crate::{Error, Expr, Result, Statement, Syntax, letters};
use genfun_series::Rat;
use std::collections::HashSet;

/// Whether a letter may stand in the brackets of a left side.
pub(super) fn is_argument_letter(letter: &str) -> bool {
    letter.len() == 1 && letter.chars().all(char::is_lowercase)
}

/// The number that is written as `3`, `-3` or, unless it is whole, `1/2`.
pub(super) fn written_power(expr: &Expr) -> Option<Rat> {
    let Syntax::Product(factors) = &expr.syntax else { return expr.as_number().cloned() };
    let [above, Expr { syntax: Syntax::Reciprocal(below), .. }] = &factors[..] else { return None };
    let below = below.as_number().filter(|below| !below.is_zero())?;
    Some(above.as_number()? / below).filter(|power| !power.is_integer())
}

/// The name that `f(0)`, `f''(0)`, `a(3)`, `G(0, u)` or `coeff(f, 3)` gives a value of.
fn initial_value_of(left: &Expr) -> Option<&str> {
    let Syntax::Call(name, primes, arguments) = &left.syntax else { return None };
    match &arguments[..] {
        [series, power] if name == "coeff" && *primes == 0 => {
            written_power(power).and(series.as_name())
        }
        [point] => point.as_number().map(|_| name.as_str()),
        _ if names::function(name).or(names::special(name)).is_some() && name != "S" => None,
        _ => {
            let is_plain = |expr: &Expr| expr.as_number().is_some() || expr.as_name().is_some();
            let has_number = arguments.iter().any(|expr| expr.as_number().is_some());
            let has_index = arguments.iter().any(|expr| matches!(expr.as_name(), Some("n" | "z")));
            (has_number && !has_index && arguments.iter().all(is_plain)).then_some(name)
        }
    }
}

impl Entry<'_> {
    /// The index, the point or the power in the left side of an initial value.
    pub(super) fn point_of<'e>(&self, left: &'e Expr) -> &'e Expr {
        match &left.syntax {
            Syntax::Call(name, _, arguments) if name == "coeff" => &arguments[arguments.len() - 1],
            Syntax::Call(_, _, arguments) => arguments.get(self.place).unwrap_or(&arguments[0]),
            _ => left,
        }
    }

    /// The order and the point of a value of a series that is given away from 0.
    pub(super) fn point_elsewhere<'e>(
        &self,
        name: &str,
        left: &'e Expr,
    ) -> Option<(usize, &'e Expr)> {
        let Syntax::Call(own, order, _) = &left.syntax else { return None };
        let point = self.point_of(left);
        let is_elsewhere = self.index.is_none() && !point.as_number().is_some_and(Rat::is_zero);
        (own == name && is_elsewhere).then_some((*order, point))
    }

    /// Refuses a value that does not hold for all values of the parameters, and one away from 0
    /// without a differential equation.
    fn check_initial(&self, name: &str, left: &Expr) -> Result<()> {
        let Syntax::Call(own, _, arguments) = &left.syntax else { return Ok(()) };
        if own != name {
            return Ok(());
        }
        let others = arguments.iter().enumerate().filter(|other| other.0 != self.place);
        let letters = self.further.iter().copied().map(Some);
        if arguments.len() > 1 && !others.map(|other| other.1.as_name()).eq(letters) {
            let message = "an initial value must have the further letters of its definition";
            let help = "write it as in G(0, u) = 1; to test a value, write a claim";
            return Err(Error::unsupported(message).at(left.span).help(help));
        }
        if self.point_elsewhere(name, left).is_some() && !self.is_differentiated {
            let message = "without a differential equation, initial values can be given only at 0";
            return Err(Error::unsupported(message).at(left.span).help(format!(
                "write {name}(0) = ... or {name}'(0) = ...; to test a value, write a claim"
            )));
        }
        Ok(())
    }
}

impl<'a> Resolver<'a> {
    /// Finds the definition, or the equation, and the initial values of each name.
    pub(super) fn sort_statements(&mut self, statements: &'a [Statement]) -> Result<()> {
        let (mut implicit, mut initial) = (Vec::new(), Vec::new());
        let differential = Differential::of(statements);
        for (position, statement) in statements.iter().enumerate() {
            let Statement::Relation { claim: None, left, right, from } = statement else {
                continue;
            };
            let sides = Sides { left, right, from: *from, position };
            let signature = Signature::of(left);
            let condition = differential.condition_on(statement, self.variable);
            let condition = condition.filter(|_| self.reading != Reading::Values);
            let (name, parameter) = match &left.syntax {
                _ if let Some(name) = initial_value_of(left).or(condition) => {
                    initial.push((name, sides));
                    continue;
                }
                Syntax::Name(name) if name != self.variable && name != "n" => (name, None),
                // `H(n) = log(n) + O(1)` speaks of the harmonic numbers.
                Syntax::Call(name, 0, _) if name == "H" && right.mentions("O") => continue,
                Syntax::Call(name, 0, arguments)
                    if !names::is_reserved(name)
                        && let [Expr { syntax: Syntax::Name(letter), .. }] = &arguments[..]
                        && is_argument_letter(letter) =>
                {
                    (name, Some(letter.as_str()))
                }
                Syntax::Call(name, ..) if let Some(signature) = &signature => {
                    (name, Some(signature.principal))
                }
                _ => {
                    implicit.push(sides);
                    continue;
                }
            };
            if names::is_reserved(name) {
                return Err(Error::syntax(
                    format!("`{name}` is built in and cannot be defined"),
                    left.span,
                )
                .help("choose another name, such as F"));
            }
            if self.source.parameters.contains(name) {
                let message = format!("`{name}` is a parameter and cannot be defined");
                return Err(
                    Error::syntax(message, left.span).help("choose another name for one of them")
                );
            }
            let (place, further) =
                signature.map_or_else(Default::default, |own| (own.place, own.further));
            let index = parameter.filter(|letter| "nkmij".contains(letter));
            let parameter = parameter.filter(|letter| index.is_none() && *letter != self.variable);
            let entry = Entry {
                sides: Some(sides),
                explicit: true,
                index,
                parameter,
                place,
                further,
                ..Entry::default()
            };
            if self.entries.insert(name, entry).is_some() {
                return Err(Error::syntax(format!("`{name}` is defined twice"), left.span).help(
                    format!(
                        "use another name, or compare the two with: claim \"name\": {name} = ..."
                    ),
                ));
            }
        }
        self.match_equations(&implicit, &initial)?;
        for (name, sides) in initial {
            let Some(entry) = self.entries.get_mut(name) else { continue };
            entry.is_differentiated = differential.is_unknown(name);
            entry.check_initial(name, sides.left)?;
            entry.initial.push(sides);
        }
        Ok(())
    }

    /// An equation that is likely a claim with a misspelt name: it is read as a definition, though
    /// it does not look like a new one, and no claim uses the name.
    pub(super) fn idle_equation(&self, mut pending: Vec<&'a Expr>) -> Option<Error> {
        let mut used = HashSet::new();
        while let Some(expr) = pending.pop() {
            pending.extend(expr.children());
            if let Syntax::Name(name) | Syntax::Call(name, ..) = &expr.syntax
                && let Some(entry) = self.entries.get(name.as_str())
                && used.insert(name.as_str())
            {
                let statements = entry.sides.iter().chain(&entry.initial);
                pending.extend(statements.flat_map(|sides| [sides.left, sides.right]));
            }
        }
        self.entries.iter().find_map(|(&name, entry)| {
            let sides = entry.sides.filter(|_| entry.initial.is_empty() && !used.contains(name))?;
            let message =
                format!("this equation is read as defining `{name}`, which no claim uses");
            let is_built_in = entry.index.and(names::function(name)).is_some();
            let is_twin = || {
                self.entries.keys().any(|other| *other != name && other.eq_ignore_ascii_case(name))
            };
            let is_known =
                (letters::is_letter(name) && !is_twin()) || names::special(name).is_some();
            match (entry.explicit, if entry.explicit { is_built_in } else { is_known }) {
                (true, false) => None,
                (_, true) => Some(
                    Error::syntax(message, sides.span())
                        .help("to have it checked, put `claim:` before it"),
                ),
                (false, false) => {
                    let others = self.entries.keys().copied().filter(|other| *other != name);
                    let error = names::unknown(name, sides.span(), self.variable, others);
                    Some(Error { message: format!("{}: {message}", error.message), ..error })
                }
            }
        })
    }
}
