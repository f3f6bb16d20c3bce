% Extremes in a head.
#min { X : p(X) : X = 1..3 } = 2.
#max { X : q(X) : X = 1..2 } < 2 :- p(3).
% answer: p(2)
% answer: p(2) p(3)
% answer: p(2) p(3) q(1)
