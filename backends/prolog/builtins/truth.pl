% Built-ins: tests whose outcome is a boolean.

hc_is_equal(Left, Right, Truth) :- hc_ordered([(=)], Left, Right, Truth).

hc_is_not_equal(Left, Right, Truth) :- hc_ordered([(<), (>), none], Left, Right, Truth).

hc_is_less(Left, Right, Truth) :- hc_ordered([(<)], Left, Right, Truth).

hc_is_greater(Left, Right, Truth) :- hc_ordered([(>)], Left, Right, Truth).

hc_is_at_most(Left, Right, Truth) :- hc_ordered([(<), (=)], Left, Right, Truth).

hc_is_at_least(Left, Right, Truth) :- hc_ordered([(>), (=)], Left, Right, Truth).

hc_ordered(Orders, Left, Right, Truth) :-
    hc_order(Left, Right, Order),
    hc_is_member(Orders, Order, Truth).

hc_has_part(Whole, Part, Truth) :- hc_text_truth(hc_contains, Whole, Part, Truth).

hc_has_start(Whole, Part, Truth) :- hc_text_truth(hc_starts_with, Whole, Part, Truth).

hc_has_end(Whole, Part, Truth) :- hc_text_truth(hc_ends_with, Whole, Part, Truth).

hc_text_truth(Test, Whole, Part, Truth) :-
    hc_lexical(Whole, _),
    hc_lexical(Part, _),
    hc_truth(call(Test, Whole, Part), Truth).

hc_is_member(List, Term, Truth) :- hc_list(List), hc_truth(hc_has(List, Term), Truth).

hc_truth(Goal, literal(Truth, '<http://www.w3.org/2001/XMLSchema#boolean>')) :-
    ( call(Goal) -> Truth = true ; Truth = false ).
