//! Between a closed form and the sequence of its coefficients.

use crate::sequence::{MAX_SHIFT, SHIFT};
use crate::summation::MAX_DEGREE;
use crate::words::{Word, integral_to_sum};
use crate::{Form, Sequence, Summand};
use genfun_expr::{Error, Result};
use genfun_series::{Fractions, Int, Poly, Rat, RatFun};

/// The highest order of a pole at 1 or -1: on its own, and in front of a polylogarithm.
const MAX_POLE_ORDER: [usize; 2] = [3000, 60];

impl Form {
    /// Splits off the rational function that has the poles other than 0, 1 and -1.
    pub fn split_other_poles(&self) -> (Form, RatFun) {
        let rational = self.0.get(&Vec::new()).cloned().unwrap_or_default();
        let mut others = rational.without_integer_poles();
        for (at, part) in rational.poles().filter(|pole| pole.0.abs() > 1) {
            others.add_pole(at, part.clone());
        }
        let quotient = others.to_ratfun();
        (self - &others.into(), quotient)
    }

    /// About the word operations of [`Form::coefficients`]: each power of z shifts nested sums.
    pub fn coefficient_work(&self) -> u64 {
        let work = |(word, c): (&Word, &Fractions)| {
            let depth = word.iter().filter(|&&letter| letter != 0).count() as f64;
            let pole = c.poles().filter(|pole| pole.0 == 0).map(|pole| pole.1.degree());
            let shift = pole.fold(c.poly().degree(), usize::max) as f64;
            if depth < 2.0 { 0.0 } else { 10.0 * depth.powi(4) * shift * shift }
        };
        self.terms().map(work).sum::<f64>() as u64
    }

    /// The coefficient of `z^n`, if all poles are at 0, 1 and -1.
    pub fn coefficients(&self) -> Result<Sequence> {
        let mut sum = Sequence::default();
        for (word, coefficient) in self.terms() {
            if !coefficient.rest().is_zero() || coefficient.poles().any(|pole| pole.0.abs() > 1) {
                return Err(Error::unsupported("it has a pole other than 0, 1 and -1"));
            }
            let plain = word_coefficients(word)?;
            sum = &sum + &shifted_sum(&plain, coefficient.poly(), -1)?;
            for (at, part) in coefficient.poles() {
                let most = MAX_POLE_ORDER[usize::from(!word.is_empty())];
                if at != 0 && part.degree() > most {
                    return Err(crate::too_large("the order of a pole at 1 or -1", most));
                }
                sum = &sum
                    + &if at == 0 {
                        shifted_sum(&plain, part, 1)?
                    } else {
                        over_pole(word, &plain, at, part)?
                    };
            }
        }
        Ok(sum)
    }
}

/// The coefficients of a polylogarithm.
fn word_coefficients(word: &[i32]) -> Result<Sequence> {
    let (sign, sum) = integral_to_sum(word);
    let Some((&first, inner)) = sum.split_first() else {
        return Ok(Sequence::default().starting_at(1));
    };
    let outer =
        Sequence::term(&[], first < 0, Fractions::power(0, -i64::from(first.abs())).scale(&sign));
    Sequence::term(inner, false, Fractions::one()).shift(-1)?.times(&outer)
}

/// The sum of `weights[k] * sequence(n + direction * k)`, by Horner's rule.
fn shifted_sum(sequence: &Sequence, weights: &Poly, direction: i64) -> Result<Sequence> {
    if sequence.terms().any(|term| !term.0.word.is_empty()) && weights.degree() as i64 > MAX_SHIFT {
        return Err(crate::too_large(SHIFT, MAX_SHIFT));
    }
    if sequence.is_zero() {
        return Ok(sequence.clone().starting_at(if direction < 0 {
            weights.length() as i64
        } else {
            0
        }));
    }
    let (mut sum, mut previous) = (Sequence::default(), None);
    for (k, weight) in weights.terms().rev() {
        sum =
            &sum.shift(direction * (previous.unwrap_or(k) - k) as i64)? + &sequence.scale(&weight);
        previous = Some(k);
    }
    sum.shift(direction * previous.unwrap_or(0) as i64)
}

