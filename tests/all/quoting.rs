//! Quoted formulas, sets and lists as terms.

derives!(a_formula_pattern_matches_the_whole_formula, "
    :ann :says { :sky :is :blue } . :bo :says { :sky :is :grey . :sea :is :calm } .
    { ?who :says { :sky :is ?c } } => { ?who :picks ?c } .
    { ?who :says { :sea :is ?w . :sky :is ?c } } => { ?who :reports (?c ?w) } ."
    => ":ann :picks :blue . :bo :reports (:grey :calm) .");

derives!(two_triples_of_a_pattern_may_be_one, "
    :ann :says { :a :p :b } . :bo :says { :a :p :b, :c, :d } .
    { ?who :says { :a :p ?x, ?y } } => { ?who :names ?x } ."
    => ":ann :names :b .");

derives!(formulas_are_equal_up_to_order_and_renaming, "
    :ann :says { _:x :p _:y . _:y :q ?v } . :bo :says { _:m :q ?w . _:n :p _:m } . :cy :says { _:x :p _:x . _:x :q ?v } .
    { :ann :says ?f . ?other :says ?f . ?other log:notEqualTo :ann } => { :ann :agrees ?other } ."
    => ":ann :agrees :bo .");

derives!(blank_nodes_of_different_formulas_are_different, "
    :a :says { [] :p 1 } . :b :says { [] :q 2 } .
    { :a :says ?f . :b :says ?g . ?f log:includes { ?x :p 1 } . ?g log:includes { ?x :q 2 } } => { :they :share :one } .
    { :a :says ?f . ?f log:includes { [] :p ?n } } => { :a :counts ?n } ."
    => ":a :counts 1 .");

derives!(a_rule_builds_a_formula_that_equals_a_stated_one, "
    :fig :is :ripe . :note :reads { :fig :is :ripe . :fig a :Fruit } .
    { ?x :is ?y } => { :copy :reads { ?x a :Fruit . ?x :is ?y } } .
    { :note :reads ?f . :copy :reads ?f } => { :copy a :Faithful } ."
    => ":copy :reads { :fig :is :ripe . :fig a :Fruit } ; a :Faithful .");

derives!(scoped_negation_is_about_the_formula_alone, "
    :list :holds { :a a :Member } . :odd :holds 5 . :b a :Member, :Guest . :a a :Guest .
    { ?l :holds ?f . ?g a :Guest . ?f log:notIncludes { ?g a :Member } } => { ?l :lacks ?g } ."
    => ":list :lacks :b .");

derives!(a_recursion_may_negate_within_a_formula, "
    :map :closes { :b :to :c } . :a :to :b . :b :to :c, :d . :a a :Seen .
    { ?x a :Seen ; :to ?y . :map :closes ?f . ?f log:notIncludes { ?x :to ?y } } => { ?y a :Seen } ."
    => ":b a :Seen . :d a :Seen .");

derives!(sets_have_no_order_and_no_repeats, "
    :a :has {$ 1, 2 $} . :b :has {$ 2, 1, 2 $} . :c :has {$ 1, 3 $} .
    { :a :has ?s . ?x :has ?s } => { ?x :like :a } .
    { :c :has {$ 3, ?n $} } => { :c :also ?n } ."
    => ":a :like :a . :b :like :a . :c :also 1 .");

derives!(a_list_is_its_chain, "
    :a :items (1 2) . :b :items [ rdf:first 1 ; rdf:rest [ rdf:first 2 ; rdf:rest rdf:nil ] ] .
    { :a :items ?l . :b :items ?l } => { :lists :are :equal } .
    { :a :items [ rdf:rest [ rdf:first ?second ] ] } => { :a :second ?second } .
    { :b :items (?first ?any) } => { :b :first ?first } ."
    => ":lists :are :equal . :a :second 2 . :b :first 1 .");

derives!(a_chain_of_named_nodes_is_a_list, "
    :a :items :n1 . :n1 rdf:first 4 ; rdf:rest :n2 . :n2 rdf:first 5 ; rdf:rest rdf:nil .
    { :a :items ?l . ?l math:sum ?t } => { :a :total ?t } .
    { :a :items (?x ?y) } => { :a :last ?y } ."
    => ":a :total 9 ; :last 5 .");

derives!(computed_and_derived_lists_have_cells, "
    :a :left (1) ; :right (2 3) .
    { :a :left ?l ; :right ?r . (?l ?r) list:append ?all . ?all rdf:rest [ rdf:first ?x ] } => { :a :middle ?x } .
    { :a :middle ?x } => { :a :pair (:tag ?x) } .
    { ?cell rdf:first :tag ; rdf:rest ?more } => { :a :after ?more } ."
    => ":a :middle 2 ; :pair (:tag 2) ; :after (2) .");

derives!(a_cyclic_chain_is_no_list, "
    :a :items _:ring . _:ring rdf:first 1 ; rdf:rest _:ring .
    { :a :items ?l . ?l list:length ?n } => { :a :length ?n } .
    { :a :items [ rdf:rest [ rdf:first ?x ] ] } => { :a :second ?x } ."
    => ":a :second 1 .");
