//! Conjugates of sums with square roots, and the zeros that they show.

use crate::{Kernel, Kind, Monomial, Symbolic};

impl Symbolic {
    /// For each square root that is chosen, the numerator as `a + b`, where b changes its sign with
    /// that root and a does not.
    pub fn root_splits(&self, is_chosen: impl Fn(&Kernel) -> bool) -> Vec<(Symbolic, Symbolic)> {
        let sum = self.numerator();
        let split = |root: Kernel| {
            let is_odd = |part: &(Monomial, Symbolic)| !part.0.is_empty();
            let odd = sum.collect(|kernel| *kernel == root).into_iter().filter(is_odd);
            let odd: Symbolic = odd.map(|(monomial, c)| Symbolic::monomial(monomial) * c).sum();
            (&sum - &odd, odd)
        };
        let is_square_root = |kernel: &Kernel| {
            matches!(kernel.kind(), Kind::Radicand(_)) && sum.num().root_of(kernel) == 2
        };
        sum.kernels().into_iter().filter(is_square_root).filter(is_chosen).map(split).collect()
    }

    /// Whether it is `a + b` with `a^2 = b^2`, and a and b have opposite signs near the homes. That
    /// sees a root of a square whose factors have irrational coefficients.
    pub(crate) fn vanishes_by_conjugate(&self) -> bool {
        let outermost = self.root_splits(Kernel::varies).pop();
        outermost.is_some_and(|(a, b)| {
            a.sign().is_some_and(|sign| b.sign() == Some(sign.reverse()))
                && (&a * &a - &b * &b).zero_test().is_yes()
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Symbol, Symbolic};
    use genfun_series::{Rat, Truth};

    #[test]
    fn a_hidden_square_has_the_root_that_is_positive_at_the_home() {
        let root = |f: Symbolic| f.pow(&Rat::new(1, 2)).unwrap();
        for (home, sign) in [(2, 1), (1, -1)] {
            let base = Symbolic::symbol(&Symbol::above("x", home.into())) - root(2.into());
            let (size, base) = (root(&base * &base), base.scale(&sign.into()));
            assert_eq!((&size - &base).zero_test(), Truth::Yes);
            assert_eq!((&size + &base).zero_test(), Truth::No);
        }
    }
}
