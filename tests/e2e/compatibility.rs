//! What has been released keeps its signature and its traits. Lines are added here, never changed.

use crate::support::{int, program, refusal};
use genfun::{BigInt, BigRational, Claim, Error, ErrorKind, Expression, Formula, Guess};
use genfun::{Limits, Program, Series, Verdict};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

type Verb<T> = fn(&Program) -> Result<T, Error>;

const _: () = {
    let _: fn(&str) -> Result<Program, Error> = Program::parse;
    let _: fn(Program, Limits) -> Program = Program::with_limits;
    let _: fn(&Program, i64) -> Result<Series, Error> = Program::series;
    let _: fn(&Program, i64) -> Result<BigRational, Error> = Program::coefficient;
    let _: Verb<Expression> = Program::closed_form;
    let _: Verb<Formula> = Program::formula;
    let _: fn(&Program, Option<&str>) -> Result<Expression, Error> = Program::asymptotics;
    let _: Verb<String> = Program::recurrence;
    let _: Verb<Vec<Claim>> = Program::check;
    let _: fn(&[BigRational]) -> Result<Guess, Error> = genfun::guess;
    let _: [fn(Limits, u64) -> Limits; 3] = [Limits::memory, Limits::order, Limits::steps];
    let _: fn(&Series) -> i64 = Series::first_power;
    let _: fn(&Series) -> &[BigRational] = Series::coefficients;
    let _: fn(&BigRational) -> &BigInt = BigRational::numer;
    let _: fn(&Expression) -> &str = Expression::latex;
    let _: fn(&Formula) -> &Expression = Formula::expression;
    let _: fn(&Formula) -> i64 = Formula::valid_from;
    let _: fn(&Guess) -> &str = Guess::program;
    let _: fn(&Guess) -> usize = Guess::spare_terms;
    let _: fn(&Claim) -> &str = Claim::label;
    let _: fn(&Claim) -> Verdict = Claim::verdict;
    let _: fn(&Claim) -> Option<i64> = Claim::valid_from;
    let _: fn(&Claim) -> Option<i64> = Claim::compared_to;
    let _: fn(&Claim) -> Option<i64> = Claim::first_mismatch;
    let _: fn(&Claim) -> Option<&Expression> = Claim::difference;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> Option<Range<usize>> = Error::span;
    let _: fn(&Error) -> Option<&str> = Error::help;
};

const fn is_plain_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn is_key<T: Copy + Eq + Hash>() {}
const fn is_setting<T: Copy + Default>() {}
const fn is_comparable<T: Eq>() {}
const fn is_printable<T: Display>() {}
const fn is_error<T: std::error::Error + 'static>() {}

const _: () = {
    is_plain_data::<(Program, Limits, Series, Expression, Formula, Guess)>();
    is_plain_data::<(Claim, Verdict, Error, ErrorKind)>();
    is_key::<(Verdict, ErrorKind)>();
    is_setting::<Limits>();
    is_comparable::<Series>();
    is_printable::<Expression>();
    is_error::<Error>();
};

#[test]
fn each_fault_keeps_its_kind() {
    let kinds = [
        ("1 +", ErrorKind::Syntax),
        ("1/0", ErrorKind::Undefined),
        // A coefficient that is no fraction is an error for the methods that give fractions.
        ("sqrt(2+z)", ErrorKind::Unsupported),
        ("9^9^9^9", ErrorKind::Limit),
    ];
    for (input, kind) in kinds {
        assert_eq!(refusal(input).kind(), kind, "{input}");
    }
    let broken = vec![BigRational::new_raw(1.into(), 0.into()); 9];
    assert_eq!(genfun::guess(&broken).unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn check_gives_all_verdicts_or_the_first_error() {
    assert!(program("1/(1-z)").check().unwrap().is_empty());
    let error = program("claim: z = z; claim: z = n; claim: 2z = n").check().unwrap_err();
    assert!((14..27).contains(&error.span().unwrap().start));
}

#[test]
fn printed_results_are_one_line_that_reads_back() {
    let cost = program("quickselect(count, 1)");
    for text in [cost.closed_form().unwrap().to_string(), cost.recurrence().unwrap()] {
        assert!(text.len() > 100 && !text.contains('\n'));
        assert_eq!(program(&text).coefficient(3).unwrap(), int(8) / int(3));
    }
}
