% Loading the data and evaluating the program, which says what to do in these facts:
%
%   rt_input(File)                   a file of facts, relative to this one
%   rt_step(Goal, Place)             what to evaluate, in order
%   rt_output(What, Goal, Place)     what to report
%   hc_limit(Name, Value)            the limits

:- dynamic rt_input/1, rt_step/2, rt_output/3, rt_batch/0, hc_limit/2.

%   rt_start: the program's last directive. At a top level it makes every relation ready.
rt_start :-
    rt_batch,
    !.
rt_start :-
    rt_load_data,
    rt_evaluate.

%   rt_load_batch: loads the program and its data, and evaluates nothing yet.
rt_load_batch :-
    rt_prepare_streams,
    assertz(rt_batch),
    rt_load_program('program.pl'),
    rt_load_data.

rt_each(Generator, Action) :-
    \+ (Generator, \+ Action).

rt_member(Member, [Member|_]).
rt_member(Member, [_|Members]) :-
    rt_member(Member, Members).

rt_load_data :-
    hc_limit(memory, Megabytes),
    hc_limit(derived, Rows),
    rt_apply_limits(Megabytes, Rows),
    rt_each(rt_input(File), rt_load_facts(File)).

rt_load_facts(File) :-
    rt_folder(Folder),
    atom_concat(Folder, '/', Prefix),
    atom_concat(Prefix, File, Path),
    rt_open_text(Path, Stream),
    repeat,
    rt_read(Stream, Term),
    rt_load_term(Term, Stream, File),
    !,
    close(Stream).

%   Succeeds at the end of the file, and fails to ask for more.
rt_load_term(end_of_data, Stream, File) :-
    !,
    rt_read(Stream, Next),
    (   Next == end_of_file
    ->  true
    ;   rt_damaged(File, ' goes on after `end_of_data.`')
    ).
rt_load_term(end_of_file, _, File) :-
    !,
    rt_damaged(File, ' is cut short: it does not end with `end_of_data.`').
rt_load_term(plain(Rows), _, _) :-
    !,
    rt_add_plain(Rows),
    fail.
rt_load_term((:- _), _, _) :-
    !,
    fail.
rt_load_term(Row, _, _) :-
    rt_add(Row),
    fail.

rt_damaged(File, Problem) :-
    atom_concat(File, Problem, Message),
    throw(horncast(damaged, Message)).

rt_evaluate :-
    rt_each(rt_step(Goal, Place), (rt_begin(Place), rt_at(Place, Goal))).

%   rt_complete(:Goal): fills the table of Goal. A table is complete before its first answer.
rt_complete(Goal) :-
    call(Goal),
    !.
rt_complete(_).

%   rt_index(:Goal, +Row): copies a relation to facts, which need no table for each bound call.
rt_index(Goal, Row) :-
    \+ call((Goal, rt_add(Row), fail)).

%   rt_take_turns(:Follows, +LastTurn): adds each Row of call(Follows, New, Turn, Row), where New
%   is `start` or a row that was added. Each turn has a queue of the rows that it has yet to see,
%   and the first turn with any goes next.
rt_take_turns(Follows, LastTurn) :-
    rt_first_queues(LastTurn, [], Queues),
    rt_serve_queues(Queues, Follows).

rt_first_queues(-1, Queues, Queues) :- !.
rt_first_queues(Turn, Later, Queues) :-
    Earlier is Turn - 1,
    rt_first_queues(Earlier, [Turn-[[start]]|Later], Queues).

rt_serve_queues(Queues, Follows) :-
    rt_first_waiting(Queues, Turn, Batches, Emptied),
    !,
    findall(Row, rt_new_row(Batches, Follows, Turn, Row), Rows),
    rt_each(rt_member(New, Rows), rt_add(New)),
    rt_enqueue(Emptied, Rows, Next),
    rt_serve_queues(Next, Follows).
rt_serve_queues(_, _).

rt_first_waiting([Idle-[]|Queues], Turn, Batches, [Idle-[]|Emptied]) :-
    !,
    rt_first_waiting(Queues, Turn, Batches, Emptied).
rt_first_waiting([Turn-Batches|Queues], Turn, Batches, [Turn-[]|Queues]).

rt_new_row(Batches, Follows, Turn, Row) :-
    rt_member(Batch, Batches),
    rt_member(New, Batch),
    call(Follows, New, Turn, Row),
    \+ rt_recall(Row, _),
    rt_remember(Row, true),
    rt_next(Follows, Earlier),
    hc_limit(derived, Most),
    (   Earlier < Most
    ->  true
    ;   throw(horncast(limit(derived), ''))
    ).

rt_enqueue(Queues, [], Queues) :- !.
rt_enqueue([], _, []).
rt_enqueue([Turn-Batches|Queues], Rows, [Turn-[Rows|Batches]|Longer]) :-
    rt_enqueue(Queues, Rows, Longer).

%   rt_alternate(+Group, +Depth, ?Round, +Goals): the alternating fixpoint. Goals are the relations
%   of Group in Round. Even rounds only grow and odd ones only shrink, so their sizes tell when they
%   repeat. A round reads those up to Depth before it.
:- dynamic rt_settled/3.

rt_alternate(Group, Depth, Round, Goals) :-
    rt_last_round(0, none-none, 0, Depth, Round-Goals, Last),
    True is Last - Last mod 2,
    Possible is Last + Last mod 2 - 1,
    assertz(rt_settled(Group, True, Possible)).

