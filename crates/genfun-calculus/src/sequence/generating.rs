//! From a sequence to its generating function, and back.

use super::lagrange::of_tree_function;
use super::{Eventual, Interlaced, Recurrence, Terms};
use crate::closure::over_rational_functions;
use crate::equation::Ode;
use crate::letters::{N, Z, at, int, z};
use crate::polynomials::{coefficients, denominator};
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Puiseux, Symbolic};

/// The series of a sequence through a power.
fn series_of(terms: Terms, power: &Rat) -> Result<Puiseux> {
    let end = power.floor().to_i64().unwrap_or(i64::MAX).saturating_add(1);
    let terms = (0..super::checked_start(end)?).map(|k| Ok((k.into(), terms(k)?)));
    Ok(Puiseux::new(terms.collect::<Result<Vec<_>>>()?, Some(end.into())))
}

impl Eventual {
    /// A recurrence without a right side.
    pub fn recurrence(&self, meter: &Meter) -> Result<Recurrence> {
        Recurrence::for_sequence(&self.value, self.from, meter)
    }

    /// The sum of the terms times `z^n`, from the start on. A factor n is the operator `z d/dz`.
    pub fn generating_function(&self, meter: &Meter) -> Result<Symbolic> {
        let from = super::checked_start(self.from.max(0))?;
        let mut sum = Symbolic::default();
        for (monomial, c) in over_rational_functions(&self.value, &N)? {
            let below = denominator(&c, &N)?;
            let value = Symbolic::monomial(monomial).over(&below)?;
            let terms = |k: i64| if k < from { Ok(int(0)) } else { at(&value, k) };
            let ode = Recurrence::for_sequence(&value, from, meter)?.to_ode(&terms, &int(0))?;
            let mut power = ode.solution_like(&|power| series_of(&terms, power), meter)?;
            for weight in coefficients(&(c * below), &N)? {
                sum += weight * &power;
                power = power.derivative(&Z)? * z();
            }
        }
        Ok(sum)
    }
}

impl Recurrence {
    /// The equation of the generating function of the solution with these terms.
    pub fn equation(&self, terms: Terms, meter: &Meter) -> Result<Ode> {
        let right = Eventual { value: self.right.clone(), from: self.start() };
        self.to_ode(terms, &right.generating_function(meter)?)
    }
}

impl Ode {
    /// Whether a solution of a polynomial equation has only whole powers of z, and no logarithm.
    pub fn is_laurent(
        &self,
        series: &dyn Fn(&Rat) -> Result<Puiseux>,
        meter: &Meter,
    ) -> Result<bool> {
        let start = series(&self.deciding_power(meter)?)?;
        let is_plain = |(power, c): &(Rat, Symbolic)| power.is_integer() && !c.has(&Z);
        Ok(start.terms().iter().all(|term| is_plain(term) || term.1.zero_test().is_yes()))
    }

    pub(crate) fn check_laurent(
        &self,
        series: &dyn Fn(&Rat) -> Result<Puiseux>,
        meter: &Meter,
    ) -> Result<()> {
        let refusal = || Error::unsupported("it has a logarithm or a power that is not whole");
        self.is_laurent(series, meter)?.then_some(()).ok_or_else(refusal)
    }

    /// The coefficients of a solution of a polynomial equation, whose series is given.
    pub fn coefficients(
        &self,
        series: &dyn Fn(&Rat) -> Result<Puiseux>,
        meter: &Meter,
    ) -> Result<Interlaced> {
        self.check_laurent(series, meter)?;
        let terms = |k: i64| Ok(series(&k.into())?.coeff(&k.into()));
        self.recurrence()?.solve_by_remainders(&terms, meter)
    }
}

/// The coefficients of a closed form, as a sum over its products of functions.
pub fn coefficients_of(f: &Symbolic, meter: &Meter) -> Result<Vec<Interlaced>> {
    if let Some(terms) = of_tree_function(f)? {
        return Ok(vec![Interlaced(vec![terms])]);
    }
    let of_part = |(monomial, c)| {
        let part: Symbolic = Symbolic::monomial(monomial) * c;
        let ode = Ode::for_function(&part, meter)?;
        ode.coefficients(&|power| part.series_through(power, meter), meter)
    };
    over_rational_functions(f, &Z)?.into_iter().map(of_part).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    const PAIRS: [(&str, &str); 5] = [
        ("n^2 a^n", "a z (1 + a z)/(1 - a z)^3"),
        ("a^n/n", "-log(1 - a z)"),
        ("a^n H(n)", "-log(1 - a z)/(1 - a z)"),
        ("binomial(n + a - 1, n)", "(1-z)^(-a) - 1"),
        ("(n + b) a^n/n!", "(a z + b) exp(a z) - b"),
    ];

    #[test]
    fn sequences_and_their_functions_give_each_other() {
        let meter = Meter::default();
        for (term, function) in PAIRS {
            let sequence = Eventual { value: read(term), from: 1 };
            assert_equal(&sequence.generating_function(&meter).expect(term), function);
            let parts = coefficients_of(&read(function), &meter).expect(function);
            assert_equal(&parts.iter().map(|part| part.0[0].value.clone()).sum(), term);
        }
    }
}
