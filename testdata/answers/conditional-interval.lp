% Before a condition, one value of an interval is enough, and an undefined term has none.
{ p(1..2) }. r.
some :- p(1..2) : r.
undefined :- p(1/0) : r.
% answer: p(1) p(2) r some
% answer: p(1) r some
% answer: p(2) r some
% answer: r
