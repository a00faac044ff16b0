//! A second reader of the strict form, for formulas and expansions in n.

use super::int;
use genfun::BigRational;
use num_traits::{One, ToPrimitive, Zero};

/// An operator or a name, and its operands. A number is a name.
pub struct Tree(String, Vec<Tree>);

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn take(&mut self, symbols: &str) -> Option<char> {
        self.0 = self.0.trim_start();
        self.0.chars().next().filter(|c| symbols.contains(*c)).inspect(|_| self.0 = &self.0[1..])
    }

    fn chain(&mut self, symbols: &str, operand: fn(&mut Self) -> Tree) -> Tree {
        let mut tree = operand(self);
        while let Some(symbol) = self.take(symbols) {
            tree = Tree(symbol.into(), vec![tree, operand(self)]);
        }
        tree
    }

    fn sum(&mut self) -> Tree {
        self.chain("+-", |reader| reader.chain("*/", Reader::signed))
    }

    fn signed(&mut self) -> Tree {
        if self.take("-").is_some() {
            Tree("-".into(), vec![Tree("0".into(), vec![]), self.signed()])
        } else {
            self.chain("^", Reader::atom)
        }
    }

    fn atom(&mut self) -> Tree {
        self.take("");
        let (name, rest) = self.0.split_at(
            self.0.find(|c: char| !c.is_alphanumeric() && c != '.').unwrap_or(self.0.len()),
        );
        let mut tree = Tree(name.into(), Vec::new());
        self.0 = rest;
        if self.take("([").is_some() {
            tree.1.push(self.sum());
            while self.take(",").is_some() {
                tree.1.push(self.sum());
            }
            self.take(")]").unwrap();
        }
        tree
    }
}

/// The harmonic sum S at each of 0 to n.
fn harmonic(indices: &[i32], n: usize) -> Vec<BigRational> {
    let Some((&first, rest)) = indices.split_first() else {
        return vec![BigRational::one(); n + 1];
    };
    let term = |(k, inner): (usize, BigRational)| {
        if k == 0 {
            int(0)
        } else {
            inner * int(first.signum()).pow(k as i32) / int(k).pow(first.abs())
        }
    };
    harmonic(rest, n)
        .into_iter()
        .enumerate()
        .map(term)
        .scan(int(0), |sum, term| Some(std::mem::replace(sum, &*sum + &term) + term))
        .collect()
}

impl Tree {
    pub fn parse(text: &str) -> Tree {
        let mut reader = Reader(text);
        let tree = reader.sum();
        assert_eq!(reader.0, "", "{text}");
        tree
    }

    /// The value at n, unless it is undefined.
    pub fn exact(&self, n: i64) -> Option<BigRational> {
        let at = |place: usize| self.1[place].exact(n);
        let whole = |tree: &Tree| {
            tree.exact(n).filter(BigRational::is_integer).and_then(|value| value.to_i32())
        };
        let sum = |indices: &[i32]| harmonic(indices, n as usize).pop();
        match self.0.as_str() {
            "" => at(0),
            "n" => Some(int(n)),
            "+" => Some(at(0)? + at(1)?),
            "-" => Some(at(0)? - at(1)?),
            "*" | "/" if self.is_bracketed_zero(n) => Some(int(0)),
            "*" => Some(at(0)? * at(1)?),
            "/" => Some(at(0)? / at(1).filter(|divisor| !divisor.is_zero())?),
            "^" => Some(at(0)?.pow(whole(&self.1[1])?)),
            "odd" | "even" => Some(int((n + i64::from(self.0 == "even")) % 2)),
            "factorial" => {
                whole(&self.1[0]).filter(|top| *top >= 0).map(|top| (1..=top).map(int).product())
            }
            "binomial" => {
                (0..whole(&self.1[1])?).map(|k| Some((at(0)? - int(k)) / int(k + 1))).product()
            }
            "H" => sum(&[self.1.get(1).map_or(Some(1), whole)?]),
            "Halt" => sum(&[-1]),
            "S" => sum(&self.1[0].1.iter().map(whole).collect::<Option<Vec<_>>>()?),
            number => Some(number.parse().unwrap_or_else(|_| panic!("{number}"))),
        }
    }

    fn is_bracketed_zero(&self, n: i64) -> bool {
        match self.0.as_str() {
            "odd" | "even" => self.exact(n).unwrap().is_zero(),
            "*" => self.1.iter().any(|factor| factor.is_bracketed_zero(n)),
            "/" => self.1[0].is_bracketed_zero(n),
            "-" => self.1[0].0 == "0" && self.1[1].is_bracketed_zero(n),
            _ => false,
        }
    }

    /// The value at n, with `O(x)` taken as `error * x`.
    pub fn float(&self, n: f64, error: f64) -> f64 {
        let operands: Vec<f64> = self.1.iter().map(|operand| operand.float(n, error)).collect();
        match (self.0.as_str(), &operands[..]) {
            ("", [x]) => *x,
            ("O", [x]) => error * x,
            ("n", _) => n,
            ("+", [a, b]) => a + b,
            ("-", [a, b]) => a - b,
            ("*", [a, b]) => a * b,
            ("/", [a, b]) => a / b,
            ("^", [a, b]) => a.powf(*b),
            ("pi", _) => std::f64::consts::PI,
            ("gamma", _) => std::f64::consts::EULER_GAMMA,
            ("log", [x]) => x.ln(),
            ("exp", [x]) => x.exp(),
            ("sqrt", [x]) => x.sqrt(),
            ("cos", [x]) => x.cos(),
            ("sin", [x]) => x.sin(),
            ("arctan", [x]) => x.atan(),
            ("Gamma", [x]) => {
                // Stirling's series at x + 100.
                let y = x + 100.0;
                let log =
                    (y - 0.5) * y.ln() - y + 0.5 * std::f64::consts::TAU.ln() + 1.0 / (12.0 * y)
                        - 1.0 / (360.0 * y.powi(3));
                (0..100).fold(log.exp(), |value, k| value / (x + f64::from(k)))
            }
            ("zeta", [k]) => {
                (1..1000).rev().map(|m| f64::from(m).powf(-k)).sum::<f64>()
                    + 999.5f64.powf(1.0 - k) / (k - 1.0)
                    - k / 24.0 * 999.5f64.powf(-k - 1.0)
            }
            ("Li", [k, x]) => (1..60).map(|m| x.powi(m) / f64::from(m).powf(*k)).sum(),
            (number, _) => number.parse().unwrap_or_else(|_| panic!("{number}")),
        }
    }
}
