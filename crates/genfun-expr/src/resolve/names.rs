//! The built-in names, with their spellings in other systems.

use crate::syntax::{DIVISOR_PRODUCT, DIVISOR_SUM};
use crate::{Error, Span, Strategy, letters};

/// Each function's name in the strict form, then its other spellings.
const FUNCTIONS: &[&[&str]] = &[
    &["exp", "Exp"],
    &["log", "ln", "Log", "Ln"],
    &["sqrt", "Sqrt"],
    &["sin", "Sin"],
    &["cos", "Cos"],
    &["tan", "Tan", "tg"],
    &["cot", "Cot", "cotan"],
    &["sec", "Sec"],
    &["csc", "Csc", "cosec"],
    &["sinh", "Sinh"],
    &["cosh", "Cosh"],
    &["tanh", "Tanh"],
    &["coth", "Coth", "cotanh"],
    &["sech", "Sech"],
    &["csch", "Csch", "cosech"],
    &["arcsin", "asin", "ArcSin"],
    &["arccos", "acos", "ArcCos"],
    &["arctan", "atan", "ArcTan"],
    &["arccot", "acot", "ArcCot"],
    &["arccsc", "acsc", "ArcCsc"],
    &["arsinh", "arcsinh", "asinh", "ArcSinh"],
    &["arcosh", "arccosh", "acosh", "ArcCosh"],
    &["artanh", "arctanh", "atanh", "ArcTanh"],
    &["arcoth", "arccoth", "acoth", "ArcCoth"],
    &["arcsch", "arccsch", "acsch", "ArcCsch"],
    &["LambertW", "lambertw", "ProductLog"],
    &["L2", "L_2"],
    &["Li2"],
    &["Li", "polylog", "PolyLog"],
    &["HPL"],
    &["dilog"],
    &["diff", "Diff", "D", "deriv"],
    &["int", "Int", "integral", "Integral", "integrate", "Integrate", "intformal"],
    &[
        "revert",
        "Series_Reversion",
        "series_reversion",
        "Series_reversion",
        "serreverse",
        "Reversion",
    ],
    &["coeff", "polcoeff", "polcoef"],
    &["H", "harmonic", "HarmonicNumber"],
    &["Halt"],
    &["S"],
    &["sum", "Sum", "add"],
    &["product", "Product", "prod", "Prod", "mul"],
    &["rootsum"],
    &["factorial", "Factorial"],
    &["factorial2", "Factorial2", "doublefactorial"],
    &["binomial", "Binomial"],
    &["floor", "Floor"],
    &["ceil", "ceiling", "Ceiling"],
    &["odd"],
    &["even"],
    &["Gamma", "GAMMA"],
    &["zeta", "Zeta"],
    &["O", "Oh"],
    &["Rational"],
    &["cost"],
    &["quickselect"],
    &["quicksort"],
];

/// Likewise the functions whose names are not reserved: a definition or an equation hides them.
const SPECIAL: &[&[&str]] = &[
    &["subs", "Subs", "subst"],
    &["RootOf"],
    &["totient", "phi", "varphi", "φ", "ϕ", "Totient", "eulerphi", "euler_phi", "EulerPhi"],
    &["moebius", "mu", "μ", "mobius", "Moebius", "MoebiusMu"],
    &["numdiv", "divisor_count"],
    &["sigma", "σ"],
    &["divisor_sigma"],
    &["DivisorSigma"],
    &[DIVISOR_SUM],
    &[DIVISOR_PRODUCT],
    &["abs", "Abs"],
    &["psi", "ψ", "Psi", "Ψ", "digamma", "polygamma", "PolyGamma"],
    &["Beta", "beta"],
    &["RisingFactorial", "rf", "pochhammer", "Pochhammer"],
    &["FallingFactorial", "ff", "FactorialPower"],
    &["lowergamma"],
    &["uppergamma", "incgam"],
    &["erf", "Erf"],
    &["erfc", "Erfc"],
    &["erfi", "Erfi"],
    &["Ei", "ExpIntegralEi"],
    &["Si", "SinIntegral"],
    &["Ci", "CosIntegral"],
    &["AiryAi", "airyai", "Ai"],
    &["AiryBi", "airybi", "Bi"],
    &["AiryAiPrime", "airyaiprime"],
    &["AiryBiPrime", "airybiprime"],
    &["BesselJ", "besselj"],
    &["BesselY", "bessely"],
    &["BesselI", "besseli"],
    &["BesselK", "besselk"],
    &["hypergeom", "hyper", "HypergeometricPFQ"],
    &["Hypergeometric0F1"],
    &["KummerM", "Hypergeometric1F1"],
    &["Hypergeometric2F1"],
    &["KummerU", "HypergeometricU", "hyperu"],
    &["LegendreP", "legendre"],
    &["LegendreQ"],
    &["EllipticK", "elliptic_k"],
    &["EllipticE", "elliptic_e"],
];

