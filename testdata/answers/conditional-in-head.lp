% A conditional head is a disjunction over its instances.
{ d(1..2) }.
p(X) : d(X).
% answer: d(1) d(2) p(1)
% answer: d(1) d(2) p(2)
% answer: d(1) p(1)
% answer: d(2) p(2)
