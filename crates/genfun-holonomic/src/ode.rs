//! Linear differential equations with polynomial coefficients.

use crate::Recurrence;
use genfun_expr::{Expr, Statement, Syntax};
use genfun_series::{Budget, Int, Poly, Rat, RatFun, Series, SeriesError};

/// The highest derivative that is written with primes.
const MOST_PRIMES: usize = 4;

/// The equation `sum(coeffs[k] f^(k)) = right`. The last coefficient is not 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ode {
    /// The coefficient of each derivative.
    pub coeffs: Vec<Poly>,
    /// The right side.
    pub right: Poly,
}

/// Scales fractions, of which the last is not 0, to coprime polynomials over the integers.
pub fn clear_denominators(fractions: &[RatFun]) -> Vec<Poly> {
    let den = fractions.iter().fold(Poly::one(), |den, f| den.lcm(f.den()));
    let polys: Vec<Poly> = fractions.iter().map(|f| f.num() * den.div_exact(f.den())).collect();
    let common = polys.iter().rev().fold(Poly::zero(), |common, p| {
        if common.is_zero() {
            p.clone()
        } else if p.is_zero() {
            common
        } else {
            common.gcd(p)
        }
    });
    integral(polys.iter().map(|p| p.div_exact(&common)).collect())
}

/// Scales polynomials by one positive number so that their coefficients are coprime integers.
pub(crate) fn integral(polys: Vec<Poly>) -> Vec<Poly> {
    let den = polys.iter().fold(Int::one(), |den, p| den.lcm(p.den()));
    let polys: Vec<Poly> = polys.iter().map(|p| p.scale(&den.clone().into())).collect();
    let content =
        polys.iter().flat_map(|p| p.nums()).fold(Int::zero(), |content, c| content.gcd(c));
    polys.iter().map(|p| p.scale(&Rat::new(1, content.clone()))).collect()
}

impl Ode {
    /// The equation with these rational coefficients and right side, cleared of denominators.
    pub fn new(coeffs: &[RatFun], right: &RatFun) -> Ode {
        let mut polys = clear_denominators(&[std::slice::from_ref(right), coeffs].concat());
        let leading = &polys[polys.len() - 1];
        if leading.coeff(leading.valuation()).is_negative() {
            polys.iter_mut().for_each(|p| *p = -&*p);
        }
        Ode { right: polys.remove(0), coeffs: polys }
    }

    /// The left side at a series.
    pub fn apply(&self, f: &Series) -> Result<Series, SeriesError> {
        let (mut sum, mut derivative) = (Series::zero(), f.clone());
        for coefficient in &self.coeffs {
            sum = sum.add(
                &derivative.mul(&coefficient.clone().into(), Budget::default())?,
                Budget::default(),
            );
            derivative = derivative.derivative()?;
        }
        Ok(sum)
    }

    /// What the left side does to coefficients: its term in `z^(n - shift)` is
    /// `sum(polys[i](n) a(n - i))`. Gives `shift` and `polys`.
    fn on_coefficients(&self) -> (i64, Vec<Poly>) {
        let terms = || {
            self.coeffs
                .iter()
                .enumerate()
                .flat_map(|(k, p)| p.terms().map(move |(j, c)| (k, k as i64 - j as i64, c)))
        };
        let shift = terms().map(|term| term.1).max().unwrap_or(0);
        let mut polys = Vec::new();
        for (k, gain, c) in terms() {
            let lag = shift - gain;
            polys.resize(polys.len().max(lag as usize + 1), Poly::zero());
            polys[lag as usize] += (0..k as i64).fold(Poly::constant(c), |falling, step| {
                falling * Poly::from_small(&[-lag - step, 1])
            });
        }
        (shift, polys)
    }

    /// The powers whose coefficients the equation does not fix from the lower ones.
    pub fn free_powers(&self) -> Vec<i64> {
        self.on_coefficients().1[0].integer_roots()
    }

    /// A power up to which a solution must vanish to be 0, if it does not vanish altogether.
    pub fn deciding_power(&self) -> i64 {
        let forced = (!self.right.is_zero())
            .then(|| self.on_coefficients().0 + self.right.valuation() as i64);
        self.free_powers().into_iter().chain(forced).max().unwrap_or(0)
    }

    /// The recurrence for the coefficients of every solution.
    pub fn recurrence(&self) -> Recurrence {
        let (shift, polys) = self.on_coefficients();
        Recurrence::new(
            polys,
            if self.right.is_zero() { 0 } else { shift + self.right.length() as i64 },
        )
    }

    /// The equation for the unknown `name`, and the values of `solution` that it leaves free.
    pub fn to_program(&self, name: &str, variable: &str, solution: &Series) -> Vec<Statement> {
        let factored = |p: &Poly| {
            if p.is_zero() { Expr::number(0) } else { Expr::factored(&p.clone().into(), variable) }
        };
        let left = Expr::sum(
            self.coeffs
                .iter()
                .enumerate()
                .rev()
                .map(|(k, p)| Expr::product([factored(p), derivative(name, variable, k)])),
        );
        let values = self
            .free_powers()
            .into_iter()
            .filter(|&k| k >= 0)
            .map(|k| initial_value(name, k as usize, Expr::number(solution.coeff(k))));
        std::iter::once(Statement::equation(left, factored(&self.right))).chain(values).collect()
    }
}

/// The derivative of this order of the series `name`.
pub fn derivative(name: &str, variable: &str, order: usize) -> Expr {
    match order {
        0..=MOST_PRIMES => {
            (0..order).fold(Expr::name(name), |inner, _| Syntax::Prime(inner.into()).into())
        }
        _ => Expr::call("diff", [Expr::name(name), Expr::name(variable), Expr::number(order)]),
    }
}

/// The statement that gives the series `name` this coefficient.
pub fn initial_value(name: &str, power: usize, coefficient: Expr) -> Statement {
    if power > MOST_PRIMES {
        let left = Expr::call("coeff", [Expr::name(name), Expr::number(power)]);
        return Statement::equation(left, coefficient);
    }
    let left = Syntax::Call(name.into(), power, vec![Expr::number(0)]).into();
    Statement::equation(left, coefficient.times(Int::factorial(power as u64)))
}
