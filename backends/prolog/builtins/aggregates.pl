% Built-ins: all solutions of a goal, as a list or as counts, sums and their kin.

% The Template for each distinct solution of Goal, in the standard order. Variables that a solution
% leaves unbound are local to a negation, and must not make it look distinct.
hc_solutions(Template, Goal, Instances) :-
    term_variables(Goal, Variables),
    findall(Template-Variables,
            ( call(Goal), term_variables(Variables, Unbound), hc_all(Unbound, =([])) ),
            Found),
    sort(Found, Solutions),
    hc_instances(Solutions, Instances).

hc_instances([], []).
hc_instances([Instance-_|Solutions], [Instance|Instances]) :- hc_instances(Solutions, Instances).

% The same, in the order of hc_order_key.
hc_collect(Template, Goal, List) :-
    hc_solutions(Template, Goal, Members),
    hc_within_list_length(Members),
    hc_in_order(Members, ranked, List).

hc_within_list_length(Members) :-
    hc_count(Members, Length),
    hc_within_limit('list-length', Length).

% For each of the Templates, a list of its values in the solutions of Goal.
hc_values(Templates, Goal, Lists) :-
    hc_solutions(Templates, Goal, Rows),
    hc_columns(Rows, Lists).

% The same for each group of solutions with one Key, on backtracking.
hc_group(Templates, Goal, [Key, Lists]) :-
    hc_solutions(Templates, Goal, Keyed),
    hc_each_group(Keyed, Key, Rows),
    hc_columns(Rows, Lists).

hc_each_group([[First, Row]|Keyed], Key, Rows) :-
    hc_same_key(Keyed, First, More, Others),
    (   Key = First, Rows = [Row|More]
    ;   hc_each_group(Others, Key, Rows)
    ).

hc_same_key(Keyed, Key, Rows, Others) :-
    (   Keyed = [[Next, Row]|Rest], Next == Key
    ->  Rows = [Row|More], hc_same_key(Rest, Key, More, Others)
    ;   Rows = [], Others = Keyed
    ).

hc_columns([], Columns) :- hc_all(Columns, =([])).
hc_columns([Row|Rows], Columns) :- hc_column_heads(Row, Columns, Tails), hc_columns(Rows, Tails).

hc_column_heads([], [], []).
hc_column_heads([Value|Values], [[Value|Tail]|Columns], [Tail|Tails]) :-
    hc_column_heads(Values, Columns, Tails).

hc_count_of(Values, Count) :- hc_length(Values, Count).

hc_sum_of(Values, Sum) :- hc_numbers_in_order(Values, Numbers), hc_sum(Numbers, Sum).

hc_min_of(Values, Least) :- hc_numbers_in_order(Values, Numbers), hc_minimum(Numbers, Least).

hc_max_of(Values, Most) :- hc_numbers_in_order(Values, Numbers), hc_maximum(Numbers, Most).

hc_average_of(Values, Average) :-
    hc_sum_of(Values, Sum),
    hc_count(Values, Count),
    hc_quotient(Sum, Count, Average).

hc_sample_of(Values, Sample) :- hc_in_order(Values, ranked, [First|_]), Sample = First.

hc_concatenation_of(Values, Separator, String) :-
    hc_in_order(Values, ranked, Members),
    hc_plain(Separator, Between),
    hc_join(Members, Between, String).

% Order cannot show among integers: they never round, and no two of them tie.
hc_numbers_in_order(Values, Numbers) :-
    (   hc_all_integers(Values)
    ->  Numbers = Values
    ;   \+ ( hc_in(Value, Values), \+ hc_comparable(Value, _) ),
        hc_in_order(Values, ranked, Numbers)
    ).

hc_all_integers([]).
hc_all_integers([Value|Values]) :- integer(Value), hc_all_integers(Values).
