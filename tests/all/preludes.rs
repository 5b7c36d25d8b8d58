//! The built-in rule libraries.

use crate::support::{Ran, Scratch, example, rows};

fn command(scratch: &Scratch, verb: &str, prelude: &str, engine: &str, more: &[&str]) -> Ran {
    let arguments = [verb, "in.n3", "--prelude", prelude, "--engine", engine, "--timeout", "120"];
    scratch.horncast(&[&arguments, more].concat())
}

fn run(prelude: &str, engine: &str, input: &str, more: &[&str]) -> Ran {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", input);
    command(&scratch, "run", prelude, engine, &[&["--format", "nt"], more].concat())
}

fn prove(prelude: &str, engine: &str, input: &str, goal: &str) -> Ran {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", input);
    scratch.write_prefixed("goal.n3", goal);
    command(&scratch, "prove", prelude, engine, &["--goal", "goal.n3"])
}

/// N-Triples with only the local names of the IRIs, sorted.
fn short(triples: &str) -> Vec<String> {
    let name =
        |term: &str| term.rsplit(['/', '#']).next().unwrap().trim_end_matches('>').to_owned();
    let triple = |line: &str| line.split(' ').take(3).map(name).collect::<Vec<_>>().join(" ");
    rows(&triples.lines().map(triple).collect::<Vec<_>>().join("\n"))
}

/// The things that are derived to be in a class.
fn members(class: &str, ran: Ran) -> String {
    let (triples, end) = (short(&ran.succeeds()), format!(" type {class}"));
    triples.iter().filter_map(|triple| triple.strip_suffix(&end)).collect::<Vec<_>>().join(" ")
}

on_engines!(rdfs_has_hierarchies_containers_and_values, |engine| {
    let input = ":Pear rdfs:subClassOf :Fruit . :Fruit rdfs:subClassOf :Food .
        :peels rdfs:subPropertyOf :handles ; rdfs:range :Pear . :handles rdfs:domain :Cook .
        :al :peels :p . :basket rdf:_12 :p . :p :grams \"0150\"^^xsd:short .";
    let goal = ":p a :Food , rdfs:Resource . :al a :Cook ; :handles :p . :basket rdfs:member :p .
        :p :grams 150.0 , [ a xsd:unsignedByte , rdfs:Literal ] . rdf:_99 a rdf:Property .";
    prove("rdfs", engine, input, goal).succeeds();
    assert_eq!(prove("rdfs", engine, input, ":p :grams [ a xsd:byte ] .").status, 1);
});

on_engines!(owl_lite_minus_derives_exactly_its_consequences, |engine| {
    let input = ":in a owl:TransitiveProperty ; owl:inverseOf :has . :a :in :b . :b :in :c .
        :Box owl:equivalentClass [ owl:onProperty :has ; owl:allValuesFrom :Small ] . :b a :Box .";
    let mut derived = short(&run("owl-lite-minus", engine, input, &[]).succeeds());
    derived.retain(|triple| !triple.contains("_:"));
    assert_eq!(derived, ["a in c", "a type Small", "b has a", "c has a", "c has b"]);
});

on_engines!(owl_pd_merges_by_an_inverse_functional_value, |engine| {
    let input = ":isbn a owl:InverseFunctionalProperty .
        [] :isbn \"1\" ; :title \"Moss\" . [] :isbn \"1\" ; :pages 90 . [] :isbn \"2\" ; :pages 7 .";
    prove("owl-pd", engine, input, "[] :title \"Moss\" ; :pages 90 .").succeeds();
    assert_eq!(prove("owl-pd", engine, input, "[] :title \"Moss\" ; :pages 7 .").status, 1);
});

