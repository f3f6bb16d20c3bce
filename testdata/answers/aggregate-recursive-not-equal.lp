% A guard with a hole is not a disjunction of two convex guards.
a :- #count { 1 : a; 2 : b } != 1.
a :- b.
b :- a.
% answer: a b
