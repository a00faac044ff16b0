//! Normal forms of expressions in sines and cosines.
//!
//! Arithmetic takes `sin(x)`, `cos(x)` and `sin(2 x)` as unrelated. The forms here apply the
//! addition theorems and `sin^2 + cos^2 = 1`, on request.

use crate::expanded::Expanded;
use crate::{Kernel, Kind, Monomial, Symbolic};
use genfun_algebra::Combination;
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Rat};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The highest multiple of an angle, or power of a sine or cosine, that is written out.
pub(crate) const MAX_MULTIPLE: i64 = 32;
/// An expression with more terms is not simplified.
const MAX_TERMS: usize = 400;

/// The cosine and the sine of an angle.
pub(crate) type Turn = (Symbolic, Symbolic);

/// The addition theorem.
pub(crate) fn added((c, s): &Turn, (cos, sin): &Turn) -> Turn {
    (c * cos - s * sin, s * cos + c * sin)
}

/// The cosine and the sine of a whole multiple of an angle.
pub(crate) fn multiplied((cos, sin): Turn, times: &Rat) -> Result<Turn> {
    let count = times.abs().to_i64().filter(|&count| count <= MAX_MULTIPLE);
    let count = count.ok_or_else(|| Error::unsupported("a multiple of an angle is too high"))?;
    let step = (cos, if times.is_negative() { -sin } else { sin });
    Ok((0..count).fold((1.into(), 0.into()), |turn, _| added(&turn, &step)))
}

impl Kernel {
    /// The function and the angle, if it is a sine or a cosine. Those of rational multiples of pi
    /// count as algebraic numbers instead.
    pub fn as_wave(&self) -> Option<(Elementary, Symbolic)> {
        match self.kind() {
            Kind::Elementary(f @ (Elementary::Sin | Elementary::Cos), x) => Some((*f, x.clone())),
            Kind::Number(atom) => {
                atom.as_wave().and_then(|(f, x)| Some((f, Symbolic::constant(x).ok()?)))
            }
            _ => None,
        }
    }
}

/// A product of natural powers of sines and cosines as a sum, by Euler's formula.
fn wave_product(waves: &Monomial) -> Result<Symbolic> {
    let (mut spectrum, mut sines) = (Combination::single(Symbolic::default(), Rat::one()), 0);
    for (kernel, exponent) in waves {
        let (function, angle) = kernel.as_wave().expect("it is a sine or a cosine");
        let is_sine = i64::from(function == Elementary::Sin);
        let (up, down) = (Rat::new(1, 2), Rat::new(1 - 2 * is_sine, 2));
        for _ in 0..exponent.to_i64().expect("the power is natural") {
            let both =
                |(own, c): (Symbolic, Rat)| [(&own + &angle, &c * &up), (own - &angle, c * &down)];
            spectrum = spectrum.into_iter().flat_map(both).collect();
            sines += is_sine;
        }
    }
    let wave = |(angle, c): (Symbolic, Rat)| {
        let is_turned = angle.num().unit().is_negative();
        let (cos, sin) = if is_turned { -angle } else { angle }.cos_sin()?;
        let wave = if sines % 2 == 0 { cos } else { sin.scale(&Rat::sign_power(is_turned.into())) };
        Ok(wave.scale(&(c * Rat::sign_power(sines / 2))))
    };
    spectrum.into_iter().map(wave).sum()
}

impl Symbolic {
    /// The angles of its sines and cosines.
    pub fn angles(&self) -> Vec<Symbolic> {
        let waves = self.kernels().into_iter().filter_map(|kernel| kernel.as_wave());
        waves.map(|wave| wave.1).sorted().dedup().collect()
    }

    /// The expression with other values for the cosines and sines of angles.
    fn with_turns(&self, turn: &dyn Fn(&Symbolic) -> Result<Option<Turn>>) -> Result<Symbolic> {
        self.rebuild(&|kernel| kernel.as_wave().is_some(), &mut |kernel, exponent| {
            let (function, angle) = kernel.as_wave().expect("it is a sine or a cosine");
            match turn(&angle)? {
                Some((cos, _)) if function == Elementary::Cos => cos.pow(exponent),
                Some((_, sin)) => sin.pow(exponent),
                None => Ok(Symbolic::monomial(vec![(kernel.clone(), exponent.clone())])),
            }
        })
    }

