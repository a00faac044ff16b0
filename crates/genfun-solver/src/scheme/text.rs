//! A scheme's equations in the input language.

use super::{Euler, Part, Scheme};
use genfun_expr::graph::Task;
use itertools::Itertools;

/// `text` times a number.
fn multiple(factor: i64, text: &str) -> String {
    if factor == 1 { text.into() } else { format!("{factor}*{text}") }
}

/// `text` over a power of `1 - z`.
fn over_one_minus_z(text: &str, exponent: usize) -> String {
    match exponent {
        0 => text.into(),
        1 => format!("{text}/(1-z)"),
        _ => format!("{text}/(1-z)^{exponent}"),
    }
}

fn derivative(text: &str, order: usize) -> String {
    let primes = "'".repeat(order);
    if text.len() == 1 { format!("{text}{primes}") } else { format!("({text}){primes}") }
}

impl Euler {
    fn applied_to(self, unknown: &str) -> String {
        let lower = over_one_minus_z(&multiple(self.weight, unknown), self.order);
        format!("{} - {lower}", derivative(unknown, self.order))
    }
}

impl Part {
    /// The coefficient of `u^(j-k)` in the part's term.
    fn coefficient(self) -> String {
        let ways = match self.before {
            1 => String::new(),
            2 => "(j-k-1)*".into(),
            before => format!("binomial(j-k-1, {})*", before - 1),
        };
        over_one_minus_z(&format!("{ways}z^(j-k-{})", self.before), self.after)
    }
}

impl Scheme {
    /// The definitions that lead to the right side Q for a rank above 1.
    fn right_side(self, rank: i64) -> String {
        let cost = if self.pivots == 1 { "classical" } else { "P" };
        let kernel = self.parts().skip(1).map(Part::coefficient).join(" + ");
        let kernel = if self.pivots == 1 { kernel } else { format!("({kernel})") };
        let smaller_ranks = format!("sum(quickselect({cost}, k)*{kernel}, k, 1, j-1)");
        format!(
            "j = {rank}; R = P - sum(coeff(P, k)*z^k, k, 0, j-1); Q = {} + {}",
            derivative("R", self.pivots),
            multiple(self.part_weight(), &smaller_ranks)
        )
    }

    /// The equation that a task's cost C solves, with its initial values.
    pub fn equation(self, task: Task<i64>) -> String {
        let order = self.pivots;
        let unknown = if task == Task::RandomRank { "z*C'" } else { "C" };
        let left = self.operator(task).applied_to(unknown);
        let equation = match task {
            Task::Rank(rank @ 2..) => format!("{}; {left} = Q", self.right_side(rank)),
            Task::Rank(_) | Task::Sort => format!("{left} = {}", derivative("P", order)),
            Task::AllRanks | Task::RandomRank => format!("{left} = {}", derivative("z*P'", order)),
        };
        let initial = (0..order).map(|k| format!("; {}(0) = 0", derivative("C", k)));
        std::iter::once(equation).chain(initial).collect()
    }

    /// Where a task's equation is from.
    pub fn source(self, task: Task<i64>) -> &'static str {
        match task {
            _ if self.pivots == 1 => "one pivot",
            Task::Rank(_) => "Krenn, Lemma 5.1",
            Task::Sort => "two pivots",
            Task::AllRanks | Task::RandomRank => "Krenn, formula (4.1)",
        }
    }
}
