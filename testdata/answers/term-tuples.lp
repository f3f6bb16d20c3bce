% Parentheses only group, unless a comma makes a tuple.
t((1)). t((1,)). t(()). t((1,2)). t(((1,2),3)). t(-(1,2)).
first(X) :- t((X,_)).
single(X) :- t((X,)).
% answer: first((1,2)) first(1) single(1) t(((1,2),3)) t(()) t((1,)) t((1,2)) t(-(1,2)) t(1)
