% Patterns match through functions and tuples.
tree(node(node(leaf(1),leaf(2)),leaf((3,x)))).
tree(L;R) :- tree(node(L,R)).
value(V) :- tree(leaf(V)).
pair(A,B) :- tree(leaf((A,B))).
twins :- tree(node(X,X)).
#show value/1. #show pair/2. #show twins/0.
% answer: pair(3,x) value((3,x)) value(1) value(2)
