% #min and #max in positive loops.
{ p(3) }.
p(1) :- #max { X : p(X) } >= 2.
p(2) :- #min { X : p(X) } <= 1.
% answer:
% answer: p(1) p(2) p(3)
