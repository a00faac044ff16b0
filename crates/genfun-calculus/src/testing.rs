//! Reads expressions for tests.

use crate::letters::{N, Z, n, z};
use genfun_analytic::Constant;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Program, Result};
use genfun_symbolic::Symbolic;

fn value(program: &Program, id: Id) -> Result<Symbolic> {
    let op = &program.graph[id].op;
    let operands = op.operands().into_iter().map(|id| value(program, id));
    let x: Vec<Symbolic> = operands.collect::<Result<_>>()?;
    match op {
        Op::Number(value) => Ok(value.clone().into()),
        Op::Variable => Ok(z()),
        Op::Index(_) => Ok(n()),
        Op::Pi => Symbolic::constant(&Constant::pi()),
        Op::EulerGamma => Symbolic::constant(&Constant::euler()),
        Op::Parameter(place) => Ok(Symbolic::parameter(&program.parameters[*place])),
        Op::Sum(_) | Op::Generating(_) => Ok(x.into_iter().sum()),
        Op::Product(_) => Ok(x.into_iter().product()),
        Op::Power(..) => x[0].power(&x[1]),
        Op::Elementary(function, _) => x[0].elementary(*function),
        Op::Polylog(word, _) => x[0].polylog(word),
        Op::Harmonic(word, _) => x[0].harmonic(word),
        Op::Discrete(function, _) => Symbolic::discrete(*function, &x),
        Op::Special(function, _) => Symbolic::special(*function, &x),
        other => panic!("{other:?} is not read"),
    }
}

pub fn read(text: &str) -> Symbolic {
    let program = Program::parse(text).unwrap();
    let value = value(&program, program.target.unwrap()).unwrap();
    assert!(!(value.has(&N) && value.has(&Z)));
    value
}

#[track_caller]
pub fn assert_equal(found: &Symbolic, expected: &str) {
    assert!((found - read(expected)).zero_test().is_yes(), "{found} is not {expected}");
}
