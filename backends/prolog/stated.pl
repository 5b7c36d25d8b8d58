% Storing the triples of a document. The program says where they go:
%
%   rt_stated(Subject, Predicate, Object, Row)   the first that matches counts
%   rt_list_fact(Kind, Node, Value, Row)         what the rules need to know of lists
%   rt_ranks_terms                               aggregates need the order of the terms

:- dynamic rt_stated/4, rt_list_fact/4, rt_ranks_terms/0, rt_linked/3, rt_before/3.

rt_state_all(Triples) :-
    rt_each(rt_member(Triple, Triples), rt_state(Triple)),
    rt_state_lists(Triples).

rt_state(triple(S, P, O)) :-
    (   rt_stated(S, P, O, Row)
    ->  rt_add(Row)
    ;   true
    ),
    rt_rank([S, P, O]).

%   A node is a list if it has one rdf:first and one rdf:rest, which is a list too.
rt_state_lists(Triples) :-
    \+ (rt_member(Link, Triples), rt_note_link(Link), fail),
    rt_each(rt_cell(Node, First, Rest), assertz(rt_before(Rest, Node, First))),
    rt_state_cells_before([], []),
    retractall(rt_linked(_, _, _)),
    retractall(rt_before(_, _, _)).

rt_note_link(triple(Node, Property, Target)) :-
    rt_link(_, Property, _),
    Node \== [],
    \+ rt_linked(Node, Property, Target),
    assertz(rt_linked(Node, Property, Target)).

rt_cell(Node, First, Rest) :-
    FirstLink = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#first>',
    rt_linked(Node, FirstLink, First),
    findall(Property-Target, rt_linked(Node, Property, Target), Pairs),
    sort(Pairs, [FirstLink-First, RestLink-Rest]),
    FirstLink \== RestLink.

%   List is the term of the node Rest.
rt_state_cells_before(Rest, List) :-
    rt_each(rt_before(Rest, Node, First), rt_state_cell(Node, First, Rest, List)).

rt_state_cell(Node, First, Rest, List) :-
    rt_state_list_fact(first, Node, First),
    rt_state_list_fact(rest, Node, Rest),
    (   rt_is_iri(Node)
    ->  true
    ;   rt_add(r__cells(Node, First, Rest))
    ),
    (   rt_before(Node, _, _)
    ->  rt_state_cells_before(Node, [First|List])
    ;   rt_state_list_fact(whole, Node, [First|List])
    ).

rt_state_list_fact(Kind, Node, Value) :-
    rt_each(rt_list_fact(Kind, Node, Value, Row), rt_add(Row)).

%   Ranks go on after those of the bundle's own data.
rt_rank(Terms) :-
    rt_ranks_terms,
    !,
    rt_each(rt_member(Term, Terms), rt_rank_term(Term)).
rt_rank(_).

rt_rank_term(Term) :-
    hc_appearance(Term, _),
    !.
rt_rank_term(Term) :-
    rt_next(rt_ranks, Number),
    Rank is (1 << 40) + Number,
    rt_add(hc_appearance(Term, Rank)).
