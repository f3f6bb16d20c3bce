% An interval in a disjunct asks for all its values.
p(1..2) | q.
% answer: p(1) p(2)
% answer: q
