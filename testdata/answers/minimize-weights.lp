% A cheapest cover.
cost(a,3;b,2;c,2;d,4). covers(a,1;a,2;b,1;c,2;c,3;d,1;d,2;d,3).
{ take(S) } :- cost(S,_).
covered(X) :- take(S), covers(S,X).
:- X = 1..3, not covered(X).
#minimize { W,S : take(S), cost(S,W) }.
#show take/1.
% answer: take(b) take(c)
% answer: take(d)
% cost: 4
