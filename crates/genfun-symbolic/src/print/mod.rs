//! Writes expressions: as sums over their functions of z or n, with factored coefficients.

mod hyperbolic;
mod shorter;

use crate::{Big, Factored, Kernel, Kind, Monomial, Symbol, Symbolic};
use genfun_expr::{Error, Expr, Result, Special};
use genfun_series::{Elementary, Rat};
use hyperbolic::as_tanh;
use itertools::Itertools;
use shorter::{apart, constant_exponent, is_exp, with_roots_joined, with_tangents};
use std::collections::BTreeMap;

/// A numerator with more terms is not factored for printing.
const FACTORED_TERMS: usize = 24;
/// Nor is one with a higher degree in some kernel.
const FACTORED_DEGREE: i64 = 10;

fn is_main(kernel: &Kernel) -> bool {
    kernel.varies() || kernel.has(&Symbol::Index)
}

/// Whether a kernel is a cosine or a sine of n, which is written after the powers.
fn is_wave(kernel: &Kernel) -> bool {
    matches!(kernel.kind(), Kind::Elementary(Elementary::Cos | Elementary::Sin, _))
        && kernel.has(&Symbol::Index)
}

/// The degree of a monomial in the variables.
fn order(monomial: &Monomial) -> Rat {
    let is_variable = |kernel: &Kernel| kernel.varies() && matches!(kernel.kind(), Kind::Symbol(_));
    monomial.iter().filter(|power| is_variable(&power.0)).map(|power| power.1.clone()).sum()
}

/// The letters for the variable of an integral, in the order in which they are tried.
const BOUND: [&str; 8] = ["t", "s", "u", "v", "w", "r", "p", "h"];

/// The letters for the index of a sum, in the order in which they are tried.
const INDICES: [&str; 8] = ["k", "j", "i", "m", "l", "r", "s", "p"];

#[derive(Clone, Copy)]
struct Printer<'a> {
    /// The letter of the variable.
    variable: &'a str,
    /// What is written for n.
    index: &'a Expr,
    /// The letters of the whole expression.
    taken: &'a [Symbol],
}

