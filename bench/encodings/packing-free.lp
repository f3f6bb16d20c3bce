% Square packing that guesses whole positions freely and says the rest in constraints.
column(0..W-1) :- area(W,_).
row(0..H-1)    :- area(_,H).

{ pos(S,X,Y) } :- square(S,D), area(W,H), column(X), row(Y),
                  Right = X+D, Top = Y+D, Right <= W, Top <= H.

% Each square is in exactly one place.
placed(S) :- pos(S,_,_).
:- square(S,_), not placed(S).
:- pos(S,X,_), pos(S,X1,_), X != X1.
:- pos(S,_,Y), pos(S,_,Y1), Y != Y1.

% Two squares overlap if they do so along both axes.
:- pos(S,X,Y), square(S,D), pos(T,X1,Y1), square(T,D1), S != T,
   Right = X+D, Top = Y+D, Right1 = X1+D1, Top1 = Y1+D1,
   X < Right1, X1 < Right, Y < Top1, Y1 < Top.

#show pos/3.
