//! No module imports from a higher layer, and no imports form a cycle inside a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use syn::visit::{self, Visit};

/// From the lowest up. The modules of one layer do not import each other.
const LAYERS: &[&[&str]] = &[
    &["error", "limits", "overlap", "printable", "tuning"],
    &["problem"],
    &["arith"],
    &["options"],
    &["stop"],
    &["algebra"],
    &["input", "reduce"],
    &["program", "tiles"],
    &["eval"],
    &["model"],
    &["certify"],
    &["contract", "pave", "state"],
    &["strategy"],
    &["search", "benchmarks"],
    &["resolve", "outcome"],
    &["fragile"],
    &["run"],
    &["enclose", "trace"],
    &["present", "proof"],
    &["cli"],
];

/// A path such as `run::solver`. That of the crate is empty.
type Name = Vec<String>;

/// What one file imports, as it is written there.
#[derive(Default)]
struct Module {
    /// The paths that its own code uses. Re-exports are not among them.
    uses: Vec<Name>,
    /// What each imported or re-exported name stands for.
    aliases: BTreeMap<String, Name>,
}

impl Module {
    fn add(&mut self, mut path: Name, tree: &syn::UseTree, is_used: bool) {
        let (last, alias) = match tree {
            syn::UseTree::Path(head) => {
                path.push(head.ident.to_string());
                return self.add(path, &head.tree, is_used);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|item| self.add(path.clone(), item, is_used));
            }
            syn::UseTree::Glob(_) => return self.uses.push(path),
            syn::UseTree::Name(name) => (&name.ident, &name.ident),
            syn::UseTree::Rename(renamed) => (&renamed.ident, &renamed.rename),
        };
        path.push(last.to_string());
        self.uses.extend(is_used.then(|| path.clone()));
        self.aliases.insert(alias.to_string(), path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add(Name::new(), &item.tree, matches!(item.vis, syn::Visibility::Inherited));
    }

    /// Modules that are written inline are tests, or lists of constants.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let name: Name = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        if name.len() > 1 || name[0].starts_with(char::is_uppercase) {
            self.uses.push(name);
        }
        visit::visit_path(self, path);
    }
}

#[derive(Default)]
struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn add(&mut self, name: Name, code: &str) {
        self.0.entry(name).or_default().visit_file(&syn::parse_file(code).unwrap());
    }

    fn add_folder(&mut self, folder: &Path, name: &[String]) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let (own, code) = ([name, &[stem.into()]].concat(), || fs::read_to_string(&path));
            match stem {
                "main" | "testing" | "tests" => {}
                _ if path.is_dir() => self.add_folder(&path, &own),
                "lib" | "mod" => self.add(name.to_vec(), &code().unwrap()),
                _ => self.add(own, &code().unwrap()),
            }
        }
    }

    /// The module that defines what a path names, seen through all re-exports.
    fn home(&self, from: &[String], path: &[String]) -> Name {
        let Some((first, rest)) = path.split_first() else { return from.to_vec() };
        let child = [from, std::slice::from_ref(first)].concat();
        match (first.as_str(), self.0[from].aliases.get(first)) {
            ("crate", _) => self.home(&[], rest),
            ("super", _) => self.home(&from[..from.len() - 1], rest),
            ("self", _) => self.home(from, rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            (_, Some(alias)) if alias[0] != *first => self.home(from, &[alias, rest].concat()),
            _ => from.to_vec(),
        }
    }

    /// Each import, between the two members of the innermost folder that holds both of its ends.
    fn imports(&self) -> BTreeSet<(String, String)> {
        let between = |from: &Name, to: Name| {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let member = |name: &Name| match name.get(shared) {
                Some(_) => name[..=shared].join("/"),
                None => format!("{}/mod", name.join("/")),
            };
            (*from != to).then(|| (member(from), member(&to)))
        };
        let uses = self.0.iter().flat_map(|(from, x)| x.uses.iter().map(move |path| (from, path)));
        uses.filter_map(|(from, path)| between(from, self.home(from, path))).collect()
    }

    /// The imports that lie on some cycle.
    fn cyclic_imports(&self) -> Vec<String> {
        let imports = self.imports();
        let graph: DiGraphMap<&str, ()> = imports.iter().map(|(a, b)| (&**a, &**b)).collect();
        let groups = tarjan_scc(&graph);
        let is_cyclic = |a: &str, b: &str| groups.iter().any(|x| x.contains(&a) && x.contains(&b));
        imports.iter().filter(|(a, b)| is_cyclic(a, b)).map(|(a, b)| format!("{a} → {b}")).collect()
    }
}

fn our_crate() -> Crate {
    let mut all = Crate::default();
    all.add_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
    all
}

#[test]
fn imports_go_down() {
    let layer = |module: &str| {
        let found = LAYERS.iter().position(|layer| layer.contains(&module));
        found.unwrap_or_else(|| panic!("`{module}` is in no layer"))
    };
    let mut imports = our_crate().imports();
    imports.retain(|(from, to)| !from.contains('/') && !to.contains('/'));
    assert!(imports.contains(&("run".into(), "resolve".into())));
    imports.retain(|(from, to)| layer(from) <= layer(to));
    assert_eq!(imports, BTreeSet::new());
}

#[test]
fn no_imports_form_a_cycle() {
    let cyclic = our_crate().cyclic_imports();
    assert!(cyclic.is_empty(), "{}", cyclic.join("\n"));
}

#[test]
fn a_cycle_is_found_behind_re_exports_and_in_plain_paths() {
    let with = |last: &str| {
        let mut all = Crate::default();
        for (name, code) in [
            ("", "pub use run::Solver;"),
            ("run", "pub use a::Solver; pub(crate) use b::Job;"),
            ("run a", "use super::{Job, c::{self, Other}};"),
            ("run b", last),
            ("run c", "// crate::Solver"),
        ] {
            all.add(name.split_whitespace().map(Into::into).collect(), code);
        }
        all.cyclic_imports()
    };
    assert_eq!(with("fn f() { crate::Solver::new(); }"), ["run/a → run/b", "run/b → run/a"]);
    assert!(with("use super::c::Other; mod tests { use crate::Solver; }").is_empty());
}
