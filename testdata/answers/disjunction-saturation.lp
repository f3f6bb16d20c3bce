% Saturation finds the x for which a formula holds for every y.
{ x(1..2) }.
y(I) | ny(I) :- I = 1..2.
holds :- x(1), y(1).
holds :- x(2), ny(1), y(2).
holds :- ny(1), ny(2).
y(1..2) :- holds. ny(1..2) :- holds.
:- not holds.
#show x/1.
% answer: x(1) x(2)
