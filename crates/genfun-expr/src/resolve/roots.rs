//! `RootOf`: a number that is nearest to a decimal, or a series whose branch the solver chooses.

use super::{MAX_UNKNOWNS, Reading, Resolver, too_many_unknowns};
use crate::graph::{Id, Index, Op};
use crate::parse::Input;
use crate::{Error, Expr, InitialValue, Program, Result, Room, Root, Span, Statement, Unknown};
use genfun_series::Rat;

const EXAMPLE: &str = "write, for example, RootOf(x^3 - x - 1, x, 1.3)";

impl Resolver<'_> {
    /// A root in `letter` of an expression.
    pub(super) fn root(
        &mut self,
        equation: &Expr,
        letter: &str,
        near: Option<&Expr>,
        span: Span,
    ) -> Result<Id> {
        let index = self.graph.root_index();
        let id = self.node(Op::Index(index), span)?;
        let body = self.with_bound(letter, id, |resolver| resolver.lower(equation))?;
        if !self.graph.is_free_in(index, body) {
            let message = format!("this has no `{letter}`, so it has no root in it");
            return Err(Error::undefined(message).at(equation.span).help(EXAMPLE));
        }
        let near = near.map(|near| self.decimal(near)).transpose()?;
        let is_series = self.graph[body].is_series;
        if let Some(near) = near.clone().filter(|_| !is_series) {
            return self.node(Op::NearestRoot(index, body, near), span);
        }
        let (body, point) = match self.graph[body].indices[..] {
            [_] if is_series => (body, self.node(Op::Variable, span)?),
            [_] => (body, self.number(0)?),
            _ => self.graph.in_one_power(body, index)?.ok_or_else(|| self.moving_root(span))?,
        };
        let series = self.series_root(body, index, near, span)?;
        self.graph.apply(series, point, span)
    }

    fn decimal(&mut self, near: &Expr) -> Result<Rat> {
        let value = self.lower(near)?;
        self.graph.number(value).cloned().ok_or_else(|| {
            Error::syntax("a root is chosen by a decimal that is near it", near.span).help(EXAMPLE)
        })
    }

    fn moving_root(&self, span: Span) -> Error {
        let z = self.variable;
        let message = format!("an index can stand in this root only through one power {z}^k");
        let help = format!("name the root, as in R({z}) = RootOf(...), and give R an argument");
        Error::unsupported(message).at(span).help(help)
    }

    /// The unknown that makes `body` vanish in the place of an index. Equal roots are one unknown.
    fn series_root(&mut self, body: Id, index: Index, near: Option<Rat>, span: Span) -> Result<Id> {
        let blank = self.node(Op::Index(Index::ROOT), span)?;
        let pattern = self.graph.substitute(body, index, blank)?;
        let is_same = |(own, root): &&(Id, Root)| *own == pattern && root.near == near;
        if let Some((_, root)) = self.roots.iter().find(is_same) {
            return Ok(self.unnamed[&root.unknown].node);
        }
        let place = self.unknowns.len();
        if place >= MAX_UNKNOWNS {
            return Err(too_many_unknowns(span));
        }
        let (node, zero) = (self.node(Op::Unknown(place), span)?, self.number(0)?);
        let left = self.graph.substitute(body, index, node).map_err(|error| error.at(span))?;
        let unknown = Unknown {
            name: "_Z".into(),
            node,
            is_sequence: false,
            equation: self.equate(left, zero, None, span)?,
            initial: Vec::new(),
            branch: Vec::new(),
            elsewhere: Vec::new(),
        };
        self.unknowns.push("");
        self.unnamed.insert(place, unknown);
        let is_number = !self.graph[body].is_series;
        self.roots.push((pattern, Root { unknown: place, near, is_number }));
        Ok(node)
    }
}

impl Program {
    /// Gives a coefficient of an unknown a value, in which the program's parameters may stand.
    pub fn give(&mut self, unknown: usize, power: &Rat, value: &Expr) -> Result<()> {
        let value = self.constant(&value.to_string())?;
        let own = &mut self.unknowns[unknown];
        match power.to_i64().and_then(|power| usize::try_from(power).ok()) {
            Some(power) => own.initial.push(InitialValue { power, value, span: own.equation.span }),
            None => own.branch.push((power.clone(), value)),
        }
        Ok(())
    }

    /// The node of a printed constant.
    fn constant(&mut self, text: &str) -> Result<Id> {
        let parameters = self.parameters.iter().cloned().collect();
        let source = Input::new(text, Room::default())?.read(
            self.variable,
            parameters,
            Default::default(),
        )?;
        let [Statement::Expression(expr)] = &source.statements[..] else {
            unreachable!("a printed value is one expression")
        };
        let mut reader = Resolver::new(&source, Reading::Equation);
        (reader.graph, reader.parameters) =
            (std::mem::take(&mut self.graph), self.parameters.clone());
        reader.fixed_span = Some(Span::default());
        let value = reader.lower(expr);
        self.graph = reader.graph;
        let value = value?;
        if self.graph[value].is_series {
            return Err(Error::unsupported("a branch with logarithms cannot be chosen"));
        }
        Ok(value)
    }
}
