//! Inputs on which a shortcut gives a wrong answer.

use super::Demand::{self, *};
use super::{assert_all, judge};
use crate::support::run;
use itertools::Itertools;

/// Claims, with the outcomes that are right.
const CLAIMS: &[(&str, &[Demand])] = &[
    // A long run of zeros is no error term.
    ("claim: Sum_{k>=0} z^(400k) = 1 + O(z^500)", &[RefutedAt(400)]),
    ("claim: quickselect(count, 200)/z^199 = O(z^5)", &[RefutedAt(1), Refused]),
    ("claim: Sum_{k>=1} z^(10^k) = z^10+z^100+O(z^1001)", &[RefutedAt(1000)]),
    // A parameter is not n, and a sequence has no derivative.
    ("f(k) = binomial(n,k); claim: sum(f(k),k,0,n) = n+1", &[Refuted, Refused]),
    ("f(k) = binomial(n,k); claim: sum(f(k),k,0,n) = 2^n", &[Holds]),
    ("g(j) = 1/(n+j); claim: sum(g(j),j,1,n) = H(n)/2 for n>=0", &[RefutedAt(2)]),
    ("f(m) = m^2; claim: f'(3) = 0", &[Refuted, Refused]),
    ("a(n) = n^2; claim: a'(n) = 2n for n>=0", &[Proved, Refused]),
    // An equation has its far coefficients, all its solutions, or none.
    ("A = z*coeff(A, 20) + z^20; claim: coeff(A,1) = 0", &[Refuted, Refused]),
    ("(y-1)^2 = -z^200; claim: y = 1 + O(z^50)", &[Refused]),
    ("sqrt(y^2) = 1+z; claim: y(0) = 1", &[Refused]),
    // A zero need not be written 0.
    ("claim: arctan(sin(pi)) = 0", &[NotRefuted]),
    ("claim: H(n) = log(n) + gamma + arctan(pi-pi) + O(1/n)", &[NotRefuted]),
    ("claim: n = O((arctan(1)-pi/4) n)", &[Refuted, Refused]),
    ("claim: n = O((sin(1)^2+cos(1)^2-1) n + 1)", &[Refuted, Refused]),
    // A recurrence with the root 0 does not run backwards.
    ("claim: rootsum((1+r)^n, r, r^2-1) = 2^n", &[ProvedFrom(1), Refused]),
    ("claim: (log(6)-log(2)-log(3))^n = 0", &[ProvedFrom(1), Refused]),
    // Nothing is known within an error term.
    ("claim: n + O(n^2) = 5", &[Refused]),
    ("claim: exp(z)*(1+O(z^3)) = 1+z+z^2/2+O(z^20)", &[Refused]),
    ("claim: O(n)^-1 = O(1/n)", &[Refused]),
    // What is unknown is not undefined.
    ("claim: coeff(1/(1-z)+O(z^20), n) = 1 for n>=0", &[Refused]),
    ("(n-20) a(n) = (n-20) a(n-1); a(0)=1; claim: a(n)=1 for n>=0", &[Refused]),
    ("claim: int(1/(1+x)^(n+2), x, 0, 1) = (1 - 2^(-n-1))/(n+1) for n >= 0", &[NotRefuted]),
    // What is close is not equal.
    (
        "F=1/(1-z-z^2-z^3); G=(1+10^-200)/(1-z-z^2-z^3); claim: coeff(F,n)-coeff(G,n)=O(1)",
        &[Refuted, Refused],
    ),
    ("claim: exp(n/10^400) = O(1)", &[Refuted, Refused]),
    ("claim: sqrt(4+10^-400)^n = O(2^n)", &[Refuted, Refused]),
];

#[test]
fn hard_claims_get_the_right_verdict() {
    assert_all(CLAIMS.iter().map(|(text, demands)| judge(text, &[], demands)));
}

/// What a command may do.
#[derive(Clone, Copy, Debug)]
enum Answer {
    /// It prints these values.
    Exactly(&'static str),
    /// It prints these values, or refuses.
    OrRefusal(&'static str),
    /// It refuses, since there is no answer.
    Nothing,
}

/// Compares the last word of each line that a command prints.
fn compare(arguments: &[&str], answer: Answer) -> Result<(), String> {
    let (status, out, err) = run(arguments);
    let values = out.lines().filter_map(|line| line.split(' ').next_back()).join(" ");
    let is_refused = status == 2 && err.starts_with("error");
    let is_right = match answer {
        Answer::Exactly(right) => status == 0 && values == right,
        Answer::OrRefusal(right) => is_refused || (status == 0 && values == right),
        Answer::Nothing => is_refused,
    };
    if is_right { Ok(()) } else { Err(format!("{arguments:?}: {values} {err}, not {answer:?}")) }
}

#[test]
fn hard_inputs_get_the_right_terms() {
    use Answer::{Exactly, Nothing, OrRefusal};
    let ceiling = "sum(z^(k - ceil(10^20*(1-(1-10^-20)^k))), k, 1, 200)";
    let floor = "sum(x^(100k - 100*floor(10^17*((1+10^-17)^k-1))+1), k, 1, 100)";
    let given = (0..=200).map(|k| format!("; a({k})=7")).join("");
    let cancelled = format!("0*a(n) = 1 + a(n-1){given}");
    let cases: &[(&[&str], Answer)] = &[
        (&["series", "F(x) = 1/(1-x*z); F(z^2)", "-n", "4"], Exactly("1 0 0 1 0")),
        (&["series", "A = 1/(1-z) + z*coeff(A, 30)", "-n", "2"], OrRefusal("1 2 1")),
        (&["series", "a(n) = a(n-1) + floor(10/a(n)) + 1; a(0)=1", "-n", "1"], OrRefusal("1 4")),
        (&["series", "sqrt(a(n)^2) = -n", "-n", "2"], Nothing),
        (&["series", "(y-1)^2 = z^201", "-n", "3"], Nothing),
        (&["coeff", ceiling, "0"], Exactly("200")),
        (&["series", floor, "-n", "1"], Exactly("0 100")),
        (&["coeff", &cancelled, "200"], OrRefusal("7")),
        // The growth is 1.83928...^n, so the base of a bound is rounded up.
        (
            &["asymptotics", "1/sqrt(1-z-z^2-z^3)", "--digits", "4", "--to", "1"],
            Exactly("O(1.840^n)"),
        ),
    ];
    assert_all(cases.iter().map(|&(arguments, answer)| compare(arguments, answer)));
}
