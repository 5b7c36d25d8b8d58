% Built-ins: the values of numbers.
% A value is int(Integer), dec(Units, Scale), or flt(Float, Type) with Type float or double.

% The value of a well-formed literal of a numeric datatype.
hc_typed_number(Integer, Value) :- integer(Integer), !, Value = int(Integer).
hc_typed_number(literal(Text, Datatype), Value) :-
    hc_xsd_name(Datatype, Name),
    hc_numeric_type(Name, Type),
    hc_parse_number(Type, Text, Value).

% Also of a plain string that is written as a number.
hc_number_or_string(Term, Value) :-
    (   hc_plain(Text, Term)
    ->  hc_scan_number(Text, Form),
        ( hc_in(Type, [integer, decimal, double]), hc_form_value(Type, Form, Value) -> true )
    ;   hc_typed_number(Term, Value)
    ).

% What math: computes with: a number, a numeric string, or the seconds of a date or a duration.
hc_operand(Term, Value) :- hc_number_or_string(Term, Number), !, Value = Number.
hc_operand(Term, Value) :-
    hc_temporal(Term, Name-Temporal),
    \+ sub_atom(Name, 0, 1, _, g),
    hc_temporal_seconds(Temporal, Value).

% Also the seconds of an xsd:gYear or its kin, which is compared only with other moments.
hc_comparable(Term, Value) :- hc_number_or_string(Term, Number), !, Value = Number.
hc_comparable(Term, Value) :- hc_temporal(Term, _-Temporal), hc_temporal_seconds(Temporal, Value).

% A number of any type with an integral value that is small enough to count with.
hc_whole(Term, Whole) :-
    hc_number_or_string(Term, Value),
    hc_value_decimal(Value, Decimal),
    hc_simplest(Decimal, int(Whole)),
    integer(Whole),
    abs(Whole) < 1000000000000000.

hc_xsd_name(Datatype, Name) :-
    atom(Datatype),
    sub_atom(Datatype, 0, 34, _, '<http://www.w3.org/2001/XMLSchema#'),
    sub_atom(Datatype, 34, _, 1, Name),
    !.

hc_numeric_type(Name, Type) :- hc_has([decimal, double, integer, float], Name), !, Type = Name.
hc_numeric_type(Name, integer) :-
    hc_has([int, long, short, byte, nonNegativeInteger, positiveInteger, nonPositiveInteger,
            negativeInteger, unsignedInt, unsignedLong, unsignedShort, unsignedByte], Name).

hc_parse_number(Type, Text, Value) :-
    hc_scan_number(Text, Form),
    !,
    hc_form_value(Type, Form, Value).
hc_parse_number(Type, Text, flt(Float, Type)) :-
    hc_has([double, float], Type),
    hc_in(Text-Dividend, ['INF'-1, '+INF'-1, '-INF'-(-1), 'NaN'-0]),
    !,
    hc_evaluate(float(Dividend) / 0.0, Float).

hc_scan_number(Text, Form) :- atom_codes(Text, Codes), hc_scan_codes(Codes, Form).

