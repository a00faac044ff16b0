//! The partitioning strategies, on real lists.

use std::ops::Range;

/// A way to partition a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Tries the larger pivot first while more large than small elements have been seen.
    Count,
    /// Tries the larger pivot first while more large than small elements are left, this one
    /// included.
    Clairvoyant,
    /// Always tries the smaller pivot first.
    SmallerFirst,
    /// Always tries the larger pivot first.
    LargerFirst,
    /// Yaroslavskiy's loop, whose inner scan compares the key before it tests the index.
    Yaroslavskiy,
    /// One pivot.
    Classical,
}

/// Compares keys, and counts that.
#[derive(Default)]
pub(crate) struct Counter(pub u64);

impl Counter {
    fn less(&mut self, a: u32, b: u32) -> bool {
        self.0 += 1;
        a < b
    }
}

impl Strategy {
    /// Partitions at least two keys, and gives the parts that are still unsorted.
    pub(crate) fn partition(self, keys: &mut [u32], counter: &mut Counter) -> [Range<usize>; 3] {
        let last = keys.len() - 1;
        if self == Strategy::Classical {
            let mut small = 0;
            for at in 1..=last {
                if counter.less(keys[at], keys[0]) {
                    small += 1;
                    keys.swap(small, at);
                }
            }
            keys.swap(0, small);
            return [0..small, 0..0, small + 1..last + 1];
        }
        if counter.less(keys[last], keys[0]) {
            keys.swap(0, last);
        }
        let (p, q, inner) = (keys[0], keys[last], &mut keys[1..last]);
        let (small, not_large) = if self == Strategy::Yaroslavskiy {
            yaroslavskiy(inner, p, q, counter)
        } else {
            self.classify(inner, p, q, counter)
        };
        keys.swap(0, small);
        keys.swap(last, not_large + 1);
        [0..small, small + 1..not_large + 1, not_large + 2..last + 1]
    }

    /// Orders the keys as small, medium and large, and gives where the first two classes end.
    fn classify(self, keys: &mut [u32], p: u32, q: u32, counter: &mut Counter) -> (usize, usize) {
        // The oracle's knowledge costs no comparison.
        let excess: i64 = if self == Strategy::Clairvoyant {
            keys.iter().map(|&key| i64::from(key > q) - i64::from(key < p)).sum()
        } else {
            0
        };
        let (mut small, mut not_large) = (0, 0);
        for at in 0..keys.len() {
            let (key, seen) = (keys[at], (at - not_large) as i64 - small as i64);
            let larger_first = match self {
                Strategy::Count => seen > 0,
                Strategy::Clairvoyant => excess - seen > 0,
                _ => self == Strategy::LargerFirst,
            };
            let (is_small, is_large) = if larger_first {
                let is_large = counter.less(q, key);
                (!is_large && counter.less(key, p), is_large)
            } else {
                let is_small = counter.less(key, p);
                (is_small, !is_small && counter.less(q, key))
            };
            if !is_large {
                keys.swap(at, not_large);
                not_large += 1;
            }
            if is_small {
                keys.swap(not_large - 1, small);
                small += 1;
            }
        }
        (small, not_large)
    }
}

/// As [`Strategy::classify`], with a scan from each end.
fn yaroslavskiy(keys: &mut [u32], p: u32, q: u32, counter: &mut Counter) -> (usize, usize) {
    let (mut small, mut at, mut not_large) = (0, 0, keys.len());
    while at < not_large {
        let mut is_small = counter.less(keys[at], p);
        if !is_small && counter.less(q, keys[at]) {
            while counter.less(q, keys[not_large - 1]) && at + 1 < not_large {
                not_large -= 1;
            }
            not_large -= 1;
            keys.swap(at, not_large);
            is_small = counter.less(keys[at], p);
        }
        if is_small {
            keys.swap(at, small);
            small += 1;
        }
        at += 1;
    }
    (small, not_large)
}

#[cfg(test)]
mod tests {
    use super::Strategy::*;
    use super::*;
    use itertools::Itertools;

    const KEYS: u32 = 7;

    /// The comparisons of one step, summed over all permutations, each of which is checked.
    fn total_cost(strategy: Strategy, n: u32) -> u64 {
        let mut counter = Counter::default();
        for mut keys in (0..n).permutations(n as usize) {
            let parts = strategy.partition(&mut keys, &mut counter);
            // A key is in the part that holds its final place, or else it is a pivot in that place.
            for (at, &key) in keys.iter().enumerate() {
                let part = parts.iter().find(|part| part.contains(&at));
                assert!(part.cloned().unwrap_or(at..at + 1).contains(&(key as usize)), "{keys:?}");
            }
            assert!(keys.iter().all_unique());
        }
        counter.0
    }

    #[test]
    fn each_step_partitions_at_the_published_mean_cost() {
        for n in 3..=KEYS {
            let (size, lists) = (u64::from(n), (1..=u64::from(n)).product::<u64>());
            assert_eq!(total_cost(Classical, n), lists * (size - 1));
            assert_eq!(3 * total_cost(SmallerFirst, n), lists * (5 * size - 7));
            assert_eq!(3 * total_cost(LargerFirst, n), lists * (5 * size - 7));
            assert_eq!(12 * total_cost(Yaroslavskiy, n), lists * (19 * (size + 1) - 36));
        }
    }

    #[test]
    fn counting_beats_a_fixed_order_and_only_the_oracle_beats_counting() {
        let [oracle, count, fixed] =
            [Clairvoyant, Count, SmallerFirst].map(|strategy| total_cost(strategy, KEYS));
        assert!(oracle < count && count < fixed);
    }
}
