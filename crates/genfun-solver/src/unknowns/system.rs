//! A system of equations for series, and what is known of its solution.

use super::given;
use crate::evaluator::Bindings;
use crate::patterns;
use crate::values::{MadeUp, Pass, Values};
use genfun_expr::graph::{Graph, Id, Op};
use genfun_expr::{Equation, Result, Unknown};
use genfun_series::{Budget, Rat, Series};
use std::collections::BTreeMap;

/// The steps that one evaluation of the equations counts as.
const EVALUATION_STEPS: u64 = 16;
/// From this many linear steps in a row for each member, a state is regular.
const REGULAR_STEPS: usize = 3;

/// Unknown series whose equations name each other.
#[derive(Default)]
pub(super) struct System {
    pub members: Vec<usize>,
    /// What must vanish, for each member.
    pub equations: Vec<Id>,
    /// The given coefficients of each member.
    pub given: Vec<BTreeMap<i64, Rat>>,
    /// The bases of negative and fractional powers that depend on the members.
    pub divisors: Vec<Id>,
    /// The even roots among those powers, as base and exponent.
    pub even_roots: Vec<(Id, Id)>,
    /// Arguments that depend on the members, with the constant term that their function needs.
    pub arguments: Vec<(Id, Rat)>,
    /// The highest derivative of a member.
    pub order: usize,
    /// The highest fixed power whose coefficient in a member the equations name.
    pub named_power: i64,
    /// Whether the equations are functions of z, the members and their derivatives.
    pub is_differential: bool,
}

/// Left minus right, or G if the equation is `G^k = 0`.
fn residual(graph: &Graph, equation: &Equation) -> Id {
    let is_homogeneous = graph.number(equation.right).is_some_and(Rat::is_zero);
    match patterns::integer_power(graph, equation.left) {
        Some((base, 1..)) if is_homogeneous => base,
        _ => equation.difference,
    }
}

impl System {
    pub fn new(values: Values, members: Vec<usize>) -> Result<System> {
        let program = values.context.program;
        let equations = members.iter().map(|&member| &program.unknowns[member].equation);
        let mut system = System {
            equations: equations.map(|equation| residual(&program.graph, equation)).collect(),
            given: members.iter().map(|&member| given(values, member)).collect::<Result<_>>()?,
            members,
            is_differential: true,
            ..System::default()
        };
        let mut orders = BTreeMap::new();
        for equation in system.equations.clone() {
            system.order = system.survey(&program.graph, equation, &mut orders).max(system.order);
        }
        Ok(system)
    }

    /// Whether a node depends on a member.
    pub fn occurs_in(&self, graph: &Graph, id: Id) -> bool {
        graph[id].unknowns.iter().any(|unknown| self.members.contains(unknown))
    }

    /// The number of coefficients that show whether the given ones fit the equations.
    pub fn past_given(&self) -> i64 {
        let last = self.given.iter().filter_map(|given| given.keys().next_back()).max();
        last.map_or(0, |last| last + 2)
    }

    /// Notes how the members occur below a node, and gives their highest derivative there.
    fn survey(&mut self, graph: &Graph, id: Id, orders: &mut BTreeMap<Id, usize>) -> usize {
        if !self.occurs_in(graph, id) {
            return 0;
        } else if let Some(&order) = orders.get(&id) {
            return order;
        }
        let op = &graph[id].op;
        let below = op.operands().into_iter().map(|operand| self.survey(graph, operand, orders));
        let order = below.max().unwrap_or(0) + usize::from(matches!(op, Op::Derivative(_)));
        self.watch(graph, op);
        self.is_differential &= match op {
            Op::Compose(outer, _) => !self.occurs_in(graph, *outer),
            Op::Unknown(_) | Op::Sum(_) | Op::Product(_) | Op::Power(..) | Op::Big(_) => true,
            Op::Elementary(..) | Op::Polylog(..) | Op::Derivative(_) => true,
            _ => false,
        };
        orders.insert(id, order);
        order
    }

