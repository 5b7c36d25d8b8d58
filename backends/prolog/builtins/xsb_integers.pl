% Built-ins: integers of any size on XSB.
% One within 2^60 is a Prolog integer. Any other is big(Sign, Limbs), with limbs of nine digits,
% the lowest first. XSB computes mod, div and ^ with doubles, so only // and rem are used.

hc_int_add(Left, Right, Sum) :-
    integer(Left), integer(Right),
    Small is Left + Right,
    abs(Small) < 1000000000000000000,
    !,
    Sum = Small.
hc_int_add(Left, Right, Sum) :-
    hc_int_limbs(Left, LeftSign, LeftLimbs),
    hc_int_limbs(Right, RightSign, RightLimbs),
    Factor is LeftSign * RightSign,
    (   hc_limbs_compare(LeftLimbs, RightLimbs, (=), (<))
    ->  hc_limbs_add(RightLimbs, LeftLimbs, Factor, 0, Limbs), Sign = RightSign
    ;   hc_limbs_add(LeftLimbs, RightLimbs, Factor, 0, Limbs), Sign = LeftSign
    ),
    hc_limbs_int(Sign, Limbs, Sum).

hc_int_multiply(Left, Right, Product) :-
    integer(Left), integer(Right),
    abs(float(Left) * float(Right)) < 1.0e18,
    !,
    Product is Left * Right.
hc_int_multiply(Left, Right, Product) :-
    hc_int_limbs(Left, LeftSign, LeftLimbs),
    hc_int_limbs(Right, RightSign, RightLimbs),
    Sign is LeftSign * RightSign,
    hc_limbs_multiply(LeftLimbs, RightLimbs, [], Limbs),
    hc_limbs_int(Sign, Limbs, Product).

% Rounds down, and fails on a division by zero.
hc_int_divide(Dividend, Divisor, Quotient, Remainder) :-
    Divisor \== 0,
    hc_int_truncate(Dividend, Divisor, Whole, Left),
    (   Left \== 0, hc_int_compare(Side, Left, 0), \+ hc_int_compare(Side, Divisor, 0)
    ->  hc_int_add(Whole, -1, Quotient), hc_int_add(Left, Divisor, Remainder)
    ;   Quotient = Whole, Remainder = Left
    ).

hc_int_truncate(Dividend, Divisor, Quotient, Remainder) :-
    integer(Dividend), integer(Divisor),
    !,
    Quotient is Dividend // Divisor,
    Remainder is Dividend - Quotient * Divisor.
hc_int_truncate(Dividend, Divisor, Quotient, Remainder) :-
    hc_int_limbs(Dividend, DividendSign, DividendLimbs),
    hc_int_limbs(Divisor, DivisorSign, DivisorLimbs),
    hc_reversed(DividendLimbs, [], HighestFirst),
    hc_limbs_divide(HighestFirst, DivisorLimbs, [], [], QuotientLimbs, RemainderLimbs),
    Sign is DividendSign * DivisorSign,
    hc_limbs_int(Sign, QuotientLimbs, Quotient),
    hc_limbs_int(DividendSign, RemainderLimbs, Remainder).

hc_int_power(_, 0, Power) :- !, Power = 1.
hc_int_power(Base, Exponent, Power) :-
    Half is Exponent // 2,
    hc_int_power(Base, Half, Root),
    hc_int_multiply(Root, Root, Square),
    ( Exponent =:= 2 * Half -> Power = Square ; hc_int_multiply(Base, Square, Power) ).

hc_int_compare(Order, Left, Right) :-
    integer(Left), integer(Right),
    !,
    ( Left < Right -> Order = (<) ; Left > Right -> Order = (>) ; Order = (=) ).
hc_int_compare(Order, Left, Right) :-
    hc_int_key(Left, LeftKey),
    hc_int_key(Right, RightKey),
    compare(Found, LeftKey, RightKey),
    Order = Found.

% A key whose standard order is that of the values of canonical integer literals.
hc_integer_key(Literal, Key) :-
    (   integer(Literal)
    ->  Integer = Literal
    ;   Literal = literal(Text, '<http://www.w3.org/2001/XMLSchema#integer>'),
        hc_canonical_int(Text, Integer)
    ),
    hc_int_key(Integer, Key).

hc_int_key(Integer, [Size|Signed]) :-
    hc_int_limbs(Integer, Sign, Limbs),
    hc_count(Limbs, Length),
    Size is Sign * Length,
    hc_reversed(Limbs, [], HighestFirst),
    hc_map(HighestFirst, hc_int_multiply(Sign), Signed).

