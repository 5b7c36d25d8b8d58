% A strict reader of N-Triples. run.sh provides the documents as `input-1.nt` and so on, each
% with its name in `input-1.name`.

rt_read_documents(Number) :-
    rt_join(['input-', Number, '.nt'], File),
    catch(rt_open_bytes(File, Stream), error(_, _), fail),
    !,
    rt_document_name(Number, Name),
    rt_join(['_:f', Number, '-'], Scope),
    findall(Triple, rt_triple_in(Stream, Name, Scope, Triple), Triples),
    close(Stream),
    rt_at(Name, rt_state_all(Triples)),
    Next is Number + 1,
    rt_read_documents(Next).
rt_read_documents(_).

rt_document_name(Number, Name) :-
    rt_join(['input-', Number, '.name'], File),
    rt_open_bytes(File, Stream),
    rt_read_bytes(Stream, Bytes),
    close(Stream),
    (   rt_characters(Codes, Bytes, [])
    ->  atom_codes(Name, Codes)
    ;   rt_join(['input ', Number], Name)
    ).

rt_triple_in(Stream, Name, Scope, Triple) :-
    rt_next(Scope, _),
    repeat,
    rt_read_bytes(Stream, Bytes),
    (   Bytes == end_of_file
    ->  !,
        fail
    ;   rt_next(Scope, Line),
        catch(rt_parse_line(Line, Scope, Bytes, Triples), expected(What),
              rt_syntax_error(Name, Line, What)),
        rt_member(Triple, Triples)
    ).

rt_syntax_error(Name, Line, What) :-
    rt_join([Name, ':', Line], Place),
    rt_join(['not N-Triples: expected ', What], Message),
    throw(rt_fault(input, Message, Place)).

rt_parse_line(1, Scope, [239, 187, 191|AfterByteOrderMark], Triples) :-
    !,
    rt_statements(Scope, Triples, AfterByteOrderMark, []).
rt_parse_line(_, Scope, Bytes, Triples) :-
    rt_statements(Scope, Triples, Bytes, []).

% --- Syntax. A carriage return ends a statement too.

rt_statements(Scope, Triples) --> rt_space, rt_statement(Scope, Triples).

