//! From text to a tree of tokens, with every spelling of a symbol reduced to one.

use super::math_mode::MathMode;
use super::pieces::{MAX_BRACKETS, Pieces, Rule};
use super::{footprint, too_deep};
use crate::{Error, Result, Room, Span};
use genfun_series::Rat;
use pest::iterators::Pair;
use std::borrow::Cow;
use std::cell::RefCell;
use unicode_normalization::UnicodeNormalization;

/// The largest power of ten in a number such as `1e6`.
const MAX_DECIMAL_EXPONENT: i64 = 10_000;
const SOFT_HYPHEN: char = '\u{AD}';

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether space comes before it.
    pub spaced: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Number(Box<Rat>),
    Name(String),
    /// A LaTeX command, without its backslash.
    Command(String),
    Label(String),
    Symbol(&'static str),
    /// An opening bracket and what it encloses.
    Group(char, Vec<Token>),
    LineBreak,
    Definition(Box<Definition>),
    /// An argument of a macro, counted from 0.
    Parameter(usize),
}

/// A LaTeX macro.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub name: String,
    pub arity: usize,
    pub default: Option<Vec<Token>>,
    pub body: Vec<Token>,
}

impl Token {
    pub fn is(&self, symbol: &str) -> bool {
        matches!(self.kind, Kind::Symbol(own) if own == symbol)
    }

    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// The number or the name of a plain subscript.
    pub fn subscript(&self) -> Option<String> {
        match self.group().unwrap_or(std::slice::from_ref(self)) {
            [Token { kind: Kind::Number(value), .. }] => Some(value.to_string()),
            [only] => only.name().map(String::from),
            _ => None,
        }
    }

    pub fn group(&self) -> Option<&[Token]> {
        if let Kind::Group(_, tokens) = &self.kind { Some(tokens) } else { None }
    }
}

const SYMBOLS: &[(&str, &[&str])] = &[
    ("+", &["+", "＋"]),
    ("-", &["-", "−", "–", "—", "‐", "‑", "﹣", "－"]),
    ("*", &["*", "·", "⋅", "×", "∗", "∙", "•", "\\cdot", "\\times", "\\ast"]),
    ("/", &["/", "÷", "⁄", "∕"]),
    ("^", &["^", "**", "ˆ"]),
    ("=", &["=", "==", ":=", "\\coloneqq"]),
    (">=", &[">=", "≥", "⩾", "\\ge", "\\geq", "\\geqslant"]),
    ("<=", &["<=", "≤", "⩽", "\\le", "\\leq", "\\leqslant"]),
    (">", &[">"]),
    ("<", &["<"]),
    ("!", &["!"]),
    ("!!", &["!!"]),
    ("'", &["'", "′", "’", "´", "\\prime"]),
    (",", &[","]),
    (";", &[";"]),
    (":", &[":", "\\colon"]),
    (".", &["."]),
    ("..", &[".."]),
    ("...", &["...", "…", "⋯", "\\dots", "\\ldots", "\\cdots", "\\dotsb", "\\dotsm"]),
    ("_", &["_"]),
    ("|", &["|", "∣", "\\mid", "\\vert", "\\divides", "\\backslash"]),
    ("@", &["@"]),
];

const WORDS: [(&str, &str); 10] = [
    ("γ", "gamma"),
    ("π", "pi"),
    ("ζ", "zeta"),
    ("Γ", "Gamma"),
    ("√", "sqrt"),
    ("∞", "infinity"),
    ("∑", "sum"),
    ("Σ", "sum"),
    ("∏", "product"),
    ("∫", "int"),
];

pub(super) fn read(text: &str, room: Room) -> Result<Vec<Token>> {
    let reader = Reader { latex: text.contains('\\'), fixed: None, depth: 0, room: &room.into() };
    Ok(reader.sequence(&mut Pieces::of_input(text)?)?.0)
}

/// A bracket and its place.
type Bracket = (char, Span);

#[derive(Clone, Copy)]
struct Reader<'a> {
    latex: bool,
    /// The span of every token, in text that is not a slice of the input.
    fixed: Option<Span>,
    /// The number of open brackets.
    depth: usize,
    room: &'a RefCell<Room>,
}

