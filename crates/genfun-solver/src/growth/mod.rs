//! Asymptotic expansions of coefficients and of expressions in n.

mod analytic;
mod coefficients;
mod expression;

pub(crate) use coefficients::of_coefficients;
pub(crate) use expression::of_expression;

use crate::sequences::Terms;
use genfun_analytic::{Constant, Expansion, Scale, Wave, expand_sequence};
use genfun_expr::Result;
use genfun_series::Rat;

/// The expansion of a normal form, by Stirling's series and that of each harmonic sum.
fn of_terms(terms: &Terms, depth: usize) -> Result<Expansion> {
    let mut sum = Expansion::default();
    for (factor, sequence) in terms.parts() {
        let rate = Scale::exponential(factor.base.clone().into());
        let mut product = Expansion::term(rate, Wave::One, factor.unit());
        product = product.mul(&expand_sequence(sequence, depth)?)?;
        for (start, &exponent) in &factor.rising {
            let top = Expansion::n().add(&Constant::from(start - Rat::one()).into())?;
            let rising = top.factorial(depth)?.mul(&Constant::gamma(start)?.recip()?.into())?;
            product = product.mul(&rising.pow(&exponent.into(), depth)?)?;
        }
        sum = sum.add(&product)?;
    }
    Ok(sum)
}
