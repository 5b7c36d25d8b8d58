% What run.sh runs. The results go to the file `results`, whose last line is `# end`; after a
% fault, the file `status` has the exit status. If there is a file `keep-going`, an inconsistency
% is no fault, and leaves the file `inconsistent`.
% The first argument of rt_output/3 is one of
%
%   triple(Subject, Predicate, Object)
%   answer(Header, Terms)
%   failure(Status, Message)

:- dynamic r__cells/3.

rt_main :-
    rt_run(rt_print).

rt_print :-
    rt_load_batch,
    rt_read_documents(1),
    rt_evaluate,
    rt_each(rt_output(failure(Status, Message), Goal, Place),
            rt_check_failure(Status, Message, Goal, Place)),
    rt_open_output(results, Out),
    rt_print_triples(Out),
    rt_each(rt_output(answer(Header, Terms), Query, Where),
            rt_print_answers(Out, Header, Terms, Query, Where)),
    rt_write_line(Out, ['# end']),
    close(Out).

rt_begin(_Place).

rt_check_failure(Status, Message, Goal, Place) :-
    rt_solutions(Message, Goal, Place, True, Undefined),
    rt_each(rt_member(_, Undefined), rt_write_line(user_error, ['undefined: ', Message])),
    (   True == []
    ->  true
    ;   Status =:= 7,
        rt_has_file('keep-going')
    ->  rt_write_line(user_error, ['error: ', Message]),
        rt_open_output(inconsistent, Note),
        close(Note)
    ;   throw(horncast(status(Status), Message))
    ).

rt_has_file(Name) :-
    catch(rt_open_bytes(Name, Stream), error(_, _), fail),
    close(Stream).

%   rt_solutions(+Template, :Goal, +Place, -True, -Undefined): both sorted, without repeats.
rt_solutions(Template, Goal, Place, True, Undefined) :-
    rt_at(Place, findall(Truth-Template, rt_truth(Goal, Truth), Solutions)),
    sort(Solutions, Sorted),
    rt_split_truths(Sorted, True, Undefined).

rt_split_truths([], [], []).
rt_split_truths([Truth-Row|Rows], True, Undefined) :-
    rt_split_truth(Truth, Row, Rows, True, Undefined).

rt_split_truth(true, Row, Rows, [Row|True], Undefined) :-
    rt_split_truths(Rows, True, Undefined).
rt_split_truth(undefined, Row, Rows, True, [Row|Undefined]) :-
    rt_split_truths(Rows, True, Undefined).

% --- Triples

rt_print_triples(Out) :-
    rt_solutions(Triple, rt_concluded(Triple), nowhere, True, Undefined),
    rt_each(rt_member(triple(S, P, O), Undefined), rt_print_undefined([S, P, O])),
    \+ (rt_member(Listed, True), rt_note_list_subject(Listed), fail),
    \+ (rt_member(Printed, True), rt_print_triple(Printed, Out), fail),
    rt_print_stated_lists(True, Out),
    rt_next(rt_left_out, LeftOut),
    (   LeftOut =:= 0
    ->  true
    ;   rt_write_line(user_error, ['left out ', LeftOut, ' triple(s) that RDF cannot say'])
    ).

rt_concluded(triple(S, P, O)) :-
    rt_output(triple(S, P, O), Goal, Place),
    rt_at(Place, Goal).

rt_print_undefined(Terms) :-
    rt_descriptions(Terms, ' ', Parts, []),
    rt_write_line(user_error, ['undefined: '|Parts]).

rt_can_say(triple(S, P, O)) :-
    rt_is_iri(P),
    \+ integer(S),
    S \= literal(_, _),
    \+ rt_triple_term(S, _),
    rt_is_rdf(S),
    rt_is_rdf(O).

rt_is_rdf(Term) :-
    atomic(Term),
    !.
rt_is_rdf(literal(_, _)).
rt_is_rdf(Term) :-
    rt_triple_term(Term, [S, P, O]),
    !,
    \+ rt_is_container(S),
    \+ rt_is_container(O),
    rt_can_say(triple(S, P, O)).
