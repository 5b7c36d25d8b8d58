//! TRIPLE programs, from text to answers.

use crate::support::{Ran, Scratch, example, rows};

fn run(program: &str, arguments: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write("in.triple", program);
    scratch.horncast(&[&["run", "in.triple"], arguments].concat())
}

/// The answers in TRIPLE's own style, sorted.
fn answers(program: &str, engine: &str) -> Vec<String> {
    rows(&run(program, &["--engine", engine]).succeeds())
}

on_engines!(the_library_example_answers_both_queries, |engine| {
    let printed = Scratch::new()
        .horncast(&["run", &example("triple/library.triple"), "--engine", engine])
        .succeeds();
    let expected = ["Reader = mira, Title = \"Dune\"", "Title = \"Kindred\", Evenings = 6.6"];
    assert_eq!(rows(&printed), expected);
});

on_engines!(parameterised_models_nest_and_take_model_algebra, |engine| {
    let timetable = example("triple/timetable.triple");
    let printed = Scratch::new().horncast(&["run", &timetable, "--engine", engine]).succeeds();
    assert_eq!(rows(&printed), ["Place = harbour", "Place = market", "Place = station"]);
});

on_engines!(models_have_unions_intersections_and_differences, |engine| {
    let program = r"
        @a { x[in->1]. x[in->2]. }  @b { x[in->2]. x[in->3]. }  x[in->4].
        FORALL N either[has->N] <- x[in->N]@(a ∪ b).
        FORALL N both[has->N] <- x[in->N]@a INTERSECT b.
        FORALL N first[has->N] <- x[in->N]@(a \ b).
        FORALL N mixed[has->N] <- x[in->N]@(default UNION a ∩ b).
        FORALL M, N <- M[has->N].";
    let pairs = ["both 2", "either 1", "either 2", "either 3", "first 1", "mixed 2", "mixed 4"];
    let expected = pairs.map(|pair| format!("M = {}", pair.replace(' ', ", N = ")));
    assert_eq!(answers(program, engine), expected);
});

on_engines!(a_block_has_several_parameters_and_horn_atoms, |engine| {
    let program = "
        @stock { item(nail, 3). item(bolt, 9). }  @limits { least(5). }
        FORALL Items, Rules @low(Items, Rules) {
          FORALL I, N, L order(I, L - N) <- item(I, N)@Items and least(L)@Rules and N < L.
        }
        FORALL I, N <- order(I, N)@low(stock, limits).";
    assert_eq!(answers(program, engine), ["I = nail, N = 2"]);
});

on_engines!(a_head_can_name_a_model_of_a_model, |engine| {
    let program = "
        a[p->b]@m.
        FORALL M, S, O O[p->S]@mirror(M) <- S[p->O]@M.
        FORALL S, O <- S[p->O]@mirror(mirror(mirror(m))).";
    assert_eq!(answers(program, engine), ["S = b, O = a"]);
});

on_engines!(bodies_are_first_order, |engine| {
    let program = "
        ana[child->{bo, cy}]. di[child->{cy, ed}]. bo[age->20]. cy[age->30]. ed[age->9].
        ∀ P P[is->free] ⇐ ∃ C (P[child→C]) ∧ ∀ C (P[child→C] → C.age ≥ 18).
        ∀ P ← P[is→free] ∨ (P[age→_] ∧ ¬ P.age > 10).";
    assert_eq!(answers(program, engine), ["P = ana", "P = ed"]);
});

on_engines!(a_reified_statement_is_matched_and_not_asserted, |engine| {
    let program = "
        kim[doubts-><moon[madeOf->cheese]>; doubts-><sea[madeOf->water]>]. sea[madeOf->water].
        FORALL X, Y <- kim[doubts-><X[madeOf->Y]>] AND NOT X[madeOf->Y].";
    assert_eq!(answers(program, engine), ["X = moon, Y = cheese"]);
});

on_engines!(negation_on_a_cycle_is_well_founded, [needs_swi, needs_xsb], |engine| {
    let ran = Scratch::new().horncast(&["run", &example("triple/game.triple"), "--engine", engine]);
    assert!(ran.stderr.contains("undefined"), "{}", ran.stderr);
    assert_eq!(rows(&ran.succeeds()), ["Position = middle"]);
});

#[test]
fn the_embedded_engine_refuses_negation_on_a_cycle() {
    Scratch::new().horncast(&["run", &example("triple/game.triple")]).fails(4, &["game.triple:3"]);
}

#[test]
fn a_path_in_a_head_is_looked_up() {
    let program =
        "jo[spouse->al]. jo.spouse[age->40]. mo.spouse[age->50]. FORALL X, A <- X[age->A].";
    assert_eq!(answers(program, "embedded"), ["X = al, A = 40"]);
}

#[test]
fn an_existential_head_makes_one_node_for_each_solution() {
    let program = "a[is->cat]. b[is->cat]. FORALL C EXISTS T C[tail->T] <- C[is->cat].";
    let printed = rows(&run(program, &["--format", "nt"]).succeeds());
    let tails: Vec<_> = printed.iter().filter_map(|line| line.split_once(" _:")).collect();
    assert_eq!(tails.len(), 2);
    assert_ne!(tails[0].1, tails[1].1);
}

