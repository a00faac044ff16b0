//! Two plain evaluators at rational z and n: one of graphs, and one of syntax trees.

use crate::graph::{Discrete, Graph, Id, Index, Op};
use crate::{Expr, Program, Statement, Syntax};
use genfun_series::Rat;

/// The values of z and n. Sums up to n stay short, and no divisor in the tests vanishes there.
pub fn point() -> (Rat, Rat) {
    (Rat::new(2, 7), Rat::from(3))
}

fn whole(value: &Rat) -> i64 {
    value.to_i64().expect("an integer")
}

fn combine(is_product: bool, values: impl Iterator<Item = Rat>) -> Rat {
    if is_product { values.fold(Rat::one(), |a, b| a * b) } else { values.sum() }
}

/// The value of a node. It fails if an index is bound inside a binder of the same index.
pub fn of_node(graph: &Graph, id: Id, z: &Rat, indices: &[(Index, Rat)]) -> Rat {
    let value = |&id: &Id| of_node(graph, id, z, indices);
    match &graph[id].op {
        Op::Number(number) => number.clone(),
        Op::Variable => z.clone(),
        Op::Index(index) => indices.iter().find(|entry| entry.0 == *index).unwrap().1.clone(),
        Op::Sum(terms) => combine(false, terms.iter().map(value)),
        Op::Product(factors) => combine(true, factors.iter().map(value)),
        Op::Power(base, exponent) => value(base).pow(whole(&value(exponent))),
        Op::Compose(outer, inner) => of_node(graph, *outer, &value(inner), indices),
        Op::Discrete(Discrete::Ceil, argument) => value(&argument[0]).ceil().into(),
        Op::Big(big) => {
            assert!(indices.iter().all(|entry| entry.0 != big.index), "an index is hidden");
            let range = whole(&value(&big.from))..=whole(&value(&big.to.unwrap()).floor().into());
            let with = |k: i64| [indices, &[(big.index, k.into())]].concat();
            combine(big.product, range.map(|k| of_node(graph, big.body, z, &with(k))))
        }
        op => panic!("no value for {op:?}"),
    }
}

/// The value of an expression after some definitions, by way of the graph.
pub fn resolved(definitions: &str, expression: &str) -> Rat {
    let text = format!("{definitions}; claim: {expression} = 0*z");
    let program = Program::parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let (z, n) = point();
    of_node(&program.graph, program.claims[0].equation.left, &z, &[(Index::N, n)])
}

/// The value of a syntax tree. A call sees only z, n and its own parameter.
pub fn of_tree(expr: &Expr, definitions: &[Statement], letters: &[(&str, Rat)]) -> Rat {
    let value = |expr: &Expr| of_tree(expr, definitions, letters);
    match &expr.syntax {
        Syntax::Number(number) => number.clone(),
        Syntax::Name(name) => match letters.iter().rev().find(|entry| entry.0 == name) {
            Some(entry) => entry.1.clone(),
            None if name == "z" => point().0,
            None if name == "n" => point().1,
            None => panic!("no value for {name}"),
        },
        Syntax::Sum(terms) => combine(false, terms.iter().map(value)),
        Syntax::Product(factors) => combine(true, factors.iter().map(value)),
        Syntax::Reciprocal(divisor) => value(divisor).pow(-1),
        Syntax::Power(base, exponent) => value(base).pow(whole(&value(exponent))),
        Syntax::Call(name, 0, arguments) if let Some(letter) = expr.binder() => {
            let range = whole(&value(&arguments[2]))..=whole(&value(&arguments[3]));
            let with = |k: i64| [letters, &[(letter, k.into())]].concat();
            let terms = range.map(|k| of_tree(&arguments[0], definitions, &with(k)));
            combine(name == "product", terms)
        }
        Syntax::Call(name, 0, arguments) => {
            let (parameter, body) = definition(name, definitions);
            of_tree(body, definitions, &[(parameter, value(&arguments[0]))])
        }
        syntax => panic!("no value for {syntax:?}"),
    }
}

fn definition<'a>(name: &str, statements: &'a [Statement]) -> (&'a str, &'a Expr) {
    let found = statements.iter().find_map(|statement| match statement {
        Statement::Relation { left, right, .. }
            if let Syntax::Call(own, 0, parameter) = &left.syntax
                && own == name =>
        {
            Some((parameter[0].as_name()?, right))
        }
        _ => None,
    });
    found.expect(name)
}
