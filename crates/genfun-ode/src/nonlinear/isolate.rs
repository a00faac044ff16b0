//! Solves an equation for a letter, one step at a time.
//!
//! The results are candidates. Where a function has many inverses, the home of the letter picks one.

use super::gather::exponentiated;
use super::inverse::{inverted, lambert_step};
use super::shape::{argument, common_measure, factors, if_possible, letter};
use super::shape::{power_of, value_at_home};
use genfun_expr::Result;
use genfun_series::Elementary::{Cos, Exp, Sin, Tan};
use genfun_series::{Meter, Rat};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// The most steps from an equation to a solution.
const MAX_STEPS: usize = 10;
/// The highest degree of a polynomial that is tested for being a shifted power.
const MAX_DEGREE: i64 = 12;

/// An expression with the letter, and one without it that it equals.
pub(super) type Sides = (Symbolic, Symbolic);

/// Simpler equations that take the place of one.
#[derive(Default)]
pub(super) struct Step {
    pub cases: Vec<Sides>,
    /// Whether no solution is lost, as one is by the choice of a branch. False ones may be gained.
    pub is_complete: bool,
}

impl Step {
    pub fn complete(left: Symbolic, right: Symbolic) -> Step {
        Step { cases: vec![(left, right)], is_complete: true }
    }

    pub fn branch(left: Symbolic, right: Symbolic) -> Step {
        Step { cases: vec![(left, right)], is_complete: false }
    }
}

/// The values of a letter at which an expression may be 0.
pub fn branches(e: &Symbolic, y: &Symbol, meter: &Meter) -> Result<Vec<Symbolic>> {
    let (mut found, mut pending) = (Vec::new(), vec![((e.clone(), Symbolic::default()), 0)]);
    while let Some((sides, depth)) = pending.pop() {
        if sides.0 == letter(y) {
            found.extend((!found.contains(&sides.1)).then_some(sides.1));
        } else if depth < MAX_STEPS {
            let cases = step(&sides, y, meter)?.cases.into_iter().rev();
            pending.extend(cases.map(|case| (case, depth + 1)));
        }
    }
    Ok(found)
}

/// An equation and those that follow from it, each nearer to the letter than the one before.
pub(super) fn consequences(sides: Sides, y: &Symbol, meter: &Meter) -> Result<Vec<Sides>> {
    let mut chain = vec![sides];
    while let Some(last) = chain.last().filter(|own| own.0 != letter(y) && chain.len() < MAX_STEPS)
    {
        match step(last, y, meter)? {
            Step { cases, is_complete: true } if cases.len() == 1 => chain.extend(cases),
            _ => break,
        }
    }
    Ok(chain)
}

fn step((left, right): &Sides, y: &Symbol, meter: &Meter) -> Result<Step> {
    meter.spend(left.product_work(left) + right.bits())?;
    let found = || match inverted(left, right, y)? {
        Some(step) => Ok(step),
        None => by_factors(&(left - right), y),
    };
    Ok(if_possible(found())?.unwrap_or_default())
}

fn by_factors(e: &Symbolic, y: &Symbol) -> Result<Step> {
    if let Some(linear) = e.numerator().as_linear(y).filter(|own| !own.0.is_zero()) {
        return Ok(Step::complete(letter(y), -linear.1.over_as_written(&linear.0)?));
    }
    let never_vanishes = |own: &Symbolic| {
        let is_positive =
            |k: &Kernel| argument(k, Exp).is_some() || matches!(k.kind(), Kind::Power(..));
        own.term_count() == 1 && own.kernels().iter().all(is_positive)
    };
    let mut all = factors(&e.numerator());
    all.retain(|(factor, count)| *count > 0 && factor.has(y) && !never_vanishes(factor));
    match &all[..] {
        [(sum, _)] if sum.term_count() > 1 => of_sum(sum, y),
        _ => {
            let cases = all.into_iter().map(|factor| (factor.0, 0.into())).collect();
            Ok(Step { cases, is_complete: true })
        }
    }
}

/// The first rule that brings an irreducible sum nearer to the letter.
fn of_sum(e: &Symbolic, y: &Symbol) -> Result<Step> {
    type Rule = fn(&Symbolic, &Symbol) -> Result<Option<Step>>;
    const RULES: [Rule; 6] =
        [in_one_kernel, by_exponential, by_logarithm, in_one_angle, lambert_step, by_squaring];
    for rule in RULES {
        if let Some(step) = if_possible(rule(e, y))?.flatten() {
            return Ok(step);
        }
    }
    Ok(Step::default())
}

