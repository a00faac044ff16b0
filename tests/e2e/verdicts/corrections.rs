//! A correction is true in the range that comes with it.

use super::Demand::{Proved, Refuted};
use super::{assert_all, finding, judge};
use crate::support::STRATEGIES;
use crate::support::random::Random;

/// Has a false claim refuted, and puts its correction back in. Returns the range of that.
fn put_back(left: &str, right: &str) -> Result<Option<i64>, String> {
    let text = format!("claim: {left} = {right}");
    let found = finding(&text, &[])?.filter(|found| Refuted.is_met_by(Some(found)));
    let found = found.ok_or_else(|| format!("{text}: not refuted"))?;
    let corrected = found["corrected"].as_str().ok_or_else(|| format!("{text}: no correction"))?;
    let from = found["corrected_from"].as_i64();
    if from.is_none() && right.contains(" for ") {
        return Err(format!("{text}: the correction {corrected} has no range"));
    }
    let range = from.map_or(String::new(), |from| format!(" for n >= {from}"));
    judge(&format!("claim: {left} = {corrected}{range}"), &[], &[Proved])?;
    Ok(from)
}

#[test]
fn a_correction_starts_after_the_last_exception() {
    let cases = [
        ("coeff(cost(yaroslavskiy), n)", "19/12*n for n >= 0", 3),
        ("coeff(z^5 + 1/(1-z), n)", "2 for n >= 0", 6),
        ("coeff(z^700 + z/(1-z)^2, n)", "n + 1 for n >= 0", 701),
    ];
    assert_all(cases.map(|(left, right, from)| match put_back(left, right)? {
        Some(found) if found == from => Ok(()),
        found => Err(format!("{left}: corrected from {found:?}, not {from}")),
    }));
}

#[test]
fn a_correction_is_proved_when_it_is_put_back() {
    let mut random = Random::new(3);
    let mut cases = Vec::new();
    for strategy in STRATEGIES {
        cases.push((format!("coeff(quicksort({strategy}), n)"), "n^3 + 1 for n >= 0"));
        cases.push((format!("coeff(quickselect({strategy}, 1), n)"), "n^2 + O(1/n)"));
        let series = format!("{} + z^{}", random.member(2), random.below(20));
        cases.push((format!("coeff({series}, n)"), "n^5 for n >= 0"));
        cases.push((series, "1/z"));
    }
    assert_all(cases.iter().map(|(left, right)| put_back(left, right).map(drop)));
}
