w(a;1).
t(S) :- S = #sum { W : w(W) }.  % warning: weight a
