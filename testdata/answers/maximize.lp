% Maximising minimises the negated weights.
{ p(1..4) } 2.
#maximize { X : p(X) }.
% answer: p(3) p(4)
% cost: -7
