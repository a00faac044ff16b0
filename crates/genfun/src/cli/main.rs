//! The `genfun` command: arguments and output, on the public library alone.

mod args;
mod chart;
mod check;
mod context;
mod destination;
mod document;
mod examples;
mod failure;
mod input;
mod latex_series;
mod latex_table;
mod numbers;
mod output;
mod plot;
mod prose;
mod provisos;
mod report;
mod simulate;
mod table;
mod verbs;
mod verdict;
mod words;

use args::{Cli, Verb};
use clap::{CommandFactory, Parser};
use context::Context;
use failure::Failure;
use genfun::Task;
use output::Output;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

fn run(cli: &Cli, out: &mut Output) -> Result<(), Failure> {
    let context = &Context::new(cli.limits(), cli.at.concat());
    if !cli.at.is_empty()
        && matches!(cli.verb, Verb::Guess(_) | Verb::Simulate(_) | Verb::Examples { .. })
    {
        return Err(Failure::plain("this verb has no parameters", "leave out --at"));
    }
    if out.format == args::Format::Csv && !cli.verb.gives_table() {
        return Err(Failure::plain(
            "this verb gives no table, so it has no CSV",
            "use --format text, json or latex",
        ));
    }
    match &cli.verb {
        Verb::Series(args) => numbers::series(args, context, out),
        Verb::Coeff(args) => numbers::coeff(args, context, out),
        Verb::Value(args) => numbers::value(args, context, out),
        Verb::Solve(input) => verbs::solve(input, context, out),
        Verb::Formula(input) => verbs::formula(input, context, out),
        Verb::Asymptotics(args) => verbs::asymptotics(args, context, out),
        Verb::Recurrence(input) => verbs::recurrence(input, context, out),
        Verb::Guess(args) => verbs::guess(args, context, out),
        Verb::Table(args) => numbers::table(args, context, out),
        Verb::Check(args) => check::check(args, context, out),
        Verb::Quickselect { report, rank } => report::report(report, rank.clone(), context, out),
        Verb::Quicksort(report) => report::report(report, Task::Sort, context, out),
        Verb::Simulate(args) => simulate::simulate(args, context, out),
        Verb::Plot(args) => plot::plot(args, context, out),
        Verb::Examples { name } => examples::examples(name.as_deref(), out),
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "genfun", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

fn main() -> ExitCode {
    let cli = Cli::parse_from(std::env::args_os().map(words::shield_minus));
    let mut out = Output::new(cli.format);
    let run_and_flush = || run(&cli, &mut out).and_then(|()| Ok(out.flush()?));
    let result = catch_unwind(AssertUnwindSafe(run_and_flush)).unwrap_or_else(|_| {
        let help = "this is a fault in genfun; please report the input";
        Err(Failure::plain("an internal error stopped the output", help))
    });
    out.end_progress();
    match result {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::from(out.status),
        Err(failure) => {
            failure.show();
            ExitCode::from(2)
        }
    }
}
