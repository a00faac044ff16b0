//! Where an expansion ends, and how deep it has to be computed for that.

use super::{Expansion, MAX_DEPTH, Reach, SEARCH_DEPTH, Scale};
use genfun_expr::{Error, Result};
use genfun_series::Rat;

/// The orders that are shown by default where "through the constant term" would show too few.
const DEFAULT_ORDERS: usize = 4;
/// The orders that are computed beyond those that are shown.
const SPARE_ORDERS: usize = 2;

/// An expansion that ends where it was asked to.
pub struct Truncation {
    /// The terms and the error.
    pub expansion: Expansion,
    /// Whether the rate that was asked for is taken relative to an exponential factor.
    pub is_relative: bool,
}

/// What comes of cutting an expansion.
enum Cut {
    Done(Truncation),
    /// This many more orders are needed, or 0 if that cannot be told.
    Short(usize),
}

impl From<Expansion> for Cut {
    fn from(expansion: Expansion) -> Cut {
        Cut::Done(Truncation { expansion, is_relative: false })
    }
}

impl Expansion {
    /// The error, if it grows exponentially, so that the terms never reach a constant.
    fn endless(&self) -> Result<Option<&Scale>> {
        let Some(error) = self.error() else { return Ok(None) };
        Ok(error.cmp_rate(&Scale::one())?.is_gt().then_some(error))
    }

    /// The fastest growing term with this exponential factor.
    fn first_at_rate(&self, rate: &Scale) -> Result<Option<&Scale>> {
        for term in &self.terms {
            if term.scale.cmp_rate(rate)?.is_eq() {
                return Ok(Some(&term.scale));
            }
        }
        Ok(None)
    }

    /// The rate below which terms are left out when none is asked for, unless there is no term.
    fn default_end(&self) -> Result<Option<Scale>> {
        let (Some(lead), Some(last)) = (self.terms.first(), self.terms.last()) else {
            return Ok(None);
        };
        let (lead, one) = (&lead.scale, Scale::one());
        let few_orders =
            |from: &Scale| from.with_power(&from.power - Rat::from(DEFAULT_ORDERS - 1), 0);
        if let Some(error) = self.endless()? {
            return Ok(Some(self.first_at_rate(error)?.map_or(last.scale.clone(), few_orders)));
        }
        let reaches_constant = lead.cmp_rate(&one)?.is_gt()
            || (lead.cmp_growth(&one)?.is_ge() && lead.power.is_integer())
            || few_orders(lead).cmp_growth(&one)?.is_ge();
        Ok(Some(if reaches_constant { one } else { few_orders(lead) }))
    }

    /// The expansion through its default end, with the first omitted term as its error.
    fn cut_by_default(&self, is_final: bool) -> Result<Cut> {
        let Some(end) = self.default_end()? else {
            return Ok(match self.error {
                Some(_) => Cut::Short(0),
                None => Expansion::bounded_by(Scale::power(-1, 0)).into(),
            });
        };
        if let Some(omitted) = self.terms.get(self.places(&end)?.end) {
            return Ok(self.cut(&omitted.scale)?.into());
        }
        let Some(error) = self.error() else {
            return Ok(self.cut(&end.with_power(&end.power - Rat::one(), 0))?.into());
        };
        let is_far_below = error.cmp_rate(&end)?.is_lt() || end.orders_to(error)? > DEFAULT_ORDERS;
        if is_final || is_far_below {
            return Ok(self.clone().into());
        }
        Ok(Cut::Short((error.orders_to(&end)? + DEFAULT_ORDERS).min(MAX_DEPTH / 2)))
    }

    /// The exponential factor of a series of terms that has no end, or that decays.
    fn own_rate(&self) -> Result<Option<&Scale>> {
        if let Some(error) = self.endless()? {
            // An exponential error below all terms is as far as the expansion goes.
            let last = self.terms.last().map(|term| &term.scale);
            return Ok(self.first_at_rate(error)?.or(last).or(Some(error)));
        }
        let Some(lead) = self.terms.first().map(|term| &term.scale) else { return Ok(None) };
        Ok(lead.cmp_rate(&Scale::one())?.is_lt().then_some(lead))
    }

    /// The expansion with `O(to)`. A rate without an exponential factor is taken relative to the
    /// expansion's own.
    fn cut_at(&self, to: &Scale) -> Result<Cut> {
        let own = if to.cmp_rate(&Scale::one())?.is_eq() { self.own_rate()? } else { None };
        let goal = own.unwrap_or(to).with_power(to.power.clone(), to.logs);
        Ok(match self.error() {
            Some(error) if error.cmp_growth(&goal)?.is_gt() => Cut::Short(error.orders_to(&goal)?),
            _ => Cut::Done(Truncation { expansion: self.cut(&goal)?, is_relative: own.is_some() }),
        })
    }
}

fn too_many_orders(is_asked_for: bool) -> Error {
    if is_asked_for {
        let message = format!("this needs more than {MAX_DEPTH} orders");
        return Error::limit(message).help("ask for less with --to");
    }
    let reason = format!("its terms fall too slowly to reach an end within {MAX_DEPTH} orders");
    Error::limit(format!("no asymptotic expansion: {reason}"))
        .help("name the error term, as in --to 'n/log(n)^3'")
}

fn stalled(expansion: &Expansion) -> Error {
    let reached = match expansion.error().map(|error| error.to_expr(None)) {
        Some(Ok(error)) => format!(": the error term stays at O({error})"),
        _ => String::new(),
    };
    Error::limit(format!("the expansion does not get that far{reached}"))
        .help(format!("ask for less with --to; an expansion has at most {MAX_DEPTH} orders"))
}

/// Calls `expand` ever deeper, until it gives every term that is not `O(to)`.
///
/// Without a rate, the terms go through the constant one, or for a few orders if they never reach
/// it. If all terms cancel as far as they are sought, the result is only an error term.
pub fn truncate(
    to: Option<&Scale>,
    digits: Option<usize>,
    mut expand: impl FnMut(&Reach) -> Result<Expansion>,
) -> Result<Truncation> {
    let (mut depth, mut earlier_error) = (DEFAULT_ORDERS + SPARE_ORDERS, None);
    loop {
        let expansion = match expand(&Reach { depth, floor: to, digits }) {
            Err(error) if error.needs_precision() && depth < SEARCH_DEPTH => {
                depth *= 2;
                continue;
            }
            result => result?.pruned(),
        };
        let is_stalled = expansion.error.is_none() || expansion.error == earlier_error;
        let is_final = is_stalled || depth >= MAX_DEPTH;
        let cut = match to {
            Some(to) => expansion.cut_at(to)?,
            None => expansion.cut_by_default(is_final)?,
        };
        let missing = match cut {
            Cut::Done(truncation) => return Ok(truncation),
            Cut::Short(missing) => missing,
        };
        // Nothing says that more depth would help, and it gets costly.
        let is_search_over = missing == 0 && depth >= SEARCH_DEPTH;
        if is_search_over && to.is_none() {
            return Ok(Truncation { expansion, is_relative: false });
        } else if depth + missing > MAX_DEPTH + SPARE_ORDERS {
            return Err(too_many_orders(to.is_some()));
        } else if is_final || is_search_over {
            return Err(stalled(&expansion));
        }
        depth = match missing {
            0 => (2 * depth).min(SEARCH_DEPTH),
            _ => (depth + missing).min(MAX_DEPTH),
        };
        earlier_error = expansion.error;
    }
}
