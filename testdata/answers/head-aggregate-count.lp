% Atoms with the same tuple count once.
#count { X : p(X,Y) : X = 1..2, Y = 1..2 } = 1.
% answer: p(1,1)
% answer: p(1,1) p(1,2)
% answer: p(1,2)
% answer: p(2,1)
% answer: p(2,1) p(2,2)
% answer: p(2,2)