rt_statement(Scope, Triples) --> rt_line_end(Scope, Triples), !.
rt_statement(Scope, Triples) -->
    [0'V, 0'E, 0'R, 0'S, 0'I, 0'O, 0'N],
    !,
    rt_space,
    rt_need(rt_version, 'a version in quotes'),
    rt_need(rt_line_end(Scope, Triples), 'the end of the line').
rt_statement(Scope, [triple(S, P, O)|Triples]) -->
    rt_triple_parts(Scope, [S, P, O]),
    rt_need(rt_byte(0'.), 'a full stop'),
    rt_need(rt_line_end(Scope, Triples), 'the end of the line').

rt_version --> [34], rt_string(_).

rt_triple_parts(Scope, [S, P, O]) -->
    rt_need(rt_resource(Scope, S), 'an IRI or a blank node'),
    rt_need(rt_iri(P), 'an IRI as predicate'),
    rt_need(rt_object(Scope, O), 'an IRI, a blank node, a literal or a triple term').

rt_triple_term_end --> [41, 0'>, 0'>].

rt_need(Part, _, Before, After) :-
    call(Part, Before, Rest),
    !,
    rt_space(Rest, After).
rt_need(_, What, _, _) :-
    throw(expected(What)).

rt_byte(Byte) --> [Byte].

rt_line_end(_, [], [], []) :- !.
rt_line_end(Scope, Triples) --> [13], !, rt_statements(Scope, Triples).
rt_line_end(Scope, Triples) --> [0'#], rt_comment, rt_line_end(Scope, Triples).

rt_comment --> [Byte], { Byte \== 13 }, !, rt_comment.
rt_comment --> [].

rt_space --> [32], !, rt_space.
rt_space --> [9], !, rt_space.
rt_space --> [].

rt_resource(_, Iri) --> rt_iri(Iri), !.
rt_resource(Scope, Node) -->
    [0'_, 0':],
    rt_character(First),
    { rt_starts_label(First) },
    rt_label(Codes),
    { atom_codes(Label, [First|Codes]), atom_concat(Scope, Label, Node) }.

rt_object(Scope, Term) -->
    [0'<, 0'<, 40],
    !,
    rt_space,
    rt_triple_parts(Scope, Parts),
    rt_need(rt_triple_term_end, '`)>>`'),
    { rt_triple_term(Term, Parts) }.
rt_object(Scope, Resource) --> rt_resource(Scope, Resource), !.
rt_object(_, Literal) -->
    [34],
    rt_need(rt_string(Codes), 'a string in UTF-8, with valid escapes and a closing quote'),
    rt_annotation(Type),
    { rt_literal(Codes, Type, Literal) }.

rt_iri(Iri) -->
    [0'<],
    rt_need(rt_absolute_iri(Codes), 'an absolute IRI, without spaces, and a closing `>`'),
    { atom_codes(Atom, [0'<|Codes]), rt_iri_term(Atom, Iri) }.

rt_iri_term('<http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>', []) :- !.
rt_iri_term(Iri, Iri).

rt_absolute_iri([First|Codes]) -->
    rt_iri_codes([First|Codes]),
    { rt_is_letter(First), rt_scheme(Codes) }.

rt_scheme([0':|_]) :- !.
rt_scheme([Code|Codes]) :-
    ( rt_is_alphanumeric(Code) ; Code == 0'+ ; Code == 0'- ; Code == 0'. ),
    !,
    rt_scheme(Codes).

rt_iri_codes(Codes, [Byte|Bytes], Rest) :-
    rt_iri_codes(Byte, Codes, Bytes, Rest).

rt_iri_codes(Byte, [Byte|Codes], [Next|Bytes], Rest) :-
    rt_plain_in_iri(Byte),
    !,
    rt_iri_codes(Next, Codes, Bytes, Rest).
rt_iri_codes(0'>, [0'>], Rest, Rest) :- !.
rt_iri_codes(Byte, [Code|Codes], Bytes, Rest) :-
    (   Byte == 92
    ->  rt_numeric_character(Code, Bytes, After)
    ;   rt_character(Code, [Byte|Bytes], After)
    ),
    Code > 32,
    \+ rt_barred_from_iri(Code),
    rt_iri_codes(Codes, After, Rest).

%   A table is quicker than comparisons.
:- dynamic rt_plain_in_iri/1.

rt_note_plain_in_iri(127) :- !.
rt_note_plain_in_iri(Byte) :-
    (   rt_barred_from_iri(Byte)
    ->  true
    ;   assertz(rt_plain_in_iri(Byte))
    ),
    Next is Byte + 1,
    rt_note_plain_in_iri(Next).

:- rt_note_plain_in_iri(33).

rt_string([]) --> [34], !.
rt_string([Code|Codes]) -->
    [92],
    !,
    rt_escaped(Character),
    { rt_text_code(Character, Code) },
    rt_string(Codes).
rt_string([Code|Codes]) -->
    rt_character(Character),
    { Character \== 13, rt_text_code(Character, Code) },
    rt_string(Codes).

rt_escaped(Character) --> [Letter], { rt_escape_letter(Letter, Character) }, !.
rt_escaped(Character) --> rt_numeric_character(Character).

rt_escape_letter(0'b, 8).
rt_escape_letter(0't, 9).
rt_escape_letter(0'n, 10).
rt_escape_letter(0'f, 12).
rt_escape_letter(0'r, 13).
rt_escape_letter(34, 34).
rt_escape_letter(39, 39).
rt_escape_letter(92, 92).

rt_numeric_character(Code) --> [0'u], !, rt_hexadecimal(4, 0, Code), { rt_is_scalar(Code) }.
rt_numeric_character(Code) --> [0'U], rt_hexadecimal(8, 0, Code), { rt_is_scalar(Code) }.

rt_hexadecimal(0, Value, Value) --> !.
rt_hexadecimal(Count, Before, Value) -->
    [Digit],
    { rt_hex_value(Digit, Low), Next is Before * 16 + Low, Fewer is Count - 1 },
    rt_hexadecimal(Fewer, Next, Value).

rt_hex_value(Digit, Value) :-
    rt_between(0'0, Digit, 0'9),
    !,
    Value is Digit - 0'0.
rt_hex_value(Digit, Value) :-
    rt_lower_case(Digit, Letter),
    rt_between(0'a, Letter, 0'f),
    Value is Letter - 0'a + 10.

%   UTF-8, in its shortest form only.
rt_character(Code) --> [Code], { Code < 128 }, !.
rt_character(Code) -->
    [Lead],
    { rt_lead(Lead, Count, Bits, Least) },
    rt_continuation(Count, Bits, Code),
    { Code >= Least, rt_is_scalar(Code) }.

rt_lead(Lead, 1, Bits, 128) :- rt_between(192, Lead, 223), !, Bits is Lead - 192.
rt_lead(Lead, 2, Bits, 2048) :- rt_between(224, Lead, 239), !, Bits is Lead - 224.
rt_lead(Lead, 3, Bits, 65536) :- rt_between(240, Lead, 247), Bits is Lead - 240.

rt_continuation(0, Code, Code) --> !.
rt_continuation(Count, Bits, Code) -->
    [Byte],
    { rt_between(128, Byte, 191), More is Bits * 64 + Byte - 128, Fewer is Count - 1 },
    rt_continuation(Fewer, More, Code).

rt_characters([Code|Codes]) --> rt_character(Code), !, rt_characters(Codes).
rt_characters([]) --> [].

rt_is_scalar(Code) :-
    Code =< 1114111,
    \+ rt_between(55296, Code, 57343).

%   A full stop belongs to a label only if more of the label follows.
rt_label([Code|Codes]) --> rt_character(Code), { rt_continues_label(Code) }, !, rt_label(Codes).
rt_label([0'., Code|Codes]) --> [0'.], rt_label([Code|Codes]), !.
rt_label([]) --> [].

rt_starts_label(Code) :-
    (   rt_is_alphanumeric(Code)
    ;   Code == 0'_
    ;   rt_name_range(Low, High), rt_between(Low, Code, High)
    ),
    !.

rt_continues_label(Code) :-
    (   rt_starts_label(Code)
    ;   Code == 0'-
    ;   Code == 183
    ;   rt_between(768, Code, 879)
    ;   rt_between(8255, Code, 8256)
    ),
    !.

%   PN_CHARS_BASE, past ASCII.
rt_name_range(192, 214).
rt_name_range(216, 246).
rt_name_range(248, 767).
rt_name_range(880, 893).
rt_name_range(895, 8191).
rt_name_range(8204, 8205).
rt_name_range(8304, 8591).
rt_name_range(11264, 12271).
rt_name_range(12289, 55295).
rt_name_range(63744, 64975).
rt_name_range(65008, 65533).
rt_name_range(65536, 983039).

rt_annotation(Datatype) --> [0'^, 0'^], !, rt_space, rt_need(rt_iri(Datatype), 'a datatype IRI').
rt_annotation(lang(Tag)) -->
    [0'@],
    !,
    rt_need(rt_language(Codes), 'a language tag'),
    { atom_codes(Tag, Codes) }.
rt_annotation('<http://www.w3.org/2001/XMLSchema#string>') --> [].

rt_language([Code|Codes]) -->
    rt_tag_code(rt_is_letter, Code),
    rt_rest_of_tag(rt_is_letter, Codes).

rt_rest_of_tag(Class, [Code|Codes]) --> rt_tag_code(Class, Code), !, rt_rest_of_tag(Class, Codes).
rt_rest_of_tag(_, [0'-, 0'-, 0'l, 0't, 0'r]) --> [0'-, 0'-, 0'l, 0't, 0'r], !.
rt_rest_of_tag(_, [0'-, 0'-, 0'r, 0't, 0'l]) --> [0'-, 0'-, 0'r, 0't, 0'l], !.
rt_rest_of_tag(_, [0'-, Code|Codes]) -->
    [0'-],
    !,
    rt_tag_code(rt_is_alphanumeric, Code),
    rt_rest_of_tag(rt_is_alphanumeric, Codes).
rt_rest_of_tag(_, []) --> [].

rt_tag_code(Class, Lower) --> [Code], { call(Class, Code), rt_lower_case(Code, Lower) }.

rt_literal(Codes, '<http://www.w3.org/2001/XMLSchema#integer>', Integer) :-
    rt_canonical_integer(Codes, []),
    rt_native_integer(Codes, Integer),
    !.
rt_literal(Codes, Type, literal(Lexical, Type)) :-
    atom_codes(Lexical, Codes).

rt_canonical_integer --> [0'0].
rt_canonical_integer --> ( [0'-] ; [] ), [First], { rt_between(0'1, First, 0'9) }, rt_digits.

rt_between(Low, Code, High) :-
    Code >= Low,
    Code =< High.

rt_lower_case(Code, Lower) :-
    rt_between(0'A, Code, 0'Z),
    !,
    Lower is Code + 32.
rt_lower_case(Code, Code).

rt_is_letter(Code) :-
    rt_lower_case(Code, Lower),
    rt_between(0'a, Lower, 0'z).

rt_is_alphanumeric(Code) :-
    ( rt_is_letter(Code) ; rt_between(0'0, Code, 0'9) ),
    !.
