//! The files that the command reads and writes, as a shell hands them over.

use crate::support::{binary, example, json, root, run, scratch, stdout};
use itertools::Itertools;
use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status, standard output and standard error of a script that calls `genfun`.
fn shell(folder: &Path, script: &str) -> (i32, String, String) {
    let output = Command::new("sh")
        .args(["-c", &format!("genfun() {{ \"$GENFUN\" \"$@\"; }}\n{script}")])
        .env("GENFUN", binary())
        .current_dir(folder)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = scratch("same-file");
    shell(&folder, "echo 'n^2' > m.in; ln -s m.in soft.svg; ln m.in hard.svg; mkdir sub");
    for script in [
        "genfun plot -f m.in -o m.in",
        "genfun plot n -f m.in -o sub/../m.in",
        "genfun plot -f m.in -o soft.svg",
        "genfun plot -f soft.svg -o m.in",
        "genfun plot -f m.in -o hard.svg",
        "genfun plot - -o m.in < m.in",
        "genfun plot n --divide-by - -o m.in < m.in",
        "genfun plot --profile --cost - -o m.in < m.in",
        "genfun plot --profile --cost m.in -o m.in",
        "genfun series -f m.in >> m.in",
        "genfun plot -f m.in -o /dev/stdout >> m.in",
    ] {
        let (status, _, err) = shell(&folder, script);
        assert!(status == 2 && err.contains(".in"), "{script}: {err}");
        assert_eq!(fs::read_to_string(folder.join("m.in")).unwrap(), "n^2\n", "{script}");
    }
}

#[test]
fn a_picture_never_replaces_a_program() {
    let script = "echo 'n^2' > m.gf; cat m.gf | genfun plot - -o m.gf; echo $?; cat m.gf";
    let (_, out, err) = shell(&scratch("piped-program"), script);
    assert!(out == "2\nn^2\n" && err.contains("m.gf"), "{out}{err}");
}

#[test]
fn an_output_goes_where_a_plain_write_would() {
    let svg = stdout(&["plot", "n"]);
    for (script, before) in [
        ("echo old > a; ln -s a b; genfun plot n -o b; test -L b && cat a", ""),
        ("mkdir d; ln -s a d/b; genfun plot n -o d/b; test -L d/b && cat d/a", ""),
        ("genfun plot n -o /dev/stdout", ""),
        ("(echo first; genfun plot n -o /dev/stdout) > a; cat a", "first\n"),
        ("mkfifo a; cat a & genfun plot n -o a; wait", ""),
        ("umask 027; genfun plot n -o a; ls -l a | cut -c -10; cat a", "-rw-r-----\n"),
        ("touch a; chmod 604 a; genfun plot n -o a; ls -l a | cut -c -10; cat a", "-rw----r--\n"),
    ] {
        let (status, out, err) = shell(&scratch("plain-write"), script);
        assert!(status == 0 && out == format!("{before}{svg}"), "{script}: {err}");
    }
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_alone() {
    let script =
        "echo old > a; (trap '' XFSZ; ulimit -f 1; genfun plot n -o a); echo $?; cat a; ls -A";
    let (_, out, err) = shell(&scratch("half-written"), script);
    assert!(out == "2\nold\na\n" && err.contains("cannot be written"), "{out}{err}");
}

#[test]
fn a_cost_may_come_from_a_file() {
    let folder = scratch("cost-file");
    let verbs = ["quickselect --rank 2", "quicksort", "table -n 4", "simulate -n 4"];
    let cases = verbs.iter().map(|verb| (*verb, "classical")).chain([("table", "2n - 1")]);
    for (verb, cost) in cases {
        fs::write(folder.join("cost.gf"), format!("# The cost\r\n{cost}\r\n")).unwrap();
        let typed = shell(&folder, &format!("genfun {verb} --cost '{cost}'"));
        assert_eq!(typed.0, 0);
        for source in ["-f cost.gf", "- < cost.gf", "-f - < cost.gf", "--cost - < cost.gf"] {
            assert_eq!(
                shell(&folder, &format!("genfun {verb} {source}")),
                typed,
                "{verb} {source}"
            );
        }
        assert_eq!(shell(&folder, &format!("genfun {verb} --cost count -f cost.gf")).0, 2);
    }
    let nested = run(&["table", "--cost", "P = z^2/(1-z); C = quickselect(P, 1)"]);
    assert!(nested.2.contains("last statement"), "{}", nested.2);
}

#[test]
fn every_example_is_built_in() {
    let files = fs::read_dir(root().join("examples")).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap()).sorted();
    let listed = json(&["examples"]);
    let names = listed["examples"].as_array().unwrap().iter();
    let names = names.map(|entry| entry["name"].as_str().unwrap()).sorted().collect_vec();
    assert!(files.eq(names.iter().map(|name| format!("{name}.gf"))));
    for name in names {
        assert_eq!(stdout(&["examples", name]), example(&format!("{name}.gf")));
        assert_eq!(json(&["examples", name])["text"], example(&format!("{name}.gf")));
        assert!(run(&["examples", "appendix-z"]).2.contains(name));
    }
}

#[test]
fn appendix_c_is_checked_without_the_checkout() {
    let folder = scratch("no-checkout");
    let piped = shell(&folder, "genfun examples appendix-c | genfun check -");
    assert_eq!(piped, run(&["check", "examples/appendix-c.gf"]));
    let missing = shell(&folder, "genfun check examples/appendix-c.gf");
    assert!(missing.2.contains("genfun examples appendix-c"), "{}", missing.2);
}
