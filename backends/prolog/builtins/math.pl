% Built-ins: comparison and arithmetic. Each tries small integers first.

hc_number_equal(Left, Right) :- integer(Left), integer(Right), !, Left =:= Right.
hc_number_equal(Left, Right) :- hc_order(Left, Right, Order), Order == (=).

hc_number_not_equal(Left, Right) :- integer(Left), integer(Right), !, Left =\= Right.
hc_number_not_equal(Left, Right) :- hc_order(Left, Right, Order), Order \== (=).

hc_less_than(Left, Right) :- integer(Left), integer(Right), !, Left < Right.
hc_less_than(Left, Right) :- hc_order(Left, Right, Order), Order == (<).

hc_greater_than(Left, Right) :- integer(Left), integer(Right), !, Left > Right.
hc_greater_than(Left, Right) :- hc_order(Left, Right, Order), Order == (>).

hc_not_less_than(Left, Right) :- integer(Left), integer(Right), !, Left >= Right.
hc_not_less_than(Left, Right) :- hc_order(Left, Right, Order), Order \== (<).

hc_not_greater_than(Left, Right) :- integer(Left), integer(Right), !, Left =< Right.
hc_not_greater_than(Left, Right) :- hc_order(Left, Right, Order), Order \== (>).

% The order is `none` if either number is NaN.
hc_order(Left, Right, Order) :-
    (   hc_operands(Left, Right, Pair)
    ->  true
    ;   hc_temporal(Left, _-A), hc_instant(A, From),
        hc_temporal(Right, _-B), hc_instant(B, To),
        Pair = decimals(From, To)
    ),
    hc_pair_order(Pair, Order).

hc_operands(Left, Right, Pair) :-
    hc_operand(Left, A),
    hc_operand(Right, B),
    hc_promote(A, B, Pair).

hc_pair_order(integers(A, B), Order) :- hc_int_compare(Order, A, B).
hc_pair_order(decimals(A, B), Order) :- hc_decimal_compare(Order, A, B).
hc_pair_order(floats(A, B, _), Order) :-
    (   ( hc_nan(A) ; hc_nan(B) ) -> Order = none
    ;   A < B -> Order = (<)
    ;   A > B -> Order = (>)
    ;   Order = (=)
    ).

hc_number_key(Integer, Key) :- integer(Integer), !, Key = Integer.
hc_number_key(Term, Key) :-
    hc_comparable(Term, Value),
    hc_value_key(Value, KeyValue),
    hc_result(KeyValue, Key).

hc_number_value(Term, Number) :- hc_operand(Term, Value), hc_result(Value, Number).

hc_add(Left, Right, Sum) :- integer(Left), !, hc_add_numbers(Left, Right, Sum).
hc_add(Left, Right, Sum) :-
    hc_add_numbers(Left, Right, Total),
    hc_by_calendar(Total, [Left, Right], 1, Sum).

hc_add_numbers(Left, Right, Sum) :-
    integer(Left), integer(Right),
    Small is Left + Right,
    abs(Small) < 1000000000000000000,
    !,
    Sum = Small.
hc_add_numbers(Left, Right, Sum) :- hc_arithmetic(hc_pair_add, Left, Right, Sum).

hc_subtract(Left, Right, Difference) :-
    integer(Left), integer(Right),
    Small is Left - Right,
    abs(Small) < 1000000000000000000,
    !,
    Difference = Small.
hc_subtract(Left, Right, Difference) :-
    hc_arithmetic(hc_pair_subtract, Left, Right, Total),
    ( hc_dated(Left, _) -> hc_by_calendar(Total, [Left, Right], -1, Difference) ; Difference = Total ).

hc_multiply(Left, Right, Product) :-
    integer(Left), integer(Right),
    abs(Left) < 1000000000, abs(Right) < 1000000000,
    !,
    Small is Left * Right,
    Product = Small.
hc_multiply(Left, Right, Product) :- hc_arithmetic(hc_pair_multiply, Left, Right, Product).

hc_quotient(Left, Right, Quotient) :- hc_arithmetic(hc_pair_divide, Left, Right, Quotient).

hc_arithmetic(Operation, Left, Right, Result) :-
    hc_operands(Left, Right, Pair),
    call(Operation, Pair, Value),
    hc_result(Value, Result).

hc_pair_add(integers(A, B), int(Sum)) :- hc_int_add(A, B, Sum).
hc_pair_add(decimals(A, B), Sum) :- hc_decimal_add(A, B, Sum).
hc_pair_add(floats(A, B, Type), Sum) :- hc_float_value(A + B, Type, Sum).

hc_pair_subtract(integers(A, B), int(Difference)) :-
    hc_int_multiply(-1, B, Negated),
    hc_int_add(A, Negated, Difference).
hc_pair_subtract(decimals(A, B), Difference) :-
    hc_decimal_negate(B, Negated),
    hc_decimal_add(A, Negated, Difference).
hc_pair_subtract(floats(A, B, Type), Difference) :- hc_float_value(A - B, Type, Difference).

hc_pair_multiply(integers(A, B), int(Product)) :- hc_int_multiply(A, B, Product).
hc_pair_multiply(decimals(A, B), Product) :- hc_decimal_multiply(A, B, Product).
hc_pair_multiply(floats(A, B, Type), Product) :- hc_float_value(A * B, Type, Product).

hc_pair_divide(integers(A, B), Quotient) :-
    hc_int_divide(A, B, Whole, Remainder),
    ( Remainder == 0 -> Quotient = int(Whole) ; hc_decimal_divide(dec(A, 0), dec(B, 0), Quotient) ).
