% Two guards, and the negation of both together.
{ p(1..3) }.
inside :- 2 < #sum { X : p(X) } <= 4.
outside :- not 2 < #sum { X : p(X) } <= 4.
holes :- 1 != #sum { X : p(X) } != 3.
% answer: holes inside p(1) p(3)
% answer: holes outside
% answer: holes outside p(1) p(2) p(3)
% answer: holes outside p(2)
% answer: holes outside p(2) p(3)
% answer: inside p(1) p(2)
% answer: inside p(3)
% answer: outside p(1)
