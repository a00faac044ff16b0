//! Quickselect and quicksort for one partitioning cost.

use crate::plot::{self, Magnitude};
use crate::program::{feed, owned};
use crate::settings::Settings;
use crate::solver::Solver;
use crate::{Control, Error, Limits, Numbers, Report, Sampling, Simulation, Value};
use crate::{report, simulation};
use genfun_expr::{Program, Strategy, graph};
use genfun_series::Meter;
use itertools::Itertools;
use std::ops::ControlFlow;

/// The coefficients that a report lists by default, after the first.
const LISTED: i64 = 7;
/// The most coefficients in a report, after the first.
const MAX_LISTED: i64 = 2000;
/// The highest rank and the largest size. It leaves room to add to them.
const MAX_INDEX: u64 = 1 << 62;
/// The digits of a rank profile.
const PROFILE_DIGITS: usize = 8;

/// What a partitioning algorithm is run for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// Selecting one rank, from 1 on.
    Rank(u64),
    /// Selecting each rank in turn.
    AllRanks,
    /// Selecting a rank that is chosen uniformly.
    RandomRank,
    /// Sorting.
    Sort,
}

fn index(value: u64) -> genfun_expr::Result<i64> {
    if value > MAX_INDEX {
        let error = genfun_expr::Error::limit("a rank or a size is past the limit of 2^62");
        return Err(error.help("choose a smaller one"));
    }
    Ok(value as i64)
}

impl Task {
    fn checked(&self) -> genfun_expr::Result<graph::Task<i64>> {
        Ok(match *self {
            Task::Rank(0) => {
                let error = genfun_expr::Error::undefined("there is no rank 0");
                return Err(error.help("the smallest element has the rank 1"));
            }
            Task::Rank(rank) => graph::Task::Rank(index(rank)?),
            Task::AllRanks => graph::Task::AllRanks,
            Task::RandomRank => graph::Task::RandomRank,
            Task::Sort => graph::Task::Sort,
        })
    }
}

/// Quickselect and quicksort with one way to partition.
///
/// For a single result, a [`Program`](crate::Program) such as `quickselect(count, 3)` takes every
/// verb.
#[derive(Clone, Debug)]
pub struct Analysis {
    cost: String,
    values: Vec<(String, String)>,
    settings: Settings,
}

