% Reporting to horncast. Standard output gets, for each relation, `% true N` or `% undefined N`,
% its rows and `% count ROWS`; and at last `% end`. The file `progress` gets the place of each
% step and output as it begins, and the file `fault` what went wrong.

:- dynamic rt_progress/1.

rt_main :-
    rt_run(rt_report).

rt_report :-
    rt_open_output(progress, Progress),
    assertz(rt_progress(Progress)),
    rt_load_batch,
    rt_evaluate,
    rt_each(rt_output(rows(Number, Shape), Goal, Place),
            (rt_begin(Place), rt_at(Place, rt_report_relation(Shape, Number, Goal)))),
    rt_begin(nowhere),
    rt_write_line(user_output, ['% end']).

rt_begin(Place) :-
    rt_progress(Stream),
    rt_write_line(Stream, [Place]),
    flush_output(Stream).

rt_report_relation(three_valued, Number, Goal) :-
    !,
    Goal =.. [_|Terms],
    rt_report_rows(true, Number, rt_has_truth(Goal, true), Terms, terms),
    rt_report_rows(undefined, Number, rt_has_truth(Goal, undefined), Terms, terms).
rt_report_relation(Shape, Number, Goal) :-
    Goal =.. [_|Terms],
    rt_report_rows(true, Number, Goal, Terms, Shape).

rt_has_truth(Goal, Wanted) :-
    rt_truth(Goal, Truth),
    Truth == Wanted.

rt_report_rows(Truth, Number, Goal, Terms, Shape) :-
    rt_write_line(user_output, ['% ', Truth, ' ', Number]),
    rt_write_rows(Goal, Terms, Shape, Count),
    rt_write_line(user_output, ['% count ', Count]).

rt_fail(Kind, Message, Place) :-
    rt_open_output(fault, Stream),
    rt_write_line(Stream, [Kind]),
    rt_write_line(Stream, [Place]),
    rt_write_line(Stream, [Message]),
    close(Stream).
