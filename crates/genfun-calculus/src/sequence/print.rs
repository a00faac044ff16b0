//! Writes a sequence with factorials and binomials, which have a value at more n and at more values
//! of the parameters than the gamma functions that they are kept as.

use super::{Family, Interlaced, Recurrence};
use crate::letters::{N, int, is_function, n, shifted};
use crate::waves::{Wave, angles, without_squared_sines};
use genfun_expr::{Error, Expr, Result, Special};
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Kind, Monomial, Symbol, Symbolic};
use itertools::Itertools;

/// The most linear factors that one gamma function takes in.
const MAX_TAKEN: usize = 12;
/// The most gamma functions that are joined to one factorial.
const MAX_JOINED: i64 = 12;
/// The shifts k at which a cosine and a sine are joined to one function of `angle (n + k)`.
const WAVE_SHIFTS: [i64; 4] = [1, -1, 2, -2];
/// The letters for the indices of a sum and of a product in it, in the order in which they are tried.
const INDICES: [&str; 5] = ["k", "j", "i", "m", "l"];

fn gamma_argument(kernel: &Kernel) -> Option<&Symbolic> {
    match kernel.kind() {
        Kind::Special(Special::Gamma, arguments) if kernel.has(&N) => arguments.first(),
        _ => None,
    }
}

/// The exponent of a linear factor in an expression.
fn multiplicity(rest: &Symbolic, factor: &Symbolic) -> i64 {
    let (whole, own) = (rest.factored(), factor.factored());
    match (own.sums.first(), own.monomial.first()) {
        (Some(sum), _) => whole.sums.iter().find(|other| other.0 == sum.0).map_or(0, |sum| sum.1),
        (_, Some(power)) => {
            let found = whole.monomial.iter().find(|other| other.0 == power.0);
            found.and_then(|power| power.1.to_i64()).unwrap_or(0)
        }
        _ => 0,
    }
}

fn exponent_of(value: &Symbolic, is_wanted: impl Fn(&Kernel) -> bool) -> Rat {
    let found = value.factored().monomial.into_iter().find(|power| is_wanted(&power.0));
    found.map(|power| power.1).unwrap_or_default()
}

/// What is written for the n of one part of a sequence.
struct Index {
    written: Expr,
    /// The same as a line in n, if it is one.
    line: Option<Symbolic>,
}

impl Index {
    fn argument(&self, x: &Symbolic) -> Result<Expr> {
        match &self.line {
            Some(line) => x.substitute(&N, line)?.to_argument_at(&Expr::name("n")),
            None => x.to_argument_at(&self.written),
        }
    }

    fn expression(&self, value: &Symbolic) -> Result<Expr> {
        let Some(line) = &self.line else { return value.to_expr_at(&self.written) };
        let term = |(monomial, c): (Monomial, Symbolic)| {
            let functions = Symbolic::monomial(monomial).to_expr_at(&self.written)?;
            Ok(Expr::product([functions, c.substitute(&N, line)?.to_expr("z")?]))
        };
        let terms = value.collect(|kernel| is_function(kernel, &N)).into_iter().map(term);
        Ok(Expr::sum(terms.collect::<Result<Vec<_>>>()?))
    }
}

/// One term, while its factors are moved out of `rest`.
struct Term<'a> {
    index: &'a Index,
    rest: Symbolic,
    factors: Vec<Expr>,
}

impl Term<'_> {
    /// Moves the argument of `Gamma(x)^sign` as far as that takes in linear factors.
    fn absorb(&self, mut x: Symbolic, sign: i64) -> Result<Symbolic> {
        let mut rest = self.rest.over(&x.gamma()?.pow(&sign.into())?)?;
        for _ in 0..MAX_TAKEN {
            let below = &x - int(1);
            if multiplicity(&rest, &x) * sign > 0 {
                (rest, x) = (rest * x.pow(&(-sign).into())?, x + int(1));
            } else if multiplicity(&rest, &below) * sign < 0 {
                (rest, x) = (rest * below.pow(&sign.into())?, below);
            }
        }
        Ok(x)
    }

    /// Takes out `binomial(x - 1, m)^sign` for `x = m + b`, if the term divides by `Gamma(b)`.
    fn take_binomial(&mut self, x: &Symbolic, sign: i64) -> Result<bool> {
        let Some((slope, b)) = x.as_linear(&N).filter(|line| !line.1.is_constant()) else {
            return Ok(false);
        };
        let (m, start) = (slope * n(), b.gamma()?.kernels());
        let own =
            |kernel: &Kernel| matches!(kernel.kind(), Kind::Special(..)) && start.contains(kernel);
        if !m.is_whole() || !(exponent_of(&self.rest, own) * Rat::from(sign)).is_negative() {
            return Ok(false);
        }
        // binomial(m + b - 1, m) = (-1)^m binomial(-b, m)
        let top = if b.terms()[0].0.is_negative() { -b } else { x - int(1) };
        self.rest = &self.rest * top.binomial(&m)?.pow(&(-sign).into())?;
        self.factors.push(
            Expr::call("binomial", [self.index.argument(&top)?, self.index.argument(&m)?])
                .pow(sign),
        );
        Ok(true)
    }

    /// Takes out one gamma function. Those with parameters come first.
    fn take_gamma(&mut self) -> Result<bool> {
        let powers = self.rest.factored().monomial.into_iter();
        let gammas = powers.filter_map(|(kernel, exponent)| {
            Some((gamma_argument(&kernel)?.clone(), exponent.to_i64()?.signum()))
        });
        let Some((x, sign)) = gammas.max_by_key(|(x, _)| x.symbols().len()) else {
            return Ok(false);
        };
        let x = self.absorb(x, sign)?;
        if !self.take_binomial(&x, sign)? {
            self.rest = &self.rest * x.gamma()?.pow(&(-sign).into())?;
            let written = match x.is_whole() {
                true => Expr::call("factorial", [self.index.argument(&(x - int(1)))?]),
                false => Expr::call("Gamma", [self.index.argument(&x)?]),
            };
            self.factors.push(written.pow(sign));
        }
        Ok(true)
    }
}

