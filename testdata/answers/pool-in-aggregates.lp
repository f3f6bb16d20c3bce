% A pool in an element makes more elements.
1 { p(a;b;c) } 2.
n(N) :- N = #count { (x;y),X : p(X) }.
m(N) :- N = { p(a;b) }.
% answer: m(0) n(2) p(c)
% answer: m(1) n(2) p(a)
% answer: m(1) n(2) p(b)
% answer: m(1) n(4) p(a) p(c)
% answer: m(1) n(4) p(b) p(c)
% answer: m(2) n(4) p(a) p(b)
