//! Between integers and their residues modulo many primes.

use super::Field;
use crate::Int;

/// The residues of many integers, with the powers of `2^64` tabulated once for the prime.
pub(crate) fn residues(field: &Field, values: &[(bool, Vec<u64>)]) -> Vec<u64> {
    let longest = values.iter().map(|(_, limbs)| limbs.len()).max().unwrap_or(0);
    let first = field.load(field.one());
    let powers: Vec<u64> =
        std::iter::successors(Some(first), |&x| Some(field.load(x))).take(longest).collect();
    let signed = |(negative, limbs): &(bool, Vec<u64>)| {
        let magnitude = field.dot(limbs, &powers);
        if *negative { field.neg(magnitude) } else { magnitude }
    };
    values.iter().map(signed).collect()
}

/// Products of the halves, quarters and so on of a list of primes.
enum Tree {
    Prime(Int),
    Pair(Int, Box<[Tree; 2]>),
}

impl Tree {
    fn new(fields: &[Field]) -> Tree {
        if let [field] = fields {
            return Tree::Prime(field.modulus().into());
        }
        let (left, right) = fields.split_at(fields.len() / 2);
        let halves = [Tree::new(left), Tree::new(right)];
        Tree::Pair(halves[0].product() * halves[1].product(), Box::new(halves))
    }

    fn product(&self) -> &Int {
        let (Tree::Prime(product) | Tree::Pair(product, _)) = self;
        product
    }

    /// The sum of each weight times the product of the other primes.
    fn combine(&self, weights: &[u64]) -> Int {
        let Tree::Pair(_, halves) = self else { return weights[0].into() };
        let (left, right) = weights.split_at(weights.len() / 2);
        let mut sum = halves[0].combine(left) * halves[1].product();
        sum.add_mul(&halves[1].combine(right), halves[0].product());
        sum
    }
}

/// Recovers integers of absolute value below half the product of some primes.
pub(crate) struct Remainders<'a> {
    fields: &'a [Field],
    tree: Tree,
    inverse_cofactors: Vec<u64>,
}

impl<'a> Remainders<'a> {
    pub(crate) fn new(fields: &'a [Field]) -> Remainders<'a> {
        let inverse = |field: &Field| {
            let others = fields.iter().map(Field::modulus).filter(|&q| q != field.modulus());
            field.inv(others.fold(field.one(), |product, q| field.mul(product, field.load(q))))
        };
        Remainders {
            fields,
            tree: Tree::new(fields),
            inverse_cofactors: fields.iter().map(inverse).collect(),
        }
    }

    /// The integer that stands for `element(i)` in the i-th field.
    pub(crate) fn recover(&self, element: impl Fn(usize) -> u64) -> Int {
        let weight = |(i, field): (usize, &Field)| {
            field.value(field.mul(element(i), self.inverse_cofactors[i]))
        };
        let weights: Vec<u64> = self.fields.iter().enumerate().map(weight).collect();
        if weights.iter().all(|&w| w == 0) {
            return Int::zero();
        }
        let half = self.tree.product() >> 1;
        (self.tree.combine(&weights) + &half).div_mod(self.tree.product()).1 - half
    }
}
