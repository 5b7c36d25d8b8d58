% Built-ins: ways to pick and arrange the members of lists.

% The lists of others are together as large as one list of this length.
hc_select(List, Member, Others) :-
    hc_split(List, Front, [Member|Back]),
    hc_concat(Front, Back, Others).

hc_permutation(List, Arranged) :-
    hc_length(List, Length),
    hc_bag(List, Bag),
    hc_bag_arrangement(Bag, Length, Arranged).

hc_intersection(List, Other, Shared) :-
    hc_all([List, Other], hc_list),
    findall(Member, ( hc_in(Member, List), hc_has(Other, Member) ), Found),
    Shared = Found.

hc_subsequence(List, []) :- hc_list(List).
hc_subsequence([First|Rest], [Wanted|More]) :-
    ( First == Wanted -> hc_subsequence(Rest, More) ; hc_subsequence(Rest, [Wanted|More]) ).

hc_transpose(Rows, Columns) :-
    ( Rows == [] -> Found = [] ; hc_all(Rows, hc_list), hc_columns(Rows, Found) ),
    hc_within_list_length(Found),
    Columns = Found.

hc_cartesian_product(Lists, Product) :-
    hc_map(Lists, hc_length, Lengths),
    hc_fold(Lengths, hc_count_ways, 1, _),
    findall(Way, hc_map(Lists, hc_choice, Way), Ways),
    Product = Ways.

hc_count_ways(Before, Length, Ways) :- Ways is Before * Length, hc_within_limit('list-length', Ways).

hc_choice(List, Member) :- hc_in(Member, List).
