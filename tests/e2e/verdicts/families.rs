//! Claims that are true by construction, as they are and disturbed.

use super::Demand::{self, Holds, NotProved, NotRefuted, Proved, Refuted, RefutedAt};
use super::{assert_all, judge};
use crate::support::random::Random;
use itertools::Itertools;

/// How many claims each form in a family gives.
const ROUNDS: u64 = 2;
/// How far claims without a proof are compared.
const COMPARED: &str = "40";
/// A power that the comparison does not reach.
const FAR_POWER: i64 = 3000;
/// An index that it does not reach. A refutation evaluates each sum up to there.
const FAR_INDEX: i64 = 150;
const TINY: &str = "10^-400";
const HIDDEN_ZEROS: [&str; 4] =
    ["(log(6)-log(2)-log(3))", "(arctan(1)-pi/4)", "(sin(1)^2+cos(1)^2-1)", "arctan(sin(pi))"];

/// What a claim speaks of, which decides how it can be made false.
#[derive(Clone, Copy)]
enum Kind {
    Series,
    /// Series, below this power.
    Below(i64),
    /// Sequences, from n = 0 on.
    Sequence,
    /// Constants. The demand is for a difference of 10^-400.
    Constant(Demand),
    /// Sequences for large n, with an error that is `O(1)` at most.
    Growth,
}

/// Terms to add to the right side of a true claim, with what must then be found.
fn disturbances(kind: Kind, plain: Demand, random: &mut Random) -> Vec<(String, Demand)> {
    let near = random.below(6) as i64;
    // Only a method that proves the claim can see a far term.
    let far = |at| if plain == Proved { RefutedAt(at) } else { NotProved };
    let (unit, mut terms) = match kind {
        Kind::Series => (format!("z^{near}"), vec![(format!("z^{FAR_POWER}"), far(FAR_POWER))]),
        Kind::Below(end) => {
            let last = (format!("z^{}", end - 1), RefutedAt(end - 1));
            (format!("z^{near}"), vec![last, (format!("z^{end}"), plain)])
        }
        Kind::Sequence => {
            let spike = (format!("coeff(z^{FAR_INDEX}, n)"), far(FAR_INDEX));
            let hole = (format!("0/(n-{FAR_INDEX})"), NotProved);
            (format!("binomial(n, {near})"), vec![spike, hole])
        }
        Kind::Constant(_) => ("1".into(), vec![("1/1000".into(), Refuted)]),
        Kind::Growth => {
            let slow = [format!("exp(n*{TINY})"), format!("n^({TINY})")];
            (format!("n^{}", near + 1), slow.map(|term| (term, NotProved)).into())
        }
    };
    let tiny = match kind {
        Kind::Constant(demand) => demand,
        Kind::Growth => Refuted,
        _ => RefutedAt(near),
    };
    let zero = random.pick(&HIDDEN_ZEROS);
    terms.extend([
        ("0".into(), plain),
        (format!("{TINY}*{unit}"), tiny),
        (format!("{zero}*{unit}"), NotRefuted),
        (format!("({zero} + {TINY})*{unit}"), NotProved),
    ]);
    terms
}

/// Checks each claim that `forms` builds, as it is and with each disturbance.
fn examine(plain: Demand, forms: impl Fn(&mut Random) -> Vec<(Kind, String)>) {
    let mut results = Vec::new();
    for seed in 0..ROUNDS {
        let mut random = Random::new(seed);
        for (kind, claim) in forms(&mut random) {
            let range = if matches!(kind, Kind::Sequence) { " for n >= 0" } else { "" };
            // An error term ends the comparison by itself.
            let flags = if matches!(kind, Kind::Below(_)) { &[][..] } else { &["-n", COMPARED] };
            for (term, demand) in disturbances(kind, plain, &mut random) {
                let text = format!("{claim} + {term}{range}");
                results.push(judge(&text, flags, &[demand]));
            }
        }
    }
    assert_all(results);
}

fn all<const N: usize>(kind: Kind, claims: [String; N]) -> Vec<(Kind, String)> {
    claims.map(|claim| (kind, claim)).into()
}

/// Two fractions, and an integer from 2 to 5.
fn numbers(random: &mut Random) -> (String, String, usize) {
    (random.fraction(), random.fraction(), 2 + random.below(4))
}

