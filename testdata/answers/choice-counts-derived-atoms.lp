% Bounds count atoms that other rules derive, but only under their condition.
{ on }. a.
{ a : on; b } 1.
% answer: a
% answer: a b
% answer: a on
