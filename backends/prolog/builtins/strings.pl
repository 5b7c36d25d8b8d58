% Built-ins: strings.

hc_contains(Whole, Part) :- hc_occurs(Whole, _, _, Part).

hc_starts_with(Whole, Part) :- hc_occurs(Whole, 0, _, Part).

hc_ends_with(Whole, Part) :- hc_occurs(Whole, _, 0, Part).

% XSB does not find an empty atom at the end of another.
hc_occurs(Whole, Before, After, Part) :-
    hc_lexical(Whole, Text),
    hc_lexical(Part, Wanted),
    ( Wanted == '' ; sub_atom(Text, Before, _, After, Wanted) ),
    !.

hc_string_less_than(Left, Right) :- hc_string_key(Left, A), hc_string_key(Right, B), A @< B.

hc_string_greater_than(Left, Right) :- hc_string_key(Left, A), hc_string_key(Right, B), A @> B.

hc_string_not_less_than(Left, Right) :- hc_string_key(Left, A), hc_string_key(Right, B), A @>= B.

hc_string_not_greater_than(Left, Right) :- hc_string_key(Left, A), hc_string_key(Right, B), A @=< B.

hc_string_key(Literal, Key) :- hc_lexical(Literal, Text), hc_text_key(Text, Key).

hc_contains_ignoring_case(Whole, Part) :-
    hc_folded(Whole, A),
    hc_folded(Part, B),
    hc_contains(A, B).

hc_equal_ignoring_case(Left, Right) :- hc_folded(Left, A), hc_folded(Right, B), A == B.

hc_not_equal_ignoring_case(Left, Right) :- hc_folded(Left, A), hc_folded(Right, B), A \== B.

hc_contains_roughly(Whole, Part) :- hc_rough(Whole, A), hc_rough(Part, B), hc_contains(A, B).

hc_not_contains_roughly(Whole, Part) :- hc_rough(Whole, A), hc_rough(Part, B), \+ hc_contains(A, B).

% The same string for all texts that differ only in case.
hc_folded(Literal, String) :-
    hc_upper_case(Literal, Upper),
    hc_lower_case(Upper, literal(Text, _)),
    hc_plain(Text, String).

% The words in one case, with one space between them.
hc_rough(Literal, String) :-
    hc_folded(Literal, Folded),
    hc_lexical_codes(Folded, Codes),
    hc_squeeze([32|Codes], Spaced),
    ( Spaced = [32|Words] -> true ; Words = [] ),
    hc_codes_string(Words, String).

hc_squeeze(Codes, Squeezed) :-
    hc_span(Codes, hc_has([32, 9, 10, 12, 13]), Spaces, Rest),
    (   Rest = [Code|More]
    ->  ( Spaces == [] -> Squeezed = [Code|Tail] ; Squeezed = [32, Code|Tail] ),
        hc_squeeze(More, Tail)
    ;   Squeezed = []
    ).

hc_lower_case(Literal, Lower) :-
    hc_lexical_codes(Literal, Codes),
    hc_map(Codes, hc_lower_codes, Pieces),
    hc_recased(Literal, Pieces, Lower).

hc_upper_case(Literal, Upper) :-
    hc_lexical_codes(Literal, Codes),
    hc_map(Codes, hc_upper_codes, Pieces),
    hc_recased(Literal, Pieces, Upper).

hc_capitalize(Literal, Capitalized) :-
    hc_lexical_codes(Literal, Codes),
    ( Codes = [First|Rest] -> hc_upper_codes(First, Upper), Pieces = [Upper, Rest] ; Pieces = [] ),
    hc_recased(Literal, Pieces, Capitalized).

hc_recased(Literal, Pieces, Recased) :-
    hc_flatten(Pieces, Codes),
    hc_codes_string(Codes, literal(Text, Plain)),
    (   Literal = literal(_, lang(Tag))
    ->  Recased = literal(Text, lang(Tag))
    ;   Recased = literal(Text, Plain)
    ).

