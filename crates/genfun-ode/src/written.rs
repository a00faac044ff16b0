//! Writes a solution as a person would: constant by constant, and polynomials term by term.

use crate::Solution;
use genfun_expr::{Expr, Result};
use genfun_symbolic::{Kernel, Kind, Symbol, Symbolic};
use itertools::Itertools;

fn plain(f: &Symbolic) -> Result<Expr> {
    f.to_expr("z")
}

fn is_negative(term: &Expr) -> bool {
    term.to_string().starts_with('-')
}

/// A sum that starts with a positive term if it has one.
fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
    let mut terms = terms.into_iter().flat_map(Expr::into_terms).collect_vec();
    let first = terms.iter().position(|term| !is_negative(term));
    first.into_iter().for_each(|first| terms[..=first].rotate_right(1));
    Expr::sum(terms)
}

/// A sum of powers of the variable in rising order, unless its factors are much shorter.
fn by_powers(f: &Symbolic) -> Result<Expr> {
    let factored = plain(f)?;
    if f.denominators().any(|sum| sum.0.kernels().iter().any(Kernel::varies)) {
        return Ok(factored);
    }
    let terms = f.collect(Kernel::varies).into_iter().rev();
    let terms: Vec<Expr> =
        terms.map(|(power, c)| plain(&(c * Symbolic::monomial(power)))).try_collect()?;
    let [short, long] = [factored, sum(terms)];
    Ok(if 2 * short.to_string().len() < long.to_string().len() { short } else { long })
}

/// An expression by its functions, and then its part without any.
fn by_functions(f: &Symbolic) -> Result<Expr> {
    let is_function =
        |kernel: &Kernel| kernel.varies() && !matches!(kernel.kind(), Kind::Symbol(_));
    if f.denominators().any(|sum| sum.0.kernels().iter().any(is_function)) {
        return plain(f);
    }
    let mut parts = f.collect(is_function).into_iter();
    let rational = parts.find(|part| part.0.is_empty()).map(|part| part.1).unwrap_or_default();
    Ok(sum([plain(&(f - &rational))?, by_powers(&rational)?]))
}

impl Solution {
    /// The function before each constant and the rest, if the constants enter linearly.
    fn by_constants(&self, f: &Symbolic) -> Option<(Vec<Symbolic>, Symbolic)> {
        let letters =
            self.constants.iter().map(|name| Symbol::Parameter(name[..].into())).collect_vec();
        let (mut factors, mut rest) = (Vec::new(), f.clone());
        for letter in &letters {
            let (factor, others) = rest.as_linear(letter)?;
            factors.push(Some(factor).filter(|own| !letters.iter().any(|letter| own.has(letter)))?);
            rest = others;
        }
        Some((factors, rest))
    }

    /// One of its functions, or a side of its relation, in print.
    pub fn written(&self, f: &Symbolic) -> Result<Expr> {
        let Some((factors, rest)) = self.by_constants(f) else { return by_functions(f) };
        let term = |(name, factor): (&String, &Symbolic)| {
            Ok(Expr::product([Expr::name(name), by_functions(factor)?]))
        };
        let terms = self.constants.iter().zip(&factors).map(term).chain([by_functions(&rest)]);
        Ok(Expr::sum(terms.collect::<Result<Vec<_>>>()?))
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::problem;
    use crate::{Form, solve};
    use genfun_series::Meter;
    use itertools::Itertools;

    #[test]
    fn solutions_read_as_in_a_textbook() {
        for (text, expected) in [
            ("y'' + y = 0", "C1*cos(x) + C2*sin(x)"),
            ("y'' = 6*x", "C1 + C2*x + x^3"),
            ("x^2*y'' = 2*y + x", "C1/x + C2*x^2 - 1/2*x"),
            ("y' = y; y(1/2) = 1", "exp(x-1/2)"),
            ("(1 - x^2)*y' + x*y = 0", "C1*sqrt(1-x^2)"),
            ("u' = v; v' = u/4", "2*C1*exp(-x/2) + 2*C2*exp(x/2), -C1*exp(-x/2) + C2*exp(x/2)"),
        ] {
            let solution = solve(&problem(text), &Meter::default()).unwrap();
            let Form::Explicit(functions) = &solution.form else {
                panic!("{text} gives a relation")
            };
            assert_eq!(functions.iter().map(|f| solution.written(f).unwrap()).join(", "), expected);
        }
    }
}
