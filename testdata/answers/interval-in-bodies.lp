% An interval in a body needs one value that fits, also under not.
{ p(1..2) }.
some :- p(1..2).
notall :- not p(1..2).
member :- 2 = 1..3.
empty :- not p(2..1).
% answer: member notall
% answer: member notall p(1) some
% answer: member notall p(2) some
% answer: member p(1) p(2) some
