//! Breaks a formula into lines.
//!
//! A term stays whole if it fits a line. Otherwise it is opened into its factors, and a factor that
//! is still too wide into what it holds. Each form that this takes reads back.

use super::atoms::{self, Atom, DIGIT, SIGN, Shape, Size, TALL_BRACKET, width};

/// The indentation of each line but the first.
const INDENT: f32 = 1.0;
/// Up to this width nothing is opened, however little room is left.
const NARROW: f32 = 5.0;
/// A number breaks after a multiple of this many digits.
const DIGIT_GROUP: usize = 5;

/// What a break before a piece comes between.
#[derive(Clone, Copy, PartialEq)]
enum Joint {
    Terms,
    /// Before a term that takes several lines, which starts on one of its own.
    LongTerm,
    Sides,
    Factors,
    Digits,
}

/// A part of a formula in which no line breaks.
struct Piece {
    joint: Joint,
    latex: String,
    width: f32,
}

/// A formula in lines of at most this width, as far as it can be broken.
pub(super) fn broken(math: &str, size: Size, limit: f32) -> Vec<String> {
    let Some(atoms) = atoms::read(math, size).filter(|atoms| width(atoms) > limit) else {
        return vec![math.into()];
    };
    let mut cutter = Cutter { pieces: Vec::new(), room: limit - INDENT - SIGN, is_open: false };
    cutter.sum(&atoms);
    filled(cutter.pieces, limit)
}

fn filled(pieces: Vec<Piece>, limit: f32) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0.0);
    for Piece { joint, latex, width } in pieces {
        // When it is read back, a further line with `=` after its start is a new statement.
        let may_join = joint != Joint::LongTerm && (joint != Joint::Sides || lines.len() == 1);
        match (lines.last_mut(), joint) {
            (None, _) => lines.push(String::new()),
            (Some(_), Joint::Digits) if used + width + DIGIT <= limit => {}
            (Some(line), Joint::Digits) => {
                *line += "\\backslash";
                lines.push(String::new());
                used = INDENT;
            }
            (Some(line), _) if may_join && used + width + DIGIT <= limit => line.push(' '),
            (Some(_), Joint::Factors) => {
                lines.push("\\times ".into());
                used = INDENT + SIGN;
            }
            (Some(_), _) => {
                lines.push(String::new());
                used = INDENT;
            }
        }
        lines.last_mut().expect("one was started").push_str(latex.trim());
        used += width;
    }
    lines
}

fn is_space(atom: &Atom) -> bool {
    matches!(atom.shape, Shape::Space)
}

/// The terms of a sum, of the sides of an equation, or of the entries of a list.
fn terms<'s, 'a>(atoms: &'s [Atom<'a>]) -> impl Iterator<Item = &'s [Atom<'a>]> {
    atoms.chunk_by(|before, atom| {
        !matches!(before.shape, Shape::Comma)
            && !matches!(atom.shape, Shape::Sign | Shape::Relation)
    })
}

/// Whether atoms belong to what follows them, so that no line may end with them.
fn is_prefix(atoms: &[Atom]) -> bool {
    let is_mark = |atom: &Atom| {
        matches!(atom.shape, Shape::Sign | Shape::Relation | Shape::Dot | Shape::Space)
    };
    atoms.iter().all(is_mark) || matches!(atoms[0].shape, Shape::Operator)
}

/// Cuts a formula into pieces.
struct Cutter {
    pieces: Vec<Piece>,
    /// The most width of a piece, less that of the closing brackets which may yet join it.
    room: f32,
    /// Whether the last piece waits for an operand.
    is_open: bool,
}

impl Cutter {
    /// Allows a break here, unless an operand is due.
    fn start(&mut self, joint: Joint) {
        if !self.is_open {
            self.pieces.push(Piece { joint, latex: String::new(), width: 0.0 });
            self.is_open = true;
        }
    }

    fn prefix(&mut self, latex: &str, width: f32) {
        self.write(latex, width);
        self.is_open = true;
    }

    fn write(&mut self, latex: &str, width: f32) {
        let piece = self.pieces.last_mut().expect("a sum starts one");
        piece.latex += latex;
        piece.width += width;
        self.is_open = false;
    }

    fn copy(&mut self, atoms: &[Atom]) {
        atoms.iter().for_each(|atom| self.write(atom.source, atom.width));
    }

    fn fits(&self, width: f32) -> bool {
        width <= NARROW || self.pieces.last().map_or(0.0, |piece| piece.width) + width <= self.room
    }

    /// Cuts with less room, to leave some for what follows without a break.
    fn reserving(&mut self, width: f32, cut: impl FnOnce(&mut Cutter)) {
        self.room -= width;
        cut(self);
        self.room += width;
    }

