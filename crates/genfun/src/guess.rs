//! From terms to a generating function.

use crate::settings::Settings;
use crate::solver;
use crate::{Control, Equations, Error, Expression, Limits};
use genfun_expr::Room;
use genfun_series::Meter;
use genfun_series::{Int, Rat, SeriesError};
use genfun_terms::{MAX_OFFSET, Sequence};
use num_rational::BigRational;
use std::fmt;

/// Guesses a rational, algebraic or D-finite generating function for terms that start at the index
/// 0. It is short for [`Terms::new`] and [`Terms::guess`].
///
/// ```
/// # use genfun::BigRational;
/// let terms = [1, 2, 4, 8, 16, 32, 64].map(|term| BigRational::from_integer(term.into()));
/// assert_eq!(genfun::guess(&terms)?.program(), "F = 1/(1-2*z)");
/// # Ok::<(), genfun::Error>(())
/// ```
pub fn guess(terms: &[BigRational]) -> Result<Guess, Error> {
    Terms::new(0, terms)?.guess()
}

/// The first terms of a sequence, to guess from.
#[derive(Clone, Debug)]
pub struct Terms {
    sequence: Sequence,
    settings: Settings,
    egf: bool,
}

/// The same fraction, unless its denominator is 0.
fn checked_fraction(term: &BigRational) -> Result<Rat, Error> {
    let denominator = Int::from(term.denom());
    if denominator.is_zero() {
        return Err(Error(SeriesError::DivisionByZero.into()));
    }
    Ok(Rat::new(Int::from(term.numer()), denominator))
}

impl Terms {
    /// Terms of which the first has the index `offset`, from 0 to 100.
    ///
    /// ```
    /// # use genfun::{BigRational, Terms};
    /// let ones = vec![BigRational::from_integer(1.into()); 8];
    /// assert_eq!(Terms::new(2, &ones)?.guess()?.program(), "F = z^2/(1-z)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn new(offset: usize, terms: &[BigRational]) -> Result<Terms, Error> {
        if offset > MAX_OFFSET {
            let message = format!("the indices must start between 0 and {MAX_OFFSET}");
            let error = genfun_expr::Error::limit(message);
            return Err(Error(error.help("count the terms from a lower index")));
        }
        let terms = terms.iter().map(checked_fraction).collect::<Result<_, _>>()?;
        Ok(Terms::of(Sequence { offset, terms, notes: Vec::new() }))
    }

    fn of(sequence: Sequence) -> Terms {
        Terms { sequence, settings: Settings::default(), egf: false }
    }

    /// Reads a list of numbers, a b-file of the OEIS, or a table as a spreadsheet saves it.
    /// [`Terms::guess`] leaves notes with the [`Control`] on how the text was taken.
    ///
    /// ```
    /// let terms = genfun::Terms::parse("1 1\n2 2\n3 3\n4 4\n5 5\n6 6\n7 7\n8 8")?;
    /// assert_eq!(terms.guess()?.program(), "F = z/(1-z)^2");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Terms, Error> {
        Terms::parse_within(text, None, Limits::default())
    }

    /// Reads one column of a table, which is given by its name or by its number from 1 on.
    ///
    /// ```
    /// let table = "n,odd,even\n0,1,2\n1,3,4\n2,5,6\n3,7,8\n4,9,10\n5,11,12";
    /// assert!(genfun::Terms::parse(table).is_err());
    /// assert_eq!(genfun::Terms::parse_column(table, "even")?.guess()?.program(), "F = 2/(1-z)^2");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn parse_column(text: &str, column: &str) -> Result<Terms, Error> {
        Terms::parse_within(text, Some(column), Limits::default())
    }

    /// Reads terms, or one column, under limits that hold for the reading and for the guess.
    ///
    /// ```
    /// # use genfun::{ErrorKind, Limits, Terms};
    /// let (long, limits) = ("1,".repeat(500_000), Limits::default().memory(20 << 20));
    /// assert_eq!(Terms::parse_within(&long, None, limits).unwrap_err().kind(), ErrorKind::Limit);
    /// ```
    pub fn parse_within(text: &str, column: Option<&str>, limits: Limits) -> Result<Terms, Error> {
        let read =
            |meter: &Meter| genfun_terms::read(text, column, Room::new(meter.limits().memory));
        let sequence = Settings { limits, control: None }.run(read)?;
        Ok(Terms::of(sequence).with_limits(limits))
    }

    /// The same terms under other limits.
    ///
    /// ```
    /// # use genfun::{Limits, Terms};
    /// let terms = Terms::parse("1, 2, 4, 8, 16, 32, 64")?;
    /// assert!(terms.with_limits(Limits::default().memory(1 << 20)).guess().is_ok());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_limits(mut self, limits: Limits) -> Terms {
        self.settings.limits = limits;
        self
    }

    /// The same terms under a control.
    ///
    /// ```
    /// # use genfun::{Control, ErrorKind, Terms};
    /// let control = Control::default();
    /// let terms = Terms::parse("1, 2, 4, 8, 16, 32, 64")?.with_control(&control);
    /// control.cancel();
    /// assert_eq!(terms.guess().unwrap_err().kind(), ErrorKind::Cancelled);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_control(mut self, control: &Control) -> Terms {
        self.settings.control = Some(control.clone());
        self
    }

    /// The same terms, for which only an exponential generating function is looked for, or either
    /// kind.
    ///
    /// ```
    /// let terms = genfun::Terms::parse("1, 1, 1, 1, 1, 1, 1, 1, 1, 1")?;
    /// assert!(!terms.guess()?.is_exponential());
    /// assert!(terms.with_egf(true).guess()?.is_exponential());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn with_egf(self, egf: bool) -> Terms {
        Terms { egf, ..self }
    }

    /// Guesses a rational, algebraic or D-finite generating function. At least three terms that
    /// did not go into the guess confirm it.
    ///
    /// ```
    /// let guess = genfun::Terms::parse("1, 1, 2, 3, 5, 8, 13, 21, 34, 55")?.guess()?;
    /// assert_eq!(guess.program(), "F = 1/(1-z-z^2)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn guess(&self) -> Result<Guess, Error> {
        let Sequence { offset, terms, notes } = &self.sequence;
        if let Some(control) = &self.settings.control {
            notes.iter().for_each(|note| control.note(note.clone()));
        }
        self.settings.run(|meter| solver::guess(*offset, terms, self.egf, meter))
    }
}

