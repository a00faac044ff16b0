//! The verb `plot`: gathers the curves, and writes the picture.

use crate::args::{Format, PlotArgs};
use crate::chart::{Axis, Chart, Curve};
use crate::context::Context;
use crate::destination::Destination;
use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::table::{Cell, Table};
use genfun::{Magnitude, Plot};
use itertools::Itertools;
use std::io::Write;
use std::path::Path;

type Points = Vec<(f64, Magnitude)>;

/// The points of one input, and those of its expansion if that is asked for.
fn points(
    source: &Source,
    plot: &Plot,
    args: &PlotArgs,
    context: &Context,
) -> Result<(Points, Option<Points>), Failure> {
    if args.profile {
        let profile = context.analysis(source).profile(args.order);
        return Ok((context.conclude(source, profile)?, None));
    }
    let (program, to) = (context.program(source)?, args.expand.to.as_deref());
    let exact = context.conclude(source, plot.coefficients(&program))?;
    let expansion = args.asymptotics.then(|| plot.asymptotics(&program, to));
    Ok((exact, context.conclude(source, expansion.transpose())?))
}

/// A chart with its texts and no curve.
fn empty_chart(args: &PlotArgs) -> Chart {
    let (x, y) = match &args.divide_by {
        _ if args.profile => ("j/n", format!("C(n, j)/n at n = {}", args.order)),
        None => ("n", "a(n)".into()),
        Some(divisor) if divisor.len() == 1 => ("n", format!("a(n)/{divisor}")),
        Some(divisor) => ("n", format!("a(n)/({divisor})")),
    };
    Chart {
        title: args.title.clone(),
        x: Axis { name: x.into(), is_logarithmic: args.log_x },
        y: Axis { name: args.y_label.clone().unwrap_or(y), is_logarithmic: args.log_y },
        curves: Vec::new(),
    }
}

/// The input of each curve.
fn sources(args: &PlotArgs) -> Result<Vec<Source>, Failure> {
    let typed = args.inputs.iter().chain(&args.cost).map(|text| Source::argument(text));
    let sources: Vec<Source> =
        typed.chain(args.file.iter().map(|path| Source::file(path))).try_collect()?;
    if args.label.len() > sources.len() {
        let help = "give one --label for each input";
        return Err(Failure::plain("there are more labels than inputs", help));
    }
    Ok(sources)
}

fn chart(
    args: &PlotArgs,
    sources: &[Source],
    divisor: Option<&Source>,
    context: &Context,
) -> Result<Chart, Failure> {
    let mut plot = Plot::new(args.from..=args.order)?;
    if let Some(divisor) = divisor {
        plot = context.conclude(divisor, plot.with_divisor(&context.program(divisor)?))?;
    }
    let mut chart = empty_chart(args);
    for (colour, source) in sources.iter().enumerate() {
        let name = if source.is_file { &source.name } else { &source.text };
        let label = args.label.get(colour).unwrap_or(name).split_whitespace().join(" ");
        let (points, expansion) = points(source, &plot, args, context)?;
        chart.curves.push(Curve { label: label.clone(), colour, is_expansion: false, points });
        if let Some(points) = expansion {
            let label = format!("{label} (asymptotic)");
            chart.curves.push(Curve { label, colour, is_expansion: true, points });
        }
    }
    Ok(chart)
}

pub fn plot(args: &PlotArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let sources = sources(args)?;
    let divisor = args.divide_by.as_deref().map(Source::argument).transpose()?;
    let inputs = sources.iter().chain(&divisor).collect_vec();
    let path = args.output.as_deref().filter(|path| *path != Path::new("-"));
    let destination = path.map(|path| Destination::new(path, &inputs)).transpose()?;

    let chart = chart(args, &sources, divisor.as_ref(), &context.shared_among(&inputs))?;
    let svg = chart.to_svg()?;
    match destination {
        Some(destination) => destination.write(svg.as_bytes())?,
        _ if out.format == Format::Text => out.write_all(svg.as_bytes())?,
        _ => {}
    }
    if out.format == Format::Text {
        return Ok(());
    }
    let mut table = Table::new(out, "points", ["curve", "x", "y"]);
    for curve in &chart.curves {
        for (x, y) in &curve.points {
            table.row([Cell::Text(&curve.label), Cell::Number(x), Cell::Number(y)])?;
        }
    }
    Ok(table.end()?)
}
