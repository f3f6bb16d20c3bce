% Head cycles that depend on the guess.
makes(p,a,b;q,b,c;r,c,d). controls(a,b,c;d,a,c;b,a,d).
strategic(X) | strategic(Y) :- makes(_,X,Y).
strategic(X) :- controls(X,Y,Z), strategic(Y), strategic(Z).
#show strategic/1.
% answer: strategic(b) strategic(d)
