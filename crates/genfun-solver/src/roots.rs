//! Chooses the branch of each `RootOf` that is a series, before any verb runs.
//!
//! The choice becomes initial values of the root's unknown, so no other layer knows of it.

use crate::failure::optional;
use crate::general::{Branches, Given, branches_of};
use crate::workspace::Workspace;
use genfun_expr::{Cause, Error, Expr, Program, Result, Root};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Puiseux, Symbolic};
use itertools::Itertools;
use std::borrow::Cow;

/// The powers through which the branches are expanded in turn, while several are left.
const ROUNDS: [i64; 5] = [1, 3, 7, 15, 31];
/// The power through which the last branch that is left must have no negative coefficient.
const CONFIRMED_POWER: i64 = 15;
/// How many terms of a branch a message shows.
const SHOWN_TERMS: usize = 3;
/// How many branches a message lists.
const SHOWN_BRANCHES: usize = 6;

/// A program whose roots have their branches, and notes that tell which were taken.
pub fn with_branches<'p>(
    program: &'p Program,
    meter: &Meter,
) -> Result<(Cow<'p, Program>, Vec<String>)> {
    let (mut chosen, mut notes) = (Cow::Borrowed(program), Vec::new());
    for root in &program.roots {
        let span = program.unknowns[root.unknown].equation.span;
        let choice = Choice { program: &chosen, root, meter };
        let (start, note) = choice.make().map_err(|error| error.at(span))?;
        chosen = Cow::Owned(choice.program_with(&start)?);
        notes.extend(note);
    }
    Ok((chosen, notes))
}

fn has_negative_term(series: &Puiseux) -> bool {
    series.terms().iter().any(|term| term.1.sign().is_some_and(|sign| sign.is_lt()))
}

struct Choice<'a> {
    program: &'a Program,
    root: &'a Root,
    meter: &'a Meter,
}

impl Choice<'_> {
    /// The coefficients that single the branch out, and a note unless there is nothing to choose.
    fn make(&self) -> Result<(Given, Option<String>)> {
        let workspace = Workspace::new(self.program, self.meter);
        let Branches { mut starts, is_complete } =
            branches_of(workspace.general(), self.root.unknown)?;
        let (start, reason) = match (starts.len(), &self.root.near) {
            (0, _) if is_complete => return Err(Error::undefined("this root is not real near 0")),
            (1, _) if is_complete => return Ok((starts.swap_remove(0), None)),
            (_, Some(near)) if is_complete => return Ok((self.nearest(&starts, near)?, None)),
            (0, None) => (Given::new(), "it may have other branches".into()),
            (1, None) => (starts.swap_remove(0), "it may have other branches".into()),
            (_, Some(near)) => (
                self.nearest(&starts, near)?,
                "of the branches that are found it is nearest".into(),
            ),
            (count, None) => {
                let sign =
                    if self.root.is_number { "that is" } else { "whose first coefficients are" };
                let reason =
                    format!("of {count} real branches it is the only one {sign} not negative");
                (self.without_negative_terms(&starts)?.clone(), reason)
            }
        };
        let branch = self.describe(&start).map_err(|error| match error.cause {
            Cause::IllPosed | Cause::MissingValue => error.help(self.by_equation()),
            _ => error,
        })?;
        Ok((start, Some(format!("RootOf is taken as {branch}: {reason}"))))
    }

    fn without_negative_terms<'s>(&self, starts: &'s [Given]) -> Result<&'s Given> {
        let mut left = starts.iter().collect_vec();
        for power in ROUNDS {
            let mut kept = Vec::new();
            for start in left {
                kept.extend((!has_negative_term(&self.expand(start, power)?)).then_some(start));
            }
            left = kept;
            if left.len() <= 1 && power >= CONFIRMED_POWER {
                break;
            }
        }
        match left[..] {
            [only] => Ok(only),
            [] => Err(self.ambiguity(starts, "each has a negative coefficient")),
            _ => Err(self.ambiguity(starts, "several show no negative coefficient")),
        }
    }

    /// The only branch whose value at 0 is nearest to a number.
    fn nearest(&self, starts: &[Given], near: &Rat) -> Result<Given> {
        if starts.is_empty() {
            let message = "the values of this root at 0 are not found, so none is the nearest";
            return Err(Error::unsupported(message).help(self.by_equation()));
        }
        let has_pole = |start: &Given| start.iter().any(|(k, c)| k.is_negative() && !c.is_zero());
        let square = |start: &Given| {
            let gap = start.get(&Rat::zero()).cloned().unwrap_or_default();
            let gap = gap - Symbolic::from(near.clone());
            &gap * &gap
        };
        let finite = starts.iter().filter(|start| !has_pole(start)).collect_vec();
        let is_nearer = |own: &Given, other: &Given| {
            std::ptr::eq(own, other)
                || (square(own) - square(other)).sign().is_some_and(|s| s.is_lt())
        };
        let nearest = finite.iter().find(|own| finite.iter().all(|other| is_nearer(own, other)));
        nearest
            .copied()
            .cloned()
            .ok_or_else(|| self.ambiguity(starts, "no single one is nearest at 0"))
    }

    fn ambiguity(&self, starts: &[Given], reason: &str) -> Error {
        let described = starts.iter().take(SHOWN_BRANCHES).map(|start| self.describe(start));
        let listed = match described.process_results(|mut branches| branches.join("; ")) {
            Ok(listed) => listed,
            Err(error) => return error,
        };
        let more = if starts.len() > SHOWN_BRANCHES { "; and others" } else { "" };
        let count = starts.len();
        Error::undefined(format!(
            "this root has {count} real branches, and {reason}: {listed}{more}"
        ))
        .help(format!("add its value at 0, as in RootOf(..., 1.4); or {}", self.by_equation()))
    }

    fn by_equation(&self) -> String {
        let z = self.program.variable;
        format!("write an equation with an initial value, as in y^2 = 1 + {z}; y(0) = 1")
    }

    fn program_with(&self, start: &Given) -> Result<Program> {
        let mut program = self.program.clone();
        for (power, value) in start {
            let value = value.to_expr(program.variable)?;
            program.give(self.root.unknown, power, &value)?;
        }
        Ok(program)
    }

    fn expand(&self, start: &Given, power: i64) -> Result<Puiseux> {
        let program = self.program_with(start)?;
        let node = program.unknowns[self.root.unknown].node;
        Workspace::new(&program, self.meter).general().expand(node, &power.into())
    }

    /// The first terms of a branch.
    fn describe(&self, start: &Given) -> Result<String> {
        let last = start.keys().next_back().and_then(|power| power.ceil().to_i64()).unwrap_or(0);
        let mut series = self.expand(start, last.max(0) + SHOWN_TERMS as i64 - 1)?;
        if series.terms().len() < SHOWN_TERMS {
            series = optional(self.expand(start, last + CONFIRMED_POWER))?.unwrap_or(series);
        }
        let told_apart = series.terms().iter().filter(|term| term.0 <= last.into()).count();
        let shown = series.terms().iter().take(told_apart.max(SHOWN_TERMS));
        let term = |(power, c): &(Rat, Symbolic)| {
            let power = Expr::name(self.program.variable).pow(power.clone());
            Ok::<_, Error>(Expr::product([c.to_expr(self.program.variable)?, power]))
        };
        let sum = Expr::sum(shown.map(term).collect::<Result<Vec<_>>>()?);
        let is_whole = self.root.is_number
            || (series.precision().is_none() && series.terms().len() <= SHOWN_TERMS);
        Ok(if is_whole { sum.to_string() } else { format!("{sum} + ...") })
    }
}
