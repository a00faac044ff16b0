//! A term of a formula, as a number times whole powers of other expressions.

use genfun_expr::{Expr, Syntax};
use genfun_series::{Rat, RatFun};
use itertools::Itertools;

/// The highest degree of a rational function that is multiplied out.
pub(super) const MAX_DEGREE: usize = 64;
/// The highest power of its base that an exponential takes in, as in `2^(n+3)`.
const MAX_SHIFT: i64 = 8;

#[derive(Clone)]
pub(super) struct Factor {
    pub base: Expr,
    /// The base as it is printed, by which factors are compared.
    pub key: String,
    pub exponent: i64,
}

#[derive(Clone)]
pub(super) struct Term {
    pub coefficient: Rat,
    pub factors: Vec<Factor>,
}

/// The characters of an expression, without its spaces.
pub(super) fn length(expr: &Expr) -> usize {
    expr.to_string().bytes().filter(|byte| *byte != b' ').count()
}

pub(super) fn terms(expr: &Expr) -> Vec<Term> {
    expr.clone().into_terms().iter().map(Term::new).collect()
}

pub(super) fn sum(terms: &[Term]) -> Expr {
    Expr::sum(terms.iter().map(Term::to_expr))
}

fn whole(expr: &Expr) -> Option<i64> {
    expr.as_number()?.to_i64().filter(|value| i32::try_from(*value).is_ok())
}

fn is_rational(expr: &Expr) -> bool {
    match &expr.syntax {
        Syntax::Name(name) => name == "n",
        Syntax::Power(base, exponent) => is_rational(base) && whole(exponent).is_some(),
        Syntax::Number(_) | Syntax::Sum(_) | Syntax::Product(_) | Syntax::Reciprocal(_) => {
            expr.children().into_iter().all(is_rational)
        }
        _ => false,
    }
}

/// The rational function of n that an expression is, if that has a low degree.
pub(super) fn rational(expr: &Expr) -> Option<RatFun> {
    let low = |f: RatFun| (f.degree() <= MAX_DEGREE).then_some(f);
    match &expr.syntax {
        Syntax::Number(value) => Some(RatFun::constant(value.clone())),
        Syntax::Name(name) if name == "n" => Some(RatFun::x()),
        Syntax::Sum(all) => all.iter().try_fold(RatFun::zero(), |f, own| low(f + rational(own)?)),
        Syntax::Product(all) => {
            all.iter().try_fold(RatFun::one(), |f, own| low(f * rational(own)?))
        }
        Syntax::Reciprocal(inner) => rational(inner).filter(|f| !f.is_zero()).map(|f| f.recip()),
        Syntax::Power(base, exponent) => {
            let exponent = whole(exponent).filter(|k| (0..=MAX_DEGREE as i64).contains(k))?;
            low(rational(base)?.pow(exponent))
        }
        _ => None,
    }
}

impl Factor {
    pub fn is_rational(&self) -> bool {
        is_rational(&self.base)
    }

    /// The weight of a harmonic sum, and 0 for any other factor.
    pub fn weight(&self) -> i64 {
        let Syntax::Call(name, _, arguments) = &self.base.syntax else { return 0 };
        let own = match (name.as_str(), &arguments[..]) {
            ("H" | "Halt" | "psi", [_]) => 1,
            ("H", [_, order]) => whole(order).unwrap_or(1),
            ("S", [indices, _]) => {
                indices.children().into_iter().filter_map(whole).map(i64::abs).sum()
            }
            _ => 0,
        };
        own * self.exponent
    }

    /// The b and the k of `b^(n+k)`.
    fn exponential(&self) -> Option<(&Expr, i64)> {
        let Syntax::Power(base, exponent) = &self.base.syntax else { return None };
        let (n, offset) = match &exponent.syntax {
            Syntax::Sum(terms) if terms.len() == 2 => (&terms[0], whole(&terms[1])?),
            _ => (&**exponent, 0),
        };
        (n.as_name() == Some("n") && self.exponent.abs() == 1).then_some((base, offset))
    }
}

impl Term {
    pub fn new(expr: &Expr) -> Term {
        Term { coefficient: Rat::one(), factors: Vec::new() }.times(expr, 1)
    }

