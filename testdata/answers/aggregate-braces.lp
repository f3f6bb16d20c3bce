% Braces in a body count distinct literals.
{ a; b }.
n(N) :- N = { a; a; not a; not not a; b : a }.
% answer: a b n(3)
% answer: a n(2)
% answer: b n(1)
% answer: n(1)
