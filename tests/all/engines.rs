//! What follows from the list of engines.

use horncast::Engine;
use horncast::builtins::operations;
use horncast::engines::{Feature, bundle_kinds, computes, profile, supports};

use crate::support::{Scratch, assert_generated};

fn table(heading: &str, rows: Vec<Vec<String>>) -> String {
    let mut lines: Vec<_> = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    lines.insert(1, format!("{}|\n", "| --- ".repeat(rows[0].len())));
    format!("\n## {heading}\n\n{}", lines.concat())
}

fn installation_row(engine: Engine) -> Option<Vec<String>> {
    let (profile, installation) = (profile(engine), profile(engine).installation.as_ref()?);
    let install = match installation.how_to_get.strip_prefix("see ") {
        Some(page) => format!("<{page}>"),
        None => format!("`{}`", installation.how_to_get),
    };
    let [name, program, variable] =
        [engine.name(), installation.program, &profile.variable()].map(|it| format!("`{it}`"));
    Some(vec![name, program, variable, installation.tested_with.to_owned(), install])
}

fn feature_row(name: &str, cell: impl Fn(Engine) -> String) -> Vec<String> {
    [name.to_owned()].into_iter().chain(Engine::all().iter().map(|&engine| cell(engine))).collect()
}

#[test]
fn the_engines_page_is_current() {
    let mut installations = vec![
        ["Engine", "Program", "Variable", "Tested with", "Install"].map(str::to_owned).to_vec(),
    ];
    installations.extend(Engine::all().iter().filter_map(|&engine| installation_row(engine)));

    let yes = |holds| if holds { "yes" } else { "no" }.to_owned();
    let mut features = vec![feature_row("Feature", |engine| format!("`{engine}`"))];
    for &feature in Feature::all() {
        features.push(feature_row(feature.description(), |engine| yes(supports(engine, feature))));
    }
    features.push(feature_row("disjunctive or negative conclusions", |engine| {
        yes(engine.is_first_order())
    }));
    features.push(feature_row("[built-ins](builtins.md)", |engine| {
        match (engine.is_prover(), operations::all().all(|it| computes(engine, it))) {
            (true, _) => "[assumed](provers.md)",
            (false, true) => "all",
            (false, false) => "some",
        }
        .to_owned()
    }));
    features.push(feature_row("[bundle](bundles.md)", |engine| {
        profile(engine).bundle.map_or("no".to_owned(), |kind| format!("`{}`", kind.name))
    }));
    let tables = table("Installation", installations) + &table("Features by engine", features);
    assert_generated("engines.md", "engines_page", &tables);
}

#[test]
fn each_kind_of_bundle_is_a_target_that_writes_its_own_manifest() {
    let scratch = Scratch::new();
    scratch.write_prefixed("rules.n3", ":a :p :b . { ?x :p ?y } => { ?y :q ?x } .");
    let names: Vec<_> = bundle_kinds().into_iter().map(|(kind, _)| kind.name).collect();
    assert!(names.contains(&"xsb") && names.contains(&"tptp"), "{names:?}");
    for name in names {
        scratch.horncast(&["compile", "rules.n3", "--to", name]).fails(2, &["--output"]);
        scratch.horncast(&["compile", "rules.n3", "--to", name, "-o", name]).succeeds();
        let manifest: serde_json::Value =
            serde_json::from_str(&scratch.read(&format!("{name}/manifest.json"))).unwrap();
        assert_eq!(manifest["target"], name);
    }
}
