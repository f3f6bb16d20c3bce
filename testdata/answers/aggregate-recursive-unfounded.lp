% An aggregate does not support itself, unless it is negated.
a :- #count { 1 : a } >= 1.
b :- #count { 1 : b } != 0.
c :- not #count { 1 : c } = 0.
% answer:
% answer: c
