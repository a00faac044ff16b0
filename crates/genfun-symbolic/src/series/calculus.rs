//! Derivatives and integrals, through the operator `z d/dz`, which keeps each power of z.

use super::{Puiseux, z};
use crate::{Kernel, Kind, Monomial, Symbol, Symbolic};
use genfun_algebra::{Field, Polynomial, PowerSeries};
use genfun_expr::{Error, Result};
use genfun_series::Rat;

/// The s and j of a monomial `z^s log(z)^j`.
fn exponents(monomial: &Monomial, log: &Symbolic) -> Option<(Symbolic, usize)> {
    let (mut power, mut logs) = (Symbolic::default(), 0);
    for (kernel, times) in monomial {
        match kernel.kind() {
            Kind::Power(base, x) if *base == z() && !x.has(&Symbol::Variable) => {
                power += x.scale(times);
            }
            _ if log.kernels()[0] == *kernel => logs = usize::try_from(times.to_i64()?).ok()?,
            _ => return None,
        }
    }
    Some((power, logs))
}

/// The coefficients of `q(s + x)`.
fn taylor(q: &Polynomial<Symbolic>, s: &Symbolic) -> Vec<Symbolic> {
    let next = |(p, k): &(Polynomial<Symbolic>, i64)| {
        (p.degree() > 0).then(|| (p.derivative().scale(&Rat::new(1, k + 1).into()), k + 1))
    };
    std::iter::successors(Some((q.clone(), 0)), next).map(|(p, _)| s.put_into(&p)).collect()
}

/// The polynomial d in `L = log(z)` with `q(s + d/dL) d = L^logs`, without its free lowest terms.
fn for_one_term(q: &Polynomial<Symbolic>, s: &Symbolic, logs: usize) -> Result<Symbolic> {
    let (mut shifted, mut multiplicity) = (taylor(q, s), 0);
    while shifted.len() > 1 && shifted[0].decide_zero()? {
        shifted.remove(0);
        multiplicity += 1;
    }
    let one = PowerSeries::padded(vec![Symbolic::from(1)], logs + 1);
    let inverse = one.over(&PowerSeries::padded(shifted, logs + 1))?;
    let factorial = |k: usize| Rat::from(genfun_series::Int::factorial(k as u64));
    let term = |(k, weight): (usize, &Symbolic)| {
        let degree = logs - k + multiplicity;
        Ok(z().log()?.pow(&degree.into())? * weight.scale(&(factorial(logs) / factorial(degree))))
    };
    inverse.coeffs().iter().enumerate().map(term).sum()
}

/// The coefficient d for which `q(z d/dz)` takes `d z^power` to `c z^power`. Where the power is a
/// root of q, d has a higher power of `log(z)` than c.
pub fn solve_euler(q: &Polynomial<Symbolic>, power: &Rat, c: &Symbolic) -> Result<Symbolic> {
    let power = Symbolic::from(power.clone());
    if !c.has(&Symbol::Variable) {
        return Ok(c * for_one_term(q, &power, 0)?);
    }
    let log = z().log()?;
    let refusal = || Error::unsupported("this function of the logarithm has no integral here");
    let part = |(monomial, weight): (Monomial, Symbolic)| {
        let found = exponents(&monomial, &log).filter(|_| !weight.has(&Symbol::Variable));
        let (s, logs) = found.ok_or_else(refusal)?;
        Ok(weight * z().power(&s)? * for_one_term(q, &(s + &power), logs)?)
    };
    c.collect(|kernel: &Kernel| kernel.has(&Symbol::Variable)).into_iter().map(part).sum()
}

impl Puiseux {
    /// The derivative.
    pub fn derivative(&self) -> Result<Puiseux> {
        let term = |(power, c): &(Rat, Symbolic)| {
            let mut slope = c.scale(power);
            if c.has(&Symbol::Variable) {
                slope += c.derivative(&Symbol::Variable)? * z();
            }
            Ok((power.clone(), slope))
        };
        let terms = self.terms.iter().map(term).collect::<Result<Vec<_>>>()?;
        Ok(Puiseux::new(terms, self.precision.clone()).ending_like(self).shift(&(-1).into()))
    }

    /// The integral that has no constant term. That of `1/z` is `log(z)`.
    pub fn integral(&self) -> Result<Puiseux> {
        let (raised, q) = (self.shift(&Rat::one()), Polynomial::new(vec![0.into(), 1.into()]));
        let term = |(power, c): &(Rat, Symbolic)| match c.has(&Symbol::Variable) || power.is_zero()
        {
            true => Ok((power.clone(), solve_euler(&q, power, c)?)),
            false => Ok((power.clone(), c.scale(&power.recip()))),
        };
        let terms = raised.terms.iter().map(term).collect::<Result<Vec<_>>>()?;
        Ok(Puiseux::new(terms, raised.precision).ending_like(self))
    }
}
