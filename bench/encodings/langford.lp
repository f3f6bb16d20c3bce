% Langford pairs: two copies of each K from 1 to N in a row, with K places between them.
1 { first(K,1..2*N-K-1) } 1 :- n(N), K = 1..N.
at(K,P)     :- first(K,P).
at(K,P+K+1) :- first(K,P).
:- n(N), P = 1..2*N, not 1 { at(K,P) } 1.

#show first/2.
