//! Modules import downwards only. This reads the library's source, without its unit tests.

use std::collections::BTreeSet;
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// From the bottom. Modules of one layer may import one another.
const LAYERS: &[&[&str]] = &[
    &["diagnostics", "limits", "engine", "memory", "parallel", "prefetch", "stack", "unique_names"],
    &["logic", "builtins"],
    &["context", "monitor"],
    &["analysis"],
    &["syntax", "input", "answers", "convert"],
    &["eval"],
    &["passes"],
    &["theory"],
    &["targets"],
    &["driver"],
    &["bundle", "explain"],
    &["provers"],
    &["engines"],
    &["crosscheck"],
    &["facade", "released"],
];

/// No file in these folders imports itself by way of others.
const WITHOUT_CIRCLES: [&str; 5] = ["answers", "bundle", "crosscheck", "explain", "facade"];

/// The paths under `targets` that the first release had for what now stands above it.
const RELEASED: [&str; 2] = ["installation", "provers"];

type ModulePath = Vec<String>;

#[derive(Default)]
struct Source {
    modules: BTreeSet<ModulePath>,
    /// A module, and a path from the crate's root that it names.
    imports: Vec<(ModulePath, ModulePath)>,
}

fn word(token: Option<&TokenTree>) -> String {
    token.map(TokenTree::to_string).unwrap_or_default()
}

/// The paths that start at the first token, with `a::{b, c}` spread out.
fn paths(tokens: &[TokenTree]) -> Vec<ModulePath> {
    match tokens {
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            inner.split(|token| token.to_string() == ",").flat_map(paths).collect()
        }
        [TokenTree::Ident(name), rest @ ..] => {
            let goes_on = word(rest.first()) == ":" && word(rest.get(1)) == ":";
            let mut tails = if goes_on { paths(&rest[2..]) } else { Vec::new() };
            tails.extend(tails.is_empty().then(Vec::new));
            tails.into_iter().map(|tail| [vec![name.to_string()], tail].concat()).collect()
        }
        _ => Vec::new(),
    }
}

impl Source {
    fn of_crate(folder: &Path) -> Self {
        let mut source = Self::default();
        source.read(folder, &Vec::new());
        source
    }

    fn read(&mut self, folder: &Path, module: &ModulePath) {
        let stem = folder.join(module.join("/"));
        let files = [stem.join("lib.rs"), stem.join("mod.rs"), stem.with_extension("rs")];
        let text = files.iter().find_map(|file| std::fs::read_to_string(file).ok()).unwrap();
        self.modules.insert(module.clone());
        self.scan(text.parse().unwrap(), folder, module);
    }

