//! The domain of polynomials in an index, modulo another or not, for sums over roots.

use super::{Pass, integer};
use crate::evaluator::{Domain, Memo, evaluate, natural_power};
use genfun_expr::graph::{Graph, Id, Index};
use genfun_expr::{Error, Result};
use genfun_series::{Poly, Rat, SeriesError};

/// The highest degree of a polynomial.
const MAX_DEGREE: usize = 5000;
const EXAMPLE: &str = "write, for example, rootsum(r^n, r, r^3 - r - 1)";

struct Residues<'p, 'a> {
    pass: &'p mut Pass<'a>,
    index: Index,
    modulus: Option<&'p Poly>,
    memo: Memo<Poly>,
}

impl Pass<'_> {
    /// A node as a polynomial in an index.
    pub fn polynomial(&mut self, index: Index, id: Id) -> Result<Poly> {
        evaluate(&mut Residues { pass: self, index, modulus: None, memo: Memo::default() }, id)
    }
}

/// The sum of a rational function of `index` over the roots of a polynomial.
pub(super) fn root_sum(pass: &mut Pass, index: Index, term: Id, polynomial: Id) -> Result<Rat> {
    let modulus = pass.polynomial(index, polynomial)?;
    if modulus.degree() == 0 {
        return Err(Error::undefined("the last argument of rootsum has no roots").help(EXAMPLE));
    }
    let mut residues = Residues { pass, index, modulus: Some(&modulus), memo: Memo::default() };
    Ok(evaluate(&mut residues, term)?.trace(&modulus))
}

impl<'a> Domain<'a> for Residues<'_, 'a> {
    type Value = Poly;

    fn graph(&self) -> &'a Graph {
        self.pass.graph()
    }

    fn memo(&self) -> &Memo<Poly> {
        &self.memo
    }

    fn lacks(&self, _: &str) -> Error {
        Error::unsupported("rootsum takes a rational function of the root, and a polynomial")
            .help(EXAMPLE)
    }

    fn whole(&mut self, id: Id) -> Option<Result<Poly>> {
        let is_fixed = !self.graph()[id].indices.contains(&self.index);
        is_fixed.then(|| self.pass.number(id).map(Poly::constant))
    }

    fn number(&mut self, value: &Rat) -> Result<Poly> {
        Ok(Poly::constant(value.clone()))
    }

    fn add(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        Ok(a + b)
    }

    fn mul(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.pass.meter().take_steps(1)?;
        let mut product = self.pass.budget.product(a, b, usize::MAX)?;
        if let Some(modulus) = self.modulus {
            product = product.div_rem(modulus).1;
        }
        if product.degree() > MAX_DEGREE {
            Err(Error::fixed_limit("the degree of a polynomial in `rootsum`", MAX_DEGREE))
        } else {
            Ok(product)
        }
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Poly> {
        if self.graph()[exponent].indices.contains(&self.index) {
            return Err(self.lacks("this power"));
        }
        let mut base = evaluate(self, base)?;
        let exponent = integer(&self.pass.number(exponent)?, "the exponent of a root")?;
        if exponent < 0 {
            let modulus = self.modulus.ok_or_else(|| self.lacks("a quotient"))?;
            base = base.inverse_mod(modulus).ok_or(SeriesError::DivisionByZero)?;
        }
        natural_power(self, &base, exponent.unsigned_abs())
    }

    fn index(&mut self, _: Index) -> Result<Poly> {
        self.mul(&Poly::x(), &Poly::one())
    }
}
