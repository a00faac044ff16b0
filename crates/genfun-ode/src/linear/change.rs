//! Changes of the variable that make coefficients rational.

use super::operator::{Basis, Operator};
use crate::search::attempt;
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Meter, Rat};
use genfun_symbolic::{Kernel, Kind, Monomial, Symbol, Symbolic};
use itertools::Itertools;
use std::cmp::Ordering;

/// The highest multiple of an angle that is written out.
const MAX_MULTIPLE: i64 = 24;
/// One over a small step away from the home.
const FURTHER: i64 = 16;

/// A new variable t.
enum Change {
    /// `t = x`.
    Same,
    /// `t = kernel^power cofactor`.
    Monomial { kernel: Kernel, power: Rat, cofactor: Symbolic },
    /// `t^degree = slope x + offset`.
    Root { slope: Symbolic, offset: Symbolic, degree: Rat },
    /// t is the sine, the cosine or the tangent of an angle.
    Circular(Elementary, Symbolic),
}

fn angle_of(kernel: &Kernel) -> Option<&Symbolic> {
    match kernel.kind() {
        Kind::Elementary(Elementary::Sin | Elementary::Cos, angle) if kernel.varies() => {
            Some(angle)
        }
        _ => None,
    }
}

/// The greatest number of which all are whole multiples.
fn common_measure(numbers: impl Iterator<Item = Rat>) -> Rat {
    numbers.fold(Rat::zero(), |a, b| {
        Rat::new((a.num() * b.den()).gcd(&(b.num() * a.den())), a.den() * b.den())
    })
}

/// An expression in the sines and cosines of multiples of an angle, where that has `cos + I sin`.
fn with_turn(f: &Symbolic, angle: &Symbolic, turn: &Symbolic) -> Result<Symbolic> {
    f.rebuild(&|kernel| angle_of(kernel).is_some(), &mut |kernel, exponent| {
        let multiple = angle_of(kernel).expect("it was chosen").over(angle)?.as_rational();
        let multiple =
            multiple.filter(|own| own.to_i64().is_some_and(|own| own.abs() <= MAX_MULTIPLE));
        let multiple = multiple.ok_or_else(|| Error::unsupported("the angles are unrelated"))?;
        let (cos, sin) = turn.pow(&multiple)?.real_and_imaginary()?;
        if let Kind::Elementary(Elementary::Cos, _) = kernel.kind() { cos } else { sin }
            .pow(exponent)
    })
}

/// A letter for the new variable. One that is infinite at the home is at home a little further on.
pub(super) fn letter_for(t: &Symbolic, x: &Symbol) -> Result<Symbol> {
    Symbol::for_values_of("t", t).or_else(|_| {
        let further = Symbolic::symbol(x).at_home()? + Symbolic::from(Rat::new(1, FURTHER));
        Ok(Symbol::above("t", t.substitute(x, &further)?))
    })
}

impl Change {
    fn value(&self, x: &Symbol) -> Result<Symbolic> {
        match self {
            Change::Same => Ok(Symbolic::symbol(x)),
            Change::Monomial { kernel, power, cofactor } => {
                Ok(Symbolic::monomial(vec![(kernel.clone(), power.clone())]) * cofactor)
            }
            Change::Root { slope, offset, degree } => {
                (slope * Symbolic::symbol(x) + offset).pow(&degree.recip())
            }
            Change::Circular(function, angle) => angle.elementary(*function),
        }
    }

    /// A function of x in t, as far as it is one. The signs of square roots are arbitrary, so only
    /// a result without them counts.
    fn express(&self, f: &Symbolic, x: &Symbol, t: &Symbolic) -> Result<Symbolic> {
        let (one, i, half) = (Symbolic::from(1), Symbolic::imaginary(), Rat::new(1, 2));
        match self {
            Change::Same => f.substitute(x, t),
            Change::Monomial { kernel, power, cofactor } => {
                f.rebuild(&|own| own == kernel, &mut |_, own| t.over(cofactor)?.pow(&(own / power)))
            }
            Change::Root { slope, offset, degree } => {
                f.substitute(x, &(t.pow(degree)? - offset).over(slope)?)
            }
            Change::Circular(Elementary::Cos, angle) => {
                with_turn(f, angle, &(t + i * (one - t * t).pow(&half)?))
            }
            Change::Circular(Elementary::Sin, angle) => {
                with_turn(f, angle, &(i * t + (one - t * t).pow(&half)?))
            }
            Change::Circular(_, angle) => {
                with_turn(f, angle, &((&one + i * t) * (one + t * t).pow(&-half)?))
            }
        }
    }

    /// An expression with the other function of the angle in place of `sqrt(1 - t^2)`, or of
    /// `1/sqrt(1 + t^2)` for a tangent, if that is shorter.
    fn with_cofunction(&self, f: &Symbolic) -> Result<Symbolic> {
        let Change::Circular(function, angle) = self else { return Ok(f.clone()) };
        let ((cos, sin), one) = (angle.cos_sin()?, Symbolic::from(1));
        let (base, square, rest) = match function {
            Elementary::Cos => (&one + &cos, &sin * &sin, one - cos),
            Elementary::Sin => (&one + &sin, &cos * &cos, one - sin),
            _ => (&cos * &cos + &sin * &sin, one.clone(), one),
        };
        let is_chosen = |own: &Kernel| matches!(own.kind(), Kind::Radicand(b) | Kind::Power(b, _) if *b == base);
        let new = f.rebuild(&is_chosen, &mut |kernel, times| {
            let exponent = match kernel.kind() {
                Kind::Power(_, exponent) => exponent.scale(times),
                _ => times.clone().into(),
            };
            square.power(&exponent)?.over(&rest.power(&exponent)?)
        })?;
        [f.clone(), new]
            .into_iter()
            .min_by_key(Symbolic::length)
            .expect("there are two")
            .trig_simplified()
    }

    /// An expression in a tangent t, with the angle in place of `arctan(t)` if those are equal.
    fn with_angle(&self, f: &Symbolic, t: &Symbol) -> Result<Symbolic> {
        let Change::Circular(Elementary::Tan, angle) = self else { return Ok(f.clone()) };
        let right = Symbolic::pi()?.scale(&Rat::new(1, 2));
        if (&right * &right - angle * angle).sign() != Some(Ordering::Greater) {
            return Ok(f.clone());
        }
        let arc = Kind::Elementary(Elementary::Arctan, Symbolic::symbol(t));
        f.rebuild(&|own| own.has(t), &mut |own, exponent| match *own.kind() == arc {
            true => angle.pow(exponent),
            false => own.with_arguments(exponent, &|inner| self.with_angle(inner, t)),
        })
    }

    /// The operator in t, if that is rational, for `y = exp(int(rate)) u(t)`.
    fn applied(
        &self,
        operator: &Operator,
        t: &Symbolic,
        rate: &Symbolic,
    ) -> Result<Option<Operator>> {
        let (x, letter) = (&operator.x, letter_for(t, &operator.x)?);
        let coeffs = operator.transformed(&t.derivative(x)?, rate)?;
        let express = |p| self.express(p, x, &Symbolic::symbol(&letter));
        let new = Operator { coeffs: coeffs.iter().map(express).try_collect()?, x: letter.clone() };
        let is_free = |p: &Symbolic| letter == *x || !p.has(x);
        Ok((new.coeffs.iter().all(is_free) && new.is_rational()).then_some(new))
    }
}

/// The monomials in x and its functions, above and below, of the coefficients of `x^n operator`.
fn monomials(operator: &Operator) -> Result<Vec<Monomial>> {
    let (x, mut all) = (&operator.x, Vec::new());
    for (k, p) in operator.coeffs.iter().enumerate() {
        let p = p * Symbolic::symbol(x).pow(&(operator.order() - k).into())?;
        for sum in p.denominators().map(|sum| sum.0).chain([p.numerator()]) {
            all.extend(sum.collect(|kernel| kernel.has(x)).into_iter().map(|term| term.0));
        }
    }
    Ok(all)
}

/// The changes that the functions in the coefficients suggest.
fn changes(operator: &Operator) -> Result<Vec<Change>> {
    let (x, monomials, mut changes) = (&operator.x, monomials(operator)?, vec![Change::Same]);
    let powers = monomials.iter().flatten().collect_vec();
    for kernel in powers.iter().map(|power| &power.0).sorted().dedup() {
        let power =
            common_measure(powers.iter().filter(|own| own.0 == *kernel).map(|own| own.1.clone()));
        let alone = |power, cofactor| Change::Monomial { kernel: kernel.clone(), power, cofactor };
        let root =
            |(slope, offset)| Change::Root { slope, offset, degree: power.den().clone().into() };
        match kernel.kind() {
            Kind::Symbol(_) => {
                changes.extend((!power.is_integer()).then(|| root((1.into(), 0.into()))))
            }
            Kind::Radicand(base) => changes.extend(base.as_linear(x).map(root)),
            Kind::Elementary(Elementary::Exp, _) => changes.push(alone(power, 1.into())),
            Kind::Power(..) => {
                for monomial in &monomials {
                    let (own, others): (Monomial, _) =
                        monomial.iter().cloned().partition(|own| own.0 == *kernel);
                    changes.extend(
                        own.into_iter().map(|own| alone(own.1, Symbolic::monomial(others.clone()))),
                    );
                }
            }
            _ if angle_of(kernel).is_none() => changes.push(alone(Rat::one(), 1.into())),
            _ => {}
        }
    }
    let angles = powers.iter().filter_map(|power| angle_of(&power.0)).collect_vec();
    if let Some(first) = angles.first() {
        let multiples = angles.iter().filter_map(|own| own.over(first).ok()?.as_rational());
        let angle = first.scale(&common_measure(multiples));
        let functions = [Elementary::Cos, Elementary::Sin, Elementary::Tan];
        changes.extend(functions.map(|function| Change::Circular(function, angle.clone())));
        changes.push(Change::Circular(Elementary::Tan, angle.scale(&Rat::new(1, 2))));
    }
    Ok(changes)
}

