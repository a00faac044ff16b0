//! The value of an expansion's terms at one n, for drawing.

use super::{Expansion, Scale, Term, Wave};
use crate::Constant;
use crate::constant::DEFAULT_DIGITS;
use crate::numeric::Estimate;
use genfun_series::Rat;
use std::f64::consts::LOG10_2;

/// The bits with which an angle, or a sum of waves, is evaluated.
const PRECISION: u64 = 192;

impl Wave {
    /// The angle as a float with all its digits, or 0 if there is none.
    fn float_angle(&self) -> Option<f64> {
        let (Wave::Cos(angle) | Wave::Sin(angle)) = self else { return Some(0.0) };
        let ball = angle.ball(PRECISION);
        let (leading, exponent) = ball.to_scaled_float();
        let angle = leading * exponent.exp2();
        (ball.accuracy() > f64::from(f64::MANTISSA_DIGITS) && angle.is_normal()).then_some(angle)
    }

    fn at(&self, n: &Rat) -> Constant {
        match self {
            Wave::One => 1.into(),
            Wave::Sign => Rat::sign_power(n.num().is_odd().into()).into(),
            Wave::Cos(angle) => angle.scale(n).cos_sin().0,
            Wave::Sin(angle) => angle.scale(n).cos_sin().1,
        }
    }
}

impl Scale {
    /// The whole exponent of n.
    fn exponent_at(&self, n: &Rat) -> Rat {
        &self.factorials * n + &self.power
    }

    /// The value, with no power multiplied out. A negative power of `log(1)` has none.
    fn at(&self, n: &Rat) -> Option<Constant> {
        let index = Constant::from(n.clone());
        let logs = index.log().ok()?.pow(&self.logs.into()).ok()?;
        Some(self.base.unexpanded_power(n) * index.unexpanded_power(&self.exponent_at(n)) * logs)
    }
}

/// A term with its constants as floats.
struct FloatTerm<'a> {
    term: &'a Term,
    coefficient: Estimate,
    base: Estimate,
    angle: f64,
}

impl<'a> FloatTerm<'a> {
    fn new(term: &'a Term) -> Option<FloatTerm<'a>> {
        let coefficient = term.coefficient.nonzero_estimate()?;
        let base = term.scale.base.nonzero_estimate()?;
        Some(FloatTerm { term, coefficient, base, angle: term.wave.float_angle()? })
    }

    /// The value, unless a factor may be 0.
    fn at(&self, n: &Rat) -> Option<Estimate> {
        let Term { scale, wave, .. } = self.term;
        let (index, phase) = (Estimate::rational(n), self.angle * n.to_f64());
        let phase_error = 2.0 * f64::EPSILON * phase;
        let wave = match wave {
            Wave::One => Estimate::float(1.0, 0.0),
            Wave::Sign => Estimate::float(if n.num().is_odd() { -1.0 } else { 1.0 }, 0.0),
            Wave::Cos(_) => Estimate::float(phase.cos(), phase_error),
            Wave::Sin(_) => Estimate::float(phase.sin(), phase_error),
        };
        let growth = self.base.pow(n).times(index.pow(&scale.exponent_at(n)));
        let value = self.coefficient.times(wave?).times(growth);
        Some(if scale.logs == 0 {
            value
        } else {
            value.times(index.log()?.pow(&scale.logs.into()))
        })
    }
}

/// The sum as floats, unless it loses digits.
fn float_sum(terms: &[FloatTerm], n: &Rat) -> Option<(f64, f64)> {
    let values: Vec<_> = terms.iter().map(|term| term.at(n)).collect::<Option<_>>()?;
    Estimate::sum(&values).filter(Estimate::is_accurate).map(|sum| (sum.sign, sum.log10))
}

/// The sum as a constant. Waves that cancel are left out, since they would hide smaller terms.
/// There is none if it depends on waves that may or may not cancel.
fn exact_sum(terms: &[&Term], n: &Rat) -> Option<Constant> {
    let mut sum = Constant::default();
    for alike in terms.chunk_by(|a, b| a.scale == b.scale) {
        let rate = alike[0].scale.at(n)?;
        let amplitude: Constant =
            alike.iter().map(|term| &term.coefficient * term.wave.at(n)).sum();
        // The zero test is slow for nameless constants, and seldom decides.
        let is_in_doubt = !amplitude.is_exact() && amplitude.ball(PRECISION).sign().is_none();
        if is_in_doubt {
            let size = (amplitude * rate).ball(PRECISION).magnitude() * LOG10_2;
            if size > sum.nonzero_estimate()?.log10 - DEFAULT_DIGITS as f64 {
                return None;
            }
        } else if !amplitude.zero_test().is_yes() {
            sum += amplitude * rate;
        }
    }
    Some(sum)
}

impl Expansion {
    /// A function that gives the sum of the terms at a positive n, as [`Constant::estimate`] does.
    ///
    /// It takes floats where they are enough, and intervals and the zero test where terms cancel.
    pub fn evaluator(&self) -> impl Fn(i64) -> Option<(f64, f64)> {
        let is_shown = |term: &&Term| !self.rounds_away(term, DEFAULT_DIGITS);
        let terms: Vec<&Term> = self.terms.iter().filter(is_shown).collect();
        let floats: Option<Vec<_>> = terms.iter().map(|term| FloatTerm::new(term)).collect();
        move |n| {
            let n = (n > 0).then(|| Rat::from(n))?;
            let by_floats = floats.as_ref().and_then(|floats| float_sum(floats, &n));
            by_floats.or_else(|| exact_sum(&terms, &n)?.estimate())
        }
    }
}
