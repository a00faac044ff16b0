//! Reads single arguments.

use clap::builder::RangedI64ValueParser;
use genfun::{Limits, Task};
use std::ffi::OsString;
use std::path::PathBuf;

/// Puts a space before an argument such as `-log(1-z)`, so that it is not taken for a flag.
pub fn shield_minus(argument: OsString) -> OsString {
    let is_flag = |rest: &str| {
        matches!(rest, "" | "-" | "f" | "o" | "h" | "V")
            || rest.strip_prefix('-').is_some_and(|name| {
                name.starts_with(char::is_alphabetic)
                    && !name
                        .split('=')
                        .next()
                        .is_some_and(|name| name.contains(['(', '^', '/', '*', '+']))
            })
            || rest.strip_prefix('n').is_some_and(|value| {
                value.trim_start_matches('=').bytes().all(|byte| byte.is_ascii_digit())
            })
    };
    match argument.to_str().and_then(|text| text.strip_prefix('-')).filter(|rest| !is_flag(rest)) {
        Some(rest) => format!(" -{rest}").into(),
        None => argument,
    }
}

/// Undoes [`shield_minus`].
pub fn text(argument: &str) -> Result<String, std::convert::Infallible> {
    Ok(argument.strip_prefix(' ').filter(|rest| rest.starts_with('-')).unwrap_or(argument).into())
}

/// An integer, which may be written as `10^12` or `1e12`.
pub fn integer(argument: &str) -> Result<i64, String> {
    let plain = argument.trim().replace('_', "");
    let (factor, base, exponent) = match (plain.split_once('^'), plain.split_once(['e', 'E'])) {
        (Some((base, exponent)), _) if !base.starts_with('-') => ("1", base, exponent),
        (_, Some((factor, exponent))) => (factor, "10", exponent),
        _ => (plain.as_str(), "1", "1"),
    };
    let value = || {
        factor
            .parse::<i64>()
            .ok()?
            .checked_mul(base.parse::<i64>().ok()?.checked_pow(exponent.parse().ok()?)?)
    };
    value()
        .filter(|value| value.unsigned_abs() < 1 << 62)
        .ok_or_else(|| "expected an integer such as 20 or 10^6, below the limit of 2^62".into())
}

pub fn natural(argument: &str) -> Result<u64, String> {
    u64::try_from(integer(argument)?).map_err(|_| "expected a number that is not negative".into())
}

pub fn digits(argument: &str) -> Result<usize, String> {
    let digits = usize::try_from(natural(argument)?).ok();
    digits
        .filter(|digits| (1..=Limits::MAX_DIGITS).contains(digits))
        .ok_or_else(|| format!("expected 1 to {} digits", Limits::MAX_DIGITS))
}

pub fn constant_digits() -> RangedI64ValueParser<u16> {
    clap::value_parser!(u16).range(1..=Limits::MAX_CONSTANT_DIGITS as i64)
}

pub fn threads() -> RangedI64ValueParser<u16> {
    clap::value_parser!(u16).range(1..=1024)
}

pub fn bytes(argument: &str) -> Result<u64, String> {
    let upper = argument.trim().to_ascii_uppercase();
    let (number, unit) =
        upper.split_at(upper.find(|c: char| !c.is_ascii_digit()).unwrap_or(upper.len()));
    let shift = ["", "K", "M", "G", "T"]
        .iter()
        .position(|name| *name == unit.trim_end_matches('B').trim_end_matches('I'));
    number
        .parse::<u64>()
        .ok()
        .zip(shift)
        .and_then(|(number, shift)| number.checked_mul(1 << (10 * shift)))
        .ok_or_else(|| "expected a size such as 512M or 16G".into())
}

pub fn svg_path(path: PathBuf) -> Result<PathBuf, &'static str> {
    let has = |kind: &&str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind));
    if ["pdf", "png", "jpg", "jpeg", "eps", "ps", "gif"].iter().any(has) {
        return Err("plots are SVG; name the file .svg, and convert it with another program");
    }
    Ok(path)
}

pub fn rank(argument: &str) -> Result<Task, String> {
    match argument {
        "all" => Ok(Task::AllRanks),
        "random" => Ok(Task::RandomRank),
        _ => natural(argument)
            .ok()
            .filter(|rank| *rank > 0)
            .map(Task::Rank)
            .ok_or_else(|| "a rank is a number from 1 on, or `all`, or `random`".into()),
    }
}
