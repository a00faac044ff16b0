//! The polylogarithm class: sums of rational functions times iterated integrals.
//!
//! The words are those of Remiddi and Vermaseren, "Harmonic polylogarithms". They are linearly
//! independent over the rational functions, so the form of a function is unique.

use crate::products::{Terms, product};
use crate::words::{Word, shuffle};

use genfun_expr::{Error, Expr, Result};
use genfun_series::{Budget, Fractions, Poly, Rat, RatFun, Series, SeriesError};
use std::ops::{Add, Neg, Sub};

/// A member of the class, in its normal form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form(pub(crate) Terms<Word>);

/// The function that a letter integrates against: 1/z, 1/(1-z) or 1/(1+z).
fn kernel(letter: i32) -> Fractions {
    Fractions::power(letter.into(), -1).scale(&if letter == 1 { -1 } else { 1 }.into())
}

/// `f(inner)`, which has no value if `inner` is a constant and a pole.
fn compose(f: &Fractions, inner: &RatFun) -> Result<RatFun> {
    Ok(f.to_ratfun().compose(inner).ok_or(SeriesError::DivisionByZero)?)
}

impl Form {
    /// A constant.
    pub fn constant(value: Rat) -> Form {
        Fractions::constant(value).into()
    }

    /// A rational function.
    pub fn rational(f: &RatFun) -> Result<Form> {
        Ok(Fractions::split_near(f)?.into())
    }

    /// The harmonic polylogarithm of a word at `argument`, which vanishes at 0.
    pub fn polylogarithm(word: &[i32], argument: &RatFun) -> Result<Form> {
        if *argument == RatFun::x() || word.is_empty() {
            return Ok(Form(Terms::single(word.to_vec(), Fractions::one())));
        }
        if argument.is_zero() {
            return Ok(Form::default());
        }
        let slope = argument.derivative();
        word.iter().rev().try_fold(Form::constant(Rat::one()), |inner, &letter| {
            let weight = compose(&kernel(letter), argument)? * &slope;
            inner.times(&Form::rational(&weight)?)?.integral()
        })
    }

