% Storing the triples of a document. A blank node that heads a well-formed chain of rdf:first and
% rdf:rest becomes a list. The program says where triples go:
%
%   rt_stated(Subject, Predicate, Object, Row)   the first that matches counts
%   rt_ranks_terms                               aggregates need the order of the terms

:- dynamic rt_stated/4, rt_ranks_terms/0, rt_linked/3.

rt_state_all(Triples) :-
    \+ (rt_member(Link, Triples), rt_note_link(Link), fail),
    rt_next(rt_links, Links),
    rt_each(rt_member(Triple, Triples), rt_state(Triple, Links)),
    retractall(rt_linked(_, _, _)).

rt_note_link(triple(Node, Property, Target)) :-
    rt_link(_, Property, _),
    \+ rt_is_iri(Node),
    \+ rt_linked(Node, Property, Target),
    assertz(rt_linked(Node, Property, Target)),
    rt_next(rt_links, _).

rt_state(triple(S, P, O), Links) :-
    rt_stated(Subject, P, Object, Row),
    !,
    rt_folded(S, Links, 0, Subject),
    rt_folded(O, Links, 0, Object),
    rt_add(Row),
    rt_rank([Subject, P, Object]).
rt_state(triple(S, P, O), Links) :-
    rt_ranks_terms,
    !,
    rt_folded(S, Links, 0, Subject),
    rt_folded(O, Links, 0, Object),
    rt_rank([Subject, P, Object]).
rt_state(_, _).

rt_folded(Node, Links, Depth, List) :-
    atom(Node),
    rt_linked(Node, _, _),
    rt_chain(Node, Links, Members),
    !,
    hc_limit('term-depth', Most),
    (   Depth < Most
    ->  Deeper is Depth + 1,
        rt_all_folded(Members, Links, Deeper, List)
    ;   throw(horncast(input, 'a list contains itself, or lists are nested too deeply'))
    ).
rt_folded(Term, _, _, Term).

rt_all_folded([], _, _, []).
rt_all_folded([Member|Members], Links, Depth, [Folded|List]) :-
    rt_folded(Member, Links, Depth, Folded),
    rt_all_folded(Members, Links, Depth, List).

%   A chain that is longer than the number of links has come back to itself.
rt_chain([], _, []) :- !.
rt_chain(Node, Links, [First|Members]) :-
    Links > 0,
    findall(Property-Target, rt_linked(Node, Property, Target), Pairs),
    sort(Pairs, [FirstLink-First, RestLink-Rest]),
    FirstLink \== RestLink,
    Fewer is Links - 1,
    rt_chain(Rest, Fewer, Members).

%   Ranks go on after those of the bundle's own data.
rt_rank(Terms) :-
    rt_ranks_terms,
    !,
    rt_each(rt_member(Term, Terms), rt_rank_term(Term)).
rt_rank(_).

rt_rank_term([First|Rest]) :-
    !,
    rt_rank([First|Rest]).
rt_rank_term(Term) :-
    hc_appearance(Term, _),
    !.
rt_rank_term(Term) :-
    rt_next(rt_ranks, Number),
    Rank is (1 << 40) + Number,
    rt_add(hc_appearance(Term, Rank)).
