% Built-ins: dates, times and durations.

hc_year(Literal, Year) :- hc_time_field(Literal, 0, Year).

hc_month(Literal, Month) :- hc_time_field(Literal, 1, Month).

hc_day(Literal, Day) :- hc_time_field(Literal, 2, Day).

hc_hour(Literal, Hour) :- hc_time_field(Literal, 3, Hour).

hc_minute(Literal, Minute) :- hc_time_field(Literal, 4, Minute).

hc_second(Literal, Second) :- hc_time_field(Literal, 5, Second).

hc_time_field(Literal, Index, Field) :-
    hc_literal_moment(Literal, moment(Fields, _, _, _, _)),
    hc_member_at(Fields, Index, Field).

% N3 defines Z as the zone of a typed date, but not of a plain string.
hc_time_zone(Literal, String) :-
    hc_literal_moment(Literal, moment(_, Zone, _, _, _)),
    ( Zone == [0'Z] -> \+ hc_plain(_, Literal) ; Zone \== [] ),
    hc_codes_string(Zone, String).

hc_day_of_week(Literal, Day) :-
    hc_literal_moment(Literal, moment(_, _, Days, _, _)),
    Found is ((Days + 4) rem 7 + 7) rem 7,
    Day = Found.

hc_in_seconds(Literal, Seconds) :- hc_literal_moment(Literal, moment(_, _, _, Seconds, _)).

hc_literal_moment(Literal, Moment) :-
    hc_lexical(Literal, Text),
    hc_moment(Text, Found),
    Moment = Found.

% The fields from the year on, as far as they are written; the zone as written, or [];
% days and seconds since 1970 began; and the fraction of a second.
hc_moment(Text, moment([Year|Fields], Zone, Days, Seconds, Fraction)) :-
    atom_codes(Text, Codes),
    hc_split_zone(Codes, Local, Zone, Ahead),
    ( Local = [0'-|Unsigned] -> Sign = -1 ; Sign = 1, Unsigned = Local ),
    hc_fixed_digits(4, Unsigned, Magnitude, AfterYear),
    Year is Sign * Magnitude,
    hc_time_fields([0'-, 0'-, 0'T, 0':, 0':], AfterYear, Fields, Rest),
    hc_count(Fields, Count),
    Count =\= 3,
    (   Rest == []
    ->  Fraction = dec(0, 0)
    ;   Count =:= 5, Rest = [0'.|_],
        hc_scan_codes(Rest, Form), hc_form_value(decimal, Form, Fraction)
    ),
    hc_take(Count, [1, 1, 0, 0, 0], _, Defaults),
    hc_concat(Fields, Defaults, [Month, Day, Hour, Minute, Second]),
    Time is Hour * 3600 + Minute * 60 + Second,
    Minute < 60, Second < 60, Time =< 86400,
    hc_date_days(Year, Month, Day, Days),
    Seconds is Days * 86400 + Time - Ahead.

hc_split_zone(Codes, Local, [Sign, H1, H2, 0':, M1, M2], Ahead) :-
    hc_reversed(Codes, [], [M2, M1, 0':, H2, H1, Sign|LastFirst]),
    hc_in(Sign-Factor, [0'+ - 60, 0'- - (-60)]),
    hc_fixed_digits(2, [H1, H2], Hours, _), Hours =< 14,
    hc_fixed_digits(2, [M1, M2], Minutes, _), Minutes < 60,
    !,
    hc_reversed(LastFirst, [], Local),
    Ahead is Factor * (Hours * 60 + Minutes).
hc_split_zone(Codes, Local, Zone, 0) :- hc_in(Zone, [[0'Z], []]), hc_concat(Local, Zone, Codes), !.

hc_time_fields([Separator|Separators], [Separator|Codes], Fields, Rest) :-
    !,
    hc_fixed_digits(2, Codes, Field, After),
    Fields = [Field|More],
    hc_time_fields(Separators, After, More, Rest).
hc_time_fields(_, Rest, [], Rest).

hc_fixed_digits(Count, Codes, Integer, Rest) :-
    hc_take(Count, Codes, Digits, Rest),
    hc_all(Digits, hc_digit),
    number_codes(Integer, Digits).

hc_date_days(Year, Month, Day, Days) :-
    Month >= 1, Month =< 12, Day >= 1,
    hc_month_start(Year * 12 + Month - 1, Start),
    hc_month_start(Year * 12 + Month, End),
    Days is Start + Day - 1,
    Days < End.

% The day on which a month starts, months being counted from January of the year 0. The sum counts
% years from March, so that a leap day ends one, and from -10400, so that none is negative.
hc_month_start(Months, Days) :-
    Year is (Months + 124798) // 12,
    Month is (Months + 124798) rem 12,
    Days is Year * 365 + Year // 4 - Year // 100 + Year // 400 + (153 * Month + 2) // 5 - 4517990.

hc_from_seconds(Term, String) :-
    hc_whole(Term, Seconds),
    hc_int_divide(Seconds, 86400, Days, Time),
    hc_int_divide(Seconds, 2629746, MeanMonths, _),
    hc_in(Correction, [1, 0, -1]),
    Months is MeanMonths + 1970 * 12 + Correction,
    hc_month_start(Months, Start),
    Start =< Days,
    !,
    hc_int_divide(Months, 12, Year, Month),
    abs(Year) =< 9999,
    hc_map([4-abs(Year), 2-(Month + 1), 2-(Days - Start + 1),
            2-(Time // 3600), 2-(Time // 60 rem 60), 2-(Time rem 60)],
           hc_padded_field, [Y, Mo, D, H, Mi, S]),
    ( Year < 0 -> Sign = ('-') ; Sign = '' ),
    hc_joined_string([Sign, Y, '-', Mo, '-', D, 'T', H, ':', Mi, ':', S, 'Z'], String).

hc_padded_field(Width-Expression, Text) :-
    Marked is 10000 + Expression,
    hc_lexical(Marked, Digits),
    sub_atom(Digits, _, Width, 0, Text),
    !.

% Years and months have their mean length.
hc_duration_seconds(Text, Seconds) :-
    atom_codes(Text, Codes),
    ( Codes = [0'-, 0'P|Body] -> Sign = -1 ; Codes = [0'P|Body], Sign = 1 ),
    (   hc_concat(Date, [0'T|Time], Body) -> Time \== []
    ;   Body \== [], Date = Body, Time = []
    ),
    hc_duration_units([0'Y-31556952, 0'M-2629746, 0'D-86400], Date, dec(0, 0), DateSeconds),
    hc_duration_units([0'H-3600, 0'M-60, 0'S-1], Time, DateSeconds, Length),
    hc_decimal_multiply(dec(Sign, 0), Length, Seconds).

hc_duration_units([], [], Seconds, Seconds).
hc_duration_units([Letter-Unit|Units], Codes, Before, Seconds) :-
    (   hc_concat(Amount, [Letter|Rest], Codes)
    ->  Amount = [First|_], hc_digit(First),
        hc_scan_codes(Amount, Form),
        ( Letter == 0'S -> true ; Form = form(_, _, none, _) ),
        hc_form_value(decimal, Form, Count),
        hc_decimal_multiply(Count, dec(Unit, 0), Length),
        hc_decimal_add(Before, Length, After)
    ;   Rest = Codes, After = Before
    ),
    hc_duration_units(Units, Rest, After, Seconds).
