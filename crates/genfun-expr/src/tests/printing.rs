//! What is printed reads back with the same value.

use super::values::{of_tree, resolved};
use crate::Expr;
use crate::print::Style;
use genfun_series::Rat;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// An expression, built as results are.
fn expression(random: &mut ChaCha8Rng, depth: u32) -> Expr {
    let number = Rat::new(random.random_range(-9..=9), random.random_range(1..=3));
    let exponent: i64 = random.random_range(-3..=3);
    let Some(depth) = depth.checked_sub(1) else {
        return match random.random_range(0..3) {
            0 => Expr::number(number),
            1 => Expr::name("z"),
            _ => Expr::shifted("n", exponent),
        };
    };
    let (first, second) = (expression(random, depth), expression(random, depth));
    let can_divide = !of_tree(&first, &[], &[]).is_zero();
    match random.random_range(0..6) {
        0 => Expr::product([first, second]),
        1 => first.times(number),
        2 if can_divide => Expr::product([first.pow(exponent), second]),
        3 if can_divide => first.raised(Expr::shifted("n", exponent).times(exponent.signum())),
        4 => Expr::call("sum", [first, Expr::name("k"), Expr::number(1), Expr::name("n")]),
        _ => Expr::sum([first, second]),
    }
}

#[test]
fn random_expressions_read_back_in_both_notations() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..500 {
        let expr = expression(&mut random, 3);
        let expected = of_tree(&expr, &[], &[]);
        for style in [Style::Text, Style::Latex] {
            for printed in [style.line(&expr), style.lines(&expr).join("\n")] {
                assert_eq!(resolved("", &printed), expected, "{printed}");
            }
        }
    }
}

#[test]
fn the_layout_of_printed_latex_is_skipped() {
    for (latex, strict) in [
        (r"{\raggedright For $n \ge 3$, \{ and ( \par}\noindent \[ z \]", "z"),
        ("\\begingroup 12\\backslash \\\\\n& \\quad 34.5\\backslash \\\\ 6 \\endgroup", "30864/25"),
        (r"\mathnormal{C}_{12} (1+z)", "C12*(1+z)"),
    ] {
        assert_eq!(Style::Text.program(&crate::statements(latex).unwrap()), strict);
    }
}
