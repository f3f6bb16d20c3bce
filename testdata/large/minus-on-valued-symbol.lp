% A minus sign negates a symbol too, also where the other values of that argument are variables of the engine.
1 { x(K,0..399) } 1 :- K = 1..2.
y(1,A+B) :- x(1,A), x(2,B).
y(2,f(2)).
z(K,C) :- y(K,B), C = -B.
:- z(1,C), C < 0.
#show z/2.
% answer: z(1,0) z(2,-f(2))
