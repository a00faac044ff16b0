//! Follows the solution of a linear differential equation along the real axis, by Taylor series.
//!
//! At each point the coefficients obey a recurrence. A step is so short that, by the sizes in that
//! recurrence, the late terms of the series fall like the powers of 1/2. That bounds the tail, and
//! no step can reach a singular point.

use super::{Ball, most_terms};
use itertools::Itertools;

/// The most steps on the way to a point.
pub const MAX_STEPS: u64 = 4000;
/// All steps together may take as many terms as this many single series.
const SERIES_PER_PATH: u64 = 4;
/// The lower powers of n are at most an eighth of the leading one: the binary logarithm of that,
/// and an upper bound on that of 8/7.
const SLACK: (f64, f64) = (-3.0, 0.2);

/// The coefficients of a polynomial, the constant first.
type Polynomial = Vec<Ball>;

/// The equation `sum(coeffs[k] f^(k)) = right`.
pub struct Equation {
    pub coeffs: Vec<Polynomial>,
    pub right: Polynomial,
}

/// An upper bound on the binary logarithm of a sum, from those of its terms.
fn log_of_sum(logs: impl Iterator<Item = f64>) -> f64 {
    let logs = logs.collect_vec();
    let largest = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if !largest.is_finite() {
        return largest;
    }
    largest + logs.iter().map(|log| (log - largest).exp2()).sum::<f64>().log2() + 1e-6
}

/// `p(x + by)`.
fn translated(p: &[Ball], by: &Ball) -> Polynomial {
    let mut p = p.to_vec();
    for low in 0..p.len() {
        for k in (low + 1..p.len()).rev() {
            p[k - 1] = &p[k - 1] + &p[k] * by;
        }
    }
    p
}

/// `p(n) (n - root)`.
fn times_linear(p: Polynomial, root: usize) -> Polynomial {
    let (root, zero) = (p[0].like(root), p[0].like(0));
    let at = |k: usize| p.get(k).unwrap_or(&zero);
    (0..=p.len()).map(|k| at(k.wrapping_sub(1)) - at(k) * &root).collect()
}

/// The recurrence `sum(polys[lag](n) a(n - lag)) = right[n - shift]` of Taylor coefficients.
struct Recurrence {
    polys: Vec<Polynomial>,
    right: Polynomial,
    shift: i64,
    order: usize,
}

impl Recurrence {
    fn at(equation: &Equation, point: &Ball) -> Option<Recurrence> {
        let order = equation.coeffs.len() - 1;
        let terms = equation.coeffs.iter().enumerate().flat_map(|(k, p)| {
            let terms = translated(p, point).into_iter().enumerate();
            terms.map(move |(power, c)| (k, k as i64 - power as i64, c))
        });
        let terms = terms.filter(|term| !term.2.is_exact_zero()).collect_vec();
        let shift = terms.iter().map(|term| term.1).max()?;
        let mut polys = Vec::new();
        for (k, gain, c) in terms {
            let lag = (shift - gain) as usize;
            polys.resize(polys.len().max(lag + 1), vec![point.like(0); order + 1]);
            let falling = (lag..lag + k).fold(vec![c], times_linear);
            polys[lag].iter_mut().zip(falling).for_each(|(sum, c)| *sum += c);
        }
        let right = translated(&equation.right, point);
        polys[0][order].is_nonzero().then_some(Recurrence { polys, right, shift, order })
    }

    /// A bound on the binary logarithm of `p(m)` over the leading term of `polys[0]`, for m >= n.
    fn relative_size(&self, p: &[Ball], n: u64) -> f64 {
        let leading = &self.polys[0][self.order];
        log_of_sum(
            p.iter().enumerate().map(|(k, c)| {
                (c / leading).magnitude() - (self.order - k) as f64 * (n as f64).log2()
            }),
        )
    }

    /// An index, and the binary logarithm of a step with which the terms from that index on are at
    /// most half the largest earlier one, if that is halved for each further place back.
    fn reach(&self, prec: u64) -> Option<(u64, f64)> {
        let least = (prec / 8).max(4 * self.order as u64);
        let indices = std::iter::successors(Some(least), |n| Some(2 * n));
        let start = indices
            .take_while(|&n| n < most_terms(prec))
            .find(|&n| self.relative_size(&self.polys[0][..self.order], n) < SLACK.0)?;
        let sizes = self.polys[1..].iter().map(|p| self.relative_size(p, start) + SLACK.1);
        let sizes = sizes.zip((1u32..).map(f64::from)).collect_vec();
        let longest =
            sizes.iter().map(|(size, lag)| -size / lag).fold(f64::from(1 << 30), f64::min);
        let is_short = |step: &f64| {
            log_of_sum(sizes.iter().map(|(size, lag)| size + lag * (step + 1.0))) <= 0.0
        };
        let step = (1..64).map(|less| longest.floor() - f64::from(less)).find(is_short)?;
        step.is_finite().then_some((start, step))
    }

