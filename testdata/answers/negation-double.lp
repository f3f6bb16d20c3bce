% Double negation does not need support, so it chooses.
a :- not not a.
b :- not not c.
c :- b, a.
% answer:
% answer: a
% answer: a b c
