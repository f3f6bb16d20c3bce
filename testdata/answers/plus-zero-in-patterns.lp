% Arithmetic that changes no integer still matches integers alone. Two minus signs cancel on any term.
q(a;1).
add(X) :- q(X+0).
times(X) :- q(Y), Y = X*1.
twice(X) :- q(0-(0-X)).
undone(X+1-1) :- q(X).
absent(X) :- q(X), not z(X+0).
minus(X) :- q(-(-X)).
#defined z/1.
% answer: q(1) q(a) add(1) times(1) twice(1) undone(1) absent(1) minus(1) minus(a)
