% An external atom may be declared true or free.
#external t. [true]
#external f. [false]
#external open(1..2). [free]
both :- t, open(1), not f.
% answer: both open(1) open(2) t
% answer: both open(1) t
% answer: open(2) t
% answer: t
