//! Replacing runs of tokens by rules, and making the tokens to put in.

use crate::parse::tokens::{Kind, Token};
use crate::{Error, Result, Span};

/// The most tokens that the rules may put into one input. A rule that nests its operand copies it,
/// so this bounds the nesting too.
const MAX_PRODUCED: usize = 200_000;

/// Tokens that take the place of some around a point.
pub(super) struct Edit {
    /// How many are replaced before the point, and how many after it.
    pub replaced: (usize, usize),
    pub tokens: Vec<Token>,
}

impl Edit {
    /// The edit of some tokens after the point.
    pub fn of(length: usize, tokens: Vec<Token>) -> Edit {
        Edit { replaced: (0, length), tokens }
    }
}

#[derive(Default)]
pub(super) struct Editor {
    produced: usize,
}

fn size(tokens: &[Token]) -> usize {
    tokens.iter().map(|token| 1 + size(token.group().unwrap_or_default())).sum()
}

fn taken(token: &mut Token) -> Token {
    let blank = Token { kind: Kind::LineBreak, ..*token };
    std::mem::replace(token, blank)
}

impl Editor {
    /// Applies a rule at each point, from the left and in the innermost brackets first. Tokens are
    /// moved only from the first edit on, since most inputs have none.
    pub fn rewrite(
        &mut self,
        tokens: &mut Vec<Token>,
        rule: &mut impl FnMut(&[Token], &[Token]) -> Result<Option<Edit>>,
    ) -> Result<()> {
        for token in tokens.iter_mut() {
            if let Kind::Group(_, inner) = &mut token.kind {
                self.rewrite(inner, rule)?;
            }
        }
        let (mut edited, mut at) = (None::<Vec<Token>>, 0);
        while at < tokens.len() {
            let Some(edit) = rule(edited.as_deref().unwrap_or(&tokens[..at]), &tokens[at..])?
            else {
                if let Some(edited) = &mut edited {
                    edited.push(taken(&mut tokens[at]));
                }
                at += 1;
                continue;
            };
            self.pay(&edit, tokens[at].span)?;
            let done = edited.get_or_insert_with(|| tokens[..at].iter_mut().map(taken).collect());
            let start = done.len() - edit.replaced.0;
            let spaced = done.get(start).unwrap_or(&tokens[at]).spaced;
            done.splice(start.., edit.tokens);
            done.iter_mut().skip(start).take(1).for_each(|first| first.spaced = spaced);
            at += edit.replaced.1;
        }
        edited.into_iter().for_each(|edited| *tokens = edited);
        Ok(())
    }

    fn pay(&mut self, edit: &Edit, span: Span) -> Result<()> {
        self.produced += size(&edit.tokens);
        if self.produced <= MAX_PRODUCED {
            return Ok(());
        }
        let message =
            format!("the notations of other systems make more than {MAX_PRODUCED} tokens");
        Err(Error::limit(message).at(span).help("split the input, or write y' and diff(F, z, k)"))
    }
}

/// The span of one or more tokens.
pub(super) fn extent(tokens: &[Token]) -> Span {
    tokens.iter().map(|token| token.span).reduce(Span::to).unwrap_or_default()
}

pub(super) fn token(kind: Kind, span: Span) -> Token {
    Token { kind, span, spaced: false }
}

pub(super) fn name(name: &str, span: Span) -> Token {
    token(Kind::Name(name.into()), span)
}

pub(super) fn symbol(symbol: &'static str, span: Span) -> Token {
    token(Kind::Symbol(symbol), span)
}

pub(super) fn number(value: i64, span: Span) -> Token {
    token(Kind::Number(genfun_series::Rat::from(value).into()), span)
}

/// A bracket with commas between its parts.
pub(super) fn bracket(parts: &[&[Token]], span: Span) -> Token {
    token(Kind::Group('(', parts.join(&symbol(",", span))), span)
}

pub(super) fn call(function: &str, arguments: &[&[Token]], span: Span) -> Vec<Token> {
    vec![name(function, span), bracket(arguments, span)]
}

/// What stands between the commas of a bracket.
pub(super) fn parts(bracket: &Token) -> Option<Vec<&[Token]>> {
    let inner = bracket.group()?;
    Some(inner.split(|token| token.is(",")).filter(|_| !inner.is_empty()).collect())
}

/// The integer that some tokens are, in brackets or not.
pub(super) fn integer(tokens: &[Token]) -> Option<i64> {
    match tokens {
        [Token { kind: Kind::Number(value), .. }] => value.to_i64(),
        [only] => integer(only.group()?),
        _ => None,
    }
}