fn kernels_in(e: &Symbolic, y: &Symbol) -> Vec<Kernel> {
    e.kernels().into_iter().filter(|kernel| kernel.has(y)).collect()
}

fn in_one_kernel(e: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    let [kernel] = &kernels_in(e, y)[..] else { return Ok(None) };
    in_powers_of(e, kernel, &|exponent| Ok(power_of(kernel, exponent.clone())))
}

/// Solves a sum of powers of a kernel that is a shifted power of one of them, as a quadratic is.
fn in_powers_of(
    e: &Symbolic,
    kernel: &Kernel,
    power: &dyn Fn(&Rat) -> Result<Symbolic>,
) -> Result<Option<Step>> {
    let parts = e.collect(|other| other == kernel).into_iter();
    let parts = parts.map(|(mut own, c)| (own.pop().map(|own| own.1).unwrap_or_default(), c));
    let parts = parts.sorted().collect_vec();
    let [(lowest, _), .., (highest, lead)] = &parts[..] else { return Ok(None) };
    let unit = common_measure(parts.iter().map(|part| &part.0 - lowest));
    let (t, lead) = (power(&unit)?, Symbolic::from(1).over_as_written(lead)?);
    let degree = ((highest - lowest) / &unit).to_i64().filter(|own| *own <= MAX_DEGREE);
    let Some(degree) = degree else { return Ok(None) };
    let coefficient = |k: i64| {
        let exponent = lowest + &unit * Rat::from(k);
        parts.iter().find(|part| part.0 == exponent).map(|own| &own.1 * &lead).unwrap_or_default()
    };
    if degree == 1 {
        return Ok(Some(Step::complete(t, -coefficient(0))));
    }
    let shift = coefficient(degree - 1).scale(&Rat::new(1, degree));
    let gap = |k: i64| {
        let expected = shift.pow(&(degree - k).into())?;
        Ok(expected.scale(&Rat::from(degree).binomial(k as u64)) - coefficient(k))
    };
    if !(1..degree - 1).all(|k| gap(k).is_ok_and(|own: Symbolic| own.is_zero())) {
        return Ok(None);
    }
    let value: Result<Symbolic> = gap(0);
    let roots = real_roots(&(&t + &shift), &degree.into(), &value?)?;
    let cases = roots.into_iter().map(|root| (t.clone(), root - &shift)).collect();
    Ok(Some(Step { cases, is_complete: true }))
}

/// The values of a base whose power is given. If the sign of the base at the homes depends on a
/// parameter, its value there stands before the root.
pub(super) fn real_roots(base: &Symbolic, power: &Rat, value: &Symbolic) -> Result<Vec<Symbolic>> {
    if power.num().is_odd() || value.is_zero() {
        return Ok(vec![value.pow(&power.recip())?]);
    }
    let is_open = |own: &Symbolic| own.sign().is_none() && own.zero_test().is_no();
    let has_homes = base.symbols().iter().any(|own| own.has_home())
        && !base.symbols().iter().any(|own| matches!(own, Symbol::Unknown(_)));
    if let Some(start) = value_at_home(base).ok().filter(|own| has_homes && is_open(own))
        && value_at_home(value).is_ok_and(|own| start.pow(power).is_ok_and(|same| same == own))
    {
        return Ok(vec![value.over(&start.pow(power)?)?.pow(&power.recip())? * start]);
    }
    let root = match *power == 2.into() {
        true => value.either_square_root()?,
        false => value.pow(&power.recip())?,
    };
    Ok(if root.is_real() { vec![root.clone(), -root] } else { Vec::new() })
}

fn by_exponential(e: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    let lead = e.collect(|kernel| kernel.has(y)).into_iter().find(|part| !part.0.is_empty());
    let Some((_, lead)) = lead else { return Ok(None) };
    Ok(exponentiated(&e.over(&lead)?, y)?.map(|product| Step::complete(product, 1.into())))
}

/// Takes the logarithm of a product of powers of one base, as `(1 + y) sqrt(1 + y)` is.
fn by_logarithm(e: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    let is_power = |own: &Kernel| {
        let is_general = matches!(own.kind(), Kind::Power(..) | Kind::Radicand(_));
        own.has(y) && (is_general || argument(own, Exp).is_some())
    };
    let terms = e.collect(is_power).into_iter().map(|(own, c)| Symbolic::monomial(own) * c);
    let Some((a, b)) = terms.collect_tuple() else { return Ok(None) };
    let log = (-a.over(&b)?).log()?;
    Ok((kernels_in(&log, y).len() == 1).then(|| Step::complete(log, 0.into())))
}

