//! Forms with LaTeX arguments or scripts: fractions, roots, binomials and harmonic numbers.

use super::brackets::Bracket;
use super::expression::{Parser, call, negated, reciprocal, starts_operand};
use super::tokens::{Kind, Token};
use crate::{Error, Expr, Result, Span, Syntax, letters};
use itertools::Itertools;

impl Parser<'_, '_, '_> {
    /// A subscript, a superscript or an argument: one token, or a bracket.
    pub fn script(&mut self) -> Result<Expr> {
        let sign = self.take("-");
        let token = self.take_if(starts_operand).ok_or_else(|| self.unexpected())?;
        let value = self.nested(|parser| {
            Parser::whole(std::slice::from_ref(token), token.span, parser.scope)
        })?;
        Ok(sign.into_iter().fold(value, |value, sign| negated(value, sign.span)))
    }

    /// The two arguments of `\frac` or `\binom`, which may be the digits of `\frac12`.
    fn two_arguments(&mut self) -> Result<[Expr; 2]> {
        if let Some(token @ Token { kind: Kind::Number(value), .. }) = self.peek()
            && let Some(digits @ 10..) = value.to_i64()
        {
            self.take_if(|_| true);
            if digits > 99 {
                return Err(Error::syntax(
                    "it is not clear which digits are which argument",
                    token.span,
                )
                .help("write \\frac{1}{23}"));
            }
            return Ok(
                [digits / 10, digits % 10].map(|digit| Syntax::Number(digit.into()).at(token.span))
            );
        }
        Ok([self.script()?, self.script()?])
    }

    /// The form that starts with `name`, if that has a special syntax here.
    pub(crate) fn latex_form(&mut self, name: &str, start: Span) -> Result<Option<Expr>> {
        let next_is = |symbol| self.peek().is_some_and(|next| next.is(symbol));
        let (subscript, superscript) = (next_is("_"), next_is("^"));
        let syntax = match (name, self.tokens) {
            ("frac" | "tfrac" | "dfrac" | "cfrac", _) => {
                let [above, below] = self.two_arguments()?;
                Syntax::Product(vec![above, reciprocal(below)])
            }
            ("binom" | "tbinom" | "dbinom", _) => {
                Syntax::Call("binomial".into(), 0, self.two_arguments()?.into())
            }
            (
                "sqrt",
                [
                    Token { kind: Kind::Group('[', _), .. },
                    Token { kind: Kind::Group('{', _), .. },
                    ..,
                ],
            ) => {
                let degree = self.script()?;
                Syntax::Power(self.script()?.into(), reciprocal(degree).into())
            }
            ("Li", _) if subscript => {
                self.take("_");
                Syntax::Call("Li".into(), 0, vec![self.script()?, self.script()?])
            }
            ("log", [_, _, next, ..]) if subscript && (starts_operand(next) || next.is("^")) => {
                self.take("_");
                let base = self.script()?;
                return self.bare_function(name, Some(base), start).map(Some);
            }
            ("Halt", _) if subscript => return self.harmonic_number(true, start).map(Some),
            ("H", [_, _, mark, ..]) if superscript && mark.is("_") => {
                return self.harmonic_number(false, start).map(Some);
            }
            ("H", _) if subscript => return self.harmonic_number(false, start).map(Some),
            _ if subscript && self.scope.sequences.contains(name) => {
                self.take("_");
                Syntax::Call(name.into(), 0, vec![self.script()?])
            }
            _ => return Ok(None),
        };
        Ok(Some(syntax.at(start.to(self.last))))
    }

    /// `[z^k] F`, `[z^k/k!] F` and `[z^n u^k] F`, which take a coefficient of the product that
    /// follows. Any other bracket stays as it is.
    pub(crate) fn extraction(&mut self, bracket: Expr) -> Result<Expr> {
        let factors = match &bracket.syntax {
            Syntax::Product(factors) => &factors[..],
            _ => std::slice::from_ref(&bracket),
        };
        let (monomials, weight) = match factors {
            [monomials @ .., Expr { syntax: Syntax::Reciprocal(weight), .. }]
                if let Syntax::Call(name, ..) = &weight.syntax
                    && name == "factorial" =>
            {
                (monomials, Some((**weight).clone()))
            }
            _ => (factors, None),
        };
        let powers: Option<Vec<_>> =
            monomials.iter().map(|power| self.letter_power(power)).collect();
        let is_product = monomials.len() > 1 && monomials.iter().all(|own| own.as_name().is_some());
        let are_distinct = |powers: &Vec<(&Expr, Expr)>| {
            !powers.is_empty() && powers.iter().map(|power| power.0.as_name()).all_unique()
        };
        let Some(powers) = powers.filter(are_distinct).filter(|_| !is_product) else {
            return Ok(bracket);
        };
        let mut series = self.nested(Parser::product)?;
        let span = bracket.span.to(series.span);
        for (letter, power) in powers.into_iter().rev() {
            let letter = (letter.as_name() != Some(self.scope.variable)).then(|| letter.clone());
            series =
                call("coeff", [series].into_iter().chain(letter).chain([power]).collect(), span);
        }
        Ok(Syntax::Product(weight.into_iter().chain([series]).collect()).at(span))
    }

    /// The base and the exponent of a power of the variable or of a parameter.
    fn letter_power<'e>(&self, monomial: &'e Expr) -> Option<(&'e Expr, Expr)> {
        let (base, power) = match &monomial.syntax {
            Syntax::Power(base, power) => (&**base, (**power).clone()),
            _ => (monomial, Expr::number(1)),
        };
        let name = base.as_name()?;
        let is_parameter = self.scope.parameters.contains(name)
            && self.scope.bound.iter().all(|index| index != name);
        (name == self.scope.variable || is_parameter).then_some((base, power))
    }

    /// `H_n`, `H_n^{(2)}` or `H^{\mathrm{alt}}_n`. Any other superscript after the index is a
    /// power.
    fn harmonic_number(&mut self, mut alternating: bool, start: Span) -> Result<Expr> {
        let (mut index, mut order) = (None, None);
        while let [mark, script, ..] = self.tokens {
            let inner = match &script.kind {
                Kind::Group('{', inner) if inner.len() == 1 => &inner[0],
                _ => script,
            };
            if mark.is("_") && index.is_none() {
                self.take("_");
                index = Some(self.script()?);
            } else if mark.is("^") && inner.name() == Some("alt") {
                (self.tokens, self.last, alternating) = (&self.tokens[2..], script.span, true);
            } else if mark.is("^")
                && order.is_none()
                && !alternating
                && matches!(inner.kind, Kind::Group('(', _))
            {
                self.take("^");
                order = Some(self.script()?);
            } else {
                break;
            }
        }
        let arguments = std::iter::once(index.ok_or_else(|| self.unexpected())?).chain(order);
        Ok(call(if alternating { "Halt" } else { "H" }, arguments.collect(), start.to(self.last)))
    }

    /// A series with a superscript that is no plain power: `A^2(x)`, `y^{(4)}` or `y^{(4)}(0)`.
    pub(crate) fn superscripted(&mut self, name: &str, start: Span) -> Result<Option<Expr>> {
        let [mark, script, rest @ ..] = self.tokens else { return Ok(None) };
        let (true, inner) = (mark.is("^"), script.group().unwrap_or(std::slice::from_ref(script)))
        else {
            return Ok(None);
        };
        let applied =
            rest.first().filter(|next| matches!(next.kind, Kind::Group('(', _)) && !next.spaced);
        if let (Kind::Group('{', _), [Token { kind: Kind::Group('(', order), .. }]) =
            (&script.kind, inner)
            && let [Token { kind: Kind::Number(order), .. }] = &order[..]
        {
            let too_high = || {
                Error::syntax("the order of a derivative is an integer from 0 to 100", script.span)
                    .help(format!("write a power as {name}^{{{order}}}"))
            };
            let order = order.to_i64().filter(|order| *order <= 100).ok_or_else(too_high)? as usize;
            (self.tokens, self.last) =
                (&rest[usize::from(applied.is_some())..], applied.unwrap_or(script).span);
            let span = start.to(self.last);
            self.note(name, Bracket::Argument);
            return Ok(Some(match applied {
                Some(group) => Syntax::Call(name.into(), order, self.arguments(group)?).at(span),
                None => {
                    let series = Syntax::Name(name.into()).at(span);
                    (0..order).fold(series, |series, _| Syntax::Prime(series.into()).at(span))
                }
            }));
        }
        let Some(group) = applied else { return Ok(None) };
        let argument = group.group().unwrap_or_default();
        // An argument with a constant term cannot be put into a series, so that is a product.
        let ends_term =
            |at: usize| argument.get(at).is_none_or(|token| token.is("+") || token.is("-"));
        if argument.iter().enumerate().any(|(at, token)| {
            matches!(token.kind, Kind::Number(_))
                && (at == 0 || ends_term(at - 1))
                && ends_term(at + 1)
        }) && argument.len() > 1
        {
            return Ok(None);
        }
        if matches!(argument, [only] if only.name() == Some(self.scope.variable))
            && matches!(inner, [Token { kind: Kind::Number(_), .. }])
        {
            self.note(name, Bracket::Argument);
            self.take("^");
            let exponent = self.script()?;
            self.take_if(|_| true);
            return Ok(Some(
                Syntax::Power(Syntax::Name(name.into()).at(start).into(), exponent.into())
                    .at(start.to(self.last)),
            ));
        }
        let is_sum = argument.iter().any(|token| token.is("+") || token.is("-"));
        let may_multiply =
            is_sum && !letters::suggests_function(name) && !letters::is_capital(name);
        if may_multiply && self.defers(name) {
            return Ok(None);
        }
        let (power, argument) = (self.quote(script.span), self.quote(group.span));
        let help = format!(
            "write {name}{argument}^{power} for a power of the value, {name}^{power}*{argument} \
             for a product, or revert({name}) for the inverse function"
        );
        Err(Error::syntax(
            format!("a bracket after a power of `{name}` can be read in several ways"),
            start.to(group.span),
        )
        .help(help))
    }

    /// Joins a plain subscript to its name, as in `C_1` and `L_{2}`.
    pub(crate) fn subscripted_name(&mut self, name: &str) -> String {
        let [mark, script, rest @ ..] = self.tokens else { return name.into() };
        let Some(part) = script.subscript().filter(|_| mark.is("_")) else { return name.into() };
        (self.tokens, self.last) = (rest, script.span);
        format!("{name}_{part}")
    }
}