impl Reader<'_> {
    /// The tokens of a text that stands for a span of the input.
    fn part(self, text: &str, span: Span) -> Result<Vec<Token>> {
        let mut pieces =
            Pieces::of_part(text).map_err(|error| Error { span: Some(span), ..error })?;
        Ok(Reader { fixed: Some(span), depth: 0, ..self }.sequence(&mut pieces)?.0)
    }

    /// The tokens up to the end, or up to the bracket that closes an open one.
    fn sequence(self, pieces: &mut Pieces) -> Result<(Vec<Token>, Option<Bracket>)> {
        let (mut tokens, mut spaced, mut math) = (Vec::new(), false, MathMode::default());
        let bracketed = self.depth > 0;
        while let Some((pair, span)) = pieces.next() {
            let (mut span, text) = (self.fixed.unwrap_or(span), pair.as_str());
            let bracket = (text.chars().next_back().unwrap_or_default(), span);
            if pair.as_rule() == Rule::gap && !bracketed {
                math.follow(text, span, tokens.len());
            }
            let kinds = match pair.as_rule() {
                Rule::comment
                    if text.starts_with('%')
                        && !self.latex
                        && !matches!(
                            tokens.last(),
                            None | Some(Token { kind: Kind::LineBreak, .. })
                        ) =>
                {
                    return Err(Error::syntax("`%` is not an operator", span)
                        .help("start a comment with #"));
                }
                Rule::space | Rule::gap | Rule::comment | Rule::opening => Vec::new(),
                Rule::line_break if bracketed || math.is_open() => Vec::new(),
                Rule::unseen => continue,
                Rule::close if bracketed => return Ok((tokens, Some(bracket))),
                Rule::close => {
                    return Err(Error::syntax(format!("this `{text}` closes no bracket"), span)
                        .help("remove it, or add the opening bracket"));
                }
                Rule::line_break => vec![Kind::LineBreak],
                Rule::open => {
                    let group = self.group(bracket, pieces)?;
                    span = group.1;
                    vec![group.0]
                }
                Rule::definition => vec![self.definition(pair, span)?],
                Rule::number => vec![number(&without_row_changes(text), span)?],
                Rule::constant => {
                    vec![Kind::Name(format!("C{}", text.trim_matches(|c: char| !c.is_numeric())))]
                }
                Rule::script => vec![
                    Kind::Symbol("_"),
                    Rat::parse(&text[1..])
                        .map(Box::new)
                        .map_or_else(|| Kind::Name(text[1..].into()), Kind::Number),
                ],
                Rule::superscript => vec![Kind::Symbol("^"), self.script(text, span)?],
                Rule::subscript => vec![Kind::Symbol("_"), self.script(text, span)?],
                Rule::parameter if self.fixed.is_some() => vec![Kind::Parameter(
                    text.bytes().last().map_or(0, |digit| usize::from(digit - b'1')),
                )],
                Rule::label => {
                    let mut inner = text.chars();
                    let _quotes = (inner.next(), inner.next_back());
                    vec![Kind::Label(inner.as_str().replace("\\\"", "\""))]
                }
                rule => word(rule, text, span)?,
            };
            self.room.borrow_mut().take(kinds.iter().map(footprint::of_token).sum())?;
            let blank = kinds.is_empty() || matches!(kinds[0], Kind::LineBreak);
            tokens.extend(kinds.into_iter().map(|kind| Token {
                kind,
                span,
                spaced: std::mem::take(&mut spaced),
            }));
            spaced = blank;
        }
        Ok((math.break_rows(tokens), None))
    }

    /// The group that a bracket opens, and its span.
    fn group(self, (open, open_span): Bracket, pieces: &mut Pieces) -> Result<(Kind, Span)> {
        if self.depth >= MAX_BRACKETS {
            return Err(too_deep(open_span));
        }
        let wanted = match open {
            '(' => ')',
            '[' => ']',
            _ => '}',
        };
        let (mut tokens, close) = Reader { depth: self.depth + 1, ..self }.sequence(pieces)?;
        tokens.shrink_to_fit();
        match close {
            Some((close, span)) if close == wanted => {
                Ok((Kind::Group(open, tokens), open_span.to(span)))
            }
            Some((close, span)) => {
                Err(Error::syntax(format!("`{open}` is closed by `{close}`"), open_span.to(span))
                    .help(format!("close it with `{wanted}`")))
            }
            None => Err(Error::syntax(format!("this `{open}` is never closed"), open_span)
                .help(format!("add the missing `{wanted}`"))),
        }
    }

    /// Raised or lowered characters, as a group of plain ones.
    fn script(self, text: &str, span: Span) -> Result<Kind> {
        Ok(Kind::Group('{', self.part(&text.nfkc().collect::<String>(), span)?))
    }

    fn definition(self, pair: Pair<Rule>, span: Span) -> Result<Kind> {
        if self.fixed.is_some() {
            return Err(Error::syntax("a macro is defined inside a macro", span)
                .help("define each macro on a line of its own"));
        }
        let mut definition =
            Definition { name: String::new(), arity: 0, default: None, body: Vec::new() };
        let end = pair.as_span().end();
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::command => definition.name = part.as_str()[1..].into(),
                Rule::arity => definition.arity = part.as_str().parse().unwrap_or(0),
                Rule::default => definition.default = Some(self.part(part.as_str(), span)?),
                _ if part.as_span().end() == end => {
                    return Err(Error::syntax("this macro's body is never closed", span)
                        .help("add the missing `}`"));
                }
                _ => definition.body = self.part(&part.as_str().replace('#', "\u{E000}"), span)?,
            }
        }
        definition.body.retain(|token| !matches!(token.kind, Kind::LineBreak));
        Ok(Kind::Definition(definition.into()))
    }
}

