% Split a ring road of 600 towns into two connected regions of equal size.
% Grounding same/2 would take most of a million rules, so it is checked lazily.
#const towns = 600.

town(1..towns).
road(X,X\towns+1) :- town(X).
road(Y,X) :- road(X,Y).

east(X) | west(X) :- town(X).
:- #count { X : east(X) } != towns/2.

link(X,Y) :- road(X,Y), east(X), east(Y).
link(X,Y) :- road(X,Y), west(X), west(Y).
same(X,X) :- town(X).
same(X,Z) :- same(X,Y), link(Y,Z).
:- east(X), east(Y), not same(X,Y).
:- west(X), west(Y), not same(X,Y).

border(X,Y) :- road(X,Y), east(X), west(Y).
#show border/2.
