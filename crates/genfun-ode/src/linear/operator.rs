//! Linear differential operators.

use crate::check::derivatives;
use genfun_calculus::integrate;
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

    /// For the second order, the r with which `y = u exp(-int(p_1/2))` gives `u'' = r u`.
    pub fn invariant(&self) -> Result<Symbolic> {
        let half = self.coeffs[1].scale(&Rat::new(1, 2));
        Ok(half.derivative(&self.x)? + &half * &half - &self.coeffs[0])
    }
}
