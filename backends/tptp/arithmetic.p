% Integer arithmetic, for provers that know it. Each line defines one built-in on integers.
tff(math_equalTo_on_integers, axiom, ![A: $int, B: $int]: (math_equalTo(integer(A), integer(B)) <=> (A = B))).
tff(math_notEqualTo_on_integers, axiom, ![A: $int, B: $int]: (math_notEqualTo(integer(A), integer(B)) <=> (A != B))).
tff(math_lessThan_on_integers, axiom, ![A: $int, B: $int]: (math_lessThan(integer(A), integer(B)) <=> $less(A, B))).
tff(math_greaterThan_on_integers, axiom, ![A: $int, B: $int]: (math_greaterThan(integer(A), integer(B)) <=> $greater(A, B))).
tff(math_notLessThan_on_integers, axiom, ![A: $int, B: $int]: (math_notLessThan(integer(A), integer(B)) <=> $greatereq(A, B))).
tff(math_notGreaterThan_on_integers, axiom, ![A: $int, B: $int]: (math_notGreaterThan(integer(A), integer(B)) <=> $lesseq(A, B))).
tff(math_negation_on_integers, axiom, ![A: $int]: math_negation(integer(A), integer($uminus(A)))).
tff(math_sum_on_integers, axiom, ![A: $int, B: $int]: math_sum(cons(integer(A), cons(integer(B), nil)), integer($sum(A, B)))).
tff(math_difference_on_integers, axiom, ![A: $int, B: $int]: math_difference(cons(integer(A), cons(integer(B), nil)), integer($difference(A, B)))).
tff(math_product_on_integers, axiom, ![A: $int, B: $int]: math_product(cons(integer(A), cons(integer(B), nil)), integer($product(A, B)))).
