% An interval in a guard makes one rule for each bound.
{ p(1..3) }.
ok :- #count { X : p(X) } = 2..3.
:- not ok.
% answer: ok p(1) p(2)
% answer: ok p(1) p(2) p(3)
% answer: ok p(1) p(3)
% answer: ok p(2) p(3)
