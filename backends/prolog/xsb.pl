% What is particular to XSB 4. This file is read by load_dyn/1, so nothing is compiled to disk.

:- import conget/2, conset/2 from gensym.
:- import stat_flag/2, stat_set_flag/2 from machine.
:- import cwd/1 from shell.
:- import concat_atom/2 from string.
:- import table_state/4 from tables.

:- dynamic rt_folder/1, hc_appearance/2.
:- index(hc_appearance/2, [*(1)]).
:- cwd(Folder), assertz(rt_folder(Folder)).

% A starred index hashes the first 5 symbols of a term, which many lists and Skolem terms share.
% Flag 88, which has no name, holds that number; it may be up to 20.
:- stat_flag(88, Symbols), ( Symbols == 5 -> stat_set_flag(88, 19) ; true ).

rt_load_program(File) :-
    load_dyn(File).

rt_apply_limits(Megabytes, Rows) :-
    Kilobytes is min(Megabytes, 2000000) * 1000,
    set_prolog_flag(max_memory, Kilobytes),
    TooMany is min(Rows, 2000000000) + 1,
    set_prolog_flag(max_answers_for_subgoal, TooMany).

%   rt_system_fault(+Error, -Kind, -Message): what an error of the system means.
rt_system_fault(error(resource_error(_), _), limit(memory), '') :- !.
rt_system_fault(error('[Assert]', _), unsupported, Message) :-
    !,
    Message = 'XSB cannot store a term with some 250 levels of nesting before its end; `swi` can'.
rt_system_fault(error(_, context(Message, _)), limit(derived), '') :-
    atom(Message),
    sub_atom(Message, _, _, _, max_answers_for_subgoal),
    !.
% XSB stumbles so as it recovers, if memory ran out while rt_remember/2 was adding to its trie.
rt_system_fault(error(misc_error, context(Message, _)), limit(memory), '') :-
    atom(Message),
    sub_atom(Message, _, _, _, 'not present in given Structure Manager'),
    !.
rt_system_fault(error(Formal, context(Message, _)), engine, Formal - Message).

rt_open_text(File, Stream) :-
    open(File, read, Stream).

rt_read(Stream, Term) :-
    read_canonical(Stream, Term).

rt_open_output(File, Stream) :-
    open(File, write, Stream).

rt_prepare_streams.

%   rt_truth(:Goal, -Truth): Goal is `true` or `undefined` in the well-founded model.
rt_truth(Goal, Truth) :-
    call_tv(Goal, Truth).

%   rt_anchored(+Group, +Round, +Goal): fails, after making the new table of Goal depend on the
%   outermost call that is still running in this round of its recursive group.
%
%   XSB 4.0 loses the answers of a call that works as if it were independent, and only then turns
%   out to depend on an earlier one. So each call depends on that one from the start, by way of a
%   table that has no answers to pass on.
:- table rt_anchor/2.
:- dynamic rt_outermost/3.

rt_anchored(Group, Round, Goal) :-
    concat_atom([Group, Round], Key),
    conget(Key, Latest),
    (   table_state(rt_anchor(Latest, Key), _, _, State), State == incomplete
    ->  Number = Latest
    ;   Number is Latest + 1,
        conset(Key, Number),
        asserta(rt_outermost(Number, Key, Goal))
    ),
    rt_anchor(Number, Key).

rt_anchor(Number, Key) :-
    rt_outermost(Number, Key, Goal),
    call(Goal),
    fail.

%   rt_surely_within(+Term, +Depth): a quick test, in which the length of a list counts too.
rt_surely_within(Term, Depth) :-
    term_depth(Term, Levels),
    Levels =< Depth.

%   rt_add(+Row): stores a row. assertz/1 would walk past all the rows with the same key.
rt_add(Row) :-
    asserta(Row).

rt_add_plain([]).
rt_add_plain([Row|Rows]) :-
    asserta(Row),
    rt_add_plain(Rows).

%   rt_recall(+Key, -Value) and rt_remember(+Key, +Value): a map from ground terms.
:- dynamic rt_memory/2.
:- index(rt_memory/2, trie).

rt_recall(Key, Value) :-
    rt_memory(Key, Value),
    !.

rt_remember(Key, Value) :-
    assert(rt_memory(Key, Value)).

%   rt_next(+Counter, -Number): 0, 1, 2 and so on.
rt_next(Counter, Number) :-
    conget(Counter, Number),
    Next is Number + 1,
    conset(Counter, Next).

%   rt_text_code(?Character, ?Code): the code that stands for a character in an atom.
%   An atom cannot hold U+0000, so U+D800, which is in no text, takes its place.
rt_text_code(0, 55296) :- !.
rt_text_code(Code, Code).

%   rt_native_integer(+Codes, -Integer): Codes is an integer in canonical form, and it fits.
rt_native_integer(Codes, Integer) :-
    rt_fits(Codes),
    number_codes(Integer, Codes).

rt_fits([0'-|Digits]) :-
    !,
    rt_fits(Digits).
rt_fits([_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_|_]) :-
    !,
    fail.
rt_fits(Digits) :-
    Digits = [_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_],
    !,
    Digits @< "1152921504606846976".
rt_fits(_).

%   rt_write_rows(:Goal, +Terms, +Shape, -Count): a line of Terms for each solution of Goal.
rt_write_rows(Goal, Terms, _Shape, Count) :-
    conset(rt_rows, 0),
    \+ (Goal, rt_write_row(Terms), fail),
    conget(rt_rows, Count).

rt_write_row([]) :-
    nl,
    rt_next(rt_rows, _).
rt_write_row([Term|Terms]) :-
    write_canonical(Term),
    put_code(32),
    rt_write_row(Terms).

rt_open_bytes(File, Stream) :-
    open(File, read, Stream).

%   rt_read_bytes(+Stream, -Line): the bytes up to a line feed, or `end_of_file`.
rt_read_bytes(Stream, Line) :-
    get_byte(Stream, Byte),
    (   Byte == -1
    ->  Line = end_of_file
    ;   rt_rest_of_line(Byte, Stream, Line)
    ).

rt_rest_of_line(-1, _, []) :- !.
rt_rest_of_line(10, _, []) :- !.
rt_rest_of_line(Byte, Stream, [Byte|Bytes]) :-
    get_byte(Stream, Next),
    rt_rest_of_line(Next, Stream, Bytes).

rt_join(Parts, Atom) :-
    concat_atom(Parts, Atom).

rt_write_triple(Stream, Subject, Predicate, Object) :-
    rt_write_line(Stream, [Subject, ' ', Predicate, ' ', Object, ' .']).