/// A product of gamma functions, in which each `Gamma(n + 1/q)` that stands with all its companions
/// is joined with them by Gauss's multiplication formula (DLMF 5.5.6).
pub(super) fn with_whole_arguments(mut product: Symbolic) -> Result<Symbolic> {
    for q in (2..=MAX_JOINED).rev() {
        let argument = |j: i64| n() + Symbolic::from(Rat::new(j, q));
        let count = |j: i64| exponent_of(&product, |own| gamma_argument(own) == Some(&argument(j)));
        let mut companions = (1..q).filter(|&j| *Rat::new(j, q).den() == q.into());
        let times = count(1);
        if !times.is_zero() && companions.all(|j| count(j) == times) {
            let rising =
                |j: i64| argument(j).gamma()?.over(&Symbolic::from(Rat::new(j, q)).gamma()?);
            let parts = (1..=q).map(rising).product::<Result<Symbolic>>()?;
            let whole = (n() * int(q) + int(1)).gamma()? * int(q).power(&(n() * int(-q)))?;
            product = product * whole.over(&parts)?.pow(&times)?;
        }
    }
    Ok(product)
}

fn to_expr(value: &Symbolic, index: &Index) -> Result<Expr> {
    let is_factorial = |kernel: &Kernel| gamma_argument(kernel).is_some();
    if value.denominators().any(|sum| sum.0.kernels().iter().any(|k| is_function(k, &N))) {
        return value.to_expr_at(&index.written);
    }
    let shortened = |(monomial, c): (Monomial, Symbolic)| {
        c.without_roots_below() * Symbolic::monomial(monomial)
    };
    let value: Symbolic =
        value.collect(|kernel| is_function(kernel, &N)).into_iter().map(shortened).sum();
    let term = |(monomial, c): (Monomial, Symbolic)| {
        let rest = c * with_whole_arguments(Symbolic::monomial(monomial))?;
        let mut term = Term { index, rest, factors: Vec::new() };
        while term.take_gamma()? {}
        let counted =
            term.factors.iter().dedup_by_with_count(|a, b| a.to_string() == b.to_string());
        let powers = counted.map(|(count, factor)| match &factor.syntax {
            genfun_expr::Syntax::Reciprocal(base) => base.clone().pow(-(count as i64)),
            _ => factor.clone().pow(count),
        });
        Ok(Expr::product([index.expression(&term.rest)?].into_iter().chain(powers)))
    };
    Ok(Expr::sum(value.collect(is_factorial).into_iter().map(term).collect::<Result<Vec<_>>>()?))
}

/// `a cos(angle n) + b sin(angle n)` as a multiple of one shifted cosine or sine, if it is one.
fn as_one_wave(angle: &Symbolic, pair: &Symbolic, index: &Index) -> Result<Option<Expr>> {
    let weights = |x: &Symbolic| {
        x.collect(|kernel| Wave::of(kernel).is_some())
            .into_iter()
            .map(|part| part.1)
            .collect_tuple()
    };
    let (Some((a, b)), (cos, sin)) = (weights(pair), (angle * n()).cos_sin()?) else {
        return Ok(None);
    };
    for (k, (name, wave)) in WAVE_SHIFTS.into_iter().cartesian_product([("sin", sin), ("cos", cos)])
    {
        let Some((c, d)) = weights(&shifted(&wave, k)?) else { continue };
        if (&a * &d - &b * &c).zero_test().is_yes() {
            let tidy = |x: Symbolic| without_squared_sines(&x, std::slice::from_ref(angle));
            let multiple =
                std::cmp::min_by_key(tidy(a.over(&c)?)?, tidy(b.over(&d)?)?, Symbolic::bits);
            let argument = Expr::product([Expr::shifted("n", k), angle.to_expr("z")?]);
            return Ok(Some(Expr::product([
                to_expr(&multiple, index)?,
                Expr::call(name, [argument]),
            ])));
        }
    }
    Ok(None)
}

