//! LaTeX.

use super::{Fraction, Style, is_atom, with_number};
use crate::{Expr, Syntax, letters};
use itertools::Itertools;

const COMMANDS: [&str; 15] = [
    "log", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan",
    "zeta", "Gamma", "gamma", "pi",
];

/// The most characters of a polynomial under a summation sign, where no line can break.
const MAX_BELOW_SUM: usize = 90;

fn inner(expr: &Expr) -> String {
    Style::Latex.inner(expr)
}

/// Factors side by side, with a dot where they would run together.
fn juxtapose(factors: &[String]) -> String {
    let mut line = String::new();
    for factor in factors {
        let word = line.rsplit([' ', '\\']).next().unwrap_or_default();
        let may_apply = line.ends_with(|c: char| c.is_ascii_uppercase() || c == '\'')
            || letters::suggests_function(word)
            || matches!(word, "psi" | "Psi" | "zeta");
        let after_name = may_apply && (factor.starts_with('(') || factor.starts_with("\\left"));
        if !line.is_empty() {
            line += if after_name || factor.starts_with(|c: char| c.is_ascii_digit()) {
                " \\cdot "
            } else {
                " "
            };
        }
        line += factor;
    }
    line
}

/// A term without its sign. A sum that ends a whole result needs no brackets.
pub(super) fn term(fraction: &Fraction, ends_result: bool) -> String {
    let Fraction { coefficient, above, below, .. } = fraction;
    let side = |number, exprs: &[&Expr]| match exprs {
        [only] if genfun_series::Int::is_one(number) && matches!(only.syntax, Syntax::Sum(_)) => {
            inner(only)
        }
        _ => juxtapose(&with_number(number, exprs.iter().map(|expr| factor(expr)))),
    };
    if !below.is_empty() {
        return format!(
            "\\frac{{{}}}{{{}}}",
            side(coefficient.num(), above),
            side(coefficient.den(), below)
        );
    }
    let part = |(at, expr): (usize, &&Expr)| {
        let is_delimited = is_call(expr, "int") || (ends_result && !is_call(expr, "product"));
        let bare = (at + 1 == above.len() && is_delimited).then(|| big_operator(expr));
        bare.flatten().unwrap_or_else(|| factor(expr))
    };
    let mut parts = above.iter().enumerate().map(part).collect_vec();
    if !coefficient.is_integer() {
        parts.insert(0, format!("\\frac{{{}}}{{{}}}", coefficient.num(), coefficient.den()));
    } else {
        parts = with_number(coefficient.num(), parts.into_iter());
    }
    juxtapose(&parts)
}

fn is_call(expr: &Expr, function: &str) -> bool {
    matches!(&expr.syntax, Syntax::Call(name, ..) if name == function)
}

/// Content between two delimiters, which grow with it if it is tall.
fn fenced(open: &str, content: &str, close: &str) -> String {
    let tall = ["\\frac", "\\sum", "\\prod", "\\int", "\\binom"];
    match tall.iter().any(|command| content.contains(command)) {
        true => format!("\\left{open}{content}\\right{close}"),
        false => format!("{open}{content}{close}"),
    }
}

fn brackets(content: &str) -> String {
    fenced("(", content, ")")
}

/// Whether the letter d occurs, which in an integrand could be taken for the differential.
fn has_d(expr: &Expr) -> bool {
    expr.as_name().is_some_and(|name| name.starts_with('d'))
        || expr.children().into_iter().any(has_d)
}

/// A sum, a product or an integral, without brackets around it.
fn big_operator(expr: &Expr) -> Option<String> {
    let Syntax::Call(function, _, arguments) = &expr.syntax else { return None };
    let (_, (body, range)) = (expr.binder()?, arguments.split_first()?);
    let (operator, end) = match (function.as_str(), &range.iter().map(inner).collect_vec()[..]) {
        ("sum", [k, from, to]) => (format!("\\sum_{{{k}={from}}}^{{{to}}}"), String::new()),
        ("product", [k, from, to]) => (format!("\\prod_{{{k}={from}}}^{{{to}}}"), String::new()),
        ("rootsum", [r, p]) if p.len() <= MAX_BELOW_SUM => {
            (format!("\\sum_{{{r} : {p} = 0}}"), String::new())
        }
        ("int", [t, from, to]) => (format!("\\int_{{{from}}}^{{{to}}}"), format!("\\,d{t}")),
        _ => return None,
    };
    let is_plain = !matches!(body.syntax, Syntax::Sum(_))
        && !Fraction::new(body).negative
        && function != "product"
        && !has_d(body)
        && body.children().into_iter().chain([body]).all(|part| part.binder().is_none());
    let body = if is_plain { inner(body) } else { brackets(&inner(body)) };
    Some(format!("{operator} {body}{end}"))
}