#[test]
fn a_variable_only_in_the_head_stands_for_anything() {
    let program = "FORALL X same(X, X). FORALL Y <- same(f(tea), Y).";
    assert_eq!(answers(program, "embedded"), ["Y = f(tea)"]);
    assert_eq!(answers("(FORALL X likes(X)) <- sunny. sunny. <- likes(tea).", "embedded"), ["yes"]);
}

#[test]
fn an_anonymous_resource_in_a_fact_is_stated_and_not_derived() {
    let program = "[name->\"Eve\"]. EXISTS X X[name->\"Ida\"].";
    assert_eq!(run(program, &["--format", "nt"]).succeeds(), "");
    let stated = rows(&run(program, &["--all", "--format", "nt"]).succeeds());
    assert!(stated.len() == 2 && stated.iter().all(|row| row.starts_with("_:")), "{stated:?}");
}

#[test]
fn only_a_quantifier_makes_a_variable_and_abbreviations_outlive_their_block() {
    let program = "
        @m { ex := http://example.org/ns#. kind := ex:kind. /* no facts */ }
        spec[kind->XML]. // a constant
        FORALL doc, unused <- doc['http://example.org/ns#kind'->XML].";
    assert_eq!(answers(program, "embedded"), ["doc = spec"]);
}

#[test]
fn a_file_is_loaded_into_a_model_and_a_view_of_it_written_as_rdf() {
    let scratch = Scratch::new();
    scratch.write_prefixed("staff.ttl", ":al :boss :bo .");
    scratch.write(
        "view.triple",
        "ex := 'http://example.org/'.
         FORALL M @view(M) { FORALL A, B B[ex:leads->A] <- A[ex:boss->B]@M. }",
    );
    let run = ["run", "view.triple", "--model", "staff=staff.ttl", "--format", "nt"];
    let written =
        |model| scratch.horncast(&[&run[..], &["--from-model", model]].concat()).succeeds();
    let triple = |[s, p, o]: [&str; 3]| {
        format!("<http://example.org/{s}> <http://example.org/{p}> <http://example.org/{o}> .\n")
    };
    assert_eq!(written("view(staff)"), triple(["bo", "leads", "al"]));
    assert_eq!(written("staff"), triple(["al", "boss", "bo"]));
}

#[test]
fn a_question_knows_the_prefixes_and_abbreviations_of_the_inputs() {
    let program = "ex := 'http://example.org/'. isa := rdf:type. ex:rex[isa->ex:Dog].";
    let asked = run(program, &["--ask", "FORALL X <- X[isa->ex:Dog]"]).succeeds();
    assert_eq!(asked, "X = ex:rex\n");
    run(program, &["--ask", "a[b->c]."]).fails(3, &["asks nothing"]);
}

#[test]
fn answers_use_the_predeclared_prefixes() {
    assert_eq!(answers("a[is->rdfs:Class]. FORALL C <- a[is->C].", "embedded"), ["C = rdfs:Class"]);
}

#[test]
fn a_disjunctive_head_is_left_to_the_provers() {
    run("a[is->pet].\nFORALL X X[is->cat] OR X[is->dog] <- X[is->pet].", &[])
        .fails(4, &["in.triple:2"]);
}

#[test]
fn each_bad_clause_gets_its_own_error() {
    let program = "a[b->c.\nfine[as->this].\nFORALL X X[p->1] <- X[q->1], X[r->1].\nd[e=f].";
    let fragments =
        ["in.triple:1", "`[` is not closed", "in.triple:3", "with `AND`", "in.triple:4"];
    assert!(!run(program, &[]).fails(3, &fragments).stderr.contains("in.triple:2"));
    for (program, message) in [
        ("@m { a[b->c].", "block is not closed"),
        ("a[b->c]. }", "closes no block"),
        ("a[b->c]@(m UNION n).", "nothing can be asserted"),
        ("FORALL P <- P(a).", "where a name belongs"),
        ("\u{1b}[31ma[b->c].", "control character"),
        ("a[b->?x].", "a quantifier makes a variable"),
        ("a[b->\"c].", "not closed"),
    ] {
        run(program, &[]).fails(3, &[message]);
    }
}

#[test]
fn likely_slips_get_warnings() {
    for (program, warning) in [
        ("FORALL X X[p->Y] <- X[q->Y].", "`Y` is a constant here"),
        ("FORALL N a[p->N-1] <- a[q->N].", "put spaces around"),
        ("<- EXISTS Who (a[p->Who]) AND Who[q->b].", "outside the scope"),
        ("dc:a[p->b].", "the prefix `dc` is not declared"),
    ] {
        run(program, &[]).fails(0, &[warning]);
    }
}

#[test]
fn deep_nesting_is_refused_by_name() {
    for opener in ["(", "f(", "a[p->", "<", "[", "NOT ", "EXISTS X ", "@m { ", "m UNION "] {
        let program = format!(
            "{}{}a.",
            if opener == "m UNION " { "<- a@" } else { "" },
            opener.repeat(20_000)
        );
        run(&program, &[]).fails(6, &["limit `nesting`"]);
    }
    let doubling = format!("{}a{}[p->1].", "<".repeat(60), "[p->1; q->2]>".repeat(60));
    run(&doubling, &["--limit", "copied-terms=10000"]).fails(6, &["limit `copied-terms`"]);
}
