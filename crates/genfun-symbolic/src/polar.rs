//! Writes `cos(x) + I sin(x)` as `exp(I x)` beside functions that are not real.

use crate::{Kernel, Kind, Symbolic};
use genfun_series::{Elementary, Rat};
use itertools::Itertools;

/// The highest power of a sine or a cosine that is rewritten.
const MAX_POWER: i64 = 4;

/// A sum in the exponentials of one angle, by Euler's formula.
fn in_exponentials(sum: &Symbolic, angle: &Symbolic) -> Option<Symbolic> {
    let turn = Kernel::new(Kind::Elementary(Elementary::Exp, angle * Symbolic::imaginary()));
    let [up, down] = [1, -1].map(|power| Symbolic::monomial(vec![(turn.clone(), power.into())]));
    let is_wave = |kernel: &Kernel| kernel.as_wave().is_some_and(|wave| wave.1 == *angle);
    let mut rewritten = |kernel: &Kernel, exponent: &Rat| {
        let Some(count @ 0..=MAX_POWER) = exponent.to_i64() else {
            return Ok(Symbolic::monomial(vec![(kernel.clone(), exponent.clone())]));
        };
        let twice = match kernel.as_wave() {
            Some((Elementary::Cos, _)) => &up + &down,
            _ => (&down - &up) * Symbolic::imaginary(),
        };
        Ok(twice.scale(&Rat::new(1, 2)).natural_power(count as u64))
    };
    Symbolic::rebuild_sum(sum.num(), &is_wave, &mut rewritten).ok()
}

/// A sum with an opaque kernel, in the exponentials of those angles that shorten it.
fn shortened(sum: Symbolic) -> Symbolic {
    if !sum.num().kernels().any(Kernel::is_opaque) {
        return sum;
    }
    let angles = sum.num().kernels().filter_map(|kernel| Some(kernel.as_wave()?.1));
    angles.sorted().dedup().fold(sum, |sum, angle| {
        in_exponentials(&sum, &angle)
            .filter(|new| new.term_count() < sum.term_count())
            .unwrap_or(sum)
    })
}

impl Symbolic {
    /// The expression as it is printed. Its exponentials are not in normal form.
    pub(crate) fn in_polar_form(&self) -> Symbolic {
        if !self.kernels().iter().any(Kernel::is_opaque) {
            return self.clone();
        }
        let below =
            self.denominators().map(|(sum, count)| shortened(sum).flipped().natural_power(count));
        shortened(self.numerator()) * below.product::<Symbolic>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Symbol;
    use genfun_expr::Special;

    #[test]
    fn only_a_turn_beside_an_opaque_function_is_an_exponential() {
        let z = Symbolic::symbol(&Symbol::Variable);
        let turned = &z * Symbolic::imaginary();
        let f = Symbolic::special(Special::Hypergeometric(0), &[2.into(), turned.clone()]).unwrap();
        let (turn, cos) = (turned.exp().unwrap(), z.cos_sin().unwrap().0);
        assert_eq!((&f * &turn).to_string(), "hypergeom([], [2], I*z)*exp(I*z)");
        assert!((f * cos).to_string().contains("cos(z)") && turn.to_string().contains("cos(z)"));
    }
}
