//! The expected costs of quickselect and quicksort, from the cost `P(z)` of one partitioning step.
//!
//! The dual-pivot equations are those of D. Krenn, "An Extended Note on the Comparison-optimal
//! Dual-Pivot Quickselect". They are written once, for series and for closed forms.

use crate::Engine;
use crate::eval::Pass;
use genfun_expr::graph::{Id, Op, Task};
use genfun_expr::{Error, Result};
use genfun_polylog::Form;
use genfun_series::{Budget, Fractions, Poly, Rat, Series};

/// What series and closed forms share.
pub(crate) trait Calculus: Clone {
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, factor: i32) -> Self;
    fn times_z(&self, exponent: i64) -> Result<Self>;
    fn times_one_minus_z(&self, exponent: i64) -> Result<Self>;
    fn derivative(&self) -> Result<Self>;
    fn integral(&self) -> Result<Self>;
    /// Leaves out the powers below `z^power`.
    fn tail(&self, power: i64) -> Result<Self>;
}

/// Solves `C'' - r(r-1) C/(1-z)^2 = Q` with `C(0) = C'(0) = 0`. With `r = 2` this is Remark 5.2:
/// `C = (1-z)^2 int((1-z)^-4 int((1-z)^2 Q))`.
fn second_order<F: Calculus>(r: i64, q: &F) -> Result<F> {
    let inner = q.times_one_minus_z(r)?.integral()?;
    inner.times_one_minus_z(-2 * r)?.integral()?.times_one_minus_z(r)
}

/// Solves `C' - r C/(1-z) = Q` with `C(0) = 0`.
fn first_order<F: Calculus>(r: i64, q: &F) -> Result<F> {
    q.times_one_minus_z(r)?.integral()?.times_one_minus_z(-r)
}

/// Lemma 5.1: `C_j'' - 2 C_j/(1-z)^2 = Q_j`, where `Q_j` is the second derivative of `P` without its
/// powers below j, plus `2 sum(C_k z^(j-k-2) (z/(1-z) + j-k-1), k, 1, j-1)`.
fn dual_pivot_rank<F: Calculus>(p: &F, rank: i64) -> Result<F> {
    // The sums of C_k z^(j-k-1) and of (j-k-1) C_k z^(j-k-2), which each step extends by one term.
    let (mut plain, mut weighted, mut cost) = (p.times(0), p.times(0), p.times(0));
    for j in 1..=rank {
        weighted = weighted.times_z(1)?.plus(&plain);
        plain = plain.times_z(1)?.plus(&cost);
        let smaller_ranks = plain.times_one_minus_z(-1)?.plus(&weighted).times(2);
        cost = second_order(2, &p.tail(j)?.derivative()?.derivative()?.plus(&smaller_ranks))?;
    }
    Ok(cost)
}

/// With one pivot, `C_j' - C_j/(1-z)` is the derivative of `P` without its powers below j, plus
/// `sum(C_k z^(j-k-1), k, 1, j-1)`.
fn single_pivot_rank<F: Calculus>(p: &F, rank: i64) -> Result<F> {
    let (mut smaller_ranks, mut cost) = (p.times(0), p.times(0));
    for j in 1..=rank {
        smaller_ranks = smaller_ranks.times_z(1)?.plus(&cost);
        cost = first_order(1, &p.tail(j)?.derivative()?.plus(&smaller_ranks))?;
    }
    Ok(cost)
}

/// The generating function of a task's expected cost.
pub(crate) fn expected_cost<F: Calculus>(task: Task<i64>, p: &F, pivots: u8) -> Result<F> {
    match (task, pivots) {
        (Task::Rank(rank), 1) => single_pivot_rank(p, rank),
        (Task::Rank(rank), _) => dual_pivot_rank(p, rank),
        (Task::Sort, 1) => first_order(2, &p.derivative()?),
        (Task::Sort, _) => second_order(3, &p.derivative()?.derivative()?),
        // Formula (4.1): summed over all n ranks, the cost is that of sorting with n P_n for P_n.
        (Task::AllRanks, _) => expected_cost(Task::Sort, &p.derivative()?.times_z(1)?, pivots),
        (Task::RandomRank, _) => expected_cost(Task::AllRanks, p, pivots)?.times_z(-1)?.integral(),
    }
}

