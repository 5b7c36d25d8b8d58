% Built-ins: what SWI-Prolog does in its own way.

hc_atom_to_codes(Atom, Codes) :- atom_codes(Atom, Codes).

hc_codes_to_atom(Codes, Atom) :- atom_codes(Made, Codes), Atom = Made.

hc_join_atoms(Atoms, Atom) :- atomic_list_concat(Atoms, Atom).

hc_count(List, Count) :- length(List, Count).

% Keys whose standard order is that of code points, and of integers' values.
hc_text_key(Text, Text).

hc_integer_key(Integer, Integer) :- integer(Integer).

hc_int_add(Left, Right, Sum) :- Sum is Left + Right.

hc_int_multiply(Left, Right, Product) :- Product is Left * Right.

% Rounds down, and fails on a division by zero.
hc_int_divide(Dividend, Divisor, Quotient, Remainder) :-
    Divisor =\= 0,
    divmod(Dividend, Divisor, Whole, Left),
    Quotient = Whole,
    Remainder = Left.

hc_int_power(Base, Exponent, Power) :- Power is Base ^ Exponent.

hc_int_compare(Order, Left, Right) :- compare(Order, Left, Right).

hc_int_codes(Integer, Codes) :- number_codes(Integer, Codes).

% Reads by halves, since number_codes/2 takes quadratic time.
hc_digits_int(Digits, Integer) :-
    length(Digits, Length),
    (   Length < 2000
    ->  number_codes(Integer, [0'0|Digits])
    ;   Half is Length // 2,
        hc_take(Half, Digits, Front, Back),
        hc_digits_int(Front, High),
        hc_digits_int(Back, Low),
        Integer is High * 10 ^ (Length - Half) + Low
    ).

hc_int_literal(Integer, Integer).

% At least as many as the integer's digits, and quick to find.
hc_int_digits_bound(Integer, Bound) :- Bound is msb(abs(Integer) \/ 1) * 31 // 100 + 2.

% Evaluates as IEEE 754 does, with infinities and NaN in place of errors.
:- set_prolog_flag(float_overflow, infinity).
:- set_prolog_flag(float_zero_div, infinity).
:- set_prolog_flag(float_undefined, nan).
hc_evaluate(Expression, Float) :- Float is float(Expression).

% The float nearest to 0.Digits times ten to the Exponent.
hc_read_float(Digits, Exponent, Float) :-
    format(codes(Codes), '0.~se~d', [Digits, Exponent]),
    catch(number_codes(Float, Codes), error(syntax_error(_), _),
          ( Exponent > 0 -> Float is inf ; Float = 0.0 )).

hc_write_float(Float, Places, Codes) :- format(codes(Codes), '~*e', [Places, Float]).

:- use_module(library(md5), [md5_hash/3]).
:- use_module(library(sha), [sha_hash/3, hash_atom/2]).
hc_hash(md5, Text, Hash) :- !, md5_hash(Text, Hash, [encoding(utf8)]).
hc_hash(Algorithm, Text, Hash) :-
    sha_hash(Text, Bytes, [algorithm(Algorithm), encoding(utf8)]),
    hash_atom(Bytes, Hash).

hc_sha256(Literal, Hash) :- hc_hash_literal(sha256, Literal, Hash).

hc_sha512(Literal, Hash) :- hc_hash_literal(sha512, Literal, Hash).

hc_acosh(Term, Result) :- hc_function([Term-X], acosh(X), Result).

hc_atanh(Term, Result) :- hc_function([Term-X], atanh(X), Result).
