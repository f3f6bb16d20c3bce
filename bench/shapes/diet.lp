% Grams of each food, so that the nutrients lie within their limits at a bounded price.
#const foods=20. #const nutrients=6.
grams(0..2000).
food(F,20+((F*7957)\32749+17)**2\1000003\180) :- F=1..foods.
has(F,N,((F*7995+N*10625)\32749+34)**2\1000003\90) :- food(F,_), N=1..nutrients.
{ eat(F,G) } :- food(F,_), grams(G).
:- food(F,_), #count { G : eat(F,G) } != 1.
intake(N,S) :- N=1..nutrients, S = #sum { G*A,F : eat(F,G), has(F,N,A) }.
:- intake(N,S), S < 100000.
:- intake(N,S), S > 140000.
:- #sum { G*P,F : eat(F,G), food(F,P) } > 250000.
:- eat(F,G), G > 0, G < 50.
#show eat/2.
