//! Zero tests and signs.
//!
//! An expression with letters is 0 only if it is so identically. The normal form or an identity
//! shows that, and a value at one point shows the opposite.

use crate::constants::enclose;
use crate::expanded::Expanded;
use crate::lambert::has_lambert;
use crate::{Kernel, Kind, Symbol, Symbolic};
use genfun_expr::Result;
use genfun_series::{Elementary, Rat, Truth};
use itertools::Itertools;
use std::cmp::Ordering;

/// The size of a sample as a fraction, and whether the signs of its letters alternate.
type Size = (i64, i64, bool);

/// The points at which an expression is tried.
const SAMPLE_SIZES: [Size; 8] = [
    (1, 3, false),
    (3, 1, false),
    (-1, 3, false),
    (-3, 1, false),
    (1, 40, false),
    (40, 1, false),
    (1, 2, true),
    (-1, 2, true),
];
/// About one over the distance of a sample from a home: the first that keeps arguments moderate.
const NEARNESSES: [i64; 3] = [1009, 31, 5];
/// The most digits of such an argument.
const MAX_ARGUMENT_DIGITS: f64 = 3.5;
/// An expression with a larger exponent is not tried at a point.
const MAX_SAMPLED_EXPONENT: i64 = 100_000;
/// How often the equation of Lambert's function is applied to an expression.
const LAMBERT_ROUNDS: usize = 4;

/// The value of the letter at this place in the sample of this size.
fn sample(symbol: &Symbol, place: i64, (num, den, alternates): Size, nearness: i64) -> Symbolic {
    let num = if alternates && place % 2 == 1 { -num } else { num };
    match (symbol, symbol.home()) {
        (Symbol::Index, _) => (17 + num.abs() + den + num.signum().min(0)).into(),
        (_, Some(home)) => home.nearby(Rat::new(1009, nearness * (1009 + 100 * place + den))),
        _ => (Rat::new(num, den) * Rat::new(13 + 2 * place * place, 17 + place)).into(),
    }
}

/// The zero test of a sum without letters.
fn of_constant(sum: &Expanded) -> Truth {
    let parts = sum.collect(|kernel| !kernel.is_real());
    let by_parts = Truth::all(parts.iter().map(|(_, part)| {
        Symbolic::whole(part.clone()).to_constant().map_or(Truth::Unknown, |part| part.zero_test())
    }));
    if by_parts.is_yes() || !sum.kernels().any(Kernel::is_opaque) {
        return by_parts;
    }
    // Opaque values may be related, so only an interval tells their sum from 0.
    let (common, rest) = sum.split_monomial();
    let factors = common.into_iter().filter(|power| !is_never_zero(&power.0));
    let mut factors = factors.map(|power| Expanded::from_terms(&[(vec![power], Rat::one())]));
    let is_nonzero = |factor: Expanded| enclose(&factor).is_some_and(|own| own.is_nonzero());
    if factors.all(is_nonzero) && is_nonzero(rest) { Truth::No } else { Truth::Unknown }
}

/// Whether the constant before each monomial in the kernels with letters is 0.
fn of_coefficients(sum: &Expanded) -> Truth {
    if sum.kernels().all(|kernel| matches!(kernel.kind(), Kind::Symbol(_))) {
        return sum.is_zero().into();
    }
    let groups = sum.collect(|kernel| !kernel.symbols().is_empty());
    Truth::all(groups.iter().map(|group| of_constant(&group.1)))
}

/// Whether it is a classical function of fixed orders, at a point that moves with a variable.
fn has_isolated_zeros(kernel: &Kernel) -> bool {
    use genfun_expr::Special::*;
    let Kind::Special(
        Hypergeometric(_) | KummerU | BesselJ | BesselY | BesselI | BesselK | AiryAi | AiryBi,
        arguments,
    ) = kernel.kind()
    else {
        return false;
    };
    let (x, orders) = arguments.split_last().expect("a function has a point");
    let is_plain = |own: &Kernel| !own.varies() || matches!(own.kind(), Kind::Symbol(_));
    let moves = |letter: &Symbol| {
        orders.iter().all(|order| !order.has(letter))
            && x.derivative(letter).is_ok_and(|slope| slope.zero_test().is_no())
    };
    x.kernels().iter().all(is_plain) && x.symbols().iter().filter(|own| own.has_home()).any(moves)
}

