//! Asymptotic expansions of coefficients and of expressions in n.

use crate::Engine;
use crate::index::{Axis, Terms};
use crate::symbolic::{Algebra, explain};
use genfun_analytic::{
    Constant, Expansion, Reach, Scale, Wave, expand_coefficients, expand_sequence, truncate,
};
use genfun_expr::graph::{Discrete, Id, Index, Op};
use genfun_expr::{Cause, Error, Expr, Program, Result};
use genfun_holonomic::Element;
use genfun_polylog::Form;
use genfun_series::{Elementary, Rat, RatFun};

fn no_expansion(what: &str) -> Error {
    Error::unsupported(format!("{what} cannot be expanded for large n"))
}

fn expand_terms(terms: &Terms, depth: usize) -> Result<Expansion> {
    let mut sum = Expansion::default();
    for (factor, sequence) in terms.parts() {
        let rate = Scale::exponential(factor.base.clone().into());
        let mut product = Expansion::term(rate, Wave::One, 1.into());
        product = product.mul(&expand_sequence(sequence, depth)?)?;
        for (start, &exponent) in &factor.rising {
            let top = Expansion::n().add(&Constant::from(start - Rat::one()).into())?;
            let rising = top.factorial(depth)?.mul(&Constant::gamma(start)?.recip()?.into())?;
            product = product.mul(&rising.pow(&exponent.into(), depth)?)?;
        }
        sum = sum.add(&product)?;
    }
    Ok(sum)
}

