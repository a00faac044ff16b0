//! Functional equations, as ways to write a constant in fewer atoms. Each keeps the value.

use super::polylog::is_classical;
use super::{Atom, Constant, Powers, single_atom};
use crate::closed::{polygamma_steps, with_shift_removed};
use crate::numeric::gamma::inversion_terms;
use genfun_expr::Special::{self, *};
use genfun_series::{Elementary, Rat};
use itertools::Itertools;
use std::collections::BTreeSet;

/// How often a rule is applied to its own results.
const MAX_ROUNDS: usize = 12;
/// The most terms of a rewritten constant.
const MAX_TERMS: usize = 2000;
/// The largest whole shift of an argument or an order.
const MAX_SHIFT: u64 = 100;
/// The largest factor in Gauss's multiplication formula at an irrational point.
const MAX_FACTOR: i64 = 12;

/// Another way to write an atom, given all atoms of the constant.
type Rule = fn(&Atom, &BTreeSet<&Atom>) -> Option<Constant>;

fn is_equal(a: &Constant, b: &Constant) -> bool {
    a == b || (a - b).zero_test().is_yes()
}

fn is_below(a: &Constant, b: impl Into<Rat>) -> bool {
    (a - Constant::from(b)).sign().is_some_and(|sign| sign.is_lt())
}

/// The first atom of the same function, if its arguments have the same values.
fn first_of_equals(atom: &Atom, all: &BTreeSet<&Atom>) -> Option<Constant> {
    let is_same_function = |other: &Atom| match (atom, other) {
        (Atom::Special(f, a), Atom::Special(g, b)) => f == g && a.len() == b.len(),
        (Atom::Polylog(f, _), Atom::Polylog(g, _)) => f == g,
        (Atom::Lambert(f, _), Atom::Lambert(g, _)) => f == g,
        (Atom::Log(_), Atom::Log(_)) => true,
        _ => false,
    };
    let is_same = |other: &&&Atom| {
        is_same_function(other)
            && atom.arguments().iter().zip(other.arguments()).all(|(a, b)| is_equal(a, b))
    };
    all.range::<&Atom, _>(..atom).find(is_same).map(|&other| Constant::atom(other.clone()))
}

/// The logarithm of a number whose reciprocal has one too.
fn log_of_reciprocal(x: &Constant, all: &BTreeSet<&Atom>) -> Option<Constant> {
    let is_reciprocal =
        |other: &&&Atom| matches!(other, Atom::Log(y) if y < x && is_equal(&(x * y), &1.into()));
    all.iter().find(is_reciprocal).map(|&other| -Constant::atom(other.clone()))
}

/// `Li(k, x)` for `x < -1`, by the inversion formula (DLMF 25.12.4).
fn inverted(word: &[i8], x: &Constant) -> Option<Constant> {
    let (k, log) = (word.len() as u32, (-x).log().ok()?);
    let term = |(power, c, even): (u32, Rat, u32)| {
        let zeta = if even == 0 { Rat::new(-1, 2).into() } else { Constant::zeta(even as i32) };
        Some(log.multiplied_out(power.into())? * zeta.scale(&c))
    };
    let other = Constant::polylog(word, &x.recip().ok()?).ok()?;
    let polynomial = inversion_terms(k).map(term).sum::<Option<Constant>>()?;
    Some(polynomial - other.scale(&Rat::sign_power(k.into())))
}

/// The dilogarithm outside (0, 1/2], by Landen's identity or the reflection (25.12.3, 25.12.6).
fn dilogarithm(x: &Constant) -> Option<Constant> {
    let (rest, at) = (Constant::from(1) - x, |x: &Constant| Constant::polylog(&[0, 1], x).ok());
    let log = rest.log().ok()?;
    if is_below(x, 0) {
        Some(-at(&(Constant::from(1) - rest.recip().ok()?))? - (&log * &log).scale(&Rat::new(1, 2)))
    } else if is_below(&rest, Rat::new(1, 2)) {
        Some(Constant::zeta(2) - x.log().ok()? * log - at(&rest)?)
    } else {
        None
    }
}

/// `Li(k, y^2)` by the duplication formula, if y is rational or another argument.
fn duplicated(atom: &Atom, all: &BTreeSet<&Atom>) -> Option<Constant> {
    let Atom::Polylog(word, x) = atom else { return None };
    let others = all.iter().filter_map(|other| match other {
        Atom::Polylog(own, y) if own == word && is_equal(&(y * y), x) => Some(y.clone()),
        _ => None,
    });
    let rational = x.as_rational().filter(Rat::is_positive).and_then(|x| x.root(2));
    let y = rational.map(Constant::from).into_iter().chain(others).next()?;
    let at = |y: &Constant| Constant::polylog(word, y).ok().filter(|_| is_classical(word));
    Some((at(&y)? + at(&-&y)?).scale(&Rat::from(2).pow(word.len() as i64 - 1)))
}

