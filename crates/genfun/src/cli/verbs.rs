//! The verbs that give one expression or program for one input.

use crate::args::{AsymptoticsArgs, GuessArgs, Input};
use crate::context::Context;
use crate::document::{Block, show};
use crate::failure::Failure;
use crate::input::Source;
use crate::output::Output;
use crate::prose::Prose;
use crate::provisos::Provisos;
use genfun::{Expression, Formula, Term};
use serde_json::{Value, json};

/// The most values before a formula's start that text shows.
const SHOWN_EXCEPTIONS: usize = 60;

/// One result as blocks and as JSON.
pub type Part<'a> = (Vec<Block<'a>>, Value);

pub fn expression_part<'a>(expression: &'a Expression, provisos: &mut Provisos) -> Part<'a> {
    provisos.add_expression(expression);
    (vec![Block::Math(expression)], json!({"expression": expression.to_string()}))
}

pub fn terms_prose(terms: &[Term], provisos: &mut Provisos) -> Prose {
    terms.iter().for_each(|term| provisos.add_value(term.value()));
    let equation = |term: &Term| {
        let left = format!("{}({}) = ", provisos.sequence_name(), term.power());
        Prose::math(format!("{left}{}", term.value()), &(left + &term.value().latex()))
    };
    Prose::join(terms.iter().map(equation), ", ")
}

pub fn terms_json(terms: &[Term]) -> Value {
    let json = |term: &Term| json!({"n": term.power().to_i64(), "value": term.value().to_string()});
    terms.iter().map(json).collect()
}

/// A formula, with its range and the earlier values in blocks that `note` makes.
pub fn formula_part<'a>(
    formula: &'a Formula,
    note: fn(Prose) -> Block<'a>,
    provisos: &mut Provisos,
) -> Part<'a> {
    let (mut blocks, mut json) = expression_part(formula.expression(), provisos);
    let earlier = formula.earlier_terms();
    json["valid_from"] = formula.valid_from().into();
    json["before"] = terms_json(earlier);
    if !formula.constants().is_empty() {
        json["constants"] = formula.constants().into();
    }
    blocks.push(note(Prose::marked(&format!("for $n >= {}$", formula.valid_from()))));
    if !earlier.is_empty() {
        let (shown, rest) = earlier.split_at(earlier.len().min(SHOWN_EXCEPTIONS));
        let more = if rest.is_empty() { "" } else { ", ... (`genfun series` lists the rest)" };
        blocks.push(note(Prose::from("before that: ").and(terms_prose(shown, provisos)).and(more)));
    }
    (blocks, json)
}

pub fn solve(input: &Input, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let solution = context.run(&Source::of(input)?, out, |program| program.solution())?;
    let (mut blocks, mut json) = match solution.expression() {
        Some(expression) => expression_part(expression, &mut out.provisos),
        None => (Vec::new(), json!({})),
    };
    if let Some(relation) = solution.relation() {
        json["relation"] = relation.to_string().into();
    }
    if let Some(equations) = solution.relation().or(solution.equations()) {
        out.provisos.add_equations(equations);
        blocks = vec![Block::Program(equations)];
    }
    for (name, expression) in solution.solutions() {
        out.provisos.add_expression(expression);
        json["solutions"][name] = expression.to_string().into();
    }
    if !solution.constants().is_empty() {
        json["constants"] = solution.constants().into();
    }
    json["method"] = solution.method().into();
    show(out, &blocks, json)
}

pub fn formula(input: &Input, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let formula = context.run(&Source::of(input)?, out, |program| program.formula())?;
    let (blocks, json) = formula_part(&formula, Block::Comment, &mut out.provisos);
    show(out, &blocks, json)
}

pub fn asymptotics(
    args: &AsymptoticsArgs,
    context: &Context,
    out: &mut Output,
) -> Result<(), Failure> {
    let to = args.expand.to.as_deref();
    let expansion = context.run(&Source::of(&args.input)?, out, |program| match args.digits {
        Some(digits) => program.rounded_asymptotics(to, digits.into()),
        None => program.asymptotics(to),
    })?;
    let (mut blocks, json) = expression_part(&expansion, &mut out.provisos);
    if args.digits.is_none() && !expansion.is_exact() {
        let remark = "The decimals stand for constants that have no exact form here. \
                      They are correctly rounded.";
        blocks.push(Block::Comment(remark.into()));
    }
    show(out, &blocks, json)
}

pub fn recurrence(input: &Input, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let derived = context.run(&Source::of(input)?, out, |program| program.holonomic())?;
    out.provisos.add_equations(derived.differential_equation());
    out.provisos.add_equations(derived.recurrence());
    let json = json!({
        "program": derived.recurrence().to_string(),
        "differential_equation": derived.differential_equation().to_string(),
    });
    let blocks = [
        Block::Comment("The generating function".into()),
        Block::Program(derived.differential_equation()),
        Block::Comment("Its coefficients".into()),
        Block::Program(derived.recurrence()),
    ];
    let has_recurrence = !derived.recurrence().to_string().is_empty();
    show(out, if has_recurrence { &blocks } else { &blocks[..2] }, json)
}

pub fn guess(args: &GuessArgs, context: &Context, out: &mut Output) -> Result<(), Failure> {
    let source = Source::of_terms(args)?;
    let terms = context.terms(&source, args.column.as_deref())?.with_egf(args.egf);
    let guess = context.conclude(&source, terms.guess())?;
    let (class, spare) = (guess.class(), guess.spare_terms());
    let kind = if guess.is_exponential() { "exponential" } else { "ordinary" };
    let mut json = json!({
        "program": guess.program(),
        "status": "guess",
        "class": class.to_string(),
        "kind": kind,
        "spare_terms": spare,
    });
    let mut blocks = vec![Block::Comment(Prose::words(format!(
        "A guess, not a proof: the {kind} generating function is {class}. \
         {spare} spare terms confirm it."
    )))];
    if guess.is_exponential() {
        let remark = "This program gives the terms themselves, with $n!$ multiplied in.";
        blocks.push(Block::Comment(remark.into()));
    }
    blocks.push(Block::Program(guess.equations()));
    if let Some(closed_form) = guess.closed_form() {
        json["closed_form"] = closed_form.to_string().into();
        out.provisos.add_expression(closed_form);
        blocks.push(Block::Comment(Prose::from("In closed form it is ").and(closed_form)));
    }
    show(out, &blocks, json)
}
