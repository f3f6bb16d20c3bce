% The values over no tuples.
v(C,S,P,L,H) :- C = #count { }, S = #sum { }, P = #sum+ { }, L = #min { }, H = #max { }.
unit(C) :- C = #count { : }.
% answer: unit(1) v(0,0,0,#sup,#inf)
