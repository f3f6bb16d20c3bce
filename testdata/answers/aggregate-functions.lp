% Each function over the same guess.
{ p(-2;1;3) }.
count(N) :- N = #count { X : p(X) }.
sum(N)   :- N = #sum { X : p(X) }.
plus(N)  :- N = #sum+ { X : p(X) }.
min(N)   :- N = #min { X : p(X) }.
max(N)   :- N = #max { X : p(X) }.
% answer: count(0) max(#inf) min(#sup) plus(0) sum(0)
% answer: count(1) max(-2) min(-2) p(-2) plus(0) sum(-2)
% answer: count(1) max(1) min(1) p(1) plus(1) sum(1)
% answer: count(1) max(3) min(3) p(3) plus(3) sum(3)
% answer: count(2) max(1) min(-2) p(-2) p(1) plus(1) sum(-1)
% answer: count(2) max(3) min(-2) p(-2) p(3) plus(3) sum(1)
% answer: count(2) max(3) min(1) p(1) p(3) plus(4) sum(4)
% answer: count(3) max(3) min(-2) p(-2) p(1) p(3) plus(4) sum(2)
