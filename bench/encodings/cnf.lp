% Satisfy clauses of three literals.
1 { value(V,0..1) } 1 :- variable(V).
:- clause(A,S,B,T,C,U), not value(A,S), not value(B,T), not value(C,U).

#show value/2.
