% Only the base part is solved.
a.
#program step(t).
b(t).
:- a.
#program base.
c :- a.
% answer: a c