rt_is_rdf(fn(_, _)).
rt_is_rdf([First|Rest]) :-
    rt_all_rdf([First|Rest]).
rt_is_rdf(bag(Members)) :-
    rt_all_rdf(Members).

rt_all_rdf([]).
rt_all_rdf([Term|Terms]) :-
    rt_is_rdf(Term),
    rt_all_rdf(Terms).

%   A list of the data is printed with its cells, if the bundle has them.
rt_print_stated_lists(Triples, Out) :-
    rt_has_file('data/_cells.pl'),
    rt_load_facts('data/_cells.pl'),
    r__cells(_, _, _),
    !,
    rt_each((rt_member(triple(S, P, O), Triples), rt_can_say(triple(S, P, O))),
            rt_print_cells([S, O], Out)).
rt_print_stated_lists(_, _).

rt_print_cells([First|Rest], Out) :-
    !,
    rt_print_cells(First, Out),
    rt_print_cells(Rest, Out).
rt_print_cells(Term, Out) :-
    rt_triple_term(Term, Parts),
    !,
    rt_print_cells(Parts, Out).
rt_print_cells(Node, Out) :-
    atom(Node),
    r__cells(Node, First, Rest),
    \+ rt_recall(printed(Node), _),
    !,
    rt_remember(printed(Node), true),
    rt_each(rt_link([First|Rest], Link, Target), rt_print_triple(triple(Node, Link, Target), Out)),
    rt_print_cells([First|Rest], Out).
rt_print_cells(_, _).

%   A list that is a subject is one node wherever it occurs. Each use of any other is a new chain.
rt_note_list_subject(triple([First|Rest], P, O)) :-
    rt_can_say(triple([First|Rest], P, O)),
    rt_note(subject([First|Rest])),
    rt_link([First|Rest], P, O),
    rt_note(concluded([First|Rest], P)).

rt_note(Fact) :-
    (   rt_recall(Fact, _)
    ->  true
    ;   rt_remember(Fact, true)
    ).

rt_link([First|_], '<http://www.w3.org/1999/02/22-rdf-syntax-ns#first>', First).
rt_link([_|Rest], '<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>', Rest).

rt_print_triple(triple(S, P, O), Out) :-
    rt_can_say(triple(S, P, O)),
    !,
    rt_node(S, Out, Subject),
    rt_print_statement(Subject, P, O, Out).
rt_print_triple(_, _) :-
    rt_next(rt_left_out, _).

rt_print_statement(Subject, P, O, Out) :-
    rt_spell(P, Predicate),
    rt_node(O, Out, Object),
    rt_write_triple(Out, Subject, Predicate, Object).

%   rt_node(+Term, +Out, -Text): prints what describes a list or a bag, if that is still to do.
rt_node([First|Rest], Out, Label) :-
    \+ rt_recall(subject([First|Rest]), _),
    !,
    rt_new_label(Label),
    rt_print_chain([First|Rest], Label, Out).
rt_node(Term, Out, Label) :-
    rt_is_container(Term),
    \+ rt_recall(spelled(Term), _),
    !,
    rt_spell(Term, Label),
    rt_print_container(Term, Label, Out).
rt_node(Term, _, Text) :-
    rt_spell(Term, Text).

rt_is_container([_|_]).
rt_is_container(bag(_)).

rt_print_chain([First|Rest], Label, Out) :-
    rt_link([First|Rest], Property, First),
    !,
    rt_print_statement(Label, Property, First, Out),
    rt_print_rest(Rest, Label, Out).

rt_print_rest([], Label, Out) :-
    rt_print_statement(Label, '<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>', [], Out).
rt_print_rest([First|Rest], Label, Out) :-
    rt_new_label(Next),
    rt_write_triple(Out, Label, '<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>', Next),
    rt_print_chain([First|Rest], Next, Out).

