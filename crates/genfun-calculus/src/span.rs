//! Linear relations among sparse vectors of expressions, found one vector at a time.

use genfun_algebra::Combination;
use genfun_expr::{Error, Result};
use genfun_series::{Meter, Truth};
use genfun_symbolic::{Kernel, Monomial, Symbolic};

/// An entry with more bits than this ends the search.
const MAX_BITS: u64 = 1 << 21;

pub(crate) type Vector<K> = Combination<K, Symbolic>;

/// A combination of the vectors so far that is 1 at its pivot, and 0 at the pivots before it.
struct Row<K> {
    pivot: K,
    vector: Vector<K>,
    weights: Vector<usize>,
}

/// The vectors so far, in echelon form.
pub(crate) struct Span<'m, K> {
    rows: Vec<Row<K>>,
    count: usize,
    meter: &'m Meter,
}

impl<'m, K: Ord + Clone> Span<'m, K> {
    pub fn new(meter: &'m Meter) -> Self {
        Span { rows: Vec::new(), count: 0, meter }
    }

    fn add_multiple<L: Ord + Clone>(
        &self,
        sum: &mut Vector<L>,
        other: &Vector<L>,
        factor: &Symbolic,
    ) -> Result<()> {
        for (key, entry) in other.iter() {
            if entry.bits() > MAX_BITS {
                return Err(Error::unsupported("the expressions grow too large"));
            }
            self.meter.spend(entry.product_work(factor))?;
            sum.add_term(key.clone(), entry * factor);
        }
        Ok(())
    }

    /// The key of the shortest entry that is certainly not 0, unless all certainly are.
    fn pivot(vector: &Vector<K>) -> Result<Option<K>> {
        let mut entries: Vec<_> = vector.iter().rev().collect();
        entries.sort_by_key(|entry| entry.1.bits());
        let mut otherwise = Ok(None);
        for (key, entry) in entries {
            match entry.zero_test() {
                Truth::No => return Ok(Some(key.clone())),
                Truth::Unknown => otherwise = Err(Error::undecided("a term cannot be told from 0")),
                Truth::Yes => {}
            }
        }
        otherwise
    }

    /// Adds a vector. If it depends on the earlier ones, this gives the weights under which all add
    /// up to 0. The last of them is 1.
    pub fn push(&mut self, mut vector: Vector<K>) -> Result<Option<Vec<Symbolic>>> {
        let mut weights = Vector::single(self.count, 1.into());
        self.count += 1;
        for row in &self.rows {
            if let Some(factor) = vector.get(&row.pivot).map(|entry| -entry) {
                self.add_multiple(&mut vector, &row.vector, &factor)?;
                self.add_multiple(&mut weights, &row.weights, &factor)?;
                vector.remove(&row.pivot);
            }
        }
        let Some(pivot) = Self::pivot(&vector)? else {
            let weight = |place| weights.remove(&place).unwrap_or_default();
            return Ok(Some((0..self.count).map(weight).collect()));
        };
        let unit = vector.get(&pivot).expect("the pivot is an entry").recip()?;
        let (vector, weights) = (vector.map(|c| c * &unit), weights.map(|c| c * &unit));
        self.rows.push(Row { pivot, vector, weights });
        Ok(None)
    }
}

/// The solutions of a linear problem, as combinations of candidates.
#[derive(Default)]
pub struct Solutions {
    /// A basis of those that go to 0.
    pub homogeneous: Vec<Symbolic>,
    /// One that goes to the target.
    pub particular: Option<Symbolic>,
}

/// Finds the combinations of candidates whose images add up to 0 or to the target. The weights are
/// free of the kernels that vary.
pub fn match_coefficients(
    candidates: &[Symbolic],
    images: &[Symbolic],
    target: &Symbolic,
    varies: &dyn Fn(&Kernel) -> bool,
    meter: &Meter,
) -> Result<Solutions> {
    let all: Vec<Symbolic> = images.iter().cloned().chain([-target]).collect();
    let (mut span, mut solutions) = (Span::<Monomial>::new(meter), Solutions::default());
    for (place, sum) in Symbolic::over_common_denominator(&all).into_iter().enumerate() {
        meter.spend(sum.bits())?;
        let Some(weights) = span.push(sum.collect(varies).into_iter().collect())? else { continue };
        let found = Symbolic::sum_of_products(weights.iter().zip(candidates));
        if place < candidates.len() {
            solutions.homogeneous.push(found);
        } else {
            solutions.particular = Some(found);
        }
    }
    Ok(solutions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::letters::Z;
    use crate::testing::{assert_equal, read};

    #[test]
    fn relations_have_weights_in_the_parameters() {
        let images = ["1/(1-z)", "1/(1-a z)", "1/((1-z)(1-a z))"].map(read);
        let (candidates, meter) = (["p", "r", "s"].map(read), Meter::default());
        let solve = |target| {
            match_coefficients(&candidates, &images, &read(target), &|k| k.has(&Z), &meter).unwrap()
        };
        let found = solve("z/((1-z)(1-a z))");
        assert_equal(&found.homogeneous[0], "s - (p - a r)/(1-a)");
        assert_equal(&found.particular.unwrap(), "(p - r)/(1-a)");
        assert!(solve("z").particular.is_none());
    }
}
