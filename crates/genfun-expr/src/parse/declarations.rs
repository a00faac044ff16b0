//! The statement `param cutoff, w`.

use super::tokens::{Kind, Token};
use crate::resolve::names;
use crate::{Error, Result, letters};

/// Takes the declarations out of the tokens, and gives the names that they declare.
pub(super) fn take(tokens: &mut Vec<Token>) -> Result<Vec<String>> {
    let is_word = |token: &Token| token.name() == Some("param");
    let is_end = |token: &Token| token.is(";") || matches!(token.kind, Kind::LineBreak);
    // An input may have a series of that name.
    let is_defined = |pair: &[Token]| {
        is_word(&pair[0]) && (pair[1].is("=") || pair[1].is("'") || pair[1].group().is_some())
    };
    let mut declared = Vec::new();
    if !tokens.iter().any(is_word) || tokens.windows(2).any(is_defined) {
        return Ok(declared);
    }
    let mut rest = Vec::new();
    for line in tokens.split_inclusive(is_end) {
        let (line, end) = line.split_at(line.len() - usize::from(line.last().is_some_and(is_end)));
        match line {
            [word, list @ ..] if is_word(word) && list.first().and_then(Token::name).is_some() => {
                for item in list.split(|token| token.is(",")) {
                    declared.push(declared_name(item, word)?);
                }
            }
            _ => rest.extend_from_slice(line),
        }
        rest.extend_from_slice(end);
    }
    *tokens = rest;
    Ok(declared)
}

fn declared_name(item: &[Token], word: &Token) -> Result<String> {
    let span = item.first().unwrap_or(word).span.to(item.last().unwrap_or(word).span);
    let name = match item {
        [only] => only.name().map(String::from),
        [name, mark, script] if mark.is("_") => {
            name.name().zip(script.subscript()).map(|(name, script)| format!("{name}_{script}"))
        }
        _ => None,
    };
    let name = name.ok_or_else(|| {
        Error::syntax("`param` takes names, with commas between them", span)
            .help("write it as a statement of its own, as in: param cutoff, w; w z^cutoff")
    })?;
    if name == "n" || (names::is_reserved(&name) && name != "gamma" && !letters::is_greek(&name)) {
        let message = format!("`{name}` is built in and cannot be a parameter");
        return Err(Error::syntax(message, span).help("choose another name, such as a"));
    }
    Ok(name)
}