    /// The words and their coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (&Word, &Fractions)> {
        self.0.iter()
    }

    /// Whether this is 0, which the normal form decides.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The rational function, if this is one.
    pub fn as_rational(&self) -> Option<RatFun> {
        self.terms()
            .all(|(word, _)| word.is_empty())
            .then(|| self.terms().next().map(|term| term.1.to_ratfun()).unwrap_or_default())
    }

    /// The largest number of rational numbers in one coefficient.
    pub fn degree(&self) -> usize {
        self.terms().map(|term| term.1.size()).max().unwrap_or(0)
    }

    /// The bits of the largest number that is stored.
    pub fn height(&self) -> u64 {
        self.terms().map(|term| term.1.height()).max().unwrap_or(0)
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Form {
        Form(self.0.scaled(factor))
    }

    /// The product.
    pub fn times(&self, other: &Form) -> Result<Form> {
        Ok(Form(product(&self.0, &other.0, |a, b| shuffle(a, b))?))
    }

    /// The quotient by a rational function, or of two proportional forms.
    pub fn over(&self, divisor: &Form) -> Result<Form> {
        let Some((word, below)) = divisor.terms().next() else {
            return Err(SeriesError::DivisionByZero.into());
        };
        let reciprocal = Form::rational(&below.to_ratfun().recip())?;
        if divisor.as_rational().is_some() {
            return self.times(&reciprocal);
        }
        let ratio = reciprocal.times(&self.0.get(word).cloned().unwrap_or_default().into())?;
        if ratio.times(divisor)? == *self {
            Ok(ratio)
        } else {
            Err(Error::unsupported("it divides by a function that is not rational"))
        }
    }

    /// The derivative.
    pub fn derivative(&self) -> Form {
        let mut result = self.0.map(Fractions::derivative);
        for (word, coefficient) in self.terms() {
            if let Some((&letter, inner)) = word.split_first() {
                result.add_term(inner.to_vec(), coefficient * kernel(letter));
            }
        }
        Form(result)
    }

    /// The integral without a constant term. Simple poles lengthen a word; the rest goes by parts.
    pub fn integral(&self) -> Result<Form> {
        let (mut pending, mut result) = (self.0.clone(), Terms::default());
        while let Some(word) = pending.keys().max_by_key(|word| word.len()).cloned() {
            let coefficient = pending.remove(&word).unwrap_or_default();
            let (rational, logarithmic) = coefficient.rest().hermite();
            let mut primitive =
                Fractions::from(coefficient.poly().integral()) + Fractions::split_near(&rational)?;
            if !logarithmic.is_zero() {
                return Err(foreign_logarithm(logarithmic.den()));
            }
            for (at, part) in coefficient.poles() {
                primitive += Fractions::pole(
                    at,
                    part.slice(2..usize::MAX).divide_terms(|k| -1 - k as i64).shift_up(1),
                );
                let residue = part.coeff(1);
                match at {
                    _ if residue.is_zero() => {}
                    0 if word.is_empty() => {
                        return Err(Error::unsupported("an integral gives log(z)"));
                    }
                    -1..=1 => result.add_term(
                        [&[at as i32], &word[..]].concat(),
                        Fractions::constant(if at == 1 { -residue } else { residue }),
                    ),
                    _ => return Err(foreign_logarithm(&Poly::from_small(&[-at, 1]))),
                }
            }
            if let Some((&letter, inner)) = word.split_first() {
                pending.add_term(inner.to_vec(), -(&primitive * kernel(letter)));
            }
            result.add_term(word, primitive);
        }
        let result = Form(result);
        Ok(&result - &Form::constant(result.series(1)?.constant_term()?))
    }

    /// `self(inner)`, where `inner` vanishes at 0 and is not 0.
    pub fn compose(&self, inner: &RatFun) -> Result<Form> {
        self.terms().try_fold(Form::default(), |sum, (word, coefficient)| {
            let coefficient = Form::rational(&compose(coefficient, inner)?)?;
            Ok(&sum + &coefficient.times(&Form::polylogarithm(word, inner)?)?)
        })
    }

    /// The expansion below `z^precision`, for a precision that needs no limit.
    pub fn series(&self, precision: i64) -> Result<Series> {
        self.series_within(precision, Budget::default())
    }

    /// The expansion below `z^precision`, within the memory of a budget and until it is cancelled.
    pub fn series_within(&self, precision: i64, budget: Budget) -> Result<Series> {
        let mut sum = Series::unknown(precision);
        for (word, coefficient) in self.terms() {
            let pole =
                coefficient.poles().find(|pole| pole.0 == 0).map_or(0, |pole| pole.1.degree());
            let budget = budget.with_terms(precision.max(1) as usize + pole);
            let letters: Vec<i8> = word.iter().map(|&letter| letter as i8).collect();
            let function = Series::from(Poly::x()).polylogarithm(&letters, budget)?;
            let term = coefficient.series(budget)?.mul(&function, budget)?;
            sum = sum.add(&term, Budget::default());
        }
        Ok(sum)
    }
}

fn foreign_logarithm(denominator: &Poly) -> Error {
    let place = Expr::factored(&denominator.clone().into(), "z");
    Error::unsupported(format!(
        "it has a logarithmic singularity where {place} = 0, \
         and the class has those only at 1 and -1"
    ))
}

impl From<Fractions> for Form {
    fn from(coefficient: Fractions) -> Form {
        Form(Terms::single(Word::new(), coefficient))
    }
}

impl Add for &Form {
    type Output = Form;
    fn add(self, other: &Form) -> Form {
        Form(self.0.plus(&other.0))
    }
}

impl Neg for &Form {
    type Output = Form;
    fn neg(self) -> Form {
        self.scale(&(-1).into())
    }
}

impl Sub for &Form {
    type Output = Form;
    fn sub(self, other: &Form) -> Form {
        self.add(&-other)
    }
}

genfun_algebra::additive_by_operators!(Form, is_zero);
