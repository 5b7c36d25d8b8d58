% Built-ins: quoted formulas.

hc_statement(formula(Triples), Subject, Predicate, Object) :-
    hc_in([Subject, Predicate, Object], Triples).

hc_formula(List, Formula) :-
    hc_all(List, hc_triple),
    sort(List, Triples),
    Formula = formula(Triples).

hc_triple([_, _, _]).

hc_triples(formula(Triples), Triples).

hc_formula_size(formula(Triples), Size) :- hc_length(Triples, Size).

hc_graph_member(formula(Triples), formula([Triple])) :- hc_in(Triple, Triples).

hc_graph_list(formula(Triples), List) :-
    findall(formula([Triple]), hc_in(Triple, Triples), Members),
    hc_in_order(Members, unranked, List).

hc_graph_union(Formulas, Union) :-
    hc_map(Formulas, hc_triples, Lists),
    hc_flatten(Lists, Triples),
    hc_formula(Triples, Union).

hc_graph_intersection(Formulas, formula(Kept)) :-
    hc_map(Formulas, hc_triples, [First|Others]),
    hc_fold(Others, hc_keep(shared), First, Kept).

hc_graph_difference(Formulas, formula(Kept)) :-
    hc_map(Formulas, hc_triples, [First|Others]),
    hc_fold(Others, hc_keep(own), First, Kept).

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
hc_includes(formula(Triples), formula(Patterns)) :-
    hc_match_each(Patterns, Triples, _Values),
    !.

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