    /// The expression in which the sines and cosines of whole multiples of an angle, with phases
    /// that have none of its letters, are polynomials in those of the angle. Arguments of other
    /// functions stay as they are.
    pub fn in_angle(&self, angle: &Symbolic) -> Result<Symbolic> {
        let (terms, letters) = (angle.terms(), angle.symbols());
        let lead = terms.iter().find(|term| !term.1.is_constant()).or(terms.first());
        let Some((size, lead)) = lead else { return Ok(self.clone()) };
        self.with_turns(&|own| {
            let share = own.terms().into_iter().find(|term| term.1 == *lead);
            let times = share.map(|term| term.0 / size).unwrap_or_default();
            let phase = own - angle.scale(&times);
            let is_apart = !letters.is_empty() && !letters.iter().any(|letter| phase.has(letter));
            if times.is_zero() || !times.is_integer() || !(phase.is_zero() || is_apart) {
                return Ok(None);
            }
            Ok(Some(added(&multiplied(angle.cos_sin()?, &times)?, &phase.cos_sin()?)))
        })
    }

    /// The expression in as few angles as possible, when each is the sum of these parts.
    fn in_base_angles(&self, parts: fn(&Symbolic) -> Vec<(Rat, Symbolic)>) -> Result<Symbolic> {
        let mut steps = BTreeMap::<Symbolic, Rat>::new();
        for (c, direction) in self.angles().iter().flat_map(parts) {
            let step = steps.entry(direction).or_default();
            *step = step.gcd(&c);
        }
        self.with_turns(&|angle| {
            let mut turn: Turn = (1.into(), 0.into());
            for (c, direction) in parts(angle) {
                let step = &steps[&direction];
                turn = added(&turn, &multiplied(direction.scale(step).cos_sin()?, &(c / step))?);
            }
            Ok(Some(turn))
        })
    }

    /// The numerator with its products and natural powers of the chosen sines and cosines written
    /// as sums.
    pub fn product_to_sum(&self, is_chosen: impl Fn(&Kernel) -> bool) -> Result<Symbolic> {
        let is_natural = |power: &(Kernel, Rat)| {
            power.1.to_i64().is_some_and(|count| (1..=MAX_MULTIPLE).contains(&count))
        };
        let groups = self.collect(|kernel| is_chosen(kernel) && kernel.as_wave().is_some());
        let term = |(monomial, c): (Monomial, Symbolic)| {
            let (natural, others): (Monomial, Monomial) =
                monomial.into_iter().partition(is_natural);
            Ok(wave_product(&natural)? * Symbolic::monomial(others) * c)
        };
        groups.into_iter().map(term).sum()
    }

    /// About how long it is to read. An angle counts once, however often it occurs.
    pub fn length(&self) -> usize {
        let of_power = |(kernel, exponent): &(Kernel, Rat)| {
            let arguments = kernel.kind().arguments().into_iter().map(Symbolic::length);
            let inside = if kernel.as_wave().is_some() { 2 } else { arguments.sum() };
            1 + inside + usize::from(!exponent.is_one())
        };
        let of_term = |(monomial, c): (Monomial, Rat)| {
            1 + usize::from(!c.abs().is_one()) + monomial.iter().map(of_power).sum::<usize>()
        };
        let sums = std::iter::once(self.num()).chain(self.divisors().keys());
        let angles = self.angles().into_iter().map(|angle| 1 + angle.length());
        sums.flat_map(Expanded::terms).map(of_term).chain(angles).sum()
    }

    /// The angle of `1 + cos(x)`, `1 + sin(x)` or the like, which is a square in the half angle.
    pub fn half_angle_square(&self) -> Option<Symbolic> {
        let (plain, rest) = self.split_rational();
        let (monomial, _) = rest.as_term().filter(|term| term.1.abs() == plain.abs())?;
        match &monomial[..] {
            [(kernel, exponent)] if exponent.is_one() => Some(kernel.as_wave()?.1),
            _ => None,
        }
    }

    /// The expression in the halves of the angles whose squares it is divided by.
    fn in_half_angles(&self) -> Result<Symbolic> {
        let mut angles = self.denominators().filter_map(|own| own.0.half_angle_square());
        angles.try_fold(self.clone(), |f, angle| f.in_angle(&angle.scale(&Rat::new(1, 2))))
    }