fn basis_by(operator: &Operator, change: &Change, meter: &Meter) -> Result<Option<Basis>> {
    let (x, t) = (&operator.x, change.value(&operator.x)?);
    let slope = t.derivative(x)?;
    for rate in [0.into(), operator.normal_rate(&slope)?] {
        let Some(new) = change.applied(operator, &t, &rate)? else { continue };
        let mut found = super::basis(&new, meter)?;
        for y in found.functions.iter_mut().chain(&mut found.wronskian) {
            *y = change.with_angle(y, &new.x)?;
        }
        let mut found = found.pulled_back(&new.x, &t, &rate, x, meter)?;
        found.methods.insert(0, "change of variable");
        for y in found.functions.iter_mut().chain(&mut found.wronskian) {
            *y = change.with_cofunction(y)?;
        }
        return Ok(Some(found));
    }
    Ok(None)
}

/// Whether a function takes in an arc tangent.
fn has_arc(f: &Symbolic) -> bool {
    let is_arc = |own: &Kernel| matches!(own.kind(), Kind::Elementary(Elementary::Arctan, _));
    let takes_arc =
        |own: &Kernel| own.kind().arguments().iter().flat_map(|x| x.kernels()).any(|x| is_arc(&x));
    f.kernels().iter().any(takes_arc)
}

/// Solves an equation in a variable in which it is rational. One that is smooth and can be inverted
/// at the home comes first.
pub(super) fn to_rational(operator: &Operator, meter: &Meter) -> Result<Option<Basis>> {
    let (x, mut changes) = (&operator.x, changes(operator)?);
    let slope = |change: &Change| change.value(x)?.derivative(x)?.at_home();
    changes.sort_by_cached_key(|change| !slope(change).is_ok_and(|own| !own.is_zero()));
    for change in changes {
        let Some(found) = attempt(meter, || basis_by(operator, &change, meter))? else { continue };
        // An angle that comes back as an arc tangent of a root is itself in terms of its tangent.
        if let Change::Circular(Elementary::Cos | Elementary::Sin, angle) = change
            && found.functions.iter().any(has_arc)
            && let tangent = Change::Circular(Elementary::Tan, angle)
            && let Some(shorter) = attempt(meter, || basis_by(operator, &tangent, meter))?
        {
            return Ok(Some(shorter));
        }
        return Ok(Some(found));
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::testing::operator;

    #[test]
    fn an_angle_comes_back_as_itself() {
        let found = to_rational(&operator("y'' = (2/cos(x)^2 + 4)*y"), &Meter::default());
        let expected = ["(tan(x) + 2)*exp(2*x)", "(tan(x) - 2)*exp(-2*x)"];
        crate::linear::testing::assert_basis(&found.unwrap().unwrap().functions, &expected);
    }

    #[test]
    fn each_kind_of_coefficient_has_its_variable() {
        for text in [
            "y'' - y' - 2*exp(2*x)*y/(1 + exp(x))^2 = 0",
            "cos(x)^2*y'' = 2*y",
            "(1 + sin(x))*y'' = y",
            "x^2*log(x)^2*y'' + x*log(x)^2*y' - 6*y = 0",
            "x^2*y'' + x*y' = (x + sqrt(x)/2)*y",
            "y'' + 2*log(x)*y' + (log(x)^2 + 1/x - 2/x^2)*y = 0; y(2) = 0",
        ] {
            let operator = operator(text);
            let found = to_rational(&operator, &Meter::default()).unwrap().expect(text).functions;
            assert_eq!(found.len(), 2);
            assert!(
                found.iter().all(|y| operator.apply(y).unwrap().zero_test().is_yes()),
                "{text}"
            );
        }
    }
}
