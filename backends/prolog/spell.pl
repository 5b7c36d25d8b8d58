% Terms as N-Triples and as cells of SPARQL's TSV.

%   rt_spell(+Term, -Text): an IRI, a blank node, a function term or a literal, in N-Triples.
rt_spell(Term, Text) :-
    integer(Term),
    !,
    number_codes(Term, Codes),
    atom_codes(Lexical, Codes),
    rt_join(['"', Lexical, '"^^<http://www.w3.org/2001/XMLSchema#integer>'], Text).
rt_spell(Term, Text) :-
    rt_recall(spelled(Term), Known),
    !,
    Text = Known.
rt_spell(Term, Text) :-
    rt_spell_anew(Term, Text),
    rt_remember(spelled(Term), Text).

rt_spell_anew([], '<http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>') :- !.
rt_spell_anew(literal(Lexical, Type), Text) :-
    !,
    rt_quoted(Lexical, Quoted),
    rt_typed(Type, Quoted, Text).
rt_spell_anew(Term, Text) :-
    rt_is_iri(Term),
    !,
    atom_codes(Term, [Open|Codes]),
    rt_escape_iri(Codes, Escaped),
    atom_codes(Text, [Open|Escaped]).
rt_spell_anew(Label, Label) :-
    atom(Label),
    !.
rt_spell_anew(Term, Text) :-
    rt_triple_term(Term, Parts),
    !,
    rt_bracketed(rt_spell, Parts, Text).
rt_spell_anew(_, Label) :-
    rt_new_label(Label).

rt_triple_term(fn('<urn:horncast:core#triple>', [S, P, O]), [S, P, O]).

rt_bracketed(Spell, [S, P, O], Text) :-
    call(Spell, S, Subject),
    call(Spell, P, Predicate),
    call(Spell, O, Object),
    rt_join(['<<( ', Subject, ' ', Predicate, ' ', Object, ' )>>'], Text).

%   No label in the data starts with `n-`.
rt_new_label(Label) :-
    rt_next(rt_labels, Number),
    rt_join(['_:n-', Number], Label).

rt_is_iri([]) :- !.
rt_is_iri(Term) :-
    atom(Term),
    sub_atom(Term, 0, 1, _, '<').

rt_typed('<http://www.w3.org/2001/XMLSchema#string>', Quoted, Quoted) :- !.
rt_typed(lang(Tag), Quoted, Text) :-
    !,
    rt_join([Quoted, '@', Tag], Text).
rt_typed(Datatype, Quoted, Text) :-
    rt_spell(Datatype, Iri),
    rt_join([Quoted, '^^', Iri], Text).

rt_escape_iri([Close], [Close]) :- !.
rt_escape_iri([Code|Codes], [Code|Escaped]) :-
    Code > 32,
    \+ rt_barred_from_iri(Code),
    !,
    rt_escape_iri(Codes, Escaped).
rt_escape_iri([Code|Codes], Escaped) :-
    rt_numeric_escape(Code, Escaped, Rest),
    rt_escape_iri(Codes, Rest).

%   " < > \ ^ ` { | }, and the code that XSB has for U+0000.
rt_barred_from_iri(34).
rt_barred_from_iri(60).
rt_barred_from_iri(62).
rt_barred_from_iri(92).
rt_barred_from_iri(94).
rt_barred_from_iri(96).
rt_barred_from_iri(123).
rt_barred_from_iri(124).
rt_barred_from_iri(125).
rt_barred_from_iri(55296).

rt_quoted(Lexical, Quoted) :-
    atom_codes(Lexical, Codes),
    rt_escape_string(Codes, Escaped),
    atom_codes(Quoted, [34|Escaped]).

rt_escape_string([], [34]).
rt_escape_string([Code|Codes], Escaped) :-
    rt_escape(Code, Escaped, Rest),
    rt_escape_string(Codes, Rest).

