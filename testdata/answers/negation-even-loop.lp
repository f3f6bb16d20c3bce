% Two atoms that exclude each other.
a :- not b.
b :- not a.
% answer: a
% answer: b
