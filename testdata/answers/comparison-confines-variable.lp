% Integer limits on both sides bind a variable.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
top(3).
p(X) :- 0 < X < 3.
q(X) :- top(N), X >= 2, X <= N.
% answer: top(3) p(1) p(2) q(2) q(3)
