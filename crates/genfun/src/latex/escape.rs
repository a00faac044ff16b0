//! Text for LaTeX's text mode, in commands that pdfLaTeX knows without a package.

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A word with more characters than this may break after each half as many.
const LONG_WORD: usize = 24;

/// Characters, and the commands for them in the same order.
type Spellings = (&'static str, &'static str);

const TEXT: Spellings = (
    "\\^~<>|`ßæÆœŒøØłŁıȷ–—‘’“”‐‑…¡¿§¶†‡°£€©®™",
    r"\textbackslash \textasciicircum \textasciitilde \textless \textgreater \textbar
      \textasciigrave \ss \ae \AE \oe \OE \o \O \l \L \i \j \textendash \textemdash \textquoteleft
      \textquoteright \textquotedblleft \textquotedblright - - \dots \textexclamdown
      \textquestiondown \S \P \dag \ddag \textdegree \pounds \texteuro \textcopyright
      \textregistered \texttrademark",
);

/// Those that only the font encoding T1 has.
const EXTENDED: Spellings = (
    "ðÐþÞđĐŋŊ«»‹›„‚",
    r"\dh \DH \th \TH \dj \DJ \ng \NG \guillemotleft \guillemotright \guilsinglleft
      \guilsinglright \quotedblbase \quotesinglbase",
);

const GREEK: Spellings = (
    "αβγδεϵζηθϑικλμµνξοπϖρϱσςτυφϕχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
    r"\alpha \beta \gamma \delta \varepsilon \epsilon \zeta \eta \theta \vartheta \iota \kappa
      \lambda \mu \mu \nu \xi o \pi \varpi \rho \varrho \sigma \varsigma \tau \upsilon \varphi \phi
      \chi \psi \omega \mathrm{A} \mathrm{B} \Gamma \Delta \mathrm{E} \mathrm{Z} \mathrm{H} \Theta
      \mathrm{I} \mathrm{K} \Lambda \mathrm{M} \mathrm{N} \Xi \mathrm{O} \Pi \mathrm{P} \Sigma
      \mathrm{T} \Upsilon \Phi \mathrm{X} \Psi \Omega",
);

const SIGNS: Spellings = (
    "≤⩽≥⩾≠≈∼≃≅≡∝≪≫−±∓·⋅•×÷∗∘∞∑∏∫√∂∇∈∉⊂⊆⊃⊇∪∩∅∀∃¬∧∨→←↔↦⇒⇐⇔⌊⌋⌈⌉⟨⟩′″⋯∣ℓℕℤℚℝℂ½⅓⅔¼¾",
    r"\le \le \ge \ge \ne \approx \sim \simeq \cong \equiv \propto \ll \gg - \pm \mp \cdot \cdot
      \bullet \times \div \ast \circ \infty \sum \prod \int \surd \partial \nabla \in \notin
      \subset \subseteq \supset \supseteq \cup \cap \emptyset \forall \exists \neg \wedge \vee \to
      \leftarrow \leftrightarrow \mapsto \Rightarrow \Leftarrow \Leftrightarrow \lfloor \rfloor
      \lceil \rceil \langle \rangle ' '' \cdots \mid \ell \mathbf{N} \mathbf{Z} \mathbf{Q}
      \mathbf{R} \mathbf{C} \frac12 \frac13 \frac23 \frac14 \frac34",
);

const SUPERSCRIPTS: Spellings =
    ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱʲᵏᵐⁿˣᶻ", "0 1 2 3 4 5 6 7 8 9 + - ( ) i j k m n x z");
const SUBSCRIPTS: Spellings = ("₀₁₂₃₄₅₆₇₈₉₊₋₍₎ᵢⱼₖₘₙₓ", "0 1 2 3 4 5 6 7 8 9 + - ( ) i j k m n x");

const ACCENTS_ABOVE: Spellings = (
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30A}\u{30B}\u{30C}",
    r#"\` \' \^ \~ \= \u \. \" \r \H \v"#,
);
const STACKED_ACCENTS: Spellings = (
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30C}",
    r"\grave \acute \hat \tilde \bar \breve \dot \ddot \check",
);
const ACCENTS_BELOW: Spellings = ("\u{323}\u{326}\u{327}\u{331}", r"\d \textcommabelow \c \b");
const OGONEK: char = '\u{328}';
/// The most accents on one letter.
const MAX_ACCENTS: usize = 3;

fn spelling(c: char, (characters, commands): Spellings) -> Option<&'static str> {
    commands.split_whitespace().nth(characters.chars().position(|own| own == c)?)
}

fn in_extended_font(latex: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{latex}}}")
}

