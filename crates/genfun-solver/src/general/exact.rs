//! The domain of expressions. The variable, and n if it has no value, stay as letters.

use super::walk::open_letters;
use super::{Walk, is_beyond_rationals};
use crate::evaluator::{Domain, Key, Memo, evaluate, evaluate_all};
use crate::values::{Pass, beyond_pole, each_term, integer};
use genfun_analytic::Constant;
use genfun_expr::graph::{Big, Discrete, Graph, Id, Index, Node, Op};
use genfun_expr::{Cause, Error, Result, Special};
use genfun_series::{Elementary, Rat, SeriesError};
use genfun_symbolic::{Symbol, Symbolic};

pub(super) struct Exact<'w, 'a>(pub &'w mut Walk<'a>);

impl<'a> AsMut<Pass<'a>> for Exact<'_, 'a> {
    fn as_mut(&mut self) -> &mut Pass<'a> {
        &mut self.0.pass
    }
}

impl Exact<'_, '_> {
    /// Whether a node's expression takes more than an operation on those of its operands.
    pub(super) fn needs_closed_form(&self, id: Id) -> bool {
        match &self.graph()[id].op {
            Op::Unknown(_) | Op::Integral(_) | Op::Revert(_) => true,
            Op::Generating(_) | Op::Analysis(..) | Op::BigO(_) => true,
            Op::Coeff(..) | Op::RootSum(..) => !self.0.is_bound(id),
            Op::Big(Big { from, to: Some(to), .. }) => {
                !(self.0.is_bound(*from) && self.0.is_bound(*to))
            }
            Op::Big(_) => self.graph()[id].is_series,
            _ => false,
        }
    }

    fn closed_form(&mut self, id: Id) -> Result<Symbolic> {
        let node = &self.graph()[id];
        if let Op::Unknown(unknown) = node.op
            && let Some(stand_in) = self.0.closed_trial.get(&unknown)
        {
            return Ok(stand_in.clone());
        }
        let has_value = |&index: &Index| self.0.pass.bindings.get(index).is_some();
        if self.0.is_on_trial(id) || node.indices.iter().any(has_value) {
            return Err(self.lacks("this part"));
        }
        let form = self.0.general.oracle.closed_form(id)?;
        match self.0.variable.home() {
            _ if self.0.variable == Symbol::Variable => Ok(form),
            Some(home) if home.point.is_zero() => {
                form.substitute(&Symbol::Variable, &Symbolic::symbol(&self.0.variable))
            }
            _ => Err(Error::unsupported("this part is known only near 0")),
        }
    }

    /// An operand in which letters are replaced or varied, so that it must show all of them.
    pub(super) fn explicit(&mut self, id: Id) -> Result<Symbolic> {
        let value = evaluate(self, id)?;
        if open_letters(&value).is_empty() {
            return Ok(value);
        }
        Err(Error::unsupported("the unknown cannot be solved for inside this operation"))
    }

    /// A term of a sequence that a recurrence defines.
    fn term(&mut self, unknown: usize, index: i64) -> Result<Symbolic> {
        if self.0.open_term == Some((unknown, index)) {
            return Ok(super::jet(0));
        }
        match self.0.general.term(unknown, index)? {
            Some(value) => Ok(value),
            None if !self.0.pass.in_recurrence => Ok(0.into()),
            None => {
                let name = &self.0.general.context().program.unknowns[unknown].name;
                Err(Error::undefined(format!("it needs {name}({index}), which has no value")))
            }
        }
    }

    fn series_coefficient(&mut self, series: Id, power: &Rat) -> Result<Symbolic> {
        if !self.0.is_on_trial(series) {
            return self.0.general.coefficient_at(series, &self.0.pass.bindings, power);
        } else if !self.0.closed_trial.is_empty() {
            return Err(self.lacks("a coefficient of the unknown"));
        }
        let series = self.0.series(series)?;
        if series.knows(power) {
            Ok(series.coeff(power))
        } else {
            Err(SeriesError::Precision.into())
        }
    }

    /// The limit of a series at 0.
    fn value_at_zero(&mut self, series: Id) -> Result<Symbolic> {
        let value = self.series_coefficient(series, &Rat::zero())?;
        let has_pole = !self.0.is_on_trial(series) && {
            let start = self.0.general.expand_at(series, &self.0.pass.bindings, &Rat::zero())?;
            start.check_ordered()?;
            start.centred()?.is_none()
        };
        if has_pole || value.has(&Symbol::Variable) {
            return Err(Error::undefined("this series has no value at 0"));
        }
        Ok(value)
    }

