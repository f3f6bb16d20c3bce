% A derived predicate may have facts too.
{ on(1..2) }.
lit(0).
lit(X) :- lit(X-1), on(X).
:- on(X), not lit(X).
% answer: lit(0)
% answer: lit(0) lit(1) lit(2) on(1) on(2)
% answer: lit(0) lit(1) on(1)
