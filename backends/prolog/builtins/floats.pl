% Built-ins: xsd:double and xsd:float, both held as Prolog floats.

hc_nan(Float) :- Float =\= Float.

hc_finite(Float) :- hc_evaluate(Float - Float, Difference), \+ hc_nan(Difference).

% The sign of anything but NaN, also of a zero.
hc_float_sign(Float, Sign) :-
    hc_evaluate(Float + 1.0 / Float, Signed),
    ( Signed < 0.0 -> Sign = -1 ; Sign = 1 ).

% The nearest value of a type. Adding 2^29 times a number rounds away all but 24 of its bits.
hc_narrow(Type, Double, Float) :-
    ( Type == double ; \+ hc_finite(Double) ; Double =:= 0.0 ),
    !,
    Float = Double.
hc_narrow(_, Double, Float) :-
    Magnitude is min(abs(Double), 1.0e39),
    Guess is floor(log(Magnitude) / log(2.0) + 0.5),
    ( 2.0 ** float(Guess) > Magnitude -> Exponent is Guess - 1 ; Exponent = Guess ),
    Offset is 2.0 ** float(max(Exponent, -126) + 29),
    Rounded is (Magnitude + Offset) - Offset,
    hc_float_sign(Double, Sign),
    (   Rounded >= 2.0 ** 128.0
    ->  hc_evaluate(float(Sign) / 0.0, Float)
    ;   hc_evaluate(float(Sign) * Rounded, Float)
    ).

% The double nearest to a number as hc_scan_codes splits it.
hc_form_float(form(Sign, Whole, Fraction, Written), Float) :-
    hc_form_digits(Whole, Fraction, Padded, Scale),
    hc_span(Padded, ==(0'0), _, Digits),
    hc_count(Digits, Length),
    ( Written == none -> Exponent is Length - Scale ; Exponent is Length - Scale + Written ),
    (   Digits == []
    ->  Magnitude = 0.0
    ;   Bounded is max(-400, min(400, Exponent)),
        hc_read_float(Digits, Bounded, Magnitude)
    ),
    hc_evaluate(float(Sign) * Magnitude, Float).

% The fewest digits that read back as a finite float. Fifteen always survive a normal double, so
% fewer would only drop zeros.
hc_float_form(Float, Type, Form) :-
    ( Type == double, abs(Float) > 1.0e-300 -> Fewest = 14 ; Fewest = 0 ),
    hc_between(Fewest, 17, Places),
    hc_write_float(Float, Places, Codes),
    hc_scan_codes(Codes, Form),
    ( Places =:= 16 -> true ; hc_form_value(Type, Form, flt(Read, _)), Read =:= Float ),
    !.

hc_float_codes(Float, _, Codes) :-
    \+ hc_finite(Float),
    !,
    ( hc_nan(Float) -> Text = 'NaN' ; Float > 0.0 -> Text = 'INF' ; Text = '-INF' ),
    atom_codes(Text, Codes).
hc_float_codes(Float, Type, Codes) :-
    hc_float_form(Float, Type, form(_, Whole, Written, Exponent)),
    ( Written == none -> Fraction = [] ; Fraction = Written ),
    hc_float_sign(Float, Sign),
    hc_point_codes(Sign, Whole, Fraction, 1, Mantissa),
    number_codes(Exponent, ExponentCodes),
    hc_concat(Mantissa, [0'e|ExponentCodes], Codes).

% C's pow, whose special cases each Prolog treats in its own way.
hc_float_power(Base, Exponent, Power) :- ( Exponent =:= 0.0 ; Base =:= 1.0 ), !, Power = 1.0.
hc_float_power(Base, Exponent, Power) :- hc_in(Power, [Base, Exponent]), hc_nan(Power), !.
hc_float_power(Base, Exponent, Power) :-
    hc_float_sign(Base, 1),
    !,
    hc_evaluate(Base ** Exponent, Power).
hc_float_power(Base, Exponent, Power) :-
    hc_evaluate(-1.0 * Base, Magnitude),
    hc_float_power(Magnitude, Exponent, Unsigned),
    (   abs(Exponent) >= 2.0 ** 53.0
    ->  Power = Unsigned
    ;   Whole is truncate(Exponent), float(Whole) =:= Exponent
    ->  hc_evaluate(float(1 - 2 * abs(Whole rem 2)) * Unsigned, Power)
    ;   hc_finite(Base), Base =\= 0.0
    ->  hc_evaluate(0.0 / 0.0, Power)
    ;   Power = Unsigned
    ).

% A function of the terms in Arguments, each Term-Double, has no value outside its domain.
hc_function(Arguments, Expression, Result) :-
    hc_all(Arguments, hc_double_argument),
    hc_evaluate(Expression, Float),
    \+ hc_nan(Float),
    hc_result(flt(Float, double), Result).

hc_double_argument(Term-Double) :- hc_operand(Term, Value), hc_value_double(Value, Double).

hc_sin(Term, Result) :- hc_function([Term-X], sin(X), Result).

hc_cos(Term, Result) :- hc_function([Term-X], cos(X), Result).

hc_tan(Term, Result) :- hc_function([Term-X], tan(X), Result).

hc_asin(Term, Result) :- hc_function([Term-X], asin(X), Result).

hc_acos(Term, Result) :- hc_function([Term-X], acos(X), Result).

hc_atan(Term, Result) :- hc_function([Term-X], atan(X), Result).

hc_sinh(Term, Result) :- hc_function([Term-X], sinh(X), Result).

hc_cosh(Term, Result) :- hc_function([Term-X], cosh(X), Result).

hc_tanh(Term, Result) :- hc_function([Term-X], tanh(X), Result).

hc_asinh(Term, Result) :- hc_function([Term-X], asinh(X), Result).

hc_atan2(Up, Across, Angle) :- hc_function([Up-Y, Across-X], atan2(Y, X), Angle).

hc_degrees(Radians, Degrees) :- hc_function([Radians-X], X * 180.0 / 3.141592653589793, Degrees).

hc_radians(Degrees, Radians) :- hc_function([Degrees-X], X * 3.141592653589793 / 180.0, Radians).

hc_logarithm(Power, Base, Exponent) :- hc_function([Power-P, Base-B], log(P) / log(B), Exponent).

hc_exponent(Base, Power, Exponent) :- hc_logarithm(Power, Base, Exponent).
