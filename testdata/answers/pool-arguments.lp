% A pool separates whole argument lists, which may differ in length.
p(1,2;3). q((a;b),(c;d)). r(f(1;2,3)). s(;1). t((1,2;3,4)). u(|-1;2|).
% answer: p(1,2) p(3) q(a,c) q(a,d) q(b,c) q(b,d) r(f(1)) r(f(2,3)) s s(1) t((1,2)) t((3,4)) u(1) u(2)
