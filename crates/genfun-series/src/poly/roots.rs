//! Rational roots, by lifting roots modulo a small prime.

use crate::modular::primes::is_prime;
use crate::{Int, Poly, Rat};

impl Poly {
    /// The distinct rational roots in increasing order; none for a constant.
    pub fn rational_roots(&self) -> Vec<Rat> {
        let mut roots = Vec::new();
        if self.valuation() > 0 {
            roots.push(Rat::zero());
        }
        let f = self.slice(self.valuation()..usize::MAX).squarefree_part();
        match f.degree() {
            0 => {}
            1 => roots.push(-f.coeff(0) / f.coeff(1)),
            _ => roots.extend(lifted_roots(&f)),
        }
        roots.sort();
        roots
    }

    /// The distinct integer roots in increasing order.
    ///
    /// One too large for `i64` is given as `±i64::MAX`, which is no root: it serves only as a
    /// bound that is past every limit.
    pub fn integer_roots(&self) -> Vec<i64> {
        let saturate =
            |r: Rat| r.to_i64().unwrap_or(if r.is_negative() { -i64::MAX } else { i64::MAX });
        self.rational_roots().into_iter().filter(Rat::is_integer).map(saturate).collect()
    }
}

/// Every complex root of a polynomial with whole coefficients is below 2 to this power, by
/// Fujiwara's bound `2 max |a(n-k)/a(n)|^(1/k)`.
fn root_bits(f: &Poly) -> u64 {
    let mut sizes = f.nums().iter().rev().map(Int::bits);
    let leading = sizes.next().unwrap_or(0);
    let of_term = |(size, k): (u64, u64)| (size + 1).saturating_sub(leading).div_ceil(k);
    1 + sizes.zip(1..).map(of_term).max().unwrap_or(0)
}

/// The rational roots of a primitive squarefree `f` with `f(0) != 0`.
///
/// A root times the leading coefficient is an integer of bounded size, so it can be
/// read off its p-adic expansion. Newton's iteration lifts each simple root modulo p that far.
fn lifted_roots(f: &Poly) -> Vec<Rat> {
    let slope = f.derivative();
    let leading = f.leading().num().clone();
    let value_mod = |g: &Poly, x: &Int, m: &Int| {
        g.nums().iter().rev().fold(Int::zero(), |value, c| (value * x + c).div_mod(m).1)
    };
    let simple_roots = |p: u64| {
        let residues = |g: &Poly| g.nums().iter().map(|c| c.residue(p)).collect::<Vec<_>>();
        let at = |g: &[u64], x: u64| g.iter().rev().fold(0, |value, c| (value * x + c) % p);
        let (values, slopes) = (residues(f), residues(&slope));
        let with_inverse = |x: u64| (1..p).find(|y| y * at(&slopes, x) % p == 1).map(|y| (x, y));
        let roots = (0..p).filter(|&x| at(&values, x) == 0);
        roots.map(with_inverse).collect::<Option<Vec<_>>>().map(|roots| (p, roots))
    };
    let mut primes = (3..).filter(|&p| is_prime(p) && leading.residue(p) != 0);
    let (prime, seeds) = primes.find_map(simple_roots).expect("few primes divide the discriminant");
    let bits = leading.bits() + root_bits(f);
    let lift = |(root, inverse): (u64, u64)| {
        let (mut root, mut inverse) = (Int::from(root), Int::from(inverse));
        let mut modulus = Int::from(prime);
        while modulus.bits() <= bits + 2 {
            modulus = &modulus * &modulus;
            root = (&root - value_mod(f, &root, &modulus) * &inverse).div_mod(&modulus).1;
            let product = value_mod(&slope, &root, &modulus) * &inverse;
            inverse = (inverse * (Int::from(2) - product)).div_mod(&modulus).1;
        }
        let half = &modulus >> 1;
        Rat::new((root * &leading + &half).div_mod(&modulus).1 - half, leading.clone())
    };
    let divides_constant =
        |root: &Rat| !root.is_zero() && f.nums()[0].checked_div(root.num()).is_some();
    seeds
        .into_iter()
        .map(lift)
        .filter(|root| divides_constant(root) && f.eval(root).is_zero())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_roots(roots: &[Rat]) -> Poly {
        let factor = |root: &Rat| Poly::from_rats(&[-root, Rat::one()]);
        roots.iter().fold(Poly::one(), |product, root| product * factor(root))
    }

    #[test]
    fn roots_are_found_however_their_sizes_compare_with_the_coefficients() {
        let huge = Rat::from(7).pow(60);
        for roots in [
            (-150..0).map(Rat::from).collect(),
            vec![-&huge, Rat::new(1, 3), huge.clone()],
            vec![Rat::new(-1, 2), huge.recip(), Rat::from(255)],
            vec![Rat::from(-256), Rat::from(256)],
        ] {
            assert_eq!(with_roots(&roots).rational_roots(), roots);
        }
    }
}
