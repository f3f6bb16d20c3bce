% Is there a choice for the outer variables that satisfies some term for all inner ones? By saturation.
1 { value(V,0..1) } 1 :- outer(V).
value(V,0) ; value(V,1) :- inner(V).
holds :- term(A,S,B,T,C,U,D,W,E,X), value(A,S), value(B,T), value(C,U), value(D,W), value(E,X).
value(V,0..1) :- inner(V), holds.
:- not holds.

#show.
#show value(V,1) : value(V,1), outer(V).
