% One aggregate's value feeds another's elements and guard.
{ p(1..3) } >= 2.
r(M,N) :- N = #count { X : p(X), X < M }, M = #max { X : p(X) }, #sum { X : p(X) } > M+1.
% answer: p(1) p(2)
% answer: p(1) p(2) p(3) r(3,2)
% answer: p(1) p(3)
% answer: p(2) p(3) r(3,1)
