% A recursive sum with weights of both signs.
{ c }.
a :- #sum { 1 : a; -1 : b; -1,c : c } >= 0.
b :- a.
a :- b.
% answer: a b
% answer: c
