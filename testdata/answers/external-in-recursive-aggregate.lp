% An external atom keeps its value where a recursion that is not monotone reads it.
#external x(1). [true]
{ y }.
x(2) :- #sum { 1 : x(1); -1 : x(2); 3 : y } != 0.
% answer: x(1) x(2) y