hc_int_codes(big(Sign, Limbs), Codes) :-
    !,
    hc_fold(Limbs, hc_limb_codes, [], Padded),
    hc_span(Padded, ==(0'0), _, Digits),
    ( Sign < 0 -> Codes = [0'-|Digits] ; Codes = Digits ).
hc_int_codes(Integer, Codes) :- number_codes(Integer, Found), Codes = Found.

hc_limb_codes(Lower, Limb, Codes) :-
    Marked is 1000000000 + Limb,
    number_codes(Marked, [_|Digits]),
    hc_concat(Digits, Lower, Codes).

hc_digits_int(Digits, Integer) :-
    hc_count(Digits, Length),
    (   Length =< 18
    ->  number_codes(Integer, [0'0|Digits])
    ;   Missing is 8 - (Length - 1) rem 9,
        hc_copies(Missing, 0'0, Digits, Padded),
        hc_digits_limbs(Padded, [], Limbs),
        hc_limbs_int(1, Limbs, Integer)
    ).

hc_digits_limbs([], Limbs, Limbs).
hc_digits_limbs([Digit|Digits], Higher, Limbs) :-
    hc_take(9, [Digit|Digits], Nine, Rest),
    number_codes(Limb, Nine),
    hc_digits_limbs(Rest, [Limb|Higher], Limbs).

hc_int_literal(Integer, Literal) :- integer(Integer), !, Literal = Integer.
hc_int_literal(Big, literal(Text, '<http://www.w3.org/2001/XMLSchema#integer>')) :-
    hc_int_codes(Big, Codes),
    hc_codes_to_atom(Codes, Text).

% At least as many as the integer's digits, and quick to find.
hc_int_digits_bound(Integer, Bound) :-
    hc_int_limbs(Integer, _, Limbs),
    hc_count(Limbs, Length),
    Bound is 9 * Length + 1.

hc_int_limbs(big(Sign, Limbs), Sign, Limbs) :- !.
hc_int_limbs(Integer, Sign, Limbs) :-
    ( Integer < 0 -> Sign = -1 ; Sign = 1 ),
    Magnitude is abs(Integer),
    hc_limbs_add([], [], 0, Magnitude, Limbs).

hc_limbs_int(Sign, Padded, Integer) :-
    hc_limbs_trim(Padded, Limbs),
    (   hc_limbs_compare(Limbs, [606846976, 152921504, 1], (=), (<))
    ->  hc_concat(Limbs, [0, 0, 0], [Low, Middle, High|_]),
        Integer is Sign * ((High * 1000000000 + Middle) * 1000000000 + Low)
    ;   Integer = big(Sign, Limbs)
    ).

hc_limbs_trim(Padded, Limbs) :-
    hc_reversed(Padded, [], HighestFirst),
    hc_span(HighestFirst, ==(0), _, Significant),
    hc_reversed(Significant, [], Limbs).

hc_next_limb([], 0, []).
hc_next_limb([Limb|Limbs], Limb, Limbs).

% Lower is the order of the limbs that were passed already.
hc_limbs_compare([], [], Lower, Order) :- !, Order = Lower.
hc_limbs_compare(Left, Right, Lower, Order) :-
    hc_next_limb(Left, A, LeftRest),
    hc_next_limb(Right, B, RightRest),
    ( A < B -> Next = (<) ; A > B -> Next = (>) ; Next = Lower ),
    hc_limbs_compare(LeftRest, RightRest, Next, Order).

% Left + Factor * Right + Carry, which must not be negative.
hc_limbs_add([], [], _, 0, Limbs) :- !, Limbs = [].
hc_limbs_add(Left, Right, Factor, Carry, [Limb|Limbs]) :-
    hc_next_limb(Left, A, LeftRest),
    hc_next_limb(Right, B, RightRest),
    Total is A + Factor * B + Carry,
    ( Total < 0 -> Next is (Total - 999999999) // 1000000000 ; Next is Total // 1000000000 ),
    Limb is Total - Next * 1000000000,
    hc_limbs_add(LeftRest, RightRest, Factor, Next, Limbs).

hc_limbs_multiply([], _, Carried, Carried).
hc_limbs_multiply([Factor|Factors], Right, Carried, [Limb|Limbs]) :-
    hc_limbs_add(Carried, Right, Factor, 0, Row),
    hc_next_limb(Row, Limb, Higher),
    hc_limbs_multiply(Factors, Right, Higher, Limbs).

% Long division. Floats guess each limb of the quotient, a little too low.
hc_limbs_divide([], _, Remainder, Quotient, Quotient, Remainder).
hc_limbs_divide([Limb|Limbs], Divisor, Left, Higher, Quotient, Remainder) :-
    hc_limbs_guess(Divisor, [Limb|Left], 0.0, 0.0, Guess),
    hc_limbs_reduce([Limb|Left], Divisor, Guess, Times, Reduced),
    hc_limbs_divide(Limbs, Divisor, Reduced, [Times|Higher], Quotient, Remainder).

hc_limbs_guess([], Rest, Divisor, Dividend, Guess) :-
    hc_next_limb(Rest, Highest, _),
    Guess is max(0, truncate((Highest * 1.0e9 + Dividend) / Divisor) - 1).
hc_limbs_guess([Limb|Limbs], Dividend, LowerDivisor, LowerDividend, Guess) :-
    hc_next_limb(Dividend, Other, Rest),
    NextDivisor is Limb + LowerDivisor / 1.0e9,
    NextDividend is Other + LowerDividend / 1.0e9,
    hc_limbs_guess(Limbs, Rest, NextDivisor, NextDividend, Guess).

hc_limbs_reduce(Dividend, Divisor, Guess, Times, Remainder) :-
    Factor is 0 - Guess,
    hc_limbs_add(Dividend, Divisor, Factor, 0, Left),
    (   hc_limbs_compare(Left, Divisor, (=), (<))
    ->  Times = Guess, hc_limbs_trim(Left, Remainder)
    ;   hc_limbs_reduce(Left, Divisor, 1, More, Remainder), Times is Guess + More
    ).
