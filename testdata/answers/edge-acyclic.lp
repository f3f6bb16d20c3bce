% The edges that hold must form no cycle.
{ e(1,2;2,3;3,1) }.
#edge (X,Y) : e(X,Y).
% answer:
% answer: e(1,2)
% answer: e(1,2) e(2,3)
% answer: e(1,2) e(3,1)
% answer: e(2,3)
% answer: e(2,3) e(3,1)
% answer: e(3,1)
