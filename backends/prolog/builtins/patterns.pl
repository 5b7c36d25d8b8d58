% Built-ins: regular expressions, with SWI-Prolog's PCRE library.

hc_matches(Literal, Pattern) :- hc_search(Literal, Pattern, _).

hc_not_matches(Literal, Pattern) :-
    hc_lexical(Literal, _),
    hc_lexical(Pattern, _),
    \+ hc_matches(Literal, Pattern).

hc_scrape(Literal, Pattern, String) :- hc_search(Literal, Pattern, [String|_]).

hc_search(Literal, Pattern, Strings) :-
    hc_lexical(Literal, Text),
    hc_lexical(Pattern, Source),
    hc_find(Source, Text, 0, match(_, _, [_|Groups])),
    hc_map(Groups, hc_plain, Strings).

hc_scrape_all(Literal, Pattern, Strings) :-
    hc_lexical(Literal, Text),
    hc_lexical(Pattern, Source),
    hc_find_all(Source, Text, 0, Matches),
    findall(String, ( hc_in(match(_, _, [_, Group|_]), Matches), hc_plain(Group, String) ), Found),
    Strings = Found.

hc_replace(Literal, Pattern, Replacement, String) :-
    hc_map([Literal, Pattern, Replacement], hc_lexical, [Text, Source, Template]),
    atom_chars(Template, Characters),
    hc_find_all(Source, Text, 0, Matches),
    hc_replaced(Matches, Text, 0, Characters, Pieces),
    hc_joined_string(Pieces, String).

hc_replace_all(Literal, Patterns, Replacements, String) :-
    hc_length(Patterns, Count),
    hc_length(Replacements, Count),
    hc_lexical(Literal, Text),
    hc_plain(Text, Plain),
    foldl(hc_replace_step, Patterns, Replacements, Plain, String).

hc_replace_step(Pattern, Replacement, Before, After) :-
    hc_replace(Before, Pattern, Replacement, After).

hc_replaced([], Text, Copied, _, [Rest]) :- sub_atom(Text, Copied, _, 0, Rest).
hc_replaced([match(Start, End, Groups)|Matches], Text, Copied, Template, [Between|Pieces]) :-
    Length is Start - Copied,
    sub_atom(Text, Copied, Length, _, Between),
    hc_expand(Template, Groups, Pieces, More),
    hc_replaced(Matches, Text, End, Template, More).

hc_expand([], _, Pieces, Pieces).
hc_expand([Next|Characters], Groups, [Piece|Pieces], More) :-
    (   Next == ($), Characters = [Digit|Rest], char_code(Digit, Code), hc_digit(Code)
    ->  Index is Code - 0'0,
        ( hc_member_at(Groups, Index, Piece) -> true ; Piece = '' )
    ;   Next == (\), Characters = [Piece|Rest], hc_has([$, \], Piece)
    ->  true
    ;   Piece = Next, Rest = Characters
    ),
    hc_expand(Rest, Groups, Pieces, More).

% Each match, from the left. After an empty one the search moves on by a character.
hc_find_all(Source, Text, From, Matches) :-
    (   hc_find(Source, Text, From, match(Start, End, Groups))
    ->  Matches = [match(Start, End, Groups)|More],
        Next is max(End, Start + 1),
        hc_find_all(Source, Text, Next, More)
    ;   Matches = []
    ).

% The first match from a position on. The library cannot start at the end of a text, so there it
% gets a pattern that matches nowhere else.
:- use_module(library(pcre), [re_compile/3, re_matchsub/4]).
hc_find(Source, Text, From, match(Start, End, Groups)) :-
    atom_length(Text, Size),
    From =< Size,
    ( From < Size -> Anchor = '', Offset = From ; Anchor = '\\z', Offset is max(0, From - 1) ),
    catch(( hc_compiled(Source, Anchor, Regex), re_matchsub(Regex, Text, Found, [start(Offset)]) ),
          error(Error, _),
          hc_bad_pattern(Source, Error)),
    del_dict(end, Found, End-_, Numbered),
    dict_pairs(Numbered, _, Pairs),
    hc_map(Pairs, hc_pair_value, Groups),
    Groups = [Whole|_],
    atom_length(Whole, Length),
    Start is End - Length.

% A last, empty group tells where a match ends, and makes the library report all other groups.
:- dynamic hc_known_pattern/3.
hc_compiled(Source, Anchor, Regex) :- hc_known_pattern(Source, Anchor, Regex), !.
hc_compiled(Source, Anchor, Regex) :-
    atom_codes(Source, Codes),
    hc_plain_pattern(Codes, Plain),
    atom_codes(Alone, Plain),
    re_compile(Alone, _, [utf(true)]),
    format(atom(Wrapped), '~w(?:~s)(?<end_R>)', [Anchor, Plain]),
    re_compile(Wrapped, Regex, [utf(true), capture_type(atom)]),
    (   predicate_property(hc_known_pattern(_, _, _), number_of_clauses(Count)), Count >= 1000
    ->  retractall(hc_known_pattern(_, _, _))
    ;   true
    ),
    assertz(hc_known_pattern(Source, Anchor, Regex)).

% The library reports a named group without its number, so names are taken out. It takes
% U+0000 only as an escape.
hc_plain_pattern([], []).
hc_plain_pattern([0|Codes], Plain) :-
    !,
    hc_concat([0'\\, 0'x, 0'0, 0'0], More, Plain),
    hc_plain_pattern(Codes, More).
hc_plain_pattern([Code|Codes], [Code|Plain]) :-
    (   Code == 0'\\, Codes = [Escaped|Rest]
    ->  Plain = [Escaped|More]
    ;   Code == 0'(,
        ( Codes = [0'?, 0'<, First|Name] ; Codes = [0'?, 0'P, 0'<, First|Name] ),
        \+ hc_code_among('=!', First),
        hc_concat(_, [0'>|Rest], Name)
    ->  Plain = More
    ;   Rest = Codes, Plain = More
    ),
    hc_plain_pattern(Rest, More).

hc_bad_pattern(Source, Error) :-
    ( Error = syntax_error(Reason) -> true ; term_to_atom(Error, Reason) ),
    hc_throw(input, ['cannot use the regular expression "', Source, '": ', Reason]).
