//! Splits tokens into statements.

use super::binders::rename;
use super::brackets::Notes;
use super::dialects::{Logarithms, Translation};
use super::expression::{Parser, Scope};
use super::heads::{Heads, collect_names};
use super::tokens::{Kind, Token};
use super::{Remarks, Source, dialects};
use crate::{Error, Result, Room, Statement};
use std::collections::{BTreeSet, HashSet};

const OPERATORS: [&str; 6] = ["+", "-", "*", "/", "^", "="];

/// The tokens of each statement, and the names that are declared as parameters.
pub(crate) struct Input<'a> {
    text: &'a str,
    lines: Vec<Vec<Token>>,
    pub declared: BTreeSet<String>,
    /// The variable, if it is known beforehand.
    pub variable: Option<&'static str>,
    /// The memory that the tokens and one syntax tree leave.
    pub room: Room,
    /// Those that the tokens alone give rise to.
    pub remarks: Remarks,
    /// Whether a name such as `lg` is read as a logarithm.
    pub has_logarithm: bool,
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str, room: Room) -> Result<Input<'a>> {
        Input::with(text, Logarithms::BuiltIn, room)
    }

    pub fn with(text: &'a str, logarithms: Logarithms, mut room: Room) -> Result<Input<'a>> {
        let mut tokens = super::expanded_tokens(text, room)?;
        dialects::punctuate(text, &mut tokens)?;
        let declared = BTreeSet::from_iter(super::declarations::take(&mut tokens)?);
        // Maple and Mathematica put an equation and its initial values in a set.
        let mut filled = tokens.iter().filter(|token| !matches!(token.kind, Kind::LineBreak));
        if let (Some(inner), None) = (filled.next().and_then(Token::group), filled.next())
            && inner.iter().any(|token| token.is("="))
        {
            tokens = inner.to_vec();
        }
        let (lines, mut remarks) = (split(tokens, &mut room)?, Remarks::default());
        let Translation { mut lines, has_logarithm } =
            dialects::translate(text, lines, &declared, logarithms, &mut remarks)?;
        if has_capital_index(&lines) && !declared.contains("N") {
            lines.iter_mut().for_each(|line| rename(line, "N", "n"));
        }
        super::page::inspect(text, &lines, &mut remarks);
        Ok(Input { text, lines, declared, variable: None, room, remarks, has_logarithm })
    }

    /// The statements, as far as they can be read before the parameters are known.
    pub fn draft(&self, variable: Option<&'static str>) -> Result<Source> {
        let scope = Heads::of(&self.lines).scope(self.text, variable, self.declared.clone());
        self.statements(Scope { draft: Some(Notes::default()), ..scope })
    }

    /// The statements, with this variable and these parameters. A bracket whose content starts at
    /// one of `products` multiplies the name before it.
    pub fn read(
        &self,
        variable: &'static str,
        parameters: BTreeSet<String>,
        products: HashSet<usize>,
    ) -> Result<Source> {
        let scope = Heads::of(&self.lines).scope(self.text, Some(variable), parameters);
        self.statements(Scope { products, ..scope })
    }

    /// The names that a left side defines, those that one may define, and the letters that would
    /// be the variable if they were not unknowns.
    pub fn left_sides(&self) -> (HashSet<&str>, HashSet<&str>, HashSet<&str>) {
        let heads = Heads::of(&self.lines);
        (heads.defined, heads.equated, heads.unknowns)
    }

    fn statements(&self, mut scope: Scope) -> Result<Source> {
        let mut statements = Vec::with_capacity(self.lines.len());
        scope.remarks = self.remarks.clone();
        for line in &self.lines {
            statements.extend(statement(line, &mut scope)?);
        }
        let Scope { variable, parameters, draft, remarks, .. } = scope;
        Ok(Source { statements, variable, parameters, notes: draft.unwrap_or_default(), remarks })
    }
}

fn split(mut tokens: Vec<Token>, room: &mut Room) -> Result<Vec<Vec<Token>>> {
    let is_operator = |token: &Token| OPERATORS.iter().any(|symbol| token.is(symbol));
    let is_number =
        |token: Option<&Token>| matches!(token, Some(Token { kind: Kind::Number(_), .. }));
    let (mut lines, mut line, mut broken) = (Vec::new(), Vec::<Token>::new(), false);
    let mut comma_in_number = None;
    let mut finish = |line: &mut Vec<Token>, comma: Option<crate::Span>| {
        if let Some(span) = comma.filter(|_| !line.iter().any(|token| token.is("="))) {
            let help = "write a decimal as 1.5 and a thousand as 1000; to find a formula for a \
                        list of terms, use genfun guess";
            return Err(Error::syntax("a comma stands between two numbers", span).help(help));
        }
        while line.pop_if(|last| last.is(".") || last.is(":")).is_some() {}
        if !line.is_empty() {
            room.take(super::footprint::of_line(line))?;
            line.shrink_to_fit();
            lines.push(std::mem::take(line));
        }
        Ok(())
    };
    for at in 0..tokens.len() {
        let token = &tokens[at];
        let is_claim = line.first().and_then(Token::name) == Some("claim");
        let goes_on =
            line.last().is_some_and(|last| is_operator(last) || (is_claim && last.is(":")));
        let before_range = tokens.get(at + 1).and_then(Token::name) == Some("for");
        let word_for = || Token { kind: Kind::Name("for".into()), ..*token };
        match &token.kind {
            Kind::LineBreak => broken = true,
            Kind::Symbol(",") if before_range => {}
            // `..., n >= 2` and `... (n >= 2)`.
            Kind::Symbol(",") if starts_range(&tokens[at + 1..]) => line.push(word_for()),
            Kind::Group('(', inner) if token.spaced && !broken && starts_range(inner) => {
                line.push(word_for());
                line.extend_from_slice(inner);
            }
            Kind::Symbol(";" | ",") => {
                let between_numbers = token.is(",")
                    && !broken
                    && is_number(line.last())
                    && is_number(tokens.get(at + 1));
                finish(&mut line, comma_in_number)?;
                comma_in_number = between_numbers.then_some(token.span);
            }
            Kind::Name(word) if word == "where" => {
                return Err(Error::syntax("a definition cannot follow after `where`", token.span)
                    .help("put the definition first, as in c = 1/(1-z); z*c^2"));
            }
            Kind::Name(word) if matches!(word.as_str(), "with" | "and") => {
                finish(&mut line, comma_in_number.take())?
            }
            _ => {
                if std::mem::take(&mut broken)
                    && !goes_on
                    && !is_operator(token)
                    && token.name() != Some("for")
                {
                    finish(&mut line, comma_in_number.take())?;
                }
                let blank = Token { kind: Kind::LineBreak, ..*token };
                line.push(std::mem::replace(&mut tokens[at], blank));
            }
        }
    }
    finish(&mut line, comma_in_number)?;
    Ok(lines)
}

