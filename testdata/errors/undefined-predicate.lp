edge(1,2).
path(X,Y) :- egde(X,Y).  % warning: did you mean edge/2?
#defined extra/1.
more :- extra(1).
