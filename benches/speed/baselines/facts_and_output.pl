load_facts :-
    setup_call_cleanup(open('facts.pl', read, Stream), assert_all(Stream), close(Stream)).

assert_all(Stream) :-
    read(Stream, Fact),
    (   Fact == end_of_file
    ->  true
    ;   assertz(Fact),
        assert_all(Stream)
    ).

print_all(Name, Relation) :-
    forall(call(Relation, Subject, Object), format('~w ~w ~w .~n', [Subject, Name, Object])).
