% A constraint over recursion over the guess.
edge(1,2;2,3;3,4;1,3).
{ in(2..4) }. in(1).
reach(1).
reach(Y) :- reach(X), edge(X,Y), in(Y).
:- in(X), not reach(X).
#show in/1.
% answer: in(1)
% answer: in(1) in(2)
% answer: in(1) in(2) in(3)
% answer: in(1) in(2) in(3) in(4)
% answer: in(1) in(3)
% answer: in(1) in(3) in(4)