rt_print_container([First|Rest], Label, Out) :-
    FirstLink = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#first>',
    RestLink = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>',
    (   rt_recall(concluded([First|Rest], FirstLink), _)
    ->  true
    ;   rt_print_statement(Label, FirstLink, First, Out)
    ),
    (   rt_recall(concluded([First|Rest], RestLink), _)
    ->  true
    ;   rt_recall(subject(Rest), _)
    ->  rt_print_statement(Label, RestLink, Rest, Out)
    ;   rt_print_rest(Rest, Label, Out)
    ).
rt_print_container(bag(Members), Label, Out) :-
    rt_write_triple(Out, Label, '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>',
                    '<http://www.w3.org/1999/02/22-rdf-syntax-ns#Bag>'),
    findall(Key-Member, (rt_member(Member, Members), rt_member_key(Member, Key)), Keyed),
    keysort(Keyed, Sorted),
    rt_print_members(Sorted, 1, Label, Out).

%   horncast numbers a bag's members by kind, then datatype, then text.
rt_member_key(Integer, Key) :-
    integer(Integer),
    !,
    number_codes(Integer, Codes),
    atom_codes(Lexical, Codes),
    rt_member_key(literal(Lexical, '<http://www.w3.org/2001/XMLSchema#integer>'), Key).
rt_member_key(Iri, key(0, Text, 0)) :-
    rt_is_iri(Iri),
    !,
    rt_spell(Iri, Spelled),
    sub_atom(Spelled, 1, _, 1, Text).
rt_member_key(literal(Lexical, lang(Tag)), key(3, Lexical, Tag)) :- !.
rt_member_key(literal(Lexical, Datatype), key(2, Datatype, Lexical)) :- !.
rt_member_key(Term, key(4, Term, 0)) :-
    rt_is_container(Term),
    !.
rt_member_key(Term, key(1, Term, 0)).

rt_print_members([], _, _, _).
rt_print_members([_-Member|Members], Position, Label, Out) :-
    rt_join(['<http://www.w3.org/1999/02/22-rdf-syntax-ns#_', Position, '>'], Property),
    rt_print_statement(Label, Property, Member, Out),
    Next is Position + 1,
    rt_print_members(Members, Next, Label, Out).

% --- Answers

rt_print_answers(Out, Header, Terms, Goal, Place) :-
    rt_solutions(Terms, Goal, Place, True, Undefined),
    rt_each(rt_member(Unsure, Undefined), rt_print_undefined(Unsure)),
    (   rt_next(rt_queries, Earlier), Earlier > 0
    ->  nl(Out)
    ;   true
    ),
    rt_print_table(Terms, Header, True, Out).

rt_print_table([], _, Rows, Out) :-
    (   Rows == []
    ->  rt_write_line(Out, [false])
    ;   rt_write_line(Out, [true])
    ).
rt_print_table([_|_], Header, Rows, Out) :-
    rt_write_line(Out, [Header]),
    rt_each(rt_member(Row, Rows), (rt_cells(Row, [_|Parts]), rt_write_line(Out, Parts))).

rt_cells([], []).
rt_cells([Term|Terms], ['\t', Text|Parts]) :-
    rt_cell(Term, Text),
    rt_cells(Terms, Parts).

% --- Faults

rt_fail(Kind, Message, Place) :-
    rt_status(Kind, Status),
    rt_fault_text(Kind, Message, Parts),
    (   Place == nowhere
    ->  rt_write_line(user_error, ['error: '|Parts])
    ;   rt_write_line(user_error, [Place, ': error: '|Parts])
    ),
    rt_open_output(status, Stream),
    rt_write_line(Stream, [Status]),
    close(Stream).

rt_status(status(Status), Status) :- !.
rt_status(input, 3) :- !.
rt_status(damaged, 3) :- !.
rt_status(unsupported, 4) :- !.
rt_status(limit(_), 6) :- !.
rt_status(_, 5).

rt_fault_text(limit(Name), _, ['limit `', Name, '` reached; hc_limit/2 in program.pl sets it']) :-
    !.
rt_fault_text(_, Message, [Message]).