rt_last_round(Number, Older-Old, Repeats, Depth, Round-Goals, Last) :-
    findall(row, (Round = Number, rt_member(Goal, Goals), call(Goal)), Rows),
    rt_count(Rows, 0, Size),
    (   Size == Older
    ->  Again is Repeats + 1
    ;   Again = 0
    ),
    (   Again > Depth
    ->  Last = Number
    ;   Next is Number + 1,
        rt_last_round(Next, Old-Size, Again, Depth, Round-Goals, Last)
    ).

rt_count([], Count, Count).
rt_count([_|Rows], Earlier, Count) :-
    More is Earlier + 1,
    rt_count(Rows, More, Count).

%   rt_before(+Round, -Before): in the first round, no negation is sure to hold.
rt_before(Round, Before) :-
    Round > 0,
    Before is Round - 1.

%   rt_in_round(+Round, :Goal): a row of an earlier group; an undefined one only in an odd round.
rt_in_round(Round, Goal) :-
    findall(Goal, (rt_truth(Goal, Truth), (Truth == true -> true ; Round mod 2 =:= 1)), Rows),
    rt_member(Goal, Rows).

%   rt_settled_row(+Group, -Round, :Goal): Goal, with its truth in the well-founded model.
rt_settled_row(Group, Round, Goal) :-
    rt_settled(Group, Round, _),
    call(Goal).
rt_settled_row(Group, Round, Goal) :-
    rt_settled(Group, _, Round),
    call(Goal),
    rt_undefined.

:- table rt_undefined/0.

rt_undefined :-
    tnot(rt_undefined).

%   rt_definite(:Goal): Goal, for an aggregate, which has no value over undefined rows.
rt_definite(Goal) :-
    rt_truth(Goal, Truth),
    (   Truth == true
    ->  true
    ;   throw(horncast(unsupported,
                       'an aggregate reads a statement that negation leaves undefined'))
    ).

%   rt_timely(+Inputs, +Value): ends a recursion that computes each new value from an earlier one.
%   Tabling has no rounds, so a value's round is one more than that of the latest of its inputs.
rt_timely(_, Value) :-
    rt_recall(round(Value), _),
    !.
rt_timely(Inputs, Value) :-
    rt_round_after(Inputs, 1, Round),
    hc_limit(rounds, Most),
    (   Round =< Most
    ->  rt_remember(round(Value), Round)
    ;   throw(horncast(limit(rounds), 'a recursion goes on computing new values'))
    ).

rt_round_after([], Round, Round).
rt_round_after([Input|Inputs], Least, Round) :-
    (   rt_recall(round(Input), Own), Own >= Least
    ->  Later is Own + 1
    ;   Later = Least
    ),
    rt_round_after(Inputs, Later, Round).

%   rt_shallow(+Term): ends a recursion that builds ever deeper terms. Measuring a large term is
%   slow, and such a recursion builds many, so only one in 61 is measured.
rt_shallow(Term) :-
    hc_limit('term-depth', Depth),
    (   (   rt_surely_within(Term, Depth)
        ;   rt_next(rt_large_terms, Number), Number mod 61 =\= 0
        ;   rt_within(Term, Depth)
        )
    ->  true
    ;   throw(horncast(limit('term-depth'), 'a term is nested too deeply'))
    ).

rt_within(Term, Depth) :-
    rt_parts(Term, Parts),
    !,
    Depth > 0,
    Less is Depth - 1,
    rt_all_within(Parts, Less).
rt_within(_, _).

rt_all_within([Term|Terms], Depth) :-
    !,
    rt_within(Term, Depth),
    rt_all_within(Terms, Depth).
rt_all_within(_, _).

rt_parts([First|Rest], [First|Rest]).
rt_parts(fn(_, Arguments), Arguments).
rt_parts(set(Members), Members).
rt_parts(bag(Members), Members).
rt_parts(formula(Triples), Terms) :-
    rt_triple_terms(Triples, Terms).

rt_triple_terms([], []).
rt_triple_terms([[S, P, O]|Triples], [S, P, O|Terms]) :-
    rt_triple_terms(Triples, Terms).

%   rt_at(+Place, :Goal): Goal, whose errors become rt_fault(Kind, Message, Place).
rt_at(Place, Goal) :-
    catch(Goal, Error, rt_throw_at(Place, Error)).

rt_throw_at(Place, Error) :-
    rt_as_fault(Error, Place, Fault),
    throw(Fault).

rt_as_fault(rt_fault(Kind, Message, Place), _, rt_fault(Kind, Message, Place)) :- !.
rt_as_fault(horncast(Kind, Message), Place, rt_fault(Kind, Message, Place)) :- !.
rt_as_fault(Error, Place, rt_fault(Kind, Message, Place)) :-
    rt_system_fault(Error, Kind, Message),
    !.
rt_as_fault(Error, Place, rt_fault(engine, Error, Place)).

%   rt_run(:Goal): runs Goal and ends the process. rt_fail/3 reports a fault in a file, since
%   XSB complains of any exit status but 0.
rt_run(Goal) :-
    catch(rt_at(nowhere, rt_must(Goal)), rt_fault(Kind, Message, Place), true),
    (   var(Kind)
    ->  true
    ;   rt_fail(Kind, Message, Place)
    ),
    halt(0).

rt_must(Goal) :-
    call(Goal),
    flush_output,
    !.
rt_must(_) :-
    throw(horncast(engine, 'the program is incomplete')).

rt_write_line(Stream, []) :-
    !,
    nl(Stream).
rt_write_line(Stream, [Part|Parts]) :-
    write(Stream, Part),
    rt_write_line(Stream, Parts).
