% Buffers that are alive at the same time get disjoint, aligned addresses, below a top that is to be low.
#const buffers=18. #const space=1048576.
buffer(B,64*(8+((B*7957)\32749+17)**2\1000003\500)) :- B=1..buffers.
alive(B,S..S+1+B\4) :- buffer(B,_), S=((B*7995)\32749+34)**2\1000003\16.
{ offset(B,0..space-Size) } :- buffer(B,Size).
placed(B) :- offset(B,_).
:- buffer(B,_), not placed(B).
:- offset(B,X), offset(B,Y), X < Y.
:- offset(B,X), X\64 > 0.
below(A,B) :- offset(A,X), buffer(A,Size), offset(B,Y), X+Size <= Y.
:- alive(A,T), alive(B,T), A < B, not below(A,B), not below(B,A).
top(M) :- M = #max { X+Size : offset(B,X), buffer(B,Size) }.
:~ top(M). [M]
#show offset/2.
