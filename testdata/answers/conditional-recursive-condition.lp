% A condition is the premise of an implication, not a negated literal.
a :- a : a.
b :- c : b.
c :- b.
% answer: a b c
