//! How one number is written.

use genfun_series::{Int, Rat};

/// The largest decimal exponent. It is past that of any spreadsheet.
const MAX_EXPONENT: i64 = 400;
/// The spaces that stand between thousands.
pub const SPACES: [char; 4] = [' ', '\u{a0}', '\u{2009}', '\u{202f}'];

/// The mark before the decimals. The other one may stand between thousands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// The number `digits * 10^exponent / denominator`, as it is written.
#[derive(PartialEq, Eq)]
pub struct Numeral {
    is_negative: bool,
    /// All digits that are written, without marks.
    pub digits: String,
    pub exponent: i64,
    denominator: Option<String>,
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether marks part digits into thousands, as in `12,345,678`.
pub fn is_grouped(text: &str, marks: &[char]) -> bool {
    let Some((first, rest)) = text.split_once(marks) else { return false };
    let is_first_group = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
    is_first_group && rest.split(marks).all(|group| is_digits(group) && group.len() == 3)
}

/// The ASCII twin of a typographic minus or a full-width digit.
fn plain(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2013}' | '\u{ff0d}' => '-',
        '\u{ff0e}' => '.',
        '\u{ff10}'..='\u{ff19}' => char::from(b'0' + (c as u32 - 0xff10) as u8),
        _ => c,
    }
}

/// The digits of a whole number, which may be in groups.
fn whole(text: &str, thousands: char) -> Option<String> {
    let marks: [&[char]; 3] = [&[thousands], &SPACES, &['\'', '\u{2019}', '_']];
    (is_digits(text) || marks.iter().any(|marks| is_grouped(text, marks)))
        .then(|| text.chars().filter(char::is_ascii_digit).collect())
}

impl Numeral {
    /// Reads an integer, a fraction, or a decimal with or without an exponent.
    pub fn parse(text: &str, mark: DecimalMark) -> Option<Numeral> {
        let (point, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
        let text: String = text.chars().map(plain).collect();
        let text = text.strip_prefix('+').unwrap_or(&text);
        let (is_negative, size) = text.strip_prefix('-').map_or((false, text), |size| (true, size));
        if let Some((above, below)) = size.split_once('/') {
            let (flips, below) = below.strip_prefix('-').map_or((false, below), |own| (true, own));
            let below = whole(below, thousands).filter(|own| own.bytes().any(|b| b != b'0'))?;
            let (is_negative, digits) = (is_negative != flips, whole(above, thousands)?);
            return Some(Numeral { is_negative, digits, exponent: 0, denominator: Some(below) });
        }
        let (mantissa, exponent) = size.split_once(['e', 'E']).unwrap_or((size, "0"));
        let exponent =
            exponent.parse::<i64>().ok().filter(|e| (-MAX_EXPONENT..=MAX_EXPONENT).contains(e));
        let (before, decimals) = mantissa.split_once(point).unwrap_or((mantissa, ""));
        let digits = match (before, decimals) {
            ("", _) if point == '.' && is_digits(decimals) => decimals.into(),
            (_, "") if point == '.' || before == mantissa => whole(before, thousands)?,
            _ if is_digits(decimals) => whole(before, thousands)? + decimals,
            _ => return None,
        };
        let exponent = exponent? - decimals.len() as i64;
        Some(Numeral { is_negative, digits, exponent, denominator: None })
    }

    /// Reads a number with whichever decimal mark suits it.
    pub fn parse_any(text: &str) -> Option<Numeral> {
        Numeral::parse(text, DecimalMark::Point)
            .or_else(|| Numeral::parse(text, DecimalMark::Comma))
    }

    /// How many digits there are from the first to the last that is not 0.
    pub fn significant_digits(&self) -> usize {
        self.digits.trim_matches('0').len()
    }

    pub fn value(&self) -> Rat {
        let read = |digits: &str| Int::parse(digits).expect("these are digits");
        let size = Rat::new(read(&self.digits), self.denominator.as_deref().map_or(1.into(), read));
        let size = if self.exponent == 0 { size } else { size * Rat::from(10).pow(self.exponent) };
        if self.is_negative { -size } else { size }
    }
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn each_spelling_has_its_value() {
        let cases = [
            ("+007", Point, "7"),
            ("\u{2212}3/6", Point, "-1/2"),
            ("1/-2", Point, "-1/2"),
            ("5.", Point, "5"),
            ("-.25", Point, "-1/4"),
            ("1,234.5", Point, "2469/2"),
            ("1.234,5", Comma, "2469/2"),
            ("1\u{a0}234\u{a0}567", Comma, "1234567"),
            ("1'234", Point, "1234"),
            ("2.38E+02", Point, "238"),
            ("5e-1", Comma, "1/2"),
            ("\u{ff14}\u{ff12}", Point, "42"),
        ];
        for (text, mark, value) in cases {
            assert_eq!(Numeral::parse(text, mark).map(|own| own.value()), Rat::parse(value));
        }
    }

    #[test]
    fn nothing_else_is_a_number() {
        let texts = ["", "-", ".", "1/0", "1,", "1,23,4", "1 23", "e5", "1e", "1e401", "2-", "--2"];
        assert_eq!(texts.iter().find(|text| Numeral::parse_any(text).is_some()), None);
    }
}
