//! A table in LaTeX, written row by row.
//!
//! A `tabular` cannot break across pages, so a long table is a stack of short ones, whose columns
//! have fixed widths.

use genfun::escape_latex;
use itertools::Itertools;

/// The lines after which a page may break.
const BLOCK_LINES: usize = 10;
/// The width of a letter in a column's name, in em.
const LETTER_WIDTH: f32 = 0.5;

pub struct LatexTable {
    opening: String,
    /// The lines of the current `tabular`.
    lines: usize,
}

impl LatexTable {
    pub const END: &str = "\\end{tabular}\\par";

    /// A table whose columns have these names and least widths in em, and the LaTeX of its head.
    pub fn new(names: &[&str], widths: &[f32]) -> (LatexTable, String) {
        let column = |(name, width): (&&str, &f32)| {
            format!("p{{{}em}}", width.max(LETTER_WIDTH * name.len() as f32))
        };
        let columns: String = names.iter().zip(widths).map(column).collect();
        let opening = format!("\\noindent\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n");
        let name =
            |name: &&str| if name.len() == 1 { format!("${name}$") } else { escape_latex(name) };
        let names = names.iter().map(name).join(" & ");
        let head = format!("{opening}{names} \\\\\n\\hline\\noalign{{\\smallskip}}\n");
        (LatexTable { opening, lines: 0 }, head)
    }

    /// The LaTeX of a further row.
    pub fn row(&mut self, cells: &[String]) -> String {
        let mut latex = String::new();
        if self.lines >= BLOCK_LINES {
            self.lines = 0;
            latex = format!("{}\\nointerlineskip\n{}", Self::END, self.opening);
        }
        latex += &format!("{} \\\\[2pt]\n", cells.join(" & "));
        self.lines += cells.iter().map(|cell| cell.lines().count()).max().unwrap_or(1);
        latex
    }
}
