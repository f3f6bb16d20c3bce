% A rule for an external atom takes over.
#external a. [true]
{ b }.
a :- b.
% answer:
% answer: a b