#[test]
fn identities_of_polylogarithms_are_proved() {
    examine(Proved, |random| {
        let both = format!("A = {}; B = {}; claim:", random.member(1), random.member(2));
        all(
            Kind::Series,
            [
                format!("{both} (A + B)^2 = A^2 + 2*A*B + B^2"),
                format!("{both} diff(A*B) = A'*B + A*B'"),
            ],
        )
    });
}

#[test]
fn identities_of_d_finite_functions_are_proved() {
    examine(Proved, |random| {
        let (a, b, _) = numbers(random);
        all(
            Kind::Series,
            [
                format!("claim: sin(({a}+{b})*z) = sin({a}*z)*cos({b}*z) + cos({a}*z)*sin({b}*z)"),
                format!("claim: (1+z)^{a} * (1+z)^{b} * exp({a}*z) = (1+z)^({a}+{b}) * exp({a}*z)"),
            ],
        )
    });
}

#[test]
fn identities_of_compositions_hold() {
    examine(Holds, |random| {
        let small = format!("A = {}; claim:", random.small(1));
        all(
            Kind::Series,
            [format!("{small} exp(log(1 + A)) = 1 + A"), format!("{small} tan(A)*cos(A) = sin(A)")],
        )
    });
}

#[test]
fn truncated_series_are_proved_below_their_error_terms() {
    examine(Proved, |random| {
        let (a, gap, end) = (random.fraction(), 150 + random.below(200) as i64, 7);
        let taylor = (0..end).map(|k| format!("({a}*z)^{k}/{k}!")).join(" + ");
        let sparse = format!("1 + z^{gap} + O(z^{})", 2 * gap);
        vec![
            (Kind::Below(end), format!("claim: exp({a}*z) = {taylor} + O(z^{end})")),
            (Kind::Below(2 * gap), format!("claim: Sum_{{k>=0}} z^({gap}*k) = {sparse}")),
            (Kind::Below(2 * gap), format!("claim: 1/(1 - z^{gap}) = {sparse}")),
        ]
    });
}

#[test]
fn infinite_sums_of_sequences_are_proved() {
    examine(Proved, |random| {
        let (a, _, m) = numbers(random);
        all(
            Kind::Series,
            [
                format!("claim: Sum_{{k>=0}} binomial(k+{m}, {m})*({a}*z)^k = 1/(1-{a}*z)^({m}+1)"),
                format!("claim: Sum_{{k>=1}} H(k)*z^k*{a} = -{a}*log(1-z)/(1-z)"),
            ],
        )
    });
}

#[test]
fn infinite_products_and_lambert_series_hold() {
    examine(Holds, |random| {
        let (a, _, m) = numbers(random);
        let lambert = format!("({a}^k*z^k/(1-z^k))");
        all(
            Kind::Series,
            [
                format!("claim: Product_{{k>=0}} (1 + z^({m}*2^k)) = 1/(1-z^{m})"),
                format!("claim: Product_{{k>=1}} ((1+z^({m}*k))*(1-z^({m}*(2k-1)))) = 1"),
                format!("claim: Sum_{{k>=1}} {lambert} = (Sum_{{j>=1}} {a}*z^j/(1-{a}*z^j))"),
            ],
        )
    });
}

#[test]
fn solutions_of_equations_are_proved() {
    examine(Proved, |random| {
        let (a, b, m) = numbers(random);
        all(
            Kind::Series,
            [
                format!("y' = {a}*y + {b}; y(0) = 0; claim: y = {b}/{a}*(exp({a}*z) - 1)"),
                format!("y'' = -{m}^2*y; y(0) = {a}; y'(0) = 0; claim: y = {a}*cos({m}*z)"),
                format!("T = 1 + {a}*z*T^2; T(0) = 1; claim: T = (1 - sqrt(1-4*{a}*z))/(2*{a}*z)"),
            ],
        )
    });
}

#[test]
fn solutions_of_recurrences_are_proved() {
    examine(Proved, |random| {
        let (p, q, m) = numbers(random);
        let start = format!("a(0) = {m} + 1; a(1) = {m}*{p} + {q}");
        let two_roots = format!("a(n) = ({p}+{q})*a(n-1) - {p}*{q}*a(n-2); {start}");
        all(
            Kind::Sequence,
            [
                format!("{two_roots}; claim: a(n) = {m}*{p}^n + {q}^n"),
                format!("a(k) = a(k-1) + {p}/k; a(0) = {q}; claim: a(n) = {p}*H(n) + {q}"),
            ],
        )
    });
}

