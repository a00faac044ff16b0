//! Gathers sums of logarithms into products, and sums of arc tangents into quotients.

use super::shape::{argument, common_measure, power_of, varies};
use genfun_expr::Result;
use genfun_series::Elementary::{self, Arctan, Exp, Log, Tan};
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Symbol, Symbolic};
use itertools::Itertools;

/// The most sums, counted with their exponents, that are multiplied out.
const MAX_FACTORS: i64 = 5;

/// Constant multiples of values of a function, and what else is added to them.
pub(super) struct Multiples {
    pub terms: Vec<(Kernel, Symbolic)>,
    pub rest: Symbolic,
}

impl Multiples {
    pub fn of(f: &Symbolic, function: Elementary) -> Multiples {
        let multiple = |kernel: Kernel| {
            let parts = f.collect(|other| *other == kernel).into_iter();
            let (monomial, c) = parts.filter(|part| !part.0.is_empty()).exactly_one().ok()?;
            (monomial[0].1.is_one() && !varies(&c)).then_some((kernel, c))
        };
        let is_chosen = |own: &Kernel| own.varies() && argument(own, function).is_some();
        let terms = f.kernels().into_iter().filter(is_chosen).filter_map(multiple).collect_vec();
        let rest = f - terms.iter().map(|(own, c)| power_of(own, 1) * c).sum::<Symbolic>();
        Multiples { terms, rest }
    }

    /// Takes a multiple of g out of the rest, if `exp(g)` is in a term and has a letter.
    fn take_exponent(&mut self, y: &Symbol) -> Result<Symbolic> {
        let inner = self.terms.iter().flat_map(|term| inside(&term.0).kernels()).collect_vec();
        let exponent = inner.iter().filter_map(|own| argument(own, Exp)).find(|own| own.has(y));
        let Some(exponent) = exponent else { return Ok(0.into()) };
        let times = self.rest.derivative(y)?.over(&exponent.derivative(y)?)?;
        let taken = if varies(&times) { 0.into() } else { times * exponent };
        self.rest = &self.rest - &taken;
        Ok(taken)
    }

    /// The factor that makes small whole numbers of the constants before the chosen terms.
    fn scale(&self, is_chosen: impl Fn(&Kernel) -> bool) -> Option<Symbolic> {
        let chosen = self.terms.iter().filter(|term| is_chosen(&term.0)).collect_vec();
        let first = &chosen.first()?.1;
        let ratio = |term: &&(Kernel, Symbolic)| term.1.over(first).ok()?.as_rational();
        let ratios = chosen.iter().map(ratio).collect::<Option<Vec<_>>>()?;
        let unit = common_measure(ratios.clone());
        let of_sums = chosen.iter().zip(ratios).filter(|own| inside(&own.0.0).term_count() > 1);
        let count = of_sums.map(|own| own.1.abs()).sum::<Rat>() / &unit;
        first.scale(&unit).recip().ok().filter(|_| count <= MAX_FACTORS.into())
    }
}

fn inside(kernel: &Kernel) -> &Symbolic {
    kernel.kind().arguments()[0]
}

/// If a letter occurs only in constant multiples of logarithms, the exponential of a multiple in
/// which those have small whole exponents.
pub(super) fn exponentiated(f: &Symbolic, y: &Symbol) -> Result<Option<Symbolic>> {
    let mut logs = Multiples::of(f, Log);
    let power = logs.take_exponent(y)?;
    let Some(scale) = logs.scale(|own| own.has(y)).filter(|_| !logs.rest.has(y)) else {
        return Ok(None);
    };
    let times_power = |product: Symbolic, (log, c): &(Kernel, Symbolic)| match c * &scale {
        exponent if exponent.as_rational().is_some_and(|own| own.is_negative()) => {
            product.over_as_written(&inside(log).power(&-exponent)?)
        }
        exponent => Ok(product * inside(log).power(&exponent)?),
    };
    logs.terms.iter().try_fold(((&logs.rest + power) * &scale).exp()?, times_power).map(Some)
}

/// The tangent of a multiple of a sum of several arc tangents.
pub(super) fn tangent(f: &Symbolic) -> Result<Option<Symbolic>> {
    let angles = Multiples::of(f, Arctan);
    let scale = angles.scale(|_| true).filter(|_| angles.terms.len() > 1 && !varies(&angles.rest));
    let turn = |scale: Symbolic| Some(((f - &angles.rest) * scale).elementary(Tan));
    let is_short = |own: &Symbolic| own.angles().is_empty();
    Ok(scale.and_then(turn).transpose()?.filter(is_short))
}
