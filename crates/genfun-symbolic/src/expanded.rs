//! Sums of monomials in kernels, whose exponents may be negative and fractional.

use crate::Kernel;
use genfun_algebra::Multivariate;
use genfun_series::{Int, Rat};
use itertools::Itertools;
use num_integer::Integer;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Kernels in order, each with its exponent.
pub type Monomial = Vec<(Kernel, Rat)>;

/// Kernels in order, each with the degree of its root that is a variable of the polynomial.
type Frame = Vec<(Kernel, i64)>;

/// A rational number times a primitive polynomial. Every variable occurs, and no root has a higher
/// degree than it needs, so equal sums are written alike.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Expanded {
    frame: Frame,
    poly: Arc<Multivariate>,
    unit: Rat,
}

/// The least frame that holds these kernels and roots.
fn common_frame<'a>(roots: impl Iterator<Item = (&'a Kernel, i64)>) -> Frame {
    let mut frame = BTreeMap::<&Kernel, i64>::new();
    for (kernel, root) in roots {
        frame.entry(kernel).and_modify(|own| *own = own.lcm(&root)).or_insert(root);
    }
    frame.into_iter().map(|(kernel, root)| (kernel.clone(), root)).collect()
}

fn place(frame: &Frame, kernel: &Kernel) -> usize {
    frame.partition_point(|entry| entry.0 < *kernel)
}

/// The least common denominator.
fn denominator<'a>(numbers: impl Iterator<Item = &'a Rat>) -> Rat {
    numbers.fold(Int::one(), |multiple, number| multiple.lcm(number.den())).into()
}

impl From<Rat> for Expanded {
    fn from(unit: Rat) -> Expanded {
        let poly = Multivariate::constant(i32::from(!unit.is_zero()).into(), 0);
        Expanded { frame: Vec::new(), poly: poly.into(), unit }
    }
}

impl Expanded {
    fn new(frame: Frame, poly: Multivariate, unit: Rat) -> Expanded {
        if poly.is_zero() || unit.is_zero() {
            return Expanded::default();
        }
        let (content, poly) = poly.into_primitive();
        let unit = unit * Rat::from(content);
        let column = |at: usize| poly.terms().iter().map(move |term| term.0[at]);
        let used = (0..frame.len()).filter(|&at| column(at).any(|exponent| exponent != 0));
        let step = |at: usize| match frame[at].1 {
            1 => 1,
            root => column(at).fold(root, |step, exponent| step.gcd(&exponent)),
        };
        let steps = used.map(|at| (at, step(at))).collect_vec();
        if steps.len() == frame.len() && steps.iter().all(|step| step.1 == 1) {
            return Expanded { frame, poly: poly.into(), unit };
        }
        let poly = poly.map_exponents(|old| steps.iter().map(|&(at, by)| old[at] / by).collect());
        let frame = steps.iter().map(|&(at, by)| (frame[at].0.clone(), frame[at].1 / by)).collect();
        Expanded { frame, poly: poly.into(), unit }
    }

    /// The sum of terms whose exponents have short numerators and denominators.
    pub fn from_terms(terms: &[(Monomial, Rat)]) -> Expanded {
        let small = |value: &Int| value.to_i64().expect("an exponent is short");
        let powers = terms.iter().flat_map(|term| &term.0);
        let frame = common_frame(powers.map(|(kernel, power)| (kernel, small(power.den()))));
        let den = denominator(terms.iter().map(|term| &term.1));
        let term = |(monomial, c): &(Monomial, Rat)| {
            let mut exponents = vec![0; frame.len()];
            for (kernel, power) in monomial {
                let at = place(&frame, kernel);
                exponents[at] += small(power.num()) * (frame[at].1 / small(power.den()));
            }
            (exponents, (c * &den).floor())
        };
        let poly = Multivariate::new(terms.iter().map(term));
        Expanded::new(frame, poly, den.recip())
    }

    fn monomial(&self, exponents: &[i64]) -> Monomial {
        let used = self.frame.iter().zip(exponents).filter(|(_, exponent)| **exponent != 0);
        used.map(|((kernel, root), &power)| (kernel.clone(), Rat::new(power, *root))).collect()
    }

