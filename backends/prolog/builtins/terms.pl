% Built-ins: the kinds of terms, the parts of literals and IRIs, and hashes.

hc_different(Left, Right) :- Left \== Right.

hc_copy(Term, Term).

hc_is_blank(fn(Symbol, _)) :- !, atom(Symbol), hc_is_blank(Symbol).
hc_is_blank(Blank) :- atom(Blank), sub_atom(Blank, 0, 2, _, '_:').

hc_raw_type(Term, Class) :-
    (   hc_list(Term) -> Class = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#List>'
    ;   hc_literal_type(Term, _) -> Class = '<http://www.w3.org/2000/10/swap/log#Literal>'
    ;   Term = formula(_) -> Class = '<http://www.w3.org/2000/10/swap/log#Formula>'
    ;   Class = '<http://www.w3.org/2000/10/swap/log#Other>'
    ).

% An IRI's text, without its brackets.
hc_iri_atom([], Text) :- !, Text = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#nil'.
hc_iri_atom(Iri, Text) :-
    atom(Iri),
    sub_atom(Iri, 0, 1, _, '<'),
    sub_atom(Iri, 1, _, 1, Inner),
    !,
    Text = Inner.

hc_atom_iri('http://www.w3.org/1999/02/22-rdf-syntax-ns#nil', Iri) :- !, Iri = [].
hc_atom_iri(Text, Iri) :- hc_join_atoms(['<', Text, '>'], Bracketed), Iri = Bracketed.

hc_typed_literal(Term, Datatype, Literal) :-
    hc_iri_atom(Datatype, Iri),
    Iri \== 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString',
    Iri \== 'http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString',
    hc_lexical(Term, Text),
    (   Iri == 'http://www.w3.org/2001/XMLSchema#integer', hc_canonical_int(Text, Integer)
    ->  hc_int_literal(Integer, Literal)
    ;   hc_join_atoms(['<', Iri, '>'], Bracketed), Literal = literal(Text, Bracketed)
    ).

hc_typed_literal_parts(Literal, String, Datatype) :-
    hc_lexical(Literal, Text),
    hc_plain(Text, String),
    hc_literal_type(Literal, Type),
    (   Type = lang(Tag), hc_direction(Tag, _, _)
    ->  Datatype = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString>'
    ;   Type = lang(_)
    ->  Datatype = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>'
    ;   hc_iri_atom(Type, Iri), hc_atom_iri(Iri, Datatype)
    ).

hc_tagged_literal(Term, Language, literal(Text, lang(Tag))) :-
    hc_plain(Written, Language),
    ( hc_direction(Written, Bare, _) -> true ; Bare = Written ),
    atom_codes(Bare, BareCodes),
    hc_language_tag(BareCodes, hc_letter),
    atom_codes(Written, Codes),
    hc_map(Codes, hc_ascii_lower, Lower),
    hc_codes_to_atom(Lower, Tag),
    hc_lexical(Term, Text).

