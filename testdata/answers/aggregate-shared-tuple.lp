% A tuple counts once, however many elements give it.
{ a; b }.
once(S) :- S = #sum { 2 : a; 2 : b }.
twice(S) :- S = #sum { 2,a : a; 2,b : b }.
% answer: a b once(2) twice(4)
% answer: a once(2) twice(2)
% answer: b once(2) twice(2)
% answer: once(0) twice(0)