/// Whether a kernel is not identically 0, by what it is.
pub(crate) fn is_never_zero(kernel: &Kernel) -> bool {
    use Kind::*;
    matches!(kernel.kind(), Symbol(_) | Imaginary | Radicand(_) | Power(..))
        || matches!(kernel.kind(), Elementary(genfun_series::Elementary::Exp, _))
        || matches!(kernel.kind(), Special(genfun_expr::Special::Gamma, _))
}

/// `exp(I x)` as a monomial in kernels that nothing but this test sees.
fn formal_turn(angle: &Symbolic) -> Result<Symbolic> {
    let turn = |(c, rest): (Rat, Symbolic)| match rest.is_constant() {
        true => (rest.scale(&c) * Symbolic::imaginary()).exp(),
        false => {
            let exponent = rest * Symbolic::imaginary();
            Symbolic::kernel(Kind::Elementary(Elementary::Exp, exponent)).formal_power(&c)
        }
    };
    angle.summands().into_iter().map(turn).product()
}

/// A sine or a cosine by Euler's formula.
fn euler_formula(kernel: &Kernel, exponent: &Rat) -> Result<Symbolic> {
    let (angle, weight) = match kernel.kind() {
        Kind::Elementary(Elementary::Cos, x) => (x, 1.into()),
        Kind::Elementary(Elementary::Sin, x) => (x, Symbolic::imaginary()),
        _ => return Ok(Symbolic::monomial(vec![(kernel.clone(), exponent.clone())])),
    };
    let whole = Rat::from(exponent.floor());
    let twice = formal_turn(angle)? * weight.flipped() + formal_turn(&-angle)? * weight;
    let root = Symbolic::monomial(vec![(kernel.clone(), exponent - &whole)]);
    Ok(twice.scale(&Rat::new(1, 2)).formal_power(&whole)? * root)
}

impl Symbolic {
    /// Whether it is 0 for all values of its letters. This is exact for rational functions of
    /// letters with algebraic coefficients.
    pub fn zero_test(&self) -> Truth {
        let num = self.num();
        if num.len() == 1 && num.kernels().all(|own| is_never_zero(own) || has_isolated_zeros(own))
        {
            return Truth::No;
        }
        let is_function = |kernel: &Kernel| {
            !kernel.symbols().is_empty() && !matches!(kernel.kind(), Kind::Symbol(_))
        };
        let by_coefficients = of_coefficients(num);
        if by_coefficients.is_yes() || !num.kernels().any(is_function) {
            return by_coefficients;
        }
        let sum = Symbolic::whole(num.split_monomial().1);
        if sum.vanishes_by_euler()
            || sum.vanishes_by_special_relations()
            || sum.vanishes_by_lambert()
        {
            Truth::Yes
        } else if self.numerator().is_seen_to_differ() {
            Truth::No
        } else if self.vanishes_by_conjugate() {
            Truth::Yes
        } else {
            Truth::Unknown
        }
    }

    fn vanishes_by_lambert(&self) -> bool {
        let round = |old: &Symbolic| old.by_lambert_equation().ok().filter(|new| new != old);
        self.num().kernels().any(has_lambert)
            && std::iter::successors(round(self), round)
                .take(LAMBERT_ROUNDS)
                .any(|new| of_coefficients(new.num()).is_yes())
    }

    fn vanishes_by_special_relations(&self) -> bool {
        self.in_fewer_functions().is_ok_and(|new| {
            new != *self && (of_coefficients(new.num()).is_yes() || new.vanishes_by_euler())
        })
    }

    /// Whether its form shows that it is 0 on no whole range of a parameter, as `abs(a) + a` is.
    pub fn has_few_zeros(&self) -> bool {
        let is_smooth = |kernel: &Kernel| {
            let has_parameter =
                kernel.symbols().iter().any(|own| matches!(own, Symbol::Parameter(_)));
            !has_parameter || (is_never_zero(kernel) && !matches!(kernel.kind(), Kind::Radicand(_)))
        };
        let is_root = |kernel: &Kernel| matches!(kernel.kind(), Kind::Radicand(_));
        let is_single = self.term_count() == 1;
        !self.is_zero()
            && self.num().kernels().all(|own| is_smooth(own) || (is_single && is_root(own)))
    }

