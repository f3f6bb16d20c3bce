% Each term overflows only where a literal that a plan may come to later rules the instance out.
n(1..70). big(4..70). q(8). { g }. skip(X) :- big(X). skip(1) :- g.
a(Y) :- n(X), Y = 2**X, Z = 3**X, Z > 20, not big(X).
b(X) :- n(X), q(2**X).
c(S) :- n(X), S = #sum { 2**X,1; 1,2 }, not big(X), X > 2.
d(Y) :- n(X), Y = 2**X, not skip(X), X != 2.
:- not g.
#show a/1. #show b/1. #show c/1. #show d/1.
% answer: a(8) b(3) c(9) d(8)
