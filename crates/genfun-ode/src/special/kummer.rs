//! The confluent hypergeometric equation, in Whittaker's form
//! `t^2 R(t) = t^2/4 - kappa t + (difference^2 - 1)/4`.

use super::factor::Factor;
use super::numbers::{half, hypergeom, int, is_integer, is_pole, looks_negative, square_root};
use super::pair::{Fit, Pair};
use genfun_expr::{Result, Special};
use genfun_symbolic::{Symbol, Symbolic};

const METHOD: &str = "Kummer's equation";

struct Whittaker {
    t: Symbolic,
    kappa: Symbolic,
    /// The difference of the exponents at 0.
    difference: Symbolic,
}

impl Whittaker {
    /// Kummer's a and b for the exponent `(1 + e)/2` (13.14.2).
    fn parameters(&self, e: Symbolic) -> [Symbolic; 2] {
        let b = e + int(1);
        [half(b.clone()) - &self.kappa, b]
    }

    fn decay(&self) -> Factor {
        Factor::exp(-half(self.t.clone()))
    }

    fn series(&self, x: &Symbol) -> Result<Pair> {
        let series = |e: Symbolic| {
            let [a, b] = self.parameters(e);
            hypergeom(&[a], &[b], &self.t)
        };
        Pair::frobenius(
            (METHOD, Fit::Convergent),
            (&self.t, x),
            &self.difference,
            self.decay(),
            series,
        )
    }

    /// M and U for a whole b, if they are independent and U is off its branch cut (13.2.34).
    fn with_second_kind(&self, x: &Symbol) -> Result<Option<Pair>> {
        let (t, [a, b]) = (&self.t, self.parameters(self.difference.clone()));
        if is_pole(&a) || (t.is_real() && looks_negative(t)) {
            return Ok(None);
        }
        let factor = &Factor::power(t, &half(b.clone()), x)? * &self.decay();
        let gamma = |p: &Symbolic| Symbolic::special(Special::Gamma, std::slice::from_ref(p));
        let wronskian = -gamma(&b)?.over(&gamma(&a)?)? * t.power(&-&b)?;
        let second = Symbolic::special(Special::KummerU, &[a.clone(), b.clone(), t.clone()])?;
        Ok(Some(Pair {
            method: METHOD,
            fit: Fit::Continued,
            argument: t.clone(),
            functions: [hypergeom(&[a], &[b], t)?, second],
            factors: [factor.clone(), factor],
            wronskian: (wronskian, Factor::exp(t.clone())),
        }))
    }
}

/// The pairs for the equation in which `f^2 R(f)` has these coefficients.
pub(super) fn pairs(f: &Symbolic, coeffs: &[Symbolic; 3], x: &Symbol) -> Result<Vec<Pair>> {
    let [constant, linear, square] = coeffs;
    let (difference, root) = (square_root(&(int(4) * constant + int(1)))?, square_root(square)?);
    let pair = |sign: i64| {
        let scale = &root * int(2 * sign);
        let (t, kappa) = (&scale * f, -linear.over(&scale)?);
        let equation = Whittaker { t, kappa, difference: difference.clone() };
        match is_integer(&difference) {
            true => equation.with_second_kind(x),
            false => equation.series(x).map(Some),
        }
    };
    // Of two pairs that are equally short, the first is taken.
    let first = if looks_negative(f) { -1 } else { 1 };
    [first, -first].into_iter().filter_map(|sign| pair(sign).transpose()).collect()
}
