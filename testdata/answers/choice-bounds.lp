% Bounds with and without relations.
1 { a; b; c } 2.
{ d; e } = 1 :- a.
0 < { f; g } != 1 :- b, c.
% answer: a b d
% answer: a b e
% answer: a c d
% answer: a c e
% answer: a d
% answer: a e
% answer: b
% answer: b c f g
% answer: c
