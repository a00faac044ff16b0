//! The order of the methods, and the bounds on the search.

use super::{attempt, first_success, not_found, require};
use super::{binomial, circular, exponential, hyperexponential, norman, parts};
use super::{radicals, rational, substitution};
use crate::closure::over_rational_functions;
use crate::letters::int;
use crate::polynomials::partial_fractions;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use std::cell::Cell;
use std::rc::Rc;

/// The most steps, such as substitutions, that one integral is reduced by.
const MAX_DEPTH: usize = 8;
/// The most effort for one integral. A method costs about the length of its integrand.
const MAX_EFFORT: usize = 12_000;
/// From this length on, the cost grows with its square.
const LONG: usize = 40;
/// With so many functions in an integrand, a substitution is unlikely to help.
const MANY_FUNCTIONS: usize = 4;
/// An integrand with more bits is only tried by the [`DIRECT`] methods.
const MAX_BITS: u64 = 1 << 18;

type Method = fn(&Search, &Symbolic) -> Result<Symbolic>;

/// The methods that take a whole sum at once.
const DIRECT: [Method; 3] =
    [exponential::quasi_polynomial, rational::rational, radicals::in_single_root];

/// The methods that lead to other integrals, those with the simplest results first.
const INDIRECT: [Method; 11] = [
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
    /// Whether the letter stands for a function of the original one.
    pub is_substituted: bool,
    /// The integrands that have led here, each without its rational factor.
    path: Vec<Symbolic>,
    effort: Rc<Cell<usize>>,
    /// How many letters have been made.
    letters: Rc<Cell<usize>>,
}

impl<'m> Search<'m> {
    pub fn new(x: &Symbol, meter: &'m Meter) -> Self {
        Search {
            x: x.clone(),
            is_substituted: false,
            meter,
            path: Vec::new(),
            effort: Rc::default(),
            letters: Rc::default(),
        }
    }

    /// The search in a new letter for the values of an expression.
    pub fn in_letter_for(&self, value: &Symbolic) -> Result<Self> {
        let name = format!("u{}'", self.letters.replace(self.letters.get() + 1));
        Ok(Search { x: self.letter_for(&name, value)?, is_substituted: true, ..self.clone() })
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
        let is_opaque = self.functions(f).iter().any(Kernel::is_opaque);
        if self.path.len() > MAX_DEPTH || is_opaque || self.path.contains(&shape) {
            return Ok(Split { closed: int(0), rest: f.clone() });
        }
        let inner = Search { path: [&self.path[..], &[shape]].concat(), ..self.clone() };
        if let Some(closed) = inner.by_any(&DIRECT, f)? {
            return Ok(Split { closed, rest: int(0) });
        } else if f.bits() > MAX_BITS {
            return Ok(Split { closed: int(0), rest: f.clone() });
        }
        let f = if self.x.has_home() { f.clone() } else { f.without_roots_below() };
        let f = f.trig_simplified()?;
        if self.path.is_empty() { inner.at_top(&f) } else { inner.by_terms(&f) }
    }

    /// Adds the method of Risch and Norman, to which substitutions would be of little use.
    fn at_top(&self, f: &Symbolic) -> Result<Split> {
        let parallel = |closed: &Symbolic, rest: &Symbolic| {
            let found = self.by_any(&[norman::risch_norman], rest)?;
            Ok::<_, Error>(found.map(|found| Split { closed: closed + found, rest: int(0) }))
        };
        let is_rich = self.functions(f).len() >= MANY_FUNCTIONS;
        if is_rich && let Some(whole) = parallel(&int(0), f)? {
            return Ok(whole);
        }
        let split = self.by_terms(f)?;
        if !split.rest.is_zero()
            && split.rest != *f
            && let Some(whole) = parallel(&split.closed, &split.rest)?
        {
            return Ok(whole);
        } else if !split.rest.is_zero()
            && !is_rich
            && let Some(whole) = parallel(&int(0), f)?
        {
            return Ok(whole);
        }
        Ok(split)
    }

    /// The first result of all methods, as far as the effort allows.
    fn by_all(&self, f: &Symbolic) -> Result<Option<Symbolic>> {
        if let Some(found) =
            self.by_any(&[&DIRECT[..], &[hyperexponential::reduced]].concat(), f)?
        {
            return Ok(Some(found));
        }
        let length = f.length();
        for method in INDIRECT {
            self.effort.set(self.effort.get().saturating_add(length * (1 + length / LONG)));
            if self.effort.get() > MAX_EFFORT {
                break;
            } else if let Some(found) = self.by_any(&[method], f)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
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
        let terms = match attempt(over_rational_functions(f, &self.x))? {
            Some(terms) => terms.into_iter().map(|(own, c)| c * Symbolic::monomial(own)).collect(),
            None => match self.by_all(f)? {
                Some(closed) => return Ok(Split { closed, rest: int(0) }),
                None => return self.by_fractions(f),
            },
        };
        self.by_summands(terms)
    }

    fn by_summands(&self, terms: Vec<Symbolic>) -> Result<Split> {
        let (mut closed, mut failed) = (Vec::new(), Vec::new());
        for term in &terms {
            match self.by_all(term)? {
                Some(found) => closed.push(found),
                None => failed.push(term.clone()),
            }
        }
        let mut rest: Symbolic = failed.iter().cloned().sum();
        if failed.len() > 1
            && let Some(found) = self.by_all(&rest)?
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
            let split = self.by_summands(terms)?;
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
