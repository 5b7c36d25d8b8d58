% Built-ins: durations, as duration(Months, Seconds).

hc_duration(Text, Duration) :-
    atom_codes(Text, Codes),
    ( Codes = [0'-, 0'P|Body] -> Sign = -1 ; Codes = [0'P|Body], Sign = 1 ),
    (   hc_concat(Date, [0'T|Time], Body) -> Time \== []
    ;   Body \== [], Date = Body, Time = []
    ),
    hc_duration_units([0'Y-12, 0'M-1], Date, AfterMonths, dec(0, 0), dec(Months, 0)),
    hc_duration_units([0'D-86400], AfterMonths, [], dec(0, 0), Days),
    hc_duration_units([0'H-3600, 0'M-60, 0'S-1], Time, [], Days, Seconds),
    hc_duration_times(Sign, duration(Months, Seconds), Duration).

hc_duration_units([], Codes, Codes, Sum, Sum).
hc_duration_units([Letter-Unit|Units], Codes, Left, Before, Sum) :-
    (   hc_concat(Amount, [Letter|Rest], Codes)
    ->  Amount = [First|_], hc_digit(First),
        hc_scan_codes(Amount, Form),
        ( Letter == 0'S -> true ; Form = form(_, _, none, _) ),
        hc_form_value(decimal, Form, Count),
        hc_decimal_multiply(Count, dec(Unit, 0), Length),
        hc_decimal_add(Before, Length, After)
    ;   Rest = Codes, After = Before
    ),
    hc_duration_units(Units, Rest, Left, After, Sum).

hc_duration_times(Factor, duration(Months, Seconds), duration(NewMonths, NewSeconds)) :-
    hc_int_multiply(Factor, Months, NewMonths),
    hc_decimal_multiply(dec(Factor, 0), Seconds, NewSeconds).

hc_mean_seconds(duration(Months, Seconds), Mean) :-
    hc_int_multiply(Months, 2629746, Length),
    hc_decimal_add(Seconds, dec(Length, 0), Mean).

hc_duration_sign(duration(Months, dec(Units, _)), Sign) :-
    ( hc_in(Part, [Months, Units]), hc_int_compare((<), Part, 0) -> Sign = -1 ; Sign = 1 ).

% A duration's sign, and its years, months, days, hours, minutes and seconds without it. This
% fails if its months and seconds differ in sign.
hc_duration_values(Duration, Sign, [dec(Years, 0), dec(Months, 0), dec(Days, 0), dec(Hours, 0),
                                    dec(Minutes, 0), Seconds]) :-
    hc_duration_sign(Duration, Sign),
    hc_duration_times(Sign, Duration, Size),
    hc_duration_sign(Size, 1),
    Size = duration(AllMonths, AllSeconds),
    hc_int_divide(AllMonths, 12, Years, Months),
    hc_split_minutes(AllSeconds, AllMinutes, Seconds),
    hc_int_divide(AllMinutes, 1440, Days, Time),
    Hours is Time // 60, Minutes is Time rem 60.

% The canonical form of its months, its seconds or both.
hc_duration_codes(duration(Months, Seconds), Parts, Codes) :-
    hc_in(Parts-Kept-Zero, [months-duration(Months, dec(0, 0))-'P0M',
                            seconds-duration(0, Seconds)-'PT0S',
                            both-duration(Months, Seconds)-'PT0S']),
    !,
    hc_duration_values(Kept, Sign, [Y, Mo, D, H, Mi, S]),
    hc_fold([Y-0'Y, Mo-0'M, D-0'D], hc_add_amount, [], Date),
    hc_fold([H-0'H, Mi-0'M, S-0'S], hc_add_amount, [], Time),
    ( Time == [] -> Body = Date ; hc_concat(Date, [0'T|Time], Body) ),
    (   Body == [] -> atom_codes(Zero, Codes)
    ;   Sign < 0 -> Codes = [0'-, 0'P|Body]
    ;   Codes = [0'P|Body]
    ).

hc_add_amount(Before, dec(0, _)-_, After) :- !, After = Before.
hc_add_amount(Before, Amount-Letter, After) :-
    hc_decimal_codes(Amount, 0, Digits),
    hc_flatten([Before, Digits, [Letter]], After).
