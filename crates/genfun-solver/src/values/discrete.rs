//! Factorials, binomials and roundings of rational numbers.

use genfun_expr::graph::Discrete;
use genfun_expr::{Cause, Error, Result};
use genfun_series::{Budget, Int, Rat, SeriesError};

pub(super) fn irrational(what: impl Into<String>) -> Error {
    SeriesError::Irrational(what.into()).into()
}

/// A value that must be an integer.
pub(crate) fn integer(value: &Rat, what: &str) -> Result<i64> {
    if !value.is_integer() {
        let message = format!("{what} must be an integer, and it is {value}");
        return Err(Error::undefined(message).help("round it with floor(...)"));
    }
    let small = value.to_i64().filter(|value| value.unsigned_abs() < 1 << 62);
    small
        .ok_or_else(|| Error::limit(format!("{what} is too large")).help("use a number below 2^62"))
}

/// The product `x (x - step) (x - 2 step) ...` of positive numbers.
fn factorial(x: &Rat, step: i64, budget: Budget) -> Result<Rat> {
    let top = integer(x, "the argument of a factorial")?;
    if top <= -step {
        // The double factorial of an odd negative number has a value by its recurrence.
        let cause = if top % step == 0 { Cause::NoValue } else { Cause::IllPosed };
        return Err(Error::new(cause, format!("the factorial of {x} is not defined"))
            .help("start the sum later, or use binomial(n, k), which is 0 for k < 0"));
    }
    let count = (top + step - 1) / step;
    budget.afford_number(count as f64 * (top.max(1) as f64).log2())?;
    Ok(Int::product((0..count).map(|k| Int::from(top - k * step))).into())
}

fn binomial(x: &Rat, k: &Rat, budget: Budget) -> Result<Rat> {
    let rest = x - k;
    let is_natural = |value: &Rat| value.is_integer() && !value.is_negative();
    if k.is_integer() && (k.is_negative() || (is_natural(x) && rest.is_negative())) {
        return Ok(Rat::zero());
    }
    let shorter = [k, &rest].into_iter().filter(|count| is_natural(count)).min();
    let shorter = shorter.ok_or_else(|| irrational(format!("binomial({x}, {k})")))?;
    let count = integer(shorter, "the lower index of a binomial")?;
    budget.afford_number(count as f64 * (x.bits() as f64 + (count.max(1) as f64).log2()))?;
    Ok(x.binomial(count as u64))
}

/// The value of a function of numbers, if it is rational.
pub(super) fn apply(function: Discrete, arguments: &[Rat], budget: Budget) -> Result<Rat> {
    let x = &arguments[0];
    match function {
        Discrete::Factorial | Discrete::Gamma if !x.is_integer() => {
            Err(irrational("the gamma function at a fraction"))
        }
        Discrete::Factorial => factorial(x, 1, budget),
        Discrete::Gamma => factorial(&(x - Rat::one()), 1, budget),
        Discrete::DoubleFactorial => factorial(x, 2, budget),
        Discrete::Binomial => binomial(x, &arguments[1], budget),
        Discrete::Floor => Ok(x.floor().into()),
        Discrete::Ceil => Ok(x.ceil().into()),
        Discrete::Odd | Discrete::Even => {
            let holds = x.is_integer() && x.num().is_odd() == (function == Discrete::Odd);
            Ok(i32::from(holds).into())
        }
        Discrete::Arithmetic(function) => function.apply(arguments),
        Discrete::Zeta => Err(irrational(format!("zeta({x})"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(function: Discrete, arguments: &[i64]) -> std::result::Result<Rat, Cause> {
        let arguments: Vec<Rat> = arguments.iter().map(|&x| x.into()).collect();
        apply(function, &arguments, Budget::default()).map_err(|error| error.cause)
    }

    #[test]
    fn binomials_obey_pascals_rule_for_all_integers() {
        for (x, k) in itertools::iproduct!(-6..7, -3..9) {
            let at = |x, k| value(Discrete::Binomial, &[x, k]).unwrap();
            assert_eq!(at(x, k), at(x - 1, k) + at(x - 1, k - 1), "{x} {k}");
        }
    }

    #[test]
    fn double_factorials_multiply_to_factorials() {
        for n in 0..12 {
            let double = |n| value(Discrete::DoubleFactorial, &[n]).unwrap();
            assert_eq!(double(n) * double(n - 1), Rat::from(Int::factorial(n as u64)));
        }
    }

    #[test]
    fn only_a_pole_certainly_has_no_value() {
        assert_eq!(value(Discrete::Gamma, &[0]), Err(Cause::NoValue));
        assert_eq!(value(Discrete::DoubleFactorial, &[-2]), Err(Cause::NoValue));
        assert_eq!(value(Discrete::DoubleFactorial, &[-3]), Err(Cause::IllPosed));
    }
}
