//! An engine that has just been added, and says nothing of what it supports.

use super::support::obstacles;
use super::{RunOptions, plan};
use crate::diagnostics::Result;
use crate::syntax::{Source, n3};
use crate::targets::{Job, Profile, Results, RuleEngine};
use crate::{Context, Engine, Theory, eval};

struct Newcomer;

impl RuleEngine for Newcomer {
    fn profile(&self) -> &Profile {
        &Profile { engine: Engine::Xsb, installation: None, bundle: None }
    }

    fn run(&self, job: Job<'_>, context: &mut Context) -> Result<Results> {
        eval::run(job.plan, job.data, context)
    }
}

/// Each refusal's line and message. The rule is on line 2.
fn refusals(rule: &str) -> Vec<String> {
    let swap = "http://www.w3.org/2000/10/swap";
    let text = format!(
        "@prefix log: <{swap}/log#> . @prefix math: <{swap}/math#> . :a :p 1 ; :r :b .\n{rule} ."
    );
    let (mut theory, context) = (Theory::default(), &mut Context::default());
    theory.add(n3::parse(&Source::new("in.n3", text, "urn:x"), context).unwrap(), context);
    let plan = plan(&theory, &RunOptions::default(), context).unwrap();
    let placed = |reason: crate::diagnostics::Diagnostic| {
        format!("{}: {}", context.sources.locate(reason.labels[0].0).unwrap().line, reason.message)
    };
    obstacles(&Newcomer, &plan, context).into_iter().map(placed).collect()
}

#[test]
fn it_takes_plain_joins_and_nothing_else() {
    assert_eq!(refusals("{ ?x :p ?y ; :r ?z } => { ?z :q ?y }"), [""; 0]);
    let refused = [
        ("{ ?x :r ?y } => { ?y :r ?x }", "cannot take recursion"),
        (
            "{ ?x :p ?y } => { ?x :q [] }",
            "cannot take new nodes, or lists and function terms with variables",
        ),
        ("{ ?x :p ?y . ?s log:notIncludes { ?x :r ?y } } => { ?x :q ?y }", "cannot take negation"),
        (
            "{ (?y { :a :p ?y } ?all) log:collectAllIn ?s } => { :a :q :b }",
            "cannot take a list of all solutions",
        ),
        (
            "{ ?x :p ?y . ?y math:lessThan 2 } => { ?x :q ?y }",
            "does not have the built-in math:lessThan",
        ),
    ];
    for (rule, reason) in refused {
        assert_eq!(refusals(rule), [format!("2: `xsb` {reason}")]);
    }
    assert!(Newcomer.bundler().is_none());
}
