//! Constants and complex intervals as coefficients. In both, a zero test may be unable to tell.

use crate::Constant;
use crate::numeric::Complex;
use genfun_algebra::{Additive, Field, Ring};
use genfun_expr::Cause;
use genfun_series::{Rat, SeriesError, Truth};

genfun_algebra::additive_by_operators!(Constant, has_no_terms);

impl Ring for Constant {
    fn number(&self, value: &Rat) -> Self {
        value.clone().into()
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Field for Constant {
    fn vanishes(&self) -> Truth {
        self.zero_test()
    }

    fn inverse(&self) -> Result<Self, SeriesError> {
        self.recip().map_err(|error| match error.cause {
            Cause::NoValue => SeriesError::DivisionByZero,
            Cause::Limit => SeriesError::TooLarge,
            Cause::Cancelled => SeriesError::Cancelled,
            _ => SeriesError::Undecided,
        })
    }
}

impl Additive for Complex {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn negated(&self) -> Self {
        -self
    }

    fn is_written_zero(&self) -> bool {
        self.re.is_exact_zero() && self.im.is_exact_zero()
    }
}

impl Ring for Complex {
    fn number(&self, value: &Rat) -> Self {
        self.like(value.clone())
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Field for Complex {
    fn vanishes(&self) -> Truth {
        if self.is_nonzero() {
            Truth::No
        } else if self.is_written_zero() {
            Truth::Yes
        } else {
            Truth::Unknown
        }
    }

    fn inverse(&self) -> Result<Self, SeriesError> {
        self.check_divisor()?;
        Ok(self.like(1) / self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Ball;

    #[test]
    fn elimination_passes_over_a_hidden_zero() {
        let (cos, sin) = Constant::from(1).cos_sin();
        let hidden = &cos * &cos + &sin * &sin - Constant::from(1);
        assert_eq!(hidden.inverse(), Err(SeriesError::DivisionByZero));
        let rows =
            vec![vec![hidden, 0.into()], vec![Constant::pi(), Constant::pi().scale(&3.into())]];
        assert_eq!(genfun_algebra::solve(rows, 1), Ok(Some(vec![3.into()])));
    }

    #[test]
    fn an_interval_around_zero_is_no_divisor_and_no_zero() {
        let third = Complex::from(Ball::rational(&Rat::new(1, 3), 64));
        assert_eq!((&third - &third).inverse().err(), Some(SeriesError::Undecided));
        assert_eq!(third.like(0).inverse().err(), Some(SeriesError::DivisionByZero));
        assert!((third.inverse().unwrap() - third.like(3)).magnitude() < -50.0);
    }
}
