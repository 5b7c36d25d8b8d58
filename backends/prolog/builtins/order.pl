% Built-ins: the order of collected and sorted lists.

hc_in_order(Terms, Ranks, Sorted) :-
    hc_map(Terms, hc_keyed(Ranks), Pairs),
    keysort(Pairs, SortedPairs),
    hc_map(SortedPairs, hc_pair_value, Sorted).

hc_keyed(Ranks, Term, Key-Term) :- hc_order_key(Ranks, Term, Key).

% Leaves by first appearance in the data (if Ranks is `ranked`), then integers by value, other
% leaves by text, lists, function terms, sets, bags and formulas.
hc_order_key(Ranks, Term, Key) :-
    (   hc_compound(Term, Class, _, Order, Parts)
    ->  hc_map(Parts, hc_order_key(Ranks), Keys),
        ( Order == ordered -> Key = Class-Keys ; hc_sort_all(Keys, Sorted), Key = Class-Sorted )
    ;   Ranks == ranked, hc_appearance(Term, Rank)
    ->  Key = 0-Rank
    ;   hc_integer_key(Term, IntegerKey)
    ->  Key = 1-IntegerKey
    ;   hc_leaf(Term, Text, Kind, Detail),
        hc_text_key(Text, TextKey),
        Key = 2-[TextKey, Kind, Detail]
    ).

hc_compound([], 3, list, ordered, []).
hc_compound([First|Rest], 3, list, ordered, [First|Rest]).
hc_compound(fn(Symbol, Arguments), 4, fn, ordered, [Symbol|Arguments]).
hc_compound(set(Members), 5, set, unordered, Members).
hc_compound(bag(Members), 6, bag, unordered, Members).
hc_compound(formula(Triples), 7, formula, unordered, Triples).

hc_leaf(literal(Text, lang(Tag)), Text, 3, Tag) :- !.
hc_leaf(literal(Text, Datatype), Text, 2, Iri) :- !, hc_iri_atom(Datatype, Iri).
hc_leaf(variable(Name), Name, 4, '') :- !.
hc_leaf(Term, Iri, 0, '') :- hc_iri_atom(Term, Iri), !.
hc_leaf(Blank, Label, 1, '') :- atom_concat('_:', Label, Blank), !.

% Numbers by value, other leaves by text, lists member by member, and then the other terms.
hc_sort(List, Sorted) :-
    hc_in_order(List, unranked, ByText),
    hc_map(ByText, hc_sort_pair, Pairs),
    hc_count(Pairs, Length),
    hc_merge_sort(Length, Pairs, ByValue, []),
    hc_map(ByValue, hc_pair_value, Sorted).

hc_sort_distinct(List, Sorted) :- hc_list(List), sort(List, Distinct), hc_sort(Distinct, Sorted).

hc_sort_pair(Term, Key-Term) :- hc_sort_key(Term, Key).

% The bands are -INF, the finite numbers, INF, NaN, and the classes of hc_order_key.
hc_sort_key(Term, band(Band, Detail)) :-
    (   hc_typed_number(Term, Value)
    ->  (   hc_value_decimal(Value, Detail)
        ->  Band = 0
        ;   Value = flt(Float, _),
            Detail = none,
            ( hc_nan(Float) -> Band = 2 ; hc_float_sign(Float, Band) )
        )
    ;   hc_list(Term)
    ->  Band = 4, hc_map(Term, hc_sort_key, Detail)
    ;   hc_order_key(unranked, Term, Class-Detail), Band is Class + 1
    ).

hc_sort_order(Order, band(LeftBand, Left), band(RightBand, Right)) :-
    (   LeftBand =\= RightBand -> compare(Order, LeftBand, RightBand)
    ;   LeftBand =:= 0 -> hc_decimal_compare(Order, Left, Right)
    ;   LeftBand =:= 4 -> hc_members_order(Order, Left, Right)
    ;   compare(Order, Left, Right)
    ).

hc_members_order(Order, [Left|Lefts], [Right|Rights]) :-
    !,
    hc_sort_order(First, Left, Right),
    ( First == (=) -> hc_members_order(Order, Lefts, Rights) ; Order = First ).
hc_members_order(Order, Lefts, Rights) :- compare(Order, Lefts, Rights).

hc_merge_sort(Length, Pairs, Sorted, Rest) :- Length < 2, !, hc_take(Length, Pairs, Sorted, Rest).
hc_merge_sort(Length, Pairs, Sorted, Rest) :-
    Half is Length // 2,
    Other is Length - Half,
    hc_merge_sort(Half, Pairs, Left, Middle),
    hc_merge_sort(Other, Middle, Right, Rest),
    hc_merge(Left, Right, Sorted).

hc_merge([Left|Lefts], [Right|Rights], Merged) :-
    !,
    Left = LeftKey-_,
    Right = RightKey-_,
    hc_sort_order(Order, LeftKey, RightKey),
    (   Order == (>)
    ->  Merged = [Right|More], hc_merge([Left|Lefts], Rights, More)
    ;   Merged = [Left|More], hc_merge(Lefts, [Right|Rights], More)
    ).
hc_merge(Lefts, Rights, Merged) :- hc_concat(Lefts, Rights, Merged).
