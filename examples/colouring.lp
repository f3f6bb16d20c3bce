% Colour the Petersen graph with three colours.
#const colours = 3.

node(0..9).
edge(X,(X+1)\5)     :- X = 0..4.
edge(X,X+5)         :- X = 0..4.
edge(X+5,(X+2)\5+5) :- X = 0..4.

1 { colour(N,1..colours) } 1 :- node(N).
:- edge(X,Y), colour(X,C), colour(Y,C).

#show colour/2.
