//! Expansions of an expression for large n, with its parameters fixed.
//!
//! Whether `a^n` or `n^a` is large depends on a. So an expansion is a sum of families, each a rate
//! such as `a^n n^b` times a series in `z = 1/n` with an error term of its own.

use crate::letters::{N, Z, int, is_function, jet, n, z};
use crate::polynomials::factorial;
use genfun_analytic::{Constant, bernoulli};
use genfun_expr::graph::Discrete;
use genfun_expr::{Cause, Error, Result, Special};
use genfun_series::{Elementary, Meter, Rat};
use genfun_symbolic::{Kernel, Kind, Monomial, Puiseux, Symbol, Symbolic, Window};
use std::collections::BTreeMap;

/// The orders that are shown by default where "through the constant term" would show too few.
const DEFAULT_ORDERS: i64 = 4;
/// The orders that are computed in turn, until an expansion goes far enough.
const WIDTHS: [usize; 4] = [6, 12, 24, 48];

/// The size `n^power log(n)^logs`. A larger one compares as greater.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    /// The exponent of n.
    pub power: Rat,
    /// The exponent of its logarithm.
    pub logs: i64,
}

impl Size {
    fn power(power: Rat) -> Size {
        Size { power, logs: 0 }
    }

    fn value(&self) -> Result<Symbolic> {
        Ok(n().pow(&self.power)? * n().log()?.pow(&self.logs.into())?)
    }
}

/// An expansion that ends where it was asked to.
#[derive(Default)]
pub struct Truncated {
    /// Each coefficient, with the function of n that it stands before.
    pub terms: Vec<(Symbolic, Symbolic)>,
    /// The sizes of the error terms.
    pub errors: Vec<Symbolic>,
    /// Whether a family has a rate, relative to which its end is taken.
    pub is_relative: bool,
}

/// The series in `z = 1/n` that goes with each rate.
#[derive(Clone, Default)]
pub struct Growth(BTreeMap<Symbolic, Puiseux>);

fn out_of_reach() -> Error {
    Error::unsupported("it has no expansion in powers of n, log(n) and exponentials")
}

fn in_z(value: &Symbolic, window: Window) -> Result<Puiseux> {
    let series = value.series_at(&N, &Puiseux::monomial(int(1), (-1).into()), window);
    series.map_err(|error| if error.cause == Cause::NoSeries { out_of_reach() } else { error })
}

fn in_n(value: &Symbolic) -> Result<Symbolic> {
    value.substitute(&Z, &n().recip()?)
}

/// The slope and the offset of an argument that grows like n.
fn rising_line(x: &Symbolic) -> Result<(Symbolic, Symbolic)> {
    x.as_linear(&N).filter(|line| line.0.sign().is_some_and(|s| s.is_gt())).ok_or_else(out_of_reach)
}

/// Stirling's series for `log Gamma(slope n + b)` (DLMF 5.11.8).
fn log_gamma(slope: &Symbolic, b: &Symbolic, width: usize) -> Result<Puiseux> {
    let (numbers, half) = (bernoulli(width + 2), Rat::new(1, 2));
    let log_x = slope.log()? - z().log()?;
    let two_pi = Symbolic::pi()?.scale(&2.into());
    let constant = (b - Symbolic::from(half.clone())) * &log_x + two_pi.log()?.scale(&half);
    let mut terms = vec![((-1).into(), slope * (log_x - int(1))), (Rat::zero(), constant)];
    for k in 1..=width {
        // Bernoulli's polynomial of degree k + 1 at b, over (k + 1)!.
        let term = |j: usize| {
            Ok((b - int(1)).pow(&j.into())?.scale(&(&numbers[k + 1 - j] / factorial(j))))
        };
        let polynomial = (0..=k + 1).map(term).sum::<Result<Symbolic>>()?;
        let weight = Rat::sign_power(k as i64 + 1) * factorial(k - 1);
        terms.push((k.into(), polynomial.scale(&weight) * slope.pow(&-Rat::from(k))?));
    }
    Ok(Puiseux::new(terms, Some((width + 1).into())))
}