rt_escape(9, [92, 0't|Rest], Rest) :- !.
rt_escape(10, [92, 0'n|Rest], Rest) :- !.
rt_escape(13, [92, 0'r|Rest], Rest) :- !.
rt_escape(34, [92, 34|Rest], Rest) :- !.
rt_escape(92, [92, 92|Rest], Rest) :- !.
rt_escape(Code, [Code|Rest], Rest) :-
    Code >= 32,
    Code \== 127,
    Code \== 55296,
    !.
rt_escape(Code, Escaped, Rest) :-
    rt_numeric_escape(Code, Escaped, Rest).

rt_numeric_escape(Code, [92, 0'u, 0'0, 0'0, High, Low|Rest], Rest) :-
    rt_text_code(Character, Code),
    rt_hex_digit(Character // 16, High),
    rt_hex_digit(Character mod 16, Low).

rt_hex_digit(Value, Digit) :-
    (   Value < 10
    ->  Digit is 0'0 + Value
    ;   Digit is 0'A + Value - 10
    ).

%   rt_cell(+Term, -Text): a term in an answer. One that RDF lacks is described in a string.
rt_cell('<urn:horncast:core#unbound>', '') :- !.
rt_cell(Term, Text) :-
    rt_is_simple(Term),
    !,
    rt_simple_text(Term, Text).
rt_cell(Term, Text) :-
    rt_describe(Term, Description),
    rt_quoted(Description, Text).

rt_is_simple(Term) :-
    atomic(Term),
    !.
rt_is_simple(literal(_, _)).
rt_is_simple(Term) :-
    rt_triple_term(Term, [S, P, O]),
    !,
    \+ ( integer(S) ; S = literal(_, _) ; rt_triple_term(S, _) ),
    rt_is_simple(S),
    rt_is_iri(P),
    rt_is_simple(O).
rt_is_simple(fn(Symbol, _)) :-
    \+ rt_is_iri(Symbol).

rt_simple_text(Integer, Integer) :-
    integer(Integer),
    !.
rt_simple_text(literal(Lexical, Datatype), Lexical) :-
    atom_codes(Lexical, Codes),
    rt_bare(Datatype, Codes, []),
    !.
rt_simple_text(Term, Text) :-
    rt_triple_term(Term, Parts),
    !,
    rt_bracketed(rt_simple_text, Parts, Text).
rt_simple_text(Term, Text) :-
    rt_spell(Term, Text).

%   The literals that Turtle writes without quotes.
rt_bare('<http://www.w3.org/2001/XMLSchema#boolean>') --> rt_text(true).
rt_bare('<http://www.w3.org/2001/XMLSchema#boolean>') --> rt_text(false).
rt_bare('<http://www.w3.org/2001/XMLSchema#integer>') --> rt_sign, rt_digit, rt_digits.
rt_bare('<http://www.w3.org/2001/XMLSchema#decimal>') -->
    rt_sign, rt_digits, [0'.], rt_digit, rt_digits.
rt_bare('<http://www.w3.org/2001/XMLSchema#double>') -->
    rt_sign, rt_mantissa, ( [0'e] ; [0'E] ), rt_sign, rt_digit, rt_digits.

rt_mantissa --> rt_digit, rt_digits, ( [0'.], rt_digits ; [] ).
rt_mantissa --> [0'.], rt_digit, rt_digits.

rt_sign --> [0'+] ; [0'-] ; [].

rt_digits --> rt_digit, !, rt_digits.
rt_digits --> [].

rt_digit --> [Code], { Code >= 0'0, Code =< 0'9 }.

rt_text(Atom, Codes, []) :-
    atom_codes(Atom, Codes).

%   rt_describe(+Term, -Text): any term, much as in N3.
rt_describe(Term, Text) :-
    rt_description(Term, Parts, []),
    !,
    rt_join(Parts, Text).

rt_description([]) --> !, ['()'].
rt_description([First|Rest]) --> !, ['('], rt_descriptions([First|Rest], ' '), [')'].
rt_description(set(Members)) --> !, ['{$ '], rt_descriptions(Members, ' '), [' $}'].
rt_description(bag(Members)) --> !, ['{| '], rt_descriptions(Members, ' '), [' |}'].
rt_description(formula(Triples)) --> !, ['{'], rt_triple_descriptions(Triples, ' '), [' }'].
rt_description(variable(Name)) --> !, ['?', Name].
rt_description(Term) -->
    { rt_triple_term(Term, Parts) },
    !,
    ['<<( '], rt_descriptions(Parts, ' '), [' )>>'].
rt_description(fn(Symbol, Arguments)) -->
    { rt_is_iri(Symbol) },
    !,
    rt_description(Symbol), ['('], rt_descriptions(Arguments, ', '), [')'].
rt_description(Iri) -->
    { atom(Iri), sub_atom(Iri, 0, Length, _, '<urn:horncast:name#') },
    !,
    { sub_atom(Iri, Length, _, 1, Name) },
    [Name].
rt_description(Term) --> { rt_simple_text(Term, Text) }, [Text].

rt_descriptions([], _) --> !.
rt_descriptions([Last], _) --> !, rt_description(Last).
rt_descriptions([Term|Terms], Separator) -->
    !,
    rt_description(Term), [Separator], rt_descriptions(Terms, Separator).
rt_descriptions(Tail, _) --> ['| '], rt_description(Tail).

rt_triple_descriptions([], _) --> [].
rt_triple_descriptions([Triple|Triples], Separator) -->
    [Separator], rt_descriptions(Triple, ' '), rt_triple_descriptions(Triples, ' . ').
