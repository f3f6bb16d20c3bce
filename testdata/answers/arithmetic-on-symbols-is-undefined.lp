% Arithmetic on a constant is undefined.
t(a;2).
plus(X+1) :- t(X).
times(X*2) :- t(X).
% answer: t(a) t(2) plus(3) times(4)
