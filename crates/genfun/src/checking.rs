//! The verbs on the claims of a program.

use crate::program::feed;
use crate::{Claim, Error, Program};
use std::ops::ControlFlow;

impl Program {
    /// The label of each claim, in order. It fails if an equation that is read as a definition was
    /// likely meant as a claim.
    ///
    /// ```
    /// let program = genfun::Program::parse("claim \"square\": z z = z^2; 1 + 1 = 2")?;
    /// assert_eq!(program.claim_labels()?, ["square", "1 + 1 = 2"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn claim_labels(&self) -> Result<Vec<&str>, Error> {
        let claims = self.inner.claims_to_check().map_err(Error)?;
        Ok(claims.iter().map(|claim| claim.label.as_str()).collect())
    }

    /// The verdict on each claim, in order, or the error of the first that cannot be judged.
    ///
    /// ```
    /// # use genfun::{Program, Verdict};
    /// let claims = Program::parse("sin(2z) = 2 sin(z) cos(z)")?.check()?;
    /// assert_eq!(claims[0].verdict(), Verdict::Proved);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn check(&self) -> Result<Vec<Claim>, Error> {
        let mut outcomes = Vec::new();
        self.check_each(None, |_, outcome| {
            let next =
                if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
            outcomes.push(outcome);
            next
        })?;
        outcomes.into_iter().collect()
    }

    /// Hands the label and the outcome of each claim to `sink` as it is found, until that breaks.
    /// A claim that cannot be judged hides no other. The sink runs as in [`Program::stream`].
    ///
    /// A claim without a proof is compared up to `order`: by default 1000, or less if that is slow.
    ///
    /// ```
    /// # use genfun::{Program, Verdict};
    /// # use std::ops::ControlFlow;
    /// let mut verdicts = Vec::new();
    /// Program::parse("claim: z = n; claim: 1 + 1 = 2")?.check_each(Some(50), |_label, outcome| {
    ///     verdicts.push(outcome.ok().map(|claim| claim.verdict()));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(verdicts, [None, Some(Verdict::Proved)]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn check_each(
        &self,
        order: Option<u64>,
        mut sink: impl FnMut(&str, Result<Claim, Error>) -> ControlFlow<()> + Send,
    ) -> Result<(), Error> {
        let order = order.map(|order| i64::try_from(order).unwrap_or(i64::MAX));
        self.settings.solve(&self.inner, |solver| {
            let meter = solver.meter;
            let outcomes = self.inner.claims_to_check()?.iter().map(|claim| {
                let outcome = solver.check(&claim.label, &claim.equation, order);
                solver.pass_notes_on();
                (&claim.label, outcome.map_err(Error))
            });
            feed(outcomes, meter, |(label, outcome)| sink(label, outcome))
        })
    }
}
