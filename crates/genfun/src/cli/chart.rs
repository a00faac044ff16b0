//! Draws curves as SVG.

use crate::failure::{Failure, printable};
use genfun::Magnitude;
use itertools::Itertools;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use std::ops::Range;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    BLACK,
];
/// The picture is drawn this much larger than it is shown, as coordinates are whole numbers.
const FINE: u32 = 10;
/// The width and the height of the picture without its legend, and the height of a legend's line.
const SIZE: (u32, u32, u32) = (720, 440, 22);
/// Curves with at most this many points show them.
const MARKED_POINTS: usize = 40;
/// The most characters of a label.
const LABEL_LENGTH: usize = 80;

pub struct Axis {
    pub name: String,
    pub is_logarithmic: bool,
}

pub struct Curve {
    pub label: String,
    pub colour: usize,
    pub is_expansion: bool,
    pub points: Vec<(f64, Magnitude)>,
}

pub struct Chart {
    pub title: Option<String>,
    pub x: Axis,
    pub y: Axis,
    pub curves: Vec<Curve>,
}

/// A range of values, or of their decimal logarithms, which may be past what a float can hold.
struct Scale(Range<f64>, bool);

impl Ranged for Scale {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.0.clone()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let (Range { start, end }, count) = (self.0.clone(), hint.max_num_points());
        let linear = |range: Range<f64>| {
            // The ticks are found by adding steps, which can miss 0 by a rounding error.
            let noise = 1e-9 * (range.end - range.start);
            let points = RangedCoordf64::from(range).key_points(count).into_iter();
            points.map(|point| if point.abs() < noise { 0.0 } else { point }).collect_vec()
        };
        match end - start {
            _ if !self.1 => linear(start..end),
            3.0.. => linear(start..end).into_iter().filter(|power| power.fract() == 0.0).collect(),
            0.8.. => (start.floor() as i64..=end as i64)
                .flat_map(|power| [1.0, 2.0, 5.0].map(|digit: f64| power as f64 + digit.log10()))
                .filter(|point| (start..=end).contains(point))
                .collect(),
            _ => linear(10f64.powf(start - start.floor())..10f64.powf(end - start.floor()))
                .into_iter()
                .map(|value| value.log10() + start.floor())
                .collect(),
        }
    }

    fn range(&self) -> Range<f64> {
        self.0.clone()
    }
}

impl Axis {
    /// The place of a value, unless it is not positive on a logarithmic axis.
    fn place(&self, value: Magnitude) -> Option<f64> {
        if self.is_logarithmic { value.log10() } else { Some(value.to_f64()) }
    }

    fn tick(&self, place: f64) -> String {
        let value = if self.is_logarithmic {
            Magnitude::power_of_ten(place)
        } else {
            Magnitude::from(place)
        }
        .to_string();
        let Some((digits, exponent)) = value.split_once('e') else {
            return value.replace('-', "\u{2212}");
        };
        let raised: String = exponent
            .chars()
            .filter_map(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().nth(c.to_digit(10).unwrap_or(10) as usize))
            .collect();
        if digits == "1" {
            format!("10{raised}")
        } else {
            format!("{}×10{raised}", digits.replace('-', "\u{2212}"))
        }
    }

    /// A range for these places, with `margin` of its length free at each end.
    fn scale(&self, places: impl Iterator<Item = f64>, margin: f64) -> Result<Scale, Failure> {
        let (low, high) = places.minmax().into_option().ok_or_else(|| {
            Failure::plain(
                "there is no point to draw",
                "a logarithmic axis shows positive values only",
            )
        })?;
        if low.abs().max(high.abs()) > 1e150 {
            return Err(Failure::plain(
                "the values are too large for a linear axis",
                "use --log-y, or --divide-by their growth, such as 4^n",
            ));
        }
        let room = if high - low > 1e-9 * high.abs() {
            margin * (high - low)
        } else {
            0.5 * high.abs().max(1.0)
        };
        Ok(Scale(low - room..high + room, self.is_logarithmic))
    }
}

fn text(label: &str) -> String {
    let label = printable(label).replace(['\u{fffe}', '\u{ffff}'], " ");
    if label.chars().count() > LABEL_LENGTH {
        label.chars().take(LABEL_LENGTH).chain(['\u{2026}']).collect()
    } else {
        label
    }
}