    fn sum(&mut self, atoms: &[Atom]) {
        for term in terms(atoms) {
            self.start(match term[0].shape {
                Shape::Relation => Joint::Sides,
                _ if width(term) > self.room => Joint::LongTerm,
                _ => Joint::Terms,
            });
            if self.fits(width(term)) {
                self.copy(term);
                self.is_open = term.iter().all(|atom| is_prefix(std::slice::from_ref(atom)));
            } else {
                self.product(term);
            }
        }
    }

    fn product(&mut self, term: &[Atom]) {
        let mut factors = term.split(is_space).filter(|factor| !factor.is_empty()).peekable();
        while let Some(factor) = factors.next() {
            let has_dot = matches!(factor[0].shape, Shape::Dot);
            self.start(if has_dot { Joint::Terms } else { Joint::Factors });
            if is_prefix(factor) {
                self.copy(factor);
                self.prefix(" ", 0.0);
                continue;
            }
            let is_last = factors.peek().is_none();
            for (at, atom) in factor.iter().enumerate() {
                let rest = width(&factor[at + 1..]).min(2.0 * NARROW);
                self.reserving(rest, |cutter| cutter.atom(atom, is_last));
            }
        }
    }

    fn atom(&mut self, atom: &Atom, ends_term: bool) {
        match &atom.shape {
            _ if self.fits(atom.width) => self.write(atom.source, atom.width),
            Shape::Number => self.number(atom.source),
            Shape::Brackets(open, inner, close) => self.brackets(open, inner, close),
            Shape::Fraction(above, below) => self.fraction(above, below, ends_term),
            Shape::Root(inner) => {
                self.prefix("\\operatorname{sqrt}", 2.0);
                self.brackets("(", inner, ")");
            }
            Shape::Binomial(above, below) => {
                self.prefix("\\operatorname{binomial}", 4.0);
                self.enclose("(", true, ")", |cutter| {
                    cutter.sum(above);
                    cutter.write(",", DIGIT);
                    cutter.sum(below);
                });
            }
            Shape::Exponent(inner) => {
                self.prefix(" ** ", 1.5);
                self.brackets("(", inner, ")");
            }
            _ => self.write(atom.source, atom.width),
        }
    }

    fn number(&mut self, digits: &str) {
        let mut rest = digits;
        while !rest.is_empty() {
            // A decimal point stays between two digits.
            let end = rest.len().min(DIGIT_GROUP);
            let touches_point = rest[end - 1..].bytes().take(2).any(|byte| byte == b'.');
            let (group, later) =
                rest.split_at(rest.len().min(end + 2 * usize::from(touches_point)));
            if rest.len() < digits.len() {
                self.start(Joint::Digits);
            }
            self.write(group, DIGIT * group.len() as f32);
            rest = later;
        }
    }

    /// Brackets of a fixed size, since `\left` and `\right` must stand on one line.
    fn enclose(&mut self, open: &str, is_tall: bool, close: &str, cut: impl FnOnce(&mut Cutter)) {
        let size = if is_tall { "bigg" } else { "big" };
        self.prefix(&format!("\\{size}l{open} "), TALL_BRACKET);
        self.reserving(TALL_BRACKET, cut);
        self.write(&format!(" \\{size}r{close}"), TALL_BRACKET);
    }

    fn brackets(&mut self, open: &str, inner: &[Atom], close: &str) {
        let tall = ["\\frac", "\\left", "\\binom", "\\sum", "\\prod", "\\int"];
        let is_tall = inner.iter().any(|atom| tall.iter().any(|own| atom.source.starts_with(own)));
        self.enclose(open, is_tall, close, |cutter| cutter.sum(inner));
    }

    /// A numerator or a denominator on the line.
    fn side(&mut self, side: &[Atom]) {
        match side {
            [only] => self.atom(only, true),
            _ => self.brackets("(", side, ")"),
        }
    }

    /// A fraction as a multiple of its numerator, or else with a slash.
    fn fraction(&mut self, above: &[Atom], below: &[Atom], ends_term: bool) {
        let is_number = matches!(above, [Atom { shape: Shape::Number, .. }]);
        if !is_number && self.fits(width(below) + NARROW) {
            self.write("\\frac{1}{", 0.25);
            self.copy(below);
            self.write("}", 0.0);
            self.start(Joint::Factors);
            return self.side(above);
        }
        let quotient = |cutter: &mut Cutter| {
            cutter.side(above);
            cutter.start(if width(below) > NARROW { Joint::LongTerm } else { Joint::Terms });
            cutter.prefix("\\big/ ", 0.6);
            cutter.side(below);
        };
        if ends_term { quotient(self) } else { self.enclose("(", false, ")", quotient) }
    }
}
