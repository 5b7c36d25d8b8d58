% Built-ins: limits, literals and list helpers.
% Operation `name` is hc_name(Inputs..., Outputs...). It fails on inputs of the wrong type.

hc_within_limit(Name, Amount) :-
    (   hc_limit(Name, Most), Amount > Most
    ->  throw(horncast(limit(Name), 'a result is too large'))
    ;   true
    ).

hc_throw(Kind, Parts) :-
    hc_join_atoms(Parts, Message),
    throw(horncast(Kind, Message)).

% The text of a literal, as written.
hc_lexical(literal(Text, _), Lexical) :- !, Lexical = Text.
hc_lexical(Integer, Lexical) :-
    integer(Integer),
    number_codes(Integer, Codes),
    atom_codes(Text, Codes),
    Lexical = Text.

hc_lexical_codes(Literal, Codes) :-
    hc_lexical(Literal, Text),
    hc_atom_to_codes(Text, Codes).

% A literal's datatype, or lang(Tag).
hc_literal_type(literal(_, Type), Type) :- !.
hc_literal_type(Integer, '<http://www.w3.org/2001/XMLSchema#integer>') :- integer(Integer).

hc_plain(Text, literal(Text, '<http://www.w3.org/2001/XMLSchema#string>')).

% A string that was computed, and so may be too long.
hc_new_string(Text, String) :-
    atom_length(Text, Length),
    hc_within_limit('string-bytes', Length),
    hc_plain(Text, String).

hc_codes_string(Codes, String) :-
    hc_codes_to_atom(Codes, Text),
    hc_new_string(Text, String).

hc_list([]).
hc_list([_|_]).

hc_in(Member, [Member|_]).
hc_in(Member, [_|Rest]) :- hc_in(Member, Rest).

hc_has([First|Rest], Member) :-
    ( First == Member -> true ; hc_has(Rest, Member) ).

hc_concat([], Back, Back).
hc_concat([First|Rest], Back, [First|Whole]) :- hc_concat(Rest, Back, Whole).

hc_reversed([], Reversed, Reversed).
hc_reversed([First|Rest], Done, Reversed) :- hc_reversed(Rest, [First|Done], Reversed).

hc_map([], _, []).
hc_map([Member|Members], Goal, [Result|Results]) :-
    call(Goal, Member, Result),
    hc_map(Members, Goal, Results).

hc_all([], _).
hc_all([Member|Members], Test) :- call(Test, Member), !, hc_all(Members, Test).

hc_fold([], _, Total, Total).
hc_fold([Member|Members], Step, Before, Total) :-
    call(Step, Before, Member, After),
    hc_fold(Members, Step, After, Total).

% The longest front of a list whose members pass a test, and the rest.
hc_span([Member|Members], Test, Front, Rest) :-
    call(Test, Member),
    !,
    Front = [Member|More],
    hc_span(Members, Test, More, Rest).
hc_span(Rest, _, [], Rest).

% The first Count members, and the rest.
hc_take(0, Rest, Front, Back) :- !, Front = [], Back = Rest.
hc_take(Count, [Member|Members], [Member|Front], Back) :-
    Fewer is Count - 1,
    hc_take(Fewer, Members, Front, Back).

% Count copies of a member in front of Tail; none if Count is not positive.
hc_copies(Count, _, Tail, List) :- Count =< 0, !, List = Tail.
hc_copies(Count, Member, Tail, [Member|List]) :-
    Fewer is Count - 1,
    hc_copies(Fewer, Member, Tail, List).

hc_pair_value(_-Value, Value).

hc_self_pair(Term, Term-Term).

% Sorts in the standard order of terms, and keeps repeats.
hc_sort_all(List, Sorted) :-
    hc_map(List, hc_self_pair, Pairs),
    keysort(Pairs, SortedPairs),
    hc_map(SortedPairs, hc_pair_value, Sorted).

hc_digit(Code) :- Code >= 0'0, Code =< 0'9.

hc_letter(Code) :- ( Code >= 0'a -> Code =< 0'z ; Code >= 0'A, Code =< 0'Z ).

hc_letter_or_digit(Code) :- ( hc_digit(Code) -> true ; hc_letter(Code) ).

hc_code_among(Characters, Code) :-
    atom_codes(Characters, Codes),
    hc_has(Codes, Code).

% The digit for 0 to 15, where Ten is the letter for ten.
hc_hex_digit(Value, Ten, Code) :-
    ( Value < 10 -> Code is 0'0 + Value ; Code is Ten + Value - 10 ).

% Each integer from First to before End.
hc_between(First, End, Integer) :-
    First < End,
    ( Integer = First ; Next is First + 1, hc_between(Next, End, Integer) ).

hc_ascii_lower(Code, Lower) :- ( Code >= 0'A, Code =< 0'Z -> Lower is Code + 32 ; Lower = Code ).
