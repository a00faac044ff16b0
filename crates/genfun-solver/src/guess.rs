//! Reads a list of terms, and guesses their generating function.

use crate::{Engine, Meter};
use genfun_expr::print::Style;
use genfun_expr::{Error, Expr, Program, Result, Span, Statement};
use genfun_holonomic::guess::{LEAST_SPARE, algebraic, algebraic_program, recurrence};
use genfun_series::{Int, Rat, RatFun};
use itertools::Itertools;

/// The highest degree of an algebraic equation, and the highest order of a recurrence.
const MAX_SIZE: (usize, usize) = (8, 12);
/// The highest index of a first term.
const MAX_OFFSET: i64 = 100;
/// The most terms that a guess is tested against.
const MAX_TERMS: usize = 2000;

/// A guess. It fits the terms, and nothing is proved.
pub struct Guessed {
    /// `rational`, `algebraic` or `D-finite`.
    pub class: &'static str,
    /// Whether that is said of the exponential generating function.
    pub exponential: bool,
    /// The number of terms that confirm the guess without having gone into it.
    pub spare: usize,
    /// A program whose coefficients are the terms.
    pub program: Vec<Statement>,
    /// The closed form of the generating function, if one is found.
    pub closed_form: Option<Expr>,
}

/// The index of the first term and the terms, from a list or from lines `n value` as in a b-file.
pub fn read_terms(text: &str) -> Result<(usize, Vec<Rat>)> {
    let span = |word: &str| Span {
        start: word.as_ptr() as usize - text.as_ptr() as usize,
        end: word.as_ptr() as usize - text.as_ptr() as usize + word.len(),
    };
    let number = |word: &str| {
        let help = "give integers or fractions, as in 1, 1, 2, 5, 14, or lines `n value`";
        let plain = word.replace('\u{2212}', "-");
        let (num, den) = plain
            .strip_prefix('+')
            .unwrap_or(&plain)
            .split_once('/')
            .unwrap_or((plain.strip_prefix('+').unwrap_or(&plain), "1"));
        let value = Int::parse(num)
            .zip(Int::parse(den).filter(|den| !den.is_zero()))
            .map(|(num, den)| Rat::new(num, den));
        value.ok_or_else(|| {
            Error::syntax(
                format!(
                    "`{}` is not an integer or a fraction",
                    word.chars().take(40).collect::<String>()
                ),
                span(word),
            )
            .help(help)
        })
    };
    let lines = text
        .split(['\n', '\r'])
        .map(|line| {
            line.split('#')
                .next()
                .unwrap_or(line)
                .trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
        })
        .filter(|line| !line.is_empty())
        .collect_vec();
    let is_pair = |line: &&str| !line.contains([',', ';']) && line.split_whitespace().count() == 2;
    // What `genfun series --format csv` writes.
    let is_csv = lines.first() == Some(&"n,value");
    if !is_csv && (lines.len() < 2 || !is_pair(&lines[0])) {
        let mut words = Vec::new();
        for line in lines.iter().map(|line| {
            line.trim_start_matches(['[', '(', '{'])
                .trim_end_matches([']', ')', '}', '.', '\u{2026}', ',', ';', ' '])
        }) {
            for field in line.split([',', ';']).filter(|_| !line.is_empty()) {
                words.extend(if field.trim().is_empty() {
                    return Err(Error::syntax("a term is missing between two commas", span(field))
                        .help("give every term, in order"));
                } else {
                    field.split_whitespace()
                });
            }
        }
        return Ok((0, words.into_iter().map(number).collect::<Result<_>>()?));
    }
    let (mut offset, mut terms) = (None, Vec::new());
    for line in &lines[usize::from(is_csv)..] {
        let words = line.split(|c: char| c.is_whitespace() || (is_csv && c == ','));
        let (index, value) =
            words.filter(|word| !word.is_empty()).collect_tuple().ok_or_else(|| {
                Error::syntax("this line is not of the form `n value`", span(line))
                    .help("give each line of a b-file one index and one value")
            })?;
        let own = number(index)?.to_i64();
        let first = *offset.get_or_insert(own.unwrap_or(-1));
        if !(0..=MAX_OFFSET).contains(&first) || own != Some(first + terms.len() as i64) {
            return Err(Error::syntax(
                format!(
                    "the indices must start between 0 and {MAX_OFFSET} and go up in steps of 1"
                ),
                span(index),
            )
            .help("give every term, in order"));
        }
        terms.push(number(value)?);
    }
    Ok((offset.unwrap_or(0) as usize, terms))
}

