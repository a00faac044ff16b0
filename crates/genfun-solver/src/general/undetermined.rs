//! Solves any equations for power series, by undetermined coefficients.
//!
//! Each unknown is its known terms, a few letters, and an error term. Every coefficient of the
//! residual that the error terms leave known is an equation that any solution must satisfy, so a
//! coefficient that is found is certainly that of each solution.

use super::walk::open_letters;
use super::{General, Walk, given_values, jet};
use crate::evaluator::Bindings;
use crate::failure::optional;
use crate::unknowns::{group, value_name};
use genfun_calculus::Ode;
use genfun_expr::{Cause, Error, Result, Unknown};
use genfun_series::{Int, Rat, Truth};
use genfun_symbolic::{Puiseux, Replay, Symbol, Symbolic};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The most letters of one unknown that may be open at once.
const MAX_OPEN: usize = 12;
/// The terms that are solved for beyond those asked, so that a near contradiction shows.
const LOOK_AHEAD: usize = 2;
/// The highest power at which a free coefficient is looked for.
const MAX_FREE_POWER: i64 = 300;
/// The most parts into which the step between two powers is divided.
const MAX_RAMIFICATION: i64 = 12;

struct Member<'a> {
    place: usize,
    own: &'a Unknown,
    given: BTreeMap<Rat, Symbolic>,
    /// The coefficient of each power, in which letters stand for what is still open.
    coeffs: Vec<Symbolic>,
    /// How many of the first coefficients have no letter.
    settled: usize,
}

struct Search<'a> {
    general: General<'a>,
    members: Vec<Member<'a>>,
    /// The powers are the multiples of this.
    step: Rat,
    /// The powers from this one on are solved for only to test the equation.
    asked: Rat,
    letters: u32,
    replay: Replay,
    /// Why the last equation that could not be used was not.
    obstacle: Option<Error>,
}

/// What one equation gives.
enum Outcome {
    Nothing,
    Value(Symbol, Symbolic),
}

impl<'a> Search<'a> {
    fn new(general: General<'a>, unknown: usize, step: Rat, width: usize) -> Result<Self> {
        let program = general.context().program;
        let member = |place: usize| {
            let (own, given) = (&program.unknowns[place], given_values(general, place)?);
            if own.is_sequence {
                return Err(Error::unsupported("a series and a sequence depend on each other"));
            }
            Ok(Member { place, own, given, coeffs: Vec::new(), settled: 0 })
        };
        let members = group(program, unknown).into_iter().map(member).try_collect()?;
        let (asked, replay) = (width.into(), Replay::default());
        Ok(Search { general, members, step, asked, letters: 0, replay, obstacle: None })
    }

    fn power(&self, place: usize) -> Rat {
        &self.step * Rat::from(place)
    }

    fn series(&self, coeffs: &[Symbolic]) -> Puiseux {
        let terms = coeffs.iter().enumerate().map(|(place, c)| (self.power(place), c.clone()));
        Puiseux::new(terms, Some(self.power(coeffs.len())))
    }

    /// Gives each unknown one more coefficient.
    fn extend(&mut self) {
        let power = self.power(self.members[0].coeffs.len());
        for member in &mut self.members {
            self.letters += 1;
            member.coeffs.push(member.given.get(&power).cloned().unwrap_or(jet(self.letters)));
        }
    }

    /// The known terms of all residuals, lowest power first.
    fn equations(&self) -> Result<Vec<(Rat, Symbolic)>> {
        let reach = self.power(self.members[0].coeffs.len()).ceil().to_u64().unwrap_or(0);
        let mut walk = Walk::new(self.general, reach as usize + LOOK_AHEAD, Bindings::default());
        self.replay.rewind();
        walk.window.replay = Some(&self.replay);
        walk.trial = self.members.iter().map(|own| (own.place, self.series(&own.coeffs))).collect();
        let mut equations = Vec::new();
        for member in &self.members {
            match walk.series(member.own.equation.difference) {
                Err(error) if error.needs_precision() => {}
                residual => equations.extend_from_slice(residual?.terms()),
            }
        }
        equations.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(equations)
    }

    /// The unknown and the power of the first coefficient that has a letter.
    fn place_of(&self, letter: &Symbol) -> (&'a Unknown, Rat) {
        let place_in = |member: &Member| member.coeffs.iter().position(|c| c.has(letter));
        let found = self.members.iter().find_map(|member| Some((member.own, place_in(member)?)));
        let (own, place) = found.expect("an open letter stands in a coefficient");
        (own, self.power(place))
    }

    /// The name of the coefficient that a letter stands for, and the factor that makes it that.
    fn name_of(&self, letter: &Symbol) -> (String, Rat) {
        let (own, power) = self.place_of(letter);
        let Some(power) = power.to_i64() else {
            return (format!("coeff({}, {power})", own.name), Rat::one());
        };
        let name = value_name(own, power);
        let order = if name.starts_with("coeff") { 0 } else { power as u64 };
        (name, Int::factorial(order).into())
    }