    /// The terms, the leading one first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Monomial, Rat)> {
        let terms = self.poly.terms().iter();
        terms.map(|(exponents, c)| (self.monomial(exponents), &self.unit * Rat::from(c.clone())))
    }

    pub fn len(&self) -> usize {
        self.poly.terms().len()
    }

    pub fn is_zero(&self) -> bool {
        self.poly.is_zero()
    }

    /// The content, with the sign of the leading term.
    pub fn unit(&self) -> &Rat {
        &self.unit
    }

    pub fn kernels(&self) -> impl Iterator<Item = &Kernel> {
        self.frame.iter().map(|entry| &entry.0)
    }

    /// Each kernel with its least and its greatest exponent.
    pub fn ranges(&self) -> impl Iterator<Item = (&Kernel, Rat, Rat)> {
        itertools::izip!(&self.frame, self.poly.lowest(), self.poly.highest()).map(
            |((kernel, root), low, high)| (kernel, Rat::new(low, *root), Rat::new(high, *root)),
        )
    }

    /// The degree of the root that is taken of a kernel.
    pub fn root_of(&self, kernel: &Kernel) -> i64 {
        self.frame.iter().find(|entry| entry.0 == *kernel).map_or(1, |entry| entry.1)
    }

    /// About how many bits it takes.
    pub fn bits(&self) -> u64 {
        let per_term = self.poly.height() + 64 * (self.frame.len() as u64 + 6);
        self.len() as u64 * per_term + self.unit.bits()
    }

    /// The largest numerator or denominator of an exponent.
    pub fn largest_exponent(&self) -> i64 {
        let exponents = self.poly.lowest().into_iter().chain(self.poly.highest());
        exponents.chain(self.frame.iter().map(|entry| entry.1)).map(i64::abs).max().unwrap_or(0)
    }

    pub fn scaled(&self, factor: &Rat) -> Expanded {
        if factor.is_zero() {
            return Expanded::default();
        }
        Expanded { unit: &self.unit * factor, ..self.clone() }
    }

    /// The polynomial in the variables of a frame that holds its own.
    fn in_frame(&self, frame: &Frame) -> Cow<'_, Multivariate> {
        if self.frame == *frame {
            return Cow::Borrowed(&self.poly);
        }
        let places = self.kernels().map(|kernel| place(frame, kernel)).collect_vec();
        Cow::Owned(self.poly.map_exponents(|old| {
            let mut exponents = vec![0; frame.len()];
            for ((&at, own), exponent) in places.iter().zip(&self.frame).zip(old) {
                exponents[at] = exponent * (frame[at].1 / own.1);
            }
            exponents
        }))
    }

    fn frame_of<'a>(sums: impl Iterator<Item = &'a Expanded>) -> Frame {
        common_frame(sums.flat_map(|sum| &sum.frame).map(|(kernel, root)| (kernel, *root)))
    }

    /// The sum of the products of pairs, over one denominator.
    pub fn sum_of_products(pairs: &[(&Expanded, &Expanded)]) -> Expanded {
        let pairs = pairs.iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()).collect_vec();
        if let [(a, b)] = pairs[..]
            && let Some((number, other)) =
                [(a, b), (b, a)].into_iter().find(|pair| pair.0.frame.is_empty())
        {
            return other.scaled(&number.unit);
        }
        let frame = Expanded::frame_of(pairs.iter().flat_map(|pair| [pair.0, pair.1]));
        let units = pairs.iter().map(|(a, b)| &a.unit * &b.unit).collect_vec();
        if frame.is_empty() {
            return units.into_iter().sum::<Rat>().into();
        }
        let den = denominator(units.iter());
        let mut operands = Vec::new();
        for (&&(a, b), unit) in pairs.iter().zip(&units) {
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            let weight = den.num().div_exact(unit.den()) * unit.num();
            operands.push((short.in_frame(&frame).scaled(&weight), long.in_frame(&frame)));
        }
        let borrowed = operands.iter().map(|(a, b)| (a, b.as_ref())).collect_vec();
        let poly = Multivariate::sum_of_products(&borrowed);
        Expanded::new(frame, poly, den.recip())
    }

    pub fn times(&self, other: &Expanded) -> Expanded {
        Expanded::sum_of_products(&[(self, other)])
    }

    /// The quotient, if it is seen to be such a sum.
    pub fn checked_div(&self, divisor: &Expanded) -> Option<Expanded> {
        if self.len() < 2 || !divisor.kernels().all(|kernel| self.kernels().contains(kernel)) {
            return None;
        }
        let frame = Expanded::frame_of([self, divisor].into_iter());
        let quotient = self.in_frame(&frame).checked_div(&divisor.in_frame(&frame))?;
        Some(Expanded::new(frame, quotient, &self.unit / &divisor.unit))
    }

    /// The highest monomial that divides every term, and the rest without its unit.
    pub fn split_monomial(&self) -> (Monomial, Expanded) {
        let rest = Expanded::new(self.frame.clone(), self.poly.without_monomial(), Rat::one());
        (self.monomial(&self.poly.lowest()), rest)
    }

    /// The factors of a sum that has no unit and no monomial to be split off.
    pub fn factors(&self) -> Vec<(Expanded, usize)> {
        let factor = |poly| Expanded::new(self.frame.clone(), poly, Rat::one());
        self.poly.factors().into_iter().map(|(poly, count)| (factor(poly), count)).collect()
    }

    /// The coefficient of each monomial in the kernels that are chosen.
    pub fn collect(&self, is_chosen: impl Fn(&Kernel) -> bool) -> Vec<(Monomial, Expanded)> {
        let chosen = self.kernels().map(is_chosen).collect_vec();
        let part = |exponents: &[i64], side: bool| {
            let kept = |(&exponent, &own): (&i64, &bool)| if own == side { exponent } else { 0 };
            exponents.iter().zip(&chosen).map(kept).collect_vec()
        };
        let mut groups = BTreeMap::<Vec<i64>, Vec<_>>::new();
        for (exponents, c) in self.poly.terms() {
            let term = (part(exponents, false), c.clone());
            groups.entry(part(exponents, true)).or_default().push(term);
        }
        let group = |(exponents, terms): (Vec<i64>, Vec<_>)| {
            let (frame, unit) = (self.frame.clone(), self.unit.clone());
            (self.monomial(&exponents), Expanded::new(frame, Multivariate::new(terms), unit))
        };
        groups.into_iter().rev().map(group).collect()
    }
}
