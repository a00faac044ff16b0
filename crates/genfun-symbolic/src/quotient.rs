//! The field: sums of monomials over products of such sums.
//!
//! A divisor is factored once, when it is inverted. From then on a common denominator is found by
//! matching factors and a fraction is cancelled by trial division, so arithmetic takes no gcd.

use crate::expanded::Expanded;
use crate::{Kernel, Kind, Monomial, Symbol};
use genfun_algebra::{Additive, Field, Ring};
use genfun_expr::Cause;
use genfun_series::{Rat, SeriesError, Truth};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg};
use std::sync::Arc;

/// Sums without a unit or a common monomial, each with its multiplicity. None is identically 0.
pub(crate) type Divisors = BTreeMap<Expanded, u64>;

/// A rational function of [`Kernel`]s. `==` compares how two are written, and
/// [`Field::vanishes`] of their difference compares their values.
///
/// ```
/// use genfun_symbolic::Symbolic;
///
/// let (a, one) = (Symbolic::parameter("a"), Symbolic::from(1));
/// let quotient = (&a * &a - &one).over(&(&a - &one))?;
/// assert_eq!(quotient, a + one);
/// # Ok::<(), genfun_expr::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbolic(Arc<(Expanded, Divisors)>);

impl<T: Into<Rat>> From<T> for Symbolic {
    fn from(value: T) -> Symbolic {
        Symbolic::whole(value.into().into())
    }
}

/// Divides a numerator by as many of the divisors as go into it, and takes those out.
fn cancel(mut num: Expanded, divisors: &mut Divisors) -> Expanded {
    divisors.retain(|divisor, count| {
        while *count > 0
            && let Some(quotient) = num.checked_div(divisor)
        {
            (num, *count) = (quotient, *count - 1);
        }
        *count > 0 && !num.is_zero()
    });
    num
}

fn merged(mut a: Divisors, b: &Divisors) -> Divisors {
    b.iter().for_each(|(divisor, count)| *a.entry(divisor.clone()).or_default() += count);
    a
}

/// The product of the divisors of `multiple` that `part` lacks.
pub(crate) fn cofactor(multiple: &Divisors, part: &Divisors) -> Expanded {
    let missing = multiple.iter().flat_map(|(divisor, count)| {
        std::iter::repeat_n(divisor, (count - part.get(divisor).unwrap_or(&0)) as usize)
    });
    missing.fold(Rat::one().into(), |product: Expanded, divisor| product.times(divisor))
}

/// The least product of divisors that all of these divide.
pub(crate) fn common_multiple<'a>(all: impl Iterator<Item = &'a Divisors>) -> Divisors {
    let mut multiple = Divisors::new();
    for (divisor, &count) in all.flatten() {
        let most = multiple.entry(divisor.clone()).or_default();
        *most = count.max(*most);
    }
    multiple
}

/// A kernel whose exponent its relation can lower, with that relation.
fn reducible(num: &Expanded) -> Option<(Kernel, i64, Symbolic)> {
    num.kernels().find(|kernel| kernel.relation().is_some())?;
    num.ranges().find_map(|(kernel, lowest, highest)| {
        let (period, value) = kernel.relation()?;
        (lowest.is_negative() || highest >= period.into()).then(|| (kernel.clone(), period, value))
    })
}

impl Symbolic {
    /// A sum whose kernels have exponents in their ranges.
    pub(crate) fn whole(num: Expanded) -> Symbolic {
        Symbolic::unchanged(num, Divisors::new())
    }

    /// A quotient that is known to be in normal form.
    pub(crate) fn unchanged(num: Expanded, divisors: Divisors) -> Symbolic {
        Symbolic(Arc::new((num, divisors)))
    }

    /// Any quotient, with the relations of its kernels applied and its divisors cancelled.
    pub(crate) fn new(num: Expanded, mut divisors: Divisors) -> Symbolic {
        let Some((kernel, period, value)) = reducible(&num) else {
            return Symbolic::unchanged(cancel(num, &mut divisors), divisors);
        };
        let lowered = |(monomial, rest): (Monomial, Expanded)| {
            let exponent = monomial.first().map(|power| power.1.clone()).unwrap_or_default();
            let periods = Rat::from((&exponent / Rat::from(period)).floor());
            let left = exponent - &periods * Rat::from(period);
            let root = Expanded::from_terms(&[(vec![(kernel.clone(), left)], Rat::one())]);
            let base = if periods.is_negative() { value.flipped_radicand() } else { value.clone() };
            let count = periods.abs().to_i64().expect("an exponent is short");
            Symbolic::new(rest.times(&root), divisors.clone()) * base.natural_power(count as u64)
        };
        num.collect(|other| *other == kernel).into_iter().map(lowered).sum()
    }

    /// A product of powers of kernels.
    pub fn monomial(monomial: Monomial) -> Symbolic {
        Symbolic::new(Expanded::from_terms(&[(monomial, Rat::one())]), Divisors::new())
    }

    pub(crate) fn kernel(kind: Kind) -> Symbolic {
        Symbolic::monomial(vec![(Kernel::new(kind), Rat::one())])
    }

