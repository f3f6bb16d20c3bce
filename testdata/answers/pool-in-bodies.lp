% A pool in a body makes one rule for each alternative.
{ p(a;b) }.
either :- p(a;b).
notboth :- not p(a;b).
bound(X) :- X = (1;2), p(a).
% answer: bound(1) bound(2) either notboth p(a)
% answer: bound(1) bound(2) either p(a) p(b)
% answer: either notboth p(b)
% answer: notboth
