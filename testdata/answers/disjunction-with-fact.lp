% A fact satisfies the disjunction, and equal disjuncts are one.
a. a | b. p(X) | p(Y) :- X = 1, Y = 1..2.
% answer: a p(1)
