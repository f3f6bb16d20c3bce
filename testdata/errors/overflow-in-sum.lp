w(9223372036854775807;1).
{ on(W) } :- w(W).
:- #sum { W : on(W) } > 3.   % error: integer overflow
