//! No module imports from a higher layer, so no import cycle crosses a folder.

use std::fs;
use std::path::{Path, PathBuf};

/// From the lowest up. The modules of one layer do not import each other.
const LAYERS: [&[&str]; 17] = [
    &["error", "limits", "overlap", "printable", "tuning"],
    &["problem"],
    &["arith"],
    &["testing"],
    &["options"],
    &["stop"],
    &["algebra"],
    &["input", "reduce"],
    &["eval"],
    &["model"],
    &["certify"],
    &["contract", "outcome"],
    &["strategy"],
    &["search", "benchmarks"],
    &["run"],
    &["present", "proof"],
    &["cli", "lib", "main"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name of each path that starts with `prefix`, where `{a, b::c}` gives `a` and `b`.
fn names_after<'a>(prefix: &str, code: &'a str) -> Vec<&'a str> {
    let word = |text: &'a str| {
        text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
    };
    let paths = code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list[..list.find('}').unwrap()].split(',').collect(),
        None => vec![rest],
    });
    paths.map(word).filter(|name| !name.is_empty()).collect()
}

/// The modules that a file imports from, also through the crate's re-exports. Tests may use any.
fn imports(code: &str, lib: &str) -> Vec<String> {
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: Vec<&str> = code.lines().filter(|line| !line.trim().starts_with("//")).collect();
    let home = |name: &str| {
        let exports = |module: &&str| {
            *module == name || names_after(&format!("pub use {module}::"), lib).contains(&name)
        };
        let module = LAYERS.concat().into_iter().find(exports);
        module.unwrap_or_else(|| panic!("`{name}` is in no layer")).to_owned()
    };
    names_after("crate::", &code.join("\n")).into_iter().map(home).collect()
}

#[test]
fn imports_go_down() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let lib = fs::read_to_string(root.join("lib.rs")).unwrap();
    for file in sources(&root).into_iter().filter(|file| !file.ends_with("tests.rs")) {
        let top = Path::new(file.strip_prefix(&root).unwrap().iter().next().unwrap());
        let module = top.file_stem().unwrap().to_str().unwrap();
        let own = layer(module).unwrap_or_else(|| panic!("`{module}` is in no layer"));
        for other in imports(&fs::read_to_string(&file).unwrap(), &lib) {
            let is_allowed = other == module || layer(&other).unwrap() < own;
            assert!(is_allowed, "{} imports from `{other}`", file.display());
        }
    }
}

#[test]
fn imports_are_found_in_lists_and_behind_re_exports() {
    let code = "use crate::{Solver,\n  eval::Family};\n// crate::cli\nfn f() { crate::arith::g() }";
    assert_eq!(imports(code, "pub use run::{Ledger, Solver};"), ["run", "eval", "arith"]);
}
