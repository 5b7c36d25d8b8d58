//! Writing N3: graphs that read back the same, and rules from the other languages.

use horncast::answers::compare;
use horncast::limits::Limit;
use horncast::logic::vocabulary::*;
use horncast::logic::{Document, Formula, Quad, SentenceKind, Term, TermId, Terms};
use horncast::syntax::{self, Source, Syntax, n3};
use horncast::{Context, ErrorKind};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::n3_syntax::{read, without_prefixes};
use crate::support::Scratch;

fn written(triples: &[[TermId; 3]], context: &Context) -> String {
    let mut bytes = Vec::new();
    n3::write_graph(triples, context, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The triples of a document without rules; a blank node in a formula gets a new label.
fn graph(document: &Document, terms: &mut Terms) -> Vec<[TermId; 3]> {
    let mut triples: Vec<_> = document.facts.iter().map(|fact| fact.triple).collect();
    for (number, sentence) in document.sentences.iter().enumerate() {
        let SentenceKind::Rule(rule) = &sentence.kind else { panic!() };
        let Formula::Statement(statement) = &rule.head else { panic!() };
        let values = sentence.variables.iter().enumerate().map(|(position, name)| {
            if name.starts_with('_') {
                terms.blank(&format!("q{number}_{position}"))
            } else {
                terms.intern(Term::Variable(name))
            }
        });
        let values: Vec<TermId> = values.collect();
        triples.push(statement.terms.each_ref().map(|pattern| {
            pattern.instantiate(terms, &mut |variable| Some(values[variable.index()])).unwrap()
        }));
    }
    triples
}

#[test]
fn a_graph_is_grouped_and_declares_only_the_prefixes_it_uses() {
    let (document, mut context) = read(
        r#":a a :C, :D; :p "1"^^xsd:decimal, (1 {$ 2 $}) . :b :says { { ?x :p 1 } => { ?x :q 2 } } ."#,
    );
    let triples = graph(&document, &mut context.terms);
    insta::assert_snapshot!(written(&triples, &context), @r#"
    @prefix : <http://example.org/> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    :a a :C, :D ;
        :p "1"^^xsd:decimal, (1 {$ 2 $}) .
    :b :says {
        { ?x :p 1 } => { ?x :q 2 } .
    } .
    "#);
}

#[test]
fn a_shared_blank_node_is_declared_around_all_its_uses() {
    let (document, mut context) =
        read("@forSome :n . :n :p { :n :q [] } . :a :p { @forSome :m . :m :q { :m :r 1 } } .");
    let triples = graph(&document, &mut context.terms);
    assert_eq!(
        without_prefixes(&written(&triples, &context)),
        "@forSome some:node .\nsome:node :p { some:node :q _:b1 } .\n\
         :a :p { @forSome some:node2 . some:node2 :q { some:node2 :r 1 } } ."
    );
}

#[test]
fn formulas_do_not_share_their_own_blank_nodes() {
    let mut context = read("").1;
    let terms = &mut context.terms;
    let [own, outer] = ["q1", "b1_x"].map(|label| terms.blank(label));
    let triple = [own, outer, RDF_NIL].map(|object| terms.formula(vec![[own, RDF_TYPE, object]]));
    assert_eq!(
        without_prefixes(&written(&[triple], &context)),
        "@forSome some:node .\n{ _:b1 a _:b1 } { _:b1 a some:node } { _:b1 a () } ."
    );
}

#[test]
fn a_converted_program_gives_the_same_answers() {
    let scratch = Scratch::new();
    scratch.write(
        "pots.triple",
        "a[is->pot; is->pan; near->b; near->c]. b[is->pot; part->c]. c[is->pan; on->a].
         FORALL X X[is->odd] <- X[is->pot] AND
             NOT ((X[is->pan] OR X[part->c]) AND NOT EXISTS Y Y[on->X]).
         FORALL X X[is->even] <- X[is->pot] AND (FORALL Y (X[near->Y] -> Y[is->pan])).
         FORALL X, Y ((EXISTS T X[tag->T]) AND X[beside->Y]) <- X[near->Y].
         FORALL X (EXISTS H X[handle->H]) <- X[is->pot] OR X[is->pan].",
    );
    scratch.write("pots.n3", converted(&scratch.read("pots.triple")).unwrap());
    let mut context = Context::default();
    let [original, translated] = ["pots.triple", "pots.n3"].map(|name| {
        let answers = scratch.horncast(&["run", name, "--format", "nt"]).succeeds();
        n3::parse(&Source::new(name, answers, "urn:test"), &mut context).unwrap().facts
    });
    assert_eq!(original.len(), 8);
    assert!(compare(&original, &translated, &mut context.terms).is_empty());
}

#[test]
fn a_bag_keeps_its_repeats_and_odd_variables_stay_distinct() {
    let mut context = Context::default();
    let terms = &mut context.terms;
    let one = terms.integer(1);
    let [odd, plain] = ["x'", "x_"].map(|name| terms.intern(Term::Variable(name)));
    let triple = [odd, plain, terms.bag(vec![one, one])];
    let text = without_prefixes(&written(&[triple], &context));
    assert_eq!(text, "?x_2 ?x_ [ a rdf:Bag ; rdf:_1 1 ; rdf:_2 1 ] .");
}

/// A TRIPLE program as N3, or the error's kind with each message and the text at its place.
fn converted(text: &str) -> Result<String, (ErrorKind, Vec<String>)> {
    let mut context = Context::default();
    context.limits.set(Limit::CopiedTerms, 10_000);
    let source = Source::new("test.triple", text, "urn:test");
    let document = syntax::parse(Syntax::Triple, &source, &mut context).unwrap();
    let printed = n3::print_document(&document, &context).map_err(|error| {
        let described = error.diagnostics.iter().map(|diagnostic| {
            let place = diagnostic.labels.first().map(|&(span, _)| context.sources.text(span));
            format!("{}: {}", diagnostic.message, place.unwrap_or(""))
        });
        (error.kind, described.collect())
    })?;
    n3::parse(&Source::new("out.n3", &printed, "urn:test"), &mut context).unwrap();
    Ok(printed)
}

#[test]
fn first_order_rules_become_n3_rules() {
    let program = "
        kettle[colour->red; holds->2].
        FORALL X X[is->free] <- X[is->pot] AND NOT EXISTS Y Y[uses->X].
        FORALL X X[is->cool] <- X[is->pot] AND NOT (EXISTS Y (X[on->Y] OR X[near->Y])).
        FORALL X X[is->clean] <- X[is->pot] AND (FORALL Y (X[part->Y] -> Y[is->clean])).
        FORALL X X[is->vessel] <- X[is->pot] OR X[is->pan].
        FORALL X (EXISTS L X[lid->L]) <- X[is->pot].
        FORALL X, Y ((EXISTS T X[tag->T]) AND X[beside->Y]) <- X[near->Y].
        FORALL X (EXISTS H X[handle->H]) <- X[is->pot] OR X[is->pan].
        FORALL X, Y (X[is->shelf] AND (Y[on->X] -> Y[is->stored])) <- X[is->board].";
    insta::assert_snapshot!(converted(program).unwrap());
}

#[test]
fn what_n3_cannot_say_is_refused_at_its_place() {
    let program = "
        FORALL X X[is->pot] <- X[is->pot]@shop.
        FORALL X warm(X) <- X[is->pot].
        FORALL X X[is->pot] OR X[is->pan] <- X[is->vessel].
        FORALL X <- X[is->pot].
        FORALL X lid(X)[is->lid] <- X[is->pot].
        @shop { kettle[is->pot]. }";
    let (kind, messages) = converted(program).unwrap_err();
    assert_eq!(kind, ErrorKind::Unsupported);
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn distributing_or_is_bounded() {
    let body = ["(X[p->1] OR X[p->2])"; 40].join(" AND ");
    let (kind, _) = converted(&format!("FORALL X X[q->1] <- {body}.")).unwrap_err();
    assert_eq!(kind, ErrorKind::Limit);
}

#[derive(Clone, Debug)]
enum Shape {
    Iri(String),
    Blank(u8),
    Variable(u8),
    Literal(String, TermId),
    Tagged(String),
    List(Vec<Shape>),
    Set(Vec<Shape>),
    Formula(Vec<[Shape; 3]>),
}

impl Shape {
    fn intern(&self, terms: &mut Terms) -> TermId {
        let mut all = |shapes: &[Shape]| shapes.iter().map(|shape| shape.intern(terms)).collect();
        let parts: Vec<TermId> = match self {
            Self::List(members) | Self::Set(members) => all(members),
            Self::Formula(triples) => all(triples.as_flattened()),
            _ => Vec::new(),
        };
        match self {
            Self::Iri(iri) => terms.iri(iri),
            Self::Blank(number) => terms.blank(["n0", "n1", "q0", "q1"][usize::from(*number)]),
            Self::Variable(number) => terms.intern(Term::Variable(&format!("v{number}"))),
            Self::Literal(lexical, datatype) => terms.literal(lexical, *datatype),
            Self::Tagged(text) => terms.tagged(text, "is"),
            Self::List(_) => terms.list(&parts),
            Self::Set(_) => terms.set(parts),
            Self::Formula(_) => terms.formula(parts.as_chunks().0.to_vec()),
        }
    }
}

fn shapes() -> impl Strategy<Value = Shape> + Clone {
    let text = "[-+.0-9eE]{0,4}|true|[a\"'\\\\\n\r\t\0é😀 #]{0,5}";
    let datatypes = select(&[XSD_STRING, XSD_INTEGER, XSD_DECIMAL, XSD_DOUBLE, XSD_BOOLEAN][..]);
    let leaf = prop_oneof![
        "(http://example[.]org/|urn:horncast:some#)(node|[a1é._~:-]{0,3})".prop_map(Shape::Iri),
        (0..4_u8).prop_map(Shape::Blank),
        (0..2_u8).prop_map(Shape::Variable),
        (text, datatypes).prop_map(|(lexical, datatype)| Shape::Literal(lexical, datatype)),
        text.prop_map(Shape::Tagged),
    ];
    leaf.prop_recursive(3, 20, 3, |inner| {
        let members = prop::collection::vec(inner.clone(), 0..3);
        prop_oneof![
            members.clone().prop_map(Shape::List),
            members.prop_map(Shape::Set),
            prop::collection::vec(prop::array::uniform3(inner), 0..3).prop_map(Shape::Formula),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn graphs_and_documents_read_back_the_same(
        shapes in prop::collection::vec(prop::array::uniform3(shapes()), 0..4),
    ) {
        let mut context = read("").1;
        let mut triples: Vec<_> =
            shapes.iter().map(|t| t.each_ref().map(|s| s.intern(&mut context.terms))).collect();
        triples.sort_by(|a, b| context.terms.compare_all(a, b));
        let quads = |triples: &[[TermId; 3]]| -> Vec<Quad> {
            triples.iter().map(|&triple| Quad { model: DEFAULT_MODEL, triple }).collect()
        };
        let mut text = written(&triples, &context);
        for _ in ["as a graph", "as a document"] {
            let document = n3::parse(&Source::new("out.n3", &text, "urn:x"), &mut context).unwrap();
            let again = graph(&document, &mut context.terms);
            let difference = compare(&quads(&triples), &quads(&again), &mut context.terms);
            prop_assert!(difference.is_empty(), "{text}");
            text = n3::print_document(&document, &context).unwrap();
        }
    }
}
