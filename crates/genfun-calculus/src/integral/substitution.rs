//! Changes of the variable to a function that the integrand shows.

use super::exponential::natural_powers;
use super::rewrite::{Rule, step_of};
use super::search::{Search, power};
use super::{first_success, not_found, require};
use crate::polynomials::{degree, reduced_modulo};
use genfun_expr::{Result, Special};
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Symbolic};
use itertools::Itertools;

/// The most arguments that are tried as the new variable.
const MAX_ARGUMENTS: usize = 3;

/// A new variable u for the values of an expression.
pub struct Change<'s, 'm> {
    outer: &'s Search<'m>,
    pub inner: Search<'m>,
    pub u: Symbolic,
    value: Symbolic,
}

impl<'s, 'm> Change<'s, 'm> {
    pub fn to(outer: &'s Search<'m>, value: Symbolic) -> Result<Self> {
        let inner = outer.in_letter_for(&value)?;
        Ok(Change { outer, u: inner.letter(), inner, value })
    }

    /// The integral in u of an expression that a rule writes in u alone.
    pub fn in_u(&self, g: &Symbolic, rule: Rule) -> Result<Symbolic> {
        self.inner.find(&self.outer.constant(self.outer.rewritten(g, rule)?)?)
    }

    /// A function of u, as one of x.
    pub fn undone(&self, found: &Symbolic) -> Result<Symbolic> {
        let back = |kernel: &Kernel, exponent: &Rat| {
            kernel.is(&self.inner.x).then(|| self.value.pow(exponent))
        };
        let found = match found.has_integral() {
            true => found.substitute(&self.inner.x, &self.value)?,
            false => self.inner.rewritten(found, &back)?,
        };
        self.outer.without_constant(&found)
    }

    /// The integral of f, where x is a function of u. A rule deals with what does not simplify
    /// by itself.
    pub fn integral_at(&self, f: &Symbolic, x: &Symbolic, rule: Rule) -> Result<Symbolic> {
        let at = |kernel: &Kernel, exponent: &Rat| {
            rule(kernel, exponent).or_else(|| kernel.is(&self.outer.x).then(|| x.pow(exponent)))
        };
        self.undone(&self.in_u(&(f * self.inner.slope(x)?), &at)?)
    }
}

/// The kernels that vary, at any depth, the deepest first.
fn kernels_in(search: &Search, f: &Symbolic) -> Result<Vec<Kernel>> {
    let kernels = search.powers_in(f)?.into_iter().map(|power| power.0).dedup();
    Ok(kernels.sorted_by_key(|kernel| std::cmp::Reverse(kernel.depth())).collect())
}

/// `g(u) u'`, where u is a power of a kernel: `x^3`, `exp(x/2)` or `log(x)`, say.
pub fn by_kernel(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let through = |kernel: Kernel| {
        let base = power(&kernel, 1);
        let g = (f * &base).over(&search.slope(&base)?)?;
        let step = step_of(&kernel, &search.powers_in(&g)?);
        if step.is_zero() {
            return Ok(search.constant(g)? * search.log_size(&base)?);
        }
        require(only_inside(search, &g, &kernel) && !(kernel.is(&search.x) && step.is_one()))?;
        let change = Change::to(search, power(&kernel, step.clone()))?;
        let rule = |own: &Kernel, exponent: &Rat| {
            (*own == kernel).then(|| change.u.pow(&(exponent / &step)))
        };
        change.undone(&change.in_u(&g.over(&change.u.scale(&step))?, &rule)?)
    };
    let is_root = |kernel: &Kernel| matches!(kernel.kind(), Kind::Radicand(_));
    first_success(kernels_in(search, f)?.into_iter().filter(|own| !is_root(own)).map(through))
}

/// Whether the letter occurs only in this kernel.
fn only_inside(search: &Search, f: &Symbolic, kernel: &Kernel) -> bool {
    let is_covered = |own: Kernel| {
        let arguments = own.kind().arguments();
        own == *kernel
            || !search.varies(&own)
            || (!arguments.is_empty() && arguments.iter().all(|x| only_inside(search, x, kernel)))
    };
    f.kernels().into_iter().all(is_covered)
}

