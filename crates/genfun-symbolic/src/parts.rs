//! Takes an expression apart: into kernels, terms, coefficients and factors.

use crate::expanded::Expanded;
use crate::quotient::{Divisors, cofactor, common_multiple};
use crate::{Kernel, Kind, Monomial, Symbol, Symbolic};
use genfun_algebra::{Combination, Polynomial};
use genfun_expr::{Error, Result};
use genfun_series::{Int, Rat};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The highest degree of a dense polynomial.
const MAX_DEGREE: i64 = 10_000;

/// A rational number times powers of kernels and of sums.
#[derive(Clone, Debug)]
pub struct Factored {
    /// The number.
    pub unit: Rat,
    /// The powers of kernels.
    pub monomial: Monomial,
    /// Sums without a denominator, irreducible as far as is found, with their exponents.
    pub sums: Vec<(Symbolic, i64)>,
}

impl Symbolic {
    fn sums(&self) -> impl Iterator<Item = &Expanded> {
        std::iter::once(self.num()).chain(self.divisors().keys())
    }

    /// The kernels that it is a rational function of, in order.
    pub fn kernels(&self) -> Vec<Kernel> {
        self.sums().flat_map(Expanded::kernels).sorted().dedup().cloned().collect()
    }

    /// The letters in it, in order.
    pub fn symbols(&self) -> Vec<Symbol> {
        let kernels = self.sums().flat_map(Expanded::kernels);
        kernels.flat_map(Kernel::symbols).sorted().dedup().cloned().collect()
    }

    /// Whether a letter occurs in it.
    pub fn has(&self, symbol: &Symbol) -> bool {
        self.sums().flat_map(Expanded::kernels).any(|kernel| kernel.has(symbol))
    }

    /// Whether no letter occurs in it.
    pub fn is_constant(&self) -> bool {
        self.sums().flat_map(Expanded::kernels).all(|kernel| kernel.symbols().is_empty())
    }

    /// Whether each of its kernels is known to be real.
    pub fn is_real(&self) -> bool {
        self.sums().flat_map(Expanded::kernels).all(Kernel::is_real)
    }

    /// Whether its form shows it to be an integer: a polynomial in n with integer coefficients.
    pub fn is_whole(&self) -> bool {
        let is_natural_power = |(kernel, lowest, _): (&Kernel, Rat, Rat)| {
            kernel.is(&Symbol::Index) && !lowest.is_negative() && self.num().root_of(kernel) == 1
        };
        self.divisors().is_empty()
            && self.num().unit().is_integer()
            && self.num().ranges().all(is_natural_power)
    }

    /// The value, if it is written as a rational number.
    pub fn as_rational(&self) -> Option<Rat> {
        let is_plain = self.num().kernels().next().is_none() && self.divisors().is_empty();
        is_plain.then(|| self.num().unit().clone())
    }

    /// Whether it is written as this integer.
    pub fn is_number(&self, value: i64) -> bool {
        self.as_rational() == Some(value.into())
    }

    /// The monomial and its coefficient, if it is one term.
    pub fn as_term(&self) -> Option<(Monomial, Rat)> {
        self.num().terms().exactly_one().ok().filter(|_| self.divisors().is_empty())
    }

    /// Whether it is one term in powers of letters. Unlike ones are linearly independent.
    pub fn is_product_of_letters(&self) -> bool {
        self.as_term().is_some()
            && self.num().kernels().all(|own| matches!(own.kind(), Kind::Symbol(_)))
    }

    /// The number of terms of its numerator.
    pub fn term_count(&self) -> usize {
        self.num().len()
    }

    /// About how many bits it takes.
    pub fn bits(&self) -> u64 {
        self.sums().map(Expanded::bits).sum()
    }

    /// About how many bits go into the product with another expression.
    pub fn product_work(&self, other: &Symbolic) -> u64 {
        let one_way = |a: &Symbolic, b: &Symbolic| a.bits().saturating_mul(b.term_count() as u64);
        one_way(self, other).saturating_add(one_way(other, self))
    }

    /// The largest numerator or denominator of an exponent, or multiplicity of a divisor.
    pub(crate) fn largest_exponent(&self) -> i64 {
        let counts = self.divisors().values().map(|&count| count as i64);
        self.sums().map(Expanded::largest_exponent).chain(counts).max().unwrap_or(0)
    }

    /// The numerator, which may have negative powers of kernels.
    pub fn numerator(&self) -> Symbolic {
        Symbolic::whole(self.num().clone())
    }

    /// The sums that it is divided by, with their multiplicities.
    pub fn denominators(&self) -> impl Iterator<Item = (Symbolic, u64)> {
        self.divisors().iter().map(|(sum, &count)| (Symbolic::whole(sum.clone()), count))
    }

    /// The least product of sums that clears the denominators of several expressions.
    pub fn common_denominator(all: &[Symbolic]) -> Symbolic {
        let multiple = common_multiple(all.iter().map(Symbolic::divisors));
        Symbolic::new(cofactor(&multiple, &Divisors::new()), Divisors::new())
    }

    /// The numerators of several expressions over their common denominator.
    pub fn over_common_denominator(all: &[Symbolic]) -> Vec<Symbolic> {
        let multiple = common_multiple(all.iter().map(Symbolic::divisors));
        let cleared = |x: &Symbolic| x.num().times(&cofactor(&multiple, x.divisors()));
        all.iter().map(|x| Symbolic::new(cleared(x), Divisors::new())).collect()
    }

