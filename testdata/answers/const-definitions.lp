% Constants may use each other in any order, and do not replace predicates or function names.
#const n = m+1.
#const m = 2.
#const who = f("x",m).
p(m..n). q(who). r(-m, m(m)). m.
s :- m, p(n).
% answer: m p(2) p(3) q(f("x",2)) r(-2,m(2)) s