    fn vanishes_by_euler(&self) -> bool {
        let is_circular = |kernel: &Kernel| {
            matches!(kernel.kind(), Kind::Elementary(Elementary::Sin | Elementary::Cos, _))
        };
        self.num().kernels().any(is_circular)
            && Symbolic::rebuild_sum(self.num(), &is_circular, &mut euler_formula)
                .is_ok_and(|rewritten| of_coefficients(rewritten.num()).is_yes())
    }

    /// Whether no exponential or special function of a local letter has a huge argument at a point,
    /// as `exp(1/x^3)` has near 0.
    fn is_moderate_at(&self, point: &[(Symbol, Symbolic)]) -> bool {
        let is_huge = |x: &Symbolic| {
            let size = x.substitute_all(point).ok().and_then(|x| x.to_constant().ok()?.estimate());
            size.is_some_and(|(_, digits)| digits > MAX_ARGUMENT_DIGITS)
        };
        let is_local = |own: &Symbol| matches!(own, Symbol::Local(..));
        let grows = |kernel: Kernel| match kernel.kind() {
            Kind::Elementary(Elementary::Exp, x) => is_huge(x),
            Kind::Special(_, arguments) => arguments.last().is_some_and(is_huge),
            _ => false,
        };
        !self.kernels().into_iter().filter(|own| own.symbols().iter().any(is_local)).any(grows)
    }

    /// Whether it has a value other than 0 at one of some points.
    fn is_seen_to_differ(&self) -> bool {
        if self.has_integral() && self.differs_at_home() {
            return true;
        }
        // The point of a home may have parameters, which need values too.
        let homes = self.symbols().into_iter().filter_map(|own| own.home());
        let inner = homes.flat_map(|home| home.point.symbols());
        let symbols = self.symbols().into_iter().chain(inner).sorted().dedup().collect_vec();
        let point = |size: Size, nearness: i64| {
            let value = |(symbol, place): (&Symbol, i64)| {
                (symbol.clone(), sample(symbol, place, size, nearness))
            };
            let point = symbols.iter().zip(0..).map(value).collect_vec();
            let settled = |(symbol, value): &(Symbol, Symbolic)| {
                Some((symbol.clone(), value.substitute_all(&point).ok()?))
            };
            point.iter().map(settled).collect::<Option<Vec<_>>>()
        };
        let differs_at = |size: Size| {
            let mut points = NEARNESSES.into_iter().filter_map(|nearness| point(size, nearness));
            let value =
                points.find(|own| self.is_moderate_at(own)).map(|own| self.substitute_all(&own));
            value.is_some_and(|value| value.is_ok_and(|value| of_constant(value.num()).is_no()))
        };
        self.largest_exponent() <= MAX_SAMPLED_EXPONENT && SAMPLE_SIZES.into_iter().any(differs_at)
    }

    /// The sign that it has for all values of the parameters, and near the homes of its letters.
    pub fn sign(&self) -> Option<Ordering> {
        if let Some(value) = self.as_constant() {
            return value.ok()?.sign();
        } else if !self.is_real() {
            return None;
        }
        let (monomial, sum) = self.num().split_monomial();
        let mut is_negative = self.num().unit().is_negative();
        for (kernel, exponent) in &monomial {
            let is_root = !exponent.den().is_odd() && !matches!(kernel.kind(), Kind::Power(..));
            is_negative ^= !is_root && kernel.is_negative()? && exponent.num().is_odd();
        }
        for (sum, count) in self.denominators().chain([(Symbolic::whole(sum), 1)]) {
            let sign = sum.sign_near_home()?;
            is_negative ^= sign.is_lt() && count % 2 == 1;
        }
        Some(if is_negative { Ordering::Less } else { Ordering::Greater })
    }
}

impl Kernel {
    /// Whether it is negative or positive, if it is always the one or the other.
    fn is_negative(&self) -> Option<bool> {
        let sign = match self.kind() {
            Kind::Symbol(Symbol::Variable) | Kind::Elementary(Elementary::Exp, _) => {
                Ordering::Greater
            }
            Kind::Number(atom) => atom.sign()?,
            Kind::Radicand(base) => base.sign()?,
            Kind::Power(base, _) => base.sign().filter(|sign| sign.is_gt())?,
            Kind::Imaginary => return None,
            _ => Symbolic::monomial(vec![(self.clone(), Rat::one())]).sign_near_home()?,
        };
        sign.is_ne().then_some(sign.is_lt())
    }
}