impl Chart {
    pub fn to_svg(&self) -> Result<String, Failure> {
        let place =
            |&(x, y): &(f64, Magnitude)| self.x.place(Magnitude::from(x)).zip(self.y.place(y));
        let lines = self
            .curves
            .iter()
            .map(|curve| curve.points.iter().filter_map(place).collect_vec())
            .collect_vec();
        // An expansion may be far off at small n, so it does not set the range.
        let exact = || {
            self.curves
                .iter()
                .zip(&lines)
                .filter(|entry| !entry.0.is_expansion)
                .flat_map(|entry| entry.1)
        };
        let scales = (
            self.x.scale(exact().map(|point| point.0), 1e-6)?,
            self.y.scale(exact().map(|point| point.1), 0.05)?,
        );
        let (width, height) = (SIZE.0, SIZE.1 + SIZE.2 * self.curves.len() as u32 + 10);
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, (width * FINE, height * FINE)), scales, lines)
            .map_err(|error| {
                Failure::plain(format!("the plot cannot be drawn: {error}"), "try other axes")
            })?;
        Ok(svg.replacen(
            &format!("width=\"{}\" height=\"{}\"", width * FINE, height * FINE),
            &format!("width=\"{width}\" height=\"{height}\""),
            1,
        ))
    }

    fn draw(
        &self,
        backend: SVGBackend,
        (x, y): (Scale, Scale),
        lines: Vec<Vec<(f64, f64)>>,
    ) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let root = backend.into_drawing_area();
        root.fill(&WHITE)?;
        let (area, legend) = root.split_vertically(SIZE.1 * FINE);
        let (font, ranges) =
            (|size: u32| ("serif", size * FINE).into_font(), (x.range(), y.range()));
        let mut builder = ChartBuilder::on(&area);
        if let Some(title) = &self.title {
            builder.caption(text(title), font(22));
        }
        let mut chart = builder
            .margin(14 * FINE)
            .margin_right(28 * FINE)
            .x_label_area_size(46 * FINE)
            .y_label_area_size(78 * FINE)
            .build_cartesian_2d(x, y)?;
        let (x_tick, y_tick) =
            (|place: &f64| self.x.tick(*place), |place: &f64| self.y.tick(*place));
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(text(&self.x.name))
            .y_desc(text(&self.y.name))
            .axis_desc_style(font(20))
            .label_style(font(18))
            .x_label_formatter(&x_tick)
            .y_label_formatter(&y_tick);
        mesh.light_line_style(TRANSPARENT)
            .max_light_lines(0)
            .bold_line_style(RGBColor(225, 225, 225).stroke_width(FINE))
            .axis_style(BLACK.stroke_width(FINE))
            .set_all_tick_mark_size(5 * FINE)
            .draw()?;
        for ((curve, line), row) in self.curves.iter().zip(lines).zip(0..) {
            let colour = COLOURS[curve.colour % COLOURS.len()];
            let style = if curve.is_expansion {
                RGBColor(colour.0 / 2, colour.1 / 2, colour.2 / 2).stroke_width(3 * FINE / 2)
            } else {
                colour.stroke_width(2 * FINE)
            };
            let (dash, gap) = (6 * FINE, 4 * FINE);
            for piece in line
                .split(|point| {
                    !((ranges.0.start..=ranges.0.end).contains(&point.0)
                        && ranges.1.contains(&point.1))
                })
                .filter(|piece| !piece.is_empty())
            {
                if curve.is_expansion {
                    chart.draw_series(DashedLineSeries::new(piece.to_vec(), dash, gap, style))?;
                } else {
                    chart.draw_series(
                        LineSeries::new(piece.to_vec(), style.filled())
                            .point_size(if line.len() <= MARKED_POINTS { 3 * FINE } else { 0 }),
                    )?;
                }
            }
            // The legend stands below the axes, where it hides nothing.
            let at = |x: u32| ((x * FINE) as i32, ((row * SIZE.2 + SIZE.2 / 2) * FINE) as i32);
            for (from, to) in if curve.is_expansion {
                vec![(92, 98), (102, 108), (112, 118)]
            } else {
                vec![(92, 118)]
            } {
                legend.draw(&PathElement::new([at(from), at(to)], style))?;
            }
            legend.draw(&Text::new(
                text(&curve.label),
                (at(126).0, at(126).1 - 7 * FINE as i32),
                font(18),
            ))?;
        }
        root.present()
    }
}
