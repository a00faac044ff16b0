//! Simple real roots of functions, by Newton's iteration on intervals.

use super::Ball;

/// The most steps of an iteration on midpoints.
const MAX_STEPS: usize = 100;
/// The most intervals that are looked at in a search.
const MAX_INTERVALS: usize = 1500;
/// How often the stretch that is searched doubles in length.
const REACH: i64 = 24;

/// A function that is known on intervals. Where its slope is bounded it is defined and smooth.
pub trait Smooth {
    /// An interval that holds its values.
    fn value(&self, x: &Ball) -> Ball;
    /// An interval that holds those of its derivative.
    fn slope(&self, x: &Ball) -> Ball;
}

/// An interval that holds all roots in x.
fn newton_step(f: &impl Smooth, x: &Ball) -> Ball {
    let centre = x.centre();
    &centre - f.value(&centre) / f.slope(x)
}

/// A smaller interval for a root that x is known to hold.
pub fn narrowed(f: &impl Smooth, mut x: Ball) -> Ball {
    for _ in 0..MAX_STEPS {
        let next = newton_step(f, &x);
        if next.log2_radius() >= x.log2_radius() - 0.5 {
            break;
        }
        x = next;
    }
    x
}

/// The only root in x, if Newton's step shows that there is just one.
fn only_root(f: &impl Smooth, x: &Ball) -> Option<Ball> {
    let next = newton_step(f, x);
    let is_inside = (&next - x.centre()).magnitude() < x.log2_radius() - 1e-3;
    is_inside.then(|| narrowed(f, next))
}

/// The root to which Newton's iteration leads from a point.
fn root_from(f: &impl Smooth, start: &Ball) -> Option<Ball> {
    let (mut x, prec) = (start.centre(), start.precision() as f64);
    for _ in 0..MAX_STEPS {
        let step = f.value(&x) / f.slope(&x);
        if step.magnitude() == f64::INFINITY {
            return None;
        }
        let spread = step.magnitude().max(x.magnitude() - prec) + 3.0;
        if let Some(root) = only_root(f, &x.widened(spread)) {
            return Some(root);
        }
        x = (x - step).centre();
    }
    None
}

/// Why no root is known to be the nearest.
pub enum Failure {
    /// No simple root was found, or a stretch could not be cleared of roots.
    Unclear,
    /// Two roots may be equally near.
    Tie,
}

/// The real root that is nearest to a point, if it is simple.
///
/// Intervals are taken in the order of their distance from the point. Each is shown to have no
/// root, or one, or is cut in two. The search ends when the next is farther than a known root.
pub fn nearest_root(f: &impl Smooth, near: &Ball) -> Result<Ball, Failure> {
    // An interval has its nearer end, on one side of the point, and the logarithm of its length.
    let scale = near.magnitude().max(0.0).ceil() as i64;
    let mut pending = Vec::new();
    for side in [-1, 1] {
        pending.push((near.like(0), side, scale));
        pending.extend((scale..scale + REACH).map(|size| (near.like(1).doubled(size), side, size)));
    }
    let distance = |root: &Ball| {
        let gap = root - near;
        if gap.to_f64() < 0.0 { -gap } else { gap }
    };
    // A root, and an interval in which it is the only one.
    let mut best: Option<(Ball, Ball)> = None;
    for _ in 0..MAX_INTERVALS {
        pending.sort_by(|a, b| b.0.log2().total_cmp(&a.0.log2()).then(a.2.cmp(&b.2)));
        if let Some((root, _)) = &best {
            let reach = distance(root);
            pending.retain(|interval| !(&interval.0 - &reach).is_positive());
        }
        let Some((end, side, size)) = pending.pop() else {
            let is_in_reach = |root: &Ball| distance(root).magnitude() < (scale + REACH) as f64;
            return best.map(|best| best.0).filter(is_in_reach).ok_or(Failure::Unclear);
        };
        let middle = &end + near.like(1).doubled(size - 1);
        let x = (near + &middle * near.like(side)).widened(size as f64 - 2.0);
        let by_slope = || f.value(&x.centre()) + f.slope(&x) * (&x - x.centre());
        if f.value(&x).is_nonzero() || by_slope().is_nonzero() {
            continue;
        }
        // The interval is enlarged, since the root may be at its end.
        let around = x.widened(size as f64 - 1.0);
        let Some(root) = only_root(f, &around) else {
            if size < scale - near.precision() as i64 / 2 {
                break;
            }
            pending.extend([(end, side, size - 1), (middle, side, size - 1)]);
            continue;
        };
        let is_in =
            |root: &Ball, x: &Ball| (root - x.centre()).magnitude() < x.log2_radius() - 1e-3;
        let is_nearer = match &best {
            Some((known, own)) if is_in(known, &around) || is_in(&root, own) => false,
            Some((known, _)) => (distance(&root) - distance(known))
                .sign()
                .filter(|sign| sign.is_ne())
                .ok_or(Failure::Tie)?
                .is_lt(),
            None => true,
        };
        if is_nearer {
            best = Some((root, around));
        }
    }
    Err(Failure::Unclear)
}

