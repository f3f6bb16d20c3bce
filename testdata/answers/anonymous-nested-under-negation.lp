% Under negation, also inside a function and in a condition.
{ p(f(1)); p(g(1)) }.
nof :- not p(f(_)).
some :- not not p(_).
n(N) :- N = #count { 1 : not p(g(_)) }.
% answer: n(0) nof p(g(1)) some
% answer: n(0) p(f(1)) p(g(1)) some
% answer: n(1) nof
% answer: n(1) p(f(1)) some
