:- ensure_loaded(facts_and_output).
:- table shops_at/2, replaces/2, hands_to/2.

shops_at(Customer, Store) :- buyer(Order, Customer), store(Order, Store).
replaces(New, Old) :- amends(New, Old).
replaces(New, Oldest) :- replaces(New, Old), amends(Old, Oldest).
hands_to(Giver, Taker) :- amends(New, Old), buyer(Old, Giver), buyer(New, Taker).
freight(Order, note(Order)) :- weight(Order, Weight), Weight >= 60.
fee(note(Order), Fee) :- weight(Order, Weight), Weight >= 60, Fee is Weight * 15.

main :-
    load_facts,
    forall(member(Name, [shops_at, replaces, hands_to, freight, fee]), print_all(Name, Name)),
    print_all(contact, buyer).
