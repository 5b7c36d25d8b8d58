% Built-ins: the parts of dates, times and durations, and the arithmetic that keeps their types.

hc_year(Literal, Year) :- hc_time_field(Literal, 0, Year).

hc_month(Literal, Month) :- hc_time_field(Literal, 1, Month).

hc_day(Literal, Day) :- hc_time_field(Literal, 2, Day).

hc_hour(Literal, Hour) :- hc_time_field(Literal, 3, Hour).

hc_minute(Literal, Minute) :- hc_time_field(Literal, 4, Minute).

hc_second(Literal, Second) :- hc_time_field(Literal, 5, Second).

hc_time_field(Literal, Index, Field) :-
    hc_literal_moment(Literal, Moment),
    Moment = moment(First, End, _, _),
    Index >= First, Index < End,
    hc_moment_values(Moment, Values),
    hc_member_at(Values, Index, Value),
    hc_result(int(Value), Field).

hc_exact_second(Literal, Second) :-
    hc_literal_moment(Literal, moment(_, 6, Local, _)),
    hc_split_minutes(Local, _, Left),
    hc_result(Left, Second).

% N3 defines Z as the zone of a typed date, but not of a plain string.
hc_time_zone(Literal, String) :-
    hc_literal_moment(Literal, _),
    hc_lexical_codes(Literal, Codes),
    hc_split_zone(Codes, _, Zone, _),
    ( Zone == [0'Z] -> \+ hc_plain(_, Literal) ; Zone \== [] ),
    hc_codes_string(Zone, String).

hc_zone_offset(Literal, Offset) :-
    hc_literal_moment(Literal, moment(_, _, _, Zone)),
    Zone \== none,
    Seconds is 60 * Zone,
    hc_temporal_literal(dayTimeDuration-duration(0, dec(Seconds, 0)), Offset).

hc_day_of_week(Literal, Weekday) :-
    hc_literal_moment(Literal, Moment),
    Moment = moment(0, _, _, _),
    hc_day_and_time(Moment, Day, _),
    hc_int_add(Day, 4, SinceSunday),
    hc_int_divide(SinceSunday, 7, _, Found),
    Weekday = Found.

hc_in_seconds(Literal, Seconds) :-
    hc_literal_moment(Literal, Moment),
    hc_instant(Moment, Instant),
    hc_decimal_floor(Instant, Whole),
    hc_result(int(Whole), Seconds).

hc_from_seconds(Term, String) :-
    hc_whole(Term, Seconds),
    hc_temporal_string(dateTime-moment(0, 6, dec(Seconds, 0), 0), String).

% Any literal that is written as one; but only an xsd:gYear is a long year and no more.
hc_literal_moment(Literal, Moment) :-
    hc_lexical(Literal, Text),
    hc_moment(Text, Found),
    (   Found = moment(_, 1, _, _), \+ hc_temporal(Literal, _)
    ->  hc_moment_values(Found, [Year|_]), integer(Year), abs(Year) < 10000
    ;   true
    ),
    !,
    Moment = Found.

hc_years(Literal, Years) :- hc_duration_part(Literal, 0, Years).

hc_months(Literal, Months) :- hc_duration_part(Literal, 1, Months).

hc_days(Literal, Days) :- hc_duration_part(Literal, 2, Days).

hc_hours(Literal, Hours) :- hc_duration_part(Literal, 3, Hours).

hc_minutes(Literal, Minutes) :- hc_duration_part(Literal, 4, Minutes).

hc_seconds(Literal, Seconds) :- hc_duration_part(Literal, 5, Seconds).

hc_duration_part(Literal, Index, Part) :-
    hc_lexical(Literal, Text),
    hc_duration(Text, Duration),
    hc_duration_values(Duration, Sign, Values),
    hc_member_at(Values, Index, Size),
    hc_decimal_multiply(dec(Sign, 0), Size, Signed),
    hc_decimal_result(Signed, Part).

hc_decimal_result(Decimal, Literal) :- hc_simplest(Decimal, Value), hc_result(Value, Literal).

hc_temporal_sum(Left, Right, Sum) :- hc_combine(hc_temporal_add, hc_add, Left, Right, Sum).

hc_temporal_difference(Left, Right, Difference) :-
    hc_combine(hc_temporal_subtract, hc_subtract, Left, Right, Difference).

% Two temporal values give a third, and two numbers a number.
hc_combine(Temporal, Numeric, Left, Right, Result) :-
    (   hc_temporal(Left, A)
    ->  hc_temporal(Right, B), call(Temporal, A, B, Value), hc_temporal_literal(Value, Result)
    ;   \+ hc_temporal(Right, _), call(Numeric, Left, Right, Result)
    ).

% A moment loses fields, but gains none except a date's midnight.
hc_temporal_cast(Term, Datatype, Literal) :-
    hc_xsd_name(Datatype, Name),
    (   hc_plain(Text, Term)
    ->  hc_parse_temporal(Text, Name, Value)
    ;   hc_temporal(Term, Own-Given),
        (   hc_temporal_form(Own, fields(First, End))
        ->  hc_temporal_form(Name, fields(NewFirst, NewEnd)),
            ( First =< NewFirst, NewEnd =< End -> true ; Own-NewFirst == date-0 )
        ;   true
        ),
        ( Own == date -> hc_midnight(Given, Value) ; Value = Given )
    ),
    hc_temporal_literal(Name-Value, Literal).

hc_midnight(Moment, moment(First, End, dec(Seconds, 0), Zone)) :-
    Moment = moment(First, End, _, Zone),
    hc_day_and_time(Moment, Day, _),
    hc_int_multiply(Day, 86400, Seconds).

hc_temporal_text(Datatype, Term, String) :-
    hc_xsd_name(Datatype, Name),
    hc_temporal_form(Name, Form),
    (   Term = literal(Text, Datatype)
    ->  hc_plain(Text, String)
    ;   hc_typed_number(Term, Number),
        hc_value_decimal(Number, Decimal),
        hc_number_temporal(Form, Decimal, Value),
        hc_temporal_string(Name-Value, String)
    ).

% The seconds that two terms have given, as a moment if one of them is a date, and as a duration if
% they have months.
hc_as_moment(Seconds, Left, Right, Term) :-
    findall(Zone, ( hc_in(Operand, [Left, Right]), hc_dated(Operand, moment(_, _, _, Zone)) ), [Own]),
    hc_decimal_operand(Seconds, Instant),
    !,
    ( Own == none -> hc_moment_at(Instant, 0, Moment) ; hc_moment_at(Instant, Own, Moment) ),
    hc_temporal_literal(dateTime-Moment, Term).
hc_as_moment(Seconds, Left, Right, Term) :-
    findall(duration(M, S), ( hc_in(Operand, [Left, Right]), hc_temporal(Operand, _-Value), Value = duration(M, S) ), Durations),
    Durations \== [],
    hc_decimal_operand(Seconds, Total),
    hc_months_of_total(Durations, Total, Months),
    Months \== 0,
    hc_mean_seconds(duration(Months, dec(0, 0)), Mean),
    hc_pair_subtract(decimals(Total, Mean), Rest),
    hc_temporal_literal(duration-duration(Months, Rest), Literal),
    !,
    Term = Literal.
hc_as_moment(Seconds, _, _, Seconds).

% The seconds tell whether two durations were added or subtracted, or how often one was taken.
hc_months_of_total([duration(LeftMonths, Left), duration(RightMonths, Right)], Total, Months) :-
    hc_in(Sign, [1, -1]),
    hc_int_multiply(Sign, RightMonths, SignedMonths),
    hc_int_add(LeftMonths, SignedMonths, Months),
    hc_decimal_multiply(dec(Sign, 0), Right, Signed),
    hc_decimal_add(Left, Signed, Seconds),
    hc_mean_seconds(duration(Months, Seconds), Mean),
    hc_pair_subtract(decimals(Total, Mean), dec(Excess, _)),
    Excess == 0,
    !.
hc_months_of_total([duration(Own, Seconds)], Total, Months) :-
    hc_mean_seconds(duration(Own, Seconds), Mean),
    hc_decimal_floor(Mean, Length),
    Length \== 0,
    hc_decimal_floor(Total, Whole),
    hc_int_multiply(Whole, Own, Product),
    hc_int_divide(Product, Length, Months, Left),
    Left == 0.

% The seconds from Start to End and a duration, as numbers that compare and divide as the calendar
% has it. Any other terms stay as they are.
hc_elapsed(End, Start, SecondsTerm, DurationTerm, Elapsed, Length) :-
    hc_temporal(DurationTerm, _-Duration),
    Duration = duration(Months, Rest),
    Months \== 0,
    hc_dated(End, _),
    hc_dated(Start, Moment),
    hc_decimal_operand(SecondsTerm, Seconds),
    !,
    (   Rest = dec(0, _)
    ->  hc_in_mean_months(Moment, Seconds, Measured)
    ;   hc_excess(Moment, Months, Excess), hc_pair_subtract(decimals(Seconds, dec(Excess, 0)), Measured)
    ),
    hc_mean_seconds(Duration, Mean),
    hc_decimal_result(Measured, Elapsed),
    hc_decimal_result(Mean, Length).
hc_elapsed(_, _, Seconds, Duration, Seconds, Duration).
