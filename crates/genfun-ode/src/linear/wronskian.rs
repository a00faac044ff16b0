//! Wronskians and their minors.

use super::operator::{Basis, Operator, exp_integral};
use crate::check::{derivatives, value_at};
use genfun_calculus::{jet, match_coefficients};
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;
use std::collections::HashMap;

/// The largest determinant, which takes `size 2^size` products.
const MAX_SIZE: usize = 10;
/// Above this size, elimination tells faster whether a determinant is 0.
const MAX_EXPANDED: usize = 6;

/// The determinant of the first rows of some columns.
pub(super) fn determinant(columns: &[Vec<Symbolic>], meter: &Meter) -> Result<Symbolic> {
    if columns.len() > MAX_SIZE {
        return Err(Error::unsupported(format!("a Wronskian has more than {MAX_SIZE} rows")));
    }
    let mut minors = HashMap::from([(Vec::new(), Symbolic::from(1))]);
    for chosen in (0..columns.len()).powerset().skip(1) {
        let (row, mut sum) = (chosen.len() - 1, Symbolic::default());
        for (place, &column) in chosen.iter().enumerate() {
            let minor = &minors[&[&chosen[..place], &chosen[place + 1..]].concat()];
            meter.spend(minor.product_work(&columns[column][row]))?;
            sum += (minor * &columns[column][row]).scale(&Rat::sign_power((row + place) as i64));
        }
        minors.insert(chosen, sum);
    }
    Ok(minors.remove(&(0..columns.len()).collect_vec()).expect("all columns were chosen"))
}

/// For each function, its derivatives below the number of functions.
pub(super) fn columns(functions: &[Symbolic], x: &Symbol) -> Result<Vec<Vec<Symbolic>>> {
    functions.iter().map(|y| derivatives(y, x, functions.len() - 1)).collect()
}

/// Whether elimination finds no relation among some columns.
fn has_full_rank(columns: &[Vec<Symbolic>], meter: &Meter) -> Result<bool> {
    let in_letters =
        |column: &Vec<Symbolic>| column.iter().zip(0..).map(|(c, row)| c * jet(row)).sum();
    let images: Vec<Symbolic> = columns.iter().map(in_letters).collect();
    let is_row = |kernel: &Kernel| matches!(kernel.kind(), Kind::Symbol(Symbol::Unknown(_)));
    Ok(match_coefficients(&images, &images, &0.into(), &is_row, meter)?.homogeneous.is_empty())
}

/// Whether the Wronskian is shown not to be 0: at the home if it has a value there.
pub(super) fn is_independent(functions: &[Symbolic], x: &Symbol, meter: &Meter) -> Result<bool> {
    let columns = columns(functions, x)?;
    let at_home = columns.iter().map(|own| own.iter().map(Symbolic::at_home).collect()).collect();
    let is_nonzero = |columns: &[_]| match columns.len() {
        ..=MAX_EXPANDED => Ok(determinant(columns, meter)?.zero_test().is_no()),
        _ => has_full_rank(columns, meter),
    };
    match at_home {
        Ok::<Vec<Vec<Symbolic>>, _>(values) if is_nonzero(&values)? => Ok(true),
        _ => is_nonzero(&columns),
    }
}

impl Basis {
    /// Its Wronskian, in a short form.
    pub(super) fn short_wronskian(&self, operator: &Operator, meter: &Meter) -> Result<Symbolic> {
        if let Some(known) = &self.wronskian {
            return Ok(known.clone());
        }
        let x = &operator.x;
        let whole = determinant(&columns(&self.functions, x)?, meter)?.trig_simplified()?;
        if whole.term_count() == 1 {
            return Ok(whole);
        }
        // By Abel's identity it is a constant times this.
        let shape = exp_integral(&-&operator.coeffs[operator.order() - 1], x, meter)?;
        let (ratio, home) = (whole.over(&shape)?, x.home().expect("the variable has a home"));
        match value_at(&ratio, x, &home.point, meter) {
            Err(error) if !error.is_interruption() => Ok(whole),
            constant => Ok(constant?.trig_simplified()? * shape),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_calculus::testing::{assert_equal, read};

    #[test]
    fn the_determinant_of_powers_is_the_product_of_the_differences() {
        let column = |letter| (0..3).map(|k| read(letter).pow(&k.into()).unwrap()).collect();
        let found = determinant(&["a", "b", "c"].map(column), &Meter::default()).unwrap();
        assert_equal(&found, "(b - a)*(c - a)*(c - b)");
    }

    #[test]
    fn a_relation_is_seen_among_few_functions_and_among_many() {
        let (x, letter) = crate::testing::near("0", "1 + x");
        for count in [MAX_EXPANDED, MAX_SIZE + 2] {
            let mut all = (0..count).map(|k| letter.pow(&k.into()).unwrap()).collect_vec();
            assert!(is_independent(&all, &x, &Meter::default()).unwrap());
            all[0] = &all[1] - &all[2];
            assert!(!is_independent(&all, &x, &Meter::default()).unwrap());
        }
    }
}
