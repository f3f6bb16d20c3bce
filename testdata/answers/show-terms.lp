% Showing terms hides no atom.
{ p(1..2) }.
#show 42.
#show "text" : p(1).
#show (X,X+1) : p(X), not p(X+1).
% answer: "text" (1,2) 42 p(1)
% answer: "text" (2,3) 42 p(1) p(2)
% answer: (2,3) 42 p(2)
% answer: 42
