% Projection keeps one answer for each value of the named predicate.
{ p(1..2); q }.
#project p/1.
% answer:
% answer: p(1)
% answer: p(1) p(2)
% answer: p(1) p(2) q
% answer: p(1) q
% answer: p(2)
% answer: p(2) q
% answer: q
% projections: 4