/// A class of generating functions. It displays as `rational`, `algebraic` or `D-finite`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// A quotient of polynomials.
    Rational,
    /// A root of a polynomial equation.
    Algebraic,
    /// A solution of a linear differential equation with polynomial coefficients.
    DFinite,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Class::Rational => "rational",
            Class::Algebraic => "algebraic",
            Class::DFinite => "D-finite",
        })
    }
}

/// A generating function that fits some terms. Nothing about it is proved.
#[derive(Clone, Debug)]
pub struct Guess {
    pub(crate) equations: Equations,
    pub(crate) class: Class,
    pub(crate) is_exponential: bool,
    pub(crate) spare_terms: usize,
    pub(crate) closed_form: Option<Expression>,
}

impl Guess {
    /// A program whose coefficients are the terms. For an exponential guess it multiplies by n!.
    ///
    /// ```
    /// let guess = genfun::Terms::parse("1, 1, 2, 3, 5, 8, 13, 21, 34, 55")?.guess()?;
    /// assert_eq!(genfun::Program::parse(guess.program())?.coefficient(10)?.to_string(), "89");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn program(&self) -> &str {
        &self.equations.line
    }

    /// That program, to be printed in lines or as LaTeX.
    ///
    /// ```
    /// let guess = genfun::Terms::parse("1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862")?.guess()?;
    /// assert_eq!(guess.equations().wrapped(), "z*F^2 - F + 1 = 0\nF(0) = 1");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    /// The class of the generating function.
    ///
    /// ```
    /// let guess = genfun::Terms::parse("1, 1, 2, 3, 5, 8, 13, 21, 34, 55")?.guess()?;
    /// assert_eq!(guess.class(), genfun::Class::Rational);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn class(&self) -> Class {
        self.class
    }

    /// Whether the class and the closed form are those of the exponential generating function.
    ///
    /// ```
    /// let factorials = genfun::Terms::parse("1, 1, 2, 6, 24, 120, 720, 5040")?;
    /// assert!(factorials.guess()?.is_exponential());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn is_exponential(&self) -> bool {
        self.is_exponential
    }

    /// How many terms confirm the guess without having gone into it.
    ///
    /// ```
    /// let guess = genfun::Terms::parse("1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862")?.guess()?;
    /// assert_eq!(guess.spare_terms(), 5);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn spare_terms(&self) -> usize {
        self.spare_terms
    }

    /// The closed form of the generating function, if one is found and the program is not one.
    ///
    /// ```
    /// let guess = genfun::Terms::parse("1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862")?.guess()?;
    /// assert_eq!(guess.closed_form().unwrap().to_string(), "(1 - sqrt(1-4*z))/(2*z)");
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn closed_form(&self) -> Option<&Expression> {
        self.closed_form.as_ref()
    }
}
