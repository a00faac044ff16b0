//! Special functions, roots of equations, and values of series at a point.

use crate::support::{run, stdout};

fn value(text: &str, digits: usize) -> String {
    stdout(&["value", "--digits", &digits.to_string(), "--", text]).trim().into()
}

fn exact(text: &str) -> String {
    stdout(&["value", "--", text]).lines().next().unwrap().into()
}

fn assert_refused(text: &str, reason: &str) {
    let (status, out, err) = run(&["value", "--digits", "20", "--", text]);
    assert!(status >= 2 && err.contains(reason), "{text}: {out}{err}");
}

/// The digits are from mpmath 1.3.
#[test]
fn each_function_has_its_digits() {
    let cases = [
        ("erf(1/2)", "0.520499877813046537682746653892"),
        ("erfi(-3)", "-1629.99462260156565106164795208"),
        ("Ei(10)", "2492.22897624187775913844014400"),
        ("Si(1000)", "1.57023312196877121814796277804"),
        ("Ci(pi)", "0.0736679120464254859901009652301"),
        ("Gamma(-sqrt(2))", "2.59945990752457007353375684613"),
        ("Gamma(-7/2, 1/3)", "8.50386281813726507677928572845"),
        ("psi(2/7)", "-3.68551798028581533362303143916"),
        ("psi(3, -7/3)", "519.432188797673697835384564704"),
        ("Beta(1/3, pi)", "1.89590835464901545124246936305"),
        ("AiryAi(-10)", "0.0402412384864431906894303140299"),
        ("AiryBi(2)", "3.29809499997821471028060442522"),
        ("AiryAiPrime(5)", "-0.000247413890868462476000236172063"),
        ("AiryBiPrime(-1)", "0.592375626422792350816779229182"),
        ("BesselJ(-4/3, 50)", "0.0552908186713726922015593322867"),
        ("BesselY(-3, 7/3)", "0.852452127991514021050122462981"),
        ("BesselI(-45/2, 10)", "4585.84076368309383985944610083"),
        ("BesselK(0, 200)", "1.22568197977653345166005408751e-88"),
        ("hypergeom([1/3, 1/2], [7/5], -10)", "0.681740941094540842559274081350"),
        ("KummerU(1/2, -1, 3)", "0.438147839596735964786086203698"),
        ("LegendreP(1/2, -1/3, 9/10)", "0.665994116857517767338305309243"),
        ("LegendreQ(2, 1, -1/3)", "1.44101423847685308043081033072"),
        ("EllipticK(99/100)", "3.69563736298987467780995419526"),
        ("EllipticE(-10)", "3.63913803841776816353090980112"),
        ("LambertW(10)", "1.74552800274069938307430126488"),
        ("LambertW(-1/4, -1)", "-2.15329236411034964916909915009"),
        ("arccos(-1/3)", "1.91063323624901855632771420503"),
        ("arcosh(3)", "1.76274717403908605046521864996"),
        ("abs(1 - pi)", "2.14159265358979323846264338328"),
        ("exp(12.34567891) - pi^1.0000001", "229961.055275710874419540987255"),
        ("2^0.12345678901", "1.08934187035623388724302434399"),
        ("zeta(1/2)", "-1.46035450880958681288949915252"),
        ("Li(3, -7)", "-4.56935489772194231819562722281"),
        ("exp(0.12345678901234567890)", "1.13140111452620151866794348892"),
    ];
    for (text, expected) in cases {
        assert_eq!(value(text, 30), expected, "{text}");
    }
}

/// The digits are from mpmath 1.3.
#[test]
fn the_last_of_a_thousand_digits_are_right() {
    let cases = [
        ("BesselY(1/3, 5)", "489862182922577"),
        ("Gamma(sqrt(2))", "882306396849470"),
        ("Ei(-3)", "527734393532907"),
        ("KummerU(1/3, 2, 5/2)", "145508405416155"),
        ("EllipticE(-7)", "334437558119387"),
        ("LambertW(-1/10, -1)", "395784515181218"),
    ];
    for (text, last) in cases {
        assert!(value(text, 1000).ends_with(last), "{text}");
    }
}

#[test]
fn poles_and_complex_values_are_errors() {
    for text in ["psi(-2)", "Ei(0)", "BesselK(1, 0)", "EllipticK(1)", "Gamma(0, 0)"] {
        assert_refused(text, "no finite value");
    }
    for text in ["Ci(-1)", "BesselY(0, -1)", "LambertW(-1)", "LambertW(1, -1)", "arcosh(1/2)"] {
        assert_refused(text, "not real");
    }
    assert_refused("hypergeom([1, 1], [], 1/2)", "diverges");
    assert_refused("AiryAi(10^6)", "out of reach");
}

