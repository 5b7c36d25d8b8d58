:- ensure_loaded(facts_and_output).
:- table connects/2.

connects(From, To) :- connects(From, Stop), flight(Stop, To).
connects(From, To) :- flight(From, To).

main :- load_facts, print_all(connects, connects).
