//! Functions as polynomials in generators whose derivatives are known.
//!
//! The derivatives of such a function span a space of finite dimension over the rational
//! functions, and a linear relation among them is its differential equation. Nothing here relies
//! on the generators being independent: a hidden relation only makes the equation longer.

mod dependence;
mod functions;
mod print;

use genfun_algebra::{Additive, Combination};
use genfun_expr::{Error, Result};
use genfun_series::{Budget, Meter, Poly, Rat, RatFun, Series, SeriesError};

/// The number of terms that is kept of each generator's series.
const KEPT_TERMS: usize = 64;
/// The memory for those series, in bytes.
const SERIES_MEMORY: u64 = 1 << 28;
/// The highest degree of a coefficient.
const MAX_DEGREE: usize = 20_000;

/// The exponent of each generator, by its place in the tower.
pub type Monomial = Combination<usize, Rat>;

/// A sum of rational functions times monomials. It is no normal form: `==` compares what is
/// written, and only [`Tower::ode`] with the series decides whether a function is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Element(Combination<Monomial, RatFun>);

/// What a generator is. Each is a Laurent series with rational coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An algebraic function that is 1 at 0. Its exponents lie between 0 and 1.
    Radical(Element),
    /// The exponential of an algebraic function. Its exponents are any rational numbers.
    Exp(Element),
    /// The sine of an algebraic function. Its cosine is the next generator.
    Sin(Element),
    /// The cosine of an algebraic function.
    Cos(Element),
    /// The logarithm of an irreducible polynomial that is 1 at 0.
    Log(Poly),
    /// The integral from 0.
    Integral(Element),
    /// A root of `y^d = sum(c[i] y^i)` with `i < d`.
    Root(Vec<Element>),
    /// A solution of a linear differential equation, or a derivative of one.
    Solution,
}

struct Generator {
    kind: Kind,
    /// The derivative; of a radical or an exponential, the logarithmic derivative.
    slope: Element,
    series: Series,
}

/// The generators that some elements share.
pub struct Tower {
    generators: Vec<Generator>,
    meter: Meter,
}

impl From<RatFun> for Element {
    fn from(f: RatFun) -> Element {
        Element::term(Monomial::default(), f)
    }
}

impl Additive for Element {
    fn plus(&self, other: &Element) -> Element {
        Element(self.0.plus(&other.0))
    }

    fn negated(&self) -> Element {
        Element(self.0.negated())
    }

    fn is_written_zero(&self) -> bool {
        Element::is_written_zero(self)
    }
}

impl Element {
    fn term(monomial: Monomial, coefficient: RatFun) -> Element {
        Element(Combination::single(monomial, coefficient))
    }

    fn generator(place: usize, exponent: Rat) -> Element {
        Element::term(Monomial::single(place, exponent), RatFun::one())
    }

    /// A constant.
    pub fn constant(value: impl Into<Rat>) -> Element {
        RatFun::constant(value.into()).into()
    }

    /// The monomials and their coefficients.
    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &RatFun)> {
        self.0.iter()
    }

    /// Each monomial times its coefficient.
    pub fn summands(&self) -> impl Iterator<Item = Element> {
        self.terms().map(|(monomial, c)| Element::term(monomial.clone(), c.clone()))
    }

    /// Whether there is no term. An element with terms may still be the function 0.
    pub fn is_written_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The rational function, if there is no generator. An element with one may still be rational.
    pub fn as_rational(&self) -> Option<RatFun> {
        self.0
            .keys()
            .all(Monomial::is_empty)
            .then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Rat) -> Element {
        Element(self.0.scaled(factor))
    }
}

fn too_large() -> Error {
    Error::fixed_limit("the degree in a derived differential equation", MAX_DEGREE)
        .help("`genfun series` and `genfun coeff` need none")
}

/// Names the tower in an error that is a limit.
fn limit_of_tower(error: SeriesError) -> Error {
    match error {
        SeriesError::Exhausted(_) => {
            Error::limit("deriving the differential equation takes more work than the limit allows")
                .help("raise the limit, as with --max-work 10; `genfun series` needs no equation")
        }
        error => error.into(),
    }
}

impl Tower {
    /// The number of terms that a solution's series must be given with.
    pub const TERMS: i64 = KEPT_TERMS as i64;

    /// No generators yet, and a meter from whose allowance the work is paid.
    pub fn new(meter: &Meter) -> Self {
        Tower { generators: Vec::new(), meter: meter.clone() }
    }

