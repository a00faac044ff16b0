//! Correctly rounded decimals.

use crate::Int;

/// The most zeros after the point before the exponent form is used.
const LEADING_ZEROS: i64 = 4;

/// `num/den * 10^scale` to `digits` significant digits, with ties rounded to even. `den > 0`.
pub fn significant(num: &Int, den: &Int, scale: i64, digits: usize) -> String {
    if num.is_zero() {
        return "0".into();
    }
    let digits = digits.max(1);
    let ten = |power: i64| Int::from(10).pow(power.max(0) as u64);
    let mut exponent = ((num.log2() - den.log2()) * std::f64::consts::LOG10_2).floor() as i64 - 1;
    let text = loop {
        let shift = digits as i64 - 1 - exponent;
        let divisor = den * ten(-shift);
        let (quotient, remainder) = (num.abs() * ten(shift)).div_mod(&divisor);
        let twice = &remainder << 1;
        let up = twice > divisor || (twice == divisor && quotient.is_odd());
        let text = (quotient + Int::from(i32::from(up))).to_string();
        if text.len() <= digits {
            break text;
        }
        exponent += 1;
    };
    let exponent = exponent + scale;
    let sign = if num.is_negative() { "-" } else { "" };
    let with_point = |at: usize| match text.split_at(at) {
        (whole, "") => whole.to_owned(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    };
    if (0..digits as i64).contains(&exponent) {
        format!("{sign}{}", with_point(exponent as usize + 1))
    } else if (-LEADING_ZEROS - 1..0).contains(&exponent) {
        format!("{sign}0.{}{text}", "0".repeat((-exponent - 1) as usize))
    } else {
        format!("{sign}{}e{exponent}", with_point(1))
    }
}
