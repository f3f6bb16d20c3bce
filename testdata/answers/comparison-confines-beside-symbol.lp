% A limit that is no integer only tests a variable that other limits confine.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
d(2).
p(Y) :- d(X), 0 < Y < 4, X <= Y < k.
q(Y) :- #inf < Y, 0 < Y < 3.
r(Y) :- k < Y, 0 < Y < 3.
% answer: d(2) p(2) p(3) q(1) q(2)
