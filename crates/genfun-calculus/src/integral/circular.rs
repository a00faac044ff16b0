//! Functions of the sine and the cosine of one angle, by Bioche's rules.

use super::parts::is_primitive;
use super::search::{Search, power};
use super::substitution::Change;
use super::{first_success, not_found, require};
use crate::letters::int;
use genfun_expr::Result;
use genfun_series::{Elementary, Rat};
use genfun_symbolic::{Kernel, Kind, Symbolic};
use itertools::Itertools;

/// The greatest angle of which all in an expression are whole multiples, up to constant phases.
pub fn base_angle(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let waves = search.powers_in(f)?.into_iter().filter_map(|power| power.0.as_wave());
    let angles = waves.map(|wave| wave.1).sorted_by_key(Symbolic::length).dedup().collect_vec();
    let first = angles.first().ok_or_else(not_found)?;
    let (rate, mut step) = (search.slope(first)?, Rat::one());
    for angle in &angles[1..] {
        step = step.gcd(&search.slope(angle)?.over(&rate)?.as_rational().ok_or_else(not_found)?);
    }
    Ok(first.scale(&step))
}

/// The expression in the sine and the cosine of an angle, at any depth.
fn in_angle(search: &Search, f: &Symbolic, angle: &Symbolic) -> Result<Symbolic> {
    search.rewritten(f, &|kernel, exponent| {
        kernel.as_wave().map(|_| power(kernel, 1).in_angle(angle)?.pow(exponent))
    })
}

/// The integral through the cosine, the sine, the tangent or the tangent of the half angle.
pub fn circular(search: &Search, f: &Symbolic) -> Result<Symbolic> {
    let angle = base_angle(search, f)?;
    let g = f.over(&search.slope(&angle)?)?;
    require(!g.kernels().iter().any(|kernel| kernel.is(&search.x)))?;
    let (g, (cos, sin)) = (in_angle(search, &g, &angle)?, angle.cos_sin()?);
    let half = angle.scale(&Rat::new(1, 2));
    let ways: [&dyn Fn() -> Result<Symbolic>; 4] = [
        &|| in_wave(search, &g, &cos, &-&sin),
        &|| in_wave(search, &g, &sin, &cos),
        &|| in_tangent(search, &g, &angle),
        &|| in_tangent(search, &(in_angle(search, &g, &half)? * int(2)), &half),
    ];
    // A tangent would only make logarithms and arcs longer, which integration by parts removes, and
    // the half angle would double the degree under a root.
    let functions = search.functions(&g);
    let has_root = functions.iter().any(|kernel| matches!(kernel.kind(), Kind::Radicand(_)));
    let count = if functions.iter().any(is_primitive) { 2 } else { 4 - usize::from(has_root) };
    first_success(ways[..count].iter().map(|way| way()))?.trig_simplified()
}

fn is_kernel_of(kernel: &Kernel, wave: &Symbolic) -> bool {
    wave.kernels().contains(kernel)
}

/// A power of a kernel whose square is known, with the exponent brought between 0 and 2.
pub fn lowered(kernel: &Kernel, exponent: &Rat, square: &Symbolic) -> Result<Symbolic> {
    let pairs = Rat::from((exponent / Rat::from(2)).floor());
    Ok(power(kernel, exponent - &pairs - &pairs) * square.pow(&pairs)?)
}

/// The integral in the angle, where u is its sine or its cosine, with this derivative.
fn in_wave(search: &Search, g: &Symbolic, wave: &Symbolic, slope: &Symbolic) -> Result<Symbolic> {
    let change = Change::to(search, wave.clone())?;
    let u = &change.u;
    let sign = if wave.terms()[0].0.is_negative() { -u } else { u.clone() };
    let rule = |kernel: &Kernel, exponent: &Rat| match is_kernel_of(kernel, wave) {
        true => Some(sign.pow(exponent)),
        false => is_kernel_of(kernel, slope).then(|| lowered(kernel, exponent, &(int(1) - u * u))),
    };
    let found = change.in_u(&g.over(slope)?, &rule)?;
    // Beside log(1 + u), log(1 - u) is better written with the logarithm of the other wave.
    let [below, above] = [int(1) - u, int(1) + u].map(|x| Kind::Elementary(Elementary::Log, x));
    if !found.kernels().iter().any(|kernel| *kernel.kind() == above) {
        return change.undone(&found);
    }
    let paired = found.rebuild(&|kernel| *kernel.kind() == below, &mut |_, exponent| {
        (int(2) * search.log_size(slope)? - (int(1) + u).log()?).pow(exponent)
    });
    change.undone(&paired?)
}

/// The integral in an angle, where u is its tangent, or that of a quarter turn less if that alone
/// is finite at the home.
fn in_tangent(search: &Search, g: &Symbolic, angle: &Symbolic) -> Result<Symbolic> {
    let (cos, sin) = angle.cos_sin()?;
    let is_upright = cos.at_home().is_ok_and(|start| start.is_zero());
    let (below, above) = if is_upright { (sin, -cos) } else { (cos, sin) };
    let change = Change::to(search, above.over(&below)?)?;
    let (u, square) = (&change.u, (int(1) + &change.u * &change.u).recip()?);
    let stretched = (u * &below).scale(&above.terms()[0].0);
    let g = search.rewritten(g, &|kernel, exponent| {
        is_kernel_of(kernel, &above).then(|| stretched.pow(exponent))
    })?;
    let rule = |kernel: &Kernel, exponent: &Rat| {
        is_kernel_of(kernel, &below).then(|| lowered(kernel, exponent, &square))
    };
    let found = change.in_u(&(g * &square), &rule)?;
    let arc = Kind::Elementary(Elementary::Arctan, u.clone());
    change.undone(&found.rebuild(&|kernel| *kernel.kind() == arc, &mut |_, k| angle.pow(k))?)
}
