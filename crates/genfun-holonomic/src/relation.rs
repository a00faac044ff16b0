//! The first linear relation among columns of rational numbers, found modulo primes.

use genfun_series::modular::Field;
use genfun_series::modular::primes::transform_primes;
use genfun_series::{Int, Rat};

/// The most primes that a relation's coefficients may need.
const MAX_PRIMES: usize = 64;

/// Weights under which the first columns add up to 0 in every row.
pub(crate) struct Relation {
    /// The last is 1.
    pub weights: Vec<Rat>,
    /// How many of the first rows it takes to single out these weights.
    pub rows_needed: usize,
}

/// The weights and `rows_needed` modulo a prime, by elimination column by column.
fn modular(
    field: &Field,
    mut columns: impl Iterator<Item = Option<Vec<u64>>>,
) -> Option<Option<(Vec<u64>, usize)>> {
    let mut basis: Vec<(usize, Vec<u64>, Vec<u64>)> = Vec::new();
    loop {
        let Some(column) = columns.next() else { return Some(None) };
        let (mut column, mut weights) = (column?, vec![0; basis.len()]);
        weights.push(field.one());
        for (pivot, other, other_weights) in &basis {
            let factor = column[*pivot];
            for (target, source) in [(&mut column, other), (&mut weights, other_weights)] {
                target
                    .iter_mut()
                    .zip(source)
                    .for_each(|(a, b)| *a = field.sub(*a, field.mul(factor, *b)));
            }
        }
        let Some(pivot) = column.iter().position(|&entry| field.value(entry) != 0) else {
            return Some(Some((weights, basis.iter().map(|entry| entry.0 + 1).max().unwrap_or(0))));
        };
        let inverse = field.inv(column[pivot]);
        column.iter_mut().chain(&mut weights).for_each(|entry| *entry = field.mul(*entry, inverse));
        basis.push((pivot, column, weights));
    }
}

/// The fraction with a short numerator and denominator that is `residue` modulo `modulus`.
fn reconstruct(residue: &Int, modulus: &Int) -> Rat {
    let (mut previous, mut current) =
        ((modulus.clone(), Int::zero()), (residue.clone(), Int::one()));
    while 2 * current.0.bits() >= modulus.bits() {
        let (quotient, rest) = previous.0.div_mod(&current.0);
        let next = (rest, &previous.1 - quotient * &current.1);
        previous = std::mem::replace(&mut current, next);
    }
    Rat::new(current.0, current.1)
}

/// The first relation among `count` columns, if it passes `holds`, an exact test.
///
/// `columns` gives the columns modulo a prime, or `None` if a denominator vanishes there.
pub(crate) fn first_relation<I: Iterator<Item = Option<Vec<u64>>>>(
    columns: impl Fn(Field) -> I,
    holds: impl Fn(&[Rat]) -> bool,
) -> Option<Relation> {
    let (mut residues, mut modulus, mut last): (Vec<Int>, Int, Vec<Rat>) =
        (Vec::new(), Int::one(), Vec::new());
    for p in transform_primes().take(MAX_PRIMES) {
        let field = Field::new(p);
        let Some(found) = modular(&field, columns(Field::new(p))) else { continue };
        let (weights, rows_needed) = found?;
        if weights.len() < residues.len() {
            continue;
        } else if weights.len() > residues.len() {
            (residues, modulus) = (vec![Int::zero(); weights.len()], Int::one());
        }
        let inverse = field.inv(field.load_int(&modulus));
        for (residue, weight) in residues.iter_mut().zip(weights) {
            let digit = field.value(field.mul(field.sub(weight, field.load_int(residue)), inverse));
            residue.add_mul(&modulus, &digit.into());
        }
        modulus *= &p.into();
        let weights: Vec<Rat> =
            residues.iter().map(|residue| reconstruct(residue, &modulus)).collect();
        if weights == last {
            return holds(&weights).then_some(Relation { weights, rows_needed });
        }
        last = weights;
    }
    None
}