const LISTS: &str = "
    :Prize owl:intersectionOf ( :Red :Ripe :Large ) . :Red owl:unionOf ( :Crimson :Scarlet ) .
    :Large owl:oneOf ( :x :y ) . :x a :Crimson , :Ripe . :y a :Ripe .
    :grownBy owl:propertyChainAxiom ( :on :in :of ) . :x :on :t . :t :in :f . :f :of :al . :y :on :u .
    :Plot owl:hasKey _:key . _:key rdf:first :row ; rdf:rest :keyEnd . :keyEnd rdf:first :column ; rdf:rest rdf:nil .
    :p a :Plot ; :row 1 ; :column 2 . :q a :Plot ; :row 1.0 ; :column 2 . :r a :Plot ; :row 1 ; :column 3 .
    :Plot rdfs:subClassOf [ owl:onProperty :crop ; owl:maxCardinality \"1\"^^xsd:nonNegativeInteger ] .
    :p :crop :maize . :q :crop :corn . :r :crop :rye .";

on_engines!(owl2_rl_walks_lists_and_counts_by_value, |engine| {
    let mut derived = short(&run("owl2-rl", engine, LISTS, &[]).succeeds());
    derived.retain(|triple| {
        ["type Prize", "grownBy", "sameAs"].iter().any(|part| triple.contains(part))
    });
    let equalities = ["corn sameAs maize", "maize sameAs corn", "p sameAs q", "q sameAs p"];
    assert_eq!(derived, [&equalities[..], &["x grownBy al", "x type Prize"]].concat());
});

#[test]
fn each_inconsistency_names_its_rule() {
    for (rule, input) in [
        ("eq-diff1", ":a owl:sameAs :b ; owl:differentFrom :b ."),
        ("eq-diff2", "[] a owl:AllDifferent ; owl:members ( :a :b :c ) . :c owl:sameAs :a ."),
        ("eq-diff3", "[] a owl:AllDifferent ; owl:distinctMembers ( :a :b :a ) ."),
        ("prp-irp", ":p a owl:IrreflexiveProperty . :a :p :a ."),
        ("prp-asyp", ":p a owl:AsymmetricProperty . :a :p :b . :b :p :a ."),
        ("prp-pdw", ":p owl:propertyDisjointWith :q . :a :p :b ; :q :b ."),
        (
            "prp-adp",
            "[] a owl:AllDisjointProperties ; owl:members ( :p :q :r ) . :a :p :b ; :r :b .",
        ),
        (
            "prp-npa2",
            "[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 . :a :p 01 .",
        ),
        ("cls-nothing2", ":C rdfs:subClassOf owl:Nothing . :a a :C ."),
        ("cls-com", ":C owl:complementOf :D . :a a :C , :D ."),
        ("cls-maxc1", ":a a [ owl:maxCardinality 0 ; owl:onProperty :p ] ; :p :b ."),
        ("cax-adc", "[] a owl:AllDisjointClasses ; owl:members ( :C :D :E ) . :a a :D , :E ."),
        ("dt-diff", ":p a owl:FunctionalProperty . :a :p 1 , 2 ."),
        ("dt-not-type", ":p rdfs:range xsd:byte . :a :p 300 ."),
        ("dt-not-type", ":a :p \"yes\"^^xsd:boolean ."),
    ] {
        run("owl2-rl", "embedded", input, &[]).fails(7, &[&format!("rule {rule} ")]);
    }
    let consistent = "[] a owl:AllDifferent ; owl:members ( :a :b :c ) . :a owl:sameAs :d .
        [] a owl:AllDisjointClasses ; owl:members ( :C :D ) . :a a :C . :b a :D .
        :p a owl:FunctionalProperty ; rdfs:range xsd:byte . :a :p 1 , 1.0 .";
    run("owl2-rl", "embedded", consistent, &[]).succeeds();
}

on_engines!(a_clash_shows_its_triples, |engine| {
    let input = ":Cat owl:disjointWith :Dog . :Pup rdfs:subClassOf :Dog . :rex a :Cat , :Pup .";
    let fragments = ["rule cax-dw", ":Cat owl:disjointWith :Dog", ":rex rdf:type :Dog"];
    assert_eq!(run("owl2-rl", engine, input, &[]).fails(7, &fragments).stdout, "");
});

const IDLE: &str = "
    :Cook rdfs:subClassOf :Staff . :bakes rdfs:subPropertyOf :makes . :Idle rdfs:subClassOf :Free .
    :al a :Cook ; :bakes :pie . :bo a :Cook . :cy a :Cook ; :fries :egg . :di a :Staff .
    { ?x a :Staff . ?all log:notIncludes { ?x :makes ?y } } => { ?x a :Idle } .
    { ?x a :Staff . ?all log:notIncludes { ?x a :Free } } => { ?x a :Busy } .";

on_engines!(negation_sees_all_that_a_prelude_derives, |engine| {
    let schema_rule =
        ":fries :heats true . { ?p :heats true } => { ?p rdfs:subPropertyOf :makes } .";
    for (prelude, more, busy) in [
        ("rdfs", "", "al"),
        ("owl2-rl", "", "al"),
        ("rdfs", schema_rule, "al cy"),
        ("owl2-rl", schema_rule, "al cy"),
        ("owl2-rl", ":bo owl:sameAs :al . :fries owl:sameAs :bakes .", "al bo cy"),
        ("owl-pd", ":id a owl:InverseFunctionalProperty . :di :id 1 . :al :id 1 .", "al di"),
    ] {
        let ran = run(prelude, engine, &format!("{IDLE} {more}"), &[]);
        assert_eq!(members("Busy", ran), busy, "{prelude} {more}");
    }
});

on_engines!(a_cycle_through_the_schema_is_refused, [embedded, needs_souffle], |engine| {
    for prelude in ["rdfs", "owl2-rl"] {
        let input = format!("{IDLE} :Busy rdfs:subClassOf :Free .");
        run(prelude, engine, &input, &[]).fails(4, &["cycle", "in.n3"]);
    }
});

on_engines!(equality_spreads_through_chains_and_keys_alike, |engine| {
    let mut input = ":id a owl:InverseFunctionalProperty . :k0 owl:sameAs :c0 .".to_owned();
    input += ":k5 a :Marked . :other :id 2 . :box :holds :c3 .";
    (0..12).for_each(|n| input += &format!(":k{n} :id 1 . :c{n} owl:sameAs :c{} .", n + 1));
    let derived = short(&run("owl2-rl", engine, &input, &[]).succeeds());
    let count = |part: &str| derived.iter().filter(|triple| triple.contains(part)).count();
    assert_eq!([" sameAs ", "Marked", "holds", "other"].map(count), [25 * 24 - 13, 24, 24, 0]);
    assert_eq!(derived, short(&run("owl2-rl", engine, &input, &["--without", "all"]).succeeds()));
});

#[test]
fn trivia_are_printed_only_on_request() {
    let input = ":C a owl:Class ; rdfs:subClassOf :D . :a a :C ; :p \"text\" .";
    let ran = run("owl2-rl", "embedded", input, &[]);
    assert_eq!((short(&ran.stdout), &*ran.stderr), (vec!["a type D".to_owned()], ""));
    let all = short(&run("owl2-rl", "embedded", input, &["--keep-trivia"]).succeeds());
    for triple in ["a sameAs a", "a type Thing", "C subClassOf C", "label type AnnotationProperty"]
    {
        assert!(all.contains(&triple.to_owned()), "{triple}");
    }
}

const MODELS: &str = "
    rdfs := \"http://www.w3.org/2000/01/rdf-schema#\". owl := \"http://www.w3.org/2002/07/owl#\".
    rdf := \"http://www.w3.org/1999/02/22-rdf-syntax-ns#\".
    @farm { pig[rdfs:subClassOf -> animal; owl:disjointWith -> hen]. babe[rdf:type -> pig]. }
    @fable { pig[owl:disjointWith -> hen]. odd[rdf:type -> pig; rdf:type -> hen]. }
    shelf[has -> farm].";

on_engines!(each_prelude_is_a_parameterised_model, |engine| {
    let scratch = Scratch::new();
    scratch.write("in.triple", MODELS);
    let ask = |question: &str| {
        scratch.horncast(&["run", "in.triple", "--engine", engine, "--ask", question])
    };
    for model in ["rdfschema", "owl_lite-", "owl_lite_minus", "owl_pd", "owl2_rl"] {
        let answer = ask(&format!("FORALL X <- X[rdf:type -> animal]@{model}(farm).")).succeeds();
        assert_eq!(answer.trim(), "X = babe", "{model}");
    }
    let found = ask("FORALL X, M <- shelf[has -> M] AND X[rdf:type -> animal]@owl_lite-(M).");
    assert_eq!(found.succeeds().trim(), "X = babe, M = farm");
    ask("FORALL X <- X[rdf:type -> hen]@owl2_rl(fable).").fails(7, &["rule cax-dw", "odd"]);
});

#[test]
fn a_program_may_print_or_define_a_prelude_model() {
    let scratch = Scratch::new();
    let print = |text: &str| {
        scratch.write("in.triple", text);
        short(
            &scratch
                .horncast(&["run", "in.triple", "--from-model", "owl2_rl(farm)", "--format", "nt"])
                .succeeds(),
        )
    };
    assert_eq!(
        print(MODELS),
        ["babe type animal", "babe type pig", "pig disjointWith hen", "pig subClassOf animal"]
    );
    let own = "FORALL M @owl2_rl(M) { FORALL X X[is -> seen] <- X[rdf:type -> pig]@M. }";
    assert_eq!(print(&format!("{MODELS} {own}")), ["babe is seen"]);
}

on_engines!(the_orchard_example_runs, |engine| {
    let [data, rule] = ["owl/orchard.ttl", "owl/unpollinated.n3"].map(example);
    let ask = |query| {
        let options = ["--prelude", "owl2-rl", "--format", "csv", "--engine", engine];
        let arguments = [&["run", &data, &rule, "--query", query][..], &options].concat();
        Scratch::new()
            .horncast(&arguments)
            .succeeds()
            .replace("http://example.org/orchard#", "")
            .replace("\r\n", " ")
    };
    let [harvest, unpollinated] = ["owl/harvest.rq", "owl/unpollinated.rq"].map(example);
    assert_eq!(ask(&harvest), "tree,kilograms pickedOnMonday,48 t1,48 t2,31.5 t3, ");
    assert_eq!(ask(&unpollinated), "tree t3 ");
});

on_engines!(negation_runs_beside_the_property_view, |engine| {
    let input =
        ":book :by [ a rdf:Bag ; rdf:_1 :al ; rdf:_2 :bo ] . :al a :Writer . :cy a :Writer .
        { ?x a :Writer . ?all log:notIncludes { ?work :by ?x } } => { ?x a :Unpublished } .";
    assert_eq!(members("Unpublished", run("metalog-properties", engine, input, &[])), "cy");
});

on_engines!(
    a_bundle_reads_the_values_of_new_data,
    [needs_swi, needs_xsb, needs_souffle],
    |engine| {
        let scratch = Scratch::new();
        let schema = ":id a owl:InverseFunctionalProperty ; rdfs:range xsd:byte .";
        scratch.write_prefixed("in.n3", &format!("{schema} :a :id 1 ."));
        scratch
            .horncast(&["compile", "in.n3", "--prelude", "owl2-rl", "--to", engine, "-o", "b"])
            .succeeds();
        let run_on = |data: &str| {
            scratch.write_prefixed("new.ttl", &format!("{schema} {data}"));
            scratch.horncast(&["facts", "b", "new.ttl"]).succeeds();
            Ran::from(std::process::Command::new(scratch.path().join("b/run.sh")).output().unwrap())
        };
        let ran = run_on(":b :id 7 . :c :id 7.0 . :d :id 8 .");
        assert_eq!(ran.stderr, "");
        let derived = short(&ran.succeeds());
        let same: Vec<_> = derived.iter().filter(|triple| triple.contains("sameAs")).collect();
        assert_eq!(same, ["b sameAs c", "c sameAs b"]);
        run_on(":b :id 700 .").fails(7, &["dt-not-type"]);
    }
);

#[test]
fn a_converted_prelude_derives_the_same() {
    let scratch = Scratch::new();
    scratch.write_prefixed("in.n3", ":Cat rdfs:subClassOf :Pet . :tom a :Cat .");
    let arguments = ["convert", "in.n3", "--prelude", "owl-lite-minus", "--to", "triple"];
    scratch.write("all.triple", scratch.horncast(&arguments).succeeds());
    let derived = scratch.horncast(&["run", "all.triple", "--format", "nt"]).succeeds();
    assert_eq!(short(&derived), ["tom type Pet"]);
}
