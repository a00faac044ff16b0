//! The built-in functions.

use super::{Resolver, names};
use crate::graph::{Big, Discrete, Id, Index, Op, Task};
use crate::{Error, Expr, Result, Span, Statement, Strategy, Syntax};
use genfun_series::{Elementary, Rat};

/// The highest weight of a polylogarithm or harmonic sum, and the highest order of `diff`.
const MAX_WEIGHT: i64 = 100;

/// How a function is called.
pub(super) fn example(function: &str) -> String {
    let arguments = match function {
        "Li" => "2, z",
        "HPL" => "[1, -1], z",
        "S" => "[2, 1], n",
        "coeff" => "1/(1-z), n",
        "sum" => "z^k, k, 0, infinity",
        "product" => "1 + z^k, k, 1, infinity",
        "rootsum" => "r^n, r, r^3 - r - 1",
        "binomial" => "2n, n",
        "Rational" => "1, 2",
        "quickselect" => "count, 3",
        "quicksort" | "cost" => "count",
        "log" | "sqrt" => "1 + z",
        "H" | "Halt" | "odd" | "even" | "factorial" | "factorial2" | "floor" | "ceil" | "Gamma" => {
            "n"
        }
        "totient" | "moebius" | "numdiv" | "sigma" => "n",
        "divisor_sigma" => "n, 2",
        "DivisorSigma" => "2, n",
        "zeta" => "3",
        "subs" => "1/(1 - u z), u, 1",
        "RootOf" => "x^3 - x - 1, x, 1.3",
        "Beta" => "2, 1/2",
        "RisingFactorial" | "FallingFactorial" => "1/2, n",
        "lowergamma" | "uppergamma" | "BesselJ" | "BesselY" | "BesselI" | "BesselK"
        | "Hypergeometric0F1" => "1, z",
        "hypergeom" => "[1, 2], [3], z",
        "KummerM" | "KummerU" | "LegendreP" | "LegendreQ" => "2, 1, z",
        "Hypergeometric2F1" => "1, 2, 3, z",
        "O" => "1/n",
        _ => "z",
    };
    format!("{function}({arguments})")
}

/// The elementary function that a name stands for, and whether its value or argument is inverted.
fn elementary(function: &str) -> Option<(Elementary, bool, bool)> {
    use Elementary::*;
    let direct =
        [Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Arcsin, Arctan, Arsinh, Artanh, Lambert];
    let of_value = [("sec", Cos), ("csc", Sin), ("coth", Tanh), ("sech", Cosh), ("csch", Sinh)];
    let of_argument =
        [("arccot", Arctan), ("arccsc", Arcsin), ("arcoth", Artanh), ("arcsch", Arsinh)];
    let all = direct
        .map(|f| (f.name(), (f, false, false)))
        .into_iter()
        .chain(of_value.map(|(name, f)| (name, (f, true, false))));
    all.chain(of_argument.map(|(name, f)| (name, (f, false, true))))
        .find(|entry| entry.0 == function)
        .map(|entry| entry.1)
}

fn discrete(function: &str, arity: usize) -> Option<Discrete> {
    Some(match (function, arity) {
        ("factorial2", 1) => Discrete::DoubleFactorial,
        ("floor", 1) => Discrete::Floor,
        ("ceil", 1) => Discrete::Ceil,
        ("odd", 1) => Discrete::Odd,
        ("even", 1) => Discrete::Even,
        _ => return None,
    })
}

/// The sign of an infinite limit.
fn infinite(limit: &Expr) -> Option<i32> {
    match &limit.syntax {
        Syntax::Name(name) => names::INFINITY.contains(&name.as_str()).then_some(1),
        Syntax::Product(factors)
            if let [sign, rest] = &factors[..]
                && sign.as_number().is_some_and(Rat::is_negative) =>
        {
            infinite(rest).map(|sign| -sign)
        }
        _ => None,
    }
}

