% Equality binds in either direction, through patterns and in any order.
a(Z) :- Z = Y+1, X*2 = Y, X = 3.
b(X,Y) :- (X,f(Y)) = (1,f(2)).
c(X) :- f(X) = g(1).
d(X) :- not X != 4.
% answer: a(7) b(1,2) d(4)
