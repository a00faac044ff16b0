//! The general terms that some terms with dots among them suggest.
//!
//! A pattern comes from the last term, whose letter becomes the index, or from the term before the
//! dots, whose numbers move in progressions. It counts only if it gives every term that is shown.

use super::sample::Point;
use super::terms::{Linear, counterparts, numbers, replaced, without_sign, written_number};
use crate::{Expr, Syntax, letters};
use genfun_series::Rat;
use itertools::Itertools;
use std::mem::discriminant;

/// The values at which the letter of a last term may start.
const STARTS: std::ops::RangeInclusive<i64> = -2..=12;
/// The most ways to move the numbers of a term that are tried.
const MAX_CANDIDATES: usize = 5000;
/// The most terms of a geometric progression that ends in a number.
const MAX_GEOMETRIC_TERMS: i64 = 100;
/// The terms that settle a progression without the help of a last term.
const SETTLING_TERMS: usize = 3;

/// A term in the index, and the range of that.
pub(super) struct Pattern {
    pub term: Expr,
    pub from: i64,
    pub to: Option<Expr>,
}

/// How a number changes from one term to the next.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Move {
    Plus(Rat),
    Times(Rat),
}

/// The terms before and after the dots.
pub(super) struct Shown<'e> {
    pub head: &'e [Expr],
    pub tail: &'e [Expr],
    /// Whether the terms go on for ever.
    pub is_endless: bool,
    pub index: &'e str,
    pub points: Vec<Point<'e>>,
}

impl Shown<'_> {
    /// The only pattern that fits.
    pub fn pattern(&self) -> Option<Pattern> {
        let mut found = self.by_last_term();
        // After two terms, the last has the say: `1 + 2 + ... + 2^n` is geometric.
        if found.is_empty() || self.head.len() == 1 {
            found.extend(self.by_progressions()?);
        }
        let is_one = found.iter().map(|pattern| self.outline(pattern)).all_equal();
        found.into_iter().next().filter(|_| is_one)
    }

    fn value(&self, point: &Point, term: &Expr, k: &Rat) -> Option<Rat> {
        point.value(term, Some((self.index, k)))
    }

    /// The length of a pattern, and its first terms after those that are shown.
    fn outline(&self, Pattern { term, from, to }: &Pattern) -> Vec<Option<Rat>> {
        let point = &self.points[0];
        let length =
            to.as_ref().and_then(|to| point.value(to, None)).map(|to| to - Rat::from(*from));
        let next = (from + self.head.len() as i64..).take(SETTLING_TERMS);
        next.map(|k| self.value(point, term, &k.into())).chain([length]).collect()
    }

    /// Whether a term gives these terms, with the index from `first` on.
    fn gives(&self, term: &Expr, terms: &[Expr], first: impl Fn(&Point) -> Option<Rat>) -> bool {
        self.points.iter().all(|point| {
            let Some(first) = first(point).filter(Rat::is_integer) else { return false };
            terms.iter().zip(0..).all(|(shown, step): (_, i64)| {
                let value = self.value(point, term, &(&first + &Rat::from(step)));
                value.is_some() && value == point.value(shown, None)
            })
        })
    }

    fn gives_head(&self, term: &Expr, from: i64) -> bool {
        self.gives(term, self.head, |_| Some(from.into()))
    }

    fn gives_tail(&self, term: &Expr, to: &Expr) -> bool {
        let before_last = Rat::from(self.tail.len() as i64 - 1);
        self.gives(term, self.tail, |point| Some(point.value(to, None)? - before_last.clone()))
    }

    /// The patterns in which a letter that only the last terms have is the last index.
    fn by_last_term(&self) -> Vec<Pattern> {
        let Some(last) = self.tail.last() else { return Vec::new() };
        let mut names = Vec::new();
        last.walk(&mut |expr| names.extend(expr.as_name().map(|name| (name, expr))));
        let is_new = |name: &str| self.head.iter().all(|term| !term.mentions(name));
        let mut found = Vec::new();
        for (letter, to) in names.into_iter().unique_by(|entry| entry.0) {
            let mut to_index =
                |own: &Expr| (own.as_name() == Some(letter)).then(|| Expr::name(self.index));
            let term = replaced(last, &mut to_index);
            if letters::is_letter(letter) && is_new(letter) && self.gives_tail(&term, to) {
                let to = Some(to.clone()).filter(|_| !self.is_endless);
                let starts = STARTS.filter(|&from| self.gives_head(&term, from));
                found.extend(starts.map(|from| Pattern {
                    term: term.clone(),
                    from,
                    to: to.clone(),
                }));
            }
        }
        found
    }

    /// The patterns in which the numbers of a term move, unless there are too many to try.
    fn by_progressions(&self) -> Option<Vec<Pattern>> {
        if self.tail.is_empty() && self.head.len() < SETTLING_TERMS {
            return None;
        }
        let (signs, terms): (Vec<bool>, Vec<Expr>) = self.head.iter().map(without_sign).unzip();
        let last = self.tail.last().map(|last| without_sign(last).1);
        let model = with_shape_of(&terms[terms.len() - 1], last.as_ref());
        let choices = moves(&model, terms.iter().nth_back(1));
        let count = choices.iter().try_fold(1usize, |count, own| count.checked_mul(own.len()));
        count.filter(|count| *count <= MAX_CANDIDATES)?;
        let mut found = Vec::new();
        for moves in choices.into_iter().multi_cartesian_product() {
            let Some((size, from)) = self.general_term(&model, &moves) else { continue };
            let term = Expr::product([self.sign(&signs, from), size.clone()]);
            if !self.gives_head(&term, from) {
                continue;
            }
            let to = last.as_ref().and_then(|last| self.last_index(&term, &size, last, from));
            if to.as_ref().is_some_and(|to| to.as_number().is_some())
                && self.head.len() < SETTLING_TERMS
                && may_be_powers(&model, &moves)
            {
                return None;
            }
            if to.is_some() == last.is_some() {
                found.push(Pattern { term, from, to: to.filter(|_| !self.is_endless) });
            }
        }
        Some(found)
    }

    /// The model with its numbers in motion, and the first index. Where a number moves by 1, it
    /// is the index.
    fn general_term(&self, model: &Expr, moves: &[Move]) -> Option<(Expr, i64)> {
        let is_still = |own: &Move| matches!(own, Move::Plus(step) if step.is_zero());
        moves.iter().find(|own| !is_still(own))?;
        let counter = numbers(model).into_iter().zip(moves).find_map(|(number, own)| match own {
            Move::Plus(step) if step.abs().is_one() => (number * step).to_i64(),
            _ => None,
        });
        let before = self.head.len() as i64 - 1;
        let own_index = counter.filter(|k| (0..1 << 32).contains(k)).unwrap_or(before);
        let (steps, mut moves) = (Expr::shifted(self.index, -own_index), moves.iter());
        let term = replaced(model, &mut |expr| {
            let number = written_number(expr)?;
            Some(match moves.next()? {
                Move::Plus(step) => {
                    Linear::default().plus(step, &steps).plus(&Rat::one(), expr).expr()
                }
                Move::Times(ratio) => {
                    let power = Expr::number(ratio.clone())
                        .raised(Expr::shifted(self.index, before - own_index));
                    power.times(number / &ratio.pow(before))
                }
            })
        });
        Some((term, own_index - before))
    }

    /// The sign of the general term, if the signs are those of the first two terms in turn.
    fn sign(&self, are_negative: &[bool], from: i64) -> Expr {
        match are_negative {
            [first, second, ..] if first != second => {
                let shift = (from + i64::from(*first)).rem_euclid(2);
                Expr::number(-1).raised(Expr::shifted(self.index, shift))
            }
            _ => Expr::number(if are_negative[0] { -1 } else { 1 }),
        }
    }

    /// The index at which a term is the last one. `size` and `last` are the two without signs.
    fn last_index(&self, term: &Expr, size: &Expr, last: &Expr, from: i64) -> Option<Expr> {
        let solved = counterparts(size, last, self.index).into_iter().filter_map(|(own, other)| {
            let mut difference =
                Linear::default().plus(&Rat::one(), other).plus(&Rat::from(-1), own);
            let slope = difference.take(self.index)?;
            let index = Linear::default().plus(&-slope.recip(), &difference.expr());
            index.may_be_large().then(|| index.expr())
        });
        // After one term the dots must hide another: `n + ... + n^2` is no sum of two powers.
        let least = from + (self.head.len().max(2) + self.tail.len()) as i64 - 1;
        let counted = (least..from + MAX_GEOMETRIC_TERMS).map(Expr::number);
        solved.chain(counted).find(|to| {
            to.as_number().is_none_or(|to| *to >= Rat::from(least)) && self.gives_tail(term, to)
        })
    }
}

