//! The modules of the solver depend one way.

use std::path::{Path, PathBuf};

/// The source files of a module. Its tests may use a whole workspace.
fn files(module: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(module) {
        Ok(entries) => entries
            .map(|entry| entry.unwrap().path())
            .filter(|path| !path.ends_with("tests.rs"))
            .collect(),
        Err(_) => vec![module.with_extension("rs")],
    }
}

/// The first names of the paths that start at the crate's root.
fn used_modules(source: &str) -> Vec<String> {
    let paths = source.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    let name =
        |path: &str| path.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    paths.map(name).collect()
}

#[test]
fn each_module_uses_only_those_that_are_declared_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let lib = std::fs::read_to_string(root.join("lib.rs")).unwrap();
    let layers: Vec<&str> =
        lib.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(layers.len() > 10);
    for (height, layer) in layers.iter().enumerate() {
        for file in files(&root.join(layer)) {
            for used in used_modules(&std::fs::read_to_string(&file).unwrap()) {
                assert!(layers[..=height].contains(&used.as_str()), "{file:?} uses {used}");
            }
        }
    }
}
