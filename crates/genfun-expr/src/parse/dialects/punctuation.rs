//! What other systems put between and around statements.

use super::edit::{Edit, Editor, extent, name, symbol};
use crate::Result;
use crate::parse::remarks::between;
use crate::parse::tokens::{Kind, Token};

/// SymPy's functions that introduce names.
const DECLARATIONS: [&str; 3] = ["symbols", "Symbol", "Function"];
/// The most tokens in such a statement.
const MAX_SETUP_TOKENS: usize = 60;

/// Reads `&&`, `->`, `x_`, `(* comments *)` and spaced dots, and drops the statements that only
/// set a system up.
pub(crate) fn punctuate(text: &str, tokens: &mut Vec<Token>) -> Result<()> {
    // In LaTeX, `&&` is a gap.
    let is_mathematica = text.contains("==") && !text.contains('\\');
    let has_restart = text.matches("restart").count() == 1;
    let has_module = text.contains("import sympy");
    Editor::default().rewrite(tokens, &mut |before, rest| {
        let follows_and = |last: &Token| between(text, last.span, rest[0].span).trim() == "&&";
        Ok(match before.last() {
            Some(last) if is_mathematica && follows_and(last) => {
                Some(Edit::of(0, vec![name("and", rest[0].span)]))
            }
            last if last.is_none_or(is_end)
                && let Some(length) = setup(rest, has_restart) =>
            {
                Some(Edit::of(length, Vec::new()))
            }
            _ if has_module && is_module(rest) => Some(Edit::of(2, Vec::new())),
            _ => mark(rest),
        })
    })
}

fn is_end(token: &Token) -> bool {
    token.is(";") || matches!(token.kind, Kind::LineBreak)
}

/// Whether the tokens start with `sympy.` or its usual short form.
fn is_module(tokens: &[Token]) -> bool {
    matches!(tokens, [name, dot, ..] if matches!(name.name(), Some("sympy" | "sp")) && dot.is("."))
}

fn mark(tokens: &[Token]) -> Option<Edit> {
    let joined = |length, own| Edit::of(length, vec![symbol(own, extent(&tokens[..length]))]);
    match tokens {
        [a, b, c, ..] if ["*", "."].iter().any(|own| [a, b, c].iter().all(|dot| dot.is(own))) => {
            Some(joined(3, "..."))
        }
        [dash, tip, ..] if dash.is("-") && tip.is(">") && !tip.spaced => Some(joined(2, "->")),
        [letter, blank, rest @ ..]
            if letter.name().is_some()
                && blank.is("_")
                && rest.first().is_none_or(|next| next.is(",")) =>
        {
            Some(Edit::of(2, vec![letter.clone()]))
        }
        [Token { kind: Kind::Group('(', inner), .. }, ..]
            if let [first, .., last] = &inner[..]
                && first.is("*")
                && last.is("*") =>
        {
            Some(Edit::of(1, Vec::new()))
        }
        _ => None,
    }
}

/// The length of a statement such as `from sympy import *`, `x, y = symbols('x y')` or `restart;`.
fn setup(tokens: &[Token], may_restart: bool) -> Option<usize> {
    tokens[0].name()?;
    let length = tokens.iter().take(MAX_SETUP_TOKENS).take_while(|token| !is_end(token)).count();
    let is_declaration = |line: &[Token]| {
        let equals = line.iter().position(|token| token.name().is_none() && !token.is(","));
        let value = equals.filter(|&at| line[at].is("=")).map_or(&[][..], |at| &line[at + 1..]);
        let value = if is_module(value) { &value[2..] } else { value };
        let ([function, names] | [function, names, _]) = value else {
            return false;
        };
        let first = names.group().and_then(<[Token]>::first);
        function.name().is_some_and(|name| DECLARATIONS.contains(&name))
            && first.is_some_and(|quote| quote.is("'") || matches!(quote.kind, Kind::Label(_)))
    };
    let is_setup = match &tokens[..length] {
        [first, module, ..] if matches!(first.name(), Some("from" | "import")) => {
            module.name() == Some("sympy")
        }
        [only] => may_restart && only.name() == Some("restart"),
        line => is_declaration(line),
    };
    is_setup.then_some(length)
}
