//! Reads expressions, for the tests of this crate and of those that build on it.

use crate::letters::{n, z};
use genfun_analytic::Constant;
use genfun_expr::graph::{Id, Op};
use genfun_expr::{Program, Result};
use genfun_symbolic::Symbolic;

fn value(program: &Program, id: Id, letters: &[(&str, Symbolic)]) -> Result<Symbolic> {
    let op = &program.graph[id].op;
    let operands = op.operands().into_iter().map(|id| value(program, id, letters));
    let x: Vec<Symbolic> = operands.collect::<Result<_>>()?;
    let letter = |name: &str| letters.iter().find(|own| own.0 == name).map(|own| own.1.clone());
    match op {
        Op::Number(value) => Ok(value.clone().into()),
        Op::Variable => Ok(letter(program.variable).unwrap_or_else(z)),
        Op::Imaginary => Ok(Symbolic::imaginary()),
        Op::Index(_) => Ok(n()),
        Op::Pi => Symbolic::pi(),
        Op::EulerGamma => Symbolic::constant(&Constant::euler()),
        Op::Parameter(place) => {
            let name = &program.parameters[*place];
            Ok(letter(name).unwrap_or_else(|| Symbolic::parameter(name)))
        }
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

/// An expression in z or n.
pub fn read(text: &str) -> Symbolic {
    read_with(text, &[])
}

/// An expression in which some letters have values. They need no declaration.
pub fn read_with(text: &str, letters: &[(&str, Symbolic)]) -> Symbolic {
    let declared: String = letters.iter().map(|own| format!("param {}; ", own.0)).collect();
    let program = Program::parse(&format!("{declared}{text}")).unwrap();
    value(&program, program.target.unwrap(), letters).unwrap()
}

/// Panics unless an expression is shown to equal a written one.
#[track_caller]
pub fn assert_equal(found: &Symbolic, expected: &str) {
    assert!((found - read(expected)).zero_test().is_yes(), "{found} is not {expected}");
}
