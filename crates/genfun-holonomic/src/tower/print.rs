//! Writes an element in the usual functions.

use super::{Element, Kind, Tower};
use genfun_expr::Expr;
use genfun_series::{Int, Poly, Rat, RatFun};
use itertools::Itertools;
use std::collections::BTreeMap;

/// A denominator that all of several terms have, which is written once, or else 1. It is scaled to
/// start with a positive term and to leave numerators over the integers.
fn shared_denominator(f: &Element) -> RatFun {
    let shared = f.0.values().map(RatFun::den).all_equal_value().ok();
    let Some(den) = shared.filter(|den| f.0.len() > 1 && den.degree() > 0) else {
        return RatFun::one();
    };
    let sign = Int::from(den.coeff(den.valuation()).num().signum());
    let scale = f.0.values().fold(Int::one(), |scale, c| scale.lcm(c.num().den()));
    den.scale(&(sign * scale).into()).into()
}

impl Tower {
    /// The element as an expression, unless it has a generator that only an equation defines.
    pub fn to_expr(&self, f: &Element, variable: &str) -> Option<Expr> {
        let write = |inner: &Element| self.to_expr(inner, variable);
        let mut terms = Vec::new();
        let common = shared_denominator(f);
        for (monomial, c) in &f.0 {
            let mut factors = vec![Expr::factored(&(c * &common), variable)];
            // Polynomials under the same root are written as one.
            let mut radicands = BTreeMap::<&Rat, Poly>::new();
            for (&place, exponent) in monomial {
                factors.push(match self.kind(place) {
                    Kind::Radical(base)
                        if let Some(p) = base.as_rational().as_ref().and_then(RatFun::as_poly) =>
                    {
                        radicands
                            .entry(exponent)
                            .and_modify(|product| *product = &*product * p)
                            .or_insert_with(|| p.clone());
                        continue;
                    }
                    Kind::Radical(base) => write(base)?.pow(exponent.clone()),
                    Kind::Exp(argument) => Expr::call("exp", [write(&argument.scale(exponent))?]),
                    Kind::Sin(argument) => {
                        Expr::call("sin", [write(argument)?]).pow(exponent.clone())
                    }
                    Kind::Cos(argument) => {
                        Expr::call("cos", [write(argument)?]).pow(exponent.clone())
                    }
                    Kind::Log(p) => {
                        Expr::call("log", [Expr::polynomial(p, variable)]).pow(exponent.clone())
                    }
                    Kind::Integral(_) | Kind::Root(_) | Kind::Solution => return None,
                });
            }
            factors.extend(
                radicands
                    .into_iter()
                    .map(|(exponent, p)| Expr::polynomial(&p, variable).pow(exponent.clone())),
            );
            terms.push(Expr::product(factors));
        }
        Some(Expr::product([Expr::sum(terms), Expr::factored(&common.recip(), variable)]))
    }
}
