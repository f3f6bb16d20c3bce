% A pool before a condition asks for all its atoms, for each instance of the condition.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
d(1;2).
q(X;3) : d(X).
#show q/1.
% answer: q(1) q(3)
% answer: q(2) q(3)
