//! The verb that solves differential equations, and gives the closed form of any other series.

use super::formula::{closed_form, rational_closed_form};
use crate::failure::optional;
use crate::forms::Forms;
use crate::functions::solve_in_class;
use crate::general::Solved;
use crate::workspace::Workspace;
use genfun_calculus::Ode;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Cause, Error, Expr, Result};
use genfun_ode::Form;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

const HELP: &str = "`genfun series` gives its coefficients at 0, and `genfun value` its value at a \
                    point, as in y(1/2)";
const ONLY_SERIES: &str = "only the solutions that have a power series at 0 are given";

/// What the target is.
pub enum Answer {
    /// An expression in the variable.
    Expression(Expr),
    /// Two equal sides, in the variable and the unknown.
    Relation(Expr, Expr),
}

/// The target in closed form, and what goes with it.
pub struct Solution {
    /// The target.
    pub answer: Answer,
    /// The unknowns of a system, with their expressions.
    pub system: Vec<(String, Expr)>,
    /// Whether the whole system is asked for, and not the target alone.
    pub is_system_asked: bool,
    /// The free constants.
    pub constants: Vec<String>,
    /// The route.
    pub method: String,
}

impl Solution {
    fn of(expression: Expr, method: impl Into<String>) -> Solution {
        Solution {
            answer: Answer::Expression(expression),
            system: Vec::new(),
            is_system_asked: false,
            constants: Vec::new(),
            method: method.into(),
        }
    }
}

fn written(
    workspace: &Workspace,
    solution: &genfun_ode::Solution,
    value: &Symbolic,
) -> Result<Expr> {
    Forms::new(workspace).assume_real(value);
    solution.written(value)
}

fn route(solution: &genfun_ode::Solution) -> String {
    solution.methods.iter().unique().join(", ")
}

/// Tells the user where a solution holds, and what it may leave out.
fn note_provisos(workspace: &Workspace, solved: &Solved) {
    let (general, found) = (workspace.general(), &solved.solution);
    let note = |text: String| workspace.context.note(text);
    found.notes.iter().cloned().for_each(note);
    let start = Symbolic::symbol(&solved.problem.variable).at_home().unwrap_or_default();
    let start = general.show(&start);
    if let (Form::Explicit(functions), [_, ..]) = (&found.form, &solved.problem.conditions[..])
        && functions.iter().any(|own| own.at_home().is_err())
    {
        note(format!("this holds above {start}, and there as a limit"));
    }
    for inside in general.fixed_signs(solved) {
        note(format!("this holds from {start} on, as long as {} is not 0", general.show(&inside)));
    }
    if found.constants.is_empty() && found.notes.is_empty() && !general.has_no_other(solved) {
        note("other solutions may meet these conditions too".into());
    }
    if matches!(found.form, Form::Relation(..)) && !solved.problem.conditions.is_empty() {
        note("the solution is the branch of this curve that meets the conditions".into());
    }
}

/// Says so if the series at a singular point may be one of several solutions.
fn note_other_branches(workspace: &Workspace, members: &[usize]) {
    let general = workspace.general();
    let is_singular = |&own: &usize| matches!(general.equation_to_fit(own), Ok(Some(_)));
    let is_only = |own: &Solved| own.solution.constants.is_empty() && own.solution.notes.is_empty();
    if members.iter().any(is_singular) && !general.solved(members).is_ok_and(|own| is_only(&own)) {
        workspace.context.note(ONLY_SERIES);
    }
}

fn from_solved(workspace: &Workspace, id: Id, solved: &Solved) -> Result<Solution> {
    let (program, found) = (workspace.context.program, &solved.solution);
    let is_unknown = matches!(program.graph[id].op, Op::Unknown(_));
    let mut system = Vec::new();
    let written = |value: &Symbolic| written(workspace, found, value);
    let answer = match &found.form {
        Form::Relation(left, right) if is_unknown => {
            Answer::Relation(written(left)?, written(right)?)
        }
        _ => {
            let stand_ins = solved.stand_ins()?;
            let named = solved.members.iter().zip(&solved.problem.unknowns);
            let named = named.filter(|(_, name)| !name.is_empty()).collect_vec();
            for (member, name) in named.iter().filter(|_| named.len() > 1) {
                system.push((name.to_string(), written(&stand_ins[member])?));
            }
            let mut walk = workspace.general().walk_near(&solved.problem.variable, stand_ins);
            Answer::Expression(written(&walk.exact(id)?)?)
        }
    };
    note_provisos(workspace, solved);
    let is_system_asked = is_unknown && !program.is_target_written && !system.is_empty();
    let (constants, method) = (found.constants.clone(), route(found));
    Ok(Solution { answer, system, is_system_asked, constants, method })
}

