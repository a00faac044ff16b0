//! The order of the methods, the bounds on the search, and what all methods share.

use super::{attempt, first_success, not_found, require};
use super::{binomial, circular, exponential, hyperexponential, norman, parts};
use super::{radicals, rational, substitution};
use crate::closure::over_rational_functions;
use crate::letters::int;
use crate::polynomials::{coefficients, denominator, partial_fractions};
use genfun_algebra::Polynomial;
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::Itertools;
use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

/// The most steps, such as substitutions, that one integral is reduced by.
const MAX_DEPTH: usize = 8;
/// The most integrals that the search for one may lead to.
const MAX_VISITS: usize = 100;
/// An integrand with more bits is only tried by the [`DIRECT`] methods.
const MAX_BITS: u64 = 1 << 18;
/// One over this is the distance from a singular home at which signs are taken.
const NEARNESS: i64 = 1024;

type Method = fn(&Search, &Symbolic) -> Result<Symbolic>;

/// The methods that take a whole sum at once.
const DIRECT: [Method; 3] =
    [exponential::quasi_polynomial, rational::rational, radicals::in_single_root];

/// The other methods, those with the simplest results first.
const METHODS: [Method; 12] = [
    hyperexponential::reduced,
    parts::polylogarithmic,
    substitution::by_kernel,
    circular::circular,
    parts::by_parts,
    radicals::chebyshev,
    radicals::in_ratio_of_roots,
    radicals::in_linear_root,
    substitution::by_inverse_function,
    substitution::by_argument,
    radicals::euler,
    binomial::hypergeometric,
];

/// An integral that is known, and an integrand that is left.
#[derive(Default)]
pub struct Split {
    pub closed: Symbolic,
    pub rest: Symbolic,
}

/// The search for an antiderivative in one letter.
#[derive(Clone)]
pub struct Search<'m> {
    pub x: Symbol,
    pub meter: &'m Meter,
    /// The integrands that have led here, each without its rational factor.
    path: Vec<Symbolic>,
    visits: Rc<Cell<usize>>,
    /// How many letters have been made.
    letters: Rc<Cell<usize>>,
}

impl<'m> Search<'m> {
    pub fn new(x: &Symbol, meter: &'m Meter) -> Self {
        Search {
            x: x.clone(),
            meter,
            path: Vec::new(),
            visits: Rc::default(),
            letters: Rc::default(),
        }
    }

    /// The search in a new letter for the values of an expression.
    pub fn in_letter_for(&self, value: &Symbolic) -> Result<Self> {
        let name = format!("u{}'", self.letters.replace(self.letters.get() + 1));
        if !self.x.has_home() {
            // Roots are positive, and sines are below 1.
            let is_small = |(kernel, exponent): &(Kernel, Rat)| {
                !exponent.den().is_odd() || kernel.as_wave().is_some()
            };
            let x = match value.collect(|kernel| self.varies(kernel))[0].0.iter().any(is_small) {
                true => Symbol::above(&name, int(0)),
                false => Symbol::Parameter(name.into()),
            };
            return Ok(Search { x, ..self.clone() });
        }
        let nearby = || Symbol::for_values_of(&name, &self.nearby(value)?);
        let x = Symbol::for_values_of(&name, value).or_else(|_| nearby())?;
        Ok(Search { x, ..self.clone() })
    }

    /// An antiderivative.
    pub fn find(&self, f: &Symbolic) -> Result<Symbolic> {
        let Split { closed, rest } = self.split(f)?;
        require(rest.is_zero()).map(|()| closed)
    }

