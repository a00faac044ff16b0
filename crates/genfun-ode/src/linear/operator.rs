//! Linear differential operators.

use crate::check::derivatives;
use genfun_calculus::{integrate, jet, total_derivative_in};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Symbol, Symbolic};

/// `p_0 + p_1 D + ... + D^n`.
#[derive(Clone, Debug)]
pub(crate) struct Operator {
    /// The variable, which has a home.
    pub x: Symbol,
    /// The coefficients. The last is 1.
    pub coeffs: Vec<Symbolic>,
}

/// Independent solutions of a homogeneous equation, as many as its order.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    /// They are real near the home of the variable.
    pub functions: Vec<Symbolic>,
    /// Their Wronskian, if the method knows a short form of it.
    pub wronskian: Option<Symbolic>,
    pub methods: Vec<&'static str>,
}

impl Basis {
    pub fn new(functions: Vec<Symbolic>, method: &'static str) -> Basis {
        Basis { functions, wronskian: None, methods: vec![method] }
    }

    /// The basis of `y = exp(int(rate)) u(t)`, where this is that of u in a letter for t.
    pub fn pulled_back(
        self,
        letter: &Symbol,
        t: &Symbolic,
        rate: &Symbolic,
        x: &Symbol,
        meter: &Meter,
    ) -> Result<Basis> {
        let (h, n) = (exp_integral(rate, x, meter)?, self.functions.len());
        let back = |u: &Symbolic| Ok(u.substitute(letter, t)? * &h);
        let stretch = h.pow(&(n - 1).into())? * t.derivative(x)?.pow(&(n * (n - 1) / 2).into())?;
        Ok(Basis {
            functions: self.functions.iter().map(back).collect::<Result<_>>()?,
            wronskian: self.wronskian.map(|own| back(&own).map(|own| own * stretch)).transpose()?,
            methods: self.methods,
        })
    }
}

/// The product of the factors of an expression in which a letter occurs.
pub(super) fn varying_part(f: &Symbolic, x: &Symbol) -> Result<Symbolic> {
    let factored = f.factored();
    let powers = factored.monomial.into_iter().filter(|power| power.0.has(x)).collect();
    let sums = factored.sums.into_iter().filter(|sum| sum.0.has(x));
    let sums = sums.map(|(sum, count)| sum.pow(&count.into())).product::<Result<Symbolic>>()?;
    let part = sums * Symbolic::monomial(powers);
    Ok(if part.sign().is_some_and(|sign| sign.is_lt()) { -part } else { part })
}

/// A solution of `y' = f y`.
pub(crate) fn exp_integral(f: &Symbolic, x: &Symbol, meter: &Meter) -> Result<Symbolic> {
    integrate(f, x, meter)?.exp()
}

impl Operator {
    /// The operator with the solutions of one whose last coefficient is not 0.
    pub fn new(x: &Symbol, coeffs: &[Symbolic]) -> Result<Operator> {
        let unit = coeffs[coeffs.len() - 1].recip()?;
        let mut coeffs: Vec<Symbolic> = coeffs.iter().map(|p| p * &unit).collect();
        *coeffs.last_mut().expect("it has a last coefficient") = 1.into();
        Ok(Operator { x: x.clone(), coeffs })
    }

    /// The operator of this order that a linear expression in [`jet`]s applies.
    pub fn of_jets(x: &Symbol, left: &Symbolic, order: usize) -> Result<Operator> {
        let coefficient = |k: usize| left.derivative(&Symbol::Unknown(k as u32));
        Operator::new(x, &(0..=order).map(coefficient).collect::<Result<Vec<_>>>()?)
    }

    /// The same, with the identities among sines and cosines applied.
    pub fn simplified(&self) -> Result<Operator> {
        let coeffs = self.coeffs.iter().map(Symbolic::trig_simplified).collect::<Result<_>>()?;
        Ok(Operator { x: self.x.clone(), coeffs })
    }

    /// The operator of `y/h`, where `h'/h = rate`.
    pub fn divided(&self, rate: &Symbolic) -> Result<Operator> {
        Ok(Operator { x: self.x.clone(), coeffs: self.transformed(&1.into(), rate)? })
    }

    /// The operator of the factors that make this one a derivative.
    pub fn adjoint(&self) -> Result<Operator> {
        let horner =
            |sum: Symbolic, p: &Symbolic| Ok(p * jet(0) - total_derivative_in(&sum, &self.x)?);
        let left: Result<Symbolic> = self.coeffs.iter().try_rfold(Symbolic::default(), horner);
        Operator::of_jets(&self.x, &left?, self.order())?.simplified()
    }

    pub fn order(&self) -> usize {
        self.coeffs.len() - 1
    }

    pub fn apply(&self, y: &Symbolic) -> Result<Symbolic> {
        let all = derivatives(y, &self.x, self.order())?;
        Ok(Symbolic::sum_of_products(self.coeffs.iter().zip(&all)))
    }

    /// Whether its coefficients are rational functions of the variable.
    pub fn is_rational(&self) -> bool {
        Symbolic::cleared(&self.coeffs).iter().all(|p| p.as_polynomial(&self.x).is_some())
    }

    /// The coefficients of the monic operator in t that u obeys, where `y = h u(t)`, `t' = slope`
    /// and `h'/h = rate`. They are written in x.
    pub fn transformed(&self, slope: &Symbolic, rate: &Symbolic) -> Result<Vec<Symbolic>> {
        // The derivative k of y is h times the sum of `weights[j]` times the derivative j of u.
        let (mut weights, mut sums) = (vec![Symbolic::from(1)], vec![self.coeffs[0].clone()]);
        for p in &self.coeffs[1..] {
            let mut next = vec![Symbolic::default(); weights.len() + 1];
            for (j, weight) in weights.iter().enumerate() {
                next[j] += weight.derivative(&self.x)? + weight * rate;
                next[j + 1] = weight * slope;
            }
            weights = next;
            sums.push(Symbolic::default());
            sums.iter_mut().zip(&weights).for_each(|(sum, weight)| *sum += weight * p);
        }
        Ok(Operator::new(&self.x, &sums)?.coeffs)
    }

    /// The rate that makes the last coefficient but one 0, for this slope.
    pub fn normal_rate(&self, slope: &Symbolic) -> Result<Symbolic> {
        let n = self.order();
        let bend = slope.derivative(&self.x)?.over(slope)?.scale(&Rat::new(n - 1, 2));
        Ok(-self.coeffs[n - 1].scale(&Rat::new(1, n)) - bend)
    }

    /// For the second order, the r with which `y = u exp(-int(p_1/2))` gives `u'' = r u`.
    pub fn invariant(&self) -> Result<Symbolic> {
        let half = self.coeffs[1].scale(&Rat::new(1, 2));
        Ok(half.derivative(&self.x)? + &half * &half - &self.coeffs[0])
    }
}
