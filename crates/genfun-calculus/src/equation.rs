//! Linear differential equations.

use crate::closure::first_relation;
use crate::letters::{Z, int, jet, n, open_letters};
use crate::polynomials::{coefficients, degree, falling, integer_zeros};
use crate::sequence::Recurrence;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Monomial, Symbol, Symbolic};
use itertools::Itertools;

/// A linear equation `p_0 y + p_1 y' + ... = right`.
#[derive(Clone, Debug)]
pub struct Ode {
    /// The coefficient of each derivative. The last is not 0.
    pub coeffs: Vec<Symbolic>,
    /// The right side.
    pub right: Symbolic,
}

impl Ode {
    /// The linear equation that an expression in [`jet`]s is, if it is one.
    pub fn of(equation: &Symbolic) -> Option<Ode> {
        let &Symbol::Unknown(order) = open_letters(equation).last()? else { return None };
        let (mut rest, mut coeffs) = (equation.clone(), Vec::new());
        for k in 0..=order {
            let (factor, others) = rest.as_linear(&Symbol::Unknown(k))?;
            coeffs.push(Some(factor).filter(|factor| open_letters(factor).is_empty())?);
            rest = others;
        }
        Some(Ode { coeffs, right: -rest })
    }

    /// An equation for a function, in which all coefficients and the right side are polynomials.
    pub fn for_function(f: &Symbolic, meter: &Meter) -> Result<Ode> {
        Ode::by_derivatives(f, &|f| f.derivative(&Z), meter)
    }

    /// The same for an expression that may have letters for functions, with its derivative.
    pub(crate) fn by_derivatives(
        f: &Symbolic,
        slope: &dyn Fn(&Symbolic) -> Result<Symbolic>,
        meter: &Meter,
    ) -> Result<Ode> {
        let (coeffs, right) = first_relation(f, &Z, slope, &Monomial::is_empty, meter)?;
        Ok(Ode { coeffs, right }.cleared())
    }

    /// The left side minus the right, in [`jet`]s.
    pub fn in_jets(&self) -> Symbolic {
        self.coeffs.iter().zip(0..).map(|(p, k)| p * jet(k)).sum::<Symbolic>() - &self.right
    }

    /// The highest derivative.
    pub fn order(&self) -> usize {
        self.coeffs.len() - 1
    }

    /// The same equation without denominators, and with a positive first term.
    pub fn cleared(&self) -> Ode {
        let all = self.coeffs.iter().chain([&self.right]).cloned().collect_vec();
        let mut coeffs = Symbolic::cleared(&all);
        let lowest = coeffs[self.order()].collect(|kernel| kernel.has(&Z)).pop();
        if lowest.is_some_and(|term| term.1.terms()[0].0.is_negative()) {
            coeffs.iter_mut().for_each(|c| *c = -&*c);
        }
        Ode { right: coeffs.pop().expect("it was added"), coeffs }
    }

    /// The left side at a function.
    pub fn apply(&self, y: &Symbolic) -> Result<Symbolic> {
        let mut derivatives = vec![y.clone()];
        for k in 0..self.order() {
            derivatives.push(derivatives[k].derivative(&Z)?);
        }
        Ok(Symbolic::sum_of_products(self.coeffs.iter().zip(&derivatives)))
    }

    /// The v and the indicial polynomial q, in `jet(0)`, with which the left side takes `z^s` to
    /// `q(s) z^(s + v)` and higher powers.
    pub fn indicial(&self, meter: &Meter) -> Result<(Rat, Symbolic)> {
        let mut leads = Vec::new();
        for (k, p) in self.coeffs.iter().enumerate().filter(|(_, p)| !p.is_zero()) {
            let (power, c) = p.leading_term(meter)?;
            if c.has(&Z) {
                return Err(Error::unsupported("a coefficient of the equation has a logarithm"));
            }
            leads.push((power - Rat::from(k), c * falling(&jet(0), k)?));
        }
        let lowest = leads.iter().map(|lead| lead.0.clone()).min().unwrap_or_default();
        let q = leads.into_iter().filter(|lead| lead.0 == lowest).map(|lead| lead.1).sum();
        Ok((lowest, q))
    }

