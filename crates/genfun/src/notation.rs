//! The legend of a result: what those of its functions mean that not every reader knows.

use genfun_expr::{Expr, Syntax};
use std::fmt;

/// A function that a result uses. It displays as its definition, on one line.
///
/// ```
/// let formula = genfun::Program::parse("log(1+z)/(1-z)")?.formula()?;
/// let legend = formula.expression().legend();
/// assert_eq!(legend[0].to_string(), "Halt(n) = sum((-1)^k/k, k, 1, n)");
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Notation(usize);

struct Entry {
    names: &'static [&'static str],
    arity: usize,
    text: &'static str,
    latex: &'static str,
}

const ENTRIES: [Entry; 8] = [
    Entry {
        names: &["H"],
        arity: 2,
        text: "H(n, r) = sum(1/k^r, k, 1, n)",
        latex: r"$H_n^{(r)} = \sum_{k=1}^{n} 1/k^r$",
    },
    Entry {
        names: &["Halt"],
        arity: 1,
        text: "Halt(n) = sum((-1)^k/k, k, 1, n)",
        latex: r"$H^{\mathrm{alt}}_n = \sum_{k=1}^{n} (-1)^k/k$",
    },
    Entry {
        names: &["S"],
        arity: 2,
        text: "S([a, b, ...], n) = sum(sign(a)^k/k^abs(a)*S([b, ...], k), k, 1, n), and S([], n) = 1",
        latex: concat!(
            r"$S([a, b, \dots], n) = \sum_{k=1}^{n} \operatorname{sign}(a)^k ",
            r"k^{-|a|} S([b, \dots], k)$, and $S([\,], n) = 1$",
        ),
    },
    Entry {
        names: &["odd", "even"],
        arity: 1,
        text: "odd(n), even(n) = 1 if n has that parity; otherwise the whole term is 0",
        latex: concat!(
            r"$[n \text{ odd}]$, $[n \text{ even}] = 1$ if $n$ has that parity; ",
            "otherwise the whole term is $0$",
        ),
    },
    Entry {
        names: &["L2"],
        arity: 1,
        text: "L2(z) = -int(log(1+t)/(1-t), t, 0, z)",
        latex: r"$L_2(z) = -\int_0^z \log(1+t)/(1-t)\,dt$",
    },
    Entry {
        names: &["HPL"],
        arity: 2,
        text: "HPL([a, b, ...], z) = int(HPL([b, ...], t)/w, t, 0, z), \
               with w = t, 1-t, 1+t for a = 0, 1, -1, and HPL([], z) = 1",
        latex: concat!(
            r"$\operatorname{HPL}([a, b, \dots], z) = \int_0^z \operatorname{HPL}([b, \dots], t)",
            r"/w\,dt$, with $w = t, 1-t, 1+t$ for $a = 0, 1, -1$, ",
            r"and $\operatorname{HPL}([\,], z) = 1$",
        ),
    },
    Entry {
        names: &["rootsum"],
        arity: 3,
        text: "rootsum(f, r, p) = the sum of f over the complex roots r of the polynomial p",
        latex: concat!(
            r"$\sum_{r : p = 0} f = \operatorname{rootsum}(f, r, p)$ is the sum of $f$ ",
            "over the complex roots $r$ of the polynomial $p$",
        ),
    },
    Entry {
        names: &["RootOf"],
        arity: 3,
        text: "RootOf(p, x, v) = the root x of p that is nearest to v",
        latex: r"$\operatorname{RootOf}(p, x, v)$ is the root $x$ of $p$ that is nearest to $v$",
    },
];

impl Notation {
    /// The definition as LaTeX for text mode, with the amsmath package.
    ///
    /// ```
    /// let form = genfun::Program::parse("L2(z)")?.closed_form()?;
    /// assert!(form.legend()[0].latex().starts_with(r"$L_2(z) = -\int_0^z"));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn latex(&self) -> &'static str {
        ENTRIES[self.0].latex
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(ENTRIES[self.0].text)
    }
}

/// The notations in some expressions, each once.
pub(crate) fn legend<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Notation> {
    let mut found = std::collections::BTreeSet::new();
    let mut note = |expr: &Expr| {
        let Syntax::Call(name, _, arguments) = &expr.syntax else { return };
        let is_called =
            |entry: &Entry| entry.arity == arguments.len() && entry.names.contains(&name.as_str());
        found.extend(ENTRIES.iter().position(is_called).map(Notation));
    };
    exprs.into_iter().for_each(|expr| expr.walk(&mut note));
    found.into_iter().collect()
}