fn short_floor(x: &Constant) -> Option<i64> {
    x.floor().ok()?.to_i64().filter(|shift| shift.unsigned_abs() <= MAX_SHIFT)
}

/// Gamma or a derivative of its logarithm outside (0, 1/2), by a shift or a reflection.
fn gamma_or_psi(function: Special, x: &Constant) -> Option<Constant> {
    let at = |x: Constant| Constant::special(function, &[x]).ok();
    let (shift, rest) = (short_floor(x)?, Constant::from(1) - x);
    let start = x - Constant::from(shift);
    let (pi, (cos, sin)) = (Constant::pi(), (Constant::pi() * x).cos_sin());
    match function {
        Polygamma(order) if shift != 0 => {
            Some(polygamma_steps(order, &start, shift).ok()? + at(start)?)
        }
        _ if shift != 0 => {
            let product = |range: std::ops::Range<i64>| -> Constant {
                range.map(|k| &start + Constant::from(k)).product()
            };
            Some(product(0..shift) * product(shift..0).recip().ok()? * at(start)?)
        }
        _ if !is_below(&rest, Rat::new(1, 2)) => None,
        Gamma => Some(pi * sin.recip().ok()? * at(rest)?.recip().ok()?),
        Polygamma(0) => Some(at(rest)? - pi * cos * sin.recip().ok()?),
        Polygamma(1) => Some(&pi * &pi * sin.pow(&(-2).into()).ok()? - at(rest)?),
        _ => None,
    }
}

/// `Gamma(y)` by Gauss's multiplication formula, if y is a multiple of another argument but for a
/// rational number (5.5.6).
fn multiplied(atom: &Atom, all: &BTreeSet<&Atom>) -> Option<Constant> {
    let Atom::Special(Gamma, arguments) = atom else { return None };
    let y = &arguments[0];
    let divides = |other: &&Atom, m: i64| matches!(other, Atom::Special(Gamma, x) if (y - x[0].scale(&m.into())).as_rational().is_some());
    let m = (2..=MAX_FACTOR).find(|&m| all.iter().any(|other| divides(other, m)))?;
    let factor =
        |k: i64| Constant::special(Gamma, &[(y + Constant::from(k)).scale(&Rat::new(1, m))]);
    let turn = Constant::pi().scale(&2.into()).pow(&Rat::new(1 - m, 2)).ok()?;
    let power = Constant::from(m).power(&(y - Constant::from(Rat::new(1, 2)))).ok()?;
    (0..m).try_fold(turn * power, |product, k| Some(product * factor(k).ok()?))
}

/// The exponential or the logarithm of a value of Lambert's W, by its equation.
fn of_lambert(function: Elementary, w: &Constant) -> Option<Constant> {
    let (powers, c) = w.terms().exactly_one().ok()?;
    let atom @ Atom::Lambert(_, x) = single_atom(powers)? else { return None };
    let own = Constant::atom(atom.clone());
    match function {
        Elementary::Exp => (x * own.recip().ok()?).pow(c).ok(),
        _ => Some(x.scale(c).log().ok()? - own),
    }
}

/// An atom in those whose arguments lie in a fixed range.
fn reduced(atom: &Atom, all: &BTreeSet<&Atom>) -> Option<Constant> {
    first_of_equals(atom, all).or_else(|| match atom {
        Atom::Exp(w) => of_lambert(Elementary::Exp, w),
        Atom::Log(x) => of_lambert(Elementary::Log, x).or_else(|| log_of_reciprocal(x, all)),
        Atom::Polylog(word, x) if is_classical(word) && is_below(x, -1) => inverted(word, x),
        Atom::Polylog(word, x) if *word == [0, 1] => dilogarithm(x),
        Atom::Special(function, arguments) => match (function, &arguments[..]) {
            (Gamma | Polygamma(_), [x]) => gamma_or_psi(*function, x),
            (_, [order, _, ..]) => with_shift_removed(*function, arguments, short_floor(order)?),
            _ => None,
        },
        _ => None,
    })
}

/// An atom by a formula that makes several of one.
fn split(atom: &Atom, all: &BTreeSet<&Atom>) -> Option<Constant> {
    duplicated(atom, all).or_else(|| multiplied(atom, all))
}

