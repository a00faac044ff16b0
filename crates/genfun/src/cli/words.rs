//! Reads single arguments.

use clap::builder::RangedI64ValueParser;
use genfun::{BigRational, Limits, Task};
use std::ffi::OsString;
use std::path::PathBuf;

/// Names of parameters, and the texts of their values.
pub type Assignments = Vec<(String, String)>;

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

/// An integer as in [`integer`], or a fraction such as `3/2` or `1.5`.
pub fn fraction(argument: &str) -> Result<BigRational, String> {
    let (above, below) = match (argument.split_once('/'), argument.trim().split_once('.')) {
        (Some((above, below)), _) => (integer(above)?, integer(below)?),
        (_, Some((whole, tail))) if tail.bytes().all(|byte| byte.is_ascii_digit()) => {
            (integer(&format!("{whole}{tail}"))?, integer(&format!("1e{}", tail.len()))?)
        }
        _ => (integer(argument)?, 1),
    };
    if below == 0 {
        return Err("its denominator is 0".into());
    }
    Ok(BigRational::new(above.into(), below.into()))
}

/// Names with their values, from `a=1/2,M=9`. A comma in brackets belongs to a value.
pub fn assignments(argument: &str) -> Result<Assignments, &'static str> {
    let mut depth = 0;
    let is_separator = |c| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    let pair = |item: &str| {
        let (name, value) = item.split_once('=').filter(|pair| !pair.0.trim().is_empty())?;
        Some((name.trim().into(), value.trim().into()))
    };
    let pairs: Option<_> = argument.split(is_separator).map(pair).collect();
    pairs.ok_or("expected names with values, such as a=1/2,M=9")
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
