//! The equations and initial values of the names that have no explicit definition.

use super::differential::Differential;
use super::owners::written_power;
use super::{Entry, MAX_UNKNOWNS, Resolver, Sides, too_many_unknowns};
use crate::graph::{Id, Index, Op};
use crate::{Equation, Error, InitialValue, PointValue, Result, Span, Syntax, Unknown};
use genfun_series::{Int, Rat};

/// The highest power at which an initial value may be given.
const MAX_INITIAL_POWER: i64 = 1_000_000;
/// The lowest index at which a sequence may start.
const MIN_INITIAL_INDEX: i64 = -1000;

impl Resolver<'_> {
    /// The unknown with this name and place.
    pub(super) fn unknown(&mut self, name: &str, place: usize) -> Result<Unknown> {
        let entry = self.entries[name].clone();
        let sides = entry.sides.expect("an entry has an equation");
        let equation = match entry.index {
            Some(letter) => self.recurrence(name, letter, sides)?,
            None => self.series_equation(name, &entry, sides)?,
        };
        let (mut initial, mut branch, mut elsewhere) = (Vec::new(), Vec::new(), Vec::new());
        for sides in &entry.initial {
            if let Some((order, point)) = entry.point_elsewhere(name, sides.left) {
                let (point, value) = (self.lower(point)?, self.given_value(name, place, sides)?);
                if self.graph[point].is_series || !self.graph[point].indices.is_empty() {
                    return Err(Error::syntax("a point must be a number", sides.left.span));
                }
                elsewhere.push(PointValue { order, point, value });
                continue;
            }
            let is_off_grid = |power: &Rat| power.is_negative() || !power.is_integer();
            let power = written_power(entry.point_of(sides.left)).filter(is_off_grid);
            let is_early = |power: &Rat| power.to_i64().is_some_and(|k| k >= MIN_INITIAL_INDEX);
            match power.filter(|power| entry.index.is_none() || is_early(power)) {
                Some(power) => branch.push((power, self.given_value(name, place, sides)?)),
                None => initial.push(self.initial_value(name, place, sides)?),
            }
        }
        let node = self.node(Op::Unknown(place), equation.span)?;
        Ok(Unknown {
            name: name.into(),
            node,
            is_sequence: entry.index.is_some(),
            equation,
            initial,
            branch,
            elsewhere,
        })
    }

    /// The integral from a point other than 0, as the solution of `y' = integrand; y(point) = 0`.
    pub(super) fn integral_from(&mut self, integrand: Id, point: Id, span: Span) -> Result<Id> {
        let is_same = |own: &&Unknown| {
            own.equation.right == integrand
                && own.elsewhere.iter().any(|start| start.point == point)
        };
        if let Some(known) = self.unnamed.values().find(is_same) {
            return Ok(known.node);
        }
        let place = self.unknowns.len();
        if place >= MAX_UNKNOWNS {
            return Err(too_many_unknowns(span));
        }
        let node = self.node(Op::Unknown(place), span)?;
        let slope = self.node(Op::Derivative(node), span)?;
        let unknown = Unknown {
            name: String::new(),
            node,
            is_sequence: false,
            equation: self.equate(slope, integrand, None, span)?,
            initial: Vec::new(),
            branch: Vec::new(),
            elsewhere: vec![PointValue { order: 0, point, value: self.number(0)? }],
        };
        self.unknowns.push("");
        self.unnamed.insert(place, unknown);
        Ok(node)
    }

    fn series_equation(&mut self, name: &str, entry: &Entry, sides: Sides) -> Result<Equation> {
        if let Some(letter) = entry.parameter.filter(|_| entry.has_variable) {
            let variable = self.variable;
            let message = format!("the equation of `{name}` has both {letter} and {variable}");
            return Err(Error::unsupported(message).at(sides.span()).help(format!(
                "use one letter, and write another series with its argument, as in G({letter})"
            )));
        }
        let scope = self.definition_scope(entry.parameter, Op::Variable)?;
        let equation = self.with_scope(scope, |resolver| resolver.equation(sides))?;
        if sides.from.is_some() || !self.graph[equation.difference].indices.is_empty() {
            let message = format!("the equation of the series `{name}` uses n");
            return Err(Error::syntax(message, equation.span)
                .help(format!("write a recurrence as {name}(n) = ...")));
        }
        Ok(equation)
    }

    /// A recurrence in any letter, as an equation in n.
    fn recurrence(&mut self, name: &str, letter: &str, sides: Sides) -> Result<Equation> {
        let index = if letter == "n" { Index::N } else { Index::PARAMETER };
        let scope = self.definition_scope(Some(letter), Op::Index(index))?;
        let written = self.with_scope(scope, |resolver| resolver.equation(sides))?;
        let span = written.span;
        if index != Index::N && self.graph.is_free_in(Index::N, written.difference) {
            let message = format!("the recurrence of `{name}` has both {letter} and n");
            return Err(Error::unsupported(message).at(span).help("use one letter for its index"));
        }
        if self.graph[written.difference].is_series {
            if Differential::of(&self.source.statements).is_unknown(name) {
                let message = format!("{letter} is an index, and cannot be a parameter here");
                return Err(Error::syntax(message, span).help("use another letter, such as a"));
            }
            let message = format!("the recurrence of `{name}` has a series in it");
            return Err(Error::syntax(message, span).help(format!(
                "write a term of a sequence as {name}(n-1), and one of a series as coeff(F, n); \
                 for polynomials in {0}, add `param {0};`",
                self.variable
            )));
        }
        let n = self.node(Op::Index(Index::N), span)?;
        let mut in_n =
            |side: Id| self.graph.substitute(side, index, n).map_err(|error| error.at(span));
        let (left, right) = (in_n(written.left)?, in_n(written.right)?);
        self.equate(left, right, sides.from, span)
    }

    fn initial_value(&mut self, name: &str, place: usize, sides: &Sides) -> Result<InitialValue> {
        let Syntax::Call(_, primes, _) = &sides.left.syntax else {
            unreachable!("the left side of an initial value is a call")
        };
        let is_misplaced_prime = *primes > 0 && self.entries[name].index.is_some();
        let point = self.entries[name].point_of(sides.left).as_number().and_then(Rat::to_i64);
        let point = point.filter(|point| (0..=MAX_INITIAL_POWER).contains(point));
        let Some(point) = point.filter(|_| !is_misplaced_prime) else {
            let message = format!(
                "initial values have a whole index from {MIN_INITIAL_INDEX} to {MAX_INITIAL_POWER}"
            );
            let help = format!("write them as {name}(0) = ..., {name}(1) = ...");
            return Err(Error::unsupported(message).at(sides.left.span).help(help));
        };
        let given = self.given_value(name, place, sides)?;
        let scale = Rat::new(1, Int::factorial(*primes as u64));
        let value = self.times(scale, given, sides.right.span)?;
        Ok(InitialValue { power: point as usize + primes, value, span: sides.span() })
    }

    /// The right side of an initial value.
    fn given_value(&mut self, name: &str, place: usize, sides: &Sides) -> Result<Id> {
        let given = self.lower(sides.right)?;
        let node = &self.graph[given];
        if node.is_series || !node.indices.is_empty() || node.unknowns.contains(&place) {
            return Err(Error::syntax("an initial value must be a number", sides.right.span)
                .help(format!("write, for example, {name}(0) = 1")));
        }
        Ok(given)
    }
}
