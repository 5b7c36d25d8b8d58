% Built-ins: the templates of string:format. 37 is the per cent sign.

hc_format([Template|Arguments], String) :-
    hc_lexical(Template, Text),
    hc_atom_to_codes(Text, Codes),
    hc_fill(Codes, Text, Arguments, Filled),
    hc_codes_string(Filled, String).

hc_fill([], _, [], []).
hc_fill([Code|Codes], Template, Arguments, Filled) :-
    (   Code =\= 37
    ->  Filled = [Code|More], hc_fill(Codes, Template, Arguments, More)
    ;   Codes = [37|Rest]
    ->  Filled = [37|More], hc_fill(Rest, Template, Arguments, More)
    ;   hc_directive(Codes, Flag, Width, Conversion, Rest)
    ->  Arguments = [Argument|Others],
        hc_convert(Conversion, Argument, Converted),
        hc_pad(Flag, Width, Conversion, Converted, Padded),
        hc_concat(Padded, More, Filled),
        hc_fill(Rest, Template, Others, More)
    ;   hc_throw(input, ['cannot use the format "', Template,
                         '": the directives are %s, %d, %f and %%'])
    ).

hc_directive(Codes, Flag, Width, Conversion, Rest) :-
    (   Codes = [Flag|AfterFlag], hc_code_among('-0', Flag)
    ->  true
    ;   Flag = none, AfterFlag = Codes
    ),
    hc_format_count(AfterFlag, Width, AfterWidth),
    (   AfterWidth = [0'.|AfterPoint]
    ->  hc_format_count(AfterPoint, Places, [0'f|Rest]), Conversion = fixed(Places)
    ;   AfterWidth = [Letter|Rest],
        hc_in(Letter-Conversion, [0's-text, 0'd-whole, 0'f-fixed(6)])
    ).

hc_format_count(Codes, Count, Rest) :-
    hc_span(Codes, hc_digit, Digits, After),
    \+ hc_take(5, Digits, _, _),
    hc_digits_int(Digits, Count),
    Rest = After.

hc_convert(text, Term, Codes) :- !, hc_cast(Term, Text), hc_atom_to_codes(Text, Codes).
hc_convert(Conversion, Term, Codes) :-
    hc_number_or_string(Term, Value),
    hc_value_decimal(Value, Decimal),
    (   Conversion = fixed(Places)
    ->  hc_decimal_round(Decimal, Places, Rounded), hc_decimal_codes(Rounded, Places, Codes)
    ;   hc_simplest(Decimal, int(Integer)), hc_int_codes(Integer, Codes)
    ).

hc_pad(Flag, Width, Conversion, Codes, Padded) :-
    hc_count(Codes, Length),
    Missing is Width - Length,
    (   Flag == 0'-
    ->  hc_copies(Missing, 32, [], Spaces), hc_concat(Codes, Spaces, Padded)
    ;   ( Flag == none ; Conversion == text )
    ->  hc_copies(Missing, 32, Codes, Padded)
    ;   Codes = [0'-|Digits]
    ->  hc_copies(Missing, 0'0, Digits, Zeroed), Padded = [0'-|Zeroed]
    ;   hc_copies(Missing, 0'0, Codes, Padded)
    ).

% The same for the simplest directives of format/2.
hc_tilde_format([Template|Arguments], String) :-
    hc_lexical_codes(Template, Codes),
    (   hc_percent_template(Codes, Translated)
    ->  hc_codes_string(Translated, Percent), hc_format([Percent|Arguments], String)
    ;   hc_lexical(Template, Text),
        hc_throw(input, ['cannot use the format "', Text,
                         '": the directives are ~w, ~a, ~d, ~n and ~~'])
    ).

hc_percent_template([], []).
hc_percent_template([Code|Codes], Translated) :-
    (   Code =:= 126
    ->  Codes = [Letter|Rest],
        (   hc_code_among(wad, Letter) -> Piece = [37, 0's]
        ;   hc_in(Letter-Piece, [0'n-[10], 126-[126]])
        )
    ;   Rest = Codes,
        ( Code =:= 37 -> Piece = [37, 37] ; Piece = [Code] )
    ),
    hc_concat(Piece, More, Translated),
    hc_percent_template(Rest, More).
