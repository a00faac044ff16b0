//! Reciprocals, with roots moved out of the denominator.

use crate::expanded::Expanded;
use crate::quotient::{Divisors, cofactor};
use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_algebra::solve;
use genfun_expr::{Error, Result};
use genfun_series::{Rat, Truth};
use itertools::Itertools;

/// Roots are moved out of a denominator if the product of their degrees is at most this.
const MAX_DEGREE: i64 = 32;
/// Nor are real roots moved out of a sum in more functions and constants than this, or in a special
/// function. Its norm would be long, and would cancel with nothing.
const MAX_FUNCTIONS: usize = 3;

/// Whether a root is kept out of denominators. One of parameters is not, since the norm may vanish
/// at values where the divisor does not.
pub(crate) fn is_moved_out(kernel: &Kernel) -> bool {
    let is_constant_or_function = kernel.symbols().is_empty() || kernel.varies();
    is_constant_or_function && kernel.relation().is_some()
}

impl Symbolic {
    /// The reciprocal of an expression that is certainly not 0.
    pub fn recip(&self) -> Result<Symbolic> {
        match self.zero_test() {
            Truth::Yes => Err(Error::no_value("division by zero")),
            Truth::Unknown => Err(Error::undecided("a divisor cannot be told from 0")),
            Truth::No => Ok(self.flipped()),
        }
    }

    /// The quotient.
    pub fn over(&self, divisor: &Symbolic) -> Result<Symbolic> {
        Ok(self * divisor.recip()?)
    }

    /// The same with square roots of parameters moved out of the denominator too.
    pub fn without_roots_below(&self) -> Symbolic {
        let by_conjugate = |(sum, count): (Symbolic, u64)| {
            let is_root =
                |kernel: &&Kernel| kernel.relation().is_some() && sum.num().root_of(kernel) == 2;
            let inverse = sum.num().kernels().find(is_root).and_then(|root| sum.by_conjugate(root));
            inverse.unwrap_or_else(|| sum.flipped()).natural_power(count)
        };
        self.numerator() * self.denominators().map(by_conjugate).product::<Symbolic>()
    }

    /// The quotient, in which the real roots of the divisor stay below.
    pub fn over_as_written(&self, divisor: &Symbolic) -> Result<Symbolic> {
        match divisor.is_real() && divisor.zero_test().is_no() {
            true => Ok(self * divisor.flipped_by(|_| None)),
            false => self.over(divisor),
        }
    }

    /// The reciprocal, with no test for 0.
    pub(crate) fn flipped(&self) -> Symbolic {
        self.flipped_by(Symbolic::rationalised)
    }

    /// The same for what stands under a root. Near a point it stays whole, so that `sqrt(p)/p` is
    /// seen to be one power of p.
    pub(crate) fn flipped_radicand(&self) -> Symbolic {
        let is_local = |own: &Symbol| matches!(own, Symbol::Local(..) | Symbol::Bound(..));
        let is_near_point = self.num().kernels().flat_map(Kernel::symbols).any(is_local);
        if is_near_point { self.flipped_by(|_| None) } else { self.flipped() }
    }

    /// The same with a way to invert the sum in the numerator. Where that fails, it is factored.
    fn flipped_by(&self, invert: fn(&Symbolic) -> Option<Symbolic>) -> Symbolic {
        let above = Symbolic::new(cofactor(self.divisors(), &Divisors::new()), Divisors::new());
        let (monomial, sum) = self.num().split_monomial();
        let inverted = monomial.into_iter().map(|(kernel, exponent)| (kernel, -exponent)).collect();
        let of_sum = invert(&Symbolic::whole(sum.clone())).unwrap_or_else(|| {
            let divisors = sum.factors().into_iter().map(|(factor, count)| (factor, count as u64));
            Symbolic::unchanged(Rat::one().into(), divisors.collect())
        });
        (above * of_sum * Symbolic::monomial(inverted)).scale(&self.num().unit().recip())
    }