    fn solve_equation(&mut self, power: &Rat, equation: &Symbolic) -> Result<Outcome> {
        let letters = open_letters(equation);
        if letters.is_empty() {
            return match equation.zero_test() {
                Truth::Yes => Ok(Outcome::Nothing),
                Truth::Unknown => Err(Error::undecided("it is not shown that the series fits")),
                Truth::No => Err(self.contradiction(power, equation)),
            };
        }
        for letter in letters.iter().rev() {
            if let Some((factor, rest)) = equation.numerator().as_linear(letter)
                && open_letters(&factor).is_empty()
                && factor.zero_test().is_no()
            {
                if self.place_of(letter).1 < self.asked {
                    self.general.assume_nonzero(&factor)?;
                }
                return Ok(Outcome::Value(letter.clone(), -rest.over(&factor)?));
            }
        }
        let [letter] = &letters[..] else { return Ok(Outcome::Nothing) };
        let roots = equation.unwrapped(letter)?.roots(letter)?;
        let real =
            roots.found.into_iter().map(|root| root.0).filter(Symbolic::is_real).collect_vec();
        let (name, factor) = self.name_of(letter);
        match &real[..] {
            [only] if !roots.has_others => return Ok(Outcome::Value(letter.clone(), only.clone())),
            [_, _, ..] => {
                let value = |root: &Symbolic| self.general.show(&root.scale(&factor));
                let choices =
                    real.iter().map(|root| format!("{name} = {}", value(root))).join(" or ");
                let error =
                    Error::undefined(format!("the equation has several solutions: {choices}"));
                self.obstacle.get_or_insert(error.help("add one of these as an initial value"));
            }
            _ => {
                let error = Error::unsupported(format!("the equation cannot be solved for {name}"));
                self.obstacle.get_or_insert(error.help(format!("give it, as in `; {name} = 0`")));
            }
        }
        Ok(Outcome::Nothing)
    }

    fn contradiction(&self, power: &Rat, residual: &Symbolic) -> Error {
        let variable = self.general.context().program.variable;
        let mut message =
            format!("no power series solves the equation: {variable}^{power} does not fit");
        if !residual.is_constant() {
            message += &format!(" unless {} = 0", self.general.show(&residual.numerator()));
        }
        Error::undefined(message).help("check the equation and its initial values")
    }

    /// Uses the equations. If one has a power between the steps, it gives a finer step.
    fn round(&mut self) -> Result<Option<Rat>> {
        let (mut found, equations) = (Vec::<(Symbol, Symbolic)>::new(), self.equations()?);
        self.obstacle = None;
        let put_in = |found: &[(Symbol, Symbolic)], x: Symbolic| {
            found.iter().try_fold(x, |x, (letter, value)| x.substitute(letter, value))
        };
        for (power, equation) in equations {
            let steps = &power / &self.step;
            if !steps.is_integer() {
                return Ok(Some(&self.step / Rat::from(steps.den().clone())));
            }
            let Outcome::Value(letter, value) =
                self.solve_equation(&power, &put_in(&found, equation)?)?
            else {
                continue;
            };
            for member in &mut self.members {
                for c in &mut member.coeffs[member.settled..] {
                    *c = c.substitute(&letter, &value)?;
                }
            }
            found.push((letter, value));
        }
        for member in &mut self.members {
            let later = &member.coeffs[member.settled..];
            member.settled += later.iter().take_while(|c| open_letters(c).is_empty()).count();
        }
        Ok(None)
    }

    /// The error if the first open coefficient of an unknown has stayed open for too long.
    fn stuck(&mut self) -> Option<Error> {
        let member = self.members.iter().find(|own| own.coeffs.len() - own.settled > MAX_OPEN)?;
        let (name, _) = self.name_of(&open_letters(&member.coeffs[member.settled])[0]);
        let message = format!("an initial value is missing: the equation does not give {name}");
        let missing = Error::new(Cause::MissingValue, message);
        Some(self.obstacle.take().unwrap_or(missing.help(format!("add it, as in `; {name} = 1`"))))
    }
}

/// The last power at which a linear equation may leave a coefficient free, or have no solution.
fn last_free_power(general: General, unknown: usize) -> Result<Option<i64>> {
    let Some(linear) = Ode::of(&general.differential_equation(unknown)?) else { return Ok(None) };
    let powers = linear.free_powers(general.meter())?;
    Ok(powers.into_iter().filter(|&power| power <= MAX_FREE_POWER).max())
}

/// The series of an unknown below this power.
pub(super) fn solve(general: General, unknown: usize, width: usize) -> Result<Puiseux> {
    let mut search = Search::new(general, unknown, Rat::one(), width)?;
    let given = search.members.iter().filter_map(|member| member.given.keys().next_back());
    let last_given = given.max().cloned().unwrap_or_default();
    let last_free = optional(last_free_power(general, unknown))?.flatten().unwrap_or(0);
    let end = Rat::from(width).max(last_given).max(last_free.into()) + Rat::from(LOOK_AHEAD);
    while search.members.iter().any(|member| search.power(member.settled) < end) {
        search.extend();
        if let Some(step) = search.round()? {
            if step < Rat::new(1, MAX_RAMIFICATION) {
                return Err(Error::unsupported("the powers of the solution are too finely spaced"));
            }
            search = Search::new(general, unknown, step, width)?;
        } else if let Some(error) = search.stuck() {
            return Err(error);
        }
    }
    let own = search.members.iter().find(|member| member.place == unknown);
    let own = own.expect("an unknown is in its group");
    Ok(search.series(&own.coeffs[..own.settled]))
}
