//! Generating functions as Maple prints them, and the branches of `RootOf`.

use crate::support::{claim, refusal, run, series, stdout};
use genfun::Verdict;

fn assert_same(printed: &str, plain: &str) {
    assert_eq!(series(printed, 14), series(plain, 14), "{printed}");
}

const CATALAN: &str = "(1 - sqrt(1-4x))/(2x)";

#[test]
fn names_may_start_with_an_underscore() {
    assert_same("-_x^2/(-1+3*_x)", "x^2/(1-3x)");
    assert_same("2 _x (1 + _x) _x", "2x^2 + 2x^3");
    assert_same("{_f(0) = 1, _f(_n+1) - 2*_f(_n) = 0}", "2^n");
    assert_same("Sum(_alpha^(-1-_n),_alpha = RootOf(-1+_Z+_Z^2))", "(1+2z)/(1-z-z^2)");
}

#[test]
fn a_subscript_stays_one() {
    for text in ["H_n", "H _n", r"\sum _{k=1}^n \frac1k", "H^{(1)} _n"] {
        assert_same(text, "H(n)");
    }
    assert_same("sum(j[2] z^j, j = 1 .. 3)", "2z + 4z^2 + 6z^3");
}

#[test]
fn indices_may_have_numbers() {
    assert_same(
        "exp(Sum(Sum((_x^j[2])^(2*j[1]),j[1] = 1 ..infinity)/j[2],j[2] = 1 .. infinity))",
        "Product_{k>=1} 1/(1 - x^(2k))",
    );
    for totient in ["numtheory:-phi", "numtheory[phi]", "NumberTheory:-Totient"] {
        let lambert = format!("Sum({totient}(j[1])*_x^j[1]/(1-_x^j[1]),j[1] = 1 .. infinity)");
        assert_same(&lambert, "x/(1-x)^2");
    }
}

#[test]
fn the_only_branch_without_negative_coefficients_is_taken_and_named() {
    let (status, out, err) = run(&["series", "RootOf(_Z^2-_Z+_x)", "-n", "3"]);
    assert_eq!((status, out.as_str()), (0, "0 0\n1 1\n2 1\n3 2\n"));
    assert!(err.contains("taken as x + x^2 + 2*x^3 + ...: of 2 real branches"), "{err}");
    // The others have a pole, start late, are irrational, or are roots of a sextic.
    assert_same("RootOf(_Z^2*_x-_Z+1)", CATALAN);
    assert_same("RootOf(_Z^2-_Z+_x^7)", "(1 - sqrt(1-4x^7))/2");
    assert_same("RootOf(_Z^3+_Z^2-_Z+_x)", "revert(x - x^2 - x^3)");
    assert_same("RootOf(_Z^7+_Z^2-_Z+_x)", "revert(x - x^2 - x^7)");
    assert_same("RootOf(_Z^2-exp(2*_Z*_x))", "-LambertW(-x)/x");
}

#[test]
fn a_rational_branch_has_no_advantage() {
    let text = "RootOf((_Z^2*(1-_x)-2)*(_Z-1+_x))/sqrt(2)";
    assert_eq!(stdout(&["series", text]), stdout(&["series", "1/sqrt(1-x)"]));
    assert_eq!(stdout(&["series", "RootOf(_Z*(_Z^2-_x)+_x*(_Z^2-_x))"]), "1/2 1\n");
}

#[test]
fn branches_are_listed_unless_one_stands_out() {
    let message = refusal("RootOf(_Z^2-4-_x)").to_string();
    assert!(message.contains("2 + 1/4*x") && message.contains("-2 - 1/4*x"), "{message}");
    let message = refusal("RootOf((_Z-_x)*(_Z-_x-_x^40))").to_string();
    assert!(message.contains("several") && message.contains("x^40"), "{message}");
    assert!(refusal("RootOf(_Z^2+1+_x)").to_string().contains("not real"));
    assert!(refusal("RootOf(_Z^2-2,index = 1)").to_string().contains("index"));
}