/// The series of `psi(order, x)`, as a derivative of Stirling's in the offset.
fn polygamma(order: u32, x: &Symbolic, width: usize) -> Result<Puiseux> {
    let ((slope, offset), letter) = (rising_line(x)?, Symbol::Unknown(0));
    log_gamma(&slope, &jet(0), width + order as usize)?.map(|c| {
        let derivative = (0..=order).try_fold(c.clone(), |c, _| c.derivative(&letter))?;
        derivative.substitute(&letter, &offset)
    })
}

/// The series of `H(x, order)`.
fn harmonic(order: u32, x: &Symbolic, width: usize) -> Result<Puiseux> {
    let limit = match order {
        1 => Symbolic::constant(&Constant::euler())?,
        _ => Symbolic::discrete(Discrete::Zeta, &[order.into()])?,
    };
    let weight = Rat::sign_power(i64::from(order) + 1) / factorial(order as usize - 1);
    let tail = polygamma(order - 1, &(x + int(1)), width)?.scale(&weight.into());
    Ok(tail.add(&Puiseux::constant(limit)))
}

/// The rate and the series of a product of functions of n.
fn of_monomial(monomial: Monomial, window: Window) -> Result<(Symbolic, Puiseux)> {
    let (mut rate, mut series, mut logarithm) = (int(1), Puiseux::number(1), Puiseux::default());
    for (kernel, exponent) in monomial {
        let (whole, times) =
            (Symbolic::monomial(vec![(kernel.clone(), exponent.clone())]), exponent.into());
        let mut add_logarithm = |own: Puiseux| logarithm = logarithm.add(&own.scale(&times));
        let mut multiply = |own: Puiseux| own.mul(&series, window).map(|product| series = product);
        match kernel.kind() {
            Kind::Power(base, x) if !base.has(&N) && x.as_linear(&N).is_some() => {
                rate = rate * whole
            }
            Kind::Elementary(Elementary::Sin | Elementary::Cos, x) if x.as_linear(&N).is_some() => {
                rate = rate * whole;
            }
            Kind::Power(base, x) if x.has(&N) => {
                add_logarithm(in_z(base, window)?.log(window)?.mul(&in_z(x, window)?, window)?);
            }
            Kind::Elementary(Elementary::Exp, x) => add_logarithm(in_z(x, window)?),
            Kind::Special(Special::Gamma, x) => {
                let (slope, offset) = rising_line(&x[0])?;
                add_logarithm(log_gamma(&slope, &offset, window.width)?);
            }
            Kind::Special(Special::Polygamma(order), x) => {
                multiply(polygamma(*order, &x[0], window.width)?.power(&times, window)?)?;
            }
            Kind::Harmonic(word, x) if let [order @ (1..)] = word[..] => {
                multiply(harmonic(order as u32, x, window.width)?.power(&times, window)?)?;
            }
            _ => multiply(in_z(&whole, window)?)?,
        }
    }
    let large = logarithm.truncate(&Rat::zero()).known_part();
    for (power, c) in large.terms() {
        rate = rate * in_n(&(c * z().pow(power)?))?.exp()?;
    }
    Ok((rate, series.mul(&logarithm.sub(&large).exp(window)?, window)?))
}

/// The coefficient of each size in a series that is not shown to be 0, the largest size first.
fn by_size(series: &Puiseux) -> Result<Vec<(Size, Symbolic)>> {
    let (mut terms, log) = (Vec::new(), z().log()?.kernels().remove(0));
    for (power, whole) in series.terms() {
        for (logs, c) in whole.collect(|kernel| *kernel == log) {
            let logs = logs.first().map_or(Some(0), |own| own.1.to_i64());
            let logs = logs.filter(|_| !c.has(&Z)).ok_or_else(out_of_reach)?;
            if !c.zero_test().is_yes() {
                terms.push((Size { power: -power, logs }, c.scale(&Rat::sign_power(logs))));
            }
        }
    }
    terms.sort_by(|a, b| b.0.cmp(&a.0));
    Ok(terms)
}

