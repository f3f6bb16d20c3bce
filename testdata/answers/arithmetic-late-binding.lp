% An argument may use a variable that a later one binds.
p(4,2;9,2). q(2,9;3,4). r(3,4).
square(X) :- p(X*X,X).
crossed(X,Y) :- q(X,Y*Y), r(Y,X*X).
#show square/1. #show crossed/2.
% answer: crossed(2,3) square(2)
