% One link that fails makes a negated chain true, even if another is undefined.
d(k).
p :- not X != X > X**2, d(X).
q :- not X = X > X**2, d(X).
% answer: d(k) p
