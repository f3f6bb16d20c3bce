% A node is done when all its predecessors are, which never happens on a cycle.
node(1..3). edge(1,2;2,3). { edge(3,2) }.
done(X) :- node(X), done(Y) : edge(Y,X).
#show done/1. #show edge/2.
% answer: done(1) done(2) done(3) edge(1,2) edge(2,3)
% answer: done(1) edge(1,2) edge(2,3) edge(3,2)