    /// Refuses at once a product that alone is past the limit, at a step for each pair of terms and
    /// more for long numbers.
    fn pay_product(&self, a: &Symbolic, b: &Symbolic) -> Result<()> {
        let pairs = (a.term_count() as u64).saturating_mul(b.term_count() as u64);
        self.0.general.meter().expect_steps(pairs as f64 + (a.product_work(b) >> 9) as f64)?;
        self.pay(a.product_work(b))
    }

    fn pay(&self, work: u64) -> Result<()> {
        let meter = self.0.general.meter();
        meter.record(work);
        Ok(meter.take_steps(1 + (work >> 14))?)
    }
}

impl<'a> Domain<'a> for Exact<'_, 'a> {
    type Value = Symbolic;

    fn graph(&self) -> &'a Graph {
        self.0.graph()
    }

    fn memo(&self) -> &Memo<Symbolic> {
        &self.0.exact_memo
    }

    fn lacks(&self, operation: &str) -> Error {
        Error::unsupported(format!("{operation} has no closed form"))
    }

    fn key(&self, node: &Node) -> Option<Key> {
        // An n without a value is the same letter everywhere.
        let is_open = node.indices == [Index::N] && self.0.pass.bindings.get(Index::N).is_none();
        if is_open { Some(Key::new()) } else { self.0.pass.bindings.key_if_reused(node) }
    }

    fn whole(&mut self, id: Id) -> Option<Result<Symbolic>> {
        if self.0.pass.has_zero_bracket(id) {
            return Some(Ok(0.into()));
        } else if !self.graph()[id].is_series && self.0.may_be_rational(id) {
            match self.0.pass.number(id) {
                Err(error) if is_beyond_rationals(&error) || error.is_out_of_reach() => {}
                result => return Some(result.map(Symbolic::from)),
            }
        }
        if let Op::Elementary(function, x) = self.graph()[id].op {
            let x = evaluate(self, x).map_err(beyond_pole);
            return Some(x.and_then(|x| self.elementary(function, x)));
        }
        self.needs_closed_form(id).then(|| self.closed_form(id))
    }

    /// The real constants have values that need no closed form, such as roots.
    fn otherwise(&mut self, id: Id, reason: Error) -> Result<Symbolic> {
        let node = &self.graph()[id];
        if node.is_series || matches!(node.op, Op::Compose(..)) || !self.0.may_be_rational(id) {
            return Err(reason);
        }
        match self.0.pass.constant(id) {
            Err(error) if error.cause == Cause::Irrational => Err(reason),
            value => Symbolic::constant(&value?),
        }
    }

    fn account(&mut self, _: &Node, value: &Symbolic) -> Result<()> {
        value.check_exponents()?;
        self.0.pass.budget.afford_number(value.bits() as f64)?;
        self.pay(value.bits())
    }

    fn number(&mut self, value: &Rat) -> Result<Symbolic> {
        Ok(value.clone().into())
    }

    fn add(&mut self, a: &Symbolic, b: &Symbolic) -> Result<Symbolic> {
        self.pay(a.bits() + b.bits())?;
        Ok(a + b)
    }

    fn mul(&mut self, a: &Symbolic, b: &Symbolic) -> Result<Symbolic> {
        self.pay_product(a, b)?;
        Ok(a * b)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Symbolic> {
        let exponent = evaluate(self, exponent)?;
        let is_natural = exponent.as_rational().is_some_and(|e| e.is_integer() && !e.is_negative());
        if is_natural {
            let base = evaluate(self, base)?;
            self.pay_product(&base, &base)?;
            return base.power(&exponent);
        }
        let base = evaluate(self, base).map_err(beyond_pole)?;
        if exponent.as_rational().is_some_and(|e| e.is_negative()) {
            self.0.general.assume_nonzero(&base)?;
        }
        self.0.range.of_power(&base, &exponent)?;
        base.power(&exponent)
    }

    fn variable(&mut self) -> Result<Symbolic> {
        Ok(Symbolic::symbol(&self.0.variable))
    }

    fn index(&mut self, index: Index) -> Result<Symbolic> {
        match self.0.pass.bindings.get(index) {
            Some(value) => Ok(value.clone().into()),
            None if index == self.0.open_index => Ok(Symbolic::symbol(&Symbol::Index)),
            None => Err(self.lacks("this sum")),
        }
    }

    fn constant(&mut self, value: Constant) -> Result<Symbolic> {
        Symbolic::constant(&value)
    }

    fn parameter(&mut self, parameter: usize) -> Result<Symbolic> {
        Ok(Symbolic::symbol(&self.0.general.symbol(parameter)))
    }

    fn imaginary(&mut self) -> Result<Symbolic> {
        Ok(Symbolic::imaginary())
    }

    fn elementary(&mut self, function: Elementary, x: Symbolic) -> Result<Symbolic> {
        self.0.range.of_elementary(function, &x)?;
        x.elementary(function)
    }

    fn polylog(&mut self, word: &[i8], x: Symbolic) -> Result<Symbolic> {
        self.0.range.of_other(std::slice::from_ref(&x))?;
        x.polylog(word)
    }

    fn special(&mut self, function: Special, arguments: &[Id]) -> Result<Symbolic> {
        let arguments = evaluate_all(self, arguments)?;
        self.0.range.of_special(function, &arguments)?;
        Symbolic::special(function, &arguments)
    }

    fn discrete(&mut self, function: Discrete, arguments: &[Id]) -> Result<Symbolic> {
        let arguments = evaluate_all(self, arguments)?;
        self.0.range.of_discrete(function, &arguments)?;
        Symbolic::discrete(function, &arguments)
    }

    fn harmonic(&mut self, word: &[i32], argument: Id) -> Result<Symbolic> {
        let limit = evaluate(self, argument)?;
        self.0.range.of_discrete(Discrete::Factorial, std::slice::from_ref(&limit))?;
        limit.harmonic(word)
    }

    fn derivative(&mut self, f: Symbolic) -> Result<Symbolic> {
        match self.0.open_term {
            None => genfun_calculus::total_derivative_in(&f, &self.0.variable),
            Some(_) => f.derivative(&Symbol::Variable),
        }
    }

    fn compose(&mut self, outer: Id, inner: Id) -> Result<Symbolic> {
        let inner = self.explicit(inner)?;
        if self.0.variable != Symbol::Variable {
            if self.0.is_on_trial(outer) {
                return Err(self.lacks("a composition of the unknown"));
            }
            return Exact(&mut self.0.at_point(None)).value_at(outer, &inner);
        }
        let general = self.0.general;
        if inner.is_zero() && !general.has_condition_elsewhere(&general.members(outer)) {
            return self.value_at_zero(outer);
        }
        self.value_at(outer, &inner)
    }

    fn substitute(&mut self, of: Id, parameter: usize, value: Id) -> Result<Symbolic> {
        let (of, value) = (self.explicit(of)?, self.explicit(value)?);
        self.0.general.limit(&of, &self.0.general.symbol(parameter), &value)
    }

    fn partial(&mut self, of: Id, parameter: usize) -> Result<Symbolic> {
        self.explicit(of)?.derivative(&self.0.general.symbol(parameter))
    }

    fn parameter_coeff(&mut self, of: Id, parameter: usize, power: Id) -> Result<Symbolic> {
        if !self.0.is_bound(power) {
            return Err(self.lacks("this coefficient"));
        }
        let (of, power) = (self.explicit(of)?, self.0.pass.number(power)?);
        self.0.general.coefficient_in(&of, &self.0.general.symbol(parameter), &power)
    }

    fn coefficient(&mut self, series: Id, power: Id) -> Result<Symbolic> {
        let power = evaluate(self, power)?.as_rational().ok_or_else(|| {
            Error::unsupported("the index of a coefficient must be a rational number")
                .help("give the parameter a value, as in --at m=3")
        })?;
        match self.graph()[series].op {
            Op::Unknown(unknown)
                if self.0.general.context().program.unknowns[unknown].is_sequence =>
            {
                self.term(unknown, integer(&power, "the index of a term")?)
            }
            _ => self.series_coefficient(series, &power),
        }
    }

    fn big(&mut self, big: &Big) -> Result<Symbolic> {
        let range = self.0.pass.finite_range(big)?;
        each_term(self, big, range)
    }
}