/// `w + log|w| - level`, whose roots are values of Lambert's W.
struct Lambert {
    level: Ball,
}

impl Smooth for Lambert {
    fn value(&self, w: &Ball) -> Ball {
        w + w.log() - &self.level
    }

    fn slope(&self, w: &Ball) -> Ball {
        w.like(1) + w.like(1) / w
    }
}

/// Lambert's W on its principal or its lower branch, away from 0 and from the branch point.
pub fn lambert(is_lower: bool, x: &Ball) -> Ball {
    let (one, level) = (x.like(1), x.log());
    let gap = (x * one.exp() + &one).doubled(1).sqrt();
    let start = match (gap.magnitude() < 0.0, is_lower) {
        (true, true) => -&one - &gap - &gap * &gap / x.like(3),
        (true, false) => -&one + &gap - &gap * &gap / x.like(3),
        (false, false) if x.magnitude() < 1.5 => x / (x + &one),
        _ => &level - level.log(),
    };
    let is_on_branch = |w: &Ball| {
        let side = if is_lower { -w - &one } else { w + &one };
        side.is_positive() && (w * x).is_positive()
    };
    let root = root_from(&Lambert { level }, &start).filter(is_on_branch);
    root.unwrap_or_else(|| Ball::whole_line(x.precision()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::{assert_agree, ball, balls};

    /// `sin(x) - level`.
    struct Sine(Ball);

    impl Smooth for Sine {
        fn value(&self, x: &Ball) -> Ball {
            x.cos_sin().1 - &self.0
        }

        fn slope(&self, x: &Ball) -> Ball {
            x.cos_sin().0
        }
    }

    #[test]
    fn the_nearest_root_is_found_where_plain_newton_would_leap_past_it() {
        for (near, turns) in [("8/5", 1), ("-8/5", -1), ("47/10", 1), ("100", 32)] {
            let root = nearest_root(&Sine(ball("0")), &ball(near)).ok().unwrap();
            assert_agree(&root, &(Ball::pi(400) * root.like(turns)));
        }
    }

    #[test]
    fn a_tie_and_a_double_root_are_refused() {
        let right_angle = Ball::pi(400).doubled(-1);
        assert!(matches!(nearest_root(&Sine(ball("0")), &right_angle), Err(Failure::Tie)));
        assert!(matches!(nearest_root(&Sine(ball("1")), &ball("3/2")), Err(Failure::Unclear)));
    }

    #[test]
    fn lamberts_function_inverts_its_equation_on_both_branches() {
        for w in balls("-300 -3 -101/100 -99/100 -1/2 1/100000 1 2 300") {
            assert_agree(&lambert(w.to_f64() < -1.0, &(&w * w.exp())), &w);
        }
        assert!(
            !lambert(false, &ball("-1")).is_bounded() && !lambert(true, &ball("1")).is_bounded()
        );
    }
}