    /// Integrates as much of a sum as it can.
    pub fn split(&self, f: &Symbolic) -> Result<Split> {
        self.meter.spend(f.bits())?;
        if !f.has(&self.x) {
            return Ok(Split { closed: f * self.letter(), rest: int(0) });
        }
        let shape = f.scale(&f.terms()[0].0.recip());
        self.visits.set(self.visits.get() + 1);
        let is_within = self.path.len() <= MAX_DEPTH && self.visits.get() <= MAX_VISITS;
        let is_opaque = self.functions(f).iter().any(Kernel::is_opaque);
        if !is_within || is_opaque || self.path.contains(&shape) {
            return Ok(Split { closed: int(0), rest: f.clone() });
        }
        let inner = Search { path: [&self.path[..], &[shape]].concat(), ..self.clone() };
        if let Some(closed) = inner.by_any(&DIRECT, f)? {
            return Ok(Split { closed, rest: int(0) });
        } else if f.bits() > MAX_BITS {
            return Ok(Split { closed: int(0), rest: f.clone() });
        }
        let f = if self.x.has_home() { f.clone() } else { f.without_roots_below() };
        let split = inner.by_terms(&f.trig_simplified()?)?;
        if split.rest.is_zero() || !self.path.is_empty() {
            return Ok(split);
        }
        for (closed, rest) in [(&split.closed, &split.rest), (&int(0), &f)].into_iter().dedup() {
            if let Some(found) = inner.by_any(&[norman::risch_norman], rest)? {
                return Ok(Split { closed: closed + found, rest: int(0) });
            }
        }
        Ok(split)
    }

    /// The first result of some methods. At the top of the search it has passed the check.
    fn by_any(&self, methods: &[Method], f: &Symbolic) -> Result<Option<Symbolic>> {
        let checked = |method: &Method| {
            let found = method(self, f)?;
            require(self.path.len() > 1 || (self.slope(&found)? - f).zero_test().is_yes())?;
            Ok(found)
        };
        attempt(first_success(methods.iter().map(checked)))
    }

    /// Integrates the terms one by one, and those that fail together. A quotient by functions is
    /// tried whole first.
    fn by_terms(&self, f: &Symbolic) -> Result<Split> {
        let all = [&DIRECT[..], &METHODS].concat();
        let terms = match attempt(over_rational_functions(f, &self.x))? {
            Some(terms) => terms.into_iter().map(|(own, c)| c * Symbolic::monomial(own)).collect(),
            None => match self.by_any(&all, f)? {
                Some(closed) => return Ok(Split { closed, rest: int(0) }),
                None => return self.by_fractions(f),
            },
        };
        self.by_summands(terms, &all)
    }

    fn by_summands(&self, terms: Vec<Symbolic>, methods: &[Method]) -> Result<Split> {
        let (mut closed, mut failed) = (Vec::new(), Vec::new());
        for term in &terms {
            match self.by_any(methods, term)? {
                Some(found) => closed.push(found),
                None => failed.push(term.clone()),
            }
        }
        let mut rest: Symbolic = failed.iter().cloned().sum();
        if failed.len() > 1
            && let Some(found) = self.by_any(methods, &rest)?
        {
            closed.push(found);
            rest = int(0);
        }
        Ok(Split { closed: closed.into_iter().sum(), rest })
    }

    /// Integrates the partial fractions in a function that is in the denominator, term by term.
    fn by_fractions(&self, f: &Symbolic) -> Result<Split> {
        let mut terms = Vec::new();
        for part in attempt(self.fractions(f))?.unwrap_or_else(|| vec![f.clone()]) {
            let groups = part.collect(|kernel| self.is_function(kernel)).into_iter();
            terms.extend(groups.map(|(own, c)| c * Symbolic::monomial(own)));
        }
        if terms.len() > 1 {
            let split = self.by_summands(terms, &[&DIRECT[..], &METHODS].concat())?;
            if split.rest.length() < f.length() {
                return Ok(split);
            }
        }
        Ok(Split { closed: int(0), rest: f.clone() })
    }

    fn fractions(&self, f: &Symbolic) -> Result<Vec<Symbolic>> {
        let below = f.denominators().flat_map(|(sum, _)| sum.kernels());
        let kernel = below.filter(|kernel| self.is_function(kernel)).max().ok_or_else(not_found)?;
        let (letter, value) = (Symbol::Parameter("k'".into()), power(&kernel, 1));
        let t = Symbolic::symbol(&letter);
        let plain = f.rebuild(&|own| *own == kernel, &mut |_, exponent| t.pow(exponent))?;
        let (whole, poles) = partial_fractions(&plain, &letter)?;
        let mut parts = vec![whole];
        for pole in poles {
            let fraction = |(top, k): (&Symbolic, i64)| Ok(top * pole.factor.pow(&(-k).into())?);
            parts.push(pole.numerators.iter().zip(1..).map(fraction).sum::<Result<_>>()?);
        }
        parts.iter().map(|part| part.substitute(&letter, &value)).collect()
    }
}

