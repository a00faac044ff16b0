//! The names in Maple's output: `_x`, `j[1]` and `numtheory:-phi`.

use super::tokens::{Kind, Token};
use std::collections::HashSet;

/// The letter of the unknown in a `RootOf`. It keeps its underscore, so that it is no user's `Z`.
pub(super) const ROOT_LETTER: &str = "_Z";

/// The packages of number theory.
const PACKAGES: [&str; 2] = ["numtheory", "NumberTheory"];

/// Makes one token of each such name.
pub(super) fn join_names(tokens: &mut Vec<Token>, is_latex: bool) {
    Joiner { is_latex, indices: HashSet::new() }.join(tokens);
}

struct Joiner {
    is_latex: bool,
    /// The names such as `j[1]` that the enclosing brackets give a range.
    indices: HashSet<String>,
}

/// The name `j[1]`, if the tokens start with one of its kind.
fn indexed_name(tokens: &[Token]) -> Option<String> {
    let [name, Token { kind: Kind::Group('[', inner), spaced: false, .. }, ..] = tokens else {
        return None;
    };
    let [Token { kind: Kind::Number(number), .. }] = &inner[..] else { return None };
    Some(format!("{}[{number}]", name.name()?))
}

/// The index of a bracket that ends in a range such as `, j[1] = 1 .. n`.
fn indexed_range(tokens: &[Token]) -> Option<String> {
    let range = &tokens[tokens.iter().rposition(|token| token.is(","))? + 1..];
    let is_range = range.get(2)?.is("=") && range.iter().any(|token| token.is(".."));
    indexed_name(range).filter(|_| is_range)
}

/// The length of `numtheory:-phi` or `numtheory[phi]`, and our name for the function.
fn packaged_name(tokens: &[Token]) -> Option<(usize, String)> {
    tokens.first()?.name().filter(|name| PACKAGES.contains(name))?;
    let (length, member) = match &tokens[1..] {
        [colon, dash, member, ..] if colon.is(":") && dash.is("-") => (4, member),
        [Token { kind: Kind::Group('[', inner), .. }, ..] if let [member] = &inner[..] => {
            (2, member)
        }
        _ => return None,
    };
    let member = member.name()?;
    let has_order = matches!(tokens.get(length), Some(Token { kind: Kind::Group('[', _), .. }));
    let name = match member {
        // Here `sigma[2](n)` and `pi(n)` would be products, so they become unknown names.
        _ if has_order || member == "pi" => return Some((length, format!("numtheory:-{member}"))),
        "phi" => "totient",
        "mu" => "moebius",
        "tau" => "numdiv",
        name => name,
    };
    Some((length, name.into()))
}

/// The length of `_x` or `_alpha`, and the name. The grammar ends a subscript after one letter.
fn underscored_name(tokens: &[Token]) -> Option<(usize, String)> {
    let [mark, first, rest @ ..] = tokens else { return None };
    let mut name = first.name().filter(|_| mark.is("_") && !first.spaced)?.to_string();
    let tail = rest.first().filter(|next| next.span.start == first.span.end);
    let tail = tail.and_then(|next| next.group().map_or_else(|| next.subscript(), |_| None));
    name.extend(tail.as_deref());
    let name = if name == ROOT_LETTER[1..] { ROOT_LETTER.into() } else { name };
    Some((2 + usize::from(tail.is_some()), name))
}

impl Joiner {
    /// Whether an underscore after these tokens starts a subscript. `is_joined` tells whether the
    /// last of them is one of Maple's names.
    fn takes_subscript(&self, before: &[Token], mark: &Token, is_joined: bool) -> bool {
        let Some(last) = before.last() else { return false };
        match last.kind {
            Kind::Symbol(symbol) => symbol == "'",
            Kind::LineBreak => false,
            _ if self.is_latex || !mark.spaced => true,
            Kind::Name(_) => !is_joined,
            _ => matches!(before, [.., base, _, _] if base.name() == Some("H")),
        }
    }

    fn name_at(
        &self,
        before: &[Token],
        rest: &[Token],
        is_joined: bool,
    ) -> Option<(usize, String)> {
        if rest[0].is("_") && !self.takes_subscript(before, &rest[0], is_joined) {
            return underscored_name(rest);
        }
        let is_index = |name: &String| self.indices.contains(name);
        let indexed = || indexed_name(rest).filter(is_index).map(|name| (2, name));
        packaged_name(rest).or_else(indexed)
    }

    /// Works in place, since an input may have millions of tokens.
    fn join(&mut self, tokens: &mut Vec<Token>) {
        let bound = indexed_range(tokens).filter(|name| self.indices.insert(name.clone()));
        let (mut kept, mut at, mut is_joined) = (0, 0, false);
        while at < tokens.len() {
            let name = self.name_at(&tokens[..kept], &tokens[at..], is_joined);
            is_joined = name.is_some();
            tokens.swap(kept, at);
            if let Some((length, name)) = name {
                at += length - 1;
                tokens[kept].span = tokens[kept].span.to(tokens[at].span);
                tokens[kept].kind = Kind::Name(name);
            } else if let Kind::Group(_, inner) = &mut tokens[kept].kind {
                self.join(inner);
            }
            (kept, at) = (kept + 1, at + 1);
        }
        tokens.truncate(kept);
        bound.inspect(|name| _ = self.indices.remove(name));
    }
}
