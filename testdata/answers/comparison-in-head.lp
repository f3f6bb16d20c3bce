% A comparison in a head is a constraint.
{ p(1..3) }.
X < 3 :- p(X).
X = Y :- p(X), p(Y).
% answer:
% answer: p(1)
% answer: p(2)
