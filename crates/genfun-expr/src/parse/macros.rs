//! Expands LaTeX macros and turns the remaining commands into names.

use super::tokens::{Definition, Kind, Token};
use super::{MAX_NESTING, footprint, too_deep};
use crate::{Error, Result, Room, Span};
use std::collections::HashMap;
use std::rc::Rc;

/// The most tokens that macros may produce in one input.
const MAX_EXPANSION: usize = 2_000_000;

/// Commands that only set the typeface of their argument.
const TYPEFACES: [&str; 10] = [
    "operatorname",
    "mathrm",
    "text",
    "textrm",
    "mathop",
    "mathit",
    "mathbf",
    "mathcal",
    "ensuremath",
    "mbox",
];

pub(super) struct Macros {
    defined: HashMap<String, Rc<Definition>>,
    produced: usize,
    room: Room,
}

impl Macros {
    pub fn within(room: Room) -> Macros {
        Macros { defined: HashMap::new(), produced: 0, room }
    }

    pub fn expand(&mut self, mut pending: Vec<Token>, depth: usize) -> Result<Vec<Token>> {
        pending.reverse();
        let mut done = Vec::with_capacity(pending.len());
        // Where each open `\lfloor` or `\lceil` stands in `done`.
        let mut open: Vec<usize> = Vec::new();
        while let Some(Token { kind, span, spaced }) = pending.pop() {
            let depth = depth + open.len();
            let kind = match kind {
                Kind::Command(name) if let "lfloor" | "lceil" = name.as_str() => {
                    if depth >= MAX_NESTING {
                        return Err(too_deep(span));
                    }
                    open.push(done.len());
                    Kind::Name(name[1..].into())
                }
                Kind::Command(name) if let "rfloor" | "rceil" = name.as_str() => {
                    let start = open
                        .pop()
                        .filter(|&start| Token::name(&done[start]) == Some(&name[1..]))
                        .ok_or_else(|| unpaired(span))?;
                    let (kind, span) =
                        (Kind::Group('(', done.split_off(start + 1)), done[start].span.to(span));
                    done.push(Token { kind, span, spaced: false });
                    continue;
                }
                // `y^\prime` and `y^{\prime\prime}`.
                Kind::Symbol("^") if let Some(primes) = pending.pop_if(|next| is_primes(next)) => {
                    done.extend_from_slice(primes.group().unwrap_or(std::slice::from_ref(&primes)));
                    continue;
                }
                Kind::Group(..) if depth >= MAX_NESTING => return Err(too_deep(span)),
                Kind::Group(open, inner) => Kind::Group(open, self.expand(inner, depth + 1)?),
                Kind::Definition(definition) => {
                    self.defined.insert(definition.name.clone(), Rc::new(*definition));
                    continue;
                }
                Kind::Command(name) => match self.replacement(&name, span, &mut pending)? {
                    Some(mut replacement) => {
                        replacement.iter_mut().take(1).for_each(|first| first.spaced |= spaced);
                        pending.extend(replacement.into_iter().rev());
                        continue;
                    }
                    None => Kind::Name(name),
                },
                kind => kind,
            };
            done.push(Token { kind, span, spaced });
        }
        open.first().map(|&start| done[start].span).map_or(Ok(done), |span| Err(unpaired(span)))
    }

    /// What a command and its arguments stand for, unless it is a name.
    fn replacement(
        &mut self,
        name: &str,
        span: Span,
        pending: &mut Vec<Token>,
    ) -> Result<Option<Vec<Token>>> {
        let definition = self.defined.get(name).cloned();
        if (TYPEFACES.contains(&name) || name == "iverson")
            && pending.last().is_some_and(|next| next.is("*"))
        {
            pending.pop();
        }
        let Some(definition) = definition else {
            return match name {
                _ if TYPEFACES.contains(&name) => argument(name, span, pending).map(Some),
                "iverson" => Ok(Some(vec![Token {
                    kind: Kind::Group('[', argument(name, span, pending)?),
                    span,
                    spaced: false,
                }])),
                _ => Ok(None),
            };
        };
        let mut arguments = Vec::new();
        if let Some(default) = &definition.default {
            let given = pending.pop_if(|next| matches!(next.kind, Kind::Group('[', _)));
            arguments.push(given.as_ref().and_then(Token::group).unwrap_or(default).to_vec());
        }
        while arguments.len() < definition.arity {
            arguments.push(argument(name, span, pending)?);
        }
        self.substitute(&definition.body, Some((&arguments, span)), 0).map(Some)
    }

    /// Copies tokens. In a macro's body, it fills in the arguments and points at the macro's use.
    fn substitute(
        &mut self,
        tokens: &[Token],
        call: Option<(&[Vec<Token>], Span)>,
        depth: usize,
    ) -> Result<Vec<Token>> {
        let mut copy = Vec::new();
        for token in tokens {
            let span = call.map_or(token.span, |call| call.1);
            self.produced += match &token.kind {
                Kind::Number(value) => 1 + value.bits() as usize / 512,
                Kind::Name(text) | Kind::Label(text) | Kind::Command(text) => 1 + text.len() / 64,
                _ => 1,
            };
            if self.produced > MAX_EXPANSION {
                return Err(Error::limit(format!(
                    "macros expand to more than {MAX_EXPANSION} tokens"
                ))
                .at(span)
                .help("check that no macro uses itself"));
            }
            self.room.take(footprint::of_token(&token.kind))?;
            let kind = match (&token.kind, call) {
                (Kind::Group(..), _) if depth >= MAX_NESTING => return Err(too_deep(span)),
                (Kind::Group(open, inner), _) => {
                    Kind::Group(*open, self.substitute(inner, call, depth + 1)?)
                }
                (Kind::Definition(_), _) => continue,
                (Kind::Parameter(index), Some((arguments, _))) => {
                    let missing = || {
                        Error::syntax(
                            format!("this macro uses #{} and has no such argument", index + 1),
                            span,
                        )
                        .help("give the number of arguments, as in \\newcommand{\\f}[2]{#1(#2)}")
                    };
                    let mut argument =
                        self.substitute(arguments.get(*index).ok_or_else(missing)?, None, depth)?;
                    argument.iter_mut().take(1).for_each(|first| first.spaced = token.spaced);
                    copy.extend(argument);
                    continue;
                }
                (kind, _) => kind.clone(),
            };
            copy.push(Token { kind, span, spaced: token.spaced });
        }
        Ok(copy)
    }
}

fn is_primes(token: &Token) -> bool {
    let tokens = token.group().unwrap_or(std::slice::from_ref(token));
    !tokens.is_empty() && tokens.iter().all(|token| token.is("'"))
}

fn unpaired(span: Span) -> Error {
    Error::syntax("this rounding bracket has no partner", span)
        .help("write floor(n/2) or ceil(n/2)")
}

fn argument(name: &str, span: Span, pending: &mut Vec<Token>) -> Result<Vec<Token>> {
    match pending.pop() {
        Some(Token { kind: Kind::Group('{', inner), .. }) => Ok(inner),
        Some(token @ Token { kind: Kind::Name(_) | Kind::Number(_) | Kind::Command(_), .. }) => {
            Ok(vec![token])
        }
        _ => Err(Error::syntax(format!("\\{name} lacks an argument"), span)
            .help("put each argument in curly brackets")),
    }
}
