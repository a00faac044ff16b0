//! The names that may be parameters without a declaration.

/// The Greek letters that have no other meaning, by their names in LaTeX.
const GREEK: [(&str, &str); 36] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("delta", "δ"),
    ("epsilon", "ε"),
    ("varepsilon", "ϵ"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θ"),
    ("vartheta", "ϑ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("omicron", "ο"),
    ("rho", "ρ"),
    ("varrho", "ϱ"),
    ("sigma", "σ"),
    ("varsigma", "ς"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("phi", "φ"),
    ("varphi", "ϕ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Delta", "Δ"),
    ("Theta", "Θ"),
    ("Lambda", "Λ"),
    ("Xi", "Ξ"),
    ("Sigma", "Σ"),
    ("Upsilon", "Υ"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
];

/// The name of a Greek letter, and any other name as it is.
pub(crate) fn spelled(name: &str) -> &str {
    GREEK.iter().find(|entry| entry.1 == name).map_or(name, |entry| entry.0)
}

/// A Latin or Greek letter as a text that lives for ever.
pub(crate) fn interned(name: &str) -> Option<&'static str> {
    const LATIN: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let latin = (0..LATIN.len()).map(|place| &LATIN[place..=place]);
    latin.chain(GREEK.iter().flat_map(|entry| [entry.0, entry.1])).find(|own| *own == name)
}

/// Whether a name is a Greek letter or the name of one.
pub(crate) fn is_greek(name: &str) -> bool {
    GREEK.iter().any(|entry| entry.0 == name || entry.1 == name)
}

/// Whether a name is one of `C1`, `C2`, ..., the constants in the solution of an equation.
pub(crate) fn is_free_constant(name: &str) -> bool {
    let number = name.strip_prefix('C').unwrap_or_default();
    number.starts_with(|c| c != '0') && number.bytes().all(|b| b.is_ascii_digit())
}

/// Whether a name is a parameter where it has no other meaning.
pub(crate) fn is_letter(name: &str) -> bool {
    name.len() == 1 || is_greek(name) || is_free_constant(name)
}

/// Whether a letter is a capital.
pub(crate) fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !is_free_constant(name) && name != "I"
}

/// Whether a letter is one that people keep for functions.
pub(crate) fn suggests_function(name: &str) -> bool {
    matches!(spelled(name), "f" | "g" | "h" | "y" | "o" | "F" | "G" | "Theta" | "Omega")
}