/// The equation that a task's cost C solves, in the input language, and where it is from.
fn describe_equation(task: Task<i64>, pivots: u8) -> (String, &'static str) {
    const LATER_COSTS: &str = "R = P - sum(coeff(P, k)*z^k, k, 0, j-1)";
    let equation = match (task, pivots) {
        (Task::Rank(1), 1) => "C' - C/(1-z) = P'".into(),
        (Task::Rank(1), _) => "C'' - 2*C/(1-z)^2 = P''".into(),
        (Task::Rank(j), 1) => format!(
            "j = {j}; {LATER_COSTS}; Q = R' + sum(quickselect(classical, k)*z^(j-k-1), k, 1, j-1); C' - C/(1-z) = Q"
        ),
        (Task::Rank(j), _) => format!(
            "j = {j}; {LATER_COSTS}; Q = R'' + 2*sum(quickselect(P, k)*z^(j-k-2)*(z/(1-z) + j-k-1), k, 1, j-1); C'' - 2*C/(1-z)^2 = Q"
        ),
        (Task::Sort, 1) => "C' - 2*C/(1-z) = P'".into(),
        (Task::Sort, _) => "C'' - 6*C/(1-z)^2 = P''".into(),
        (Task::AllRanks, 1) => "C' - 2*C/(1-z) = (z*P')'".into(),
        (Task::AllRanks, _) => "C'' - 6*C/(1-z)^2 = (z*P')''".into(),
        (Task::RandomRank, 1) => "(z*C')' - 2*z*C'/(1-z) = (z*P')'".into(),
        (Task::RandomRank, _) => "(z*C')'' - 6*z*C'/(1-z)^2 = (z*P')''".into(),
    };
    let source = match (task, pivots) {
        (_, 1) => "one pivot",
        (Task::Rank(_), _) => "Krenn, Lemma 5.1",
        (Task::Sort, _) => "two pivots",
        _ => "Krenn, formula (4.1)",
    };
    (equation + if pivots == 1 { "; C(0) = 0" } else { "; C(0) = 0; C'(0) = 0" }, source)
}

impl Engine<'_> {
    /// The cost of an analysis, its equation in the input language, and where that is from.
    pub fn describe_analysis(&mut self, id: Id) -> Result<(Id, String, &'static str)> {
        let Op::Analysis(task, cost, pivots) = self.graph[id].op else {
            return Err(Error::unsupported("this is no analysis of an algorithm"));
        };
        let (equation, origin) =
            describe_equation(self.task(task, &mut Pass::new(self.budget(1), &[]))?, pivots);
        Ok((cost, equation, origin))
    }
}

/// Checks that a partitioning cost is a power series.
pub(crate) fn check_cost(p: &Series) -> Result<()> {
    if p.valuation() < 0 && !p.looks_zero() {
        return Err(Error::undefined("the partitioning cost has a pole at 0").help(
            "its coefficient of z^n is the cost for n elements, so it has no negative powers",
        ));
    }
    Ok(p.constant_term().map(drop)?)
}

/// A series with the budget of its operations.
#[derive(Clone)]
pub(crate) struct Truncated<'a>(pub Series, pub Budget<'a>);

impl Calculus for Truncated<'_> {
    fn plus(&self, other: &Self) -> Self {
        Truncated(self.0.add(&other.0, self.1), self.1)
    }

    fn times(&self, factor: i32) -> Self {
        Truncated(self.0.scale(&factor.into()), self.1)
    }

    fn times_z(&self, exponent: i64) -> Result<Self> {
        Ok(Truncated(self.0.shift(exponent)?, self.1))
    }

    fn times_one_minus_z(&self, exponent: i64) -> Result<Self> {
        let factor = Poly::from_small(&[1, -1]).pow(exponent.unsigned_abs()).into();
        Ok(Truncated(
            if exponent < 0 { self.0.div(&factor, self.1) } else { self.0.mul(&factor, self.1) }?,
            self.1,
        ))
    }

    fn derivative(&self) -> Result<Self> {
        Ok(Truncated(self.0.derivative()?, self.1))
    }

    fn integral(&self) -> Result<Self> {
        Ok(Truncated(self.0.integral()?, self.1))
    }

    fn tail(&self, power: i64) -> Result<Self> {
        Ok(Truncated(self.0.sub(&self.0.truncate(power).known_part(), Budget::default()), self.1))
    }
}

impl Calculus for Form {
    fn plus(&self, other: &Form) -> Form {
        self + other
    }

    fn times(&self, factor: i32) -> Form {
        self.scale(&factor.into())
    }

    fn times_z(&self, exponent: i64) -> Result<Form> {
        Form::times(self, &Fractions::power(0, exponent).into())
    }

    fn times_one_minus_z(&self, exponent: i64) -> Result<Form> {
        Form::times(self, &Fractions::power(1, exponent).scale(&Rat::sign_power(exponent)).into())
    }

    fn derivative(&self) -> Result<Form> {
        Ok(Form::derivative(self))
    }

    fn integral(&self) -> Result<Form> {
        Form::integral(self)
    }

    fn tail(&self, power: i64) -> Result<Form> {
        Ok(self - &Fractions::from(self.series(power)?.to_poly(power as usize)).into())
    }
}