/// Writes a sum in the cosine and the sine of one angle in the tangent, in one of the two alone,
/// or in the tangent of half the angle.
fn in_one_angle(e: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    let kernels = kernels_in(e, y);
    let angles = kernels.iter().map(|own| argument(own, Cos).or(argument(own, Sin)));
    let Ok(Some(angle)) = angles.dedup().exactly_one() else { return Ok(None) };
    let (t, one) = (Symbolic::parameter("~"), Symbolic::from(1));
    let (above, below) = (&one + &t * &t, &one - &t * &t);
    let (secant, other) = (above.pow(&Rat::new(1, 2))?, below.pow(&Rat::new(1, 2))?);
    let half = angle.scale(&Rat::new(1, 2));
    let choices = [
        (angle.elementary(Tan)?, secant.recip()?, t.over(&secant)?),
        (angle.elementary(Sin)?, other.clone(), t.clone()),
        (angle.elementary(Cos)?, t.clone(), other),
        (half.elementary(Tan)?, below.over(&above)?, t.scale(&2.into()).over(&above)?),
    ];
    let kernel = &t.kernels()[0];
    for (meaning, cos, sin) in choices {
        let mut replace = |own: &Kernel, exponent: &Rat| {
            if argument(own, Cos).is_some() { cos.pow(exponent) } else { sin.pow(exponent) }
        };
        let rewritten = e.rebuild(&|own| own.has(y), &mut replace)?.numerator();
        let sums = factors(&rewritten).into_iter().map(|factor| factor.0);
        let is_telling = |sum: &Symbolic| {
            sum.term_count() > 1 && sum.has(&kernel.symbols()[0]) && !(sum - &above).is_zero()
        };
        if let Ok(sum) = sums.filter(is_telling).exactly_one()
            && kernels_in(&sum, &kernel.symbols()[0]).len() == 1
            && let Some(step) = in_powers_of(&sum, kernel, &|exponent| meaning.pow(exponent))?
        {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

/// Removes a square root, which admits the solutions of the conjugate equation too.
fn by_squaring(e: &Symbolic, y: &Symbol) -> Result<Option<Step>> {
    let norm = e.root_splits(|own| own.has(y)).pop().map(|(a, b)| &a * &a - &b * &b);
    Ok(norm.map(|norm| Step::complete(norm, 0.into())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;
    use genfun_calculus::testing::read;

    /// The values of x near a point at which an expression in x and the parameter a is 0.
    fn solved(point: &str, text: &str) -> Vec<Symbolic> {
        let (x, e) = near(point, text);
        branches(&e, &x, &Meter::default()).unwrap()
    }

    #[test]
    fn each_rule_finds_the_planted_solution() {
        for (point, text, expected) in [
            ("0", "(x+1)^3 - a", "a^(1/3) - 1"),
            ("0", "x^2 - 2*x - a", "1 - sqrt(1+a)"),
            ("0", "exp(2*x) + 2*exp(x) - a", "log(sqrt(1+a) - 1)"),
            ("1", "log(x) - log(1+x) - a", "exp(a)/(1 - exp(a))"),
            ("1", "x + sqrt(1+x^2) - a", "(a - 1/a)/2"),
            ("7", "sin(x) - a*cos(x)", "2*pi + arctan(a)"),
            ("4", "cos(x) - a", "3*pi/2 + arcsin(a)"),
            ("0", "sin(x) - a*(1+cos(x))", "2*arctan(a)"),
            ("0", "x + exp(x) - a", "log(LambertW(exp(a)))"),
            ("1/10", "x*log(x) + 1/5", "-1/(5*LambertW(-1/5, -1))"),
        ] {
            let found = solved(point, text);
            let is_expected = |own: &Symbolic| (own - read(expected)).zero_test().is_yes();
            assert!(found.iter().any(is_expected), "{text}: {}", found.iter().join(", "));
        }
    }

    #[test]
    fn what_has_no_real_or_no_closed_solution_gives_none() {
        assert!(solved("0", "x^2 + 1").is_empty());
        assert!(solved("0", "x + sin(x) - a").is_empty());
    }
}
