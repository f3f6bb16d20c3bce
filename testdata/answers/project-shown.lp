% Without #project, projection is onto what is shown.
{ a; b; c }.
#show a/0.
#show x : b, c.
% answer:
% answer:
% answer:
% answer: a
% answer: a
% answer: a
% answer: a x
% answer: x
% projections: 4
