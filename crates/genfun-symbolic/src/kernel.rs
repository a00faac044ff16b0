//! What expressions are rational functions of.

use crate::{Home, Integral, Symbolic, special};
use genfun_analytic::Constant;
use genfun_expr::Special;
use genfun_series::Elementary;
use itertools::Itertools;
use std::cmp::Ordering;
use std::sync::Arc;

/// A letter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// The variable z, which is small and positive.
    Variable,
    /// The index n, which is an integer.
    Index,
    /// A real parameter, whose value is generic.
    Parameter(Arc<str>),
    /// A value that is being solved for.
    Unknown(u32),
    /// A variable with a name, which stays near a point.
    Local(Arc<str>, Arc<Home>),
    /// The variable of a standing integral, with the number of integrals nested inside that.
    Bound(usize, Arc<Home>),
}

/// What a kernel stands for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A letter.
    Symbol(Symbol),
    /// The imaginary unit. Its exponent is 1.
    Imaginary,
    /// An expression under a root. Its exponent is between 0 and 1.
    Radicand(Symbolic),
    /// An atom of the real constants.
    Number(Constant),
    /// A base and an exponent. A power of this kernel multiplies that exponent.
    Power(Symbolic, Symbolic),
    /// An elementary function that is not written in others.
    Elementary(Elementary, Symbolic),
    /// A harmonic polylogarithm.
    Polylog(Vec<i8>, Symbolic),
    /// The harmonic sum S with these indices.
    Harmonic(Vec<i32>, Symbolic),
    /// A special function.
    Special(Special, Vec<Symbolic>),
    /// A sum or a product that has no closed form.
    Big(Big),
    /// An integral that has no closed form. Its own letter counts among its letters.
    Integral(Box<Integral>),
}

/// A sum or a product of a term in n, from a number up to a limit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Big {
    /// Whether the terms are multiplied.
    pub product: bool,
    /// The term. Its n is bound.
    pub term: Symbolic,
    /// The first index.
    pub from: i64,
    /// The last index.
    pub to: Symbolic,
}

impl Kind {
    /// The expressions that it is a function of.
    pub fn arguments(&self) -> Vec<&Symbolic> {
        match self {
            Kind::Symbol(_) | Kind::Imaginary | Kind::Number(_) => Vec::new(),
            Kind::Radicand(x) | Kind::Elementary(_, x) => vec![x],
            Kind::Polylog(_, x) | Kind::Harmonic(_, x) => vec![x],
            Kind::Power(base, exponent) => vec![base, exponent],
            Kind::Special(_, arguments) => arguments.iter().collect(),
            Kind::Big(big) => vec![&big.term, &big.to],
            Kind::Integral(own) => vec![&own.integrand, &own.from, &own.to],
        }
    }
}

/// A letter, a constant, or a function of expressions. Arithmetic takes it as an indeterminate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kernel(Arc<Described>);

#[derive(Debug, PartialEq, Eq)]
struct Described {
    kind: Kind,
    symbols: Vec<Symbol>,
    depth: usize,
    is_real: bool,
}

impl Kernel {
    pub(crate) fn new(kind: Kind) -> Kernel {
        let inner = kind.arguments().into_iter().flat_map(Symbolic::kernels).collect_vec();
        let depth = inner.iter().map(|kernel| kernel.depth() + 1).max().unwrap_or(0);
        let symbols = match &kind {
            Kind::Symbol(symbol) => vec![symbol.clone()],
            _ => inner.iter().flat_map(Kernel::symbols).cloned().sorted().dedup().collect(),
        };
        let is_real = match &kind {
            Kind::Imaginary => false,
            Kind::Special(function, arguments) => special::is_real(*function, arguments),
            _ => inner.iter().all(Kernel::is_real),
        };
        Kernel(Arc::new(Described { kind, symbols, depth, is_real }))
    }

    /// What it stands for.
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The letters in it, in order.
    pub fn symbols(&self) -> &[Symbol] {
        &self.0.symbols
    }

    /// Whether a letter occurs in it.
    pub fn has(&self, symbol: &Symbol) -> bool {
        self.0.symbols.contains(symbol)
    }

    /// Whether a letter with a home occurs in it.
    pub fn varies(&self) -> bool {
        self.0.symbols.iter().any(Symbol::has_home)
    }

    /// Whether it is known to be real.
    pub fn is_real(&self) -> bool {
        self.0.is_real
    }

    /// Whether it is a function that may not be real, and whose two parts have no names.
    pub fn is_opaque(&self) -> bool {
        !self.is_real() && *self.kind() != Kind::Imaginary
    }

    /// Whether it is this letter.
    pub fn is(&self, symbol: &Symbol) -> bool {
        matches!(self.kind(), Kind::Symbol(own) if own == symbol)
    }

    /// How deeply kernels are nested in it.
    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// The whole power of it that is an expression in other kernels, with that expression.
    pub(crate) fn relation(&self) -> Option<(i64, Symbolic)> {
        match self.kind() {
            Kind::Imaginary => Some((2, (-1).into())),
            Kind::Radicand(base) => Some((1, base.clone())),
            Kind::Power(base, exponent) if base.is_number(-1) && exponent.is_whole() => {
                Some((2, 1.into()))
            }
            _ => None,
        }
    }
}

impl Ord for Kernel {
    fn cmp(&self, other: &Kernel) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) { Ordering::Equal } else { self.kind().cmp(other.kind()) }
    }
}

impl PartialOrd for Kernel {
    fn partial_cmp(&self, other: &Kernel) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