hc_pair_divide(decimals(A, B), Quotient) :- hc_decimal_divide(A, B, Quotient).
hc_pair_divide(floats(A, B, Type), Quotient) :- hc_float_value(A / B, Type, Quotient).

hc_float_value(Expression, Type, flt(Float, Type)) :-
    hc_evaluate(Expression, Double),
    hc_narrow(Type, Double, Float).

hc_integer_quotient(Left, Right, Quotient) :-
    (   integer(Left), integer(Right)
    ->  Dividend = Left, Divisor = Right
    ;   hc_decimal_operand(Left, A),
        hc_decimal_operand(Right, B),
        hc_decimal_align(A, B, Dividend, Divisor, _)
    ),
    hc_int_divide(Dividend, Divisor, Whole, _),
    hc_result(int(Whole), Quotient).

hc_decimal_operand(Term, Decimal) :- hc_operand(Term, Value), hc_value_decimal(Value, Decimal).

hc_remainder(Left, Right, Remainder) :-
    integer(Left), integer(Right),
    !,
    hc_int_divide(Left, Right, _, Small),
    Remainder = Small.
hc_remainder(Left, Right, Remainder) :-
    hc_operands(Left, Right, integers(Dividend, Divisor)),
    hc_int_divide(Dividend, Divisor, _, Integer),
    hc_result(int(Integer), Remainder).

hc_power(BaseTerm, ExponentTerm, Power) :-
    hc_operand(BaseTerm, Base),
    hc_operand(ExponentTerm, Exponent),
    (   Base \= flt(_, _), Exponent = int(Times)
    ->  hc_exact_power(Base, Times, Value)
    ;   hc_value_double(Base, X), hc_value_double(Exponent, Y),
        hc_float_power(X, Y, Float),
        Value = flt(Float, double)
    ),
    hc_result(Value, Power).

hc_exact_power(Base, Exponent, Value) :-
    hc_int_compare((<), Exponent, 0),
    !,
    hc_int_multiply(-1, Exponent, Times),
    hc_exact_power(Base, Times, Inverse),
    hc_promote(int(1), Inverse, Pair),
    hc_pair_divide(Pair, Value).
hc_exact_power(Base, Exponent, Value) :-
    hc_value_decimal(Base, dec(Units, Scale)),
    hc_power_times(Units, Scale, Exponent, Times),
    hc_int_power(Units, Times, Power),
    PowerScale is Scale * Times,
    ( Base = int(_) -> Value = int(Power) ; Value = dec(Power, PowerScale) ).

% Refuses a power with too many digits before it is computed. Only 0, 1 and -1 have very high
% powers, and for them the exponent's parity is enough.
hc_power_times(Units, Scale, Exponent, Times) :-
    (   hc_has([0, 1, -1], Units)
    ->  Tenths is 10 * Scale
    ;   hc_int_digits(Units, Digits), Tenths is max(3, 10 * max(Digits - 1, Scale))
    ),
    (   hc_int_compare((<), Exponent, 1000000000000)
    ->  Times = Exponent
    ;   hc_int_divide(Exponent, 2, _, Parity), Times is 1000000000000 + Parity
    ),
    AtLeast is float(Tenths) * float(Times) / 10.0 - 0.95,
    hc_within_digits(AtLeast).

hc_negation(Term, Negation) :- hc_multiply(-1, Term, Negation).

hc_absolute_value(Term, Magnitude) :-
    hc_operand(Term, Value),
    (   Value = flt(Float, _)
    ->  hc_float_sign(Float, Sign)
    ;   arg(1, Value, Units), hc_int_compare((<), Units, 0)
    ->  Sign = -1
    ;   Sign = 1
    ),
    hc_multiply(Sign, Term, Magnitude).

hc_rounded(Term, Rounded) :- hc_rounded_to(Term, 0, Rounded).

hc_rounded_to(Term, PlacesTerm, Rounded) :-
    hc_operand(Term, Value),
    hc_whole(PlacesTerm, Places),
    Places >= 0,
    (   Value \= int(_), hc_value_decimal(Value, Decimal)
    ->  hc_decimal_round(Decimal, Places, Nearest),
        (   Value = flt(_, Type)
        ->  hc_value_double(Nearest, Double), hc_float_value(Double, Type, Result)
        ;   Result = Nearest
        )
    ;   Result = Value
    ),
    hc_result(Result, Rounded).

hc_floor(Term, Floor) :- hc_integer_quotient(Term, 1, Floor).

hc_ceiling(Term, Ceiling) :- hc_integer_quotient(Term, -1, Floor), hc_negation(Floor, Ceiling).

hc_sum(List, Sum) :-
    hc_total(List, hc_add_numbers, 0, Total),
    ( hc_all_integers(List) -> Sum = Total ; hc_by_calendar(Total, List, 1, Sum) ).

hc_product(List, Product) :- hc_total(List, hc_multiply, 1, Product).

hc_total([First, Second|Rest], Step, _, Total) :- !, hc_fold([Second|Rest], Step, First, Total).
hc_total(List, Step, Start, Total) :- hc_fold(List, Step, Start, Total).

hc_minimum([First|Rest], Minimum) :- hc_fold([First|Rest], hc_extreme((<)), First, Minimum).

hc_maximum([First|Rest], Maximum) :- hc_fold([First|Rest], hc_extreme((>)), First, Maximum).

hc_extreme(Beyond, Best, Member, Better) :-
    hc_order(Member, Best, Order),
    (   ( Order == Beyond ; Order == none, hc_number_not_equal(Member, Member) )
    ->  Better = Member
    ;   Better = Best
    ).
