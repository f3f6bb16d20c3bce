% A disjunction is minimal, whichever way it is written.
a | b. b ; c. d, e :- a.
% answer: a c d
% answer: a c e
% answer: b
