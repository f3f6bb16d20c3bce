% An upper bound that the rule's own head would break.
{ b }.
a :- #count { 1 : a; 2 : b } <= 1.
% answer: a
