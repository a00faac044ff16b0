//! What an expression in several letters depends on, and how it behaves at their homes.

use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};

/// The distances from its home, as fractions, at which a letter is given a value.
const DISTANCES: [(i64, i64); 5] = [(0, 1), (1, 1), (1, 2), (1, 7), (3, 1)];
/// A longer expression is not simplified.
const MAX_SIMPLIFIED: usize = 300;

pub(super) fn letter(symbol: &Symbol) -> Symbolic {
    Symbolic::symbol(symbol)
}

pub(super) fn power_of(kernel: &Kernel, exponent: impl Into<Rat>) -> Symbolic {
    Symbolic::monomial(vec![(kernel.clone(), exponent.into())])
}

pub(super) fn vanishes(f: &Symbolic) -> bool {
    f.zero_test().is_yes()
}

/// Whether a letter with a home occurs.
pub(super) fn varies(f: &Symbolic) -> bool {
    f.kernels().iter().any(Kernel::varies)
}

/// The argument of a kernel that is this function.
pub(super) fn argument(kernel: &Kernel, function: Elementary) -> Option<&Symbolic> {
    match kernel.kind() {
        Kind::Elementary(own, x) if *own == function => Some(x),
        _ => None,
    }
}

/// A result, unless the step that was to give it does not apply.
pub(super) fn if_possible<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if !error.is_interruption() => Ok(None),
        result => result.map(Some),
    }
}

/// The irreducible factors, above and below the bar, with their exponents. The number is left out.
pub(super) fn factors(f: &Symbolic) -> Vec<(Symbolic, i64)> {
    let factored = f.factored();
    let powers = factored.monomial.iter().map(|(kernel, exponent)| match exponent.to_i64() {
        Some(count) => (power_of(kernel, 1), count),
        None => (power_of(kernel, exponent.abs()), if exponent.is_negative() { -1 } else { 1 }),
    });
    powers.chain(factored.sums).collect()
}

/// The value at the homes. A quotient whose root was moved out of the denominator, as in
/// `(1 - sqrt(y))/(1 - y)`, may have one only with the root below.
pub(super) fn value_at_home(f: &Symbolic) -> Result<Symbolic> {
    f.at_home().or_else(|error| {
        let conjugates = f.root_splits(Kernel::varies).into_iter().map(|(a, b)| a - b);
        let through = |other: Symbolic| (f * &other).at_home()?.over(&other.at_home()?);
        conjugates.map(through).find(Result::is_ok).unwrap_or(Err(error))
    })
}

/// Whether it has a value at the homes that is certainly not 0.
pub(super) fn is_unit(f: &Symbolic) -> bool {
    value_at_home(f).is_ok_and(|value| value.zero_test().is_no())
}

/// Simple values for a letter: its home, and then points on its side.
pub(super) fn points_for(symbol: &Symbol) -> impl Iterator<Item = Symbolic> + use<> {
    let (point, sign) = match symbol.home() {
        Some(home) => (home.point, if home.side.is_lt() { -1 } else { 1 }),
        None => (0.into(), 1),
    };
    DISTANCES.into_iter().map(move |(num, den)| &point + Symbolic::from(Rat::new(sign * num, den)))
}

/// The expression written without a letter, if it does not depend on it.
pub(super) fn free_of(f: &Symbolic, symbol: &Symbol) -> Result<Option<Symbolic>> {
    if !f.has(symbol) {
        return Ok(Some(f.clone()));
    } else if !vanishes(&f.derivative(symbol)?) {
        return Ok(None);
    }
    let short = simplified(f);
    Ok(points_for(symbol).find_map(|point| short.substitute(symbol, &point).ok()))
}

/// The shortest form that the identities among sines and cosines give.
pub(super) fn simplified(f: &Symbolic) -> Symbolic {
    if f.length() > MAX_SIMPLIFIED || !f.is_real() {
        return f.clone();
    }
    f.trig_simplified().unwrap_or_else(|_| f.clone())
}

/// That form, if it is shorter in print, where a quotient may be a tangent.
pub(super) fn readable(f: &Symbolic) -> Symbolic {
    match simplified(f) {
        short if short != *f && short.to_string().len() < f.to_string().len() => short,
        _ => f.clone(),
    }
}

/// The product of the factors in which a letter occurs.
pub(super) fn factor_in(f: &Symbolic, symbol: &Symbol) -> Result<Symbolic> {
    let own = factors(f).into_iter().filter(|factor| factor.0.has(symbol));
    own.map(|(factor, count)| factor.pow(&count.into())).product()
}

/// The g and h of `f = g(x) h(y)`, for an f that is not 0.
pub(super) fn separated(f: &Symbolic, x: &Symbol, y: &Symbol) -> Result<Option<[Symbolic; 2]>> {
    let mut h = factor_in(f, y)?;
    if h.has(x) {
        // Unless functions hide a product, the factors show it.
        let is_letter = |kernel: &Kernel| matches!(kernel.kind(), Kind::Symbol(_));
        if h.kernels().iter().filter(|kernel| kernel.varies()).all(is_letter) {
            return Ok(None);
        }
        let mut sections = points_for(x).filter_map(|point| h.substitute(x, &point).ok());
        let Some(section) = sections.find(|own| own.zero_test().is_no()) else { return Ok(None) };
        h = factor_in(&section, y)?;
    }
    Ok(free_of(&f.over(&h)?, y)?.map(|g| [g, h]))
}

/// The sum of the terms of the numerator, each over the denominator, in which a letter occurs.
pub(super) fn terms_in(f: &Symbolic, symbol: &Symbol) -> Symbolic {
    let parts = f.collect(|kernel| kernel.has(symbol)).into_iter();
    let terms = parts.map(|(monomial, c)| Symbolic::monomial(monomial) * c);
    terms.filter(|term| term.has(symbol)).sum()
}

/// The largest positive number of which all these are whole multiples.
pub(super) fn common_measure(all: impl IntoIterator<Item = Rat>) -> Rat {
    all.into_iter().fold(Rat::zero(), |a, b| a.gcd(&b))
}
