//! The first linear relation among columns of rational numbers, found modulo primes.

use genfun_algebra::{Dependence, Residue, first_dependence};
use genfun_series::modular::Field;
use genfun_series::modular::primes::transform_primes;
use genfun_series::{Int, Rat};

/// The most primes that a relation's coefficients may need.
const MAX_PRIMES: usize = 64;

/// The prime divides a denominator.
struct BadPrime;

/// The first dependence modulo a prime.
fn modular(
    field: &Field,
    columns: impl Iterator<Item = Option<Vec<u64>>>,
) -> Result<Option<Dependence<Residue<'_>>>, BadPrime> {
    let load = |word| Residue::new(field, word);
    let columns = columns.map(|column| Ok(column.ok_or(BadPrime)?.into_iter().map(load).collect()));
    let found = itertools::process_results(columns, |columns| {
        first_dependence(&load(field.one()), columns)
    })?;
    Ok(found.expect("residues have an exact zero test"))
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

/// The first relation among the columns, if it passes `holds`, an exact test.
///
/// `columns` gives the columns modulo a prime, or `None` if a denominator vanishes there.
pub(crate) fn first_relation<I: Iterator<Item = Option<Vec<u64>>>>(
    columns: impl Fn(Field) -> I,
    holds: impl Fn(&[Rat]) -> bool,
) -> Option<Dependence<Rat>> {
    let (mut residues, mut modulus, mut last): (Vec<Int>, Int, Vec<Rat>) =
        (Vec::new(), Int::one(), Vec::new());
    for p in transform_primes().take(MAX_PRIMES) {
        let field = Field::new(p);
        let Ok(found) = modular(&field, columns(field)) else { continue };
        // Columns that are independent modulo a prime are independent.
        let Dependence { weights, rows_needed } = found?;
        // A relation that is shorter than another prime's holds by accident.
        if weights.len() < residues.len() {
            continue;
        } else if weights.len() > residues.len() {
            (residues, modulus) = (vec![Int::zero(); weights.len()], Int::one());
        }
        let inverse = field.inv(field.load_int(&modulus));
        for (residue, weight) in residues.iter_mut().zip(weights) {
            let error = field.sub(weight.word(), field.load_int(residue));
            let digit = field.value(field.mul(error, inverse));
            residue.add_mul(&modulus, &digit.into());
        }
        modulus *= &p.into();
        let weights: Vec<Rat> =
            residues.iter().map(|residue| reconstruct(residue, &modulus)).collect();
        if weights == last {
            return holds(&weights).then_some(Dependence { weights, rows_needed });
        }
        last = weights;
    }
    None
}
