//! The partitioning strategies and their costs.

/// A way to partition a list around its pivots (Krenn, Section 2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Strategy {
    Count,
    Clairvoyant,
    SmallerFirst,
    LargerFirst,
    Yaroslavskiy,
    Classical,
}

impl Strategy {
    /// Every strategy, with its name in the language.
    pub const ALL: [(&str, Strategy); 6] = [
        ("count", Strategy::Count),
        ("clairvoyant", Strategy::Clairvoyant),
        ("smaller_first", Strategy::SmallerFirst),
        ("larger_first", Strategy::LargerFirst),
        ("yaroslavskiy", Strategy::Yaroslavskiy),
        ("classical", Strategy::Classical),
    ];

    /// The strategy with this name.
    pub fn named(name: &str) -> Option<Strategy> {
        Strategy::ALL.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// The generating function P(z) of the expected comparisons of one partitioning step.
    pub(crate) fn cost(self) -> &'static str {
        match self {
            // Krenn, formula (2.1).
            Strategy::Count => {
                "3/(2(1-z)^2) + artanh(z)/(2(1-z)) - 31z^2/(8(1-z)) - (3+z)/8 artanh(z) \
                 - 3/2 - 25z/8"
            }
            // The element that is being classified counts among the remaining ones.
            Strategy::Clairvoyant => {
                "3/(2(1-z)^2) - artanh(z)/(2(1-z)) - 25/(8(1-z)) + (3+z)/8 artanh(z) + 13/8 + z/4"
            }
            // (5n - 7)/3 for n >= 2.
            Strategy::SmallerFirst | Strategy::LargerFirst => {
                "5/(3(1-z)^2) - 4/(1-z) - 2/3 (1-z) + 3"
            }
            // 1 for n = 2, and 19(n + 1)/12 - 3 for n >= 3.
            Strategy::Yaroslavskiy => "19/(12(1-z)^2) - 3/(1-z) + 17/12 - z/6 - 3/4 z^2",
            // n - 1 for n >= 1.
            Strategy::Classical => "z^2/(1-z)^2",
        }
    }
}
