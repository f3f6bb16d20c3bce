% Put items in a total order, such that the middle item of each triple stands between the other two.
1 { before(X,Y); before(Y,X) } 1 :- item(X), item(Y), X < Y.
#edge (X,Y) : before(X,Y).

:- between(X,Y,Z), before(X,Y), before(Z,Y).
:- between(X,Y,Z), before(Y,X), before(Y,Z).

#show before/2.
