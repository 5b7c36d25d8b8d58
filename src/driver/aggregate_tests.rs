//! Aggregates that no front end makes yet, on every engine.

use super::Session;
use crate::analysis::Feature;
use crate::diagnostics::Span;
use crate::logic::AggregateFunction::{self, *};
use crate::logic::{Aggregate, AggregateOutput, Literal, Pattern, Terms};
use crate::syntax::{Source, Syntax, parse, term_text};
use crate::{Context, Engine, ErrorKind, Optimisation, RunOptions, Theory, targets};

const DATA: &str = r#"
    @prefix : <urn:x:> . @prefix log: <http://www.w3.org/2000/10/swap/log#> .
    @prefix math: <http://www.w3.org/2000/10/swap/math#> .
    :ann a :Person ; :likes "tea", "it's", 07, :jam . :bob a :Person ; :likes (1) . :cy a :Person .
    :o1 :by :ann ; :in 1 ; :cost 5 .   :o2 :by :ann ; :in 1 ; :cost 5 .
    :o3 :by :ann ; :in 2 ; :cost 2 .   :o4 :by :bob ; :in 2 ; :cost 1.0 .
    :o5 :by :bob ; :in 2 ; :cost 1 .   :o6 :by :bob ; :in 2 ; :cost "4" .
    :o7 :by :dan ; :in 3 ; :cost 9 .   :o8 :by :dan ; :in 3 ; :cost :nothing .
    :m :reads 1e16, 1e0, -1e16, 30 .   :n :reads 2e0, 2 .
    { ?o :twice ?t } <= { ?o :cost ?v . (?v 2) math:product ?t } .
"#;

struct Case {
    /// The premises beside the aggregate.
    around: &'static str,
    groups: &'static str,
    body: &'static str,
    /// Each function, whether it is distinct, and its value.
    outputs: Vec<(AggregateFunction, bool, &'static str)>,
    shown: &'static str,
    /// A list of `shown` and the results, for each time that the premises hold.
    expected: &'static [&'static str],
}