/// A number on one line.
fn without_row_changes(number: &str) -> String {
    let rows = number.split("\\backslash");
    rows.map(|row| row.trim_start_matches(|c: char| !c.is_ascii_digit() && c != '.')).collect()
}

fn number(text: &str, span: Span) -> Result<Kind> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent =
        exponent.parse::<i64>().ok().filter(|e| e.unsigned_abs() <= MAX_DECIMAL_EXPONENT as u64);
    match Rat::parse(digits).zip(exponent) {
        Some((value, 0)) => Ok(Kind::Number(value.into())),
        Some((value, exponent)) => Ok(Kind::Number((value * Rat::from(10).pow(exponent)).into())),
        None => Err(Error::limit(format!(
            "the power of ten in a number is at most {MAX_DECIMAL_EXPONENT}"
        ))
        .at(span)
        .help("write it as 10^k")),
    }
}

/// A name without typefaces, ligatures and soft hyphens. Greek variants such as ϕ stay apart.
fn plain_name(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let mut plain = String::new();
    for c in name.chars().filter(|&c| c != SOFT_HYPHEN) {
        if c < 'ℎ' { plain.push(c) } else { plain.extend(c.nfkc()) }
    }
    plain.into()
}

/// A name, a command, a symbol or a single character.
fn word(rule: Rule, text: &str, span: Span) -> Result<Vec<Kind>> {
    let is_name = matches!(rule, Rule::name | Rule::subscripted);
    let text = &*if is_name { plain_name(text) } else { text.into() };
    let fractions = [("½", 1, 2), ("⅓", 1, 3), ("⅔", 2, 3), ("¼", 1, 4), ("¾", 3, 4)];
    let kind = if let Some((symbol, _)) = SYMBOLS.iter().find(|entry| entry.1.contains(&text)) {
        Kind::Symbol(symbol)
    } else if let Some((_, name)) = WORDS.iter().find(|entry| entry.0 == text) {
        Kind::Name((*name).into())
    } else if let Some(&(_, num, den)) = fractions.iter().find(|entry| entry.0 == text) {
        Kind::Number(Rat::new(num, den).into())
    } else if text == "″" {
        return Ok(vec![Kind::Symbol("'"); 2]);
    } else if let Some(at) = ["⌊", "⌋", "⌈", "⌉"].iter().position(|sign| *sign == text) {
        Kind::Command(["lfloor", "rfloor", "lceil", "rceil"][at].into())
    } else if rule == Rule::command {
        Kind::Command(text[1..].into())
    } else if is_name {
        Kind::Name(text.into())
    } else {
        let help = match text {
            "\"" | "“" | "„" => "close the label with a second \" on the same line",
            _ if text.starts_with(SOFT_HYPHEN) => {
                "copied text may have this soft hyphen for a minus sign; write - or remove it"
            }
            _ => "remove it; the operators are + - * / ^ ! and '",
        };
        return Err(Error::syntax(format!("unexpected character `{}`", text.escape_debug()), span)
            .help(help));
    };
    Ok(vec![kind])
}