    /// The budget of the generators' series.
    fn budget(&self) -> Budget<'_> {
        let mut budget = self.meter.budget(KEPT_TERMS);
        budget.bytes = SERIES_MEMORY;
        budget
    }

    /// What the generator at a place is.
    pub fn kind(&self, place: usize) -> &Kind {
        &self.generators[place].kind
    }

    /// The generators in an element, with repetitions.
    pub fn kinds<'a>(&'a self, f: &'a Element) -> impl Iterator<Item = &'a Kind> {
        f.0.keys().flat_map(Monomial::keys).map(|&place| self.kind(place))
    }

    fn is_algebraic(&self, f: &Element) -> bool {
        self.kinds(f).all(|kind| matches!(kind, Kind::Radical(_) | Kind::Root(_)))
    }

    /// Pays for a sum or product of two coefficients.
    fn spend(&self, a: &RatFun, b: &RatFun) -> Result<()> {
        let (degree, words) =
            ((a.degree() + b.degree()) as u64 + 2, (a.height() + b.height()) / 64 + 2);
        let below = (a.den().degree() + b.den().degree()) as u64 + 4;
        if degree > MAX_DEGREE as u64 {
            return Err(too_large());
        }
        let work = degree.saturating_mul(words.saturating_mul(below + words).saturating_add(60));
        self.meter.spend(work).map_err(limit_of_tower)
    }

    fn add_to(&self, sum: &mut Element, other: &Element) -> Result<()> {
        for (monomial, c) in &other.0 {
            self.spend(sum.0.get(monomial).unwrap_or(&RatFun::zero()), c)?;
            sum.0.add_term(monomial.clone(), c.clone());
        }
        Ok(())
    }

    /// The sum.
    pub fn add(&self, a: &Element, b: &Element) -> Result<Element> {
        let mut sum = a.clone();
        self.add_to(&mut sum, b)?;
        Ok(sum)
    }

    /// The difference.
    pub fn sub(&self, a: &Element, b: &Element) -> Result<Element> {
        self.add(a, &b.negated())
    }

    /// The product.
    pub fn mul(&self, a: &Element, b: &Element) -> Result<Element> {
        let mut product = Element::default();
        for ((first, r), (second, s)) in itertools::iproduct!(&a.0, &b.0) {
            self.spend(r, s)?;
            self.add_to(&mut product, &self.reduce(first.plus(second), r * s)?)?;
        }
        Ok(product)
    }

    /// A term, with each exponent brought into its generator's range.
    fn reduce(&self, monomial: Monomial, coefficient: RatFun) -> Result<Element> {
        for (&place, exponent) in monomial.iter().rev() {
            let (taken, value): (Rat, Element) = match self.kind(place) {
                Kind::Radical(base) if !exponent.floor().is_zero() => {
                    (exponent.floor().into(), self.integer_power(base, &exponent.floor().into())?)
                }
                Kind::Sin(_) if *exponent >= 2.into() => (
                    2.into(),
                    self.sub(&Element::constant(1), &Element::generator(place + 1, 2.into()))?,
                ),
                Kind::Root(lower) if *exponent >= lower.len().into() => {
                    let mut terms = lower
                        .iter()
                        .enumerate()
                        .map(|(i, c)| self.mul(c, &Element::generator(place, i.into())));
                    (
                        lower.len().into(),
                        terms.try_fold(Element::default(), |sum, term| self.add(&sum, &term?))?,
                    )
                }
                _ => continue,
            };
            let mut rest = monomial.clone();
            rest.add_term(place, -taken);
            return self.mul(&Element::term(rest, coefficient), &value);
        }
        Ok(Element::term(monomial, coefficient))
    }

    fn integer_power(&self, base: &Element, exponent: &Rat) -> Result<Element> {
        let count = exponent.abs().to_i64().ok_or_else(too_large)? as u64;
        let base = if exponent.is_negative() { &self.inverse(base)? } else { base };
        genfun_series::power(base, count, Element::constant(1), |a, b| self.mul(a, b))
    }

    /// The derivative.
    pub fn derivative(&self, f: &Element) -> Result<Element> {
        let mut sum = Element::default();
        for (monomial, c) in &f.0 {
            self.spend(c, c)?;
            self.add_to(&mut sum, &Element::term(monomial.clone(), c.derivative()))?;
            for (&place, exponent) in monomial {
                let mut rest = monomial.clone();
                if !matches!(self.kind(place), Kind::Radical(_) | Kind::Exp(_)) {
                    rest.add_term(place, -Rat::one());
                }
                self.add_to(
                    &mut sum,
                    &self.mul(
                        &Element::term(rest, c.scale(exponent)),
                        &self.generators[place].slope,
                    )?,
                )?;
            }
        }
        Ok(sum)
    }

    /// The first terms of the series; fewer of them where leading terms cancel.
    pub fn series(&self, f: &Element) -> Result<Series> {
        let (mut sum, budget) = (Series::zero(), self.budget());
        for (monomial, c) in f.terms() {
            let mut term = Series::from_ratfun(c, budget)?;
            for (&place, exponent) in monomial {
                term = term.mul(&self.generators[place].series.pow(exponent, budget)?, budget)?;
            }
            sum = sum.add(&term, budget);
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests;