fn starts_range(tokens: &[Token]) -> bool {
    let [index, relation, ..] = tokens else { return false };
    index.name().is_some() && (relation.is(">=") || relation.is(">"))
}

/// Whether N is the index, as in `C_N = ...` or `C(N) = ...`: there is no n and no variable, and N
/// is not defined.
fn has_capital_index(lines: &[Vec<Token>]) -> bool {
    let mut names = HashSet::new();
    lines.iter().for_each(|line| collect_names(line, &mut names));
    let is_capital = |token: &Token| token.name() == Some("N");
    let is_index = |pair: &[Token]| match pair[1].group() {
        Some([only]) => {
            is_capital(only)
                && (pair[0].is("_") || pair[0].name().is_some_and(|name| name.len() == 1))
        }
        _ => is_capital(&pair[1]) && pair[0].is("_"),
    };
    let defines = |line: &[Token]| {
        is_capital(&line[0])
            && line.get(1).is_some_and(|next| {
                next.is("=") || next.is("'") || (next.group().is_some() && !next.spaced)
            })
    };
    ["n", "z", "x", "q", "t"].iter().all(|letter| !names.contains(letter))
        && lines.iter().any(|line| line.windows(2).any(is_index))
        && !lines.iter().any(|line| defines(line))
}

fn statement(mut tokens: &[Token], scope: &mut Scope) -> Result<Vec<Statement>> {
    let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
    let example = "write a claim as: claim \"name\": left = right";
    let mut claim = None;
    if tokens[0].name() == Some("claim") {
        (claim, tokens) = match &tokens[1..] {
            [Token { kind: Kind::Label(label), .. }, colon, rest @ ..] if colon.is(":") => {
                (Some(label.clone()), rest)
            }
            [colon, rest @ ..] if colon.is(":") => (Some(String::new()), rest),
            rest => {
                return Err(Error::syntax(
                    "`claim` needs a label in double quotes and a colon",
                    rest.first().map_or(span, |token| token.span),
                )
                .help(example));
            }
        };
    }
    let mut from = None;
    if let Some(at) = tokens.iter().position(|token| token.name() == Some("for")) {
        from = Some(range(&tokens[at..])?);
        tokens = &tokens[..at];
    }
    scope.is_relation = tokens.iter().any(|token| token.is("="));
    let mut sides = Vec::new();
    let mut around = span;
    for side in tokens
        .split_inclusive(|token| token.is("="))
        .chain(tokens.last().filter(|last| last.is("=")).map(|_| &[][..]))
    {
        let equals = side.last().filter(|last| last.is("="));
        around = equals.map_or(around, |equals| equals.span);
        sides.push(Parser::whole(
            &side[..side.len() - usize::from(equals.is_some())],
            around,
            scope,
        )?);
    }
    match (sides.pop(), &claim) {
        (Some(only), None) if sides.is_empty() && from.is_none() => {
            Ok(vec![Statement::Expression(only)])
        }
        (Some(right), _) if sides.len() == 1 || (!sides.is_empty() && claim.is_none()) => {
            let relation =
                |(right, left)| Statement::Relation { claim: claim.clone(), left, right, from };
            Ok(std::iter::repeat_n(right, sides.len()).zip(sides).map(relation).collect())
        }
        _ => Err(Error::syntax("this statement needs exactly one `=`", span).help(example)),
    }
}

/// The `a` of `for n >= a`.
fn range(tokens: &[Token]) -> Result<i64> {
    let first = match &tokens[1..] {
        [index, relation, Token { kind: Kind::Number(bound), .. }]
            if index.name().is_some_and(|name| name.len() == 1)
                && (relation.is(">=") || relation.is(">")) =>
        {
            bound.to_i64().and_then(|bound| bound.checked_add(relation.is(">").into()))
        }
        _ => None,
    };
    let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
    first.filter(|&first| first < 1 << 40).ok_or_else(|| {
        Error::syntax("this range is not understood", span).help("write it as: for n >= 3")
    })
}
