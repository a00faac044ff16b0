//! The `genfun` command: arguments and output.

mod args;
mod chart;
mod check;
mod document;
mod failure;
mod input;
mod output;
mod plot;
mod report;
mod simulate;
mod verbs;

use args::{Cli, Verb};
use clap::{CommandFactory, Parser};
use failure::Failure;
use output::Output;
use std::io::Write;
use std::process::ExitCode;

fn run(cli: &Cli, out: &mut Output) -> Result<(), Failure> {
    let limits = cli.limits();
    if let Some(threads) = cli.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(
            |error| {
                Failure::plain(
                    format!("the threads cannot be started: {error}"),
                    "ask for fewer with --threads",
                )
            },
        )?;
    }
    if out.format == args::Format::Csv && !cli.verb.gives_table() {
        return Err(Failure::plain(
            "this verb gives no table, so it has no CSV",
            "use --format text, json or latex",
        ));
    }
    match &cli.verb {
        Verb::Series(args) => verbs::series(args, limits, out),
        Verb::Coeff(args) => verbs::coeff(args, limits, out),
        Verb::Solve(input) => verbs::solve(input, limits, out),
        Verb::Formula(input) => verbs::formula(input, limits, out),
        Verb::Asymptotics(args) => verbs::asymptotics(args, limits, out),
        Verb::Recurrence(input) => verbs::recurrence(input, limits, out),
        Verb::Guess(args) => verbs::guess(args, limits, out),
        Verb::Table(args) => verbs::table(args, limits, out),
        Verb::Check(args) => check::check(args, limits, out),
        Verb::Quickselect { report, rank } => report::report(report, *rank, limits, out),
        Verb::Quicksort(report) => {
            report::report(report, genfun_expr::graph::Task::Sort, limits, out)
        }
        Verb::Simulate(args) => simulate::simulate(args, limits, out),
        Verb::Plot(args) => plot::plot(args, limits, out),
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "genfun", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

fn main() -> ExitCode {
    let cli = Cli::parse_from(std::env::args_os().map(args::shield_minus));
    let mut out = Output::new(cli.format);
    let result =
        genfun_solver::on_large_stack(|| Ok(run(&cli, &mut out).and_then(|()| Ok(out.flush()?))));
    out.end_progress();
    match result.map_err(Failure::from).and_then(|result| result) {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::from(out.status),
        Err(failure) => {
            failure.show();
            ExitCode::from(2)
        }
    }
}
