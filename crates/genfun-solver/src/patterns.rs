//! Patterns in the graph that need no evaluation.

use genfun_expr::graph::{Graph, Id, Op};
use genfun_expr::{Equation, Error, Result};
use genfun_series::Rat;
use std::collections::HashSet;

/// The highest power in a monomial.
const MAX_DEGREE: i64 = 1_000_000;
/// The most factors of a monomial.
const MAX_FACTORS: usize = 4;

/// The base and the exponent of a power whose exponent is written as an integer.
pub(crate) fn integer_power(graph: &Graph, id: Id) -> Option<(Id, i64)> {
    let Op::Power(base, exponent) = graph[id].op else { return None };
    Some((base, graph.number(exponent)?.to_i64()?))
}

/// The base of a power with a negative integer as its exponent, and how often it divides.
pub(crate) fn divisor(graph: &Graph, id: Id) -> Option<(Id, i64)> {
    let (base, exponent) = integer_power(graph, id)?;
    let count = exponent.checked_neg()?;
    (count > 0).then_some((base, count))
}

/// A number or a power of the variable.
fn single_factor(graph: &Graph, id: Id) -> Option<(Rat, usize)> {
    match &graph[id].op {
        Op::Number(value) => Some((value.clone(), 0)),
        Op::Variable => Some((Rat::one(), 1)),
        _ => {
            let (base, power) = integer_power(graph, id)?;
            let is_plain = graph[base].op == Op::Variable && (0..=MAX_DEGREE).contains(&power);
            is_plain.then(|| (Rat::one(), power as usize))
        }
    }
}

/// The coefficient and the power of a term such as `3/4 z^5`.
pub(crate) fn monomial(graph: &Graph, id: Id) -> Option<(Rat, usize)> {
    let Op::Product(factors) = &graph[id].op else { return single_factor(graph, id) };
    if let [multiple, rest] = factors[..]
        && let Some(multiple) = graph.number(multiple)
    {
        let (coefficient, power) = monomial(graph, rest)?;
        return Some((multiple * coefficient, power));
    }
    if factors.len() > MAX_FACTORS {
        return None;
    }
    factors.iter().try_fold((Rat::one(), 0), |(coefficient, power), &factor| {
        let (own, more) = single_factor(graph, factor)?;
        Some((coefficient * own, power + more))
    })
}

/// The terms of a claim's right side without and with `O(...)`. It fails if an error term stands
/// anywhere else.
pub(crate) fn split_error_terms(graph: &Graph, claim: &Equation) -> Result<(Vec<Id>, Vec<Id>)> {
    let is_split = |id: Id| graph[id].has_error_term && matches!(graph[id].op, Op::Sum(_));
    let (mut pending, mut plain, mut errors) = (vec![claim.right], Vec::new(), Vec::new());
    while let Some(id) = pending.pop() {
        match graph[id].op {
            _ if is_split(id) => pending.extend(graph[id].op.operands()),
            Op::BigO(size) if !graph[size].has_error_term => errors.push(id),
            _ => plain.push(id),
        }
    }
    if plain.iter().chain([&claim.left]).any(|&id| graph[id].has_error_term) {
        let message = "the claim cannot be judged: with parameters or irrational numbers, O(...) \
                       may only be added to the right side";
        return Err(Error::unsupported(message));
    }
    Ok((plain, errors))
}

/// A node and all below it, each once. The operands of a node are visited if `descend` says so.
pub(crate) fn below<'a>(
    graph: &'a Graph,
    top: Id,
    descend: impl Fn(Id) -> bool + 'a,
) -> impl Iterator<Item = Id> + 'a {
    let (mut pending, mut seen) = (vec![top], HashSet::new());
    std::iter::from_fn(move || {
        let id = pending.pop()?;
        if descend(id) {
            let operands = graph[id].op.operands().into_iter().rev();
            pending.extend(operands.filter(|&operand| seen.insert(operand)));
        }
        Some(id)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use genfun_expr::Program;

    fn read<T>(text: &str, pattern: impl Fn(&Graph, Id) -> T) -> T {
        let program = Program::parse(text).unwrap();
        pattern(&program.graph, program.target.unwrap())
    }

    #[test]
    fn monomials_are_told_from_other_products() {
        assert_eq!(read("-3/4 z^5", monomial), Some((Rat::new(-3, 4), 5)));
        assert_eq!(read("z*z^2", monomial), Some((Rat::one(), 3)));
        assert_eq!(read("2 z^-1", monomial), None);
        assert_eq!(read("z (1+z)", monomial), None);
    }

    #[test]
    fn a_shared_node_is_visited_once() {
        let count = |graph: &Graph, id| below(graph, id, |_| true).count();
        assert_eq!(read("exp(z) + sin(exp(z))", count), 4);
    }
}