/// A power of a kernel.
pub fn power(kernel: &Kernel, exponent: impl Into<Rat>) -> Symbolic {
    Symbolic::monomial(vec![(kernel.clone(), exponent.into())])
}

impl Search<'_> {
    pub fn letter(&self) -> Symbolic {
        Symbolic::symbol(&self.x)
    }

    pub fn slope(&self, f: &Symbolic) -> Result<Symbolic> {
        f.derivative(&self.x)
    }

    pub fn varies(&self, kernel: &Kernel) -> bool {
        kernel.has(&self.x)
    }

    pub fn is_function(&self, kernel: &Kernel) -> bool {
        kernel.has(&self.x) && !kernel.is(&self.x)
    }

    /// The functions of the letter that an expression is a rational function of.
    pub fn functions(&self, f: &Symbolic) -> Vec<Kernel> {
        f.kernels().into_iter().filter(|kernel| self.is_function(kernel)).collect()
    }

    pub fn is_rational(&self, f: &Symbolic) -> bool {
        let is_whole = |terms: genfun_algebra::Combination<_, _>| terms.keys().all(Vec::is_empty);
        self.functions(f).is_empty() && over_rational_functions(f, &self.x).is_ok_and(is_whole)
    }

    /// The expression, unless the letter is in it.
    pub fn constant(&self, c: Symbolic) -> Result<Symbolic> {
        require(!c.has(&self.x)).map(|()| c)
    }

    /// The value at a small distance from the home.
    fn nearby(&self, f: &Symbolic) -> Result<Symbolic> {
        let home = self.x.home().ok_or_else(not_found)?;
        let step = Rat::new(if home.side.is_lt() { -1 } else { 1 }, NEARNESS);
        f.substitute(&self.x, &(home.point + Symbolic::from(step)))
    }

    /// The sign near the home, as far as is seen. Only the choice between
    /// forms with the same derivative rests on it.
    pub fn sign(&self, f: &Symbolic) -> Option<Ordering> {
        f.sign().or_else(|| self.nearby(f).ok()?.sign())
    }

    /// The logarithm of a constant multiple of a function that is positive near the home.
    pub fn log_size(&self, f: &Symbolic) -> Result<Symbolic> {
        let positive = match self.sign(f) {
            Some(Ordering::Less) => -f,
            Some(_) => f.clone(),
            None => match f.at_home() {
                Ok(start) if !start.has(&self.x) && start.zero_test().is_no() => f.over(&start)?,
                _ => f.clone(),
            },
        };
        self.without_constant(&positive.log()?)
    }

    /// A function without the constant term that it shows.
    pub fn without_constant(&self, f: &Symbolic) -> Result<Symbolic> {
        let plain = |is_chosen: &dyn Fn(&Kernel) -> bool| {
            f.collect(is_chosen).into_iter().find(|part| part.0.is_empty()).unwrap_or_default().1
        };
        if f.denominators().all(|(sum, _)| !sum.has(&self.x)) {
            return Ok(f - plain(&|kernel| self.varies(kernel)));
        }
        let part = plain(&|kernel| self.is_function(kernel));
        if !self.is_rational(&part) {
            return Ok(f.clone());
        }
        let dense = |p: &Symbolic| coefficients(p, &self.x).map(Polynomial::new);
        let below = denominator(&part, &self.x)?;
        let quotient = dense(&(part * &below))?.div_rem(&dense(&below)?)?.0;
        let without = f - quotient.coeffs().first().cloned().unwrap_or_default();
        Ok(if without.length() <= f.length() { without } else { f.clone() })
    }
}
