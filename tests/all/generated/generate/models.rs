//! TRIPLE programs: named and parameterised models, their unions, intersections and differences,
//! disjunction, function terms, and queries.

use super::super::program::{Atom, Goal, Kind, Term, Triple};
use super::{Draft, named};

const NODES: &[&str] = &["a", "b", "c"];
const PROPERTIES: &[&str] = &["p", "q"];
const STATED_MODELS: &[&str] = &["one", "two"];

pub fn generate(draft: &mut Draft) {
    for _ in 0..5 + draft.random.below(6) {
        let triple = [draft.one_of(NODES), draft.one_of(PROPERTIES), draft.one_of(NODES)];
        let model = draft.one_of(STATED_MODELS);
        draft.add(Kind::InModel, vec![inside(&model, triple)], Vec::new());
    }
    parameterised_model(draft);
    let derived = draft.name("derived");
    for _ in 0..1 + draft.random.below(3) {
        let body = body(draft, &|draft| {
            if draft.random.percent(25) { derived.clone() } else { source(draft) }
        });
        let head = inside(&derived, conclusion(draft));
        draft.add(Kind::InModel, vec![head], body);
    }
    for _ in 0..1 + draft.random.below(2) {
        let model = if draft.random.percent(60) { derived.clone() } else { source(draft) };
        let [mut subject, mut property, object] = named(["x", "p", "y"]);
        if draft.random.percent(40) {
            subject = draft.one_of(NODES);
        }
        if draft.random.percent(60) {
            property = draft.one_of(PROPERTIES);
        }
        let question = Goal::Atom(inside(&model, [subject, property, object]));
        draft.add(Kind::Query, Vec::new(), vec![question]);
    }
}

fn inside(model: &Term, triple: Triple) -> Atom {
    Atom { model: Some(model.clone()), triple }
}

fn apply(draft: &Draft, stem: &str, arguments: Vec<Term>) -> Term {
    Term::Function(format!(":{stem}{}", draft.seed), arguments)
}

/// `view(M)` holds all of `M`, and what a rule or two make of it.
fn parameterised_model(draft: &mut Draft) {
    let [parameter] = named(["m"]);
    let view = apply(draft, "view", vec![parameter.clone()]);
    let [subject, _, object] = named(["x", "p", "y"]);
    // With a variable property too, the naive evaluator would look into other programs' models.
    for property in PROPERTIES {
        let triple = [subject.clone(), draft.name(property), object.clone()];
        let copied = vec![Goal::Atom(inside(&parameter, triple.clone()))];
        draft.add(Kind::InModel, vec![inside(&view, triple)], copied);
    }
    for _ in 0..1 + draft.random.below(2) {
        let mut body = body(draft, &|draft| draft.random.pick(&[&view, &parameter]).clone());
        body.retain(|goal| !matches!(goal, Goal::Not(_)));
        let head = inside(&view, conclusion(draft));
        draft.add(Kind::InModel, vec![head], body);
    }
}

/// A model that does not depend on the derived one.
fn source(draft: &mut Draft) -> Term {
    let stated = draft.one_of(STATED_MODELS);
    let view = apply(draft, "view", vec![stated.clone()]);
    match draft.random.below(8) {
        0..2 => stated,
        2..4 => view,
        4 => apply(draft, "view", vec![view]),
        _ => {
            let operands = vec![draft.random.pick(&[stated, view]), draft.one_of(STATED_MODELS)];
            Term::Function(draft.random.pick(&["UNION", "INTERSECT", "DIFF"]).into(), operands)
        }
    }
}

/// Goals that bind `x` and `y`.
fn body(draft: &mut Draft, model: &dyn Fn(&mut Draft) -> Term) -> Vec<Goal> {
    let link = |draft: &mut Draft, model: &dyn Fn(&mut Draft) -> Term, ends| {
        let [from, to] = named(ends);
        Goal::Atom(inside(&model(draft), [from, draft.one_of(PROPERTIES), to]))
    };
    let mut body = vec![link(draft, model, ["x", "y"])];
    match draft.random.below(4) {
        0 => body = vec![link(draft, model, ["x", "z"]), link(draft, model, ["z", "y"])],
        1 => {
            let (one, other) = (link(draft, model, ["y", "z"]), link(draft, model, ["z", "x"]));
            body.push(Goal::Either(vec![one], vec![other]));
        }
        _ => {}
    }
    if draft.random.percent(35) {
        let ends = draft.random.pick(&[["y", "x"], ["y", "local"], ["x", "x"]]);
        body.push(Goal::Not(vec![link(draft, &source, ends)]));
    }
    body
}

fn conclusion(draft: &mut Draft) -> Triple {
    let [subject, mut object] = named(draft.random.pick(&[["x", "y"], ["y", "x"]]));
    if draft.random.percent(15) {
        object = apply(draft, "pair", vec![subject.clone(), object]);
        return [subject, draft.name("wraps"), object];
    }
    [subject, draft.one_of(PROPERTIES), object]
}