/// The solution whose series at a singular point the given values fix.
fn by_fitting(workspace: &Workspace, id: Id, members: &[usize]) -> Result<Option<Solution>> {
    let general = workspace.general();
    let &[unknown] = members else { return Ok(None) };
    let Some(ode) = general.equation_to_fit(unknown)? else { return Ok(None) };
    let is_singular = ode.free_powers(workspace.context.meter)?.len() < ode.order();
    if general.lacks_values(members) && !is_singular {
        return Ok(None);
    }
    let (function, family) = general.fitted(unknown, &ode)?;
    let is_given = |symbol: &Symbol| match symbol {
        Symbol::Parameter(name) => {
            workspace.context.program.parameters.iter().any(|own| **own == **name)
        }
        _ => true,
    };
    if !function.symbols().iter().all(is_given) {
        return Ok(None);
    }
    let x = general.variable_above(0.into());
    let function = function.substitute(&Symbol::Variable, &Symbolic::symbol(&x))?;
    let value = general.walk_near(&x, [(unknown, function)].into()).exact(id)?;
    Ok(Some(Solution::of(written(workspace, &family, &value)?, route(&family))))
}

/// Whether the routes over the rationals are worth their time. They solve linear equations of the
/// first order, and of higher ones mainly those whose solution is in the polylogarithm class.
fn suits_rational_route(workspace: &Workspace, unknown: usize) -> bool {
    let (general, own) = (workspace.general(), &workspace.context.program.unknowns[unknown]);
    let ode = general.differential_equation(unknown).ok().as_ref().and_then(Ode::of);
    ode.is_some_and(|ode| {
        ode.order() == 1
            || general.is_symbolic(own.node)
            || solve_in_class(workspace.functions(), unknown).is_ok()
    })
}

/// The solution by the routes over the rationals, which start from its series at 0.
fn by_rational_route(workspace: &Workspace, id: Id, all: &[usize]) -> Result<Solution> {
    let mut solution = Solution::of(rational_closed_form(workspace, id)?, "reduction of order");
    for own in
        all.iter().filter(|_| all.len() > 1).map(|&own| &workspace.context.program.unknowns[own])
    {
        if let Some(form) = optional(closed_form(workspace, own.node))? {
            solution.system.push((own.name.clone(), form));
        }
    }
    Ok(solution)
}

/// The value, unless the route does not give one.
fn tried<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.cause == Cause::Cancelled => Err(error),
        result => Ok(result.ok()),
    }
}

fn unsolved(error: Error) -> Error {
    if !error.is_out_of_reach() {
        return error;
    }
    Error { message: format!("no closed form is found: {error}"), ..error }.help(HELP)
}

/// The solution of the equations that a series rests on, or else its closed form.
pub fn solve(workspace: &Workspace, id: Id) -> Result<Solution> {
    let (general, program) = (workspace.general(), workspace.context.program);
    let by_series = || Ok(Solution::of(closed_form(workspace, id)?, "normal form"));
    let members = general.members(id);
    if members.is_empty() || !program.graph[id].is_series || !program.graph[id].indices.is_empty() {
        return by_series();
    }
    let all = (0..program.unknowns.len()).filter(|&own| {
        members.contains(&own)
            || (!program.unknowns[own].name.is_empty() && general.is_differential(own))
    });
    let all = all.sorted_by_key(|&own| program.unknowns[own].equation.span.start).collect_vec();
    let is_elsewhere = general.has_condition_elsewhere(&members);
    if !is_elsewhere && general.given_count(&members) > 0 {
        let is_suited = members.iter().all(|&own| suits_rational_route(workspace, own));
        let mut found =
            if is_suited { tried(by_rational_route(workspace, id, &all))? } else { None };
        if found.is_none() {
            found = tried(by_fitting(workspace, id, &members))?.flatten();
        }
        if let Some(solution) = found {
            note_other_branches(workspace, &members);
            return Ok(solution);
        }
    }
    let solved = general.solved(&all).or_else(|_| general.solved(&members));
    match solved.and_then(|solved| from_solved(workspace, id, &solved)) {
        // An equation that has no problem, such as one with a composition, may have a series.
        Err(reason) if reason.is_out_of_reach() && !general.is_posed(&members, id) => by_series(),
        Err(reason) if reason.is_out_of_reach() && !is_elsewhere => {
            let solution = tried(by_series())?.ok_or_else(|| unsolved(reason))?;
            if general.lacks_values(&members) {
                workspace.context.note(ONLY_SERIES);
            }
            Ok(solution)
        }
        result => result.map_err(unsolved),
    }
}
