% Built-ins: what XSB does in its own way.
% An atom cannot hold U+0000, so it holds 55296, which is no character, in its place.

hc_atom_to_codes(Atom, Codes) :-
    atom_codes(Atom, Stored),
    hc_swap_code(Stored, 55296, 0, Codes).

hc_codes_to_atom(Codes, Atom) :-
    hc_swap_code(Codes, 0, 55296, Stored),
    atom_codes(Made, Stored),
    Atom = Made.

hc_swap_code([], _, _, []).
hc_swap_code([Code|Codes], Old, New, [Swapped|Rest]) :-
    ( Code == Old -> Swapped = New ; Swapped = Code ),
    hc_swap_code(Codes, Old, New, Rest).

:- import concat_atom/2 from string.
hc_join_atoms(Atoms, Atom) :- hc_spell_nil(Atoms, Spelled), concat_atom([''|Spelled], Atom).

% The atom '[]' is the empty list, which concat_atom/2 would skip.
hc_spell_nil([], []).
hc_spell_nil([Atom|Atoms], Spelled) :-
    ( Atom == [] -> Spelled = ['[', ']'|Rest] ; Spelled = [Atom|Rest] ),
    hc_spell_nil(Atoms, Rest).

:- import length/2 from basics.
hc_count(List, Count) :- length(List, Counted), Count = Counted.

% A key whose standard order is that of code points.
hc_text_key(Text, Codes) :- hc_atom_to_codes(Text, Codes).

% is/2 drops the sign of a zero that it returns, though not of one inside an expression.
hc_evaluate(Expression, Float) :-
    Value is float(Expression),
    (   Value =:= 0.0, Inverse is 1.0 / Expression, Inverse < 0.0
    ->  atom_codes('-0.0', Codes), number_codes(Float, Codes)
    ;   Float = Value
    ).

% The float nearest to 0.Digits times ten to the Exponent. number_codes/2 takes only short texts,
% so a long one is read by its two bounds, which nearly always give the same float.
hc_read_float(Digits, Exponent, Float) :-
    hc_take(100, Digits, Front, [_|_]),
    !,
    hc_read_float(Front, Exponent, Float),
    hc_digits_int(Front, Lower),
    hc_int_add(Lower, 1, Upper),
    hc_int_codes(Upper, UpperDigits),
    hc_count(UpperDigits, Length),
    UpperExponent is Exponent + Length - 100,
    hc_take(100, UpperDigits, UpperFront, _),
    hc_read_float(UpperFront, UpperExponent, UpperFloat),
    (   Float =:= UpperFloat
    ->  true
    ;   throw(horncast(unsupported, 'XSB cannot round so long a number to a double'))
    ).
hc_read_float(Digits, Exponent, Float) :-
    number_codes(Exponent, ExponentCodes),
    hc_concat([0'0, 0'.|Digits], [0'e|ExponentCodes], Codes),
    number_codes(Float, Codes).

hc_write_float(Float, Places, Codes) :-
    hc_join_atoms(['%.', Places, e], Format),
    fmt_write_string(Text, Format, arguments(Float)),
    atom_codes(Text, Codes).

:- import crypto_hash/3 from machine.
hc_hash(Algorithm, Text, Hash) :-
    (   hc_atom_to_codes(Text, Codes), hc_has(Codes, 0)
    ->  throw(horncast(unsupported, 'XSB cannot hash a string that has the character U+0000'))
    ;   crypto_hash(Algorithm, Text, Capitals),
        atom_codes(Capitals, CapitalCodes),
        hc_map(CapitalCodes, hc_ascii_lower, HashCodes),
        atom_codes(Hash, HashCodes)
    ).
