% Each function over the same guess.
{ p(-2;1;3) }.
v(C,S,P,L,H) :- C = #count { X : p(X) }, S = #sum { X : p(X) }, P = #sum+ { X : p(X) },
                L = #min { X : p(X) }, H = #max { X : p(X) }.
% answer: p(-2) p(1) p(3) v(3,2,4,-2,3)
% answer: p(-2) p(1) v(2,-1,1,-2,1)
% answer: p(-2) p(3) v(2,1,3,-2,3)
% answer: p(-2) v(1,-2,0,-2,-2)
% answer: p(1) p(3) v(2,4,4,1,3)
% answer: p(1) v(1,1,1,1,1)
% answer: p(3) v(1,3,3,3,3)
% answer: v(0,0,0,#sup,#inf)
