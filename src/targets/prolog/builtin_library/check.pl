% Runs each case(Number, Goal, Outputs, Expected, Wrong), and prints those that do not agree.
% Expected is the rows, or fault(Kind). Each row must also hold with its outputs bound, and none of
% the rows in Wrong may.

check :-
    case(Number, Goal, Outputs, Expected, Wrong),
    catch(findall(Outputs, Goal, Found), Error, thrown(Error, Found)),
    \+ agrees(Found, Expected, Wrong, Outputs, Goal),
    write(Number), write(' '), writeq(Found), nl,
    fail.
check :- write(checked), nl.

thrown(horncast(Kind, _), fault(Kind)) :- !.
thrown(error(Error, _), Error).

agrees(fault(Kind), Expected, _, _, _) :- !, Expected == fault(Kind).
agrees(Found, Expected, Wrong, Outputs, Goal) :-
    counted(Found, Rows),
    counted(Expected, Same),
    Rows == Same,
    \+ ( among(Outputs, Expected), \+ Goal ),
    \+ ( among(Outputs, Wrong), Goal ).

counted(Rows, Sorted) :- findall(Row-1, among(Row, Rows), Pairs), keysort(Pairs, Sorted).

among(Row, [Row|_]).
among(Row, [_|Rows]) :- among(Row, Rows).