% Splits a number's text. The fraction and the exponent are `none` where they are not written.
hc_scan_codes(Codes, form(Sign, Whole, Fraction, Exponent)) :-
    hc_scan_sign(Codes, Sign, Unsigned),
    hc_span(Unsigned, hc_digit, Whole, AfterWhole),
    (   AfterWhole = [0'.|AfterPoint]
    ->  hc_span(AfterPoint, hc_digit, Fraction, Rest)
    ;   Fraction = none, Rest = AfterWhole
    ),
    ( Whole = [_|_] -> true ; Fraction = [_|_] ),
    hc_scan_exponent(Rest, Exponent).

hc_scan_sign([0'-|Rest], -1, Rest) :- !.
hc_scan_sign([0'+|Rest], 1, Rest) :- !.
hc_scan_sign(Rest, 1, Rest).

hc_scan_exponent([], none).
hc_scan_exponent([Letter|Codes], Exponent) :-
    hc_code_among(eE, Letter),
    hc_scan_sign(Codes, Sign, [Digit|Digits]),
    hc_all([Digit|Digits], hc_digit),
    hc_digits_int([Digit|Digits], Magnitude),
    (   hc_int_compare((<), Magnitude, 1000000000000)
    ->  Exponent is Sign * Magnitude
    ;   Exponent is Sign * 1000000000000
    ).

hc_form_value(integer, form(Sign, Whole, none, none), int(Integer)) :-
    !,
    hc_digits_int(Whole, Magnitude),
    hc_int_multiply(Sign, Magnitude, Integer).
hc_form_value(decimal, form(Sign, Whole, Fraction, none), dec(Units, Scale)) :-
    !,
    hc_form_digits(Whole, Fraction, Digits, Scale),
    hc_digits_int(Digits, Magnitude),
    hc_int_multiply(Sign, Magnitude, Units).
hc_form_value(Type, Form, flt(Float, Type)) :-
    hc_has([double, float], Type),
    hc_form_float(Form, Double),
    hc_narrow(Type, Double, Float).

hc_form_digits(Whole, none, Whole, 0) :- !.
hc_form_digits(Whole, Fraction, Digits, Scale) :-
    hc_drop_final_zeros(Fraction, Significant),
    hc_count(Significant, Scale),
    hc_concat(Whole, Significant, Digits).

hc_drop_final_zeros(Digits, Significant) :-
    hc_reversed(Digits, [], LastFirst),
    hc_span(LastFirst, ==(0'0), _, Rest),
    hc_reversed(Rest, [], Significant).

hc_canonical_int(Text, Integer) :-
    hc_parse_number(integer, Text, int(Integer)),
    hc_int_codes(Integer, Codes),
    atom_codes(Text, Written),
    Codes == Written.

% A computed value as a literal in its canonical form.
hc_result(int(Integer), Literal) :-
    hc_int_digits_bound(Integer, Bound),
    (   hc_limit(digits, Most), Bound > Most
    ->  hc_int_digits(Integer, Digits), hc_within_digits(Digits)
    ;   true
    ),
    hc_int_literal(Integer, Literal).
hc_result(dec(Units, Scale), literal(Text, '<http://www.w3.org/2001/XMLSchema#decimal>')) :-
    hc_decimal_codes(dec(Units, Scale), 1, Codes),
    hc_count(Codes, Length),
    ( Codes = [0'-|_] -> Digits is Length - 2 ; Digits is Length - 1 ),
    hc_within_digits(Digits),
    hc_codes_to_atom(Codes, Text).
hc_result(flt(Float, Type), literal(Text, Datatype)) :-
    hc_float_codes(Float, Type, Codes),
    hc_codes_to_atom(Codes, Text),
    (   Type == double
    ->  Datatype = '<http://www.w3.org/2001/XMLSchema#double>'
    ;   Datatype = '<http://www.w3.org/2001/XMLSchema#float>'
    ).

hc_within_digits(Digits) :- ( Digits =< 18 -> true ; hc_within_limit(digits, Digits) ).

% An integer if the decimal is integral.
hc_simplest(dec(Units, Scale), Value) :-
    hc_int_power(10, Scale, One),
    hc_int_divide(Units, One, Whole, Fraction),
    ( Fraction == 0 -> Value = int(Whole) ; Value = dec(Units, Scale) ).

% A float counts as the decimal that its canonical form says; this fails if it is not finite.
hc_value_decimal(int(Integer), dec(Integer, 0)).
hc_value_decimal(dec(Units, Scale), dec(Units, Scale)).
hc_value_decimal(flt(Float, Type), Decimal) :-
    hc_finite(Float),
    hc_float_form(Float, Type, form(Sign, Whole, Fraction, Exponent)),
    hc_form_value(decimal, form(Sign, Whole, Fraction, none), Mantissa),
    hc_decimal_shift(Mantissa, Exponent, Decimal).

hc_value_double(flt(Float, _), Double) :- !, Double = Float.
hc_value_double(int(Small), Double) :-
    integer(Small), abs(Small) < 1000000000000000,
    !,
    Double is float(Small).
hc_value_double(Value, Double) :-
    hc_value_decimal(Value, dec(Units, Scale)),
    hc_int_codes(Units, Codes),
    hc_scan_sign(Codes, Sign, Digits),
    Exponent is 0 - Scale,
    hc_form_float(form(Sign, Digits, none, Exponent), Double).

% The one value that stands for all that are equal to this.
hc_value_key(Value, Key) :-
    (   hc_value_decimal(Value, Decimal)
    ->  hc_simplest(Decimal, Key)
    ;   Value = flt(Float, _), Key = flt(Float, double)
    ).

% Brings two values to one type.
hc_promote(int(A), int(B), Pair) :- !, Pair = integers(A, B).
hc_promote(Left, Right, Pair) :-
    hc_in(Type, [double, float]),
    hc_in(flt(_, Type), [Left, Right]),
    !,
    hc_value_double(Left, LeftDouble), hc_narrow(Type, LeftDouble, A),
    hc_value_double(Right, RightDouble), hc_narrow(Type, RightDouble, B),
    Pair = floats(A, B, Type).
hc_promote(Left, Right, decimals(A, B)) :-
    hc_value_decimal(Left, A),
    hc_value_decimal(Right, B).
