//! The verbs on the claims of a program.

use crate::program::feed;
use crate::settings::Settings;
use crate::{Claim, Control, Error, Program, Verdict};
use std::ops::ControlFlow;

/// How far an equation is compared, to see whether it is an identity in its letters.
const PROBED_ORDER: i64 = 8;

impl Program {
    /// The reading of the input whose claims are checked.
    ///
    /// In `sin(a+z) = ...; cos(a+z) = ...` the first equation might define `a` for the second. It
    /// is a claim if nothing uses what it defines, or if it holds for all values of its letters.
    fn claims_reading(&self) -> Result<&genfun_expr::Program, Error> {
        if let Some(other) = &self.inner.with_values_claimed {
            return Ok(other);
        }
        let Some(identities) = self.inner.as_identities.as_deref() else { return Ok(&self.inner) };
        let Ok(claims) = self.inner.claims_to_check() else { return Ok(identities) };
        let is_new = |claim: &&genfun_expr::Claim| {
            claims.iter().all(|known| known.equation.span != claim.equation.span)
        };
        let control = self.settings.control.as_ref().map(Control::without_notes);
        let holds = Settings { control, ..self.settings }.solve(identities, |solver| {
            Ok(identities.claims.iter().filter(is_new).any(|claim| {
                let outcome = solver.check(&claim.label, &claim.equation, Some(PROBED_ORDER));
                outcome.is_ok_and(|claim| claim.verdict() != Verdict::Refuted)
            }))
        })?;
        Ok(if holds { identities } else { &self.inner })
    }

    /// The label of each claim, in order. It fails if an equation that is read as a definition was
    /// likely meant as a claim.
    ///
    /// ```
    /// let program = genfun::Program::parse("claim \"square\": z z = z^2; 1 + 1 = 2")?;
    /// assert_eq!(program.claim_labels()?, ["square", "1 + 1 = 2"]);
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn claim_labels(&self) -> Result<Vec<&str>, Error> {
        let claims = self.claims_reading()?.claims_to_check().map_err(Error)?;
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
        let program = self.claims_reading()?;
        self.settings.solve(program, |solver| {
            let meter = solver.meter;
            let outcomes = program.claims_to_check()?.iter().map(|claim| {
                let outcome = solver.check(&claim.label, &claim.equation, order);
                solver.pass_notes_on();
                let warnings = claim.warnings.iter().map(|&own| program.warnings[own].clone());
                let outcome = outcome.map(|found| Claim { warnings: warnings.collect(), ..found });
                (&claim.label, outcome.map_err(Error))
            });
            feed(outcomes, meter, |(label, outcome)| sink(label, outcome))
        })
    }
}
