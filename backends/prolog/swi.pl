:- encoding(utf8).

% What is particular to SWI-Prolog 9.

:- set_prolog_flag(optimise, true).
:- dynamic rt_folder/1, rt_hashed/2, hc_appearance/2.
:- prolog_load_context(directory, Folder), assertz(rt_folder(Folder)).

rt_load_program(File) :-
    load_files(user:File, []).

rt_apply_limits(Megabytes, Rows) :-
    Bytes is min(Megabytes, 1000000000) * 1000000,
    set_prolog_flag(table_space, Bytes),
    set_prolog_flag(stack_limit, Bytes),
    set_prolog_flag(max_answers_for_subgoal, Rows),
    set_prolog_flag(max_answers_for_subgoal_action, error),
    set_prolog_flag(agc_margin, 1000000).

%   rt_system_fault(+Error, -Kind, -Message): what an error of the system means.
rt_system_fault(error(resource_error(tripwire(_, _)), _), limit(derived), '') :- !.
rt_system_fault(error(resource_error(_), _), limit(memory), '') :- !.
rt_system_fault(error(Formal, _), engine, Formal).

rt_open_text(File, Stream) :-
    open(File, read, Stream, [encoding(utf8), bom(false)]).

rt_read(Stream, Term) :-
    read_term(Stream, Term, []).

rt_open_output(File, Stream) :-
    open(File, write, Stream, [encoding(utf8)]).

rt_prepare_streams :-
    set_stream(user_output, encoding(utf8)),
    set_stream(user_output, buffer(full)),
    set_stream(user_error, encoding(utf8)).

%   rt_truth(:Goal, -Truth): Goal is `true` or `undefined` in the well-founded model.
rt_truth(Goal, Truth) :-
    call_delays(Goal, Delays),
    (   Delays == true
    ->  Truth = true
    ;   Truth = undefined
    ).

%   rt_surely_within(+Term, +Depth): a quick test. A level of nesting takes three cells or more.
rt_surely_within(Term, Depth) :-
    term_size(Term, Cells),
    Cells < 3 * Depth.

%   rt_add(+Row): stores a row so that it is found quickly by any of its arguments.
%
%   Clause indexing seldom tells compound terms of one functor apart, so rows with literals,
%   lists or function terms go to a second predicate that also has the hash of each argument.
rt_add(Row) :-
    compound(Row),
    arg(_, Row, Argument),
    compound(Argument),
    !,
    (   rt_hashed(Row, Hashed)
    ->  true
    ;   rt_declare_hashed(Row),
        rt_hashed(Row, Hashed)
    ),
    assertz(Hashed).
rt_add(Row) :-
    assertz(Row).

rt_declare_hashed(Row) :-
    functor(Row, Name, Arity),
    functor(Head, Name, Arity),
    Head =.. [_|Arguments],
    rt_hashing(Arguments, Hashes, Hashing),
    append(Hashes, Arguments, Columns),
    atom_concat(hashed_, Name, HashedName),
    Hashed =.. [HashedName|Columns],
    assertz((rt_hashed(Head, Hashed) :- Hashing)),
    assertz((Head :- Hashing, Hashed)).

%   term_hash/2 leaves the hash unbound unless the term is ground.
rt_hashing([], [], true).
rt_hashing([Argument|Arguments], [Hash|Hashes], (term_hash(Argument, Hash), Hashing)) :-
    rt_hashing(Arguments, Hashes, Hashing).

%   rt_add_plain(+Rows): stores rows that need no hashes.
rt_add_plain([]).
rt_add_plain([Row|Rows]) :-
    assertz(Row),
    rt_add_plain(Rows).

%   rt_recall(+Key, -Value) and rt_remember(+Key, +Value): a map from ground terms.
:- trie_new(Trie), nb_setval(rt_memory, Trie).

rt_recall(Key, Value) :-
    nb_getval(rt_memory, Trie),
    trie_lookup(Trie, Key, Value).

rt_remember(Key, Value) :-
    nb_getval(rt_memory, Trie),
    trie_insert(Trie, Key, Value).

%   rt_next(+Counter, -Number): 0, 1, 2 and so on.
rt_next(Counter, Number) :-
    flag(Counter, Number, Number + 1).

%   rt_text_code(?Character, ?Code): the code that stands for a character in an atom.
rt_text_code(Code, Code).

%   rt_native_integer(+Codes, -Integer): Codes is an integer in canonical form.
rt_native_integer(Codes, Integer) :-
    number_codes(Integer, Codes).

%   rt_write_rows(:Goal, +Terms, +Shape, -Count): a line of Terms for each solution of Goal.
%   The Shape `numbers` promises integers only.
rt_write_rows(Goal, Terms, Shape, Count) :-
    (   Shape == numbers
    ->  Directive = '~a '
    ;   Directive = '~k '
    ),
    findall(Directive, member(_, Terms), Directives),
    atomic_list_concat(Directives, Columns),
    atom_concat(Columns, '\n', Format),
    line_count(user_output, Before),
    \+ call((Goal, format(Format, Terms), fail)),
    line_count(user_output, After),
    Count is After - Before.

rt_open_bytes(File, Stream) :-
    open(File, read, Stream, [encoding(octet), bom(false)]).

%   rt_read_bytes(+Stream, -Line): the bytes up to a line feed, or `end_of_file`.
rt_read_bytes(Stream, Line) :-
    read_line_to_codes(Stream, Line).

rt_join(Parts, Atom) :-
    atomic_list_concat(Parts, Atom).

rt_write_triple(Stream, Subject, Predicate, Object) :-
    format(Stream, '~a ~a ~a .~n', [Subject, Predicate, Object]).
