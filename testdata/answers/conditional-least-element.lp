% A comparison before the condition, and a body that goes on after a semicolon.
1 { p(1..3) } 2.
least(X) :- X <= Y : p(Y); p(X).
% answer: least(1) p(1)
% answer: least(1) p(1) p(2)
% answer: least(1) p(1) p(3)
% answer: least(2) p(2)
% answer: least(2) p(2) p(3)
% answer: least(3) p(3)
