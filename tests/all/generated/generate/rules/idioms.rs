//! Shapes of rule that the optimisations look for, or that chance would seldom make.

use super::super::super::program::{Goal, Kind, Term};
use super::super::{Draft, goal, list, named, pattern};
use super::{NODES, Sort, Style};

type Idiom = fn(&mut Draft, &Style);

pub fn add(draft: &mut Draft, style: &Style) {
    let idioms: [(usize, Idiom); 7] = [
        (25, transitive),
        (20, schema),
        (12, any_property),
        (20, rules_of_one_shape),
        (4, constraint),
        (if style.has(Sort::Number) { 35 } else { 0 }, countdown),
        (if style.has(Sort::List) { 35 } else { 0 }, list_recursion),
    ];
    for (chance, idiom) in idioms {
        if draft.random.percent(chance) {
            idiom(draft, style);
        }
    }
}

fn transitive(draft: &mut Draft, style: &Style) {
    let (property, [x, y, z]) = (draft.one_of(&["p", "q", "r"]), named(["x", "y", "z"]));
    let kind =
        if style.backward && draft.random.percent(50) { Kind::Backward } else { Kind::Forward };
    let body = vec![goal(&x, &property, &y), goal(&y, &property, &z)];
    draft.add(kind, vec![pattern(&x, &property, &z)], body);
}

/// Variable properties and classes that schema triples bind, as in RDFS.
fn schema(draft: &mut Draft, style: &Style) {
    let (below, [x, y, narrow, wide, wider]) =
        (draft.name("below"), named(["x", "y", "p", "q", "r"]));
    let over_classes = draft.random.percent(30);
    let stems: &[&str] = if over_classes { &["C", "D", "E"] } else { &["o", "p", "q", "r", "s"] };
    for _ in 0..1 + draft.random.below(3) {
        let first = draft.random.below(stems.len() - 1);
        let triple = [draft.name(stems[first]), below.clone(), draft.one_of(&stems[first + 1..])];
        draft.state(triple);
    }
    let is = Term::Name("rdf:type".into());
    let (premise, conclusion) = match draft.random.percent(30) {
        _ if over_classes => (goal(&x, &is, &narrow), pattern(&x, &is, &wide)),
        true => (goal(&x, &narrow, &y), pattern(&y, &wide, &x)),
        false => (goal(&x, &narrow, &y), pattern(&x, &wide, &y)),
    };
    draft.add(Kind::Forward, vec![conclusion], vec![goal(&narrow, &below, &wide), premise]);
    if draft.random.percent(40) {
        let body = vec![goal(&narrow, &below, &wide), goal(&wide, &below, &wider)];
        draft.add(Kind::Forward, vec![pattern(&narrow, &below, &wider)], body);
        draft.program.may_be_unstratified |= style.negation || style.aggregates;
    }
}

/// A variable property that nothing but the subject constrains.
fn any_property(draft: &mut Draft, style: &Style) {
    if style.aggregates {
        return;
    }
    draft.program.may_be_unstratified |= style.negation;
    let [x, y, property, value] = named(["x", "y", "p", "v"]);
    let body = vec![goal(&x, &draft.one_of(&["p", "q"]), &y), goal(&x, &property, &value)];
    let head = if draft.random.percent(50) {
        pattern(&y, &property, &value)
    } else {
        pattern(&y, &draft.name("uses"), &property)
    };
    draft.add(Kind::Forward, vec![head], body);
}

/// Rules that differ only in their constants.
fn rules_of_one_shape(draft: &mut Draft, _: &Style) {
    let ([x], is) = (named(["x"]), Term::Name("rdf:type".into()));
    let (chained, property) = (draft.random.percent(50), draft.one_of(&["p", "q"]));
    let classes = ["C", "K", "L", "M", "N", "O"];
    for _ in 0..4 + draft.random.below(14) {
        let premise = if chained {
            goal(&x, &is, &draft.one_of(&classes))
        } else {
            goal(&x, &property, &draft.one_of(NODES))
        };
        let conclusion = pattern(&x, &is, &draft.one_of(&classes[1..]));
        draft.add(Kind::Forward, vec![conclusion], vec![premise]);
    }
}

fn constraint(draft: &mut Draft, style: &Style) {
    let [x, y] = named(["x", "y"]);
    if !style.negation {
        let body = vec![goal(&x, &draft.name("q"), &y), goal(&y, &draft.name("r"), &x)];
        draft.add(Kind::Forward, Vec::new(), body);
    }
}

/// Applies an on-demand predicate to each value of one property, and concludes another.
fn use_on(draft: &mut Draft, computed: &Term, from: &str) {
    let [x, input, output] = named(["x", "i", "o"]);
    let call = Goal::Call([input.clone(), computed.clone(), output.clone()]);
    let body = vec![goal(&x, &draft.name(from), &input), call];
    draft.add(Kind::Forward, vec![pattern(&x, &draft.name("gives"), &output)], body);
}

fn countdown(draft: &mut Draft, _: &Style) {
    let (total, [n, less, rest, result]) = (draft.name("total"), named(["n", "m", "r", "t"]));
    let [zero, one, ceiling] = [0, 1, 12].map(Term::integer);
    let base = vec![Goal::Builtin("math:notGreaterThan", n.clone(), zero.clone())];
    draft.add(Kind::OnDemand, vec![pattern(&n, &total, &one)], base);
    let combine = draft.random.pick(&["math:sum", "math:product", "math:difference"]);
    let step = vec![
        Goal::Builtin("math:greaterThan", n.clone(), zero),
        Goal::Builtin("math:lessThan", n.clone(), ceiling),
        Goal::Builtin("math:difference", list([&n, &one]), less.clone()),
        Goal::Call([less, total.clone(), rest.clone()]),
        Goal::Builtin(combine, list([&n, &rest]), result.clone()),
    ];
    draft.add(Kind::OnDemand, vec![pattern(&n, &total, &result)], step);
    use_on(draft, &total, "n");
}

fn list_recursion(draft: &mut Draft, _: &Style) {
    let [whole, first, rest, done, result] = named(["w", "f", "r", "d", "t"]);
    let (reversed, empty) = (draft.name("reversed"), list([]));
    let base = vec![Goal::Builtin("log:equalTo", whole.clone(), empty.clone())];
    draft.add(Kind::OnDemand, vec![pattern(&whole, &reversed, &empty)], base);
    let step = vec![
        Goal::Builtin("rdf:first", whole.clone(), first.clone()),
        Goal::Builtin("rdf:rest", whole.clone(), rest.clone()),
        Goal::Call([rest, reversed.clone(), done.clone()]),
        Goal::Builtin("list:append", list([&done, &list([&first])]), result.clone()),
    ];
    draft.add(Kind::OnDemand, vec![pattern(&whole, &reversed, &result)], step);
    use_on(draft, &reversed, "l");
}