/// The series are those of the DLMF, in its sections 5.7, 6.6, 10.8, 19.5 and 4.13.
#[test]
fn series_have_their_textbook_coefficients() {
    let cases = [
        ("1/Gamma(z)", "0; 1; gamma; gamma^2/2 - pi^2/12"),
        ("Ei(z) - log(z)", "gamma; 1; 1/4; 1/18"),
        ("pi/2 BesselY(0, z) - (log(z/2) + gamma) BesselJ(0, z)", "0; 0; 1/4; 0"),
        ("2/pi EllipticK(16z)", "1; 4; 36; 400"),
        ("LambertW((z^2/2 - 1)/exp(1), -1)", "-1; -1; -1/3; -11/72"),
    ];
    for (text, coefficients) in cases {
        let listing = stdout(&["series", text, "-n", "3"]);
        assert_eq!(listing.lines().count(), 4, "{text}");
        for (line, expected) in listing.lines().zip(coefficients.split(';')) {
            let found = line.split_once(' ').unwrap().1;
            assert_eq!(exact(&format!("{found} - ({expected})")), "0", "{text}: {line}");
        }
    }
}

#[test]
fn recurrences_and_differential_equations_come_out_as_0() {
    let zeros = [
        "psi(a+1) - psi(a) - 1/a",
        "psi(2, a-1) - psi(2, a) + 2/(a-1)^3",
        "Beta(a+1, b) + Beta(a, b+1) - Beta(a, b)",
        "diff(diff(AiryBi(u), u), u) - u AiryBi(u)",
        "u diff(u diff(BesselY(a, u), u), u) + (u^2 - a^2) BesselY(a, u)",
        "diff(arccos(u), u) + 1/sqrt(1 - u^2)",
    ];
    for text in zeros {
        assert_eq!(exact(text), "0", "{text}");
    }
}

/// The digits are from mpmath 1.3.
#[test]
fn a_root_has_its_digits_and_reads_back() {
    let cases = [
        ("RootOf(x^3 - x - 1, x, 1.3)", "1.32471795724474602596090885448"),
        ("RootOf(cos(x) - x, x, 1)", "0.739085133215160641655312087674"),
        ("RootOf(BesselJ(0, x), x, 5)", "5.52007811028631064959660411281"),
        ("RootOf(zeta(x) - 2, x, 1.7)", "1.72864723899818361813510301030"),
        ("RootOf(x*log(2*exp(1)/x) - 1, x, 4.3)", "4.31107040700100503504707609645"),
    ];
    for (text, expected) in cases {
        assert_eq!(value(text, 30), expected, "{text}");
        assert_eq!(value(&exact(text), 30), expected, "{text}");
    }
    assert_eq!(exact("RootOf(2^x - x^2, x, 2.9)"), "2");
    assert_refused("RootOf(2^x - x^2, x, 3)", "equally near");
    assert_refused("RootOf(x^2 + 1, x, 0)", "not real");
}

#[test]
fn a_series_at_a_point_has_the_value_of_its_closed_form() {
    let cases = [
        ("T = 1 + z T^2; T(-3)", "(sqrt(13) - 1)/6"),
        ("y'' + y = 0; y(0) = 0; y'(0) = 1; y'(sqrt(2))", "cos(sqrt(2))"),
        (
            "y'' = z y; y(0) = 1; y'(0) = 0; y(-9)",
            "pi (AiryBiPrime(0) AiryAi(-9) - AiryAiPrime(0) AiryBi(-9))",
        ),
        ("F = sum(z^k/k!^2, k, 0, inf); F(9/4)", "BesselI(0, 3)"),
        ("F = int(exp(-z^2))/z^3; F(1/2)", "4 sqrt(pi) erf(1/2)"),
        ("int(1/sqrt(1 - t^4), t, 0, -1/2)", "-hypergeom([1/4, 1/2], [5/4], 1/16)/2"),
    ];
    for (text, expected) in cases {
        assert_eq!(value(text, 30), value(expected, 30), "{text}");
    }
}

#[test]
fn a_closed_form_serves_up_to_a_singular_point() {
    assert_eq!(exact("T = 1 + z T^2; T(1/4)"), "2");
    assert_eq!(exact("F = sum(z^k/k^2, k, 1, inf); F(1)"), "pi^2/6");
    // By the symmetry of t and 1 - t, the integrand has the mean pi/4.
    assert_eq!(exact("int(arctan(t/(1 - t)), t, 0, 1)"), "pi/4");
    let (_, _, notes) = run(&["value", "int(1/(1 - a t)^2, t, 0, 1)"]);
    assert!(notes.contains("no zero between 0 and 1"), "{notes}");
}

#[test]
fn a_series_is_not_continued_through_a_singular_point() {
    let singular = [
        "F = sum(k! z^k, k, 0, inf); F(1/100)",
        "F = sum(2^k z^k, k, 0, inf); F(1)",
        "T = 1 + z T^2; T(1/2)",
        "int(1/(1 - t)^2, t, 0, 2)",
        "int(a/(1 - t)^2, t, 0, 2)",
        "int(exp(t)/(1 - t)^2, t, 0, 2)",
    ];
    for text in singular {
        assert_refused(text, "singular point");
    }
    // The continuations of these integrands are smooth, and are not their values.
    let branched = [
        "int(sqrt((1 - t)^2), t, 0, 3)",
        "int(sqrt((1 - t)^2) exp(t^2), t, 0, 3)",
        "int(sqrt(t^2), t, 0, -1)",
        "int(sqrt(t^2) exp(t^3), t, 0, -1)",
        "int(arctan(t/(1 - t)), t, 0, 3)",
        "int(arctan(t/(1 - t)) exp(t^2), t, 0, 3)",
    ];
    for text in branched {
        assert_refused(text, "branch point");
    }
}