impl Resolver<'_> {
    pub(super) fn builtin(&mut self, function: &str, arguments: &[Expr], span: Span) -> Result<Id> {
        if let Some(id) = self.special(function, arguments, span)? {
            return Ok(id);
        }
        let is_variable = |expr: &Expr| self.is_variable(expr);
        let is_letter = |expr: &Expr| is_variable(expr) || self.as_parameter(expr).is_some();
        let op = match (function, arguments) {
            // Not 1/tan, which has no value where cot is 0.
            ("cot", [argument]) => {
                let argument = self.lower(argument)?;
                let cosine = self.node(Op::Elementary(Elementary::Cos, argument), span)?;
                let sine = self.node(Op::Elementary(Elementary::Sin, argument), span)?;
                Op::Product(vec![cosine, self.power(sine, -1, span)?])
            }
            (_, [argument])
                if let Some((function, invert_value, invert_argument)) = elementary(function) =>
            {
                let argument = self.lower(argument)?;
                let argument =
                    if invert_argument { self.power(argument, -1, span)? } else { argument };
                let value = self.node(Op::Elementary(function, argument), span)?;
                return if invert_value { self.power(value, -1, span) } else { Ok(value) };
            }
            _ if let Some(function) = discrete(function, arguments.len()) => Op::Discrete(
                function,
                arguments.iter().map(|argument| self.scalar(argument)).collect::<Result<_>>()?,
            ),
            ("sqrt", [argument]) => Op::Power(self.lower(argument)?, self.number(Rat::new(1, 2))?),
            ("dilog", _) => {
                let message = "`dilog` means different functions in different systems";
                let help = "write Li(2, z) for PARI's and Sage's dilog(z), or Li(2, 1 - z) for \
                            Maple's and MATLAB's";
                return Err(Error::syntax(message, span).help(help));
            }
            ("L2", [argument]) => {
                let word = Op::Polylog(vec![1, -1], self.lower(argument)?);
                Op::Product(vec![self.number(-1)?, self.node(word, span)?])
            }
            ("Li2", [argument]) => Op::Polylog(vec![0, 1], self.lower(argument)?),
            ("Li", [order, argument]) => {
                return self.classical_polylogarithm(order, argument, span);
            }
            ("HPL", [word, argument]) => {
                let letters = self.list(word, -1..=1, "a letter of HPL")?;
                if letters.last() == Some(&0) {
                    return Err(Error::undefined(
                        "no power series at 0: a word that ends in 0 brings in log(z)",
                    )
                    .at(word.span)
                    .help("end the word in 1 or -1, as in HPL([0, 1], z)"));
                }
                Op::Polylog(
                    letters.into_iter().map(|letter| letter as i8).collect(),
                    self.lower(argument)?,
                )
            }
            ("H", [argument]) => Op::Harmonic(vec![1], self.scalar(argument)?),
            ("Halt", [argument]) => Op::Harmonic(vec![-1], self.scalar(argument)?),
            ("H", [argument, order]) => Op::Harmonic(
                vec![self.integer(order, 1..=MAX_WEIGHT, "the order of H")? as i32],
                self.scalar(argument)?,
            ),
            ("S", [indices, argument]) => {
                let word = self.list(indices, -MAX_WEIGHT..=MAX_WEIGHT, "an index of S")?;
                if word.contains(&0) {
                    return Err(Error::undefined("an index of S cannot be 0")
                        .at(indices.span)
                        .help(format!("write {}", example("S"))));
                }
                Op::Harmonic(
                    word.into_iter().map(|index| index as i32).collect(),
                    self.scalar(argument)?,
                )
            }
            // SymPy's way to make a number exact.
            ("S", [number]) if number.as_number().is_some() => return self.lower(number),
            ("diff", [series]) => Op::Derivative(self.differentiated(series)?),
            ("diff", [series, by, order])
                if is_letter(by) && !is_variable(order) && !self.is_operated(order) =>
            {
                let order = self.integer(order, 0..=MAX_WEIGHT, "the order of a derivative")?;
                return self.derivative(series, std::iter::repeat_n(by, order as usize), span);
            }
            ("diff", [series, letters @ ..]) if letters.iter().all(is_letter) => {
                return self.derivative(series, letters.iter(), span);
            }
            ("subs", [series, by, value]) if is_variable(by) => {
                let (series, value) = (self.lower(series)?, self.lower(value)?);
                return self.graph.apply(series, value, span);
            }
            ("subs", [series, by, value]) if let Some(by) = self.as_parameter(by) => {
                Op::Substitute(self.lower(series)?, by, self.lower(value)?)
            }
            ("coeff", [series, by, power]) if let Some(by) = self.as_parameter(by) => {
                Op::ParameterCoeff(self.lower(series)?, by, self.scalar(power)?)
            }
            ("int", [series]) => Op::Integral(self.series(series)?),
            ("int", [series, by]) if is_variable(by) => Op::Integral(self.lower(series)?),
            ("int", [body, letter, from, to]) if let Some(letter) = letter.as_name() => {
                return self.integral(body, letter, from, to, span);
            }
            ("revert", [series]) => Op::Revert(self.series(series)?),
            ("coeff", [series, power]) => Op::Coeff(self.expanded(series)?, self.scalar(power)?),
            ("coeff", [series, by, power]) if is_variable(by) => {
                Op::Coeff(self.lower(series)?, self.scalar(power)?)
            }
            ("sum" | "product", [body, letter, from, to])
                if let Some(letter) = letter.as_name() =>
            {
                return self.big(function == "product", body, letter, from, to, span);
            }
            ("rootsum", [body, letter, polynomial]) if let Some(letter) = letter.as_name() => {
                let index = self.graph.root_index();
                let id = self.node(Op::Index(index), span)?;
                self.with_bound(letter, id, |resolver| {
                    Ok(Op::RootSum(index, resolver.scalar(body)?, resolver.scalar(polynomial)?))
                })?
            }
            ("O", [size]) => Op::BigO(self.lower(size)?),
            ("Rational", [above, below]) => {
                let below = self.lower(below)?;
                Op::Product(vec![self.lower(above)?, self.power(below, -1, span)?])
            }
            ("cost", [strategy]) => return self.partitioning_cost(strategy).map(|(cost, _)| cost),
            ("quicksort", [strategy]) => {
                let (cost, pivots) = self.partitioning_cost(strategy)?;
                Op::Analysis(Task::Sort, cost, pivots)
            }
            ("quickselect", [strategy, rank]) => {
                let (cost, pivots) = self.partitioning_cost(strategy)?;
                let task = match rank.as_name() {
                    Some("all") => Task::AllRanks,
                    Some("random") => Task::RandomRank,
                    _ => Task::Rank(self.scalar(rank).map_err(|error| {
                        error.help("the rank is a number from 1 on, or all, or random")
                    })?),
                };
                Op::Analysis(task, cost, pivots)
            }
            _ => {
                return Err(Error::syntax(
                    format!("`{function}` does not take these arguments"),
                    span,
                )
                .help(format!("write, for example, {}", example(function))));
            }
        };
        self.node(op, span)
    }

    /// Whether an argument is the letter that stands for the variable here.
    fn is_variable(&self, expr: &Expr) -> bool {
        expr.as_name().is_some_and(|name| match self.scope.letter(name) {
            Some(id) => self.graph[id].op == Op::Variable,
            None => name == self.variable,
        })
    }

    /// The series whose coefficient is taken. For a name, the letter of its variable is no matter.
    fn expanded(&mut self, expr: &Expr) -> Result<Id> {
        match expr.as_name() {
            Some(name) if self.entries.contains_key(name) && self.scope.letter(name).is_none() => {
                self.bare(name, expr.span)
            }
            _ => self.series(expr),
        }
    }

    /// An argument that must be a number or depend on indices only.
    pub(super) fn scalar(&mut self, expr: &Expr) -> Result<Id> {
        let id = self.lower(expr)?;
        if self.graph[id].is_series {
            return Err(Error::unsupported(format!(
                "this argument must be a number or an expression in n, and it depends on {}",
                self.variable
            ))
            .at(expr.span)
            .help("use an index, as in sum(z^k/k!, k, 0, infinity) or coeff(F, n)"));
        }
        Ok(id)
    }

    pub(super) fn integer(
        &mut self,
        expr: &Expr,
        range: std::ops::RangeInclusive<i64>,
        what: &str,
    ) -> Result<i64> {
        let id = self.lower(expr)?;
        let value =
            self.graph.number(id).and_then(Rat::to_i64).filter(|value| range.contains(value));
        value.ok_or_else(|| {
            Error::unsupported(format!(
                "{what} must be an integer from {} to {}",
                range.start(),
                range.end()
            ))
            .at(expr.span)
            .help("write it as a plain number, or give its letter a value with --at")
        })
    }

    /// A list of integers. One in brackets of its own reads as that integer.
    fn list(
        &mut self,
        expr: &Expr,
        range: std::ops::RangeInclusive<i64>,
        what: &str,
    ) -> Result<Vec<i64>> {
        let entries = if let Syntax::List(entries) = &expr.syntax {
            entries
        } else {
            std::slice::from_ref(expr)
        };
        let values: Vec<i64> = entries
            .iter()
            .map(|entry| self.integer(entry, range.clone(), what))
            .collect::<Result<_>>()?;
        if values.iter().map(|value| value.abs().max(1)).sum::<i64>() > MAX_WEIGHT {
            return Err(Error::limit(format!("the weight is above {MAX_WEIGHT}")).at(expr.span));
        }
        Ok(values)
    }

    fn derivative<'e>(
        &mut self,
        series: &Expr,
        mut letters: impl Iterator<Item = &'e Expr>,
        span: Span,
    ) -> Result<Id> {
        letters.try_fold(self.lower(series)?, |id, by| self.derivative_by(id, by, span))
    }

    fn classical_polylogarithm(&mut self, order: &Expr, argument: &Expr, span: Span) -> Result<Id> {
        let (order, argument) = (
            self.integer(order, -MAX_WEIGHT..=MAX_WEIGHT, "the order of Li")?,
            self.lower(argument)?,
        );
        if order > 0 {
            let word = std::iter::repeat_n(0, order as usize - 1).chain([1]).collect();
            return self.node(Op::Polylog(word, argument), span);
        }
        // Li(k - 1, z) = z Li(k, z)', down from Li(1, z).
        let variable = self.node(Op::Variable, span)?;
        let mut value = self.node(Op::Polylog(vec![1], variable), span)?;
        for _ in order..1 {
            let slope = self.node(Op::Derivative(value), span)?;
            value = self.node(Op::Product(vec![variable, slope]), span)?;
        }
        self.graph.apply(value, argument, span)
    }

    /// The integral over `letter` between two limits, of which one is a constant.
    fn integral(
        &mut self,
        body: &Expr,
        letter: &str,
        from: &Expr,
        to: &Expr,
        span: Span,
    ) -> Result<Id> {
        let refusal = || {
            let message =
                "an integral must start at a constant and have one variable in its integrand";
            let help = "write int(f) for the integral of f from 0 to z, or int(f, t, 1, z)";
            Err(Error::unsupported(message).at(span).help(help))
        };
        let has_outer_letter = self.scope.bound.iter().any(|(other, id)| {
            self.graph[*id].is_series && other != letter && body.mentions(other)
        });
        if has_outer_letter {
            return refusal();
        }
        let variable = self.node(Op::Variable, span)?;
        let integrand = self.with_bound(letter, variable, |resolver| resolver.lower(body))?;
        // Only now is it known which of its names are unknowns.
        if self.integrand_has_variable(body, letter) {
            return refusal();
        }
        let from = self.lower(from)?;
        let has_index = [from, integrand].iter().any(|&id| !self.graph[id].indices.is_empty());
        let integral = if self.graph.number(from).is_some_and(Rat::is_zero) {
            self.node(Op::Integral(integrand), span)?
        } else if has_index || self.graph[from].is_series {
            return refusal();
        } else {
            self.integral_from(integrand, from, span)?
        };
        let to = self.lower(to)?;
        self.graph.apply(integral, to, span)
    }

    fn big(
        &mut self,
        product: bool,
        body: &Expr,
        letter: &str,
        from: &Expr,
        to: &Expr,
        span: Span,
    ) -> Result<Id> {
        let one_sided = |resolver: &mut Self, sign: i32, from: Id, to: Option<Id>| {
            let index = resolver.graph.counting_index();
            let id = resolver.node(Op::Index(index), span)?;
            let id = if sign < 0 { resolver.times(sign.into(), id, span)? } else { id };
            let body = resolver.with_bound(letter, id, |resolver| resolver.lower(body))?;
            resolver.node(Op::Big(Big { product, index, from, to, body }), span)
        };
        match (infinite(from), infinite(to)) {
            (Some(-1), Some(1)) => {
                let (zero, one) = (self.number(0)?, self.number(1)?);
                let halves = vec![one_sided(self, 1, zero, None)?, one_sided(self, -1, one, None)?];
                self.node(if product { Op::Product(halves) } else { Op::Sum(halves) }, span)
            }
            (_, unbounded) => {
                let from = self.scalar(from)?;
                let to = if unbounded == Some(1) { None } else { Some(self.scalar(to)?) };
                one_sided(self, 1, from, to)
            }
        }
    }

    /// P(z), from itself or from its n-th coefficient.
    fn typed_cost(&mut self, expr: &Expr) -> Result<Id> {
        // The n of a cost is its own, even in `C(n) = coeff(quicksort(n - 1), n)`.
        let is_parameter = |id: Id| self.graph[id].op == Op::Index(Index::PARAMETER);
        let cost = if !expr.mentions("n") || self.scope.letter("n").is_some_and(is_parameter) {
            let n = self.node(Op::Index(Index::N), expr.span)?;
            self.with_bound("n", n, |resolver| resolver.series(expr))?
        } else {
            self.series(expr)?
        };
        let is_term = self.graph.is_free_in(Index::N, cost) && !self.graph[cost].is_series;
        if is_term { self.node(Op::Generating(cost), expr.span) } else { Ok(cost) }
    }

    /// P(z) and the number of pivots, of a strategy or of an expression.
    fn partitioning_cost(&mut self, expr: &Expr) -> Result<(Id, u8)> {
        let Some(strategy) = expr.as_name().and_then(Strategy::named) else {
            return Ok((self.typed_cost(expr)?, 2));
        };
        let Some(Statement::Expression(cost)) = crate::statements(strategy.cost())?.pop() else {
            unreachable!("a cost is one expression")
        };
        let variable = self.node(Op::Variable, expr.span)?;
        self.fixed_span = Some(expr.span);
        let cost = self.with_bound("z", variable, |resolver| resolver.lower(&cost));
        self.fixed_span = None;
        Ok((cost?, if strategy == Strategy::Classical { 1 } else { 2 }))
    }
}