    /// Notes an operand on whose first term the existence of an operation's series depends.
    fn watch(&mut self, graph: &Graph, op: &Op) {
        let is_watched = |id: Id| graph[id].indices.is_empty() && self.occurs_in(graph, id);
        match *op {
            Op::Power(base, exponent) if is_watched(base) => match graph.number(exponent) {
                _ if graph[exponent].is_series => self.arguments.push((base, Rat::one())),
                Some(natural) if natural.is_integer() && !natural.is_negative() => {}
                number => {
                    self.divisors.push(base);
                    let is_even_root = number.is_none_or(|number| !number.den().is_odd());
                    self.even_roots.extend(is_even_root.then_some((base, exponent)));
                }
            },
            Op::Coeff(_, power) => {
                let power = graph.number(power).and_then(Rat::to_i64);
                self.named_power = self.named_power.max(power.unwrap_or(0));
            }
            Op::Elementary(function, argument) if is_watched(argument) => {
                self.arguments.push((argument, function.centre()));
            }
            Op::Polylog(_, argument) | Op::Compose(_, argument) | Op::Revert(argument)
                if is_watched(argument) =>
            {
                self.arguments.push((argument, Rat::zero()));
            }
            _ => {}
        }
    }
}

/// The known coefficients of each member of a system.
#[derive(Clone)]
pub(super) struct State {
    pub prefixes: Vec<Series>,
    /// For how many steps in a row a coefficient came from a linear equation, with no other choice.
    pub linear_steps: usize,
}

impl State {
    /// Nothing is known of this many members.
    pub fn empty(members: usize) -> State {
        State { prefixes: vec![Series::unknown(0); members], linear_steps: 0 }
    }

    /// The number of coefficients that are known of every member.
    pub fn len(&self) -> i64 {
        self.prefixes.iter().map(Series::precision).min().unwrap_or(0)
    }

    pub fn is_regular(&self) -> bool {
        self.linear_steps >= REGULAR_STEPS * self.prefixes.len()
    }

    /// The state with one more coefficient of a member.
    pub fn extended(&self, place: usize, value: &Rat, is_linear: bool) -> State {
        let mut prefixes = self.prefixes.clone();
        let power = prefixes[place].precision();
        let term = Series::monomial(value.clone(), power);
        prefixes[place] =
            prefixes[place].known_part().add(&term, Budget::default()).truncate(power + 1);
        State { prefixes, linear_steps: if is_linear { self.linear_steps + 1 } else { 0 } }
    }
}

/// A system, with the means to evaluate it.
#[derive(Clone, Copy)]
pub(super) struct Problem<'s, 'a> {
    pub values: Values<'a>,
    pub system: &'s System,
}

impl<'s, 'a> Problem<'s, 'a> {
    pub fn new(values: Values<'a>, system: &'s System) -> Self {
        Problem { values, system }
    }

    /// The member at a place.
    pub fn member(self, place: usize) -> &'a Unknown {
        &self.values.context.program.unknowns[self.system.members[place]]
    }

    fn by_member(self, series: &[Series], terms: i64) -> BTreeMap<usize, Series> {
        let truncated = series.iter().map(|series| series.truncate(terms));
        self.system.members.iter().copied().zip(truncated).collect()
    }

    /// An evaluation with these series in the place of the members.
    pub fn pass(self, trial: &[Series], terms: i64) -> Pass<'a> {
        let mut pass = self.values.pass(terms as usize, Bindings::default());
        pass.trial = self.by_member(trial, terms);
        pass
    }

    /// An evaluation with series that go on from a state in a made-up way.
    pub fn made_up_pass(self, state: &State, trial: &[Series], terms: i64) -> Result<Pass<'a>> {
        self.values.context.meter.take_steps(EVALUATION_STEPS)?;
        let mut pass = self.pass(trial, terms);
        let known = self.by_member(&state.prefixes, terms);
        pass.made_up = Some(MadeUp { known, flipped: Vec::new() });
        Ok(pass)
    }

    /// What is left of the equations at series that go on from a state in a made-up way.
    pub fn residuals(self, state: &State, trial: &[Series], terms: i64) -> Result<Vec<Series>> {
        let mut pass = self.made_up_pass(state, trial, terms)?;
        self.system.equations.iter().map(|&id| pass.series(id)).collect()
    }
}