impl Constant {
    /// Its atoms, and those of their arguments.
    pub(super) fn nested_atoms(&self) -> BTreeSet<&Atom> {
        let mut atoms: BTreeSet<&Atom> = self.factors().map(|(atom, _)| atom).collect();
        let arguments = atoms.iter().flat_map(|&atom| atom.arguments()).collect_vec();
        atoms.extend(arguments.into_iter().flat_map(Constant::nested_atoms));
        atoms
    }

    /// The constant with a rule applied once to its atoms, also in the bases of powers.
    fn rewritten(&self, rule: Rule, all: &BTreeSet<&Atom>) -> Option<Constant> {
        let power = |(atom, exponent): (&Atom, &Rat)| {
            let value = match atom {
                Atom::Positive(base) => base.rewritten(rule, all).filter(|new| new != base),
                _ => rule(atom, all),
            };
            let value = value.and_then(|value| value.pow(exponent).ok());
            value.unwrap_or_else(|| Constant::atom_power(atom.clone(), exponent.clone()))
        };
        let is_short = |value: &Constant| value.terms().len() <= MAX_TERMS;
        let term = |(powers, c): (&Powers, &Rat)| {
            let times = |product: Constant, factor| Some(product * factor).filter(is_short);
            powers.iter().map(power).try_fold(Constant::from(c.clone()), times)
        };
        self.terms().map(term).sum::<Option<Constant>>().filter(is_short)
    }

    /// The constant after the rules, the first that changes it each time, unless none does.
    fn rewritten_by(&self, rules: &[Rule]) -> Option<Constant> {
        let next = |value: &Constant| {
            let all = value.nested_atoms();
            rules.iter().find_map(|&rule| value.rewritten(rule, &all).filter(|new| new != value))
        };
        std::iter::successors(next(self), next).take(MAX_ROUNDS).last()
    }

    /// Other ways to write it, in which equal values have a better chance to cancel.
    pub(super) fn by_functional_equations(&self) -> impl Iterator<Item = Constant> {
        let has_function = self
            .nested_atoms()
            .into_iter()
            .any(|atom| matches!(atom, Atom::Special(..) | Atom::Polylog(..) | Atom::Lambert(..)));
        let strategies: &[&[Rule]] =
            if has_function { &[&[reduced], &[split, reduced]] } else { &[] };
        strategies.iter().filter_map(|rules| self.rewritten_by(rules)).dedup()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constant::testing::{assert_vanishes, number, special};

    fn dilog(x: &str) -> Constant {
        Constant::polylog(&[0, 1], &number(x)).unwrap()
    }

    fn log(x: &str) -> Constant {
        number(x).log().unwrap()
    }

    #[test]
    fn the_functional_equations_of_the_dilogarithm_are_seen() {
        let half_square = |x: &str| log(x) * log(x) * number("1/2");
        assert_vanishes(dilog("1/3") + dilog("2/3") + log("1/3") * log("2/3") - Constant::zeta(2));
        assert_vanishes(dilog("-3") + dilog("-1/3") + half_square("3") + Constant::zeta(2));
        assert_vanishes(dilog("-1/2") + dilog("1/3") + half_square("3/2"));
        assert_vanishes(dilog("1/5") + dilog("-1/5") - dilog("1/25") * number("1/2"));
    }

    #[test]
    fn those_of_gamma_and_psi_hold_at_irrational_points() {
        let (x, pi) = (number("2").sqrt().unwrap(), Constant::pi());
        let at = |function, x: Constant| Constant::special(function, &[x]).unwrap();
        let (own, (cos, sin)) = (at(Gamma, x.clone()), (&pi * &x).cos_sin());
        assert_vanishes(at(Gamma, &x + number("1")) - &x * &own);
        assert_vanishes(at(Gamma, number("1") - &x) * &own * &sin - &pi);
        let digammas = at(Polygamma(0), number("1") - &x) - at(Polygamma(0), x.clone());
        assert_vanishes(digammas * sin - &pi * cos);
        let factor = number("2").power(&(number("1") - &x - &x)).unwrap() * pi.sqrt().unwrap();
        assert_vanishes(own * at(Gamma, &x + number("1/2")) - factor * at(Gamma, &x + &x));
    }

    #[test]
    fn a_recurrence_in_the_order_and_lamberts_equation_are_seen() {
        let bessel = |arguments| special(BesselJ, arguments).unwrap();
        assert_vanishes(bessel("1 2") + bessel("3 2") - bessel("2 2") * number("2"));
        let w = number("3").lambert(false).unwrap();
        assert_vanishes(w.exp().unwrap() * &w - number("3"));
        assert_vanishes(w.log().unwrap() + w - log("3"));
    }
}
