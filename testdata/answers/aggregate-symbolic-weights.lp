% Sums skip weights that are no integers; extremes use the order of terms.
{ p(2;a;"s";f(1)) } = 2.
v(S,L,H) :- S = #sum { X : p(X) }, L = #min { X : p(X) }, H = #max { X : p(X) }.
% answer: p("s") p(2) v(2,2,"s")
% answer: p("s") p(a) v(0,a,"s")
% answer: p("s") p(f(1)) v(0,"s",f(1))
% answer: p(2) p(a) v(2,2,a)
% answer: p(2) p(f(1)) v(2,2,f(1))
% answer: p(a) p(f(1)) v(0,a,f(1))