impl Analysis {
    /// Takes the name of a strategy (`count`, `clairvoyant`, `smaller_first`, `larger_first`,
    /// `yaroslavskiy` or `classical`), or the cost of one dual-pivot partitioning step as P(z) or
    /// as an expression in n. The verbs read this text, and the spans of their errors lie in it.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let error = Analysis::new("2n + foo").report(Task::Sort, None, None).unwrap_err();
    /// assert_eq!(error.span(), Some(5..8));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn new(cost: &str) -> Analysis {
        let cost = strategy_in(cost).unwrap_or(cost);
        Analysis { cost: cost.into(), values: Vec::new(), settings: Settings::default() }
    }

    /// The same analysis with constants for parameters of the cost, as in
    /// [`Program::parse_at`](crate::Program::parse_at). They are added to any earlier ones.
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("a n").at(&[("a", "1/2")]).report(Task::Sort, None, None)?;
    /// assert_eq!(report.coefficients()[1].value().to_string(), "1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn at(mut self, values: &[(&str, &str)]) -> Analysis {
        self.values.extend(owned(values));
        self
    }

    /// The same analysis under other limits.
    ///
    /// ```
    /// # use genfun::{Analysis, ErrorKind, Limits};
    /// let analysis = Analysis::new("count").with_limits(Limits::default().steps(1000));
    /// assert_eq!(analysis.profile(100).unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_limits(mut self, limits: Limits) -> Analysis {
        self.settings.limits = limits;
        self
    }

    /// The same analysis under a control.
    ///
    /// ```
    /// # use genfun::{Analysis, Control};
    /// let control = Control::default();
    /// Analysis::new("2").with_control(&control).profile(5)?;
    /// assert!(control.take_notes()[0].contains("taken as P(z)"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_control(mut self, control: &Control) -> Analysis {
        self.settings.control = Some(control.clone());
        self
    }

    /// The equation, the first costs, the closed form, the formula and the asymptotics of a task.
    ///
    /// The costs are listed up to the size `last`; by default there are eight. `to` is as in
    /// [`Program::asymptotics`](crate::Program::asymptotics).
    ///
    /// ```
    /// # use genfun::{Analysis, Task};
    /// let report = Analysis::new("smaller_first").report(Task::Rank(1), Some(3), None)?;
    /// assert_eq!(report.coefficients().len(), 3);
    /// assert_eq!(report.formula()?.expression().to_string(), "5/2*n - 8/3*H(n) + 1/18");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn report(&self, task: Task, last: Option<u64>, to: Option<&str>) -> Result<Report, Error> {
        self.settings.run(|meter| {
            let first = if let Task::Rank(rank) = task { index(rank)? } else { 1 };
            let last = last.map_or(Ok(first + LISTED), index)?;
            if last - first > MAX_LISTED {
                let message = format!("a report lists at most {MAX_LISTED} coefficients");
                return Err(genfun_expr::Error::limit(message).help("use `genfun series` for more"));
            }
            self.solve(&task, meter, |solver| report::compile(solver, first..=last, to))
        })
    }

    /// Hands `sink` each n from 1 to `size` with quickselect's expected costs for the ranks 1 to n,
    /// until it breaks. The sink runs as in [`Program::stream`](crate::Program::stream).
    ///
    /// A row takes O(n) operations on numbers. Rounded rows are found without the exact ones.
    ///
    /// ```
    /// # use genfun::{Analysis, Numbers};
    /// # use std::ops::ControlFlow;
    /// let mut smallest = Vec::new();
    /// Analysis::new("classical").table(3, Numbers::Exact, |_n, row| {
    ///     smallest.push(row[0].to_string());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(smallest, ["0", "1", "7/3"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn table(
        &self,
        size: u64,
        numbers: Numbers,
        mut sink: impl FnMut(u64, Vec<Value>) -> ControlFlow<()> + Send,
    ) -> Result<(), Error> {
        self.settings.run(|meter| {
            let digits = numbers.digits(Limits::MAX_CONSTANT_DIGITS)?;
            self.solve(&Task::AllRanks, meter, |solver| {
                let rows = solver.table(table_size(size), digits)?;
                solver.pass_notes_on();
                feed((1..).zip(rows), meter, |(n, row)| sink(n, row))
            })
        })
    }

    /// The points (j/n, C(n, j)/n) for n = `size`, where C(n, j) is quickselect's expected cost for
    /// the rank j.
    ///
    /// ```
    /// let (x, y) = genfun::Analysis::new("classical").profile(3)?[2];
    /// assert_eq!((x, y.to_string().as_str()), (1.0, "0.77777778"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn profile(&self, size: u64) -> Result<Vec<(f64, Magnitude)>, Error> {
        let last_row = |solver: &mut Solver| solver.last_row(table_size(size), PROFILE_DIGITS);
        let row = self.settings.run(|meter| self.solve(&Task::AllRanks, meter, last_row))?;
        Ok(plot::profile(&row))
    }

    /// Runs the real algorithm on permutations of this many keys, and counts its key comparisons.
    /// The cost must be the name of a strategy.
    ///
    /// ```
    /// # use genfun::{Analysis, Sampling, Task};
    /// let all = Analysis::new("count").simulate(Task::Rank(2), 5, Sampling::Exhaustive)?;
    /// assert_eq!(all.mean().to_rational(), all.expected()?.to_rational());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn simulate(&self, task: Task, keys: u64, sampling: Sampling) -> Result<Simulation, Error> {
        self.settings.run(|meter| {
            let distribution = simulation::run(&self.cost, &task, keys, sampling, meter)?;
            let mean =
                |solver: &mut Solver| solver.value(&index(keys)?.into(), false, sampling.numbers());
            let expected = self.solve(&task, meter, mean);
            Ok(simulation::summarise(distribution, sampling, expected))
        })
    }

    /// Runs a verb of the solver on the generating function of a task's cost.
    fn solve<T>(
        &self,
        task: &Task,
        meter: &Meter,
        verb: impl FnOnce(&mut Solver) -> genfun_expr::Result<T>,
    ) -> genfun_expr::Result<T> {
        let room = genfun_expr::Room::new(meter.limits().memory);
        let program = Program::analysis_at(&self.cost, task.checked()?, &self.values, room)?;
        if let Some(control) = self.settings.control.as_ref().filter(|_| is_nested(&program)) {
            control.note(
                "the cost is the input's last statement, which is itself a quickselect or a \
                 quicksort; to analyse a cost P of the input, end the input with P"
                    .into(),
            );
        }
        Solver::with(&program, meter, self.settings.control.as_ref(), verb)
    }
}

/// A size that does not fit a word is past the limit on steps, as the largest that fits is.
/// The name of a strategy, if a text has nothing else but comments.
fn strategy_in(text: &str) -> Option<&str> {
    let lines = text.split(['\n', '\r']).filter_map(|line| line.split('#').next());
    let statements = lines.flat_map(|line| line.split(';')).map(str::trim);
    let name = statements.filter(|statement| !statement.is_empty()).exactly_one().ok()?;
    Strategy::named(name).map(|_| name)
}

/// Whether the cost of an analysis is the result of another.
fn is_nested(program: &Program) -> bool {
    let cost_of = |id: graph::Id| match program.graph[id].op {
        graph::Op::Analysis(_, cost, _) => Some(cost),
        _ => None,
    };
    program.target.and_then(cost_of).and_then(cost_of).is_some()
}

fn table_size(size: u64) -> usize {
    usize::try_from(size).unwrap_or(usize::MAX)
}
