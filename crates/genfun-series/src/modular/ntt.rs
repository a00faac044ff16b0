//! Polynomial products modulo a prime, by number-theoretic transforms.

use super::Field;

/// A factor with at most this many coefficients is multiplied term by term.
pub(super) const CLASSICAL_LENGTH: usize = 24;

/// Roots of unity for transforms up to a fixed size.
pub(crate) struct Transform {
    pub(crate) field: Field,
    /// `roots[h + i]` is the i-th power of a root of order `2h`, for each power of two `h`.
    roots: Vec<u64>,
}

impl Transform {
    /// Prepares for products of up to `length` coefficients modulo a transform prime.
    pub(crate) fn new(field: Field, length: usize) -> Transform {
        let size = length.next_power_of_two().max(2);
        let order = field.modulus() - 1;
        let generator =
            (2..).map(|g| field.load(g)).find(|&g| field.pow(g, order / 2) != field.one());
        let root = field.pow(generator.unwrap_or_default(), order / size as u64);
        let mut roots = vec![field.one(); size];
        for i in size / 2 + 1..size {
            roots[i] = field.mul(roots[i - 1], root);
        }
        for i in (1..size / 2).rev() {
            roots[i] = roots[2 * i];
        }
        Transform { field, roots }
    }

    /// The values at the roots of unity, in bit-reversed order.
    fn forward(&self, coefficients: &[u64], size: usize) -> Vec<u64> {
        let field = self.field;
        let mut values = coefficients.to_vec();
        values.resize(size, 0);
        for half in (0..size.ilog2()).rev().map(|level| 1 << level) {
            for block in values.chunks_exact_mut(2 * half) {
                let (low, high) = block.split_at_mut(half);
                for ((a, b), &root) in low.iter_mut().zip(high).zip(&self.roots[half..]) {
                    (*a, *b) = (field.add(*a, *b), field.mul(*a + field.modulus() - *b, root));
                }
            }
        }
        values
    }

    /// Undoes [`Transform::forward`], but for a factor of the size.
    fn backward(&self, values: &mut [u64]) {
        let field = self.field;
        for half in (0..values.len().ilog2()).map(|level| 1 << level) {
            for block in values.chunks_exact_mut(2 * half) {
                let (low, high) = block.split_at_mut(half);
                for ((a, b), &root) in low.iter_mut().zip(high).zip(&self.roots[half..]) {
                    let twisted = field.mul(*b, root);
                    (*a, *b) = (field.add(*a, twisted), field.sub(*a, twisted));
                }
            }
        }
        values[1..].reverse();
    }

    /// The first `len` coefficients of a product, or fewer if it is shorter.
    pub(crate) fn product(&self, a: &[u64], b: &[u64], len: usize) -> Vec<u64> {
        let field = self.field;
        let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
        let full = (a.len() + b.len()).saturating_sub(1);
        if a.len().min(b.len()) <= CLASSICAL_LENGTH {
            let mut product = vec![0; full.min(len)];
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            for (i, &c) in short.iter().enumerate() {
                for (sum, &d) in product[i..].iter_mut().zip(long) {
                    *sum = field.add(*sum, field.mul(c, d));
                }
            }
            return product;
        }
        let size = full.next_power_of_two();
        let scale = field.inv(field.load(size as u64));
        let mut values = self.forward(a, size);
        let others = if std::ptr::eq(a, b) { values.clone() } else { self.forward(b, size) };
        values.iter_mut().zip(others).for_each(|(x, y)| *x = field.mul(field.mul(*x, y), scale));
        self.backward(&mut values);
        values.truncate(full.min(len));
        values
    }
}
