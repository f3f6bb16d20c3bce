% A conditional disjunct does not support the body of its own rule.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
{ g; h }.
a : g; p :- a, not h.
a :- not not p, g.
% answer:
% answer: g
% answer: h
% answer: g h
