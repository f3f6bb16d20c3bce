% Adding 0 to a constant or multiplying it by 1 is as undefined as any other arithmetic.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
t(a;2).
plus(X+0) :- t(X).
times(X*1) :- t(X).
% answer: t(a) t(2) plus(2) times(2)