    /// The first Taylor coefficients one step further on. Each term is paid from `allowance`.
    fn step(&self, known: &[Ball], h: &Ball, start: u64, allowance: &mut u64) -> Option<Vec<Ball>> {
        let powers = || std::iter::successors(Some(h.like(1)), |power| Some(power * h));
        let scaled = |(p, power): (&Polynomial, Ball)| p.iter().map(|c| c * &power).collect_vec();
        let polys = self.polys.iter().zip(powers()).map(scaled).collect_vec();
        let forced = self.right.len() as i64 + self.shift;
        let start = (start as usize).max(known.len()).max(forced.max(0) as usize);
        let mut terms: Vec<Ball> = Vec::new();
        let (mut sums, mut largest) = (vec![h.like(0); self.order.max(1)], f64::NEG_INFINITY);
        let mut power = h.like(1);
        for n in 0usize.. {
            *allowance = allowance.checked_sub(1).filter(|_| largest < f64::INFINITY)?;
            let recent = terms.iter().rev().zip(1..polys.len());
            let next = recent.map(|(term, lag)| term.magnitude() - lag as f64);
            let next = next.fold(f64::NEG_INFINITY, f64::max);
            if n >= start && next <= largest - h.precision() as f64 {
                let coefficient = |((k, sum), power): ((usize, &Ball), Ball)| {
                    sum.widened(next + k as f64 * (n as f64).log2() + 2.0) / power
                };
                return Some(sums.iter().enumerate().zip(powers()).map(coefficient).collect());
            }
            let term = known.get(n).map(|c| c * &power).unwrap_or_else(|| {
                let index = h.like(n);
                let at = |p: &Polynomial| p.iter().rev().fold(h.like(0), |sum, c| sum * &index + c);
                let right = usize::try_from(n as i64 - self.shift).ok();
                let right = right.and_then(|k| self.right.get(k)).map_or(h.like(0), |c| c * &power);
                let earlier = terms.iter().rev().zip(&polys[1..]);
                earlier.fold(right, |sum, (term, p)| sum - term * at(p)) / at(&polys[0])
            });
            let mut weighted = term.clone();
            for (k, sum) in sums.iter_mut().enumerate().take(n + 1) {
                *sum += weighted.clone();
                weighted = weighted * h.like(n - k) / h.like(k + 1);
            }
            if n < start {
                power = power * h;
            }
            largest = largest.max(term.magnitude());
            terms.push(term);
        }
        None
    }
}

impl Equation {
    /// The value at x of the power series that solves the equation and starts with these
    /// coefficients, which fix the others. 0 is an ordinary or a regular singular point.
    pub fn value(&self, first: Vec<Ball>, x: &Ball) -> Ball {
        self.follow(first, x).unwrap_or_else(|| Ball::whole_line(x.precision()))
    }

    fn follow(&self, mut known: Vec<Ball>, x: &Ball) -> Option<Ball> {
        let (mut point, prec) = (x.like(0), x.precision());
        let mut allowance = SERIES_PER_PATH * most_terms(prec);
        for _ in 0..MAX_STEPS {
            let (recurrence, rest) = (Recurrence::at(self, &point)?, x - &point);
            let (start, longest) = recurrence.reach(prec)?;
            if rest.magnitude() <= longest {
                return recurrence.step(&known, &rest, start, &mut allowance)?.into_iter().next();
            }
            let h = x.like(rest.sign()? as i32).doubled(longest as i64);
            known = recurrence.step(&known, &h, start, &mut allowance)?;
            point += h;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(coeffs: &[&[i32]], right: &[i32], first: &[i32], x: i32) -> Ball {
        let ball = |c: &i32| Ball::rational(&(*c).into(), 300);
        let row = |p: &[i32]| p.iter().map(ball).collect_vec();
        let coeffs = coeffs.iter().map(|p| row(p)).collect();
        Equation { coeffs, right: row(right) }.value(row(first), &ball(&x))
    }

    #[test]
    fn solutions_are_followed_past_the_disc_of_convergence() {
        let four = Ball::rational(&4.into(), 300);
        let cases = [
            // log(1 + x), sin(x), and log(1 + x)/x from a singular point.
            (value(&[&[], &[1, 1]], &[1], &[0], 3), four.log()),
            (value(&[&[1], &[], &[1]], &[], &[0, 1], -40), four.like(-40).cos_sin().1),
            (value(&[&[1, 1], &[0, 1, 1]], &[1], &[1], 3), four.log() / four.like(3)),
        ];
        for (found, expected) in cases {
            assert!(!(&found - expected).is_nonzero() && found.accuracy() > 150.0, "{found:?}");
        }
    }

    #[test]
    fn no_step_passes_a_singular_point() {
        assert_eq!(value(&[&[], &[1, 1]], &[1], &[0], -2).magnitude(), f64::INFINITY);
    }
}