hc_lower_codes(Code, Codes) :-
    (   Code < 128
    ->  hc_ascii_lower(Code, Lower), Codes = [Lower]
    ;   hc_case_codes(hc_lower_run, Code, Codes)
    ).

hc_upper_codes(Code, Codes) :-
    ( Code < 0'a -> Codes = [Code] ; hc_case_codes(hc_upper_run, Code, Codes) ).

% Each Step'th character from First to Last changes case in the way that First does.
hc_case_codes(Runs, Code, Codes) :-
    call(Runs, First, Last, Step, [Mapped|More]),
    Code =< Last, Code >= First, (Code - First) rem Step =:= 0,
    !,
    Shifted is Mapped + Code - First,
    Codes = [Shifted|More].
hc_case_codes(_, Code, [Code]).

hc_concatenate(Front, Back, String) :- hc_concatenate_all([Front, Back], String).

hc_concatenate_all(List, String) :- hc_map(List, hc_cast, Texts), hc_joined_string(Texts, String).

hc_join(List, Separator, String) :-
    hc_lexical(Separator, Between),
    hc_map(List, hc_cast, Texts),
    findall(Piece, ( hc_in(Text, Texts), hc_in(Piece, [Between, Text]) ), Pieces),
    ( Pieces = [_|Separated] -> true ; Separated = [] ),
    hc_joined_string(Separated, String).

hc_joined_string(Texts, String) :-
    hc_fold(Texts, hc_add_length, 0, Length),
    hc_within_limit('string-bytes', Length),
    hc_join_atoms(Texts, Joined),
    hc_plain(Joined, String).

hc_add_length(Before, Text, After) :- atom_length(Text, Length), After is Before + Length.

% An IRI or a literal as text: numbers and booleans are written by value.
hc_cast(Term, Text) :-
    (   hc_plain(Text, Term) -> true
    ;   integer(Term) -> hc_lexical(Term, Text)
    ;   hc_typed_number(Term, Value) -> hc_cast_number(Value, Codes), atom_codes(Text, Codes)
    ;   Term = literal(Digit, '<http://www.w3.org/2001/XMLSchema#boolean>'),
        hc_in(Digit-Text, ['0'-false, '1'-true]) -> true
    ;   Term = literal(Text, _) -> true
    ;   hc_iri_atom(Term, Text)
    ).

hc_cast_number(flt(Float, Type), Codes) :-
    Float =\= 0.0,
    \+ ( hc_finite(Float), abs(Float) >= 1.0e-6, abs(Float) < 1.0e6 ),
    !,
    hc_float_codes(Float, Type, Codes).
hc_cast_number(Value, Codes) :-
    hc_value_decimal(Value, Decimal),
    hc_decimal_codes(Decimal, 0, Codes).

hc_string_length(Literal, Length) :-
    hc_lexical(Literal, Text),
    atom_length(Text, Count),
    Length = Count.

hc_substring([Literal, StartTerm|Optional], String) :-
    hc_lexical(Literal, Text),
    atom_length(Text, Size),
    hc_whole(StartTerm, Start),
    (   Optional = [LengthTerm]
    ->  hc_whole(LengthTerm, Wanted), End is min(Size, Start + Wanted - 1)
    ;   Optional == [], End = Size
    ),
    Before is max(0, Start - 1),
    Length is End - Before,
    ( Length > 0, sub_atom(Text, Before, Length, _, Part) -> true ; Part = '' ),
    hc_plain(Part, String).

hc_text_before(Whole, Part, String) :-
    hc_text_around(Whole, Part, Front, _),
    hc_codes_string(Front, String).

hc_text_after(Whole, Part, String) :-
    hc_text_around(Whole, Part, _, Back),
    hc_codes_string(Back, String).

hc_text_around(Whole, Part, Front, Back) :-
    hc_lexical_codes(Whole, Codes),
    hc_lexical_codes(Part, Wanted),
    hc_concat(Front, Rest, Codes),
    hc_concat(Wanted, Back, Rest),
    !.

hc_char_at(Literal, IndexTerm, String) :-
    hc_lexical(Literal, Text),
    hc_whole(IndexTerm, Index),
    atom_length(Text, Size),
    ( Index >= 0, Index < Size, sub_atom(Text, Index, 1, _, Part) -> true ; Part = '' ),
    hc_plain(Part, String).

hc_set_char_at(Literal, IndexTerm, Character, String) :-
    hc_lexical_codes(Literal, Codes),
    hc_whole(IndexTerm, Index),
    hc_lexical_codes(Character, [New|_]),
    ( hc_around(Codes, Index, Front, _, Back) -> hc_concat(Front, [New|Back], Set) ; Set = Codes ),
    hc_codes_string(Set, String).

hc_words(Literal, Separators, List) :-
    hc_lexical_codes(Literal, Codes),
    hc_lexical_codes(Separators, Between),
    findall(String, ( hc_word(Between, Codes, Word), hc_codes_string(Word, String) ), Strings),
    hc_within_list_length(Strings),
    List = Strings.

hc_word([], Codes, [Code]) :- hc_in(Code, Codes).
hc_word(Between, Codes, Word) :-
    Between \== [],
    hc_span(Codes, hc_not_member(Between), Front, Rest),
    ( Front \== [], Word = Front ; Rest = [_|More], hc_word(Between, More, Word) ).

hc_string_reverse(Literal, Reversed) :-
    hc_lexical_codes(Literal, Codes),
    hc_reverse(Codes, LastFirst),
    hc_recased(Literal, [LastFirst], Reversed).

hc_string_escape(Literal, Escaped) :-
    hc_lexical_codes(Literal, Codes),
    hc_map(Codes, hc_escaped_codes, Pieces),
    hc_recased(Literal, Pieces, Escaped).

hc_escaped_codes(Code, Codes) :-
    (   hc_in(Code-Letter, [92-92, 34-34, 9-0't, 10-0'n, 13-0'r, 8-0'b, 12-0'f])
    ->  Codes = [92, Letter]
    ;   Codes = [Code]
    ).

hc_encode_for_form(Literal, String) :-
    hc_percent_encode('-_.~ ', Literal, Spaced),
    hc_lexical_codes(Spaced, Codes),
    findall(New, ( hc_in(Code, Codes), ( Code =:= 32 -> New = 0'+ ; New = Code ) ), Encoded),
    hc_codes_string(Encoded, String).

hc_encode_for_uri(Literal, String) :- hc_percent_encode('-_.#!~*''()', Literal, String).

hc_encode_for_fragment(Literal, String) :- hc_percent_encode('-_./', Literal, String).

hc_percent_encode(Kept, Literal, String) :-
    hc_lexical_codes(Literal, Codes),
    findall(Piece, ( hc_in(Code, Codes), hc_percent_piece(Kept, Code, Piece) ), Pieces),
    hc_flatten(Pieces, Encoded),
    hc_codes_string(Encoded, String).

hc_percent_piece(Kept, Code, [Code]) :- ( hc_letter_or_digit(Code) ; hc_code_among(Kept, Code) ), !.
hc_percent_piece(_, Code, [37, High, Low]) :-
    hc_utf8_byte(Code, Byte),
    HighValue is Byte >> 4, hc_hex_digit(HighValue, 0'A, High),
    LowValue is Byte /\ 15, hc_hex_digit(LowValue, 0'A, Low).

hc_utf8_byte(Code, Code) :- Code < 128, !.
hc_utf8_byte(Code, Byte) :-
    (   Code < 2048 -> Lead = 192, More = 1
    ;   Code < 65536 -> Lead = 224, More = 2
    ;   Lead = 240, More = 3
    ),
    (   Byte is Lead + (Code >> (6 * More))
    ;   hc_between(0, More, Done), Byte is 128 + ((Code >> (6 * (More - Done - 1))) /\ 63)
    ).
