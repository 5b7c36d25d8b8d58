% Built-ins: lists, sets and bags.

hc_cons(First, Rest, [First|Rest]) :- hc_list(Rest).

hc_uncons([First|Rest], First, Rest).

hc_first([First|_], First).

hc_rest([_|Rest], Rest).

hc_last([First|Rest], Last) :- ( Rest == [] -> Last = First ; hc_last(Rest, Last) ).

hc_length(List, Length) :- hc_list(List), hc_count(List, Count), Length = Count.

hc_is_list(Term, Truth) :- hc_truth(hc_list(Term), Truth).

hc_member(List, Member) :- ( ground(Member) -> hc_has(List, Member) ; hc_in(Member, List) ).

hc_not_member(List, Term) :- hc_list(List), \+ hc_has(List, Term).

hc_member_at(List, Index, Member) :- hc_around(List, Index, _, Member, _).

hc_around(List, Index, Front, Member, Back) :-
    integer(Index), Index >= 0,
    hc_take(Index, List, Front, [Member|Back]).

hc_iterate(List, Index, Member) :- hc_numbered(List, 0, Index, Member).

hc_numbered([Member|_], Index, Index, Member).
hc_numbered([_|Rest], Position, Index, Member) :-
    Next is Position + 1,
    hc_numbered(Rest, Next, Index, Member).

hc_repeat(Term, Index) :-
    hc_whole(Term, Count),
    hc_within_limit('list-length', Count),
    hc_between(0, Count, Index).

hc_append(Front, Back, Whole) :- hc_append_all([Front, Back], Whole).

hc_append_all(Lists, Whole) :-
    hc_map(Lists, hc_length, Lengths),
    hc_fold(Lengths, hc_int_add, 0, Length),
    ( Lists = [_] -> true ; hc_within_limit('list-length', Length) ),
    hc_flatten(Lists, Whole).

hc_rests(Lists, Whole) :- hc_map(Lists, hc_rest, Rests), hc_append_all(Rests, Whole).

hc_flatten([], []).
hc_flatten([List|Lists], Whole) :-
    ( Lists == [] -> Whole = List ; hc_concat(List, Rest, Whole), hc_flatten(Lists, Rest) ).

% The fronts share no cell, so together they are as large as one list of this length.
hc_split(Whole, Front, Back) :-
    hc_length(Whole, Length),
    Cells is Length * Length // 2,
    hc_within_limit('list-length', Cells),
    hc_concat(Front, Back, Whole).

hc_remove([], _, []).
hc_remove([First|Rest], Term, Kept) :-
    ( First == Term -> Kept = Others ; Kept = [First|Others] ),
    hc_remove(Rest, Term, Others).

hc_remove_at(List, Index, Kept) :-
    hc_around(List, Index, Front, _, Back),
    hc_concat(Front, Back, Kept).

hc_remove_duplicates(List, Kept) :-
    hc_list(List),
    findall(Member-Index, hc_iterate(List, Index, Member), Pairs),
    keysort(Pairs, ByMember),
    hc_first_places(ByMember, Places),
    keysort(Places, ByPlace),
    hc_map(ByPlace, hc_pair_value, Kept).

hc_first_places([], []).
hc_first_places([Member-Index|Pairs], Places) :-
    (   Pairs = [Member-_|Rest]
    ->  hc_first_places([Member-Index|Rest], Places)
    ;   Places = [Index-Member|More], hc_first_places(Pairs, More)
    ).

hc_reverse(List, Reversed) :- hc_reversed(List, [], Reversed).

hc_set_equal(Left, Right) :- hc_set(Left, Set), hc_set(Right, Set).

hc_set_not_equal(Left, Right) :- hc_set(Left, A), hc_set(Right, B), A \== B.

hc_multiset_equal(Left, Right) :- hc_bag(Left, Bag), hc_bag(Right, Bag).

hc_multiset_not_equal(Left, Right) :- hc_bag(Left, A), hc_bag(Right, B), A \== B.

hc_set(List, Set) :- hc_list(List), sort(List, Members), Set = set(Members).

hc_bag(List, bag(Members)) :- hc_sort_all(List, Members).

hc_set_arrangement(set(Members), Length, List) :-
    integer(Length),
    hc_within_limit('list-length', Length),
    hc_count(Members, Count),
    Spare is Length - Count,
    Spare >= 0,
    hc_arrangement(Members, Spare, [], List).

hc_bag_arrangement(bag(Members), Length, List) :-
    hc_length(Members, Length),
    hc_arrangement(Members, 0, [], List).

% Each list of all the sorted Missing members, and of Spare repeats of those used before.
hc_arrangement([], 0, _, []).
hc_arrangement(Missing, Spare, Used, [Member|List]) :-
    hc_select_distinct(Missing, Member, Others),
    hc_arrangement(Others, Spare, [Member|Used], List).
hc_arrangement(Missing, Spare, Used, [Member|List]) :-
    Spare > 0,
    Fewer is Spare - 1,
    hc_in(Member, Used),
    hc_arrangement(Missing, Fewer, Used, List).

hc_select_distinct([Member|Rest], Member, Rest) :- Rest \= [Member|_].
hc_select_distinct([First|Rest], Member, [First|Others]) :-
    hc_select_distinct(Rest, Member, Others).
