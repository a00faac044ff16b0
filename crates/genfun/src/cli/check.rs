//! The verb `check`.

use crate::args::{CheckArgs, Format};
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::{Source, show_notes};
use crate::output::{Cell, Output};
use genfun_expr::{Error, Expr, Program};
use genfun_solver::{Control, Engine, Finding, Limits, Meter, Verdict};
use itertools::Itertools;
use serde_json::{Value, json};
use std::path::Path;

const VERDICTS: [(Verdict, &str); 3] =
    [(Verdict::Proved, "proved"), (Verdict::Agrees, "agrees"), (Verdict::Refuted, "refuted")];

struct Checked {
    label: String,
    variable: &'static str,
    finding: Finding,
}

fn side(value: &Option<Expr>) -> String {
    value.as_ref().map_or_else(|| "undefined".into(), Expr::to_string)
}

impl Checked {
    fn verdict(&self) -> &'static str {
        VERDICTS.iter().find(|entry| entry.0 == self.finding.verdict).map_or("", |entry| entry.1)
    }

    fn json(&self) -> Value {
        let Finding { reason, valid_from, compared_to, mismatch, difference, corrected, .. } =
            &self.finding;
        let text = |expr: &Option<Expr>| expr.as_ref().map(Expr::to_string);
        let mismatch = mismatch.as_ref();
        let mut json = json!({
            "label": self.label, "verdict": self.verdict(), "reason": reason, "valid_from": valid_from, "compared_to": compared_to,
            "first_mismatch": mismatch.and_then(|found| found.at), "first_wrong_term": mismatch.and_then(|found| text(&found.term)),
            "left": mismatch.and_then(|found| text(&found.left)), "right": mismatch.and_then(|found| text(&found.right)),
            "difference": text(difference), "corrected": text(corrected),
        });
        json.as_object_mut()
            .into_iter()
            .for_each(|fields| fields.retain(|_, value| !value.is_null()));
        json
    }

    fn blocks(&self) -> Vec<Block> {
        let Finding {
            verdict,
            reason,
            is_series,
            valid_from,
            compared_to,
            mismatch,
            difference,
            corrected,
            is_rounding,
            ..
        } = &self.finding;
        let range = match (verdict, valid_from, compared_to) {
            (Verdict::Proved, Some(from), _) => format!(" (for n >= {from})"),
            (Verdict::Agrees, Some(from), Some(to)) => format!(" (for n from {from} to {to})"),
            (Verdict::Agrees, _, Some(to)) => format!(" (to order {to})"),
            _ => String::new(),
        };
        let mut blocks = vec![Block::Heading(format!("{:8}{}{range}", self.verdict(), self.label))];
        if *verdict == Verdict::Agrees
            || (*verdict == Verdict::Refuted && (valid_from.is_some() || compared_to.is_some()))
        {
            blocks.push(Block::Prose(reason.clone()));
        }
        if let Some(mismatch) = mismatch {
            let place = match (mismatch.at, &mismatch.term) {
                (Some(power), _) if *is_series => {
                    format!("first mismatch at {}^{power}", self.variable)
                }
                (Some(n), _) => format!("first mismatch at n = {n}"),
                (_, Some(term)) if term.as_number().is_some() => {
                    "first wrong term: the constant".into()
                }
                (_, Some(term)) => format!("first wrong term: the coefficient of {term}"),
                _ => "the values differ".into(),
            };
            blocks.push(Block::Prose(format!(
                "{place}: {} on the left, {} on the right",
                side(&mismatch.left),
                side(&mismatch.right)
            )));
        }
        if *is_rounding {
            blocks.push(Block::Prose(
                "the number on the right is correctly rounded, but a decimal is read as exact"
                    .into(),
            ));
        }
        let is_number = mismatch
            .as_ref()
            .is_some_and(|mismatch| mismatch.at.is_none() && mismatch.term.is_none());
        for (name, expr) in
            [("left minus right:", difference), ("corrected right-hand side:", corrected)]
                .into_iter()
                .filter(|_| !is_number)
        {
            blocks.extend(
                expr.iter().flat_map(|expr| [Block::Prose(name.into()), Block::Math(expr.clone())]),
            );
        }
        blocks
    }
}

pub fn check(args: &CheckArgs, limits: Limits, out: &mut Output) -> Result<(), Failure> {
    let named = args.inputs.iter().map(|input| {
        if (input.contains('=') || input.ends_with(')')) && !Path::new(input).exists() {
            Source::argument(input)
        } else {
            Source::file(Path::new(input))
        }
    });
    let sources: Vec<Source> =
        named.chain(args.file.iter().map(|path| Source::file(path))).try_collect()?;
    let read = |source: &Source| {
        let no_claim = || {
            Error::undefined("there is no claim to check").help("an equation such as F = ... defines its left side; to have it checked, write claim \"name\": F = ...")
        };
        Program::parse(&source.text)
            .and_then(|program| {
                if program.claims_to_check()?.is_empty() { Err(no_claim()) } else { Ok(program) }
            })
            .map_err(|error| source.blame(error))
    };
    let programs: Vec<Program> = sources.iter().map(read).try_collect()?;
    let tick = out.expect(programs.iter().map(|program| program.claims.len() as u64).sum());
    let (mut checked, mut failures) = (Vec::new(), Vec::new());
    for (source, program) in sources.iter().zip(&programs) {
        let meter = Meter::new(limits, Control::default());
        let mut engine = Engine::new(program, &meter);
        for claim in &program.claims {
            match engine.check(&claim.equation, args.order.map(|order| order as i64)) {
                Ok(finding) => checked.push(Checked {
                    label: claim.label.clone(),
                    variable: program.variable,
                    finding,
                }),
                Err(error) => failures.push((&claim.label, source, error)),
            }
            tick();
        }
        show_notes(&engine);
    }
    out.end_progress();
    failures.iter().for_each(|(_, source, error)| source.blame(error.clone()).show());
    let counts = VERDICTS.map(|(verdict, name)| {
        (checked.iter().filter(|claim| claim.finding.verdict == verdict).count(), name)
    });
    out.status = if failures.is_empty() { u8::from(counts[2].0 > 0) } else { 2 };
    if checked.is_empty() {
        return Ok(());
    } else if out.format == Format::Csv {
        let number = |value: Option<i64>| value.map_or(Cell::Text(String::new()), Cell::Integer);
        let row = |claim: &Checked| {
            [
                Cell::Text(claim.label.clone()),
                Cell::Text(claim.verdict().into()),
                number(claim.finding.valid_from),
                number(claim.finding.mismatch.as_ref().and_then(|mismatch| mismatch.at)),
            ]
        };
        return Ok(out.table(
            "claims",
            ["label", "verdict", "valid_from", "first_mismatch"],
            checked.iter().map(row),
        )?);
    }
    let mut json = json!({"claims": checked.iter().map(Checked::json).collect_vec()});
    if !failures.is_empty() {
        json["errors"] = failures
            .iter()
            .map(|(label, _, error)| json!({"label": label, "message": error.message}))
            .collect();
    }
    let summary = counts
        .into_iter()
        .chain([(failures.len(), "not judged")])
        .filter(|count| count.0 > 0)
        .map(|(count, name)| format!("{count} {name}"))
        .join(", ");
    let total = (checked.len() + failures.len() > 1)
        .then(|| Block::Heading(format!("{} claims: {summary}", checked.len() + failures.len())));
    show(out, &checked.iter().flat_map(Checked::blocks).chain(total).collect_vec(), json)
}
