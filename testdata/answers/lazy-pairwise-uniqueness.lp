% Pairwise constraints that say "at most one", and one that only looks like it.
{ p(1..2,1..3) }.
:- p(X,A), p(X,B), A != B.
:- p(X,A), p(Y,A), X < Y.
:- p(X,A), p(Y,B), X < Y, A > B.
% answer:
% answer: p(1,1)
% answer: p(1,1) p(2,2)
% answer: p(1,1) p(2,3)
% answer: p(1,2)
% answer: p(1,2) p(2,3)
% answer: p(1,3)
% answer: p(2,1)
% answer: p(2,2)
% answer: p(2,3)