    /// A letter.
    pub fn symbol(symbol: &Symbol) -> Symbolic {
        Symbolic::kernel(Kind::Symbol(symbol.clone()))
    }

    /// The parameter with this name.
    pub fn parameter(name: &str) -> Symbolic {
        Symbolic::symbol(&Symbol::Parameter(name.into()))
    }

    /// The imaginary unit.
    pub fn imaginary() -> Symbolic {
        Symbolic::kernel(Kind::Imaginary)
    }

    pub(crate) fn num(&self) -> &Expanded {
        &self.0.0
    }

    pub(crate) fn divisors(&self) -> &Divisors {
        &self.0.1
    }

    /// The product with a rational number.
    pub fn scale(&self, factor: &Rat) -> Symbolic {
        if factor.is_zero() {
            return Symbolic::default();
        }
        Symbolic::unchanged(self.num().scaled(factor), self.divisors().clone())
    }

    /// A power by repeated squaring, whose size the caller answers for.
    pub(crate) fn natural_power(&self, count: u64) -> Symbolic {
        let multiply = |a: &Symbolic, b: &Symbolic| Ok::<_, std::convert::Infallible>(a * b);
        let Ok(power) = genfun_series::power(self, count, 1.into(), multiply);
        power
    }

    /// The sum of the products of pairs. It is cancelled once, at the end.
    pub fn sum_of_products<'a>(
        pairs: impl IntoIterator<Item = (&'a Symbolic, &'a Symbolic)>,
    ) -> Symbolic {
        let mut by_divisors = BTreeMap::<Divisors, Vec<(&Expanded, &Expanded)>>::new();
        for (a, b) in pairs.into_iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
            let divisors = merged(a.divisors().clone(), b.divisors());
            by_divisors.entry(divisors).or_default().push((a.num(), b.num()));
        }
        if by_divisors.len() == 1
            && let Some((divisors, pairs)) = by_divisors.pop_first()
        {
            return Symbolic::new(Expanded::sum_of_products(&pairs), divisors);
        }
        let multiple = common_multiple(by_divisors.keys());
        let over_multiple = |(divisors, pairs): (&Divisors, &Vec<_>)| {
            (Expanded::sum_of_products(pairs), cofactor(&multiple, divisors))
        };
        let parts = by_divisors.iter().map(over_multiple).collect_vec();
        let num = Expanded::sum_of_products(&parts.iter().map(|(a, b)| (a, b)).collect_vec());
        Symbolic::new(num, multiple)
    }

    /// Whether it is written as 0.
    pub fn is_zero(&self) -> bool {
        self.num().is_zero()
    }
}

impl Add for &Symbolic {
    type Output = Symbolic;
    fn add(self, other: &Symbolic) -> Symbolic {
        [self.clone(), other.clone()].into_iter().sum()
    }
}

impl Mul for &Symbolic {
    type Output = Symbolic;
    fn mul(self, other: &Symbolic) -> Symbolic {
        if self.is_zero() || other.is_zero() {
            return Symbolic::default();
        }
        let (mut own, mut others) = (self.divisors().clone(), other.divisors().clone());
        let num = cancel(self.num().clone(), &mut others);
        let num = num.times(&cancel(other.num().clone(), &mut own));
        match reducible(&num) {
            Some(_) => Symbolic::new(num, merged(own, &others)),
            None => Symbolic::unchanged(num, merged(own, &others)),
        }
    }
}

impl Neg for &Symbolic {
    type Output = Symbolic;
    fn neg(self) -> Symbolic {
        self.scale(&(-1).into())
    }
}

genfun_series::ring_ops!(Symbolic);
genfun_algebra::additive_by_operators!(Symbolic, is_zero);

impl std::iter::Sum for Symbolic {
    fn sum<I: Iterator<Item = Symbolic>>(terms: I) -> Symbolic {
        let mut terms = terms.filter(|term| !term.is_zero()).collect_vec();
        if terms.len() < 2 {
            return terms.pop().unwrap_or_default();
        }
        let one = Symbolic::from(1);
        Symbolic::sum_of_products(terms.iter().map(|term| (term, &one)))
    }
}

impl std::iter::Product for Symbolic {
    fn product<I: Iterator<Item = Symbolic>>(factors: I) -> Symbolic {
        factors.reduce(|product, factor| product * factor).unwrap_or_else(|| 1.into())
    }
}

impl Ring for Symbolic {
    fn number(&self, value: &Rat) -> Symbolic {
        value.clone().into()
    }

    fn times(&self, other: &Symbolic) -> Symbolic {
        self * other
    }

    fn scaled(&self, factor: &Rat) -> Symbolic {
        self.scale(factor)
    }

    fn plus_products<'a>(&self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Symbolic {
        self.plus(&Symbolic::sum_of_products(pairs))
    }
}

impl Field for Symbolic {
    fn vanishes(&self) -> Truth {
        self.zero_test()
    }

    fn inverse(&self) -> Result<Symbolic, SeriesError> {
        self.recip().map_err(|error| match error.cause {
            Cause::NoValue => SeriesError::DivisionByZero,
            _ => SeriesError::Undecided,
        })
    }
}