fn cases() -> Vec<Case> {
    let of_v = |distinct, functions: &[AggregateFunction]| -> Vec<_> {
        functions.iter().map(|function| (function.clone(), distinct, "?v")).collect()
    };
    let numeric = [Count, Sum, Minimum, Maximum, Average];
    let joined = || Concatenation("'|".to_owned());
    let by_buyer = |outputs, expected| {
        let body = "?o :by ?p ; :cost ?v";
        Case { around: "", groups: "?p", body, outputs, shown: "?p", expected }
    };
    let by_person = |outputs, expected| Case {
        around: "?p a :Person .",
        groups: "",
        ..by_buyer(outputs, expected)
    };
    let counted = || of_v(false, &[Count]);
    vec![
        by_buyer(counted(), &["(:ann 3)", "(:bob 3)", "(:dan 2)"]),
        by_buyer(of_v(false, &numeric), &["(:ann 3 12 2 5 4)", "(:bob 3 6.0 1 \"4\" 2.0)"]),
        by_buyer(of_v(true, &numeric), &["(:ann 2 7 2 5 3.5)", "(:bob 3 6.0 1 \"4\" 2.0)"]),
        by_buyer(
            vec![(Count, true, "?v"), (Count, true, "(?v ?o)"), (Sum, false, "10")],
            &["(:ann 2 3 30)", "(:bob 3 3 30)", "(:dan 2 2 20)"],
        ),
        by_buyer(
            vec![(Sample, false, "?o"), (joined(), false, "?v"), (joined(), true, "?v")],
            &[
                r#"(:ann :o1 "5'|5'|2" "5'|2")"#,
                r#"(:bob :o4 "1'|1'|4" "1'|1'|4")"#,
                r#"(:dan :o7 "9'|urn:x:nothing" "9'|urn:x:nothing")"#,
            ],
        ),
        by_buyer(Vec::new(), &["(:ann)", "(:bob)", "(:dan)"]),
        // An empty group exists only where there are no group variables.
        by_person(of_v(false, &[Count, Sum]), &["(:ann 3 12)", "(:bob 3 6.0)", "(:cy 0 0)"]),
        by_person(of_v(false, &[Average]), &["(:ann 4)", "(:bob 2.0)"]),
        by_person(of_v(false, &[Minimum]), &["(:ann 2)", "(:bob 1)"]),
        by_person(of_v(false, &[Sample]), &["(:ann 5)", "(:bob 1)"]),
        Case { groups: "?p", ..by_person(counted(), &["(:ann 3)", "(:bob 3)"]) },
        Case {
            body: "?p :likes ?v",
            ..by_person(
                of_v(false, &[joined()]),
                &[r#"(:ann "tea'|it's'|7'|urn:x:jam")"#, r#"(:cy "")"#],
            )
        },
        Case {
            groups: "?p ?w",
            body: "?o :by ?p ; :in ?w ; :cost ?v",
            shown: "?p ?w",
            ..by_buyer(of_v(false, &[Sum]), &["(:ann 1 10)", "(:ann 2 2)", "(:bob 2 6.0)"])
        },
        Case {
            groups: "?w",
            body: "?o :by ?p ; :in ?v, ?w",
            shown: "?p ?w",
            ..by_person(counted(), &["(:ann 1 2)", "(:ann 2 1)", "(:bob 2 3)"])
        },
        Case {
            body: "?o :by ?p ; :twice ?v . ?v math:greaterThan 2 . ?N log:notIncludes { ?o :in 3 }",
            ..by_buyer(of_v(false, &[Sum]), &["(:ann 24)", "(:bob 8)"])
        },
        // A group variable that a recursion binds, and a result that is bound.
        Case {
            around: ":chain :has ?w . :o3 :in ?r0 .",
            groups: "?w",
            body: "?w math:greaterThan 0 . ?o :in ?w ; :cost ?v",
            shown: "?w",
            ..by_buyer(counted(), &["(1 2)", "(3 2)"])
        },
        // Bodies whose outcome the compiler knows.
        Case {
            body: "?p :likes ?v . 1 log:equalTo 2",
            ..by_person(of_v(false, &[Count, Sum]), &["(:ann 0 0)", "(:bob 0 0)", "(:cy 0 0)"])
        },
        Case { body: "?p :likes ?v . 1 log:equalTo 2", ..by_buyer(counted(), &[]) },
        Case {
            body: "?p log:equalTo ?p",
            ..by_person(vec![(Sample, false, "?p")], &["(:ann :ann)", "(:bob :bob)", "(:cy :cy)"])
        },
    ]
}

/// Its results depend on the order of appearance.
fn with_doubles() -> Case {
    Case {
        around: "",
        groups: "?p",
        body: "?p :reads ?v",
        outputs: [Sum, Maximum, Average].map(|function| (function, false, "?v")).into(),
        shown: "?p",
        expected: &["(:m 3.0e1 1e16 7.5e0)", "(:n 4.0e0 2 2.0e0)"],
    }
}

impl Case {
    /// A rule with a collection that has the patterns of the aggregate.
    fn text(&self) -> String {
        let Self { around, groups, body, shown, .. } = self;
        let values: Vec<_> = self.outputs.iter().map(|output| output.2).collect();
        let results: Vec<_> = (0..values.len()).map(|number| format!("?r{number}")).collect();
        let (values, results) = (values.join(" "), results.join(" "));
        format!(
            "{DATA} :chain :has 1 .
            {{ :chain :has ?n . ?n math:lessThan 3 . (?n 1) math:sum ?m }} => {{ :chain :has ?m }} .
            {{ {around} (({values}) {{ {body} }} (({groups}) ({results}))) log:collectAllIn ?S }}
                => {{ :answer :is ({shown} {results}) }} ."
        )
    }

    fn rewrite(&self, literal: &mut Literal, terms: &Terms) {
        let Literal::Collect(collect) = literal else { return };
        let members = |list: &Pattern| list.list_members(terms).unwrap();
        let [groups, results] = &members(&collect.result)[..] else { panic!() };
        let patterns = members(&collect.template).into_iter().zip(members(results));
        let outputs = patterns.zip(self.outputs.clone()).map(|((value, result), output)| {
            let (function, distinct, _) = output;
            AggregateOutput { function, value, distinct, result, span: Span::NONE }
        });
        *literal = Literal::Aggregate(Box::new(Aggregate {
            body: collect.body.clone(),
            groups: members(groups),
            outputs: outputs.collect(),
            replaces_list: false,
        }));
    }

    fn answers(&self, options: &RunOptions) -> crate::Result<Vec<String>> {
        let (mut theory, context) = (Theory::default(), &mut Context::default());
        let source = Source::new("case.n3", self.text(), "urn:base");
        theory.add(parse(Syntax::N3, &source, context)?, context);
        let mut session = Session::new(&theory, options, context)?;
        let rule = session.normaliser.unit.program.clauses.last_mut().unwrap();
        rule.body.iter_mut().for_each(|literal| self.rewrite(literal, &context.terms));
        assert!(rule.body.iter().any(|literal| matches!(literal, Literal::Aggregate(_))));
        let (triples, is) = (session.run(context)?.triples, context.terms.iri("urn:x:is"));
        let answers = triples.iter().filter(|quad| quad.triple[1] == is);
        let mut answers: Vec<_> = answers.map(|quad| term_text(quad.triple[2], context)).collect();
        answers.sort();
        Ok(answers)
    }
}

fn gives_the_expected_answers(engine: Engine) {
    for without in [Vec::new(), Optimisation::all().to_vec()] {
        let options = &RunOptions { engine, without, ..RunOptions::default() };
        for (number, case) in cases().iter().enumerate() {
            assert_eq!(case.answers(options).unwrap(), case.expected, "case {number}");
        }
        match (engine, with_doubles().answers(options)) {
            (Engine::Souffle, found) => assert_eq!(found.unwrap_err().kind, ErrorKind::Unsupported),
            (_, found) => assert_eq!(found.unwrap(), with_doubles().expected),
        }
    }
}

macro_rules! on_each {
    ($($test:ident $engine:ident),*) => {
        $(#[test]
        fn $test() {
            gives_the_expected_answers(Engine::$engine);
        })*

        #[test]
        fn each_engine_with_aggregates_is_tested() {
            let able = targets::rule_engines()
                .filter(|engine| engine.features().contains(&Feature::Aggregation));
            let able: Vec<Engine> = able.map(|engine| engine.profile().engine).collect();
            assert_eq!(able, [$(Engine::$engine),*]);
        }
    };
}

on_each!(embedded Embedded, needs_swi Swi, needs_xsb Xsb, needs_souffle Souffle);
