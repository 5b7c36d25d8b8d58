//! Small graphs under rules in which negation and recursion cross at random. The main generator
//! seldom makes such programs, and the engines' own `tnot` gets some of them wrong.

use clap::ValueEnum;
use horncast::{Engine, Optimisation};

use super::program::{Atom, Goal, Kind, Program, Rule, Term};
use super::random::Random;
use super::trial::{Case, Judgement, Setting, judge};
use crate::graphs::{assert_same_graph, run_n3};

const DERIVED: &[&str] = &["p", "q", "r", "s"];
const ANY: &[&str] = &["p", "q", "r", "s", "e"];
const JOINS: &[&[&str]] = &[&["xy"], &["yx"], &["xz", "zy"], &["xy", "yz"]];

fn tangle(seed: u64) -> Case {
    let mut random = Random::new(seed);
    let name = |stem: &str| Term::Name(format!(":{stem}{seed}"));
    let atom = |ends: &str, predicate| {
        let [from, to] = [&ends[..1], &ends[1..]].map(|end| Term::Variable(end.to_owned()));
        Atom::from([from, name(predicate), to])
    };
    let mut rules = Vec::new();
    for _ in 0..7 {
        let [from, to] = [(); 2].map(|()| name(random.pick(&["a", "b", "c", "d"])));
        let head = vec![[from, name(random.pick(&["p", "q", "e", "e"])), to].into()];
        rules.push(Rule { kind: Kind::Forward, head, body: Vec::new(), shuffle: 0 });
    }
    // With only `e` as a premise there is no positive recursion, so `tnot` may be used.
    let premises = if random.percent(70) { ANY } else { &["e"] };
    for shuffle in 0..6 {
        let join = random.pick(JOINS).iter();
        let mut body: Vec<_> = join.map(|it| Goal::Atom(atom(it, random.pick(premises)))).collect();
        if random.percent(50) {
            let negated = atom(random.pick(&["xy", "yx", "yl"]), random.pick(DERIVED));
            body.push(Goal::Not(vec![Goal::Atom(negated)]));
        }
        let head = vec![atom("xy", random.pick(DERIVED))];
        rules.push(Rule { kind: Kind::Forward, head, body, shuffle });
    }
    let program = Program { rules, may_be_unstratified: true, always_ends: false };
    Case::new(seed, program).expect("a model of at most 80 triples")
}

on_engines!(have_their_well_founded_models, [needs_swi, needs_xsb], |name| {
    let engine = Engine::from_str(name, false).unwrap();
    let count = std::env::var("GENERATE_TANGLES").map_or(100, |count| count.parse().unwrap());
    let cases: Vec<Case> = (0..count).map(tangle).collect();
    let has_undefined = |case: &&Case| {
        case.expected
            .as_ref()
            .is_some_and(|[certain, possible]| certain.derived != possible.derived)
    };
    assert!(cases.iter().filter(has_undefined).count() * 5 > cases.len());
    for batch in cases.chunks(25) {
        for without in [Vec::new(), Optimisation::all().into()] {
            let judgement = judge(&Vec::from_iter(batch), &Setting { engine, without });
            assert!(matches!(judgement, Judgement::Right), "from {}: {judgement:?}", batch[0].seed);
        }
    }
});

#[track_caller]
fn assert_model(engine: &str, program: &str, certain: &str, undefined: &str) {
    let ran = run_n3(engine, program, &[]);
    assert_same_graph(ran.stderr.split_once('\n').map_or("", |(_, rest)| rest), undefined);
    assert_same_graph(&ran.succeeds(), certain);
}

on_engines!(what_is_undefined_is_not_called_true, [needs_swi, needs_xsb], |engine| {
    let program = ":a :q :e . { ?y :q ?x } => { ?x :s ?y } . { ?y :s ?x } => { ?x :r ?y } .
        { ?y :s ?z . ?x :r ?y . [] log:notIncludes { ?y :r ?x } } => { ?x :s ?y } .";
    assert_model(engine, program, ":e :s :a . :a :r :e .", ":a :s :e . :e :r :a .");
});

on_engines!(what_is_undefined_is_not_called_false, [needs_swi, needs_xsb], |engine| {
    let program = ":e :e :e . :b :q :e . { ?z :s ?y . ?x :s ?z } => { ?x :r ?y } .
        { ?y :q ?x . [] log:notIncludes { ?y :p ?w } } => { ?x :p ?y } .
        { ?y :e ?x . [] log:notIncludes { ?y :r ?w } } => { ?x :s ?y } .
        { ?x :p ?y . ?y :s ?z } => { ?x :q ?y } . { ?x :p ?z . ?z :p ?y } => { ?x :q ?y } .
        { ?y :q ?z . ?x :q ?y . [] log:notIncludes { ?y :e ?x } } => { ?x :r ?y } .";
    assert_model(engine, program, ":e :p :b .", ":e :s :e ; :r :e .");
});

on_engines!(what_only_supports_itself_is_not_called_undefined, [needs_swi, needs_xsb], |engine| {
    let program = ":a :p :e . :c :e :a . :e :q :e . :d :e :c .
        { ?x :e ?z . ?z :q ?y . [] log:notIncludes { ?y :p ?w } } => { ?x :s ?y } .
        { ?z :q ?y . ?x :p ?z } => { ?x :q ?y } .
        { ?x :s ?y } => { ?x :p ?y } . { ?y :s ?x } => { ?x :q ?y } .
        { ?z :p ?y . ?x :p ?z . [] log:notIncludes { ?y :q ?x } } => { ?x :p ?y } .";
    let certain = ":a :q :c, :d, :e . :e :q :c, :d .
        :c :q :c, :d, :e ; :s :e ; :p :e . :d :q :c, :d, :e ; :s :e ; :p :e .";
    assert_model(engine, program, certain, "");
});

on_engines!(a_negation_with_a_free_variable_is_settled, [needs_swi, needs_xsb], |engine| {
    let program = ":a :e :a . :b :e :b, :c . :c :e :c . :d :e :c, :b .
        { ?x :e ?y } => { ?x :p ?y } .
        { ?x :e ?y . [] log:notIncludes { ?y :p ?any } } => { ?x :q ?y } .
        { ?y :e ?x . [] log:notIncludes { ?y :q ?any } } => { ?x :q ?y } .
        { ?y :e ?x . [] log:notIncludes { ?y :r ?x } } => { ?x :p ?y } .
        { ?x :e ?z . ?z :e ?y . [] log:notIncludes { ?x :q ?y } } => { ?x :r ?y } .";
    let certain = ":a :p :a . :b :p :b, :c ; :q :d ; :r :b, :c . :c :p :c ; :q :d ; :r :c .
        :d :p :b, :c ; :r :b, :c .";
    assert_model(engine, program, certain, ":a :q :a ; :r :a .");
});

on_engines!(a_recursion_above_a_cycle_keeps_what_is_undefined, [needs_swi, needs_xsb], |name| {
    let (engine, without) = (Engine::from_str(name, false).unwrap(), Optimisation::all().into());
    let judgement = judge(&[&tangle(1_265)], &Setting { engine, without });
    assert!(matches!(judgement, Judgement::Right), "{judgement:?}");
});