fn name(name: &str) -> String {
    match name {
        "L2" => "L_2".into(),
        "AiryAi" | "AiryBi" => format!("\\operatorname{{{}}}", &name["Airy".len()..]),
        "infinity" => "\\infty".into(),
        _ if COMMANDS.contains(&name) => format!("\\{name}"),
        _ if letters::is_greek(name) && letters::spelled(name) != "omicron" => {
            format!("\\{}", letters::spelled(name))
        }
        _ if name.len() == 1 => name.into(),
        _ if letters::is_free_constant(name) => format!("\\mathnormal{{C}}_{{{}}}", &name[1..]),
        _ => format!("\\operatorname{{{}}}", name.replace('_', "\\_")),
    }
}

fn factor(expr: &Expr) -> String {
    match &expr.syntax {
        Syntax::Name(text) => name(text),
        Syntax::Decimal(text) => text.split_once('e').map_or(text.clone(), |(digits, exponent)| {
            format!("({digits} \\cdot 10^{{{exponent}}})")
        }),
        Syntax::Number(value) if is_atom(expr) => value.to_string(),
        Syntax::Power(base, exponent) => {
            let exponent =
                exponent.as_number().map_or_else(|| inner(exponent), ToString::to_string);
            match &base.syntax {
                Syntax::Call(function, _, arguments)
                    if matches!(function.as_str(), "log" | "artanh")
                        && exponent.bytes().all(|b| b.is_ascii_digit()) =>
                {
                    format!("{}^{{{exponent}}}{}", name(function), brackets(&inner(&arguments[0])))
                }
                Syntax::Call(function, _, arguments)
                    if matches!(
                        (function.as_str(), arguments.len()),
                        ("H", 2) | ("Halt" | "factorial", 1)
                    ) =>
                {
                    format!("{}^{{{exponent}}}", brackets(&factor(base)))
                }
                _ if is_atom(base) => format!("{}^{{{exponent}}}", factor(base)),
                _ => format!("{}^{{{exponent}}}", brackets(&inner(base))),
            }
        }
        Syntax::Call(function, primes, arguments) => big_operator(expr)
            .map_or_else(|| call(function, *primes, arguments), |bare| brackets(&bare)),
        Syntax::Prime(inner) => format!("{}'", factor(inner)),
        Syntax::List(entries) => fenced("[", &entries.iter().map(inner).join(", "), "]"),
        _ => brackets(&inner(expr)),
    }
}

fn call(function: &str, primes: usize, arguments: &[Expr]) -> String {
    match (function, &arguments.iter().map(inner).collect_vec()[..]) {
        ("sqrt", [value]) => format!("\\sqrt{{{value}}}"),
        ("H", [index]) => format!("H_{{{index}}}"),
        ("H", [index, order]) => format!("H_{{{index}}}^{{({order})}}"),
        ("Halt", [index]) => format!("H^{{\\mathrm{{alt}}}}_{{{index}}}"),
        ("Li", [order, value]) => format!("\\operatorname{{Li}}_{{{order}}}{}", brackets(value)),
        ("odd" | "even", [index]) => format!("[{index} \\text{{ {function}}}]"),
        ("binomial", [above, below]) => format!("\\binom{{{above}}}{{{below}}}"),
        ("factorial", [value]) if is_atom(&arguments[0]) => format!("{value}!"),
        ("factorial", [value]) => format!("{}!", brackets(value)),
        ("floor" | "ceil", [value]) => {
            fenced(&format!("\\l{function} "), value, &format!("\\r{function}"))
        }
        (_, arguments) => {
            format!("{}{}{}", name(function), "'".repeat(primes), brackets(&arguments.join(", ")))
        }
    }
}