/// A character that is not composed of others.
fn plain(c: char) -> Option<String> {
    let math = |table, script: &str| Some(format!("${script}{}$", spelling(c, table)?));
    match c {
        '[' | ']' | '*' => Some(format!("{{{c}}}")),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => Some(format!("\\{c}")),
        '"' => Some("\\texttt{\"}".into()),
        _ if let Some(command) = spelling(c, TEXT) => Some(format!("{command}{{}}")),
        ' '..='~' => Some(c.into()),
        _ if c.is_whitespace() => Some(" ".into()),
        _ => (spelling(c, EXTENDED).map(in_extended_font))
            .or_else(|| math(GREEK, "").or_else(|| math(SIGNS, "")))
            .or_else(|| math(SUPERSCRIPTS, "^").or_else(|| math(SUBSCRIPTS, "_"))),
    }
}

/// A letter with its accents, or a ligature or a styled letter as the plain letters.
fn composed(c: char) -> Option<String> {
    let parts = std::iter::once(c).nfkd().collect_vec();
    if parts.iter().all(char::is_ascii_alphabetic) {
        return Some(parts.into_iter().collect());
    }
    let (&base, marks) = parts.split_first()?;
    accented(base, marks)
}

fn accented(base: char, marks: &[char]) -> Option<String> {
    let mut latex = plain(base).filter(|_| base.is_alphabetic() && marks.len() <= MAX_ACCENTS)?;
    if matches!(base, 'i' | 'j') && marks.iter().any(|&mark| ACCENTS_ABOVE.0.contains(mark)) {
        latex = format!("\\{base}");
    }
    for (at, &mark) in marks.iter().enumerate() {
        latex = match spelling(mark, STACKED_ACCENTS).filter(|_| at > 0) {
            // An accent of text mode does not stand on another.
            Some(accent) => format!("${accent}{{\\mbox{{{latex}}}}}$"),
            None if mark == OGONEK => in_extended_font(&format!("\\k{{{latex}}}")),
            None => {
                let accent =
                    spelling(mark, ACCENTS_ABOVE).or_else(|| spelling(mark, ACCENTS_BELOW))?;
                format!("{accent}{{{latex}}}")
            }
        };
    }
    Some(latex)
}

/// A character with the combining marks that follow it. One that has no glyph, at which pdfLaTeX
/// would stop, is shown by its code.
fn glyph(cluster: &[char]) -> String {
    let code = |c: char| format!("{{[}}U+{:04X}{{]}}", u32::from(c));
    let single = |&c: &char| plain(c).or_else(|| composed(c)).unwrap_or_else(|| code(c));
    let marked = (cluster.len() > 1).then(|| accented(cluster[0], &cluster[1..]));
    marked.flatten().unwrap_or_else(|| cluster.iter().map(single).collect())
}

fn word(word: &[char]) -> String {
    let mut latex = String::new();
    for (at, cluster) in word.chunk_by(|_, next| is_combining_mark(*next)).enumerate() {
        if word.len() > LONG_WORD && at > 0 && at % (LONG_WORD / 2) == 0 {
            latex += "\\allowbreak{}";
        } else if matches!(cluster, ['-' | '\'']) && latex.ends_with(cluster[0]) {
            // Two of these in a row would be set as a dash or a double quote.
            latex += "{}";
        }
        latex += &glyph(cluster);
    }
    latex
}

/// LaTeX for text mode that shows this text, such as a claim's label, and runs none of it.
///
/// ```
/// assert_eq!(genfun::escape_latex("50% of $1"), r"50\% of \$1");
/// assert_eq!(genfun::escape_latex("Erdős, α ≤ 1"), r"Erd\H{o}s, $\alpha$ $\le$ 1");
/// ```
pub fn escape_latex(text: &str) -> String {
    text.nfc().collect_vec().split_inclusive(|c| c.is_whitespace()).map(word).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_character_of_a_table_has_one_command() {
        let tables = [
            TEXT,
            EXTENDED,
            GREEK,
            SIGNS,
            SUPERSCRIPTS,
            SUBSCRIPTS,
            ACCENTS_ABOVE,
            ACCENTS_BELOW,
            STACKED_ACCENTS,
        ];
        for (characters, commands) in tables {
            assert_eq!(
                characters.chars().count(),
                commands.split_whitespace().count(),
                "{commands}"
            );
        }
    }

    #[test]
    fn names_keep_their_accents_however_they_are_encoded() {
        for (text, latex) in [
            ("Erdős–Rényi", r"Erd\H{o}s\textendash{}R\'{e}nyi"),
            ("Erdo\u{30B}s", r"Erd\H{o}s"),
            ("Martínez, Łuczak, Čech", r"Mart\'{\i}nez, \L{}uczak, \v{C}ech"),
            ("x\u{304} ≠ n² ﬁ", r"\={x} $\ne$ n$^2$ fi"),
            ("a--b\n\n陈", "a-{}-b  {[}U+9648{]}"),
        ] {
            assert_eq!(escape_latex(text), latex);
        }
    }
}
