% Two short cycles cover all nodes, but do not reach them.
node(1..4). edge(1,2;2,1;3,4;4,3;2,3;4,1).
1 { next(X,Y) : edge(X,Y) } 1 :- node(X).
1 { next(X,Y) : edge(X,Y) } 1 :- node(Y).
reached(Y) :- next(1,Y).
reached(Y) :- reached(X), next(X,Y).
:- node(X), not reached(X).
#show next/2.
% answer: next(1,2) next(2,3) next(3,4) next(4,1)
