% The answers of a reified program.
all(B) :- literal_tuple(B), true(A) : literal_tuple(B,A), A > 0; not true(-L) : literal_tuple(B,L), L < 0.
applies(normal(B)) :- rule(_,normal(B)), all(B).
applies(sum(B,K)) :- rule(_,sum(B,K)),
    K <= #sum { W,A : weighted_literal_tuple(B,A,W), A > 0, true(A); W,L : weighted_literal_tuple(B,L,W), L < 0, not true(-L) }.
true(A) : atom_tuple(H,A) :- rule(disjunction(H),B), applies(B).
{ true(A) } :- rule(choice(H),B), applies(B), atom_tuple(H,A).
#show.
#show T : output(T,B), all(B).
