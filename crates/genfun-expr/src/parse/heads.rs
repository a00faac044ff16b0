//! Looks at the left side of each statement, since that decides how brackets after a name read.

use super::expression::Scope;
use super::tokens::Token;
use crate::resolve::names;
use std::collections::{BTreeSet, HashSet};

pub(super) fn collect_names<'a>(tokens: &'a [Token], names: &mut HashSet<&'a str>) {
    for token in tokens {
        names.extend(token.name());
        collect_names(token.group().unwrap_or_default(), names);
    }
}

/// The letters that have a subscript such as `{n+1}`, which can be no part of a name.
fn collect_shifted(tokens: &[Token], sequences: &mut HashSet<String>) {
    for (at, token) in tokens.iter().enumerate() {
        let Some(inner) = token.group() else { continue };
        if let [.., base, mark] = &tokens[..at]
            && mark.is("_")
            && inner.len() > 1
            && inner.iter().any(|own| own.name() == Some("n"))
        {
            let letter = base.name().filter(|name| name.len() == 1 && *name != "H");
            sequences.extend(letter.map(String::from));
        }
        collect_shifted(inner, sequences);
    }
}

/// Whether a prime follows a name, in brackets or not.
fn is_primed(tokens: &[Token], name: &str) -> bool {
    tokens.windows(2).any(|pair| pair[0].name() == Some(name) && pair[1].is("'"))
        || tokens.iter().filter_map(Token::group).any(|inner| is_primed(inner, name))
}

/// Whether a letter that is usually the variable is an unknown, as in `x'' + x = 0`. Without a
/// value for it, that takes an input with no definition, and for z a system or another such letter.
fn is_unknown(lines: &[Vec<Token>], letter: &str, heads: &Heads) -> bool {
    let is_equation = |line: &&Vec<Token>| {
        line[0].name() != Some("claim") && line.iter().any(|token| token.is("="))
    };
    let gives_value = |line: &Vec<Token>| {
        let mut rest = line[1..].iter().filter(|token| !token.is("'"));
        line[0].name() == Some(letter)
            && matches!(rest.next().and_then(Token::group), Some([_]))
            && rest.next().is_some_and(|token| token.is("="))
    };
    let gives_slope = |line: &&Vec<Token>| line.get(1).is_some_and(|token| token.is("'"));
    let is_in_system = lines.iter().filter(gives_slope).count() > 1;
    let has_rival =
        letter != "z" || is_in_system || ["x", "t"].iter().any(|own| heads.all.contains(own));
    lines.iter().filter(is_equation).any(|line| is_primed(line, letter))
        && (lines.iter().any(gives_value) || (has_rival && heads.equated.is_empty()))
}

/// What the left sides say about the names.
pub(super) struct Heads<'t> {
    all: HashSet<&'t str>,
    /// The names that a left side defines.
    pub defined: HashSet<&'t str>,
    /// The names that stand alone on the left, and are defined unless they are the variable.
    pub equated: HashSet<&'t str>,
    /// Those of z, x, q and t that are unknowns of differential equations.
    pub unknowns: HashSet<&'t str>,
    factors: HashSet<String>,
    sequences: HashSet<String>,
}

impl<'t> Heads<'t> {
    pub fn of(lines: &'t [Vec<Token>]) -> Heads<'t> {
        let (mut all, mut heads) = (HashSet::new(), HashSet::new());
        let mut factors: HashSet<String> =
            ["z", "x", "q", "t", "n", "e", "E", "pi", "Pi", "gamma"].map(String::from).into();
        let mut sequences = HashSet::new();
        let mut equated = HashSet::new();
        for line in lines {
            collect_names(line, &mut all);
            collect_shifted(line, &mut sequences);
            let (Some(head), Some(equals)) =
                (line[0].name(), line.iter().position(|token| token.is("=")))
            else {
                continue;
            };
            if let [mark, index] = &line[1..equals]
                && mark.is("_")
                && let Some(index @ ("k" | "m" | "i" | "j")) = index.name()
                && line[equals..].iter().any(|token| {
                    token.name() == Some(index)
                        || token
                            .group()
                            .is_some_and(|inner| inner.first().and_then(Token::name) == Some(index))
                })
            {
                sequences.insert(head.into());
                factors.insert(index.into());
            }
            let left: Vec<&Token> = line[1..equals].iter().filter(|token| !token.is("'")).collect();
            let mut right = HashSet::new();
            collect_names(&line[equals..], &mut right);
            match left[..] {
                [] if right.is_empty() => drop(factors.insert(head.into())),
                [] if equals == 1
                    && right.iter().any(|name| !names::is_reserved(name) && *name != head) =>
                {
                    equated.insert(head);
                }
                [] => drop(heads.insert(head)),
                [argument]
                    if let Some([only]) = argument.group()
                        && only.name() != Some(head)
                        && head != "z" =>
                {
                    heads.insert(head);
                    factors.extend(only.name().map(String::from));
                }
                _ => {}
            }
            for window in line.windows(3).filter(|window| window[1].is("_")) {
                let index = window[2].group().and_then(<[Token]>::first).unwrap_or(&window[2]);
                sequences.extend(
                    window[0]
                        .name()
                        .filter(|name| name.len() == 1 && *name != "H" && index.name() == Some("n"))
                        .map(String::from),
                );
            }
            if right.is_empty() && equals == 1 {
                heads.insert(head);
            } else if heads.contains(head) && !matches!(head, "z" | "n") {
                factors.remove(head);
            }
        }
        let unknowns = HashSet::new();
        let mut heads = Heads { all, defined: heads, equated, unknowns, factors, sequences };
        for letter in ["z", "x", "q", "t"] {
            if heads.all.contains(letter) && is_unknown(lines, letter, &heads) {
                heads.unknowns.insert(letter);
                heads.factors.remove(letter);
            }
        }
        heads
    }

    /// The scope in which the statements are read. Without a variable, the tokens choose it.
    pub fn scope<'a>(
        self,
        text: &'a str,
        variable: Option<&'static str>,
        parameters: BTreeSet<String>,
    ) -> Scope<'a> {
        let Heads { all, defined: heads, equated, unknowns, mut factors, sequences } = self;
        // In `x = A - A^2` the letter is the variable, and in `t = 1/(1 - x)` it is being defined.
        let letters = ["x", "q", "t"]
            .into_iter()
            .filter(|letter| all.contains(letter) && !heads.contains(letter))
            .filter(|letter| !unknowns.contains(letter));
        let spare = if unknowns.contains("z") { "t" } else { "z" };
        let variable = if let Some(variable) = variable {
            variable
        } else if all.contains("z") && !unknowns.contains("z") {
            "z"
        } else {
            letters.min_by_key(|letter| equated.contains(letter)).unwrap_or(spare)
        };
        factors.insert(variable.into());
        for name in equated.iter().filter(|name| **name != variable && **name != "n") {
            factors.remove(*name);
        }
        factors.extend(parameters.iter().cloned());
        Scope {
            text,
            variable,
            factors,
            products: HashSet::new(),
            sequences,
            parameters,
            draft: None,
            bound: Vec::new(),
            depth: 0,
            dotted: 0,
            is_relation: false,
            is_latex: text.contains('\\'),
            has_spaced_signs: text.contains(" + ") || text.contains(" − "),
            remarks: Default::default(),
        }
    }
}
