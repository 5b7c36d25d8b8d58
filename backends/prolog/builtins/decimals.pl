% Built-ins: exact decimals. dec(Units, Scale) is Units divided by ten to the Scale.

hc_int_shift(Integer, Places, Shifted) :-
    hc_int_power(10, Places, Factor),
    hc_int_multiply(Factor, Integer, Shifted).

hc_int_digits(Integer, Count) :-
    hc_int_codes(Integer, Codes),
    hc_scan_sign(Codes, _, Digits),
    hc_count(Digits, Count).

hc_decimal_shift(dec(Units, Scale), Exponent, dec(Shifted, NewScale)) :-
    Places is max(0, Exponent - Scale),
    NewScale is max(0, Scale - Exponent),
    hc_int_shift(Units, Places, Shifted).

hc_decimal_align(dec(Left, LeftScale), dec(Right, RightScale), A, B, Scale) :-
    Scale is max(LeftScale, RightScale),
    LeftPlaces is Scale - LeftScale, hc_int_shift(Left, LeftPlaces, A),
    RightPlaces is Scale - RightScale, hc_int_shift(Right, RightPlaces, B).

hc_decimal_compare(Order, Left, Right) :-
    hc_decimal_align(Left, Right, A, B, _),
    hc_int_compare(Order, A, B).

hc_decimal_add(Left, Right, dec(Sum, Scale)) :-
    hc_decimal_align(Left, Right, A, B, Scale),
    hc_int_add(A, B, Sum).

hc_decimal_multiply(dec(Left, LeftScale), dec(Right, RightScale), dec(Product, Scale)) :-
    hc_int_multiply(Left, Right, Product),
    Scale is LeftScale + RightScale.

hc_decimal_negate(dec(Units, Scale), dec(Negated, Scale)) :- hc_int_multiply(-1, Units, Negated).

% The exact quotient if it terminates, else the nearest with 18 places after its leading zeros.
% No quotient that terminates needs more places than the divisor has bits.
hc_decimal_divide(Left, Right, Quotient) :-
    hc_decimal_align(Left, Right, Dividend, Divisor, _),
    hc_int_digits(Divisor, Digits),
    Enough is 4 * Digits,
    hc_divide_to(Enough, Dividend, Divisor, Units, Remainder),
    (   Remainder == 0
    ->  Quotient = dec(Units, Enough)
    ;   ( hc_int_compare((<), Units, 0) -> hc_int_add(Units, 1, Truncated) ; Truncated = Units ),
        hc_int_digits(Truncated, Significant),
        Scale is 18 + max(0, Enough - Significant),
        Finer is Scale + 1,
        hc_divide_to(Finer, Dividend, Divisor, Tenths, _),
        hc_decimal_round(dec(Tenths, Finer), Scale, Quotient)
    ).

hc_divide_to(Places, Dividend, Divisor, Units, Remainder) :-
    hc_int_shift(Dividend, Places, Shifted),
    hc_int_divide(Shifted, Divisor, Units, Remainder).

hc_decimal_floor(dec(Units, Scale), Whole) :-
    hc_int_power(10, Scale, One),
    hc_int_divide(Units, One, Whole, _).

% A tie goes up.
hc_decimal_round(dec(Units, Scale), Places, Rounded) :-
    Places >= Scale,
    !,
    Rounded = dec(Units, Scale).
hc_decimal_round(Decimal, Places, dec(Units, Places)) :-
    hc_decimal_shift(Decimal, Places, Shifted),
    hc_decimal_add(Shifted, dec(5, 1), Raised),
    hc_decimal_floor(Raised, Units).

% The text with no needless zero, but at least Places digits after the point.
hc_decimal_codes(dec(Units, Scale), Places, Codes) :-
    hc_int_codes(Units, Signed),
    hc_scan_sign(Signed, Sign, Digits),
    hc_count(Digits, Length),
    Zeros is Scale + 1 - Length,
    hc_copies(Zeros, 0'0, Digits, Padded),
    WholeLength is max(1, Length - Scale),
    hc_take(WholeLength, Padded, Whole, Fraction),
    hc_point_codes(Sign, Whole, Fraction, Places, Codes).

hc_point_codes(Sign, Whole, Fraction, Places, Codes) :-
    hc_drop_final_zeros(Fraction, Significant),
    hc_count(Significant, Length),
    Missing is Places - Length,
    hc_copies(Missing, 0'0, [], Zeros),
    hc_concat(Significant, Zeros, Shown),
    ( Shown == [] -> Unsigned = Whole ; hc_concat(Whole, [0'.|Shown], Unsigned) ),
    ( Sign < 0 -> Codes = [0'-|Unsigned] ; Codes = Unsigned ).
