//! Tells the command where the examples are that it ships.

use std::path::Path;

fn main() {
    // `cargo package` turns the link `examples` into a folder. A checkout may lack links.
    let folder = if Path::new("examples").is_dir() { "examples" } else { "../../examples" };
    println!("cargo::rustc-env=GENFUN_EXAMPLES={folder}");
    println!("cargo::rerun-if-changed=build.rs");
}