/// The `z` of `1 + z + ... + z^9` as `z^1`.
fn with_shape_of(term: &Expr, last: Option<&Expr>) -> Expr {
    match (&term.syntax, last.map(|last| &last.syntax)) {
        (Syntax::Name(_), Some(Syntax::Power(..))) => {
            let one = Syntax::Number(Rat::one()).at(term.span);
            Syntax::Power(term.clone().into(), one.into()).at(term.span)
        }
        _ => term.clone(),
    }
}

/// For each number of a term, the ways in which it may have come from the term before. There a 0
/// or a 1 need not be written.
fn moves(term: &Expr, previous: Option<&Expr>) -> Vec<Vec<Move>> {
    let own = numbers(term);
    let Some(earlier) = previous.map(numbers) else {
        return vec![[0, 1, -1].map(|step| Move::Plus(step.into())).into(); own.len()];
    };
    let is_alike = earlier.len() == own.len()
        && previous.is_some_and(|own| discriminant(&own.syntax) == discriminant(&term.syntax));
    let unwritten = [Rat::zero(), Rat::one()];
    let choices = own.iter().enumerate().map(|(place, &number)| {
        let sources = if is_alike {
            vec![earlier[place]]
        } else {
            earlier.iter().copied().chain(&unwritten).chain([number]).collect()
        };
        let ratios =
            sources.iter().filter(|source| !source.is_zero()).map(|&source| number / source);
        let ratios = ratios.filter(|ratio| ratio.is_positive() && !ratio.is_one()).map(Move::Times);
        sources.iter().map(|&source| Move::Plus(number - source)).chain(ratios).unique().collect()
    });
    choices.collect()
}

/// Whether two terms may as well be squares or cubes, as in `1 + 4 + ... + 100`. Multiples and odd
/// numbers are taken as such.
fn may_be_powers(model: &Expr, moves: &[Move]) -> bool {
    numbers(model).into_iter().zip(moves).any(|(number, own)| {
        matches!(own, Move::Plus(step) if step.abs() > Rat::from(2) && !(number / step).is_integer())
    })
}
