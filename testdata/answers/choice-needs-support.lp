% A choice inside a positive loop does not support itself.
{ a } :- b. { b : a }. { b } :- c. { c }.
% answer:
% answer: a b c
% answer: b c
% answer: c
