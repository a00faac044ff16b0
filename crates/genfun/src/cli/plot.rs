//! The verb `plot`: gathers the curves, and writes the picture.

use crate::args::{Format, PlotArgs};
use crate::chart::{Axis, Chart, Curve};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::{Cell, Output};
use genfun_expr::graph::Task;
use genfun_solver::{Limits, Magnitude};
use itertools::Itertools;
use std::io::Write;
use std::path::Path;

/// The most points of a curve.
const MAX_POINTS: u64 = 100_000;
/// The digits of a rank profile.
const PROFILE_DIGITS: usize = 8;

/// Points, each with its horizontal place.
type Points = Vec<(f64, Magnitude)>;

fn profile(source: &Source, n: u64, limits: Limits) -> Result<Points, Failure> {
    let row = source.run(Some(Task::AllRanks), limits, |engine, id| {
        Ok(engine.table(id, n as usize, Some(PROFILE_DIGITS))?.last_row())
    })?;
    Ok((1..)
        .zip(row)
        .map(|(j, cost)| {
            (f64::from(j) / n as f64, Magnitude::of(&cost).over(Magnitude::of(&n.into())))
        })
        .collect())
}

/// The coefficients, and their expansion if that is asked for.
fn coefficients(source: &Source, args: &PlotArgs, limits: Limits) -> Result<Vec<Points>, Failure> {
    let range = args.from as i64..=args.order as i64;
    let divisors = args
        .divide_by
        .as_ref()
        .map(|text| {
            Source::argument(text)?
                .run(None, limits, |engine, id| engine.divisor_magnitudes(id, range.clone()))
        })
        .transpose()?;
    let curves = source.run(None, limits, |engine, id| {
        let expansion = args
            .asymptotics
            .then(|| engine.expansion_magnitudes(id, args.expand.to.as_deref(), range.clone()));
        std::iter::once(engine.magnitudes(id, range.clone()))
            .chain(expansion)
            .collect::<genfun_expr::Result<Vec<_>>>()
    })?;
    let point = |(at, value): (usize, Option<Magnitude>)| {
        Some((
            (args.from + at as u64) as f64,
            divisors.as_ref().map_or(value, |divisors| Some(value?.over(divisors[at]?)))?,
        ))
    };
    Ok(curves
        .into_iter()
        .map(|values| values.into_iter().enumerate().filter_map(point).collect())
        .collect())
}

/// Replaces a file in one step, so that a failure leaves what was there.
fn write_whole(path: &Path, content: &str) -> std::io::Result<()> {
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    if path.exists() && !path.is_file() {
        return std::fs::write(path, content);
    }
    let draft = path.with_added_extension(format!("{}.tmp", std::process::id()));
    std::fs::write(&draft, content)
        .and_then(|()| std::fs::rename(&draft, path))
        .inspect_err(|_| drop(std::fs::remove_file(&draft)))
}

pub fn plot(args: &PlotArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    if args.from >= args.order || args.order - args.from > MAX_POINTS {
        return Err(Failure::plain(
            format!("a plot has 2 to {MAX_POINTS} points"),
            "change -n or --from",
        ));
    }
    let typed = args.inputs.iter().chain(&args.cost).map(|text| Source::argument(text));
    let sources: Vec<Source> =
        typed.chain(args.file.iter().map(|path| Source::file(path))).try_collect()?;
    if args.label.len() > sources.len() {
        return Err(Failure::plain(
            "there are more labels than inputs",
            "give one --label for each input",
        ));
    }
    let (x, y) = if args.profile {
        ("j/n".into(), format!("C(n, j)/n at n = {}", args.order))
    } else {
        (
            "n".into(),
            args.divide_by.as_ref().map_or_else(
                || "a(n)".into(),
                |divisor| {
                    if divisor.len() == 1 {
                        format!("a(n)/{divisor}")
                    } else {
                        format!("a(n)/({divisor})")
                    }
                },
            ),
        )
    };
    let mut chart = Chart {
        title: args.title.clone(),
        x: Axis { name: x, is_logarithmic: args.log_x },
        y: Axis { name: args.y_label.clone().unwrap_or(y), is_logarithmic: args.log_y },
        curves: Vec::new(),
    };
    for (colour, source) in sources.iter().enumerate() {
        let label = args
            .label
            .get(colour)
            .unwrap_or(if source.is_file { &source.name } else { &source.text })
            .split_whitespace()
            .join(" ");
        let curves = if args.profile {
            vec![profile(source, args.order, limits)?]
        } else {
            coefficients(source, args, limits)?
        };
        for (points, is_expansion) in curves.into_iter().zip([false, true]) {
            chart.curves.push(Curve {
                label: if is_expansion { format!("{label} (asymptotic)") } else { label.clone() },
                colour,
                is_expansion,
                points,
            });
        }
    }
    let svg = chart.to_svg()?;
    match &args.output {
        Some(path) if path != Path::new("-") => write_whole(path, &svg).map_err(|error| {
            Failure::plain(
                format!("{} cannot be written: {error}", path.display()),
                "check the folder and its permissions",
            )
        })?,
        _ if out.format == Format::Text => out.write_all(svg.as_bytes())?,
        _ => {}
    }
    let rows = chart.curves.iter().flat_map(|curve| {
        curve.points.iter().map(|(x, y)| {
            [
                Cell::Text(curve.label.clone()),
                Cell::Number(x.to_string()),
                Cell::Number(y.to_string()),
            ]
        })
    });
    Ok(if out.format == Format::Text {
        Ok(())
    } else {
        out.table("points", ["curve", "x", "y"], rows)
    }?)
}
