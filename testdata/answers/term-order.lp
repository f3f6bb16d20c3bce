% Terms are ordered: #inf, integers, constants, strings, functions, #sup.
t(#inf;-3;2;();a;b;-a;"";"B";"a";f(2);f(a);g(1);(1,2);f(1,1);-f(1);#sup).
rank(X,N) :- t(X), N = #count { Y : t(Y), Y < X }.
#show rank/2.
% answer: rank("",7) rank("B",8) rank("a",9) rank(#inf,0) rank(#sup,16) rank((),3) rank((1,2),13) rank(-3,1) rank(-a,6) rank(-f(1),15) rank(2,2) rank(a,4) rank(b,5) rank(f(1,1),14) rank(f(2),10) rank(f(a),11) rank(g(1),12)
