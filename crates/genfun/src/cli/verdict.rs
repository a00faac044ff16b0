//! A verdict and its grounds, in words.

use crate::document::Block;
use crate::prose::Prose;
use genfun::{Claim, Expression, Mismatch, Verdict};

fn heading(claim: &Claim) -> Prose {
    let range = match (claim.verdict(), claim.valid_from(), claim.compared_to()) {
        (Verdict::Proved, Some(from), _) => format!(" (for $n >= {from}$)"),
        (Verdict::Agrees, Some(from), Some(to)) => format!(" (for $n$ from ${from}$ to ${to}$)"),
        (Verdict::Agrees, _, Some(to)) => format!(" (to order ${to}$)"),
        _ => String::new(),
    };
    let verdict = Prose {
        text: format!("{:8}", claim.verdict()),
        latex: format!("\\makebox[4.5em][l]{{\\textbf{{{}}}}}", claim.verdict()),
    };
    verdict.and(Prose::words(claim.label())).and(Prose::marked(&range))
}

/// Where the sides differ, unless they are two numbers.
fn place(claim: &Claim, mismatch: &Mismatch) -> Option<Prose> {
    Some(match (claim.first_mismatch(), claim.variable(), mismatch.term()) {
        (Some(power), Some(variable), _) => {
            Prose::from("first mismatch at ").and(Prose::power(variable, power))
        }
        (Some(n), None, _) => Prose::marked(&format!("first mismatch at $n = {n}$")),
        (None, _, Some(term)) if term.to_rational().is_some() => {
            "first wrong term: the constant".into()
        }
        (None, _, Some(term)) => Prose::from("first wrong term: the coefficient of ").and(term),
        (None, _, None) => return None,
    })
}

fn values(mismatch: &Mismatch) -> Prose {
    let side = |side: Option<&Expression>| side.map_or("undefined".into(), Prose::from);
    side(mismatch.left()).and(" on the left, ").and(side(mismatch.right())).and(" on the right")
}

/// The words that introduce an expression, which may hold only from some n on.
fn caption(name: &str, from: Option<i64>) -> Prose {
    let range = from.map(|from| format!(", for $n >= {from}$"));
    Prose::marked(&format!("{name}{}:", range.unwrap_or_default()))
}

/// The expressions in the grounds of a verdict.
pub fn claim_expressions(claim: &Claim) -> impl Iterator<Item = &Expression> {
    let sides = claim.mismatch().into_iter().flat_map(|own| [own.term(), own.left(), own.right()]);
    sides.chain([claim.difference(), claim.corrected()]).flatten()
}

pub fn claim_blocks(claim: &Claim) -> Vec<Block<'_>> {
    let mut blocks = vec![Block::Heading(heading(claim))];
    let warnings = claim.warnings().iter().map(|words| Prose::words(format!("warning: {words}")));
    blocks.extend(warnings.map(Block::Prose));
    let has_range = claim.valid_from().is_some() || claim.compared_to().is_some();
    if claim.verdict() == Verdict::Agrees || (claim.verdict() == Verdict::Refuted && has_range) {
        blocks.push(Block::Prose(Prose::message(claim.reason())));
    }
    if let Some(mismatch) = claim.mismatch() {
        let place = place(claim, mismatch);
        let words = place.clone().unwrap_or_else(|| "the values differ".into());
        blocks.push(Block::Prose(words.and(": ").and(values(mismatch))));
        if mismatch.is_rounding() {
            let remark = "the number on the right is correctly rounded, \
                          but a decimal is read as exact";
            blocks.push(Block::Prose(remark.into()));
        }
        if place.is_none() {
            return blocks;
        }
    }
    let repairs = [
        ("left minus right", claim.difference(), claim.difference_from()),
        ("corrected right-hand side", claim.corrected(), claim.corrected_from()),
    ];
    for (name, expression, from) in repairs {
        if let Some(expression) = expression {
            blocks.extend([Block::Prose(caption(name, from)), Block::Math(expression)]);
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::caption;

    #[test]
    fn a_caption_names_the_range_if_there_is_one() {
        assert_eq!(caption("left minus right", None).text, "left minus right:");
        assert_eq!(caption("left minus right", Some(3)).text, "left minus right, for n >= 3:");
    }
}