#[test]
fn a_value_at_zero_chooses_a_branch() {
    assert_same("RootOf(_Z^2-4-_x, -1.5)", "-sqrt(4+x)");
    assert_same("RootOf(y^2 - y + x, y, 0.9)", "(1 + sqrt(1-4x))/2");
    assert!(refusal("RootOf(_Z^2-4-_x, 0)").to_string().contains("nearest"));
}

#[test]
fn roots_nest_and_stand_in_sums() {
    assert_same("RootOf(_Z^2-_Z+RootOf(_Z^3-_Z+_x))", "F = revert(x - x^2); F(revert(x - x^3))");
    assert_same(
        "Sum(RootOf(_Z^2*(_x^j[1])^2-_Z+_x^j[1])/j[1],j[1] = 1 .. infinity)",
        "F(x) = (1 - sqrt(1-4x^3))/(2x^2); Sum_{k>=1} F(x^k)/k",
    );
    assert_same(
        "RootOf(_Z^2-_Z+Sum(_x^j[1]/(1-_x^j[1]),j[1] = 1 .. infinity))",
        "(1 - sqrt(1 - 4 Sum_{n>=1} numdiv(n) x^n))/2",
    );
    assert!(refusal("Sum_{k>=1} RootOf(_Z^2-_Z+k x^k)").to_string().contains("index"));
}

#[test]
fn a_root_serves_every_verb() {
    let root = "RootOf(_Z^2*_x-_Z+1)";
    for verb in ["solve", "formula", "asymptotics"] {
        assert_eq!(stdout(&[verb, root]), stdout(&[verb, CATALAN]));
    }
    assert_eq!(claim(&format!("{root} = {CATALAN}")).verdict(), Verdict::Proved);
    assert_eq!(stdout(&["value", "RootOf(_Z^2-_Z-1)", "--digits", "6"]), "1.61803\n");
}

#[test]
fn a_sum_is_cut_off_where_the_first_terms_of_its_term_cancel() {
    let trees = "-1/2*(-1+(1-4*_x^j[1])^(1/2))/_x^j[1]-1";
    let multisets = format!("exp(Sum(({trees})/j[1],j[1] = 1 .. infinity))");
    let product = series("Product_{k>=1} (1 - x^k)^(-binomial(2k, k)/(k+1))", 14);
    for order in [0, 1, 14] {
        assert_eq!(series(&multisets, order), product[..=order as usize]);
    }
    let constant_terms = "Sum((1-(1-4*_x^j[1])^(1/2))/_x^j[1],j[1] = 1 .. infinity)";
    assert!(refusal(constant_terms).to_string().contains("does not converge"));
}

#[test]
fn a_product_is_cut_off_where_the_first_terms_of_its_factor_cancel() {
    for factor in ["(exp(z^k)-1)/z^k", "1/((exp(z^k)-1)/z^k)", "(1+k z^k)/((exp(z^k)-1)/z^k)"] {
        let up_to = |last| format!("product({factor}, k, 1, {last})");
        assert_same(&up_to("inf"), &up_to("14"));
    }
}

#[test]
fn a_function_of_a_package_is_never_a_factor() {
    for (text, advice) in
        [("numtheory:-sigma[2](n)", "divisor_sigma"), ("numtheory[pi](n)", "primes")]
    {
        assert!(refusal(text).help().is_some_and(|help| help.contains(advice)), "{text}");
    }
}

#[test]
fn terms_whose_first_terms_cancel_may_have_parameters() {
    for start in ["sum(a^k ((1-sqrt(1-4z^k))/z^k - 2)/k", "product((1 + a z^k) (exp(z^k)-1)/z^k"] {
        let up_to = |last| stdout(&["series", "-n", "5", &format!("{start}, k, 1, {last})")]);
        assert_eq!(up_to("inf"), up_to("5"));
    }
}