pub(crate) const INFINITY: [&str; 5] = ["infinity", "Infinity", "infty", "inf", "oo"];
const CONSTANTS: [&str; 6] = ["e", "E", "pi", "Pi", "gamma", "EulerGamma"];

/// Names from elsewhere, and what to write in their place.
const ADVICE: &[(&[&str], &str)] = &[
    (&["over", "choose"], "write \\frac{a}{b} or \\binom{a}{b}"),
    (&["f"], "define it first; for the LaTeX macro, add the line \\newcommand{\\f}[2]{#1(#2)}"),
    (&["def"], "define a macro with \\newcommand"),
    (&["lg", "ld", "log2", "log_2", "log10", "log_10"], "give it an argument, as in log_2(n)"),
    (
        &["o", "Theta", "Omega", "sim", "approx"],
        "state the error term with O, as in = log(n) + O(1)",
    ),
    (&["smaller", "larger"], "the strategies are smaller_first and larger_first"),
    (&["Root"], "write RootOf(x^3 - x - 1, x, 1.3) for the root that is nearest to 1.3"),
    (&["numtheory:-sigma"], "write divisor_sigma(n, k) for the sum of the k-th powers"),
    (&["numtheory:-pi"], "the number of primes is not in the language"),
    (&["Eq"], "an equation is a statement of its own; write it with ="),
    (&["Derivative"], "write Derivative(y(x), x), y'(x) or diff(F, z, 2)"),
    (
        &["dsolve", "rsolve", "DSolve", "RSolve", "NDSolve", "RecurrenceTable", "solve", "Solve"],
        "give the equations and conditions alone, as in y' = y; y(0) = 1",
    ),
    (
        &["series", "Series", "taylor", "SeriesCoefficient", "simplify", "Simplify", "expand"],
        "give the expression alone, and choose a verb such as `genfun series`",
    ),
    (
        &["fibonacci", "Fibonacci"],
        "define it first, as in F(n) = F(n-1) + F(n-2); F(0) = 0; F(1) = 1",
    ),
    (&["catalan", "CatalanNumber"], "write binomial(2n, n)/(n+1)"),
];

/// The strict name of a built-in function.
pub(crate) fn function(name: &str) -> Option<&'static str> {
    FUNCTIONS.iter().find(|spellings| spellings.contains(&name)).map(|spellings| spellings[0])
}

/// The strict name of a built-in function that a definition may hide.
pub(crate) fn special(name: &str) -> Option<&'static str> {
    SPECIAL.iter().find(|spellings| spellings.contains(&name)).map(|spellings| spellings[0])
}

/// Whether a Greek letter names a function, and is still more often a factor before a sum.
pub(crate) fn is_also_factor(name: &str) -> bool {
    matches!(letters::spelled(name), "beta" | "phi" | "varphi" | "mu" | "sigma")
}

/// Whether the function may be written without brackets, as in `log n`.
pub(crate) fn takes_bare_argument(function: &str) -> bool {
    FUNCTIONS
        .iter()
        .take_while(|spellings| spellings[0] != "LambertW")
        .any(|spellings| spellings[0] == function)
}

/// Whether a name has a meaning that no definition may change. Single letters such as `S`, `H`
/// and `e` may be defined, since people use them for their own series.
pub(crate) fn is_reserved(name: &str) -> bool {
    name.len() > 1
        && (function(name).is_some()
            || CONSTANTS.contains(&name)
            || INFINITY.contains(&name)
            || Strategy::named(name).is_some())
}

