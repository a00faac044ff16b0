//! No verdict is wrong, and refusing is not enough.

mod corrections;
mod families;
mod pitfalls;

use crate::support::run;
use serde_json::Value;

/// The outcomes that a claim may have.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Demand {
    Proved,
    /// `proved`, from exactly this n on.
    ProvedFrom(i64),
    /// `proved` or `agrees`.
    Holds,
    Refuted,
    /// `refuted`, with the first mismatch at this power or value of n.
    RefutedAt(i64),
    /// The claim is true and may be out of reach.
    NotRefuted,
    /// The claim is false and may be out of reach.
    NotProved,
    /// The claim is neither true nor false.
    Refused,
}

/// What `check` finds about the one claim of a text, or `None` if it refuses clearly.
fn finding(text: &str, flags: &[&str]) -> Result<Option<Value>, String> {
    let (status, out, err) = run(&[&["check", text, "--format", "json"], flags].concat());
    let is_mistyped = err.contains("unknown name") || err.contains("unexpected");
    match status {
        0 | 1 => Ok(Some(serde_json::from_str::<Value>(&out).unwrap()["claims"][0].take())),
        2 if !is_mistyped && !err.contains("panicked") => Ok(None),
        _ => Err(format!("{text}: status {status}: {err}")),
    }
}

impl Demand {
    fn is_met_by(self, finding: Option<&Value>) -> bool {
        let verdict = finding.map(|finding| finding["verdict"].as_str().unwrap());
        let has = |field: &str, value: i64| finding.is_some_and(|finding| finding[field] == value);
        match self {
            Demand::Proved => verdict == Some("proved"),
            Demand::ProvedFrom(n) => verdict == Some("proved") && has("valid_from", n),
            Demand::Holds => matches!(verdict, Some("proved" | "agrees")),
            Demand::Refuted => verdict == Some("refuted"),
            Demand::RefutedAt(at) => verdict == Some("refuted") && has("first_mismatch", at),
            Demand::NotRefuted => verdict != Some("refuted"),
            Demand::NotProved => verdict != Some("proved"),
            Demand::Refused => verdict.is_none(),
        }
    }
}

/// Checks a claim, whose outcome must meet one of the demands.
fn judge(text: &str, flags: &[&str], demands: &[Demand]) -> Result<(), String> {
    let found = finding(text, flags)?;
    if demands.iter().any(|demand| demand.is_met_by(found.as_ref())) {
        return Ok(());
    }
    let outcome = found.map_or("refused".into(), |found| {
        let [verdict, at, from] =
            ["verdict", "first_mismatch", "valid_from"].map(|key| &found[key]);
        format!("{verdict} (first mismatch {at}, valid from {from})")
    });
    Err(format!("{text}: {outcome}, not {demands:?}"))
}

/// Fails with all the faults, so that one does not hide the next.
fn assert_all(results: impl IntoIterator<Item = Result<(), String>>) {
    let faults: Vec<String> = results.into_iter().filter_map(Result::err).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
