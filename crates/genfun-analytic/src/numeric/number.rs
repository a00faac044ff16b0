//! Complex numbers that the language cannot write, each with an exact identity.

use super::roots::refine;
use super::{Ball, Complex};
use genfun_series::{Poly, Rat};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// A definition, and what has been computed from it. Equality and order are the definition's.
struct Defined<D, V> {
    definition: D,
    by_precision: Mutex<BTreeMap<u64, V>>,
}

impl<D, V: Clone> Defined<D, V> {
    fn new(definition: D) -> Self {
        Defined { definition, by_precision: Mutex::default() }
    }

    fn value(&self, prec: u64, compute: impl FnOnce() -> V) -> V {
        let mut known = self.by_precision.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(prec).or_insert_with(compute).clone()
    }
}

impl<D: Ord, V> Ord for Defined<D, V> {
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self, other) {
            Ordering::Equal
        } else {
            self.definition.cmp(&other.definition)
        }
    }
}

impl<D: Ord, V> PartialOrd for Defined<D, V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<D: Ord, V> PartialEq for Defined<D, V> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<D: Ord, V> Eq for Defined<D, V> {}

impl<D: fmt::Debug, V> fmt::Debug for Defined<D, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.definition.fmt(f)
    }
}

/// The first Taylor coefficients of a function at a point, unless they cannot be bounded.
type Coefficients = Option<Vec<Complex>>;

/// A power series at a point. The function is identified by a text that spells it out in full.
pub(crate) struct Taylor {
    known: Defined<(Number, String), Coefficients>,
    expand: Box<dyn Fn(&Complex) -> Coefficients + Send + Sync>,
}

impl Taylor {
    pub fn new(
        function: String,
        point: Number,
        expand: impl Fn(&Complex) -> Coefficients + Send + Sync + 'static,
    ) -> Arc<Taylor> {
        Arc::new(Taylor { known: Defined::new((point, function)), expand: Box::new(expand) })
    }

    fn coefficient(&self, k: usize, prec: u64) -> Complex {
        let point = &self.known.definition.0;
        let series = self.known.value(prec, || (self.expand)(&point.ball(prec)));
        series
            .and_then(|series| series.get(k).cloned())
            .unwrap_or_else(|| Complex::whole_plane(prec))
    }
}

impl Ord for Taylor {
    fn cmp(&self, other: &Self) -> Ordering {
        self.known.cmp(&other.known)
    }
}

impl PartialOrd for Taylor {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Taylor {
    fn eq(&self, other: &Self) -> bool {
        self.known == other.known
    }
}

impl Eq for Taylor {}

impl fmt::Debug for Taylor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.known.fmt(f)
    }
}

/// What fixes a number. Polynomials are kept as their coefficients, to have an order.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Definition {
    /// The only root of an irreducible polynomial in a rectangle from [`super::roots::isolate`].
    Root(Complex, Vec<Rat>),
    /// The value of a polynomial at a root.
    Polynomial(Number, Vec<Rat>),
    /// The logarithm whose imaginary part is nearest to this many quarter turns.
    Log(Number, i64),
    /// The exponential of a multiple.
    Exp(Number, Rat),
    Cos(Number),
    Sin(Number),
    /// One coefficient of a series.
    Coefficient(usize, Arc<Taylor>),
}

/// A complex number that can be had to any precision. `==` compares definitions, not values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Number(Arc<Defined<Definition, Complex>>);

impl From<Definition> for Number {
    fn from(definition: Definition) -> Number {
        Number(Arc::new(Defined::new(definition)))
    }
}

impl Number {
    pub fn definition(&self) -> &Definition {
        &self.0.definition
    }

    /// The logarithm whose imaginary part is about `angle`.
    pub fn log(&self, angle: f64) -> Number {
        Definition::Log(self.clone(), (angle / std::f64::consts::FRAC_PI_2).round() as i64).into()
    }

    /// A rectangle that holds the number, from arithmetic with at least `prec` bits.
    pub fn ball(&self, prec: u64) -> Complex {
        self.0.value(prec, || match self.definition() {
            Definition::Root(rectangle, p) => refine(&Poly::from_rats(p), rectangle, prec),
            Definition::Polynomial(root, p) => root.ball(prec).substitute(&Poly::from_rats(p)),
            Definition::Log(x, quarters) => {
                // Turned back, the number is far from the cut of the principal logarithm.
                let turns = 0..(-quarters).rem_euclid(4);
                let log = turns.fold(x.ball(prec), |x, _| x.turned()).log();
                let angle = Ball::pi(prec) * log.re.like(Rat::new(*quarters, 2));
                Complex { re: log.re, im: log.im + angle }
            }
            Definition::Exp(x, factor) => {
                let x = x.ball(prec);
                (x.like(factor.clone()) * x).exp()
            }
            Definition::Cos(x) => x.ball(prec).cos_sin().0,
            Definition::Sin(x) => x.ball(prec).cos_sin().1,
            Definition::Coefficient(k, series) => series.coefficient(*k, prec),
        })
    }
}
