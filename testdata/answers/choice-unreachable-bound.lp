% A lower bound that the elements cannot reach forbids the body.
{ a }.
2 { b; b } :- a.
1 { } :- c.
% answer:
