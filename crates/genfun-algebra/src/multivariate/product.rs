//! Sums of products, accumulated in place under exponents that are packed into one word.

use super::{Exponents, Multivariate, difference, sum};
use genfun_series::Int;
use std::collections::HashMap;

/// A table with a slot for every monomial is used if it has at most this many for each product.
const SLOTS_PER_PRODUCT: usize = 4;

/// Numbers the monomials between two bounds, in lexicographic order.
struct Packing {
    lowest: Exponents,
    /// What one more in each exponent adds to the number.
    strides: Vec<i64>,
    count: i64,
}

impl Packing {
    /// The packing that holds all products, unless the numbers would overflow.
    fn new(pairs: &[(&Multivariate, &Multivariate)]) -> Option<Packing> {
        let corners = pairs
            .iter()
            .flat_map(|(a, b)| [sum(&a.lowest(), &b.lowest()), sum(&a.highest(), &b.highest())]);
        let corners = Multivariate(corners.map(|corner| (corner, Int::one())).collect());
        let lowest = corners.lowest();
        let mut strides = difference(&corners.highest(), &lowest);
        let mut count = 1i64;
        for stride in strides.iter_mut().rev() {
            (*stride, count) = (count, count.checked_mul(*stride + 1)?);
        }
        Some(Packing { lowest, strides, count })
    }

    /// The number of each term, counted from the monomial `origin`.
    fn numbers(&self, p: &Multivariate, origin: &[i64]) -> Vec<i64> {
        let number = |exponents: &[i64]| {
            itertools::izip!(exponents, origin, &self.strides).map(|(e, o, s)| (e - o) * s).sum()
        };
        p.0.iter().map(|term| number(&term.0)).collect()
    }

    fn exponents(&self, mut number: i64) -> Exponents {
        let digit = |(stride, lowest): (&i64, &i64)| {
            let exponent = lowest + number / stride;
            number %= stride;
            exponent
        };
        self.strides.iter().zip(&self.lowest).map(digit).collect()
    }

    /// Hands the number of each product of two terms to `add`, with their coefficients.
    fn multiply(&self, a: &Multivariate, b: &Multivariate, mut add: impl FnMut(i64, &Int, &Int)) {
        let origin = a.lowest();
        let left = self.numbers(a, &origin);
        let right = self.numbers(b, &difference(&self.lowest, &origin));
        for (i, (_, x)) in left.iter().zip(&a.0) {
            genfun_series::checkpoint();
            right.iter().zip(&b.0).for_each(|(j, (_, y))| add(i + j, x, y));
        }
    }
}

impl Multivariate {
    /// The product. Takes one product of integers for each pair of terms.
    pub fn times(&self, other: &Self) -> Self {
        Multivariate::sum_of_products(&[(self, other)])
    }

    /// The sum of the products of pairs, none of which has a 0 in it.
    pub fn sum_of_products(pairs: &[(&Self, &Self)]) -> Self {
        genfun_series::checkpoint();
        let products: usize = pairs.iter().map(|(a, b)| a.0.len() * b.0.len()).sum();
        // The products with a single term are in order already.
        let is_shift = matches!(pairs, [(a, b)] if a.0.len().min(b.0.len()) == 1);
        let Some(packing) = (!is_shift).then(|| Packing::new(pairs)).flatten() else {
            let terms = pairs.iter().flat_map(|(a, b)| itertools::iproduct!(&a.0, &b.0));
            return Multivariate::new(terms.map(|(a, b)| (sum(&a.0, &b.0), &a.1 * &b.1)));
        };
        let slots: Vec<(i64, Int)> = if packing.count as usize <= SLOTS_PER_PRODUCT * products {
            let mut table = vec![Int::zero(); packing.count as usize];
            for (a, b) in pairs {
                packing.multiply(a, b, |number, x, y| table[number as usize].add_mul(x, y));
            }
            (0..packing.count).rev().zip(table.into_iter().rev()).collect()
        } else {
            let mut table = HashMap::<i64, Int>::new();
            for (a, b) in pairs {
                packing
                    .multiply(a, b, |number, x, y| table.entry(number).or_default().add_mul(x, y));
            }
            table.into_iter().collect()
        };
        let filled = slots.into_iter().filter(|slot| !slot.1.is_zero());
        Multivariate::new(filled.map(|(number, c)| (packing.exponents(number), c)))
    }
}
