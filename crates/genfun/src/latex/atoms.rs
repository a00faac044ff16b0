//! Takes printed mathematics apart, and estimates how wide TeX sets each part.
//!
//! Widths are in em, for Computer Modern, and err on the wide side.

/// TeX stops at 255 open groups, so nothing is gained by measuring a deeper formula.
const MAX_DEPTH: usize = 255;
/// The width of a digit.
pub(super) const DIGIT: f32 = 0.5;
/// The width of a bracket that is as tall as a fraction.
pub(super) const TALL_BRACKET: f32 = 0.9;
/// The width of a sign between two terms, with its spaces.
pub(super) const SIGN: f32 = 1.23;

/// TeX's styles.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Size {
    Display,
    Text,
    Script,
}

impl Size {
    fn in_fraction(self) -> Size {
        if self == Size::Display { Size::Text } else { Size::Script }
    }

    fn scale(self) -> f32 {
        if self == Size::Script { 0.81 } else { 1.0 }
    }
}

/// A symbol, or a command with its arguments.
pub(super) struct Atom<'a> {
    pub source: &'a str,
    pub width: f32,
    pub shape: Shape<'a>,
}

pub(super) type Atoms<'a> = Vec<Atom<'a>>;

pub(super) enum Shape<'a> {
    Space,
    /// A plus, a minus, an inequality or a wide space, any of which starts a term.
    Sign,
    Relation,
    Comma,
    /// The dot of a product.
    Dot,
    /// The sign of a sum, a product or an integral.
    Operator,
    Number,
    Exponent(Atoms<'a>),
    Brackets(&'a str, Atoms<'a>, &'a str),
    Fraction(Atoms<'a>, Atoms<'a>),
    Binomial(Atoms<'a>, Atoms<'a>),
    Root(Atoms<'a>),
    Other,
}

pub(super) fn width(atoms: &[Atom]) -> f32 {
    atoms.iter().map(|atom| atom.width).sum()
}

/// The atoms of a formula, unless its brackets are not paired or are nested too deeply.
pub(super) fn read(math: &str, size: Size) -> Option<Atoms<'_>> {
    let mut reader = Reader { rest: math, depth: 0 };
    reader.atoms(size).filter(|_| reader.rest.is_empty())
}

/// The width and the shape of a token that has no argument.
fn symbol(token: &str, size: Size) -> (f32, Shape<'static>) {
    let spaced = |width: f32| if size == Size::Script { 0.8 } else { width };
    match token {
        " " | "\n" => (0.0, Shape::Space),
        "+" | "-" | "\\quad" => (spaced(SIGN), Shape::Sign),
        ">" | "\\ne" => (spaced(1.34), Shape::Sign),
        "=" => (spaced(1.34), Shape::Relation),
        "," => (0.45, Shape::Comma),
        "\\cdot" => (0.73, Shape::Dot),
        "\\sum" | "\\prod" | "\\int" => (1.7, Shape::Operator),
        "\\," | "'" | "!" | ";" => (0.3, Shape::Other),
        "\\ge" | "\\infty" => (1.34, Shape::Other),
        "m" | "M" | "W" => (1.05, Shape::Other),
        "\\log" | "\\exp" | "\\sin" | "\\cos" | "\\tan" | "\\sinh" | "\\cosh" | "\\tanh"
        | "\\arcsin" | "\\arccos" | "\\arctan" => (upright(&token[1..]), Shape::Other),
        _ if is_number(token) => (DIGIT * token.len() as f32, Shape::Number),
        _ if token.contains(char::is_uppercase) => (0.85, Shape::Other),
        _ => (0.6, Shape::Other),
    }
}

/// The width of a function's name, with the thin space before it.
fn upright(name: &str) -> f32 {
    name.chars().map(|c| if c.is_uppercase() { 0.75 } else { 0.48 }).sum::<f32>() + 0.17
}

fn is_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit())
}

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    /// The next command, number or character. It is empty at the end.
    fn peek(&self) -> &'a str {
        let rest = self.rest;
        let run = |is_inside: fn(&u8) -> bool| rest.bytes().skip(1).take_while(is_inside).count();
        let length = match rest.chars().next() {
            Some('\\') => 1 + run(u8::is_ascii_alphabetic).max(1),
            Some('0'..='9') => 1 + run(|byte| byte.is_ascii_digit() || *byte == b'.'),
            _ => 1,
        };
        &rest[..rest.ceil_char_boundary(length)]
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    /// The atoms up to a closing bracket or the end.
    fn atoms(&mut self, size: Size) -> Option<Atoms<'a>> {
        self.depth = Some(self.depth + 1).filter(|depth| *depth <= MAX_DEPTH)?;
        let mut atoms = Vec::new();
        while !matches!(self.peek(), "" | ")" | "]" | "}" | "\\right" | "\\rfloor" | "\\rceil") {
            let start = self.rest;
            let (width, shape) = self.atom(size)?;
            atoms.push(Atom { source: &start[..start.len() - self.rest.len()], width, shape });
        }
        self.depth -= 1;
        Some(atoms)
    }

    fn argument(&mut self, size: Size) -> Option<Atoms<'a>> {
        if self.peek() != "{" {
            let source = self.take();
            return Some(vec![Atom { source, width: DIGIT, shape: Shape::Other }]);
        }
        self.take();
        self.atoms(size).filter(|_| self.take() == "}")
    }

    /// What follows an opening bracket.
    fn brackets(&mut self, open: &'a str, each: f32, size: Size) -> Option<(f32, Shape<'a>)> {
        let inner = self.atoms(size)?;
        if self.peek() == "\\right" {
            self.take();
        }
        let close = Some(self.take()).filter(|close| !close.is_empty())?;
        Some((width(&inner) + 2.0 * each * size.scale(), Shape::Brackets(open, inner, close)))
    }

    fn atom(&mut self, size: Size) -> Option<(f32, Shape<'a>)> {
        let (start, token) = (self.rest, self.take());
        Some(match token {
            "(" | "[" | "\\lfloor" | "\\lceil" => self.brackets(token, 0.4, size)?,
            "\\left" => {
                let open = self.take();
                self.brackets(open, TALL_BRACKET, size)?
            }
            "\\frac" | "\\binom" => {
                let above = self.argument(size.in_fraction())?;
                let below = self.argument(size.in_fraction())?;
                let wider = width(&above).max(width(&below));
                match token {
                    "\\frac" => (wider + 0.25, Shape::Fraction(above, below)),
                    _ => (wider + 2.0 * TALL_BRACKET, Shape::Binomial(above, below)),
                }
            }
            "\\sqrt" => {
                self.argument(size).map(|inner| (width(&inner) + 1.0, Shape::Root(inner)))?
            }
            "^" => self.argument(Size::Script).map(|own| (width(&own), Shape::Exponent(own)))?,
            "_" => (width(&self.argument(Size::Script)?), Shape::Other),
            "\\mathnormal" => (width(&self.argument(size)?), Shape::Other),
            "\\operatorname" | "\\mathrm" | "\\text" => {
                let name: String = self.argument(size)?.iter().map(|atom| atom.source).collect();
                (upright(&name) * size.scale(), Shape::Other)
            }
            "{" => {
                self.rest = start;
                (width(&self.argument(size)?), Shape::Other)
            }
            _ => {
                let (width, shape) = symbol(token, size);
                (width * size.scale(), shape)
            }
        })
    }
}