    /// The reciprocal of a sum as a polynomial in its outermost root.
    fn rationalised(&self) -> Option<Symbolic> {
        // A conjugate would only square what is opaque.
        if self.num().kernels().any(Kernel::is_opaque) {
            return None;
        }
        let is_function =
            |own: &&Kernel| !matches!(own.kind(), Kind::Symbol(_) | Kind::Radicand(_));
        let is_special = |own: &Kernel| own.varies() && matches!(own.kind(), Kind::Special(..));
        let functions = || self.num().kernels().filter(is_function);
        if self.is_real() && (functions().count() > MAX_FUNCTIONS || functions().any(is_special)) {
            return None;
        }
        let degree = |kernel: &Kernel| Some(kernel.relation()?.0 * self.num().root_of(kernel));
        let roots = self.num().kernels().filter(|kernel| is_moved_out(kernel)).collect_vec();
        let total = roots.iter().try_fold(1i64, |all, root| all.checked_mul(degree(root)?))?;
        let outermost = *roots.iter().max_by_key(|root| root.depth())?;
        match degree(outermost).filter(|_| total <= MAX_DEGREE)? {
            2 => self.by_conjugate(outermost),
            degree => self.by_linear_system(outermost, degree),
        }
    }

    /// `1/(a + b r) = (a - b r)/(a^2 - b^2 r^2)`.
    fn by_conjugate(&self, root: &Kernel) -> Option<Symbolic> {
        let parts = self.num().collect(|kernel| kernel == root);
        let plain: &Expanded = &parts.iter().find(|part| part.0.is_empty())?.1;
        let conjugate = Symbolic::whole(plain.scaled(&2.into())) - self;
        Some(&conjugate * (self * &conjugate).recip().ok()?)
    }

    /// Solves `self (c_0 + c_1 r + ...) = 1` for the coefficients of the powers of the root.
    fn by_linear_system(&self, root: &Kernel, degree: i64) -> Option<Symbolic> {
        let exponent = |k: i64| Rat::new(k, self.num().root_of(root));
        let power = |k: i64| Symbolic::monomial(vec![(root.clone(), exponent(k))]);
        let columns = (0..degree).map(|k| (self * power(k)).powers_of(root));
        let columns: Vec<_> =
            columns.chain([Symbolic::from(1).powers_of(root)]).try_collect().ok()?;
        let row = |k: i64| {
            columns
                .iter()
                .map(|column| column.get(&exponent(k)).cloned().unwrap_or_default())
                .collect()
        };
        let weights = solve((0..degree).map(row).collect(), degree as usize).ok()??;
        Some(weights.into_iter().zip(0..).map(|(weight, k)| weight * power(k)).sum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_expr::Special;

    #[test]
    fn a_root_stays_below_on_request_and_beside_a_special_function() {
        let (one, z) = (Symbolic::from(1), Symbolic::symbol(&Symbol::Variable));
        let root = Symbolic::from(2).pow(&Rat::new(1, 2)).unwrap();
        let (plain, airy) = (&z + &root, Symbolic::special(Special::AiryAi, &[z]).unwrap() + root);
        assert_ne!(plain.recip().unwrap().numerator(), one);
        assert_eq!(airy.recip().unwrap().numerator(), one);
        let written = one.over_as_written(&plain).unwrap();
        assert_eq!(written.numerator(), one);
        assert!((written - plain.recip().unwrap()).is_zero());
    }

    #[test]
    fn the_reciprocal_of_a_root_keeps_its_radicand() {
        let root = |f: &Symbolic| f.pow(&Rat::new(1, 2)).unwrap();
        let x = Symbolic::symbol(&Symbol::above("x", 0.into()));
        let inverse = root(&(root(&2.into()) + &x)).recip().unwrap();
        let moved = inverse.substitute(&x.symbols()[0], &(&x * &x)).unwrap();
        assert_eq!([inverse.term_count(), moved.term_count()], [1, 1]);
    }
}
