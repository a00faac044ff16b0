//! The operations that a scheme's equations need, on series and on closed forms.

use genfun_calculus::{integral, z};
use genfun_expr::Result;
use genfun_polylog::Form;
use genfun_series::{Budget, Fractions, Meter, Poly, Rat, Series};
use genfun_symbolic::{Puiseux, Symbol, Symbolic, Window};

/// What series and closed forms share.
pub(crate) trait Calculus: Clone {
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, factor: i64) -> Self;
    fn times_z(&self, exponent: i64) -> Result<Self>;
    fn times_one_minus_z(&self, exponent: i64) -> Result<Self>;
    fn derivative(&self) -> Result<Self>;
    fn integral(&self) -> Result<Self>;
    /// Leaves out the powers below `z^power`.
    fn tail(&self, power: i64) -> Result<Self>;
}

/// A series with the budget of its operations.
#[derive(Clone)]
pub(crate) struct Truncated<'a>(pub Series, pub Budget<'a>);

impl Calculus for Truncated<'_> {
    fn plus(&self, other: &Self) -> Self {
        Truncated(self.0.add(&other.0, self.1), self.1)
    }

    fn times(&self, factor: i64) -> Self {
        Truncated(self.0.scale(&factor.into()), self.1)
    }

    fn times_z(&self, exponent: i64) -> Result<Self> {
        Ok(Truncated(self.0.shift(exponent)?, self.1))
    }

    fn times_one_minus_z(&self, exponent: i64) -> Result<Self> {
        let factor = Poly::from_small(&[1, -1]).pow(exponent.unsigned_abs()).into();
        let product =
            if exponent < 0 { self.0.div(&factor, self.1) } else { self.0.mul(&factor, self.1) };
        Ok(Truncated(product?, self.1))
    }

    fn derivative(&self) -> Result<Self> {
        Ok(Truncated(self.0.derivative()?, self.1))
    }

    fn integral(&self) -> Result<Self> {
        Ok(Truncated(self.0.integral()?, self.1))
    }

    fn tail(&self, power: i64) -> Result<Self> {
        let head = self.0.truncate(power).known_part();
        Ok(Truncated(self.0.sub(&head, Budget::default()), self.1))
    }
}

/// A series over expressions, with the window of its operations.
#[derive(Clone)]
pub(crate) struct Windowed<'a>(pub Puiseux, pub Window<'a>);

impl Calculus for Windowed<'_> {
    fn plus(&self, other: &Self) -> Self {
        Windowed(self.0.add(&other.0), self.1)
    }

    fn times(&self, factor: i64) -> Self {
        Windowed(self.0.scale(&factor.into()), self.1)
    }

    fn times_z(&self, exponent: i64) -> Result<Self> {
        Ok(Windowed(self.0.shift(&exponent.into()), self.1))
    }

    fn times_one_minus_z(&self, exponent: i64) -> Result<Self> {
        let factor =
            Puiseux::number(1).sub(&Puiseux::variable()).power(&exponent.into(), self.1)?;
        Ok(Windowed(self.0.mul(&factor, self.1)?, self.1))
    }

    fn derivative(&self) -> Result<Self> {
        Ok(Windowed(self.0.derivative()?, self.1))
    }

    fn integral(&self) -> Result<Self> {
        Ok(Windowed(self.0.integral()?, self.1))
    }

    fn tail(&self, power: i64) -> Result<Self> {
        Ok(Windowed(self.0.sub(&self.0.truncate(&power.into()).known_part()), self.1))
    }
}

/// An expression that has a power series, with the meter of its operations.
#[derive(Clone)]
pub(crate) struct Closed<'a>(pub Symbolic, pub &'a Meter);

impl Calculus for Closed<'_> {
    fn plus(&self, other: &Self) -> Self {
        Closed(&self.0 + &other.0, self.1)
    }

    fn times(&self, factor: i64) -> Self {
        Closed(self.0.scale(&factor.into()), self.1)
    }

    fn times_z(&self, exponent: i64) -> Result<Self> {
        Ok(Closed(&self.0 * z().pow(&exponent.into())?, self.1))
    }

    fn times_one_minus_z(&self, exponent: i64) -> Result<Self> {
        Ok(Closed(&self.0 * (Symbolic::from(1) - z()).pow(&exponent.into())?, self.1))
    }

    fn derivative(&self) -> Result<Self> {
        Ok(Closed(self.0.derivative(&Symbol::Variable)?, self.1))
    }

    fn integral(&self) -> Result<Self> {
        Ok(Closed(integral(&self.0, self.1)?, self.1))
    }

    fn tail(&self, power: i64) -> Result<Self> {
        let head = self.0.series_through(&power.into(), self.1)?.truncate(&power.into());
        Ok(Closed(&self.0 - head.to_sum()?, self.1))
    }
}

impl Calculus for Form {
    fn plus(&self, other: &Form) -> Form {
        self + other
    }

    fn times(&self, factor: i64) -> Form {
        self.scale(&factor.into())
    }

    fn times_z(&self, exponent: i64) -> Result<Form> {
        Form::times(self, &Fractions::power(0, exponent).into())
    }

    fn times_one_minus_z(&self, exponent: i64) -> Result<Form> {
        let factor = Fractions::power(1, exponent).scale(&Rat::sign_power(exponent));
        Form::times(self, &factor.into())
    }

    fn derivative(&self) -> Result<Form> {
        Ok(Form::derivative(self))
    }

    fn integral(&self) -> Result<Form> {
        Form::integral(self)
    }

    fn tail(&self, power: i64) -> Result<Form> {
        let head = self.series(power)?.to_poly(power as usize);
        Ok(self - &Fractions::from(head).into())
    }
}