/// The help for `z2`, `sin2`, `ez` or `Hn`, which copied text has for a power or a subscript.
fn lost_script(name: &str, variable: &str, defined: &[&str]) -> Option<String> {
    let base = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = Some(&name[base.len()..]).filter(|digits| (1..9).contains(&digits.len()));
    let (head, tail) = name.split_at_checked(1)?;
    Some(match (digits, function(base)) {
        (Some(digits), Some(function)) if takes_bare_argument(function) => {
            format!("write {base}^{digits}(...) for a power, or {base}({digits}) for a value")
        }
        (Some(digits), _) if base.len() == 1 || defined.contains(&base) => {
            format!("write {base}^{digits} for a power, or {digits}*{base} for a product")
        }
        _ if name == "Hn" => "write H_n or H(n) for the harmonic number".into(),
        _ if (head == "e" && tail == variable)
            || (head == variable && matches!(tail, "n" | "k")) =>
        {
            format!("write {head}^{tail} for a power, or {head}*{tail} for a product")
        }
        _ if tail == "n" && !["n", "d"].contains(&head) => {
            format!("write {head}_n for a term, {head}^n for a power, or {head}*n for a product")
        }
        _ => return None,
    })
}

/// The error for a name without a meaning, with the likeliest intention.
pub(crate) fn unknown<'a>(
    name: &str,
    span: Span,
    variable: &str,
    defined: impl Iterator<Item = &'a str>,
) -> Error {
    let defined: Vec<&str> = defined.collect();
    let is_letter = |c: char| {
        variable.starts_with(c)
            || c == 'n'
            || defined.iter().any(|name| name.len() == 1 && name.starts_with(c))
    };
    let builtin = FUNCTIONS
        .iter()
        .chain(SPECIAL)
        .flat_map(|spellings| spellings.iter().map(|spelling| (*spelling, spellings[0])));
    let others = Strategy::ALL
        .iter()
        .map(|entry| entry.0)
        .chain(["gamma", "pi", "infinity"])
        .chain(defined.iter().copied());
    let short: String = name.chars().take(40).collect();
    let distance = |(spelling, meant): (&str, &'a str)| {
        (strsim::damerau_levenshtein(&spelling.to_lowercase(), &short.to_lowercase()), meant)
    };
    let nearest = builtin
        .chain(others.map(|name| (name, name)))
        .filter(|entry| entry.0.len() < 40)
        .map(distance)
        // A letter is more often left out than put in.
        .min_by_key(|&(distance, meant)| (distance, std::cmp::Reverse(meant.len()), meant));
    let split = |at: usize| name.split_at_checked(at);
    let help = if let Some(help) = lost_script(name, variable, &defined) {
        help
    } else if name.len() <= 4 && name.len() > 1 && name.chars().all(is_letter) {
        format!("for a product, write {}", itertools::join(name.chars(), "*"))
    } else if let Some((head, tail)) =
        split(1).filter(|(head, tail)| *head == variable && function(tail).is_some())
    {
        format!("for a product, write {head}*{tail}(...)")
    } else if let Some((head, tail)) = split(name.len() - 1)
        .filter(|(head, tail)| function(head).is_some() && head.len() > 1 && *tail == variable)
    {
        format!("write {head}({tail})")
    } else if let Some(advice) = ADVICE.iter().find(|entry| entry.0.contains(&name)) {
        advice.1.into()
    } else if let Some((head, tail)) = split(1).filter(|(head, tail)| {
        [variable, "n"].contains(head) && (*tail == "e" || tail.get(1..2) == Some("_"))
    }) {
        format!("for a product, write {head}*{tail}")
    } else if let Some((_, meant)) =
        nearest.filter(|&(distance, _)| distance <= short.chars().count() / 3)
    {
        format!("did you mean `{meant}`?")
    } else if name.len() == 2 && name.starts_with('d') {
        "write a derivative as y' or diff(y), and an integral as int(f)".into()
    } else if letters::is_letter(name) {
        format!(
            "define a function first, as in {name}({variable}) = ...; write {name}*(...) for a product"
        )
    } else if name.len() == 2 && name.bytes().all(|b| b.is_ascii_lowercase()) {
        let product = itertools::join(name.chars(), "*");
        format!("for a product, write {product}; or declare a parameter with `param {name};`")
    } else {
        format!(
            "define it first, as in {short} = 1/(1-{variable}), or declare a parameter with \
             `param {short};`"
        )
    };
    Error::syntax(format!("unknown name `{short}`"), span).help(help)
}
