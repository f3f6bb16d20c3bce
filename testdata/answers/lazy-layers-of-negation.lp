% A constraint above aggregates, negation and non-linear recursion.
{ e(1,2;2,3;3,1;2,1) }. n(1..3).
path(X,Y) :- e(X,Y).
path(X,Z) :- path(X,Y), path(Y,Z).
acyclic(X) :- n(X), not path(X,X).
fan(X,N) :- acyclic(X), N = #count { Y : path(X,Y) }.
:- not fan(_,2), not path(3,3).
#show e/2.
% answer: e(1,2) e(2,1) e(2,3) e(3,1)
% answer: e(1,2) e(2,1) e(3,1)
% answer: e(1,2) e(2,3)
% answer: e(1,2) e(2,3) e(3,1)
% answer: e(1,2) e(3,1)
% answer: e(2,1) e(2,3)
% answer: e(2,1) e(2,3) e(3,1)
% answer: e(2,3) e(3,1)
