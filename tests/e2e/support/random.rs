//! Seeded random inputs.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// A fraction that is not 0.
    pub fn fraction(&mut self) -> String {
        format!("({}{}/{})", self.pick(&["", "-"]), 1 + self.below(9), 1 + self.below(4))
    }

    /// A rational function without a pole at 0.
    pub fn rational(&mut self) -> String {
        let (a, b, c, d) = (self.fraction(), self.fraction(), self.fraction(), self.fraction());
        format!(
            "(({a} + {b}*z^{})/((1 + {c}*z + {d}*z^2)*(1-z)^{}))",
            1 + self.below(4),
            self.below(3)
        )
    }

    /// A series that vanishes at 0.
    pub fn small(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return format!("(z^{}*{})", 1 + self.below(2), self.rational());
        };
        let inner = self.small(depth);
        match self.below(5) {
            0 => format!(
                "{}({inner})",
                self.pick(&[
                    "sin", "tan", "sinh", "tanh", "arcsin", "arctan", "arsinh", "artanh",
                    "LambertW", "L2"
                ])
            ),
            1 => format!("({}({inner}) - 1)", self.pick(&["exp", "cos", "cosh"])),
            2 => format!("((1 + {inner})^{} - 1)", self.fraction()),
            3 => format!("log(1 + {inner})"),
            _ => format!("({inner}*{} + {})", self.rational(), self.small(depth)),
        }
    }

    /// A member of the polylogarithm class, with no pole at 0 and up to this weight.
    pub fn member(&mut self, weight: usize) -> String {
        let mut term = |_| {
            let (mut left, mut factors) = (self.below(weight + 1), vec![self.fraction()]);
            factors.push(format!(
                "z^{}*(1-z)^({})*(1+z)^({})",
                self.below(3),
                self.below(4) as i64 - 2,
                self.below(3) as i64 - 1
            ));
            while left > 0 {
                let own = 1 + self.below(left);
                let letters = (1..own).map(|_| self.pick(&["0", "1", "-1"])).collect_vec();
                factors.push(format!(
                    "HPL([{}], {})",
                    letters.into_iter().chain([self.pick(&["1", "-1"])]).join(", "),
                    self.pick(&["z", "z", "-z"])
                ));
                left -= own;
            }
            factors.join("*")
        };
        format!("({})", (0..3).map(&mut term).join(" + "))
    }
}
