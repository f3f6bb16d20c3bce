% Simple arithmetic in a positive atom binds its variable.
n(1..6;a).
before(X) :- n(X+1), X < 2.
half(X) :- n(2*X).
odd(X) :- n(2*X+1).
mirror(X) :- n(10-X), X > 7.
solved(X) :- 3*X-1 = 8.
#show before/1. #show half/1. #show odd/1. #show mirror/1. #show solved/1.
% answer: before(0) before(1) half(1) half(2) half(3) mirror(8) mirror(9) odd(0) odd(1) odd(2) solved(3)