fn without_sign(rate: &Symbolic) -> Result<Symbolic> {
    let is_sign =
        |kernel: &Kernel| matches!(kernel.kind(), Kind::Power(base, _) if base.is_number(-1));
    rate.rebuild(&is_sign, &mut |_, _| Ok(int(1)))
}

/// The size from which terms are left out by default: that below the constant, or a few orders down.
fn default_end(lead: &Size, has_rate: bool) -> Rat {
    let few_orders = &lead.power - Rat::from(DEFAULT_ORDERS - 1);
    let is_whole = lead.power.is_integer() && !lead.power.is_negative();
    if !has_rate && (is_whole || few_orders.is_positive()) { Rat::zero() } else { few_orders }
}

impl Growth {
    /// The expansion of an expression in n, to as many orders as the window has.
    pub fn of(value: &Symbolic, window: Window) -> Result<Growth> {
        let mut growth = Growth::default();
        for (monomial, c) in value.collect(|kernel| is_function(kernel, &N)) {
            let (rate, series) = of_monomial(monomial, window)?;
            growth.include(&rate, &series.mul(&in_z(&c, window)?, window)?)?;
        }
        Ok(growth)
    }

    /// Adds a rate times a series. A power such as `z^a` in its coefficients joins the rate.
    fn include(&mut self, rate: &Symbolic, series: &Puiseux) -> Result<()> {
        let is_power = |kernel: &Kernel| kernel.has(&Z) && matches!(kernel.kind(), Kind::Power(..));
        let mut families = BTreeMap::<Monomial, Vec<_>>::new();
        for (power, whole) in series.terms() {
            for (factor, c) in whole.collect(is_power) {
                families.entry(factor).or_default().push((power.clone(), c));
            }
        }
        if families.is_empty() && series.precision().is_some() {
            return Err(Error::precision("all terms of an expansion cancel"));
        }
        for (factor, terms) in families {
            let own = self.0.entry(rate * in_n(&Symbolic::monomial(factor))?).or_default();
            *own = own.add(&Puiseux::new(terms, series.precision().cloned()));
        }
        Ok(())
    }

    /// Adds an error term of the size of the first term of each family of another expansion.
    pub(crate) fn blur(&mut self, other: &Growth) {
        for (rate, series) in &other.0 {
            if let Some(order) = series.order() {
                let own = self.0.entry(rate.clone()).or_default();
                *own = own.add(&Puiseux::unknown(order.clone()));
            }
        }
    }

    /// The terms that are larger than `to`, unless too few are known.
    fn cut(&self, to: Option<&Size>) -> Result<Option<Truncated>> {
        let mut cut = Truncated::default();
        for (rate, series) in &self.0 {
            let (mut terms, has_rate) = (by_size(series)?, !rate.is_number(1));
            // The terms that are not known may have logarithms, so one order is given up for them.
            let unknown = series.precision().map(|power| Size::power(Rat::one() - power));
            let end = match (to, terms.first()) {
                (Some(to), _) => to.power.clone(),
                (None, Some(lead)) => default_end(&lead.0, has_rate),
                (None, None) => {
                    unknown.as_ref().map_or(Rat::zero(), |size| &size.power + Rat::one())
                }
            };
            let is_kept = |size: &Size| to.map_or(size.power >= end, |to| size > to);
            let omitted = terms.split_off(terms.partition_point(|term| is_kept(&term.0)));
            let error = omitted.into_iter().next().map(|term| term.0).or(unknown);
            if error.as_ref().is_some_and(is_kept) {
                return Ok(None);
            }
            for (size, c) in terms {
                cut.terms.push((c, rate * size.value()?));
            }
            if let Some(error) = error {
                cut.errors.push(without_sign(rate)? * to.unwrap_or(&error).value()?);
                cut.is_relative |= has_rate && to.is_some();
            }
        }
        Ok(Some(cut))
    }

