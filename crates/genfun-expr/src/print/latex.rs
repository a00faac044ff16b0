//! LaTeX.

use super::{Fraction, Style, is_atom, with_number};
use crate::{Expr, Syntax, letters};
use itertools::Itertools;

const COMMANDS: [&str; 14] = [
    "log", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arctan", "zeta", "Gamma",
    "gamma", "pi",
];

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

/// A term without its sign.
pub(super) fn term(fraction: &Fraction) -> String {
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
    let mut parts = above.iter().map(|expr| factor(expr)).collect_vec();
    if !coefficient.is_integer() {
        parts.insert(0, format!("\\frac{{{}}}{{{}}}", coefficient.num(), coefficient.den()));
    } else {
        parts = with_number(coefficient.num(), parts.into_iter());
    }
    juxtapose(&parts)
}

fn brackets(content: &str) -> String {
    let tall = ["\\frac", "\\sum", "\\binom"].iter().any(|command| content.contains(command));
    if tall { format!("\\left({content}\\right)") } else { format!("({content})") }
}

fn name(name: &str) -> String {
    match name {
        "L2" => "L_2".into(),
        "infinity" => "\\infty".into(),
        _ if COMMANDS.contains(&name) => format!("\\{name}"),
        _ if letters::is_greek(name) && letters::spelled(name) != "omicron" => {
            format!("\\{}", letters::spelled(name))
        }
        _ if name.len() == 1 => name.into(),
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
        Syntax::Call(function, primes, arguments) => call(function, *primes, arguments),
        Syntax::Prime(inner) => format!("{}'", factor(inner)),
        Syntax::List(entries) => format!("[{}]", entries.iter().map(inner).join(", ")),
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
        ("sum" | "product", [body, index, from, to]) => {
            let operator = if function == "sum" { "sum" } else { "prod" };
            brackets(&format!("\\{operator}_{{{index}={from}}}^{{{to}}} {}", brackets(body)))
        }
        ("rootsum", [body, index, polynomial]) => {
            brackets(&format!("\\sum_{{{index} : {polynomial} = 0}} {}", brackets(body)))
        }
        (_, arguments) => {
            format!("{}{}{}", name(function), "'".repeat(primes), brackets(&arguments.join(", ")))
        }
    }
}

/// Roughly how many characters wide a term is when typeset.
pub(super) fn width(term: &str) -> usize {
    let mut depth = 0;
    let mut stacked: Option<usize> = None;
    let mut width = 0.0;
    let mut rest = term;
    while let Some(c) = rest.chars().next() {
        let word = if c == '\\' {
            1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count()
        } else {
            c.len_utf8()
        };
        let size = match &rest[..word] {
            "\\frac" => (stacked.get_or_insert(depth), 1.0).1,
            "{" => (depth += 1, 0.0).1,
            "}" => {
                depth -= 1;
                stacked = stacked.filter(|&level| level < depth || rest[1..].starts_with('{'));
                0.0
            }
            " " | "^" | "_" | "\\left" | "\\right" | "\\operatorname" | "\\mathrm" | "\\text" => {
                0.0
            }
            "+" | "-" | "\\log" => 2.5,
            _ => 1.0,
        };
        // The wider part of a fraction is rarely more than two thirds of it.
        width += if stacked.is_some() { size * 0.68 } else { size };
        rest = &rest[word..];
    }
    width as usize
}

/// Text for LaTeX's text mode, in which no character acts as markup.
pub fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        ' '..='~'
        | 'À'..='Ï'
        | 'Ñ'..='Ý'
        | 'ß'..='ï'
        | 'ñ'..='ý'
        | '–'
        | '—'
        | '‘'
        | '’'
        | '“'
        | '”' => c.to_string(),
        _ if let Some(at) = "αβγδεζθλμπσφΓΘΣΩ≤≥−·×∞".chars().position(|own| own == c) =>
        {
            let names = concat!(
                r"\alpha \beta \gamma \delta \varepsilon \zeta \theta \lambda \mu \pi \sigma ",
                r"\varphi \Gamma \Theta \Sigma \Omega \le \ge - \cdot \times \infty"
            );
            format!("${}$", names.split(' ').nth(at).unwrap_or_default())
        }
        // pdfLaTeX stops at a character that it has no glyph for.
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
    };
    text.chars().map(escaped).collect()
}
