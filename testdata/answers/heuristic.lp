% #heuristic changes no answer.
{ a; b(1..2) } 1.
#heuristic a. [1,true]
#heuristic b(X) : X = 1..2, not a. [X@2,sign]
% answer:
% answer: a
% answer: b(1)
% answer: b(2)
