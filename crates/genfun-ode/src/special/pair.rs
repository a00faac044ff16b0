//! Two solutions of a classical equation, and the basis that they give.

use super::factor::Factor;
use super::numbers::{half, int};
use crate::linear::{Basis, Operator, exp_integral};
use genfun_expr::Result;
use genfun_series::Meter;
use genfun_symbolic::{Symbol, Symbolic};
use itertools::Itertools;

/// How well a pair suits the home. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// Functions with names of their own, where the equation is just theirs.
    Named,
    /// Series whose argument is 0 at the home.
    Centred,
    /// Series that converge at the home.
    Convergent,
    /// Functions that hold up to the next singular point.
    Continued,
    /// Functions that have a branch point ahead, where the solutions have none.
    Interrupted,
}

/// Independent functions `F_i(t)`, with factors that make them solutions of `U'' = R U`.
pub(super) struct Pair {
    pub method: &'static str,
    pub fit: Fit,
    /// What t is.
    pub argument: Symbolic,
    pub functions: [Symbolic; 2],
    pub factors: [Factor; 2],
    /// The Wronskian in t of the two U, over the product of `factors`. It is the product of these.
    pub wronskian: (Symbolic, Factor),
}

impl Pair {
    /// The solutions `t^((1 + e)/2) common series(e)` for `e = -difference` and `e = difference`.
    /// The series and `common` are 1 at `t = 0`, and the difference is no integer.
    pub fn frobenius(
        (method, fit): (&'static str, Fit),
        (t, x): (&Symbolic, &Symbol),
        difference: &Symbolic,
        common: Factor,
        series: impl Fn(Symbolic) -> Result<Symbolic>,
    ) -> Result<Pair> {
        let factor = |e: Symbolic| Factor::power(t, &half(e + int(1)), x).map(|own| &own * &common);
        Ok(Pair {
            method,
            fit,
            argument: t.clone(),
            functions: [series(-difference)?, series(difference.clone())?],
            factors: [factor(-difference)?, factor(difference.clone())?],
            wronskian: (difference.over(t)?, common.pow(-2)),
        })
    }

    fn rank(&self) -> (bool, bool, Fit) {
        (self.fit == Fit::Interrupted, !self.functions.iter().all(Symbolic::is_real), self.fit)
    }

    /// The factors before the functions in the solutions of `u'' = r u`.
    fn pulled_factors(&self, x: &Symbol) -> Result<[Factor; 2]> {
        let stretch = Factor::power(&self.argument.derivative(x)?, &half(int(-1)), x)?;
        let factors = self.factors.each_ref().map(|own| (own * &stretch).normalised(x));
        // They share the turn that makes the factor of the Wronskian real.
        let angle = (&(&factors[0] * &factors[1]) * &self.wronskian.1).angle_at_home();
        Ok(factors.map(|own| own.turned(&-half(angle.clone()))))
    }

    /// The solutions `y = outer u`, the shorter first, with a measure of their length.
    fn basis(&self, outer: &Symbolic, x: &Symbol) -> Result<(u64, Basis)> {
        let [first, second] = self.pulled_factors(x)?;
        let factors = [first.value()? * outer, second.value()? * outer];
        let mut functions = factors.iter().zip(&self.functions).map(|(g, f)| g * f).collect_vec();
        let product = (&(&first * &second) * &self.wronskian.1).value()? * outer * outer;
        let mut wronskian = product * &self.wronskian.0 * self.argument.derivative(x)?;
        if factors[1].bits() < factors[0].bits() {
            functions.reverse();
            wronskian = -wronskian;
        }
        let length = factors.iter().chain([&self.argument]).map(Symbolic::bits).sum();
        Ok((length, Basis { wronskian: Some(wronskian), ..Basis::new(functions, self.method) }))
    }
}

/// The shortest basis from the best pairs. Those hold as far as the solutions do, are real, and
/// suit the home, in this order of importance.
pub(super) fn best_basis(
    pairs: Vec<Pair>,
    operator: &Operator,
    meter: &Meter,
) -> Result<Option<Basis>> {
    if pairs.is_empty() {
        return Ok(None);
    }
    let outer = exp_integral(&-half(operator.coeffs[1].clone()), &operator.x, meter)?;
    let constants = outer.factored().monomial.into_iter().filter(|own| !own.0.has(&operator.x));
    let outer = outer.over(&Symbolic::monomial(constants.collect()))?;
    let best = pairs.into_iter().min_set_by_key(Pair::rank);
    let bases: Vec<_> = best.iter().map(|pair| pair.basis(&outer, &operator.x)).try_collect()?;
    Ok(bases.into_iter().min_by_key(|own| own.0).map(|own| own.1))
}
