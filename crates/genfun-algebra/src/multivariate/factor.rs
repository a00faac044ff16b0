//! Factors of a polynomial in several variables, from those of its value at a large integer.

use super::Multivariate;
use genfun_series::{Int, Poly};
use itertools::Itertools;

/// A polynomial with more terms is left whole.
const MAX_TERMS: usize = 600;
/// So is one with a higher degree in some variable.
const MAX_DEGREE: i64 = 130;
/// The most bits, summed over the terms, of a polynomial in one variable that is factored.
const MAX_BITS: u64 = 1 << 17;

fn total_degree(exponents: &[i64]) -> i64 {
    exponents.iter().sum()
}

impl Multivariate {
    /// Primitive factors with their multiplicities, of a primitive polynomial that no variable
    /// divides. Their product is always right. They are irreducible unless the polynomial is
    /// large or a heuristic fails.
    pub fn factors(&self) -> Vec<(Self, usize)> {
        let (mut pending, mut found) = (vec![self.clone()], Vec::new());
        while let Some(p) = pending.pop() {
            match p.pieces() {
                Some(pieces) => pending.extend(pieces),
                None if p.is_constant() => {}
                None => found.push(p),
            }
        }
        found.into_iter().sorted().dedup_with_count().map(|(count, p)| (p, count)).collect()
    }

    /// Two or more polynomials whose product this is.
    fn pieces(&self) -> Option<Vec<Self>> {
        let degrees = self.highest();
        let used = degrees.iter().positions(|&degree| degree > 0).collect_vec();
        let variable = *used.iter().min_by_key(|&&variable| degrees[variable])?;
        if self.0.len() > MAX_TERMS || degrees.iter().any(|&degree| degree > MAX_DEGREE) {
            return None;
        } else if used.len() == 1 {
            return self.univariate_pieces(variable);
        } else if self.0.iter().map(|term| total_degree(&term.0)).all_equal() {
            return self.homogeneous_pieces(variable);
        }
        let divisor =
            self.proper(self.content_in(variable)).or_else(|| match degrees[variable] {
                1 => None,
                _ => self.repeated_part(variable).or_else(|| self.lifted_factor(variable)),
            })?;
        Some(vec![self.checked_div(&divisor)?, divisor])
    }

    /// A divisor, unless it is a constant or the polynomial itself.
    fn proper(&self, divisor: Option<Self>) -> Option<Self> {
        let divisor = divisor?.into_primitive().1;
        (!divisor.is_constant() && divisor != *self).then_some(divisor)
    }

    fn univariate_pieces(&self, variable: usize) -> Option<Vec<Self>> {
        let degree = self.highest()[variable] as usize;
        if degree == 1 || self.height() * degree as u64 > MAX_BITS {
            return None;
        }
        let mut coeffs = vec![Int::zero(); degree + 1];
        self.0.iter().for_each(|(exponents, c)| coeffs[exponents[variable] as usize] = c.clone());
        let term = |(power, c): (usize, &Int)| {
            let mut exponents = vec![0; self.arity()];
            exponents[variable] = power as i64;
            (exponents, c.clone())
        };
        let mut pieces = Vec::new();
        for (factor, count) in Poly::from_ints(coeffs).factors().ok()? {
            let factor = Multivariate::new(factor.nums().iter().enumerate().map(term));
            pieces.extend(std::iter::repeat_n(factor.into_primitive().1, count));
        }
        (pieces.len() > 1).then_some(pieces)
    }

    /// A homogeneous polynomial factors as it does with 1 in the place of a variable.
    fn homogeneous_pieces(&self, variable: usize) -> Option<Vec<Self>> {
        let homogenised = |piece: &Self| {
            let degree = piece.0.iter().map(|term| total_degree(&term.0)).max().unwrap_or(0);
            let filled = piece.map_exponents(|old| {
                let mut exponents = old.to_vec();
                exponents[variable] = degree - total_degree(old);
                exponents
            });
            filled.into_primitive().1
        };
        let pieces = self.at(variable, &Int::one()).into_primitive().1.pieces()?;
        Some(pieces.iter().map(homogenised).collect())
    }

    /// The gcd of the coefficients of the powers of a variable.
    fn content_in(&self, variable: usize) -> Option<Self> {
        let without_variable = |(exponents, c): &(Vec<i64>, Int)| {
            let mut others = exponents.clone();
            (std::mem::take(&mut others[variable]), (others, c.clone()))
        };
        let by_power = self.0.iter().map(without_variable).into_group_map();
        let coefficients = by_power.into_values().map(Multivariate::new);
        let mut shortest_first = coefficients.sorted_by(|a, b| (a.0.len(), a).cmp(&(b.0.len(), b)));
        shortest_first.try_fold(Multivariate::default(), |common, c| common.gcd(&c))
    }

    fn repeated_part(&self, variable: usize) -> Option<Self> {
        self.proper(self.gcd(&self.derivative(variable)))
    }

    /// A factor of the value at a large integer is, as a rule, the value of a factor. With the
    /// leading coefficient of the whole, its digits are a multiple of that factor.
    fn lifted_factor(&self, variable: usize) -> Option<Self> {
        let point = self.large_point(variable, 8 + total_degree(&self.highest()) as u64)?;
        let value = self.at(variable, &point).without_monomial();
        let leading = &value.0.first()?.1;
        let images = value.clone().into_primitive().1.factors();
        images.iter().filter(|_| images.len() > 1).find_map(|(image, _)| {
            let scaled = image.scaled(&leading.checked_div(&image.0[0].1)?);
            self.proper(self.gcd(&scaled.digits(variable, &point)))
        })
    }
}