    fn scan(&mut self, stream: TokenStream, folder: &Path, module: &ModulePath) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut is_test = false;
        for (at, token) in tokens.iter().enumerate() {
            let before = |back: usize| word(at.checked_sub(back).map(|at| &tokens[at]));
            let inner = || [module.clone(), vec![before(1)]].concat();
            match token {
                TokenTree::Group(group) if group.to_string().replace(' ', "") == "[cfg(test)]" => {
                    is_test = true
                }
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    let module = if before(2) == "mod" { inner() } else { module.clone() };
                    if !std::mem::take(&mut is_test)
                        && (before(1), before(2)) != (":".into(), ":".into())
                    {
                        self.scan(group.stream(), folder, &module);
                    }
                }
                TokenTree::Group(group) => self.scan(group.stream(), folder, module),
                TokenTree::Punct(end) if end.as_char() == ';' => {
                    let is_module = !std::mem::take(&mut is_test) && before(2) == "mod";
                    if is_module {
                        self.imports.push((module.clone(), inner()));
                        self.read(folder, &inner());
                    }
                }
                TokenTree::Punct(end) if end.as_char() == ',' => is_test = false,
                TokenTree::Ident(_) if is_test || before(1) == ":" && before(2) == ":" => {}
                TokenTree::Ident(name) if name == "crate" || name == "super" || name == "use" => {
                    let next = |ahead: usize| word(tokens.get(at + ahead));
                    let hides_paths = name == "crate" && (next(1) == "as" || next(3) == "*");
                    assert!(!hides_paths, "{module:?} must name what it imports");
                    let start = at + usize::from(name == "use");
                    let is_seen_next =
                        name == "use" && ["crate", "super"].contains(&&*word(tokens.get(start)));
                    let named = paths(&tokens[start..])
                        .into_iter()
                        .filter(|path| path.len() > 1 && !is_seen_next);
                    self.imports.extend(named.map(|path| (module.clone(), absolute(module, path))));
                }
                _ => {}
            }
        }
    }

    /// The module in which a path ends, seen through the re-exports of the crate's root.
    fn module_of(&self, path: &ModulePath) -> ModulePath {
        let is_exported =
            |(from, to): &&(ModulePath, ModulePath)| from.is_empty() && to.last() == path.first();
        let exported = self.imports.iter().find(is_exported).map(|(_, to)| to);
        let path = if self.modules.contains(&path[..1]) { path } else { exported.unwrap_or(path) };
        let mut prefixes = (0..=path.len()).rev().map(|length| path[..length].to_vec());
        prefixes.find(|prefix| self.modules.contains(prefix)).unwrap()
    }

    fn upward_imports(&self, layers: &[&[&str]]) -> Vec<String> {
        let layer = |module: &ModulePath| {
            let found = layers.iter().position(|layer| layer.contains(&&*module[0]));
            found.unwrap_or_else(|| panic!("`{}` is in no layer", module[0]))
        };
        let is_upward = |(from, to): &&(ModulePath, ModulePath)| match (&from[..], &to[..]) {
            ([], _) => false,
            ([own], [released, name]) if own == "targets" && released == "released" => {
                !RELEASED.contains(&&**name)
            }
            (_, [targets, name, ..]) if targets == "targets" && RELEASED.contains(&&**name) => true,
            _ => {
                let to = self.module_of(to);
                !to.is_empty() && layer(&to) > layer(from)
            }
        };
        let upward = self.imports.iter().filter(is_upward);
        upward.map(|(from, to)| format!("{} imports {}", from.join("::"), to.join("::"))).collect()
    }

    fn circles_in(&self, folder: &str) -> Vec<Vec<String>> {
        let modules: Vec<&ModulePath> =
            self.modules.iter().filter(|it| it.first().is_some_and(|top| top == folder)).collect();
        let node =
            |path: &ModulePath| Some(modules.binary_search(&&self.module_of(path)).ok()? as u32);
        let edges = self.imports.iter().filter(|(from, _)| !from.is_empty());
        let graph =
            DiGraph::<(), ()>::from_edges(edges.filter_map(|(from, to)| node(from).zip(node(to))));
        let mut circles = tarjan_scc(&graph);
        circles.retain(|members| members.len() > 1);
        circles.iter_mut().for_each(|members| members.sort());
        circles
            .iter()
            .map(|members| members.iter().map(|it| modules[it.index()].join("::")).collect())
            .collect()
    }
}

fn absolute(module: &ModulePath, path: ModulePath) -> ModulePath {
    let mut whole = module.clone();
    for step in path {
        match &*step {
            "crate" => whole.clear(),
            "super" => _ = whole.pop(),
            "self" => {}
            _ => whole.push(step),
        }
    }
    whole
}

fn library() -> Source {
    Source::of_crate(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

#[test]
fn no_module_imports_a_higher_layer() {
    assert_eq!(library().upward_imports(LAYERS), [""; 0]);
}

#[test]
fn the_upper_folders_have_no_circles() {
    let library = library();
    let circles: Vec<_> =
        WITHOUT_CIRCLES.iter().flat_map(|folder| library.circles_in(folder)).collect();
    assert!(circles.is_empty(), "{circles:?}");
}

#[test]
fn the_architecture_page_has_these_layers() {
    let page = include_str!("../../docs/architecture.md");
    let table = page.split_once("| Layer |").unwrap().1.split("\n\n").next().unwrap();
    let modules =
        |row: &'static str| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).collect();
    let documented: Vec<Vec<&str>> = table.lines().skip(2).map(modules).collect();
    assert_eq!(documented, [LAYERS, &[&["cli", "server"]]].concat());
}

#[test]
fn every_way_to_write_an_upward_import_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let low = "
        use crate::{Thing, high::{self, Other}};
        use super::high::Relative;
        fn call() { println!(\"{}\", crate::high::inline()); }
        mod inner { use super::super::high::Nested; }
        fn field() -> A { A { #[cfg(test)] tested: 1, block: { crate::high::blocked() } } }
        // crate::high::Comment
        #[cfg(test)]
        mod tests { use crate::high::Tested; }";
    let files = [
        ("lib.rs", "mod high; mod low; pub use high::Thing;"),
        ("low.rs", low),
        ("high/mod.rs", "mod one; mod two; use crate::low::call;"),
        ("high/one.rs", "use super::two::Second;"),
        ("high/two.rs", "use crate::high::one::First;"),
    ];
    std::fs::create_dir(folder.path().join("high")).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let source = Source::of_crate(folder.path());
    let expected = [
        "low imports Thing",
        "low imports high",
        "low imports high::Other",
        "low imports high::Relative",
        "low imports high::inline",
        "low::inner imports high::Nested",
        "low imports high::blocked",
    ];
    assert_eq!(source.upward_imports(&[&["low"], &["high"]]), expected);
    assert_eq!(source.circles_in("high"), [["high::one", "high::two"]]);
}
