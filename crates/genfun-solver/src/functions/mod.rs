//! Exact functions: members of the polylogarithm class, and D-finite functions.
//!
//! Both take for granted that every subexpression is a Laurent series with rational coefficients,
//! so the entry points expand a few terms first.

mod algebra;
mod class;
mod continuation;
mod decide;
mod equation;
mod exact;
mod generating;
mod holonomic;
mod power_sum;
mod reduction;

pub(crate) use algebra::{Algebra, laurent};
pub(crate) use continuation::continued_value;
pub(crate) use decide::{MAX_START, first_power, too_late};
pub(crate) use exact::Place;
pub(crate) use generating::{convolution, scaled_function};
pub(crate) use reduction::solve_in_class;

use crate::evaluator::Memo;
use crate::failure::explain;
use crate::sequences::Sequences;
use crate::values::Values;
use genfun_expr::graph::{Graph, Id};
use genfun_expr::{Expr, Result};
use genfun_holonomic::{Element, Ode, Tower};
use genfun_polylog::{Form, Sequence};
use genfun_series::{Meter, RatFun};
use std::cell::{Ref, RefCell, RefMut};
use std::collections::HashMap;
use std::rc::Rc;

/// The results for each function that stands in the place of the variable.
type Memos<A> = RefCell<HashMap<RatFun, Rc<Memo<A>>>>;

/// What this layer keeps from one question to the next.
pub(crate) struct Cache {
    tower: RefCell<Tower>,
    forms: Memos<Form>,
    elements: Memos<Element>,
}

impl Cache {
    pub fn new(meter: &Meter) -> Cache {
        Cache {
            tower: Tower::new(meter).into(),
            forms: Memos::default(),
            elements: Memos::default(),
        }
    }
}

/// Finds exact functions.
#[derive(Clone, Copy)]
pub(crate) struct Functions<'a> {
    pub values: Values<'a>,
    pub sequences: Sequences<'a>,
    cache: &'a Cache,
}

impl<'a> Functions<'a> {
    pub fn new(sequences: Sequences<'a>, cache: &'a Cache) -> Self {
        Functions { values: sequences.values, sequences, cache }
    }

    pub fn graph(self) -> &'a Graph {
        self.values.context.graph
    }

    pub fn meter(self) -> &'a Meter {
        self.values.context.meter
    }

    /// The generators of the D-finite functions. No node may be evaluated while this is held.
    pub fn tower(self) -> Ref<'a, Tower> {
        self.cache.tower.borrow()
    }

    fn tower_mut(self) -> RefMut<'a, Tower> {
        self.cache.tower.borrow_mut()
    }

    /// A node as an exact function, once its series is known to exist.
    pub fn function<A: Algebra>(self, id: Id) -> Result<A> {
        self.values.expand_known(id, 1)?;
        self.exact(id, &Place::plain())
    }

    /// The differential equation of a series.
    pub fn ode(self, id: Id) -> Result<Ode> {
        let element = self.function(id)?;
        self.tower().ode(&element)
    }

    /// The coefficients of a member of the class, if the allowance pays for them.
    pub fn sums_of(self, form: &Form) -> Result<Sequence> {
        self.meter().spend(form.coefficient_work())?;
        form.coefficients()
    }
}

/// The closed form of a series: in the class, or else in roots, exponentials and logarithms.
pub(crate) fn closed_form(functions: Functions, id: Id) -> Result<Expr> {
    let variable = functions.values.context.program.variable;
    functions.values.expand_known(id, 1)?;
    let reason = match functions.function::<Form>(id) {
        Err(reason) if reason.is_out_of_reach() => reason,
        form => return form?.to_expr(variable),
    };
    let element = functions.function::<Element>(id).ok();
    let written = element.and_then(|element| functions.tower().to_expr(&element, variable));
    written.ok_or_else(|| explain("no closed form", reason))
}
