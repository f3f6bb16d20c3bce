% Each anonymous variable is a variable of its own.
e(1,2). f(g(1,2)).
edge :- e(_,_).
loop :- e(X,X).
inner :- f(g(_,_)).
counted(N) :- N = { e(_,_) }.
% answer: counted(1) e(1,2) edge f(g(1,2)) inner
