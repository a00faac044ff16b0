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

#[cfg(test)]
mod tests {
    use crate::Rat;
    use crate::testing::seeded;
    use rand::RngExt;

    fn read(text: &str) -> Rat {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        Rat::parse(digits).unwrap() * Rat::from(10).pow(exponent.parse().unwrap())
    }

    /// The standard library rounds floats correctly, and a dyadic fraction is one.
    #[test]
    fn digits_are_those_of_the_standard_library() {
        for mut random in seeded(2000) {
            let (num, shift) = (random.random_range(-9999..9999), random.random_range(-30..30));
            let digits: usize = random.random_range(1..8);
            let expected = format!("{:.*e}", digits - 1, f64::from(num) * 2f64.powi(shift));
            let found = (Rat::from(num) * Rat::from(2).pow(shift.into())).to_decimal(digits);
            assert_eq!(read(&found), read(&expected), "{found} {expected}");
        }
    }

    #[test]
    fn ties_carries_and_the_exponent_form() {
        let above_tie = Rat::new(1, 8) + Rat::from(10).pow(-400);
        assert_eq!([Rat::new(1, 8), above_tie].map(|x| x.to_decimal(2)), ["0.12", "0.13"]);
        let cases =
            [("99.5", "1.0e2"), ("9.95", "10"), ("0.00001", "0.000010"), ("-0.000001", "-1.0e-6")];
        for (value, expected) in cases {
            assert_eq!(read(value).to_decimal(2), expected);
        }
    }
}
