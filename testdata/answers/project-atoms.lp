% Projection onto single atoms.
{ p(1..3) }. d(1..2).
#project p(X) : d(X), X > 1.
#show p/1.
% answer:
% answer: p(1)
% answer: p(1) p(2)
% answer: p(1) p(2) p(3)
% answer: p(1) p(3)
% answer: p(2)
% answer: p(2) p(3)
% answer: p(3)
% projections: 2
