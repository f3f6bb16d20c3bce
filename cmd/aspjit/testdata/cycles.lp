% The names of the atoms on positive cycles of a reified program.
#show.
#show T : scc(_,A), output(T,B), literal_tuple(B,A).