/// The statements that define the series F with these terms, its class, and the spare terms.
fn equation(terms: &[Rat], degree: usize) -> Option<(Vec<Statement>, usize)> {
    let guess = algebraic(terms, degree)?;
    let program = match &guess.found[..] {
        [constant, linear] => vec![Statement::equation(
            Expr::name("F"),
            if constant.is_zero() {
                Expr::number(0)
            } else {
                Expr::factored(&RatFun::new(-constant, linear.clone()), "z")
            },
        )],
        polys => algebraic_program(polys, terms, "F"),
    };
    Some((program, guess.spare))
}

/// Guesses the generating function of terms that start at the index `offset`.
pub fn guess(
    offset: usize,
    given: &[Rat],
    only_exponential: bool,
    meter: &Meter,
) -> Result<Guessed> {
    if given.len() < LEAST_SPARE + 2 {
        return Err(Error::undefined(format!(
            "too few terms to guess from: {} given",
            given.len()
        ))
        .help("give 30 or more if you can"));
    }
    let ordinary = std::iter::repeat_n(Rat::zero(), offset)
        .chain(given.iter().take(MAX_TERMS).cloned())
        .collect_vec();
    let divided = ordinary
        .iter()
        .zip(0..)
        .scan(Int::one(), |factorial, (term, n): (&Rat, u64)| {
            *factorial *= &n.max(1).into();
            Some(term / Rat::from(factorial.clone()))
        })
        .collect_vec();
    let kinds = [(false, &ordinary), (true, &divided)]
        .into_iter()
        .skip(usize::from(only_exponential))
        .collect_vec();
    let by_equation = itertools::iproduct!(1..=MAX_SIZE.0, &kinds).filter_map(
        |(degree, &(exponential, terms))| {
            let (own, spare) = equation(terms, degree)?;
            let weighted = Expr::product([
                Expr::call("factorial", [Expr::name("n")]),
                Expr::call("coeff", [Expr::name("F"), Expr::name("n")]),
            ]);
            let program = own
                .iter()
                .cloned()
                .chain(exponential.then_some(Statement::Expression(weighted)))
                .collect();
            Some((
                Guessed {
                    class: if degree == 1 { "rational" } else { "algebraic" },
                    exponential,
                    spare,
                    program,
                    closed_form: None,
                },
                own,
            ))
        },
    );
    let by_recurrence = std::iter::once_with(|| {
        let found = itertools::iproduct!(&kinds, 1..=MAX_SIZE.1).filter_map(
            |(&(exponential, terms), order)| {
                Some((
                    exponential,
                    terms,
                    recurrence(terms, &(0..=order).collect_vec(), offset + order)?,
                ))
            },
        );
        let (exponential, terms, best) =
            found.min_by_key(|found| std::cmp::Reverse(found.2.spare))?;
        let for_terms = if exponential { best.found.times_factorial() } else { best.found.clone() };
        let program = (for_terms.start() <= ordinary.len() as i64)
            .then(|| for_terms.to_program("a", &ordinary))?;
        Some((
            Guessed {
                class: "D-finite",
                exponential,
                spare: best.spare,
                program,
                closed_form: None,
            },
            best.found.to_program("a", terms),
        ))
    });
    // A guess is shown only if its program gives the terms back.
    let confirm = |(guessed, own): (Guessed, Vec<Statement>)| {
        let program = Program::parse(&Style::Text.program(&guessed.program)).ok()?;
        let meter = meter.fresh();
        let mut engine = Engine::new(&program, &meter);
        let values = engine
            .coefficients(engine.target().ok()?, (offset + given.len()) as i64 - 1, false)
            .ok()?
            .values();
        values.skip(offset).eq(given.iter().cloned()).then_some(())?;
        let program = Program::parse(&Style::Text.program(&own)).ok()?;
        let meter = meter.fresh();
        let mut engine = Engine::new(&program, &meter);
        let closed_form = engine
            .target()
            .and_then(|target| engine.closed_form(target))
            .ok()
            .filter(|_| guessed.class != "rational");
        Some(Guessed {
            closed_form,
            spare: guessed.spare + given.len().saturating_sub(MAX_TERMS),
            ..guessed
        })
    };
    by_equation.chain(by_recurrence.flatten()).find_map(confirm).ok_or_else(|| {
        let error = Error::unsupported(format!("nothing found: no rational, algebraic or D-finite generating function fits these {} terms with terms to spare", given.len()));
        error.help(if given.len() < 30 { "these may be too few terms; give 30 or more if you can" } else { "the sequence may have none, or need more terms; check them for a typing error" })
    })
}