impl Engine<'_> {
    /// The expansion of the coefficient of `z^(n + offset)`.
    pub(crate) fn coefficient_growth(
        &mut self,
        id: Id,
        offset: i64,
        reach: &Reach,
    ) -> Result<Expansion> {
        if let Op::Generating(term) = self.graph[id].op
            && offset == 0
        {
            let direct = self.growth(term, reach);
            return direct.or_else(|error| self.growth_by_series(term, reach).map_err(|_| error));
        }
        self.expand_known(id, &[], 1)?;
        let class = self.checked::<Form>(id).and_then(|form| self.sums_of(&form));
        if let Ok(sequence) = &class {
            return expand_sequence(&sequence.shift(offset)?, reach.depth);
        }
        let element =
            self.checked::<Element>(id).and_then(|f| f.times(self, &RatFun::x().pow(-offset)));
        let has_closed_form = element.is_ok();
        let singular =
            element.and_then(|f| expand_coefficients(&self.symbolic.tower, &f, None, reach));
        singular.or_else(|error| {
            // Poles elsewhere than at 1 and -1 can be split off a member of the class.
            if let Ok((class, rational)) =
                self.checked::<Form>(id).map(|form| form.split_other_poles())
                && let (Ok(sequence), 0) = (self.sums_of(&class), offset)
            {
                let poles =
                    expand_coefficients(&self.symbolic.tower, &rational.into(), None, reach)?;
                return expand_sequence(&sequence, reach.depth)?.add(&poles);
            }
            match self.coefficient_terms(id) {
                Ok(terms) => expand_terms(&terms.shift(offset)?, reach.depth),
                Err(_) if offset == 0 && error.is_out_of_reach() => {
                    self.growth_with_analytic_factor(id, reach).map_err(|other| {
                        if has_closed_form && !other.is_interruption() { error } else { other }
                    })
                }
                Err(_) => Err(error),
            }
        })
    }

    /// The expansion of an expression in n.
    pub(crate) fn growth(&mut self, id: Id, reach: &Reach) -> Result<Expansion> {
        self.meter.spend(20_000)?;
        let node = &self.graph[id];
        match &node.op {
            _ if node.is_series => Err(no_expansion("a series")),
            _ if let Some(n) = self.fixed_index => match self.value_at(id, n) {
                Err(error)
                    if error.cause == Cause::Irrational
                        && !matches!(
                            node.op,
                            Op::Big(_)
                                | Op::RootSum(..)
                                | Op::Coeff(..)
                                | Op::Compose(..)
                                | Op::Harmonic(..)
                        ) =>
                {
                    self.function_growth(id, reach)
                }
                value => value.map(|value| Constant::from(value).into()),
            },
            Op::Coeff(series, index)
                if self.graph[*series].indices.is_empty()
                    && let Some((1, offset @ -1000..1000)) = self.steps_along(*index, Axis::N) =>
            {
                self.coefficient_growth(*series, offset, reach)
            }
            _ if let Ok(terms) = self.lower(id, Axis::N) => expand_terms(&terms, reach.depth),
            _ => self.function_growth(id, reach),
        }
        .map_err(|error| error.at(node.span))
    }

    /// The expansion of an expression in n, from the singularities of its generating function.
    fn growth_by_series(&mut self, term: Id, reach: &Reach) -> Result<Expansion> {
        if self.fixed_index.is_some() || self.graph[term].indices != [Index::N] {
            return Err(no_expansion("a number that has no exact form"));
        }
        let (f, _) = Element::of_factors(self, &[(term, 1)], Axis::N)?;
        expand_coefficients(&self.symbolic.tower, &f, None, reach)
    }

    fn function_growth(&mut self, id: Id, reach: &Reach) -> Result<Expansion> {
        let (node, depth) = (&self.graph[id], reach.depth);
        if let Op::Big(_) | Op::RootSum(..) | Op::Coeff(..) | Op::Compose(..) = node.op {
            let direct = self.lower(id, Axis::N).and_then(|terms| expand_terms(&terms, depth));
            return direct.or_else(|error| self.growth_by_series(id, reach).map_err(|_| error));
        } else if let Op::Power(base, exponent) = node.op
            && let Some((slope, offset)) = self
                .steps_along(exponent, Axis::N)
                .filter(|steps| steps.0 != 0 && self.fixed_index.is_none())
            && let Some(base) = self
                .growth(base, reach)?
                .as_constant()
                .filter(|base| base.sign().is_some_and(|sign| sign.is_lt()))
        {
            let size = Expansion::from(-base)
                .log(depth)?
                .mul(&self.growth(exponent, reach)?)?
                .exp(depth)?;
            return size.mul(&Expansion::term(
                Scale::power(0, 0),
                if slope % 2 == 0 { Wave::One } else { Wave::Sign },
                Rat::sign_power(offset).into(),
            ));
        }
        let operands = node
            .op
            .operands()
            .into_iter()
            .map(|operand| self.growth(operand, reach))
            .collect::<Result<Vec<Expansion>>>()?;
        let number = |at: usize| operands.get(at)?.as_constant()?.as_rational();
        let constants: Option<Vec<Constant>> =
            operands.iter().map(Expansion::as_constant).collect();
        let (one, minus) = (Expansion::from(Constant::from(1)), Rat::from(-1));
        let factorial = |x: &Expansion| match x.as_constant() {
            Some(x) => Constant::discrete(Discrete::Factorial, &[x]).map(Expansion::from),
            None => x.factorial(depth),
        };
        match (&node.op, constants.as_deref()) {
            (Op::Power(..), Some([x, exponent])) => return Ok(x.power(exponent)?.into()),
            (Op::Elementary(function, _), Some([x])) => return Ok(x.elementary(*function)?.into()),
            (Op::Polylog(word, _), Some([x])) => return Ok(Constant::polylog(word, x)?.into()),
            (Op::Discrete(function, _), Some(arguments)) => {
                return Ok(Constant::discrete(*function, arguments)?.into());
            }
            _ => {}
        }
        match (&node.op, &operands[..]) {
            (Op::EulerGamma, _) => Ok(Constant::euler().into()),
            (Op::Pi, _) => Ok(Constant::pi().into()),
            (Op::Sum(_), _) => {
                operands.iter().try_fold(Expansion::default(), |sum, term| sum.add(term))
            }
            (Op::Product(_), _) => {
                operands.iter().try_fold(one, |product, factor| product.mul(factor))
            }
            (Op::Power(..), [base, _]) if let Some(exponent) = number(1) => {
                base.pow(&exponent, depth)
            }
            (Op::Power(..), [base, exponent]) => base.log(depth + 1)?.mul(exponent)?.exp(depth),
            (Op::Elementary(Elementary::Log, _), [x]) => x.log(depth),
            (Op::Elementary(Elementary::Exp, _), [x]) => x.exp(depth),
            (Op::Elementary(Elementary::Cos, _), [x]) => Ok(x.cos_sin(depth)?.0),
            (Op::Elementary(Elementary::Sin, _), [x]) => Ok(x.cos_sin(depth)?.1),
            (Op::Elementary(Elementary::Tan, _), [x]) => {
                x.cos_sin(depth).and_then(|(cos, sin)| sin.mul(&cos.pow(&minus, depth)?))
            }
            (Op::Elementary(Elementary::Artanh, _), [x]) => {
                Ok(one.add(x)?.log(depth)?.sub(&one.sub(x)?.log(depth)?)?.scale(Rat::new(1, 2)))
            }
            (Op::Harmonic(word, argument), [x])
                if word[..] == [1] && self.steps_along(*argument, Axis::N).is_some() =>
            {
                x.harmonic_number(depth)
            }
            (Op::Discrete(Discrete::Factorial, _), [x]) => factorial(x),
            (Op::Discrete(Discrete::Gamma, _), [x]) => factorial(&x.sub(&one)?),
            (Op::Discrete(Discrete::Binomial, _), [x, k]) => {
                factorial(x)?.mul(&factorial(k)?.mul(&factorial(&x.sub(k)?)?)?.pow(&minus, depth)?)
            }
            (Op::BigO(_), [x]) => Ok(Expansion::bounded_by(x.rate()?)),
            _ => Err(no_expansion("this function")),
        }
    }

    /// The value of an expression at n, which may be irrational.
    pub(crate) fn constant_at(&mut self, id: Id, n: i64) -> Result<Constant> {
        let irrational = match self.value_at(id, n) {
            Err(error) if error.cause == Cause::Irrational => error,
            value => return value.map(Constant::from),
        };
        self.meter.record(1 << 22);
        let outer = self.fixed_index.replace(n);
        let value = self.growth(id, &Reach { depth: 1, floor: None, digits: None });
        self.fixed_index = outer;
        match value {
            Err(error) if error.is_undefined() => Err(error),
            value => value.ok().and_then(|value| value.as_constant()).ok_or(irrational),
        }
    }

    /// The rate of growth that a text such as `1/n^3` names.
    fn named_rate(&self, text: &str) -> Result<Scale> {
        let read = || {
            let program = Program::parse(text)?;
            let meter = self.meter.fresh();
            let mut engine = Engine::new(&program, &meter);
            let target = engine.target()?;
            let term =
                if let Op::Generating(term) = program.graph[target].op { term } else { target };
            let expansion = engine.growth(term, &Reach { depth: 4, floor: None, digits: None })?;
            expansion
                .error()
                .filter(|_| expansion.terms().is_empty() && program.graph[term].has_error_term)
                .cloned()
                .map_or_else(|| expansion.rate(), Ok)
        };
        read().map_err(|error| {
            Error {
                span: None,
                message: format!("the size of the error term is not understood: {}", error.message),
                ..error
            }
            .help("give a rate of growth, as in --to '1/n^3'")
        })
    }

    /// The expansion of the coefficients, with every term that is not `O(to)`.
    pub fn asymptotics(&mut self, id: Id, to: Option<&str>, digits: Option<usize>) -> Result<Expr> {
        self.expansion(id, to, digits)?.to_expr(digits)
    }

    pub(crate) fn expansion(
        &mut self,
        id: Id,
        to: Option<&str>,
        digits: Option<usize>,
    ) -> Result<Expansion> {
        let to = to.map(|text| self.named_rate(text)).transpose()?;
        let expand = |reach: &Reach| self.coefficient_growth(id, 0, reach);
        let found = truncate(to.as_ref(), digits, expand)
            .map_err(|error| explain("no asymptotic expansion", error))?;
        if found.is_relative {
            let note = "the rate of --to is taken relative to the exponential factor of the terms";
            self.note(note.into());
        }
        Ok(found.expansion)
    }
}