    /// The expression with products written as sums, above and below the line.
    fn in_sums(&self) -> Result<Symbolic> {
        let divisor = |(sum, count): (Symbolic, u64)| {
            Ok(sum.product_to_sum(|_| true)?.flipped().natural_power(count))
        };
        let below = self.denominators().map(divisor).product::<Result<Symbolic>>()?;
        Ok(self.numerator().product_to_sum(|_| true)? * below)
    }

    /// The shortest of the expression and its trigonometric normal forms.
    ///
    /// ```
    /// use genfun_symbolic::Symbolic;
    ///
    /// let (cos, sin) = Symbolic::parameter("a").cos_sin()?;
    /// assert!((&cos * &cos + &sin * &sin).trig_simplified()?.is_number(1));
    /// # Ok::<(), genfun_expr::Error>(())
    /// ```
    pub fn trig_simplified(&self) -> Result<Symbolic> {
        let angles = self.angles();
        let is_plain = angles.len() == 1 && self.as_term().is_some();
        if angles.is_empty() || is_plain || self.term_count() > MAX_TERMS {
            return Ok(self.clone());
        }
        let whole: fn(&Symbolic) -> _ = |angle| {
            let unit = angle.num().unit();
            vec![(unit.clone(), angle.scale(&unit.recip()))]
        };
        // Angles are taken apart only if they have parts in common.
        let parts = angles.iter().flat_map(Symbolic::summands).map(|part| part.1);
        let is_shared =
            parts.filter(|part| !part.is_constant()).sorted().dedup().count() < angles.len();
        let ways = [whole].into_iter().chain(is_shared.then_some(Symbolic::summands as _));
        let expanded = ways.map(|parts| self.in_base_angles(parts));
        let starts =
            [self.clone()].into_iter().chain(self.in_half_angles()).chain(expanded.flatten());
        let starts = starts.dedup();
        let starts = starts.filter(|start| start.term_count() <= MAX_TERMS);
        let reduced = starts.filter_map(|start| start.by_pythagoras().ok());
        let best = reduced.min_by_key(Symbolic::length).unwrap_or_else(|| self.clone());
        let sums = [self, &best].into_iter().dedup().filter_map(|f| f.in_sums().ok());
        Ok([best.clone()].into_iter().chain(sums).min_by_key(Symbolic::length).unwrap_or(best))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn turn(x: &Symbolic, num: i32, den: i32) -> Turn {
        x.scale(&Rat::new(num, den)).cos_sin().unwrap()
    }

    #[test]
    fn the_shortest_form_is_found() {
        let (one, a, b) = (Symbolic::from(1), Symbolic::parameter("a"), Symbolic::parameter("b"));
        let over = |above: &Symbolic, below: &Symbolic| above.over(below).unwrap();
        for x in [&a, &one, &(&a - &one)] {
            let ((c, s), (half_c, half_s)) = (turn(x, 1, 1), turn(x, 1, 2));
            let ((cb, sb), (c2, s2)) = (turn(&b, 1, 1), turn(x, 2, 1));
            for (long, short) in [
                (&c * &c + &s * &s, one.clone()),
                (over(&s, &(&half_c * &half_c)), over(&(&half_s + &half_s), &half_c)),
                (&c * &c2 + &s * &s2, c.clone()),
                (over(&(&s * &s), &(&one + &c)), &one - &c),
                (over(&(&one + &s), &c) - over(&c, &(&one - &s)), 0.into()),
                (&s * &cb + &c * &sb, turn(&(x + &b), 1, 1).1),
            ] {
                let found = long.trig_simplified().unwrap();
                assert!(found == short, "{long} gives {found}");
            }
        }
    }

    #[test]
    fn the_forms_keep_the_value() {
        let x = Symbolic::parameter("a");
        let ((c, s), (c3, s3)) = (turn(&x, 1, 1), turn(&(&x + Symbolic::from(1)), 3, 1));
        let f = &s * &s * &s * &c3 + &c * &c * s3 * &s + &x * &s * &s;
        let (expanded, sum) = (f.in_angle(&x).unwrap(), f.product_to_sum(|_| true).unwrap());
        assert_eq!(expanded.angles(), [3.into(), x].into_iter().sorted().collect_vec());
        assert!(sum.collect(|kernel| kernel.as_wave().is_some()).iter().all(|own| own.0.len() < 2));
        assert!((expanded - &f).zero_test().is_yes() && (sum - f).zero_test().is_yes());
    }
}