/// The coefficients of a polylogarithm times a polynomial in `1/(z - at)`, for `at` 1 or -1.
fn over_pole(word: &[i32], plain: &Sequence, at: i64, part: &Poly) -> Result<Sequence> {
    // 1/(z - at) = -at/(1 - at z), and dividing by 1 - at z is a partial sum between two twists.
    let twist = if at < 0 { Sequence::sign() } else { Sequence::constant(Rat::one()) };
    let weight = |order: usize| part.coeff(order) * Rat::from(-at).pow(order as i64);
    if word.is_empty() {
        let horner = |sum: Poly, order: usize| {
            sum * Poly::over(vec![order.into(), Int::one()], order.into())
                + Poly::constant(weight(order))
        };
        return Sequence::term(
            &[],
            false,
            (1..part.length()).rev().fold(Poly::zero(), horner).into(),
        )
        .times(&twist);
    }
    let (mut sum, mut current) = (Sequence::default(), plain.times(&twist)?);
    let mut function = Form::polylogarithm(word, &RatFun::x())?;
    for order in 1..part.length() {
        function = function.times(&Fractions::power(at, -1).scale(&(-at).into()).into())?;
        current = current
            .partial_sums(|n| Ok(function.series(n + 1)?.coeff(n) * Rat::from(at).pow(n)))?;
        sum = &sum + &current.scale(&weight(order));
    }
    sum.times(&twist)
}

impl Sequence {
    /// The generating function of the values from `start` on, where `start` is past every pole.
    pub fn generating_function(&self, start: i64) -> Result<Form> {
        let mut sum = Form::default();
        for (Summand { word, alternating }, coefficient) in self.terms() {
            let function = weighted(&nested_sum_function(word)?, coefficient, start)?;
            sum = &sum + &if *alternating { function.compose(&-RatFun::x())? } else { function };
        }
        Ok(sum)
    }
}

/// The generating function of a strictly nested sum.
fn nested_sum_function(word: &[i32]) -> Result<Form> {
    let geometric = Form::from(-Fractions::power(1, -1));
    word.iter().rev().try_fold(geometric.clone(), |inner, &letter| {
        let delayed = inner.times(&Fractions::power(0, 1).into())?;
        let terms = weighted(&delayed, &Fractions::power(0, -i64::from(letter.abs())), 1)?;
        geometric.times(&if letter < 0 { terms.compose(&-RatFun::x())? } else { terms })
    })
}

/// The sum of `r(n) f_n z^n` over `n >= start`: n acts as `z d/dz`, and a pole as an integral.
fn weighted(f: &Form, r: &Fractions, start: i64) -> Result<Form> {
    if !r.rest().is_zero() {
        return Err(Error::unsupported("a term has a pole that is not an integer"));
    }
    let reach = r.poles().map(|pole| pole.0.abs()).fold(start, i64::max);
    if reach > MAX_SHIFT {
        return Err(crate::too_large(SHIFT, MAX_SHIFT));
    } else if r.size() > MAX_DEGREE {
        return Err(crate::too_large("the degree in n of a term that is summed", MAX_DEGREE));
    }
    let power = |exponent: i64| Form::from(Fractions::power(0, exponent));
    let tail = f - &Fractions::from(f.series(start)?.to_poly(start as usize)).into();
    let mut sum = Form::default();
    for c in r.poly().coeffs().iter().rev() {
        sum = &sum.derivative().times(&power(1))? + &tail.scale(c);
    }
    for (at, part) in r.poles() {
        let mut current = tail.times(&power(-at))?;
        for order in 1..part.length() {
            current = current.times(&power(-1))?.integral()?;
            sum = &sum + &current.times(&power(at))?.scale(&part.coeff(order));
        }
    }
    Ok(sum)
}