#[test]
fn harmonic_and_geometric_sums_are_proved() {
    examine(Proved, |random| {
        let (a, b, m) = numbers(random);
        let telescope = "claim: sum(T(k) - T(k-1), k, 1, n) = T(n) - T(0)";
        all(
            Kind::Sequence,
            [
                format!("T(m) = (m + {a})*H(m)^2 + {b}*Halt(m); {telescope}"),
                format!("T(m) = (m^2 + {a})*{m}^m; {telescope}"),
                format!("claim: sum(binomial(k+{m}, {m}), k, 0, n) = binomial(n+{m}+1, {m}+1)"),
            ],
        )
    });
}

#[test]
fn hypergeometric_sums_hold() {
    examine(Holds, |random| {
        let (a, _, m) = numbers(random);
        all(
            Kind::Sequence,
            [
                format!("claim: sum(binomial(n, k)*{m}^k, k, 0, n) = ({m}+1)^n"),
                format!(
                    "claim: sum(binomial({a}, k)*binomial({m}, n-k), k, 0, n) \
                     = binomial({a}+{m}, n)"
                ),
                format!(
                    "f(k) = binomial(n, k); claim: sum({a}*f(k)^2, k, 0, n) = {a}*binomial(2n, n)"
                ),
            ],
        )
    });
}

#[test]
fn claims_about_definitions_with_parameters_are_proved() {
    examine(Proved, |random| {
        let (a, b, m) = numbers(random);
        let linear = format!("f(k) = {a}*n + {b}*k");
        let geometric = format!("F(x) = 1/(1 - {a}*x*z)");
        vec![
            (
                Kind::Sequence,
                format!("{linear}; claim: sum(f(k), k, 1, n) = {a}*n^2 + {b}*n*(n+1)/2"),
            ),
            (Kind::Sequence, format!("{linear}; claim: f(f({m})) = (1+{b})*{a}*n + {b}^2*{m}")),
            (Kind::Series, format!("{geometric}; claim: F(z^{m}) = 1/(1 - {a}*z^({m}+1))")),
        ]
    });
}

#[test]
fn equal_constants_are_proved() {
    examine(Proved, |random| {
        let (a, _, m) = numbers(random);
        let harmonic = (1..=m).map(|k| format!("1/{k}")).join(" + ");
        vec![
            (Kind::Constant(Refuted), format!("claim: {a}*H({m}) = {a}*({harmonic})")),
            (Kind::Constant(Refuted), format!("claim: sqrt({m})*sqrt(7) = sqrt(7*{m})")),
            (Kind::Constant(Refuted), format!("claim: log(7*{m}) = log(7) + log({m})")),
            (Kind::Constant(Refuted), format!("claim: {a}*zeta(2) = {a}*pi^2/6")),
        ]
    });
}

#[test]
fn irrational_multiples_of_sequences_are_proved() {
    examine(Proved, |random| {
        let mut constant = || random.pick(&["pi", "zeta(3)", "log(2)", "gamma", "sqrt(2)", "e"]);
        let (c, d) = (constant(), constant());
        all(
            Kind::Sequence,
            [
                "claim: pi*H(n+1) = pi*H(n) + pi/(n+1)".into(),
                format!(
                    "claim: {c}*sum(k, k, 0, n) + {d}*H(n+1) = {c}*n*(n+1)/2 + {d}*(H(n) + 1/(n+1))"
                ),
            ],
        )
    });
}

#[test]
fn asymptotic_claims_are_proved() {
    examine(Proved, |random| {
        let (a, _, m) = numbers(random);
        all(
            Kind::Growth,
            [
                format!("claim: {a}*n*H(n) = {a}*(n*log(n) + gamma*n + 1/2) + O(1/n)"),
                format!("claim: coeff(1/((1-{m}*z)*(1-z)), n) = {m}^(n+1)/({m}-1) + O(1)"),
                format!("claim: sqrt(n^2 + {m}*n) = n + {m}/2 + O(1/n)"),
            ],
        )
    });
}
