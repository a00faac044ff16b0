//! Changes of the variable that remove a root.

use super::rewrite::{joined_roots, step_of};
use super::search::{Search, power};
use super::substitution::Change;
use super::{looks_negative, not_found, require};
use crate::letters::int;
use crate::polynomials::{coefficients, degree};
use genfun_expr::Result;
use genfun_series::Rat;
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

/// The highest degree of a root that becomes the variable.
const MAX_ROOT: i64 = 12;

/// A kernel that has fractional exponents.
struct Root {
    kernel: Kernel,
    base: Symbolic,
    /// The least common denominator of the exponents.
    degree: Rat,
}

/// The roots in an integrand, at any depth. That of the letter itself is one.
fn roots_in(search: &Search, f: &Symbolic) -> Result<Vec<Root>> {
    let powers = search.powers_in(f)?;
    let root = |kernel: &Kernel| {
        let degree = Rat::from(step_of(kernel, &powers).den().clone());
        let is_root = kernel.is(&search.x) || matches!(kernel.kind(), Kind::Radicand(_));
        (is_root && !degree.is_one()).then(|| Root {
            kernel: kernel.clone(),
            base: power(kernel, 1),
            degree,
        })
    };
    let roots = powers.iter().map(|power| &power.0).dedup().filter_map(root).collect_vec();
    require(roots.iter().all(|root| root.degree <= MAX_ROOT.into())).map(|()| roots)
}

/// A rational function of x and of one root of a linear function.
pub fn in_single_root(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let functions = search.functions(f);
    require(
        functions.len() <= 1 && functions.iter().all(|own| matches!(own.kind(), Kind::Radicand(_))),
    )?;
    require(roots_in(search, f)?.len() == 1)?;
    in_linear_root(search, f)
}

/// Takes the root of a linear function as the variable, unless that leaves an elliptic integral.
pub fn in_linear_root(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let roots = roots_in(search, f)?;
    let degrees = roots.iter().filter_map(|root| degree(&root.base, &search.x).ok());
    require(degrees.sum::<i64>() <= 2)?;
    let linear = roots.iter().find_map(|root| Some((root, root.base.as_linear(&search.x)?)));
    let (Root { kernel, base, degree }, (a, b)) = linear.ok_or_else(not_found)?;
    let others = roots.iter().filter(|root| root.base.as_linear(&search.x).is_some()).skip(1);
    require(others.into_iter().all(|other| &other.degree * degree == 4.into()))?;
    let change = Change::to(search, base.pow(&degree.recip())?)?;
    let rule =
        |own: &Kernel, exponent: &Rat| (own == kernel).then(|| change.u.pow(&(exponent * degree)));
    change.integral_at(f, &(change.u.pow(degree)? - b).over(&a)?, &rule)
}

/// Takes the root of the ratio of two linear functions as the variable.
pub fn in_ratio_of_roots(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let mut roots = roots_in(search, f)?;
    require(roots.len() == 2 && roots[0].degree == roots[1].degree)?;
    let is_balanced = |(monomial, _): &(Vec<(Kernel, Rat)>, Symbolic)| {
        monomial.iter().map(|power| power.1.clone()).sum::<Rat>().is_integer()
    };
    require(f.collect(|own| roots.iter().any(|root| root.kernel == *own)).iter().all(is_balanced))?;
    // The variable is to be finite at the home.
    if roots[1].base.at_home()?.is_zero() {
        roots.reverse();
    }
    let line = |root: &Root| root.base.as_linear(&search.x).ok_or_else(not_found);
    let ((a, b), (c, d), n) = (line(&roots[0])?, line(&roots[1])?, &roots[0].degree);
    let value = power(&roots[0].kernel, n.recip()) * power(&roots[1].kernel, -n.recip());
    let change = Change::to(search, value)?;
    let ratio = change.u.pow(n)?;
    let x = (&d * &ratio - b).over(&(a - &c * &ratio))?;
    // The second root keeps a letter of its own, of which only whole powers of its base are left.
    let second = Search::new(&Symbol::Parameter("r'".into()), search.meter);
    let values = [&change.u * second.letter(), second.letter()];
    let in_u = |own: &Kernel, exponent: &Rat| match roots.iter().position(|r| r.kernel == *own) {
        Some(place) => Some(values[place].pow(&(exponent * n))),
        None => own.is(&search.x).then(|| x.pow(exponent)),
    };
    let base = c * &x + d;
    let whole = |own: &Kernel, exponent: &Rat| own.is(&second.x).then(|| base.pow(&(exponent / n)));
    let g = search.constant(second.rewritten(&search.rewritten(f, &in_u)?, &whole)?)?;
    change.undone(&change.inner.find(&(g * change.inner.slope(&x)?))?)
}

/// Chebyshev's third case: `x^m (a + b x^k)^p`, where `(m + 1)/k + p` is an integer, times a
/// rational function of `x^k`. In `x^k` it has the root of a ratio.
pub fn chebyshev(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let x = search.letter();
    let groups = (f * &x).collect(|kernel| search.varies(kernel));
    let (roots, others) = joined_roots(groups[0].0.clone());
    let (p, base) = roots.iter().exactly_one().map_err(|_| not_found())?;
    require(others.iter().all(|power| power.0.is(&search.x)))?;
    let powers = base.as_powers(&search.x).ok_or_else(not_found)?;
    let k = powers.keys().filter(|k| !k.is_zero()).exactly_one().map_err(|_| not_found())?;
    let m = others.first().map(|power| power.1.clone()).unwrap_or_default();
    require(!k.is_one() && (m / k + p).is_integer())?;
    let size = if x.sign().is_some_and(|sign| sign.is_lt()) { -&x } else { x.clone() };
    let change = Change::to(search, size.pow(k)?)?;
    let rule = |own: &Kernel, exponent: &Rat| {
        own.is(&search.x)
            .then(|| Ok(size.over(&x)?.pow(exponent)? * change.u.pow(&(exponent / k))?))
    };
    let g = search.rewritten(&(f * &x), &rule)?.over(&change.u.scale(k))?;
    change.undone(&in_ratio_of_roots(&change.inner, &g)?)
}

/// Euler's first substitution `u = sqrt(a x^2 + b x + c) + sqrt(a) x`.
pub fn euler(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let roots = roots_in(search, f)?;
    let [Root { kernel, base, degree }] = &roots[..] else { return Err(not_found()) };
    let [c, b, a] = &coefficients(base, &search.x)?[..] else { return Err(not_found()) };
    require(*degree == 2.into() && !looks_negative(a))?;
    let slope = a.either_square_root()?;
    let change = Change::to(search, power(kernel, degree.recip()) + &slope * search.letter())?;
    let u = &change.u;
    let x = (u * u - c).over(&(b + int(2) * &slope * u))?;
    let root = u - slope * &x;
    let rule =
        |own: &Kernel, exponent: &Rat| (own == kernel).then(|| root.pow(&(exponent * degree)));
    change.integral_at(f, &x, &rule)
}
