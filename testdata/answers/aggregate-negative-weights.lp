% Weights of both signs.
{ a; b; c }.
zero :- #sum { 2 : a; -3 : b; 1 : c } = 0.
low :- #sum { 2 : a; -3 : b; 1 : c } < -1.
% answer: a
% answer: a b
% answer: a b c zero
% answer: a c
% answer: b c low
% answer: b low
% answer: c
% answer: zero
