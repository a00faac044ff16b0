//! The command's streams, formats and files.

use crate::support::{binary, json, run, scratch, stdout};
use std::io::{Read, Write};
use std::process::{Command, Stdio};

#[test]
fn the_exit_status_tells_success_refutation_and_bad_input_apart() {
    let cases: [(&[&str], i32); 7] = [
        (&["check", "examples/corrected.gf"], 0),
        (&["series", "-z/(1-z)", "-n3"], 0),
        (&["check", "examples/appendix-c.gf"], 1),
        (&["check", "no-such-file.gf"], 2),
        (&["check", "claim \"a\": z = 2z; claim \"b\": 1/0 = z"], 2),
        (&["series", "z", "-n", "-1"], 2),
        (&["solve", "z", "--format", "csv"], 2),
    ];
    for (arguments, status) in cases {
        assert_eq!(run(arguments).0, status, "{arguments:?}");
    }
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_ends_quietly() {
    let mut child = Command::new(binary())
        .args(["series", "-", "-n", "5000000"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(b"1/sqrt(1-4z)").unwrap();
    let mut start = [0; 12];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (&start, output.status.code(), output.stderr),
        (b"0 1\n1 2\n2 6\n", Some(0), Vec::new())
    );
}

#[test]
fn json_has_the_fields_of_the_interface() {
    assert_eq!(
        json(&["series", "1/z + z/2", "-n", "1"])["coefficients"][2],
        serde_json::json!({"n": 1, "value": "1/2"})
    );
    assert_eq!(json(&["coeff", "1/z^2", "-2"])["value"], "1");
    assert_eq!(json(&["solve", "int(1/(1-z))"])["expression"], "-log(1-z)");
    assert_eq!(json(&["formula", "-log(1-z)"])["valid_from"], 1);
    assert_eq!(
        json(&["asymptotics", "H(n)", "--digits", "5"])["expression"],
        "log(n) + 0.57722 + O(1/n)"
    );
    let claim = &json(&["check", "1/(1-z) = 1 + z"])["claims"][0];
    assert_eq!(
        (&claim["verdict"], &claim["first_mismatch"], &claim["left"], &claim["right"]),
        (&"refuted".into(), &2.into(), &"1".into(), &"0".into())
    );
}

#[test]
fn a_label_stays_text_in_each_format() {
    let label = r"=1+1, \input{x} 50% <b>&";
    let input = format!("claim \"{label}\": z = z");
    assert_eq!(json(&["check", &input])["claims"][0]["label"], label);
    assert!(
        stdout(&["check", &input, "--format", "csv"])
            .ends_with(&format!("\"'{label}\",proved,,\n"))
    );
    assert!(
        stdout(&["check", &input, "--format", "latex"])
            .contains(r"\textbackslash{}input\{x\} 50\% \textless{}b\textgreater{}\&")
    );
    assert!(stdout(&["plot", "n", "--label", label]).contains("50% &lt;b&gt;&amp;"));
}

#[test]
fn a_plot_has_the_right_points_and_never_spoils_its_file() {
    let path = scratch("plot").join("cost.svg");
    let plot = |more: &[&str]| {
        run(&[&["plot", "-o", path.to_str().unwrap(), "--format", "csv"], more].concat())
    };
    assert_eq!(
        plot(&["n^2", "-n", "3", "--divide-by", "2n"]).1,
        "curve,x,y\nn^2,1,0.5\nn^2,2,1\nn^2,3,1.5\n"
    );
    // With one pivot, the three ranks of three keys cost 7/3, 8/3 and 7/3.
    assert!(
        plot(&["--profile", "classical", "-n", "3"])
            .1
            .ends_with(",0.88888889\nclassical,1,0.77777778\n")
    );
    assert!(
        plot(&["1/(1-10z)", "-n", "500", "--log-y", "--asymptotics"])
            .1
            .ends_with("(asymptotic),500,1e500\n")
    );
    let svg = std::fs::read_to_string(&path).unwrap();
    assert!(svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>"));
    assert_eq!((plot(&["log(z)"]).0, plot(&["1/(1-10z)", "-n", "500"]).0), (2, 2));
    assert_eq!(
        (
            std::fs::read_to_string(&path).unwrap(),
            std::fs::read_dir(path.parent().unwrap()).unwrap().count()
        ),
        (svg, 1)
    );
}

#[test]
fn completions_name_the_verbs() {
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|shell| stdout(&["completions", shell]).contains("asymptotics"))
    );
}

#[test]
fn a_plot_has_a_plain_zero_and_is_not_saved_as_another_format() {
    for input in ["1/(1+z)", "log(1+z)"] {
        assert!(!stdout(&["plot", input, "-n", "12"]).contains('×'), "{input}");
    }
    let path = scratch("other-format").join("plot.pdf");
    assert_eq!(run(&["plot", "1/(1-z)", "-o", path.to_str().unwrap()]).0, 2);
    assert!(!path.exists());
}

#[test]
fn a_rounded_constant_is_refuted_as_such() {
    for (constant, is_rounding) in [("0.5772", true), ("0.5773", false)] {
        let verdict = stdout(&["check", &format!("claim: H(n) = log(n) + {constant} + O(1/n)")]);
        assert!(verdict.starts_with("refuted"));
        assert_eq!(verdict.contains("correctly rounded"), is_rounding, "{verdict}");
    }
}

#[test]
fn a_script_learns_of_each_claim_that_is_not_judged() {
    let (bad, good) = ("claim \"bad\": 1/0 = z", "claim \"good\": z = z");
    for (input, label) in [(bad, "bad"), ("1 + = 2", "input"), ("missing.gf", "missing.gf")] {
        let (status, out, err) = run(&["check", input, "--format", "json"]);
        let object: serde_json::Value = serde_json::from_str(&out).unwrap();
        assert_eq!((status, &object["claims"]), (2, &serde_json::json!([])));
        assert_eq!(object["errors"][0]["label"], label);
        assert!(err.contains(object["errors"][0]["message"].as_str().unwrap()), "{err}");
        let csv = run(&["check", input, "--format", "csv"]).1;
        assert_eq!(csv, format!("label,verdict,valid_from,first_mismatch\n{label},not judged,,\n"));
        assert_eq!(run(&["check", input]).1, "");
    }
    let (status, csv, _) = run(&["check", good, bad, good, "--format", "csv"]);
    assert_eq!(status, 2);
    assert!(csv.ends_with("\ngood,proved,,\nbad,not judged,,\ngood,proved,,\n"), "{csv}");
}
