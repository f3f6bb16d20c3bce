% The same atom may stand in several conditional disjuncts.
% The answers follow from the definition; clingo 5.4.1 differs or cannot read this.
d(1..3).
{ g(1..3) }.
:- not g(1). :- not g(2).
p(X) : g(X); p(X\3+1) : d(X).
#show p/1. #show g/1.
% answer: g(1) g(2) p(1)
% answer: g(1) g(2) p(2)
% answer: g(1) g(2) p(3)
% answer: g(1) g(2) g(3) p(1)
% answer: g(1) g(2) g(3) p(2)
% answer: g(1) g(2) g(3) p(3)
