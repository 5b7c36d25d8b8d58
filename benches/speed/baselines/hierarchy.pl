:- ensure_loaded(facts_and_output).
:- table inside/2.

inside(Thing, Large) :- ( located(Thing, Small) ; inside(Thing, Small) ), within(Small, Large).

main :- load_facts, print_all(located, inside).
