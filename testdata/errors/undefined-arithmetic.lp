n(0;1;a;b).
m(1/X) :- n(X).          % warning: operation undefined
