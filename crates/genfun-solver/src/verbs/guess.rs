//! Guesses the generating function of a list of terms.

use super::{closed_form, coefficients};
use crate::workspace::Workspace;
use genfun_expr::graph::Id;
use genfun_expr::print::Style;
use genfun_expr::{Error, Expr, Program, Result, Statement};
use genfun_holonomic::guess::{LEAST_SPARE, algebraic, algebraic_program, rational, recurrence};
use genfun_series::{Int, Meter, Rat, RatFun};
use itertools::Itertools;

/// The highest degree of an algebraic equation.
const MAX_DEGREE: usize = 8;
/// The highest order of a recurrence.
const MAX_ORDER: usize = 12;
/// The most terms that go into a guess. All are used to test it.
const MAX_TERMS: usize = 2000;

/// The kind of function that is guessed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A quotient of polynomials.
    Rational,
    /// A root of a polynomial.
    Algebraic,
    /// A solution of a linear differential equation.
    DFinite,
}

/// A guess. It fits the terms, and nothing is proved.
pub struct Guessed {
    /// The kind of function.
    pub class: Class,
    /// Whether that is said of the exponential generating function.
    pub exponential: bool,
    /// The number of terms that confirm the guess without having gone into it.
    pub spare: usize,
    /// A program whose coefficients are the terms.
    pub program: Vec<Statement>,
    /// The closed form of the generating function, if one is found.
    pub closed_form: Option<Expr>,
}

/// The coefficients of the ordinary or of the exponential generating function.
struct Reading {
    exponential: bool,
    coefficients: Vec<Rat>,
}

/// A guess that is yet to be confirmed, and a program for its generating function.
struct Candidate(Guessed, Vec<Statement>);

impl Reading {
    fn candidate(
        &self,
        class: Class,
        spare: usize,
        program: Vec<Statement>,
        function: Vec<Statement>,
    ) -> Candidate {
        Candidate(
            Guessed { class, exponential: self.exponential, spare, program, closed_form: None },
            function,
        )
    }

    fn by_equation(&self, degree: usize) -> Option<Candidate> {
        let terms = &self.coefficients;
        let guess = if degree == 1 { rational(terms) } else { algebraic(terms, degree) }?;
        let (name, n) = (Expr::name("F"), Expr::name("n"));
        let (class, function) = match &guess.found[..] {
            [constant, linear] => {
                let value = match RatFun::new(-constant, linear.clone()) {
                    f if f.is_zero() => Expr::number(0),
                    f => Expr::factored(&f, "z"),
                };
                (Class::Rational, vec![Statement::equation(name.clone(), value)])
            }
            polys => (Class::Algebraic, algebraic_program(polys, terms, "F")),
        };
        let mut program = function.clone();
        if self.exponential {
            let factors = [Expr::call("factorial", [n.clone()]), Expr::call("coeff", [name, n])];
            program.push(Statement::Expression(Expr::product(factors)));
        }
        Some(self.candidate(class, guess.spare, program, function))
    }
}

/// The recurrence with the most terms to spare.
fn by_recurrence(readings: &[Reading], terms: &[Rat], offset: usize) -> Option<Candidate> {
    let fit = |(reading, order): (&'_ Reading, usize)| {
        recurrence(&reading.coefficients, &(0..=order).collect_vec(), offset + order)
    };
    let found =
        itertools::iproduct!(readings, 1..=MAX_ORDER).filter_map(|pair| Some((pair.0, fit(pair)?)));
    let (reading, best) = found.min_by_key(|found| std::cmp::Reverse(found.1.spare))?;
    let for_terms =
        if reading.exponential { best.found.times_factorial() } else { best.found.clone() };
    if for_terms.start() > terms.len() as i64 {
        return None;
    }
    let (program, function) =
        (for_terms.to_program("a", terms), best.found.to_program("a", &reading.coefficients));
    Some(reading.candidate(Class::DFinite, best.spare, program, function))
}

/// Runs a verb on a program as it is printed.
fn run<T>(
    statements: &[Statement],
    meter: &Meter,
    verb: impl FnOnce(&Workspace, Id) -> Result<T>,
) -> Result<T> {
    let (program, meter) = (Program::parse(&Style::Text.program(statements))?, meter.fresh());
    let workspace = Workspace::new(&program, &meter);
    verb(&workspace, workspace.target()?)
}

/// A guess is shown only if its program gives the terms back.
fn confirm(
    Candidate(mut guessed, function): Candidate,
    offset: usize,
    given: &[Rat],
    meter: &Meter,
) -> Option<Guessed> {
    let last = (offset + given.len()) as i64 - 1;
    let listed =
        run(&guessed.program, meter, |workspace, id| coefficients(workspace, id, last, false))
            .ok()?;
    if !listed.values().skip(offset).eq(given.iter().cloned()) {
        return None;
    }
    if guessed.class != Class::Rational {
        guessed.closed_form = run(&function, meter, closed_form).ok();
    }
    guessed.spare += given.len().saturating_sub(MAX_TERMS);
    Some(guessed)
}

fn over_factorials(terms: &[Rat]) -> Vec<Rat> {
    let mut factorial = Int::one();
    let divide = |(term, n): (&Rat, u64)| {
        factorial *= &n.max(1).into();
        term / Rat::from(factorial.clone())
    };
    terms.iter().zip(0..).map(divide).collect()
}

fn nothing_found(count: usize) -> Error {
    let error = Error::unsupported(format!(
        "nothing found: no rational, algebraic or D-finite generating function fits these {count} \
         terms with terms to spare"
    ));
    error.help(match count {
        ..30 => "these may be too few terms; give 30 or more if you can",
        _ => "the sequence may have none, or need more terms; check them for a typing error",
    })
}

/// Guesses the generating function of terms that start at the index `offset`.
pub fn guess(
    offset: usize,
    given: &[Rat],
    only_exponential: bool,
    meter: &Meter,
) -> Result<Guessed> {
    if given.len() < LEAST_SPARE + 2 {
        let message = format!("too few terms to guess from: {} given", given.len());
        return Err(Error::undefined(message).help("give 30 or more if you can"));
    }
    let zeros = std::iter::repeat_n(Rat::zero(), offset);
    let terms = zeros.chain(given.iter().take(MAX_TERMS).cloned()).collect_vec();
    let readings = [
        Reading { exponential: false, coefficients: terms.clone() },
        Reading { exponential: true, coefficients: over_factorials(&terms) },
    ];
    let readings = &readings[usize::from(only_exponential)..];
    let by_equation = itertools::iproduct!(1..=MAX_DEGREE, readings)
        .map(|(degree, reading)| reading.by_equation(degree));
    for candidate in
        by_equation.chain(std::iter::once_with(|| by_recurrence(readings, &terms, offset)))
    {
        meter.check()?;
        if let Some(guessed) =
            candidate.and_then(|candidate| confirm(candidate, offset, given, meter))
        {
            return Ok(guessed);
        }
    }
    Err(nothing_found(given.len()))
}