hc_language_tag(Codes, Allowed) :-
    hc_span(Codes, Allowed, Part, Rest),
    Part \== [],
    ( Rest = [0'-|More] -> hc_language_tag(More, hc_letter_or_digit) ; Rest == [] ).

hc_tagged_literal_parts(literal(Text, lang(Tag)), String, Language) :-
    hc_plain(Text, String),
    hc_plain(Tag, Language).

hc_directed_literal_parts(literal(Text, lang(Tag)), String, Language, Direction) :-
    ( hc_direction(Tag, Bare, Name) -> true ; Bare = Tag, Name = '' ),
    hc_plain(Text, String),
    hc_plain(Bare, Language),
    hc_plain(Name, Direction).

hc_direction(Tag, Language, Direction) :-
    sub_atom(Tag, Length, 5, 0, End),
    ( End == '--ltr' -> Direction = ltr ; End == '--rtl', Direction = rtl ),
    sub_atom(Tag, 0, Length, _, Language),
    !.

hc_iri_text(Iri, String) :- hc_iri_atom(Iri, Text), hc_plain(Text, String).

% The text must have a scheme, and no character that N-Triples forbids in an IRI.
hc_text_iri(String, Iri) :-
    hc_plain(Text, String),
    hc_atom_to_codes(Text, [First|Codes]),
    hc_letter(First),
    hc_span(Codes, hc_scheme_code, _, AfterScheme),
    AfterScheme = [0':|Rest],
    atom_codes('<>"{}|^`\\', Forbidden),
    \+ ( hc_in(Code, Rest), ( Code =< 32 ; hc_has(Forbidden, Code) ) ),
    hc_atom_iri(Text, Iri).

hc_scheme_code(Code) :- ( hc_letter_or_digit(Code) -> true ; hc_code_among('+-.', Code) ).

hc_namespace(Iri, String) :- hc_split_name(Iri, Namespace, _), hc_codes_string(Namespace, String).

hc_local_name(Iri, String) :- hc_split_name(Iri, _, Name), hc_codes_string(Name, String).

hc_split_name(Iri, Namespace, Name) :-
    hc_iri_atom(Iri, Text),
    hc_atom_to_codes(Text, Codes),
    hc_reversed(Codes, [], LastFirst),
    hc_in(Separators, [[0'#, 0'/], [0':]]),
    hc_span(LastFirst, hc_not_member(Separators), End, Start),
    Start \== [],
    !,
    hc_reversed(Start, [], Namespace),
    hc_reversed(End, [], Name).

hc_racine(Iri, Document) :-
    hc_iri_atom(Iri, Text),
    hc_atom_to_codes(Text, Codes),
    hc_span(Codes, \==(0'#), Front, _),
    hc_codes_to_atom(Front, Shorter),
    hc_atom_iri(Shorter, Document).

hc_md5(Literal, Hash) :- hc_hash_literal(md5, Literal, Hash).

hc_sha1(Literal, Hash) :- hc_hash_literal(sha1, Literal, Hash).

hc_hash_literal(Algorithm, Literal, String) :-
    hc_lexical(Literal, Text),
    hc_hash(Algorithm, Text, Hash),
    hc_plain(Hash, String).

% Base64 without padding, in the characters of an XML name.
hc_sha1_name(Literal, String) :-
    hc_sha1(Literal, Hash),
    hc_lexical_codes(Hash, Codes),
    hc_concat(Codes, [0'0, 0'0], Padded),
    hc_name_digits(Padded, Digits),
    hc_take(27, Digits, Significant, _),
    hc_codes_string(Significant, String).

hc_name_digits([], []).
hc_name_digits([A, B, C|Codes], [High, Low|Digits]) :-
    hc_fold([A, B, C], hc_add_hex_digit, 0, Value),
    atom_codes('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_:', Alphabet),
    HighValue is Value >> 6, hc_member_at(Alphabet, HighValue, High),
    LowValue is Value /\ 63, hc_member_at(Alphabet, LowValue, Low),
    hc_name_digits(Codes, Digits).

hc_add_hex_digit(Before, Code, After) :-
    ( hc_digit(Code) -> After is 16 * Before + Code - 0'0 ; After is 16 * Before + Code - 0'a + 10 ).

hc_label(Node, String) :-
    hc_is_blank(Node),
    hc_fingerprint(Node, Name),
    hc_joined_string([sk_, Name], String).

hc_not_label(Node, String) :- \+ hc_label(Node, String).

hc_no_label(Node, String) :- \+ hc_is_blank(Node), hc_plain('', String).

hc_skolem(Term, Iri) :-
    hc_fingerprint(Term, Name),
    atom_concat('http://www.w3.org/2000/10/swap/genid#', Name, Text),
    hc_atom_iri(Text, Iri).

% The hash of a term's kind and its text, or the fingerprints of its parts.
hc_fingerprint(Term, Fingerprint) :-
    (   hc_compound(Term, _, Kind, Order, Parts)
    ->  hc_map(Parts, hc_fingerprint, Hashes),
        ( Order == ordered -> Listed = Hashes ; hc_sort_all(Hashes, Listed) ),
        Description = [Kind, ' '|Listed]
    ;   hc_lexical(Term, Text)
    ->  hc_literal_type(Term, Type),
        ( Type = lang(Detail) -> true ; Detail = Type ),
        Description = ['literal ', Detail, ' ', Text]
    ;   Term = variable(Name)
    ->  Description = ['?', Name]
    ;   Description = [Term]
    ),
    hc_join_atoms(Description, Joined),
    hc_hash(sha1, Joined, Fingerprint).
