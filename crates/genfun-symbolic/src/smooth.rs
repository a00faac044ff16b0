//! Where an expression in z may cease to be smooth.

use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_analytic::{Constant, Formula};
use genfun_expr::Result;
use genfun_expr::Special::*;
use genfun_series::{Elementary, Poly, Rat};
use itertools::Itertools;

const Z: Symbol = Symbol::Variable;

/// What vanishes at the poles and the branch points of the function that a kernel is.
fn own_singularities(kernel: &Kernel) -> Result<Vec<Symbolic>> {
    let gaps = |x: &Symbolic, points: &[i32]| {
        points.iter().map(|&point| x - Symbolic::from(point)).collect_vec()
    };
    Ok(match kernel.kind() {
        Kind::Radicand(x) | Kind::Power(x, _) | Kind::Elementary(Elementary::Log, x) => {
            gaps(x, &[0])
        }
        Kind::Elementary(Elementary::Arcsin, x) => gaps(x, &[-1, 1]),
        Kind::Elementary(Elementary::Lambert, x) => vec![x + Symbolic::from(-1).exp()?],
        Kind::Polylog(word, x) => gaps(x, if word.contains(&-1) { &[-1, 1] } else { &[1] }),
        Kind::Integral(own) => {
            own.integrand.substitute(&own.letter, &own.to)?.singular_factors()?
        }
        Kind::Special(function, arguments) => {
            let (x, orders) = arguments.split_last().expect("a function has a point");
            match function {
                Erf | Erfi | Si | AiryAi | AiryBi | AiryAiPrime | AiryBiPrime => Vec::new(),
                Hypergeometric(upper) if 2 * upper <= orders.len() => Vec::new(),
                Hypergeometric(_) | EllipticK | EllipticE | Zeta | Arcosh => gaps(x, &[1]),
                LegendreP | LegendreQ => gaps(x, &[-1, 1]),
                LowerLambert => vec![x.clone(), x + Symbolic::from(-1).exp()?],
                Gamma | Polygamma(_) => {
                    vec![(Symbolic::pi()? * x).cos_sin()?.1]
                }
                Abs | UpperGamma | Ei | Ci | KummerU => gaps(x, &[0]),
                BesselJ | BesselY | BesselI | BesselK => gaps(x, &[0]),
            }
        }
        _ => Vec::new(),
    })
}

impl Kernel {
    /// What vanishes where this function of its arguments has a pole or a branch point.
    pub fn singularities(&self) -> Result<Vec<Symbolic>> {
        own_singularities(self)
    }
}

fn formula_of_kernel(kernel: &Kernel) -> Option<Formula> {
    match kernel.kind() {
        Kind::Symbol(Symbol::Variable) => Some(Formula::variable()),
        Kind::Radicand(x) => x.formula(),
        Kind::Power(base, exponent) => base.formula()?.power(&exponent.formula()?).ok(),
        Kind::Elementary(function, x) => x.formula()?.elementary(*function).ok(),
        Kind::Polylog(word, x) => x.formula()?.polylog(word).ok(),
        _ => None,
    }
}

impl Symbolic {
    /// Expressions in z. Away from their zeros and from 0, this one is smooth.
    pub fn singular_factors(&self) -> Result<Vec<Symbolic>> {
        let mut factors = self.denominators().map(|(sum, _)| sum).collect_vec();
        let powers = self.num().terms().flat_map(|(monomial, _)| monomial);
        for (kernel, exponent) in powers.filter(|power| power.0.has(&Z)) {
            let is_natural = exponent.is_integer() && exponent.is_positive();
            if !is_natural
                && matches!(
                    kernel.kind(),
                    Kind::Elementary(..) | Kind::Polylog(..) | Kind::Special(..)
                )
            {
                factors.push(Symbolic::monomial(vec![(kernel, Rat::one())]));
            }
        }
        for kernel in self.kernels().iter().filter(|kernel| kernel.has(&Z)) {
            factors.extend(own_singularities(kernel)?);
            for argument in kernel.kind().arguments() {
                factors.extend(argument.singular_factors()?);
            }
        }
        let may_vanish = |factor: &Symbolic| {
            let is_exp =
                |kernel: &Kernel| matches!(kernel.kind(), Kind::Elementary(Elementary::Exp, _));
            let is_plain = |kernel: &Kernel| !kernel.has(&Z) || kernel.is(&Z) || is_exp(kernel);
            factor.has(&Z) && (factor.num().len() > 1 || !factor.num().kernels().all(is_plain))
        };
        Ok(factors.into_iter().filter(may_vanish).sorted().dedup().collect())
    }