impl Printer<'_> {
    fn expression(self, x: &Symbolic) -> Result<Expr> {
        if let Some(value) = x.as_constant() {
            return value?.to_expr(None);
        } else if let Some(short) = as_tanh(x) {
            return self.product(&short);
        }
        let is_function = |k: &Kernel| is_main(k) && !matches!(k.kind(), Kind::Symbol(_));
        let is_below = x.denominators().any(|(sum, _)| sum.kernels().iter().any(is_function));
        if is_below && let Some(parts) = apart(x) {
            return Ok(Expr::sum(
                parts.iter().map(|part| self.expression(part)).collect::<Result<Vec<_>>>()?,
            ));
        } else if is_below || !x.num().kernels().any(is_function) {
            return self.product(x);
        }
        let term = |(monomial, c)| self.product(&(c * Symbolic::monomial(monomial)));
        Ok(Expr::sum(x.collect(is_function).into_iter().map(term).collect::<Result<Vec<_>>>()?))
    }

    /// The factors that are worth showing: all, unless they are longer than their product.
    fn factors(x: &Symbolic) -> Factored {
        let length = |sum: &(Symbolic, i64)| if sum.1 > 0 { sum.0.term_count() } else { 0 };
        let is_low = || x.num().split_monomial().1.largest_exponent() <= FACTORED_DEGREE;
        let all = (x.term_count() <= FACTORED_TERMS && is_low()).then(|| x.factored());
        let is_short =
            |all: &Factored| all.sums.iter().map(length).sum::<usize>() <= 2 * x.term_count();
        all.filter(is_short).unwrap_or_else(|| {
            let (monomial, sum) = x.num().split_monomial();
            let below = x.denominators().map(|(sum, count)| (sum, -(count as i64)));
            let sums = [(Symbolic::whole(sum), 1)].into_iter().chain(below).collect();
            Factored { unit: x.num().unit().clone(), monomial, sums }
        })
    }

    fn product(self, x: &Symbolic) -> Result<Expr> {
        let Factored { mut unit, mut monomial, mut sums } = Printer::factors(&with_tangents(x));
        sums.sort_by_cached_key(|(sum, _)| {
            let (kernels, offset) = (sum.kernels(), sum.split_rational().0.abs());
            (kernels.iter().any(is_main), sum.term_count(), kernels, offset)
        });
        // The sign that the argument of an arc is written with goes to the front.
        for (kernel, _) in monomial.iter_mut().filter(|power| power.1.is_one()) {
            if let Kind::Elementary(arc @ (Elementary::Arctan | Elementary::Arcsin), x) =
                kernel.kind()
                && !x.divisors().is_empty()
                && self.argument(x)?.to_string().starts_with('-')
            {
                (*kernel, unit) = (Kernel::new(Kind::Elementary(*arc, -x)), -unit);
            }
        }
        let mut factors = Vec::new();
        for (sum, count) in sums {
            // A root of the same sum takes the factor in: (1-z)/sqrt(1-z) is sqrt(1-z).
            let is_base = |x: &Symbolic| *x == sum || *x == -&sum;
            let root = monomial.iter_mut().find_map(|(kernel, exponent)| match kernel.kind() {
                Kind::Radicand(base) if is_base(base) && !base.is_constant() => {
                    Some((base, exponent))
                }
                _ => None,
            });
            if let Some((base, exponent)) = root {
                *exponent = &*exponent + Rat::from(count);
                unit = unit * base.num().unit().pow(-count);
                continue;
            }
            let mut terms = Printer::ordered_terms(&sum);
            if terms[0].1.is_negative() {
                terms.iter_mut().for_each(|term| term.1 = -&term.1);
                unit = unit * Rat::sign_power(count);
            }
            factors.push(self.sum(terms)?.pow(count));
        }
        // The index joins its own power: `n^n/n` is `n^(n-1)`.
        let index = Symbolic::symbol(&Symbol::Index);
        let is_raised = monomial.iter().any(
            |own| matches!(own.0.kind(), Kind::Power(base, x) if *base == index && *x == index),
        );
        // So does a named variable, whatever the exponent.
        let bases = monomial.iter().filter_map(|own| match own.0.kind() {
            Kind::Power(base, _) if base.is_product_of_letters() => base.kernels().pop(),
            _ => None,
        });
        let raised = bases
            .filter(|base| matches!(base.kind(), Kind::Symbol(Symbol::Local(..))))
            .collect_vec();
        let has_exp = monomial.iter().any(|power| is_exp(&power.0));
        let (functions, plain): (Monomial, Monomial) =
            monomial.into_iter().partition(|(kernel, _)| {
                let is_function = is_main(kernel) && !matches!(kernel.kind(), Kind::Symbol(_));
                is_function
                    || (has_exp && constant_exponent(kernel).is_some())
                    || (is_raised && kernel.is(&Symbol::Index))
                    || raised.contains(kernel)
            });
        let all = [self.monomial(&plain)?].into_iter().chain(factors);
        Ok(Expr::product(all.chain([self.monomial(&functions)?])).times(unit))
    }

    /// The terms in rising powers of z, and in falling ones of all else.
    fn ordered_terms(sum: &Symbolic) -> Vec<(Monomial, Rat)> {
        sum.num().terms().sorted_by_cached_key(|term| order(&term.0)).collect()
    }

    fn sum(self, mut terms: Vec<(Monomial, Rat)>) -> Result<Expr> {
        let term = |(monomial, c): (Monomial, Rat)| Ok(self.monomial(&monomial)?.times(c));
        // `1-a` reads better than `-a+1`.
        if matches!(&terms[..], [first, second] if first.1.is_negative() && second.1.is_positive())
        {
            terms.reverse();
        }
        Ok(Expr::sum(terms.into_iter().map(term).collect::<Result<Vec<_>>>()?))
    }

    /// The constants, then the powers and the exponentials gathered, and z or n late.
    fn monomial(self, monomial: &Monomial) -> Result<Expr> {
        if monomial.iter().all(|power| matches!(power.0.kind(), Kind::Symbol(Symbol::Parameter(_))))
        {
            let power =
                |(letter, times): &(Kernel, Rat)| Ok(self.kernel(letter)?.pow(times.clone()));
            return itertools::process_results(monomial.iter().map(power), |all| {
                Expr::product(all)
            });
        }
        let (mut constants, mut plain) = (Monomial::new(), Vec::new());
        let (mut exponential, mut of_numbers) = (Symbolic::default(), BTreeMap::new());
        let mut exponents = BTreeMap::<&Symbolic, Symbolic>::new();
        let (monomial, has_exp) =
            (with_roots_joined(monomial), monomial.iter().any(|power| is_exp(&power.0)));
        for (kernel, times) in monomial.iter().sorted_by_key(|power| is_main(&power.0)) {
            match kernel.kind() {
                _ if has_exp && let Some(x) = constant_exponent(kernel) => {
                    exponential += x.scale(times)
                }
                Kind::Number(_) | Kind::Radicand(_) if kernel.symbols().is_empty() => {
                    constants.push((kernel.clone(), times.clone()));
                }
                Kind::Elementary(Elementary::Exp, x) => exponential += x.scale(times),
                Kind::Power(base, x)
                    if let (Some(base), Some(times)) = (base.as_rational(), times.to_i64())
                        && times.abs() <= 64
                        && (base.is_positive() || x.is_whole()) =>
                {
                    let product = of_numbers.entry(x).or_insert_with(Rat::one);
                    *product = &*product * base.pow(times);
                }
                Kind::Power(base, x) => *exponents.entry(base).or_default() += x.scale(times),
                _ => plain.push((kernel, times)),
            }
        }
        // A letter joins its own power: `n n^a` is `n^(a+1)`.
        let (mut others, mut waves) = (Vec::new(), Vec::new());
        for (kernel, times) in plain {
            match exponents.get_mut(&Symbolic::monomial(vec![(kernel.clone(), Rat::one())])) {
                Some(exponent) => *exponent += Symbolic::from(times.clone()),
                None if is_wave(kernel) => waves.push(self.kernel(kernel)?.pow(times.clone())),
                None => others.push(self.kernel(kernel)?.pow(times.clone())),
            }
        }
        let mut factors = vec![Symbolic::monomial(constants).to_constant()?.to_expr(None)?];
        factors.extend(others);
        let exponents = Printer::with_numbers_taken_in(exponents, &mut of_numbers);
        for (exponent, base) in of_numbers {
            factors.push(Expr::number(base).raised(self.argument(exponent)?));
        }
        for (base, exponent) in exponents {
            factors.push(self.base(&base)?.raised(self.argument(&exponent)?));
        }
        if !exponential.is_zero() {
            factors.push(Expr::call("exp", [self.argument(&exponential)?]));
        }
        Ok(Expr::product(factors.into_iter().chain(waves)))
    }

    /// Moves a number into the base of a sum with the same whole exponent where that reads better:
    /// all of it into one with a root, and its sign into a difference, as in `(1-p)^n`.
    fn with_numbers_taken_in(
        exponents: BTreeMap<&Symbolic, Symbolic>,
        of_numbers: &mut BTreeMap<&Symbolic, Rat>,
    ) -> Vec<(Symbolic, Symbolic)> {
        let take_in = |(base, exponent): (&Symbolic, Symbolic)| {
            let is_root = |kernel: &Kernel| matches!(kernel.kind(), Kind::Radicand(_));
            let is_sum = base.term_count() > 1 && exponent.is_whole();
            let Some(number) = of_numbers.get_mut(&exponent).filter(|_| is_sum) else {
                return (base.clone(), exponent);
            };
            let is_difference = base.num().terms().any(|term| term.1.is_negative());
            let taken = match base.num().kernels().any(is_root) {
                true => number.clone(),
                false => Rat::sign_power((is_difference && number.is_negative()).into()),
            };
            *number = &*number / &taken;
            (base.scale(&taken), exponent)
        };
        exponents.into_iter().map(take_in).collect()
    }

    /// The base of a power, over one denominator.
    fn base(self, x: &Symbolic) -> Result<Expr> {
        let below = Rat::from(x.num().unit().den().clone());
        let above = x.scale(&below);
        let above = match x.is_constant() && x.divisors().is_empty() {
            true => self.sum(above.num().terms().sorted_by_key(|term| term.0.len()).collect())?,
            false => self.argument(&above)?,
        };
        Ok(above.times(below.recip()))
    }

    /// An argument of a function. A short sum is not factored.
    fn argument(self, x: &Symbolic) -> Result<Expr> {
        let is_plain = x.divisors().is_empty() && !x.is_constant();
        let terms = || {
            let term = |(c, rest): (Rat, Symbolic)| with_tangents(&rest).scale(&c);
            Printer::ordered_terms(&x.terms().into_iter().map(term).sum())
        };
        if is_plain { self.sum(terms()) } else { self.expression(x) }
    }

    fn big(self, big: &Big) -> Result<Expr> {
        let is_free = |name: &&str| {
            let parameter = Symbol::Parameter((*name).into());
            !big.term.has(&parameter) && !big.to.has(&parameter) && self.index.to_string() != *name
        };
        let name = INDICES.into_iter().find(is_free);
        let index = Expr::name(name.ok_or_else(|| Error::unsupported("no letter is left"))?);
        let term = Printer { index: &index, ..self }.expression(&big.term)?;
        let arguments = [term, index, Expr::number(big.from), self.argument(&big.to)?];
        Ok(Expr::call(if big.product { "product" } else { "sum" }, arguments))
    }

    /// The letter for the variable of an integral with so many others inside it.
    fn bound(self, level: usize) -> Result<Expr> {
        let is_taken = |name: &str| {
            self.taken.iter().any(|symbol| match symbol {
                Symbol::Parameter(own) | Symbol::Local(own, _) => **own == *name,
                _ => self.variable == name,
            })
        };
        let name = BOUND.into_iter().filter(|name| !is_taken(name)).nth(level);
        name.map(Expr::name).ok_or_else(|| Error::unsupported("no letter is left"))
    }

    fn kernel(self, kernel: &Kernel) -> Result<Expr> {
        let arguments = kernel.kind().arguments().into_iter().map(|x| self.argument(x));
        let mut arguments: Vec<Expr> = arguments.collect::<Result<_>>()?;
        let after = |first: Expr, arguments: Vec<Expr>| [first].into_iter().chain(arguments);
        Ok(match kernel.kind() {
            Kind::Symbol(Symbol::Variable) => Expr::name(self.variable),
            Kind::Symbol(Symbol::Index) => self.index.clone(),
            Kind::Symbol(Symbol::Parameter(name) | Symbol::Local(name, _)) => Expr::name(name),
            Kind::Symbol(Symbol::Bound(level, _)) => self.bound(*level)?,
            Kind::Integral(integral) => {
                arguments.insert(1, self.expression(&Symbolic::symbol(&integral.letter))?);
                Expr::call("int", arguments)
            }
            Kind::Symbol(Symbol::Unknown(place)) => Expr::name(&format!("c{place}")),
            Kind::Imaginary => Expr::name("I"),
            Kind::Number(atom) => atom.to_expr(None)?,
            Kind::Radicand(_) => arguments.remove(0),
            Kind::Power(..) => arguments.remove(0).raised(arguments.remove(0)),
            Kind::Elementary(function, _) => Expr::call(function.name(), arguments),
            Kind::Polylog(word, _) if word.iter().skip_while(|&&letter| letter == 0).eq(&[1]) => {
                Expr::call("Li", after(Expr::number(word.len()), arguments))
            }
            Kind::Polylog(word, _) => {
                Expr::call("HPL", after(Expr::list(word.iter().map(|&l| l.into())), arguments))
            }
            Kind::Harmonic(word, _) => match word[..] {
                [1] => Expr::call("H", arguments),
                [-1] => Expr::call("Halt", arguments),
                [k] if k > 1 => Expr::call("H", [arguments.remove(0), Expr::number(k)]),
                _ => Expr::call("S", after(Expr::list(word.iter().map(|&l| l.into())), arguments)),
            },
            Kind::Big(big) => self.big(big)?,
            Kind::Special(Special::Gamma, x) if x[0].is_whole() => {
                Expr::call("factorial", [self.argument(&(&x[0] - Symbolic::from(1)))?])
            }
            Kind::Special(function, _) => Special::call(*function, arguments),
        })
    }
}

impl Symbolic {
    /// The expression, with this letter for the variable.
    pub fn to_expr(&self, variable: &str) -> Result<Expr> {
        let printer = Printer { variable, index: &Expr::name("n"), taken: &self.symbols() };
        printer.expression(&self.in_polar_form())
    }

    /// The same as the argument of a function, where a short sum is not factored.
    pub fn to_argument_at(&self, index: &Expr) -> Result<Expr> {
        Printer { variable: "z", index, taken: &self.symbols() }.argument(self)
    }

    /// An expression in n, with something else written for n.
    pub fn to_expr_at(&self, index: &Expr) -> Result<Expr> {
        Printer { variable: "z", index, taken: &self.symbols() }.expression(self)
    }
}

impl std::fmt::Display for Symbolic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.to_expr("z") {
            Ok(expr) => expr.fmt(f),
            Err(_) => f.write_str("(a constant)"),
        }
    }
}
