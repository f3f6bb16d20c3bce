% Both atoms of a head cycle hold.
a | b. a :- b. b :- a.
% answer: a b