/// A sequence in the plain index n.
fn in_n(value: &Symbolic) -> Result<Expr> {
    let index = Index { written: Expr::name("n"), line: None };
    let (mut rest, mut waves) = (value.clone(), Vec::new());
    for angle in angles(value) {
        let (cos, sin) = (&angle * n()).cos_sin()?;
        let parts = value.collect(|kernel| Wave::of(kernel).is_some()).into_iter();
        let parts = parts.map(|(monomial, c)| (Symbolic::monomial(monomial), c));
        let pair: Symbolic =
            parts.filter(|own| own.0 == cos || own.0 == sin).map(|own| own.0 * own.1).sum();
        if let Some(wave) = as_one_wave(&angle, &pair, &index)? {
            rest -= pair;
            waves.push(wave);
        }
    }
    Ok(Expr::sum(waves.into_iter().chain([to_expr(&rest, &index)?])))
}

impl Family {
    /// The formula in n, with these names for the constants. Solutions that differ by a power of n
    /// share their factor, as in `(C1 + C2 n) 2^n`.
    pub fn to_expr(&self, constants: &[String]) -> Result<Expr> {
        let mut groups: Vec<(&Symbolic, Vec<Expr>)> = Vec::new();
        for (y, name) in self.basis.iter().zip(constants) {
            let power = |first: &Symbolic| {
                (1..self.basis.len() as i64)
                    .find(|&k| n().pow(&k.into()).is_ok_and(|power| first * power == *y))
            };
            match groups.iter_mut().find_map(|group| Some((power(group.0)?, &mut group.1))) {
                Some((k, terms)) => {
                    terms.push(Expr::product([Expr::name(name), Expr::name("n").pow(k)]))
                }
                None => groups.push((y, vec![Expr::name(name)])),
            }
        }
        let term = |(y, terms): (_, Vec<Expr>)| Ok(Expr::product([Expr::sum(terms), in_n(y)?]));
        let terms = groups.into_iter().map(term).chain([in_n(&self.particular)]);
        Ok(Expr::sum(terms.collect::<Result<Vec<_>>>()?))
    }
}

impl Recurrence {
    /// The solution of `x(n) = p(n) x(n - 1) + q(n)` with this term before the start, as a sum of
    /// products. That form never divides by p, so the zeros of p need not be known.
    pub fn as_sum_of_products(&self, first: &Symbolic) -> Result<Expr> {
        let [lead, last] = &self.coeffs[..] else {
            return Err(Error::unsupported("its recurrence is not of the first order"));
        };
        let (p, q) = (-last.over(lead)?, self.right.over(lead)?);
        let is_free =
            |name: &&str| ![&p, &q].iter().any(|x| x.has(&Symbol::Parameter((*name).into())));
        let letters = INDICES.into_iter().filter(is_free).map(Expr::name).next_tuple();
        let (k, j) = letters.ok_or_else(|| Error::unsupported("no letter is left"))?;
        let (factor, start) = (p.to_expr_at(&j)?, Expr::number(self.start()));
        let product =
            |from| Expr::call("product", [factor.clone(), j.clone(), from, Expr::name("n")]);
        let term =
            Expr::product([q.to_expr_at(&k)?, product(Expr::sum([k.clone(), Expr::number(1)]))]);
        let free = Expr::product([first.to_expr("z")?, product(start.clone())]);
        Ok(Expr::sum([free, Expr::call("sum", [term, k, start, Expr::name("n")])]))
    }
}

impl Interlaced {
    /// The formula in n.
    pub fn to_expr(&self) -> Result<Expr> {
        if let [only] = &self.0[..] {
            return in_n(&only.value);
        }
        let stride = self.0.len() as i64;
        let quotient = |remainder: i64| Expr::shifted("n", -remainder).times(Rat::new(1, stride));
        let whole = |remainder: i64| Expr::call("floor", [quotient(remainder)]);
        let mut terms = Vec::new();
        for (part, remainder) in self.0.iter().zip(0..) {
            let (bracket, written) = match stride {
                2 => {
                    let name = if remainder == 0 { "even" } else { "odd" };
                    (Expr::call(name, [Expr::name("n")]), quotient(remainder))
                }
                _ => (Expr::sum([whole(remainder), whole(remainder + 1).times(-1)]), whole(0)),
            };
            let line = (stride == 2).then(|| (n() - int(remainder)).scale(&Rat::new(1, 2)));
            terms.push(Expr::product([bracket, to_expr(&part.value, &Index { written, line })?]));
        }
        Ok(Expr::sum(terms))
    }
}