/// A function of a logarithm, an arc or Lambert's W of a linear argument, which becomes the variable.
pub fn by_inverse_function(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    use Elementary::*;
    let through = |kernel: Kernel| {
        let (function, argument) = match kernel.kind() {
            Kind::Elementary(own @ (Log | Arctan | Arcsin | Arsinh | Lambert), x) => (*own, x),
            Kind::Special(Special::LowerLambert, x) => (Lambert, &x[0]),
            _ => return Err(not_found()),
        };
        // A polynomial in a logarithm or an arc is for integration by parts.
        let is_alone =
            |own: &Kernel| own.kind().arguments().iter().all(|x| !x.kernels().contains(&kernel));
        let is_polynomial =
            natural_powers(f, &kernel).is_ok() && kernels_in(search, f)?.iter().all(is_alone);
        require(function == Lambert || !is_polynomial)?;
        let is_simple = |own: &Kernel| {
            matches!(own.kind(), Kind::Radicand(_) | Kind::Power(..))
                || only_inside(search, &power(own, 1), &kernel)
        };
        require(search.functions(f).iter().all(is_simple))?;
        let (a, b) = argument.as_linear(&search.x).ok_or_else(not_found)?;
        let change = Change::to(search, power(&kernel, 1))?;
        let u = &change.u;
        let inverse = match function {
            Log => u.exp()?,
            Arctan => u.elementary(Tan)?,
            Arcsin => u.elementary(Sin)?,
            Arsinh => u.elementary(Sinh)?,
            _ => u * u.exp()?,
        };
        let rule = |own: &Kernel, exponent: &Rat| (*own == kernel).then(|| u.pow(exponent));
        let found = change.integral_at(f, &(inverse - b).over(&a)?, &rule)?;
        if function != Lambert {
            return Ok(found);
        }
        let (w, growth) = (power(&kernel, 1), power(&kernel, 1).exp()?.kernels());
        found.rebuild(&|own| growth.contains(own), &mut |_, k| argument.over(&w)?.pow(k))
    };
    first_success(kernels_in(search, f)?.into_iter().map(through))
}

/// `g(u) u'`, where u is a sum that is the argument of a function, or a divisor.
pub fn by_argument(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let kernels = kernels_in(search, f)?;
    let arguments = kernels.iter().flat_map(|kernel| kernel.kind().arguments()).cloned();
    let varying_terms = |sum: &Symbolic| {
        sum.collect(|kernel| search.varies(kernel)).iter().filter(|own| !own.0.is_empty()).count()
    };
    let sums =
        arguments.chain(f.denominators().map(|own| own.0)).filter(|sum| varying_terms(sum) > 1);
    let through = |sum: Symbolic| {
        let slope = search.slope(&sum)?;
        require(slope.term_count() <= f.term_count())?;
        let g = f.over(&slope)?;
        require(g.length() <= f.length())?;
        let change = Change::to(search, sum.clone())?;
        let relation = &sum - &change.u;
        if degree(&sum, &search.x).is_ok() {
            let rule = |own: &Kernel, exponent: &Rat| {
                own.is(&search.x)
                    .then(|| reduced_modulo(&power(own, exponent.clone()), &relation, &search.x))
            };
            return change.undone(&change.in_u(&g, &rule)?);
        }
        let (kernel, value) = solved_for_kernel(search, &relation).ok_or_else(not_found)?;
        let rule = |own: &Kernel, exponent: &Rat| (*own == kernel).then(|| value.pow(exponent));
        change.undone(&change.in_u(&g, &rule)?)
    };
    first_success(sums.dedup().take(MAX_ARGUMENTS).map(through))
}

/// A function in which a relation is linear, with the value that it has.
fn solved_for_kernel(search: &Search, relation: &Symbolic) -> Option<(Kernel, Symbolic)> {
    search.functions(relation).into_iter().rev().find_map(|kernel| {
        match &natural_powers(relation, &kernel).ok()?[..] {
            [(top, a), (_, b)] if top.is_one() => Some((kernel, (-b).over(a).ok()?)),
            _ => None,
        }
    })
}
