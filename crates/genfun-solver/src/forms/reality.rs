//! The conditions on the parameters under which a result is real.

use super::Forms;
use genfun_calculus::n;
use genfun_expr::Special::{BesselI, BesselJ, BesselK, BesselY, Ci, KummerU, UpperGamma};
use genfun_expr::print::Style;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Factored, Kernel, Kind, Symbol, Symbolic};
use std::collections::BTreeSet;

/// The powers of kernels in the numerator and in the denominators.
fn powers(value: &Symbolic) -> impl Iterator<Item = (Kernel, Rat)> {
    let sums = [value.numerator()].into_iter().chain(value.denominators().map(|own| own.0));
    sums.flat_map(|sum| sum.collect(|_| true)).flat_map(|term| term.0)
}

/// What must be positive for a power of a kernel to be real.
fn must_be_positive(kernel: &Kernel, exponent: &Rat) -> Option<Symbolic> {
    let is_root = !exponent.den().is_odd();
    match kernel.kind() {
        Kind::Symbol(own) if is_root => Some(Symbolic::symbol(own)),
        Kind::Radicand(base) if is_root => Some(base.clone()),
        Kind::Power(base, x) if kernel.varies() || (is_root && *x == n()) => Some(base.clone()),
        Kind::Elementary(Elementary::Log, x) => Some(x.clone()),
        Kind::Special(BesselY | BesselK | Ci | KummerU | UpperGamma, all) => all.last().cloned(),
        Kind::Special(BesselJ | BesselI, all) if !all[0].is_whole() => all.last().cloned(),
        _ => None,
    }
}

/// Adds all that must be positive in an expression, from the inside out.
fn gather(value: &Symbolic, seen: &mut BTreeSet<Kernel>, found: &mut Vec<Symbolic>) {
    for (kernel, exponent) in powers(value) {
        if seen.insert(kernel.clone()) {
            kernel.kind().arguments().into_iter().for_each(|x| gather(x, seen, found));
        }
        found.extend(must_be_positive(&kernel, &exponent).filter(|own| !found.contains(own)));
    }
}

/// Factors whose product has the sign of an expression. Squares of sums are left out.
fn signed_factors(value: &Symbolic) -> impl Iterator<Item = Symbolic> {
    let Factored { unit, monomial, sums } = value.factored();
    let singles = monomial.into_iter().map(|power| Symbolic::monomial(vec![power]));
    let odd = sums.into_iter().filter(|own| own.1 % 2 != 0).map(|own| own.0);
    singles.chain(odd).chain([unit.num().signum().into()])
}

/// A constant with the sign that an expression has near the homes of its letters, if one is found.
fn near_home(value: &Symbolic) -> Option<Symbolic> {
    if !value.kernels().iter().any(Kernel::varies) {
        return Some(value.clone());
    }
    let stand_in = |factor: Symbolic| match factor.sign() {
        Some(sign) => Some(Symbolic::from(sign as i64)),
        None => factor.at_home().ok().filter(|own| !own.is_zero()),
    };
    let product: Symbolic = signed_factors(value).map(stand_in).product::<Option<_>>()?;
    Some(signed_factors(&product).product())
}

/// Whether its numerator and denominators are sums of squares, as written.
fn is_sum_of_squares(value: &Symbolic) -> bool {
    let is_square = |(kernel, exponent): (Kernel, Rat)| {
        exponent.to_i64().is_some_and(|whole| whole % 2 == 0)
            || Symbolic::monomial(vec![(kernel, exponent)]).sign().is_some_and(|own| own.is_gt())
    };
    let mut sums = [value.numerator()].into_iter().chain(value.denominators().map(|own| own.0));
    sums.all(|sum| sum.terms().iter().all(|term| term.0.is_positive()))
        && powers(value).all(is_square)
}

impl Forms<'_> {
    /// Records what the parameters must obey for a result to be real near the home of its variable.
    /// Nothing is asked of the free constants of a general solution there.
    pub fn assume_real(self, value: &Symbolic) {
        let (context, mut found) = (&self.workspace.context, Vec::new());
        gather(value, &mut BTreeSet::new(), &mut found);
        let is_given = |symbol: &Symbol| {
            let names = &context.program.parameters;
            matches!(symbol, Symbol::Parameter(name) if names.iter().any(|own| **own == **name))
        };
        let is_plain = |symbol: &Symbol| matches!(symbol, Symbol::Parameter(_));
        for argument in found {
            if let Some(constant) = near_home(&argument)
                && (argument.symbols().iter().all(is_plain)
                    || constant.symbols().iter().all(is_given))
                && !constant.is_constant()
                && constant.is_real()
                && constant.sign().is_none()
                && !is_sum_of_squares(&constant)
                && let Ok(constant) = self.written(&constant)
            {
                context.assume(format!("{} > 0", Style::Text.compact(&constant)));
            }
        }
    }
}