    /// Whether it stays bounded, unless too few terms are known. It fails if that depends on the
    /// values of the parameters.
    fn stays_bounded(&self) -> Result<Option<bool>> {
        let (one, mut answer) = (Size::power(Rat::zero()), Some(true));
        for (rate, series) in &self.0 {
            let lead = by_size(series)?.into_iter().next();
            if lead.is_none() && series.precision().is_none() {
                continue;
            } else if !rate.is_number(1) {
                let message = format!("its size depends on that of {rate}");
                return Err(
                    Error::unsupported(message).help("give the parameters values with --at")
                );
            }
            answer = match lead {
                Some((size, c)) if size > one && c.zero_test().is_no() => Some(false),
                Some((size, _)) if size > one => {
                    return Err(Error::undecided("a coefficient cannot be told from 0"));
                }
                _ => series.knows(&Rat::zero()).then_some(true),
            };
        }
        Ok(answer)
    }
}

/// Expands ever further, until `read` has an answer.
fn deepened<T>(
    meter: &Meter,
    expand: &dyn Fn(Window) -> Result<Growth>,
    read: impl Fn(&Growth) -> Result<Option<T>>,
) -> Result<T> {
    let attempt = |width| match expand(Window::new(width, meter)) {
        Err(error) if error.needs_precision() => None,
        growth => growth.and_then(|growth| read(&growth)).transpose(),
    };
    WIDTHS.into_iter().find_map(attempt).unwrap_or_else(|| {
        let most = WIDTHS.iter().max().expect("there are widths");
        Err(Error::limit(format!("this needs more than {most} orders"))
            .help("ask for less with --to"))
    })
}

/// The terms of an expansion that are not `O(to)`, relative to the rate of each family.
pub fn truncated(
    expand: &dyn Fn(Window) -> Result<Growth>,
    to: Option<&Size>,
    meter: &Meter,
) -> Result<Truncated> {
    deepened(meter, expand, |growth| growth.cut(to))
}

/// Whether an expression in n is `O(1)`.
pub fn is_bounded(value: &Symbolic, meter: &Meter) -> Result<bool> {
    deepened(meter, &|window| Growth::of(value, window), Growth::stays_bounded)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_equal, read};

    fn assert_expansion(text: &str, to: i64, expected: &str, error: &str) {
        let (value, to) = (read(text), Size::power(to.into()));
        let found =
            truncated(&|window| Growth::of(&value, window), Some(&to), &Meter::default()).unwrap();
        assert_equal(&found.terms.iter().map(|(c, factor)| c * factor).sum(), expected);
        assert_equal(&found.errors.into_iter().sum(), error);
    }

    /// Flajolet and Sedgewick, Analytic Combinatorics, Theorem VI.1.
    #[test]
    fn binomials_have_the_standard_scale() {
        let expected = "n^(a-1)/Gamma(a) (1 + a(a-1)/(2n) + a(a-1)(a-2)(3a-1)/(24n^2))";
        assert_expansion("binomial(n+a-1, n)", -4, expected, "n^(a-4)");
    }

    #[test]
    fn factorials_powers_and_harmonic_numbers_are_expanded() {
        assert_expansion(
            "a^n n!",
            -1,
            "sqrt(2 pi n) a^n n^n exp(-n) (1 + 1/(12n))",
            "a^n n^(n-1) exp(-n)",
        );
        assert_expansion("(1 + a/n)^n", -2, "exp(a) (1 - a^2/(2n))", "1/n^2");
        assert_expansion(
            "a H(n) + H(n, 2)",
            -2,
            "a (log(n) + gamma + 1/(2n)) + pi^2/6 - 1/n",
            "1/n^2",
        );
        assert_expansion("n a^n + b^n", -3, "n a^n + b^n", "0");
    }

    #[test]
    fn a_bound_that_depends_on_a_parameter_is_refused() {
        let bounded = |text| is_bounded(&read(text), &Meter::default()).ok();
        assert_eq!(bounded("n (Gamma(n+a)/(Gamma(n) n^a) - 1)"), Some(true));
        assert_eq!(bounded("n^2 (Gamma(n+a)/(Gamma(n) n^a) - 1)"), Some(false));
        assert_eq!(bounded("a log(n)"), Some(false));
        assert_eq!([bounded("a^n"), bounded("n^a")], [None, None]);
    }
}