    /// Several expressions times one factor, which leaves no denominator, no negative power, and no
    /// number or power of a letter that all share.
    pub fn cleared(all: &[Symbolic]) -> Vec<Symbolic> {
        let sums = Symbolic::over_common_denominator(all);
        let nonzero = || sums.iter().filter(|sum| !sum.is_zero());
        let lowest = |kernel: Kernel| {
            let own = |sum: &Symbolic| sum.num().ranges().find(|r| *r.0 == kernel).map(|r| r.1);
            let least = nonzero().map(|sum| own(sum).unwrap_or_default()).min()?;
            (!least.is_zero() && kernel.relation().is_none()).then(|| (kernel, -least))
        };
        let kernels = nonzero().flat_map(Symbolic::kernels).sorted().dedup();
        let units = || nonzero().map(|sum| sum.num().unit());
        let above = units().fold(Int::one(), |multiple, unit| multiple.lcm(unit.den()));
        let below = units().map(|unit| unit.num().abs()).reduce(|a, b| a.gcd(&b));
        let factor = Symbolic::monomial(kernels.filter_map(lowest).collect())
            .scale(&Rat::new(above, below.unwrap_or_else(Int::one)));
        sums.iter().map(|sum| sum * &factor).collect()
    }

    /// The terms of the numerator, each over the denominator, as a rational number and the rest.
    pub fn terms(&self) -> Vec<(Rat, Symbolic)> {
        let rest = |monomial: Monomial| {
            let num = Expanded::from_terms(&[(monomial, Rat::one())]);
            Symbolic::unchanged(num, self.divisors().clone())
        };
        self.num().terms().map(|(monomial, c)| (c, rest(monomial))).collect()
    }

    /// The coefficient of each monomial of the numerator in the kernels that are chosen. The
    /// denominator goes with the coefficients, whatever kernels it has.
    pub fn collect(&self, is_chosen: impl Fn(&Kernel) -> bool) -> Vec<(Monomial, Symbolic)> {
        let coefficient = |num: Expanded| Symbolic::new(num, self.divisors().clone());
        let groups = self.num().collect(is_chosen).into_iter();
        groups.map(|(monomial, num)| (monomial, coefficient(num))).collect()
    }

    /// The coefficient of each power of a kernel that is in no denominator.
    pub(crate) fn powers_of(&self, kernel: &Kernel) -> Result<BTreeMap<Rat, Symbolic>> {
        if self.divisors().keys().any(|divisor| divisor.kernels().contains(kernel)) {
            return Err(Error::unsupported("this is not a polynomial"));
        }
        let exponent = |mut monomial: Monomial| monomial.pop().map(|power| power.1);
        let groups = self.collect(|other| other == kernel).into_iter();
        Ok(groups.map(|(monomial, c)| (exponent(monomial).unwrap_or_default(), c)).collect())
    }

    /// The coefficient of each power of a letter, if it is a sum of such powers.
    pub fn as_powers(&self, symbol: &Symbol) -> Option<Combination<Rat, Symbolic>> {
        let powers = self.powers_of(&Kernel::new(Kind::Symbol(symbol.clone()))).ok()?;
        powers.values().all(|c| !c.has(symbol)).then(|| powers.into_iter().collect())
    }

    /// The polynomial in a letter that it is, if it is one.
    pub fn as_polynomial(&self, symbol: &Symbol) -> Option<Polynomial<Symbolic>> {
        let mut coeffs = Vec::new();
        for (exponent, c) in self.as_powers(symbol)? {
            let degree = exponent.to_i64().filter(|degree| (0..=MAX_DEGREE).contains(degree))?;
            coeffs.resize(degree as usize, Symbolic::default());
            coeffs.push(c);
        }
        Some(Polynomial::new(coeffs))
    }

    /// The a and b of `a symbol + b`, if it has that form.
    pub fn as_linear(&self, symbol: &Symbol) -> Option<(Symbolic, Symbolic)> {
        let mut powers = self.as_powers(symbol)?;
        let [a, b] = [1, 0].map(|power| powers.remove(&power.into()).unwrap_or_default());
        powers.is_empty().then_some((a, b))
    }

    /// The value of a polynomial at this expression.
    pub fn put_into(&self, polynomial: &Polynomial<Symbolic>) -> Symbolic {
        polynomial.coeffs().iter().rev().fold(Symbolic::default(), |sum, c| sum * self + c)
    }

    /// The factors of an expression that is not written as 0.
    pub fn factored(&self) -> Factored {
        let (monomial, sum) = self.num().split_monomial();
        let above = sum.factors().into_iter().map(|(sum, k)| (Symbolic::whole(sum), k as i64));
        let below = self.denominators().map(|(sum, count)| (sum, -(count as i64)));
        Factored { unit: self.num().unit().clone(), monomial, sums: above.chain(below).collect() }
    }

    /// The term without letters or constants of a sum without a denominator, and the rest.
    pub fn split_rational(&self) -> (Rat, Symbolic) {
        let plain = self.num().terms().find(|term| term.0.is_empty());
        let plain = plain.filter(|_| self.divisors().is_empty()).unwrap_or_default().1;
        (plain.clone(), self - Symbolic::from(plain))
    }
}
