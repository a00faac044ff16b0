//! Factorials, binomials and harmonic sums.
//!
//! Whole shifts are taken out of their arguments, so that `Gamma(a + 1)` is `a Gamma(a)` and
//! `H(n + 1)` is `H(n) + 1/(n + 1)`.

use crate::{Big, Kind, Symbol, Symbolic};
use genfun_analytic::Constant;
use genfun_expr::graph::Discrete;
use genfun_expr::{Error, Result, Special};
use genfun_series::{Int, Rat};

/// The largest shift that is taken out of an argument, and the largest lower index of a binomial.
const MAX_SHIFT: u64 = 1000;

fn far_shift() -> Error {
    Error::fixed_limit("the shift in a factorial or binomial with parameters", MAX_SHIFT)
}

impl Symbolic {
    /// The whole part of its rational term. It grows by 1 when 1 is added.
    pub(crate) fn whole_part(&self) -> Int {
        // Adding 1 adds the denominator to the numerator, which shows at any one of its terms.
        let below = Symbolic::common_denominator(std::slice::from_ref(self));
        let (place, unit) = below.num().terms().next().expect("a denominator is not 0");
        let own = self.num().terms().find(|term| term.0 == place).unwrap_or_default().1;
        (own / unit).floor()
    }

    /// That whole part, and the rest.
    pub(crate) fn whole_shift(&self) -> Result<(i64, Symbolic)> {
        let shift = self.whole_part().to_i64().filter(|shift| shift.unsigned_abs() <= MAX_SHIFT);
        let shift = shift.ok_or_else(far_shift)?;
        Ok((shift, self - Symbolic::from(shift)))
    }

    /// `self (self + 1) ... (self + count - 1)`, which for a negative count is a reciprocal.
    pub fn rising(&self, count: i64) -> Result<Symbolic> {
        if count.unsigned_abs() > MAX_SHIFT {
            return Err(far_shift());
        }
        let above = (0..count).map(|k| Ok(self + Symbolic::from(k)));
        above.chain((count..0).map(|k| (self + Symbolic::from(k)).recip())).product()
    }

    /// The gamma function.
    pub fn gamma(&self) -> Result<Symbolic> {
        if let Some(value) = self.as_constant() {
            return Symbolic::constant(&Constant::discrete(Discrete::Gamma, &[value?])?);
        } else if !self.is_real() {
            return Err(Error::unsupported("the argument of Gamma is not real"));
        }
        if let Some(reflected) = self.reflected_gamma() {
            return reflected;
        }
        // `Gamma(n + 1)` has a value at 0, so it stands for its shifts.
        let (shift, rest) = match self.whole_shift()? {
            (shift, rest) if rest.is_whole() => (shift - 1, rest + Symbolic::from(1)),
            other => other,
        };
        Ok(rest.rising(shift)? * Symbolic::kernel(Kind::Special(Special::Gamma, vec![rest])))
    }

    /// `Gamma(b - m) = (-1)^m Gamma(b) Gamma(1 - b)/Gamma(1 - b + m)`, for a multiple m of n and a
    /// b that is no integer.
    fn reflected_gamma(&self) -> Option<Result<Symbolic>> {
        let (slope, b) = self.as_linear(&Symbol::Index)?;
        let falls = slope.as_rational().is_some_and(|k| k.is_integer() && k.is_negative());
        let (m, rest) = (&b - self, Symbolic::from(1) - &b);
        (falls && !b.as_rational().is_some_and(|b| b.is_integer())).then(|| {
            let sign = Symbolic::from(-1).power(&m)?;
            (sign * b.gamma()? * rest.gamma()?).over(&(rest + m).gamma()?)
        })
    }

