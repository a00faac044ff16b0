//! The verb `examples`: the files of claims that are built into the command.

use crate::args::Format;
use crate::failure::Failure;
use crate::output::Output;
use crate::table::{Cell, Table};
use itertools::Itertools;
use serde_json::json;
use std::io::{self, Write};
use std::path::Path;

struct Example {
    name: &'static str,
    description: &'static str,
    text: &'static str,
}

macro_rules! example {
    ($name:literal, $description:literal) => {
        Example {
            name: $name,
            description: $description,
            text: include_str!(concat!("../../", env!("GENFUN_EXAMPLES"), "/", $name, ".gf")),
        }
    };
}

const EXAMPLES: [Example; 5] = [
    example!("appendix-b", "Krenn's Appendix B: identities between L2 and the dilogarithm"),
    example!("appendix-c", "Krenn's Appendix C: five generating functions, as printed"),
    example!("printed", "The formulas of Krenn's paper as printed, misprints included"),
    example!("corrected", "The right form of each printed formula that does not hold"),
    example!("other-results", "Published results from outside the paper, and standard identities"),
];

/// The example of a name, which may be spelled as the path of its file.
fn find(name: &str) -> Option<&'static Example> {
    let stem = Path::new(name).file_stem()?;
    EXAMPLES.iter().find(|example| stem.eq_ignore_ascii_case(example.name))
}

/// What to try if a missing file is named like an example.
pub fn hint(path: &str) -> Option<String> {
    let name = find(path)?.name;
    Some(format!(
        "check the path, or use the built-in copy: genfun examples {name} | genfun check -"
    ))
}

fn list(out: &mut Output) -> io::Result<()> {
    if out.format == Format::Text {
        let width = EXAMPLES.iter().map(|example| example.name.len()).max().unwrap_or(0);
        let mut line = |own: &Example| writeln!(out, "{:width$}  {}", own.name, own.description);
        return EXAMPLES.iter().try_for_each(&mut line);
    }
    let mut table = Table::new(out, "examples", ["name", "description"]);
    for example in &EXAMPLES {
        table.row([Cell::Text(example.name), Cell::Text(example.description)])?;
    }
    table.end()
}

pub fn examples(name: Option<&str>, out: &mut Output) -> Result<(), Failure> {
    let Some(name) = name else { return Ok(list(out)?) };
    let Some(Example { name, description, text }) = find(name) else {
        let help = format!("choose one of {}", EXAMPLES.iter().map(|own| own.name).join(", "));
        return Err(Failure::plain(format!("there is no example `{name}`"), &help));
    };
    match out.format {
        Format::Text => Ok(out.write_all(text.as_bytes())?),
        Format::Json => {
            Ok(out.json(json!({"name": name, "description": description, "text": text}))?)
        }
        Format::Latex | Format::Csv => {
            Err(Failure::plain("an example is input for genfun", "use --format text or json"))
        }
    }
}
