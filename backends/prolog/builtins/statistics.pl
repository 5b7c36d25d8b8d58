% Built-ins: statistics. All but the mean are doubles, whose sums run from the left.

hc_mean(List, Mean) :- hc_sum(List, Sum), hc_count(List, Count), hc_quotient(Sum, Count, Mean).

hc_root_mean_square(List, Result) :-
    hc_map(List, hc_double, Values),
    hc_dot_product(Values, Values, 0.0, Squares),
    hc_count(Values, Count),
    hc_function([], sqrt(Squares / float(Count)), Result).

hc_standard_deviation(List, Result) :-
    hc_sample_covariance(List, List, Variance),
    hc_function([], sqrt(Variance), Result).

hc_covariance(Left, Right, Result) :-
    hc_sample_covariance(Left, Right, Covariance),
    hc_function([], Covariance, Result).

hc_correlation(Left, Right, Result) :-
    hc_sample_covariance(Left, Right, Covariance),
    hc_sample_covariance(Left, Left, A),
    hc_sample_covariance(Right, Right, B),
    hc_function([], Covariance / sqrt(A * B), Result).

hc_sample_covariance(Left, Right, Covariance) :-
    hc_deviations(Left, A),
    hc_deviations(Right, B),
    hc_dot_product(A, B, 0.0, Sum),
    hc_count(A, Count),
    hc_evaluate(Sum / float(Count - 1), Covariance).

hc_deviations(List, Deviations) :-
    hc_map(List, hc_double, Values),
    Values = [_, _|_],
    hc_fold(Values, hc_float_add, 0.0, Sum),
    hc_count(Values, Count),
    hc_evaluate(-1.0 * Sum / float(Count), Shift),
    hc_map(Values, hc_float_add(Shift), Deviations).

hc_float_add(Left, Right, Sum) :- hc_evaluate(Left + Right, Sum).

hc_dot_product([], [], Sum, Sum).
hc_dot_product([X|Xs], [Y|Ys], Before, Sum) :-
    hc_evaluate(Before + X * Y, After),
    hc_dot_product(Xs, Ys, After, Sum).

hc_double(Term, Double) :- hc_double_argument(Term-Double).

hc_sigmoid(Term, Result) :- hc_function([Term-X], 1.0 / (1.0 + exp(-1.0 * X)), Result).

hc_binary_entropy(Term, Result) :-
    hc_double(Term, P),
    (   ( P =:= 0.0 ; P =:= 1.0 )
    ->  hc_function([], 0.0, Result)
    ;   P > 0.0, P < 1.0,
        hc_function([], -1.0 * (P * log(P) + (1.0 - P) * log(1.0 - P)) / log(2.0), Result)
    ).

hc_sensitivity(Strength, Rate, Result) :-
    hc_function([Strength-K, Rate-R], tanh(K * R / 2.0) / tanh(K / 2.0), Result).

hc_aspecificity(Strength, Rate, Result) :-
    hc_function([Strength-K, Rate-R], 1.0 - tanh(K * (1.0 - R) / 2.0) / tanh(K / 2.0), Result).