    /// A sum or a product. It is worked out if its limit is a number.
    pub fn big(big: Big) -> Result<Symbolic> {
        let (shift, rest) = big.to.whole_shift()?;
        let term = |k: i64| big.term.substitute(&Symbol::Index, &(&rest + Symbolic::from(k)));
        let join = |mut range: std::ops::Range<i64>| match big.product {
            true => range.try_fold(1.into(), |product: Symbolic, k| Ok(product * term(k)?)),
            false => range.map(term).sum::<Result<Symbolic>>(),
        };
        if big.term.is_number(big.product.into()) {
            return Ok(big.term);
        } else if rest.is_zero() && shift + 1 >= big.from {
            return join(big.from..shift + 1);
        } else if rest.is_constant() {
            return Err(Error::unsupported("a sum or product ends before its start"));
        }
        let start = Symbolic::kernel(Kind::Big(Big { to: rest.clone(), ..big.clone() }));
        let (later, earlier) = (join(1..shift + 1)?, join(shift + 1..1)?);
        if big.product { (start * later).over(&earlier) } else { Ok(start + later - earlier) }
    }

    fn factorial(&self) -> Result<Symbolic> {
        (self + Symbolic::from(1)).gamma()
    }

    /// The binomial coefficient with this upper index.
    pub fn binomial(&self, lower: &Symbolic) -> Result<Symbolic> {
        let rest = self - lower;
        let whole = |x: &Symbolic| x.as_rational()?.to_i64();
        match whole(lower).or_else(|| whole(&rest)) {
            Some(..0) => Ok(0.into()),
            Some(k) => {
                let falling = (self - Symbolic::from(k - 1)).rising(k)?;
                Ok(falling.scale(&Rat::new(1, Int::factorial(k as u64))))
            }
            None => {
                Ok(self.factorial()? * lower.factorial()?.recip()? * rest.factorial()?.recip()?)
            }
        }
    }

    /// A function of whole numbers or its continuation, with as many arguments as it takes.
    pub fn discrete(function: Discrete, arguments: &[Symbolic]) -> Result<Symbolic> {
        if let Some(values) =
            arguments.iter().map(Symbolic::as_constant).collect::<Option<Result<Vec<_>>>>()
        {
            return Symbolic::constant(&Constant::discrete(function, &values?)?);
        }
        let x = &arguments[0];
        match function {
            Discrete::Gamma => x.gamma(),
            Discrete::Factorial => x.factorial(),
            Discrete::Binomial => x.binomial(&arguments[1]),
            Discrete::Zeta => Symbolic::special(Special::Zeta, arguments),
            Discrete::Floor | Discrete::Ceil if x.is_whole() => Ok(x.clone()),
            Discrete::Odd | Discrete::Even if x.is_whole() => {
                let sign = Rat::sign_power((function == Discrete::Odd).into());
                let alternating = Symbolic::from(-1).power(x)?.scale(&sign);
                Ok((alternating + Symbolic::from(1)).scale(&Rat::new(1, 2)))
            }
            Discrete::Arithmetic(_) => {
                Err(Error::unsupported("a function of the divisors of a number has no formula"))
            }
            _ => Err(Error::unsupported("this function needs a number, and is given a parameter")
                .help("give the parameter a value, as in --at a=3")),
        }
    }

    /// The harmonic sum with these indices, up to this limit, which is taken to be positive.
    pub fn harmonic(&self, word: &[i32]) -> Result<Symbolic> {
        let Some((&outer, inner)) = word.split_first() else { return Ok(1.into()) };
        let (shift, rest) = self.whole_shift()?;
        let term = |k: i64| {
            let at = &rest + Symbolic::from(k);
            let sign = Symbolic::from(outer.signum()).power(&at)?;
            Ok(sign * at.pow(&(-outer.abs()).into())? * at.harmonic(inner)?)
        };
        let start = match rest.as_rational() {
            None => Symbolic::kernel(Kind::Harmonic(word.to_vec(), rest.clone())),
            Some(fraction) if fraction.is_zero() && shift >= 0 => 0.into(),
            Some(_) => return Err(Error::unsupported("a harmonic sum needs a natural number")),
        };
        let later: Symbolic = (1..=shift).map(term).sum::<Result<_>>()?;
        Ok(start + later - (shift + 1..=0).map(term).sum::<Result<Symbolic>>()?)
    }
}
