% Every relation, in each spelling.
n(1..2).
lt(X,Y) :- n(X), n(Y), X < Y.   le(X,Y) :- n(X), n(Y), X <= Y.
gt(X,Y) :- n(X), n(Y), X > Y.   ge(X,Y) :- n(X), n(Y), X >= Y.
eq(X,Y) :- n(X), n(Y), X == Y.  ne(X,Y) :- n(X), n(Y), X != Y, X <> Y.
no(X,Y) :- n(X), n(Y), not X <= Y.
% answer: eq(1,1) eq(2,2) ge(1,1) ge(2,1) ge(2,2) gt(2,1) le(1,1) le(1,2) le(2,2) lt(1,2) n(1) n(2) ne(1,2) ne(2,1) no(2,1)
