% Built-ins: the values of temporal literals, as Name-Value with the datatype's local name.

hc_temporal_form(Name, Form) :-
    hc_in(Name-Form, [dateTime-fields(0, 6), dateTimeStamp-fields(0, 6), date-fields(0, 3),
                      time-fields(3, 6), gYear-fields(0, 1), gYearMonth-fields(0, 2),
                      gMonth-fields(1, 2), gMonthDay-fields(1, 3), gDay-fields(2, 3),
                      duration-parts(both), yearMonthDuration-parts(months),
                      dayTimeDuration-parts(seconds)]),
    !.

hc_temporal(literal(Text, Datatype), Name-Value) :-
    hc_xsd_name(Datatype, Name),
    hc_read_temporal(Text, Name, Found),
    Value = Found.

hc_read_temporal(Text, Name, Value) :-
    hc_temporal_form(Name, Form),
    (   Form = fields(First, _)
    ->  hc_moment(Text, Value), Value = moment(First, _, _, _)
    ;   hc_duration(Text, Value)
    ),
    !.

% Only what is in the datatype's lexical space.
hc_parse_temporal(Text, Name, Value) :-
    hc_read_temporal(Text, Name, Value),
    hc_temporal_form(Name, Form),
    atom_codes(Text, Codes),
    hc_span(Codes, \==(0'T), Date, _),
    (   Form = fields(_, End) -> Value = moment(_, End, _, _)
    ;   Form == parts(months) -> \+ ( hc_in(Code, Codes), hc_code_among('DT', Code) )
    ;   Form == parts(seconds) -> \+ ( hc_in(Code, Date), hc_code_among('YM', Code) )
    ;   true
    ).

% A moment that has a year, and so a place in the calendar.
hc_dated(Term, Moment) :- hc_temporal(Term, _-Moment), Moment = moment(0, _, _, _).

hc_temporal_seconds(Value, Number) :-
    ( hc_instant(Value, Seconds) -> true ; hc_mean_seconds(Value, Seconds) ),
    hc_simplest(Seconds, Number).

% The canonical form of as much of the value as the datatype has.
hc_temporal_string(Name-Value, String) :-
    hc_temporal_form(Name, Form),
    Name-Value \= dateTimeStamp-moment(_, _, _, none),
    (   Form = fields(First, End)
    ->  hc_moment_codes(Value, First, End, Codes)
    ;   Form = parts(Parts), hc_duration_codes(Value, Parts, Codes)
    ),
    hc_codes_string(Codes, String).

hc_temporal_literal(Name-Value, Literal) :-
    hc_temporal_string(Name-Value, literal(Text, _)),
    hc_join_atoms(['<http://www.w3.org/2001/XMLSchema#', Name, '>'], Datatype),
    Literal = literal(Text, Datatype).

% A date is the day that starts at the instant, in the nearest zone in which one does.
hc_number_temporal(fields(_, 6), Seconds, Moment) :- hc_moment_at(Seconds, 0, Moment).
hc_number_temporal(fields(0, 3), Seconds, Moment) :-
    hc_split_minutes(Seconds, Minutes, _),
    hc_int_add(Minutes, 720, Later),
    hc_int_divide(Later, 1440, _, SinceNoon),
    Zone is 720 - SinceNoon,
    hc_moment_at(Seconds, Zone, Moment).
hc_number_temporal(parts(Parts), Number, Duration) :-
    (   Parts == months
    ->  hc_simplest(Number, int(Months)), Duration = duration(Months, dec(0, 0))
    ;   Duration = duration(0, Number)
    ).

hc_temporal_add(Name-moment(First, End, Local, Zone), _-duration(Months, Seconds), Sum) :-
    ( First =:= 0 -> true ; Months == 0 ),
    hc_seconds_in(moment(First, End, Local, Zone), Months, Length),
    hc_fold([dec(Length, 0), Seconds], hc_decimal_add, Local, Later),
    Sum = Name-moment(First, End, Later, Zone).
hc_temporal_add(Name-duration(Months, Seconds), Other-Value, Sum) :-
    (   Value = duration(MoreMonths, MoreSeconds)
    ->  hc_int_add(Months, MoreMonths, AllMonths),
        hc_decimal_add(Seconds, MoreSeconds, AllSeconds),
        ( Name == Other -> Common = Name ; Common = duration ),
        Sum = Common-duration(AllMonths, AllSeconds)
    ;   hc_temporal_add(Other-Value, Name-duration(Months, Seconds), Sum)
    ).

hc_temporal_subtract(Left, Name-Value, Difference) :-
    (   hc_duration_times(-1, Value, Negated)
    ->  hc_temporal_add(Left, Name-Negated, Difference)
    ;   Left = _-End, End = moment(First, _, _, _), Value = moment(First, _, _, _),
        hc_instant(End, To), hc_instant(Value, From),
        hc_pair_subtract(decimals(To, From), Seconds),
        Difference = dayTimeDuration-duration(0, Seconds)
    ).

% Corrects a total of seconds: the months that go with one date are those of the calendar.
hc_by_calendar(Total, Members, Sign, Corrected) :-
    findall(Moment, ( hc_in(Member, Members), hc_dated(Member, Moment) ), [Date]),
    !,
    findall(Months, ( hc_in(Member, Members), hc_temporal(Member, _-duration(Months, _)) ), Counts),
    hc_fold(Counts, hc_int_add, 0, Count),
    hc_int_multiply(Sign, Count, Signed),
    hc_excess(Date, Signed, Excess),
    hc_int_literal(Excess, Correction),
    hc_add_numbers(Total, Correction, Corrected).
hc_by_calendar(Total, _, _, Total).
