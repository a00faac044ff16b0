//! Equations of the third order whose solutions are the products of those of one of the second.

use crate::linear::{self, Basis, Operator, exp_integral};
use genfun_expr::Result;
use genfun_series::{Meter, Rat};
use genfun_symbolic::Symbolic;

/// The basis `u^2`, `u v`, `v^2` times a factor, if that factor leaves `y''' + 4 q y' + 2 q' y`.
/// Then u and v solve `u'' + q u = 0`.
pub(super) fn basis(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    if operator.order() != 3 {
        return Ok(None);
    }
    let (x, rate) = (&operator.x, operator.coeffs[2].scale(&Rat::new(-1, 3)));
    let reduced = operator.divided(&rate)?;
    let q = reduced.coeffs[1].scale(&Rat::new(1, 4));
    if !(q.derivative(x)?.scale(&2.into()) - &reduced.coeffs[0]).zero_test().is_yes() {
        return Ok(None);
    }
    let root = Operator::new(x, &[q, 0.into(), 1.into()])?;
    let Basis { functions, wronskian, mut methods } = linear::basis(&root, meter)?;
    let (u, v, factor) = (&functions[0], &functions[1], exp_integral(&rate, x, meter)?);
    let cube = |own: Symbolic| (own * &factor).pow(&3.into()).map(|own| own.scale(&2.into()));
    methods.insert(0, "symmetric square");
    Ok(Some(Basis {
        functions: [u * u, u * v, v * v].map(|product| product * &factor).to_vec(),
        wronskian: wronskian.map(cube).transpose()?,
        methods,
    }))
}
