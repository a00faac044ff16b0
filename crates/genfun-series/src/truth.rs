//! The answer of a test that may be unable to tell.

use std::ops::Not;

/// Yes, no, or "cannot tell". There is no conversion to `bool`: a caller names the answer it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Truth {
    /// It certainly holds.
    Yes,
    /// It certainly does not hold.
    No,
    /// The test cannot tell.
    Unknown,
}

impl Truth {
    /// Whether it certainly holds.
    pub fn is_yes(self) -> bool {
        self == Truth::Yes
    }

    /// Whether it certainly does not hold.
    pub fn is_no(self) -> bool {
        self == Truth::No
    }

    /// Whether both hold. One `No` decides, whatever the other is.
    pub fn and(self, other: Truth) -> Truth {
        match (self, other) {
            (Truth::No, _) | (_, Truth::No) => Truth::No,
            (Truth::Yes, Truth::Yes) => Truth::Yes,
            _ => Truth::Unknown,
        }
    }

    /// Whether one of the two holds. One `Yes` decides, whatever the other is.
    pub fn or(self, other: Truth) -> Truth {
        !(!self).and(!other)
    }

    /// Whether all hold. It stops at the first `No`.
    pub fn all(answers: impl IntoIterator<Item = Truth>) -> Truth {
        let mut all = Truth::Yes;
        for answer in answers {
            all = all.and(answer);
            if all.is_no() {
                break;
            }
        }
        all
    }
}

/// The answer of an exact test.
impl From<bool> for Truth {
    fn from(holds: bool) -> Truth {
        if holds { Truth::Yes } else { Truth::No }
    }
}

impl Not for Truth {
    type Output = Truth;
    fn not(self) -> Truth {
        match self {
            Truth::Yes => Truth::No,
            Truth::No => Truth::Yes,
            Truth::Unknown => Truth::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Truth::{self, No, Unknown, Yes};

    /// The values that an answer leaves possible.
    fn possible(answer: Truth) -> Vec<bool> {
        [true, false].into_iter().filter(|&value| answer != (!value).into()).collect()
    }

    fn summary(values: Vec<bool>) -> Truth {
        if values.iter().all(|&value| value == values[0]) { values[0].into() } else { Unknown }
    }

    #[test]
    fn an_answer_is_certain_only_if_all_possible_values_agree() {
        for (a, b) in itertools::iproduct!([Yes, No, Unknown], [Yes, No, Unknown]) {
            let pairs = || itertools::iproduct!(possible(a), possible(b));
            assert_eq!(a.and(b), summary(pairs().map(|(x, y)| x && y).collect()));
            assert_eq!(a.or(b), summary(pairs().map(|(x, y)| x || y).collect()));
            assert_eq!(Truth::all([a, b]), a.and(b));
        }
    }
}
