% An external atom is false.
d(1..2).
#external e(X) : d(X).
on(X) :- e(X).
off(X) :- d(X), not e(X).
% answer: d(1) d(2) off(1) off(2)
