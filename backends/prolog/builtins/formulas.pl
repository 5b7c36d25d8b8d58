% Built-ins: quoted formulas.

hc_statement(formula(Triples), Subject, Predicate, Object) :-
    hc_in([Subject, Predicate, Object], Triples).

hc_formula(List, Formula) :-
    hc_all(List, hc_triple),
    sort(List, Triples),
    hc_triples(Made, Triples),
    Formula = Made.

hc_triple([_, _, _]).

% A formula and its sorted triples, in either direction. The empty formula is `true`.
hc_triples(literal(true, '<http://www.w3.org/2001/XMLSchema#boolean>'), []) :- !.
hc_triples(formula(Triples), Triples).

hc_formula_size(Formula, Size) :- hc_triples(Formula, Triples), hc_length(Triples, Size).

hc_size(Term, Size) :- ( hc_list(Term) -> hc_length(Term, Size) ; hc_formula_size(Term, Size) ).

hc_only_statement(formula([[Subject, Predicate, Object]]), Subject, Predicate, Object).

hc_single_triple(Subject, Predicate, Object, formula([[Subject, Predicate, Object]])).

hc_graph_pair(Formula, First, Others) :-
    hc_graph_list(Formula, List),
    List = [First, _|_],
    hc_graph_difference([Formula, First], Others).

hc_graph_member(formula(Triples), formula([Triple])) :- hc_in(Triple, Triples).

hc_graph_list(Formula, List) :-
    hc_triples(Formula, Triples),
    findall(formula([Triple]), hc_in(Triple, Triples), Members),
    hc_in_order(Members, unranked, List).

hc_graph_union(Formulas, Union) :-
    hc_map(Formulas, hc_triples, Lists),
    hc_flatten(Lists, Triples),
    hc_formula(Triples, Union).

hc_graph_intersection(Formulas, Intersection) :- hc_narrow_graph(shared, Formulas, Intersection).

hc_graph_difference(Formulas, Difference) :- hc_narrow_graph(own, Formulas, Difference).

hc_narrow_graph(Wanted, Formulas, Formula) :-
    hc_map(Formulas, hc_triples, [First|Others]),
    hc_fold(Others, hc_keep(Wanted), First, Kept),
    hc_formula(Kept, Formula).

% The members of a sorted list that are `shared` with another, or its `own`.
hc_keep(_, [], _, Kept) :- !, Kept = [].
hc_keep(Wanted, [Member|Members], [Other|Others], Kept) :-
    Other @< Member,
    !,
    hc_keep(Wanted, [Member|Members], Others, Kept).
hc_keep(Wanted, [Member|Members], Others, Kept) :-
    ( Others = [Member|_] -> Found = shared ; Found = own ),
    ( Found == Wanted -> Kept = [Member|More] ; Kept = More ),
    hc_keep(Wanted, Members, Others, More).

% Values is an open list of Variable-Term, which grows as the pattern's variables are met.
hc_includes(Formula, Included) :-
    hc_triples(Formula, Triples),
    hc_triples(Included, Patterns),
    hc_match_each(Patterns, Triples, _Values),
    !.

hc_isomorphic(Left, Right) :- Left == Right, !.
hc_isomorphic(Left, Right) :-
    hc_formula_size(Left, Size),
    hc_formula_size(Right, Size),
    hc_includes(Left, Right),
    hc_includes(Right, Left).

hc_not_isomorphic(Left, Right) :- \+ hc_isomorphic(Left, Right).

hc_match_each([], _, _).
hc_match_each([Pattern|Patterns], Members, Values) :-
    (   hc_substitute(Values, Pattern, Known)
    ->  hc_has(Members, Known)
    ;   hc_in(Member, Members), hc_match(Pattern, Member, Values)
    ),
    hc_match_each(Patterns, Members, Values).

hc_match(Pattern, Term, Values) :-
    hc_open(Pattern),
    !,
    ( hc_in(Pattern-Value, Values) -> Value = Term ).
hc_match([Pattern|Patterns], List, Values) :-
    !,
    List = [Term|Terms],
    hc_match(Pattern, Term, Values),
    hc_match(Patterns, Terms, Values).
hc_match(fn(Symbol, Patterns), Term, Values) :-
    !,
    Term = fn(Symbol, Arguments),
    hc_match(Patterns, Arguments, Values).
hc_match(Pattern, Term, Values) :-
    hc_compound(Pattern, Class, _, unordered, Patterns),
    !,
    hc_compound(Term, Class, _, unordered, Members),
    hc_match_each(Patterns, Members, Values),
    hc_substitute(Values, Pattern, Replaced),
    Replaced == Term.
hc_match(Term, Term, _).

hc_open(variable(_)) :- !.
hc_open(Blank) :- atom(Blank), sub_atom(Blank, 0, 3, _, '_:q').

% Fails if the pattern has a variable with no value yet.
hc_substitute(Values, Pattern, Term) :-
    (   hc_open(Pattern)
    ->  ( hc_in(Pattern-Term, Values) -> nonvar(Term) )
    ;   Pattern = fn(Symbol, Patterns)
    ->  hc_map(Patterns, hc_substitute(Values), Arguments), Term = fn(Symbol, Arguments)
    ;   hc_compound(Pattern, _, Kind, _, Patterns)
    ->  hc_map(Patterns, hc_substitute(Values), Parts), hc_rebuild(Kind, Parts, Term)
    ;   Term = Pattern
    ).

hc_rebuild(list, List, List).
hc_rebuild(set, Members, Set) :- hc_set(Members, Set).
hc_rebuild(bag, Members, Bag) :- hc_bag(Members, Bag).
hc_rebuild(formula, Triples, Formula) :- hc_formula(Triples, Formula).
