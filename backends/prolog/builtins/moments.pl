% Built-ins: dates and times. In moment(First, End, Local, Zone), the fields from First to before
% End are written, of year (0), month, day, hour, minute and second. Local is the seconds since
% 1970 began at its place, and Zone is the minutes ahead of UTC, or `none`.

hc_moment(Text, moment(First, End, Local, Zone)) :-
    atom_codes(Text, Codes),
    hc_split_zone(Codes, Written, _, Zone),
    (   Written = [0'-, 0'-, 0'-|Later] -> First = 2, Front = '1972-01-'
    ;   Written = [0'-, 0'-|Later] -> First = 1, Front = '1972-'
    ;   Written = [_, _, 0':|_] -> First = 3, Front = '1970-01-01T', Later = Written
    ;   First = 0, Front = '', Later = Written
    ),
    atom_codes(Front, Completion),
    hc_concat(Completion, Later, Whole),
    hc_scan_year(Whole, Year, AfterYear),
    hc_time_fields([0'-, 0'-, 0'T, 0':, 0':], AfterYear, Fields, Rest),
    hc_count(Fields, Count),
    End is Count + 1,
    ( End < 4 -> true ; End > 4, First rem 3 =:= 0 ),
    (   Rest == []
    ->  Fraction = dec(0, 0)
    ;   End =:= 6, Rest = [0'.|_],
        hc_scan_codes(Rest, Form), hc_form_value(decimal, Form, Fraction)
    ),
    hc_take(Count, [1, 1, 0, 0, 0], _, Defaults),
    hc_concat(Fields, Defaults, [Month, Day, Hour, Minute, Second]),
    Clock is Hour * 3600 + Minute * 60 + Second,
    Month >= 1, Month =< 12, Day >= 1, Minute < 60, Second < 60,
    ( Clock < 86400 -> true ; Clock =:= 86400, Fraction = dec(0, _) ),
    ( First =:= 3 -> Time is Clock rem 86400 ; Time = Clock ),
    hc_scaled_sum(Year, 12, Month - 1, Months),
    hc_month_span(Months, Start, Days),
    Day =< Days,
    hc_scaled_sum(Start, 86400, (Day - 1) * 86400 + Time, Seconds),
    hc_decimal_add(dec(Seconds, 0), Fraction, Local).

% An integer of any size times a small one, plus a small expression.
hc_scaled_sum(Integer, Factor, Expression, Sum) :-
    Small is Expression,
    hc_int_multiply(Integer, Factor, Product),
    hc_int_add(Product, Small, Sum).

% The text before the zone, and the zone as written and in minutes.
hc_split_zone(Codes, Local, [Sign, H1, H2, 0':, M1, M2], Zone) :-
    hc_reversed(Codes, [], [M2, M1, 0':, H2, H1, Sign|LastFirst]),
    hc_in(Sign-Factor, [0'+ - 1, 0'- - (-1)]),
    hc_two_digits([H1, H2], Hours, _),
    hc_two_digits([M1, M2], Minutes, _),
    Minutes < 60, Hours * 60 + Minutes =< 840,
    !,
    hc_reversed(LastFirst, [], Local),
    Zone is Factor * (Hours * 60 + Minutes).
hc_split_zone(Codes, Local, Written, Zone) :-
    hc_in(Written-Zone, [[0'Z]-0, []-none]),
    hc_concat(Local, Written, Codes),
    !.

% Four digits, or more that start with no zero.
hc_scan_year(Codes, Year, Rest) :-
    ( Codes = [0'-|Unsigned] -> Sign = -1 ; Sign = 1, Unsigned = Codes ),
    hc_span(Unsigned, hc_digit, Digits, Rest),
    Digits = [First, _, _, _|More],
    ( More == [] -> true ; First =\= 0'0 ),
    hc_digits_int(Digits, Magnitude),
    hc_int_multiply(Sign, Magnitude, Year).

hc_time_fields([Separator|Separators], [Separator|Codes], Fields, Rest) :-
    !,
    hc_two_digits(Codes, Field, After),
    Fields = [Field|More],
    hc_time_fields(Separators, After, More, Rest).
hc_time_fields(_, Rest, [], Rest).

hc_two_digits([Tens, Ones|Rest], Integer, Rest) :-
    hc_digit(Tens), hc_digit(Ones),
    Integer is (Tens - 0'0) * 10 + Ones - 0'0.

% The day on which a month starts, and how many days it has. Months count from January of the
% year 0, and days from 1 January 1970. The calendar repeats every 400 years.
hc_month_span(Months, Start, Days) :-
    hc_int_divide(Months, 4800, Cycles, Month),
    hc_cycle_day(Month, Day),
    hc_cycle_day(Month + 1, Next),
    Days is Next - Day,
    hc_scaled_sum(Cycles, 146097, Day - 719528, Start).

% The sum counts years from March, so that a leap day ends one.
hc_cycle_day(Months, Day) :-
    Year is (Months + 4798) // 12,
    Month is (Months + 4798) rem 12,
    Day is Year * 365 + Year // 4 - Year // 100 + Year // 400 + (153 * Month + 2) // 5 - 146037.

% A day's month, and its number in that month, from 1.
hc_month_of(Days, Months, Number) :-
    hc_int_add(Days, 719528, SinceZero),
    hc_int_divide(SinceZero, 146097, Cycles, Day),
    hc_in(Correction, [1, 0, -1]),
    Month is Day * 4800 // 146097 + Correction,
    hc_cycle_day(Month, Start),
    Start =< Day,
    !,
    Number is Day - Start + 1,
    hc_scaled_sum(Cycles, 4800, Month, Months).

hc_moment_at(Instant, Zone, moment(0, 6, Local, Zone)) :-
    Ahead is 60 * Zone,
    hc_decimal_add(Instant, dec(Ahead, 0), Local).

hc_instant(moment(_, _, Local, Zone), Instant) :-
    ( Zone == none -> Behind = 0 ; Behind is -60 * Zone ),
    hc_decimal_add(Local, dec(Behind, 0), Instant).

hc_day_and_time(moment(_, _, Local, _), Day, Time) :-
    hc_decimal_floor(Local, Seconds),
    hc_int_divide(Seconds, 86400, Day, Time).

hc_moment_values(Moment, [Year, Month, Day, Hour, Minute, Second]) :-
    hc_day_and_time(Moment, Days, Time),
    hc_month_of(Days, Months, Day),
    hc_int_divide(Months, 12, Year, Earlier),
    Month is Earlier + 1,
    Hour is Time // 3600, Minute is Time // 60 rem 60, Second is Time rem 60.

% The whole minutes of so many seconds, and the seconds that are left.
hc_split_minutes(Seconds, Minutes, Left) :-
    hc_decimal_floor(Seconds, Whole),
    hc_int_divide(Whole, 60, Minutes, _),
    hc_int_multiply(Minutes, -60, Back),
    hc_decimal_add(Seconds, dec(Back, 0), Left).

% The seconds to the same day and time so many months on, or to that month's last day.
hc_seconds_in(Moment, Months, Seconds) :-
    hc_day_and_time(Moment, Today, _),
    hc_month_of(Today, Month, Day),
    hc_int_add(Month, Months, Later),
    hc_month_span(Later, Start, Length),
    hc_scaled_sum(Today, -1, min(Day, Length) - 1, Back),
    hc_int_add(Start, Back, Days),
    hc_int_multiply(Days, 86400, Seconds).

% How much longer so many months from a moment are than months of mean length.
hc_excess(Moment, Months, Excess) :-
    hc_seconds_in(Moment, Months, Seconds),
    hc_int_multiply(Months, -2629746, Back),
    hc_int_add(Seconds, Back, Excess).

% So many seconds from a moment, with each month of the calendar stretched to the mean length.
hc_in_mean_months(Moment, Seconds, Stretched) :-
    hc_decimal_floor(Seconds, Whole),
    hc_int_divide(Whole, 2629746, Guess, _),
    hc_in(Change, [1, 0, -1]),
    hc_int_add(Guess, Change, Months),
    hc_seconds_in(Moment, Months, Passed),
    \+ hc_int_compare((>), Passed, Whole),
    !,
    hc_int_add(Months, 1, Next),
    hc_seconds_in(Moment, Next, Until),
    hc_int_multiply(Passed, -1, Back),
    hc_int_add(Until, Back, Length),
    hc_decimal_add(Seconds, dec(Back, 0), Left),
    hc_decimal_divide(Left, dec(Length, 0), Part),
    hc_decimal_add(Part, dec(Months, 0), Count),
    hc_decimal_multiply(Count, dec(2629746, 0), Stretched).

% The canonical form of the fields from First to before End.
hc_moment_codes(Moment, First, End, Codes) :-
    Moment = moment(_, _, Local, Zone),
    hc_moment_values(Moment, Values),
    findall(Piece, ( hc_between(First, End, Index), hc_field_piece(Values, First, Index, Piece) ),
            Pieces),
    hc_split_minutes(Local, _, Second),
    hc_decimal_codes(Second, 0, SecondCodes),
    ( End =:= 6 -> hc_span(SecondCodes, hc_digit, _, Fraction) ; Fraction = [] ),
    hc_zone_codes(Zone, ZoneCodes),
    hc_concat(Pieces, [Fraction, ZoneCodes], All),
    hc_flatten(All, Codes).

hc_field_piece(_, First, Index, Codes) :-
    ( Index =:= First -> Before = ['', '--', '---', ''] ; Before = ['', '-', '-', 'T', ':', ':'] ),
    hc_member_at(Before, Index, Separator),
    atom_codes(Separator, Codes).
hc_field_piece(Values, _, Index, Codes) :-
    hc_member_at(Values, Index, Value),
    ( Index =:= 0 -> hc_padded_codes(4, Value, Codes) ; hc_padded_codes(2, Value, Codes) ).

hc_padded_codes(Width, Integer, Codes) :-
    hc_int_codes(Integer, Signed),
    hc_scan_sign(Signed, Sign, Digits),
    hc_count(Digits, Length),
    Zeros is Width - Length,
    hc_copies(Zeros, 0'0, Digits, Padded),
    ( Sign < 0 -> Codes = [0'-|Padded] ; Codes = Padded ).

hc_zone_codes(none, []) :- !.
hc_zone_codes(0, [0'Z]) :- !.
hc_zone_codes(Zone, [Sign, H1, H2, 0':, M1, M2]) :-
    ( Zone < 0 -> Sign = 0'- ; Sign = 0'+ ),
    Digits is abs(Zone) // 60 * 100 + abs(Zone) rem 60,
    hc_padded_codes(4, Digits, [H1, H2, M1, M2]).
