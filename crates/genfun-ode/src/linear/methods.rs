//! The methods for a homogeneous equation, in the order in which they are tried.

use super::exponential::{Wanted, solutions};
use super::operator::{Basis, Operator, exp_integral};
use super::{change, constant, klein, kovacic, reduction};
use crate::search::attempt;
use genfun_expr::{Error, Result};
use genfun_series::{Elementary, Meter};
use genfun_symbolic::Symbolic;
use std::cell::OnceCell;

pub(super) const FIRST_ORDER: &str = "first-order linear";

/// The search for one basis.
struct Search<'a> {
    operator: &'a Operator,
    meter: &'a Meter,
    known: OnceCell<Vec<Symbolic>>,
}

/// A solution among the simplest functions, for coefficients that no algorithm covers.
fn guessed(operator: &Operator) -> Result<Vec<Symbolic>> {
    let x = Symbolic::symbol(&operator.x);
    let mut guesses = vec![x.clone(), &x * &x, x.recip()?, x.exp()?, (-&x).exp()?];
    for kernel in operator
        .coeffs
        .iter()
        .flat_map(Symbolic::kernels)
        .filter(|own| own.depth() > 0 && own.has(&operator.x))
    {
        guesses.push(Symbolic::monomial(vec![(kernel, 1.into())]));
    }
    guesses.extend([x.elementary(Elementary::Sin)?, x.elementary(Elementary::Cos)?]);
    let solves = |y: &Symbolic| operator.apply(y).is_ok_and(|rest| rest.zero_test().is_yes());
    Ok(guesses.into_iter().find(solves).into_iter().collect())
}

/// Some independent solutions that are found directly.
fn known_solutions(operator: &Operator, meter: &Meter) -> Result<Vec<Symbolic>> {
    let search = || match operator.is_rational() {
        true => Ok(Some(solutions(operator, Wanted::Any, meter)?.functions)),
        false => guessed(operator).map(Some),
    };
    Ok(attempt(meter, search)?.unwrap_or_default())
}

impl Search<'_> {
    fn known(&self) -> Result<&[Symbolic]> {
        if self.known.get().is_none() {
            let _ = self.known.set(known_solutions(self.operator, self.meter)?);
        }
        Ok(self.known.get().expect("it was set"))
    }

    fn without_y(&self) -> Result<Option<Basis>> {
        let lacks_y = self.operator.coeffs[0].is_zero();
        lacks_y.then(|| reduction::completed(self.operator, &[1.into()], self.meter)).transpose()
    }

    fn all_exponential(&self) -> Result<Option<Basis>> {
        let is_whole = self.operator.is_rational() && self.known()?.len() == self.operator.order();
        is_whole
            .then(|| Ok(Basis::new(self.known()?.to_vec(), "hyperexponential solutions")))
            .transpose()
    }

    fn after_change(&self) -> Result<Option<Basis>> {
        constant::after_change(self.operator, self.meter)
    }

    fn made_rational(&self) -> Result<Option<Basis>> {
        if self.operator.is_rational() {
            Ok(None)
        } else {
            change::to_rational(self.operator, self.meter)
        }
    }

    fn is_kovacics(&self) -> bool {
        self.operator.order() == 2 && self.operator.is_rational()
    }

    fn reduced(&self) -> Result<Option<Basis>> {
        if self.known()?.is_empty() {
            return Ok(None);
        }
        let mut found = reduction::completed(self.operator, self.known()?, self.meter)?;
        found
            .methods
            .splice(..0, self.operator.is_rational().then_some("hyperexponential solutions"));
        Ok(Some(found))
    }

    fn by_product(&self) -> Result<Option<Basis>> {
        let applies = self.is_kovacics() && self.known()?.is_empty();
        if applies { kovacic::by_product(self.operator, self.meter) } else { Ok(None) }
    }

    fn in_special_functions(&self) -> Result<Option<Basis>> {
        crate::special::basis(self.operator, self.meter)
    }

    fn algebraic(&self) -> Result<Option<Basis>> {
        let applies = self.is_kovacics() && self.known()?.is_empty();
        if applies { klein::basis(self.operator, self.meter) } else { Ok(None) }
    }

    fn by_first_integral(&self) -> Result<Option<Basis>> {
        if self.is_kovacics() {
            return Ok(None);
        }
        let adjoint = self.operator.adjoint()?;
        let factors = if adjoint.coeffs[0].zero_test().is_yes() {
            vec![1.into()]
        } else {
            known_solutions(&adjoint, self.meter)?
        };
        factors
            .first()
            .map(|factor| reduction::integrated(self.operator, factor, self.meter))
            .transpose()
    }

    fn refusal(&self) -> Result<Error> {
        let decide = || kovacic::rules_out(self.operator, self.meter).map(Some);
        let special =
            "no change of variable is found to Airy's, Bessel's or a hypergeometric equation";
        Ok(Error::unsupported(match self.operator.is_rational() {
            true if self.is_kovacics() && attempt(self.meter, decide)? == Some(true) => {
                format!(
                    "Kovacic's algorithm rules out a solution in elementary functions and their integrals, and {special}"
                )
            }
            true => format!(
                "no factor of its linear equation of order {} leads to a solution, and {special}",
                self.operator.order()
            ),
            false => {
                "no change of variable is found that gives a linear equation which is solved".into()
            }
        }))
    }
}

/// A basis of the solutions of a homogeneous equation: the first without an integral, or else the
/// first.
pub(crate) fn basis(operator: &Operator, meter: &Meter) -> Result<Basis> {
    match &operator.coeffs[..] {
        [_] => return Ok(Basis { functions: Vec::new(), wronskian: None, methods: Vec::new() }),
        [p, _] => return Ok(Basis::new(vec![exp_integral(&-p, &operator.x, meter)?], FIRST_ORDER)),
        _ => {}
    }
    if let Some(found) = constant::plain(operator, meter)? {
        return Ok(found);
    }
    let (search, mut fallback) = (Search { operator, meter, known: OnceCell::new() }, None);
    let methods = [
        Search::without_y,
        Search::all_exponential,
        Search::after_change,
        Search::made_rational,
        Search::reduced,
        Search::by_product,
        Search::in_special_functions,
        Search::algebraic,
        Search::by_first_integral,
    ];
    for method in methods {
        match attempt(meter, || method(&search))? {
            Some(found) if !found.functions.iter().any(Symbolic::has_integral) => return Ok(found),
            found => fallback = fallback.or(found),
        }
    }
    fallback.map_or_else(|| Err(search.refusal()?), Ok)
}