    /// The same function on intervals, if it is elementary and has no letter but z.
    fn formula(&self) -> Option<Formula> {
        let number = |value: Rat| Formula::constant(value.into());
        let mut sum = number(Rat::zero());
        for (monomial, c) in self.numerator().collect(|kernel| kernel.has(&Z)) {
            let mut term = Formula::constant(c.as_constant()?.ok()?);
            for (kernel, exponent) in monomial {
                let power = formula_of_kernel(&kernel)?.power(&number(exponent)).ok()?;
                term = term.times(&power).ok()?;
            }
            sum = sum.plus(&term).ok()?;
        }
        self.denominators().try_fold(sum, |quotient, (divisor, count)| {
            quotient.times(&divisor.formula()?.power(&number(-Rat::from(count))).ok()?).ok()
        })
    }

    /// The numerator without its power of z, if that is a polynomial with rational coefficients.
    fn rational_numerator(&self) -> Option<Poly> {
        let sum = Symbolic::whole(self.num().split_monomial().1);
        let is_power_of_z =
            self.num().split_monomial().0.iter().all(|(own, _)| own.is(&Z) || !own.has(&Z));
        let polynomial = sum.as_polynomial(&Z).filter(|_| is_power_of_z)?;
        let coeffs = polynomial.coeffs().iter().map(Symbolic::as_rational);
        Some(Poly::from_rats(&coeffs.collect::<Option<Vec<_>>>()?))
    }

    /// Whether an expression in z is shown to have no zero strictly between 0 and a point.
    pub fn has_no_zero_before(&self, point: &Constant) -> bool {
        let Some(mut p) = self.rational_numerator().filter(|p| !p.is_zero()) else {
            return self.formula().is_some_and(|formula| formula.has_no_zero_up_to(point));
        };
        if let Some(end) = point.as_rational() {
            let factor = Poly::x() - Poly::constant(end);
            while let (quotient, rest) = p.div_rem(&factor)
                && rest.is_zero()
            {
                p = quotient;
            }
        }
        point.is_reached_without_root(&p)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_smooth_before(f: &Symbolic, num: i64, den: i64) -> bool {
        let point = Rat::new(num, den).into();
        f.singular_factors().unwrap().iter().all(|factor| factor.has_no_zero_before(&point))
    }

    #[test]
    fn a_function_is_smooth_up_to_its_first_singularity_and_no_further() {
        let (z, one) = (Symbolic::symbol(&Z), Symbolic::from(1));
        let (rest, (cos, sin)) = (&one - &z, z.cos_sin().unwrap());
        let at_one = [
            rest.recip(),
            rest.pow(&Rat::new(1, 2)).and_then(|root| root.over(&z)),
            z.over(&rest).and_then(|x| x.elementary(Elementary::Arctan)),
            (&rest * &rest).log(),
            z.polylog(&[0, 1]),
        ];
        for f in at_one.map(Result::unwrap) {
            assert!(is_smooth_before(&f, 1, 1) && is_smooth_before(&f, -9, 1), "{f}");
            assert!(!is_smooth_before(&f, 101, 100), "{f}");
        }
        let tangent = sin.over(&cos).unwrap();
        assert!(is_smooth_before(&tangent, 157, 100) && !is_smooth_before(&tangent, -158, 100));
        assert!(!is_smooth_before(&tangent, 6, 1));
    }
}
