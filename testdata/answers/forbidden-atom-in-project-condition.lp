% The condition of #project can hold, although a constraint forbids it, so answers are projected on a too.
{ g }. bad :- g. :- bad. { a }.
#project a : bad.
#project g.
% answer:
% answer: a
% projections: 2
