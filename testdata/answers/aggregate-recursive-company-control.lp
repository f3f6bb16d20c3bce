% A monotone sum in a positive loop.
owns(a,b,60;a,c,30;b,c,30;c,d,51;d,c,10). company(a;b;c;d).
controls(X,Y) :- company(X), company(Y), X != Y,
                 #sum { S : owns(X,Y,S); S,Z : controls(X,Z), owns(Z,Y,S) } > 50.
#show controls/2.
% answer: controls(a,b) controls(a,c) controls(a,d) controls(c,d)
