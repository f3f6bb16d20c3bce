% A negated head is a constraint.
{ a; b; c }.
not a :- b.
not not c :- a.
d | not c.
% answer:
% answer: a c d
% answer: b
% answer: b c d
% answer: c d
