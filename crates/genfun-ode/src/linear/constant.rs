//! Equations that have constant coefficients, in x or after a change `y = h(x) u(t(x))`.
//!
//! Cauchy and Euler's equation is the case `t = log(x - a)`, and Halphen's that in which `1/t'` is
//! a quadratic.

use super::operator::{Basis, Operator, exp_integral, varying_part};
use super::roots::{Root, roots};
use crate::search::attempt;
use genfun_calculus::polynomials::{degree, denominator, monic_factors};
use genfun_calculus::{integrate, jet};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;
use itertools::Itertools;

/// The functions `t^k exp(root t)`, in their real forms.
fn exponentials(coeffs: &[Symbolic], t: &Symbolic) -> Result<Vec<Symbolic>> {
    let characteristic = coeffs.iter().rfold(Symbolic::default(), |sum, c| sum * jet(0) + c);
    let mut functions = Vec::new();
    let mut all = roots(&characteristic)?;
    let size = |x: &Symbolic| x.as_rational().map(|own| (own.abs(), own));
    all.sort_by_cached_key(|(root, _)| (!root.im.is_zero(), size(&root.re), size(&root.im)));
    for (Root { re, im }, count) in all {
        let size = (re * t).exp()?;
        let waves = if im.is_zero() {
            vec![1.into()]
        } else {
            <[_; 2]>::from((im * t).cos_sin()?).to_vec()
        };
        for (wave, k) in waves.iter().cartesian_product(0..count) {
            functions.push(&size * wave * t.pow(&k.into())?);
        }
    }
    Ok(functions)
}

impl Operator {
    /// The coefficients in t, where `t' = slope` and `h'/h = rate`, if they are constant.
    fn constants(&self, slope: &Symbolic, rate: &Symbolic) -> Result<Option<Vec<Symbolic>>> {
        let coeffs = self.transformed(slope, rate)?;
        let coeffs: Vec<_> = coeffs.iter().map(Symbolic::trig_simplified).try_collect()?;
        Ok(coeffs.iter().all(|c| !c.has(&self.x)).then_some(coeffs))
    }

    /// The product of the different factors of its denominators.
    fn poles(&self) -> Result<Symbolic> {
        let below =
            self.coeffs.iter().map(|p| denominator(p, &self.x)).product::<Result<Symbolic>>()?;
        Ok(monic_factors(&below, &self.x)?.1.into_iter().map(|factor| factor.0).product())
    }

    /// The slope of the t in which it has constant coefficients, if that is x or `log(x - a)`.
    pub(super) fn plain_slope(&self) -> Result<Option<Symbolic>> {
        if !self.is_rational() {
            return Ok(None);
        }
        let slope = Some(self.poles()?).filter(|poles| poles.as_linear(&self.x).is_some());
        let Some(slope) = slope.map(|poles| poles.recip()).transpose()? else { return Ok(None) };
        Ok(self.constants(&slope, &0.into())?.map(|_| slope))
    }

    /// The root of this degree of the factors of an expression that vary, unless it is 0.
    fn varying_root(&self, f: &Symbolic, degree: usize) -> Option<Symbolic> {
        (!f.is_zero()).then(|| varying_part(f, &self.x).ok()?.pow(&Rat::new(1, degree)).ok())?
    }

    /// The slopes that are worth a try. If there is one at all, it is the cube root of Laguerre's
    /// invariant, unless that is 0 or the order is 2.
    fn other_slopes(&self) -> Result<Vec<Symbolic>> {
        let (n, mut slopes) = (self.order(), vec![Symbolic::from(1)]);
        if self.is_rational() {
            let poles = self.poles()?;
            match degree(&poles, &self.x)? {
                1 => slopes.extend([poles.recip()?, poles.pow(&(-2).into())?]),
                2 => slopes.push(poles.recip()?),
                _ => {}
            }
        }
        if !self.is_rational() {
            // The slope of t is 0 where the equation only seems to be singular.
            let below = Symbolic::cleared(&[self.coeffs[n - 1].clone(), 1.into()]).remove(1);
            slopes.extend(self.varying_root(&below, 1));
        }
        if n >= 3 {
            let normal = self.transformed(&1.into(), &self.normal_rate(&1.into())?)?;
            let invariant =
                &normal[n - 3] - normal[n - 2].derivative(&self.x)?.scale(&Rat::new(n - 2, 2));
            slopes.extend(self.varying_root(&invariant, 3));
        }
        slopes.extend(self.varying_root(&self.coeffs[0], n));
        Ok(slopes.into_iter().dedup().collect())
    }

    fn basis_in(
        &self,
        slope: &Symbolic,
        rate: &Symbolic,
        meter: &Meter,
    ) -> Result<Option<Vec<Symbolic>>> {
        let Some(coeffs) = self.constants(slope, rate)? else { return Ok(None) };
        let (t, h) = (integrate(slope, &self.x, meter)?, exp_integral(rate, &self.x, meter)?);
        Ok(Some(exponentials(&coeffs, &t)?.into_iter().map(|u| u * &h).collect()))
    }
}

/// Solves an equation with constant coefficients, or one of Cauchy and Euler.
pub(super) fn plain(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    let Some(slope) = operator.plain_slope()? else { return Ok(None) };
    let method = if slope.is_number(1) { "constant coefficients" } else { "Cauchy-Euler" };
    Ok(operator.basis_in(&slope, &0.into(), meter)?.map(|functions| Basis::new(functions, method)))
}

/// Solves an equation that another variable and a factor give constant coefficients.
pub(super) fn after_change(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    for slope in operator.other_slopes()? {
        let found =
            attempt(meter, || operator.basis_in(&slope, &operator.normal_rate(&slope)?, meter))?;
        if let Some(functions) = found {
            return Ok(Some(Basis::new(
                functions,
                "constant coefficients after a change of variable",
            )));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::testing::{assert_basis, operator};

    #[test]
    fn roots_of_every_kind_give_real_solutions() {
        let meter = Meter::default();
        for (text, expected) in [
            ("y'''' + 2*y'' + y = 0", &["cos(x)", "x*cos(x)", "sin(x)", "x*sin(x)"][..]),
            ("y'' + a^2*y = 0", &["cos(a*x)", "sin(a*x)"]),
            ("(1 + x)^2*y'' - (1 + x)*y' + y = 0", &["1 + x", "(1 + x)*log(1 + x)"]),
            ("x^2*y'' + x*y' + 3*y = 0", &["cos(sqrt(3)*log(x))", "sin(sqrt(3)*log(x))"]),
        ] {
            assert_basis(&plain(&operator(text), &meter).unwrap().unwrap().functions, expected);
        }
        assert!(plain(&operator("x*y'' + y = 0"), &meter).unwrap().is_none());
    }

    #[test]
    fn a_variable_and_a_factor_are_found() {
        for (text, expected) in [
            ("x^4*y'' + y = 0", &["x*cos(1/x)", "x*sin(1/x)"][..]),
            ("y'' - y' + exp(2*x)*y = 0", &["cos(exp(x))", "sin(exp(x))"]),
            ("x*y'' + 2*y' - x*y = 0", &["exp(x)/x", "exp(-x)/x"]),
        ] {
            let found = after_change(&operator(text), &Meter::default()).unwrap().unwrap();
            assert_basis(&found.functions, expected);
        }
    }
}
