% A chain holds if all its links do, and "not" denies the whole chain.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
n(1..4).
inside(X) :- n(X), 1 < X < 4.
outside(X) :- n(X), not 1 < X < 4.
rising(X,Y) :- n(X), n(Y), 2 <= X < Y != 3.
#show inside/1. #show outside/1. #show rising/2.
% answer: inside(2) inside(3) outside(1) outside(4) rising(2,4) rising(3,4)
