//! What the tests share.

pub mod random;
pub mod strict;
pub mod twin;

use genfun::{BigRational, Claim, Program};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

pub const STRATEGIES: [&str; 6] =
    ["count", "clairvoyant", "smaller_first", "larger_first", "yaroslavskiy", "classical"];

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(root().join("examples").join(name)).unwrap()
}

/// An empty folder of a test's own.
pub fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if path.exists() {
        std::fs::remove_dir_all(&path).unwrap();
    }
    std::fs::create_dir_all(&path).unwrap();
    path
}

/// Builds the command with the profile and the arithmetic of the tests, and gives cargo's messages.
fn build_command() -> Vec<Value> {
    let profile = if cfg!(debug_assertions) { "dev" } else { "release" };
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--bin", "genfun", "--message-format", "json", "--profile", profile]);
    if !cfg!(feature = "malachite") {
        cargo.arg("--no-default-features");
    }
    let built = cargo.current_dir(root()).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let messages = String::from_utf8(built.stdout).unwrap();
    messages.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The command. Cargo gives a test no binary of another package.
pub fn binary() -> &'static Path {
    static PATH: OnceLock<PathBuf> = OnceLock::new();
    PATH.get_or_init(|| {
        let messages = build_command();
        let has_malachite = messages.iter().any(|built| built["target"]["name"] == "malachite_nz");
        assert_eq!(has_malachite, cfg!(feature = "malachite"));
        messages.iter().find_map(|built| built["executable"].as_str()).unwrap().into()
    })
}

/// The exit status, standard output and standard error of the command.
pub fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(binary()).current_dir(root()).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

pub fn stdout(arguments: &[&str]) -> String {
    let (status, out, err) = run(arguments);
    assert!(status < 2, "{arguments:?}: {err}");
    out
}

pub fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&stdout(&[arguments, &["--format", "json"]].concat())).unwrap()
}

pub fn program(text: &str) -> Program {
    Program::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn series(text: &str, order: i64) -> Vec<BigRational> {
    program(text)
        .series(order)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .coefficients()
        .to_vec()
}

/// The last claim of a text.
pub fn claim(text: &str) -> Claim {
    program(text).check().unwrap_or_else(|error| panic!("{text}: {error}")).pop().expect(text)
}

/// Why a text has no series.
pub fn refusal(text: &str) -> genfun::Error {
    Program::parse(text).and_then(|program| program.series(10)).expect_err(text)
}

pub fn int(value: impl TryInto<i64>) -> BigRational {
    BigRational::from_integer(value.try_into().ok().unwrap().into())
}

pub fn rationals(list: &str) -> Vec<BigRational> {
    list.split(',').map(|value| value.trim().parse().unwrap()).collect()
}
