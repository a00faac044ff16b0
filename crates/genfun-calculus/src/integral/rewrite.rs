//! Replaces powers of kernels, at any depth.
//!
//! The normal form splits `1/(1 - x^2)` and `sqrt(1 - x^2)` into factors that are no functions of
//! `x^2`. So denominators are multiplied out here, and like roots are joined.

use super::search::Search;
use genfun_expr::Result;
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Kind, Monomial, Symbolic};
use std::collections::BTreeMap;

/// What takes the place of a power of a kernel, unless only its arguments change.
pub type Rule<'a> = &'a dyn Fn(&Kernel, &Rat) -> Option<Result<Symbolic>>;

/// The product of the radicands for each exponent, and the other powers.
pub fn joined_roots(monomial: Monomial) -> (BTreeMap<Rat, Symbolic>, Monomial) {
    let (mut roots, mut others) = (BTreeMap::<Rat, Symbolic>::new(), Monomial::new());
    for (kernel, exponent) in monomial {
        match kernel.kind() {
            Kind::Radicand(base) => {
                let product = roots.entry(exponent).or_insert_with(|| 1.into());
                *product = &*product * base;
            }
            _ => others.push((kernel, exponent)),
        }
    }
    (roots, others)
}

impl Search<'_> {
    /// The numerator, and the factors of the denominator that vary, multiplied out.
    fn fraction(&self, f: &Symbolic) -> Result<[Symbolic; 2]> {
        let varying = f.denominators().filter(|(sum, _)| sum.has(&self.x));
        let below = varying.map(|(sum, count)| sum.pow(&count.into())).product::<Result<_>>()?;
        Ok([f * &below, below])
    }

    /// The expression with a rule applied to the kernels that vary.
    pub fn rewritten(&self, f: &Symbolic, rule: Rule) -> Result<Symbolic> {
        let inside = |argument: &Symbolic| self.rewritten(argument, rule);
        let term = |(monomial, c): (Monomial, Symbolic)| {
            let (mut product, mut left) = (c, Monomial::new());
            for (kernel, exponent) in monomial {
                match rule(&kernel, &exponent) {
                    Some(value) => product = product * value?,
                    None => left.push((kernel, exponent)),
                }
            }
            let (roots, others) = joined_roots(left);
            let roots = roots.iter().map(|(exponent, base)| inside(base)?.pow(exponent));
            let others = others.iter().map(|(own, exponent)| own.with_arguments(exponent, &inside));
            roots.chain(others).chain([Ok(product)]).product::<Result<Symbolic>>()
        };
        self.meter.spend(f.bits())?;
        let [above, below] = self.fraction(f)?.map(|sum| {
            sum.collect(|kernel| self.varies(kernel))
                .into_iter()
                .map(term)
                .sum::<Result<Symbolic>>()
        });
        above?.over(&below?)
    }

    /// The powers of the kernels that vary, at any depth, as a rule meets them.
    pub fn powers_in(&self, f: &Symbolic) -> Result<Monomial> {
        let (mut powers, mut inside) = (Monomial::new(), Vec::new());
        for (monomial, _) in
            self.fraction(f)?.iter().flat_map(|sum| sum.collect(|k| self.varies(k)))
        {
            powers.extend(monomial.iter().cloned());
            let (roots, others) = joined_roots(monomial);
            let arguments = others.iter().flat_map(|power| power.0.kind().arguments()).cloned();
            inside.extend(roots.into_values().chain(arguments));
        }
        inside.sort();
        inside.dedup();
        for argument in &inside {
            powers.extend(self.powers_in(argument)?);
        }
        powers.sort();
        powers.dedup();
        Ok(powers)
    }
}

/// The greatest number of which each exponent of a kernel is a whole multiple.
pub fn step_of(kernel: &Kernel, powers: &Monomial) -> Rat {
    let own = powers.iter().filter(|power| power.0 == *kernel);
    own.fold(Rat::zero(), |step, power| step.gcd(&power.1))
}