    /// The product with a whole power of an expression.
    pub fn times(mut self, expr: &Expr, exponent: i64) -> Term {
        match &expr.syntax {
            Syntax::Product(all) => {
                return all.iter().fold(self, |term, own| term.times(own, exponent));
            }
            Syntax::Reciprocal(inner) => return self.times(inner, -exponent),
            Syntax::Power(base, power)
                if base.as_number().is_none()
                    && let Some(power) = whole(power).and_then(|own| own.checked_mul(exponent)) =>
            {
                return self.times(base, power);
            }
            Syntax::Number(value) if exponent > 0 || !value.is_zero() => {
                self.coefficient = self.coefficient * value.pow(exponent);
            }
            _ => self.include(Factor { base: expr.clone(), key: expr.to_string(), exponent }),
        }
        self
    }

    pub fn include(&mut self, factor: Factor) {
        match self.factors.iter_mut().find(|own| own.key == factor.key) {
            Some(own) => own.exponent += factor.exponent,
            None => self.factors.push(factor),
        }
        self.factors.retain(|own| own.exponent != 0);
    }

    pub fn exponent(&self, key: &str) -> i64 {
        self.factors.iter().find(|own| own.key == key).map_or(0, |own| own.exponent)
    }

    /// The term with only some of its factors.
    pub fn keeping(&self, is_kept: impl Fn(&Factor) -> bool) -> Term {
        let factors = self.factors.iter().filter(|own| is_kept(own)).cloned().collect();
        Term { coefficient: self.coefficient.clone(), factors }
    }

    /// What is equal for terms that have the same chosen factors.
    pub fn shape(&self, is_chosen: impl Fn(&Factor) -> bool) -> Vec<(String, i64)> {
        let chosen = self.factors.iter().filter(|own| is_chosen(own));
        chosen.map(|own| (own.key.clone(), own.exponent)).sorted().collect()
    }

    /// The term in which each sum that multiplies it is rewritten.
    pub fn with_sums(self, rewrite: impl Fn(&Expr) -> Expr) -> Term {
        let mut term = Term { coefficient: self.coefficient, factors: Vec::new() };
        for factor in self.factors {
            match factor.base.syntax {
                Syntax::Sum(_) if factor.exponent == 1 => {
                    term = term.times(&rewrite(&factor.base), 1)
                }
                _ => term.include(factor),
            }
        }
        term
    }

    /// The terms of a sum that has only a sign before it, and any other term as it is.
    pub fn opened(self) -> Vec<Term> {
        match &self.factors[..] {
            [Factor { base, exponent: 1, .. }] if self.coefficient.abs().is_one() => {
                let sign = Expr::number(self.coefficient);
                terms(base).into_iter().map(|term| term.times(&sign, 1)).collect()
            }
            _ => vec![self],
        }
    }

    /// Takes a power of `base` out of the rest of the term, and gives its exponent.
    fn take_power(&mut self, base: &Expr, sign: i64) -> i64 {
        let Some(number) = base.as_number() else {
            let key = base.to_string();
            let at = self.factors.iter().position(|own| own.key == key && own.exponent * sign > 0);
            return at.map_or(0, |at| std::mem::take(&mut self.factors[at].exponent));
        };
        let size = self.coefficient.abs();
        let is_power = |k: &i64| number.is_positive() && !size.is_one() && number.pow(*k) == size;
        let exponent = (-MAX_SHIFT..=MAX_SHIFT).find(is_power);
        exponent.inspect(|_| self.coefficient = &self.coefficient / &size).unwrap_or(0)
    }

    /// The term as an expression, with `a^(n+1)` for `a*a^n`.
    pub fn to_expr(&self) -> Expr {
        let mut term = self.clone();
        for (at, factor) in self.factors.iter().enumerate() {
            if let Some((base, offset)) = factor.exponential() {
                let shift = term.take_power(base, factor.exponent) * factor.exponent;
                term.factors[at].base = base.clone().raised(Expr::shifted("n", offset + shift));
            }
        }
        let powers = term.factors.into_iter().map(|own| own.base.pow(own.exponent));
        Expr::product(powers).times(term.coefficient)
    }
}