    /// The exponents with which a solution of the homogeneous equation may start.
    pub fn exponents(&self, meter: &Meter) -> Result<Vec<Symbolic>> {
        let roots = self.indicial(meter)?.1.roots(&Symbol::Unknown(0))?;
        let is_plain = |root: &Symbolic| {
            root.denominators().next().is_none() && root.kernels().iter().all(|k| k.depth() <= 1)
        };
        if roots.has_others || roots.has_complex || !roots.found.iter().all(|r| is_plain(&r.0)) {
            return Err(Error::unsupported("the exponents of its equation at 0 are not found"));
        }
        Ok(roots.found.into_iter().map(|root| root.0).collect())
    }

    /// The natural numbers among the exponents: the powers whose coefficients are left free.
    pub fn free_powers(&self, meter: &Meter) -> Result<Vec<i64>> {
        let indicial = self.indicial(meter)?.1.substitute(&Symbol::Unknown(0), &n())?;
        Ok(integer_zeros(&indicial)?.into_iter().filter(|&power| power >= 0).collect())
    }

    /// A power through which a solution must vanish to be 0. An exponent such as `a + 2` counts
    /// with its rational term, as it does in a series.
    pub fn deciding_power(&self, meter: &Meter) -> Result<Rat> {
        let mut powers = self.exponents(meter)?.iter().map(|s| s.split_rational().0).collect_vec();
        if !self.right.zero_test().is_yes() {
            powers.push(self.right.leading_term(meter)?.0 - self.indicial(meter)?.0);
        }
        Ok(powers.into_iter().fold(Rat::zero(), Rat::max))
    }

    /// The recurrence for the coefficients of a Laurent series that solves a polynomial equation.
    pub fn recurrence(&self) -> Result<Recurrence> {
        let mut terms = Vec::new();
        for (k, p) in self.coeffs.iter().enumerate() {
            let own = coefficients(p, &Z)?.into_iter().zip(0..).filter(|term| !term.0.is_zero());
            terms.extend(own.map(|(c, j)| (k, k as i64 - j, c)));
        }
        // The term c z^j y^(k) brings the coefficient of z^n to the power n - k + j.
        let (least, shift) =
            terms.iter().map(|term| term.1).minmax().into_option().unwrap_or((0, 0));
        let mut coeffs = vec![Symbolic::default(); (shift - least) as usize + 1];
        for (k, gain, c) in terms {
            coeffs[(shift - gain) as usize] += c * falling(&(n() - int(shift - gain)), k)?;
        }
        let from = if self.right.is_zero() { 0 } else { shift + degree(&self.right, &Z)? + 1 };
        Recurrence::new(coeffs, Symbolic::default(), from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    fn equation_of(text: &str) -> Result<Ode> {
        Ode::for_function(&read(text), &Meter::default())
    }

    #[test]
    fn a_function_solves_its_equation_of_the_least_order() {
        for (text, order) in [
            ("(1+z)^a", 1),
            ("a/(1-b z)", 0),
            ("sqrt(z) exp(a z) + z^(3/2) exp(a z) + 1/(1-z)", 1),
            ("log(1-z) (1-z)^a", 2),
            ("sin(a z) exp(z) + Li(2, 1-z)", 4),
        ] {
            let ode = equation_of(text).unwrap();
            assert_eq!(
                (ode.order(), ode.apply(&read(text)).unwrap()),
                (order, ode.right),
                "{text}"
            );
        }
        assert!(equation_of("1/(a - exp(z))").is_err() && equation_of("exp(exp(z))").is_err());
    }

    #[test]
    fn legendre_polynomials_obey_bonnet_s_recurrence() {
        let found = equation_of("1/sqrt(1 - 2a z + z^2)").unwrap().recurrence().unwrap();
        for (c, expected) in found.coeffs().iter().zip_eq(["n", "-(2n-1) a", "n-1"]) {
            assert_equal(c, expected);
        }
    }

    #[test]
    fn a_late_start_is_past_the_deciding_power() {
        let power = |text| equation_of(text).unwrap().deciding_power(&Meter::default()).unwrap();
        assert_eq!(power("z^40 exp(a z)"), 40.into());
        assert_eq!(power("z^(a + 7/2)"), Rat::new(7, 2));
        assert!(power("exp(z) + a z^30") >= 30.into());
    }
}
