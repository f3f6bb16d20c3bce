% A negated element is counted and chooses nothing.
{ a }.
1 { not a; b } 1.
% answer:
% answer: a b
